//! Ids beside their objects, where there is room.

use geo::{Coord, Intersects, Rect, coord};

use crate::svg::{Svg, text_width};
use crate::view::Disc;

const LONGEST: usize = 16;
const HEIGHT: f64 = 11.0;

/// An id, without its middle if it is long: ids of one file tend to differ at an end.
pub(crate) fn shortened(id: &str) -> String {
    let letters: Vec<char> = id.chars().collect();
    if letters.len() <= LONGEST {
        return id.into();
    }
    let (head, tail) = (&letters[..LONGEST / 2 - 1], &letters[letters.len() - LONGEST / 2..]);
    head.iter().chain(&['…']).chain(tail).collect()
}

/// The places that are taken.
pub(crate) struct Labels {
    corner: Coord,
    taken: Vec<Rect>,
}

impl Labels {
    pub(crate) fn within(corner: Coord) -> Self {
        Self { corner, taken: Vec::new() }
    }

    pub(crate) fn avoid(&mut self, at: Coord, margin: f64) {
        let margin = coord! { x: margin, y: margin };
        self.taken.push(Rect::new(at - margin, at + margin));
    }

    /// Writes an id on the first side of its object that is free, if any is.
    pub(crate) fn place(&mut self, svg: &mut Svg, disc: &Disc, id: &str) {
        let label = shortened(id);
        let half = coord! { x: 0.5 * text_width(&label), y: 0.5 * HEIGHT };
        // A large disc holds its own label, which would otherwise seem to be a neighbour's.
        let gap = 4.0 + if disc.radius > 24.0 { 0.0 } else { disc.radius };
        let (across, down) = (gap + half.x, gap + half.y);
        let mut places = [(0.0, -down), (0.0, down), (across, 0.0), (-across, 0.0)]
            .into_iter()
            .map(|offset| disc.centre + offset.into())
            .map(|middle| Rect::new(middle - half, middle + half));
        let free = |place: &Rect| {
            let (min, beyond) = (place.min(), place.max() - self.corner);
            min.x.min(min.y) >= 2.0
                && beyond.x.max(beyond.y) <= -2.0
                && !self.taken.iter().any(|taken| taken.intersects(place))
        };
        if let Some(place) = places.find(free) {
            svg.text(place.center().x, place.center().y + 4.0, "middle", &label);
            self.taken.push(place);
        }
    }
}
