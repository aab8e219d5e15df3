use crate::{Error, Point, globe, number::in_range};

/// Where objects and queries lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Space {
    /// One coordinate, `x`. Objects are intervals.
    Line,
    /// Two coordinates, `x` and `y`, in any one unit. Objects are discs.
    Plane,
    /// Longitude and latitude in degrees on the WGS 84 ellipsoid, with no seam and no special pole.
    /// Distances are geodesics and radii are metres. Objects are discs, with the planar law.
    Globe,
    /// Three coordinates, `x`, `y` and `z`, in any one unit. Objects are balls.
    Volume,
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
            Self::Globe | Self::Volume => 3,
        }
    }

    /// The names of the coordinates, in order.
    #[inline]
    pub fn coordinate_names(self) -> &'static [&'static str] {
        match self {
            Self::Line => &["x"],
            Self::Plane => &["x", "y"],
            Self::Globe => &["lon", "lat"],
            Self::Volume => &["x", "y", "z"],
        }
    }

    /// The space's name, such as "plane".
    pub fn name(self) -> &'static str {
        match self {
            Self::Line => "line",
            Self::Plane => "plane",
            Self::Globe => "globe",
            Self::Volume => "volume",
        }
    }

    /// The space as the end of a sentence, such as "in the plane".
    #[doc(hidden)]
    pub fn place(self) -> &'static str {
        match self {
            Self::Line => "on the line",
            Self::Plane => "in the plane",
            Self::Globe => "on the globe",
            Self::Volume => "in three dimensions",
        }
    }

    /// The point at these coordinates.
    ///
    /// # Errors
    /// If their number is not the [`dimension`](Self::dimension), or one is not 0 and not between
    /// [`MIN_MAGNITUDE`](crate::MIN_MAGNITUDE) and [`MAX_MAGNITUDE`](crate::MAX_MAGNITUDE) in size.
    /// On the globe, if the latitude is beyond 90 degrees or the longitude beyond 360.
    #[inline]
    pub fn point(self, coordinates: &[f64]) -> Result<Point, Error> {
        if coordinates.len() != self.dimension() {
            return Err(Error::CoordinateCount { space: self, given: coordinates.len() });
        }
        if let (Self::Globe, &[longitude, latitude]) = (self, coordinates) {
            return match (longitude.abs() <= 360.0, latitude.abs() <= 90.0) {
                (true, true) => Ok(globe::point(longitude, latitude)),
                (false, _) => Err(Error::Longitude(longitude)),
                (_, false) => Err(Error::Latitude(latitude)),
            };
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
    /// Degrees are rounded to 12 decimals (0.1 µm), so that they come back as they were given.
    #[inline]
    pub fn coordinates(self, point: Point) -> [f64; 3] {
        if self.is_flat() {
            return point.axes();
        }
        let [longitude, latitude] =
            globe::degrees(point).map(|degrees| (degrees * 1e12).round() / 1e12 + 0.0);
        [longitude, latitude, 0.0]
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
        if self.is_flat() || globe::holds(point) { Ok(()) } else { Err(Error::WrongSpace(self)) }
    }

    /// The length of the shortest path between two points.
    #[inline]
    pub fn distance(self, a: Point, b: Point) -> f64 {
        if self.is_flat() { a.chord(b) } else { globe::distance(a, b) }
    }

    /// The point at `share` of the way along the shortest path from `a` to `b`.
    pub fn between(self, a: Point, b: Point, share: f64) -> Point {
        if share >= 1.0 {
            b
        } else if self.is_flat() {
            Point(a.0 + (b.0 - a.0) * share)
        } else {
            globe::between(a, b, share)
        }
    }

    /// The point at `distance` from another, at `azimuth` degrees clockwise from north, or from `y`.
    /// On the line only the part along `x` counts, and in a volume `z` stays as it is.
    pub fn towards(self, from: Point, azimuth: f64, distance: f64) -> Point {
        if !self.is_flat() {
            return globe::towards(from, azimuth, distance);
        }
        let ((east, north), [x, y, z]) = (azimuth.to_radians().sin_cos(), from.axes());
        Point::from_axes([
            x + east * distance,
            if self == Self::Line { y } else { y + north * distance },
            z,
        ])
    }
}
