//! From users' coordinates to pixels.

use geo::{Coord, LineString, coord};
use pvd_model::{Object, Point, Space};

use crate::geodesics;
use crate::projection::Projection;
use crate::svg::Outline;

/// The longer side of the drawing area, in pixels.
const SIDE: f64 = 880.0;
/// Renderers use fixed point and fail on circles far larger than this, whose arcs look straight.
const LARGEST_RADIUS: f64 = 1e6;

/// A frame that cannot be drawn.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error(transparent)]
pub struct Error(Fault);

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
enum Fault {
    #[error(
        "cannot draw from {min} to {max}: each side of the frame needs a finite length above 0"
    )]
    Side { min: f64, max: f64 },
    #[error("objects in three dimensions cannot be drawn")]
    Volume,
}

/// The part of a space that a picture shows, and how much detail fits in it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    pub(crate) space: Space,
    /// How the globe is laid flat. The corners are then in its metres.
    pub(crate) projection: Option<Projection>,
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
    /// On the globe the view runs eastwards from `min` to `max`, across the antimeridian if the first
    /// longitude is the greater. Near a pole it is seen from above, and may show more than was asked.
    ///
    /// # Errors
    /// If a side is empty, reversed or not finite, and in a volume.
    pub fn new(space: Space, min: [f64; 2], max: [f64; 2]) -> Result<Self, Error> {
        if space.dimension() > 2 {
            return Err(Error(Fault::Volume));
        }
        let rises = -90.0 <= min[1] && min[1] < max[1] && max[1] <= 90.0;
        if !space.is_flat() && !rises {
            return Err(Error(Fault::Side { min: min[1], max: max[1] }));
        }
        let projection = (!space.is_flat()).then(|| Projection::new(min, max));
        let [min, max] = projection.map_or([min, max], |projection| projection.corners());
        let mut pixel = 0.0_f64;
        for (min, max) in min.into_iter().zip(max).take(space.dimension()) {
            let own = (max - min) / SIDE;
            if !own.is_normal() || own < 0.0 {
                return Err(Error(Fault::Side { min, max }));
            }
            pixel = pixel.max(own);
        }
        Ok(Self { space, projection, min, max, pixel })
    }

    /// The corners, in users' coordinates, of a frame that holds all that is in view.
    pub fn extent(&self) -> [[f64; 2]; 2] {
        self.projection.map_or([self.min, self.max], |projection| projection.extent())
    }

    /// The side of a pixel, as a distance in the space.
    pub fn pixel(&self) -> f64 {
        self.pixel
    }

    /// Whether any part of the box around the object is in view.
    pub fn shows(&self, object: &Object) -> bool {
        if let Some(projection) = self.projection.filter(|own| !own.is_polar()) {
            return projection.meets(self.coordinates(object.centre()), object.radius());
        }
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

    /// Longitudes are taken as they are, so one place may appear every 360 degrees.
    pub(crate) fn project(&self, at: Coord) -> Coord {
        let at = self.projection.map_or(at, |projection| projection.flatten(at));
        coord! { x: self.x(at.x), y: self.y(at.y) }
    }

    /// A point's coordinates, with the longitude that is nearest to the view.
    pub(crate) fn coordinates(&self, point: Point) -> Coord {
        let [x, y, _] = self.space.coordinates(point);
        coord! { x: self.projection.map_or(x, |projection| projection.nearest(x)), y: y }
    }

    pub(crate) fn locate(&self, point: Point) -> Coord {
        self.project(self.coordinates(point))
    }

    /// A ring of a cell or a band, or part of one, in pixels.
    pub(crate) fn line(&self, line: &LineString) -> LineString {
        match self.projection {
            Some(projection) => projection.prepared(line).map(|at| self.project(at)).collect(),
            None => line.coords().map(|&at| self.project(at)).collect(),
        }
    }

    /// The shortest path between two points, as segments in pixels.
    pub(crate) fn route(&self, from: Point, to: Point) -> Vec<[Coord; 2]> {
        match self.projection {
            Some(_) => geodesics::route(self, from, to),
            None => vec![[self.locate(from), self.locate(to)]],
        }
    }

    pub(crate) fn contains(&self, at: Coord) -> bool {
        (0.0..=self.width()).contains(&at.x) && (0.0..=self.height()).contains(&at.y)
    }

    pub(crate) fn disc(&self, object: &Object) -> Disc {
        Disc { centre: self.locate(object.centre()), radius: object.radius() / self.pixel }
    }

    /// The edge of an object, unless it passes outside the view.
    pub(crate) fn edge(&self, object: &Object) -> Option<Outline> {
        if self.projection.is_some() {
            return Some(geodesics::circle(self, object));
        }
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
    fn a_local_view_of_the_globe_keeps_distances_in_every_direction() {
        let globe = Space::Globe;
        for (min, max, centre) in [
            ([-0.2, 51.4], [0.1, 51.6], [0.0, 51.5]),
            ([179.8, -17.1], [-179.9, -16.9], [180.0, -17.0]),
            ([-180.0, 89.9], [180.0, 90.0], [40.0, 89.99]),
            ([100.0, -89.95], [-170.0, -89.8], [150.0, -89.9]),
        ] {
            let (view, centre) =
                (View::new(globe, min, max).unwrap(), globe.point(&centre).unwrap());
            for azimuth in (0..12).map(|index| 30.0 * f64::from(index)) {
                let at = view.locate(globe.towards(centre, azimuth, 3000.0));
                let away = at - view.locate(centre);
                let metres = away.x.hypot(away.y) * view.pixel();
                assert!(view.contains(at) && (metres - 3000.0).abs() < 3.0, "{min:?}: {metres}");
            }
        }
    }

    #[test]
    fn a_frame_without_extent_is_refused() {
        for max in [0.0, -1.0, f64::NAN, f64::INFINITY] {
            assert!(View::new(Space::Plane, [0.0; 2], [1.0, max]).is_err());
            assert!(View::new(Space::Line, [0.0; 2], [1.0, max]).is_ok());
        }
        assert_eq!(View::new(Space::Volume, [0.0; 2], [1.0; 2]), Err(Error(Fault::Volume)));
    }
}
