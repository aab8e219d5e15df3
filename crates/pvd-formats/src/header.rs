//! The names of a file's columns.

use crate::{Column, Error, Problem, records::Record};

pub(crate) struct Header {
    file: String,
    line: u64,
    names: Vec<String>,
}

impl Header {
    pub(crate) fn new(file: &str, record: &Record) -> Result<Self, Error> {
        // A name in another encoding does no harm until it is asked for.
        let names = (0..record.len()).map(|i| String::from_utf8_lossy(record.cell(i)).into_owned());
        let header = Self { file: file.into(), line: record.line(), names: names.collect() };
        if header.names.iter().any(|name| name.contains('\0')) {
            return Err(header.error(Problem::Encoding));
        }
        if let [only] = &header.names[..]
            && let Some(separator) = only.chars().find(|c| matches!(c, ';' | '\t' | '|'))
        {
            return Err(header.error(Problem::Separator(separator)));
        }
        Ok(header)
    }

    pub(crate) fn file(&self) -> &str {
        &self.file
    }

    pub(crate) fn len(&self) -> usize {
        self.names.len()
    }

    pub(crate) fn column(&self, index: usize) -> Column {
        Column { number: index + 1, name: self.names.get(index).cloned().unwrap_or_default() }
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.names.iter().any(|own| own.eq_ignore_ascii_case(name))
    }

    /// The column of this name, in any letter case unless one is spelled exactly so.
    pub(crate) fn find(&self, name: &str) -> Result<Option<usize>, Error> {
        let exact = self.names.iter().any(|own| own == name);
        let fits = |own: &str| if exact { own == name } else { own.eq_ignore_ascii_case(name) };
        let mut fitting = (0..self.len()).filter(|&index| fits(&self.names[index]));
        match (fitting.next(), fitting.next()) {
            (Some(first), Some(second)) => {
                Err(self.error_in(second, Problem::RepeatedColumn(first + 1)))
            }
            (found, _) => Ok(found),
        }
    }

    pub(crate) fn require(&self, name: &str) -> Result<usize, Error> {
        self.find(name)?.ok_or_else(|| {
            self.error(Problem::MissingColumn { name: name.into(), header: self.names.clone() })
        })
    }

    pub(crate) fn require_all(&self, names: &[&str]) -> Result<Vec<usize>, Error> {
        names.iter().map(|name| self.require(name)).collect()
    }

    pub(crate) fn error(&self, problem: Problem) -> Error {
        Error::new(&self.file, Some(self.line), problem)
    }

    pub(crate) fn error_in(&self, column: usize, problem: Problem) -> Error {
        self.error(problem).in_column(self.column(column))
    }
}
