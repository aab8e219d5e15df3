//! One committed state, read without holding up the writer.

use std::fmt;
use std::sync::Arc;

use crate::cache::{Cache, Miss};
use crate::header::{Header, header_pages};
use crate::page::PAGE_OVERHEAD;
use crate::slots::Slots;
use crate::{Counters, Error, Format, Page, PageId, Pages, Storage, free};

/// What a pager and all its snapshots have in common.
pub(crate) struct Shared {
    pub(crate) storage: Box<dyn Storage>,
    pub(crate) format: Format,
    pub(crate) cache: Cache,
}

/// The pages as one commit left them. Clones are cheap.
///
/// It is whole until a transaction begins on a later commit. From then on, each read gives either
/// the right page or [`Error::Stale`].
#[derive(Clone)]
pub struct Snapshot {
    pub(crate) shared: Arc<Shared>,
    pub(crate) header: Arc<Header>,
    /// Which entries of the cache apply.
    pub(crate) epoch: u64,
}

impl Snapshot {
    /// The number of commits up to this one.
    pub fn generation(&self) -> u64 {
        self.header.generation
    }

    /// The bytes given to the commit; empty in a new file.
    pub fn root(&self) -> &[u8] {
        &self.header.root
    }

    /// The format version with which the file was created.
    pub fn version(&self) -> u32 {
        self.header.version
    }

    /// The number of pages, the header's and the free ones included.
    pub fn page_count(&self) -> u32 {
        self.header.page_count
    }

    /// Every page that holds none of the owner's data, in order: the header's, the free list's own
    /// and those that it lists.
    pub fn free_pages(&self) -> Result<Vec<PageId>, Error> {
        let mut pages = free::all(self)?;
        pages.splice(..0, (0..header_pages(self.header.page_size)).map(PageId));
        Ok(pages)
    }

    /// Verifies both header slots, the file's length and the free list. The owner verifies its own
    /// pages by reading them.
    pub fn check(&self) -> Result<(), Error> {
        Slots::check(&*self.shared.storage, &self.shared.format)?;
        free::all(self).map(drop)
    }

    /// Reads a page of the state `header`: this one, or a transaction's on top of it.
    #[inline]
    pub(crate) fn read_in(
        &self,
        header: &Header,
        id: PageId,
        counters: &mut Counters,
    ) -> Result<Page, Error> {
        if !header.holds(id) {
            return Err(outside(id));
        }
        counters.page_reads += 1;
        let page = match self.shared.cache.get(id, self.epoch) {
            Ok(page) => page,
            Err(miss) => {
                counters.disk_reads += 1;
                self.load(miss, id, header.generation)?
            }
        };
        if page.generation() > header.generation {
            return Err(self.explain(Error::damaged(id, "it is newer than the header")));
        }
        Ok(page)
    }

    #[cold]
    fn load(&self, miss: Miss, id: PageId, generation: u64) -> Result<Page, Error> {
        let page = Page::load(&*self.shared.storage, id, self.header.page_size)
            .map_err(|error| self.explain(error))?;
        // A later page may belong to another process's transaction, which can still change it.
        if page.generation() <= generation {
            self.shared.cache.fill(miss, id, self.epoch, page.clone());
        }
        Ok(page)
    }

    /// No page of the newest state is ever overwritten, so what looks like damage is damage unless
    /// the header has moved on. A caller that repeats on `Stale` thus always ends.
    #[cold]
    fn explain(&self, error: Error) -> Error {
        let moved_on = || {
            Slots::read(&*self.shared.storage, &self.shared.format)
                .is_ok_and(|slots| slots.newest != *self.header)
        };
        if matches!(error, Error::Damaged { .. }) && moved_on() { Error::Stale } else { error }
    }
}

#[cold]
fn outside(id: PageId) -> Error {
    Error::damaged(id, "it is referred to, but is not among the file's data pages")
}

impl Pages for Snapshot {
    #[inline]
    fn payload_size(&self) -> usize {
        self.header.page_size - PAGE_OVERHEAD
    }

    #[inline]
    fn read(&self, id: PageId, counters: &mut Counters) -> Result<Page, Error> {
        self.read_in(&self.header, id, counters)
    }
}

impl fmt::Debug for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Snapshot")
            .field("generation", &self.generation())
            .field("page_count", &self.page_count())
            .finish_non_exhaustive()
    }
}
