//! `pvd track`: the most probable nearest object along a path.
//!
//! The path is read in rounds and [dealt](deal) to [lanes](lane), each of which keeps the
//! [queries](query) of some tracks and turns their positions into [rows](layout). The [pipeline]
//! gives each lane a thread, and puts the rows back in the order of the file.

mod deal;
mod lane;
mod layout;
mod pipeline;
mod query;
mod roster;

use std::num::NonZeroUsize;

use anyhow::Result;
use pvd::{Engine, QueryOptions, published::Diagram};

use crate::{
    exit,
    input::{Input, tell_path_gaps, tell_possible_tracks},
    output::Results,
    path::PathReading,
    source::{Data, Source},
    stats::{Stats, Stopwatch, timed},
    values,
};
use deal::Dealer;
use lane::Task;
use layout::Layout;
use query::{Method, Question};

const DEFAULT_K: NonZeroUsize = NonZeroUsize::new(pvd::source::RegionRequest::DEFAULT_K).unwrap();

#[derive(clap::Args)]
pub(crate) struct Track {
    #[command(flatten)]
    source: Source,

    /// Positions: CSV with lon,lat or x,y or x,y,z or x, GeoJSON or GPX (- is standard input)
    path: Input,

    /// Write only the start of each track and each change of answer, at the place where it happens
    #[arg(long)]
    changes: bool,

    /// Add the probability that the answer is the nearest object
    #[arg(long)]
    probability: bool,

    /// List up to this many objects that have a chance, the most probable first, with their rank
    #[arg(long, value_name = "K", conflicts_with = "changes")]
    top: Option<NonZeroUsize>,

    /// How answers are found [default: precomputed where a diagram exists, else incremental]
    #[arg(long, value_enum)]
    engine: Option<EngineName>,

    /// Whose construction answers
    #[arg(long, value_enum, default_value = "exact")]
    method: MethodName,

    /// Hold the cells in a square of this side, centred on the position as in the paper
    /// [default: four times the local spacing, and reaching ahead along the heading]
    #[arg(long, value_name = "W", value_parser = values::extent, allow_hyphen_values = true)]
    window: Option<f64>,

    /// How many objects a query fetches at a time. It changes costs, not answers: for more answers, see --top
    #[arg(long, value_name = "K", default_value_t = DEFAULT_K)]
    k: NonZeroUsize,

    /// The tracks that keep their query while others come between their positions. Beyond that,
    /// the one that has been silent longest is dropped, and starts anew if it comes back
    #[arg(long, value_name = "N", default_value = "4096")]
    max_tracks: NonZeroUsize,

    /// End standard error with one JSON line of times and costs
    #[arg(long)]
    stats: bool,

    #[command(flatten)]
    path_reading: PathReading,

    #[command(flatten, next_help_heading = "Results")]
    results: Results,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum MethodName {
    /// Every answer is within the tolerance of the most probable
    Exact,
    /// The paper's algorithms, faults included, for comparison: answers can be wrong
    Published,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum EngineName {
    /// Look each position up in the diagram, which is built first for a file of objects
    Precomputed,
    /// Fetch the objects around the query, and again when it leaves them; needs no diagram
    Incremental,
    /// Search the objects afresh at every position
    Sampled,
}

impl Track {
    pub(crate) fn run(mut self) -> Result<()> {
        self.check_method()?;
        self.path.check_apart_from(&self.source.objects)?;
        self.results.check([&self.source.objects, &self.path])?;
        let gaps = self.source.take_path_gaps();
        let data = self.source.read()?;
        let space = data.space();
        // Opened first, so that a mistake in its name or header does not cost a build.
        let path = self.path.reader(space, &self.path_reading.options(gaps))?;
        if self.changes {
            tell_possible_tracks(&self.path, path.report());
        }
        if self.method == MethodName::Published {
            exit::note(
                "warning: the answers of --method published carry no promise: some are wrong",
            );
        }
        let mut stats = Stats::default();
        let method = timed(&mut stats.build, || self.prepare(data))?;
        // Options that the source cannot serve are refused before the header is written.
        stats.costs += method.start()?.costs();

        let layout = Layout {
            space,
            rank: self.top.is_some(),
            probability: self.probability,
            time: path.has_times(),
        };
        let mut report = path.report().clone();
        let dealer = Dealer::new(path, self.path.may_wait(), self.max_tracks);
        let task = Task { method, layout, stopwatch: Stopwatch::default() };
        let written = self.results.write(&layout.columns(), |rows| {
            pipeline::run(dealer, task, rows, &mut report, &mut stats)
        });
        tell_path_gaps(&self.path.to_string(), &report);
        if self.stats && written.is_ok() {
            exit::note(stats);
        }
        written
    }

    fn check_method(&self) -> Result<(), exit::Usage> {
        let exact_only = [
            ("--changes", self.changes),
            ("--probability", self.probability),
            ("--top", self.top.is_some()),
            ("--engine sampled", self.engine == Some(EngineName::Sampled)),
            ("--window", self.window.is_some()),
        ];
        match exact_only.iter().find(|(_, given)| *given) {
            Some((option, _)) if self.method == MethodName::Published => Err(exit::Usage(format!(
                "--method published cannot serve {option}; leave out one of the two"
            ))),
            _ => Ok(()),
        }
    }

    /// Builds what the queries need.
    fn prepare(&self, data: Data) -> Result<Method> {
        Ok(match (self.method, self.engine) {
            (MethodName::Exact, engine) => {
                let index = data.index(engine == Some(EngineName::Precomputed))?;
                Method::Exact(index, self.query_options(), self.question())
            }
            (MethodName::Published, Some(EngineName::Incremental)) => {
                Method::PublishedIncremental(data.index(false)?, self.k.get())
            }
            (MethodName::Published, _) => {
                let index = data.index(false)?;
                let summary = index.summary();
                let objects = index.objects_around(&summary.bounds)?;
                let diagram = Diagram::build(summary.space, &objects, summary.tolerance)?;
                Method::Published(diagram.into())
            }
        })
    }

    fn question(&self) -> Question {
        match (self.changes, self.probability, self.top.map(NonZeroUsize::get)) {
            (true, false, _) => Question::Changes,
            (true, true, _) => Question::ChangesWithChances,
            (false, true, top) => Question::Chances(top.unwrap_or(1)),
            (false, false, Some(top)) => Question::Top(top),
            (false, false, None) => Question::Winner,
        }
    }

    fn query_options(&self) -> QueryOptions {
        let mut options = QueryOptions::default().k(self.k.get());
        if let Some(engine) = self.engine {
            options = options.engine(match engine {
                EngineName::Precomputed => Engine::Precomputed,
                EngineName::Incremental => Engine::Incremental,
                EngineName::Sampled => Engine::Sampled,
            });
        }
        if let Some(window) = self.window {
            options = options.window(window);
        }
        options
    }
}
