use crate::{Error, Point, number::in_range};

/// Where objects and queries lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Space {
    /// One coordinate, `x`. Objects are intervals.
    Line,
    /// Two coordinates, `x` and `y`, in any one unit. Objects are discs.
    Plane,
}

impl Space {
    /// How many coordinates a position has.
    #[inline]
    pub fn dimension(self) -> usize {
        self.coordinate_names().len()
    }

    /// How many of a [`Point`]'s Cartesian axes the space uses.
    #[inline]
    pub fn axes(self) -> usize {
        match self {
            Self::Line => 1,
            Self::Plane => 2,
        }
    }

    /// The names of the coordinates, in order.
    #[inline]
    pub fn coordinate_names(self) -> &'static [&'static str] {
        match self {
            Self::Line => &["x"],
            Self::Plane => &["x", "y"],
        }
    }

    /// The space's name, such as "plane".
    pub fn name(self) -> &'static str {
        match self {
            Self::Line => "line",
            Self::Plane => "plane",
        }
    }

    /// The space as the end of a sentence, such as "in the plane".
    pub fn place(self) -> &'static str {
        match self {
            Self::Line => "on the line",
            Self::Plane => "in the plane",
        }
    }

    /// The point at these coordinates.
    ///
    /// # Errors
    /// If their number is not the [`dimension`](Self::dimension), or one is not 0 and not between
    /// [`MIN_MAGNITUDE`](crate::MIN_MAGNITUDE) and [`MAX_MAGNITUDE`](crate::MAX_MAGNITUDE) in size.
    #[inline]
    pub fn point(self, coordinates: &[f64]) -> Result<Point, Error> {
        if coordinates.len() != self.dimension() {
            return Err(Error::CoordinateCount { space: self, given: coordinates.len() });
        }
        let mut axes = [0.0; 3];
        for (axis, &value) in coordinates.iter().enumerate() {
            if !in_range(value) {
                return Err(Error::Coordinate { axis, value });
            }
            axes[axis] = value;
        }
        Ok(Point::from_axes(axes))
    }

    /// The coordinates of a point, padded with zeros after the [`dimension`](Self::dimension).
    #[inline]
    pub fn coordinates(self, point: Point) -> [f64; 3] {
        point.axes()
    }

    /// Checks that a point is finite, within range and part of this space.
    ///
    /// # Errors
    /// If it is not.
    #[inline]
    pub fn check(self, point: Point) -> Result<(), Error> {
        for (axis, value) in point.axes().into_iter().enumerate() {
            if value.is_nan() || value.abs() > crate::MAX_MAGNITUDE {
                return Err(Error::Coordinate { axis, value });
            }
            if axis >= self.axes() && value != 0.0 {
                return Err(Error::WrongSpace(self));
            }
        }
        Ok(())
    }

    /// The length of the shortest path between two points.
    #[inline]
    pub fn distance(self, a: Point, b: Point) -> f64 {
        a.chord(b)
    }

    /// The greatest [`distance`](Self::distance) between two points whose straight line is this long.
    #[inline]
    pub fn longest(self, chord: f64) -> f64 {
        chord
    }

    /// The point at `share` of the way along the shortest path from `a` to `b`.
    pub fn between(self, a: Point, b: Point, share: f64) -> Point {
        if share >= 1.0 { b } else { Point(a.0 + (b.0 - a.0) * share) }
    }
}
