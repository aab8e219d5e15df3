//! Uncertain objects, the spaces they lie in, and the laws of their distance from a point.
//!
//! Every space is embedded in three Cartesian axes, so one [`Point`] type and one [`Object`] type
//! serve them all. A [`Space`] turns users' coordinates into points, and checks them on the way.
//!
//! ```
//! use pvd_model::{Object, ObjectSet, Space};
//!
//! let plane = Space::Plane;
//! let mut set = ObjectSet::new(plane);
//! set.push(Object::new("taxi", plane.point(&[3.0, 4.0])?, 2.0)?)?;
//!
//! let law = set.objects()[0].distance_law(plane, plane.point(&[0.0, 0.0])?);
//! assert_eq!((law.nearest(), law.farthest()), (3.0, 7.0));
//! # Ok::<(), pvd_model::Error>(())
//! ```

mod bounds;
mod error;
mod globe;
mod law;
mod number;
mod object;
mod point;
mod set;
mod space;
mod surface;
mod tolerance;

pub use bounds::Bounds;
pub use error::Error;
pub use law::{DistanceLaw, Law, Shape};
pub use number::{MAX_MAGNITUDE, MIN_MAGNITUDE};
pub use object::{Handle, MAX_ID_BYTES, Object};
pub use point::Point;
pub use set::ObjectSet;
pub use space::Space;
pub use tolerance::Tolerance;
