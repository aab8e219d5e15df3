use geo::MultiPolygon;
use pvd_model::{Object, Space, Tolerance};
use rayon::prelude::*;

use crate::lattice::Lattice;
use crate::probe::Scene;
use crate::{Error, Frame, arcs, boxes, rings, specks};

/// Where in a frame one object is most probably the nearest.
#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    /// The winner.
    pub object: Object,
    /// The parts of the cell, the largest first. Shells run anticlockwise and holes clockwise.
    pub shape: MultiPolygon<f64>,
}

/// Where on the line one object is most probably the nearest. An object may have several.
#[derive(Clone, Debug, PartialEq)]
pub struct Range {
    /// The winner.
    pub object: Object,
    /// The start.
    pub lower: f64,
    /// The end, which is the start of the next range.
    pub upper: f64,
}

/// The cells that meet a frame, in the order of `objects`, which must hold all that have a chance
/// there. They cover the frame, and neighbours share their boundary vertex for vertex.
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
    let lattice = Lattice::new(space, *frame);
    let scene = Scene { lattice, tolerance, objects };
    let edges = boxes::trace(&scene, precision)?;
    let mut arcs = arcs::link(&lattice, edges);
    specks::absorb(&lattice, &mut arcs, objects.len());
    Ok((specks::sides(&arcs, objects.len()).into_par_iter().zip(objects))
        .filter(|(sides, _)| !sides.is_empty())
        .map(|(sides, object)| Cell {
            object: object.clone(),
            shape: rings::polygons(&lattice, specks::paths(&arcs, &sides)),
        })
        .collect())
}
