//! Writes a document of rows.

mod cells;

use std::io::{self, Write};

const BUFFER_BYTES: usize = 64 << 10;

/// How rows are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// CSV with a header. Text that a spreadsheet would run as a formula gets a `'` in front.
    #[default]
    Csv,
    /// CSV with a header, and all text as it is.
    RawCsv,
    /// One JSON object a line.
    JsonLines,
    /// A collection with one point feature a row.
    GeoJson,
}

/// Writes rows a cell at a time, without allocating for a row.
///
/// Rows wait in a buffer until it is full, or until [`flush`](Self::flush) or
/// [`finish`](Self::finish). Dropping the writer discards those that wait.
#[derive(Debug)]
pub struct RowWriter<W> {
    output: W,
    format: Format,
    buffer: Vec<u8>,
    /// The columns' names as JSON, each with its colon.
    keys: Vec<String>,
    /// The column of the next cell.
    column: usize,
    in_row: bool,
    any_rows: bool,
    /// The coordinates of the row's geometry, and how many of them are written.
    place: Option<([f64; 3], usize)>,
}

/// Stands for the output of a writer that keeps its rows: see [`RowWriter::detached`].
#[derive(Debug)]
#[non_exhaustive]
#[doc(hidden)]
pub struct Detached;

impl<W> RowWriter<W> {
    fn empty(output: W, format: Format, keys: Vec<String>) -> Self {
        let (buffer, column, in_row, any_rows, place) = Default::default();
        Self { output, format, buffer, keys, column, in_row, any_rows, place }
    }
}

impl<W: Write> RowWriter<W> {
    /// A writer of [`Format::Csv`] whose first row is this header.
    pub fn new<'a>(output: W, columns: impl IntoIterator<Item = &'a str>) -> Self {
        Self::with_format(output, columns, Format::Csv)
    }

    /// A writer of rows that have these columns.
    pub fn with_format<'a>(
        output: W,
        columns: impl IntoIterator<Item = &'a str>,
        format: Format,
    ) -> Self {
        let mut writer = Self::empty(output, format, Vec::new());
        if writer.is_json() {
            let key = |name| format!("{}:", serde_json::Value::from(name));
            writer.keys = columns.into_iter().map(key).collect();
        } else {
            for name in columns {
                writer.text(name);
            }
            writer.break_line();
        }
        if format == Format::GeoJson {
            writer.buffer.extend_from_slice(b"{\"type\":\"FeatureCollection\",\"features\":[\n");
        }
        writer
    }

    /// A writer of rows for the same document, so that another thread can format them. They join
    /// it through [`append`](Self::append).
    ///
    /// ```
    /// let mut document = pvd_formats::RowWriter::new(Vec::new(), ["step"]);
    /// let mut rows = document.detached();
    /// rows.integer(7).end_row();
    /// document.append(&rows.take())?;
    /// assert_eq!(document.finish()?, b"step\n7\n");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    #[doc(hidden)]
    pub fn detached(&self) -> RowWriter<Detached> {
        RowWriter { any_rows: true, ..RowWriter::empty(Detached, self.format, self.keys.clone()) }
    }

    /// Between two rows, adds any number of whole rows from a [`detached`](Self::detached) writer.
    ///
    /// # Errors
    /// If the buffer is full and the output fails.
    #[doc(hidden)]
    pub fn append(&mut self, mut rows: &[u8]) -> io::Result<()> {
        if self.format == Format::GeoJson && !self.any_rows && !rows.is_empty() {
            (rows, self.any_rows) = (rows.strip_prefix(b",").unwrap_or(rows), true);
        }
        if rows.len() >= BUFFER_BYTES / 2 {
            return self.flush().and_then(|()| self.output.write_all(rows));
        }
        self.buffer.extend_from_slice(rows);
        self.flush_if_full()
    }

    /// Ends the row.
    ///
    /// # Errors
    /// If the buffer is full and the output fails.
    pub fn end_row(&mut self) -> io::Result<()> {
        self.break_line();
        self.flush_if_full()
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

    /// Ends the document, flushes, and gives the output back.
    ///
    /// # Errors
    /// If the output fails.
    pub fn finish(mut self) -> io::Result<W> {
        if self.format == Format::GeoJson {
            self.buffer.extend_from_slice(b"]}\n");
        }
        self.flush().map(|()| self.output)
    }

    fn flush_if_full(&mut self) -> io::Result<()> {
        if self.buffer.len() >= BUFFER_BYTES { self.flush() } else { Ok(()) }
    }
}

#[doc(hidden)]
impl RowWriter<Detached> {
    /// Ends the row.
    #[inline]
    pub fn end_row(&mut self) {
        self.break_line();
    }

    /// How many bytes [`take`](Self::take) would give. Between two rows, that is a place where
    /// they can be cut.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.buffer.len()
    }

    /// Between two rows, gives those that have been written since the last call.
    pub fn take(&mut self) -> Vec<u8> {
        // A copy is no larger than its rows, however long it is kept, and the buffer stays warm.
        let rows = self.buffer.clone();
        self.buffer.clear();
        rows
    }
}
