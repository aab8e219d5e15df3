use std::f64::consts::{FRAC_1_SQRT_2, FRAC_2_PI};

use crate::{Error, Space};

/// A Gaussian object is taken to be within this many standard deviations of its centre. It is nearer
/// to a query than that allows with a chance under 1e-15, and farther with one under 1e-13.
const GAUSSIAN_REACH: f64 = 8.0;

/// How an object's position is distributed about its centre.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Law {
    /// Equally likely anywhere within the radius.
    #[default]
    Uniform,
    /// Normal on each axis, independently. The radius is the standard deviation.
    Gaussian,
}

impl Law {
    /// The shape that this law has in a space.
    #[inline]
    #[doc(hidden)]
    pub fn shape(self, space: Space) -> Shape {
        let shapes = match self {
            Self::Uniform => [Shape::Interval, Shape::Disc, Shape::Ball],
            Self::Gaussian => [Shape::Gaussian1, Shape::Gaussian2, Shape::Gaussian3],
        };
        shapes[space.dimension() - 1]
    }

    /// How far from its centre an object can be, in radii.
    #[inline]
    pub fn reach(self) -> f64 {
        match self {
            Self::Uniform => 1.0,
            Self::Gaussian => GAUSSIAN_REACH,
        }
    }

    /// The distance from its centre, in radii, within which an object lies with this probability.
    /// Divide a radius of that confidence by it to get the object's own.
    ///
    /// ```
    /// use pvd_model::{Law, Space};
    ///
    /// assert!((Law::Gaussian.radii_holding(Space::Plane, 0.95)? - 2.447_747).abs() < 1e-6);
    /// assert!((Law::Gaussian.radii_holding(Space::Line, 0.95)? - 1.959_964).abs() < 1e-6);
    /// assert!((Law::Gaussian.radii_holding(Space::Volume, 0.95)? - 2.795_483).abs() < 1e-6);
    /// # Ok::<(), pvd_model::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless the probability is from 0.001 to 0.999999.
    pub fn radii_holding(self, space: Space, probability: f64) -> Result<f64, Error> {
        if !(0.001..=0.999_999).contains(&probability) {
            return Err(Error::Confidence(probability));
        }
        let within = |r: f64| match self.shape(space) {
            Shape::Gaussian1 => libm::erf(r * FRAC_1_SQRT_2),
            Shape::Gaussian2 => -libm::expm1(-0.5 * r * r),
            Shape::Gaussian3 => {
                libm::erf(r * FRAC_1_SQRT_2) - FRAC_2_PI.sqrt() * r * libm::exp(-0.5 * r * r)
            }
            Shape::Interval | Shape::Disc | Shape::Ball => r.powi(space.dimension() as i32),
        };
        let halve = |(low, high): (f64, f64), _| match 0.5 * (low + high) {
            middle if within(middle) < probability => (middle, high),
            middle => (low, middle),
        };
        Ok((0..64).fold((0.0, self.reach()), halve).1)
    }
}

/// A [`Law`] in a given number of dimensions. It is hidden instead of open to growth, so that a new
/// one cannot fall into a kernel's wildcard.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[doc(hidden)]
pub enum Shape {
    /// Uniform on an interval.
    Interval,
    /// Uniform on a disc.
    Disc,
    /// Uniform on a ball.
    Ball,
    /// Gaussian on the line.
    Gaussian1,
    /// Gaussian in the plane.
    Gaussian2,
    /// Gaussian in three dimensions.
    Gaussian3,
}

impl Shape {
    /// The law, whatever the dimension.
    #[inline]
    pub fn law(self) -> Law {
        match self {
            Self::Interval | Self::Disc | Self::Ball => Law::Uniform,
            Self::Gaussian1 | Self::Gaussian2 | Self::Gaussian3 => Law::Gaussian,
        }
    }
}

/// The distribution of the distance from a query to one object: all that Equation 1 needs to know.
/// [`Object::distance_law`](crate::Object::distance_law) makes one.
///
/// Probabilities do not change when every distance is measured from another origin. A law therefore
/// keeps the `distance` that gives it its form apart from the `offset` at which it is placed. That
/// keeps small differences between large distances exact, and lets bounds move a law as a whole.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct DistanceLaw {
    /// The object's law and dimension.
    #[doc(hidden)]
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
    #[doc(hidden)]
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
        self.radius * self.shape.law().reach()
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
