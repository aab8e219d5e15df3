//! One page: a payload, the generation that wrote it, and a checksum.

use std::ops::Deref;
use std::sync::Arc;
use std::{fmt, io, iter};

use crate::{Error, Storage, field};

/// The bytes of every page that are not payload.
pub(crate) const PAGE_OVERHEAD: usize = 12;

/// The number of a page. Page 0 is always the header's, so it can stand for "no page".
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PageId(pub u32);

impl PageId {
    pub(crate) fn offset(self, page_size: usize) -> u64 {
        u64::from(self.0) * page_size as u64
    }
}

impl fmt::Display for PageId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// What a request cost. Each caller has its own, so counting needs no synchronisation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counters {
    /// Pages asked for, cached or not.
    pub page_reads: u64,
    /// Pages that had to come from the storage.
    pub disk_reads: u64,
    /// Pages written, for callers that add up [`Transaction::writes`](crate::Transaction::writes).
    pub writes: u64,
}

/// A consistent set of pages: a snapshot, or a transaction with its own changes.
pub trait Pages {
    /// The length of every payload.
    fn payload_size(&self) -> usize;
    /// Reads a page that is in use. What a free page gives is unspecified.
    fn read(&self, id: PageId, counters: &mut Counters) -> Result<Page, Error>;
}

/// The verified payload of a page. It never changes, and clones share it.
#[derive(Clone, Debug)]
pub struct Page(Arc<[u8]>);

impl Page {
    pub(crate) fn seal(id: PageId, generation: u64, payload: &[u8], page_size: usize) -> Self {
        let mut shared = zeros(page_size);
        let bytes = Arc::make_mut(&mut shared);
        bytes[..payload.len()].copy_from_slice(payload);
        bytes[page_size - PAGE_OVERHEAD..page_size - 4].copy_from_slice(&generation.to_le_bytes());
        let sum = checksum(id, bytes);
        bytes[page_size - 4..].copy_from_slice(&sum);
        Self(shared)
    }

    pub(crate) fn load(storage: &dyn Storage, id: PageId, page_size: usize) -> Result<Self, Error> {
        let mut bytes = zeros(page_size);
        match storage.read_at(id.offset(page_size), Arc::make_mut(&mut bytes)) {
            Ok(()) if bytes.ends_with(&checksum(id, &bytes)) => Ok(Self(bytes)),
            Ok(()) => Err(Error::damaged(id, "its checksum does not match")),
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
                Err(Error::damaged(id, "the file is truncated"))
            }
            Err(error) => Err(error.into()),
        }
    }

    pub(crate) fn store(&self, storage: &dyn Storage, id: PageId) -> io::Result<()> {
        storage.write_at(id.offset(self.0.len()), &self.0)
    }

    #[inline]
    pub(crate) fn generation(&self) -> u64 {
        u64::from_le_bytes(field(&self.0, self.len()))
    }
}

impl Deref for Page {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.0[..self.0.len() - PAGE_OVERHEAD]
    }
}

fn zeros(length: usize) -> Arc<[u8]> {
    iter::repeat_n(0, length).collect()
}

/// Covers the number too, so that a sound page in the wrong place is noticed.
fn checksum(id: PageId, page: &[u8]) -> [u8; 4] {
    let mut hasher = crc32fast::Hasher::new();
    hasher.update(&id.0.to_le_bytes());
    hasher.update(&page[..page.len() - 4]);
    hasher.finalize().to_le_bytes()
}
