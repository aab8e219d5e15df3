//! Asks Equation 1 who wins at sites, and where that changes.

use pvd_bisector::Judge;
use pvd_model::{Object, Tolerance};

use crate::lattice::{Lattice, Site};

/// The index of an object, or [`OUTSIDE`].
pub(crate) type Label = u32;

/// The label of what lies beyond the frame.
pub(crate) const OUTSIDE: Label = Label::MAX;

/// What is traced.
#[derive(Clone, Copy)]
pub(crate) struct Scene<'a> {
    pub(crate) lattice: Lattice,
    pub(crate) tolerance: Tolerance,
    pub(crate) objects: &'a [Object],
}

/// A place where the winner changes along a line.
#[derive(Clone, Copy)]
pub(crate) struct Crossing {
    pub(crate) site: Site,
    pub(crate) before: Label,
    pub(crate) after: Label,
}

/// Scratch space for judging sites among a few candidates.
pub(crate) struct Probe<'a> {
    scene: &'a Scene<'a>,
    judge: Judge,
    labels: Vec<Label>,
    objects: Vec<&'a Object>,
}

impl<'a> Probe<'a> {
    pub(crate) fn new(scene: &'a Scene<'a>) -> Self {
        let judge = Judge::new(scene.lattice.space, scene.tolerance);
        Self { scene, judge, labels: Vec::new(), objects: Vec::new() }
    }

    /// Chooses the candidates, of which there must be one.
    pub(crate) fn among(&mut self, labels: &[Label]) -> &mut Self {
        labels.clone_into(&mut self.labels);
        self.objects.clear();
        self.objects.extend(labels.iter().map(|&label| &self.scene.objects[label as usize]));
        self
    }

    pub(crate) fn winner(&mut self, site: Site) -> Label {
        self.labels[self.judge.winner(&self.objects, self.scene.lattice.point(site)).unwrap_or(0)]
    }

    /// The winner, and its lead over the best other of the first `contenders` candidates.
    pub(crate) fn lead(&mut self, site: Site, contenders: usize) -> (Label, f64) {
        let ranking = self.judge.ranking(&self.objects, self.scene.lattice.point(site));
        let mut ranking = ranking.iter().copied().filter(|&(index, _)| index < contenders);
        let (winner, best) = ranking.next().unwrap_or_default();
        (self.labels[winner], best - ranking.next().unwrap_or_default().1)
    }

    /// Adds the changes that halving finds between two even sites of a row or a column, in order.
    /// Each is at an odd site within `within` of the true place.
    pub(crate) fn crossings(
        &mut self,
        (from, before): (Site, Label),
        (to, after): (Site, Label),
        within: f64,
        found: &mut Vec<Crossing>,
    ) {
        if before == after {
            return;
        }
        let (axis, mut site) = (usize::from(from[0] == to[0]), from);
        site[axis] = from[axis].midpoint(to[axis]) & !1;
        if site == from || site == to || self.scene.lattice.distance(from, to) <= 2.0 * within {
            site[axis] += 1;
            return found.push(Crossing { site, before, after });
        }
        let middle = (site, self.winner(site));
        self.crossings((from, before), middle, within, found);
        self.crossings(middle, (to, after), within, found);
    }
}
