//! The straight pieces that boundaries are drawn with.

use crate::lattice::{Site, turn};
use crate::parcel::Parcel;
use crate::probe::{Label, OUTSIDE};
use crate::scan::Crossing;

/// A straight piece of boundary. No two cross, and they meet only at their ends.
#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub(crate) from: Site,
    pub(crate) to: Site,
    pub(crate) left: Label,
    pub(crate) right: Label,
    pub(crate) precision: f64,
}

/// Joins the crossings of a box by a chord, or else by a star from their mean. The box is convex,
/// so neither can cross itself.
pub(crate) fn join(parcel: &Parcel, precision: f64) -> Vec<Edge> {
    let edge =
        |c: &Crossing, to| Edge { from: c.site, to, left: c.before, right: c.after, precision };
    match &parcel.crossings[..] {
        [] => Vec::new(),
        [a, b] if !parcel.on_one_side(a.site, b.site) => vec![edge(a, b.site)],
        all => {
            let hub = parcel.mean(all);
            all.iter().map(|crossing| edge(crossing, hub)).collect()
        }
    }
}

/// The frame's own sides.
pub(crate) fn border(frame: &Parcel) -> Vec<Edge> {
    let (last, mut left) = (frame.max, frame.first);
    let (mut edges, mut from, mut crossings) =
        (Vec::new(), [0, 0], frame.crossings.iter().peekable());
    for (corner, axis) in [([last[0], 0], 1), (last, 0), ([0, last[1]], 1), ([0, 0], 0)] {
        while let Some(crossing) = crossings.next_if(|c| c.site[axis] == corner[axis]) {
            edges.push(Edge { from, to: crossing.site, left, right: OUTSIDE, precision: 0.0 });
            (from, left) = (crossing.site, crossing.after);
        }
        edges.push(Edge { from, to: corner, left, right: OUTSIDE, precision: 0.0 });
        from = corner;
    }
    edges
}

/// Whether edges meet only where one leads to the next, and at one junction. Exact.
pub(crate) fn are_apart(edges: &[Edge]) -> bool {
    let junction = edges.last().map(|edge| edge.to);
    edges.iter().enumerate().all(|(index, a)| {
        let mut later = edges[index + 1..].iter().enumerate();
        a.from != a.to
            && later.all(|(between, b)| {
                if between == 0 && a.to == b.from {
                    !folds(a.to, a.from, b.to)
                } else if a.to == b.to && Some(a.to) == junction && a.left != b.left {
                    !folds(a.to, a.from, b.from)
                } else {
                    !touch(a, b)
                }
            })
    })
}

/// Whether two edges leave a site in the same direction.
fn folds(site: Site, a: Site, b: Site) -> bool {
    turn(site, a, b) == 0 && a.cmp(&site) == b.cmp(&site)
}

fn touch(a: &Edge, b: &Edge) -> bool {
    let reaches = |a: &Edge, b: &Edge| {
        (0..2).all(|i| a.from[i].max(a.to[i]) >= b.from[i].min(b.to[i]))
            && turn(a.from, a.to, b.from).signum() * turn(a.from, a.to, b.to).signum() <= 0
    };
    reaches(a, b) && reaches(b, a)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edges_may_only_follow_each_other_or_end_at_the_junction() {
        let apart = |ends: &[[Site; 2]]| {
            let edge = |([from, to], left): ([Site; 2], Label)| Edge {
                from,
                to,
                left,
                right: 9,
                precision: 1.0,
            };
            are_apart(&ends.iter().copied().zip(0..).map(edge).collect::<Vec<_>>())
        };
        assert!(apart(&[[[0, 0], [2, 2]], [[2, 2], [4, 4]], [[8, 0], [4, 4]], [[0, 8], [4, 4]]]));
        assert!(!apart(&[[[0, 0], [4, 4]], [[0, 4], [4, 0]]]));
        assert!(!apart(&[[[0, 0], [4, 4]], [[0, 4], [2, 2]]]));
        assert!(!apart(&[[[0, 0], [4, 4]], [[4, 4], [2, 2]]]));
    }
}
