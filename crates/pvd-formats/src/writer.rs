//! Writes rows of results.

use std::io::{self, Write};

use pvd_model::{Point, Space};

const BUFFER_BYTES: usize = 64 << 10;

/// Writes CSV a cell at a time, without allocating for a row.
///
/// Rows wait in a buffer until it is full, or until [`flush`](Self::flush) or
/// [`finish`](Self::finish). Dropping the writer discards those that wait.
#[derive(Debug)]
pub struct RowWriter<W> {
    output: W,
    buffer: Vec<u8>,
    in_row: bool,
}

impl<W: Write> RowWriter<W> {
    /// A writer whose first row is this header.
    pub fn new<'a>(output: W, columns: impl IntoIterator<Item = &'a str>) -> Self {
        let mut writer = Self { output, buffer: Vec::with_capacity(BUFFER_BYTES), in_row: false };
        for name in columns {
            writer.text(name);
        }
        writer.break_line();
        writer
    }

    /// Adds text, quoted as RFC 4180 asks.
    pub fn text(&mut self, text: &str) -> &mut Self {
        let special = |byte| matches!(byte, b',' | b'"' | b'\r' | b'\n');
        // Alone in its row, an empty cell without quotes would be an empty line.
        if !text.is_empty() && !text.bytes().any(special) {
            return self.cell(text.as_bytes());
        }
        self.cell(b"\"");
        for byte in text.bytes() {
            if byte == b'"' {
                self.buffer.push(byte);
            }
            self.buffer.push(byte);
        }
        self.buffer.push(b'"');
        self
    }

    /// Adds a whole number.
    pub fn integer(&mut self, value: u64) -> &mut Self {
        self.cell(itoa::Buffer::new().format(value).as_bytes())
    }

    /// Adds a number, with the fewest digits that read back as the same number.
    pub fn number(&mut self, value: f64) -> &mut Self {
        self.cell(ryu::Buffer::new().format(value).as_bytes())
    }

    /// Adds one cell for each coordinate of a point.
    pub fn point(&mut self, space: Space, point: Point) -> &mut Self {
        for &value in &space.coordinates(point)[..space.dimension()] {
            self.number(value);
        }
        self
    }

    /// Adds a probability with nine decimals. Rounding error beyond 0 or 1 is cut off.
    pub fn probability(&mut self, value: f64) -> &mut Self {
        if value.is_nan() {
            return self.number(value);
        }
        let mut billionths = (value.clamp(0.0, 1.0) * 1e9).round() as u32;
        let mut text = *b"0.000000000";
        for digit in text.iter_mut().rev().filter(|digit| **digit != b'.') {
            *digit += (billionths % 10) as u8;
            billionths /= 10;
        }
        self.cell(&text)
    }

    /// Ends the row.
    ///
    /// # Errors
    /// If the buffer is full and the output fails.
    pub fn end_row(&mut self) -> io::Result<()> {
        self.break_line();
        if self.buffer.len() >= BUFFER_BYTES { self.flush() } else { Ok(()) }
    }

    /// Sends everything written so far to the output.
    ///
    /// # Errors
    /// If the output fails.
    pub fn flush(&mut self) -> io::Result<()> {
        let written = self.output.write_all(&self.buffer);
        self.buffer.clear();
        written.and_then(|()| self.output.flush())
    }

    /// Flushes, and gives the output back.
    ///
    /// # Errors
    /// If the output fails.
    pub fn finish(mut self) -> io::Result<W> {
        self.flush().map(|()| self.output)
    }

    fn cell(&mut self, bytes: &[u8]) -> &mut Self {
        if std::mem::replace(&mut self.in_row, true) {
            self.buffer.push(b',');
        }
        self.buffer.extend_from_slice(bytes);
        self
    }

    fn break_line(&mut self) {
        self.buffer.push(b'\n');
        self.in_row = false;
    }
}
