//! How a space sits in its Cartesian axes. Indexes and diagrams work with straight chords and
//! boxes; these bounds carry their results over to true distances. In a flat space they do nothing.

use crate::{Bounds, Point, Space, globe};

impl Space {
    /// Whether the space fills its axes, so that every distance is a chord.
    #[inline]
    pub fn is_flat(self) -> bool {
        self != Self::Globe
    }

    /// The least [`distance`](Self::distance) between two points whose chord is this long.
    #[inline]
    #[doc(hidden)]
    pub fn shortest(self, chord: f64) -> f64 {
        if self.is_flat() { chord } else { globe::shortest(chord) }
    }

    /// The greatest [`distance`](Self::distance) between two points whose chord is this long.
    #[inline]
    #[doc(hidden)]
    pub fn longest(self, chord: f64) -> f64 {
        if self.is_flat() { chord } else { globe::longest(chord) }
    }

    /// The fastest that [`shortest`](Self::shortest) grows up to this chord. The slowest is 1.
    #[inline]
    #[doc(hidden)]
    pub fn stretch(self, chord: f64) -> f64 {
        if self.is_flat() { 1.0 } else { globe::stretch(chord) }
    }

    /// The most that the space departs from a tangent plane within this chord of the point of contact.
    #[doc(hidden)]
    pub fn sag(self, chord: f64) -> f64 {
        if self.is_flat() { 0.0 } else { globe::sag(chord) }
    }

    /// Whether some point of the space may lie in a box.
    #[doc(hidden)]
    pub fn meets(self, bounds: &Bounds) -> bool {
        self.is_flat() || globe::meets(bounds)
    }

    /// A point of the space near any point of its axes: on the globe, the one under or over it.
    #[doc(hidden)]
    pub fn project(self, point: Point) -> Point {
        if self.is_flat() { point } else { globe::surface(point) }
    }

    /// The upward unit vector at a point of the globe; `None` in a flat space.
    #[doc(hidden)]
    pub fn normal(self, point: Point) -> Option<[f64; 3]> {
        (!self.is_flat()).then(|| globe::normal(point))
    }
}
