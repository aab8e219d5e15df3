//! The globe laid flat, in metres: on a cylinder that is true at the middle of the frame, or around
//! a pole. Both keep distances along meridians.

use geo::{BoundingRect, Coord, LineString, coord};
use pvd_model::Space;

/// The shortest degree of a meridian, in metres.
const DEGREE: f64 = 110_574.0;
/// A frame is seen from above its pole if it stays beyond this latitude, and its longest parallel
/// is this many times its shortest.
const POLAR: f64 = 45.0;
const TAPER: f64 = 1.3;
/// A cylinder that shows more degrees of latitude, or of longitude, has no one scale.
const LOCAL: [f64; 2] = [90.0, 30.0];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Projection {
    /// West and south.
    pub(crate) min: [f64; 2],
    /// East, which is above west even if that takes it beyond 180, and north.
    pub(crate) max: [f64; 2],
    /// 1 or -1 for a view from above the north or the south pole.
    pole: Option<f64>,
    /// Metres in a degree of longitude and of latitude, in the middle.
    degree: [f64; 2],
}

/// The same meridian as `longitude`, within half a turn of `other`.
pub(crate) fn beside(longitude: f64, other: f64) -> f64 {
    let apart = other - longitude;
    if apart.abs() <= 180.0 { longitude } else { longitude + 360.0 * (apart / 360.0).round() }
}

impl Projection {
    /// The latitudes must rise within -90 to 90.
    pub(crate) fn new([west, south]: [f64; 2], [east, north]: [f64; 2]) -> Self {
        let span = if east < west { (east - west).rem_euclid(360.0) } else { east - west };
        let west = if span >= 360.0 { -180.0 } else { beside(west, 0.0) };
        let (near, far) = (south.abs().max(north.abs()), south.abs().min(north.abs()));
        let is_polar = (south >= POLAR || north <= -POLAR)
            && (far.to_radians().cos() > TAPER * near.to_radians().cos() || span > 180.0);

        let middle = south.midpoint(north);
        let at = |latitude: f64| Space::Globe.point(&[0.0, latitude]).unwrap_or_default();
        let meridian = |south: f64, north: f64| {
            let (south, north) = ((south - 1e-3).max(-90.0), (north + 1e-3).min(90.0));
            Space::Globe.distance(at(south), at(north)) / (north - south)
        };
        let along = if is_polar { meridian(far, 90.0) } else { meridian(south, north) };
        Self {
            min: [west, south],
            max: [west + span.min(360.0), north],
            pole: is_polar.then_some(north.signum()),
            degree: [at(middle).axes()[0].to_radians(), along],
        }
    }

    pub(crate) fn is_polar(&self) -> bool {
        self.pole.is_some()
    }

    /// Whether one scale bar serves the whole view.
    pub(crate) fn has_scale(&self) -> bool {
        self.is_polar() || (0..2).all(|axis| self.max[axis] - self.min[axis] <= LOCAL[axis])
    }

    /// The meridian that runs up the middle of the picture.
    pub(crate) fn middle(&self) -> f64 {
        self.min[0].midpoint(self.max[0])
    }

    pub(crate) fn nearest(&self, longitude: f64) -> f64 {
        beside(longitude, self.middle())
    }

    /// From degrees to metres.
    pub(crate) fn flatten(&self, at: Coord) -> Coord {
        let east = at.x - self.middle();
        let Some(pole) = self.pole else {
            return coord! { x: east * self.degree[0], y: at.y * self.degree[1] };
        };
        let (radius, (sin, cos)) =
            ((90.0 - pole * at.y) * self.degree[1], east.to_radians().sin_cos());
        coord! { x: radius * sin, y: -pole * radius * cos }
    }

    /// The rectangle around the frame, in metres.
    pub(crate) fn corners(&self) -> [[f64; 2]; 2] {
        let (mut min, mut max) = ([f64::INFINITY; 2], [f64::NEG_INFINITY; 2]);
        for turn in [-180.0, -90.0, 0.0, 90.0, 180.0] {
            let x = (self.middle() + turn).max(self.min[0]).min(self.max[0]);
            for y in [self.min[1], self.max[1]] {
                let at: [f64; 2] = self.flatten(Coord { x, y }).into();
                min = [0, 1].map(|axis| min[axis].min(at[axis]));
                max = [0, 1].map(|axis| max[axis].max(at[axis]));
            }
        }
        [min, max]
    }

    /// A frame in degrees that holds that rectangle.
    pub(crate) fn extent(&self) -> [[f64; 2]; 2] {
        let Some(pole) = self.pole else {
            return [self.min, [beside(self.max[0], 0.0), self.max[1]]];
        };
        // The rectangle is symmetric about the middle meridian, along which these are measured.
        let [[_, bottom], [half, top]] = self.corners();
        let (near, far) = if pole > 0.0 { (-top, -bottom) } else { (bottom, top) };
        let ends = [near.max(0.0), half.hypot(far.max(-near))];
        let [inner, outer] = ends.map(|radius| pole * (90.0 - radius / self.degree[1]));
        let turn = half.atan2(near).to_degrees();
        let [west, east] = if near > 0.0 {
            [-turn, turn].map(|turn| beside(self.middle() + turn, 0.0))
        } else {
            [-180.0, 180.0]
        };
        [[west, inner.min(outer)], [east, inner.max(outer)]]
    }

    /// Whether the degrees around a disc meet the frame. Its longitude must be the nearest.
    pub(crate) fn meets(&self, centre: Coord, radius: f64) -> bool {
        let reach = radius / DEGREE;
        let across = if centre.y.abs() + reach >= 90.0 {
            180.0
        } else {
            (reach.to_radians().sin() / centre.y.to_radians().cos()).asin().to_degrees()
        };
        let within = |axis: usize, at: f64, reach: f64| {
            at + reach >= self.min[axis] && at - reach <= self.max[axis]
        };
        within(0, centre.x, across) && within(1, centre.y, reach)
    }

    /// A line that is straight in degrees and on one side of the antimeridian, moved into view, and
    /// with vertices enough to be bent around a pole.
    pub(crate) fn prepared(self, line: &LineString) -> impl Iterator<Item = Coord> {
        let centre = line.bounding_rect().map_or(0.0, |around| around.center().x);
        let shift = coord! { x: self.nearest(centre) - centre, y: 0.0 };
        let rest = line.lines().flat_map(move |side| {
            let parts =
                if self.is_polar() { side.dx().abs().clamp(0.0, 360.0) as u32 + 1 } else { 1 };
            (1..=parts)
                .map(move |part| side.start + side.delta() * (f64::from(part) / f64::from(parts)))
        });
        line.0.first().copied().into_iter().chain(rest).map(move |at| at + shift)
    }
}
