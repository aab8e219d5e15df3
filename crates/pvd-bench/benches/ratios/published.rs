//! How often the published method is wrong.

use anyhow::Result;
use pvd::published::Diagram;
use pvd::{Object, ObjectSet, Point, Space, Tolerance};
use pvd_bench::board::{Board, Target, once};
use pvd_bench::data;
use pvd_integrate::Integrator;
use pvd_workload::Distribution::{Uniform, Zipf};
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

const SIDE: f64 = 10_000.0;

pub(crate) fn run(board: &mut Board) -> Result<()> {
    for (name, space, distribution, count) in [
        ("1D U(500)", Space::Line, Uniform, 500),
        ("1D Z(500)", Space::Line, Zipf, 500),
        ("U(10K)", Space::Plane, Uniform, 10_000),
        ("Z(10K)", Space::Plane, Zipf, 10_000),
    ] {
        measure(board, name, &pvd_workload::objects(space, distribution, count, 1)?)?;
    }
    if let Some(set) = data::real("la_block_groups_utm.csv")? {
        measure(board, "L", &scaled(&set)?)?;
    }
    Ok(())
}

fn measure(board: &mut Board, name: &str, set: &ObjectSet) -> Result<()> {
    let (diagram, seconds) =
        once(|| Diagram::build(set.space(), set.objects(), Tolerance::default()));
    let diagram = diagram?;
    board.report(&format!("{name}: published build, s"), seconds, Target::None);
    for (kind, paths) in [("at random", scattered(set)), ("on paths", data::paths_among(set))] {
        let counts: Vec<[usize; 2]> =
            paths.par_iter().map(|path| count(set, &diagram, path)).collect::<Result<_>>()?;
        let positions: usize = paths.iter().map(Vec::len).sum();
        for (column, what) in ["wrong", "in a bisector region"].into_iter().enumerate() {
            let found: usize = counts.iter().map(|counts| counts[column]).sum();
            let figure = format!("{name}: {what} {kind} ({found} of {positions}), %");
            board.report(&figure, 100.0 * found as f64 / positions as f64, Target::None);
        }
    }
    Ok(())
}

/// The positions with a wrong answer, and those in a bisector region. The truth is Equation 1 over
/// the whole set, a hundred times finer than the tolerance, with no index or diagram.
fn count(set: &ObjectSet, diagram: &Diagram, path: &[Point]) -> Result<[usize; 2]> {
    let tolerance = Tolerance::default().get();
    let fine = Tolerance::new(tolerance / 100.0)?;
    let (mut cursor, mut integrator) = (diagram.cursor(), Integrator::new());
    let (mut wrong, mut undecided) = (0, 0);
    for &at in path {
        let answer = cursor.advance(at)?.handle().0 as usize;
        let truth = integrator.probabilities_at(set.space(), set.objects(), at, fine);
        wrong += usize::from(truth.iter().any(|&other| other > truth[answer] + tolerance));
        undecided += usize::from(diagram.cell_at(at)?.is_none());
    }
    Ok([wrong, undecided])
}

/// As many positions as the paths have, uniform in the box around the objects.
fn scattered(set: &ObjectSet) -> Vec<Vec<Point>> {
    let (bounds, mut rng) = (set.bounds(), rand_pcg::Pcg64Mcg::seed_from_u64(1));
    let mut position = || {
        Point::from_axes(
            [0, 1, 2].map(|axis| rng.random_range(bounds.min[axis]..=bounds.max[axis])),
        )
    };
    (0..data::PATHS).map(|_| (0..data::STEPS).map(|_| position()).collect()).collect()
}

/// The set moved and scaled, radii included, so that its longer side fills the paper's space.
fn scaled(set: &ObjectSet) -> Result<ObjectSet> {
    let bounds = set.bounds();
    let scale = SIDE / bounds.side();
    let mut result = ObjectSet::new(set.space());
    for object in set.objects() {
        let centre =
            [0, 1, 2].map(|axis| (object.centre().axes()[axis] - bounds.min[axis]) * scale);
        result.push(Object::new(
            object.id(),
            Point::from_axes(centre),
            object.radius() * scale,
        )?)?;
    }
    Ok(result)
}
