//! Algorithm 5: the diagram in the plane.

mod region;
mod voronoi;

use pvd_model::{Bounds, Point, Tolerance};
use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use crate::neighbours::{Neighbours, envelope, flat};
use crate::{Error, search::Search};
use region::{Region, region};
pub(crate) use voronoi::without_concentric;

/// The near side of a bisector region, measured from the cell's own centre.
#[derive(Clone, Copy, Debug)]
struct Wall {
    normal: [f64; 2],
    distance: f64,
}

impl Wall {
    fn beyond(&self, [x, y]: [f64; 2]) -> f64 {
        x * self.normal[0] + y * self.normal[1] - self.distance
    }
}

/// A Voronoi cell, less the bisector regions of its edges.
#[derive(Clone, Debug)]
struct Polygon {
    centre: [f64; 2],
    walls: Vec<Wall>,
}

impl Polygon {
    /// The box around the part that is within `space`, if there is one.
    fn bounds(&self, space: &Bounds) -> Option<Bounds> {
        let [x, y] = self.centre;
        let corners = [0, 1, 3, 2].map(|index| flat(space.corner(index)));
        let start: Vec<[f64; 2]> = corners.iter().map(|[u, v]| [u - x, v - y]).collect();
        let outline = self.walls.iter().fold(start, |outline, wall| clip(&outline, wall));
        let corners =
            outline.iter().map(|[u, v]| Bounds::at(Point::from_axes([x + u, y + v, 0.0])));
        corners.reduce(|all, corner| all.union(&corner))
    }
}

/// The part of a convex outline that is not beyond a wall.
fn clip(outline: &[[f64; 2]], wall: &Wall) -> Vec<[f64; 2]> {
    let mut kept = Vec::with_capacity(outline.len() + 1);
    for (&from, &to) in outline.iter().zip(outline.iter().cycle().skip(1)) {
        let (here, there) = (wall.beyond(from), wall.beyond(to));
        if here <= 0.0 {
            kept.push(from);
        }
        if (here <= 0.0) != (there <= 0.0) {
            let share = here / (here - there);
            kept.push([0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis])));
        }
    }
    kept
}

/// One cell an object, in the order of the objects. The rest of the plane is bisector region.
#[derive(Clone, Debug)]
pub(crate) struct Polygons {
    polygons: Vec<Polygon>,
    pub(crate) bounds: Vec<Option<Bounds>>,
    boxes: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
}

impl Polygons {
    /// ProbVoronoi2D, for objects [`without_concentric`] ones.
    pub(crate) fn build(all: &Neighbours, tolerance: Tolerance) -> Result<Self, Error> {
        let edges = voronoi::edges(all)?;
        let regions: Vec<Region> = edges
            .par_iter()
            .with_min_len(crate::diagram::BATCH)
            .map_init(|| Search::new(all, tolerance), region)
            .collect();

        let centres = all.objects.iter().map(|object| flat(object.centre()));
        let mut polygons: Vec<Polygon> =
            centres.map(|centre| Polygon { centre, walls: Vec::new() }).collect();
        for (edge, region) in edges.iter().zip(regions) {
            let [i, j] = edge.pair;
            let apart = all.objects[i].centre().chord(all.objects[j].centre());
            let normal = [0, 1].map(|a| (polygons[j].centre[a] - polygons[i].centre[a]) / apart);
            polygons[i].walls.push(Wall { normal, distance: 0.5 * apart + region.low });
            let normal = normal.map(|part| -part);
            polygons[j].walls.push(Wall { normal, distance: 0.5 * apart - region.high });
        }

        let bounds: Vec<_> = polygons.iter().map(|polygon| polygon.bounds(&all.bounds)).collect();
        let boxes = bounds.iter().enumerate().filter_map(|(cell, bounds)| {
            Some(GeomWithData::new(Rectangle::from_aabb(envelope(bounds.as_ref()?)), cell))
        });
        let boxes = RTree::bulk_load(boxes.collect());
        Ok(Self { polygons, bounds, boxes })
    }

    #[inline]
    pub(crate) fn contains(&self, cell: usize, at: Point) -> bool {
        let (Polygon { centre, walls }, [x, y]) = (&self.polygons[cell], flat(at));
        walls.iter().all(|wall| wall.beyond([x - centre[0], y - centre[1]]) <= 0.0)
    }

    /// IdentifyPVC. The boxes end with the data space; beyond it, only the cell of the nearest
    /// centre can hold a position.
    pub(crate) fn identify(&self, all: &Neighbours, at: Point) -> Option<usize> {
        let holds = |cell: &usize| self.contains(*cell, at);
        if all.bounds.contains(at) {
            self.boxes.locate_all_at_point(flat(at)).map(|found| found.data).find(holds)
        } else {
            Some(all.nearest_centre(at)).filter(holds)
        }
    }
}
