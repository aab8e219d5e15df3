//! Moving queries for the most probable nearest neighbour, written once for every
//! [`Source`](source::Source), and the source that keeps everything in memory.
//!
//! ```
//! use std::sync::Arc;
//!
//! use pvd_query::model::{Object, ObjectSet, Space, Tolerance};
//! use pvd_query::{MemorySource, MovingQuery, QueryOptions};
//!
//! let line = Space::Line;
//! let set = ObjectSet::from_objects(line, [Object::interval("a", 0.0, 8.0)?, Object::interval("b", 12.0, 16.0)?])?;
//! let source = Arc::new(MemorySource::new(set, Tolerance::default()));
//!
//! let mut query = MovingQuery::new(source, &QueryOptions::default())?;
//! assert_eq!(query.advance(line.point(&[8.9])?)?.id(), "a");
//! assert_eq!(query.advance(line.point(&[9.1])?)?.id(), "b");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod buffer;
mod certifier;
mod changes;
mod error;
mod local;
mod memory;
mod options;
mod query;
mod top;

pub use changes::Change;
pub use error::Error;
pub use memory::MemorySource;
pub use options::{Engine, QueryOptions};
pub use pvd_cell as cell;
pub use pvd_model as model;
pub use pvd_source as source;
pub use query::{Chance, MovingQuery};
