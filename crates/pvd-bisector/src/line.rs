//! The probabilistic bisector of two uniform intervals: the paper's Lemmas 4.1 to 4.3.

use pvd_model::{Law, Object, Point, Space};

use crate::Pair;

/// Where two intervals tie.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Bisector {
    /// The lead changes hands at this place, and the interval with the lower midpoint has it before.
    At(f64),
    /// They share their midpoint, and the shorter leads between these places. From each of them
    /// outwards the two tie for as long as no other object has a chance.
    Between(f64, f64),
}

/// The ends and the midpoint of an interval.
fn ends(object: &Object) -> (f64, f64, f64) {
    let middle = object.centre().axes()[0];
    (middle - object.radius(), middle, middle + object.radius())
}

fn point(x: f64) -> Point {
    Point::from_axes([x, 0.0, 0.0])
}

/// The bisector that Lemmas 4.1 to 4.3 give for two intervals that are alone, if one applies.
///
/// | Lemma | Intervals | Bisector |
/// | --- | --- | --- |
/// | 4.1 | equally long | between the midpoints |
/// | 4.2 | not overlapping | between the midpoints |
/// | 4.3 (1), (2) | nested, with one end in common | between the longer's midpoint and the shorter's other end |
/// | 4.3 (3) | nested, with one midpoint | between the lower ends, and between the upper ends |
///
/// Places count as common when they differ by rounding only.
pub fn closed_form(a: &Object, b: &Object) -> Option<Bisector> {
    let (long, short) = if a.radius() >= b.radius() { (a, b) } else { (b, a) };
    let ((lower, middle, upper), (short_lower, short_middle, short_upper)) =
        (ends(long), ends(short));
    let same =
        |x: f64, y: f64| (x - y).abs() <= 4.0 * f64::EPSILON * (middle.abs() + long.radius());
    if a.law() != Law::Uniform || b.law() != Law::Uniform || a.is_copy_of(b) {
        None
    } else if a.radius() == b.radius() || upper <= short_lower || short_upper <= lower {
        Some(Bisector::At(middle.midpoint(short_middle)))
    } else if same(middle, short_middle) {
        Some(Bisector::Between(lower.midpoint(short_lower), upper.midpoint(short_upper)))
    } else if same(lower, short_lower) {
        Some(Bisector::At(middle.midpoint(short_upper)))
    } else if same(upper, short_upper) {
        Some(Bisector::At(middle.midpoint(short_lower)))
    } else {
        None
    }
}

/// The pair's [`closed_form`], if it also holds among the other objects.
///
/// Lemma 4.1 always does. The others hold where no third object has a chance *at the bisector*.
/// The paper only asks that none lie within the pair's range, which is not enough.
pub fn by_lemma(pair: &Pair<'_>) -> Option<Bisector> {
    let (a, b) = pair.objects();
    let is_undisturbed = |x: f64| {
        let law = |object: &Object| object.distance_law(Space::Line, point(x));
        let limit = law(a).farthest().min(law(b).farthest());
        // An exact point at the limit would share what an exact point of the pair gets there.
        pair.others().all(|other| law(other).nearest() > limit)
    };
    closed_form(a, b).filter(|bisector| match *bisector {
        Bisector::At(x) => a.radius() == b.radius() || is_undisturbed(x),
        Bisector::Between(low, high) => is_undisturbed(low) && is_undisturbed(high),
    })
}

/// The pair's bisector among the other objects: by a lemma where one holds, and otherwise searched
/// from the initial bisector of the lemma that is most alike. Returns `None` for copies, and where
/// the lead does not change hands within the pair's range.
pub fn bisector(pair: &mut Pair<'_>) -> Option<Bisector> {
    let (a, b) = pair.objects();
    if let Some(bisector) = by_lemma(pair) {
        return Some(bisector);
    }
    let ((lower, middle, upper), (other_lower, other_middle, other_upper)) = (ends(a), ends(b));
    let (low, high) = (lower.min(other_lower), upper.max(other_upper));
    // The search expects the first of the pair to lead at lower values of its parameter.
    let mut search = |first_is_left: bool, guess: f64, low: f64, high: f64| {
        let sign = if first_is_left { 1.0 } else { -1.0 };
        let (from, to) = (sign * low, sign * high);
        pair.tie_along(|s| point(sign * s), sign * guess, from.min(to)..=from.max(to))
            .map(|s| sign * s)
    };
    match closed_form(a, b) {
        _ if a.is_copy_of(b) => None,
        Some(Bisector::Between(left, right)) => {
            let first_is_long = a.radius() > b.radius();
            let left = search(first_is_long, left, low, middle)?;
            Some(Bisector::Between(left, search(!first_is_long, right, middle, high)?))
        }
        Some(Bisector::At(guess)) => {
            search(middle < other_middle, guess, low, high).map(Bisector::At)
        }
        None => {
            // The shorter's end that faces the longer's midpoint, as in Lemma 4.3 (1) and (2).
            let (long, short) =
                if a.radius() >= b.radius() { (middle, b) } else { (other_middle, a) };
            let (short_lower, short_middle, short_upper) = ends(short);
            let is_nested = (lower <= other_lower) == (other_upper <= upper);
            let facing = if !is_nested {
                short_middle
            } else if short_middle < long {
                short_upper
            } else {
                short_lower
            };
            search(middle < other_middle, long.midpoint(facing), low, high).map(Bisector::At)
        }
    }
}
