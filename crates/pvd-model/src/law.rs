use crate::Space;

/// How an object's position is distributed about its centre.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Law {
    /// Equally likely anywhere within the radius.
    #[default]
    Uniform,
}

impl Law {
    /// The shape that this law has in a space.
    #[inline]
    pub fn shape(self, space: Space) -> Shape {
        match space.dimension() {
            1 => Shape::Interval,
            _ => Shape::Disc,
        }
    }
}

/// A [`Law`] in a given number of dimensions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// Uniform on an interval.
    Interval,
    /// Uniform on a disc.
    Disc,
}

/// The distribution of the distance from a query to one object: all that Equation 1 needs to know.
///
/// Probabilities do not change when every distance is measured from another origin. A law therefore
/// keeps the `distance` that gives it its form apart from the `offset` at which it is placed. That
/// keeps small differences between large distances exact, and lets bounds move a law as a whole.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DistanceLaw {
    /// The object's law and dimension.
    pub shape: Shape,
    /// The object's radius; 0 for an exact point.
    pub radius: f64,
    /// The distance from the query to the object's centre.
    pub distance: f64,
    /// That distance, measured from the origin which all laws of one evaluation share.
    pub offset: f64,
}

impl DistanceLaw {
    /// The law of an object whose centre is `distance` away, measured from the query.
    #[inline]
    pub fn new(shape: Shape, distance: f64, radius: f64) -> Self {
        Self { shape, radius, distance, offset: distance }
    }

    /// The same law, with its centre placed at `offset`.
    #[inline]
    #[must_use]
    pub fn placed(self, offset: f64) -> Self {
        Self { offset, ..self }
    }

    /// How far from its centre the object can be.
    #[inline]
    pub fn reach(&self) -> f64 {
        self.radius
    }

    /// The least distance that the object can have: the paper's *mindist*.
    #[inline]
    pub fn nearest(&self) -> f64 {
        self.offset - if self.distance < self.reach() { self.distance } else { self.reach() }
    }

    /// The greatest distance that the object can have: the paper's *maxdist*.
    #[inline]
    pub fn farthest(&self) -> f64 {
        self.offset + self.reach()
    }

    /// Whether the distance is certain.
    #[inline]
    pub fn is_exact(&self) -> bool {
        self.radius == 0.0
    }
}
