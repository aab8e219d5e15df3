//! From an id to the bucket of its object: a B+-tree keyed by the id's hash and the handle.
//!
//! Hashes spread evenly, so nodes empty at the same pace and are freed rather than merged.

use pvd_model::Object;
use pvd_pager::{Counters, PageId, Pages, Transaction};
use serde::{Deserialize, Serialize};

use crate::Error;
use crate::hash::hash;

const HEADER: usize = 4;
const ENTRY: usize = 12;

/// A key and a bucket or, above level 0, a lower bound on a child's keys and its page.
type Entry = (u64, u32);

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Ids {
    /// 0 if there are no ids.
    root: u32,
    level: u8,
}

fn least_key(id: &str) -> u64 {
    hash(id.bytes()) >> 32 << 32
}

/// The handle makes the key unique where hashes collide.
pub(crate) fn key(object: &Object) -> u64 {
    least_key(object.id()) | u64::from(object.handle().0)
}

/// What an entry adds to the sum that [`Ids::check`] returns.
pub(crate) fn digest((key, bucket): Entry) -> u64 {
    hash(key.to_le_bytes().into_iter().chain(bucket.to_le_bytes()))
}

impl Ids {
    pub(crate) fn build(tx: &mut Transaction, mut entries: Vec<Entry>) -> Result<Self, Error> {
        entries.sort_unstable();
        Self::above(tx, entries, 0)
    }

    /// The tree that has these entries at `level`.
    fn above(tx: &mut Transaction, mut entries: Vec<Entry>, mut level: u8) -> Result<Self, Error> {
        loop {
            match entries[..] {
                [] => return Ok(Self::default()),
                [(_, root)] if level > 0 => return Ok(Self { root, level: level - 1 }),
                _ => (entries, level) = (save(tx, level, &entries)?, level.saturating_add(1)),
            }
        }
    }

    /// The buckets that may hold an id.
    pub(crate) fn buckets(&self, pages: &impl Pages, id: &str) -> Result<Vec<u32>, Error> {
        let (least, mut found) = (least_key(id), Vec::from_iter(self.top()));
        for level in (0..=self.level).rev() {
            for page in std::mem::take(&mut found) {
                let entries = load(pages, page, level)?;
                let start = match level {
                    0 => entries.partition_point(|entry| entry.0 < least),
                    _ => child(&entries, least),
                };
                let alike = entries[start..].iter().take_while(|e| e.0 >> 32 <= least >> 32);
                found.extend(alike.map(|entry| entry.1));
            }
            found.sort_unstable();
            found.dedup();
        }
        Ok(found)
    }

    /// Gives an object a bucket, or none.
    pub(crate) fn set(
        &mut self,
        tx: &mut Transaction,
        object: &Object,
        bucket: Option<u32>,
    ) -> Result<(), Error> {
        let nodes = set_below(tx, self.top(), self.level, key(object), bucket)?;
        *self = Self::above(tx, nodes, self.level.saturating_add(1))?;
        Ok(())
    }

    /// Verifies the tree, shows its pages, and returns the sum of its digests.
    pub(crate) fn check(
        &self,
        pages: &impl Pages,
        mut on_page: impl FnMut(PageId),
    ) -> Result<u64, Error> {
        let mut pending = Vec::from_iter(self.top().map(|root| (root, self.level, 0..=u64::MAX)));
        let mut sum = 0_u64;
        while let Some((page, level, keys)) = pending.pop() {
            let entries = load(pages, page, level)?;
            on_page(PageId(page));
            if !entries.iter().all(|entry| keys.contains(&entry.0)) {
                return Err(malformed(page));
            }
            let lasts = entries[1..].iter().map(|next| next.0 - 1).chain([*keys.end()]);
            for (&entry, last) in entries.iter().zip(lasts) {
                match level {
                    0 => sum = sum.wrapping_add(digest(entry)),
                    _ => pending.push((entry.1, level - 1, entry.0..=last)),
                }
            }
        }
        Ok(sum)
    }

    fn top(&self) -> Option<u32> {
        (self.root != 0).then_some(self.root)
    }
}

fn child(entries: &[Entry], key: u64) -> usize {
    entries.partition_point(|entry| entry.0 <= key).saturating_sub(1)
}

/// Changes a subtree, and returns the none, one or two nodes that take its place.
fn set_below(
    tx: &mut Transaction,
    page: Option<u32>,
    level: u8,
    key: u64,
    bucket: Option<u32>,
) -> Result<Vec<Entry>, Error> {
    let Some(page) = page else {
        return save(tx, level, bucket.map(|bucket| (key, bucket)).as_slice());
    };
    let mut entries = load(tx, page, level)?;
    if level == 0 {
        let start = entries.partition_point(|entry| entry.0 < key);
        let end = entries.partition_point(|entry| entry.0 <= key);
        entries.splice(start..end, bucket.map(|bucket| (key, bucket)));
    } else {
        let at = child(&entries, key);
        let nodes = set_below(tx, Some(entries[at].1), level - 1, key, bucket)?;
        entries.splice(at..=at, nodes);
    }
    tx.free(PageId(page))?;
    save(tx, level, &entries)
}

/// Shares entries evenly among as few new nodes as hold them, and returns their parent's entries.
fn save(tx: &mut Transaction, level: u8, entries: &[Entry]) -> Result<Vec<Entry>, Error> {
    let nodes = entries.len().div_ceil((tx.payload_size() - HEADER) / ENTRY);
    let size = entries.len().div_ceil(nodes.max(1)).max(1);
    let write = |node: &[Entry]| {
        let [low, high] = (node.len() as u16).to_le_bytes();
        let mut payload = vec![b'I', level, low, high];
        for (key, value) in node {
            payload.extend(key.to_le_bytes());
            payload.extend(value.to_le_bytes());
        }
        Ok((node[0].0, tx.add(&payload)?.0))
    };
    entries.chunks(size).map(write).collect()
}

fn load(pages: &impl Pages, page: u32, level: u8) -> Result<Vec<Entry>, Error> {
    let payload = pages.read(PageId(page), &mut Counters::default())?;
    let count = usize::from(u16::from_le_bytes([payload[2], payload[3]]));
    let entry = |&[key @ .., a, b, c, d]: &[u8; ENTRY]| {
        (u64::from_le_bytes(key), u32::from_le_bytes([a, b, c, d]))
    };
    let entries: Vec<Entry> =
        payload[HEADER..].as_chunks().0.iter().take(count).map(entry).collect();
    let is_node = payload[..2] == [b'I', level] && count > 0 && count == entries.len();
    if is_node && entries.is_sorted_by(|a, b| a.0 < b.0) {
        Ok(entries)
    } else {
        Err(malformed(page))
    }
}

fn malformed(page: u32) -> Error {
    Error::damaged(format_args!("page {page} does not fit into the index of ids"))
}
