//! Where results go.

use std::{
    fs::File,
    io::{self, Write},
    path::Path,
};

use anyhow::{Context, Result};
use pvd_formats::RowWriter;

pub(crate) type Rows = RowWriter<Box<dyn Write>>;

/// Writes a table to `file`, or else to standard output. Rows written before a failure are kept.
pub(crate) fn write_table(
    file: Option<&Path>,
    columns: &[&str],
    fill: impl FnOnce(&mut Rows) -> Result<()>,
) -> Result<()> {
    let (output, name): (Box<dyn Write>, _) = match file.filter(|&path| path != "-") {
        Some(path) => {
            let name = path.display().to_string();
            (Box::new(File::create(path).with_context(|| format!("cannot create {name}"))?), name)
        }
        None => (Box::new(io::stdout().lock()), "standard output".into()),
    };
    let mut rows = RowWriter::new(output, columns.iter().copied());
    // A program at the other end of a pipe may wait for the header before it sends a position.
    let filled = rows.flush().map_err(Into::into).and_then(|()| fill(&mut rows));
    let flushed = rows.flush().map_err(Into::into);
    // Readers and queries have error types of their own, so a bare I/O error is the writer's.
    filled.and(flushed).map_err(|error| {
        if error.is::<io::Error>() { error.context(format!("cannot write {name}")) } else { error }
    })
}
