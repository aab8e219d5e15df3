//! Where results go.

use std::{
    fs::{self, File},
    io::{self, Write},
    path::{Path, PathBuf},
    process,
};

use anyhow::{Context, Result};
use pvd_formats::{Format, RowWriter};

use crate::{exit::Usage, input::Input};

pub(crate) type Rows = RowWriter<Box<dyn Write>>;

/// The options for the form of results.
#[derive(clap::Args)]
pub(crate) struct Results {
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// The form of the results
    #[arg(long, value_enum, default_value = "csv")]
    format: FormatName,

    /// In CSV, do not put ' before an id that a spreadsheet would run as a formula
    #[arg(long)]
    raw_ids: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum FormatName {
    /// A table with a header
    Csv,
    /// One JSON object a line
    Jsonl,
    /// One point feature a row
    Geojson,
}

impl Results {
    /// Refuses a file that cannot be written or is among the `inputs`, before they are read.
    pub(crate) fn check<'a>(&self, inputs: impl IntoIterator<Item = &'a Input>) -> Result<()> {
        Destination::new(self.output.as_deref(), inputs).map(drop)
    }

    /// Writes rows as they come.
    pub(crate) fn write(
        &self,
        columns: &[&str],
        fill: impl FnOnce(&mut Rows) -> Result<()>,
    ) -> Result<()> {
        let format = match self.format {
            FormatName::Csv if self.raw_ids => Format::RawCsv,
            FormatName::Csv => Format::Csv,
            FormatName::Jsonl => Format::JsonLines,
            FormatName::Geojson => Format::GeoJson,
        };
        write_rows(self.output.as_deref(), format, columns, fill)
    }
}

/// Writes CSV to `file`, or else to standard output.
pub(crate) fn write_table(
    file: Option<&Path>,
    columns: &[&str],
    fill: impl FnOnce(&mut Rows) -> Result<()>,
) -> Result<()> {
    write_rows(file, Format::Csv, columns, fill)
}

/// Rows written before a failure are kept, in a whole document.
fn write_rows(
    file: Option<&Path>,
    format: Format,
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
    let mut rows = RowWriter::with_format(output, columns.iter().copied(), format);
    // A program at the other end of a pipe may wait for the header before it sends a position.
    let filled = rows.flush().map_err(Into::into).and_then(|()| fill(&mut rows));
    let flushed = rows.finish().map(drop).map_err(Into::into);
    // Readers and queries have error types of their own, so a bare I/O error is the writer's.
    filled.and(flushed).map_err(|error| {
        if error.is::<io::Error>() { error.context(format!("cannot write {name}")) } else { error }
    })
}

/// Refuses a name that promises another format than the one that is written.
pub(crate) fn check_extension(file: Option<&Path>, format: &str) -> Result<(), Usage> {
    const KNOWN: [&str; 10] =
        ["csv", "geojson", "gpkg", "jpeg", "jpg", "kml", "pdf", "png", "shp", "svg"];
    let extension = file.and_then(Path::extension).map(|e| e.to_string_lossy().to_lowercase());
    match extension.as_deref() {
        Some(other) if KNOWN.contains(&other) && !format.eq_ignore_ascii_case(other) => {
            Err(Usage(format!("the output is {format}, so -o cannot end in .{other}")))
        }
        _ => Ok(()),
    }
}

/// Where a whole document goes. A file is written aside and then renamed, so that a failure leaves
/// an earlier one intact.
pub(crate) enum Destination {
    Standard,
    /// A pipe or a device, which renaming would replace.
    Stream(PathBuf),
    File(PathBuf),
}

impl Destination {
    /// Checks that `file` can be written, so that a mistake in its name costs neither the work
    /// nor one of the `inputs`.
    pub(crate) fn new<'a>(
        file: Option<&Path>,
        inputs: impl IntoIterator<Item = &'a Input>,
    ) -> Result<Self> {
        let Some(path) = file.filter(|&path| path != "-") else { return Ok(Self::Standard) };
        let check = || -> io::Result<Self> {
            let path = match fs::metadata(path) {
                Ok(old) if old.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
                Ok(old) if !old.is_file() => return Ok(Self::Stream(path.into())),
                // A link keeps pointing at its file, and a protected file stays protected.
                Ok(_) => {
                    File::options().append(true).open(path).and_then(|_| fs::canonicalize(path))?
                }
                Err(_) => path.into(),
            };
            File::create_new(aside(&path)).and_then(|_| fs::remove_file(aside(&path)))?;
            Ok(Self::File(path))
        };
        let destination = check().with_context(|| format!("cannot create {}", path.display()))?;
        if let Self::File(path) = &destination
            && let Some(input) = inputs.into_iter().find(|input| input.is_at(path))
        {
            return Err(Usage(format!("the output would replace {input}; give another -o")).into());
        }
        Ok(destination)
    }

    pub(crate) fn write(self, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let (written, name) = match &self {
            Self::Standard => {
                let mut output = io::stdout().lock();
                (fill(&mut output).and_then(|()| output.flush()), Path::new("standard output"))
            }
            Self::Stream(path) => {
                (File::create(path).and_then(|mut file| fill(&mut file)), &**path)
            }
            Self::File(path) => (replace(path, fill), &**path),
        };
        written.with_context(|| format!("cannot write {}", name.display()))
    }
}

fn aside(path: &Path) -> PathBuf {
    path.with_file_name(format!(".pvd-{}.tmp", process::id()))
}

fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let aside = aside(path);
    let mut file = File::create_new(&aside)?;
    let finish = || {
        if let Ok(old) = fs::metadata(path) {
            file.set_permissions(old.permissions())?;
        }
        fill(&mut file)?;
        file.sync_all()?;
        fs::rename(&aside, path)
    };
    finish().inspect_err(|_| drop(fs::remove_file(&aside)))
}
