//! Window search.

use std::array::from_fn;
use std::ops::Range;

use pvd_pager::{Counters, PageId, Pages};

use super::Tree;
use super::node::{Budget, Columns, Node};
use crate::{Entry, Error, Rect};

/// Entries tested at once: all of a 4 KiB node in 2D.
const BLOCK: usize = 256;

impl<const D: usize> Tree<D> {
    /// Visits every entry whose box meets `window`, in no particular order.
    ///
    /// # Errors
    /// If the window is inverted or NaN, or a page is unreadable, damaged or stale.
    pub fn search(
        &self,
        pages: &impl Pages,
        window: &Rect<D>,
        counters: &mut Counters,
        visit: impl FnMut(Entry<D>),
    ) -> Result<(), Error> {
        window.validate()?;
        if self.is_empty() {
            return Ok(());
        }
        Search { pages, window, counters, visit, budget: Budget(self.len) }
            .descend(self.root(), self.level)
    }
}

struct Search<'a, P, V, const D: usize> {
    pages: &'a P,
    window: &'a Rect<D>,
    counters: &'a mut Counters,
    visit: V,
    budget: Budget,
}

impl<P: Pages, V: FnMut(Entry<D>), const D: usize> Search<'_, P, V, D> {
    fn descend(&mut self, id: PageId, level: u8) -> Result<(), Error> {
        self.budget.spend(id)?;
        let node = Node::<D>::read(self.pages, id, level, self.counters)?;
        let columns = node.columns();
        for start in (0..node.count).step_by(BLOCK) {
            let block = start..node.count.min(start + BLOCK);
            let mut hits = [0; BLOCK];
            mark(&columns, block.clone(), self.window, &mut hits);
            // Hits are few, so they are looked for eight at a time.
            for (first, eight) in block.step_by(8).zip(hits.as_chunks().0) {
                let mut bits = u64::from_le_bytes(*eight);
                while bits != 0 {
                    let entry = columns.entry(first + bits.trailing_zeros() as usize / 8);
                    bits &= bits - 1;
                    match level {
                        0 => (self.visit)(entry),
                        _ => self.descend(PageId(entry.value), level - 1)?,
                    }
                }
            }
        }
        Ok(())
    }
}

/// Sets a byte to 1 for each box that meets the window. It has no branch, so that it vectorises.
fn mark<const D: usize>(
    columns: &Columns<D>,
    block: Range<usize>,
    window: &Rect<D>,
    hits: &mut [u8],
) {
    let hits = &mut hits[..block.len()];
    hits.fill(1);
    let sides: [_; D] = from_fn(|axis| {
        columns.min[axis][block.clone()].iter().zip(&columns.max[axis][block.clone()])
    });
    for (axis, sides) in sides.into_iter().enumerate() {
        let (low, high) = (window.min[axis], window.max[axis]);
        for (hit, (&min, &max)) in hits.iter_mut().zip(sides) {
            *hit &= u8::from((f32::from_le_bytes(min) <= high) & (low <= f32::from_le_bytes(max)));
        }
    }
}
