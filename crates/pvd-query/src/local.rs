//! Answers from a known region: the incremental and sampled engines, and the precomputed one
//! wherever its tiles do not list the candidates.

use pvd_bisector::Judge;
use pvd_model::{Object, Point, Space};
use pvd_source::{Costs, KnownRegion, RegionRequest, Source};

use crate::{Chance, Error};

pub(crate) struct Local {
    space: Space,
    /// 0 for the sampled engine, which keeps nothing from one position to the next.
    k: usize,
    region: KnownRegion,
    winner: usize,
    /// The winner stands within `safe_radius` of `anchor`.
    anchor: Point,
    safe_radius: f64,
}

impl Local {
    pub(crate) fn new(space: Space, k: usize) -> Self {
        Self {
            space,
            k,
            region: KnownRegion::default(),
            winner: 0,
            anchor: Point::default(),
            safe_radius: 0.0,
        }
    }

    pub(crate) fn region(&self) -> &KnownRegion {
        &self.region
    }

    /// The winner that the last successful [`settle`](Self::settle) found.
    #[inline]
    pub(crate) fn winner(&self) -> &Object {
        &self.region.objects[self.winner]
    }

    /// Replaces the region.
    pub(crate) fn fetch(
        &mut self,
        request: RegionRequest,
        source: &dyn Source,
        costs: &mut Costs,
    ) -> Result<(), Error> {
        self.safe_radius = 0.0;
        costs.requests += 1;
        let fetched = source.known_region(&request, &mut self.region, costs);
        Ok(fetched.inspect_err(|_| self.region = KnownRegion::default())?)
    }

    /// How far around `at` the region in hand is complete, if it is of any use there.
    fn known_at(&self, at: Point) -> Option<f64> {
        Some(self.region.known_at(self.space, at)).filter(|&known| self.k > 0 && known > 0.0)
    }

    /// Finds the winner at a position.
    #[inline]
    pub(crate) fn settle(
        &mut self,
        at: Point,
        judge: &mut Judge,
        source: &dyn Source,
        costs: &mut Costs,
    ) -> Result<(), Error> {
        if self.space.distance(self.anchor, at) < self.safe_radius {
            return Ok(());
        }
        let held = self
            .known_at(at)
            .and_then(|known| judge.winner_within(&self.region.objects, at, known));
        self.winner = match held {
            Some(winner) => winner,
            None => {
                self.fetch(RegionRequest::new(at, self.k), source, costs)?;
                judge.winner(&self.region.objects, at).ok_or(Error::NoObjects)?
            }
        };
        if self.k > 0 {
            // The winner must go on dominating what is known, and stay nearer than what is not:
            // the second is the ellipse of Equation 2.
            let farthest = self.winner().distance_law(self.space, at).farthest();
            let ellipse = 0.5 * (self.region.known_at(self.space, at) - farthest);
            (self.anchor, self.safe_radius) =
                (at, ellipse.min(judge.safe_radius(&self.region.objects, self.winner)));
        }
        Ok(())
    }

    /// Lists every object with a chance at a position.
    pub(crate) fn rank(
        &mut self,
        at: Point,
        judge: &mut Judge,
        source: &dyn Source,
        costs: &mut Costs,
        chances: &mut Vec<Chance>,
    ) -> Result<(), Error> {
        if let Some(ranking) = self
            .known_at(at)
            .and_then(|known| judge.ranking_within(&self.region.objects, at, known))
        {
            Chance::list(ranking, &self.region.objects, chances);
        } else {
            self.fetch(RegionRequest::new(at, self.k), source, costs)?;
            Chance::list(judge.ranking(&self.region.objects, at), &self.region.objects, chances);
        }
        Ok(())
    }
}
