//! The options for reading a path.

use pvd_formats::{Gaps, PathOptions};

const HEADING: &str = "Reading the path";

#[derive(clap::Args)]
pub(crate) struct PointReading {
    /// The columns of its coordinates, such as gps_lon,gps_lat [default: lon,lat and the like, or x,y]
    #[arg(long, help_heading = HEADING, value_name = "X,Y", value_delimiter = ',')]
    #[arg(action = clap::ArgAction::Set)]
    path_columns: Vec<String>,

    /// Its encoding, such as shift_jis [default: UTF-8, UTF-16 or Windows-1252]
    #[arg(long, help_heading = HEADING, value_name = "NAME")]
    path_encoding: Option<String>,
}

/// For the commands that tell tracks apart.
#[derive(clap::Args)]
pub(crate) struct PathReading {
    #[command(flatten)]
    points: PointReading,

    /// The column that tells tracks apart, such as vehicle_id [default: track, trip_id and the like]
    #[arg(long, help_heading = HEADING, value_name = "COLUMN")]
    track: Option<String>,
}

impl PointReading {
    pub(crate) fn options(&self, gaps: Gaps) -> PathOptions {
        let mut options = PathOptions::default();
        (options.coordinates, options.gaps) = (self.path_columns.clone(), gaps);
        options.encoding = self.path_encoding.clone();
        options
    }
}

impl PathReading {
    pub(crate) fn options(&self, gaps: Gaps) -> PathOptions {
        let mut options = self.points.options(gaps);
        options.track = self.track.clone();
        options
    }
}
