//! Chooses the columns that hold objects.

use std::cmp::Reverse;

use pvd_model::Space;

use crate::{
    Error, ObjectOptions, Problem, Radius, Unit,
    header::Header,
    names::{EDGES, ID, LAT, LON, Role, Role::Named},
};

/// The columns of an objects file, by index.
pub(crate) struct Layout {
    pub(crate) space: Space,
    pub(crate) id: Option<usize>,
    pub(crate) geometry: Geometry,
}

pub(crate) enum Geometry {
    /// A centre and a radius.
    Round { centre: Vec<usize>, radii: Radii },
    /// Opposite corners of a box: an interval on the line, and otherwise a rectangle.
    Corners { min: Vec<usize>, max: Vec<usize> },
}

/// Where radii come from, and their unit if they are on the globe.
#[derive(Clone, Copy)]
pub(crate) enum Radii {
    Column(usize, Option<Unit>),
    Fixed(f64),
}

/// A set of columns that would describe objects.
struct Candidate<'a> {
    space: Space,
    corners: bool,
    roles: Vec<Role<'a>>,
}

impl Layout {
    pub(crate) fn choose(header: &Header, options: &ObjectOptions) -> Result<Self, Error> {
        let candidates = candidates(options);
        let &Candidate { space, corners, ref roles } = best(header, &candidates)?;
        let columns = header.require_all(roles)?;

        if options.radius_unit.is_some() && space != Space::Globe {
            return Err(header.error(Problem::NeedlessUnit(space)));
        }

        let (first, rest) = columns.split_at(space.dimension());
        let geometry = if corners {
            Geometry::Corners { min: first.into(), max: rest.into() }
        } else {
            Geometry::Round { centre: first.into(), radii: Radii::choose(header, space, options)? }
        };
        Ok(Self { space, id: id_column(header, options)?, geometry })
    }

    /// How many columns it takes.
    fn count(&self) -> usize {
        usize::from(self.id.is_some())
            + match &self.geometry {
                Geometry::Round { centre, radii: Radii::Column(..) } => centre.len() + 1,
                Geometry::Round { centre, .. } => centre.len(),
                Geometry::Corners { min, max } => min.len() + max.len(),
            }
    }

    /// What was taken, unless the columns' names leave no doubt or the caller gave them.
    pub(crate) fn describe(&self, header: &Header, options: &ObjectOptions) -> Option<String> {
        let name = |&column: &usize| header.name(column).escape_debug().to_string();
        let list = |columns: &[usize]| columns.iter().map(name).collect::<Vec<_>>().join(", ");
        let taken = match (&self.geometry, self.space) {
            (Geometry::Round { centre, radii }, Space::Globe) => {
                format!("position from {}; {}", list(centre), radii.describe(header))
            }
            (Geometry::Round { centre, .. }, Space::Volume) if options.z.is_none() => {
                format!("position in three dimensions from {}", list(centre))
            }
            (Geometry::Corners { min, max }, Space::Globe) => {
                format!("rectangles from {}, {} in degrees", list(min), list(max))
            }
            // A column that is left over may have been meant as an id or a coordinate.
            _ if options.x.is_some()
                || options.y.is_some()
                || options.z.is_some()
                || header.len() <= self.count() =>
            {
                return None;
            }
            (Geometry::Round { centre, .. }, space) => {
                format!("position {} from {}", space.place(), list(centre))
            }
            (Geometry::Corners { min, max }, space) => {
                format!("corners {} from {}, {}", space.place(), list(min), list(max))
            }
        };
        Some(format!("{taken}; ids from {}", self.id.as_ref().map_or("row numbers".into(), name)))
    }
}

pub(crate) fn id_column(header: &Header, options: &ObjectOptions) -> Result<Option<usize>, Error> {
    match &options.id {
        Some(name) => header.require(Named(name)).map(Some),
        None => header.find(ID),
    }
}

impl Radii {
    pub(crate) fn choose(
        header: &Header,
        space: Space,
        options: &ObjectOptions,
    ) -> Result<Self, Error> {
        if let Some(Radius::Fixed(radius)) = options.radius {
            return Ok(Self::Fixed(options.given_length(radius)));
        }
        let column = header.require(radius_role(space, options))?;
        Ok(Self::Column(column, header.unit(column, space, options.radius_unit)?))
    }

    /// For radii on the globe.
    pub(crate) fn describe(self, header: &Header) -> String {
        match self {
            Self::Column(column, unit) => {
                let name = header.name(column).escape_debug();
                format!("radius from {name} in {}", unit.unwrap_or(Unit::Metres))
            }
            Self::Fixed(radius) => format!("radius {radius} metres"),
        }
    }
}

/// Names such as `accuracy` are not looked for beside `x,y`, which may then well be degrees.
fn radius_role(space: Space, options: &ObjectOptions) -> Role<'_> {
    match &options.radius {
        Some(Radius::Column(name)) => Named(name),
        _ if space == Space::Globe => Role::Length,
        _ => Named("radius"),
    }
}

/// The sets of columns that the options allow. There is always one.
fn candidates<'a>(options: &'a ObjectOptions) -> Vec<Candidate<'a>> {
    let round = |space, centre: &[Role<'a>]| {
        let fixed = matches!(options.radius, Some(Radius::Fixed(_)));
        let radius = (!fixed).then(|| radius_role(space, options));
        Candidate { space, corners: false, roles: centre.iter().copied().chain(radius).collect() }
    };
    let corners =
        |space, roles: &[Role<'a>]| Candidate { space, corners: true, roles: roles.into() };
    let named = |name: &'a Option<String>| name.as_deref().map(Named);
    let or = |role: Option<Role<'a>>, usual| role.unwrap_or(Named(usual));
    match [&options.x, &options.y, &options.z, &options.lon, &options.lat].map(named) {
        [None, None, None, None, None] => {
            let mut all = vec![
                round(Space::Plane, &[Named("x"), Named("y")]),
                round(Space::Globe, &[LON, LAT]),
                round(Space::Line, &[Named("x")]),
                round(Space::Volume, &["x", "y", "z"].map(Named)),
            ];
            if options.radius.is_none() {
                all.push(corners(Space::Plane, &["xmin", "ymin", "xmax", "ymax"].map(Named)));
                all.push(corners(Space::Globe, &EDGES));
                all.push(corners(Space::Line, &["lower", "upper"].map(Named)));
            }
            all
        }
        [x, y, Some(z), None, None] => vec![round(Space::Volume, &[or(x, "x"), or(y, "y"), z])],
        [x, Some(y), None, None, None] => vec![round(Space::Plane, &[or(x, "x"), y])],
        [Some(x), None, None, None, None] => vec![round(Space::Line, &[x])],
        [.., lon, lat] => vec![round(Space::Globe, &[lon.unwrap_or(LON), lat.unwrap_or(LAT)])],
    }
}

/// The largest set that fits. If none does, the closest, so that the error names what it lacks.
fn best<'a>(header: &Header, candidates: &'a [Candidate<'a>]) -> Result<&'a Candidate<'a>, Error> {
    let fit = |candidate: &Candidate| {
        let present = candidate.roles.iter().filter(|&&role| header.has(role)).count();
        (present == candidate.roles.len(), present)
    };
    let mut ranked: Vec<_> = candidates.iter().map(|each| (fit(each), each)).collect();
    ranked.sort_by_key(|&(fit, _)| Reverse(fit));
    if let [(fit @ (true, _), first), (next_fit, second), ..] = ranked[..]
        && fit == next_fit
    {
        let names = |candidate: &Candidate| {
            let columns = header.require_all(&candidate.roles)?;
            let names: Vec<_> = columns.iter().map(|&column| header.name(column)).collect();
            Ok::<_, Error>(names.join(","))
        };
        return Err(header.error(Problem::AmbiguousColumns(names(first)?, names(second)?)));
    }
    Ok(ranked[0].1)
}
