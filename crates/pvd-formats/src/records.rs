//! Splits bytes into rows of cells. Parsing is apart from waiting for input, so that a caller can
//! act on the rows that have arrived before it blocks.

use std::io::{ErrorKind, Read};

use csv_core::ReadRecordResult;

use crate::Problem;

/// The longest row, in bytes. It bounds the memory that a quote left open can take.
pub const MAX_ROW_BYTES: usize = 16 << 20;

const BUFFER_BYTES: usize = 64 << 10;
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// What the input that has arrived so far holds next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Next {
    Row,
    /// Nothing whole until more input arrives.
    Pending,
    End,
}

pub(crate) struct Records<R> {
    input: R,
    ended: bool,
    buffer: Box<[u8]>,
    /// `buffer[start..end]` has been read and not parsed.
    start: usize,
    end: usize,
    parser: csv_core::Reader,
    lines: Lines,
    record: Record,
    /// How much input the unfinished row has taken; 0 between rows.
    taken: usize,
}

impl<R: Read> Records<R> {
    /// Waits for enough input to recognise a byte-order mark.
    pub(crate) fn new(input: R) -> Result<Self, Problem> {
        let mut records = Self {
            input,
            ended: false,
            buffer: vec![0; BUFFER_BYTES].into(),
            start: 0,
            end: 0,
            parser: csv_core::Reader::new(),
            lines: Lines { current: 1, after_return: false },
            record: Record::default(),
            taken: 0,
        };
        while !records.ended && BYTE_ORDER_MARK.starts_with(&records.buffer[..records.end]) {
            records.wait()?;
        }
        if records.buffer.starts_with(BYTE_ORDER_MARK) {
            records.start = BYTE_ORDER_MARK.len();
        }
        Ok(records)
    }

    /// The row of the last [`Next::Row`], or as much of one as was read before an error.
    pub(crate) fn record(&self) -> &Record {
        &self.record
    }

    /// Blocks until more input arrives or it ends.
    pub(crate) fn wait(&mut self) -> Result<(), Problem> {
        self.buffer.copy_within(self.start..self.end, 0);
        (self.start, self.end) = (0, self.end - self.start);
        let count = loop {
            match self.input.read(&mut self.buffer[self.end..]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => break result.map_err(Problem::Io)?,
            }
        };
        self.end += count;
        self.ended = count == 0;
        Ok(())
    }

    /// Parses the next row, without blocking.
    pub(crate) fn poll(&mut self) -> Result<Next, Problem> {
        if self.taken == 0 {
            // The parser would skip empty lines too, but the row must know its own first line.
            let unread = &self.buffer[self.start..self.end];
            self.consume(unread.iter().take_while(|byte| matches!(byte, b'\r' | b'\n')).count());
            self.record.restart(self.lines.current);
        }
        while self.start < self.end {
            let (count, whole) =
                self.record.extend(&mut self.parser, &self.buffer[self.start..self.end]);
            self.consume(count);
            self.taken += count;
            if self.taken > MAX_ROW_BYTES {
                return Err(Problem::LongRow);
            }
            if whole {
                self.taken = 0;
                return Ok(Next::Row);
            }
        }
        if !self.ended {
            return Ok(Next::Pending);
        }
        if std::mem::take(&mut self.taken) == 0 {
            return Ok(Next::End);
        }
        // A line break ends the last row unless it is inside quotes, which the parser would accept.
        let (_, whole) = self.record.extend(&mut self.parser, b"\n");
        if whole { Ok(Next::Row) } else { Err(Problem::OpenQuote) }
    }

    fn consume(&mut self, count: usize) {
        self.lines.pass(&self.buffer[self.start..self.start + count]);
        self.start += count;
    }
}

/// Counts lines as an editor does: LF, CR LF and CR each end one.
struct Lines {
    current: u64,
    after_return: bool,
}

impl Lines {
    fn pass(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.current += u64::from((byte == b'\r') | (byte == b'\n') & !self.after_return);
            self.after_return = byte == b'\r';
        }
    }
}

/// The cells of one row, without their quotes.
#[derive(Default)]
pub(crate) struct Record {
    line: u64,
    bytes: Vec<u8>,
    byte_count: usize,
    ends: Vec<usize>,
    cell_count: usize,
}

impl Record {
    /// The line on which the row starts.
    pub(crate) fn line(&self) -> u64 {
        self.line
    }

    pub(crate) fn len(&self) -> usize {
        self.cell_count
    }

    /// A cell without the spaces around it.
    pub(crate) fn cell(&self, index: usize) -> &[u8] {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        self.bytes[start..self.ends[index]].trim_ascii()
    }

    /// Whether the cells from `first` on are all blank.
    pub(crate) fn is_blank_from(&self, first: usize) -> bool {
        (first..self.len()).all(|index| self.cell(index).is_empty())
    }

    fn restart(&mut self, line: u64) {
        (self.line, self.byte_count, self.cell_count) = (line, 0, 0);
    }

    /// Parses some of `input`. Gives the bytes that it took, and whether the row is now whole.
    fn extend(&mut self, parser: &mut csv_core::Reader, input: &[u8]) -> (usize, bool) {
        if self.byte_count == self.bytes.len() {
            self.bytes.resize(2 * self.byte_count + 256, 0);
        }
        if self.cell_count == self.ends.len() {
            self.ends.resize(2 * self.cell_count + 16, 0);
        }
        let (bytes, ends) = (&mut self.bytes[self.byte_count..], &mut self.ends[self.cell_count..]);
        let (result, taken, byte_count, cell_count) = parser.read_record(input, bytes, ends);
        self.byte_count += byte_count;
        self.cell_count += cell_count;
        (taken, result == ReadRecordResult::Record)
    }
}
