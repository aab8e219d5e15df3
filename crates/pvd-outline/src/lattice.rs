//! Whole-number places in a frame, so that neighbours agree exactly on what they share.

use pvd_bisector::Patch;
use pvd_model::{Bounds, Point, Space};

use crate::frame::{self, Frame};

/// A place of the lattice. Corners of boxes are even, so an odd place lies between any two.
pub(crate) type Site = [i64; 2];

const MOST_STEPS: f64 = (1_u64 << 44) as f64;

#[derive(Clone, Copy)]
pub(crate) struct Lattice {
    pub(crate) space: Space,
    /// The highest site. The lowest is the origin.
    pub(crate) last: Site,
    frame: Frame,
    step: [f64; 2],
}

impl Lattice {
    /// Steps are several roundings long, so sites keep their order as coordinates.
    pub(crate) fn new(space: Space, frame: Frame) -> Self {
        let last = [0, 1].map(|axis| {
            let steps = frame.side(axis) / (8.0 * f64::EPSILON * frame.magnitude(axis));
            steps.min(MOST_STEPS) as i64 & !1
        });
        Self { space, last, frame, step: [0, 1].map(|axis| frame.side(axis) / last[axis] as f64) }
    }

    pub(crate) fn coordinates(&self, site: Site) -> [f64; 2] {
        [0, 1].map(|axis| {
            if site[axis] == self.last[axis] {
                self.frame.max[axis]
            } else {
                self.frame.min[axis] + site[axis] as f64 * self.step[axis]
            }
        })
    }

    pub(crate) fn point(&self, site: Site) -> Point {
        frame::point(self.space, self.coordinates(site))
    }

    pub(crate) fn distance(&self, a: Site, b: Site) -> f64 {
        self.point(a).chord(self.point(b))
    }

    /// The length of one step along each axis, near a site.
    pub(crate) fn scale(&self, _near: Site) -> [f64; 2] {
        self.step
    }

    /// The way from one site to another, as a length along each axis.
    pub(crate) fn offset(&self, from: Site, to: Site) -> [f64; 2] {
        let scale = self.scale(from);
        [0, 1].map(|axis| (to[axis] - from[axis]) as f64 * scale[axis])
    }

    /// The site at an [`offset`](Self::offset). It may be beyond the frame, but not wildly so.
    pub(crate) fn moved(&self, from: Site, offset: [f64; 2]) -> Site {
        let scale = self.scale(from);
        [0, 1].map(|a| from[a] + (offset[a] / scale[a]).clamp(-MOST_STEPS, MOST_STEPS) as i64)
    }

    pub(crate) fn patch(&self, min: Site, max: Site) -> Patch {
        Patch::of_box(self.space, Bounds::at(self.point(min)).union(&Bounds::at(self.point(max))))
    }
}

/// Positive if `c` is to the left of the line from `a` to `b`. Exact.
pub(crate) fn turn(a: Site, b: Site, c: Site) -> i128 {
    let from_a = |site: Site, axis: usize| i128::from(site[axis] - a[axis]);
    from_a(b, 0) * from_a(c, 1) - from_a(b, 1) * from_a(c, 0)
}
