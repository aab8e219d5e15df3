//! Rectangles of longitude and latitude.

use pvd_model::{Bounds, Space};

use crate::frame::{Frame, point};

/// The longest and the shortest that a degree of a meridian gets, in metres.
const LONGEST: f64 = 111_694.0;
const SHORTEST: f64 = 110_574.0;

/// More than the rounding of a point's axes, in metres.
const ROUNDING: f64 = 1e-8;

/// Places that spread over more longitude than this are worldwide.
const WORLDWIDE: f64 = 240.0;

/// Places beyond this latitude may be framed with their pole.
const POLAR: f64 = 45.0;

/// The most longitude that a margin adds on each side.
const WIDEST_MARGIN: f64 = 45.0;

/// The most metres in a degree of longitude and of latitude, between two latitudes.
pub(crate) fn lengths(south: f64, north: f64) -> [f64; 2] {
    [LONGEST * 0.0_f64.max(south).min(north).to_radians().cos(), LONGEST]
}

/// The degrees from the west side eastwards to the east side.
pub(crate) fn span(frame: &Frame) -> f64 {
    let span = frame.max[0] - frame.min[0];
    if span < 0.0 { span.rem_euclid(360.0) } else { span.min(360.0) }
}

/// The same meridian from -180 to 180. One that is there already is not rounded.
fn wrapped(longitude: f64) -> f64 {
    if longitude.abs() > 180.0 { longitude - 360.0_f64.copysign(longitude) } else { longitude }
}

/// The parts of a frame on each side of the antimeridian, from -180 to 180. One may be empty.
pub(crate) fn sheets(frame: &Frame) -> Vec<Frame> {
    let sheet = |west, east| Frame { min: [west, frame.min[1]], max: [east, frame.max[1]] };
    let (west, east) = (wrapped(frame.min[0]), wrapped(frame.max[0]));
    if span(frame) >= 360.0 {
        vec![sheet(-180.0, 180.0)]
    } else if west <= east {
        vec![sheet(west, east)]
    } else {
        vec![sheet(west, 180.0), sheet(-180.0, east)]
    }
}

/// The box around one sheet. Each axis is a function of latitude times one of longitude, so its
/// extremes are where sides, the equator and the meridians at right angles meet.
pub(crate) fn bounds(&Frame { min: [west, south], max: [east, north] }: &Frame) -> Bounds {
    let quarters = [-90.0, 0.0, 90.0].into_iter().filter(|&own| west < own && own < east);
    let equator = (south < 0.0 && 0.0 < north).then_some(0.0);
    let places = [west, east].into_iter().chain(quarters).flat_map(|longitude| {
        [south, north].into_iter().chain(equator).map(move |latitude| [longitude, latitude])
    });
    Bounds::around(places.map(|place| point(Space::Globe, place))).grown(ROUNDING, 3)
}

/// See [`Frame::around`].
pub(crate) fn around(mut places: Vec<[f64; 2]>, margin: [f64; 2]) -> Frame {
    places.sort_by(|a, b| a[0].total_cmp(&b[0]));
    // The frame leaves out the widest gap between meridians.
    let gap = |[west, east]: &[f64; 2]| if west > east { west - east } else { west + 360.0 - east };
    let inner = places.windows(2).map(|two| [two[1][0], two[0][0]]).filter(|two| two[0] > two[1]);
    let outer = places.first().zip(places.last()).map(|(first, last)| [first[0], last[0]]);
    let Some(ends) = inner.chain(outer).max_by(|a, b| gap(a).total_cmp(&gap(b))) else {
        return Frame::WORLD;
    };
    let latitudes = || places.iter().map(|place| place[1]);
    let (low, high) = (latitudes().fold(90.0, f64::min), latitudes().fold(-90.0, f64::max));
    let [across, along] = margin.map(|metres| (metres / SHORTEST).min(90.0));
    let (south, north) = ((low - along).max(-90.0), (high + along).min(90.0));
    let (span, farthest) = (360.0 - gap(&ends), high.max(-low));
    let meets_pole = span > 180.0 || farthest + across.max(along) >= 90.0;
    if meets_pole && south >= POLAR {
        Frame { min: [-180.0, south], ..Frame::WORLD }
    } else if meets_pole && north <= -POLAR {
        Frame { max: [180.0, north], ..Frame::WORLD }
    } else if span > WORLDWIDE {
        Frame::WORLD
    } else {
        let sine = (across.to_radians().sin() / farthest.to_radians().cos()).min(1.0);
        let room = sine.asin().to_degrees().min(WIDEST_MARGIN);
        Frame { min: [wrapped(ends[0] - room), south], max: [wrapped(ends[1] + room), north] }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_box_holds_every_place_and_no_more() {
        for (min, max) in [
            ([-10.0, -10.0], [10.0, 10.0]),
            ([60.0, -5.0], [-100.0, 70.0]),
            ([170.0, 50.0], [190.0, 55.0]),
            ([-180.0, 89.0], [180.0, 90.0]),
            ([0.0, -90.0], [360.0, 90.0]),
        ] {
            let frame = Frame { min, max };
            let (bounds, mut seen) = (frame.bounds(Space::Globe).unwrap(), Bounds::EMPTY);
            for (i, j) in (0..=240).flat_map(|i| (0..=120).map(move |j| (i as f64, j as f64))) {
                let place = [min[0] + span(&frame) * i / 240.0, min[1] + frame.side(1) * j / 120.0];
                let at = Space::Globe.point(&place).unwrap();
                assert!(bounds.contains(at), "{place:?}");
                seen = seen.union(&Bounds::at(at));
            }
            let seen = seen.grown(1e-3 * seen.side(), 3);
            assert!(seen.contains(bounds.corner(0)) && seen.contains(bounds.corner(7)));
        }
    }

    #[test]
    fn places_are_framed_the_short_way_round() {
        let framed = |places: &[[f64; 2]]| {
            let Frame { min, max } = around(places.to_vec(), [0.0; 2]);
            [min[0], min[1], max[0], max[1]]
        };
        assert_eq!(framed(&[[-170.0, 1.0], [175.0, 2.0]]), [175.0, 1.0, -170.0, 2.0]);
        assert_eq!(framed(&[[5.0, 1.0], [5.0, 2.0]]), [5.0, 1.0, 5.0, 2.0]);
        let ring = |latitude| [-120.0, -30.0, 60.0, 150.0].map(|longitude| [longitude, latitude]);
        assert_eq!(framed(&ring(-80.0)), [-180.0, -90.0, 180.0, -80.0]);
        assert_eq!(framed(&ring(10.0)), [-180.0, -90.0, 180.0, 90.0]);
    }
}
