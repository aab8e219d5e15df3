//! The search for a tie along a line, from a first guess.

use pvd_integrate::Integrator;
use pvd_model::{Object, Point, Space, Tolerance};

/// The search doubles its step, and then halves its bracket, at most this often.
const MAX_STEPS: usize = 200;

/// Two objects of a set, whose probabilities are compared in the presence of the rest.
#[derive(Clone, Debug)]
pub struct Pair<'a> {
    space: Space,
    objects: &'a [Object],
    first: usize,
    second: usize,
    tolerance: Tolerance,
    integrator: Integrator,
}

impl<'a> Pair<'a> {
    /// The objects at these two indices, if they are different and both there.
    pub fn new(
        space: Space,
        objects: &'a [Object],
        first: usize,
        second: usize,
        tolerance: Tolerance,
    ) -> Option<Self> {
        let valid = first != second && first.max(second) < objects.len();
        valid.then(|| Self {
            space,
            objects,
            first,
            second,
            tolerance,
            integrator: Integrator::new(),
        })
    }

    /// The two objects.
    pub fn objects(&self) -> (&'a Object, &'a Object) {
        (&self.objects[self.first], &self.objects[self.second])
    }

    /// The objects of the set other than the two.
    pub fn others(&self) -> impl Iterator<Item = &'a Object> + use<'a> {
        let pair = [self.first, self.second];
        self.objects
            .iter()
            .enumerate()
            .filter(move |(index, _)| !pair.contains(index))
            .map(|(_, object)| object)
    }

    /// The first object's probability at `at`, less the second's.
    pub fn lead(&mut self, at: Point) -> f64 {
        let p = self.integrator.probabilities_at(self.space, self.objects, at, self.tolerance);
        p[self.first] - p[self.second]
    }

    /// Finds an `s` at which the two tie at `line(s)`, where the first object is expected to lead
    /// at lower `s`. It walks from `guess` in doubling steps until the lead changes hands, then
    /// bisects. Returns `None` if that does not happen within `range`.
    pub(crate) fn tie_along(
        &mut self,
        line: impl Fn(f64) -> Point,
        guess: f64,
        range: std::ops::RangeInclusive<f64>,
    ) -> Option<f64> {
        let (low, high) = range.into_inner();
        let equal = self.tolerance.get();
        let mut before = guess.max(low).min(high);
        let lead = self.lead(line(before));
        if lead.abs() <= equal {
            return Some(before);
        }
        let (first, second) = self.objects();
        let mut step =
            ((first.reach() + second.reach()) / 64.0).max((high - low) * 1e-9).copysign(lead);
        let mut after = None;
        for _ in 0..2 * MAX_STEPS {
            let next =
                after.map_or((before + step).max(low).min(high), |after| 0.5 * (before + after));
            if next == before || Some(next) == after {
                break;
            }
            // A stretch of ties counts as the far side, so the search ends where the stretch begins.
            if self.lead(line(next)) * lead.signum() > equal {
                (before, step) = (next, 2.0 * step);
            } else {
                after = Some(next);
            }
            if after.is_some_and(|after| {
                (after - before).abs() <= equal * (first.reach() + second.reach())
            }) {
                break;
            }
        }
        after
    }
}
