//! `pvd nearest`: every object that has a chance of being the nearest.

mod uncertain;

use std::num::NonZeroUsize;

use anyhow::Result;
use pvd::{Chance, Index, Point, QueryOptions, Space};
use pvd_formats::Gaps;

use crate::{
    advice,
    exit::Usage,
    input::Input,
    output::{Results, Rows},
    path::PointReading,
    source::Source,
    values,
};
use uncertain::Uncertainty;

const COLUMNS: [&str; 4] = ["step", "rank", "id", "probability"];

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("position").required(true))]
pub(crate) struct Nearest {
    #[command(flatten)]
    source: Source,

    /// One position; LON,LAT on the globe, X,Y,Z among balls, and X alone on the line
    #[arg(long, group = "position", value_name = "X,Y", action = clap::ArgAction::Set)]
    #[arg(value_parser = values::number, value_delimiter = ',', allow_hyphen_values = true)]
    at: Vec<f64>,

    /// Positions: CSV with lon,lat or x,y or x,y,z or x, GeoJSON or GPX (- is standard input)
    #[arg(long, group = "position", value_name = "FILE")]
    points: Option<Input>,

    /// List at most this many objects a position
    #[arg(long, value_name = "K")]
    top: Option<NonZeroUsize>,

    /// Leave out objects that are less probable than this
    #[arg(long, value_name = "P", default_value_t = 0.0)]
    #[arg(value_parser = values::probability, allow_hyphen_values = true)]
    min_probability: f64,

    #[command(flatten)]
    point_reading: PointReading,

    #[command(flatten, next_help_heading = "Uncertain positions")]
    uncertainty: Uncertainty,

    #[command(flatten, next_help_heading = "Results")]
    results: Results,
}

/// A position whose chances are listed.
#[derive(Clone, Copy)]
struct Asked<'a> {
    step: u64,
    space: Space,
    at: Point,
    time: Option<&'a str>,
}

impl Nearest {
    pub(crate) fn run(mut self) -> Result<()> {
        self.results.check(self.points.iter().chain([&self.source.objects]))?;
        let gaps = self.source.take_path_gaps();
        if let Some(radius) = &self.uncertainty.query_radius {
            let tolerance = self.source.take_tolerance();
            return self.run_uncertain(radius, tolerance, gaps);
        }
        match &self.points {
            Some(points) => self.at_each(points, gaps),
            None => self.at_one(),
        }
    }

    fn at_one(&self) -> Result<()> {
        let index = self.source.read()?.index(false)?;
        let asked = self.only(&index)?;
        let mut query = index.query(&QueryOptions::default())?;
        self.results.write(&COLUMNS, |rows| self.write(rows, asked, query.chances(asked.at)?))
    }

    /// The position of `--at`.
    fn only(&self, index: &Index) -> Result<Asked<'static>, Usage> {
        let space = index.space();
        let at = space
            .point(&self.at)
            .map_err(|error| Usage(format!("--at: {}", pvd_formats::Problem::from(error))))?;
        advice::warn_of_swap(&index.summary(), &self.at, at);
        Ok(Asked { step: 1, space, at, time: None })
    }

    fn at_each(&self, points: &Input, gaps: Gaps) -> Result<()> {
        points.check_apart_from(&self.source.objects)?;
        let data = self.source.read()?;
        let space = data.space();
        let mut points = points.positions(space, &self.point_reading.options(gaps))?;
        // A diagram tells only who wins, so none is built for listing every chance.
        let mut query = data.index(false)?.query(&QueryOptions::default())?;
        let mut columns = COLUMNS.to_vec();
        columns.extend(points.has_times().then_some("time"));
        self.results.write(&columns, |rows| {
            while let Some(batch) = points.next_batch()? {
                for (step, &at) in (batch.first_step..).zip(batch.points) {
                    let time = batch.times.map(|times| &*times[(step - batch.first_step) as usize]);
                    self.write(rows, Asked { step, space, at, time }, query.chances(at)?)?;
                }
                if batch.caught_up {
                    rows.flush()?;
                }
            }
            Ok(())
        })
    }

    fn write(&self, rows: &mut Rows, asked: Asked, chances: &[Chance]) -> Result<()> {
        let top = chances.iter().take(self.top.map_or(usize::MAX, NonZeroUsize::get));
        for (rank, chance) in (1..).zip(top.filter(|c| c.probability >= self.min_probability)) {
            rows.place(asked.space, asked.at)
                .integer(asked.step)
                .integer(rank)
                .text(chance.object.id());
            rows.probability(chance.probability);
            if let Some(time) = asked.time {
                rows.optional_text(time);
            }
            rows.end_row()?;
        }
        Ok(())
    }
}
