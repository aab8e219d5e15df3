//! A storage that fails and crashes on demand, for testing what is built on pages.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::sync::{Arc, Mutex};

use crate::{Memory, Storage, unpoisoned};

/// What becomes of the writes since the last sync.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Crash {
    /// All reach the disk, the one that failed too.
    KeepAll,
    /// All reach the disk, but only the first half of the last.
    TearLast,
    /// None reaches the disk.
    DropUnsynced,
    /// Each is kept, dropped or cut to one of its halves, as this seed decides.
    Some(u64),
}

/// A storage in memory that knows which writes were synced. Clones share everything.
#[derive(Clone, Debug, Default)]
pub struct Faulty(Arc<Mutex<Disk>>);

#[derive(Debug, Default)]
struct Disk {
    visible: Memory,
    durable: Memory,
    unsynced: Vec<(u64, Vec<u8>)>,
    operations: u64,
    first_failure: Option<u64>,
}

impl Disk {
    fn operate(&mut self) -> io::Result<()> {
        self.operations += 1;
        match self.first_failure {
            Some(first) if self.operations >= first => Err(io::Error::other("injected fault")),
            _ => Ok(()),
        }
    }
}

impl Faulty {
    /// A storage that starts with these bytes, all synced.
    pub fn from_bytes(bytes: Vec<u8>) -> Self {
        let (visible, durable) = (Memory::from_bytes(bytes.clone()), Memory::from_bytes(bytes));
        Self(Arc::new(Mutex::new(Disk { visible, durable, ..Disk::default() })))
    }

    /// Fails the `n`th write or sync from now, and all after it. The next is number 1, and 0 means
    /// the same. If the first to fail is a write, readers see half of it.
    pub fn fail_at(&self, n: u64) {
        let mut disk = unpoisoned(self.0.lock());
        disk.first_failure = Some(disk.operations.saturating_add(n.max(1)));
    }

    /// Stops failing, like a full disk on which room was made.
    pub fn heal(&self) {
        unpoisoned(self.0.lock()).first_failure = None;
    }

    /// How many writes and syncs have been tried.
    pub fn operations(&self) -> u64 {
        unpoisoned(self.0.lock()).operations
    }

    /// A copy of what the disk would hold after a power cut now.
    pub fn after_crash(&self, crash: Crash) -> Memory {
        let disk = unpoisoned(self.0.lock());
        let image = Memory::from_bytes(disk.durable.bytes());
        for (index, (offset, bytes)) in disk.unsynced.iter().enumerate() {
            let (half, all) = (bytes.len() / 2, bytes.len());
            let kept = match crash {
                Crash::TearLast if index + 1 == disk.unsynced.len() => 0..half,
                Crash::KeepAll | Crash::TearLast => 0..all,
                Crash::DropUnsynced => continue,
                Crash::Some(seed) => {
                    let mut hasher = DefaultHasher::new();
                    (seed, index).hash(&mut hasher);
                    match hasher.finish() % 4 {
                        0 => continue,
                        1 => 0..half,
                        2 => half..all,
                        _ => 0..all,
                    }
                }
            };
            let written = image.write_at(offset + kept.start as u64, &bytes[kept]);
            written.expect("the write fitted in memory before");
        }
        image
    }
}

impl Storage for Faulty {
    fn read_at(&self, offset: u64, bytes: &mut [u8]) -> io::Result<()> {
        unpoisoned(self.0.lock()).visible.read_at(offset, bytes)
    }

    fn write_at(&self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        let mut disk = unpoisoned(self.0.lock());
        let outcome = disk.operate();
        if outcome.is_ok() || disk.first_failure == Some(disk.operations) {
            let seen = if outcome.is_ok() { bytes.len() } else { bytes.len() / 2 };
            disk.visible.write_at(offset, &bytes[..seen])?;
            disk.unsynced.push((offset, bytes.to_vec()));
        }
        outcome
    }

    fn sync(&self) -> io::Result<()> {
        let mut disk = unpoisoned(self.0.lock());
        disk.operate()?;
        let writes = std::mem::take(&mut disk.unsynced);
        writes.iter().try_for_each(|(offset, bytes)| disk.durable.write_at(*offset, bytes))
    }

    fn len(&self) -> io::Result<u64> {
        unpoisoned(self.0.lock()).visible.len()
    }
}
