//! Runs the Rust examples of the manual as tests. The binary of this crate runs the others.

/// The pages that may have Rust examples. The binary refuses one on any other page.
pub const PAGES_WITH_RUST: [&str; 2] = ["README.md", "library.md"];

#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/library.md")]
struct Library;
