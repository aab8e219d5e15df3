//! A path, coloured by its answer.

use std::collections::BTreeMap;

use geo::{Coord, LineString, Simplify};
use pvd_model::{Handle, Point};

use crate::colours::{Colour, Colours, Neighbours};
use crate::svg::{INK, Outline, Svg};

/// One unbroken path, and the answers along it.
#[derive(Clone, Debug, Default)]
pub struct Track {
    pub(crate) stops: Vec<Stop>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Stop {
    pub(crate) step: f64,
    pub(crate) at: Point,
    pub(crate) answer: Handle,
}

impl Track {
    /// Goes on to `at`, from where `answer` holds. A change of answer between two positions has a
    /// fractional `step`; a chart of the line draws the steps downwards.
    pub fn push(&mut self, step: f64, at: Point, answer: Handle) {
        self.stops.push(Stop { step, at, answer });
    }
}

/// The stretches of the tracks that are in view, in pixels.
#[derive(Default)]
pub(crate) struct Trace {
    pub(crate) runs: Vec<(Handle, LineString)>,
    starts: Outline,
}

impl Trace {
    /// With straight lines between stops.
    pub(crate) fn new(tracks: &[Track], corner: Coord, place: impl Fn(&Stop) -> Coord) -> Self {
        Self::along(tracks, corner, |from, to| vec![[place(from), place(to)]])
    }

    /// With the segments that `route` gives between stops.
    pub(crate) fn along(
        tracks: &[Track],
        corner: Coord,
        route: impl Fn(&Stop, &Stop) -> Vec<[Coord; 2]>,
    ) -> Self {
        let mut trace = Self::default();
        for track in tracks {
            let start = track.stops.first().and_then(|stop| route(stop, stop).pop());
            if let Some([start, _]) = start.and_then(|[start, _]| clip(start, start, corner)) {
                trace.starts.dot(start);
            }
            for pair in track.stops.windows(2) {
                let segments = route(&pair[0], &pair[1]).into_iter();
                for [from, to] in segments.filter_map(|[from, to]| clip(from, to, corner)) {
                    trace.extend(pair[0].answer, from, to);
                }
            }
        }
        trace
    }

    fn extend(&mut self, answer: Handle, from: Coord, to: Coord) {
        match self.runs.last_mut() {
            // Short runs keep the simplification quick, however the path winds.
            Some((last, LineString(run)))
                if *last == answer && run.last() == Some(&from) && run.len() < 1024 =>
            {
                run.push(to);
            }
            _ => self.runs.push((answer, LineString(vec![from, to]))),
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.runs.is_empty() && self.starts.is_empty()
    }

    /// Makes every change of answer a change of colour.
    pub(crate) fn separate(&self, neighbours: &mut Neighbours) {
        let mut before: Option<&(Handle, LineString)> = None;
        for run in &self.runs {
            let joined = before.filter(|before| before.1.0.last() == run.1.0.first());
            neighbours.touch(joined.unwrap_or(run).0, run.0);
            before = Some(run);
        }
    }

    pub(crate) fn draw(&self, svg: &mut Svg, colours: &Colours, width: f64) {
        let mut casing = Outline::default();
        let mut lines = BTreeMap::<Colour, Outline>::new();
        for (answer, run) in &self.runs {
            let run = run.simplify(0.1);
            casing.line(run.coords().copied());
            lines.entry(colours.of(*answer)).or_default().line(run);
        }
        svg.group("path", r#"fill="none" stroke-linecap="round""#, |svg| {
            let mut stroke = |outline: &Outline, colour: &str, width: f64| {
                svg.path(outline, format_args!(r#"stroke="{colour}" stroke-width="{width:.1}""#));
            };
            stroke(&casing, "#fff", width + 2.4);
            for (colour, line) in &lines {
                stroke(line, colour.dark, width);
            }
            stroke(&self.starts, INK, width + 6.0);
            stroke(&self.starts, "#fff", width + 2.0);
        });
    }
}

/// The part of a segment between the origin and `corner`.
pub(crate) fn clip(mut from: Coord, mut to: Coord, corner: Coord) -> Option<[Coord; 2]> {
    for side in [corner.x, corner.y] {
        if from.x.max(to.x) < 0.0 || from.x.min(to.x) > side {
            return None;
        }
        let slope = (to.y - from.y) / (to.x - from.x);
        // Swapping the axes lets the second round treat y, and then restores them.
        [from, to] = [from, to].map(|end| {
            let x = end.x.clamp(0.0, side);
            Coord { x: if x == end.x { end.y } else { end.y + (x - end.x) * slope }, y: x }
        });
    }
    Some([from, to])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn segments_are_cut_at_the_frame() {
        let cut = |from: (f64, f64), to: (f64, f64)| {
            let ends = clip(from.into(), to.into(), (10.0, 4.0).into());
            ends.map(|ends| ends.map(|end| end.x_y()))
        };
        assert_eq!(cut((-2.0, -1.0), (20.0, 21.0)), Some([(0.0, 1.0), (3.0, 4.0)]));
        assert_eq!(cut((5.0, 1e9), (5.0, 2.0)), Some([(5.0, 4.0), (5.0, 2.0)]));
        assert_eq!(cut((-2.0, 3.0), (2.0, 7.0)), None);
    }
}
