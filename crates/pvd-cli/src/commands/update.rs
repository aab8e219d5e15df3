//! `pvd insert` and `pvd remove`: one atomic update of a store.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use pvd::{OpenOptions, Store, Update};

use crate::{exit, input::Input, reading::Reading, source::open_store};

#[derive(clap::Args)]
pub(crate) struct Insert {
    /// A .pvd file
    store: PathBuf,

    /// A file of objects with ids (- is standard input), read as the store's own was unless options
    /// say otherwise. An id that the store has moves that object
    objects: Input,

    #[command(flatten)]
    reading: Reading,
}

impl Insert {
    pub(crate) fn run(self) -> Result<()> {
        // The objects may be slow to arrive, so other writers are locked out only afterwards.
        let store = open_store(&self.store, OpenOptions::default())?;
        let (set, report) = self.reading.over(&store.notes()?)?.read_with_report(&self.objects)?;
        let (name, space) = (&self.objects, store.index().space());
        ensure!(
            !report.numbered,
            "{name} has no ids, and row numbers would replace the store's own objects; add a column of ids, or name one with --id"
        );
        ensure!(
            set.space() == space,
            "the objects of {name} are {}, but the store's are {}",
            set.space().place(),
            space.place()
        );
        apply(&self.store, Update::default().insert(set.into_objects()))
    }
}

#[derive(clap::Args)]
pub(crate) struct Remove {
    /// A .pvd file
    store: PathBuf,

    /// The ids to remove. If one is not there, none is removed
    #[arg(value_name = "ID", required = true, allow_negative_numbers = true)]
    ids: Vec<String>,
}

impl Remove {
    pub(crate) fn run(self) -> Result<()> {
        apply(&self.store, Update::default().remove(self.ids))
    }
}

fn apply(path: &Path, update: Update) -> Result<()> {
    let (store, name): (Store, _) =
        (open_store(path, OpenOptions::default().writable(true))?, path.display());
    let done = store.update(update).with_context(|| format!("cannot update {name}"))?;
    exit::note(format_args!(
        "{name}: {} added, {} moved, {} removed; now version {}",
        done.added, done.moved, done.removed, done.version
    ));
    Ok(())
}
