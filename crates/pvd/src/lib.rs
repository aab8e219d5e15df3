//! When the positions of things are uncertain, which is most probably nearest to a moving point?
//!
//! Put [`Object`]s in an [`ObjectSet`], build an [`Index`], and give a [`MovingQuery`] one position
//! at a time. Every answer has a probability within the [`Tolerance`] of the highest.
//!
//! | To | Use |
//! | --- | --- |
//! | follow a moving point | [`MovingQuery::advance`], or [`changes`](MovingQuery::changes) for where the answer changes |
//! | get probabilities, or the most probable few | [`MovingQuery::chances`], [`MovingQuery::top`] |
//! | ask for a position that is uncertain too | [`Index::chances_for`] |
//! | keep objects and their diagram on disk, and update them | [`Store`] |
//! | query a server, or data of your own | [`Index::from_source`], and [`source`] |
//! | get the cells as polygons | [`cells`] |
//! | compare with the paper's constructions | [`published`] |
//!
//! Files are read by the crate `pvd-formats`, and servers are reached by `pvd-client`.
//!
//! ```
//! use pvd::{BuildOptions, Index, Object, ObjectSet, QueryOptions, Space};
//!
//! let plane = Space::Plane;
//! let mut set = ObjectSet::new(plane);
//! set.push(Object::new("vague", plane.point(&[0.0, 0.0])?, 15.0)?)?;
//! set.push(Object::new("sharp", plane.point(&[100.0, 0.0])?, 2.5)?)?;
//!
//! let index = Index::build(set, &BuildOptions::default())?;
//! let mut query = index.query(&QueryOptions::default())?;
//! assert_eq!(query.advance(plane.point(&[45.0, 0.0])?)?.id(), "vague");
//! assert_eq!(query.advance(plane.point(&[49.8, 0.0])?)?.id(), "sharp");
//! # Ok::<(), pvd::Error>(())
//! ```

mod build;
pub mod cells;
mod error;
mod index;
pub mod published;
mod store;
mod uncertain;
mod update;

pub use build::BuildOptions;
pub use error::Error;
pub use index::Index;
pub use pvd_average::Error as AverageError;
pub use pvd_model::{
    Bounds, Error as ModelError, Handle, Law, Object, ObjectSet, Point, Space, Tolerance,
};
pub use pvd_query::{Chance, Change, Engine, Error as QueryError, MovingQuery, QueryOptions};
pub use pvd_source as source;
pub use pvd_source::{
    Costs, Error as SourceError, Info, Revision, Source, Summary, Update, Updated,
};
pub use pvd_store::Error as StoreError;
pub use store::{OpenOptions, Store};
