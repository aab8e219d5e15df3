//! Skewed and real data.

use anyhow::Result;
use pvd::{BuildOptions, Index, ObjectSet, Point, QueryOptions, Space};
use pvd_bench::board::{Board, Target, once, peak_megabytes};
use pvd_bench::{data, peers};
use pvd_workload::Distribution;

pub(crate) fn run(board: &mut Board) -> Result<()> {
    build(board, "Z(10K)", &pvd_workload::objects(Space::Plane, Distribution::Zipf, 10_000, 1))?;
    let Some(set) = data::real("la_block_groups_utm.csv")? else { return Ok(()) };
    let (index, options) = (build(board, "Los Angeles", &set)?, QueryOptions::default());
    let paths = data::paths_among(&set);
    let costs = data::follow(&index, &options, &paths);
    let share = 100.0 * costs.integrations as f64 / costs.positions as f64;
    board.report("Los Angeles: positions integrated, %", share, Target::AtMost(25.0));

    let Some(round) = data::real("la_block_groups.csv")? else { return Ok(()) };
    let degrees: Vec<_> = paths.iter().map(|path| lifted(path, &set, &round)).collect();
    let globe = Index::build(round, &BuildOptions::default())?;
    let projected = board.time("Los Angeles projected", || data::follow(&index, &options, &paths));
    let geodesic = board.time("Los Angeles on the globe", || {
        // Turning degrees into a point is part of what a position costs there.
        let point =
            |place: &[f64; 2]| Space::Globe.point(place).expect("the degrees came from a point");
        let paths: Vec<Vec<Point>> =
            degrees.iter().map(|path| path.iter().map(point).collect()).collect();
        data::follow(&globe, &options, &paths)
    });
    board.report(
        "Los Angeles: a position on the globe / projected",
        geodesic / projected,
        Target::AtMost(2.0),
    );
    Ok(())
}

/// A projected path as degrees, laid out from the same object. The two sets have the same order.
fn lifted(path: &[Point], flat: &ObjectSet, round: &ObjectSet) -> Vec<[f64; 2]> {
    let distance = |index: &usize| flat.objects()[*index].centre().chord(path[0]);
    let start = (0..flat.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
    let [x0, y0, _] = flat.objects()[start].centre().axes();
    let lift = |point: &Point| {
        let (east, north) = (point.axes()[0] - x0, point.axes()[1] - y0);
        let place = Space::Globe.towards(
            round.objects()[start].centre(),
            east.atan2(north).to_degrees(),
            east.hypot(north),
        );
        let [longitude, latitude, _] = Space::Globe.coordinates(place);
        [longitude, latitude]
    };
    path.iter().map(lift).collect()
}

fn build(board: &mut Board, name: &str, set: &ObjectSet) -> Result<Index> {
    peak_megabytes();
    let (index, seconds) = once(|| Index::build(set.clone(), &BuildOptions::default()));
    if let Some(peak) = peak_megabytes() {
        board.report(&format!("{name}: peak memory of the build, MB"), peak, Target::AtMost(500.0));
    }
    let triangulation = peers::triangulation(board, name, set);
    board.report(
        &format!("{name}: build / spade's triangulation"),
        seconds / triangulation,
        Target::AtMost(4000.0),
    );
    Ok(index?)
}
