//! `pvd generate`: the workloads of the paper as files.

use std::path::PathBuf;

use anyhow::Result;
use clap::{ValueEnum, builder::RangedU64ValueParser};
use pvd::Space;
use pvd_workload::{Distribution, Heading, Walk};

use crate::{output::write_table, values};

const DEFAULT_COUNT: usize = 10_000;

#[derive(clap::Subcommand)]
pub(crate) enum Generate {
    /// Objects with radii from 2.5 to 15, in a space of side 10,000 that grows for large counts
    Objects(Objects),
    /// Tracks from random starts, reflected at the edges of that space
    #[command(alias = "paths")]
    Path(Path),
}

#[derive(clap::Args)]
pub(crate) struct Objects {
    /// How many objects
    #[arg(long, value_name = "N", default_value_t = DEFAULT_COUNT, value_parser = object_count())]
    count: usize,

    /// How the centres are spread
    #[arg(long, value_enum, default_value = "uniform")]
    distribution: DistributionName,

    #[command(flatten)]
    common: Common,
}

#[derive(clap::Args)]
pub(crate) struct Path {
    /// How each step chooses its direction
    #[arg(long, value_enum, default_value = "directional")]
    heading: HeadingName,

    /// Positions in each track
    #[arg(long, value_name = "N", default_value_t = 1_000)]
    steps: usize,

    /// The distance from one position to the next
    #[arg(long, value_name = "L", default_value_t = 5.0)]
    #[arg(value_parser = values::length, allow_hyphen_values = true)]
    step_length: f64,

    /// How many tracks
    #[arg(long, value_name = "N", default_value_t = 1)]
    tracks: u32,

    /// Roam the space that this many generated objects fill
    #[arg(long, value_name = "N", default_value_t = DEFAULT_COUNT, value_parser = object_count())]
    objects: usize,

    #[command(flatten)]
    common: Common,
}

#[derive(clap::Args)]
struct Common {
    /// Where they lie
    #[arg(long, value_enum, default_value = "plane")]
    space: SpaceName,

    /// The same seed gives the same file
    #[arg(long, default_value_t = 1)]
    seed: u64,

    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum SpaceName {
    Line,
    Plane,
    /// Three dimensions, sized for a mean spacing of 100
    Volume,
}

#[derive(Clone, Copy, ValueEnum)]
enum DistributionName {
    /// Evenly
    Uniform,
    /// Crowded towards the origin
    Zipf,
}

#[derive(Clone, Copy, ValueEnum)]
enum HeadingName {
    /// Afresh
    Random,
    /// By a small turn from the last
    Directional,
}

/// The objects are held in memory, so a mistyped count must not exhaust it.
fn object_count() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=50_000_000)
}

impl Generate {
    pub(crate) fn run(self) -> Result<()> {
        match self {
            Self::Objects(objects) => objects.write(),
            Self::Path(path) => path.write(),
        }
    }
}

impl Common {
    fn space(&self) -> Space {
        match self.space {
            SpaceName::Line => Space::Line,
            SpaceName::Plane => Space::Plane,
            SpaceName::Volume => Space::Volume,
        }
    }
}

impl Objects {
    fn write(&self) -> Result<()> {
        let space = self.common.space();
        let distribution = match self.distribution {
            DistributionName::Uniform => Distribution::Uniform,
            DistributionName::Zipf => Distribution::Zipf,
        };
        let columns = [&["id"], space.coordinate_names(), &["radius"]].concat();
        write_table(self.common.output.as_deref(), &columns, |rows| {
            let set = pvd_workload::objects(space, distribution, self.count, self.common.seed)?;
            for object in set.objects() {
                rows.text(object.id()).point(space, object.centre());
                rows.number(object.radius()).end_row()?;
            }
            Ok(())
        })
    }
}

impl Path {
    fn write(&self) -> Result<()> {
        let space = self.common.space();
        let side = pvd_workload::side(space, self.objects);
        let heading = match self.heading {
            HeadingName::Random => Heading::Random,
            HeadingName::Directional => Heading::Directional,
        };
        let columns = [&["track"], space.coordinate_names()].concat();
        write_table(self.common.output.as_deref(), &columns, |rows| {
            for index in 0..u64::from(self.tracks) {
                // In the high bits, so that files of neighbouring seeds share no track.
                let seed = self.common.seed ^ (index << 32);
                let walk = Walk::new(space, heading, side, seed).step(self.step_length);
                for point in walk.take(self.steps) {
                    rows.integer(index + 1).point(space, point).end_row()?;
                }
            }
            Ok(())
        })
    }
}
