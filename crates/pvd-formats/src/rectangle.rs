//! The disc around a rectangle, and the interval between two ends.

use pvd_model::{Error as ModelError, Point, Space};

use crate::{Error, row::Row};

/// The centre and the radius of the box whose opposite corners are in these columns.
pub(crate) fn circumscribe(
    row: Row,
    space: Space,
    min: &[usize],
    max: &[usize],
) -> Result<(Point, f64), Error> {
    let (low, high) = (row.point(space, min)?, row.point(space, max)?);
    if space == Space::Globe {
        let edge = |column| row.number(column);
        let edges = [edge(min[0])?, edge(min[1])?, edge(max[0])?, edge(max[1])?];
        return around_edges(edges).map_err(|error| row.error_in(max[1], error.into()));
    }
    for (axis, &column) in max.iter().enumerate() {
        let (lower, upper) = (space.coordinates(low)[axis], space.coordinates(high)[axis]);
        if lower > upper {
            return Err(row.error_in(column, ModelError::Reversed { lower, upper }.into()));
        }
    }
    Ok((space.between(low, high, 0.5), 0.5 * space.distance(low, high)))
}

/// The disc from the middle of a box of degrees to its farthest corner. A box whose west edge is
/// east of its east edge crosses the antimeridian, as in RFC 7946.
pub(crate) fn around_edges(edges: [f64; 4]) -> Result<(Point, f64), ModelError> {
    let ([west, south, east, north], globe) = (edges, Space::Globe);
    let corners = [globe.point(&[west, south])?, globe.point(&[east, north])?];
    if south > north {
        return Err(ModelError::Reversed { lower: south, upper: north });
    }
    let width = if west > east { (east - west).rem_euclid(360.0) } else { east - west };
    let centre = globe.point(&[(west + 0.5 * width) % 360.0, 0.5 * (south + north)])?;
    let [first, second] = corners.map(|corner| globe.distance(centre, corner));
    Ok((centre, first.max(second)))
}
