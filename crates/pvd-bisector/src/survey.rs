//! Bounds on every distance over a patch, and which objects they leave in the race.

use pvd_integrate::Integrator;
use pvd_model::{DistanceLaw, Object, Point, Space, Tolerance};

use crate::Patch;

/// More than the relative rounding error of a distance, here or where a margin is later applied.
pub(crate) const ROUNDING: f64 = 1e-14;

/// With more candidates than this, those beyond the horizon are worth finding and leaving out.
pub(crate) const CROWD: usize = 24;

/// What is known of one object over the patch.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    /// Where the object stands in the caller's list.
    pub(crate) index: u32,
    pub(crate) handle: u32,
    pub(crate) centre: Point,
    /// Its law from the nearest place of the patch.
    pub(crate) near: DistanceLaw,
    /// Its law from the farthest.
    pub(crate) far: DistanceLaw,
    /// The least and the greatest chord to its centre, and the chord from each corner.
    pub(crate) chords: (f64, f64),
    pub(crate) corners: [f64; 8],
    /// The distance's tangent plane in the middle of the patch, at each corner. It is never above
    /// the distance, which is convex.
    pub(crate) tangents: [f64; 8],
}

impl Span {
    /// The object's law from `distance` away.
    pub(crate) fn law(&self, distance: f64) -> DistanceLaw {
        DistanceLaw::new(self.near.shape, distance, self.near.radius)
    }
}

/// Shows which objects can matter, and which can win, anywhere in a [`Patch`].
///
/// After [`fill`](Self::fill), the *candidates* are the objects that have a chance somewhere in the
/// patch, and the *contenders* are those of them that may win somewhere. Methods name a contender
/// by its position in [`contenders`](Self::contenders), and panic on one that is not there.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Survey {
    pub(crate) space: Space,
    pub(crate) tolerance: Tolerance,
    pub(crate) integrator: Integrator,
    /// The contenders, and then the other candidates.
    pub(crate) spans: Vec<Span>,
    pub(crate) contenders: usize,
    pub(crate) diameter: f64,
    /// Where bounds stop integrating, as a distance.
    pub(crate) edge: f64,
    pub(crate) near: Vec<DistanceLaw>,
    pub(crate) far: Vec<DistanceLaw>,
    pub(crate) work: u64,
    pub(crate) corners: usize,
    reach: f64,
    /// How far the patch may stray from the hull of its corners.
    pub(crate) slack: f64,
    chords: Vec<(f64, f64)>,
}

impl Survey {
    /// A survey for objects of one space. It is scratch space: keep one a thread.
    pub fn new(space: Space, tolerance: Tolerance) -> Self {
        let (integrator, spans, near, far) = Default::default();
        let (diameter, edge, reach) = (0.0, 0.0, 0.0);
        Self {
            space,
            tolerance,
            integrator,
            spans,
            contenders: 0,
            diameter,
            edge,
            near,
            far,
            work: 0,
            corners: 0,
            slack: 0.0,
            chords: Vec::new(),
            reach,
        }
    }

    /// Surveys a patch. `among` gives the index in `objects` of everything that may have a chance
    /// there, and only the first `contenders` of them may win. Dominance narrows those further.
    ///
    /// # Panics
    /// If an index is not in `objects`.
    pub fn fill(&mut self, patch: &Patch, objects: &[Object], among: &[u32], contenders: usize) {
        (self.corners, self.diameter) = (patch.corners().len(), patch.diameter());
        self.work += among.len() as u64;
        self.near.clear();
        self.far.clear();
        self.chords.clear();
        self.slack = patch.slack;
        for &index in among {
            let object = &objects[index as usize];
            let (near, far) = patch.chords(object.centre());
            self.chords.push((near, far));
            self.near.push(
                object.law_at_distance(self.space, self.space.shortest(near) * (1.0 - ROUNDING)),
            );
            self.far.push(
                object.law_at_distance(self.space, self.space.longest(far) * (1.0 + ROUNDING)),
            );
        }
        self.reach = self.far.iter().map(DistanceLaw::farthest).fold(f64::INFINITY, f64::min);
        self.edge = f64::INFINITY;
        if self.far.iter().filter(|law| law.nearest() < self.reach).count() > CROWD {
            let limit = self.reach;
            self.reach = self.integrator.horizon(&self.far, self.tolerance.negligible());
            self.edge = if self.reach < limit { self.reach } else { f64::INFINITY };
            self.work += among.len() as u64;
        }

        self.spans.clear();
        self.contenders = 0;
        let middle = patch.centre();
        for (position, &index) in among.iter().enumerate() {
            let (near, far) = (self.near[position], self.far[position]);
            if near.nearest() <= self.reach {
                let object = &objects[index as usize];
                let (centre, handle) = (object.centre(), object.handle().0);
                let mut span = Span {
                    index,
                    handle,
                    centre,
                    near,
                    far,
                    chords: self.chords[position],
                    corners: [0.0; 8],
                    tangents: [0.0; 8],
                };
                measure(&mut span, patch, middle);
                self.spans.push(span);
                self.contenders += usize::from(position < contenders);
            }
        }
        self.keep_undominated();
        self.drop_outsiders();
    }

    /// The index of each candidate, the contenders first.
    pub fn candidates(&self) -> impl ExactSizeIterator<Item = u32> + '_ {
        self.spans.iter().map(|span| span.index)
    }

    /// The index of each contender.
    pub fn contenders(&self) -> impl ExactSizeIterator<Item = u32> + '_ {
        self.candidates().take(self.contenders)
    }

    /// An object that comes no nearer to the patch than this has no effect on it.
    pub fn reach(&self) -> f64 {
        self.reach
    }

    /// A count of the laws sampled so far, by which a caller can cap its work repeatably.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Whether `leader` beats `rival` throughout the patch by dominance, or as the earlier copy.
    fn prevails(&self, leader: usize, rival: usize) -> bool {
        let (ours, theirs) = (&self.spans[leader], &self.spans[rival]);
        if ours.centre == theirs.centre && ours.near == theirs.near {
            return (ours.handle, ours.index) < (theirs.handle, theirs.index);
        }
        self.is_farther_by(leader, rival, self.dominance_margin(leader, rival))
    }

    fn keep_undominated(&mut self) {
        let mut count = 0;
        for next in 0..self.contenders {
            self.work += count as u64 / 4;
            if (0..count).any(|kept| self.prevails(kept, next)) {
                continue;
            }
            for kept in (0..count).rev() {
                if self.prevails(next, kept) {
                    count -= 1;
                    self.spans.swap(kept, count);
                }
            }
            self.spans.swap(count, next);
            count += 1;
        }
        self.contenders = count;
    }

    /// Drops each candidate that is wholly beyond one of the first few contenders throughout.
    fn drop_outsiders(&mut self) {
        for other in (self.contenders..self.spans.len()).rev() {
            let is_beyond = |first: usize| {
                let apart = self.spans[first].near.reach() + self.spans[other].near.reach();
                self.is_farther_by(first, other, apart + self.rounding(first, other))
            };
            if (0..self.contenders.min(8)).any(is_beyond) {
                self.spans.swap_remove(other);
            }
        }
    }
}

fn measure(span: &mut Span, patch: &Patch, middle: Point) {
    let (centre, from_middle) = (span.centre.axes(), middle.chord(span.centre));
    let scale = if from_middle > 0.0 { 1.0 / from_middle } else { 0.0 };
    let direction: [f64; 3] =
        std::array::from_fn(|axis| (middle.axes()[axis] - centre[axis]) * scale);
    for (index, corner) in patch.corners().iter().enumerate() {
        span.corners[index] = corner.chord(span.centre);
        span.tangents[index] =
            (0..3).map(|axis| (corner.axes()[axis] - centre[axis]) * direction[axis]).sum();
    }
}
