//! `pvd track`: the most probable nearest object along a path.

use anyhow::{Context, Result};
use clap::{ArgMatches, Command};
use pvd::published::{Cursor, Diagram};
use pvd::{
    BuildOptions, Costs, Engine, MovingQuery, Object, ObjectSet, Point, QueryOptions, Space,
    Tolerance,
};
use pvd_formats::Batch;

use crate::{
    exit,
    input::{Input, Positions},
    output::write_table,
    source::Source,
    stats::{Stats, timed},
    values,
};

#[derive(clap::Args)]
pub(crate) struct Track {
    // Before `source`, which takes these values out of the matches.
    #[command(flatten)]
    building: Building,

    #[command(flatten)]
    source: Source,

    /// CSV of positions: x,y or x, and optionally track (- is standard input)
    path: Input,

    /// Whose construction answers
    #[arg(long, value_enum, default_value = "exact")]
    method: Method,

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

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Method {
    /// Every answer is within the tolerance of the most probable
    Exact,
    /// The paper's algorithms, faults included, for comparison: answers can be wrong
    Published,
}

/// The options of [`Source`] that the published method builds with too. It adds none of its own.
struct Building {
    tolerance: Tolerance,
    threads: usize,
}

impl clap::Args for Building {
    fn augment_args(command: Command) -> Command {
        command
    }

    fn augment_args_for_update(command: Command) -> Command {
        command
    }
}

impl clap::FromArgMatches for Building {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self {
            tolerance: matches.get_one("tolerance").copied().unwrap_or_default(),
            threads: matches.get_one::<u16>("threads").map_or(0, |&threads| threads.into()),
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|building| *self = building)
    }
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
        self.check_method()?;
        self.path.check_apart_from(&self.source.objects)?;
        let set = self.source.read()?;
        // Opened first, so that a mistake in its name or header does not cost a build.
        let mut path = self.path.positions(set.space())?;
        let mut stats = Stats::default();
        match self.method {
            Method::Exact => self.run_exact(set, &mut path, &mut stats)?,
            Method::Published => self.run_published(&set, &mut path, &mut stats)?,
        }
        if self.stats {
            exit::note(stats);
        }
        Ok(())
    }

    fn check_method(&self) -> Result<(), exit::Usage> {
        let exact_only = [
            ("--changes", self.changes),
            ("--probability", self.probability),
            ("--window", self.window.is_some()),
        ];
        match exact_only.iter().find(|(_, given)| *given) {
            Some((option, _)) if self.method == Method::Published => Err(exit::Usage(format!(
                "--method published cannot serve {option}; leave out one of the two"
            ))),
            _ => Ok(()),
        }
    }

    fn run_exact(&self, set: ObjectSet, path: &mut Positions, stats: &mut Stats) -> Result<()> {
        let index = timed(&mut stats.build, || self.source.build(set, BuildOptions::default()))?;
        let options = self.query_options();
        let mut query = index.query(&options)?;
        self.follow(index.space(), path, stats, |batch, answers, costs| {
            if batch.starts_track {
                *costs += query.costs();
                query = index.query(&options)?;
            }
            Ok(self.answer(&mut query, batch, answers)?)
        })?;
        stats.costs += query.costs();
        Ok(())
    }

    fn run_published(
        &self,
        set: &ObjectSet,
        path: &mut Positions,
        stats: &mut Stats,
    ) -> Result<()> {
        exit::note("warning: the answers of --method published carry no promise: some are wrong");
        let Building { tolerance, threads } = self.building;
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let pool = pool.context("cannot start threads")?;
        let build = || Diagram::build(set.space(), set.objects(), tolerance);
        let diagram = timed(&mut stats.build, || pool.install(build))?;

        let settle = |cursor: &Cursor, costs: &mut Costs| {
            costs.requests += cursor.requests();
            costs.integrations += cursor.integrations();
        };
        let mut cursor = diagram.cursor();
        self.follow(set.space(), path, stats, |batch, answers, costs| {
            if batch.starts_track {
                settle(&cursor, costs);
                cursor = diagram.cursor();
            }
            for (step, &at) in (batch.first_step..).zip(batch.points) {
                let object = cursor.advance(at)?.clone();
                answers.push(Answer { step, at, object, probability: None });
            }
            Ok(())
        })?;
        settle(&cursor, &mut stats.costs);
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
        space: Space,
        path: &mut Positions,
        stats: &mut Stats,
        mut answer: impl FnMut(&Batch, &mut Vec<Answer>, &mut Costs) -> Result<()>,
    ) -> Result<()> {
        let mut columns = [&["track", "step"], space.coordinate_names(), &["id"]].concat();
        columns.extend(self.probability.then_some("probability"));
        let mut answers = Vec::new();
        write_table(None, &columns, |rows| {
            while let Some(batch) = path.next_batch()? {
                stats.positions += batch.points.len() as u64;
                answers.reserve(batch.points.len());
                let answered =
                    timed(&mut stats.query, || answer(&batch, &mut answers, &mut stats.costs));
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
            Ok(())
        })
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
