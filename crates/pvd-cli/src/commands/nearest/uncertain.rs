//! `pvd nearest --query-radius`: the positions asked about are uncertain too.

use anyhow::{Context, Result};
use pvd::{Chance, Index, Law, Object, Point, Space, Tolerance};
use pvd_formats::{Gaps, PathReader, Problem, Radius, Unit};
use rayon::prelude::*;

use super::{Asked, COLUMNS, Nearest};
use crate::{
    exit::Usage,
    input::{Input, tell_path_gaps},
    output::Rows,
    source::Data,
    values::{self, Model},
};

const DEFAULT_TOLERANCE: f64 = 1e-3;

/// This many positions a thread are answered before their rows are written.
const ROUND: usize = 32;

#[derive(clap::Args)]
pub(super) struct Uncertainty {
    /// How uncertain the positions are: one radius for all, or their column in --points.
    /// --tolerance is then 1e-3 by default and 1e-6 at the tightest, and is taken with a store too
    #[arg(long, value_name = "COLUMN|NUMBER", value_parser = values::radius)]
    #[arg(allow_negative_numbers = true)]
    pub(super) query_radius: Option<Radius>,

    /// The unit of that radius on the globe: m, km, cm, mm, ft, yd, mi or nmi [default: by the column's name, or m]
    #[arg(long, value_name = "UNIT", requires = "query_radius")]
    query_radius_unit: Option<Unit>,

    /// How a position is distributed [default: uniform]
    #[arg(long, value_enum, value_name = "MODEL", requires = "query_radius")]
    query_model: Option<Model>,

    /// With --query-model gaussian, the probability that a position lies within its radius
    #[arg(long, value_name = "P", requires = "query_radius", value_parser = values::confidence)]
    #[arg(allow_negative_numbers = true)]
    query_confidence: Option<f64>,
}

/// The options, checked against the source.
struct Asker {
    index: Index,
    tolerance: Tolerance,
    law: Law,
    /// How many of the query's own radii a radius that is given is.
    radii_given: f64,
    /// The radius of positions that have no column of radii.
    fixed: f64,
}

impl Asker {
    fn chances(&self, at: Point, radius: Option<f64>) -> Result<Vec<Chance>> {
        let query = Object::new("", at, radius.unwrap_or(self.fixed) / self.radii_given)?;
        Ok(self.index.chances_for(&query.with_law(self.law), self.tolerance)?)
    }
}

impl Nearest {
    pub(super) fn run_uncertain(
        &self,
        radius: &Radius,
        tolerance: Option<Tolerance>,
        gaps: Gaps,
    ) -> Result<()> {
        let Some(points) = &self.points else {
            if let Radius::Column(name) = radius {
                let cause = "is not a number, and a column needs --points";
                return Err(Usage(format!("--query-radius {name:?} {cause}")).into());
            }
            let asker = self.asker(radius, tolerance)?;
            let asked = self.only(&asker.index)?;
            let chances = asker.chances(asked.at, None)?;
            return self.results.write(&COLUMNS, |rows| self.write(rows, asked, &chances));
        };
        points.check_apart_from(&self.source.objects)?;
        let (asker, name) = (self.asker(radius, tolerance)?, points.to_string());
        let mut options = self.point_reading.options(gaps);
        options.radius_unit = self.uncertainty.query_radius_unit;
        if let Radius::Column(column) = radius {
            options.radius = Some(column.clone());
        }
        let mut reader = points.reader(asker.index.space(), &options)?;
        let mut columns = COLUMNS.to_vec();
        columns.extend(reader.has_times().then_some("time"));
        let written =
            self.results.write(&columns, |rows| self.answer(&asker, &mut reader, points, rows));
        tell_path_gaps(&name, reader.report());
        written
    }

    fn asker(&self, radius: &Radius, given: Option<Tolerance>) -> Result<Asker> {
        let Uncertainty { query_radius_unit: unit, query_model, query_confidence, .. } =
            self.uncertainty;
        if query_confidence.is_some() && query_model != Some(Model::Gaussian) {
            let cause = "a uniform position always lies within its radius";
            return Err(
                Usage(format!("--query-confidence needs --query-model gaussian: {cause}")).into()
            );
        }
        let default = Tolerance::new(DEFAULT_TOLERANCE)?;
        let index = match self.source.read()? {
            Data::Objects(set, _) => Data::Objects(set, given.unwrap_or(default)).index(false)?,
            data => data.index(false)?,
        };
        let (space, own) = (index.space(), index.summary().tolerance);
        let tolerance = given.unwrap_or(if own > default { own } else { default });
        index.check_uncertain(tolerance).map_err(|error| Usage(error.to_string()))?;
        if unit.is_some() && space != Space::Globe {
            return Err(
                Usage(format!("--query-radius-unit: {}", Problem::NeedlessUnit(space))).into()
            );
        }
        let law = Law::from(query_model.unwrap_or_default());
        let radii_given = query_confidence.map_or(Ok(1.0), |p| law.radii_holding(space, p))?;
        let fixed = match radius {
            Radius::Fixed(radius) => radius * unit.map_or(1.0, Unit::metres),
            _ => 0.0,
        };
        Ok(Asker { index, tolerance, law, radii_given, fixed })
    }

    /// Answers positions in parallel, and writes them in order as far as the first failure.
    fn answer(
        &self,
        asker: &Asker,
        reader: &mut PathReader<impl std::io::Read>,
        points: &Input,
        rows: &mut Rows,
    ) -> Result<()> {
        let (space, round) = (asker.index.space(), ROUND * rayon::current_num_threads());
        while let Some(batch) = reader.next_batch()? {
            for start in (0..batch.points.len()).step_by(round) {
                let range = start..batch.points.len().min(start + round);
                let ask =
                    |i: usize| asker.chances(batch.points[i], batch.radii.map(|radii| radii[i]));
                let answers: Vec<_> =
                    range.clone().into_par_iter().with_max_len(1).map(ask).collect();
                for (i, chances) in range.zip(answers) {
                    let (step, time) =
                        (batch.first_step + i as u64, batch.times.map(|all| &*all[i]));
                    let chances = chances.with_context(|| format!("{points}, step {step}"))?;
                    self.write(rows, Asked { step, space, at: batch.points[i], time }, &chances)?;
                }
                rows.flush()?;
            }
        }
        Ok(())
    }
}
