//! The diagram of Ali, Tanin, Zhang and Kotagiri as published, for use as a baseline.
//!
//! These are the paper's Algorithms 1 to 5 and Heuristic 4.1, faults included, so **an answer need
//! not be the most probable nearest object**. Build a [`Diagram`] and move a [`Cursor`] through it.
//!
//! ```
//! use pvd_published::model::{Object, Space, Tolerance};
//! use pvd_published::Diagram;
//!
//! let plane = Space::Plane;
//! let objects = [
//!     Object::new("vague", plane.point(&[0.0, 0.0])?, 15.0)?,
//!     Object::new("sharp", plane.point(&[100.0, 0.0])?, 2.5)?,
//! ];
//! let diagram = Diagram::build(plane, &objects, Tolerance::default())?;
//! let mut cursor = diagram.cursor();
//! assert_eq!(cursor.advance(plane.point(&[45.0, 0.0])?)?.id(), "vague");
//! // This position is in the bisector region, where the probabilities decide.
//! assert_eq!(cursor.advance(plane.point(&[49.8, 0.0])?)?.id(), "sharp");
//! # Ok::<(), pvd_published::Error>(())
//! ```

mod cursor;
mod diagram;
mod error;
mod incremental;
mod line;
mod neighbours;
mod plane;
mod search;

pub use cursor::Cursor;
pub use diagram::{Cell, Diagram};
pub use error::Error;
pub use incremental::Incremental;
pub use pvd_model as model;
pub use pvd_source as source;
