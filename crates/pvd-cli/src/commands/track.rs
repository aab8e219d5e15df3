//! `pvd track`: the most probable nearest object along a path.

use anyhow::Result;
use pvd::{BuildOptions, Engine, Index, MovingQuery, Object, Point, QueryOptions};
use pvd_formats::Batch;

use crate::{
    exit,
    input::{Input, Positions},
    output::{Rows, write_table},
    source::Source,
    stats::{Stats, timed},
    values,
};

#[derive(clap::Args)]
pub(crate) struct Track {
    #[command(flatten)]
    source: Source,

    /// CSV of positions: x,y or x, and optionally track (- is standard input)
    path: Input,

    /// How answers are found [default: precomputed]
    #[arg(long, value_enum)]
    engine: Option<EngineName>,

    /// The side of the window of cells that a query holds [default: four times the local spacing]
    #[arg(long, value_name = "W", value_parser = values::length, allow_hyphen_values = true)]
    window: Option<f64>,

    /// Write only the start of each track and each change of answer, at the place where it happens
    #[arg(long)]
    changes: bool,

    /// Add the probability that the answer is the nearest object
    #[arg(long)]
    probability: bool,

    /// End standard error with one JSON line of times and costs
    #[arg(long)]
    stats: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum EngineName {
    /// Build the whole diagram first, and look each position up in it
    Precomputed,
}

/// One row of output.
struct Answer {
    step: u64,
    at: Point,
    object: Object,
    probability: Option<f64>,
}

impl Track {
    pub(crate) fn run(self) -> Result<()> {
        self.path.check_apart_from(&self.source.objects)?;
        let set = self.source.read()?;
        // Opened first, so that a mistake in its name or header does not cost a build.
        let mut path = self.path.positions(set.space())?;
        let mut stats = Stats::default();
        let index = timed(&mut stats.build, || self.source.build(set, BuildOptions::default()))?;

        let mut columns = [&["track", "step"], index.space().coordinate_names(), &["id"]].concat();
        columns.extend(self.probability.then_some("probability"));
        write_table(None, &columns, |rows| self.follow(&index, &mut path, rows, &mut stats))?;
        if self.stats {
            exit::note(stats);
        }
        Ok(())
    }

    fn query_options(&self) -> QueryOptions {
        let mut options = QueryOptions::default();
        if let Some(engine) = self.engine {
            options = options.engine(match engine {
                EngineName::Precomputed => Engine::Precomputed,
            });
        }
        if let Some(window) = self.window {
            options = options.window(window);
        }
        options
    }

    /// Reading the clock costs as much as an answer, so a batch is answered whole and then written.
    fn follow(
        &self,
        index: &Index,
        path: &mut Positions,
        rows: &mut Rows,
        stats: &mut Stats,
    ) -> Result<()> {
        let (options, space) = (self.query_options(), index.space());
        let mut query = index.query(&options)?;
        let mut answers = Vec::new();
        while let Some(batch) = path.next_batch()? {
            stats.positions += batch.points.len() as u64;
            answers.reserve(batch.points.len());
            let answered = timed(&mut stats.query, || {
                if batch.starts_track {
                    stats.costs += query.costs();
                    query = index.query(&options)?;
                }
                self.answer(&mut query, &batch, &mut answers)
            });
            for Answer { step, at, object, probability } in answers.drain(..) {
                rows.text(batch.track).integer(step).point(space, at).text(object.id());
                if let Some(probability) = probability {
                    rows.probability(probability);
                }
                rows.end_row()?;
            }
            answered?;
            if batch.caught_up {
                rows.flush()?;
            }
        }
        stats.costs += query.costs();
        Ok(())
    }

    fn answer(
        &self,
        query: &mut MovingQuery,
        batch: &Batch,
        answers: &mut Vec<Answer>,
    ) -> Result<(), pvd::Error> {
        for (step, &at) in (batch.first_step..).zip(batch.points) {
            if self.changes {
                self.answer_changes(query, step, at, answers)?;
            } else if self.probability {
                answers.extend(query.chances(at)?.first().map(|best| Answer {
                    step,
                    at,
                    object: best.object.clone(),
                    probability: Some(best.probability),
                }));
            } else {
                let object = query.advance(at)?.clone();
                answers.push(Answer { step, at, object, probability: None });
            }
        }
        Ok(())
    }

    fn answer_changes(
        &self,
        query: &mut MovingQuery,
        step: u64,
        to: Point,
        answers: &mut Vec<Answer>,
    ) -> Result<(), pvd::Error> {
        let first = answers.len();
        answers.extend(query.changes(to)?.iter().map(|change| Answer {
            step,
            at: change.at,
            object: change.object.clone(),
            probability: None,
        }));
        if self.probability {
            for answer in &mut answers[first..] {
                // Two objects tie at a change, so the new answer need not be listed first.
                let chances = query.chances(answer.at)?;
                let own = chances.iter().find(|c| c.object.handle() == answer.object.handle());
                answer.probability = Some(own.map_or(0.0, |chance| chance.probability));
            }
        }
        Ok(())
    }
}
