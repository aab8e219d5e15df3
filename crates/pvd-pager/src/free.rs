//! The free list: a stack of pages of page numbers, of which a commit touches only the top.

use rustc_hash::FxHashSet;

use crate::{Counters, Error, PageId, Pages, Snapshot, field};

/// The link and the count, before the numbers.
const PREFIX: usize = 8;

/// How many numbers one page of the list holds.
pub(crate) fn capacity(payload_size: usize) -> usize {
    (payload_size - PREFIX) / 4
}

pub(crate) fn encode(next: u32, ids: &[PageId]) -> Vec<u8> {
    let numbers = [next, ids.len() as u32].into_iter().chain(ids.iter().map(|id| id.0));
    numbers.flat_map(u32::to_le_bytes).collect()
}

/// The part of a snapshot's list that has not been read yet.
pub(crate) struct Rest {
    pub(crate) head: u32,
    count: u32,
}

impl Rest {
    pub(crate) fn of(snapshot: &Snapshot) -> Self {
        Self { head: snapshot.header.free_head, count: snapshot.header.free_count }
    }

    /// Takes the top page of the list, with the pages that it names.
    pub(crate) fn pop(&mut self, base: &Snapshot) -> Result<Option<(PageId, Vec<PageId>)>, Error> {
        if self.head == 0 {
            return Ok(None);
        }
        let holder = PageId(self.head);
        let damaged = |what| Error::damaged(holder, format!("the free list {what}"));
        let page = base.read(holder, &mut Counters::default())?;
        let [next, count] = [0, 4].map(|at| u32::from_le_bytes(field(&page, at)));
        let numbers = page[PREFIX..].as_chunks().0.get(..count as usize);
        let numbers = numbers.ok_or_else(|| damaged("has an impossible count"))?;
        let ids: Vec<_> = numbers.iter().map(|&bytes| PageId(u32::from_le_bytes(bytes))).collect();
        if ids.iter().any(|&id| id == holder || !base.header.holds(id)) {
            return Err(damaged("names a page that cannot be free"));
        }
        let left = self.count.checked_sub(count + 1).filter(|&left| (left == 0) == (next == 0));
        let count = left.ok_or_else(|| damaged("is not as long as the header says"))?;
        *self = Self { head: next, count };
        Ok(Some((holder, ids)))
    }
}

/// The list's own pages and those that it names, in order.
pub(crate) fn all(snapshot: &Snapshot) -> Result<Vec<PageId>, Error> {
    let (mut rest, mut seen) = (Rest::of(snapshot), FxHashSet::default());
    while let Some((holder, ids)) = rest.pop(snapshot)? {
        if let Some(id) = ids.into_iter().chain([holder]).find(|&id| !seen.insert(id)) {
            return Err(Error::damaged(holder, format!("the free list has page {id} twice")));
        }
    }
    let mut pages = Vec::from_iter(seen);
    pages.sort_unstable();
    Ok(pages)
}
