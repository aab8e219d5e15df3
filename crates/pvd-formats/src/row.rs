//! Typed cells, with errors that say where they are.

use pvd_model::{Error as ModelError, Point, Space};

use crate::{Error, Problem, header::Header, numbers, records::Record};

#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    pub(crate) header: &'a Header,
    pub(crate) record: &'a Record,
}

impl<'a> Row<'a> {
    /// A stray or missing comma shifts values into the wrong columns, so neither is let through.
    /// Cells are asked for only after this.
    pub(crate) fn check_length(self) -> Result<(), Error> {
        let (expected, found) = (self.header.len(), self.record.len());
        // Empty columns at the end of a header are a spreadsheet's leftovers.
        let whole = (found..expected).all(|column| self.header.name(column).is_empty());
        if whole && self.record.is_blank_from(expected) {
            return Ok(());
        }
        Err(self.error_in(expected.min(found), Problem::CellCount { expected, found }))
    }

    pub(crate) fn text(self, column: usize) -> &'a str {
        if column < self.record.len() { self.record.cell(column) } else { "" }
    }

    /// The text of an id, which keeps the spaces inside its quotes.
    pub(crate) fn id(self, column: usize) -> &'a str {
        if column < self.record.len() { self.record.as_written(column) } else { "" }
    }

    pub(crate) fn is_blank(self, column: usize) -> bool {
        numbers::is_blank(self.text(column))
    }

    pub(crate) fn check_filled(self, columns: &[usize]) -> Result<(), Error> {
        let blank = columns.iter().find(|&&column| self.is_blank(column));
        blank.map_or(Ok(()), |&column| Err(self.error_in(column, Problem::Blank)))
    }

    pub(crate) fn number(self, column: usize) -> Result<f64, Error> {
        let number = self.header.decimals.parse(self.text(column), self.record);
        number.map_err(|problem| self.error_in(column, problem))
    }

    /// The point whose coordinates are in these columns, one for each dimension of the space.
    pub(crate) fn point(self, space: Space, columns: &[usize]) -> Result<Point, Error> {
        let mut coordinates = [0.0; 3];
        for (value, &column) in coordinates.iter_mut().zip(columns) {
            *value = self.number(column).or_else(|e| self.check_filled(columns).and(Err(e)))?;
        }
        space.point(&coordinates[..columns.len()]).map_err(|error| {
            let axis = match error {
                ModelError::Coordinate { axis, .. } => axis,
                ModelError::Latitude(_) => 1,
                _ => 0,
            };
            self.error_in(columns[axis], error.into())
        })
    }

    pub(crate) fn error(self, problem: Problem) -> Error {
        self.header.error_at(self.record.line, problem)
    }

    pub(crate) fn error_in(self, column: usize, problem: Problem) -> Error {
        self.error(problem).in_column(self.header.column(column))
    }
}
