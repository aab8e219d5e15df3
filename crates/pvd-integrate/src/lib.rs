//! The probability that an uncertain object is the nearest (Equation 1), and bounds on it.
//!
//! With `F` the distribution and `f` the density of each object's distance from the query,
//!
//! ```text
//! p[i] = integral of f[i](t) * product over j != i of (1 - F[j](t)) dt
//! ```
//!
//! | To | Use |
//! | --- | --- |
//! | get every probability at a position | [`Integrator::probabilities_at`] |
//! | bound them from laws of distance, or stop once a leader is clear | [`Integrator::integrate`] |
//! | find how far a crowd lets any object matter | [`Integrator::horizon`] |
//!
//! ```
//! use pvd_integrate::Integrator;
//! use pvd_integrate::model::{Object, Space, Tolerance};
//!
//! let plane = Space::Plane;
//! let objects = [
//!     Object::new("sharp", plane.point(&[-10.0, 0.0])?, 2.0)?,
//!     Object::new("vague", plane.point(&[10.0, 0.0])?, 8.0)?,
//! ];
//! let at = plane.point(&[0.0, 0.0])?;
//! let p = Integrator::new().probabilities_at(plane, &objects, at, Tolerance::default());
//! assert!((p[0] - 0.5803).abs() < 1e-4);
//! # Ok::<(), pvd_integrate::model::Error>(())
//! ```

mod horizon;
mod integral;
mod integrator;
mod kernel;
mod lead;
mod mix;
mod panel;
mod shortlist;

pub use integral::{Estimate, Integral};
pub use integrator::Integrator;
pub use lead::{Lead, Matchup};
pub use pvd_model as model;
pub use shortlist::Shortlist;
