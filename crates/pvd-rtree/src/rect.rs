//! Boxes, and the measures by which the tree judges them.

use std::array::from_fn;

use crate::Error;

/// A closed box with sides along the axes. It may be flat or infinite, but not inverted or NaN.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect<const D: usize> {
    /// The lowest corner.
    pub min: [f32; D],
    /// The highest corner.
    pub max: [f32; D],
}

/// What the tree holds. Neither the box nor the value need be unique.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Entry<const D: usize> {
    /// Where it is.
    pub rect: Rect<D>,
    /// The caller's own number for it.
    pub value: u32,
}

impl<const D: usize> Rect<D> {
    /// The whole space.
    pub const EVERYTHING: Self = Self { min: [f32::NEG_INFINITY; D], max: [f32::INFINITY; D] };

    /// What a union starts from.
    pub(crate) const NOTHING: Self = Self { min: [f32::INFINITY; D], max: [f32::NEG_INFINITY; D] };

    /// The smallest box that holds both corners: it rounds outwards, to infinity past `f32`'s range.
    pub fn enclosing(min: [f64; D], max: [f64; D]) -> Self {
        let down = |x: f64| if f64::from(x as f32) > x { (x as f32).next_down() } else { x as f32 };
        let up = |x: f64| if f64::from(x as f32) < x { (x as f32).next_up() } else { x as f32 };
        Self { min: min.map(down), max: max.map(up) }
    }

    /// Whether the boxes share a point. Touching counts.
    pub fn intersects(&self, other: &Self) -> bool {
        (0..D).all(|axis| self.min[axis] <= other.max[axis] && other.min[axis] <= self.max[axis])
    }

    /// Whether every point of `other` is in this box.
    pub fn contains(&self, other: &Self) -> bool {
        (0..D).all(|axis| self.min[axis] <= other.min[axis] && other.max[axis] <= self.max[axis])
    }

    /// The Euclidean distance from a position to the nearest point of the box.
    pub fn distance(&self, at: [f64; D]) -> f64 {
        let gaps: [f64; D] = from_fn(|axis| gap(self.min[axis], self.max[axis], at[axis]));
        let square: f64 = gaps.iter().map(|gap| gap * gap).sum();
        if square.is_normal() { square.sqrt() } else { gaps.into_iter().fold(0.0, f64::hypot) }
    }

    pub(crate) fn is_valid(&self) -> bool {
        (0..D).all(|axis| self.min[axis] <= self.max[axis])
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        if self.is_valid() {
            return Ok(());
        }
        let Self { min, max } = self;
        Err(Error::Invalid(format!("the box from {min:?} to {max:?} is inverted or has a NaN")))
    }

    pub(crate) fn around(entries: &[Entry<D>]) -> Self {
        entries.iter().fold(Self::NOTHING, |all, entry| all.union(&entry.rect))
    }

    pub(crate) fn union(&self, other: &Self) -> Self {
        Self {
            min: from_fn(|axis| self.min[axis].min(other.min[axis])),
            max: from_fn(|axis| self.max[axis].max(other.max[axis])),
        }
    }

    pub(crate) fn centre(&self, axis: usize) -> f64 {
        (finite(self.min[axis]) + finite(self.max[axis])) / 2.0
    }

    pub(crate) fn area(&self) -> f64 {
        (0..D).map(|axis| self.side(axis)).product()
    }

    pub(crate) fn margin(&self) -> f64 {
        (0..D).map(|axis| self.side(axis)).sum()
    }

    /// The area that the boxes share.
    pub(crate) fn overlap(&self, other: &Self) -> f64 {
        if !self.intersects(other) {
            return 0.0;
        }
        let min = from_fn(|axis| self.min[axis].max(other.min[axis]));
        Self { min, max: from_fn(|axis| self.max[axis].min(other.max[axis])) }.area()
    }

    fn side(&self, axis: usize) -> f64 {
        finite(self.max[axis]) - finite(self.min[axis])
    }
}

/// Infinite sides are measured to the end of `f32`'s range, so no area is infinite or NaN.
fn finite(x: f32) -> f64 {
    f64::from(x.clamp(f32::MIN, f32::MAX))
}

/// How far `at` is outside an interval.
#[inline]
pub(crate) fn gap(min: f32, max: f32, at: f64) -> f64 {
    // Unlike `f64::max`, this is one vector instruction.
    let larger = |a: f64, b: f64| if a > b { a } else { b };
    larger(larger(f64::from(min) - at, at - f64::from(max)), 0.0)
}
