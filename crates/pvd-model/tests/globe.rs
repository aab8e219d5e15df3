//! The globe's distances and bounds, against GeographicLib.

use geographiclib_rs::{Geodesic, InverseGeodesic};
use pvd_model::{Error, Space};

const GLOBE: Space = Space::Globe;

#[test]
fn distances_are_geodesics_and_chords_bracket_them() {
    let wgs84 = Geodesic::wgs84();
    for latitude in [-90.0, -89.9999, -45.0, 0.0, 0.3, 34.0, 71.0, 90.0] {
        for azimuth in (0..360).step_by(15).map(f64::from) {
            for length in [0.0, 0.01, 90.0, 5e3, 39e3, 41e3, 130e3, 2e6, 1e7, 1.9e7, 2e7] {
                let from = GLOBE.point(&[179.99, latitude]).unwrap();
                let [lon, lat, _] = GLOBE.coordinates(GLOBE.towards(from, azimuth, length));
                let to = GLOBE.point(&[lon, lat]).unwrap();
                let truth: f64 = wgs84.inverse(latitude, 179.99, lat, lon);
                let (distance, chord) = (GLOBE.distance(from, to), from.chord(to));
                assert!(
                    (distance - truth).abs() < 2e-8,
                    "{distance} against {truth} at {latitude}, {azimuth}"
                );
                assert!((GLOBE.shortest(chord)..=GLOBE.longest(chord)).contains(&distance));
                let middle = GLOBE.between(from, to, 0.25);
                assert!((GLOBE.distance(from, middle) - 0.25 * distance).abs() < 1e-7);
                assert_eq!(GLOBE.check(middle), Ok(()));
            }
        }
    }
}

#[test]
fn coordinates_come_back_as_given() {
    for given in
        [[-118.4262294, 34.265717], [180.0, 0.0], [-180.0, -16.5], [12.5, 90.0], [0.0, -90.0]]
    {
        assert_eq!(GLOBE.coordinates(GLOBE.point(&given).unwrap())[..2], given);
    }
}

#[test]
fn only_degrees_are_taken() {
    assert_eq!(GLOBE.point(&[34.0, -118.0]), Err(Error::Latitude(-118.0)));
    assert_eq!(GLOBE.point(&[368_697.0, 3.0]), Err(Error::Longitude(368_697.0)));
    assert!(GLOBE.point(&[0.0, f64::NAN]).is_err());
    assert!(GLOBE.check(Space::Plane.point(&[1.0, 2.0]).unwrap()).is_err());
}
