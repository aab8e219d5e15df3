//! The objects that a command asks about: the options for reading them, and building their index.

use anyhow::{Context, Result, anyhow};
use pvd::{BuildOptions, Index, ObjectSet, Tolerance};
use pvd_formats::{ObjectOptions, Problem, Radius, read_objects};

use crate::{input::Input, progress::Progress, values};

const COLUMNS: &str = "Columns of the objects";

#[derive(clap::Args)]
pub(crate) struct Source {
    /// CSV of objects: x,y,radius or xmin,ymin,xmax,ymax or x,radius or lower,upper
    /// (- is standard input)
    #[arg(value_name = "SOURCE")]
    pub(crate) objects: Input,

    /// How far a probability may be from its true value, from 1e-9 to 0.1 [default: 1e-6]
    #[arg(long, value_name = "T", value_parser = values::tolerance, allow_hyphen_values = true)]
    tolerance: Option<Tolerance>,

    /// Threads to build with [default: one a core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,

    /// The ids [default: id, or else the number of the row]
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    id: Option<String>,

    /// The first coordinate; without --y, the objects are on the line
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    x: Option<String>,

    /// The second coordinate
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    y: Option<String>,

    /// The radii, or one radius for all
    #[arg(long, value_name = "COLUMN|NUMBER", help_heading = COLUMNS)]
    #[arg(value_parser = values::radius, allow_negative_numbers = true)]
    radius: Option<Radius>,
}

impl Source {
    pub(crate) fn read(&self) -> Result<ObjectSet> {
        let mut options = ObjectOptions::default();
        options.id = self.id.clone();
        options.x = self.x.clone();
        options.y = self.y.clone();
        options.radius = self.radius.clone();
        read_objects(self.objects.open()?, &self.objects.to_string(), &options).map_err(with_remedy)
    }

    /// Builds with `options` and what the arguments add to them.
    pub(crate) fn build(&self, set: ObjectSet, options: BuildOptions) -> Result<Index> {
        let progress = Progress::new("Building");
        let options =
            options.tolerance(self.tolerance.unwrap_or_default()).progress(progress.reporter());
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.map_or(0, usize::from))
            .build()
            .context("cannot start threads")?;
        Ok(pool.install(|| Index::build(set, &options))?)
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
