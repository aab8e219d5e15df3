use std::{fmt, io};

use pvd_model::{MAX_MAGNITUDE, MIN_MAGNITUDE, Space};

use crate::MAX_ROW_BYTES;

/// What is wrong with a file, and where. It displays as one line.
#[derive(Debug)]
pub struct Error(Box<Located>);

/// Boxed in [`Error`], so that the result of reading a cell stays small.
#[derive(Debug)]
struct Located {
    file: String,
    line: Option<u64>,
    column: Option<Column>,
    problem: Problem,
}

/// A column of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Column {
    /// Its place, from 1.
    pub number: usize,
    /// Its name in the header, or nothing if it has none.
    pub name: String,
}

/// The cause of an [`Error`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Problem {
    /// The file could not be read.
    #[error("{0}")]
    Io(io::Error),
    /// The file has no rows at all.
    #[error("the file is empty; it needs a header row that names its columns")]
    Empty,
    /// The file has a header and nothing else.
    #[error("there are no objects below the header")]
    NoObjects,
    /// The bytes are not text that can be read.
    #[error("this is not UTF-8 text; save the file as CSV in UTF-8")]
    Encoding,
    /// The header has another separator than the comma.
    #[error("the columns are separated by {0:?}; save the file with commas")]
    Separator(char),
    /// A quoted cell runs to the end of the file.
    #[error("a quote is opened and never closed")]
    OpenQuote,
    /// A row is longer than [`MAX_ROW_BYTES`].
    #[error("the row is longer than the limit of {} MiB; is a quote left open?", MAX_ROW_BYTES >> 20)]
    LongRow,
    /// A row has more or fewer cells than the header.
    #[error("the header has {expected} columns, but this row has {found}")]
    CellCount {
        /// The columns of the header.
        expected: usize,
        /// The cells of the row.
        found: usize,
    },
    /// The header lacks a column that is needed.
    #[error("there is no column {name:?}; the header has {}", listed(header))]
    MissingColumn {
        /// The column that was looked for.
        name: String,
        /// The columns that there are.
        header: Vec<String>,
    },
    /// A column that is needed has the same name as another.
    #[error("column {0} has the same name")]
    RepeatedColumn(usize),
    /// Two sets of columns describe objects equally well.
    #[error("the objects could be in the columns {0} or in {1}")]
    AmbiguousColumns(String, String),
    /// A column holds a coordinate that the objects do not have.
    #[error("this coordinate has no meaning for objects {}", .0.place())]
    ExtraCoordinate(Space),
    /// A cell that is needed has nothing in it.
    #[error("the value is blank")]
    Blank,
    /// A cell that should hold a number does not.
    #[error("{:?} is not a number", shortened(.0))]
    NotANumber(String),
    /// A number is too large or too small to be held at all.
    #[error("{} is not 0 or a number of size {MIN_MAGNITUDE:e} to {MAX_MAGNITUDE:e}", shortened(.0))]
    OutOfRange(String),
    /// Two rows have the same id.
    #[error("the id {id:?} is already used on line {first_line}")]
    RepeatedId {
        /// The id.
        id: String,
        /// The line that had it first.
        first_line: u64,
    },
    /// The model refuses a value.
    #[error("{0}")]
    Value(pvd_model::Error),
}

impl Error {
    #[cold]
    pub(crate) fn new(file: &str, line: Option<u64>, problem: Problem) -> Self {
        Self(Box::new(Located { file: file.into(), line, column: None, problem }))
    }

    pub(crate) fn in_column(mut self, column: Column) -> Self {
        self.0.column = Some(column);
        self
    }

    /// The name that the reader was given for the file.
    pub fn file(&self) -> &str {
        &self.0.file
    }

    /// The line, from 1, on which the faulty row starts.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }

    /// The faulty column.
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
        if let Some(Column { number, name }) = self.column() {
            write!(f, ", column {number}")?;
            if !name.is_empty() {
                write!(f, " ({})", shortened(name).escape_debug())?;
            }
        }
        write!(f, ": {}", self.problem())
    }
}

impl std::error::Error for Error {}

/// Keeps a message readable when the wrong file was given.
fn shortened(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.into(),
    }
}

fn listed(names: &[String]) -> String {
    const SHOWN: usize = 60;
    let shown: Vec<_> = names.iter().take(SHOWN).map(|n| format!("{:?}", shortened(n))).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
