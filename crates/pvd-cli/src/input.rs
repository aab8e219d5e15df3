//! Files to read, where `-` is standard input.

use std::{
    ffi::OsString,
    fmt,
    fs::{self, File},
    io::{self, Read},
    path::{self, PathBuf},
};

use anyhow::{Context, Result};
use pvd::Space;
use pvd_formats::{Batch, PathOptions, PathReader, Report, Tally};

use crate::{
    exit::{self, Usage},
    source::has_signature,
};

/// A path that another thread can read.
pub(crate) type Path = PathReader<Box<dyn Read + Send>>;

/// A path, which tells what it skipped when it ends.
pub(crate) struct Positions {
    reader: Path,
    name: String,
}

impl Positions {
    pub(crate) fn has_times(&self) -> bool {
        self.reader.has_times()
    }

    pub(crate) fn report(&self) -> &Report {
        self.reader.report()
    }

    pub(crate) fn next_batch(&mut self) -> Result<Option<Batch<'_>>, pvd_formats::Error> {
        self.reader.next_batch()
    }
}

impl Drop for Positions {
    fn drop(&mut self) {
        tell_path_gaps(&self.name, self.reader.report());
    }
}

pub(crate) fn tell_taken(file: &str, report: &Report) {
    if let Some(taken) = &report.taken {
        exit::note(format_args!("{file}: {taken}"));
    }
}

/// For a command that joins a track's positions, and would so invent moves between two things.
pub(crate) fn tell_possible_tracks(file: &Input, report: &Report) {
    if let Some(column) = &report.possible_tracks {
        exit::note(format_args!(
            "{file}: read as one track; --track {column:?} would make one for each value"
        ));
    }
}

pub(crate) fn tell_path_gaps(file: &str, report: &Report) {
    tell_gaps(file, report, "--path-encoding");
}

pub(crate) fn tell_gaps(file: &str, report: &Report, encoding_option: &str) {
    let (noun, place) = if report.by_feature { ("feature", "feature") } else { ("row", "line") };
    let tell = |Tally { count, first, .. }: &Tally, verb: &str, reason: &str| {
        if *count > 0 {
            let rows = exit::counted(*count, noun);
            let plural = if *count > 1 { "s" } else { "" };
            let more = if *count > first.len() as u64 { ", ..." } else { "" };
            let first = first.iter().map(u64::to_string).collect::<Vec<_>>().join(", ");
            exit::note(format_args!(
                "{file}: {verb} {rows} with {reason} ({place}{plural} {first}{more})"
            ));
        }
    };
    tell(&report.blank, "skipped", "a blank position or radius");
    tell(&report.invalid, "skipped", "a value that cannot be read");
    tell(&report.filled, "filled", "the radius of --missing-radius");
    if report.guessed_encoding {
        exit::note(format_args!(
            "{file}: not UTF-8, so read as Windows-1252; if names look wrong, give {encoding_option}"
        ));
    }
    if report.dropped_times {
        exit::note(format_args!("{file}: times are left out, because the first feature has none"));
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Input {
    Standard,
    File(PathBuf),
    /// Only a store can be had from one.
    Server(String),
}

impl Input {
    pub(crate) fn open(&self) -> Result<Box<dyn Read + Send>> {
        Ok(match self {
            Self::Standard => Box::new(io::stdin()),
            Self::File(path) => {
                Box::new(File::open(path).with_context(|| format!("cannot open {self}"))?)
            }
            Self::Server(url) => {
                let cause = "only a store is read from a server; download it, or pipe it to -";
                return Err(Usage(format!("{url} is not a file, and {cause}")).into());
            }
        })
    }

    /// Whether it is the file at this canonical path.
    pub(crate) fn is_at(&self, path: &path::Path) -> bool {
        let own = match self {
            // On Linux this leads to a file that the shell has redirected.
            Self::Standard => path::Path::new("/dev/stdin"),
            Self::File(own) => own,
            Self::Server(_) => return false,
        };
        fs::canonicalize(own).is_ok_and(|own| own == path)
    }

    /// Whether reading it may wait for another program.
    pub(crate) fn may_wait(&self) -> bool {
        !matches!(self, Self::File(path) if path.is_file())
    }

    pub(crate) fn positions(&self, space: Space, options: &PathOptions) -> Result<Positions> {
        Ok(Positions { reader: self.reader(space, options)?, name: self.to_string() })
    }

    /// As [`positions`](Self::positions), for a caller that tells what was skipped itself.
    pub(crate) fn reader(&self, space: Space, options: &PathOptions) -> Result<Path> {
        let name = self.to_string();
        let reader = PathReader::with_options(self.open()?, &name, space, options)?;
        tell_taken(&name, reader.report());
        Ok(reader)
    }

    pub(crate) fn check_not_store(&self) -> Result<(), Usage> {
        match self {
            Self::File(path) if has_signature(path) => Err(Usage(format!(
                "{self} is a store, where a file of objects or positions is needed; a store is named first"
            ))),
            _ => Ok(()),
        }
    }

    /// Checks that these positions go with a source, before either is read.
    pub(crate) fn check_apart_from(&self, source: &Self) -> Result<(), Usage> {
        self.check_not_store()?;
        match (self, source) {
            (Self::Standard, Self::Standard) => {
                Err(Usage("the objects and the positions cannot both be standard input".into()))
            }
            _ => Ok(()),
        }
    }
}

impl From<OsString> for Input {
    fn from(argument: OsString) -> Self {
        let is_web = |scheme: &str| ["http", "https"].contains(&&*scheme.to_ascii_lowercase());
        match argument.to_str() {
            Some("-") => Self::Standard,
            Some(url) if url.split_once("://").is_some_and(|(scheme, _)| is_web(scheme)) => {
                Self::Server(url.into())
            }
            _ => Self::File(argument.into()),
        }
    }
}

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Standard => f.write_str("standard input"),
            Self::File(path) => path.display().fmt(f),
            Self::Server(url) => f.write_str(url),
        }
    }
}
