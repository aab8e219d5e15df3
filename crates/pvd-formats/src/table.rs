//! Rows under a header, with typed cells and errors that say where they are.

use std::io::Read;

use pvd_model::{Point, Space};

use crate::{
    Column, Error, Problem,
    header::Header,
    records::{Next, Record, Records},
};

pub(crate) struct Table<R> {
    header: Header,
    records: Records<R>,
}

impl<R: Read> Table<R> {
    /// Waits for the header: the first row that is not blank.
    pub(crate) fn new(input: R, file: &str) -> Result<Self, Error> {
        let mut records = Records::new(input).map_err(|problem| Error::new(file, None, problem))?;
        loop {
            match poll_filled(&mut records, file)? {
                Next::Row => break,
                Next::Pending => {
                    records.wait().map_err(|problem| Error::new(file, None, problem))?
                }
                Next::End => return Err(Error::new(file, Some(1), Problem::Empty)),
            }
        }
        Ok(Self { header: Header::new(file, records.record())?, records })
    }

    pub(crate) fn header(&self) -> &Header {
        &self.header
    }

    /// The row of the last [`Next::Row`].
    pub(crate) fn row(&self) -> Row<'_> {
        Row { header: &self.header, record: self.records.record() }
    }

    /// Moves to the next row that is not blank, without blocking.
    pub(crate) fn poll(&mut self) -> Result<Next, Error> {
        let next = poll_filled(&mut self.records, self.header.file())?;
        if next == Next::Row {
            self.row().check_length()?;
        }
        Ok(next)
    }

    /// Blocks until more input arrives or it ends.
    pub(crate) fn wait(&mut self) -> Result<(), Error> {
        self.records.wait().map_err(|problem| Error::new(self.header.file(), None, problem))
    }

    /// Waits for the next row that is not blank.
    pub(crate) fn next_row(&mut self) -> Result<Option<Row<'_>>, Error> {
        loop {
            match self.poll()? {
                Next::Row => return Ok(Some(self.row())),
                Next::Pending => self.wait()?,
                Next::End => return Ok(None),
            }
        }
    }
}

fn poll_filled<R: Read>(records: &mut Records<R>, file: &str) -> Result<Next, Error> {
    loop {
        match records.poll() {
            Ok(Next::Row) if records.record().is_blank_from(0) => {}
            Ok(next) => return Ok(next),
            Err(problem) => {
                let record = records.record();
                let column = Column { number: record.len() + 1, name: String::new() };
                return Err(Error::new(file, Some(record.line()), problem).in_column(column));
            }
        }
    }
}

/// A row that has a cell for each column of its header.
#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    header: &'a Header,
    record: &'a Record,
}

impl<'a> Row<'a> {
    pub(crate) fn line(self) -> u64 {
        self.record.line()
    }

    pub(crate) fn text(self, column: usize) -> Result<&'a str, Error> {
        str::from_utf8(self.record.cell(column))
            .map_err(|_| self.error_in(column, Problem::Encoding))
    }

    pub(crate) fn filled_text(self, column: usize) -> Result<&'a str, Error> {
        match self.text(column)? {
            "" => Err(self.error_in(column, Problem::Blank)),
            text => Ok(text),
        }
    }

    pub(crate) fn number(self, column: usize) -> Result<f64, Error> {
        parse_number(self.filled_text(column)?).map_err(|problem| self.error_in(column, problem))
    }

    /// The point whose coordinates are in these columns, one for each dimension of the space.
    pub(crate) fn point(self, space: Space, columns: &[usize]) -> Result<Point, Error> {
        let mut coordinates = [0.0; 3];
        for (value, &column) in coordinates.iter_mut().zip(columns) {
            *value = self.number(column)?;
        }
        space.point(&coordinates[..columns.len()]).map_err(|error| match error {
            pvd_model::Error::Coordinate { axis, .. } => {
                self.error_in(columns[axis], Problem::Value(error))
            }
            _ => self.error(Problem::Value(error)),
        })
    }

    pub(crate) fn error(self, problem: Problem) -> Error {
        Error::new(self.header.file(), Some(self.line()), problem)
    }

    pub(crate) fn error_in(self, column: usize, problem: Problem) -> Error {
        self.error(problem).in_column(self.header.column(column))
    }

    /// A stray or missing comma shifts values into the wrong columns, so neither is let through.
    fn check_length(self) -> Result<(), Error> {
        let (expected, found) = (self.header.len(), self.record.len());
        if found >= expected && self.record.is_blank_from(expected) {
            return Ok(());
        }
        Err(self.error_in(expected.min(found), Problem::CellCount { expected, found }))
    }
}

fn parse_number(text: &str) -> Result<f64, Problem> {
    let value = text.parse::<f64>().ok().filter(|value| !value.is_nan());
    let value = value.ok_or_else(|| Problem::NotANumber(text.into()))?;
    // Parsing rounds 1e-400 to zero and 1e400 to infinity, and the model would not see the cause.
    let mut mantissa = text.bytes().take_while(|byte| !byte.eq_ignore_ascii_case(&b'e'));
    let vanished = value == 0.0 && mantissa.any(|byte| matches!(byte, b'1'..=b'9'));
    if vanished || value.is_infinite() { Err(Problem::OutOfRange(text.into())) } else { Ok(value) }
}
