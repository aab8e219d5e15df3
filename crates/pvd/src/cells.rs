//! The diagram as shapes: polygons in the plane and on the globe, and ranges on the line.
//!
//! ```
//! use pvd::{BuildOptions, Index, Object, ObjectSet, Space, cells::Frame};
//!
//! let mut set = ObjectSet::new(Space::Line);
//! set.push(Object::interval("a", 0.0, 2.0)?)?;
//! set.push(Object::interval("b", 8.0, 10.0)?)?;
//! let index = Index::build(set, &BuildOptions::default())?;
//! let ranges = index.ranges(&Frame { min: [0.0; 2], max: [10.0; 2] })?;
//! assert!((ranges[0].upper - 5.0).abs() < 1e-6);
//! # Ok::<(), pvd::Error>(())
//! ```

use std::sync::Arc;

use geo_types::MultiPolygon;
use pvd_cell::Tile;
use pvd_model::{Object, Space};
pub use pvd_outline::{Cell, DEFAULT_PRECISION, Error as OutlineError, Frame, geo_types};
use pvd_query::QueryOptions;
use pvd_source::RegionRequest;

use crate::{Error, Index};

/// Where on the line one object is most probably the nearest. An object may have several.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Range {
    /// The winner.
    pub object: Object,
    /// The start.
    pub lower: f64,
    /// The end, which is the start of the next range.
    pub upper: f64,
}

/// The default frame's margin, as shares of the extent of the centres. It grows from the first to
/// the second to hold the objects whole.
const MARGIN: [f64; 2] = [0.05, 0.25];

/// The margin is sized by this many objects at each corner of the data.
const SAMPLE: usize = 256;

impl Index {
    /// The default bounds: the centres, and a margin that holds the objects whole, except for giants
    /// and in a large set for the odd wide one. A Gaussian counts as far as one deviation. On the
    /// globe they are chosen as by [`Frame::around`], for which every centre is read.
    ///
    /// # Errors
    /// In a volume, or if the source fails.
    pub fn frame(&self) -> Result<Frame, Error> {
        let (space, centres) = (self.space(), self.summary().bounds);
        Frame::check_space(space)?;
        let mut objects = Vec::new();
        if space.is_flat() {
            for corner in 0..1 << space.axes() {
                objects.extend(self.known(&RegionRequest::new(centres.corner(corner), SAMPLE))?);
            }
        } else {
            objects = self.objects_around(&centres)?;
        }
        let radii = || objects.iter().map(Object::radius);
        let widest =
            (MARGIN[1] * centres.side()).max(2.0 * radii().reduce(f64::min).unwrap_or(0.0));
        let magnitude = centres.farthest(Default::default());
        let margin =
            (1.25 * radii().fold(0.0, f64::max)).min(widest).max(MARGIN[0] * centres.side());
        let margin = if margin > 0.0 { margin } else { 1.0 }.max(1e-11 * magnitude);
        if !space.is_flat() {
            let centres = objects.iter().map(Object::centre);
            return Ok(Frame::around(space, centres, [margin.max(1.0); 2]));
        }
        let bounds = centres.grown(margin, space.axes());
        let limit = pvd_model::MAX_MAGNITUDE;
        let [min, max] =
            [bounds.min, bounds.max].map(|[x, y, _]| [x, y].map(|c| c.clamp(-limit, limit)));
        Ok(Frame { min, max })
    }

    /// The cells that meet a frame, in the order of adding. They cover it, and neighbours share
    /// their boundary vertex for vertex. No diagram is needed.
    ///
    /// `precision` is how far an outline may be from the true boundary. Without one it follows the
    /// local size of cells: see [`DEFAULT_PRECISION`]. On the globe it is in metres, and the shapes
    /// are in degrees, cut at the antimeridian.
    ///
    /// # Errors
    /// On the line and in a volume, if the frame is empty or the precision too fine for it, or if
    /// the source fails.
    pub fn cells(&self, frame: &Frame, precision: Option<f64>) -> Result<Vec<Cell>, Error> {
        let objects = self.objects_around(&frame.bounds(self.space())?)?;
        Ok(pvd_outline::cells(self.space(), self.summary().tolerance, &objects, frame, precision)?)
    }

    /// The part of a frame that the diagram's tiles cover and their cores do not.
    ///
    /// # Errors
    /// As [`cells`](Self::cells), on the globe, or if there is no diagram.
    pub fn bands(&self, frame: &Frame, precision: Option<f64>) -> Result<MultiPolygon<f64>, Error> {
        Ok(pvd_outline::bands(self.space(), &self.tiles_in(frame)?, frame, precision)?)
    }

    /// The cells on the line, from left to right. They cover the frame.
    ///
    /// # Errors
    /// Outside the line, if the frame is empty, or if the source fails.
    pub fn ranges(&self, frame: &Frame) -> Result<Vec<Range>, Error> {
        Frame::check_space(self.space())?;
        if self.space() != Space::Line {
            return Err(OutlineError::NoRanges(self.space()).into());
        }
        let bounds = frame.bounds(Space::Line)?;
        let (start, end) = (frame.min[0], frame.max[0]);
        // A change is placed to a share of its step, so the steps are from centre to centre.
        let mut stops: Vec<_> = self.objects_around(&bounds)?.iter().map(Object::centre).collect();
        stops.retain(|&stop| bounds.contains(stop));
        stops.extend([bounds.corner(0), bounds.corner(1)]);
        stops.sort_by(|a, b| a.axes()[0].total_cmp(&b.axes()[0]));
        stops.dedup();

        let mut query = self.query(&QueryOptions::default())?;
        let mut ranges: Vec<Range> = Vec::new();
        for stop in stops {
            for change in query.changes(stop)? {
                let at = change.at.axes()[0].clamp(start, end);
                // An object that wins at one point alone has no range.
                ranges.pop_if(|last| last.lower >= at);
                match ranges.last_mut() {
                    Some(last) if last.object.handle() == change.object.handle() => {
                        last.upper = end
                    }
                    last => {
                        last.into_iter().for_each(|last| last.upper = at);
                        ranges.push(Range { object: change.object.clone(), lower: at, upper: end });
                    }
                }
            }
        }
        ranges.pop_if(|last| last.lower >= end);
        Ok(ranges)
    }

    /// The [`bands`](Self::bands) on the line, from left to right.
    ///
    /// # Errors
    /// As [`ranges`](Self::ranges), or if there is no diagram.
    pub fn band_ranges(&self, frame: &Frame) -> Result<Vec<[f64; 2]>, Error> {
        Ok(pvd_outline::band_ranges(self.space(), &self.tiles_in(frame)?, frame)?)
    }

    fn tiles_in(&self, frame: &Frame) -> Result<Vec<Arc<Tile>>, Error> {
        let bounds = frame.bounds(self.space())?;
        if self.summary().diagram.is_none() {
            return Err(Error::NoBands);
        }
        self.tiles(&bounds)
    }
}
