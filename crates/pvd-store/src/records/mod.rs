//! Byte strings of any length, packed into shared pages and named by numbers that do not change.
//!
//! A record is a chain of pieces, each in a slot of a *shelf*. A table says which page is now each
//! shelf, so copying a page on write changes nothing that refers to the records in it.

mod audit;
mod packer;
mod shelf;
mod table;

use pvd_pager::{Counters, Page, PageId, Pages, Transaction};
use serde::{Deserialize, Serialize};

use crate::Error;
pub(crate) use audit::Audit;
pub(crate) use packer::Packer;
use shelf::{END, Shelf};
use table::{Row, Table, put_page};

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Records {
    table: Table,
}

/// A record is not split to fill a smaller gap than this, as each piece costs a read.
fn least_piece(payload_size: usize) -> usize {
    payload_size / 8
}

fn missing(number: u32) -> Error {
    Error::in_record(number, "its slot is vacant or malformed")
}

impl Records {
    pub(crate) fn read(
        &self,
        pages: &impl Pages,
        record: u32,
        counters: &mut Counters,
    ) -> Result<Vec<u8>, Error> {
        self.read_pieces(pages, record, counters, |_| Ok(()))
    }

    fn read_pieces(
        &self,
        pages: &impl Pages,
        record: u32,
        counters: &mut Counters,
        mut on_piece: impl FnMut(u32) -> Result<(), Error>,
    ) -> Result<Vec<u8>, Error> {
        let (mut bytes, mut number) = (Vec::new(), record);
        // Brent's method: a chain that loops meets the piece noted at the last power of two.
        let (mut noted, mut steps) = (END, 0_u64);
        while number != END {
            if number == noted {
                return Err(Error::in_record(record, "its pieces form a loop"));
            }
            steps += 1;
            if steps.is_power_of_two() {
                noted = number;
            }
            let (shelf, slot) = shelf::place(pages.payload_size(), number);
            let page = page_of(pages, self.table.get(pages, shelf, counters)?, counters)?;
            let piece = page.as_ref().and_then(|page| shelf::piece(page, slot));
            let (link, piece) = piece.ok_or_else(|| missing(number))?;
            on_piece(number)?;
            bytes.extend_from_slice(piece);
            number = link;
        }
        Ok(bytes)
    }

    /// Adds a record that is not empty, in the first gaps that suit it.
    pub(crate) fn add(&mut self, tx: &mut Transaction, mut bytes: &[u8]) -> Result<u32, Error> {
        let (size, mut link) = (tx.payload_size(), END);
        // From the end, so that each piece can name the next.
        while !bytes.is_empty() {
            let room = self.table.most_room();
            let (index, page, mut shelf) = if room < bytes.len().min(least_piece(size)) {
                (self.table.len(), 0, Shelf::new(size))
            } else {
                let index = self.table.first_with(tx, room.min(bytes.len()))?;
                let (page, shelf) = self.open(tx, index)?;
                (index, page, shelf)
            };
            let (rest, piece) = bytes.split_at(bytes.len().saturating_sub(shelf.room()));
            let slot = shelf.vacant_slot();
            shelf.set(slot, link, piece);
            link = shelf::number(size, index, slot)?;
            self.save(tx, index, page, &shelf)?;
            bytes = rest;
        }
        Ok(link)
    }

    /// Changes a record's bytes and keeps its number.
    pub(crate) fn rewrite(
        &mut self,
        tx: &mut Transaction,
        record: u32,
        bytes: &[u8],
    ) -> Result<(), Error> {
        let (index, slot) = shelf::place(tx.payload_size(), record);
        let tail = self.open(tx, index)?.1.link(slot).ok_or_else(|| missing(record))?;
        self.remove(tx, tail)?;
        let (page, mut shelf) = self.open(tx, index)?;
        let (head, rest) = bytes.split_at(bytes.len().min(shelf.room_in(slot)));
        shelf.set(slot, END, head);
        self.save(tx, index, page, &shelf)?;
        if !rest.is_empty() {
            let tail = self.add(tx, rest)?;
            let (page, mut shelf) = self.open(tx, index)?;
            shelf.set(slot, tail, head);
            self.save(tx, index, page, &shelf)?;
        }
        Ok(())
    }

    pub(crate) fn remove(&mut self, tx: &mut Transaction, mut number: u32) -> Result<(), Error> {
        while number != END {
            let (index, slot) = shelf::place(tx.payload_size(), number);
            let (page, mut shelf) = self.open(tx, index)?;
            number = shelf.link(slot).ok_or_else(|| missing(number))?;
            shelf.vacate(slot);
            self.save(tx, index, page, &shelf)?;
        }
        Ok(())
    }

    fn open(&self, pages: &impl Pages, index: u32) -> Result<(u32, Shelf), Error> {
        let row = self.table.get(pages, index, &mut Counters::default())?;
        Ok((row.page, shelf_of(pages, row)?))
    }

    fn save(
        &mut self,
        tx: &mut Transaction,
        index: u32,
        mut page: u32,
        shelf: &Shelf,
    ) -> Result<(), Error> {
        if shelf.pieces() > 0 {
            page = put_page(tx, page, &shelf.payload())?;
        } else {
            tx.free(PageId(std::mem::take(&mut page)))?;
        }
        self.table.set(tx, index, Row { page, room: shelf.room() as u16 })
    }
}

fn page_of(pages: &impl Pages, row: Row, counters: &mut Counters) -> Result<Option<Page>, Error> {
    Ok((row.page != 0).then(|| pages.read(PageId(row.page), counters)).transpose()?)
}

fn shelf_of(pages: &impl Pages, row: Row) -> Result<Shelf, Error> {
    let shelf = match page_of(pages, row, &mut Counters::default())? {
        Some(page) => Shelf::parse(&page),
        None => Some(Shelf::new(pages.payload_size())),
    };
    shelf.filter(|shelf| shelf.room() == usize::from(row.room)).ok_or_else(|| {
        Error::damaged(format_args!("page {} is not the shelf that the table describes", row.page))
    })
}
