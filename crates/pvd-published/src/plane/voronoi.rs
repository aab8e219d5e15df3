//! The edges of the ordinary Voronoi diagram of the centres.

use pvd_bisector::plane::Midline;
use pvd_model::{Bounds, Object};
use spade::{DelaunayTriangulation, HasPosition, Point2, Triangulation};

use super::region::Edge;
use crate::Error;
use crate::neighbours::{Neighbours, flat};

struct Site {
    position: Point2<f64>,
    index: usize,
}

impl HasPosition for Site {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.position
    }
}

/// Places centres in the triangulation's range, whatever their unit. A power of two loses nothing.
fn placing(objects: &[Object]) -> impl Fn(&Object) -> Point2<f64> + use<> {
    let sizes = objects.iter().flat_map(|object| flat(object.centre())).map(f64::abs);
    let scale = 2f64.powi(-(sizes.fold(f64::MIN_POSITIVE, f64::max).log2() as i32));
    move |object| spade::mitigate_underflow(flat(object.centre()).map(|x| x * scale).into())
}

/// Of the discs with one centre, keeps the smallest, and of identical discs the first.
pub(crate) fn without_concentric(objects: &[Object]) -> Vec<Object> {
    let (position, mut objects) = (placing(objects), objects.to_vec());
    let key = |object: &Object| (position(object), object.radius());
    objects.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));
    objects.dedup_by_key(|object| position(object));
    objects
}

/// One edge for each pair of Delaunay neighbours.
pub(super) fn edges(all: &Neighbours) -> Result<Vec<Edge>, Error> {
    let position = placing(&all.objects);
    let site = |(index, object)| Site { position: position(object), index };
    let sites = all.objects.iter().enumerate().map(site).collect();
    let triangulation =
        DelaunayTriangulation::<Site>::bulk_load(sites).map_err(|_| Error::Triangulation)?;
    let edges = triangulation.undirected_edges().filter_map(|edge| {
        let (pair, edge) = (edge.vertices().map(|vertex| vertex.data().index), edge.as_directed());
        let [a, b] = pair.map(|index| &all.objects[index]);
        let midline = Midline::new(a, b)?;
        let mut stretch = Stretch::across(&midline, &all.bounds);
        for third in [edge, edge.rev()].into_iter().filter_map(|side| side.opposite_vertex()) {
            let (along, shift) = midline.locate(all.objects[third.data().index].centre());
            let half_squared = 0.25 * a.centre().chord_squared(b.centre());
            stretch.limit(2.0 * along, along * along + shift * shift - half_squared);
        }
        let ends = (stretch.low <= stretch.high).then_some([stretch.low, stretch.high]);
        Some(Edge { pair, midline, ends })
    });
    Ok(edges.collect())
}

/// A part of a bisector. Cutting it down needs no circumcentres, which flat triangles lack.
struct Stretch {
    low: f64,
    high: f64,
}

impl Stretch {
    /// The part within a box that holds the midline's origin.
    fn across(midline: &Midline, bounds: &Bounds) -> Self {
        let side = bounds.side();
        let mut stretch = Self { low: -2.0 * side, high: 2.0 * side };
        let [origin, ahead] = [0.0, side].map(|along| midline.point(along, 0.0).axes());
        for axis in 0..2 {
            let slope = (ahead[axis] - origin[axis]) / side;
            stretch.limit(slope, bounds.max[axis] - origin[axis]);
            stretch.limit(-slope, origin[axis] - bounds.min[axis]);
        }
        stretch
    }

    /// Keeps the places `s` with `slope * s <= most`.
    fn limit(&mut self, slope: f64, most: f64) {
        if slope > 0.0 {
            self.high = self.high.min(most / slope);
        } else if slope < 0.0 {
            self.low = self.low.max(most / slope);
        }
    }
}
