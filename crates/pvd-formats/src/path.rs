//! Gives the positions of a path as they arrive, whatever its format.

use std::{collections::VecDeque, io::Read};

use pvd_model::{Point, Space};

use crate::{
    Error, PathOptions, Problem, Report,
    fixes::{FeatureFixes, Fix},
    gather::{Gathered, Stop},
    geojson::Features,
    gpx::Gpx,
    path_columns::PathColumns,
    table::Table,
    text::{Syntax, Text},
};

/// Consecutive positions of one track that had arrived together.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Batch<'a> {
    /// The name of the track, or its number from 1 if it has none.
    pub track: &'a str,
    /// The same for positions that may be joined: all of a table, or those of one line string, run
    /// of point features, GPX segment or route. Batches with the same segment and name are one
    /// track, even if others come between them.
    pub segment: u64,
    /// Whether the name or the segment differs from that of the batch before, or there is none.
    pub starts_track: bool,
    /// The number of the first position, counted over the whole file from 1.
    pub first_step: u64,
    /// The positions; at least one.
    pub points: &'a [Point],
    /// The radius of each position, if [their column](PathOptions::radius) was named.
    pub radii: Option<&'a [f64]>,
    /// The time of each position as written, if the path [has times](PathReader::has_times).
    pub times: Option<&'a [String]>,
    /// Whether asking for the next batch may wait for input. It is the time to flush output.
    pub caught_up: bool,
}

/// Reads positions from CSV, TSV, GeoJSON or GPX, gzipped or not.
///
/// A table's columns are the space's [`coordinate_names`](Space::coordinate_names), or their usual
/// spellings, and optionally `track` and `time`. Rows of different tracks may be interleaved.
///
/// A file gives batches of thousands of positions, and a live source gives each as it comes: the
/// reader never waits while it holds a position of a track.
pub struct PathReader<R> {
    source: Source<R>,
    /// Positions that have been parsed and not gathered.
    queue: VecDeque<Fix>,
    gathered: Gathered,
    first_step: u64,
    /// What ended the last batch.
    stop: Stop,
}

impl<R> std::fmt::Debug for PathReader<R> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("PathReader").field("first_step", &self.first_step).finish_non_exhaustive()
    }
}

enum Source<R> {
    Table(Table<R>, PathColumns),
    Features(FeatureFixes<R>),
    Gpx(Gpx<R>),
}

impl<R: Read> PathReader<R> {
    /// Waits for the start of a path in `space`. Errors call the input `file`.
    ///
    /// # Errors
    /// If the start cannot be read or its coordinates are not those of the space.
    pub fn new(input: R, file: &str, space: Space) -> Result<Self, Error> {
        Self::with_options(input, file, space, &PathOptions::default())
    }

    /// As [`new`](Self::new), with options.
    ///
    /// # Errors
    /// If the start cannot be read or its coordinates are not those of the space.
    pub fn with_options(
        input: R,
        file: &str,
        space: Space,
        options: &PathOptions,
    ) -> Result<Self, Error> {
        let (mut gathered, mut queue) = (Gathered::new(options.gaps), VecDeque::new());
        let given = options.coordinates.len();
        if given > 0
            && let Err(error) = space.point(&vec![0.0; given])
        {
            return Err(Error::new(file, None, error.into()));
        }
        let source = match Text::open(input, file, options.encoding.as_deref())? {
            (text, Syntax::Table) => {
                let (table, columns) =
                    Table::new(text, file, |h| PathColumns::choose(h, space, options))?;
                gathered.has_times = columns.time.is_some();
                gathered.report.taken = columns.describe(&table.header);
                gathered.report.possible_tracks = columns.possible_tracks(&table.header);
                Source::Table(table, columns)
            }
            _ if space != Space::Globe => {
                return Err(Error::new(file, None, Problem::Degrees(space)));
            }
            _ if given > 0 => return Err(Error::new(file, None, Problem::NeedlessColumns)),
            (text, Syntax::Json) => {
                let mut fixes = FeatureFixes::new(Features::new(text, file), options.clone());
                while queue.back().is_none_or(|fix: &Fix| fix.point.is_err() && queue.len() < 1000)
                    && fixes.fill(&mut queue)?
                {}
                if let (Some(missing), None) = (fixes.missing.take(), &fixes.taken) {
                    return Err(missing);
                }
                gathered.report.taken = fixes.taken.clone();
                gathered.has_times = queue.iter().any(|fix| !fix.time.is_empty());
                gathered.report.by_feature = true;
                Source::Features(fixes)
            }
            (_, Syntax::Xml) if options.radius.is_some() => {
                return Err(Error::new(file, None, Problem::GpxRadii));
            }
            (_, Syntax::Xml) if options.track.is_some() => {
                return Err(Error::new(file, None, Problem::GpxTracks));
            }
            (text, Syntax::Xml) => {
                gathered.has_times = true;
                Source::Gpx(Gpx::new(text, file))
            }
        };
        Ok(Self { source, queue, gathered, first_step: 1, stop: Stop::CaughtUp })
    }

    /// Whether batches have times: in a table with such a column, in GPX, where any point may have
    /// one, and in GeoJSON whose first feature has them.
    pub fn has_times(&self) -> bool {
        self.gathered.has_times
    }

    /// What has been taken and skipped so far.
    pub fn report(&self) -> &Report {
        &self.gathered.report
    }

    /// Waits for one position, and gives it with those of its track that have arrived behind it.
    /// Gives `None` at the end of the input, and after an error.
    ///
    /// # Errors
    /// At the first bad row, once every position before it has been given.
    pub fn next_batch(&mut self) -> Result<Option<Batch<'_>>, Error> {
        self.first_step += self.gathered.points.len() as u64;
        self.gathered.clear();
        while self.gathered.points.is_empty() {
            let stop = match std::mem::replace(&mut self.stop, Stop::End) {
                Stop::Failed(error) => return Err(error),
                Stop::End => return Ok(None),
                Stop::CaughtUp | Stop::More => self.gather(),
            };
            self.stop = stop.unwrap_or_else(Stop::Failed);
        }
        if self.gathered.starts_track && !self.gathered.track.is_ascii() {
            self.gathered.report.guessed_encoding |= match &self.source {
                Source::Table(table, _) => table.text.guessed,
                Source::Features(fixes) => fixes.guessed(),
                Source::Gpx(_) => false,
            };
        }
        let gathered = &self.gathered;
        Ok(Some(Batch {
            track: &gathered.track,
            segment: gathered.run,
            starts_track: gathered.starts_track || self.first_step == 1,
            first_step: self.first_step,
            points: &gathered.points,
            radii: (!gathered.radii.is_empty()).then_some(&gathered.radii),
            times: gathered.has_times.then(|| &gathered.times[..gathered.points.len()]),
            caught_up: !matches!(self.stop, Stop::More),
        }))
    }

    fn gather(&mut self) -> Result<Stop, Error> {
        match &mut self.source {
            Source::Table(table, columns) => self.gathered.rows(table, columns),
            Source::Features(fixes) => self.gathered.fixes(&mut self.queue, |q| fixes.fill(q)),
            Source::Gpx(gpx) => self.gathered.fixes(&mut self.queue, |q| gpx.fill(q)),
        }
    }
}
