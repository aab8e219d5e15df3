//! Cuts the frame into boxes in which boundaries are absent, simple to follow, or too small to
//! matter. Each cut is searched once, and its crossings serve every box along it.

use std::sync::atomic::{AtomicUsize, Ordering};

use pvd_bisector::Survey;

use crate::edges::{Edge, border, join};
use crate::follow::Follower;
use crate::lattice::Site;
use crate::parcel::Parcel;
use crate::probe::{Label, Probe, Sample, Scene};
use crate::scan::{Crossing, Scan};
use crate::{DEFAULT_PRECISION, Error};

/// Samples are trusted only across a box or a stretch below this share of the local size.
const SMOOTH: f64 = 0.75;

/// A box below this share of the local size is not searched for islands.
const NO_ISLAND: f64 = 0.2;

/// An object with this share of the winner's probability may win nearby.
const CLOSE: f64 = 0.85;

/// Dominance compares all pairs, so it is not tried among more objects than this.
const CROWD: usize = 48;

/// The most boxes and edges, in all and for each object.
const PIECES: usize = 4_000_000;
const PIECES_EACH: usize = 600;

/// Down to this depth, halves are cut in parallel.
const PARALLEL: u32 = 14;

/// The edges between cells, and those along the frame.
pub(crate) fn trace(scene: &Scene<'_>, precision: Option<f64>) -> Result<Vec<Edge>, Error> {
    let (count, last) = (scene.objects.len(), scene.lattice.last);
    let job = Job {
        scene,
        precision,
        largest: scene.lattice.largest(),
        pieces: AtomicUsize::new(0),
        most: PIECES + PIECES_EACH * count,
    };
    let mut cutter = Cutter::new(&job);
    let all = Field { labels: (0..).take(count).collect(), contenders: count, local: job.largest };
    let corners = [[0, 0], [last[0], 0], last, [0, last[1]]]
        .map(|site| (site, cutter.probe.among(&all.labels).decide(site).winner));
    let mut crossings = Vec::new();
    for (from, to) in [(0, 1), (1, 2)] {
        crossings.extend(cutter.search([corners[from], corners[to]], &all));
    }
    for (from, to) in [(3, 2), (0, 3)] {
        let found = cutter.search([corners[from], corners[to]], &all);
        crossings.extend(found.iter().rev().map(Crossing::reversed));
    }
    let frame = Parcel { min: [0, 0], max: last, first: corners[0].1, crossings };
    cutter.edges = border(&frame);
    cutter.visit(&frame, &all, 0)?;
    Ok(cutter.edges)
}

struct Job<'a> {
    scene: &'a Scene<'a>,
    precision: Option<f64>,
    largest: f64,
    pieces: AtomicUsize,
    most: usize,
}

impl Job<'_> {
    /// How far an outline may be from the boundary. Half is left for simplifying.
    fn precision(&self, field: &Field) -> f64 {
        self.precision.unwrap_or(DEFAULT_PRECISION * field.local)
    }

    fn spend(&self, pieces: usize) -> Result<(), Error> {
        let spent = self.pieces.fetch_add(pieces, Ordering::Relaxed) + pieces;
        if spent > self.most { Err(Error::TooDetailed(self.most)) } else { Ok(()) }
    }
}

/// The objects that have a chance in a box or along a stretch.
struct Field {
    labels: Vec<Label>,
    /// Only so many of the first may win.
    contenders: usize,
    /// The local size.
    local: f64,
}

/// A line that has been searched up to some site.
struct Trail {
    axis: usize,
    winner: Label,
    sample: Option<Sample>,
    found: Vec<Crossing>,
}

impl Trail {
    /// Goes on from the even site before this one.
    fn enter(&mut self, mut site: Site, after: Label) {
        site[self.axis] -= 1;
        let before = std::mem::replace(&mut self.winner, after);
        self.found.extend((before != after).then_some(Crossing { site, before, after }));
    }
}

struct Cutter<'a> {
    job: &'a Job<'a>,
    survey: Survey,
    probe: Probe<'a>,
    edges: Vec<Edge>,
}

impl<'a> Cutter<'a> {
    fn new(job: &'a Job<'a>) -> Self {
        let survey = Survey::new(job.scene.lattice.space, job.scene.tolerance);
        Self { job, survey, probe: Probe::new(job.scene), edges: Vec::new() }
    }

    fn visit(&mut self, parcel: &Parcel, outer: &Field, depth: u32) -> Result<(), Error> {
        let (job, lattice) = (self.job, &self.job.scene.lattice);
        let mut field = self.narrow([parcel.min, parcel.max], outer);
        let (precision, size) = (job.precision(&field), lattice.distance(parcel.min, parcel.max));
        // Around a sharp object the local size shrinks with the box, so only a bound ends the cuts.
        let is_open = parcel.crossings.is_empty();
        if is_open && size > SMOOTH * field.local && outer.contenders <= CROWD {
            self.survey.eliminate();
            field.labels = self.survey.candidates().collect();
            field.contenders = self.survey.contenders().len();
        }
        let is_won = is_open && field.contenders <= 1;
        let scale = lattice.scale(&[parcel.min, parcel.max]);
        let cut = parcel.cut(scale.0).filter(|_| !is_won && size > precision);
        let Some(cut) = cut else { return self.keep(join(parcel, precision)) };
        if size <= SMOOTH * field.local && lattice.is_straight(parcel.min, parcel.max) {
            let probe = self.probe.among(&field.labels);
            if let Some(edges) = (Follower { probe, parcel, scale, precision }).edges()
                && (size <= NO_ISLAND * field.local || !self.may_hide_island(parcel, &field))
            {
                return self.keep(edges);
            }
        }

        let found = self.search(cut.map(|site| (site, parcel.winner(site))), &field);
        let [low, high] = parcel.halves(cut, &found);
        if depth >= PARALLEL {
            self.visit(&low, &field, depth + 1)?;
            return self.visit(&high, &field, depth + 1);
        }
        let mut other = Self::new(job);
        let (ours, theirs) = rayon::join(
            || self.visit(&low, &field, depth + 1),
            || other.visit(&high, &field, depth + 1),
        );
        self.edges.append(&mut other.edges);
        ours.and(theirs)
    }

    fn keep(&mut self, edges: Vec<Edge>) -> Result<(), Error> {
        self.job.spend(1 + edges.len())?;
        self.edges.extend(edges);
        Ok(())
    }

    /// Whether a contender that wins nowhere on the perimeter comes close to winning in the middle.
    fn may_hide_island(&mut self, parcel: &Parcel, field: &Field) -> bool {
        if field.labels[..field.contenders].iter().all(|&label| parcel.shows(label)) {
            return false;
        }
        let middle = [0, 1].map(|axis| parcel.min[axis].midpoint(parcel.max[axis]));
        let sample = self.probe.decide(middle);
        let best = sample.chances.first().map_or(0.0, |entry| entry.1);
        let mut close = sample.chances.iter().take_while(|entry| entry.1 > CLOSE * best);
        close.any(|entry| !parcel.shows(entry.0))
    }

    fn narrow(&mut self, [min, max]: [Site; 2], outer: &Field) -> Field {
        let (scene, is_crowd) = (self.job.scene, outer.contenders > CROWD);
        let compared = if is_crowd { 0 } else { outer.contenders };
        self.survey.fill(&scene.lattice.patch(min, max), scene.objects, &outer.labels, compared);
        let labels: Vec<Label> = self.survey.candidates().collect();
        let contenders = if is_crowd { labels.len() } else { self.survey.contenders().len() };
        Field { labels, contenders, local: self.survey.reach().min(self.job.largest) }
    }

    /// The crossings between two rising even sites of a row or a column. The winners at the ends
    /// are taken as given, even where a boundary is so near that a sample would disagree.
    fn search(&mut self, ends: [(Site, Label); 2], field: &Field) -> Vec<Crossing> {
        let [(mut from, winner), (end, last)] = ends;
        let (axis, mut to) = (usize::from(from[0] == end[0]), end);
        from[axis] += 2;
        to[axis] -= 2;
        let mut trail = Trail { axis, winner, sample: None, found: Vec::new() };
        self.walk([from, to], field, &mut trail);
        trail.enter(end, last);
        trail.found
    }

    /// Halves a stretch until one object is shown to win it, or samples can be trusted.
    fn walk(&mut self, [from, to]: [Site; 2], outer: &Field, trail: &mut Trail) {
        let (field, axis) = (self.narrow([from, to], outer), trail.axis);
        if field.contenders <= 1 {
            trail.sample = None;
            return trail.enter(from, field.labels[0]);
        }
        let precision = self.job.precision(&field);
        let lattice = &self.job.scene.lattice;
        let smooth = if lattice.is_straight(from, to) { SMOOTH * field.local } else { 0.0 };
        if lattice.distance(from, to) > smooth.max(precision) && to[axis] - from[axis] >= 16 {
            let (mut end, mut start) = (from, from);
            end[axis] = from[axis].midpoint(to[axis]) & !1;
            start[axis] = end[axis] + 2;
            self.walk([from, end], &field, trail);
            return self.walk([start, to], &field, trail);
        }
        let probe = self.probe.among(&field.labels);
        let mut first = trail.sample.take().unwrap_or_else(|| probe.decide(from));
        first.site = from;
        trail.enter(from, first.winner);
        let last = probe.decide(to);
        Scan { probe, axis, precision, found: &mut trail.found }.between(&first, &last);
        (trail.winner, trail.sample) = (last.winner, Some(last));
    }
}
