use pvd_pager::{Counters, PageId, Pages};
use rustc_hash::FxHashSet;

use super::{Records, shelf_of};
use crate::Error;

/// Reads records, to verify that every piece on every shelf belongs to exactly one.
pub(crate) struct Audit<'a, P> {
    pages: &'a P,
    records: Records,
    seen: FxHashSet<u32>,
}

impl<'a, P: Pages> Audit<'a, P> {
    pub(crate) fn new(pages: &'a P, records: Records) -> Self {
        Self { pages, records, seen: FxHashSet::default() }
    }

    pub(crate) fn read(&mut self, record: u32) -> Result<Vec<u8>, Error> {
        self.records.read_pieces(self.pages, record, &mut Counters::default(), |piece| {
            let first = self.seen.insert(piece);
            if first { Ok(()) } else { Err(Error::in_record(piece, "it is used twice")) }
        })
    }

    /// Ends the audit, and shows each page of the table and the shelves.
    pub(crate) fn finish(self, mut on_page: impl FnMut(PageId)) -> Result<(), Error> {
        let (mut pieces, mut shelves) = (0, Vec::new());
        self.records.table.check(self.pages, &mut on_page, |row| {
            pieces += shelf_of(self.pages, row)?.pieces();
            shelves.extend((row.page != 0).then_some(PageId(row.page)));
            Ok(())
        })?;
        shelves.into_iter().for_each(on_page);
        if pieces != self.seen.len() {
            return Err(Error::damaged("a shelf holds a record that nothing refers to"));
        }
        Ok(())
    }
}
