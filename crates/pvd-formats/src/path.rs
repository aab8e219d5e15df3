//! Turns rows into positions, as they arrive.

use std::io::Read;

use pvd_model::{Point, Space};

use crate::{Error, Problem, records::Next, table::Table};

/// The name of the one track in a file that has no `track` column.
const ONLY_TRACK: &str = "1";

/// Consecutive positions of one track that had arrived together.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Batch<'a> {
    /// The value of the `track` column, or `1` if there is none.
    pub track: &'a str,
    /// Whether the first position begins a track.
    pub starts_track: bool,
    /// The number of the first position, counted over the whole file from 1.
    pub first_step: u64,
    /// The positions; at least one.
    pub points: &'a [Point],
    /// Whether asking for the next batch may wait for input. It is the time to flush output.
    pub caught_up: bool,
}

/// Reads positions from CSV with a header, in constant memory.
///
/// The columns are the space's [`coordinate_names`](Space::coordinate_names) and, optionally,
/// `track`. A track begins wherever that value changes.
///
/// A file gives batches of thousands of positions, and a live source gives each as it comes: the
/// reader never waits while it holds a position.
pub struct PathReader<R> {
    table: Table<R>,
    space: Space,
    coordinates: Vec<usize>,
    track_column: Option<usize>,
    track: String,
    starts_track: bool,
    first_step: u64,
    points: Vec<Point>,
    /// What ended the last batch.
    stop: Stop,
}

enum Stop {
    /// All that had arrived was used.
    CaughtUp,
    /// The table's current row belongs to the next track.
    NewTrack,
    /// Kept until the positions before it have been handed over.
    Failed(Error),
    End,
}

impl<R: Read> PathReader<R> {
    /// Waits for the header of a path in `space`. Errors call the input `file`.
    ///
    /// # Errors
    /// If the header cannot be read or its columns are not those of the space.
    pub fn new(input: R, file: &str, space: Space) -> Result<Self, Error> {
        let table = Table::new(input, file)?;
        let header = table.header();
        let coordinates = header.require_all(space.coordinate_names())?;
        // This is what shows that the second coordinate of the objects went unrecognised.
        if space == Space::Line
            && let Some(y) = header.find("y")?
        {
            return Err(header.error_in(y, Problem::ExtraCoordinate(space)));
        }
        Ok(Self {
            track_column: header.find("track")?,
            table,
            space,
            coordinates,
            track: ONLY_TRACK.into(),
            starts_track: false,
            first_step: 1,
            points: Vec::new(),
            stop: Stop::CaughtUp,
        })
    }

    /// Waits for one position, and gives it with those of its track that have arrived behind it.
    /// Gives `None` at the end of the input, and after an error.
    ///
    /// # Errors
    /// At the first bad row, once every position before it has been given.
    pub fn next_batch(&mut self) -> Result<Option<Batch<'_>>, Error> {
        self.first_step += self.points.len() as u64;
        self.points.clear();
        self.starts_track = self.first_step == 1;
        while self.points.is_empty() {
            let gathered = match std::mem::replace(&mut self.stop, Stop::End) {
                Stop::CaughtUp => self.gather(),
                Stop::NewTrack => self.take_row().and_then(|_| self.gather()),
                Stop::Failed(error) => return Err(error),
                Stop::End => return Ok(None),
            };
            self.stop = gathered.unwrap_or_else(Stop::Failed);
        }
        Ok(Some(Batch {
            track: &self.track,
            starts_track: self.starts_track,
            first_step: self.first_step,
            points: &self.points,
            caught_up: !matches!(self.stop, Stop::NewTrack),
        }))
    }

    fn gather(&mut self) -> Result<Stop, Error> {
        loop {
            match self.table.poll()? {
                Next::Row => {
                    if !self.take_row()? {
                        return Ok(Stop::NewTrack);
                    }
                }
                Next::Pending if self.points.is_empty() => self.table.wait()?,
                Next::Pending => return Ok(Stop::CaughtUp),
                Next::End => return Ok(Stop::End),
            }
        }
    }

    /// Adds the current row to the batch. False if it has to start a batch of its own.
    fn take_row(&mut self) -> Result<bool, Error> {
        let row = self.table.row();
        if let Some(column) = self.track_column {
            let track = row.text(column)?;
            if track != self.track {
                if !self.points.is_empty() {
                    return Ok(false);
                }
                track.clone_into(&mut self.track);
                self.starts_track = true;
            }
        }
        self.points.push(row.point(self.space, &self.coordinates)?);
        Ok(true)
    }
}
