//! What the benchmarks share: data sets, paths, peers, and a board that turns timings into ratios.

pub mod board;
pub mod data;
pub mod peers;
