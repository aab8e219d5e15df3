use pvd_model::Bounds;
use pvd_pager::{Counters, PageId, Pages, Transaction};
use pvd_rtree::raw::Tree;
use pvd_rtree::{Entry, Rect};
use serde::{Deserialize, Serialize};

use crate::Error;
use crate::hash::hash;

/// An R*-tree from boxes, in the frame, to records. Its dimension is known only at run time.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Index {
    axes: u8,
    tree: [u8; 16],
}

/// Evaluates `$body` with `$d` as a constant.
macro_rules! in_dimension {
    ($axes:expr, $d:ident => $body:expr) => {
        match $axes {
            1 => {
                const $d: usize = 1;
                $body
            }
            2 => {
                const $d: usize = 2;
                $body
            }
            _ => {
                const $d: usize = 3;
                $body
            }
        }
    };
}

fn first<const D: usize>(axes: [f64; 3]) -> [f64; D] {
    std::array::from_fn(|axis| axes[axis])
}

fn entry<const D: usize>(bounds: &Bounds, value: u32) -> Entry<D> {
    Entry { rect: Rect::enclosing(first(bounds.min), first(bounds.max)), value }
}

/// Sums to the same over two lists of entries if they are equal in some order.
fn digest<const D: usize>(entry: Entry<D>) -> u64 {
    // Adding zero gives -0.0 the bits of 0.0.
    let words = entry.rect.min.into_iter().chain(entry.rect.max).map(|x| (x + 0.0).to_bits());
    hash(words.chain([entry.value]).flat_map(u32::to_le_bytes))
}

impl Index {
    pub(crate) fn build(
        tx: &mut Transaction,
        axes: usize,
        entries: impl Iterator<Item = (Bounds, u32)>,
    ) -> Result<Self, Error> {
        let tree = in_dimension!(axes, D => {
            let entries = entries.map(|(bounds, record)| entry(&bounds, record)).collect();
            Tree::<D>::bulk_load(tx, entries)?.to_bytes()
        });
        Ok(Self { axes: axes as u8, tree })
    }

    pub(crate) fn axes(&self) -> usize {
        self.axes.into()
    }

    pub(crate) fn len(&self) -> u64 {
        in_dimension!(self.axes, D => Tree::<D>::from_bytes(self.tree).len())
    }

    pub(crate) fn insert(
        &mut self,
        tx: &mut Transaction,
        bounds: &Bounds,
        record: u32,
    ) -> Result<(), Error> {
        in_dimension!(self.axes, D => {
            let mut tree = Tree::<D>::from_bytes(self.tree);
            tree.insert(tx, entry(bounds, record))?;
            self.tree = tree.to_bytes();
        });
        Ok(())
    }

    pub(crate) fn remove(
        &mut self,
        tx: &mut Transaction,
        bounds: &Bounds,
        record: u32,
    ) -> Result<(), Error> {
        in_dimension!(self.axes, D => {
            let mut tree = Tree::<D>::from_bytes(self.tree);
            if !tree.remove(tx, &entry(bounds, record))? {
                return Err(Error::in_record(record, "it is missing from an index"));
            }
            self.tree = tree.to_bytes();
        });
        Ok(())
    }

    /// The records whose boxes meet a window, and perhaps some that miss it narrowly.
    pub(crate) fn search(
        &self,
        pages: &impl Pages,
        window: &Bounds,
        counters: &mut Counters,
    ) -> Result<Vec<u32>, Error> {
        let mut found = Vec::with_capacity(32);
        in_dimension!(self.axes, D => {
            let (tree, window) = (Tree::<D>::from_bytes(self.tree), entry(window, 0).rect);
            tree.search(pages, &window, counters, |entry| found.push(entry.value))?;
        });
        Ok(found)
    }

    /// Visits records, nearest box first, as far as the distance that `visit` last returned.
    pub(crate) fn visit_nearest(
        &self,
        pages: &impl Pages,
        at: [f64; 3],
        counters: &mut Counters,
        mut visit: impl FnMut(u32, &mut Counters) -> Result<f64, Error>,
    ) -> Result<(), Error> {
        in_dimension!(self.axes, D => {
            let tree = Tree::<D>::from_bytes(self.tree);
            tree.visit_nearest(pages, first(at), counters, |entry, counters| {
                visit(entry.value, counters)
            })
        })
    }

    /// What an entry adds to the sum that [`check`](Self::check) returns.
    pub(crate) fn digest(&self, bounds: &Bounds, record: u32) -> u64 {
        in_dimension!(self.axes, D => digest::<D>(entry(bounds, record)))
    }

    /// Verifies the tree, shows its pages and records, and returns the sum of its digests.
    pub(crate) fn check(
        &self,
        pages: &impl Pages,
        on_page: impl FnMut(PageId),
        mut on_record: impl FnMut(u32),
    ) -> Result<u64, Error> {
        let mut sum = 0_u64;
        in_dimension!(self.axes, D => {
            Tree::<D>::from_bytes(self.tree).check(pages, on_page, |entry| {
                on_record(entry.value);
                sum = sum.wrapping_add(digest(entry));
            })?;
        });
        Ok(sum)
    }
}
