//! `pvd nearest`: every object that has a chance of being the nearest.

use std::num::NonZeroUsize;

use anyhow::Result;
use pvd::{Chance, MovingQuery, QueryOptions};

use crate::{
    exit::Usage,
    input::Input,
    output::{Rows, write_table},
    source::{Data, Source},
    values,
};

const COLUMNS: [&str; 4] = ["step", "rank", "id", "probability"];

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("position").required(true))]
pub(crate) struct Nearest {
    #[command(flatten)]
    source: Source,

    /// One position; X alone on the line
    #[arg(long, group = "position", value_name = "X,Y", action = clap::ArgAction::Set)]
    #[arg(value_parser = values::number, value_delimiter = ',', allow_hyphen_values = true)]
    at: Vec<f64>,

    /// CSV of positions: x,y or x (- is standard input)
    #[arg(long, group = "position", value_name = "FILE")]
    points: Option<Input>,

    /// List at most this many objects a position
    #[arg(long, value_name = "K")]
    top: Option<NonZeroUsize>,

    /// Leave out objects that are less probable than this
    #[arg(long, value_name = "P", default_value_t = 0.0)]
    #[arg(value_parser = values::probability, allow_hyphen_values = true)]
    min_probability: f64,
}

impl Nearest {
    pub(crate) fn run(self) -> Result<()> {
        match &self.points {
            Some(points) => self.at_each(points),
            None => self.at_one(),
        }
    }

    fn at_one(&self) -> Result<()> {
        let data = self.source.read()?;
        let at = data.space().point(&self.at).map_err(|error| Usage(format!("--at: {error}")))?;
        let mut query = query(data)?;
        write_table(None, &COLUMNS, |rows| self.write(rows, 1, query.chances(at)?))
    }

    fn at_each(&self, points: &Input) -> Result<()> {
        points.check_apart_from(&self.source.objects)?;
        let data = self.source.read()?;
        let mut points = points.positions(data.space())?;
        let mut query = query(data)?;
        write_table(None, &COLUMNS, |rows| {
            while let Some(batch) = points.next_batch()? {
                for (step, &at) in (batch.first_step..).zip(batch.points) {
                    self.write(rows, step, query.chances(at)?)?;
                }
                if batch.caught_up {
                    rows.flush()?;
                }
            }
            Ok(())
        })
    }

    fn write(&self, rows: &mut Rows, step: u64, chances: &[Chance]) -> Result<()> {
        let top = chances.iter().take(self.top.map_or(usize::MAX, NonZeroUsize::get));
        for (rank, chance) in (1..).zip(top.filter(|c| c.probability >= self.min_probability)) {
            rows.integer(step).integer(rank).text(chance.object.id());
            rows.probability(chance.probability).end_row()?;
        }
        Ok(())
    }
}

/// A diagram tells only who wins, so none is built for listing every chance.
fn query(data: Data) -> Result<MovingQuery> {
    Ok(data.index(false)?.query(&QueryOptions::default())?)
}
