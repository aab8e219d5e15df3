use pvd_model::Law;

use crate::Unit;

/// Where the radii of objects come from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Radius {
    /// The column of this name.
    Column(String),
    /// One radius for all.
    Fixed(f64),
}

/// The columns of an objects file. Those left as `None` are looked for under their usual names.
///
/// ```
/// use pvd_formats::{ObjectOptions, Radius, read_objects};
///
/// let mut options = ObjectOptions::default();
/// options.x = Some("age".into());
/// options.radius = Some(Radius::Fixed(40.0));
/// let set = read_objects("site,age\nA,2150\n".as_bytes(), "dates.csv", &options)?;
/// assert_eq!(set.space(), pvd_model::Space::Line);
/// # Ok::<(), pvd_formats::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ObjectOptions {
    /// The column of ids. Without one, an id is the number of its data row, from 1.
    pub id: Option<String>,
    /// The column of the first coordinate. Named alone, it puts the objects on the line.
    pub x: Option<String>,
    /// The column of the second coordinate. It puts the objects in the plane.
    pub y: Option<String>,
    /// The column of the third coordinate. It makes the objects balls.
    pub z: Option<String>,
    /// The radii. Giving them rules out the columns of intervals and rectangles.
    pub radius: Option<Radius>,
    /// The column of longitudes. It puts the objects on the globe, whatever `x`, `y` and `z` are.
    pub lon: Option<String>,
    /// The column of latitudes. It does the same.
    pub lat: Option<String>,
    /// The unit of all radii on the globe. Without it, a column's name decides, and the numbers in
    /// these options are metres. It must agree with a name that ends in a unit.
    pub radius_unit: Option<Unit>,
    /// The radius of objects whose own is blank.
    pub missing_radius: Option<f64>,
    /// The law of every object. An interval or a rectangle is first turned into a centre and a
    /// radius, which is then read as any other.
    pub law: Law,
    /// The probability that an object lies within the radius given for it, from 0.001 to 0.999999.
    /// Without one, the radius of a Gaussian is its standard deviation on each axis.
    pub confidence: Option<f64>,
    /// What becomes of rows that cannot be used.
    pub gaps: Gaps,
    /// The WHATWG label of the encoding of a file without a byte-order mark, such as `shift_jis`.
    pub encoding: Option<String>,
}

impl ObjectOptions {
    pub(crate) fn given_length(&self, length: f64) -> f64 {
        length * self.radius_unit.map_or(1.0, Unit::metres)
    }
}

/// How to read a path.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PathOptions {
    /// A table's columns of coordinates, one for each that the space has. Without any, they are
    /// looked for under their usual names.
    pub coordinates: Vec<String>,
    /// The column or property that tells tracks apart, in place of its usual names.
    pub track: Option<String>,
    /// The label of the encoding, as [for objects](ObjectOptions::encoding).
    pub encoding: Option<String>,
    /// The column or property that holds a radius for each position.
    pub radius: Option<String>,
    /// Its unit on the globe. Without one, its name decides.
    pub radius_unit: Option<Unit>,
    /// What becomes of rows that cannot be used.
    pub gaps: Gaps,
}

/// What becomes of rows, features and points that cannot be used.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Gaps {
    /// All are errors.
    Refuse,
    /// Those with a blank position or radius are skipped, and others are errors.
    #[default]
    SkipBlank,
    /// Those with a value that cannot be read are skipped too.
    SkipInvalid,
}
