//! Best-first search (Hjaltason and Samet). Most searches end after a few entries, so the heap holds
//! only the nearest unvisited entry of each open node.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use pvd_pager::{Counters, PageId, Pages};

use super::Tree;
use super::node::{Budget, Fill, Node};
use crate::rect::gap;
use crate::{Entry, Error};

/// A node's squared distances are kept in rows this wide, under a row with each column's minimum.
/// Finding the next entry then reads one row and one column.
const LANES: usize = 16;
type Row = [f64; LANES];
/// Marks a visited entry, and padding. Real squares stop at `f64::MAX`.
const TAKEN: f64 = f64::INFINITY;
/// Room for the nodes that a short search opens.
const USUAL_NODES: usize = 6;

impl<const D: usize> Tree<D> {
    /// Visits entries in order of their boxes' [distance](crate::Rect::distance) from `at`. `visit`
    /// returns a bound, and the search ends when all that is left is farther than that.
    ///
    /// # Errors
    /// Those of `visit`; if `at` is not finite; if a page is unreadable, damaged or stale.
    pub fn visit_nearest<E: From<Error>>(
        &self,
        pages: &impl Pages,
        at: [f64; D],
        counters: &mut Counters,
        mut visit: impl FnMut(Entry<D>, &mut Counters) -> Result<f64, E>,
    ) -> Result<(), E> {
        let mut frontier = Frontier::new(self, pages, at, counters)?;
        let mut limit = f64::INFINITY;
        while let Some(entry) = frontier.next(pages, limit, counters)? {
            let bound = visit(entry, counters)?;
            // The slack keeps an entry at exactly the bound, however squaring rounds.
            limit = bound * bound.abs() * (1.0 + 8.0 * f64::EPSILON) + f64::MIN_POSITIVE;
        }
        Ok(())
    }

    /// Every entry, nearest box first. Pages are read as the iterator needs them, and it ends after
    /// an error.
    ///
    /// # Errors
    /// If `at` is not finite, or the root is unreadable, damaged or stale.
    pub fn nearest(
        &self,
        pages: &impl Pages,
        at: [f64; D],
        counters: &mut Counters,
    ) -> Result<impl Iterator<Item = Result<Entry<D>, Error>>, Error> {
        let mut frontier = Frontier::new(self, pages, at, counters)?;
        Ok(std::iter::from_fn(move || frontier.next(pages, f64::INFINITY, counters).transpose()))
    }
}

/// The nodes that a search has opened and not used up.
pub(crate) struct Frontier<const D: usize> {
    at: [f64; D],
    /// The bits of a squared distance, a level and a slot. Leaves come first among equals, so a
    /// crowd of equal boxes is not opened all at once.
    heap: BinaryHeap<Reverse<(u64, u8, usize)>>,
    slots: Vec<Node<D>>,
    /// Slots to use again, so that a long search holds only its frontier.
    spare: Vec<usize>,
    /// `stride` rows for each slot.
    squares: Vec<Row>,
    stride: usize,
    budget: Budget,
}

impl<const D: usize> Frontier<D> {
    pub(crate) fn new(
        tree: &Tree<D>,
        pages: &impl Pages,
        at: [f64; D],
        counters: &mut Counters,
    ) -> Result<Self, Error> {
        if !at.iter().all(|x| x.is_finite()) {
            return Err(Error::Invalid(format!("the position {at:?} is not finite")));
        }
        let stride = 1 + Fill::of::<D>(pages).most.div_ceil(LANES);
        let mut frontier = Self {
            at,
            heap: BinaryHeap::with_capacity(USUAL_NODES),
            slots: Vec::with_capacity(USUAL_NODES),
            spare: Vec::new(),
            squares: Vec::with_capacity(USUAL_NODES * stride),
            stride,
            budget: Budget(tree.len),
        };
        if !tree.is_empty() {
            frontier.open(pages, tree.root(), tree.level, counters)?;
        }
        Ok(frontier)
    }

    /// The next entry, unless its squared distance is over `limit`.
    pub(crate) fn next(
        &mut self,
        pages: &impl Pages,
        limit: f64,
        counters: &mut Counters,
    ) -> Result<Option<Entry<D>>, Error> {
        while let Some(Reverse((bits, level, slot))) = self.heap.pop() {
            let square = f64::from_bits(bits);
            if square > limit {
                break;
            }
            let entry = self.take(slot, square);
            if level == 0 {
                return Ok(Some(entry));
            }
            self.open(pages, PageId(entry.value), level - 1, counters)
                .inspect_err(|_| self.heap.clear())?;
        }
        Ok(None)
    }

    fn open(
        &mut self,
        pages: &impl Pages,
        id: PageId,
        level: u8,
        counters: &mut Counters,
    ) -> Result<(), Error> {
        self.budget.spend(id)?;
        let node = Node::read(pages, id, level, counters)?;
        let slot = self.spare.pop().unwrap_or(self.slots.len());
        if slot == self.slots.len() {
            self.squares.resize((slot + 1) * self.stride, [TAKEN; LANES]);
            self.slots.push(node);
        } else {
            self.slots[slot] = node;
        }
        let (node, rows) = (&self.slots[slot], &mut self.squares[slot * self.stride..]);
        measure(node, self.at, &mut rows[..=node.count.div_ceil(LANES)]);
        self.offer(slot);
        Ok(())
    }

    /// Removes a node's nearest entry, which is at `square`.
    fn take(&mut self, slot: usize, square: f64) -> Entry<D> {
        let node = &self.slots[slot];
        let rows = &mut self.squares[slot * self.stride..][..=node.count.div_ceil(LANES)];
        let (minima, rows) = rows.split_at_mut(1);
        let lane = minima[0].iter().take_while(|&&least| least != square).count();
        let row = rows.iter().take_while(|row| row[lane] != square).count();
        rows[row][lane] = TAKEN;
        minima[0][lane] = rows.iter().map(|row| row[lane]).fold(TAKEN, smaller);
        let entry = node.columns().entry(row * LANES + lane);
        self.offer(slot);
        entry
    }

    fn offer(&mut self, slot: usize) {
        let least = self.squares[slot * self.stride].into_iter().fold(TAKEN, smaller);
        if least == TAKEN {
            self.spare.push(slot);
        } else {
            self.heap.push(Reverse((least.to_bits(), self.slots[slot].level, slot)));
        }
    }
}

/// Fills a slot's rows. They hold only `TAKEN` before, be the slot new or used up.
fn measure<const D: usize>(node: &Node<D>, at: [f64; D], rows: &mut [Row]) {
    let columns = node.columns();
    let (minima, rows) = rows.split_at_mut(1);
    let squares = &mut rows.as_flattened_mut()[..node.count];
    for (axis, at) in at.into_iter().enumerate() {
        let sides = columns.min[axis].iter().zip(columns.max[axis]);
        for (square, (&min, &max)) in squares.iter_mut().zip(sides) {
            let gap = gap(f32::from_le_bytes(min), f32::from_le_bytes(max), at);
            let before = if axis == 0 { 0.0 } else { *square };
            *square = smaller(before + gap * gap, f64::MAX);
        }
    }
    minima[0] = rows.iter().fold([TAKEN; LANES], |least, row| {
        std::array::from_fn(|lane| smaller(least[lane], row[lane]))
    });
}

/// Unlike `f64::min`, this is one vector instruction.
#[inline]
fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}
