//! Cuts the frame into boxes in which the boundary is absent, straight, or too small to matter.

use std::sync::atomic::{AtomicUsize, Ordering};

use pvd_bisector::Survey;
use rayon::prelude::*;

use crate::lattice::{Site, corners};
use crate::probe::{Crossing, Label, Probe, Scene};
use crate::{DEFAULT_PRECISION, Error};

/// Samples are trusted only in a box below these shares of the local size: for a boundary between
/// the only two contenders, and for anything else.
const PAIR: f64 = 1.0 / 3.0;
const UNPROVED: f64 = 1.0 / 8.0;

/// A lead below this is not worth a boundary.
const TIE: f64 = 1e-6;

/// The most boxes, in all and for each object.
const BOXES: usize = 4_000_000;
const BOXES_EACH: usize = 600;

/// Down to this depth, children are cut in parallel.
const PARALLEL: u32 = 8;

/// A box that is cut no further.
pub(crate) struct Leaf {
    pub(crate) min: Site,
    pub(crate) max: Site,
    /// The objects that have a chance in it, or only the winner if a bound shows one.
    pub(crate) candidates: Box<[Label]>,
    /// How far an outline may be from the boundary here. Half is left for simplifying.
    pub(crate) precision: f64,
}

pub(crate) fn cut(scene: &Scene<'_>, precision: Option<f64>) -> Result<Vec<Leaf>, Error> {
    let (count, last) = (scene.objects.len(), scene.lattice.last);
    let job = Job {
        scene,
        precision,
        diagonal: scene.lattice.distance([0, 0], last),
        boxes: AtomicUsize::new(0),
        most: BOXES + BOXES_EACH * count,
    };
    let all: Vec<Label> = (0..).take(count).collect();
    let mut cutter = Cutter::new(&job);
    cutter.visit([0, 0], last, &all, count, 0)?;
    Ok(cutter.leaves)
}

struct Job<'a> {
    scene: &'a Scene<'a>,
    precision: Option<f64>,
    diagonal: f64,
    boxes: AtomicUsize,
    most: usize,
}

struct Cutter<'a> {
    job: &'a Job<'a>,
    survey: Survey,
    probe: Probe<'a>,
    leaves: Vec<Leaf>,
}

impl<'a> Cutter<'a> {
    fn new(job: &'a Job<'a>) -> Self {
        let survey = Survey::new(job.scene.lattice.space, job.scene.tolerance);
        Self { job, survey, probe: Probe::new(job.scene), leaves: Vec::new() }
    }

    fn visit(
        &mut self,
        min: Site,
        max: Site,
        among: &[Label],
        contenders: usize,
        depth: u32,
    ) -> Result<(), Error> {
        let (job, lattice) = (self.job, &self.job.scene.lattice);
        if job.boxes.fetch_add(1, Ordering::Relaxed) >= job.most {
            return Err(Error::TooDetailed(job.most));
        }
        self.survey.fill(&lattice.patch(min, max), job.scene.objects, among, contenders);
        self.survey.eliminate();
        let contenders = self.survey.contenders().len();
        let local = self.survey.reach().min(job.diagonal);
        let precision = job.precision.unwrap_or(DEFAULT_PRECISION * local);
        let kept = if contenders == 1 { 1 } else { usize::MAX };
        let leaf =
            Leaf { min, max, candidates: self.survey.candidates().take(kept).collect(), precision };

        let size = lattice.distance(min, max);
        let is_done =
            contenders <= 1 || size <= precision || self.is_plain(&leaf, contenders, size / local);
        let children = if is_done { Vec::new() } else { children(min, max, lattice.scale(min)) };
        if children.len() <= 1 {
            self.leaves.push(leaf);
        } else if depth < PARALLEL {
            let parts = children.into_par_iter().map(|(min, max)| {
                let mut cutter = Self::new(job);
                cutter.visit(min, max, &leaf.candidates, contenders, depth + 1)?;
                Ok(cutter.leaves)
            });
            self.leaves.extend(parts.collect::<Result<Vec<_>, Error>>()?.into_iter().flatten());
        } else {
            for (min, max) in children {
                self.visit(min, max, &leaf.candidates, contenders, depth + 1)?;
            }
        }
        Ok(())
    }

    /// Whether samples show one straight boundary or none, in a box of this share of the local size.
    fn is_plain(&mut self, leaf: &Leaf, contenders: usize, share: f64) -> bool {
        if share > if contenders == 2 { PAIR } else { UNPROVED } {
            return false;
        }
        let probe = self.probe.among(&leaf.candidates);
        let ring = corners(leaf.min, leaf.max).map(|site| (site, probe.winner(site)));
        let changes = (0..4).filter(|&side| ring[side].1 != ring[(side + 1) % 4].1).count();
        if changes == 2 {
            let mut found = Vec::new();
            for side in 0..4 {
                probe.crossings(ring[side], ring[(side + 1) % 4], leaf.precision / 8.0, &mut found);
            }
            if matches!(found[..], [from, to] if self.is_straight(leaf, from, to)) {
                return true;
            }
        }
        share <= UNPROVED && self.is_level(leaf, contenders, changes == 0)
    }

    /// Whether the two winners are found close by on their own sides of a chord, all along it.
    fn is_straight(&mut self, leaf: &Leaf, from: Crossing, to: Crossing) -> bool {
        let scale = self.job.scene.lattice.scale(leaf.min);
        let along = [0, 1].map(|axis| (to.site[axis] - from.site[axis]) as f64);
        let left = [-along[1] * scale[1], along[0] * scale[0]];
        let aside = 0.4 * leaf.precision / left[0].hypot(left[1]);
        [0.5, 0.2, 0.8].into_iter().all(|share| {
            [(aside, from.before), (-aside, from.after)].into_iter().all(|(aside, label)| {
                let site = [0, 1].map(|axis| {
                    let offset = share * along[axis] + aside * left[axis] / scale[axis];
                    from.site[axis].saturating_add(offset as i64)
                });
                // Beyond the box, the boundary is a neighbour's to find.
                let inside = [0, 1].map(|axis| site[axis].clamp(leaf.min[axis], leaf.max[axis]));
                self.probe.winner(inside) == label || inside != site
            })
        })
    }

    /// Whether one object's lead sags too little to vanish between samples, or all is a tie.
    /// No bound can part objects that are nearly copies, so without this they would be cut for ever.
    fn is_level(&mut self, leaf: &Leaf, contenders: usize, mut agree: bool) -> bool {
        let tie = TIE.min(self.job.scene.tolerance.get());
        let (mut leads, mut first, mut all_tie) = ([0.0; 9], None, true);
        for (lead, index) in leads.iter_mut().zip(0..) {
            let halves = [index % 3, index / 3];
            let site = [0, 1].map(|a| leaf.min[a] + (leaf.max[a] - leaf.min[a]) * halves[a] / 2);
            let winner;
            (winner, *lead) = self.probe.lead(site, contenders);
            agree &= *first.get_or_insert(winner) == winner;
            all_tie &= *lead <= tie;
            if !(agree || all_tie) {
                return false;
            }
        }
        let lines = [[0, 1, 2], [3, 4, 5], [6, 7, 8], [0, 3, 6], [1, 4, 7], [2, 5, 8]];
        let mut samples = lines.into_iter().map(|line| line.map(|index| leads[index]));
        all_tie || samples.all(|[a, b, c]| 0.5 * (a + c) - b < a.min(b).min(c))
    }
}

/// Cuts each side that is not much the shorter. The cuts are off centre, and differently so on the
/// two axes, because symmetric data has boundaries along the middle, where rounding picks winners.
fn children(min: Site, max: Site, scale: [f64; 2]) -> Vec<(Site, Site)> {
    let steps = [0, 1].map(|axis| max[axis] - min[axis]);
    let sides =
        [0, 1].map(|axis| if steps[axis] < 8 { 0.0 } else { steps[axis] as f64 * scale[axis] });
    let [xs, ys] = [(0, 127), (1, 131)].map(|(axis, share)| {
        let cut = (min[axis] + steps[axis] * share / 257) & !1;
        if sides[axis] > 0.6 * sides[1 - axis] {
            vec![(min[axis], cut), (cut, max[axis])]
        } else {
            vec![(min[axis], max[axis])]
        }
    });
    ys.iter().flat_map(|y| xs.iter().map(|x| ([x.0, y.0], [x.1, y.1]))).collect()
}
