//! The sets and paths that are measured.

use std::hint::black_box;
use std::path::PathBuf;

use anyhow::{Context, Result};
use pvd::{Costs, Engine, Index, ObjectSet, Point, QueryOptions, Space};
use pvd_workload::{Distribution, Heading, Walk};
use rand::{SeedableRng, seq::IndexedRandom};

use crate::board::{Board, Target};

/// The paper's number of paths.
pub const PATHS: u64 = 20;
/// The paper's number of positions on a path.
pub const STEPS: usize = 1000;

/// U(`count`).
pub fn uniform(space: Space, count: usize) -> ObjectSet {
    pvd_workload::objects(space, Distribution::Uniform, count, 1).expect("the space is flat")
}

/// The paper's paths in the space of a generated set.
pub fn paths(set: &ObjectSet, heading: Heading) -> Vec<Vec<Point>> {
    let side = pvd_workload::side(set.space(), set.len());
    (0..PATHS)
        .map(|seed| Walk::new(set.space(), heading, side, seed).take(STEPS).collect())
        .collect()
}

/// The centres of as many random objects as there are paths.
pub fn starts(set: &ObjectSet) -> impl Iterator<Item = Point> {
    let mut rng = rand_pcg::Pcg64Mcg::seed_from_u64(1);
    set.objects().sample(&mut rng, PATHS as usize).map(pvd::Object::centre)
}

/// Directional paths that start at random objects, and so lie where the objects are.
pub fn paths_among(set: &ObjectSet) -> Vec<Vec<Point>> {
    let walk = |seed| Walk::new(set.space(), Heading::Directional, 1.0, seed).within(set.bounds());
    starts(set)
        .zip(0..)
        .map(|(start, seed)| walk(seed).starting_at(start).take(STEPS).collect())
        .collect()
}

/// A real file from the folder that `PVD_DATA` names, or `None` if it is not there.
///
/// # Errors
/// If it is there and cannot be read.
pub fn real(name: &str) -> Result<Option<ObjectSet>> {
    let Some(path) = std::env::var_os("PVD_DATA")
        .map(|folder| PathBuf::from(folder).join(name))
        .filter(|path| path.exists())
    else {
        eprintln!("skipping {name}: set PVD_DATA to a folder that has it");
        return Ok(None);
    };
    let file =
        std::fs::File::open(&path).with_context(|| format!("cannot open {}", path.display()))?;
    Ok(Some(pvd_formats::read_objects(file, name, &Default::default())?))
}

/// Answers every position, with a new query for each path.
///
/// # Panics
/// If a query fails.
pub fn follow(index: &Index, options: &QueryOptions, paths: &[Vec<Point>]) -> Costs {
    let mut costs = Costs::default();
    for path in paths {
        let mut query = index.query(options).expect("the options suit the index");
        for &position in path {
            black_box(query.advance(position).expect("the source is sound"));
        }
        costs += query.costs();
    }
    costs
}

/// Reports how many times faster the precomputed engine is than the sampled one.
pub fn precomputed_against_sampled(
    board: &mut Board,
    name: &str,
    index: &Index,
    paths: &[Vec<Point>],
    target: f64,
) {
    let options = |engine| QueryOptions::default().engine(engine);
    let costs = follow(index, &options(Engine::Precomputed), paths);
    let run = |engine| _ = follow(index, &options(engine), paths);
    let [precomputed, sampled] = board.race(
        name,
        [("precomputed", &|| run(Engine::Precomputed)), ("sampled", &|| run(Engine::Sampled))],
    );
    let positions = costs.positions as f64;
    board.report(
        &format!("{name}: precomputed, ns a position"),
        precomputed * 1e9 / positions,
        Target::None,
    );
    board.report(
        &format!("{name}: positions integrated, %"),
        100.0 * costs.integrations as f64 / positions,
        Target::None,
    );
    board.report(
        &format!("{name}: sampled / precomputed"),
        sampled / precomputed,
        Target::AtLeast(target),
    );
}
