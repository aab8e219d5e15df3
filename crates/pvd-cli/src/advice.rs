//! What would help after a mistake, in terms of options, which the libraries do not know by name.

use anyhow::anyhow;
use pvd::{Bounds, Object, ObjectSet, Point, QueryError, Space, Summary};
use pvd_formats::Problem;

use crate::exit;

pub(crate) fn for_objects(error: pvd_formats::Error) -> anyhow::Error {
    let remedy = match error.problem() {
        Problem::MissingColumn { .. } | Problem::AmbiguousColumns(..) => {
            "name the columns with --lon and --lat or --x and --y, --radius (a column or one number) and --id"
        }
        Problem::SeveralColumns { name, .. } => match name.as_str() {
            "id" | "lon" | "lat" | "x" | "y" | "z" | "radius" => {
                &format!("choose one with --{name}")
            }
            _ => "rename all but one",
        },
        Problem::RepeatedId { .. } => "--id names another column of ids",
        Problem::AllSkipped(_) => {
            "--missing-radius fills blank radii, and --strict shows the first fault"
        }
        Problem::NeedlessUnit(_) => "leave out --radius-unit",
        Problem::OtherUnit { .. } => "give --radius-unit as the name says, or rename the column",
        Problem::NotANumber(_) => "--skip-invalid skips such rows",
        _ => return error.into(),
    };
    anyhow!("{error}; {remedy}")
}

/// For an error that ends a command. Those of objects have had [their advice](for_objects).
pub(crate) fn for_failure(error: &anyhow::Error) -> Option<&'static str> {
    if let Some(error) = error.downcast_ref::<pvd_formats::Error>() {
        return match error.problem() {
            Problem::MissingColumn { name, .. }
                if ["lon", "lat", "x", "y", "z"].contains(&&**name) =>
            {
                Some("--path-columns names the columns of a path's coordinates")
            }
            Problem::NotANumber(_) => Some("--skip-invalid skips such rows"),
            _ => None,
        };
    }
    let lacks_diagram = matches!(
        error.downcast_ref()?,
        pvd::Error::Query(QueryError::NoDiagram) | pvd::Error::NoBands
    );
    lacks_diagram.then_some("build the store without --no-diagram")
}

/// Degrees in `x` and `y`, with radii in metres, make discs that dwarf the whole set.
pub(crate) fn warn_of_degrees(file: &str, set: &ObjectSet) {
    let centres = Bounds::around(set.objects().iter().map(Object::centre));
    let is_within =
        |axis: usize, most: f64| -most <= centres.min[axis] && centres.max[axis] <= most;
    let dwarfing = set.objects().iter().filter(|object| object.radius() > 10.0 * centres.side());
    if set.space() == Space::Plane
        && is_within(0, 180.0)
        && is_within(1, 90.0)
        && centres.side() > 0.0
        && 2 * dwarfing.count() > set.len()
    {
        exit::note(format_args!(
            "warning: {file}: the radii are far larger than the set; if its coordinates are degrees, name them with --lon and --lat"
        ));
    }
}

/// Latitude first is the commoner order in speech, and is often a valid position too.
pub(crate) fn warn_of_swap(summary: &Summary, given: &[f64], at: Point) {
    let Summary { space, bounds, .. } = *summary;
    if let (Space::Globe, &[lon, lat]) = (space, given)
        && let Ok(swapped) = space.point(&[lat, lon])
        && bounds.nearest(at) > 10.0 * (bounds.side() + bounds.nearest(swapped))
    {
        exit::note(format_args!(
            "warning: --at is LON,LAT; {lon},{lat} is far from the objects, and {lat},{lon} is near them"
        ));
    }
}
