//! Bulk loading from the top down. Cuts go by count across the widest spread of centres, so leaves
//! are full and compact whether the data is even, skewed or on a line.

use pvd_pager::Transaction;

use super::node::{Fill, save};
use super::{Tree, cheapest};
use crate::{Entry, Error};

impl<const D: usize> Tree<D> {
    /// Builds a tree with as few leaves as can hold the entries, writing each page once.
    ///
    /// # Errors
    /// If a box is inverted or NaN, or a page cannot be written.
    pub fn bulk_load(tx: &mut Transaction, mut entries: Vec<Entry<D>>) -> Result<Self, Error> {
        entries.iter().try_for_each(|entry| entry.rect.validate())?;
        if entries.is_empty() {
            return Ok(Self::EMPTY);
        }
        let most = Fill::of::<D>(tx).most;
        let leaves = entries.len().div_ceil(most);
        let level = (leaves - 1).checked_ilog(most).map_or(0, |below| below as u8 + 1);
        let root = pack(tx, &mut entries, leaves, level)?;
        Ok(Self { root: root.value, level, len: entries.len() as u64 })
    }
}

/// Writes a subtree with this many leaves.
fn pack<const D: usize>(
    tx: &mut Transaction,
    entries: &mut [Entry<D>],
    leaves: usize,
    level: u8,
) -> Result<Entry<D>, Error> {
    if level == 0 {
        return save(tx, None, 0, entries);
    }
    let parts = leaves.div_ceil(Fill::of::<D>(tx).most.pow(u32::from(level) - 1));
    let mut children = Vec::with_capacity(parts);
    divide(entries, leaves, parts, &mut |entries, leaves| {
        children.push(pack(tx, entries, leaves, level - 1)?);
        Ok(())
    })?;
    save(tx, None, level, &children)
}

/// Shares entries and leaves evenly among `parts`, which keeps every node at least half full.
fn divide<const D: usize>(
    entries: &mut [Entry<D>],
    leaves: usize,
    parts: usize,
    take: &mut impl FnMut(&mut [Entry<D>], usize) -> Result<(), Error>,
) -> Result<(), Error> {
    if parts == 1 {
        return take(entries, leaves);
    }
    let share =
        |all: usize, part: usize, of: usize| (all as u64 * part as u64 / of as u64) as usize;
    let first_leaves = share(leaves, parts / 2, parts);
    let cut = share(entries.len(), first_leaves, leaves);
    let axis = widest_axis(entries);
    entries.select_nth_unstable_by(cut, |a, b| a.rect.centre(axis).total_cmp(&b.rect.centre(axis)));
    let (first, second) = entries.split_at_mut(cut);
    divide(first, first_leaves, parts / 2, take)?;
    divide(second, leaves - first_leaves, parts - parts / 2, take)
}

/// By the middle half of a sample, so that a few far or infinite boxes do not decide every cut.
/// The whole range counts only where those halves are equal, as among many copies of one box.
fn widest_axis<const D: usize>(entries: &[Entry<D>]) -> usize {
    let narrowness = |axis: usize| {
        let sample = entries.iter().step_by(entries.len().div_ceil(128));
        let mut centres: Vec<f64> = sample.map(|entry| entry.rect.centre(axis)).collect();
        centres.sort_unstable_by(f64::total_cmp);
        let last = centres.len() - 1;
        (axis, [last / 4, 0].map(|trim| centres[trim] - centres[last - trim]))
    };
    cheapest((0..D).map(narrowness)).unwrap_or(0)
}
