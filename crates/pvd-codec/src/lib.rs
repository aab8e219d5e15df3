//! Objects and tiles as bytes, the same in a store and on the wire.
//!
//! Decoding checks everything that a query relies on, and never allocates much more than the length
//! of its input, so damaged or hostile bytes give an [`Error`].
//!
//! ```
//! use pvd_codec::model::{Object, Space};
//!
//! let objects = [Object::interval("a", 1.0, 2.0)?];
//! let mut bytes = Vec::new();
//! pvd_codec::encode_objects(Space::Line, &objects, &mut bytes);
//! assert_eq!(pvd_codec::decode_objects(Space::Line, &bytes)?, objects);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod binary;
mod error;
mod object;
mod tags;
mod tile;

pub use binary::{decode, encode};
pub use error::Error;
pub use object::{decode_objects, encode_objects, object_size};
pub use pvd_cell as cell;
pub use pvd_model as model;
pub use tags::{space_from_tag, space_tag};
pub use tile::{decode_tile, encode_tile};
