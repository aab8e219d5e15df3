use pvd_model::{Bounds, Object, Point, Space};

/// A ball in which every object is known: the paper's *known region*.
///
/// It lists every object that touches the ball, and is always large enough that the others have
/// a negligible chance at its centre. The default knows nothing.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct KnownRegion {
    /// The position that it was fetched for.
    pub centre: Point,
    /// Every object that is not listed is wholly farther than this from the centre.
    pub radius: f64,
    /// The objects, in no particular order.
    pub objects: Vec<Object>,
}

impl KnownRegion {
    /// A distance from `at` within which no unlisted object can be. It is negative outside.
    #[inline]
    pub fn known_at(&self, space: Space, at: Point) -> f64 {
        self.radius * (1.0 - 1e-14) - space.longest(self.centre.chord(at))
    }
}

/// Which known region to fetch.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RegionRequest {
    /// Its centre.
    pub at: Point,
    /// It holds about this many objects of least mindist, and grows if they are too few to move
    /// among. With 0 it holds only what it takes to settle Equation 1 at the centre.
    pub k: usize,
    /// Its radius exceeds what the centre needs by at least this, so it settles every position
    /// within half of this distance.
    pub room: f64,
}

impl RegionRequest {
    /// The [`k`](Self::k) of a moving query, unless it chooses another.
    pub const DEFAULT_K: usize = 30;

    /// Asks for the region of `k` objects around a position.
    #[inline]
    pub fn new(at: Point, k: usize) -> Self {
        Self { at, k, room: 0.0 }
    }

    /// Asks for every object that touches a box or has a chance anywhere in it.
    pub fn around(space: Space, bounds: &Bounds) -> Self {
        let centre = space.project(bounds.centre());
        Self::new(centre, 0).with_room(2.0 * space.longest(bounds.farthest(centre)))
    }

    /// Asks for [`room`](Self::room) as well.
    #[must_use]
    pub fn with_room(self, room: f64) -> Self {
        Self { room, ..self }
    }
}
