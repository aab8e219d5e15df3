use std::fmt;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use pvd_model::{Bounds, ObjectSet};
use pvd_source::{Info, Revision};
use pvd_store::Contents;

use crate::{BuildOptions, Error, Index};

/// How a [`Store`] is opened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OpenOptions {
    cache_bytes: usize,
    writable: bool,
    poll: Duration,
}

impl Default for OpenOptions {
    fn default() -> Self {
        Self { cache_bytes: 64 << 20, writable: false, poll: pvd_store::DEFAULT_POLL }
    }
}

impl OpenOptions {
    /// Sets whether the store can be [updated](Store::update). It then locks out other writers.
    #[must_use]
    pub fn writable(self, writable: bool) -> Self {
        Self { writable, ..self }
    }

    /// Sets how often queries look for the updates of other processes, and so how stale an answer
    /// can be. The default is a second. Updates through the same [`Store`] are seen at once.
    #[must_use]
    pub fn poll(self, interval: Duration) -> Self {
        Self { poll: interval, ..self }
    }

    /// Sets the most memory that cached pages, tiles and objects take. The default is 64 MiB.
    #[must_use]
    pub fn cache_bytes(mut self, bytes: usize) -> Self {
        self.cache_bytes = bytes;
        self
    }
}

/// A `.pvd` file: objects, their diagram, and a tree over each. Clones share the file and its cache.
///
/// ```
/// use pvd::{BuildOptions, Object, ObjectSet, OpenOptions, QueryOptions, Space, Store};
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("dates.pvd");
/// let set = ObjectSet::from_objects(Space::Line, [Object::interval("a", 0.0, 8.0)?])?;
/// Store::create(&path, set, &BuildOptions::default())?;
///
/// let index = Store::open(&path, &OpenOptions::default())?.index();
/// let mut query = index.query(&QueryOptions::default())?;
/// assert_eq!(query.advance(Space::Line.point(&[3.0])?)?.id(), "a");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Store {
    pub(crate) file: Arc<pvd_store::Store>,
}

impl Store {
    /// Builds a store. It is written aside and renamed, so a failure leaves an earlier one as it was.
    ///
    /// # Errors
    /// If there are no objects, the page size is not valid, or the file cannot be written.
    pub fn create(
        path: impl AsRef<Path>,
        set: ObjectSet,
        options: &BuildOptions,
    ) -> Result<(), Error> {
        if set.is_empty() {
            return Err(pvd_query::Error::NoObjects.into());
        }
        let (space, objects) = (set.space(), set.into_objects());
        let tiles = options.diagram.then(|| options.builder(space).build(&objects));
        let contents = Contents::new(space, options.tolerance, &objects)
            .with_tiles(tiles.as_deref())
            .with_notes(&options.notes);
        Ok(pvd_store::create(path, &contents, options.page_size)?)
    }

    /// Opens a store. Only its header is read until a query needs more.
    ///
    /// # Errors
    /// If the file cannot be read, is not a store, is damaged, or is of a newer format. If it is to
    /// be writable, also if another writer has it open.
    pub fn open(path: impl AsRef<Path>, options: &OpenOptions) -> Result<Self, Error> {
        let open =
            if options.writable { pvd_store::Store::open_writable } else { pvd_store::Store::open };
        Ok(Self { file: Arc::new(open(path, options.cache_bytes)?.with_poll(options.poll)) })
    }

    /// Whether a file that begins with these bytes, 8 or more, is meant to be a store.
    pub fn is_signature(first_bytes: &[u8]) -> bool {
        pvd_store::is_signature(first_bytes)
    }

    /// The store as something to query.
    pub fn index(&self) -> Index {
        Index { source: self.file.clone() }
    }

    /// The same, but a request fails as soon as it has looked at more than `bytes` of objects and
    /// tiles. That bounds the time and memory that a stranger's request can take.
    #[doc(hidden)]
    pub fn index_within(&self, bytes: u64) -> Index {
        Index { source: Arc::new(pvd_store::Limited::new(Arc::clone(&self.file), bytes)) }
    }

    /// Facts about the file.
    pub fn info(&self) -> Info {
        self.file.info()
    }

    /// The state that queries are now answered from.
    pub fn revision(&self) -> Revision {
        self.file.revision()
    }

    /// The current revision, and boxes that cover all that has changed since an earlier one. There
    /// are none if the store's log does not lead back to it: anything may then have changed.
    ///
    /// # Errors
    /// If the log cannot be read.
    #[doc(hidden)]
    pub fn history(&self, since: Revision) -> Result<(Revision, Option<Vec<Bounds>>), Error> {
        Ok(self.file.history(since)?)
    }

    /// The bytes that [`BuildOptions::notes`] gave.
    ///
    /// # Errors
    /// If they cannot be read.
    pub fn notes(&self) -> Result<Vec<u8>, Error> {
        Ok(self.file.notes()?)
    }

    /// Reads every page, and verifies its checksum and its place in the whole.
    ///
    /// # Errors
    /// The first damage found.
    pub fn check(&self) -> Result<(), Error> {
        Ok(self.file.check()?)
    }
}

impl fmt::Debug for Store {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Store").field(&self.info()).finish()
    }
}
