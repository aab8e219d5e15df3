//! The grid that tiles lie on. Sides are powers of two and corners are multiples of the side, so
//! halving a box is exact and neighbours meet without a gap.

use pvd_model::{Bounds, Object, Space};

/// The diagram extends beyond the centres by this share of their extent.
const SURROUND: f64 = 0.25;

/// A box is no smaller than this share of its coordinates, which leaves bits for its children.
const RESOLUTION: f64 = 1.0 / (1_u64 << 44) as f64;

/// The region that a diagram of these objects covers.
pub(crate) fn coverage(space: Space, objects: &[Object]) -> Bounds {
    let centres =
        objects.iter().fold(Bounds::EMPTY, |all, object| all.union(&Bounds::at(object.centre())));
    let least_radius = objects.iter().map(Object::reach).fold(f64::INFINITY, f64::min);
    // No box need be much larger than the Earth.
    let widest = if space.is_flat() { f64::INFINITY } else { 2e7 };
    let margin =
        (SURROUND * centres.side()).max(2.0 * least_radius).max(RESOLUTION * magnitude(&centres));
    centres.grown(if margin > 0.0 { margin } else { 1.0 }.min(widest), space.axes())
}

/// The boxes of one size, at most one for each corner, that together hold `coverage`.
pub(crate) fn roots(space: Space, coverage: &Bounds) -> Vec<Bounds> {
    const EXPONENT: u64 = 0x7ff << 52;
    let side = 2.0 * f64::from_bits(coverage.side().to_bits() & EXPONENT);
    let mut both = Bounds { min: [0.0; 3], max: [0.0; 3] };
    for axis in 0..space.axes() {
        both.min[axis] = (coverage.min[axis] / side).floor() * side;
        both.max[axis] = both.min[axis] + 2.0 * side;
    }
    children(space, both).filter(|root| root.intersects(coverage)).collect()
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
