//! A tree alone in a file.

use std::fs::{File, TryLockError};
use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use pvd_pager::{Counters, Format, PageId, Pager, Snapshot};

use crate::raw::Tree;
use crate::raw::nearest::Frontier;
use crate::{Batch, Entry, Error, Rect};

const FORMAT: Format = Format { magic: *b"PVDRTREE", version: 1, name: "R*-tree" };

/// The sizes with which a file is created or opened.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    page_size: usize,
    cache_bytes: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self { page_size: 4096, cache_bytes: 64 << 20 }
    }
}

impl Options {
    /// A power of two from 512 to 65,536; 4,096 by default. An existing file keeps its own.
    #[must_use]
    pub fn page_size(self, bytes: usize) -> Self {
        Self { page_size: bytes, ..self }
    }

    /// The most memory that cached pages take; 64 MiB by default.
    #[must_use]
    pub fn cache_bytes(self, bytes: usize) -> Self {
        Self { cache_bytes: bytes, ..self }
    }
}

/// An R*-tree in a file of its own. Any number of threads may search it while one changes it.
///
/// Every method that reads the file fails if a page is unreadable or damaged.
pub struct RTree<const D: usize> {
    pager: Pager,
    writable: bool,
    page_reads: AtomicU64,
    disk_reads: AtomicU64,
    writes: AtomicU64,
}

impl<const D: usize> RTree<D> {
    /// Creates an empty tree, and locks its file against other writers.
    ///
    /// # Errors
    /// If the file exists or cannot be written, or the page size is not allowed.
    pub fn create(path: impl AsRef<Path>, options: &Options) -> Result<Self, Error> {
        let file = File::create_new(&path)?;
        let start = || {
            let pager =
                Pager::create(locked(file)?, &FORMAT, options.page_size, options.cache_bytes)?;
            pager.begin()?.commit(&encode_root(&Tree::<D>::EMPTY))?;
            sync_folder(path.as_ref())?;
            Self::on(pager, true)
        };
        // Half a file would only be in the way of the next try.
        start().inspect_err(|_| drop(std::fs::remove_file(&path)))
    }

    /// Opens a tree for reading and writing, and locks its file against other writers.
    ///
    /// # Errors
    /// If it has a writer already, or is not a tree of `D` dimensions.
    pub fn open_writable(path: impl AsRef<Path>, options: &Options) -> Result<Self, Error> {
        let file = locked(File::options().read(true).write(true).open(path)?)?;
        Self::on(Pager::open(file, &FORMAT, options.cache_bytes)?, true)
    }

    /// Opens a tree for reading, without a lock. See [`refresh`](Self::refresh).
    ///
    /// # Errors
    /// If it is not a tree of `D` dimensions.
    pub fn open(path: impl AsRef<Path>, options: &Options) -> Result<Self, Error> {
        Self::on(Pager::open(File::open(path)?, &FORMAT, options.cache_bytes)?, false)
    }

    fn on(pager: Pager, writable: bool) -> Result<Self, Error> {
        decode_root::<D>(&pager.snapshot())?;
        let [page_reads, disk_reads, writes] = Default::default();
        Ok(Self { pager, writable, page_reads, disk_reads, writes })
    }

    /// Catches up with the commits of another process. Until then, a search may answer from an
    /// earlier commit, though never from a mixture.
    pub fn refresh(&self) -> Result<(), Error> {
        self.pager.refresh().map(drop)
    }

    /// The number of entries.
    pub fn len(&self) -> Result<u64, Error> {
        Ok(decode_root::<D>(&self.pager.snapshot())?.len())
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> Result<bool, Error> {
        Ok(self.len()? == 0)
    }

    /// The bytes in a page of this file.
    pub fn page_size(&self) -> usize {
        self.pager.page_size()
    }

    /// Since the file was opened: the pages read by searches, and written by committed batches.
    pub fn counters(&self) -> Counters {
        let mut counters = Counters::default();
        counters.page_reads = self.page_reads.load(Relaxed);
        counters.disk_reads = self.disk_reads.load(Relaxed);
        counters.writes = self.writes.load(Relaxed);
        counters
    }

    /// Starts a set of changes that happen together or not at all. It waits for the batch before
    /// it to end, so a thread must not ask for a second while it holds one.
    ///
    /// # Errors
    /// If the tree was opened read-only.
    pub fn batch(&self) -> Result<Batch<'_, D>, Error> {
        if !self.writable {
            return Err(Error::Invalid("the tree was opened read-only".into()));
        }
        let tx = self.pager.begin()?;
        let tree = decode_root(tx.base())?;
        Ok(Batch::new(tx, tree, &self.writes))
    }

    /// Adds many entries in one commit, as [`Batch::bulk_load`] does.
    pub fn bulk_load(&self, entries: Vec<Entry<D>>) -> Result<(), Error> {
        let mut batch = self.batch()?;
        batch.bulk_load(entries)?;
        batch.commit()
    }

    /// The entries whose boxes meet `window`, in no particular order.
    ///
    /// # Errors
    /// If the window is inverted or NaN.
    pub fn search(&self, window: &Rect<D>) -> Result<Vec<Entry<D>>, Error> {
        self.read(|tree, pages, counters| {
            let mut found = Vec::with_capacity(32);
            tree.search(pages, window, counters, |entry| found.push(entry))?;
            Ok(found)
        })
    }

    /// Every entry, in order of its box's [distance](Rect::distance) from `at`. Pages are read as
    /// the iterator needs them. It ends after an error, which is [`Error::Stale`] if later commits
    /// have reused pages that it needs.
    ///
    /// # Errors
    /// If `at` is not finite.
    pub fn nearest(
        &self,
        at: [f64; D],
    ) -> Result<impl Iterator<Item = Result<Entry<D>, Error>>, Error> {
        let (mut frontier, pages) = self.read(|tree, pages, counters| {
            Ok((Frontier::new(tree, pages, at, counters)?, pages.clone()))
        })?;
        Ok(std::iter::from_fn(move || {
            self.counted(|counters| frontier.next(&pages, f64::INFINITY, counters)).transpose()
        }))
    }

    /// Verifies the header, the tree's structure, and that every page is either used once or free.
    ///
    /// # Errors
    /// The first fault found, with its page.
    pub fn check(&self) -> Result<(), Error> {
        self.read(|tree, pages, _| {
            pages.check()?;
            let mut all = pages.free_pages()?;
            tree.check(pages, |id| all.push(id), |_| {})?;
            all.sort_unstable_by_key(|id| id.0);
            let mut all = all.into_iter().peekable();
            for id in (0..pages.page_count()).map(PageId) {
                match std::iter::from_fn(|| all.next_if_eq(&id)).count() {
                    0 => return Err(Error::damaged(id, "it is neither used nor free")),
                    1 => {}
                    _ => return Err(Error::damaged(id, "it is both used and free")),
                }
            }
            Ok(())
        })
    }

    /// Runs `work` on the newest state, and again whenever a writer overtakes it.
    fn read<T>(
        &self,
        mut work: impl FnMut(&Tree<D>, &Snapshot, &mut Counters) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut pages = self.pager.snapshot();
        loop {
            let tree = decode_root(&pages)?;
            let outcome = self.counted(|counters| work(&tree, &pages, counters));
            if !matches!(outcome, Err(Error::Stale)) {
                return outcome;
            }
            let newer = self.pager.refresh()?;
            if newer.generation() == pages.generation() {
                return outcome;
            }
            pages = newer;
        }
    }

    fn counted<T>(&self, work: impl FnOnce(&mut Counters) -> T) -> T {
        let mut counters = Counters::default();
        let outcome = work(&mut counters);
        for (total, more) in
            [(&self.page_reads, counters.page_reads), (&self.disk_reads, counters.disk_reads)]
        {
            if more > 0 {
                total.fetch_add(more, Relaxed);
            }
        }
        outcome
    }
}

impl<const D: usize> std::fmt::Debug for RTree<D> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("RTree").field("writable", &self.writable).finish_non_exhaustive()
    }
}

pub(crate) fn encode_root<const D: usize>(tree: &Tree<D>) -> Vec<u8> {
    [&tree.to_bytes()[..], &[D as u8]].concat()
}

fn decode_root<const D: usize>(pages: &Snapshot) -> Result<Tree<D>, Error> {
    let Some((&bytes, &[dimensions])) = pages.root().split_first_chunk() else {
        return Err(Error::damaged(PageId(0), "the header describes no tree"));
    };
    if usize::from(dimensions) != D {
        return Err(Error::Invalid(format!("the file holds a {dimensions}D tree, not a {D}D one")));
    }
    let tree = Tree::from_bytes(bytes);
    if tree.len() > u64::from(pages.page_count()) * Tree::<D>::node_capacity(pages) as u64 {
        return Err(Error::damaged(PageId(0), "the tree is longer than the file could hold"));
    }
    Ok(tree)
}

fn locked(file: File) -> io::Result<File> {
    match file.try_lock() {
        Ok(()) => Ok(file),
        Err(TryLockError::WouldBlock) => {
            Err(io::Error::new(io::ErrorKind::WouldBlock, "the tree is open in another writer"))
        }
        Err(TryLockError::Error(error)) => Err(error),
    }
}

/// A new file's name survives a power cut only once its folder is synced.
fn sync_folder(path: &Path) -> io::Result<()> {
    match std::path::absolute(path)?.parent() {
        Some(folder) if cfg!(unix) => File::open(folder)?.sync_all(),
        _ => Ok(()),
    }
}
