//! Users' files in and out: objects and paths from CSV, and results as CSV or GeoJSON.
//!
//! | Task | Use |
//! | --- | --- |
//! | Read objects | [`read_objects`], with [`ObjectOptions`] to name their columns |
//! | Read a path as it arrives | [`PathReader`] |
//! | Write results | [`RowWriter`] |
//! | Write polygons | [`PolygonWriter`] |
//! | Say what is wrong with a file, and where | [`Error`] |
//!
//! Readers and writers have buffers of their own.
//!
//! ```
//! use pvd_formats::{ObjectOptions, PathReader, RowWriter, read_objects};
//!
//! let file = "id,x,y,radius\n007,3,4,2\n";
//! let set = read_objects(file.as_bytes(), "taxis.csv", &ObjectOptions::default())?;
//! let taxi = &set.objects()[0];
//!
//! let mut path = PathReader::new("x,y\n0,0\n3,0\n".as_bytes(), "path.csv", set.space())?;
//! let mut output = Vec::new();
//! let mut rows = RowWriter::new(&mut output, ["step", "id", "distance"]);
//! while let Some(batch) = path.next_batch()? {
//!     for (step, &point) in (batch.first_step..).zip(batch.points) {
//!         rows.integer(step).text(taxi.id()).number(point.chord(taxi.centre())).end_row()?;
//!     }
//! }
//! rows.finish()?;
//! assert_eq!(output, b"step,id,distance\n1,007,5.0\n2,007,4.0\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod header;
mod layout;
mod objects;
mod options;
mod path;
mod polygons;
mod records;
mod table;
mod writer;

pub use error::{Column, Error, Problem};
pub use objects::read_objects;
pub use options::{ObjectOptions, Radius};
pub use path::{Batch, PathReader};
pub use polygons::PolygonWriter;
pub use records::MAX_ROW_BYTES;
pub use writer::RowWriter;
