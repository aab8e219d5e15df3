//! The part of the plane where one centre is nearer than another by a margin.

use geo::{Coord, Polygon, Rect, Vector2DOps};

/// A curve is halved at most this often.
const DEPTH: u32 = 16;

/// How much of a box meets a condition.
pub(crate) enum Part {
    All,
    Nothing,
    /// What lies in this polygon, which reaches beyond the box.
    Within(Polygon),
}

/// Where in `area` the centre `rival` is farther than `leader` by at least `margin`.
pub(crate) fn ahead(area: Rect, leader: Coord, rival: Coord, margin: f64, precision: f64) -> Part {
    let (focus, vertex) = (0.5 * (leader - rival).magnitude(), 0.5 * margin);
    if vertex <= -focus {
        return Part::All;
    } else if vertex >= focus {
        return Part::Nothing;
    }
    // With x from the middle of the centres towards the leader, the curve is a graph over y.
    let towards = (leader - rival) / (2.0 * focus);
    let (across, offset) = (towards.left(), area.center() - (leader + rival) / 2.0);
    let middle = Coord { x: offset.dot_product(towards), y: offset.dot_product(across) };
    let radius = 0.51 * area.width().hypot(area.height());
    let (near, far) = (middle.x - radius, middle.x + radius);
    let minor = ((focus - vertex) * (focus + vertex)).sqrt();
    let curve = |y: f64| Coord { x: (vertex * (y / minor).hypot(1.0)).clamp(near, far), y };

    // Between its vertex and the places where it is cut off, the curve bends one way.
    let (low, high) = (middle.y - radius, middle.y + radius);
    let cut_offs = [near, far].map(|x| minor * ((x / vertex).powi(2) - 1.0).sqrt());
    let mut stops = vec![low, high, 0.0, cut_offs[0], -cut_offs[0], cut_offs[1], -cut_offs[1]];
    stops.retain(|y| (low..=high).contains(y));
    stops.sort_by(f64::total_cmp);
    let mut ring = vec![curve(low)];
    for pair in stops.windows(2) {
        flatten(&curve, curve(pair[0]), curve(pair[1]), precision, DEPTH, &mut ring);
    }
    if ring.iter().all(|place| place.x == near) {
        return Part::All;
    } else if ring.iter().all(|place| place.x == far) {
        return Part::Nothing;
    }
    ring.extend([high, low].map(|y| Coord { x: far + radius, y }));
    let back = |place: Coord| {
        area.center() + towards * (place.x - middle.x) + across * (place.y - middle.y)
    };
    Part::Within(Polygon::new(ring.into_iter().map(back).collect(), Vec::new()))
}

/// Adds the vertices after `from`. A curve that bends one way is nowhere more than twice as far
/// from a chord as it is halfway.
fn flatten(
    curve: &impl Fn(f64) -> Coord,
    from: Coord,
    to: Coord,
    precision: f64,
    depth: u32,
    ring: &mut Vec<Coord>,
) {
    let (half, chord) = (curve(from.y.midpoint(to.y)), to - from);
    if depth > 0 && chord.wedge_product(half - from).abs() > 0.5 * precision * chord.magnitude() {
        flatten(curve, from, half, precision, depth - 1, ring);
        flatten(curve, half, to, precision, depth - 1, ring);
    } else {
        ring.push(to);
    }
}
