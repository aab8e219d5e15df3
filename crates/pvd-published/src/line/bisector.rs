//! Algorithm 1: the probabilistic bisectors of two intervals.

use pvd_model::{Object, Point};

use crate::search::{Company, Duel, Search};

/// A place where the object on the left gives way to the object on the right.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bisector {
    pub(super) at: f64,
    pub(super) left: usize,
    pub(super) right: usize,
}

/// A pair has at most two, the lower first.
pub(super) type Bisectors = [Option<Bisector>; 2];

/// An object as the paper's l, m, u and n.
#[derive(Clone, Copy)]
pub(super) struct Interval {
    pub(super) lower: f64,
    middle: f64,
    pub(super) upper: f64,
    length: f64,
}

impl Interval {
    pub(super) fn of(object: &Object) -> Self {
        let (middle, radius) = (object.centre().axes()[0], object.radius());
        Self { lower: middle - radius, middle, upper: middle + radius, length: 2.0 * radius }
    }

    fn overlaps(self, other: Self) -> bool {
        self.lower < other.upper && other.lower < self.upper
    }
}

pub(super) fn place(x: f64) -> Point {
    Point::from_axes([x, 0.0, 0.0])
}

fn between(a: f64, b: f64, left: usize, right: usize) -> Option<Bisector> {
    Some(Bisector { at: 0.5 * (a + b), left, right })
}

/// ProbBisector1D, for an object `i` that is sorted before `j`.
pub(super) fn bisectors(search: &mut Search<'_>, i: usize, j: usize) -> Bisectors {
    let all = search.neighbours;
    let [a, b] = [i, j].map(|index| Interval::of(&all.objects[index]));
    let (low, high) = (a.lower, a.upper.max(b.upper));
    let is_alone = || {
        let mut inside = all.within(place(0.5 * (low + high)), 0.5 * (high - low));
        inside.all(|index| index == i || index == j)
    };
    match by_lemmas((i, a), (j, b)) {
        Some(exact) if a.length == b.length || is_alone() => exact,
        _ => initial((i, a), (j, b)).map(|guess| refine(search, guess?, low, high)),
    }
}

/// Lemmas 4.1 to 4.3 as stated. All but the first also ask that no third object is in the range.
fn by_lemmas((i, a): (usize, Interval), (j, b): (usize, Interval)) -> Option<Bisectors> {
    if a.length == b.length || !a.overlaps(b) {
        return Some([between(a.middle, b.middle, i, j), None]);
    }
    let ((i, long), (j, short)) =
        if a.length > b.length { ((i, a), (j, b)) } else { ((j, b), (i, a)) };
    // Ends come from a centre and a radius, so equal ends can differ by rounding.
    let rounding = 4.0 * f64::EPSILON * (long.middle.abs() + long.length);
    let same = |x: f64, y: f64| (x - y).abs() <= rounding;
    if same(long.lower, short.lower) {
        Some([between(long.middle, short.upper, j, i), None])
    } else if same(long.upper, short.upper) {
        Some([between(long.middle, short.lower, i, j), None])
    } else if same(long.middle, short.middle) {
        Some([between(long.lower, short.lower, i, j), between(long.upper, short.upper, j, i)])
    } else {
        None
    }
}

/// The initial probabilistic bisectors, from the lemma whose case is most alike.
fn initial((i, a): (usize, Interval), (j, b): (usize, Interval)) -> Bisectors {
    if !a.overlaps(b) {
        [between(a.middle, b.middle, i, j), None]
    } else if a.lower < b.lower && b.upper < a.upper {
        [between(a.lower, b.lower, i, j), between(a.upper, b.upper, j, i)]
    } else if b.lower - a.lower < b.upper - a.upper {
        [between(b.middle, a.upper, i, j), None]
    } else {
        [between(a.middle, b.lower, i, j), None]
    }
}

/// FindProbBisector1D, within the range of the pair.
fn refine(search: &mut Search<'_>, guess: Bisector, low: f64, high: f64) -> Option<Bisector> {
    let duel = Duel { pair: [guess.left, guess.right], company: Company::Everyone };
    let lead = search.lead(duel, place(guess.at));
    if lead == 0.0 {
        return Some(guess);
    }
    let at = search.tie(duel, place, (guess.at, lead), if lead > 0.0 { high } else { low })?;
    Some(Bisector { at, ..guess })
}
