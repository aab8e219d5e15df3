//! Puts the arcs around one cell together as valid polygons.

use std::collections::HashMap;

use geo::{LineString, MultiPolygon, Polygon};

use crate::lattice::{Lattice, Site, turn};

/// The polygons on the left of these arcs. Shells run anticlockwise and holes clockwise.
pub(crate) fn polygons(lattice: &Lattice, arcs: Vec<Vec<Site>>) -> MultiPolygon<f64> {
    let (mut shells, holes): (Vec<_>, Vec<_>) =
        rings(arcs).into_iter().partition(|ring| area(ring) > 0);
    // The smallest shell around a hole is its own.
    shells.sort_by_cached_key(|shell| area(shell));
    let line =
        |ring: &[Site]| ring.iter().map(|&site| lattice.coordinates(site)).collect::<LineString>();
    let mut parts: Vec<_> =
        shells.iter().map(|shell| Polygon::new(line(shell), Vec::new())).collect();
    for hole in holes {
        if let Some(index) = shells.iter().position(|shell| encloses(shell, hole[0], hole[1])) {
            parts[index].interiors_push(line(&hole));
        }
    }
    parts.into_iter().rev().collect()
}

/// Walks around each connected part, and cuts off a ring whenever the walk meets itself.
pub(crate) fn rings(mut arcs: Vec<Vec<Site>>) -> Vec<Vec<Site>> {
    arcs.sort_unstable();
    let (mut rings, mut used) = (Vec::new(), vec![false; arcs.len()]);
    for mut next in 0..arcs.len() {
        let (mut walk, mut seen) = (Vec::new(), HashMap::new());
        while !std::mem::replace(&mut used[next], true) {
            let arc = &arcs[next];
            seen.insert(arc[0], walk.len());
            walk.extend(&arc[..arc.len() - 1]);
            let (before, end) = (arc[arc.len() - 2], arc[arc.len() - 1]);
            if let Some(&start) = seen.get(&end) {
                seen.retain(|_, index| *index < start);
                rings.push(walk.drain(start..).chain([end]).collect());
            }
            // The sharpest turn to the left stays with the same part.
            let first = arcs.partition_point(|arc| arc[0] < end);
            let onward = (first..arcs.len()).take_while(|&index| arcs[index][0] == end);
            let is_left = |site| turn(before, end, site) > 0;
            let sharpest = onward.max_by(|&a, &b| {
                let (a, b) = (arcs[a][1], arcs[b][1]);
                is_left(a).cmp(&is_left(b)).then(turn(end, b, a).cmp(&0))
            });
            next = sharpest.unwrap_or(next);
        }
    }
    rings
}

/// Twice the signed area of a closed ring.
pub(crate) fn area(ring: &[Site]) -> i128 {
    ring.windows(2).map(|pair| turn(ring[0], pair[0], pair[1])).sum()
}

/// Whether a ring encloses the middle of another's edge, which unlike a vertex cannot be on it.
pub(crate) fn encloses(ring: &[Site], from: Site, to: Site) -> bool {
    let middle = [from[0] + to[0], from[1] + to[1]];
    let crosses = |pair: &&[Site]| {
        let [a, b] = [pair[0], pair[1]].map(|site| site.map(|c| 2 * c));
        (a[1] > middle[1]) != (b[1] > middle[1]) && (turn(a, b, middle) > 0) == (b[1] > a[1])
    };
    ring.windows(2).filter(crosses).count() % 2 == 1
}

#[cfg(test)]
mod tests {
    use geo::Validation;
    use pvd_model::Space;

    use super::*;
    use crate::Frame;

    #[test]
    fn a_hole_may_touch_its_shell_and_hold_an_island() {
        let lattice = Lattice::new(Space::Plane, Frame { min: [0.0; 2], max: [1.0; 2] });
        let shell = vec![[0, 0], [90, 0], [90, 90], [0, 90], [0, 0]];
        let hole = vec![[0, 0], [20, 80], [80, 20], [0, 0]];
        let island = vec![[30, 30], [50, 30], [30, 50], [30, 30]];
        let shape = polygons(&lattice, vec![island, hole, shell]);
        assert_eq!(shape.iter().map(|part| part.interiors().len()).collect::<Vec<_>>(), [1, 0]);
        assert!(shape.is_valid());
    }
}
