//! Draws the boundaries inside each box. Every corner is judged once and every stretch between
//! two corners is searched once, so boxes of any size agree on what crosses the side they share.

use rayon::prelude::*;

use crate::boxes::Leaf;
use crate::lattice::{Site, corners};
use crate::probe::{Crossing, Label, OUTSIDE, Probe, Scene};

/// A straight piece of boundary. No two cross, and they meet only at their ends.
#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub(crate) from: Site,
    pub(crate) to: Site,
    pub(crate) left: Label,
    pub(crate) right: Label,
    pub(crate) precision: f64,
}

type Corner = (Site, Label);

/// The edges between cells, and those along the frame.
pub(crate) fn draw(scene: &Scene<'_>, leaves: &[Leaf]) -> Vec<Edge> {
    let grid = Grid::new(scene, leaves);
    let mut stretches: Vec<([Corner; 2], usize)> = (leaves.par_iter().enumerate())
        .flat_map_iter(|(index, leaf)| {
            grid.changes(leaf.min, leaf.max).map(move |[a, b]| ([a.min(b), a.max(b)], index))
        })
        .collect();
    stretches.par_sort_unstable();
    stretches.dedup_by_key(|stretch| stretch.0);
    let found: Vec<Vec<Crossing>> = (stretches.par_iter())
        .map_init(
            || Probe::new(scene),
            |probe, &([from, to], index)| {
                let (leaf, mut found) = (&leaves[index], Vec::with_capacity(1));
                probe.among(&leaf.candidates).crossings(from, to, leaf.precision / 8.0, &mut found);
                found
            },
        )
        .collect();

    let around = |min, max| {
        let mut crossings = Vec::new();
        for [a, b] in grid.changes(min, max) {
            let found = &found[stretches.partition_point(|other| other.0 < [a.min(b), a.max(b)])];
            if a < b {
                crossings.extend(found);
            } else {
                let back = |c: &Crossing| Crossing { before: c.after, after: c.before, ..*c };
                crossings.extend(found.iter().rev().map(back));
            }
        }
        crossings
    };
    let mut edges: Vec<Edge> =
        leaves.par_iter().flat_map_iter(|leaf| join(leaf, &around(leaf.min, leaf.max))).collect();
    let last = scene.lattice.last;
    edges.extend(border(last, grid.columns[0].1, &around([0, 0], last)));
    edges
}

/// Joins the crossings of a box by a chord, or else by a star from their mean. The box is convex,
/// so neither can cross itself.
fn join(leaf: &Leaf, crossings: &[Crossing]) -> Vec<Edge> {
    let Leaf { min, max, precision, .. } = *leaf;
    let edge =
        |c: &Crossing, to| Edge { from: c.site, to, left: c.before, right: c.after, precision };
    let on_one_side =
        |a: Site, b: Site| (0..2).any(|i| a[i] == b[i] && (a[i] == min[i] || a[i] == max[i]));
    match crossings {
        [] => Vec::new(),
        [a, b] if !on_one_side(a.site, b.site) => vec![edge(a, b.site)],
        _ => {
            let hub = [0, 1].map(|axis| {
                let sum: i64 = crossings.iter().map(|c| c.site[axis] - min[axis]).sum();
                (min[axis] + sum / crossings.len() as i64).clamp(min[axis] + 1, max[axis] - 1)
            });
            crossings.iter().map(|crossing| edge(crossing, hub)).collect()
        }
    }
}

/// The frame's own sides, anticlockwise from the origin, which `left` wins.
fn border(last: Site, mut left: Label, crossings: &[Crossing]) -> Vec<Edge> {
    let (mut edges, mut from, mut crossings) = (Vec::new(), [0, 0], crossings.iter().peekable());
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

/// The corners of all boxes with their winners, in two orders.
struct Grid {
    columns: Vec<Corner>,
    rows: Vec<Corner>,
}

impl Grid {
    fn new(scene: &Scene<'_>, leaves: &[Leaf]) -> Self {
        // The box with the fewest candidates judges a corner.
        let mut owners: Vec<(Site, u32, u32)> = (leaves.iter().zip(0..))
            .flat_map(|(leaf, index)| {
                corners(leaf.min, leaf.max).map(|site| (site, leaf.candidates.len() as u32, index))
            })
            .collect();
        owners.par_sort_unstable();
        owners.dedup_by_key(|owner| owner.0);
        let columns: Vec<Corner> = (owners.into_par_iter())
            .map_init(
                || Probe::new(scene),
                |probe, (site, _, index)| match &*leaves[index as usize].candidates {
                    &[only] => (site, only),
                    several => (site, probe.among(several).winner(site)),
                },
            )
            .collect();
        let mut rows = columns.clone();
        rows.par_sort_unstable_by_key(|&([x, y], _)| [y, x]);
        Self { columns, rows }
    }

    /// The neighbouring corners that have different winners, anticlockwise around a box.
    fn changes(&self, min: Site, max: Site) -> impl Iterator<Item = [Corner; 2]> {
        let row = |y| run(&self.rows, |[x, y]| [y, x], [y, min[0]], max[0]);
        let column = |x| run(&self.columns, |site| site, [x, min[1]], max[1]);
        let forth = [row(min[1]), column(max[0])].into_iter().flat_map(|side| side.windows(2));
        let back = [row(max[1]), column(min[0])].into_iter().flat_map(|side| side.windows(2).rev());
        (forth.map(|pair| [pair[0], pair[1]]).chain(back.map(|pair| [pair[1], pair[0]])))
            .filter(|[a, b]| a.1 != b.1)
    }
}

/// The corners from `first` along its line to `end`, in a list that is sorted by `key`.
fn run(sorted: &[Corner], key: impl Fn(Site) -> Site, first: Site, end: i64) -> &[Corner] {
    let rest = &sorted[sorted.partition_point(|corner| key(corner.0) < first)..];
    &rest[..rest.iter().take_while(|corner| key(corner.0) <= [first[0], end]).count()]
}
