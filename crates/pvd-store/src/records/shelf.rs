//! A page that holds pieces of records in numbered slots.

use crate::Error;

/// The link of a record's last piece.
pub(super) const END: u32 = u32::MAX;

const LINK: usize = 4;
const OFFSET: usize = 2;

/// The most slots of a shelf: one for every 32 bytes of a page.
pub(super) fn slots(payload_size: usize) -> u32 {
    payload_size.next_power_of_two() as u32 / 32
}

/// The number of a piece. That of its first piece names a record.
pub(super) fn number(payload_size: usize, shelf: u32, slot: usize) -> Result<u32, Error> {
    let number = u64::from(shelf) * u64::from(slots(payload_size)) + slot as u64;
    u32::try_from(number).ok().filter(|&number| number != END).ok_or(Error::Full("records"))
}

/// The shelf and slot of a piece.
pub(super) fn place(payload_size: usize, number: u32) -> (u32, usize) {
    let slots = slots(payload_size);
    (number / slots, (number % slots) as usize)
}

fn word(payload: &[u8], index: usize) -> Option<usize> {
    Some(u16::from_le_bytes(*payload.as_chunks().0.get(index)?).into())
}

fn slot_bytes(payload: &[u8], slot: usize) -> Option<&[u8]> {
    let count = word(payload, 0).filter(|&count| slot < count)?;
    let start = if slot == 0 { OFFSET * (count + 1) } else { word(payload, slot)? };
    payload.get(start..word(payload, slot + 1)?)
}

/// The link and the bytes in a slot, if it is in use.
pub(super) fn piece(payload: &[u8], slot: usize) -> Option<(u32, &[u8])> {
    let (link, bytes) = slot_bytes(payload, slot)?.split_first_chunk()?;
    Some((u32::from_le_bytes(*link), bytes))
}

/// A shelf taken apart to be changed.
pub(super) struct Shelf {
    payload_size: usize,
    /// Empty where a slot is vacant, which the last never is.
    slots: Vec<Vec<u8>>,
}

impl Shelf {
    pub(super) fn new(payload_size: usize) -> Self {
        Self { payload_size, slots: Vec::new() }
    }

    pub(super) fn parse(payload: &[u8]) -> Option<Self> {
        let count = word(payload, 0).filter(|&count| count <= slots(payload.len()) as usize)?;
        let slot = |slot| {
            let bytes = slot_bytes(payload, slot)?;
            (bytes.is_empty() || bytes.len() >= LINK).then(|| bytes.to_vec())
        };
        Some(Self {
            payload_size: payload.len(),
            slots: (0..count).map(slot).collect::<Option<_>>()?,
        })
    }

    pub(super) fn payload(&self) -> Vec<u8> {
        let mut payload = Vec::with_capacity(self.payload_size);
        payload.extend((self.slots.len() as u16).to_le_bytes());
        let mut end = OFFSET * (self.slots.len() + 1);
        for slot in &self.slots {
            end += slot.len();
            payload.extend((end as u16).to_le_bytes());
        }
        self.slots.iter().for_each(|slot| payload.extend_from_slice(slot));
        payload
    }

    pub(super) fn pieces(&self) -> usize {
        self.slots.iter().filter(|slot| !slot.is_empty()).count()
    }

    pub(super) fn vacant_slot(&self) -> usize {
        self.slots.iter().position(Vec::is_empty).unwrap_or(self.slots.len())
    }

    /// The most bytes of a record that a slot can take in place of what it has.
    pub(super) fn room_in(&self, slot: usize) -> usize {
        let others = self.slots.iter().enumerate().filter(|other| other.0 != slot);
        let used: usize = others.map(|other| other.1.len()).sum();
        self.payload_size
            .saturating_sub(OFFSET * (self.slots.len().max(slot + 1) + 1) + used + LINK)
    }

    /// The most bytes of a record that a new piece can take.
    pub(super) fn room(&self) -> usize {
        let slot = self.vacant_slot();
        if slot < slots(self.payload_size) as usize { self.room_in(slot) } else { 0 }
    }

    pub(super) fn link(&self, slot: usize) -> Option<u32> {
        Some(u32::from_le_bytes(*self.slots.get(slot)?.first_chunk()?))
    }

    pub(super) fn set(&mut self, slot: usize, link: u32, bytes: &[u8]) {
        self.slots.resize(self.slots.len().max(slot + 1), Vec::new());
        self.slots[slot] = [&link.to_le_bytes(), bytes].concat();
    }

    pub(super) fn vacate(&mut self, slot: usize) {
        self.slots[slot].clear();
        while self.slots.pop_if(|slot| slot.is_empty()).is_some() {}
    }
}
