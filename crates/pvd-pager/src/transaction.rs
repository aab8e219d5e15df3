//! Changes that become visible together or not at all.

use std::fmt;
use std::sync::Arc;

use crate::free::{self, Rest};
use crate::header::Header;
use crate::pager::Turn;
use crate::{Counters, Error, MAX_ROOT, Page, PageId, Pages, Snapshot};

/// Changes on top of a snapshot, none of whose pages is touched. Dropping it rolls back.
///
/// Pages go straight to the storage, so its memory does not grow with its size. Once the storage
/// has failed it, it refuses further changes and cannot be committed.
pub struct Transaction<'a> {
    turn: Turn<'a>,
    base: Snapshot,
    /// The state being built. Its free list is filled in by the commit.
    next: Header,
    rest: Rest,
    /// Free pages that the base does not need.
    available: Vec<PageId>,
    /// Free pages that must wait for the commit.
    released: Vec<PageId>,
    /// The top of the new part of the free list, or 0.
    top: u32,
    /// The bottom of the new part, written last because it links to what is left of `rest`.
    bottom: Option<(PageId, Vec<PageId>)>,
    writes: u64,
    failed: bool,
}

impl<'a> Transaction<'a> {
    pub(crate) fn new(turn: Turn<'a>, base: Snapshot) -> Self {
        Self {
            turn,
            next: Header { generation: base.generation() + 1, ..Header::clone(&base.header) },
            rest: Rest::of(&base),
            base,
            available: Vec::new(),
            released: Vec::new(),
            top: 0,
            bottom: None,
            writes: 0,
            failed: false,
        }
    }

    /// The state on which the transaction began.
    pub fn base(&self) -> &Snapshot {
        &self.base
    }

    /// The number of pages written so far.
    pub fn writes(&self) -> u64 {
        self.writes
    }

    /// Writes a new page, padded with zeros.
    pub fn add(&mut self, payload: &[u8]) -> Result<PageId, Error> {
        fits("page payload", payload, self.payload_size())?;
        self.change(|tx| tx.write_new(payload))
    }

    /// Gives a page new contents, and returns where it now is: in place if this transaction wrote
    /// it, and otherwise in a new page, the old one being freed.
    pub fn replace(&mut self, id: PageId, payload: &[u8]) -> Result<PageId, Error> {
        fits("page payload", payload, self.payload_size())?;
        let is_own = self.is_own(id)?;
        self.change(|tx| {
            if is_own {
                return tx.write(id, payload).map(|()| id);
            }
            tx.released.push(id);
            tx.next.free_count += 1;
            tx.write_new(payload)
        })
    }

    /// Gives up a page that is in use. Freeing one twice is not always noticed before
    /// [`Snapshot::check`].
    pub fn free(&mut self, id: PageId) -> Result<(), Error> {
        let reusable = self.is_own(id)? && self.available.len() < self.list_capacity();
        self.change(|tx| {
            if reusable { &mut tx.available } else { &mut tx.released }.push(id);
            tx.next.free_count += 1;
            Ok(())
        })
    }

    /// Makes the changes durable, with up to [`MAX_ROOT`] bytes from which the owner finds its
    /// pages. After an I/O error the file holds the old state or the new; the next
    /// [`Pager::begin`](crate::Pager::begin) settles which.
    pub fn commit(mut self, root: &[u8]) -> Result<Snapshot, Error> {
        fits("root", root, MAX_ROOT)?;
        self.change(Self::finish_free_list)?;
        let header = Arc::new(Header { root: root.to_vec(), ..self.next });
        self.turn.commit(Snapshot { header, ..self.base })
    }

    /// Runs a step that leaves the books unbalanced if it stops half-way.
    fn change<T>(&mut self, step: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        if self.failed {
            return Err(Error::Invalid("the transaction failed earlier: begin another".into()));
        }
        self.failed = true;
        let outcome = step(self)?;
        while self.released.len() >= self.list_capacity() {
            let holder = self.allocate()?;
            let ids = self.released.split_off(self.released.len() - self.list_capacity());
            self.push_list_page(holder, ids)?;
        }
        self.failed = false;
        Ok(outcome)
    }

    /// Whether this transaction wrote a page that is in use. The page's own generation tells, so
    /// no set of them has to be kept.
    fn is_own(&self, id: PageId) -> Result<bool, Error> {
        if self.released.contains(&id) || self.available.contains(&id) {
            return Err(Error::damaged(id, "it is both in use and free"));
        }
        if (self.base.page_count()..self.next.page_count).contains(&id.0) {
            return Ok(true);
        }
        Ok(self.read(id, &mut Counters::default())?.generation() == self.next.generation)
    }

    fn allocate(&mut self) -> Result<PageId, Error> {
        loop {
            if let Some(id) = self.available.pop() {
                self.next.free_count -= 1;
                return Ok(id);
            }
            let Some((holder, ids)) = self.rest.pop(&self.base)? else { break };
            self.released.push(holder);
            self.available = ids;
        }
        let id = self.next.page_count;
        let full = || Error::Invalid("the file has run out of page numbers".into());
        self.next.page_count = id.checked_add(1).ok_or_else(full)?;
        Ok(PageId(id))
    }

    fn write_new(&mut self, payload: &[u8]) -> Result<PageId, Error> {
        let id = self.allocate()?;
        self.write(id, payload).map(|()| id)
    }

    fn write(&mut self, id: PageId, payload: &[u8]) -> Result<(), Error> {
        let page = Page::seal(id, self.next.generation, payload, self.next.page_size);
        page.store(&*self.base.shared.storage, id)?;
        self.base.shared.cache.written(id, self.base.epoch, page);
        self.writes += 1;
        Ok(())
    }

    fn list_capacity(&self) -> usize {
        free::capacity(self.payload_size())
    }

    fn push_list_page(&mut self, holder: PageId, ids: Vec<PageId>) -> Result<(), Error> {
        self.next.free_count += 1;
        match std::mem::replace(&mut self.top, holder.0) {
            0 => self.bottom = Some((holder, ids)),
            below => self.write(holder, &free::encode(below, &ids))?,
        }
        Ok(())
    }

    fn finish_free_list(&mut self) -> Result<(), Error> {
        let capacity = self.list_capacity();
        let mut holders = Vec::new();
        while holders.len() * capacity < self.available.len() + self.released.len() {
            holders.push(self.allocate()?);
        }
        // Pages are taken from the end: those freed earlier go first, which spares recent readers.
        let mut ids = std::mem::take(&mut self.released);
        ids.append(&mut self.available);
        let mut chunks = ids.chunks(capacity);
        for holder in holders {
            self.push_list_page(holder, chunks.next().unwrap_or_default().to_vec())?;
        }
        self.next.free_head = self.rest.head;
        if let Some((holder, ids)) = self.bottom.take() {
            self.write(holder, &free::encode(self.rest.head, &ids))?;
            self.next.free_head = self.top;
        }
        Ok(())
    }
}

fn fits(what: &str, bytes: &[u8], limit: usize) -> Result<(), Error> {
    match bytes.len() {
        length if length <= limit => Ok(()),
        length => Err(Error::Invalid(format!("a {what} holds {limit} bytes, not {length}"))),
    }
}

impl Pages for Transaction<'_> {
    fn payload_size(&self) -> usize {
        self.base.payload_size()
    }

    fn read(&self, id: PageId, counters: &mut Counters) -> Result<Page, Error> {
        self.base.read_in(&self.next, id, counters)
    }
}

impl fmt::Debug for Transaction<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Transaction").field("base", &self.base).finish_non_exhaustive()
    }
}
