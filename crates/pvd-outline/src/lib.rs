//! The outlines of probabilistic Voronoi cells and bands, as polygons. They are [`geo_types`], which the
//! algorithms of `geo` take.
//!
//! | To | Use |
//! | --- | --- |
//! | trace the cells of some objects in a [`Frame`] | [`cells`] |
//! | outline the bands of a diagram's tiles | [`bands`], or [`band_ranges`] on the line |
//!
//! ```
//! use geo::Area;
//! use pvd_outline::model::{Object, Space, Tolerance};
//! use pvd_outline::Frame;
//!
//! let plane = Space::Plane;
//! let objects = [
//!     Object::new("vague", plane.point(&[0.0, 0.0])?, 15.0)?,
//!     Object::new("sharp", plane.point(&[100.0, 0.0])?, 2.5)?,
//! ];
//! let frame = Frame { min: [0.0, -50.0], max: [100.0, 50.0] };
//! let cells = pvd_outline::cells(plane, Tolerance::default(), &objects, &frame, Some(0.01))?;
//! assert!(cells[0].shape.unsigned_area() < cells[1].shape.unsigned_area());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod arcs;
mod bands;
mod boxes;
mod cells;
mod degrees;
mod edges;
mod error;
mod follow;
mod frame;
mod hyperbola;
mod lattice;
mod parcel;
mod probe;
mod rings;
mod scan;
mod specks;

pub use bands::{band_ranges, bands};
pub use cells::{Cell, cells};
pub use error::Error;
pub use frame::Frame;
pub use geo_types;
pub use pvd_cell as cell;
pub use pvd_model as model;

/// The precision when none is given, as a share of the local size of cells: the distance within
/// which the nearest object is sure to lie, or the frame's diagonal if that is less. On the globe
/// it is at most 2,000 km.
pub const DEFAULT_PRECISION: f64 = 1e-3;
