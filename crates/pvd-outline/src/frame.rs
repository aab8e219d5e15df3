use pvd_model::{Bounds, Point, Space};

use crate::Error;

/// A side is at least this share of its coordinates, which leaves bits to trace with.
const NARROWEST: f64 = 1e-12;

/// No distance below this share of a frame's longer side is traced.
const FINEST: f64 = 1e-9;

/// A rectangle in users' coordinates. On the line only the first of each pair counts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    /// The lowest value of each coordinate.
    pub min: [f64; 2],
    /// The highest value of each coordinate.
    pub max: [f64; 2],
}

impl Frame {
    /// A box that holds every point of the frame.
    ///
    /// # Errors
    /// If a corner is not a position of the space, or the frame has no extent.
    pub fn bounds(&self, space: Space) -> Result<Bounds, Error> {
        let count = space.dimension().min(2);
        let (min, max) = (space.point(&self.min[..count])?, space.point(&self.max[..count])?);
        for axis in 0..count {
            let (min, max) = (self.min[axis], self.max[axis]);
            if max - min <= NARROWEST * self.magnitude(axis) {
                return Err(Error::EmptyFrame { min, max });
            }
        }
        Ok(Bounds::at(min).union(&Bounds::at(max)))
    }

    /// Checks that polygons can be traced in the frame to this precision.
    pub(crate) fn check(&self, space: Space, precision: Option<f64>) -> Result<(), Error> {
        if space.dimension() != 2 {
            return Err(Error::NoPolygons(space));
        }
        let rounding = 256.0 * f64::EPSILON * self.magnitude(0).max(self.magnitude(1));
        let least = (FINEST * self.bounds(space)?.side()).max(rounding);
        match precision {
            Some(given) if !(given >= least && given.is_finite()) => {
                Err(Error::Precision { given, least })
            }
            _ => Ok(()),
        }
    }

    pub(crate) fn side(&self, axis: usize) -> f64 {
        self.max[axis] - self.min[axis]
    }

    pub(crate) fn magnitude(&self, axis: usize) -> f64 {
        self.min[axis].abs().max(self.max[axis].abs())
    }
}

/// The point at coordinates inside a checked frame. Only values too close to 0 can be out of range.
pub(crate) fn point(space: Space, coordinates: [f64; 2]) -> Point {
    let flushed = coordinates.map(|c| if c.abs() < pvd_model::MIN_MAGNITUDE { 0.0 } else { c });
    space.point(&flushed).unwrap_or_default()
}
