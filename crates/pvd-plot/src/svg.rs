//! The SVG text: elements, escaping and compact path data.

use std::fmt::{self, Display, Write};

use geo::{Coord, coord};

pub(crate) const INK: &str = "#2b2f36";
/// The room around the drawing area, for the axes.
const MARGIN: Coord = Coord { x: 40.0, y: 16.0 };
/// A generous mean for 11-pixel text, since the reader's font is not known.
const LETTER_WIDTH: f64 = 6.5;

/// A document whose origin is the top left of the drawing area.
#[derive(Default)]
pub(crate) struct Svg(String);

impl Svg {
    /// Adds markup. Users' text in it must be [`Escaped`].
    pub(crate) fn add(&mut self, markup: impl Display) {
        // Writing to a string cannot fail.
        let _ = writeln!(self.0, "{markup}");
    }

    pub(crate) fn group(&mut self, id: &str, style: &str, fill: impl FnOnce(&mut Self)) {
        self.add(format_args!(r#"<g id="{id}" {style}>"#));
        fill(self);
        self.add("</g>");
    }

    /// Draws only what falls between the origin and `corner`.
    pub(crate) fn clipped(&mut self, corner: Coord, fill: impl FnOnce(&mut Self)) {
        let Coord { x, y } = corner;
        self.add(format_args!(
            r#"<clipPath id="frame"><rect width="{x:.1}" height="{y:.1}"/></clipPath>"#
        ));
        self.group("drawing", r#"clip-path="url(#frame)""#, fill);
    }

    pub(crate) fn path(&mut self, outline: &Outline, style: impl Display) {
        if !outline.is_empty() {
            self.add(format_args!(r#"<path {style} d="{}"/>"#, outline.data));
        }
    }

    /// A path that shows `title` under the pointer.
    pub(crate) fn titled(&mut self, outline: &Outline, style: impl Display, title: &str) {
        if !outline.is_empty() {
            let (data, title) = (&outline.data, Escaped(title));
            self.add(format_args!(r#"<path {style} d="{data}"><title>{title}</title></path>"#));
        }
    }

    pub(crate) fn text(&mut self, x: f64, y: f64, anchor: &str, text: &str) {
        let text = Escaped(text);
        self.add(format_args!(
            r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{text}</text>"#
        ));
    }

    /// Text that reads upwards, centred on a point.
    pub(crate) fn upright(&mut self, x: f64, y: f64, text: &str) {
        self.add(format_args!(r#"<g transform="translate({x:.1} {y:.1}) rotate(-90)">"#));
        self.text(0.0, 0.0, "middle", text);
        self.add("</g>");
    }

    pub(crate) fn finish(self, corner: Coord, title: &str) -> String {
        let (left, top) = (-MARGIN.x, -MARGIN.y);
        let (width, height) = ((corner.x + 24.0 - left).ceil(), (corner.y - top).ceil());
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"{left} {top} {width} {height}\" font-size=\"11\" fill=\"{INK}\" \
             font-family=\"Helvetica, Arial, sans-serif\" stroke-linejoin=\"round\">\n\
             <title>{}</title>\n\
             <rect x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n\
             {}</svg>\n",
            Escaped(title),
            self.0
        )
    }
}

pub(crate) fn text_width(text: &str) -> f64 {
    // East Asian scripts and emoji, which begin about here, are twice as wide.
    text.chars().map(|c| if c < '\u{2e80}' { LETTER_WIDTH } else { 2.0 * LETTER_WIDTH }).sum()
}

/// Text as XML. Control characters, most of which XML cannot hold in any form, are spelled out.
struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            '\'' => f.write_str("&#39;"),
            _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => {
                c.escape_default().fmt(f)
            }
            _ => f.write_char(c),
        })
    }
}

/// Path data in relative steps of whole tenths of a pixel, so that rounding does not add up.
#[derive(Default)]
pub(crate) struct Outline {
    data: String,
    pen: [i64; 2],
}

impl Outline {
    pub(crate) fn is_empty(&self) -> bool {
        self.data.is_empty()
    }

    pub(crate) fn line(&mut self, points: impl IntoIterator<Item = Coord>) {
        for (index, point) in points.into_iter().enumerate() {
            let to = [tenths(point.x), tenths(point.y)];
            // Pairs after a move are lines, so they need no letter.
            if index == 0 || to != self.pen {
                self.data.push(if index == 0 { 'm' } else { ' ' });
                let [x, y] = [0, 1].map(|axis| Tenths(to[axis] - self.pen[axis]));
                let _ = write!(self.data, "{x} {y}");
                self.pen = to;
            }
        }
    }

    pub(crate) fn segment(&mut self, from: (f64, f64), to: (f64, f64)) {
        self.line([from.into(), to.into()]);
    }

    pub(crate) fn rectangle(&mut self, [left, right]: [f64; 2], [top, bottom]: [f64; 2]) {
        let corners = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)];
        self.line(corners.map(Coord::from));
        self.data.push('z');
    }

    /// A dot as wide as the stroke, which needs round caps.
    pub(crate) fn dot(&mut self, at: Coord) {
        self.line([at]);
        self.data.push_str("h0");
    }

    pub(crate) fn circle(&mut self, centre: Coord, radius: f64) {
        self.line([coord! { x: centre.x - radius, y: centre.y }]);
        let (r, across) = (Tenths(tenths(radius)), Tenths(2 * tenths(radius)));
        let _ = write!(self.data, "a{r} {r} 0 0 0 {across} 0a{r} {r} 0 0 0-{across} 0z");
    }
}

fn tenths(pixels: f64) -> i64 {
    i64::from((10.0 * pixels).round() as i32)
}

struct Tenths(i64);

impl Display for Tenths {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (self.0 as f64 / 10.0).fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_and_control_characters_stay_text() {
        let escaped = Escaped("<a&\"'>\0\n\u{1b}\u{ffff}é").to_string();
        assert_eq!(escaped, r"&lt;a&amp;&quot;&#39;&gt;\u{0}\n\u{1b}\u{ffff}é");
    }

    #[test]
    fn steps_are_relative_and_those_that_round_to_nothing_are_dropped() {
        let mut outline = Outline::default();
        outline.line([(1.0, 2.0), (1.04, 2.0), (1.08, 2.0), (0.5, 4.0)].map(Coord::from));
        assert_eq!(outline.data, "m1 2 0.1 0 -0.6 2");
    }
}
