//! What a command asks about: a file of objects, which is read and indexed, or a store,
//! which may be on a server.

use std::{fs::File, io::Read, path::Path, sync::Arc, time::Duration};

use anyhow::{Context, Result, anyhow};
use pvd::{
    BuildOptions, Index, Info, ObjectSet, OpenOptions, Space, Store, StoreError, Summary, Tolerance,
};
use pvd_client::Remote;

use crate::{
    exit::Usage,
    input::Input,
    progress::Progress,
    reading::Reading,
    remote::{self, Connection},
    values,
};

const STORE_HEADING: &str = "With a store or a server";

/// Options that few need come after a command's own.
const LAST: usize = 100;

#[derive(clap::Args)]
pub(crate) struct Source {
    /// A file of objects (- is standard input), a .pvd store, or a server's http://HOST:PORT
    #[arg(value_name = "SOURCE")]
    pub(crate) objects: Input,

    /// The memory in which a store's pages are cached [default: 64]
    #[arg(help_heading = STORE_HEADING)]
    #[arg(long, value_name = "MIB", value_parser = clap::value_parser!(u32).range(1..))]
    cache: Option<u32>,

    /// How often to look for updates of a store or server, and so how stale an answer can be [default: 1]
    #[arg(help_heading = STORE_HEADING)]
    #[arg(long, value_name = "SECONDS", value_parser = remote::interval, allow_hyphen_values = true)]
    poll: Option<Duration>,

    #[command(flatten)]
    connection: Connection,

    #[command(flatten)]
    pub(crate) building: Building,
}

/// How objects become an index.
#[derive(clap::Args)]
pub(crate) struct Building {
    /// How far a probability may be from its true value, from 1e-9 to 0.1 [default: 1e-6]
    #[arg(display_order = LAST)]
    #[arg(long, value_name = "T", value_parser = values::tolerance, allow_hyphen_values = true)]
    tolerance: Option<Tolerance>,

    /// Threads to work with [default: one a core]
    #[arg(display_order = LAST)]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,

    #[command(flatten)]
    pub(crate) reading: Reading,
}

/// A source that has been read or opened.
pub(crate) enum Data {
    Objects(ObjectSet, Tolerance),
    Indexed(Index),
}

impl Source {
    pub(crate) fn read(&self) -> Result<Data> {
        let Building { tolerance, reading, .. } = &self.building;
        self.building.start_threads()?;
        if !self.is_indexed() {
            return Ok(Data::Objects(reading.read(&self.objects)?, self.building.tolerance()));
        }
        if tolerance.is_some() || *reading != Reading::default() {
            let what = "remembers its tolerance and how its objects were read";
            return Err(Usage(format!(
                "{} is a store, which {what}; give those options to pvd build",
                self.objects
            ))
            .into());
        }
        let opened = Opened::new(&self.objects, self.open_options(), &self.connection, self.poll)?;
        Ok(Data::Indexed(match opened {
            Opened::File(store) => store.index(),
            Opened::Server(remote) => Index::from_source(remote),
        }))
    }

    /// Takes `--tolerance` out, for a query that has one of its own. A store would refuse it.
    pub(crate) fn take_tolerance(&mut self) -> Option<Tolerance> {
        self.building.tolerance.take()
    }

    /// Whether it is a store, here or on a server.
    pub(crate) fn is_indexed(&self) -> bool {
        match &self.objects {
            Input::Standard => false,
            Input::File(path) => is_store(path),
            Input::Server(_) => true,
        }
    }

    fn open_options(&self) -> OpenOptions {
        let options = OpenOptions::default();
        self.cache.map_or(options, |size| options.cache_bytes(mebibytes(size)))
    }
}

/// A store, here or on a server.
pub(crate) enum Opened {
    File(Store),
    Server(Arc<Remote>),
}

impl Opened {
    pub(crate) fn new(
        input: &Input,
        options: OpenOptions,
        connection: &Connection,
        poll: Option<Duration>,
    ) -> Result<Self> {
        match input {
            Input::Standard => Err(Usage("a store cannot be standard input".into()).into()),
            Input::File(path) => {
                open_store(path, poll.map_or(options, |poll| options.poll(poll))).map(Self::File)
            }
            Input::Server(url) => Ok(Self::Server(connection.open(url, poll)?.into())),
        }
    }

    pub(crate) fn summary(&self) -> Summary {
        match self {
            Self::File(store) => store.index().summary(),
            Self::Server(remote) => pvd::Source::summary(&**remote),
        }
    }

    pub(crate) fn info(&self) -> Result<Info> {
        match self {
            Self::File(store) => Ok(store.info()),
            Self::Server(remote) => Ok(remote.info()?),
        }
    }

    pub(crate) fn notes(&self) -> Result<Vec<u8>> {
        match self {
            Self::File(store) => Ok(store.notes()?),
            Self::Server(remote) => Ok(remote.notes()?),
        }
    }
}

impl Building {
    pub(crate) fn tolerance(&self) -> Tolerance {
        self.tolerance.unwrap_or_default()
    }

    pub(crate) fn start_threads(&self) -> Result<()> {
        let Some(threads) = self.threads else { return Ok(()) };
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads.into())
            .build_global()
            .context("cannot start threads")
    }
}

impl Data {
    pub(crate) fn space(&self) -> Space {
        match self {
            Self::Objects(set, _) => set.space(),
            Self::Indexed(index) => index.space(),
        }
    }

    /// Indexes the objects, with a diagram if that is asked for. A store is taken as it is.
    pub(crate) fn index(self, diagram: bool) -> Result<Index> {
        match self {
            Self::Objects(set, tolerance) => {
                let progress = Progress::new("Building");
                let options = BuildOptions::default().tolerance(tolerance).diagram(diagram);
                Ok(Index::build(set, &options.progress(progress.reporter()))?)
            }
            Self::Indexed(index) => Ok(index),
        }
    }
}

/// A file named like a store counts as one, so that damage to its first bytes is called that.
pub(crate) fn is_store(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("pvd"))
        || has_signature(path)
}

/// A pipe is not looked into, because what is read from it is gone.
pub(crate) fn has_signature(path: &Path) -> bool {
    let mut first = [0; 8];
    path.is_file()
        && File::open(path).and_then(|mut file| file.read_exact(&mut first)).is_ok()
        && Store::is_signature(&first)
}

pub(crate) fn open_store(path: &Path, options: OpenOptions) -> Result<Store> {
    let opened = Store::open(path, &options).map_err(|error| match error {
        pvd::Error::Store(StoreError::Pages(_)) if path.is_file() && !is_store(path) => {
            anyhow!("{error}; a store is named first, and pvd build OBJECTS -o FILE.pvd makes one")
        }
        _ => error.into(),
    });
    opened.with_context(|| format!("cannot open {}", path.display()))
}

pub(crate) fn mebibytes(count: u32) -> usize {
    (count as usize).saturating_mul(1 << 20)
}
