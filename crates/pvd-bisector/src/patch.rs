use pvd_model::{Bounds, Point, Space};

/// A box on the globe is cut down to its slice of the surface while that is this thin, as a share
/// of its side.
const THIN: f64 = 0.02;

#[derive(Clone, Copy, Debug)]
enum Kind {
    Box(Bounds),
    /// The part of a box that lies in a tangent plane.
    Slice(Bounds),
    Segment,
}

/// A region over which a [`Survey`](crate::Survey) bounds distances: a box or a segment.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Patch {
    /// Every place of the region is within `slack` of the convex hull of the first `count`.
    corners: [Point; 8],
    count: usize,
    pub(crate) slack: f64,
    kind: Kind,
}

impl Patch {
    /// The places of a space that lie in a box of its axes.
    pub fn of_box(space: Space, bounds: Bounds) -> Self {
        let whole = Self {
            corners: std::array::from_fn(|index| bounds.corner(index)),
            count: 1 << space.axes(),
            slack: 0.0,
            kind: Kind::Box(bounds),
        };
        let contact = space.project(bounds.centre());
        match (space.normal(contact), space.sag(bounds.farthest(contact))) {
            (Some(normal), slack) if slack < THIN * bounds.side() => {
                Self::slice(bounds, contact, normal, slack).unwrap_or(whole)
            }
            _ => whole,
        }
    }

    /// Where a tangent plane crosses the edges of the box, grown so that it holds the foot of every
    /// place of the surface in it.
    fn slice(bounds: Bounds, contact: Point, normal: [f64; 3], slack: f64) -> Option<Self> {
        let grown = bounds.grown(slack, 3);
        let height = |index: usize| {
            (0..3)
                .map(|axis| {
                    (grown.corner(index).axes()[axis] - contact.axes()[axis]) * normal[axis]
                })
                .sum()
        };
        let heights: [f64; 8] = std::array::from_fn(height);
        let mut patch =
            Self { corners: [contact; 8], count: 0, slack: 1.5 * slack, kind: Kind::Slice(bounds) };
        for (low, axis) in (0..8).flat_map(|index| (0..3).map(move |axis| (index, axis))) {
            let high = low | 1 << axis;
            if (heights[low] < 0.0) != (heights[high] < 0.0) {
                let mut corner = grown.corner(low).axes();
                corner[axis] += (grown.max[axis] - grown.min[axis]) * heights[low]
                    / (heights[low] - heights[high]);
                *patch.corners.get_mut(patch.count)? = Point::from_axes(corner);
                patch.count += 1;
            }
        }
        (patch.count > 0).then_some(patch)
    }

    /// The shortest path between two points.
    pub fn of_segment(space: Space, from: Point, to: Point) -> Self {
        let mut corners = [to; 8];
        corners[0] = from;
        // A curve of bounded curvature strays no farther from its chord than an arc does.
        let slack = 1.01 * space.sag(0.5 * space.longest(from.chord(to)));
        Self { corners, count: 2, slack, kind: Kind::Segment }
    }

    /// The length, area or volume of the region, or near enough to compare two of one kind.
    pub fn size(&self, space: Space) -> f64 {
        match self.kind {
            Kind::Box(bounds) if space.meets(&bounds) => {
                bounds.side().powi(space.dimension() as i32)
            }
            Kind::Box(_) => 0.0,
            Kind::Slice(_) => 0.5 * self.diameter().powi(2),
            Kind::Segment => self.diameter(),
        }
    }

    pub(crate) fn corners(&self) -> &[Point] {
        &self.corners[..self.count]
    }

    pub(crate) fn centre(&self) -> Point {
        let sum =
            |axis: usize| self.corners().iter().map(|corner| corner.axes()[axis]).sum::<f64>();
        Point::from_axes(std::array::from_fn(|axis| sum(axis) / self.count as f64))
    }

    pub(crate) fn diameter(&self) -> f64 {
        2.0 * self.farthest_corner(self.centre())
    }

    #[inline]
    fn farthest_corner(&self, point: Point) -> f64 {
        self.corners().iter().map(|corner| corner.chord_squared(point)).fold(0.0, f64::max).sqrt()
    }

    /// The least and the greatest chord from the region to a point.
    #[inline]
    pub(crate) fn chords(&self, point: Point) -> (f64, f64) {
        match &self.kind {
            Kind::Box(bounds) => (bounds.nearest(point), bounds.farthest(point)),
            Kind::Slice(bounds) => {
                (bounds.nearest(point), self.farthest_corner(point) + self.slack)
            }
            Kind::Segment => {
                let (nearest, farthest) = (
                    point.chord_to_segment(self.corners[0], self.corners[1]),
                    self.farthest_corner(point),
                );
                ((nearest - 1e-15 * farthest - self.slack).max(0.0), farthest + self.slack)
            }
        }
    }
}
