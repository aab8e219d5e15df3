//! Builds single cores around a query that has no diagram, where that pays.
//!
//! A core costs about as much as three integrations. So one is tried only after several positions
//! in a row were integrated, and only in a box that the query will take many steps to leave.

use pvd_bisector::{Patch, Survey};
use pvd_cell::{Core, MAX_CONTENDERS};
use pvd_model::{Bounds, Point, Space, Tolerance};
use pvd_source::KnownRegion;

/// The integrations in a row before a try. Each failure doubles it, up to the second figure.
const PATIENCE: [u32; 2] = [3, 12];

/// The side of the box, in steps. It grows after a success and shrinks after a failure.
const STEPS: [f64; 2] = [8.0, 64.0];

pub(crate) struct Certifier {
    space: Space,
    tolerance: Tolerance,
    /// Made on the first try, which most queries never reach.
    survey: Option<Box<Survey>>,
    last: Point,
    streak: u32,
    patience: u32,
    steps: f64,
}

impl Certifier {
    pub(crate) fn new(space: Space, tolerance: Tolerance) -> Self {
        Self {
            space,
            tolerance,
            survey: None,
            last: Point::default(),
            streak: 0,
            patience: PATIENCE[0],
            steps: 2.0 * STEPS[0],
        }
    }

    /// Notes that a position needed no integration.
    #[inline]
    pub(crate) fn rest(&mut self) {
        self.streak = 0;
    }

    /// Notes that `winner` was found at a position by integrating, and perhaps returns its core.
    pub(crate) fn integrated(
        &mut self,
        at: Point,
        winner: usize,
        region: &KnownRegion,
    ) -> Option<Core> {
        let last = std::mem::replace(&mut self.last, at);
        self.streak += 1;
        if self.streak < self.patience {
            return None;
        }
        // The box lies mostly ahead.
        let (now, before) = (at.axes(), last.axes());
        let ahead = Point::from_axes(std::array::from_fn(|a| {
            now[a] + 0.35 * self.steps * (now[a] - before[a])
        }));
        let bounds = Bounds::at(ahead).grown(0.5 * self.steps * at.chord(last), self.space.axes());
        let core = self.certify(at, bounds, winner, region);
        (self.patience, self.steps) = match core {
            Some(_) => (PATIENCE[0], (1.3 * self.steps).min(STEPS[1])),
            None if self.steps > STEPS[0] => (self.patience, (0.5 * self.steps).max(STEPS[0])),
            None => ((2 * self.patience).min(PATIENCE[1]), STEPS[0]),
        };
        // The next core is due as soon as this one is left.
        self.streak = if core.is_some() { PATIENCE[0] - 2 } else { 0 };
        core
    }

    fn certify(
        &mut self,
        at: Point,
        bounds: Bounds,
        winner: usize,
        region: &KnownRegion,
    ) -> Option<Core> {
        let known = region.known_at(self.space, at) - self.space.longest(bounds.farthest(at));
        if known <= 0.0 {
            return None;
        }
        let survey =
            self.survey.get_or_insert_with(|| Box::new(Survey::new(self.space, self.tolerance)));
        let all: Vec<u32> = (0..).take(region.objects.len()).collect();
        survey.fill(&Patch::of_box(self.space, bounds), &region.objects, &all, all.len());
        if survey.reach() > known {
            return None;
        }
        survey.eliminate();
        let leader = survey.contenders().position(|index| index as usize == winner)?;
        let mut margins = [0.0; MAX_CONTENDERS];
        let count = survey.contenders().len();
        survey.core(leader, margins.get_mut(..count)?);
        let centre = |index: usize| region.objects[index].centre();
        let rivals =
            survey.contenders().zip(margins).filter(|&(index, _)| index as usize != winner);
        let core = Core::new(
            bounds,
            winner,
            centre(winner),
            rivals.map(|(index, margin)| (centre(index as usize), margin)),
        )?;
        core.contains(at).then_some(core)
    }
}
