//! Comparisons of two objects that hold whatever the others are.

use pvd_model::{DistanceLaw, Law};

use crate::duel::wide_margin;

/// Whether `a` is at least as likely as `b` to be the nearest, whatever the other objects are.
///
/// That is so if `a` is at least as likely to be within any distance, of which Lemmas 4.1 and 4.4 are
/// the case of equal radii; for Gaussians it holds up to a probability of 2e-12. It is also so if `a`
/// is the wider and would win against `b` alone.
///
/// The test is sufficient, not necessary. A dominated object cannot win, but it still takes
/// probability from the others.
#[inline]
pub fn dominates(a: &DistanceLaw, b: &DistanceLaw) -> bool {
    let gap = b.offset - a.offset;
    gap >= 0.0 && (gap >= stochastic_margin(a, b) || gap >= wide_margin(a, b))
}

/// How much farther the centre of `b` must be for `a` to dominate it. The margin also serves
/// wherever `a` is farther away than its law says.
#[inline]
pub(crate) fn dominance_margin(a: &DistanceLaw, b: &DistanceLaw) -> f64 {
    let (stochastic, wide) = (stochastic_margin(a, b), wide_margin(a, b));
    if wide < stochastic { wide } else { stochastic }
}

/// A Gaussian is a mixture of uniform objects, whose radii are its deviation times one variable. So
/// two of them compare as uniform objects of their reach would, unless that variable exceeds it.
#[inline]
fn stochastic_margin(a: &DistanceLaw, b: &DistanceLaw) -> f64 {
    let apart = a.reach() + b.reach();
    let margin = uniform_margin(a.reach(), b.reach(), a.distance);
    if margin < apart && a.shape == b.shape { margin } else { apart }
}

#[inline]
fn uniform_margin(ours: f64, theirs: f64, distance: f64) -> f64 {
    // From inside, the larger object is at worst as good as it is from its own rim.
    let (excess, depth) = (ours - theirs, ours - distance);
    excess.abs() + if excess > 0.0 && depth > 0.0 { depth } else { 0.0 }
}

/// How far from a place with these two laws `a` goes on dominating `b`; 0 or less if it does not.
#[inline]
pub(crate) fn dominance_radius(a: &DistanceLaw, b: &DistanceLaw) -> f64 {
    // The difference of two distances changes at most twice as fast as the position. On the way
    // the first's own distance may fall: to a floor that then limits the radius, or to nothing.
    let gap = b.distance * (1.0 - 1e-14) - a.distance;
    let at = |distance: f64| DistanceLaw::new(a.shape, distance, a.radius).placed(a.offset);
    let down_to = |distance: f64| 0.5 * (gap - dominance_margin(&at(distance), b));
    let floor = if 0.5 * a.distance > a.radius { 0.5 * a.distance } else { a.radius };
    let (near, room) = (down_to(floor), a.distance - floor);
    if near < room && room >= 0.0 { near } else { down_to(0.0).max(room.min(near)) }
}

/// The radius of the uniform object that is about as wide. It steers searches and proves nothing.
#[inline]
pub(crate) fn body(law: &DistanceLaw) -> f64 {
    if law.shape.law() == Law::Gaussian { 2.0 * law.radius } else { law.radius }
}

/// About the gap beyond which `a` beats `b` whatever the others are. It too only steers.
pub(crate) fn likely_margin(a: &DistanceLaw, b: &DistanceLaw) -> f64 {
    let unlike = if a.shape == b.shape { 0.0 } else { 0.25 * body(a).min(body(b)) };
    (uniform_margin(body(a), body(b), a.distance) + unlike).min(dominance_margin(a, b))
}
