//! Checksummed, copy-on-write pages of a file, with atomic commits and a bounded cache.
//!
//! A [`Pager`] gives out [`Snapshot`]s to read and a [`Transaction`] to write. What the pages mean
//! is up to their owner, which finds them again through the few *root* bytes of each commit.
//! Readers take no file lock and never see a mixture of two states: one that falls behind gets
//! [`Error::Stale`], refreshes and starts again.
//!
//! ```
//! use pvd_pager::{Counters, Format, Memory, PageId, Pager, Pages};
//!
//! const NOTES: Format = Format { magic: *b"NOTES\0\0\0", version: 1, name: "notes" };
//! let storage = Memory::default(); // or a `std::fs::File`
//!
//! let pager = Pager::create(storage.clone(), &NOTES, 4096, 1 << 20)?;
//! let mut transaction = pager.begin()?;
//! let id = transaction.add(b"hello")?;
//! transaction.commit(&id.0.to_le_bytes())?;
//!
//! let snapshot = Pager::open(storage, &NOTES, 1 << 20)?.snapshot();
//! let id = PageId(u32::from_le_bytes(snapshot.root().try_into()?));
//! assert!(snapshot.read(id, &mut Counters::default())?.starts_with(b"hello"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cache;
mod error;
#[cfg(feature = "faults")]
pub mod faults;
mod free;
mod header;
mod page;
mod pager;
mod slots;
mod snapshot;
mod storage;
mod transaction;

use std::sync::{LockResult, PoisonError};

pub use error::Error;
pub use header::{Format, MAX_ROOT};
pub use page::{Counters, Page, PageId, Pages};
pub use pager::Pager;
pub use snapshot::Snapshot;
pub use storage::{Memory, Storage};
pub use transaction::Transaction;

/// A caller's panic during a transaction only rolls it back, so poison means nothing here.
fn unpoisoned<T>(lock: LockResult<T>) -> T {
    lock.unwrap_or_else(PoisonError::into_inner)
}

/// The `N` bytes at a position that the layout fixes.
#[inline]
fn field<const N: usize>(bytes: &[u8], at: usize) -> [u8; N] {
    let mut field = [0; N];
    field.copy_from_slice(&bytes[at..at + N]);
    field
}
