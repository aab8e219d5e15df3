//! Whole-number places in a frame, so that neighbours agree exactly on what they share.

use pvd_bisector::Patch;
use pvd_model::{Bounds, Point, Space};

use crate::degrees;
use crate::frame::{self, Frame};

/// A place of the lattice. Corners of boxes are even, so an odd place lies between any two.
pub(crate) type Site = [i64; 2];

const MOST_STEPS: f64 = (1_u64 << 44) as f64;

/// Over more degrees of longitude than this, rows turn too far to be taken for lines.
const STRAIGHT: f64 = 20.0;

/// The most that the local size may be on the globe, in metres: beyond it the surface bends.
const LEVEL: f64 = 2e6;

/// The length of one step along each axis. On the globe it is the most in some region, so that no
/// error is taken for less than it is.
#[derive(Clone, Copy)]
pub(crate) struct Scale(pub(crate) [f64; 2]);

impl Scale {
    /// The way from one site to another, as a length along each axis.
    pub(crate) fn offset(self, from: Site, to: Site) -> [f64; 2] {
        [0, 1].map(|axis| (to[axis] - from[axis]) as f64 * self.0[axis])
    }

    /// The site at an [`offset`](Self::offset). It may be beyond the frame, but not wildly so.
    pub(crate) fn moved(self, from: Site, offset: [f64; 2]) -> Site {
        [0, 1].map(|a| from[a] + (offset[a] / self.0[a]).clamp(-MOST_STEPS, MOST_STEPS) as i64)
    }

    /// How far a site is from the segment between two others.
    pub(crate) fn aside(self, site: Site, [from, to]: [Site; 2]) -> f64 {
        let place = |site| {
            let [x, y] = self.offset(from, site);
            Point::from_axes([x, y, 0.0])
        };
        place(site).chord_to_segment(Point::default(), place(to))
    }
}

/// On the globe, rows are parallels and columns meridians, so a straight edge is one in GeoJSON too.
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
        let [x, y] = self.coordinates(site);
        // A step beyond the frame may be one beyond a pole.
        frame::point(self.space, [x, if self.space.is_flat() { y } else { y.clamp(-90.0, 90.0) }])
    }

    /// At least the length of the straight edge between two sites.
    pub(crate) fn distance(&self, a: Site, b: Site) -> f64 {
        let [x, y] = self.scale(&[a, b]).offset(a, b);
        (x * x + y * y).sqrt()
    }

    /// The most that the local size may be.
    pub(crate) fn largest(&self) -> f64 {
        let diagonal = self.distance([0, 0], self.last);
        if self.space.is_flat() { diagonal } else { diagonal.min(LEVEL) }
    }

    /// Whether rows are nearly straight between two sites. Around a pole even short ones are not.
    pub(crate) fn is_straight(&self, a: Site, b: Site) -> bool {
        self.space.is_flat() || (b[0] - a[0]).abs() as f64 * self.step[0] <= STRAIGHT
    }

    /// The scale in the box around some sites.
    pub(crate) fn scale(&self, sites: &[Site]) -> Scale {
        if self.space.is_flat() {
            return Scale(self.step);
        }
        let latitudes = || sites.iter().map(|&site| self.coordinates(site)[1]);
        let (south, north) = (latitudes().fold(90.0, f64::min), latitudes().fold(-90.0, f64::max));
        let lengths = degrees::lengths(south, north);
        Scale([0, 1].map(|axis| self.step[axis] * lengths[axis]))
    }

    pub(crate) fn patch(&self, min: Site, max: Site) -> Patch {
        let bounds = if self.space.is_flat() {
            Bounds::at(self.point(min)).union(&Bounds::at(self.point(max)))
        } else {
            degrees::bounds(&Frame { min: self.coordinates(min), max: self.coordinates(max) })
        };
        Patch::of_box(self.space, bounds)
    }
}

/// Positive if `c` is to the left of the line from `a` to `b`. Exact.
pub(crate) fn turn(a: Site, b: Site, c: Site) -> i128 {
    let from_a = |site: Site, axis: usize| i128::from(site[axis] - a[axis]);
    from_a(b, 0) * from_a(c, 1) - from_a(b, 1) * from_a(c, 0)
}
