use std::fmt;
use std::fs::File;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, PoisonError, RwLock};
use std::time::Duration;

use pvd_cell::Tile;
use pvd_model::Bounds;
use pvd_pager::{Counters, PageId, Pager, Snapshot, Storage};
use pvd_source::{Changes, Costs, Info, KnownRegion, RegionRequest, Revision, Source, Summary};

use crate::cache::Cache;
use crate::log::Commit;
use crate::reader::Reader;
use crate::root::{FORMAT, Root};
use crate::timer::Timer;
use crate::{Edit, Error, check, file};

/// How often a store that is being queried looks for the commits of other processes.
#[doc(hidden)]
pub const DEFAULT_POLL: Duration = Duration::from_secs(1);

/// How often a request is repeated while a writer keeps reusing the pages under it.
const ATTEMPTS: usize = 1000;

/// The pager lists the pages of its header among the free ones.
const HEADER_BYTES: usize = 8192;

/// An open `.pvd` file. Any number of threads and processes may read it while one writes.
///
/// Each request is answered from one version: the newest that this value has committed or
/// [refreshed](Self::refresh) to, or a later one if a writer has reused that version's pages.
pub struct Store {
    pager: Pager,
    writable: bool,
    decoded_bytes: usize,
    view: RwLock<Arc<View>>,
    /// That of the view, where it can be read without a lock.
    version: AtomicU64,
    timer: Timer,
}

/// One version of the store.
struct View {
    snapshot: Snapshot,
    root: Root,
    cache: Cache,
}

impl View {
    fn new(snapshot: Snapshot, cache_bytes: usize) -> Result<Arc<Self>, Error> {
        let root = Root::decode(snapshot.root())?;
        Ok(Arc::new(Self { snapshot, root, cache: Cache::new(cache_bytes) }))
    }

    fn revision(&self) -> Revision {
        let stamp = u64::from_le_bytes(self.root.parts.stamp);
        Revision { version: self.snapshot.generation(), stamp }
    }

    /// The commits after `version` as one, if the log has them.
    fn since(&self, version: u64) -> Result<Option<Commit>, Error> {
        let Root { summary, parts } = &self.root;
        let Some(commits) = self.snapshot.generation().checked_sub(version) else {
            return Ok(None);
        };
        parts.log.last(&self.snapshot, &parts.records, summary.space.axes(), parts.stamp, commits)
    }

    fn reader(&self) -> Reader<'_, Snapshot> {
        Reader::new(&self.snapshot, &self.root, Some(&self.cache))
    }
}

impl Store {
    /// Opens a store for reading. Only its header is read.
    ///
    /// `cache_bytes` bounds the pages and the decoded objects and tiles that are kept, together.
    ///
    /// # Errors
    /// If the file cannot be read, is not a store, has a newer format or has a damaged header.
    pub fn open(path: impl AsRef<Path>, cache_bytes: usize) -> Result<Self, Error> {
        Ok(Self { writable: false, ..Self::open_in(File::open(path)?, cache_bytes)? })
    }

    /// Opens a store for reading and [editing](Self::edit), and locks out other writers.
    ///
    /// # Errors
    /// As [`open`](Self::open), and [`Error::Locked`] if another writer has it open.
    #[doc(hidden)]
    pub fn open_writable(path: impl AsRef<Path>, cache_bytes: usize) -> Result<Self, Error> {
        Self::open_in(file::open_locked(path.as_ref(), true)?, cache_bytes)
    }

    /// Opens a store in any storage. The caller must see that it has one writer at most.
    ///
    /// # Errors
    /// As [`open`](Self::open).
    #[doc(hidden)]
    pub fn open_in(storage: impl Storage, cache_bytes: usize) -> Result<Self, Error> {
        // Decoded records are larger than their pages, and save more.
        let page_bytes = cache_bytes / 4;
        let pager = Pager::open(storage, &FORMAT, page_bytes)?;
        let decoded_bytes = cache_bytes - page_bytes;
        let view = View::new(pager.snapshot(), decoded_bytes)?;
        let (version, timer) = (view.snapshot.generation().into(), Timer::new(DEFAULT_POLL));
        Ok(Self { pager, writable: true, decoded_bytes, view: RwLock::new(view), version, timer })
    }

    /// Sets how often [`Source::version`] looks for the commits of other processes.
    #[must_use]
    pub fn with_poll(self, interval: Duration) -> Self {
        Self { timer: Timer::new(interval), ..self }
    }

    /// Describes the file.
    pub fn info(&self) -> Info {
        let page_size = self.pager.page_size();
        let free = self.read(|view| Ok(view.snapshot.free_pages()?));
        let is_past_header = |page: &&PageId| page.0 as usize >= HEADER_BYTES.div_ceil(page_size);
        let view = self.view();
        let mut info = Info::default();
        info.format_version = view.snapshot.version();
        info.page_size = page_size;
        info.pages = view.snapshot.page_count().into();
        info.free_pages = free.map_or(0, |free| free.iter().filter(is_past_header).count() as u64);
        info.bytes = info.pages * page_size as u64;
        info.tiles = view.root.parts.tiles.len();
        info.version = view.snapshot.generation();
        info
    }

    /// The notes that the store was created with.
    ///
    /// # Errors
    /// If they cannot be read.
    pub fn notes(&self) -> Result<Vec<u8>, Error> {
        self.read(|View { snapshot, root, .. }| {
            root.parts.records.read(snapshot, root.parts.notes, &mut Counters::default())
        })
    }

    /// Verifies that every page is free, or sound and used once, and that the trees, records and
    /// counts agree. Whether the tiles are the diagram of the objects is not examined.
    ///
    /// # Errors
    /// With the first damage found.
    pub fn check(&self) -> Result<(), Error> {
        self.read(|view| check::check(&view.snapshot, &view.root))
    }

    /// Picks up the commits of other processes, and returns the version.
    ///
    /// # Errors
    /// If the header cannot be read.
    pub fn refresh(&self) -> Result<u64, Error> {
        self.adopt(self.pager.refresh()?)
    }

    /// The state that requests are now answered from.
    pub fn revision(&self) -> Revision {
        self.view().revision()
    }

    /// The current revision, and boxes that cover all those given to the commits after `since`.
    ///
    /// There are no boxes to be had if the log no longer reaches back so far, or if the store has
    /// never had that revision. Anything may then have changed.
    ///
    /// # Errors
    /// If the log cannot be read.
    #[doc(hidden)]
    pub fn history(&self, since: Revision) -> Result<(Revision, Option<Vec<Bounds>>), Error> {
        if since.version > self.view().snapshot.generation() {
            self.refresh()?;
        }
        self.read(|view| {
            let all =
                view.since(since.version)?.filter(|all| all.base == since.stamp.to_le_bytes());
            Ok((view.revision(), all.map(|all| all.boxes)))
        })
    }

    /// Begins an update. It waits for an earlier one to end, so a thread must not hold two.
    ///
    /// # Errors
    /// If the store is open for reading only, or its header cannot be read.
    #[doc(hidden)]
    pub fn edit(&self) -> Result<Edit<'_>, Error> {
        if !self.writable {
            return Err(Error::ReadOnly);
        }
        Edit::new(self, self.pager.begin()?)
    }

    /// Moves on to a snapshot, unless another thread has gone further, and returns the version.
    pub(crate) fn adopt(&self, snapshot: Snapshot) -> Result<u64, Error> {
        let mut view = self.view.write().unwrap_or_else(PoisonError::into_inner);
        if snapshot.generation() > view.snapshot.generation() {
            *view = View::new(snapshot, self.decoded_bytes)?;
            self.version.store(view.snapshot.generation(), Ordering::Release);
        }
        Ok(view.snapshot.generation())
    }

    /// Runs a search on the current version.
    #[inline]
    pub(crate) fn search(
        &self,
        mut search: impl FnMut(Reader<'_, Snapshot>) -> Result<(), Error>,
    ) -> Result<(), pvd_source::Error> {
        self.read(|view| search(view.reader())).map_err(pvd_source::Error::new)
    }

    #[inline]
    fn view(&self) -> Arc<View> {
        Arc::clone(&self.view.read().unwrap_or_else(PoisonError::into_inner))
    }

    #[inline]
    fn read<T>(&self, mut request: impl FnMut(&View) -> Result<T, Error>) -> Result<T, Error> {
        for _ in 0..ATTEMPTS {
            match request(&self.view()) {
                Err(Error::Pages(pvd_pager::Error::Stale)) => self.refresh()?,
                result => return result,
            };
        }
        Err(pvd_pager::Error::Stale.into())
    }
}

impl Source for Store {
    fn summary(&self) -> Summary {
        self.view().root.summary
    }

    fn known_region(
        &self,
        request: &RegionRequest,
        region: &mut KnownRegion,
        costs: &mut Costs,
    ) -> Result<(), pvd_source::Error> {
        self.search(|reader| reader.known_region(request, region, costs))
    }

    fn tiles(
        &self,
        window: &Bounds,
        tiles: &mut Vec<Arc<Tile>>,
        costs: &mut Costs,
    ) -> Result<(), pvd_source::Error> {
        self.search(|reader| reader.tiles(window, false, tiles, costs))
    }

    fn version(&self, _: &mut Costs) -> Result<Option<u64>, pvd_source::Error> {
        self.timer.when_due(|| self.refresh().map(drop)).map_err(pvd_source::Error::new)?;
        Ok(Some(self.version.load(Ordering::Acquire)))
    }

    fn changes_since(&self, version: u64) -> Result<Changes, pvd_source::Error> {
        self.read(|view| {
            let boxes = view.since(version)?.map(|commit| commit.boxes);
            Ok(Changes::new(view.snapshot.generation(), boxes))
        })
        .map_err(pvd_source::Error::new)
    }
}

impl fmt::Debug for Store {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Store").field("summary", &self.summary()).finish_non_exhaustive()
    }
}
