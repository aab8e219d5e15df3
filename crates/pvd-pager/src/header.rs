//! The record of one committed state, and its bytes in a header slot.

use crate::{Error, PageId, field};

/// The most bytes that a commit can keep as its root.
pub const MAX_ROOT: usize = 448;
pub(crate) const SLOT_SIZE: usize = 512;
/// Two blocks of 4 KiB whatever the page size, so that no sector holds both slots.
pub(crate) const HEADER_SIZE: usize = 8192;

const ROOT: usize = 48;
const STAMPS: [usize; 2] = [16, ROOT + MAX_ROOT];
const CHECKSUM: usize = SLOT_SIZE - 4;

pub(crate) type Slot = [u8; SLOT_SIZE];

/// The kind of file that the pages make up.
#[derive(Clone, Copy, Debug)]
pub struct Format {
    /// The first bytes of the file.
    pub magic: [u8; 8],
    /// The version given to new files, and the newest that is opened.
    pub version: u32,
    /// What error messages call the format.
    pub name: &'static str,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Header {
    pub(crate) version: u32,
    pub(crate) page_size: usize,
    pub(crate) generation: u64,
    pub(crate) page_count: u32,
    /// The first page of the free list, or 0.
    pub(crate) free_head: u32,
    /// The free pages and the pages that list them.
    pub(crate) free_count: u32,
    pub(crate) root: Vec<u8>,
}

impl Header {
    pub(crate) fn new(version: u32, page_size: usize) -> Result<Self, Error> {
        if !is_page_size(page_size) {
            return Err(Error::Invalid(format!(
                "the page size must be a power of two from 512 to 65536, not {page_size}"
            )));
        }
        let (page_count, root) = (header_pages(page_size), Vec::new());
        Ok(Self {
            version,
            page_size,
            generation: 0,
            page_count,
            free_head: 0,
            free_count: 0,
            root,
        })
    }

    /// The pages after the header's own.
    #[inline]
    pub(crate) fn holds(&self, id: PageId) -> bool {
        id.0 < self.page_count && id.offset(self.page_size) >= HEADER_SIZE as u64
    }

    pub(crate) fn encode(&self, format: &Format) -> Slot {
        let mut slot = [0; SLOT_SIZE];
        let mut put = |at: usize, bytes: &[u8]| slot[at..at + bytes.len()].copy_from_slice(bytes);
        put(0, &format.magic);
        put(8, &self.version.to_le_bytes());
        put(12, &(self.page_size as u32).to_le_bytes());
        put(24, &self.generation.to_le_bytes());
        put(32, &self.page_count.to_le_bytes());
        put(36, &self.free_head.to_le_bytes());
        put(40, &self.free_count.to_le_bytes());
        put(44, &(self.root.len() as u32).to_le_bytes());
        put(ROOT, &self.root);
        for at in STAMPS {
            put(at, &stamp(self.generation));
        }
        let sum = crc32fast::hash(&slot[..CHECKSUM]);
        slot[CHECKSUM..].copy_from_slice(&sum.to_le_bytes());
        slot
    }

    /// Fails with what is wrong with the slot.
    pub(crate) fn decode(slot: &Slot, format: &Format) -> Result<Self, &'static str> {
        let number = |at| u32::from_le_bytes(field(slot, at));
        if !is_sealed(slot) || !slot.starts_with(&format.magic) {
            return Err("fails its checksum");
        }
        let root = slot[ROOT..ROOT + MAX_ROOT].get(..number(44) as usize);
        let header = Self {
            version: number(8),
            page_size: number(12) as usize,
            generation: u64::from_le_bytes(field(slot, 24)),
            page_count: number(32),
            free_head: number(36),
            free_count: number(40),
            root: root.ok_or("has an impossible root length")?.to_vec(),
        };
        if !is_page_size(header.page_size) {
            return Err("has an impossible page size");
        }
        if header.generation > u64::MAX / 2 {
            return Err("has an impossible generation");
        }
        let body = header.page_count.checked_sub(header_pages(header.page_size));
        let body = body.ok_or("has an impossible page count")?;
        let sound = match header.free_count {
            0 => header.free_head == 0,
            count => count <= body && header.holds(PageId(header.free_head)),
        };
        if sound { Ok(header) } else { Err("has an impossible free list") }
    }
}

pub(crate) fn header_pages(page_size: usize) -> u32 {
    HEADER_SIZE.div_ceil(page_size) as u32
}

pub(crate) fn is_sealed(slot: &Slot) -> bool {
    slot.ends_with(&crc32fast::hash(&slot[..CHECKSUM]).to_le_bytes())
}

/// Whether the slot's ends come from two writes around `generation`: the trace of a power cut,
/// which is no damage.
pub(crate) fn is_torn(slot: &Slot, generation: u64) -> bool {
    let near = [generation.wrapping_sub(1), generation, generation + 1].map(stamp);
    let [first, last] = STAMPS.map(|at| field(slot, at));
    first != last && near.contains(&first) && near.contains(&last)
}

/// Neighbouring generations get stamps that differ in every byte, so decay cannot pass for a tear.
fn stamp(generation: u64) -> [u8; 8] {
    generation.wrapping_mul(0x9E37_79B9_7F4A_7C15).to_le_bytes()
}

fn is_page_size(size: usize) -> bool {
    size.is_power_of_two() && (512..=65536).contains(&size)
}
