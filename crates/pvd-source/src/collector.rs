use std::borrow::Borrow;

use pvd_integrate::Integrator;
use pvd_model::{DistanceLaw, Object, Point, Space, Tolerance};

use crate::{KnownRegion, RegionRequest};

/// With this many objects in hand, a horizon short of the smallest maxdist is worth finding.
const CROWD: usize = 48;

/// Gathers a [`KnownRegion`] from a search of any spatial index.
///
/// The search offers objects in any order, nearest first for speed, and may skip whatever is
/// farther than the current [`bound`](Self::bound).
#[derive(Debug)]
pub struct Collector<O> {
    space: Space,
    negligible: f64,
    at: Point,
    k: usize,
    room: f64,
    /// Each with its mindist.
    found: Vec<(f64, O)>,
    /// The least mindist so far.
    least: f64,
    /// No object beyond this has a chance at the centre.
    needed: f64,
    /// An upper bound on the `k`th mindist.
    kth: f64,
    bound: f64,
    /// The numbers of objects at which to look again at the `k`th mindist and at the horizon.
    next_selection: usize,
    next_horizon: usize,
}

impl<O: Borrow<Object>> Collector<O> {
    /// Begins the region asked for.
    pub fn new(space: Space, tolerance: Tolerance, request: &RegionRequest) -> Self {
        let RegionRequest { at, k, room } = *request;
        Self {
            space,
            negligible: tolerance.negligible(),
            at,
            k,
            room,
            found: Vec::with_capacity(16 + 2 * k.min(256)),
            least: f64::INFINITY,
            needed: f64::INFINITY,
            kth: if k == 0 { 0.0 } else { f64::INFINITY },
            bound: f64::INFINITY,
            next_selection: if k == 0 { usize::MAX } else { k.saturating_add(1) },
            next_horizon: CROWD,
        }
    }

    /// Objects whose mindist is above this are not wanted.
    #[inline]
    pub fn bound(&self) -> f64 {
        self.bound
    }

    /// The bound never grows, because whatever was beyond it may have been passed over.
    #[inline]
    fn lower_bound(&mut self) {
        // In a crowd `k` objects are too few to move among, so the region grows with what is needed.
        let mut room = self.room;
        if self.k > 0 && self.kth < 1.5 * self.needed {
            let range = self.needed - self.least;
            let is_flat = range <= 1e-12 * self.needed && self.kth <= self.needed;
            room = room.max(if is_flat { 0.25 * self.needed } else { 0.5 * range });
        }
        self.bound = self.bound.min(((self.needed + room) * (1.0 + 1e-13)).max(self.kth));
    }

    /// Considers one object. Offer each at most once.
    #[inline]
    pub fn offer(&mut self, object: O) {
        let (centre, reach) = (object.borrow().centre(), object.borrow().reach());
        let chord = self.at.chord(centre);
        let nearest = chord * (1.0 - 1e-14) - reach;
        if nearest > self.bound() {
            return;
        }
        self.least = self.least.min(nearest.max(0.0));
        self.needed = self.needed.min(self.space.longest(chord) + reach);
        self.found.push((nearest, object));
        if self.found.len() >= self.next_selection.min(self.next_horizon) {
            self.tighten();
        }
        self.lower_bound();
    }

    /// Ends the search and writes its result.
    pub fn finish(mut self, region: &mut KnownRegion) {
        if self.k > 0 {
            self.select();
            self.lower_bound();
        }
        (region.centre, region.radius) = (self.at, self.bound());
        region.objects.clear();
        let within = self.found.iter().filter(|found| found.0 <= region.radius);
        region.objects.extend(within.map(|found| found.1.borrow().clone()));
    }

    #[cold]
    fn tighten(&mut self) {
        if self.found.len() >= self.next_selection {
            self.select();
        }
        let chancy = || {
            self.found.iter().filter(|found| found.0 < self.needed).map(|found| found.1.borrow())
        };
        let horizon_due = self.found.len() >= self.next_horizon;
        if horizon_due && chancy().count() >= CROWD {
            let laws: Vec<DistanceLaw> =
                chancy().map(|object| object.distance_law(self.space, self.at)).collect();
            // The horizon is placed no more finely than the distances that it comes from.
            let horizon = Integrator::new().horizon(&laws, self.negligible) * (1.0 + 1e-14);
            self.needed = self.needed.min(horizon);
        }
        self.lower_bound();
        let bound = self.bound;
        self.found.retain(|found| found.0 <= bound);
        if self.k > 0 {
            self.next_selection = self.found.len().max(self.k).saturating_mul(3) / 2 + 1;
        }
        if horizon_due {
            self.next_horizon = CROWD.max(3 * self.found.len());
        }
    }

    /// The region ends at the next object after the `k`th, which is as far as `k` objects reach.
    fn select(&mut self) {
        if self.found.len() > self.k {
            let (_, next, _) =
                self.found.select_nth_unstable_by(self.k, |a, b| a.0.total_cmp(&b.0));
            self.kth = self.kth.min(next.0.next_down());
        }
    }
}
