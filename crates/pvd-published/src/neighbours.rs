//! The objects of a diagram, and which of them are near a place.

use pvd_model::{Bounds, Object, Point, Space};
use rstar::{AABB, PointDistance, RTree, RTreeObject, primitives::GeomWithData};

/// More than the relative rounding error of a distance.
const ROUNDING: f64 = 1e-14;

/// The first two axes. On the line the second is 0.
pub(crate) fn flat(point: Point) -> [f64; 2] {
    let [x, y, _] = point.axes();
    [x, y]
}

pub(crate) fn envelope(bounds: &Bounds) -> AABB<[f64; 2]> {
    AABB::from_corners([bounds.min[0], bounds.min[1]], [bounds.max[0], bounds.max[1]])
}

/// An object's extent, whose distance is its mindist.
#[derive(Clone, Debug)]
struct Extent {
    envelope: AABB<[f64; 2]>,
    centre: [f64; 2],
    reach: f64,
    index: usize,
}

impl RTreeObject for Extent {
    type Envelope = AABB<[f64; 2]>;

    fn envelope(&self) -> Self::Envelope {
        self.envelope
    }
}

impl PointDistance for Extent {
    fn distance_2(&self, point: &[f64; 2]) -> f64 {
        (self.centre.distance_2(point).sqrt() * (1.0 - ROUNDING) - self.reach).max(0.0).powi(2)
    }
}

/// At least one object, indexed by extent and by centre.
#[derive(Clone, Debug)]
pub(crate) struct Neighbours {
    pub(crate) space: Space,
    pub(crate) objects: Vec<Object>,
    /// The paper's data space: the box around all objects.
    pub(crate) bounds: Bounds,
    extents: RTree<Extent>,
    centres: RTree<GeomWithData<[f64; 2], usize>>,
}

impl Neighbours {
    pub(crate) fn new(space: Space, objects: Vec<Object>) -> Self {
        let extent = |(index, object): (usize, &Object)| Extent {
            envelope: envelope(&object.bounds(space)),
            centre: flat(object.centre()),
            reach: object.reach(),
            index,
        };
        let extents: Vec<Extent> = objects.iter().enumerate().map(extent).collect();
        let centres = extents.iter().map(|one| GeomWithData::new(one.centre, one.index)).collect();
        let bounds = objects.iter().fold(Bounds::EMPTY, |all, one| all.union(&one.bounds(space)));
        let (extents, centres) = (RTree::bulk_load(extents), RTree::bulk_load(centres));
        Self { space, objects, bounds, extents, centres }
    }

    /// The object with the nearest centre.
    pub(crate) fn nearest_centre(&self, at: Point) -> usize {
        self.centres.nearest_neighbor(flat(at)).map_or(0, |centre| centre.data)
    }

    /// Every object whose mindist from `at` is at most `distance`.
    pub(crate) fn within(&self, at: Point, distance: f64) -> impl Iterator<Item = usize> {
        let squared = (distance * (1.0 + ROUNDING)).powi(2);
        self.extents.locate_within_distance(flat(at), squared).map(|extent| extent.index)
    }

    /// Every object that has a chance at `at`, and perhaps a few more.
    pub(crate) fn candidates(&self, at: Point) -> impl Iterator<Item = &Object> {
        let maxdist = self.maxdist(self.nearest_centre(at), at);
        self.within(at, maxdist).map(|index| &self.objects[index])
    }

    pub(crate) fn maxdist(&self, index: usize, at: Point) -> f64 {
        at.chord(self.objects[index].centre()) + self.objects[index].reach()
    }
}
