//! `pvd insert` and `pvd remove`: one atomic update of a store.

use anyhow::{Context, Result, anyhow, ensure};
use pvd::{OpenOptions, Update, Updated};

use crate::{
    exit,
    input::Input,
    reading::Reading,
    remote::{Connection, TOKEN},
    source::Opened,
};

#[derive(clap::Args)]
pub(crate) struct Insert {
    /// A .pvd file, or a server's URL with its token in PVD_TOKEN
    store: Input,

    /// A file of objects with ids (- is standard input), read as the store's own was unless options
    /// say otherwise. An id that the store has moves that object
    objects: Input,

    #[command(flatten)]
    connection: Connection,

    #[command(flatten)]
    reading: Reading,
}

impl Insert {
    pub(crate) fn run(self) -> Result<()> {
        self.objects.check_not_store()?;
        // The objects may be slow to arrive, so other writers are locked out only afterwards.
        let open = |options| Opened::new(&self.store, options, &self.connection, None);
        let store = open(OpenOptions::default())?;
        let (set, report) = self.reading.over(&store.notes()?)?.read_with_report(&self.objects)?;
        let (name, space) = (&self.objects, store.summary().space);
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
        let update = Update::default().insert(set.into_objects());
        apply(open(OpenOptions::default().writable(true))?, &self.store, &update)
    }
}

#[derive(clap::Args)]
pub(crate) struct Remove {
    /// A .pvd file, or a server's URL with its token in PVD_TOKEN
    store: Input,

    /// The ids to remove. If one is not there, none is removed
    #[arg(value_name = "ID", required = true, allow_negative_numbers = true)]
    ids: Vec<String>,

    #[command(flatten)]
    connection: Connection,
}

impl Remove {
    pub(crate) fn run(self) -> Result<()> {
        let options = OpenOptions::default().writable(true);
        let store = Opened::new(&self.store, options, &self.connection, None)?;
        apply(store, &self.store, &Update::default().remove(self.ids))
    }
}

fn apply(store: Opened, name: &Input, update: &Update) -> Result<()> {
    let done = match store {
        Opened::File(store) => store.update(update).map_err(anyhow::Error::from),
        Opened::Server(remote) => remote.update(update).map_err(with_remedy),
    };
    let Updated { added, moved, removed, version, .. } =
        done.with_context(|| format!("cannot update {name}"))?;
    exit::note(format_args!(
        "{name}: {added} added, {moved} moved, {removed} removed; now version {version}"
    ));
    Ok(())
}

/// Adds what would help, which the client does not know by name.
fn with_remedy(error: pvd_client::Error) -> anyhow::Error {
    use pvd_client::Error::{Invalid, Refused};
    match error {
        Refused { status: 401, .. } | Invalid(_) => anyhow!("{error}; it is taken from {TOKEN}"),
        Refused { status: 403, .. } => anyhow!("{error}; pvd serve takes updates with --writable"),
        _ => error.into(),
    }
}
