use pvd_model::{Bounds, Point, Space};

use crate::{Error, degrees};

/// A side is at least this share of its coordinates, which leaves bits to trace with.
const NARROWEST: f64 = 1e-12;

/// No distance below this share of a frame's longer side is traced.
const FINEST: f64 = 1e-9;

/// On the globe, no distance below this many metres is traced.
const FINEST_ON_GLOBE: f64 = 1e-5;

/// A rectangle in users' coordinates. On the line only the first of each pair counts.
///
/// On the globe it runs eastwards from `min` to `max`, in degrees. So it crosses the antimeridian if
/// the first longitude is the greater, as a bounding box of RFC 7946 does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    /// The lowest value of each coordinate, or west and south.
    pub min: [f64; 2],
    /// The highest value of each coordinate, or east and north.
    pub max: [f64; 2],
}

impl Frame {
    /// The whole globe.
    pub const WORLD: Self = Self { min: [-180.0, -90.0], max: [180.0, 90.0] };

    /// The frame around some points, with a margin along each axis that is a distance in the space.
    ///
    /// On the globe it goes the short way round. Points around a pole get a cap, and those that
    /// spread over more than 240 degrees of longitude get the [`WORLD`](Self::WORLD).
    pub fn around(space: Space, points: impl IntoIterator<Item = Point>, margin: [f64; 2]) -> Self {
        let places = points.into_iter().map(|point| space.coordinates(point));
        if !space.is_flat() {
            return degrees::around(places.map(|[x, y, _]| [x, y]).collect(), margin);
        }
        let none = Self { min: [f64::INFINITY; 2], max: [f64::NEG_INFINITY; 2] };
        places.fold(none, |Self { min, max }, at| Self {
            min: [0, 1].map(|axis| min[axis].min(at[axis] - margin[axis])),
            max: [0, 1].map(|axis| max[axis].max(at[axis] + margin[axis])),
        })
    }

    /// The width and the height as distances in the space. On the globe they are within about 1%,
    /// and the width is that of the longest parallel.
    pub fn size(&self, space: Space) -> [f64; 2] {
        if space.is_flat() {
            return [self.side(0), self.side(1)];
        }
        let [across, along] = degrees::lengths(self.min[1], self.max[1]);
        [across * degrees::span(self), along * self.side(1)]
    }

    /// Checks that a space has frames, and so cells that can be outlined.
    ///
    /// # Errors
    /// In a volume.
    #[doc(hidden)]
    pub fn check_space(space: Space) -> Result<(), Error> {
        if space.dimension() > 2 { Err(Error::Volume) } else { Ok(()) }
    }

    /// A box that holds every point of the frame.
    ///
    /// # Errors
    /// If a corner is not a position of the space, or the frame has no extent, and in a volume.
    pub fn bounds(&self, space: Space) -> Result<Bounds, Error> {
        Self::check_space(space)?;
        let count = space.dimension();
        let (min, max) = (space.point(&self.min[..count])?, space.point(&self.max[..count])?);
        let empty = |axis: usize| Error::EmptyFrame { min: self.min[axis], max: self.max[axis] };
        if let Some(axis) = (0..count).find(|&axis| self.is_narrow(space, axis)) {
            return Err(empty(axis));
        }
        if space.is_flat() {
            return Ok(Bounds::at(min).union(&Bounds::at(max)));
        }
        let boxes = self.sheets(space).into_iter().map(|sheet| degrees::bounds(&sheet));
        boxes.reduce(|a, b| a.union(&b)).ok_or_else(|| empty(0))
    }

    /// The parts that are traced apart: on the globe, those on each side of the antimeridian.
    pub(crate) fn sheets(&self, space: Space) -> Vec<Self> {
        if space.is_flat() {
            return vec![*self];
        }
        degrees::sheets(self).into_iter().filter(|sheet| !sheet.is_narrow(space, 0)).collect()
    }

    fn is_narrow(&self, space: Space, axis: usize) -> bool {
        match (space.is_flat(), axis) {
            (true, _) => self.side(axis) <= NARROWEST * self.magnitude(axis),
            (false, 0) => degrees::span(self) <= NARROWEST * 180.0,
            (false, _) => self.side(axis) <= NARROWEST * 180.0,
        }
    }

    /// Checks that polygons can be traced in the frame to this precision.
    pub(crate) fn check(&self, space: Space, precision: Option<f64>) -> Result<(), Error> {
        Self::check_space(space)?;
        if space.dimension() != 2 {
            return Err(Error::NoPolygons(space));
        }
        let rounding = 256.0 * f64::EPSILON * self.magnitude(0).max(self.magnitude(1));
        let rounding = if space.is_flat() { rounding } else { FINEST_ON_GLOBE };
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
