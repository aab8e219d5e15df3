//! Finds where the winner changes along a row or a column.

use crate::lattice::Site;
use crate::probe::{Label, Probe, Sample};

/// So many of each sample's likeliest objects are suspected of winning between samples.
const SUSPECTS: usize = 4;

/// A lead is allowed to sag this many times as much as a parabola through three samples does.
const SAG: f64 = 2.5;

/// After so many secant steps, every other step halves the bracket.
const SECANTS: u32 = 4;

/// A place where the winner changes along a line. It is at an odd site of the line.
#[derive(Clone, Copy)]
pub(crate) struct Crossing {
    pub(crate) site: Site,
    pub(crate) before: Label,
    pub(crate) after: Label,
}

impl Crossing {
    pub(crate) fn reversed(&self) -> Self {
        Self { before: self.after, after: self.before, ..*self }
    }
}

/// The search of a stretch that is short enough for leads to be smooth along it.
pub(crate) struct Scan<'a, 'b> {
    pub(crate) probe: &'a mut Probe<'b>,
    pub(crate) axis: usize,
    pub(crate) precision: f64,
    pub(crate) found: &'a mut Vec<Crossing>,
}

impl Scan<'_, '_> {
    /// Adds the crossings between two samples at rising even sites, in order.
    pub(crate) fn between(&mut self, from: &Sample, to: &Sample) {
        let Some(site) = self.inside(from, to, 0.5).filter(|_| self.is_long(from, to)) else {
            return self.solve(from, to);
        };
        let middle = self.probe.decide(site);
        for (start, end) in [(from, &middle), (&middle, to)] {
            if self.may_dip([from, &middle, to], start, end) {
                self.between(start, end);
            } else {
                self.solve(start, end);
            }
        }
    }

    /// Whether three samples suggest that another object wins between two that have one winner.
    fn may_dip(&self, all: [&Sample; 3], start: &Sample, end: &Sample) -> bool {
        let mut suspects = [start, end].into_iter().flat_map(|s| s.chances.iter().take(SUSPECTS));
        start.winner == end.winner
            && suspects.any(|&(rival, _)| {
                let lead = |sample| self.probe.scene.lead(sample, [start.winner, rival]);
                rival != start.winner && {
                    let [a, b, c] = all.map(lead);
                    let ends = lead(start).abs().sqrt() + lead(end).abs().sqrt();
                    // The least sag with which a parabola between these ends reaches zero.
                    SAG * (0.5 * (a + c) - b).abs() > ends * ends
                }
            })
    }

    /// Finds the change between two samples by secant steps. A step that meets a third winner
    /// parts the search in two.
    fn solve(&mut self, from: &Sample, to: &Sample) {
        let pair @ [before, after] = [from.winner, to.winner];
        if before == after {
            return;
        }
        let (scene, axis) = (self.probe.scene, self.axis);
        let within = self.precision / 8.0 / scene.lattice.scale(&[from.site]).0[axis];
        let reading = |sample: &Sample| (sample.site[axis], scene.lead(sample, pair));
        let (mut low, mut high) = (from.clone(), to.clone());
        let (mut older, mut last) = (reading(from), reading(to));
        for step in 0.. {
            let (start, end) = (low.site[axis], high.site[axis]);
            let slope = (last.1 - older.1) / (last.0 - older.0) as f64;
            let shift = -last.1 / slope;
            let aim = ((last.0 - start) as f64 + shift) / (end - start) as f64;
            let is_found = step > 0 && shift.abs() <= within;
            let is_usable = (0.0..=1.0).contains(&aim) && (step < SECANTS || step % 2 == 1);
            let share = if is_found || is_usable { aim } else { 0.5 };
            let next = self.inside(&low, &high, share);
            let Some(site) = next.filter(|_| !is_found && self.is_long(&low, &high)) else {
                let mut site = low.site;
                site[axis] =
                    ((start + (share * (end - start) as f64) as i64) | 1).clamp(start + 1, end - 1);
                return self.found.push(Crossing { site, before, after });
            };
            let accuracy = scene.accuracy(Some(&low), pair, slope.abs() * within);
            let sample = self.probe.sample(site, accuracy);
            if !pair.contains(&sample.winner) {
                self.solve(&low, &sample);
                return self.solve(&sample, &high);
            }
            if last.1.abs() < older.1.abs() || step > 0 {
                older = last;
            }
            last = reading(&sample);
            let replaced = if sample.winner == before { &mut low } else { &mut high };
            *replaced = sample;
        }
    }

    fn is_long(&self, from: &Sample, to: &Sample) -> bool {
        self.probe.scene.lattice.distance(from.site, to.site) > 0.5 * self.precision
    }

    /// The even site at a share of the way, if there is one strictly between the two.
    fn inside(&self, from: &Sample, to: &Sample, share: f64) -> Option<Site> {
        let (mut site, steps) = (from.site, to.site[self.axis] - from.site[self.axis]);
        (steps >= 4).then(|| {
            site[self.axis] += ((share * steps as f64) as i64 & !1).clamp(2, steps - 2);
            site
        })
    }
}
