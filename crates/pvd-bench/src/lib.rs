//! What the benchmarks share: data sets, paths, peers, and a board that turns timings into ratios.

#![expect(missing_debug_implementations, reason = "criterion and the peers have none")]

pub mod board;
pub mod data;
pub mod peers;
