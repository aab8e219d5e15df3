//! `pvd cells`: the diagram as polygons, or as ranges on the line.

use std::{
    io::{self, Write},
    iter,
    path::PathBuf,
};

use anyhow::Result;
use pvd::{
    Space,
    cells::{Cell, Frame, OutlineError, Range, geo_types::MultiPolygon},
};
use pvd_formats::{PolygonWriter, RowWriter};

use crate::{
    exit::Usage,
    output::{Destination, check_extension},
    source::Source,
    values,
};

#[derive(clap::Args)]
pub(crate) struct Cells {
    #[command(flatten)]
    source: Source,

    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// The rectangle to cover; XMIN,XMAX on the line, WEST,SOUTH,EAST,NORTH on the globe [default: the data and a margin]
    #[arg(long, value_name = "XMIN,YMIN,XMAX,YMAX", value_parser = values::bounds)]
    #[arg(allow_hyphen_values = true)]
    bounds: Option<values::Bounds>,

    /// How far an outline may be from the true boundary, in metres on the globe [default: 1/1000 of the local size of cells]
    #[arg(long, value_name = "D", value_parser = values::length, allow_hyphen_values = true)]
    precision: Option<f64>,

    /// Add the bands, where the diagram has no stored answer and a query integrates (not on the globe)
    #[arg(long)]
    bands: bool,
}

impl Cells {
    pub(crate) fn run(self) -> Result<()> {
        let data = self.source.read()?;
        let space = data.space();
        Frame::check_space(space).map_err(|error| Usage(error.to_string()))?;
        let frame = self.bounds.map(|bounds| bounds.frame(space)).transpose()?;
        if space == Space::Line && self.precision.is_some() {
            return Err(
                Usage("ranges on the line are not traced, so have no --precision".into()).into()
            );
        }
        if self.bands && !space.is_flat() {
            return Err(Usage(format!("--bands: {}", OutlineError::NoBands(space))).into());
        }
        let destination = Destination::new(self.output.as_deref(), [&self.source.objects])?;
        check_extension(
            self.output.as_deref(),
            if space == Space::Line { "CSV" } else { "GeoJSON" },
        )?;
        let index = data.index(self.bands)?;
        let frame = frame.map_or_else(|| index.frame(), Ok)?;
        if space == Space::Line {
            let ranges = index.ranges(&frame)?;
            let bands = self.bands.then(|| index.band_ranges(&frame)).transpose()?;
            destination.write(|output| write_ranges(output, &ranges, bands.as_deref()))
        } else {
            let cells = index.cells(&frame, self.precision)?;
            let bands = self.bands.then(|| index.bands(&frame, self.precision)).transpose()?;
            destination.write(|output| write_polygons(output, &cells, bands.as_ref()))
        }
    }
}

fn write_ranges(
    output: &mut dyn Write,
    ranges: &[Range],
    bands: Option<&[[f64; 2]]>,
) -> io::Result<()> {
    let mut rows =
        RowWriter::new(output, ["id", "lower", "upper"].into_iter().chain(bands.map(|_| "kind")));
    for range in ranges {
        rows.text(range.object.id()).number(range.lower).number(range.upper);
        if bands.is_some() {
            rows.text("cell");
        }
        rows.end_row()?;
    }
    for &[lower, upper] in bands.unwrap_or_default() {
        rows.text("").number(lower).number(upper).text("band").end_row()?;
    }
    rows.flush()
}

fn write_polygons(
    output: &mut dyn Write,
    cells: &[Cell],
    bands: Option<&MultiPolygon>,
) -> io::Result<()> {
    let mut writer = PolygonWriter::new(output)?;
    let cells = cells.iter().map(|cell| (Some(cell.object.id()), "cell", &cell.shape));
    let band = bands.filter(|shape| !shape.0.is_empty()).map(|shape| (None, "band", shape));
    for (id, kind, shape) in cells.chain(band) {
        let polygons = shape.iter().map(|polygon| {
            let rings = iter::once(polygon.exterior()).chain(polygon.interiors());
            rings.map(|ring| ring.coords().map(|place| [place.x, place.y]))
        });
        let properties = [("id", id), ("kind", Some(kind))];
        writer.feature(&properties[..1 + usize::from(bands.is_some())], polygons)?;
    }
    writer.finish()
}
