//! The paper's FindProbBisector1D, which also serves across an edge in the plane.

use pvd_integrate::{Integral, Integrator, Shortlist};
use pvd_model::{Object, Point, Tolerance};

use crate::neighbours::Neighbours;

/// The first step of a search, as a share of the two radii together.
const FIRST_STEP: f64 = 1.0 / 32.0;

/// How closely the start of a stretch of ties is placed, as the same share.
const RESOLUTION: f64 = 1.0 / 128.0;

/// The accuracy of a first look, which mostly shows who leads.
const QUICK: f64 = 1e-3;

/// Among more objects with a chance than this, the first look is the only one, and probabilities
/// count as equal within [`CROWD_THRESHOLD`]. Finer looks there would take most of a build.
const CROWD: usize = 32;
const CROWD_THRESHOLD: f64 = 1e-5;

/// A bracket is narrowed at most this often.
const MAX_STEPS: usize = 100;

/// Whose presence counts when two objects are compared.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Company {
    Alone,
    Everyone,
}

/// Two objects to compare. The first is expected to lead at lower places of a search.
#[derive(Clone, Copy)]
pub(crate) struct Duel {
    pub(crate) pair: [usize; 2],
    pub(crate) company: Company,
}

/// Scratch space for searches: keep one a thread.
pub(crate) struct Search<'a> {
    pub(crate) neighbours: &'a Neighbours,
    /// Probabilities closer than this count as equal.
    threshold: f64,
    integrator: Integrator,
    shortlist: Shortlist,
    present: Vec<&'a Object>,
}

impl<'a> Search<'a> {
    pub(crate) fn new(neighbours: &'a Neighbours, tolerance: Tolerance) -> Self {
        let (integrator, shortlist, present) = Default::default();
        Self { neighbours, threshold: 0.5 * tolerance.get(), integrator, shortlist, present }
    }

    /// The first object's probability less the second's, or 0 if they count as equal. The sign is
    /// sure, and the size is good enough to aim a search.
    pub(crate) fn lead(&mut self, duel: Duel, at: Point) -> f64 {
        self.gather(duel, at);
        // The list keeps the order of the objects, so those of the pair that have a chance are first.
        let (laws, indices) = (self.shortlist.laws(), self.shortlist.indices());
        let contenders = indices.iter().take_while(|&&index| index < 2).count();
        if contenders == 0 {
            return 0.0;
        }
        let (fine, mut lead) = (0.25 * self.threshold, 0.0);
        for accuracy in [QUICK.max(fine), fine] {
            let integral = Integral::new(laws, accuracy).contenders(contenders);
            let estimate = self.integrator.integrate(&integral);
            let signed = |(&p, &index): (&f64, &usize)| if index == 0 { p } else { -p };
            lead = estimate.probabilities.iter().zip(indices).map(signed).sum::<f64>();
            if laws.len() > CROWD {
                return if lead.abs() > self.threshold.max(CROWD_THRESHOLD) { lead } else { 0.0 };
            }
            if lead.abs() > self.threshold + 2.0 * estimate.error + estimate.remainder {
                break;
            }
        }
        if lead.abs() > self.threshold { lead } else { 0.0 }
    }

    fn gather(&mut self, Duel { pair, company }: Duel, at: Point) {
        let all = self.neighbours;
        self.present.clear();
        self.present.extend(pair.map(|index| &all.objects[index]));
        if company == Company::Everyone {
            let maxdist = all.maxdist(pair[0], at).min(all.maxdist(pair[1], at));
            let others = all.within(at, maxdist).filter(|index| !pair.contains(index));
            self.present.extend(others.map(|index| &all.objects[index]));
        }
        self.shortlist.fill(all.space, &self.present, at);
    }

    /// Steps along `line` from a place with a known lead, which is not 0, towards `end`, until the
    /// ranking swaps or ties. Returns the tie, or `None` if `end` comes first.
    pub(crate) fn tie(
        &mut self,
        duel: Duel,
        line: impl Fn(f64) -> Point,
        mut before: (f64, f64),
        end: f64,
    ) -> Option<f64> {
        let radii: f64 = duel.pair.iter().map(|&i| self.neighbours.objects[i].radius()).sum();
        let whole = end - before.0;
        // The floor bounds the number of steps when the objects are tiny beside their distance.
        let scale = radii.max(1e-9 * whole.abs());
        let mut step = (FIRST_STEP * scale).copysign(whole);
        while before.0 != end {
            let next = if step.abs() < (end - before.0).abs() { before.0 + step } else { end };
            let after = (next, self.lead(duel, line(next)));
            if after.1 * before.1 <= 0.0 {
                return Some(self.narrow(duel, line, before, after, RESOLUTION * scale));
            }
            (before, step) = (after, 2.0 * step);
        }
        None
    }

    /// Narrows a bracket of places and leads: by false position (the Illinois rule) across a swap,
    /// and by halving towards the start of a stretch of ties.
    fn narrow(
        &mut self,
        duel: Duel,
        line: impl Fn(f64) -> Point,
        mut before: (f64, f64),
        mut after: (f64, f64),
        resolution: f64,
    ) -> f64 {
        let mut last_moved_before = None;
        for _ in 0..MAX_STEPS {
            let (width, swapped) = (after.0 - before.0, after.1 != 0.0);
            if !swapped && width.abs() <= resolution {
                break;
            }
            let share = if swapped { before.1 / (before.1 - after.1) } else { 0.5 };
            let place = before.0 + share * width;
            if place == before.0 || place == after.0 {
                return place;
            }
            let lead = self.lead(duel, line(place));
            if swapped && lead == 0.0 {
                return place;
            }
            let moves_before = lead * before.1 > 0.0;
            let (moved, kept) =
                if moves_before { (&mut before, &mut after) } else { (&mut after, &mut before) };
            *moved = (place, lead);
            if last_moved_before.replace(moves_before) == Some(moves_before) {
                kept.1 *= 0.5;
            }
        }
        after.0
    }
}
