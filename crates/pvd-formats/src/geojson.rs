//! Reads GeoJSON a feature at a time: a collection, a feature, a geometry, or a sequence of them.

use std::{collections::BTreeMap, io::Read};

use pvd_model::{Point, Space};
use serde::Deserialize;
use serde_json::value::RawValue;

use crate::{
    Error, Problem,
    header::Header,
    json::{self, malformed},
    names::ID,
    numbers,
    records::Record,
    row::Row,
    text::Text,
};

/// Values are kept as written, so that no digit of an id or a coordinate is lost.
type Members<'a> = BTreeMap<String, &'a RawValue>;
pub(crate) type Position<'a> = Vec<&'a RawValue>;

pub(crate) struct Features<R> {
    text: Text<R>,
    file: String,
    count: u64,
    /// Whether the next thing is inside the array of features, and whether it is the first there.
    in_array: Option<bool>,
}

/// Its properties are a row, with the feature's own id among them unless one of them is an id.
pub(crate) struct Feature {
    header: Header,
    record: Record,
    geometry: Option<Box<RawValue>>,
}

pub(crate) enum Shape<'a> {
    Point(Position<'a>),
    Lines(Vec<Vec<Position<'a>>>),
    /// West, south, east and north.
    Rectangle([f64; 4]),
    Other,
}

impl<R: Read> Features<R> {
    pub(crate) fn new(text: Text<R>, file: &str) -> Self {
        Self { text, file: file.into(), count: 0, in_array: None }
    }

    pub(crate) fn guessed(&self) -> bool {
        self.text.guessed
    }

    pub(crate) fn next(&mut self) -> Result<Option<Feature>, Error> {
        let next = self.next_text();
        let next =
            next.map_err(|problem| Error::new(&self.file, Some(self.text.line()), problem))?;
        let Some((line, text)) = next else { return Ok(None) };
        self.count += 1;
        let locate = |problem| Error::new(&self.file, Some(line), problem);
        let feature = self.parse(line, &text).map_err(locate);
        feature.map(Some).map_err(|error| error.in_feature(Some(self.count)))
    }

    fn next_text(&mut self) -> Result<Option<(u64, Vec<u8>)>, Problem> {
        loop {
            let text = &mut self.text;
            let Some(first) = self.in_array.take() else {
                if json::peek(text)?.is_none() {
                    return Ok(None);
                }
                let line = text.line();
                json::expect(text, b'{')?;
                match self.members(true)? {
                    Some(object) => return Ok(Some((line, object))),
                    None => continue,
                }
            };
            if json::accept(text, b']')? {
                self.members(false)?;
                continue;
            }
            if !first {
                json::expect(text, b',')?;
            }
            json::peek(text)?;
            let (line, mut feature) = (text.line(), Vec::new());
            json::take(text, &mut feature)?;
            self.in_array = Some(false);
            return Ok(Some((line, feature)));
        }
    }

    /// Reads an outermost object to its end and gives it, or stops where its features begin.
    fn members(&mut self, mut first: bool) -> Result<Option<Vec<u8>>, Problem> {
        let (text, mut object) = (&mut self.text, b"{".to_vec());
        while !json::accept(text, b'}')? {
            if !std::mem::take(&mut first) {
                json::expect(text, b',')?;
                object.push(b',');
            }
            let start = object.len();
            json::take(text, &mut object)?;
            json::expect(text, b':')?;
            if object[start..] == *b"\"features\"" {
                json::expect(text, b'[')?;
                self.in_array = Some(true);
                return Ok(None);
            }
            object.push(b':');
            json::take(text, &mut object)?;
            if let Some(system) = object[start..].strip_prefix(b"\"crs\":") {
                check_degrees(&String::from_utf8_lossy(system))?;
            }
        }
        object.push(b'}');
        Ok(Some(object))
    }

    fn parse(&self, line: u64, text: &[u8]) -> Result<Feature, Problem> {
        let whole: &RawValue = serde_json::from_slice(text).map_err(grammar)?;
        let members: Members = decode(whole)?;
        let member = |name: &str| members.get(name).copied().filter(|raw| raw.get() != "null");
        let geometry = match member("type").map(cell).as_deref() {
            Some("Feature") => member("geometry"),
            Some("FeatureCollection") => return Err(malformed("the collection has no features")),
            Some(_) => Some(whole),
            None => return Err(malformed("an object has no \"type\"")),
        };
        // PHP writes an empty object as [].
        let properties = member("properties").filter(|raw| raw.get() != "[]");
        let mut properties: Members = properties.map(decode).transpose()?.unwrap_or_default();
        if let Some(id) = member("id").filter(|_| !properties.keys().any(|name| ID.fits(name))) {
            properties.insert("id".into(), id);
        }
        let mut record = Record::default();
        record.line = line;
        properties.values().for_each(|value| record.push(&cell(value)));
        let names = properties.into_keys().collect();
        let header = Header::of_feature(&self.file, line, self.count, names);
        Ok(Feature { header, record, geometry: geometry.map(ToOwned::to_owned) })
    }
}

impl Feature {
    pub(crate) fn row(&self) -> Row<'_> {
        Row { header: &self.header, record: &self.record }
    }

    pub(crate) fn shape(&self) -> Result<Shape<'_>, Error> {
        let shape = self.geometry.as_deref().ok_or(Problem::Blank).and_then(shape);
        shape.map_err(|problem| self.row().error(problem))
    }

    pub(crate) fn point(&self, position: Position) -> Result<Point, Error> {
        let point = degrees(&position).and_then(|degrees| Ok(Space::Globe.point(&degrees)?));
        point.map_err(|problem| self.row().error(problem))
    }

    /// The times of the vertices, in order, as converters from GPX write them.
    pub(crate) fn times(&self) -> Vec<String> {
        let row = self.row();
        let column = row.header.prefer(&["coordtimes", "times", "coordinateproperties"]);
        let value = column.and_then(|column| serde_json::from_str(row.text(column)).ok());
        let mut times = Vec::new();
        value.inspect(|value| flatten(value, &mut times));
        times
    }
}

fn flatten(value: &serde_json::Value, times: &mut Vec<String>) {
    use serde_json::Value;
    match value {
        Value::Array(values) => values.iter().for_each(|value| flatten(value, times)),
        Value::Object(members) => members.get("times").into_iter().for_each(|v| flatten(v, times)),
        Value::String(time) => times.push(time.clone()),
        Value::Null => times.push(String::new()),
        other => times.push(other.to_string()),
    }
}

fn shape(geometry: &RawValue) -> Result<Shape<'_>, Problem> {
    let members: Members = decode(geometry)?;
    let kind = members.get("type").map(|kind| cell(kind)).unwrap_or_default();
    let coordinates = members.get("coordinates").filter(|raw| raw.get() != "null");
    let coordinates = || coordinates.copied().ok_or(Problem::Blank);
    Ok(match kind.as_str() {
        "Point" => Shape::Point(decode(coordinates()?)?),
        "LineString" | "MultiPoint" => Shape::Lines(vec![decode(coordinates()?)?]),
        "MultiLineString" => Shape::Lines(decode(coordinates()?)?),
        "Polygon" => match &decode::<Vec<Vec<Position>>>(coordinates()?)?[..] {
            [] => return Err(Problem::Blank),
            [ring] if ring.len() == 5 => {
                rectangle(&ring.iter().map(|p| degrees(p)).collect::<Result<Vec<_>, _>>()?)
            }
            _ => Shape::Other,
        },
        _ => Shape::Other,
    })
}

fn rectangle(ring: &[[f64; 2]]) -> Shape<'static> {
    let (a, c) = (ring[0], ring[2]);
    let (others, sides) = ([ring[1], ring[3]], [[a[0], c[1]], [c[0], a[1]]]);
    if ring[4] != a || (others != sides && others != [sides[1], sides[0]]) {
        return Shape::Other;
    }
    Shape::Rectangle([a[0].min(c[0]), a[1].min(c[1]), a[0].max(c[0]), a[1].max(c[1])])
}

fn degrees(position: &[&RawValue]) -> Result<[f64; 2], Problem> {
    match position {
        [] => Err(Problem::Blank),
        [_] => Err(malformed("a position has only one coordinate")),
        [lon, lat, ..] => numbers::degrees(&cell(lon), &cell(lat)),
    }
}

/// A value as the cell of a table would hold it.
fn cell(value: &RawValue) -> String {
    match value.get() {
        "null" => String::new(),
        text if text.starts_with('"') => decode(value).unwrap_or_else(|_| text.into()),
        text => text.into(),
    }
}

fn decode<'a, T: Deserialize<'a>>(value: &'a RawValue) -> Result<T, Problem> {
    serde_json::from_str(value.get()).map_err(grammar)
}

/// The parser counts lines from the start of a value, which would mislead.
fn grammar(error: serde_json::Error) -> Problem {
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    malformed(cause.chars().take(120).collect::<String>())
}

/// Before RFC 7946, a file could name any system of coordinates.
fn check_degrees(system: &str) -> Result<(), Problem> {
    let degrees = ["null", "CRS84", "4326", "4979", "4269", "4258", "4283"];
    let mut words = system.split(|c: char| !c.is_ascii_alphanumeric());
    if words.any(|word| degrees.contains(&word)) { Ok(()) } else { Err(Problem::Projected) }
}
