use std::io;

use pvd_model::{Error as ModelError, MAX_MAGNITUDE, MIN_MAGNITUDE, Space};

use crate::{MAX_DEPTH, MAX_ROW_BYTES, MAX_UNPACKED_RATIO, Unit};

/// The cause of an [`Error`](crate::Error).
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Problem {
    /// The file could not be read.
    #[error("{0}")]
    Io(io::Error),
    /// The file has no rows at all.
    #[error("the file is empty; it needs a header row that names its columns")]
    Empty,
    /// The file has no rows below its header, or no features.
    #[error("there are no objects in the file")]
    NoObjects,
    /// Every row was skipped.
    #[error("there are no objects: all {0} rows have a blank or unreadable position or radius")]
    AllSkipped(u64),
    /// The bytes are not valid in the encoding that the file marks or the caller names.
    #[error("this is not valid {0} text")]
    Encoding(&'static str),
    /// No encoding has this label.
    #[error("{0:?} is not the name of an encoding")]
    UnknownEncoding(String),
    /// The file is of a kind that is not read.
    #[error("the file is {0}; unpack it, or save it as CSV in UTF-8")]
    Foreign(&'static str),
    /// The file breaks the rules of the format that is named first.
    #[error("this is not valid {0}: {1}")]
    Syntax(&'static str, String),
    /// Gzip unpacks to too many times its size.
    #[error(
        "the file unpacks to over {MAX_UNPACKED_RATIO} times its size, the limit; unpack it first"
    )]
    Unpacked,
    /// Values or elements nest too deeply.
    #[error("the nesting is deeper than the limit of {MAX_DEPTH}")]
    TooDeep,
    /// A part of a document has more than this many bytes.
    #[error("{} is longer than the limit of {} MiB", .0, .1 >> 20)]
    TooLong(&'static str, usize),
    /// XML was given as a file of objects.
    #[error(
        "GPX and other XML hold no radii; objects come from CSV, TSV or GeoJSON, and before the path"
    )]
    XmlObjects,
    /// Radii were asked of a GPX path.
    #[error("GPX holds no radii; give one radius for all positions, or a table or GeoJSON")]
    GpxRadii,
    /// A GeoJSON geometry is of the wrong type.
    #[error("the geometry does not fit: {0}")]
    Geometry(&'static str),
    /// GeoJSON names a system of coordinates other than degrees.
    #[error("its \"crs\" is not longitude and latitude; export it in WGS 84 (EPSG:4326)")]
    Projected,
    /// A path is on the globe, and the objects are not.
    #[error("the path is in degrees, but the objects are {}; give both in longitude and latitude, or both in one projection", .0.place())]
    Degrees(Space),
    /// The objects are on the globe, and a path is not.
    #[error(
        "the path has x and y, but the objects are on the globe; if they are degrees, name them lon and lat"
    )]
    PlanarPath,
    /// A unit was given for radii that have the unit of their coordinates.
    #[error("radii {} have the unit of the coordinates, and take no other", .0.place())]
    NeedlessUnit(Space),
    /// A column's name ends in another unit than the one that was given.
    #[error("its name says {stated}, but the unit given is {given}")]
    OtherUnit {
        /// The unit in the name.
        stated: Unit,
        /// The unit in the options.
        given: Unit,
    },
    /// A column of tracks was named for GPX.
    #[error("GPX has tracks of its own, and no column can be named for them")]
    GpxTracks,
    /// Columns of coordinates were named for GeoJSON or GPX.
    #[error(
        "positions in GeoJSON and GPX come from their geometry, and no columns can be named for them"
    )]
    NeedlessColumns,
    /// More than one column has a usual name for the same thing.
    #[error("{name} could be in any of the columns {}", listed(columns))]
    SeveralColumns {
        /// The plain name of the thing.
        name: String,
        /// The columns that fit.
        columns: Vec<String>,
    },
    /// A comma could be a decimal mark or group thousands.
    #[error("the comma in {:?} could mark decimals or thousands; save the file with decimal points and no grouping, or with semicolons and decimal commas", shortened(.0))]
    AmbiguousNumber(String),
    /// Numbers have both points and commas.
    #[error("{:?} has another decimal mark than the numbers before it; save the file with one mark, and without grouping thousands", shortened(.0))]
    MixedDecimals(String),
    /// An object's id is empty.
    #[error("the id is blank")]
    BlankId,
    /// A quoted cell runs to the end of the file.
    #[error("a quote is opened and never closed")]
    OpenQuote,
    /// A row is too long.
    #[error("the row is longer than the limit of {} MiB; is a quote left open?", MAX_ROW_BYTES >> 20)]
    LongRow,
    /// A row has more or fewer cells than the header.
    #[error("the header has {expected} columns, but this row has {found}")]
    CellCount {
        /// The columns of the header.
        expected: usize,
        /// The cells of the row.
        found: usize,
    },
    /// The header lacks a column that is needed.
    #[error("there is no column {name:?}; the header has {}", listed(header))]
    MissingColumn {
        /// The column that was looked for.
        name: String,
        /// The columns that there are.
        header: Vec<String>,
    },
    /// A column that is needed has the same name as another.
    #[error("column {0} has the same name")]
    RepeatedColumn(usize),
    /// Two sets of columns describe objects equally well.
    #[error("the objects could be in the columns {0} or in {1}")]
    AmbiguousColumns(String, String),
    /// A column holds a coordinate that the objects do not have.
    #[error("this coordinate has no meaning for objects {}", .0.place())]
    ExtraCoordinate(Space),
    /// A position or a radius is missing.
    #[error("the position or the radius is blank")]
    Blank,
    /// A cell that should hold a number does not.
    #[error("{:?} is not a number", shortened(.0))]
    NotANumber(String),
    /// A number is too large or too small to be held at all.
    #[error("{} is not 0 or a number of size {MIN_MAGNITUDE:e} to {MAX_MAGNITUDE:e}", shortened(.0))]
    OutOfRange(String),
    /// Two rows have the same id.
    #[error("the id {id:?} is already used on line {first_line}")]
    RepeatedId {
        /// The id.
        id: String,
        /// The line that had it first.
        first_line: u64,
    },
    /// The model refuses a value.
    #[error("{}{}", .0, likely_cause(.0))]
    Value(ModelError),
}

impl From<io::Error> for Problem {
    /// A problem that had to pass through [`io::Read`] comes out as itself.
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(Self::Io)
    }
}

impl From<ModelError> for Problem {
    fn from(error: ModelError) -> Self {
        Self::Value(error)
    }
}

fn likely_cause(error: &ModelError) -> &'static str {
    match error {
        ModelError::Latitude(value) if value.abs() <= 360.0 => {
            "; are longitude and latitude swapped?"
        }
        ModelError::Latitude(_) | ModelError::Longitude(_) => {
            "; are the coordinates projected, and not degrees?"
        }
        _ => "",
    }
}

/// Keeps a message readable when the wrong file was given.
pub(crate) fn shortened(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.into(),
    }
}

fn listed(names: &[String]) -> String {
    const SHOWN: usize = 60;
    if names.is_empty() {
        return "none".into();
    }
    let shown: Vec<_> = names.iter().take(SHOWN).map(|n| format!("{:?}", shortened(n))).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
