use pvd_pager::{Pages, Transaction};

use super::shelf::{self, END, Shelf};
use super::table::{Row, Table};
use super::{Records, least_piece};
use crate::Error;

/// Writes the records of a new store one after another, so that neighbours share pages.
pub(crate) struct Packer {
    rows: Vec<Row>,
    open: Shelf,
}

impl Packer {
    pub(crate) fn new(tx: &Transaction) -> Self {
        Self { rows: Vec::new(), open: Shelf::new(tx.payload_size()) }
    }

    pub(crate) fn add(&mut self, tx: &mut Transaction, mut bytes: &[u8]) -> Result<u32, Error> {
        let size = tx.payload_size();
        if self.open.room() < bytes.len().clamp(1, least_piece(size)) {
            self.close(tx)?;
        }
        let record = shelf::number(size, self.rows.len() as u32, self.open.vacant_slot())?;
        while bytes.len() > self.open.room() {
            let (piece, rest) = bytes.split_at(self.open.room());
            let link = shelf::number(size, self.rows.len() as u32 + 1, 0)?;
            self.open.set(self.open.vacant_slot(), link, piece);
            self.close(tx)?;
            bytes = rest;
        }
        self.open.set(self.open.vacant_slot(), END, bytes);
        Ok(record)
    }

    pub(crate) fn finish(mut self, tx: &mut Transaction) -> Result<Records, Error> {
        if self.open.pieces() > 0 {
            self.close(tx)?;
        }
        Ok(Records { table: Table::build(tx, self.rows)? })
    }

    fn close(&mut self, tx: &mut Transaction) -> Result<(), Error> {
        let full = std::mem::replace(&mut self.open, Shelf::new(tx.payload_size()));
        self.rows.push(Row { page: tx.add(&full.payload())?.0, room: full.room() as u16 });
        Ok(())
    }
}
