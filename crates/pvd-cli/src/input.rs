//! Files to read, where `-` is standard input.

use std::{
    ffi::OsString,
    fmt,
    fs::File,
    io::{self, Read},
    path::PathBuf,
};

use anyhow::{Context, Result};
use pvd::Space;
use pvd_formats::PathReader;

use crate::exit::Usage;

pub(crate) type Positions = PathReader<Box<dyn Read>>;

#[derive(Clone, Debug)]
pub(crate) enum Input {
    Standard,
    File(PathBuf),
}

impl Input {
    pub(crate) fn open(&self) -> Result<Box<dyn Read>> {
        Ok(match self {
            Self::Standard => Box::new(io::stdin().lock()),
            Self::File(path) => {
                Box::new(File::open(path).with_context(|| format!("cannot open {self}"))?)
            }
        })
    }

    pub(crate) fn positions(&self, space: Space) -> Result<Positions> {
        Ok(PathReader::new(self.open()?, &self.to_string(), space)?)
    }

    pub(crate) fn check_apart_from(&self, other: &Self) -> Result<(), Usage> {
        match (self, other) {
            (Self::Standard, Self::Standard) => {
                Err(Usage("the objects and the positions cannot both be standard input".into()))
            }
            _ => Ok(()),
        }
    }
}

impl From<OsString> for Input {
    fn from(argument: OsString) -> Self {
        if argument == "-" { Self::Standard } else { Self::File(argument.into()) }
    }
}

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Standard => f.write_str("standard input"),
            Self::File(path) => path.display().fmt(f),
        }
    }
}
