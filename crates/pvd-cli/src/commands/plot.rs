//! `pvd plot`: the diagram and a path as SVG.

use std::{collections::HashMap, path::PathBuf};

use anyhow::Result;
use pvd::{Index, ObjectSet, Point, QueryOptions, Space, cells::Frame};
use pvd_plot::{Chart, Map, Track, View};

use crate::{
    exit::Usage,
    input::{Input, Positions, tell_possible_tracks},
    output::{Destination, check_extension},
    path::PathReading,
    source::{Data, Source},
    values,
};

/// The room on each side of a path, as a share of its extent.
const MARGIN: f64 = 0.12;
/// The least ratio of the shorter side of a path's frame to the longer.
const ASPECT: f64 = 0.6;
/// How closely boundaries are traced, in pixels.
const PRECISION: f64 = 0.3;
/// The same among cells too small for their shape to be studied, where tracing takes the time.
const CROWD_PRECISION: f64 = 1.0;
/// A step on the globe is framed by this many points if it is longer than `CURVED` metres, because a
/// geodesic leaves the rectangle around its ends.
const WAYPOINTS: u32 = 16;
const CURVED: f64 = 100.0;

#[derive(clap::Args)]
pub(crate) struct Plot {
    #[command(flatten)]
    source: Source,

    /// A path to draw: CSV, GeoJSON or GPX (- is standard input)
    path: Option<Input>,

    /// What to show; XMIN,XMAX on the line, WEST,SOUTH,EAST,NORTH on the globe [default: around the path, or else all the objects]
    #[arg(long, value_name = "XMIN,YMIN,XMAX,YMAX", allow_hyphen_values = true)]
    #[arg(value_parser = values::bounds)]
    bounds: Option<values::Bounds>,

    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE.svg")]
    output: Option<PathBuf>,

    #[command(flatten)]
    path_reading: PathReading,
}

impl Plot {
    pub(crate) fn run(mut self) -> Result<()> {
        let gaps = self.source.take_path_gaps();
        if let Some(path) = &self.path {
            path.check_apart_from(&self.source.objects)?;
        }
        let data = self.source.read()?;
        let space = data.space();
        Frame::check_space(space).map_err(|error| Usage(error.to_string()))?;
        let chosen = self.bounds.map(|bounds| bounds.frame(space)).transpose()?;
        let path = match &self.path {
            Some(path) => {
                let positions = path.positions(space, &self.path_reading.options(gaps))?;
                tell_possible_tracks(path, positions.report());
                read_tracks(positions)?
            }
            None => Vec::new(),
        };
        let inputs = self.path.iter().chain([&self.source.objects]);
        let destination = Destination::new(self.output.as_deref(), inputs)?;
        check_extension(self.output.as_deref(), "SVG")?;
        let all = data.index(false)?;
        let frame = match chosen {
            Some(frame) => frame,
            None => frame_around(&path, &all)?.map_or_else(|| all.frame(), Ok)?,
        };
        let svg = self.draw(&all, &frame, &path)?;
        destination.write(|output| output.write_all(svg.as_bytes()))
    }

    /// Builds the diagram only of the objects around the frame, and only if its bands can be seen.
    fn draw(&self, all: &Index, frame: &Frame, path: &[Vec<Point>]) -> Result<String> {
        let space = all.space();
        let view = View::new(space, frame.min, frame.max)?;
        let [min, max] = view.extent();
        let frame = &Frame { min, max };
        let around = ObjectSet::from_objects(space, all.objects_around(&frame.bounds(space)?)?)?;
        let objects = around.objects().to_vec();
        let shown = objects.iter().filter(|object| view.shows(object)).count();
        let (cells, detail) = (view.has_room_for_cells(shown), view.has_room_for_detail(shown));
        let bands = detail && space.is_flat();
        let index = Data::Objects(around, all.summary().tolerance).index(bands)?;
        let tracks = path.iter().map(|track| follow(&index, track)).collect::<Result<_>>()?;

        if space == Space::Line {
            let mut chart = Chart::new(view, objects);
            chart.tracks = tracks;
            if cells {
                let ranges = index.ranges(frame)?.into_iter();
                chart.cells = ranges.map(|r| (r.object.handle(), [r.lower, r.upper])).collect();
            }
            if detail {
                chart.bands = index.band_ranges(frame)?;
                let mut query = index.query(&QueryOptions::default())?;
                for x in view.samples() {
                    let chances = query.chances(Point::from_axes([x, 0.0, 0.0]))?.iter();
                    let chances = chances.map(|own| (own.object.handle(), own.probability));
                    chart.chances.push((x, chances.collect()));
                }
            }
            return Ok(chart.to_svg());
        }
        let mut map = Map::new(view, objects);
        map.tracks = tracks;
        let precision = Some(view.pixel() * if detail { PRECISION } else { CROWD_PRECISION });
        if cells {
            let cells = index.cells(frame, precision)?.into_iter();
            map.cells = cells.map(|cell| (cell.object.handle(), cell.shape)).collect();
        }
        if bands {
            map.bands = index.bands(frame, precision)?;
        }
        Ok(map.to_svg())
    }
}

fn read_tracks(mut path: Positions) -> Result<Vec<Vec<Point>>> {
    let (mut tracks, mut numbers) = (Vec::<Vec<Point>>::new(), HashMap::new());
    while let Some(batch) = path.next_batch()? {
        let number =
            *numbers.entry((batch.segment, batch.track.to_owned())).or_insert(tracks.len());
        match tracks.get_mut(number) {
            Some(track) => track.extend(batch.points),
            None => tracks.push(batch.points.to_vec()),
        }
    }
    Ok(tracks)
}

/// The positions of a track and the changes of answer between them.
fn follow(index: &Index, positions: &[Point]) -> Result<Track> {
    let space = index.space();
    let mut query = index.query(&QueryOptions::default())?;
    let (mut track, mut answer) = (Track::default(), None);
    for (step, &to) in positions.iter().enumerate() {
        let length = space.distance(positions[step.saturating_sub(1)], to);
        for change in query.changes(to)? {
            let left = if length > 0.0 { space.distance(change.at, to) / length } else { 0.0 };
            track.push(step as f64 - left, change.at, *answer.insert(change.object.handle()));
        }
        if let Some(answer) = answer {
            track.push(step as f64, to, answer);
        }
    }
    Ok(track)
}

/// A frame for the path and its first answer, so that even one position has a surrounding.
fn frame_around(path: &[Vec<Point>], index: &Index) -> Result<Option<Frame>> {
    let space = index.space();
    let Some(&start) = path.iter().flatten().next() else { return Ok(None) };
    let answer = index.query(&QueryOptions::default())?.advance(start)?.clone();
    let mut points: Vec<_> = path.iter().flatten().copied().chain([answer.centre()]).collect();
    for step in path.iter().flat_map(|track| track.windows(2)) {
        if !space.is_flat() && step[0].chord(step[1]) > CURVED {
            let shares = (1..WAYPOINTS).map(|index| f64::from(index) / f64::from(WAYPOINTS));
            points.extend(shares.map(|share| space.between(step[0], step[1], share)));
        }
    }
    let tight = Frame::around(space, points.iter().copied(), [0.0; 2]);
    let [width, height] = tight.size(space);
    // A cap is seen from above, so its height is a radius.
    let is_cap = !space.is_flat() && tight.max[0] - tight.min[0] >= 360.0;
    let sides = if is_cap { [2.0 * height; 2] } else { [width, height] };
    let longer = sides[0].max(sides[1]).max(4.0 * answer.radius());
    // A tall picture would not fit a page, so the width is never the shorter side.
    let wanted = [longer, (ASPECT * longer).max(sides[1])];
    let room = [0, 1].map(|axis| 0.5 * (wanted[axis] - sides[axis]) + MARGIN * wanted[axis]);
    Ok(Some(Frame::around(space, points, room)).filter(|frame| frame.bounds(space).is_ok()))
}
