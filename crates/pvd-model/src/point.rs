use nalgebra::Vector3;

/// A place in the three Cartesian axes that every [`Space`](crate::Space) is embedded in.
///
/// Make one from users' coordinates with [`Space::point`](crate::Space::point), which checks them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point(pub(crate) Vector3<f64>);

impl Point {
    /// The point with these Cartesian components, unchecked. Axes that a space does not use are 0.
    #[inline]
    pub fn from_axes(axes: [f64; 3]) -> Self {
        Self(axes.into())
    }

    /// The Cartesian components.
    #[inline]
    pub fn axes(self) -> [f64; 3] {
        self.0.into()
    }

    /// The length of the straight line to `other`. No space has a shorter distance.
    #[inline]
    pub fn chord(self, other: Self) -> f64 {
        self.chord_squared(other).sqrt()
    }

    /// The square of [`chord`](Self::chord).
    #[inline]
    pub fn chord_squared(self, other: Self) -> f64 {
        let step = self.0 - other.0;
        step.dot(&step)
    }

    /// `chord_squared(a) - chord_squared(b)`, without the cancellation that it suffers from afar.
    #[inline]
    #[doc(hidden)]
    pub fn power(self, a: Self, b: Self) -> f64 {
        (a.0 - b.0).dot(&((a.0 - self.0) + (b.0 - self.0)))
    }

    /// The chord to the nearest point of the straight segment between `a` and `b`.
    #[doc(hidden)]
    pub fn chord_to_segment(self, a: Self, b: Self) -> f64 {
        let (along, from_a) = (b.0 - a.0, self.0 - a.0);
        let length_squared = along.norm_squared();
        let share = if length_squared > 0.0 { from_a.dot(&along) / length_squared } else { 0.0 };
        (from_a - along * share.clamp(0.0, 1.0)).norm()
    }
}
