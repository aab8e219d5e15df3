//! The names of a table's columns, or of a feature's properties.

use pvd_model::Space;

use crate::{
    Column, Error, Problem, Unit,
    names::{self, Role},
    numbers::Decimals,
};

pub(crate) struct Header {
    file: String,
    line: u64,
    /// The number of the feature whose properties these are.
    feature: Option<u64>,
    names: Vec<String>,
    pub(crate) decimals: Decimals,
}

impl Header {
    pub(crate) fn of_table(file: &str, line: u64, names: Vec<String>, separator: u8) -> Self {
        Self { file: file.into(), line, feature: None, names, decimals: Decimals::new(separator) }
    }

    pub(crate) fn of_feature(file: &str, line: u64, feature: u64, names: Vec<String>) -> Self {
        Self { feature: Some(feature), ..Self::of_table(file, line, names, b',') }
    }

    pub(crate) fn file(&self) -> &str {
        &self.file
    }

    pub(crate) fn len(&self) -> usize {
        self.names.len()
    }

    pub(crate) fn name(&self, index: usize) -> &str {
        self.names.get(index).map_or("", String::as_str)
    }

    pub(crate) fn has(&self, role: Role) -> bool {
        self.names.iter().any(|name| role.fits(name))
    }

    /// The one column that fits. A name that is spelled exactly as asked for rules out others.
    pub(crate) fn find(&self, role: Role) -> Result<Option<usize>, Error> {
        let mut fitting: Vec<_> = (0..self.len()).filter(|&i| role.fits(self.name(i))).collect();
        if let Role::Named(name) = role
            && fitting.iter().any(|&index| self.name(index) == name)
        {
            fitting.retain(|&index| self.name(index) == name);
        }
        match fitting[..] {
            [first, second] if self.name(first) == self.name(second) => {
                Err(self.error(Problem::RepeatedColumn(first + 1)).in_column(self.column(second)))
            }
            [_, _, ..] => {
                let columns = fitting.iter().map(|&index| self.name(index).into()).collect();
                Err(self.error(Problem::SeveralColumns { name: role.name(), columns }))
            }
            _ => Ok(fitting.first().copied()),
        }
    }

    /// The column of the earliest of these names that there is.
    pub(crate) fn prefer(&self, keys: &[&str]) -> Option<usize> {
        keys.iter().find_map(|key| self.names.iter().position(|name| names::key(name) == *key))
    }

    pub(crate) fn require(&self, role: Role) -> Result<usize, Error> {
        self.find(role)?.ok_or_else(|| {
            self.error(Problem::MissingColumn { name: role.name(), header: self.names.clone() })
        })
    }

    pub(crate) fn require_all(&self, roles: &[Role]) -> Result<Vec<usize>, Error> {
        roles.iter().map(|&role| self.require(role)).collect()
    }

    /// The unit of a column of radii, which has one only on the globe.
    pub(crate) fn unit(
        &self,
        column: usize,
        space: Space,
        given: Option<Unit>,
    ) -> Result<Option<Unit>, Error> {
        let unit = (space == Space::Globe).then(|| names::unit(self.name(column), given));
        unit.transpose().map_err(|problem| self.error_in(column, problem))
    }

    pub(crate) fn column(&self, index: usize) -> Column {
        Column { number: index + 1, name: self.name(index).into() }
    }

    pub(crate) fn error(&self, problem: Problem) -> Error {
        self.error_at(self.line, problem)
    }

    pub(crate) fn error_at(&self, line: u64, problem: Problem) -> Error {
        Error::new(&self.file, Some(line), problem).in_feature(self.feature)
    }

    pub(crate) fn error_in(&self, column: usize, problem: Problem) -> Error {
        self.error(problem).in_column(self.column(column))
    }
}
