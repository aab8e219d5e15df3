//! Chains edges into the arcs between junctions, and drops the vertices that an arc does not need.
//! Both of an arc's cells get the same vertices.

use rayon::prelude::*;
use rstar::{AABB, RTree};

use crate::edges::Edge;
use crate::lattice::{Lattice, Site, turn};
use crate::probe::{Label, OUTSIDE};

/// Rounding to coordinates moves a site by less than this many steps.
const SLACK: f64 = 2.0;

/// The boundary between two cells, from junction to junction or in a closed loop.
pub(crate) struct Arc {
    pub(crate) sites: Vec<Site>,
    pub(crate) left: Label,
    pub(crate) right: Label,
    /// The finest precision of its edges.
    pub(crate) precision: f64,
}

pub(crate) fn link(lattice: &Lattice, mut edges: Vec<Edge>) -> Vec<Arc> {
    // With the lower label on the left, all the edges of an arc point the same way.
    for edge in edges.iter_mut().filter(|edge| edge.left > edge.right) {
        *edge = Edge { from: edge.to, to: edge.from, left: edge.right, right: edge.left, ..*edge };
    }
    edges.par_sort_unstable_by_key(|edge| (edge.from, edge.to));
    let mut ends: Vec<Site> = edges.iter().flat_map(|edge| [edge.from, edge.to]).collect();
    ends.par_sort_unstable();
    let junctions: Vec<Site> =
        ends.chunk_by(|a, b| a == b).filter(|same| same.len() > 2).map(|same| same[0]).collect();
    ends.dedup();

    let mut arcs = chain(&edges, |site| junctions.binary_search(&site).is_ok());
    let vertices = RTree::bulk_load(ends.into_iter().map(|site| site.map(|c| c as f64)).collect());
    arcs.par_iter_mut().filter(|arc| arc.right != OUTSIDE).for_each(|arc| {
        arc.sites = simplify(lattice, &vertices, arc);
    });
    arcs
}

fn chain(edges: &[Edge], is_junction: impl Fn(Site) -> bool) -> Vec<Arc> {
    let (mut arcs, mut used) = (Vec::new(), vec![false; edges.len()]);
    // What is left after the arcs that start at junctions is closed loops.
    let starts = (0..edges.len()).filter(|&index| is_junction(edges[index].from));
    for mut next in starts.chain(0..edges.len()) {
        if used[next] {
            continue;
        }
        let Edge { from, left, right, precision, .. } = edges[next];
        let mut arc = Arc { sites: vec![from], left, right, precision };
        loop {
            let edge = edges[next];
            used[next] = true;
            arc.sites.push(edge.to);
            arc.precision = arc.precision.min(edge.precision);
            if edge.to == from || is_junction(edge.to) {
                break;
            }
            next = edges.partition_point(|other| other.from < edge.to);
        }
        arcs.push(arc);
    }
    arcs
}

/// Douglas and Peucker's method, with a shortcut taken only if it sweeps over no other vertex. That
/// keeps arcs from crossing. An arc keeps a vertex between its ends, and a loop two, so that no
/// cell collapses.
fn simplify(lattice: &Lattice, vertices: &RTree<[f64; 2]>, arc: &Arc) -> Vec<Site> {
    let (sites, last) = (&arc.sites, arc.sites.len() - 1);
    let cuts = if sites[0] == sites[last] {
        vec![0, last / 3, 2 * last / 3, last]
    } else {
        vec![0, last / 2, last]
    };
    let mut pending: Vec<_> = cuts.windows(2).rev().map(|pair| (pair[0], pair[1])).collect();
    let mut kept = vec![sites[0]];
    while let Some((from, to)) = pending.pop() {
        let (scale, ends) = (lattice.scale(&sites[from..=to]), [sites[from], sites[to]]);
        let farthest = (from + 1..to)
            .map(|index| (scale.aside(sites[index], ends), index))
            .max_by(|a, b| a.0.total_cmp(&b.0));
        match farthest {
            Some((off, index))
                if off > 0.5 * arc.precision || sweeps(vertices, &sites[from..=to]) =>
            {
                pending.extend([(index, to), (from, index)]);
            }
            _ if from < to => kept.push(sites[to]),
            _ => {}
        }
    }
    kept
}

/// Whether another vertex lies in a convex region that holds a chain and its shortcut.
fn sweeps(vertices: &RTree<[f64; 2]>, chain: &[Site]) -> bool {
    let (a, b) = (chain[0], chain[chain.len() - 1]);
    let slack = SLACK * ((b[0] - a[0]) as f64).hypot((b[1] - a[1]) as f64);
    let across = [a[0] + b[1] - a[1], a[1] + a[0] - b[0]];
    let place = |site: Site| [turn(a, across, site) as f64, turn(a, b, site) as f64];
    let hull = |of: &dyn Fn(Site) -> [f64; 2], slack: f64| {
        let hull = AABB::from_points(&chain.iter().map(|&site| of(site)).collect::<Vec<_>>());
        (hull.lower().map(|c| c - slack), hull.upper().map(|c| c + slack))
    };
    let ((low, high), (min, max)) =
        (hull(&place, slack), hull(&|site| site.map(|c| c as f64), SLACK));
    let inside = vertices.locate_in_envelope(AABB::from_corners(min, max)).filter(|vertex| {
        let place = place(vertex.map(|c| c as i64));
        (0..2).all(|axis| (low[axis]..=high[axis]).contains(&place[axis]))
    });
    inside.count() > chain.len()
}
