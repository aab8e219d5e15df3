//! How the build on the line grows with the number of intervals.

use anyhow::Result;
use pvd::{BuildOptions, Index, Space};
use pvd_bench::board::{Board, Target, once};
use pvd_bench::data;

pub(crate) fn run(board: &mut Board) -> Result<()> {
    let mut seconds = [0.0; 2];
    for (count, seconds) in [100_000, 1_000_000].into_iter().zip(&mut seconds) {
        let set = data::uniform(Space::Line, count);
        let (index, taken) = once(|| Index::build(set, &BuildOptions::default()));
        *seconds = index.map(|_| taken)?;
    }
    board.report("Line: build of a million intervals, seconds", seconds[1], Target::None);
    board.report(
        "Line: build of a million / of 100,000",
        seconds[1] / seconds[0],
        Target::AtMost(15.0),
    );
    Ok(())
}
