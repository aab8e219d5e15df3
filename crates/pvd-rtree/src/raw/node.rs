//! A node as it lies in a page: a header, then one column for each side of the boxes and one of values.

use std::array::from_fn;

use pvd_pager::{Counters, Page, PageId, Pages, Transaction};

use crate::{Entry, Error, Rect};

const TAG: [u8; 2] = *b"R*";
const HEADER: usize = 8;
/// More than 2³² pages could fill. It bounds every recursion.
const MAX_LEVEL: u8 = 32;

/// How many entries a node holds.
#[derive(Clone, Copy)]
pub(super) struct Fill {
    /// Not asked of the root.
    pub(super) least: usize,
    pub(super) most: usize,
}

impl Fill {
    pub(super) fn of<const D: usize>(pages: &impl Pages) -> Self {
        const { assert!(D >= 1 && D <= 3, "a tree has one, two or three dimensions") };
        let most = (pages.payload_size() - HEADER) / (8 * D + 4);
        // Beckmann et al. found 40% best.
        Self { least: most * 2 / 5, most }
    }
}

/// A page whose header has been checked. Above level 0, the values are the children's pages.
pub(super) struct Node<const D: usize> {
    page: Page,
    pub(super) count: usize,
    pub(super) level: u8,
}

impl<const D: usize> Node<D> {
    /// Levels must fall on the way down, so a cycle of pages is an error.
    pub(super) fn read(
        pages: &impl Pages,
        id: PageId,
        level: u8,
        counters: &mut Counters,
    ) -> Result<Self, Error> {
        let page = pages.read(id, counters)?;
        let count = usize::from(u16::from_le_bytes([page[4], page[5]]));
        let fault = if page[..2] != TAG {
            "it is not a node of a tree"
        } else if usize::from(page[2]) != D {
            "the node has the wrong number of dimensions"
        } else if page[3] != level || level > MAX_LEVEL {
            "the node is at the wrong level"
        } else if count == 0 || count > Fill::of::<D>(pages).most {
            "the node has an impossible count of entries"
        } else {
            return Ok(Self { page, count, level });
        };
        Err(Error::damaged(id, fault))
    }

    pub(super) fn columns(&self) -> Columns<'_, D> {
        let words = self.page[HEADER..].as_chunks().0;
        let column = |index: usize| &words[index * self.count..][..self.count];
        Columns {
            min: from_fn(|axis| column(2 * axis)),
            max: from_fn(|axis| column(2 * axis + 1)),
            values: column(2 * D),
        }
    }
}

/// A node's entries, in place.
pub(super) struct Columns<'a, const D: usize> {
    pub(super) min: [&'a [[u8; 4]]; D],
    pub(super) max: [&'a [[u8; 4]]; D],
    pub(super) values: &'a [[u8; 4]],
}

impl<const D: usize> Columns<'_, D> {
    #[inline]
    pub(super) fn entry(&self, index: usize) -> Entry<D> {
        let min = from_fn(|axis| f32::from_le_bytes(self.min[axis][index]));
        let max = from_fn(|axis| f32::from_le_bytes(self.max[axis][index]));
        Entry { rect: Rect { min, max }, value: u32::from_le_bytes(self.values[index]) }
    }
}

/// The entries of a node, for changing or checking it.
pub(super) fn load<const D: usize>(
    pages: &impl Pages,
    id: PageId,
    level: u8,
) -> Result<Vec<Entry<D>>, Error> {
    let node = Node::<D>::read(pages, id, level, &mut Counters::default())?;
    let columns = node.columns();
    let mut entries = Vec::with_capacity(node.count + 1);
    entries.extend((0..node.count).map(|index| columns.entry(index)));
    if !entries.iter().all(|entry| entry.rect.is_valid()) {
        return Err(Error::damaged(id, "the node has a box that is inverted or NaN"));
    }
    Ok(entries)
}

/// Writes a node, instead of `old` if there is one, and returns its parent's entry for it.
pub(super) fn save<const D: usize>(
    tx: &mut Transaction,
    old: Option<PageId>,
    level: u8,
    entries: &[Entry<D>],
) -> Result<Entry<D>, Error> {
    let [low, high] = (entries.len() as u16).to_le_bytes();
    let mut words = Vec::with_capacity(HEADER / 4 + entries.len() * (2 * D + 1));
    words.extend([[TAG[0], TAG[1], D as u8, level], [low, high, 0, 0]]);
    for axis in 0..D {
        words.extend(entries.iter().map(|entry| entry.rect.min[axis].to_le_bytes()));
        words.extend(entries.iter().map(|entry| entry.rect.max[axis].to_le_bytes()));
    }
    words.extend(entries.iter().map(|entry| entry.value.to_le_bytes()));
    let id = match old {
        Some(old) => tx.replace(old, words.as_flattened())?,
        None => tx.add(words.as_flattened())?,
    };
    Ok(Entry { rect: Rect::around(entries), value: id.0 })
}

/// The nodes that one walk may still read. A tree has no more nodes than entries, but damaged nodes
/// that share children could be walked for ever.
pub(super) struct Budget(pub(super) u64);

impl Budget {
    pub(super) fn spend(&mut self, id: PageId) -> Result<(), Error> {
        let spent = || Error::damaged(id, "the tree has more nodes than entries");
        self.0 = self.0.checked_sub(1).ok_or_else(spent)?;
        Ok(())
    }
}
