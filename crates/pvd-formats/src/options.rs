/// Where the radii of objects come from.
#[derive(Clone, Debug, PartialEq)]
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
    /// The radii. Giving them rules out the columns of intervals and rectangles.
    pub radius: Option<Radius>,
}
