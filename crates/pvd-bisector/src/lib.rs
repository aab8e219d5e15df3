//! Who beats whom among uncertain objects: at a position, and along the bisector of two.
//!
//! | To | Use |
//! | --- | --- |
//! | name the winner at a position, or rank every object with a chance | [`Judge`] |
//! | compare two objects without integrating | [`dominates`] |
//! | find where two intervals tie (Lemmas 4.1 to 4.3) | [`line`](mod@line) |
//! | find where two discs tie (Lemmas 4.4 to 4.7) | [`plane`] |
//!
//! ```
//! use pvd_bisector::Judge;
//! use pvd_bisector::model::{Object, Space, Tolerance};
//!
//! let plane = Space::Plane;
//! let objects = [
//!     Object::new("vague", plane.point(&[0.0, 0.0])?, 15.0)?,
//!     Object::new("sharp", plane.point(&[100.0, 0.0])?, 2.5)?,
//! ];
//! // The nearer centre does not win here.
//! let mut judge = Judge::new(plane, Tolerance::default());
//! assert_eq!(judge.winner(&objects, plane.point(&[49.8, 0.0])?), Some(1));
//! # Ok::<(), pvd_bisector::model::Error>(())
//! ```

mod difference;
mod dominance;
mod duel;
mod eliminate;
mod gap;
mod judge;
pub mod line;
mod margin;
mod order;
mod overlap;
mod patch;
pub mod plane;
mod search;
mod survey;
mod top;

pub use dominance::dominates;
pub use judge::Judge;
pub use patch::Patch;
pub use pvd_model as model;
pub use search::Pair;
pub use survey::Survey;
pub use top::TopRequest;
