//! Deletion, as Guttman has it: find the leaf, condense the path, reinsert the orphans.

use pvd_pager::{PageId, Pages, Transaction};

use super::Tree;
use super::node::{Budget, Fill, load, save};
use crate::{Entry, Error};

/// A node on the way to an entry, and which of its entries leads there.
struct Step<const D: usize> {
    id: PageId,
    entries: Vec<Entry<D>>,
    index: usize,
}

impl<const D: usize> Tree<D> {
    /// Removes one entry with this box and value, and tells whether there was one.
    ///
    /// # Errors
    /// If the box is inverted or NaN, or a page is damaged or cannot be read or written.
    pub fn remove(&mut self, tx: &mut Transaction, entry: &Entry<D>) -> Result<bool, Error> {
        entry.rect.validate()?;
        if self.is_empty() {
            return Ok(false);
        }
        let Some(path) = find_leaf(tx, self.root(), self.level, entry, &mut Budget(self.len))?
        else {
            return Ok(false);
        };
        *self = self.condense(tx, path)?;
        Ok(true)
    }

    /// Removes every entry and frees every page.
    ///
    /// # Errors
    /// If a page is damaged or cannot be read or written.
    pub fn clear(&mut self, tx: &mut Transaction) -> Result<(), Error> {
        let mut pages = Vec::new();
        self.check(tx, |id| pages.push(id), |_| {})?;
        pages.into_iter().try_for_each(|id| tx.free(id))?;
        *self = Self::EMPTY;
        Ok(())
    }

    /// Takes the entry out of its leaf, and dissolves the nodes above it that become too small.
    fn condense(mut self, tx: &mut Transaction, path: Vec<Step<D>>) -> Result<Self, Error> {
        let mut orphans = Vec::new();
        let mut below = None;
        for (Step { id, mut entries, index }, level) in path.into_iter().zip(0..) {
            match below {
                Some(child) => entries[index] = child,
                None => _ = entries.swap_remove(index),
            }
            let least = if level == self.level { 1 } else { Fill::of::<D>(tx).least };
            below = if entries.len() < least {
                tx.free(id)?;
                orphans.extend(entries.into_iter().map(|entry| (entry, level)));
                None
            } else {
                Some(save(tx, Some(id), level, &entries)?)
            };
        }
        self.len -= 1;
        match below {
            None if self.is_empty() && orphans.is_empty() => return Ok(Self::EMPTY),
            Some(root) if !self.is_empty() => self.root = root.value,
            _ => return Err(Error::damaged(self.root(), "the tree's length is wrong")),
        }
        for (entry, level) in orphans.into_iter().rev() {
            self = self.with(tx, entry, level)?;
        }
        self.shorten(tx)
    }

    /// A root with one child gives way to it.
    fn shorten(mut self, tx: &mut Transaction) -> Result<Self, Error> {
        while self.level > 0
            && let [only] = load::<D>(tx, self.root(), self.level)?[..]
        {
            tx.free(self.root())?;
            (self.root, self.level) = (only.value, self.level - 1);
        }
        Ok(self)
    }
}

/// The path to `wanted`, leaf first.
fn find_leaf<const D: usize>(
    pages: &impl Pages,
    id: PageId,
    level: u8,
    wanted: &Entry<D>,
    budget: &mut Budget,
) -> Result<Option<Vec<Step<D>>>, Error> {
    budget.spend(id)?;
    let entries = load(pages, id, level)?;
    if level == 0 {
        let index = entries.iter().position(|entry| entry == wanted);
        return Ok(index.map(|index| vec![Step { id, entries, index }]));
    }
    for (index, child) in entries.iter().enumerate() {
        if child.rect.contains(&wanted.rect)
            && let Some(mut path) =
                find_leaf(pages, PageId(child.value), level - 1, wanted, budget)?
        {
            path.push(Step { id, entries, index });
            return Ok(Some(path));
        }
    }
    Ok(None)
}
