//! The structural checker.

use std::collections::HashSet;

use pvd_pager::{PageId, Pages};

use super::Tree;
use super::node::{Fill, load};
use crate::{Entry, Error, Rect};

impl<const D: usize> Tree<D> {
    /// Reads the whole tree, reporting each page and entry once, and verifies that levels fall by
    /// one, nodes are full enough, parents' boxes are tight, and the length is right.
    ///
    /// # Errors
    /// The first fault found, with its page.
    pub fn check(
        &self,
        pages: &impl Pages,
        mut on_page: impl FnMut(PageId),
        mut on_entry: impl FnMut(Entry<D>),
    ) -> Result<(), Error> {
        if *self == Self::EMPTY {
            return Ok(());
        }
        let (mut seen, mut len) = (HashSet::new(), 0);
        let mut waiting = vec![(self.root(), self.level, None)];
        while let Some((id, level, parents_box)) = waiting.pop() {
            let ensure = |sound, fault| if sound { Ok(()) } else { Err(Error::damaged(id, fault)) };
            ensure(seen.insert(id.0), "the node has two parents")?;
            let entries = load::<D>(pages, id, level)?;
            let least = match parents_box {
                Some(_) => Fill::of::<D>(pages).least,
                None if level > 0 => 2,
                None => 1,
            };
            ensure(entries.len() >= least, "the node has too few entries")?;
            let tight = parents_box.is_none_or(|rect| rect == Rect::around(&entries));
            ensure(tight, "the node's box is not the one in its parent")?;
            on_page(id);
            if level == 0 {
                len += entries.len() as u64;
                entries.into_iter().for_each(&mut on_entry);
            } else {
                let below = |child: &Entry<D>| (PageId(child.value), level - 1, Some(child.rect));
                waiting.extend(entries.iter().rev().map(below));
            }
        }
        if len != self.len {
            return Err(Error::damaged(self.root(), "the tree's length is wrong"));
        }
        Ok(())
    }
}
