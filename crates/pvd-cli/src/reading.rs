//! The options for reading a file of objects. A store remembers them.

use anyhow::{Result, anyhow};
use pvd::ObjectSet;
use pvd_formats::{ObjectOptions, Problem, read_objects};
use serde::{Deserialize, Serialize};

use crate::{input::Input, values};

#[derive(Clone, Default, PartialEq, clap::Args, Serialize, Deserialize)]
#[command(next_help_heading = "Reading objects")]
#[serde(default)]
pub(crate) struct Reading {
    /// The ids [default: id, or else the number of the row]
    #[arg(long, value_name = "COLUMN")]
    id: Option<String>,

    /// The first coordinate; without --y, the objects are on the line
    #[arg(long, value_name = "COLUMN")]
    x: Option<String>,

    /// The second coordinate
    #[arg(long, value_name = "COLUMN")]
    y: Option<String>,

    /// The radii, or one radius for all
    #[arg(long, value_name = "COLUMN|NUMBER", allow_negative_numbers = true)]
    #[arg(value_parser = |text: &str| values::radius(text).map(|_| text.to_owned()))]
    radius: Option<String>,
}

impl Reading {
    pub(crate) fn read(&self, input: &Input) -> Result<ObjectSet> {
        let mut options = ObjectOptions::default();
        options.id = self.id.clone();
        options.x = self.x.clone();
        options.y = self.y.clone();
        options.radius = self
            .radius
            .as_deref()
            .map(values::radius)
            .transpose()
            .map_err(|cause| anyhow!(cause))?;
        read_objects(input.open()?, &input.to_string(), &options).map_err(with_remedy)
    }
}

/// Adds the options that would help, which the reader does not know by name.
fn with_remedy(error: pvd_formats::Error) -> anyhow::Error {
    let remedy = match error.problem() {
        Problem::MissingColumn { .. } | Problem::AmbiguousColumns(..) => {
            "name the columns with --id, --x, --y and --radius (a column or one number)"
        }
        Problem::ExtraCoordinate(_) => "to leave it out, name the others with --x and --y",
        Problem::RepeatedId { .. } => "--id names another column of ids",
        _ => return error.into(),
    };
    anyhow!("{error}; {remedy}")
}
