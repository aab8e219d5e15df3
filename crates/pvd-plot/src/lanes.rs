//! Intervals, stacked in lanes so that they do not hide each other.

use std::collections::HashSet;

use pvd_model::Object;

use crate::View;
use crate::colours::Colours;
use crate::labels::shortened;
use crate::svg::{Outline, Svg, text_width};

const LANE: f64 = 15.0;
/// Intervals that find no free lane among this many are drawn over others.
const MOST_LANES: usize = 16;

/// An interval in its lane.
pub(crate) struct Bar<'a> {
    object: &'a Object,
    span: [f64; 2],
    lane: usize,
    /// The text, and where it starts.
    label: Option<(String, f64)>,
}

/// Puts each interval, with its label, in the first lane that has room.
pub(crate) fn bars<'a>(view: &View, shown: &[&'a Object]) -> Vec<Bar<'a>> {
    let (width, labelled) = (view.width(), view.spacing(shown.len()) >= 14.0);
    let mut bars = Vec::new();
    let mut drawn = HashSet::new();
    for &object in shown {
        let disc = view.disc(object);
        let half = disc.radius.max(0.75);
        let span = [-half, half].map(|offset| (disc.centre.x + offset).clamp(0.0, width));
        let label = labelled.then(|| shortened(object.id())).map(|label| {
            let (length, right) = (text_width(&label), span[1] + 4.0);
            let left = span[0] - 4.0 - length;
            (label, if right + length <= width + 20.0 { right } else { left.max(-36.0) })
        });
        if labelled || drawn.insert(span.map(|x| x as u32)) {
            bars.push(Bar { object, span, lane: 0, label });
        }
    }
    bars.sort_by(|a, b| a.extent()[0].total_cmp(&b.extent()[0]));
    let mut ends = [f64::NEG_INFINITY; MOST_LANES];
    for (index, bar) in bars.iter_mut().enumerate() {
        let free = ends.iter().position(|&end| end <= bar.extent()[0]);
        bar.label.take_if(|_| free.is_none());
        bar.lane = free.unwrap_or(index % MOST_LANES);
        let end = bar.extent()[1] + if labelled { 8.0 } else { 1.0 };
        ends[bar.lane] = end.max(ends[bar.lane]);
    }
    bars
}

impl Bar<'_> {
    fn extent(&self) -> [f64; 2] {
        let [left, right] = self.span;
        match &self.label {
            Some((label, x)) => [left.min(*x), right.max(x + text_width(label))],
            None => self.span,
        }
    }
}

/// Returns the height that they take.
pub(crate) fn draw_bars(svg: &mut Svg, bars: &[Bar], colours: &Colours, top: f64) -> f64 {
    svg.group("objects", r#"stroke="none""#, |svg| {
        for Bar { object, span, lane, label } in bars {
            let y = top + (*lane as f64 + 0.5) * LANE;
            let mut bar = Outline::default();
            bar.rectangle(*span, [y - 2.5, y + 2.5]);
            let fill = colours.of(object.handle()).full;
            svg.titled(&bar, format_args!(r#"fill="{fill}""#), object.id());
            if let Some((label, x)) = label {
                svg.text(*x, y + 4.0, "start", label);
            }
        }
    });
    LANE * bars.iter().map(|bar| bar.lane + 1).max().unwrap_or(0) as f64
}
