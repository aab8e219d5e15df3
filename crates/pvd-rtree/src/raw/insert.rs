//! Insertion, with the overflow treatment and forced reinsertion of Beckmann et al.

use pvd_pager::{PageId, Transaction};

use super::Tree;
use super::choose::choose_subtree;
use super::node::{Fill, load, save};
use super::split::split;
use crate::{Entry, Error, Rect};

impl<const D: usize> Tree<D> {
    /// Adds an entry, even if an equal one is there.
    ///
    /// # Errors
    /// If the box is inverted or NaN, or a page is damaged or cannot be read or written.
    pub fn insert(&mut self, tx: &mut Transaction, entry: Entry<D>) -> Result<(), Error> {
        entry.rect.validate()?;
        let tree = if self.is_empty() {
            Self { root: save(tx, None, 0, &[entry])?.value, ..Self::EMPTY }
        } else {
            self.with(tx, entry, 0)?
        };
        *self = Self { len: self.len.saturating_add(1), ..tree };
        Ok(())
    }

    /// The tree with `entry` in a node at `level`. The length is left to the caller.
    pub(super) fn with(
        self,
        tx: &mut Transaction,
        entry: Entry<D>,
        level: u8,
    ) -> Result<Self, Error> {
        let mut insertion = Insertion { tree: self, waiting: vec![(entry, level)], relieved: 0 };
        while let Some((entry, level)) = insertion.waiting.pop() {
            insertion.insert_from_root(tx, entry, level)?;
        }
        Ok(insertion.tree)
    }
}

struct Insertion<const D: usize> {
    tree: Tree<D>,
    /// Entries without a node, each with the level where it belongs.
    waiting: Vec<(Entry<D>, u8)>,
    /// A bit for each level that has had its one forced reinsertion.
    relieved: u64,
}

/// What a node's parent must learn.
enum Change<const D: usize> {
    None,
    Moved(Entry<D>),
    Split([Entry<D>; 2]),
}

impl<const D: usize> Insertion<D> {
    fn insert_from_root(
        &mut self,
        tx: &mut Transaction,
        entry: Entry<D>,
        target: u8,
    ) -> Result<(), Error> {
        match self.insert(tx, self.tree.root(), self.tree.level, entry, target)? {
            Change::None => {}
            Change::Moved(root) => self.tree.root = root.value,
            Change::Split(halves) => {
                self.tree.level += 1;
                self.tree.root = save(tx, None, self.tree.level, &halves)?.value;
            }
        }
        Ok(())
    }

    fn insert(
        &mut self,
        tx: &mut Transaction,
        id: PageId,
        level: u8,
        entry: Entry<D>,
        target: u8,
    ) -> Result<Change<D>, Error> {
        let mut entries = load(tx, id, level)?;
        if level == target {
            entries.push(entry);
        } else {
            let index = choose_subtree(&entries, &entry.rect);
            match self.insert(tx, PageId(entries[index].value), level - 1, entry, target)? {
                Change::Moved(child) if child != entries[index] => entries[index] = child,
                Change::None | Change::Moved(_) => return Ok(Change::None),
                Change::Split([first, second]) => {
                    entries[index] = first;
                    entries.push(second);
                }
            }
        }
        if entries.len() > Fill::of::<D>(tx).most {
            return self.treat_overflow(tx, id, level, entries);
        }
        save(tx, Some(id), level, &entries).map(Change::Moved)
    }

    fn treat_overflow(
        &mut self,
        tx: &mut Transaction,
        id: PageId,
        level: u8,
        mut entries: Vec<Entry<D>>,
    ) -> Result<Change<D>, Error> {
        if level < self.tree.level && self.relieved & 1 << level == 0 {
            self.relieved |= 1 << level;
            self.evict_for_reinsertion(&mut entries, level);
            return save(tx, Some(id), level, &entries).map(Change::Moved);
        }
        let [first, second] = split(&entries, Fill::of::<D>(tx).least);
        Ok(Change::Split([save(tx, Some(id), level, &first)?, save(tx, None, level, &second)?]))
    }

    /// The 30% farthest from the centre leave, and come back nearest first ("close reinsert").
    fn evict_for_reinsertion(&mut self, entries: &mut Vec<Entry<D>>, level: u8) {
        let all = Rect::around(entries);
        // Squares are not negative, so their bits sort as they do.
        entries.sort_by_cached_key(|entry| {
            let offsets = (0..D).map(|axis| entry.rect.centre(axis) - all.centre(axis));
            offsets.map(|offset| offset * offset).sum::<f64>().to_bits()
        });
        let kept = entries.len() - entries.len() * 3 / 10;
        self.waiting.extend(entries.drain(kept..).rev().map(|entry| (entry, level)));
    }
}
