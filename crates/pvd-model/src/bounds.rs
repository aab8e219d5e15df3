use crate::Point;

/// A closed box along the Cartesian axes. It may have no extent on some of them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The lowest value on each axis.
    pub min: [f64; 3],
    /// The highest value on each axis.
    pub max: [f64; 3],
}

impl Bounds {
    /// The box that holds nothing, and changes nothing in a [`union`](Self::union).
    pub const EMPTY: Self = Self { min: [f64::INFINITY; 3], max: [f64::NEG_INFINITY; 3] };

    /// The box of one point.
    #[inline]
    pub fn at(point: Point) -> Self {
        Self { min: point.axes(), max: point.axes() }
    }

    /// The smallest box that holds some points.
    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        points.into_iter().fold(Self::EMPTY, |all, point| all.union(&Self::at(point)))
    }

    /// This box, with `margin` added on both sides of its first `axes` axes.
    #[inline]
    #[must_use]
    pub fn grown(mut self, margin: f64, axes: usize) -> Self {
        for axis in 0..3 {
            let margin = if axis < axes { margin } else { 0.0 };
            self.min[axis] -= margin;
            self.max[axis] += margin;
        }
        self
    }

    /// The smallest box that holds both.
    #[inline]
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        Self {
            min: std::array::from_fn(|axis| self.min[axis].min(other.min[axis])),
            max: std::array::from_fn(|axis| self.max[axis].max(other.max[axis])),
        }
    }

    /// The middle of the box.
    #[inline]
    pub fn centre(&self) -> Point {
        Point::from_axes(std::array::from_fn(|axis| 0.5 * (self.min[axis] + self.max[axis])))
    }

    /// The length of the longest side.
    #[inline]
    pub fn side(&self) -> f64 {
        (0..3).map(|axis| self.max[axis] - self.min[axis]).fold(0.0, f64::max)
    }

    /// Whether the point is in the box or on its boundary.
    #[inline]
    pub fn contains(&self, point: Point) -> bool {
        self.intersects(&Self::at(point))
    }

    /// Whether the two boxes share a point.
    #[inline]
    pub fn intersects(&self, other: &Self) -> bool {
        (0..3).fold(true, |all, a| {
            all & (self.min[a] <= other.max[a]) & (other.min[a] <= self.max[a])
        })
    }

    /// The chord from `point` to the nearest point of the box.
    #[inline]
    pub fn nearest(&self, point: Point) -> f64 {
        self.nearest_squared(point).sqrt()
    }

    /// The square of [`nearest`](Self::nearest).
    #[inline]
    #[doc(hidden)]
    pub fn nearest_squared(&self, point: Point) -> f64 {
        self.square(point, |below, above| larger(larger(below, above), 0.0))
    }

    /// The chord from `point` to the farthest point of the box.
    #[inline]
    pub fn farthest(&self, point: Point) -> f64 {
        self.square(point, |below, above| larger(-below, -above)).sqrt()
    }

    /// The corner that is high on axis `a` where bit `a` of `index` is set.
    #[inline]
    pub fn corner(&self, index: usize) -> Point {
        Point::from_axes(std::array::from_fn(|a| {
            if index >> a & 1 == 1 { self.max[a] } else { self.min[a] }
        }))
    }

    /// The part of the box between its centre and [`corner(index)`](Self::corner).
    #[inline]
    #[must_use]
    #[doc(hidden)]
    pub fn child(&self, index: usize) -> Self {
        let centre = self.centre().axes();
        let mut child = *self;
        for (axis, middle) in centre.into_iter().enumerate() {
            let high = index >> axis & 1 == 1;
            child.min[axis] = std::hint::select_unpredictable(high, middle, self.min[axis]);
            child.max[axis] = std::hint::select_unpredictable(high, self.max[axis], middle);
        }
        child
    }

    /// The index of a [`child`](Self::child) that holds `point`, if the box does.
    #[inline]
    #[doc(hidden)]
    pub fn child_at(&self, point: Point) -> usize {
        let (centre, point) = (self.centre().axes(), point.axes());
        (0..3).map(|axis| usize::from(point[axis] > centre[axis]) << axis).sum()
    }

    #[inline]
    fn square(&self, point: Point, component: impl Fn(f64, f64) -> f64) -> f64 {
        let point = point.axes();
        let [x, y, z] =
            std::array::from_fn(|a| component(self.min[a] - point[a], point[a] - self.max[a]));
        x * x + y * y + z * z
    }
}

/// One instruction, where `f64::max` spends three on NaN.
#[inline]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
