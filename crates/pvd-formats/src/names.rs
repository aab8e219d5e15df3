//! The usual names of columns. They are compared without case, spaces or punctuation.

use crate::{Problem, Unit};

/// What a column holds.
#[derive(Clone, Copy)]
pub(crate) enum Role<'a> {
    /// The column of this very name.
    Named(&'a str),
    /// The column of any of these names, the first of which is the plain one.
    Usual(&'static [&'static str]),
    /// A radius on the globe.
    Length,
}

pub(crate) const ID: Role = Role::Usual(&["id", "gbifid"]);
pub(crate) const LON: Role = Role::Usual(&[
    "lon",
    "lng",
    "long",
    "longitude",
    "decimallongitude",
    "londeg",
    "longitudedeg",
    "locationlong",
    "stoplon",
    "shapeptlon",
]);
pub(crate) const LAT: Role = Role::Usual(&[
    "lat",
    "latitude",
    "decimallatitude",
    "latdeg",
    "latitudedeg",
    "locationlat",
    "stoplat",
    "shapeptlat",
]);
pub(crate) const EDGES: [Role; 4] = [
    Role::Usual(&["west", "minlon", "lonmin", "minlng", "minlongitude"]),
    Role::Usual(&["south", "minlat", "latmin", "minlatitude"]),
    Role::Usual(&["east", "maxlon", "lonmax", "maxlng", "maxlongitude"]),
    Role::Usual(&["north", "maxlat", "latmax", "maxlatitude"]),
];

/// In order of preference, as are [`TIMES`].
pub(crate) const TRACKS: [&str; 5] = ["track", "trackid", "trackfid", "tripid", "shapeid"];
pub(crate) const TIMES: [&str; 5] = ["time", "timestamp", "datetime", "eventdate", "date"];

/// The columns of OpenCelliD's export, which comes without them.
pub(crate) const OPENCELLID: &str =
    "radio,mcc,net,area,cell,unit,lon,lat,range,samples,changeable,created,updated,averageSignal";
pub(crate) const RADIOS: [&str; 6] = ["GSM", "UMTS", "CDMA", "LTE", "NR", "NBIOT"];

const LENGTHS: [(&str, Unit); 8] = [
    ("radius", Unit::Metres),
    ("accuracy", Unit::Metres),
    ("range", Unit::Metres),
    ("uncertainty", Unit::Metres),
    ("horizontalaccuracy", Unit::Metres),
    ("coordinateuncertainty", Unit::Metres),
    ("horizontalerror", Unit::Kilometres),
    ("accuracyradius", Unit::Kilometres),
];

impl Role<'_> {
    pub(crate) fn fits(self, name: &str) -> bool {
        match self {
            Self::Named(own) => own.eq_ignore_ascii_case(name),
            Self::Usual(names) => names.contains(&key(name).as_str()),
            Self::Length => usual_units(name).is_some(),
        }
    }

    pub(crate) fn name(self) -> String {
        match self {
            Self::Named(name) => name,
            Self::Usual(names) => names[0],
            Self::Length => "radius",
        }
        .into()
    }
}

pub(crate) fn key(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).map(|c| c.to_ascii_lowercase()).collect()
}

/// Whether a column might name what is moving. It is too doubtful to be taken unasked.
pub(crate) fn may_name_tracks(name: &str) -> bool {
    let key = key(name);
    key.ends_with("id") || ["vehicle", "device", "user", "mmsi", "icao24"].contains(&&*key)
}

/// For a usual name of a radius, the unit that it ends in, if any, and the one that it implies.
fn usual_units(name: &str) -> Option<(Option<Unit>, Unit)> {
    let key = key(name);
    LENGTHS.iter().find_map(|&(stem, implied)| match key.strip_prefix(stem)? {
        "" => Some((None, implied)),
        suffix => Some((Some(suffix.strip_prefix("in").unwrap_or(suffix).parse().ok()?), implied)),
    })
}

/// The unit of any column of radii on the globe, given the one that the caller names.
pub(crate) fn unit(name: &str, given: Option<Unit>) -> Result<Unit, Problem> {
    let last_word = || name.rsplit(|c: char| !c.is_alphanumeric()).find(|word| !word.is_empty());
    let (stated, implied) = usual_units(name).unwrap_or((None, Unit::Metres));
    match (stated.or_else(|| last_word()?.parse().ok()), given) {
        (Some(stated), Some(given)) if stated != given => Err(Problem::OtherUnit { stated, given }),
        (stated, _) => Ok(given.or(stated).unwrap_or(implied)),
    }
}
