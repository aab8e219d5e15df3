//! The two copies of the header: choosing between them, and writing them in a safe order.

use std::io;

use crate::header::{HEADER_SIZE, Header, SLOT_SIZE, Slot, is_sealed, is_torn};
use crate::{Error, Format, PageId, Storage, field};

const OFFSETS: [usize; 2] = [0, HEADER_SIZE / 2];

/// The header as it was found in the storage.
pub(crate) struct Slots {
    pub(crate) newest: Header,
    /// The slot that `newest` came from.
    index: usize,
    other: Result<Header, &'static str>,
    bytes: Vec<u8>,
}

impl Slots {
    pub(crate) fn read(storage: &dyn Storage, format: &Format) -> Result<Self, Error> {
        let slots = reread(storage, |bytes| Self::choose(bytes, format))?;
        // Measured after the header was read, since a writer grows the file before it commits.
        let length = storage.len()?;
        let Header { page_count, page_size, .. } = slots.newest;
        let needed = PageId(page_count).offset(page_size);
        if length < needed {
            let page = PageId((length / page_size as u64) as u32);
            return Err(Error::damaged(page, format!("truncated to {length} of {needed} bytes")));
        }
        Ok(slots)
    }

    /// Verifies the whole header, of which opening needs only one slot.
    pub(crate) fn check(storage: &dyn Storage, format: &Format) -> Result<(), Error> {
        let Header { page_size, .. } = Self::read(storage, format)?.newest;
        reread(storage, |bytes| Self::choose(bytes, format)?.check_other())?;
        let mut padding = vec![0; HEADER_SIZE.max(page_size)];
        storage.read_at(0, &mut padding)?;
        for at in OFFSETS {
            padding[at..at + SLOT_SIZE].fill(0);
        }
        match padding.iter().position(|&byte| byte != 0) {
            Some(at) => Err(damaged(format!("byte {at} of the header should be zero"))),
            None => Ok(()),
        }
    }

    pub(crate) fn agree(&self) -> bool {
        self.other.as_ref() == Ok(&self.newest)
    }

    /// Makes both slots hold the newest state durably. Until then the older slot needs pages that
    /// the newest state calls free.
    pub(crate) fn settle(&self, storage: &dyn Storage) -> io::Result<()> {
        let newest = slot(&self.bytes, self.index);
        // A sound other slot may be the only durable one: the newest could be an unsynced write,
        // or one whose sync failed, and only writing it again is sure to get it to the disk.
        if self.other.is_ok() {
            write(storage, self.index, &newest)?;
        }
        write(storage, 1 - self.index, &newest)
    }

    fn choose(bytes: &[u8], format: &Format) -> Result<Self, Error> {
        let name = format.name;
        let is_ours = |at: usize| bytes.get(at..).is_some_and(|b| b.starts_with(&format.magic));
        if !OFFSETS.into_iter().any(is_ours) && !format.magic.starts_with(bytes) {
            return Err(Error::Foreign { name });
        }
        if bytes.len() < HEADER_SIZE {
            return Err(damaged(format!("truncated to {} bytes, within the header", bytes.len())));
        }
        let slots = [0, 1].map(|index| slot(bytes, index));
        // A later format may seal its slots in another way, so with no seal the version is believed.
        let any_sealed = slots.iter().any(is_sealed);
        for slot in slots.iter().filter(|slot| slot.starts_with(&format.magic)) {
            let found = u32::from_le_bytes(field(slot, 8));
            if found > format.version && (is_sealed(slot) || !any_sealed) {
                return Err(Error::NewerFormat { name, found, supported: format.version });
            }
        }
        let (newest, index, other) = match slots.map(|slot| Header::decode(&slot, format)) {
            [Ok(first), Ok(second)] if second.generation > first.generation => {
                (second, 1, Ok(first))
            }
            [Ok(first), second] => (first, 0, second),
            [first, Ok(second)] => (second, 1, first),
            [Err(first), Err(second)] => {
                return Err(damaged(format!("header slot 0 {first}, and slot 1 {second}")));
            }
        };
        Ok(Self { newest, index, other, bytes: bytes.to_vec() })
    }

    fn check_other(&self) -> Result<(), Error> {
        let (index, generation) = (1 - self.index, self.newest.generation);
        let fault = match &self.other {
            Ok(other) if *other == self.newest || other.generation + 1 == generation => {
                return Ok(());
            }
            Ok(_) => "disagrees with the other slot",
            Err(_) if is_torn(&slot(&self.bytes, index), generation) => return Ok(()),
            Err(fault) => fault,
        };
        Err(damaged(format!("header slot {index} {fault}; the next update repairs it")))
    }
}

/// Makes `slot` the state of the file, once the pages that it refers to are durable.
pub(crate) fn commit(storage: &dyn Storage, slot: &Slot) -> io::Result<()> {
    storage.sync()?;
    write(storage, 0, slot)?;
    write(storage, 1, slot)
}

fn write(storage: &dyn Storage, index: usize, slot: &Slot) -> io::Result<()> {
    storage.write_at(OFFSETS[index] as u64, slot)?;
    storage.sync()
}

/// A read that overlaps a writer's can look damaged, so a fault counts once it is seen twice alike.
fn reread<T>(storage: &dyn Storage, judge: impl Fn(&[u8]) -> Result<T, Error>) -> Result<T, Error> {
    let mut previous = None;
    loop {
        let mut bytes = vec![0; storage.len()?.min(HEADER_SIZE as u64) as usize];
        storage.read_at(0, &mut bytes)?;
        match judge(&bytes) {
            Err(Error::Damaged { .. }) if previous.as_ref() != Some(&bytes) => {
                previous = Some(bytes)
            }
            verdict => return verdict,
        }
    }
}

fn slot(header: &[u8], index: usize) -> Slot {
    field(header, OFFSETS[index])
}

fn damaged(what: String) -> Error {
    Error::damaged(PageId(0), what)
}
