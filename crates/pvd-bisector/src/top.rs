//! The few most probable objects in order, and how far that order holds.

use std::borrow::Borrow;

use pvd_model::{DistanceLaw, Law, Object, Point};

use crate::Judge;
use crate::dominance::dominance_radius;
use crate::judge::{ACCURACY, QUICK};
use crate::order::{duel, prevails};

/// With more candidates than this, dominance hardly ever orders them.
const FEW: usize = 8;

/// Moving an object by a length changes the chance of any event by at most this times that length
/// over its radius. It is reached by the ball; the other laws have from 0.4 to 0.64.
const VARIATION: f64 = 0.75;

/// What [`Judge::top`] is asked.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct TopRequest {
    at: Point,
    k: usize,
    known: f64,
    winner: Option<usize>,
}

impl TopRequest {
    /// Asks for up to `k` objects at a position.
    pub fn new(at: Point, k: usize) -> Self {
        Self { at, k, known: f64::INFINITY, winner: None }
    }

    /// Says that the objects are only those that come within this distance.
    #[must_use]
    pub fn known(self, known: f64) -> Self {
        Self { known, ..self }
    }

    /// Gives the index of the winner, where a core has shown it.
    #[must_use]
    pub fn winner(self, winner: Option<usize>) -> Self {
        Self { winner, ..self }
    }
}

impl Judge {
    /// Sets `top` to the indices of the most probable objects that have a chance, in order. Returns
    /// how far from the position that list stays true, or `None` if too little is known to tell.
    #[doc(hidden)]
    pub fn top<O: Borrow<Object>>(
        &mut self,
        objects: &[O],
        request: &TopRequest,
        top: &mut Vec<usize>,
    ) -> Option<f64> {
        self.shortlist.fill(self.space, objects, request.at);
        let edge = request.known - self.shortlist.origin();
        self.ranking.clear();
        let mut error = 0.0;
        if !(edge > 0.0 && self.order_by_dominance(objects, request, top)) {
            error = self.order_by_integrating(objects, request.k, edge)?;
            top.clear();
            top.extend(self.ranking.iter().take(request.k).map(|entry| entry.0));
        }
        Some(self.lasting(objects, top, request.k, error).min(0.5 * edge))
    }

    fn order_by_dominance<O: Borrow<Object>>(
        &mut self,
        objects: &[O],
        request: &TopRequest,
        top: &mut Vec<usize>,
    ) -> bool {
        let (count, list) = (self.shortlist.laws().len(), &mut self.shortlist);
        // A Gaussian within its reach may still have no chance worth listing.
        if count > FEW
            || (count > 1 && list.laws().iter().any(|law| law.shape.law() == Law::Gaussian))
        {
            return false;
        }
        let shown = list.indices().iter().position(|&index| Some(index) == request.winner);
        let mut shown = shown.or_else(|| duel(list.laws()));
        top.clear();
        for rank in 0..count.min(request.k) {
            let leads = |&one: &usize| {
                (rank..count).all(|other| other == one || prevails(list, objects, one, other))
            };
            let Some(next) = shown.take().or_else(|| (rank..count).find(leads)) else {
                return false;
            };
            list.swap(rank, next);
            // Offsets are measured from the smallest maxdist.
            let law = list.laws()[rank];
            top.extend(
                (law.nearest() < 0.0 || law.farthest() <= 0.0).then_some(list.indices()[rank]),
            );
        }
        true
    }

    /// Leaves the ranking with its first `k` in the right order, and returns its accuracy.
    fn order_by_integrating<O: Borrow<Object>>(
        &mut self,
        objects: &[O],
        k: usize,
        edge: f64,
    ) -> Option<f64> {
        self.integrations += 1;
        let fine = ACCURACY * self.tolerance.get();
        if QUICK > fine {
            self.rank(objects, QUICK, edge)?;
            let chance = |rank: usize| self.ranking.get(rank).map_or(0.0, |entry| entry.1);
            let ranks = k.min(self.shortlist.laws().len());
            if (0..ranks).all(|rank| chance(rank) - chance(rank + 1) > 2.0 * QUICK) {
                return Some(QUICK);
            }
        }
        self.rank(objects, fine, edge).map(|()| fine)
    }

    /// How far the same objects keep a chance and their order, by dominance or, if the ranking has
    /// probabilities that are within `error`, because these cannot change fast.
    fn lasting<O: Borrow<Object>>(
        &self,
        objects: &[O],
        top: &[usize],
        k: usize,
        error: f64,
    ) -> f64 {
        let (distances, limit) = (self.shortlist.distances(), self.shortlist.origin());
        let law =
            |index: usize| objects[index].borrow().law_at_distance(self.space, distances[index]);
        // Every distance changes at most as fast as the position, and so does the smallest maxdist.
        let way_in = |law: DistanceLaw| 0.5 * (law.distance * (1.0 - 1e-14) - law.reach() - limit);
        let rate = |within: f64| -> f64 {
            let near = (0..objects.len()).map(law).filter(|&law| way_in(law) <= within);
            near.map(|law| VARIATION / law.radius).sum()
        };
        let chance = |rank: usize| self.ranking.get(rank).map_or(0.0, |entry| entry.1);
        let most = if self.ranking.is_empty() { 0.0 } else { 0.5 / rate(0.0) };
        let rate = if most > 0.0 { rate(most) } else { f64::INFINITY };
        let by_rate = |lead: f64| ((lead - 2.0 * error) / (2.0 * rate)).min(most);

        let mut radius = f64::INFINITY;
        for (rank, &index) in top.iter().enumerate() {
            let (own, later) = (law(index), top.get(rank + 1));
            let others = (0..objects.len()).filter(|other| !top.contains(other));
            let dominance = match later {
                Some(&next) => dominance_radius(&own, &law(next)),
                None if top.len() < k => {
                    others.map(|other| way_in(law(other))).fold(f64::INFINITY, f64::min)
                }
                None => others
                    .map(|other| dominance_radius(&own, &law(other)))
                    .fold(f64::INFINITY, f64::min),
            };
            let is_ordered = later.is_some() || top.len() == k;
            let order = if is_ordered {
                dominance.max(by_rate(chance(rank) - chance(rank + 1)))
            } else {
                dominance
            };
            // The winner always has a chance.
            let is_uniform = own.shape.law() == Law::Uniform;
            let stays = by_rate(chance(rank)).max(if is_uniform { -way_in(own) } else { 0.0 });
            radius = radius.min(order).min(if rank == 0 { f64::INFINITY } else { stays });
        }
        radius
    }
}
