//! The interface between queries and wherever the data is kept: memory, a file or a server.
//!
//! Engines are written once against [`Source`]. One call on it is one *request*, the unit of
//! communication that the paper counts. [`Collector`] turns any spatial index into known regions.
//! [`Update`], [`Updated`] and [`Info`] are the same for a store on a disk and for one on a server.
//!
//! ```
//! use pvd_source::model::{Object, Space, Tolerance};
//! use pvd_source::{Collector, KnownRegion, RegionRequest};
//!
//! let objects = [Object::interval("near", 1.0, 2.0)?, Object::interval("far", 8.0, 9.0)?];
//! let request = RegionRequest::new(Space::Line.point(&[0.0])?, 0);
//! let mut collector = Collector::new(Space::Line, Tolerance::default(), &request);
//! objects.iter().for_each(|object| collector.offer(object));
//!
//! let mut region = KnownRegion::default();
//! collector.finish(&mut region);
//! assert_eq!(region.objects, objects[..1]);
//! # Ok::<(), pvd_source::model::Error>(())
//! ```

mod collector;
mod costs;
mod error;
mod info;
mod region;
mod source;
mod update;
mod version;

pub use collector::Collector;
pub use costs::Costs;
pub use error::Error;
pub use info::Info;
pub use pvd_cell as cell;
pub use pvd_model as model;
pub use region::{KnownRegion, RegionRequest};
pub use source::{Source, Summary};
pub use update::{Update, Updated};
pub use version::{Changes, Revision};
