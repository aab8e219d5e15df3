//! `pvd info` and `pvd check`: what a store holds, and whether it is sound.

use anyhow::{Context, Result};
use pvd::OpenOptions;
use serde_json::{Value, json};

use crate::{
    exit::{self, Usage},
    input::Input,
    output::Destination,
    remote::Connection,
    source::{Opened, open_store},
};

#[derive(clap::Args)]
pub(crate) struct Info {
    /// A .pvd file, or a server's URL
    store: Input,

    /// CSV has one row a property; jsonl is one object
    #[arg(long, value_enum, default_value = "csv")]
    format: Format,

    #[command(flatten)]
    connection: Connection,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Csv,
    Jsonl,
}

impl Info {
    pub(crate) fn run(self) -> Result<()> {
        let store = Opened::new(&self.store, OpenOptions::default(), &self.connection, None)?;
        let (info, summary) = (store.info()?, store.summary());
        let mut reading: serde_json::Map<String, Value> =
            serde_json::from_slice(&store.notes()?).unwrap_or_default();
        reading.retain(|_, value| !matches!(value, Value::Null | Value::Bool(false)));
        let facts = [
            ("objects", json!(summary.objects)),
            ("space", json!(summary.space.name())),
            ("tolerance", json!(summary.tolerance.get())),
            ("diagram", json!(summary.diagram.is_some())),
            ("tiles", json!(info.tiles)),
            ("version", json!(info.version)),
            ("format_version", json!(info.format_version)),
            ("page_size", json!(info.page_size)),
            ("pages", json!(info.pages)),
            ("free_pages", json!(info.free_pages)),
            ("bytes", json!(info.bytes)),
            ("reading", Value::Object(reading)),
        ];
        Destination::Standard.write(|output| match self.format {
            Format::Jsonl => {
                let members: Vec<String> =
                    facts.iter().map(|(name, value)| format!("\"{name}\":{value}")).collect();
                writeln!(output, "{{{}}}", members.join(","))
            }
            Format::Csv => {
                let mut rows = pvd_formats::RowWriter::new(output, ["property", "value"]);
                for (name, value) in &facts {
                    rows.text(name)
                        .text(&value.as_str().map_or_else(|| value.to_string(), str::to_owned))
                        .end_row()?;
                }
                rows.flush()
            }
        })
    }
}

#[derive(clap::Args)]
pub(crate) struct Check {
    /// A .pvd file
    store: Input,
}

impl Check {
    pub(crate) fn run(self) -> Result<()> {
        let Input::File(path) = &self.store else {
            return Err(
                Usage("only a file can be checked; run this where the store is".into()).into()
            );
        };
        let (store, name) = (open_store(path, OpenOptions::default())?, path.display());
        store.check().with_context(|| format!("{name} is not sound"))?;
        let objects = exit::counted(store.index().summary().objects, "object");
        exit::note(format_args!("{name} is sound: {objects} in {} pages", store.info().pages));
        Ok(())
    }
}
