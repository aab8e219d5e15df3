//! Where each shelf is and how much room it has: a radix tree, copied on write.

use pvd_pager::{Counters, PageId, Pages, Transaction};
use serde::{Deserialize, Serialize};

use crate::Error;

const ROW: usize = 6;

/// A shelf or, higher in the tree, a page of rows with the most room of any shelf below it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Row {
    /// 0 if there is no page.
    pub(super) page: u32,
    pub(super) room: u16,
}

impl Row {
    fn read(&[a, b, c, d, e, f]: &[u8; ROW]) -> Self {
        Self { page: u32::from_le_bytes([a, b, c, d]), room: u16::from_le_bytes([e, f]) }
    }

    fn to_bytes(self) -> [u8; ROW] {
        let ([a, b, c, d], [e, f]) = (self.page.to_le_bytes(), self.room.to_le_bytes());
        [a, b, c, d, e, f]
    }
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct Table {
    top: Row,
    len: u32,
}

fn fanout(pages: &impl Pages) -> u64 {
    (pages.payload_size() / ROW) as u64
}

fn rows(payload: &[u8]) -> impl Iterator<Item = Row> {
    payload.as_chunks().0.iter().map(Row::read)
}

/// Stores a payload in place of `page`, which may be none, and returns where it went.
pub(super) fn put_page(tx: &mut Transaction, page: u32, payload: &[u8]) -> Result<u32, Error> {
    Ok(if page == 0 { tx.add(payload)? } else { tx.replace(PageId(page), payload)? }.0)
}

fn put_rows(tx: &mut Transaction, page: u32, rows: &[Row]) -> Result<Row, Error> {
    let payload: Vec<u8> = rows.iter().flat_map(|row| row.to_bytes()).collect();
    let room = rows.iter().map(|row| row.room).max().unwrap_or(0);
    Ok(Row { page: put_page(tx, page, &payload)?, room })
}

impl Table {
    pub(super) fn build(tx: &mut Transaction, mut level: Vec<Row>) -> Result<Self, Error> {
        let (len, fanout) = (level.len() as u32, fanout(tx) as usize);
        while level.len() > 1 {
            level =
                level.chunks(fanout).map(|rows| put_rows(tx, 0, rows)).collect::<Result<_, _>>()?;
        }
        Ok(Self { top: level.pop().unwrap_or_default(), len })
    }

    pub(super) fn len(&self) -> u32 {
        self.len
    }

    pub(super) fn most_room(&self) -> usize {
        self.top.room.into()
    }

    /// The number of shelves that the top row stands for.
    fn span(&self, fanout: u64) -> u64 {
        let mut span = 1;
        while span < u64::from(self.len) {
            span *= fanout;
        }
        span
    }

    pub(super) fn get(
        &self,
        pages: &impl Pages,
        shelf: u32,
        counters: &mut Counters,
    ) -> Result<Row, Error> {
        if shelf >= self.len {
            return Err(Error::damaged(format_args!("there is no shelf {shelf}")));
        }
        let fanout = fanout(pages);
        let (mut row, mut span) = (self.top, self.span(fanout));
        while span > 1 {
            span /= fanout;
            let page = pages.read(PageId(row.page), counters)?;
            row = Row::read(&page.as_chunks().0[(u64::from(shelf) / span % fanout) as usize]);
        }
        Ok(row)
    }

    /// The first shelf with this much room, which must not exceed [`most_room`](Self::most_room).
    pub(super) fn first_with(&self, pages: &impl Pages, room: usize) -> Result<u32, Error> {
        let fanout = fanout(pages);
        let (mut row, mut span, mut shelf) = (self.top, self.span(fanout), 0);
        while span > 1 {
            span /= fanout;
            let page = pages.read(PageId(row.page), &mut Counters::default())?;
            let found = rows(&page).zip(0..).find(|(row, _)| usize::from(row.room) >= room);
            let (child, place) = found.ok_or_else(|| overstated(row))?;
            (row, shelf) = (child, shelf + place * span);
        }
        Ok(shelf as u32)
    }

    /// Changes a row or, at [`len`](Self::len), adds one.
    pub(super) fn set(&mut self, tx: &mut Transaction, shelf: u32, row: Row) -> Result<(), Error> {
        let fanout = fanout(tx);
        if shelf == self.len {
            if u64::from(shelf) == self.span(fanout) {
                self.top = put_rows(tx, 0, &[self.top])?;
            }
            self.len += 1;
        }
        self.top = set_below(tx, self.top, self.span(fanout), shelf.into(), row)?;
        Ok(())
    }

    /// Verifies the tree, and shows each of its pages and each shelf.
    pub(super) fn check(
        &self,
        pages: &impl Pages,
        on_page: &mut impl FnMut(PageId),
        mut on_shelf: impl FnMut(Row) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let fanout = fanout(pages);
        let mut pending = vec![(self.top, self.span(fanout), 0)];
        while let Some((row, span, first)) = pending.pop() {
            if first >= u64::from(self.len) {
                if row != Row::default() {
                    return Err(Error::damaged("the table of shelves has a row past its end"));
                }
            } else if span == 1 {
                on_shelf(row)?;
            } else {
                let (page, span) =
                    (pages.read(PageId(row.page), &mut Counters::default())?, span / fanout);
                on_page(PageId(row.page));
                if rows(&page).map(|row| row.room).max() != Some(row.room) {
                    return Err(overstated(row));
                }
                pending
                    .extend(rows(&page).zip(0..).map(|(row, at)| (row, span, first + at * span)));
            }
        }
        Ok(())
    }
}

fn set_below(
    tx: &mut Transaction,
    top: Row,
    span: u64,
    shelf: u64,
    row: Row,
) -> Result<Row, Error> {
    if span == 1 {
        return Ok(row);
    }
    let mut all: Vec<Row> = match top.page {
        0 => vec![Row::default(); fanout(tx) as usize],
        page => rows(&tx.read(PageId(page), &mut Counters::default())?).collect(),
    };
    let span = span / fanout(tx);
    let child = &mut all[(shelf / span) as usize];
    *child = set_below(tx, *child, span, shelf % span, row)?;
    put_rows(tx, top.page, &all)
}

fn overstated(row: Row) -> Error {
    Error::damaged(format_args!("page {} lacks the room that the table gives it", row.page))
}
