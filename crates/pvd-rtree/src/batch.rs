//! Changes that are committed together.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use pvd_pager::Transaction;

use crate::file::encode_root;
use crate::raw::Tree;
use crate::{Entry, Error};

/// Changes that nobody sees until [`commit`](Self::commit). Dropping the batch undoes them.
///
/// A box that is inverted or NaN is refused and leaves the batch as it was. After any other error
/// the batch can only be dropped.
#[must_use = "a batch changes nothing until it is committed"]
pub struct Batch<'a, const D: usize> {
    tx: Transaction<'a>,
    /// `None` after a change that stopped half way.
    tree: Option<Tree<D>>,
    writes: &'a AtomicU64,
}

impl<'a, const D: usize> Batch<'a, D> {
    pub(crate) fn new(tx: Transaction<'a>, tree: Tree<D>, writes: &'a AtomicU64) -> Self {
        Self { tx, tree: Some(tree), writes }
    }

    /// Adds an entry, even if an equal one is there.
    pub fn insert(&mut self, entry: Entry<D>) -> Result<(), Error> {
        entry.rect.validate()?;
        self.change(|tree, tx| tree.insert(tx, entry))
    }

    /// Removes one entry with this box and value, and tells whether there was one.
    pub fn remove(&mut self, entry: &Entry<D>) -> Result<bool, Error> {
        entry.rect.validate()?;
        self.change(|tree, tx| tree.remove(tx, entry))
    }

    /// Removes every entry.
    pub fn clear(&mut self) -> Result<(), Error> {
        self.change(Tree::clear)
    }

    /// Packs these entries and those already there into a new tree with full leaves. All of them
    /// are in memory meanwhile.
    pub fn bulk_load(&mut self, mut entries: Vec<Entry<D>>) -> Result<(), Error> {
        entries.iter().try_for_each(|entry| entry.rect.validate())?;
        self.change(|tree, tx| {
            let mut old_pages = Vec::new();
            tree.check(tx, |id| old_pages.push(id), |entry| entries.push(entry))?;
            old_pages.into_iter().try_for_each(|id| tx.free(id))?;
            *tree = Tree::bulk_load(tx, entries)?;
            Ok(())
        })
    }

    /// Makes every change visible and durable. After a crash the file has all of them or none.
    pub fn commit(self) -> Result<(), Error> {
        let tree = self.tree.ok_or_else(spoiled)?;
        let writes = self.tx.writes();
        self.tx.commit(&encode_root(&tree))?;
        self.writes.fetch_add(writes, Relaxed);
        Ok(())
    }

    fn change<T>(
        &mut self,
        change: impl FnOnce(&mut Tree<D>, &mut Transaction<'a>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut tree = self.tree.take().ok_or_else(spoiled)?;
        let outcome = change(&mut tree, &mut self.tx)?;
        self.tree = Some(tree);
        Ok(outcome)
    }
}

fn spoiled() -> Error {
    Error::Invalid("an earlier change in this batch failed".into())
}

impl<const D: usize> std::fmt::Debug for Batch<'_, D> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Batch").field("tree", &self.tree).finish_non_exhaustive()
    }
}
