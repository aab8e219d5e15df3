//! Libraries that find the nearest centre, which is what people use when they ignore uncertainty.

use std::hint::black_box;

use anyhow::{Result, anyhow};
use kiddo::{ImmutableKdTree, SquaredEuclidean};
use pvd::{ObjectSet, Point};
use spade::{DelaunayTriangulation, Point2, Triangulation};

use crate::board::Board;

fn flat(point: Point) -> [f64; 2] {
    let [x, y, _] = point.axes();
    [x, y]
}

fn centres(set: &ObjectSet) -> Vec<[f64; 2]> {
    set.objects().iter().map(|object| flat(object.centre())).collect()
}

fn triangulate(centres: &[[f64; 2]]) -> Result<DelaunayTriangulation<Point2<f64>>> {
    Ok(DelaunayTriangulation::bulk_load(
        centres.iter().map(|&centre| spade::mitigate_underflow(centre.into())).collect(),
    )?)
}

/// Seconds for spade to triangulate the centres.
pub fn triangulation(board: &mut Board, name: &str, set: &ObjectSet) -> f64 {
    let centres = centres(set);
    board.time(&format!("spade triangulates {name}"), || triangulate(&centres))
}

/// Seconds for each peer to find the nearest centre at every position.
#[derive(Clone, Copy, Debug)]
pub struct NearestCentre {
    /// spade, walking from its last answer.
    pub spade: f64,
    /// kiddo's immutable k-d tree.
    pub kiddo: f64,
    /// rstar's bulk-loaded tree.
    pub rstar: f64,
}

impl NearestCentre {
    /// Times the peers.
    ///
    /// # Errors
    /// If one of them refuses the centres.
    pub fn time(board: &mut Board, set: &ObjectSet, paths: &[Vec<Point>]) -> Result<Self> {
        let centres = centres(set);
        let positions: Vec<[f64; 2]> = paths.iter().flatten().copied().map(flat).collect();
        let delaunay = triangulate(&centres)?;
        let kd = ImmutableKdTree::<f64, 2>::new_from_slice(&centres)
            .map_err(|error| anyhow!("{error:?}"))?;
        let tree = rstar::RTree::bulk_load(centres);
        Ok(Self {
            spade: board.time("spade walks", || {
                each(&positions, |at| delaunay.nearest_neighbor(at.into()))
            }),
            kiddo: board.time("kiddo", || {
                each(&positions, |at| {
                    kd.query(&at).nearest_one::<SquaredEuclidean<f64>>().execute().item
                })
            }),
            rstar: board.time("rstar", || each(&positions, |at| tree.nearest_neighbor(at))),
        })
    }
}

fn each<T>(positions: &[[f64; 2]], nearest: impl Fn([f64; 2]) -> T) {
    for &at in positions {
        black_box(nearest(at));
    }
}
