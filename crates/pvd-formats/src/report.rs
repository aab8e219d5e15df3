//! What a reader did with a file that its user should hear about.

use crate::{Error, Gaps, Problem};

/// How a file was read, and what of it was left out.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The columns and the unit that were taken, in words, where there could be doubt.
    pub taken: Option<String>,
    /// In a table that was read as one track, a column that may have been meant to tell tracks apart.
    pub possible_tracks: Option<String>,
    /// Rows skipped for a blank position or radius.
    pub blank: Tally,
    /// Rows skipped for a value that could not be read.
    pub invalid: Tally,
    /// Rows that were given the radius for those without one.
    pub filled: Tally,
    /// Whether ids or names of tracks are not ASCII in a file that is not UTF-8, and so was taken as Windows-1252.
    pub guessed_encoding: bool,
    /// Whether times were left out of a GeoJSON path, because its first feature had none.
    pub dropped_times: bool,
    /// Whether tallies count GeoJSON features. Otherwise they give lines.
    pub by_feature: bool,
    /// Whether some object had no id, and was given the number of its row.
    pub numbered: bool,
}

/// A count of rows, and where the first few are.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Tally {
    /// How many there are.
    pub count: u64,
    /// The lines, or the numbers of the features, of the first five.
    pub first: Vec<u64>,
}

impl Tally {
    pub(crate) fn add(&mut self, place: u64) {
        self.count += 1;
        if self.first.len() < 5 {
            self.first.push(place);
        }
    }
}

impl Report {
    /// Counts a faulty row as skipped, or gives the fault back if it must stop the reading.
    pub(crate) fn skip(&mut self, fault: Error, gaps: Gaps) -> Result<(), Error> {
        let tally = match fault.problem() {
            Problem::Blank if gaps != Gaps::Refuse => &mut self.blank,
            // These put the rows that were taken in doubt too.
            Problem::RepeatedId { .. }
            | Problem::MixedDecimals(_)
            | Problem::AmbiguousNumber(_)
            | Problem::OtherUnit { .. }
            | Problem::SeveralColumns { .. } => return Err(fault),
            _ if gaps == Gaps::SkipInvalid => &mut self.invalid,
            _ => return Err(fault),
        };
        tally.add(fault.feature().or(fault.line()).unwrap_or_default());
        Ok(())
    }
}
