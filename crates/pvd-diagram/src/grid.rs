//! The grid that tiles lie on. Sides are powers of two and corners are multiples of the side, so
//! halving a box is exact and neighbours meet without a gap.

use std::collections::HashSet;

use pvd_model::{Bounds, Point, Space};

/// The diagram extends beyond the centres by this share of their extent, or by this many mean
/// spacings if that is less. Farther out, a tile would depend on a whole side of the set.
const SURROUND: f64 = 0.25;
const SPACINGS: f64 = 8.0;

/// The share in three dimensions, where the other would more than triple the volume.
const SURROUND_OF_VOLUME: f64 = 0.05;

/// A box is no smaller than this share of its coordinates, which leaves bits for its children.
const RESOLUTION: f64 = 1.0 / (1_u64 << 44) as f64;

/// The region that a diagram covers, given the box around its `count` centres.
pub(crate) fn coverage(space: Space, centres: Bounds, count: u64, least_radius: f64) -> Bounds {
    let share = if space.dimension() == 3 { SURROUND_OF_VOLUME } else { SURROUND };
    let surround = share.min(SPACINGS / (count as f64).powf(1.0 / space.dimension() as f64));
    // No box need be much larger than the Earth.
    let widest = if space.is_flat() { f64::INFINITY } else { 2e7 };
    let margin =
        (surround * centres.side()).max(2.0 * least_radius).max(RESOLUTION * magnitude(&centres));
    centres.grown(if margin > 0.0 { margin } else { 1.0 }.min(widest), space.axes())
}

/// The boxes of one size, at most one for each corner, that together hold `coverage`.
pub(crate) fn roots(space: Space, coverage: &Bounds) -> Vec<Bounds> {
    let side = root_side(coverage);
    let mut both = box_at(space, coverage.corner(0), side);
    both.max[..space.axes()].iter_mut().for_each(|max| *max += side);
    children(space, both).filter(|root| root.intersects(coverage)).collect()
}

/// The least power of two above the longest side.
pub(crate) fn root_side(coverage: &Bounds) -> f64 {
    const EXPONENT: u64 = 0x7ff << 52;
    2.0 * f64::from_bits(coverage.side().to_bits() & EXPONENT)
}

/// The box of the grid that has this side and holds a point.
pub(crate) fn box_at(space: Space, point: Point, side: f64) -> Bounds {
    // Adding 0 turns -0.0 into 0.0, so that equal boxes have equal bits.
    let min = point.axes().map(|value| (value / side).floor() * side + 0.0);
    Bounds {
        min,
        max: std::array::from_fn(|axis| if axis < space.axes() { min[axis] + side } else { 0.0 }),
    }
}

pub(crate) fn parent(space: Space, bounds: &Bounds) -> Bounds {
    box_at(space, bounds.centre(), 2.0 * bounds.side())
}

/// What tells a box of the grid from every other.
pub(crate) type Key = ([u64; 3], u64);

pub(crate) fn key(bounds: Bounds) -> Key {
    (bounds.min.map(|value| (value + 0.0).to_bits()), bounds.side().to_bits())
}

/// Those boxes of the grid that are not inside another, each once.
pub(crate) fn outermost(space: Space, mut boxes: Vec<Bounds>) -> Vec<Bounds> {
    boxes.sort_by(|a, b| b.side().total_cmp(&a.side()));
    let mut sides: Vec<f64> = boxes.iter().map(Bounds::side).collect();
    sides.dedup();
    let mut kept = HashSet::new();
    boxes.retain(|bounds| {
        let mut larger = sides.iter().take_while(|&&side| side > bounds.side());
        !larger.any(|&side| kept.contains(&key(box_at(space, bounds.centre(), side))))
            && kept.insert(key(*bounds))
    });
    boxes
}

pub(crate) fn children(space: Space, bounds: Bounds) -> impl Iterator<Item = Bounds> {
    (0..1 << space.axes()).map(move |index| bounds.child(index))
}

pub(crate) fn can_halve(bounds: &Bounds) -> bool {
    bounds.side() > (RESOLUTION * magnitude(bounds)).max(1e-120)
}

fn magnitude(bounds: &Bounds) -> f64 {
    bounds.min.iter().chain(&bounds.max).fold(0.0, |most, value| value.abs().max(most))
}
