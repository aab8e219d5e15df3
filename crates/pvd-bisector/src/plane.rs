//! The probabilistic bisector of two discs: the paper's Lemmas 4.4 to 4.7.
//!
//! It is described by its *shift* from the bisector of the two centres. Positive shifts are towards
//! the second disc.

use std::ops::RangeInclusive;

use pvd_model::{Object, Point, Space};

use crate::{Pair, duel::power_guess};

/// The ordinary bisector of two centres, as a pair of axes.
#[derive(Clone, Copy, Debug)]
pub struct Midline {
    middle: [f64; 2],
    /// The unit vector from the first centre to the second.
    axis: [f64; 2],
    apart: f64,
}

impl Midline {
    /// The midline of two discs, unless they are concentric.
    pub fn new(first: &Object, second: &Object) -> Option<Self> {
        let ([x, y, _], [u, v, _]) = (first.centre().axes(), second.centre().axes());
        let apart = first.centre().chord(second.centre());
        let (middle, axis) = ([0.5 * (x + u), 0.5 * (y + v)], [(u - x) / apart, (v - y) / apart]);
        (apart > 0.0).then_some(Self { middle, axis, apart })
    }

    /// The point `along` the bisector, to the left of the line of centres, and shifted off it.
    pub fn point(&self, along: f64, shift: f64) -> Point {
        let ([x, y], [u, v]) = (self.middle, self.axis);
        Point::from_axes([x + shift * u - along * v, y + shift * v + along * u, 0.0])
    }

    /// The `along` and the `shift` of a point.
    pub fn locate(&self, point: Point) -> (f64, f64) {
        let ([x, y, _], [u, v]) = (point.axes(), self.axis);
        let (x, y) = (x - self.middle[0], y - self.middle[1]);
        (y * u - x * v, x * u + y * v)
    }
}

/// The shift at which the pair ties, `along` the bisector of its centres.
///
/// With equal radii it is 0 whatever the other objects are (Lemma 4.4). Otherwise it is searched
/// from a first guess. For two discs alone it lies towards the larger (Lemma 4.6), and shrinks away
/// from the line of centres (Lemma 4.5), though not to 0. Returns `None` for concentric discs, and
/// where one disc leads on the whole line.
pub fn shift(pair: &mut Pair<'_>, along: f64) -> Option<f64> {
    let (first, second) = pair.objects();
    let midline = Midline::new(first, second)?;
    if first.radius() == second.radius() && first.law() == second.law() {
        return Some(0.0);
    }
    let [a, b] = [first, second].map(|object| object.law_at_distance(Space::Plane, 0.0));
    let guess = -power_guess(&a, &b) / (2.0 * midline.apart);
    let span = 4.0 * (midline.apart + along.abs() + first.reach() + second.reach());
    pair.tie_along(
        |shift| midline.point(along, shift),
        guess.clamp(-midline.apart, midline.apart),
        -span..=span,
    )
}

/// The parts of `segment`, a stretch of the centres' bisector, on which `third` has a chance against
/// the pair and so can move its probabilistic bisector (Lemma 4.7). There are at most two.
pub fn influenced(
    first: &Object,
    second: &Object,
    third: &Object,
    segment: RangeInclusive<f64>,
) -> Vec<RangeInclusive<f64>> {
    let Some(midline) = Midline::new(first, second) else { return Vec::new() };
    let (low, high) = segment.into_inner();
    let (along, across) = midline.locate(third.centre());
    let (half, reach) = (0.5 * midline.apart, first.reach().min(second.reach()) + third.reach());
    // The ends solve hypot(s - along, across) = hypot(s, half) + reach. Squared twice, that is a
    // quadratic; its false roots only cut a part in two, and the parts are joined again below.
    let k = along * along + across * across - half * half - reach * reach;
    let (a, b, c) =
        (along * along - reach * reach, -k * along, 0.25 * k * k - (reach * half).powi(2));
    let q = -0.5 * (b + (b * b - 4.0 * a * c).max(0.0).sqrt().copysign(b));
    let mut cuts: Vec<f64> =
        [q / a, c / q].into_iter().filter(|&s| low < s && s < high).chain([low, high]).collect();
    cuts.sort_by(f64::total_cmp);

    let mut parts: Vec<RangeInclusive<f64>> = Vec::new();
    for ends in cuts.windows(2) {
        let s = 0.5 * (ends[0] + ends[1]);
        if (s - along).hypot(across) < s.hypot(half) + reach {
            let start =
                parts.pop_if(|last| *last.end() == ends[0]).map_or(ends[0], |last| *last.start());
            parts.push(start..=ends[1]);
        }
    }
    parts
}
