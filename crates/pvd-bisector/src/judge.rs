use std::borrow::Borrow;

use pvd_integrate::{Integral, Integrator, Shortlist};
use pvd_model::{DistanceLaw, Law, Object, Point, Space, Tolerance};

use crate::dominance::dominance_radius;
use crate::order::{duel, precedence, prevails, to_front};
use crate::survey::CROWD;

/// The accuracy of the first attempt at a decision. Nearly all end there.
pub(crate) const QUICK: f64 = 4e-3;

/// With more contenders than this, a rougher attempt comes first, to leave few of them.
const MANY: usize = 5;
const SIFTING: f64 = 0.032;

/// The share of the tolerance that each probability may be off by. Two such errors, a tie and the
/// objects left out by the caller still add up to less than the tolerance.
pub(crate) const ACCURACY: f64 = 0.4;

/// A smaller probability, such as the far tail of a Gaussian leaves, is no chance: it is below half
/// of the tightest tolerance, and would be written as 0.
pub(crate) const LEAST: f64 = 5e-10;

/// Decides Equation 1 at single positions, with as little integration as the decision needs.
///
/// Where probabilities are equal up to rounding, the smaller radius wins, then the nearer centre,
/// then the lower handle.
#[derive(Clone, Debug)]
pub struct Judge {
    pub(crate) space: Space,
    pub(crate) tolerance: Tolerance,
    pub(crate) integrator: Integrator,
    pub(crate) shortlist: Shortlist,
    pub(crate) ranking: Vec<(usize, f64)>,
    pub(crate) integrations: u64,
}

impl Judge {
    /// A judge for objects of one space.
    pub fn new(space: Space, tolerance: Tolerance) -> Self {
        let (integrator, shortlist) = Default::default();
        Self { space, tolerance, integrator, shortlist, ranking: Vec::new(), integrations: 0 }
    }

    /// How many calls so far needed Equation 1 to be integrated.
    pub fn integrations(&self) -> u64 {
        self.integrations
    }

    /// The index of the object that is most probably the nearest to `at`, unless there is none.
    pub fn winner<O: Borrow<Object>>(&mut self, objects: &[O], at: Point) -> Option<usize> {
        self.winner_within(objects, at, f64::INFINITY)
    }

    /// The winner when `objects` holds only those that come within `known` of `at`, or `None` if
    /// that is too little to tell.
    ///
    /// The answer is sure when some object lies wholly within `known` (the paper's Equation 2), or
    /// when the leader's probability up to there exceeds every other's by more than all that is
    /// left (in place of its Equation 3).
    #[doc(hidden)]
    pub fn winner_within<O: Borrow<Object>>(
        &mut self,
        objects: &[O],
        at: Point,
        known: f64,
    ) -> Option<usize> {
        self.shortlist.fill(self.space, objects, at);
        let edge = known - self.shortlist.origin();
        let (contenders, complete) = match self.narrow_crowd(edge) {
            Some(chancy) => (chancy, true),
            None => (self.shortlist.laws().len(), edge > 0.0),
        };
        let contenders = self.gather_undominated(objects, contenders);
        let (laws, indices) = (self.shortlist.laws(), self.shortlist.indices());
        if contenders == 0 || (contenders == 1 && complete) {
            return indices.first().copied();
        }
        match duel(laws).filter(|_| complete) {
            Some(winner) => Some(indices[winner]),
            None => self.race(objects, contenders, edge),
        }
    }

    /// Integrates the first `contenders` of the shortlist ever more finely, until one is ahead.
    fn race<O: Borrow<Object>>(
        &mut self,
        objects: &[O],
        mut contenders: usize,
        edge: f64,
    ) -> Option<usize> {
        self.integrations += 1;
        let (tie, fine) = (self.tie(), ACCURACY * self.tolerance.get());
        let mut accuracy = if contenders > MANY { SIFTING } else { QUICK }.max(fine);
        loop {
            let list = &mut self.shortlist;
            let integral = Integral::new(list.laws(), accuracy)
                .contenders(contenders)
                .edge(edge)
                .until_lead(tie);
            let estimate = self.integrator.integrate(&integral);
            let ((leader, lead), chances) = (estimate.leader(), estimate.probabilities);
            if lead > tie {
                return Some(list.indices()[leader]);
            }
            if estimate.remainder > accuracy / 8.0 {
                return None;
            }
            if accuracy == fine {
                let tied = (0..contenders)
                    .filter(|&i| chances[i] >= chances[leader] - tie - f32_noise(fine));
                return tied
                    .min_by(|&a, &b| precedence(list, objects, a, b))
                    .map(|i| list.indices()[i]);
            }
            // Every contender's kinks cost panels, so those that are surely behind drop out.
            let doubt = estimate.remainder + 2.0 * estimate.error;
            contenders = to_front(list, contenders, |entry, _| {
                chances[entry] + doubt + tie >= chances[leader]
            });
            accuracy = ((lead + doubt) / 3.0).min(accuracy / 3.0).max(fine);
        }
    }

    /// In a crowd that is known as far as its horizon, moves the objects that may win to the front of
    /// the shortlist, and counts them. A uniform object that holds everything within the horizon is
    /// as dense there as can be for its size, and so beats every larger one.
    fn narrow_crowd(&mut self, edge: f64) -> Option<usize> {
        let laws = Some(self.shortlist.laws()).filter(|laws| laws.len() > CROWD)?;
        let horizon = Some(self.integrator.horizon(laws, self.tolerance.negligible()))
            .filter(|&horizon| horizon < edge)?;
        let is_uniform = |law: &DistanceLaw| law.shape.law() == Law::Uniform;
        let holds_all = |law: &&DistanceLaw| {
            is_uniform(law) && horizon - law.offset <= law.radius - 2.0 * law.distance
        };
        let least =
            laws.iter().filter(holds_all).map(|law| law.radius).fold(f64::INFINITY, f64::min);
        let count = laws.len();
        Some(to_front(&mut self.shortlist, count, |_, law| {
            law.nearest() <= horizon && (law.radius <= least || !is_uniform(law))
        }))
    }

    /// The index of each object that nothing dominates at `at`. The winner is among them.
    #[doc(hidden)]
    pub fn contenders<O: Borrow<Object>>(&mut self, objects: &[O], at: Point) -> &[usize] {
        self.shortlist.fill(self.space, objects, at);
        let count = self.gather_undominated(objects, self.shortlist.laws().len());
        &self.shortlist.indices()[..count]
    }

    /// Every object with a chance at `at`, as its index and its probability, the winner first.
    pub fn ranking<O: Borrow<Object>>(&mut self, objects: &[O], at: Point) -> &[(usize, f64)] {
        self.ranking_within(objects, at, f64::INFINITY).unwrap_or_default()
    }

    /// The ranking when `objects` holds only those that come within `known` of `at`, or `None` if
    /// more than a negligible probability lies beyond.
    #[doc(hidden)]
    pub fn ranking_within<O: Borrow<Object>>(
        &mut self,
        objects: &[O],
        at: Point,
        known: f64,
    ) -> Option<&[(usize, f64)]> {
        self.shortlist.fill(self.space, objects, at);
        let edge = known - self.shortlist.origin();
        if let (&[only], true) = (self.shortlist.indices(), edge > 0.0) {
            self.ranking.clear();
            self.ranking.push((only, 1.0));
        } else {
            self.integrations += 1;
            self.rank(objects, ACCURACY * self.tolerance.get(), edge)?;
        }
        Some(&self.ranking)
    }

    /// Ranks the shortlist by integrating, unless too much is left at the edge.
    pub(crate) fn rank<O: Borrow<Object>>(
        &mut self,
        objects: &[O],
        accuracy: f64,
        edge: f64,
    ) -> Option<()> {
        let (laws, indices) = (self.shortlist.laws(), self.shortlist.indices());
        let tie = self.tie() + f32_noise(accuracy);
        self.ranking.clear();
        let estimate = self.integrator.integrate(&Integral::new(laws, accuracy).edge(edge));
        if estimate.remainder > accuracy / 4.0 {
            return None;
        }
        let chances = estimate.probabilities.iter().map(|p| p.min(1.0)).enumerate();
        self.ranking.extend(chances.filter(|&(_, probability)| probability >= LEAST));
        self.ranking.sort_unstable_by(|a, b| b.1.total_cmp(&a.1));
        let mut rest = &mut self.ranking[..];
        while let Some(&(_, best)) = rest.first() {
            let tied =
                rest.partition_point(|&(_, probability)| probability >= best - tie.min(0.5 * best));
            let (equals, lower) = rest.split_at_mut(tied);
            equals.sort_unstable_by(|a, b| precedence(&self.shortlist, objects, a.0, b.0));
            rest = lower;
        }
        self.ranking.iter_mut().for_each(|entry| entry.0 = indices[entry.0]);
        Some(())
    }

    /// How far from the position last judged its winner, `objects[winner]`, dominates all of
    /// `objects`. It is 0 or less if it does not do so even there.
    #[doc(hidden)]
    pub fn safe_radius<O: Borrow<Object>>(&self, objects: &[O], winner: usize) -> f64 {
        let distances = self.shortlist.distances();
        let Some((first, &distance)) =
            objects.get(winner).map(Borrow::borrow).zip(distances.get(winner))
        else {
            return 0.0;
        };
        let own = first.law_at_distance(self.space, distance);
        let mut radius = f64::INFINITY;
        for (index, (other, &farther)) in objects.iter().zip(distances).enumerate() {
            let safe = dominance_radius(&own, &other.borrow().law_at_distance(self.space, farther));
            radius = if index != winner && safe < radius { safe } else { radius };
        }
        radius
    }

    /// Probabilities closer than this are equal up to rounding.
    pub(crate) fn tie(&self) -> f64 {
        (1e-3 * self.tolerance.get()).min(1e-9)
    }

    /// Moves those of the shortlist's first `among` that nothing dominates to its front, and counts them.
    fn gather_undominated<O: Borrow<Object>>(&mut self, objects: &[O], among: usize) -> usize {
        let mut count = 0;
        for next in 0..among {
            if (0..count).any(|kept| prevails(&self.shortlist, objects, kept, next)) {
                continue;
            }
            for kept in (0..count).rev() {
                if prevails(&self.shortlist, objects, next, kept) {
                    count -= 1;
                    self.shortlist.swap(kept, count);
                }
            }
            self.shortlist.swap(count, next);
            count += 1;
        }
        count
    }
}

/// Loose accuracies are served in single precision, whose rounding then counts as a tie.
fn f32_noise(accuracy: f64) -> f64 {
    if accuracy >= 1e-4 { 2e-6 } else { 0.0 }
}
