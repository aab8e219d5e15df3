//! Seeded objects and paths, like those in the experiments of the paper.
//!
//! Objects lie between 0 and [`side`] on each axis. A seed always gives the same objects and the
//! same path, and giving one seed to both does not relate them.
//!
//! ```
//! use pvd_workload::model::{Point, Space};
//! use pvd_workload::{Distribution, Heading, Walk, objects, side};
//!
//! let set = objects(Space::Plane, Distribution::Uniform, 10_000, 1)?;
//! let walk = Walk::new(Space::Plane, Heading::Directional, side(Space::Plane, set.len()), 1);
//! let path: Vec<Point> = walk.take(1_000).collect();
//! assert!((path[0].chord(path[1]) - 5.0).abs() < 1e-9);
//! # Ok::<(), pvd_workload::model::Error>(())
//! ```

mod objects;
mod walk;

pub use objects::{Distribution, objects, side};
pub use pvd_model as model;
pub use walk::{Heading, Walk};
