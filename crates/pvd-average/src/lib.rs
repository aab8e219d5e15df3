//! The most probable nearest object to a query whose own position is uncertain.
//!
//! The query is an [`Object`](model::Object) too, uniform or Gaussian, on the line, in the plane
//! or on the globe. An [`Average`] gives the mean of each object's probability over the query's
//! positions. For exact points that is the query's mass in each Voronoi cell.
//!
//! ```
//! use pvd_average::Average;
//! use pvd_average::model::{Object, Space, Tolerance};
//!
//! let plane = Space::Plane;
//! let clinics = [
//!     Object::new("west", plane.point(&[0.0, 0.0])?, 0.0)?,
//!     Object::new("east", plane.point(&[10.0, 0.0])?, 0.0)?,
//! ];
//! let village = Object::new("", plane.point(&[4.0, 0.0])?, 2.0)?;
//! let ranking = Average::new(plane, Tolerance::new(1e-3)?)?.ranking(&clinics, &village)?;
//! // The segment of the disc beyond x = 5.
//! assert!(ranking[1].0 == 1 && (ranking[1].1 - 0.195_501).abs() < 1e-3);
//! # Ok::<(), pvd_average::Error>(())
//! ```

mod average;
mod budget;
mod cloud;
mod error;
mod field;
mod metric;
mod pair;
mod refine;
mod rule;

pub use average::Average;
pub use error::Error;
pub use pvd_model as model;

/// The tightest tolerance of an [`Average`].
pub const TIGHTEST: f64 = 1e-6;
