//! Skewed and real data.

use anyhow::Result;
use pvd::{Bounds, BuildOptions, Index, ObjectSet, Point, QueryOptions, Space};
use pvd_bench::board::{Board, Target, once, peak_megabytes};
use pvd_bench::{data, peers};
use pvd_workload::{Distribution, Heading, Walk};

pub(crate) fn run(board: &mut Board) -> Result<()> {
    build(board, "Z(10K)", &pvd_workload::objects(Space::Plane, Distribution::Zipf, 10_000, 1)?)?;
    munich(board)?;
    let Some(set) = data::real("la_block_groups_utm.csv")? else { return Ok(()) };
    let (index, options) = (build(board, "Los Angeles", &set)?, QueryOptions::default());
    let paths = data::paths_among(&set);
    data::precomputed_against_sampled(board, "Los Angeles", &index, &paths, 10.0);

    let Some(round) = data::real("la_block_groups.csv")? else { return Ok(()) };
    let degrees: Vec<_> = paths.iter().map(|path| lifted(path, &set, &round)).collect();
    let globe = Index::build(round, &BuildOptions::default())?;
    // Turning degrees into a point is part of what a position costs on the globe.
    let from_degrees = || {
        let point =
            |place: &[f64; 2]| Space::Globe.point(place).expect("the degrees came from a point");
        let paths: Vec<Vec<Point>> =
            degrees.iter().map(|path| path.iter().map(point).collect()).collect();
        data::follow(&globe, &options, &paths);
    };
    let [projected, geodesic] = board.race(
        "Los Angeles",
        [
            ("projected", &|| _ = data::follow(&index, &options, &paths)),
            ("on the globe", &from_degrees),
        ],
    );
    board.report(
        "Los Angeles: a position on the globe / projected",
        geodesic / projected,
        Target::AtMost(2.0),
    );
    Ok(())
}

/// Paths of 5 metres a step from random towers, which lie where the city is.
fn munich(board: &mut Board) -> Result<()> {
    let Some(set) = data::real("opencellid_munich.csv")? else { return Ok(()) };
    let walk = |(start, seed): (Point, u64)| {
        let flat = Walk::new(Space::Plane, Heading::Directional, 1.0, seed)
            .within(Bounds::at(Point::default()).grown(1e6, 2));
        flat.starting_at(Point::default())
            .take(data::STEPS)
            .map(|step| offset(start, step.axes()))
            .collect()
    };
    let paths: Vec<Vec<Point>> = data::starts(&set).zip(0..).map(walk).collect();
    let (index, seconds) = once(|| Index::build(set, &BuildOptions::default()));
    board.report("Munich: build, seconds", seconds, Target::None);
    data::precomputed_against_sampled(board, "Munich", &index?, &paths, 5.0);
    Ok(())
}

/// The place so many metres east and north of another.
fn offset(from: Point, [east, north, _]: [f64; 3]) -> Point {
    Space::Globe.towards(from, east.atan2(north).to_degrees(), east.hypot(north))
}

/// A projected path as degrees, laid out from the same object. The two sets have the same order.
fn lifted(path: &[Point], flat: &ObjectSet, round: &ObjectSet) -> Vec<[f64; 2]> {
    let distance = |index: &usize| flat.objects()[*index].centre().chord(path[0]);
    let start = (0..flat.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
    let [x0, y0, _] = flat.objects()[start].centre().axes();
    let lift = |point: &Point| {
        let [x, y, _] = point.axes();
        let place = offset(round.objects()[start].centre(), [x - x0, y - y0, 0.0]);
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
    let [triangulation] = board.race(name, [("spade triangulates", &peers::triangulation(set))]);
    board.report(
        &format!("{name}: build / spade's triangulation"),
        seconds / triangulation,
        Target::AtMost(4000.0),
    );
    Ok(index?)
}
