//! Chooses the columns that hold objects.

use std::cmp::Reverse;

use pvd_model::Space;

use crate::{Error, ObjectOptions, Problem, Radius, header::Header};

/// The columns of an objects file, by index.
pub(crate) struct Layout {
    pub(crate) space: Space,
    pub(crate) id: Option<usize>,
    pub(crate) geometry: Geometry,
}

pub(crate) enum Geometry {
    /// A centre and a column of radii.
    Round { centre: Vec<usize>, radius: usize },
    /// A centre and one radius for all.
    Fixed { centre: Vec<usize>, radius: f64 },
    /// Opposite corners of a box: an interval on the line, a rectangle in the plane.
    Corners { min: Vec<usize>, max: Vec<usize> },
}

/// A set of columns that would describe objects, by name.
struct Candidate<'a> {
    space: Space,
    form: Form,
    names: Vec<&'a str>,
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Round,
    Fixed(f64),
    Corners,
}

impl Layout {
    pub(crate) fn choose(header: &Header, options: &ObjectOptions) -> Result<Self, Error> {
        let candidates = candidates(options);
        let Candidate { space, form, names } = best(header, &candidates)?;
        let columns = header.require_all(names)?;

        // Reading balls as discs would give plausible answers to another question.
        let searched = options.x.is_none() && options.y.is_none();
        if searched
            && *space == Space::Plane
            && *form != Form::Corners
            && let Some(z) = header.find("z")?.filter(|z| !columns.contains(z))
        {
            return Err(header.error_in(z, Problem::ExtraCoordinate(*space)));
        }

        let (first, rest) = columns.split_at(space.dimension());
        let geometry = match *form {
            Form::Round => Geometry::Round { centre: first.into(), radius: rest[0] },
            Form::Fixed(radius) => Geometry::Fixed { centre: first.into(), radius },
            Form::Corners => Geometry::Corners { min: first.into(), max: rest.into() },
        };
        let id = match &options.id {
            Some(name) => Some(header.require(name)?),
            None => header.find("id")?,
        };
        Ok(Self { space: *space, id, geometry })
    }
}

/// The sets of columns that the options allow. There is always one.
fn candidates(options: &ObjectOptions) -> Vec<Candidate<'_>> {
    let round = |space, centre| around(space, centre, options.radius.as_ref());
    let corners = |space, names| Candidate { space, form: Form::Corners, names };
    match (options.x.as_deref(), options.y.as_deref()) {
        (x, Some(y)) => vec![round(Space::Plane, vec![x.unwrap_or("x"), y])],
        (Some(x), None) => vec![round(Space::Line, vec![x])],
        (None, None) => {
            let mut all = vec![round(Space::Plane, vec!["x", "y"]), round(Space::Line, vec!["x"])];
            if options.radius.is_none() {
                all.push(corners(Space::Plane, vec!["xmin", "ymin", "xmax", "ymax"]));
                all.push(corners(Space::Line, vec!["lower", "upper"]));
            }
            all
        }
    }
}

fn around<'a>(space: Space, mut names: Vec<&'a str>, radius: Option<&'a Radius>) -> Candidate<'a> {
    match radius {
        Some(Radius::Fixed(radius)) => {
            return Candidate { space, form: Form::Fixed(*radius), names };
        }
        Some(Radius::Column(name)) => names.push(name),
        None => names.push("radius"),
    }
    Candidate { space, form: Form::Round, names }
}

/// The largest set that fits. If none does, the closest, so that the error names what it lacks.
fn best<'a>(header: &Header, candidates: &'a [Candidate<'a>]) -> Result<&'a Candidate<'a>, Error> {
    let fit = |candidate: &Candidate| {
        let present = candidate.names.iter().filter(|name| header.has(name)).count();
        (present == candidate.names.len(), present)
    };
    let mut ranked: Vec<_> = candidates.iter().map(|each| (fit(each), each)).collect();
    ranked.sort_by_key(|&(fit, _)| Reverse(fit));
    if let [(fit @ (true, _), first), (next_fit, second), ..] = ranked[..]
        && fit == next_fit
    {
        let problem = Problem::AmbiguousColumns(first.names.join(","), second.names.join(","));
        return Err(header.error(problem));
    }
    Ok(ranked[0].1)
}
