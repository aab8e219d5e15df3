//! Line graphs of measurements, side by side.

use geo::{Coord, coord};

use crate::axes::{Round, rule};
use crate::colours::{GREY, PALETTE};
use crate::svg::{Outline, Svg, text_width};

// In pixels: the frame of a graph, and the distance from one graph to the next.
const FRAME: Coord = Coord { x: 220.0, y: 170.0 };
const PITCH: Coord = Coord { x: 285.0, y: 235.0 };
/// Keeps the first and last points off the frame.
const INSET: f64 = 14.0;
const LINE: f64 = 16.0;

/// One line of a [`Graph`].
#[derive(Clone, Debug)]
#[non_exhaustive]
#[doc(hidden)]
pub struct Series {
    /// Its name in the legend, which lists each name once.
    pub name: String,
    /// Its points. Those that a logarithmic scale cannot show are passed over.
    pub points: Vec<[f64; 2]>,
    /// Which of six colours it has, counted round from 0.
    pub colour: usize,
    /// Whether its line is dashed and its points are hollow.
    pub dashed: bool,
}

impl Series {
    /// A solid line in the first colour.
    pub fn new(name: impl Into<String>, points: Vec<[f64; 2]>) -> Self {
        Self { name: name.into(), points, colour: 0, dashed: false }
    }

    fn shown(&self) -> impl Iterator<Item = [f64; 2]> {
        self.points.iter().copied().filter(|[x, y]| x.is_finite() && y.is_finite() && *y > 0.0)
    }

    fn draw(&self, svg: &mut Svg, through: &[Coord], marked: &[Coord]) {
        let colour = PALETTE[self.colour % PALETTE.len()].dark;
        let (dashes, fill, radius) =
            if self.dashed { ("5 3", "none", 3.6) } else { ("none", colour, 2.0) };
        let (mut line, mut marks) = (Outline::default(), Outline::default());
        line.line(through.iter().copied());
        marked.iter().for_each(|&at| marks.circle(at, radius));
        let style = format!(r#"stroke="{colour}" stroke-width="1.5" stroke-dasharray="{dashes}""#);
        svg.path(&line, format_args!(r#"fill="none" {style}"#));
        svg.path(&marks, format_args!(r#"fill="{fill}" stroke="{colour}""#));
    }
}

/// Lines over a few values of a linear first axis. The second axis is logarithmic.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[doc(hidden)]
pub struct Graph {
    /// What the second axis shows.
    pub title: String,
    /// What the first axis shows. It has a tick at each point.
    pub axis: String,
    /// The lines.
    pub series: Vec<Series>,
}

impl Graph {
    /// A graph without lines.
    pub fn new(title: impl Into<String>, axis: impl Into<String>) -> Self {
        Self { title: title.into(), axis: axis.into(), series: Vec::new() }
    }

    fn points(&self) -> impl Iterator<Item = [f64; 2]> {
        self.series.iter().flat_map(Series::shown)
    }

    /// Draws between two powers of ten.
    fn draw(&self, svg: &mut Svg, [low, high]: [i32; 2]) {
        let mut ticks: Vec<f64> = self.points().map(|[x, _]| x).collect();
        ticks.sort_by(f64::total_cmp);
        ticks.dedup();
        let across = |x: f64| match ticks[..] {
            [first, .., last] => INSET + (FRAME.x - 2.0 * INSET) * (x - first) / (last - first),
            _ => 0.5 * FRAME.x,
        };
        let down = |power: f64| FRAME.y * (f64::from(high) - power) / f64::from(high - low);

        let (mut grid, mut frame) = (Outline::default(), Outline::default());
        for power in (low..=high).step_by(1 + (high - low) as usize / 10) {
            let y = down(power.into());
            grid.segment((0.0, y), (FRAME.x, y));
            svg.text(-5.0, y + 4.0, "end", &Round::power_of_ten(power).label(1.0));
        }
        for &tick in &ticks {
            frame.segment((across(tick), FRAME.y), (across(tick), FRAME.y + 4.0));
            svg.text(across(tick), FRAME.y + LINE, "middle", &tick.to_string());
        }
        frame.rectangle([0.0, FRAME.x], [0.0, FRAME.y]);
        svg.path(&grid, format_args!(r#"stroke="{}""#, GREY.pale));
        rule(svg, &frame);
        svg.text(0.5 * FRAME.x, -8.0, "middle", &self.title);
        svg.text(0.5 * FRAME.x, FRAME.y + 2.0 * LINE, "middle", &self.axis);
        for series in &self.series {
            let place = |[x, y]: [f64; 2]| coord! { x: across(x), y: down(y.log10()) };
            let points: Vec<Coord> = series.shown().map(place).collect();
            series.draw(svg, &points, &points);
        }
    }
}

/// Rows of [`Graph`]s over one legend. The graphs of a column share their scale.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[doc(hidden)]
pub struct Sheet {
    /// The heading.
    pub title: String,
    /// The graphs.
    pub rows: Vec<Vec<Graph>>,
    /// Lines of text under the legend.
    pub notes: Vec<String>,
}

impl Sheet {
    /// A sheet without graphs.
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), rows: Vec::new(), notes: Vec::new() }
    }

    /// The picture, as an SVG document.
    pub fn to_svg(&self) -> String {
        let columns = self.rows.iter().map(Vec::len).fold(1, usize::max);
        let width = 20.0 + (columns - 1) as f64 * PITCH.x + FRAME.x;
        let mut svg = Svg::default();
        svg.group("title", r#"font-size="14" font-weight="bold""#, |svg| {
            svg.text(0.0, 6.0, "start", &self.title);
        });
        let mut y = 42.0;
        for (row, graphs) in self.rows.iter().enumerate() {
            for (column, graph) in graphs.iter().enumerate() {
                let x = 20.0 + column as f64 * PITCH.x;
                let place = format!(r#"transform="translate({x} {y})""#);
                svg.group(&format!("graph-{row}-{column}"), &place, |svg| {
                    graph.draw(svg, self.powers(column));
                });
            }
            y += PITCH.y;
        }
        y = self.draw_legend(&mut svg, y - 6.0, width) + 6.0;
        for note in &self.notes {
            y += LINE;
            svg.text(0.0, y, "start", note);
        }
        let width = self.notes.iter().map(|note| text_width(note)).fold(width, f64::max);
        svg.finish(coord! { x: width, y: y + LINE }, &self.title)
    }

    /// The powers of ten that enclose a column's points.
    fn powers(&self, column: usize) -> [i32; 2] {
        let graphs = self.rows.iter().filter_map(|graphs| graphs.get(column));
        let powers = graphs.flat_map(Graph::points).map(|[_, y]| y.log10());
        let ranges = powers.map(|power| [power.floor() as i32, power.floor() as i32 + 1]);
        ranges.reduce(|[a, b], [c, d]| [a.min(c), b.max(d)]).unwrap_or([0, 1])
    }

    /// Returns the height of its last line.
    fn draw_legend(&self, svg: &mut Svg, mut y: f64, width: f64) -> f64 {
        let (mut named, mut x) = (Vec::new(), 0.0);
        for series in self.rows.iter().flatten().flat_map(|graph| &graph.series) {
            if named.contains(&&series.name) {
                continue;
            }
            named.push(&series.name);
            let room = 44.0 + text_width(&series.name);
            if x > 0.0 && x + room > width {
                (x, y) = (0.0, y + LINE);
            }
            let at = |along: f64| coord! { x: x + along, y: y - 4.0 };
            series.draw(svg, &[at(0.0), at(29.0)], &[at(14.5)]);
            svg.text(x + 34.0, y, "start", &series.name);
            x += room;
        }
        y
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sheet(rows: &[&[[f64; 2]]]) -> Sheet {
        let mut sheet = Sheet::new("R&D");
        for points in rows {
            let mut graph = Graph::new("time", "size");
            graph.series.push(Series::new("<one>", points.to_vec()));
            sheet.rows.push(vec![graph]);
        }
        sheet
    }

    #[test]
    fn a_column_shares_its_scale_and_the_legend_names_a_series_once() {
        let sheet = sheet(&[&[[1.0, 0.1], [2.0, 10.0]], &[[1.0, 500.0]]]);
        assert_eq!(sheet.powers(0), [-1, 3]);
        let svg = sheet.to_svg();
        assert!(svg.contains(r#"d="m14 170 192 -85""#), "{svg}");
        assert_eq!(svg.matches(">1000</text>").count(), 2);
        assert_eq!(svg.matches("&lt;one&gt;").count(), 1);
    }

    #[test]
    fn points_without_a_logarithm_are_passed_over() {
        let odd = [[1.0, 0.0], [2.0, -1.0], [f64::NAN, 1.0], [3.0, f64::INFINITY]];
        assert_eq!(sheet(&[&odd]).to_svg(), sheet(&[&[]]).to_svg());
    }
}
