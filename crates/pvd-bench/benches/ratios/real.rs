//! Skewed and real data.

use anyhow::Result;
use pvd::{BuildOptions, Index, ObjectSet, QueryOptions, Space};
use pvd_bench::board::{Board, Target, once, peak_megabytes};
use pvd_bench::{data, peers};
use pvd_workload::Distribution;

pub(crate) fn run(board: &mut Board) -> Result<()> {
    build(board, "Z(10K)", &pvd_workload::objects(Space::Plane, Distribution::Zipf, 10_000, 1))?;
    if let Some(set) = data::real("la_block_groups_utm.csv")? {
        let index = build(board, "Los Angeles", &set)?;
        let costs = data::follow(&index, &QueryOptions::default(), &data::paths_among(&set));
        let share = 100.0 * costs.integrations as f64 / costs.positions as f64;
        board.report("Los Angeles: positions integrated, %", share, Target::AtMost(25.0));
    }
    Ok(())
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
