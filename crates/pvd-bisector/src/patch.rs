use pvd_model::{Bounds, Point, Space};

/// A convex region over which a [`Survey`](crate::Survey) bounds distances: a box or a segment.
#[derive(Clone, Copy, Debug)]
pub struct Patch {
    corners: [Point; 8],
    count: usize,
    bounds: Option<Bounds>,
}

impl Patch {
    /// A box on the axes of a space.
    pub fn of_box(space: Space, bounds: Bounds) -> Self {
        Self {
            corners: std::array::from_fn(|index| bounds.corner(index)),
            count: 1 << space.axes(),
            bounds: Some(bounds),
        }
    }

    /// The shortest path between two points.
    pub fn of_segment(_space: Space, from: Point, to: Point) -> Self {
        let mut corners = [to; 8];
        corners[0] = from;
        Self { corners, count: 2, bounds: None }
    }

    pub(crate) fn corners(&self) -> &[Point] {
        &self.corners[..self.count]
    }

    pub(crate) fn centre(&self) -> Point {
        Bounds::at(self.corners[0]).union(&Bounds::at(self.corners[self.count - 1])).centre()
    }

    pub(crate) fn diameter(&self) -> f64 {
        self.corners[0].chord(self.corners[self.count - 1])
    }

    /// The least and the greatest chord from the patch to a point.
    #[inline]
    pub(crate) fn chords(&self, point: Point) -> (f64, f64) {
        match &self.bounds {
            Some(bounds) => (bounds.nearest(point), bounds.farthest(point)),
            None => {
                let [from, to, ..] = self.corners;
                let farthest = point.chord(from).max(point.chord(to));
                ((point.chord_to_segment(from, to) - 1e-15 * farthest).max(0.0), farthest)
            }
        }
    }
}
