use std::fmt;

use crate::{Problem, problem::shortened};

/// What is wrong with a file, and where. It displays as one line.
#[derive(Debug)]
pub struct Error(Box<Located>);

/// Boxed in [`Error`], so that the result of reading a cell stays small.
#[derive(Debug)]
struct Located {
    file: String,
    line: Option<u64>,
    feature: Option<u64>,
    column: Option<Column>,
    problem: Problem,
}

/// A column of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Column {
    /// Its place, from 1.
    pub number: usize,
    /// Its name in the header, or nothing if it has none.
    pub name: String,
}

impl Error {
    #[cold]
    pub(crate) fn new(file: &str, line: Option<u64>, problem: Problem) -> Self {
        Self(Box::new(Located { file: file.into(), line, feature: None, column: None, problem }))
    }

    pub(crate) fn in_column(mut self, column: Column) -> Self {
        self.0.column = Some(column);
        self
    }

    pub(crate) fn in_feature(mut self, feature: Option<u64>) -> Self {
        self.0.feature = feature;
        self
    }

    pub(crate) fn lacks_column(&self) -> bool {
        matches!(self.problem(), Problem::MissingColumn { .. })
    }

    /// The name that the reader was given for the file.
    pub fn file(&self) -> &str {
        &self.0.file
    }

    /// The line, from 1, on which the faulty row starts.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }

    /// The number, from 1, of the faulty GeoJSON feature.
    pub fn feature(&self) -> Option<u64> {
        self.0.feature
    }

    /// The faulty column, or the property of a feature.
    pub fn column(&self) -> Option<&Column> {
        self.0.column.as_ref()
    }

    /// What is wrong.
    pub fn problem(&self) -> &Problem {
        &self.0.problem
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.file())?;
        if let Some(line) = self.line() {
            write!(f, ", line {line}")?;
        }
        if let Some(feature) = self.feature() {
            write!(f, ", feature {feature}")?;
        }
        if let Some(Column { number, name }) = self.column() {
            if self.feature().is_none() {
                write!(f, ", column {number}")?;
            }
            if !name.is_empty() {
                write!(f, " ({})", shortened(name).escape_debug())?;
            }
        }
        write!(f, ": {}", self.problem())
    }
}

impl std::error::Error for Error {}
