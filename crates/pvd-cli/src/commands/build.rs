//! `pvd build`: objects and their diagram, as a store.

use std::path::PathBuf;

use anyhow::{Context, Result};
use pvd::{BuildOptions, Store};

use crate::{
    exit::{self, Usage},
    input::Input,
    output::Destination,
    progress::Progress,
    source::{Building, is_store},
};

#[derive(clap::Args)]
pub(crate) struct Build {
    /// A file of objects (- is standard input)
    objects: Input,

    /// The store to write. An earlier one stays until the new one is complete
    #[arg(short, long, value_name = "FILE.pvd")]
    output: PathBuf,

    /// Store only the objects: quick to build and to update, but without the precomputed engine
    #[arg(long)]
    no_diagram: bool,

    /// The size of a page: a power of two from 512 to 65536
    #[arg(long, value_name = "BYTES", default_value_t = 4096, value_parser = page_size)]
    page_size: usize,

    #[command(flatten)]
    building: Building,
}

fn page_size(text: &str) -> Result<usize, &'static str> {
    let size = text
        .parse()
        .ok()
        .filter(|size: &usize| size.is_power_of_two() && (512..=65_536).contains(size));
    size.ok_or("expected a power of two from 512 to 65536")
}

impl Build {
    pub(crate) fn run(self) -> Result<()> {
        if matches!(&self.objects, Input::File(path) if is_store(path)) {
            let cause = "is a store already; give a file of objects";
            return Err(Usage(format!("{} {cause}", self.objects)).into());
        }
        let Destination::File(output) = Destination::new(Some(&self.output), [&self.objects])?
        else {
            return Err(Usage("a store must be written to a regular file".into()).into());
        };
        if output.metadata().is_ok_and(|old| old.len() > 0) && !is_store(&output) {
            let cause = "is not a store, and would be replaced; remove it, or give another -o";
            return Err(Usage(format!("{} {cause}", self.output.display())).into());
        }
        self.building.start_threads()?;
        let set = self.building.reading.read(&self.objects)?;
        let (count, space) = (set.len(), set.space());
        let progress = Progress::new("Building");
        let options = BuildOptions::default()
            .tolerance(self.building.tolerance())
            .diagram(!self.no_diagram)
            .page_size(self.page_size)
            .notes(serde_json::to_vec(&self.building.reading)?)
            .progress(progress.reporter());
        Store::create(&output, set, &options)
            .with_context(|| format!("cannot write {}", self.output.display()))?;
        drop(progress);
        exit::note(format_args!(
            "{}: {} {}",
            self.output.display(),
            exit::counted(count as u64, "object"),
            space.place()
        ));
        Ok(())
    }
}
