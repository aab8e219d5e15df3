//! A bounded cache that mirrors the storage, shared by all readers.
//!
//! Writes of this process pass through it, so its own commits leave it warm. A commit from
//! elsewhere may have changed any page: it starts a new *epoch*, and an entry serves only the
//! epoch in which it was read.

use std::sync::RwLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rustc_hash::FxHashMap;

use crate::{Page, PageId, unpoisoned};

/// What a page costs beyond its bytes: reference counts, its entry and its place in the index.
const BOOKKEEPING: usize = 128;

pub(crate) struct Cache {
    /// A power of two of them.
    shards: Box<[Shard]>,
}

/// Aligned so that no two locks share a cache line.
#[repr(align(128))]
struct Shard(RwLock<Clock>);

/// Second-chance eviction, under which a hit needs only a shared lock.
#[derive(Default)]
struct Clock {
    index: FxHashMap<PageId, usize>,
    entries: Vec<Entry>,
    capacity: usize,
    hand: usize,
    writes: u64,
}

struct Entry {
    id: PageId,
    epoch: u64,
    page: Page,
    used: AtomicBool,
}

/// The moment of a miss. What is then read is not kept if a write may have overtaken it.
pub(crate) struct Miss(u64);

impl Cache {
    pub(crate) fn new(bytes: usize, page_size: usize) -> Self {
        let pages = bytes / (page_size + BOOKKEEPING);
        let count = 1 << (pages / 32).clamp(1, 64).ilog2();
        let shard = |_| Shard(RwLock::new(Clock { capacity: pages / count, ..Clock::default() }));
        Self { shards: (0..count).map(shard).collect() }
    }

    #[inline]
    pub(crate) fn get(&self, id: PageId, epoch: u64) -> Result<Page, Miss> {
        let clock = unpoisoned(self.shard(id).read());
        match clock.index.get(&id).map(|&at| &clock.entries[at]) {
            Some(entry) if entry.epoch == epoch => {
                // Storing every time would bounce a hot entry between cores.
                if !entry.used.load(Relaxed) {
                    entry.used.store(true, Relaxed);
                }
                Ok(entry.page.clone())
            }
            _ => Err(Miss(clock.writes)),
        }
    }

    /// Keeps a page that was read from the storage after `miss`.
    pub(crate) fn fill(&self, miss: Miss, id: PageId, epoch: u64, page: Page) {
        let mut clock = unpoisoned(self.shard(id).write());
        if clock.writes == miss.0 {
            clock.insert(id, epoch, page);
        }
    }

    /// Records a page after it was written to the storage.
    pub(crate) fn written(&self, id: PageId, epoch: u64, page: Page) {
        let mut clock = unpoisoned(self.shard(id).write());
        clock.writes += 1;
        clock.insert(id, epoch, page);
    }

    #[inline]
    fn shard(&self, id: PageId) -> &RwLock<Clock> {
        &self.shards[id.0 as usize & (self.shards.len() - 1)].0
    }
}

impl Clock {
    fn insert(&mut self, id: PageId, epoch: u64, page: Page) {
        let entry = Entry { id, epoch, page, used: AtomicBool::new(false) };
        if let Some(&at) = self.index.get(&id) {
            if self.entries[at].epoch <= epoch {
                self.entries[at] = entry;
            }
        } else if self.entries.len() < self.capacity {
            self.index.insert(id, self.entries.len());
            self.entries.push(entry);
        } else if self.capacity > 0 {
            while std::mem::take(self.entries[self.hand].used.get_mut()) {
                self.hand = (self.hand + 1) % self.capacity;
            }
            let evicted = std::mem::replace(&mut self.entries[self.hand], entry);
            self.index.remove(&evicted.id);
            self.index.insert(id, self.hand);
            self.hand = (self.hand + 1) % self.capacity;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_read_that_a_write_overtook_is_not_kept() {
        let (cache, id) = (Cache::new(1 << 16, 512), PageId(20));
        let miss = cache.get(id, 0).unwrap_err();
        cache.written(id, 0, Page::seal(id, 3, b"new", 512));
        cache.fill(miss, id, 0, Page::seal(id, 1, b"old", 512));
        assert!(cache.get(id, 0).is_ok_and(|page| page.starts_with(b"new")));
    }
}
