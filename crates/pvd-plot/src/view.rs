//! From users' coordinates to pixels. Nothing else in the crate knows the projection.

use geo::{Coord, coord};
use pvd_model::{Object, Point, Space};

use crate::svg::Outline;

/// The longer side of the drawing area, in pixels.
const SIDE: f64 = 880.0;
/// Renderers use fixed point and fail on circles far larger than this, whose arcs look straight.
const LARGEST_RADIUS: f64 = 1e6;

/// A frame that cannot be drawn.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("cannot draw from {min} to {max}: each side of the frame needs a finite length above 0")]
pub struct FrameError {
    min: f64,
    max: f64,
}

/// The part of a space that a picture shows, and how much detail fits in it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    pub(crate) space: Space,
    pub(crate) min: [f64; 2],
    pub(crate) max: [f64; 2],
    pixel: f64,
}

/// An object as it appears.
pub(crate) struct Disc {
    pub(crate) centre: Coord,
    pub(crate) radius: f64,
}

impl View {
    /// The view between two corners, in users' coordinates. On the line only the first counts.
    ///
    /// # Errors
    /// If a side is empty, reversed or not finite.
    pub fn new(space: Space, min: [f64; 2], max: [f64; 2]) -> Result<Self, FrameError> {
        let mut pixel = 0.0_f64;
        for (min, max) in min.into_iter().zip(max).take(space.dimension()) {
            let own = (max - min) / SIDE;
            if !own.is_normal() || own < 0.0 {
                return Err(FrameError { min, max });
            }
            pixel = pixel.max(own);
        }
        Ok(Self { space, min, max, pixel })
    }

    /// The side of a pixel, as a distance in the space.
    pub fn pixel(&self) -> f64 {
        self.pixel
    }

    /// Whether any part of the box around the object is in view.
    pub fn shows(&self, object: &Object) -> bool {
        let Disc { centre, radius } = self.disc(object);
        let within = |at: f64, side: f64| at + radius >= 0.0 && at - radius <= side;
        within(centre.x, self.width()) && within(centre.y, self.height())
    }

    /// Whether cells can be told apart when this many objects are in view.
    pub fn has_room_for_cells(&self, objects: usize) -> bool {
        self.spacing(objects) >= if self.is_line() { 1.0 } else { 4.0 }
    }

    /// Whether bands and probability curves can be seen when this many objects are in view.
    pub fn has_room_for_detail(&self, objects: usize) -> bool {
        self.spacing(objects) >= if self.is_line() { 6.0 } else { 24.0 }
    }

    /// Where a chart of the line needs the probabilities: twice a pixel, in ascending order.
    pub fn samples(&self) -> impl Iterator<Item = f64> + use<> {
        let (min, step) = (self.min[0], 0.5 * self.pixel);
        (0..=2 * SIDE as u32).map(move |index| min + step * f64::from(index))
    }

    /// The mean distance between objects, in pixels.
    pub(crate) fn spacing(&self, objects: usize) -> f64 {
        let along = self.width().max(self.height()) / objects as f64;
        along.max((self.width() * self.height() / objects as f64).sqrt())
    }

    pub(crate) fn is_line(&self) -> bool {
        self.space.dimension() == 1
    }

    pub(crate) fn width(&self) -> f64 {
        self.x(self.max[0])
    }

    pub(crate) fn height(&self) -> f64 {
        self.y(self.min[1])
    }

    pub(crate) fn x(&self, x: f64) -> f64 {
        (x - self.min[0]) / self.pixel
    }

    pub(crate) fn y(&self, y: f64) -> f64 {
        if self.is_line() { 0.0 } else { (self.max[1] - y) / self.pixel }
    }

    pub(crate) fn project(&self, at: Coord) -> Coord {
        coord! { x: self.x(at.x), y: self.y(at.y) }
    }

    pub(crate) fn locate(&self, point: Point) -> Coord {
        let [x, y, _] = self.space.coordinates(point);
        self.project(coord! { x: x, y: y })
    }

    pub(crate) fn contains(&self, at: Coord) -> bool {
        (0.0..=self.width()).contains(&at.x) && (0.0..=self.height()).contains(&at.y)
    }

    pub(crate) fn disc(&self, object: &Object) -> Disc {
        Disc { centre: self.locate(object.centre()), radius: object.radius() / self.pixel }
    }

    /// The edge of an object, unless it passes outside the view.
    pub(crate) fn edge(&self, object: &Object) -> Option<Outline> {
        let Disc { mut centre, radius } = self.disc(object);
        let middle = coord! { x: 0.5 * self.width(), y: 0.5 * self.height() };
        let away = centre - middle;
        let distance = away.x.hypot(away.y);
        if (distance - radius).abs() > middle.x.hypot(middle.y) {
            return None;
        }
        if radius > LARGEST_RADIUS {
            centre = middle + away * ((distance - radius + LARGEST_RADIUS) / distance);
        }
        let mut edge = Outline::default();
        edge.circle(centre, radius.min(LARGEST_RADIUS));
        Some(edge)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn north_is_up_and_both_axes_have_one_scale() {
        let view = View::new(Space::Plane, [100.0, 0.0], [540.0, 110.0]).unwrap();
        assert_eq!((view.width(), view.height()), (880.0, 220.0));
        assert_eq!(view.project(coord! { x: 110.0, y: 100.0 }), coord! { x: 20.0, y: 20.0 });
    }

    #[test]
    fn a_frame_without_extent_is_refused() {
        for max in [0.0, -1.0, f64::NAN, f64::INFINITY] {
            assert!(View::new(Space::Plane, [0.0; 2], [1.0, max]).is_err());
            assert!(View::new(Space::Line, [0.0; 2], [1.0, max]).is_ok());
        }
    }
}
