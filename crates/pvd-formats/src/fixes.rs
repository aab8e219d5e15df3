//! The positions of a path, one at a time, from the formats that are not tables.

use std::{collections::VecDeque, io::Read, sync::Arc};

use pvd_model::{Point, Space};

use crate::{
    Error, PathOptions, Problem,
    geojson::{Feature, Features, Shape},
    names::{Role::Named, TIMES, TRACKS},
    spread::Spread,
};

/// A position, or the fault that stands in its place.
pub(crate) struct Fix {
    pub(crate) track: Arc<str>,
    /// Differs between runs of positions that are not joined, even if their names are alike.
    pub(crate) run: u64,
    pub(crate) point: Result<Point, Error>,
    pub(crate) radius: Option<f64>,
    pub(crate) time: String,
}

/// Each line string is a track, and so is each run of points.
pub(crate) struct FeatureFixes<R> {
    features: Features<R>,
    runs: u64,
    tracks: u64,
    after_point: bool,
    options: PathOptions,
    /// The radii that were taken, once a feature has had their property.
    pub(crate) taken: Option<String>,
    /// The error of the first feature without that property.
    pub(crate) missing: Option<Error>,
}

impl<R: Read> FeatureFixes<R> {
    pub(crate) fn new(features: Features<R>, options: PathOptions) -> Self {
        Self {
            features,
            runs: 0,
            tracks: 0,
            after_point: false,
            options,
            taken: None,
            missing: None,
        }
    }

    /// Adds the positions of the next feature. False at the end.
    pub(crate) fn fill(&mut self, queue: &mut VecDeque<Fix>) -> Result<bool, Error> {
        let Some(feature) = self.features.next()? else { return Ok(false) };
        let fault = match feature.shape().and_then(|shape| Ok((shape, self.radius(&feature)?))) {
            Ok((Shape::Point(position), radius)) => {
                if !std::mem::replace(&mut self.after_point, true) {
                    (self.runs, self.tracks) = (self.runs + 1, self.tracks + 1);
                }
                let track = self.name(&feature, &TRACKS)?;
                let time = property(&feature, &TIMES).unwrap_or_default().into();
                queue.push_back(Fix {
                    track,
                    run: self.runs,
                    point: feature.point(position),
                    radius,
                    time,
                });
                return Ok(true);
            }
            Ok((Shape::Lines(lines), radius)) => {
                (self.after_point, self.tracks) = (false, self.tracks + 1);
                let track = self.name(&feature, &[&TRACKS[..], &["name", "id"]].concat())?;
                let mut times = feature.times().into_iter();
                for line in lines {
                    self.runs += 1;
                    queue.extend(line.into_iter().map(|position| Fix {
                        track: track.clone(),
                        run: self.runs,
                        point: feature.point(position),
                        radius,
                        time: times.next().unwrap_or_default(),
                    }));
                }
                return Ok(true);
            }
            Ok(_) => feature.row().error(Problem::Geometry("a path is line strings or points")),
            Err(fault) => fault,
        };
        queue.push_back(Fix {
            track: "".into(),
            run: 0,
            point: Err(fault),
            radius: None,
            time: String::new(),
        });
        Ok(true)
    }

    /// Writers leave out a property that has no value, so a feature without it has a blank radius.
    fn radius(&mut self, feature: &Feature) -> Result<Option<f64>, Error> {
        let row = feature.row();
        match Spread::choose(row.header, Space::Globe, &self.options) {
            Ok(Some(spread)) => {
                self.taken = self.taken.take().or_else(|| spread.describe(row.header));
                spread.read(row).map(Some)
            }
            Err(error) if error.lacks_column() => {
                self.missing.get_or_insert(error);
                Err(row.error(Problem::Blank))
            }
            other => other.map(|_| None),
        }
    }

    fn name(&self, feature: &Feature, keys: &[&str]) -> Result<Arc<str>, Error> {
        let row = feature.row();
        if let Some(name) = &self.options.track {
            return Ok(row.text(row.header.require(Named(name))?).into());
        }
        Ok(property(feature, keys).map_or_else(|| self.tracks.to_string().into(), Into::into))
    }

    /// Whether some bytes were taken as Windows-1252.
    pub(crate) fn guessed(&self) -> bool {
        self.features.guessed()
    }
}

fn property<'a>(feature: &'a Feature, keys: &[&str]) -> Option<&'a str> {
    let row = feature.row();
    row.header.prefer(keys).map(|column| row.text(column)).filter(|text| !text.is_empty())
}
