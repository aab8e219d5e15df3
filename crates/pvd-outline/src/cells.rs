use geo::{Area, MultiPolygon};
use pvd_model::{Object, Space, Tolerance};
use rayon::prelude::*;

use crate::lattice::Lattice;
use crate::probe::Scene;
use crate::{Error, Frame, arcs, boxes, rings, specks};

/// Where in a frame one object is most probably the nearest.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cell {
    /// The winner.
    pub object: Object,
    /// The parts of the cell, the largest first. Shells run anticlockwise and holes clockwise.
    pub shape: MultiPolygon<f64>,
}

/// The cells that meet a frame, in the order of `objects`, which must hold all that have a chance
/// there. They cover the frame, and neighbours share their boundary vertex for vertex.
///
/// On the globe they are as RFC 7946 asks: edges are straight in degrees, longitudes run from -180 to
/// 180, a cell is cut at the antimeridian, and one around a pole is closed along latitude 90.
/// `precision` is then in metres.
///
/// Outlines are within `precision` of the true boundaries; see [`DEFAULT_PRECISION`](crate::DEFAULT_PRECISION)
/// for `None`. The work runs on rayon's current pool, and the result is the same for any pool.
///
/// # Errors
/// If the space has no polygons, the frame is empty, or the precision is too fine for it.
pub fn cells(
    space: Space,
    tolerance: Tolerance,
    objects: &[Object],
    frame: &Frame,
    precision: Option<f64>,
) -> Result<Vec<Cell>, Error> {
    frame.check(space, precision)?;
    if objects.is_empty() {
        return Ok(Vec::new());
    }
    let mut shapes = vec![MultiPolygon::empty(); objects.len()];
    for sheet in frame.sheets(space) {
        let lattice = Lattice::new(space, sheet);
        let edges = boxes::trace(&Scene { lattice, tolerance, objects }, precision)?;
        let mut arcs = arcs::link(&lattice, edges);
        specks::absorb(&lattice, &mut arcs, objects.len());
        let sides = specks::sides(&arcs, objects.len());
        shapes.par_iter_mut().zip(sides).for_each(|(MultiPolygon(parts), sides)| {
            let is_cut = !parts.is_empty();
            parts.extend(rings::polygons(&lattice, specks::paths(&arcs, &sides)));
            if is_cut {
                parts.sort_by(|a, b| b.unsigned_area().total_cmp(&a.unsigned_area()));
            }
        });
    }
    let found = shapes.into_iter().zip(objects).filter(|(shape, _)| !shape.0.is_empty());
    Ok(found.map(|(shape, object)| Cell { object: object.clone(), shape }).collect())
}
