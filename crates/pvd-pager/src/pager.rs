//! An open file: its newest known state, and whose turn it is to write.

use std::sync::{Arc, Mutex, MutexGuard, RwLock};

use crate::cache::Cache;
use crate::header::Header;
use crate::slots::{self, Slots};
use crate::snapshot::Shared;
use crate::{Error, Format, PageId, Snapshot, Storage, Transaction, unpoisoned};

/// A paged file, for any number of reading threads and one writer at a time.
///
/// Keeping a second *process* from writing at the same time is left to the caller.
#[derive(Debug)]
pub struct Pager {
    newest: RwLock<Snapshot>,
    /// Held by the transaction. The generation that this pager has itself synced to both slots.
    settled: Mutex<Option<u64>>,
    /// Held while the header is reread, so that states are adopted in order. True during a
    /// transaction, when nobody else can commit and the slots may be ahead of what is durable.
    writing: Mutex<bool>,
}

impl Pager {
    /// Starts a file in an empty storage. The page size is a power of two from 512 to 65,536.
    pub fn create(
        storage: impl Storage,
        format: &Format,
        page_size: usize,
        cache_bytes: usize,
    ) -> Result<Self, Error> {
        let header = Header::new(format.version, page_size)?;
        if storage.len()? != 0 {
            let name = format.name;
            return Err(Error::Invalid(format!("a new {name} file would overwrite existing data")));
        }
        storage.write_at(0, &vec![0; PageId(header.page_count).offset(page_size) as usize])?;
        slots::commit(&storage, &header.encode(format))?;
        Ok(Self::new(Box::new(storage), format, header, cache_bytes, Some(0)))
    }

    /// Opens a file, reading only its header and writing nothing.
    pub fn open(storage: impl Storage, format: &Format, cache_bytes: usize) -> Result<Self, Error> {
        let header = Slots::read(&storage, format)?.newest;
        Ok(Self::new(Box::new(storage), format, header, cache_bytes, None))
    }

    fn new(
        storage: Box<dyn Storage>,
        format: &Format,
        header: Header,
        cache_bytes: usize,
        settled: Option<u64>,
    ) -> Self {
        let cache = Cache::new(cache_bytes, header.page_size);
        let shared = Arc::new(Shared { storage, format: *format, cache });
        let newest = RwLock::new(Snapshot { shared, header: Arc::new(header), epoch: 0 });
        Self { newest, settled: Mutex::new(settled), writing: Mutex::new(false) }
    }

    /// The size of a page in the file, overhead included.
    pub fn page_size(&self) -> usize {
        unpoisoned(self.newest.read()).header.page_size
    }

    /// The newest state that this pager knows of. It does not touch the storage.
    pub fn snapshot(&self) -> Snapshot {
        unpoisoned(self.newest.read()).clone()
    }

    /// The newest state in the file, commits of other processes included.
    pub fn refresh(&self) -> Result<Snapshot, Error> {
        let writing = unpoisoned(self.writing.lock());
        if !*writing {
            self.reread()?;
        }
        Ok(self.snapshot())
    }

    /// Starts a transaction on the newest state in the file, first repairing the header if a
    /// commit was cut short. It waits for this pager's previous transaction to end, so a thread
    /// must not begin while it holds one.
    pub fn begin(&self) -> Result<Transaction<'_>, Error> {
        let mut turn = Turn { pager: self, settled: unpoisoned(self.settled.lock()) };
        let slots = {
            let mut writing = unpoisoned(self.writing.lock());
            let slots = self.reread()?;
            *writing = true;
            slots
        };
        let base = self.snapshot();
        // Slots that read alike may still be unsynced, if their writer failed or was killed.
        if *turn.settled != Some(base.generation()) || !slots.agree() {
            *turn.settled = None;
            slots.settle(&*base.shared.storage)?;
            *turn.settled = Some(base.generation());
        }
        Ok(Transaction::new(turn, base))
    }

    fn reread(&self) -> Result<Slots, Error> {
        let known = self.snapshot();
        let slots = Slots::read(&*known.shared.storage, &known.shared.format)?;
        if slots.newest.page_size != known.header.page_size {
            return Err(Error::damaged(PageId(0), "the page size changed while the file was open"));
        }
        if slots.newest != *known.header {
            let (header, epoch) = (Arc::new(slots.newest.clone()), known.epoch + 1);
            *unpoisoned(self.newest.write()) = Snapshot { header, epoch, ..known };
        }
        Ok(slots)
    }
}

/// The right to write.
pub(crate) struct Turn<'a> {
    pager: &'a Pager,
    settled: MutexGuard<'a, Option<u64>>,
}

impl Turn<'_> {
    pub(crate) fn commit(mut self, next: Snapshot) -> Result<Snapshot, Error> {
        *self.settled = None;
        slots::commit(&*next.shared.storage, &next.header.encode(&next.shared.format))?;
        *self.settled = Some(next.generation());
        *unpoisoned(self.pager.newest.write()) = next.clone();
        Ok(next)
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        *unpoisoned(self.pager.writing.lock()) = false;
    }
}
