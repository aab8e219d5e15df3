//! U(10K) in memory against the nearest-centre peers.

use anyhow::Result;
use pvd::{BuildOptions, Engine, Index, QueryOptions, Space};
use pvd_bench::board::{Board, Target, once};
use pvd_bench::{data, peers};
use pvd_workload::Heading;

pub(crate) fn run(board: &mut Board) -> Result<()> {
    let set = data::uniform(Space::Plane, 10_000);
    let paths = data::paths(&set, Heading::Directional);
    let build = || once(|| Index::build(set.clone(), &BuildOptions::default()));
    let (index, seconds) = build();
    let (index, seconds) = (index?, seconds.min(build().1).min(build().1));
    let triangulation = peers::triangulation(board, "U(10K)", &set);
    board.report(
        "U(10K): build / spade's triangulation",
        seconds / triangulation,
        Target::AtMost(200.0),
    );

    let peers = peers::NearestCentre::time(board, &set, &paths)?;
    let options = QueryOptions::default().engine(Engine::Precomputed);
    let precomputed = board.time("precomputed", || data::follow(&index, &options, &paths));
    let costs = data::follow(&index, &options, &paths);
    board.report(
        "U(10K): precomputed, ns a position",
        precomputed * 1e9 / costs.positions as f64,
        Target::None,
    );
    board.report("U(10K): precomputed / kiddo", precomputed / peers.kiddo, Target::AtMost(1.0));
    board.report(
        "U(10K): positions integrated, %",
        100.0 * costs.integrations as f64 / costs.positions as f64,
        Target::AtMost(3.0),
    );
    Ok(())
}
