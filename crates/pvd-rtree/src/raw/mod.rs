//! A tree among the pages of somebody else's file.
//!
//! The owner keeps the 16 bytes of a [`Tree`], commits transactions, and repeats a search that ends
//! in [`Error::Stale`](crate::Error::Stale). After a change fails on anything but an invalid box,
//! its transaction must be dropped.

mod bulk;
mod check;
mod choose;
mod insert;
pub(crate) mod nearest;
mod node;
mod remove;
mod search;
mod split;

use pvd_pager::{PageId, Pages};

/// Where a tree is, and its size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tree<const D: usize> {
    /// Means nothing in an empty tree, which has no pages.
    root: u32,
    /// The root's; leaves are at 0.
    level: u8,
    len: u64,
}

impl<const D: usize> Tree<D> {
    /// A tree without entries.
    pub const EMPTY: Self = Self { root: 0, level: 0, len: 0 };

    /// What the owner must keep to find the tree again.
    pub fn to_bytes(&self) -> [u8; 16] {
        (u128::from(self.root) | u128::from(self.level) << 32 | u128::from(self.len) << 64)
            .to_le_bytes()
    }

    /// The inverse of [`to_bytes`](Self::to_bytes).
    pub fn from_bytes(bytes: [u8; 16]) -> Self {
        let bits = u128::from_le_bytes(bytes);
        Self { root: bits as u32, level: (bits >> 32) as u8, len: (bits >> 64) as u64 }
    }

    /// The number of entries.
    pub fn len(&self) -> u64 {
        self.len
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The most entries that one of these pages holds.
    pub(crate) fn node_capacity(pages: &impl Pages) -> usize {
        node::Fill::of::<D>(pages).most
    }

    fn root(&self) -> PageId {
        PageId(self.root)
    }
}

/// The index of the first of the lowest costs, each compared field by field. Costs are never NaN.
fn cheapest<const N: usize>(costs: impl Iterator<Item = (usize, [f64; N])>) -> Option<usize> {
    costs.reduce(|best, next| if next.1 < best.1 { next } else { best }).map(|best| best.0)
}
