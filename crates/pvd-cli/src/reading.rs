//! The options for reading a file of objects. A store remembers them.

use anyhow::{Result, anyhow};
use pvd::ObjectSet;
use pvd_formats::{Gaps, ObjectOptions, Report, read_objects_with_report};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::{
    advice,
    exit::Usage,
    input::{Input, tell_gaps, tell_taken},
    source::Source,
    values::{self, Model},
};

/// On each option, because a heading on the whole would pass to the options that follow it.
const HEADING: &str = "Reading objects";

#[derive(Clone, Default, PartialEq, clap::Args, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Reading {
    /// The ids [default: id, or else the number of the row]
    #[arg(long, help_heading = HEADING, value_name = "COLUMN")]
    id: Option<String>,

    /// The first coordinate; without --y, the objects are on the line
    #[arg(long, help_heading = HEADING, value_name = "COLUMN")]
    x: Option<String>,

    /// The second coordinate
    #[arg(long, help_heading = HEADING, value_name = "COLUMN")]
    y: Option<String>,

    /// The third coordinate, which makes the objects balls
    #[arg(long, help_heading = HEADING, value_name = "COLUMN")]
    z: Option<String>,

    /// The longitudes, in degrees [default: lon, lng, longitude and the like]
    #[arg(long, help_heading = HEADING, value_name = "COLUMN", conflicts_with_all = ["x", "y", "z"])]
    lon: Option<String>,

    /// The latitudes, in degrees [default: lat, latitude and the like]
    #[arg(long, help_heading = HEADING, value_name = "COLUMN", conflicts_with_all = ["x", "y", "z"])]
    lat: Option<String>,

    /// The radii, or one radius for all
    #[arg(long, help_heading = HEADING, value_name = "COLUMN|NUMBER", allow_negative_numbers = true)]
    #[arg(value_parser = |text: &str| values::radius(text).map(|_| text.to_owned()))]
    radius: Option<String>,

    /// The unit of radii on the globe: m, km, cm, mm, ft, yd, mi or nmi [default: by the column's name, or m]
    #[arg(long, help_heading = HEADING, value_name = "UNIT")]
    #[arg(value_parser = |text: &str| text.parse::<pvd_formats::Unit>().map(|_| text.to_owned()))]
    radius_unit: Option<String>,

    /// The radius of objects that have none; on the globe in metres, or in --radius-unit
    #[arg(long, help_heading = HEADING, value_name = "R", value_parser = values::fixed_radius, allow_negative_numbers = true)]
    missing_radius: Option<f64>,

    /// How an object is distributed about its centre [default: uniform]
    #[arg(long, help_heading = HEADING, value_enum)]
    model: Option<Model>,

    /// With --model gaussian, the probability that an object lies within its radius, such as 0.95
    #[arg(long, help_heading = HEADING, value_name = "P", value_parser = values::confidence, allow_negative_numbers = true)]
    confidence: Option<f64>,

    /// The encoding of the objects, such as shift_jis [default: UTF-8, UTF-16 or Windows-1252]
    #[arg(long, help_heading = HEADING, value_name = "NAME")]
    encoding: Option<String>,

    /// Stop at a blank position or radius instead of skipping its row, in a path too
    #[arg(long, help_heading = HEADING)]
    strict: bool,

    /// Skip rows with a value that cannot be read instead of stopping, in a path too
    #[arg(long, help_heading = HEADING, conflicts_with = "strict")]
    skip_invalid: bool,
}

impl Reading {
    pub(crate) fn read(&self, input: &Input) -> Result<ObjectSet> {
        Ok(self.read_with_report(input)?.0)
    }

    /// The options that were given, and for the rest those that a store remembers.
    pub(crate) fn over(&self, remembered: &[u8]) -> Result<Self> {
        let mut all: Map<String, Value> = serde_json::from_slice(remembered).unwrap_or_default();
        let given: Map<String, Value> = serde_json::from_value(serde_json::to_value(self)?)?;
        all.extend(
            given
                .into_iter()
                .filter(|(_, value)| !matches!(value, Value::Null | Value::Bool(false))),
        );
        let merged: Self = serde_json::from_value(all.into())?;
        // A remembered confidence belongs to the remembered model.
        let confidence =
            if self.model == Some(Model::Uniform) { self.confidence } else { merged.confidence };
        Ok(Self { strict: merged.strict && !self.skip_invalid, confidence, ..merged })
    }

    pub(crate) fn read_with_report(&self, input: &Input) -> Result<(ObjectSet, Report)> {
        if self.confidence.is_some() && self.model != Some(Model::Gaussian) {
            let cause = "a uniform object always lies within its radius";
            return Err(Usage(format!("--confidence needs --model gaussian: {cause}")).into());
        }
        let mut options = ObjectOptions::default();
        options.id = self.id.clone();
        options.x = self.x.clone();
        options.y = self.y.clone();
        options.z = self.z.clone();
        options.lon = self.lon.clone();
        options.lat = self.lat.clone();
        let radius = self.radius.as_deref().map(values::radius).transpose();
        options.radius = radius.map_err(|cause| anyhow!(cause))?;
        options.radius_unit = self.radius_unit.as_deref().map(str::parse).transpose()?;
        options.missing_radius = self.missing_radius;
        options.law = self.model.unwrap_or_default().into();
        options.confidence = self.confidence;
        options.encoding = self.encoding.clone();
        options.gaps = self.gaps();
        let name = input.to_string();
        let (set, report) = read_objects_with_report(input.open()?, &name, &options)
            .map_err(advice::for_objects)?;
        tell_taken(&name, &report);
        tell_gaps(&name, &report, "--encoding");
        advice::warn_of_degrees(&name, &set);
        Ok((set, report))
    }

    fn gaps(&self) -> Gaps {
        match (self.strict, self.skip_invalid) {
            (true, _) => Gaps::Refuse,
            (_, true) => Gaps::SkipInvalid,
            _ => Gaps::SkipBlank,
        }
    }
}

impl Source {
    /// What becomes of gaps in a path. A store takes no options for reading objects, so beside one
    /// these are the path's alone, and are taken out.
    pub(crate) fn take_path_gaps(&mut self) -> Gaps {
        let gaps = self.building.reading.gaps();
        if self.is_indexed() {
            let reading = &mut self.building.reading;
            (reading.strict, reading.skip_invalid) = (false, false);
        }
        gaps
    }
}
