//! The WGS 84 ellipsoid, in Earth-centred axes and metres.

use std::sync::LazyLock;

use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};
use nalgebra::Vector3;

use crate::{Bounds, Point};

const EQUATORIAL: f64 = 6_378_137.0;
const POLAR: f64 = EQUATORIAL * (1.0 - 1.0 / 298.257_223_563);
/// The square of their ratio.
const SQUASH: f64 = POLAR * POLAR / (EQUATORIAL * EQUATORIAL);

/// The least and the greatest radius of curvature. A ball of the first rolls freely inside the
/// ellipsoid, and the ellipsoid inside a ball of the second, which is what every bound here rests on.
const TIGHTEST: f64 = POLAR * POLAR / EQUATORIAL;
const FLATTEST: f64 = EQUATORIAL * EQUATORIAL / POLAR;

/// No geodesic is longer.
const HALF_MERIDIAN: f64 = 20_003_932.0;

/// More than the rounding of a point's axes, and than the error of a geodesic.
const ROUNDING: f64 = 5e-8;

/// Up to this chord, an arc of the curvature in its middle is as exact as the axes are.
const SHORT: f64 = 40e3;

static WGS_84: LazyLock<Geodesic> = LazyLock::new(Geodesic::wgs84);

#[inline]
pub(crate) fn point(longitude: f64, latitude: f64) -> Point {
    let ((sin_lon, cos_lon), (sin_lat, cos_lat)) =
        (longitude.to_radians().sin_cos(), latitude.to_radians().sin_cos());
    let normal = EQUATORIAL / (1.0 - (1.0 - SQUASH) * sin_lat * sin_lat).sqrt();
    Point::from_axes([
        normal * cos_lat * cos_lon,
        normal * cos_lat * sin_lon,
        normal * SQUASH * sin_lat,
    ])
}

/// Longitude and latitude in degrees.
pub(crate) fn degrees(point: Point) -> [f64; 2] {
    let [x, y, z] = point.axes();
    [y.atan2(x), z.atan2(SQUASH * (x * x + y * y).sqrt())].map(f64::to_degrees)
}

/// The point with its axes scaled so that the ellipsoid becomes the unit sphere.
fn on_sphere([x, y, z]: [f64; 3]) -> [f64; 3] {
    [x / EQUATORIAL, y / EQUATORIAL, z / POLAR]
}

#[inline]
pub(crate) fn holds(point: Point) -> bool {
    (Vector3::from(on_sphere(point.axes())).norm_squared() - 1.0).abs() < 1e-12
}

pub(crate) fn meets(bounds: &Bounds) -> bool {
    let (scaled, centre) =
        (Bounds { min: on_sphere(bounds.min), max: on_sphere(bounds.max) }, Point::default());
    scaled.nearest(centre) <= 1.0 + 1e-14 && scaled.farthest(centre) >= 1.0 - 1e-14
}

/// The place of the surface that is straight above or below a point, as seen from the centre.
pub(crate) fn surface(point: Point) -> Point {
    let height = Vector3::from(on_sphere(point.axes())).norm();
    if height > 0.0 { Point(point.0 / height) } else { self::point(0.0, 0.0) }
}

pub(crate) fn normal(point: Point) -> [f64; 3] {
    Vector3::new(point.0.x, point.0.y, point.0.z / SQUASH).normalize().into()
}

#[inline]
pub(crate) fn distance(a: Point, b: Point) -> f64 {
    let step = a.0 - b.0;
    let square = step.dot(&step);
    if square > SHORT * SHORT {
        return geodesic(a, b);
    }
    // The normal curvature along `step` is its quadratic form over the length of the gradient.
    let middle = (a.0 + b.0) * 0.5;
    let gradient = middle.x * middle.x + middle.y * middle.y + (middle.z / SQUASH).powi(2);
    let form = square + step.z * step.z * (1.0 / SQUASH - 1.0);
    // The square of half the angle that the chord spans. The middle lies below the surface, which
    // shortens the gradient by the cosine of that angle.
    let bend = form * form / (4.0 * gradient * square + f64::MIN_POSITIVE);
    square.sqrt() * (1.0 + bend * (1.0 / 6.0 + bend * (3.0 / 40.0 - 1.0 / 6.0)))
}

#[cold]
fn geodesic(a: Point, b: Point) -> f64 {
    let ([from_lon, from_lat], [to_lon, to_lat]) = (degrees(a), degrees(b));
    WGS_84.inverse(from_lat, from_lon, to_lat, to_lon)
}

pub(crate) fn between(a: Point, b: Point, share: f64) -> Point {
    // Over five metres, the geodesic and the projected chord are within a nanometre.
    if a.chord(b) < 5.0 {
        return surface(Point(a.0 + (b.0 - a.0) * share));
    }
    let ([from_lon, from_lat], [to_lon, to_lat]) = (degrees(a), degrees(b));
    let (length, azimuth, _, _): (f64, f64, f64, f64) =
        WGS_84.inverse(from_lat, from_lon, to_lat, to_lon);
    towards(a, azimuth, length * share)
}

pub(crate) fn towards(from: Point, azimuth: f64, distance: f64) -> Point {
    let [longitude, latitude] = degrees(from);
    let (latitude, longitude): (f64, f64) = WGS_84.direct(latitude, longitude, azimuth, distance);
    point(longitude, latitude)
}

/// The arc over a chord of a circle.
#[inline]
fn arc(chord: f64, radius: f64) -> f64 {
    let sine = chord * (0.5 / radius);
    if sine < 0.01 {
        let square = sine * sine;
        chord * (1.0 + square * (1.0 / 6.0 + square * (3.0 / 40.0 + square * (15.0 / 336.0))))
    } else {
        2.0 * radius * sine.min(1.0).asin()
    }
}

#[inline]
pub(crate) fn shortest(chord: f64) -> f64 {
    (arc(chord.min(2.0 * EQUATORIAL), FLATTEST) - ROUNDING).max(0.0)
}

#[inline]
pub(crate) fn longest(chord: f64) -> f64 {
    if chord < 2.0 * TIGHTEST {
        (arc(chord, TIGHTEST) + ROUNDING).min(HALF_MERIDIAN)
    } else {
        HALF_MERIDIAN.max(chord)
    }
}

/// The greatest slope of [`shortest`] up to this chord.
#[inline]
pub(crate) fn stretch(chord: f64) -> f64 {
    (1.0 - (chord.min(2.0 * EQUATORIAL) * (0.5 / FLATTEST)).powi(2)).sqrt().recip()
}

/// The most that the surface falls below a tangent plane within this chord of the point of contact.
pub(crate) fn sag(chord: f64) -> f64 {
    chord * chord * (0.5 / TIGHTEST) + ROUNDING
}
