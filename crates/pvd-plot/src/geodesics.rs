//! Geodesics and circles of the globe, as lines in pixels.

use geo::{Coord, coord};
use pvd_model::{Object, Point};

use crate::View;
use crate::projection::beside;
use crate::svg::Outline;
use crate::track::clip;

/// How far a drawn line may be from its curve, in pixels.
const SLACK: f64 = 0.1;
/// A curve is halved at most this often. One through a pole would never stop.
const DEPTH: u32 = 24;
/// The most longitude in one segment, which must be sure of its way round.
const WIDEST: f64 = 30.0;
/// A disc of more pixels, or of more metres, is only outlined: its edge leaves the range of
/// renderers' numbers, or it may hold both poles.
const LARGEST: [f64; 2] = [2e3, 1e7];

/// The shortest path between two points, as segments.
pub(crate) fn route(view: &View, from: Point, to: Point) -> Vec<[Coord; 2]> {
    let ends = [from, to].map(|end| view.coordinates(end));
    if from.chord(to) <= view.pixel() && (ends[0].x - ends[1].x).abs() <= 1.0 {
        return segments(view, &ends);
    }
    let along = |share: f64| if share > 0.0 { view.space.between(from, to, share) } else { from };
    // A geodesic that is centred on the equator passes through the middle of its chord.
    segments(view, &sample(view, 2, along))
}

/// Whether an object's [`circle`] is in pieces that cannot be filled.
pub(crate) fn is_open(view: &View, object: &Object) -> bool {
    view.projection.is_some() && object.radius() > (LARGEST[0] * view.pixel()).min(LARGEST[1])
}

/// The places at an object's radius from its centre, wherever they appear.
pub(crate) fn circle(view: &View, object: &Object) -> Outline {
    let mut outline = Outline::default();
    let (centre, corner) = (object.centre(), coord! { x: view.width(), y: view.height() });
    let mut ring =
        sample(view, 8, |share| view.space.towards(centre, 360.0 * share, object.radius()));
    if is_open(view, object) {
        let inside = segments(view, &ring).into_iter().filter_map(|[a, b]| clip(a, b, corner));
        inside.for_each(|segment| outline.line(segment));
        return outline;
    }
    if view.projection.is_some_and(|own| own.is_polar()) {
        outline.line(ring.into_iter().map(|at| view.project(at)));
        return outline;
    }
    for index in 1..ring.len() {
        ring[index].x = beside(ring[index].x, ring[index - 1].x);
    }
    let moved = |by: f64| ring.iter().map(move |at| view.project(coord! { x: at.x + by, y: at.y }));
    let winding = ring[ring.len() - 1].x - ring[0].x;
    if winding.abs() > 180.0 {
        // Around a pole the edge is a wave across the map, which is closed out of sight.
        let wave: Vec<_> = (-2..2).flat_map(|turn| moved(winding * f64::from(turn))).collect();
        let y = if view.coordinates(centre).y > 0.0 { -9.0 } else { corner.y + 9.0 };
        let ends = [wave[wave.len() - 1], wave[0]].map(|end| Coord { y, ..end });
        outline.line(wave.into_iter().chain(ends));
        return outline;
    }
    for by in [-360.0, 0.0, 360.0] {
        if moved(by).any(|at| at.x >= 0.0) && moved(by).any(|at| at.x <= corner.x) {
            outline.line(moved(by));
        }
    }
    outline
}

/// A segment that leaves the map on one side comes twice, to enter on the other.
fn segments(view: &View, places: &[Coord]) -> Vec<[Coord; 2]> {
    let mut segments = Vec::new();
    for two in places.windows(2) {
        let (from, to) = (two[0], two[1]);
        let has_seam = view.projection.is_some_and(|own| !own.is_polar());
        if has_seam && (from.x - to.x).abs() > 180.0 {
            segments.extend([[from, near(to, from)], [near(from, to), to]]);
        } else {
            segments.push([from, to]);
        }
    }
    segments.into_iter().map(|ends| ends.map(|end| view.project(end))).collect()
}

fn near(place: Coord, other: Coord) -> Coord {
    Coord { x: beside(place.x, other.x), ..place }
}

/// Places along a curve from 0 to 1, in degrees, close enough for straight lines where it is in view.
fn sample(view: &View, parts: u32, curve: impl Fn(f64) -> Point) -> Vec<Coord> {
    let stop = |share: f64| (share, view.coordinates(curve(share)));
    let mut pending: Vec<_> =
        (1..=parts).rev().map(|part| (stop(f64::from(part) / f64::from(parts)), DEPTH)).collect();
    let mut from = stop(0.0);
    let mut places = vec![from.1];
    while let Some((to, depth)) = pending.pop() {
        let middle = stop(from.0.midpoint(to.0));
        if depth > 0 && is_bent(view, [from.1, middle.1, to.1]) {
            pending.extend([(to, depth - 1), (middle, depth - 1)]);
        } else {
            places.push(to.1);
            from = to;
        }
    }
    places
}

fn is_bent(view: &View, places: [Coord; 3]) -> bool {
    let places = places.map(|place| near(place, places[1]));
    let [from, middle, to] = places.map(|place| view.project(place));
    let length = |way: Coord| way.x.hypot(way.y);
    let inside =
        coord! { x: middle.x.clamp(0.0, view.width()), y: middle.y.clamp(0.0, view.height()) };
    let is_near = length(middle - inside) <= length(middle - from) + length(to - middle);
    (places[2].x - places[0].x).abs() > WIDEST
        || (is_near && length((from + to) / 2.0 - middle) > SLACK)
}
