//! Gives specks to their neighbours. Where a cell tapers to less than the precision, samples hit it
//! only now and then, and each hit would be a part of its own.

use std::collections::HashMap;

use rayon::prelude::*;

use crate::arcs::Arc;
use crate::lattice::{Lattice, Site};
use crate::probe::{Label, OUTSIDE};
use crate::rings::{area, encloses, rings};

/// A speck may be given to another speck, so the search is repeated up to this often.
const ROUNDS: usize = 4;

/// One side of an arc: its index, and whether it is the left.
pub(crate) type Side = (usize, bool);

/// For each of `count` objects, the sides of arcs that its cell lies on.
pub(crate) fn sides(arcs: &[Arc], count: usize) -> Vec<Vec<Side>> {
    let mut sides = vec![Vec::new(); count];
    for (index, arc) in arcs.iter().enumerate() {
        sides[arc.left as usize].push((index, true));
        if arc.right != OUTSIDE {
            sides[arc.right as usize].push((index, false));
        }
    }
    sides
}

/// The sites of each arc, in the direction that has the given side on the left.
pub(crate) fn paths(arcs: &[Arc], sides: &[Side]) -> Vec<Vec<Site>> {
    let path = |&(index, is_left): &Side| {
        let sites = arcs[index].sites.iter().copied();
        if is_left { sites.collect() } else { sites.rev().collect() }
    };
    sides.iter().map(path).collect()
}

/// Only labels change, so the cells still cover the frame and share their vertices.
pub(crate) fn absorb(lattice: &Lattice, arcs: &mut Vec<Arc>, count: usize) {
    for _ in 0..ROUNDS {
        let specks: Vec<Vec<Side>> = sides(arcs, count)
            .par_iter()
            .flat_map_iter(|sides| find(lattice, arcs, sides))
            .collect();
        if specks.is_empty() {
            return;
        }
        for speck in specks {
            let beyond = |&(index, is_left): &Side| {
                let arc = &arcs[index];
                (length(lattice, &arc.sites), if is_left { arc.right } else { arc.left })
            };
            let neighbours = speck.iter().map(beyond).filter(|other| other.1 != OUTSIDE);
            let Some((_, heir)) = neighbours.max_by(|a, b| a.0.total_cmp(&b.0)) else { continue };
            speck.iter().for_each(|&side| *label(arcs, side) = heir);
        }
        arcs.retain(|arc| arc.left != arc.right);
    }
}

fn label(arcs: &mut [Arc], (index, is_left): Side) -> &mut Label {
    if is_left { &mut arcs[index].left } else { &mut arcs[index].right }
}

/// The parts of one cell, other than its largest, that are narrower on average than half the
/// precision and have no hole.
fn find(lattice: &Lattice, arcs: &[Arc], sides: &[Side]) -> Vec<Vec<Side>> {
    let paths = paths(arcs, sides);
    let by_start: HashMap<[Site; 2], Side> =
        paths.iter().map(|path| [path[0], path[1]]).zip(sides.iter().copied()).collect();
    let (mut shells, holes): (Vec<_>, Vec<_>) =
        rings(paths).into_iter().partition(|ring| area(ring) > 0);
    shells.sort_by_cached_key(|shell| area(shell));
    shells.pop();
    let speck = |shell: &Vec<Site>| {
        let around: Vec<Side> =
            shell.windows(2).filter_map(|edge| by_start.get(edge).copied()).collect();
        let precision = around.iter().map(|side| arcs[side.0].precision).fold(0.0, f64::max);
        let [x, y] = lattice.scale(shell).0;
        let is_narrow = area(shell) as f64 * x * y < 0.5 * precision * length(lattice, shell);
        (is_narrow && !holes.iter().any(|hole| encloses(shell, hole[0], hole[1]))).then_some(around)
    };
    shells.iter().filter_map(speck).collect()
}

fn length(lattice: &Lattice, sites: &[Site]) -> f64 {
    sites.windows(2).map(|pair| lattice.distance(pair[0], pair[1])).sum()
}
