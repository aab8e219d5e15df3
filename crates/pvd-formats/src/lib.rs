//! Users' files in and out: objects and paths from CSV, TSV, GeoJSON and GPX, and results as CSV,
//! JSON Lines or GeoJSON. A format, gzip and an encoding are recognised by content.
//!
//! | Task | Use |
//! | --- | --- |
//! | Read objects | [`read_objects`], with [`ObjectOptions`] to name their columns |
//! | Read a path as it arrives | [`PathReader`] |
//! | Learn what was taken and skipped | [`read_objects_with_report`], [`PathReader::report`] |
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

mod bytes;
mod error;
mod fixes;
mod gather;
mod geojson;
mod gpx;
mod header;
mod json;
mod layout;
mod limits;
mod names;
mod numbers;
mod objects;
mod options;
mod path;
mod path_columns;
mod plain;
mod polygons;
mod problem;
mod records;
mod rectangle;
mod report;
mod row;
mod spread;
mod table;
mod text;
mod unit;
mod writer;

pub use error::{Column, Error};
use limits::{
    MAX_DEPTH, MAX_FEATURE_BYTES, MAX_ROW_BYTES, MAX_TITLE_ROWS, MAX_UNPACKED_RATIO,
    UNPACKED_ALLOWANCE,
};
pub use objects::{read_objects, read_objects_with_report};
pub use options::{Gaps, ObjectOptions, PathOptions, Radius};
pub use path::{Batch, PathReader};
pub use polygons::PolygonWriter;
pub use problem::Problem;
pub use pvd_model as model;
pub use report::{Report, Tally};
pub use unit::{Unit, UnknownUnit};
pub use writer::{Detached, Format, RowWriter};
