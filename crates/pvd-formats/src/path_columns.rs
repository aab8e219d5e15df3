//! The columns of a table of positions.

use pvd_model::{Point, Space};

use crate::{
    Error, PathOptions, Problem,
    header::Header,
    names::{LAT, LON, Role::Named, TIMES, TRACKS, may_name_tracks},
    plain::Purpose,
    row::Row,
    spread::Spread,
};

pub(crate) struct PathColumns {
    pub(crate) space: Space,
    coordinates: Vec<usize>,
    spread: Option<Spread>,
    pub(crate) track: Option<usize>,
    pub(crate) time: Option<usize>,
    /// One for each column, if rows can be read as [plain](crate::plain) ones.
    pub(crate) purposes: Option<Vec<Purpose>>,
}

impl PathColumns {
    pub(crate) fn choose(
        header: &Header,
        space: Space,
        options: &PathOptions,
    ) -> Result<Self, Error> {
        let named = &options.coordinates;
        let roles = match space {
            _ if !named.is_empty() => named.iter().map(|name| Named(name)).collect(),
            Space::Globe => vec![LON, LAT],
            _ => space.coordinate_names().iter().map(|name| Named(name)).collect(),
        };
        let coordinates = header.require_all(&roles).map_err(|error| {
            if !error.lacks_column() || !named.is_empty() {
                error
            } else if header.has(LON) && header.has(LAT) {
                header.error(Problem::Degrees(space))
            } else if space == Space::Globe && header.has(Named("x")) && header.has(Named("y")) {
                header.error(Problem::PlanarPath)
            } else {
                error
            }
        })?;
        // This is what shows that the second coordinate of the objects went unrecognised.
        if space == Space::Line
            && named.is_empty()
            && let Some(y) = header.find(Named("y"))?
        {
            return Err(header.error_in(y, Problem::ExtraCoordinate(space)));
        }
        let spread = Spread::choose(header, space, options)?;
        let track = options.track.as_deref().map(|name| header.require(Named(name))).transpose()?;
        let (track, time) = (track.or(header.prefer(&TRACKS)), header.prefer(&TIMES));
        // A plain row has one purpose for each column.
        let mut used: Vec<_> = coordinates.iter().copied().chain(track).chain(time).collect();
        used.sort_unstable();
        let is_plain = spread.is_none() && used.windows(2).all(|pair| pair[0] != pair[1]);
        let purpose = |column| match coordinates.iter().position(|&own| own == column) {
            Some(axis) => Purpose::Coordinate(axis),
            None if track == Some(column) => Purpose::Track,
            None if time == Some(column) => Purpose::Time,
            None => Purpose::Nothing,
        };
        let purposes = is_plain.then(|| (0..header.len()).map(purpose).collect());
        Ok(Self { space, coordinates, spread, track, time, purposes })
    }

    /// The radius is read first: a blank one makes a gap of the row, whatever else is in it.
    pub(crate) fn read(&self, row: Row) -> Result<(Point, Option<f64>), Error> {
        row.check_length()?;
        let radius = self
            .spread
            .map(|spread| row.check_filled(&self.coordinates).and_then(|()| spread.read(row)))
            .transpose()?;
        Ok((row.point(self.space, &self.coordinates)?, radius))
    }

    /// A column that may tell tracks apart, if none was taken for that.
    pub(crate) fn possible_tracks(&self, header: &Header) -> Option<String> {
        let mut names = (0..header.len()).map(|column| header.name(column));
        names.find(|name| self.track.is_none() && may_name_tracks(name)).map(Into::into)
    }

    /// The columns of tracks and of radii, if their names leave doubt.
    pub(crate) fn describe(&self, header: &Header) -> Option<String> {
        let name = self.track.map(|column| header.name(column));
        let name = name.filter(|name| !name.eq_ignore_ascii_case("track"));
        let tracks = name.map(|name| format!("tracks from {}", name.escape_debug()));
        let radii = self.spread.and_then(|spread| spread.describe(header));
        tracks.into_iter().chain(radii).reduce(|tracks, radii| format!("{tracks}; {radii}"))
    }
}
