//! The column that gives each position of a path a radius.

use pvd_model::{Object, Point, Space};

use crate::{
    Error, PathOptions, Problem, Unit, header::Header, layout::Radii, names::Role::Named, row::Row,
};

#[derive(Clone, Copy)]
pub(crate) struct Spread {
    column: usize,
    unit: Option<Unit>,
}

impl Spread {
    /// `None` if the options ask for no radii.
    pub(crate) fn choose(
        header: &Header,
        space: Space,
        options: &PathOptions,
    ) -> Result<Option<Self>, Error> {
        let Some(name) = &options.radius else { return Ok(None) };
        let column = header.require(Named(name))?;
        if options.radius_unit.is_some() && space != Space::Globe {
            return Err(header.error(Problem::NeedlessUnit(space)));
        }
        Ok(Some(Self { column, unit: header.unit(column, space, options.radius_unit)? }))
    }

    /// What was taken, if there is a unit to doubt.
    pub(crate) fn describe(self, header: &Header) -> Option<String> {
        self.unit.map(|_| Radii::Column(self.column, self.unit).describe(header))
    }

    pub(crate) fn read(self, row: Row) -> Result<f64, Error> {
        row.check_filled(&[self.column])?;
        let radius = row.number(self.column)? * self.unit.map_or(1.0, Unit::metres);
        let checked = Object::new("", Point::default(), radius);
        checked.map(|own| own.radius()).map_err(|error| row.error_in(self.column, error.into()))
    }
}
