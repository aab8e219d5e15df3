//! Turns rows into objects.

use std::io::Read;

use pvd_model::{Error as ModelError, Object, ObjectSet, Point, Space};

use crate::{
    Error, ObjectOptions, Problem,
    layout::{Geometry, Layout},
    table::{Row, Table},
};

/// Reads objects from CSV with a header. Errors call the input `file`.
///
/// The largest of these sets of columns that the header has is taken, in any order and letter case:
///
/// | Columns | Objects |
/// | --- | --- |
/// | `xmin,ymin,xmax,ymax` | The disc around each rectangle |
/// | `x,y,radius` | Discs |
/// | `lower,upper` or `x,radius` | Intervals |
///
/// # Errors
/// At the first thing that is wrong with the file, or if it holds no objects.
pub fn read_objects(
    input: impl Read,
    file: &str,
    options: &ObjectOptions,
) -> Result<ObjectSet, Error> {
    let mut table = Table::new(input, file)?;
    let layout = Layout::choose(table.header(), options)?;
    let mut set = ObjectSet::new(layout.space);
    let mut lines = Vec::new();
    let mut digits = itoa::Buffer::new();
    while let Some(row) = table.next_row()? {
        lines.push(row.line());
        let id = match layout.id {
            Some(column) => row.filled_text(column)?,
            None => digits.format(lines.len()),
        };
        let (centre, radius) = measure(row, &layout)?;
        Object::new(id, centre, radius)
            .and_then(|object| set.push(object))
            .map_err(|error| locate(error, row, &layout, &lines))?;
    }
    if set.is_empty() { Err(table.header().error(Problem::NoObjects)) } else { Ok(set) }
}

/// The centre and the radius of a row's object.
fn measure(row: Row, layout: &Layout) -> Result<(Point, f64), Error> {
    let space = layout.space;
    match &layout.geometry {
        Geometry::Round { centre, radius } => Ok((row.point(space, centre)?, row.number(*radius)?)),
        Geometry::Fixed { centre, radius } => Ok((row.point(space, centre)?, *radius)),
        Geometry::Corners { min, max } => circumscribe(row, space, min, max),
    }
}

fn circumscribe(
    row: Row,
    space: Space,
    min: &[usize],
    max: &[usize],
) -> Result<(Point, f64), Error> {
    let (low, high) = (row.point(space, min)?, row.point(space, max)?);
    for (axis, &column) in max.iter().enumerate() {
        let (lower, upper) = (space.coordinates(low)[axis], space.coordinates(high)[axis]);
        if lower > upper {
            return Err(row.error_in(column, Problem::Value(ModelError::Reversed { lower, upper })));
        }
    }
    Ok((space.between(low, high, 0.5), 0.5 * space.distance(low, high)))
}

/// Points a refusal of the model at the column that caused it. `lines` has each object's line.
fn locate(error: ModelError, row: Row, layout: &Layout, lines: &[u64]) -> Error {
    let column = match (&error, &layout.geometry) {
        (ModelError::RepeatedId { .. } | ModelError::LongId(_), _) => layout.id,
        (ModelError::Radius(_) | ModelError::NegativeRadius(_), geometry) => match geometry {
            Geometry::Round { radius, .. } => Some(*radius),
            Geometry::Corners { max, .. } => max.last().copied(),
            Geometry::Fixed { .. } => None,
        },
        _ => None,
    };
    let problem = match error {
        ModelError::RepeatedId { id, first } => {
            Problem::RepeatedId { id, first_line: lines[first.0 as usize] }
        }
        other => Problem::Value(other),
    };
    match column {
        Some(column) => row.error_in(column, problem),
        None => row.error(problem),
    }
}
