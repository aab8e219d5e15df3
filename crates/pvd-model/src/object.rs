use smol_str::SmolStr;

use crate::{Bounds, DistanceLaw, Error, Law, Point, Space, number::in_range};

/// The longest id, in bytes of UTF-8.
pub const MAX_ID_BYTES: usize = 512;

/// An object's place in the order of adding. It names the object within its set and breaks ties.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Handle(pub u32);

/// A thing whose position is uncertain: an id, a centre, a radius and a law.
///
/// Cloning is cheap: short ids are inline and long ones are shared.
#[derive(Clone, Debug, PartialEq)]
pub struct Object {
    centre: Point,
    radius: f64,
    id: SmolStr,
    handle: Handle,
    law: Law,
}

impl Object {
    /// An object that is uniform within `radius` of `centre`. Radius 0 makes an exact point.
    ///
    /// # Errors
    /// If the radius is negative or out of range, or the id is too long.
    pub fn new(id: impl AsRef<str>, centre: Point, radius: f64) -> Result<Self, Error> {
        let id = id.as_ref();
        if radius < 0.0 {
            return Err(Error::NegativeRadius(radius));
        }
        if !in_range(radius) {
            return Err(Error::Radius(radius));
        }
        if id.len() > MAX_ID_BYTES {
            return Err(Error::LongId(id.len()));
        }
        // `abs` turns -0.0 into 0.0, so that equal radii have equal bits.
        let (id, radius) = (id.into(), radius.abs());
        Ok(Self { centre, radius, id, handle: Handle::default(), law: Law::default() })
    }

    /// An object on the line that is uniform between `lower` and `upper`.
    ///
    /// # Errors
    /// If the ends are reversed or out of range, or the id is too long.
    pub fn interval(id: impl AsRef<str>, lower: f64, upper: f64) -> Result<Self, Error> {
        let ends = [Space::Line.point(&[lower])?, Space::Line.point(&[upper])?];
        if lower > upper {
            return Err(Error::Reversed { lower, upper });
        }
        Self::new(id, Space::Line.between(ends[0], ends[1], 0.5), 0.5 * (upper - lower))
    }

    /// The same object with another law.
    #[must_use]
    pub fn with_law(self, law: Law) -> Self {
        Self { law, ..self }
    }

    /// The same object with another handle. Sets and stores assign handles themselves.
    #[must_use]
    pub fn with_handle(self, handle: Handle) -> Self {
        Self { handle, ..self }
    }

    /// The id, as it was given.
    #[inline]
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The centre.
    #[inline]
    pub fn centre(&self) -> Point {
        self.centre
    }

    /// The radius: of a Gaussian object, the standard deviation on each axis.
    #[inline]
    pub fn radius(&self) -> f64 {
        self.radius
    }

    /// How the position is distributed.
    #[inline]
    pub fn law(&self) -> Law {
        self.law
    }

    /// The object's place in the order of adding.
    #[inline]
    pub fn handle(&self) -> Handle {
        self.handle
    }

    /// How far from its centre the object can be.
    #[inline]
    pub fn reach(&self) -> f64 {
        self.radius * self.law.reach()
    }

    /// A box that holds every position the object can have, whatever the rounding of its sides.
    #[inline]
    pub fn bounds(&self, space: Space) -> Bounds {
        let size = self.centre.axes().into_iter().map(f64::abs).sum::<f64>() + self.reach();
        Bounds::at(self.centre).grown(self.reach() + f64::EPSILON * size, space.axes())
    }

    /// The distribution of the distance from `at` to this object.
    #[inline]
    pub fn distance_law(&self, space: Space, at: Point) -> DistanceLaw {
        self.law_at_distance(space, space.distance(at, self.centre))
    }

    /// The distribution of the distance to this object from `distance` away from its centre.
    #[inline]
    pub fn law_at_distance(&self, space: Space, distance: f64) -> DistanceLaw {
        DistanceLaw::new(self.law.shape(space), distance, self.radius)
    }

    /// Whether the two differ in nothing but id and handle, and so always tie.
    #[inline]
    #[doc(hidden)]
    pub fn is_copy_of(&self, other: &Self) -> bool {
        self.centre == other.centre && self.radius == other.radius && self.law == other.law
    }

    pub(crate) fn shared_id(&self) -> SmolStr {
        self.id.clone()
    }
}
