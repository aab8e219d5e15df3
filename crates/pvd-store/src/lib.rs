//! The `.pvd` file: uncertain objects, the tiles of their diagram, and an R*-tree over each.
//!
//! [`create`] writes a store. A [`Store`] is a [`Source`](source::Source) that reads only the
//! pages that a request touches. To build the diagram too, or to update a store, use the crate `pvd`.
//!
//! ```
//! use pvd_store::model::{Object, ObjectSet, Space, Tolerance};
//! use pvd_store::source::{Costs, KnownRegion, RegionRequest, Source};
//! use pvd_store::{Contents, DEFAULT_PAGE_SIZE, Store};
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("example.pvd");
//! let line = Space::Line;
//! let set = ObjectSet::from_objects(line, [Object::interval("far", 8.0, 9.0)?, Object::interval("near", 1.0, 2.0)?])?;
//! pvd_store::create(&path, &Contents::new(line, Tolerance::default(), set.objects()), DEFAULT_PAGE_SIZE)?;
//!
//! let store = Store::open(&path, 1 << 20)?;
//! let (request, mut region) = (RegionRequest::new(line.point(&[0.0])?, 0), KnownRegion::default());
//! store.known_region(&request, &mut region, &mut Costs::default())?;
//! assert_eq!(region.objects[0].id(), "near");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod buckets;
mod cache;
mod check;
mod create;
mod edit;
mod error;
mod file;
mod frame;
mod group;
mod hash;
mod ids;
mod index;
mod limited;
mod log;
mod reader;
mod records;
mod root;
mod store;
mod timer;

pub use create::{Contents, DEFAULT_PAGE_SIZE, create, create_in};
pub use edit::Edit;
pub use error::Error;
pub use limited::Limited;
pub use pvd_model as model;
pub use pvd_pager as pager;
pub use pvd_source as source;
pub use root::{FORMAT_VERSION, is_signature};
pub use store::{DEFAULT_POLL, Store};
