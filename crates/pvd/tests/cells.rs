//! Outlines against the answers of queries.

use std::collections::HashSet;

use geo::{Area, Coord, CoordsIter, Distance, Euclidean, Intersects, LinesIter, Point, Validation};
use pvd::cells::{Cell, Frame, OutlineError};
use pvd::{BuildOptions, Error, Index, Object, ObjectSet, QueryOptions, Space};

const SQUARE: Frame = Frame { min: [-20.0; 2], max: [120.0; 2] };

/// Evenly spread pairs of shares, from irrational steps.
fn spread(count: usize) -> impl Iterator<Item = [f64; 2]> {
    (1..=count).map(|i| [0.754_877_666_2, 0.569_840_291].map(|step| (i as f64 * step).fract()))
}

fn index(space: Space, discs: impl IntoIterator<Item = [f64; 3]>) -> Index {
    let mut set = ObjectSet::new(space);
    for (id, disc) in discs.into_iter().enumerate() {
        let centre = space.point(&disc[..space.dimension()]).unwrap();
        set.push(Object::new(id.to_string(), centre, disc[2]).unwrap()).unwrap();
    }
    Index::build(set, &BuildOptions::default()).unwrap()
}

fn mixed(count: usize) -> impl Iterator<Item = [f64; 3]> {
    let radius = |i: usize| [0.0, 2.0, 9.0, 4.5, 25.0, 1.0, 13.0][i % 7];
    spread(count).enumerate().map(move |(i, [x, y])| [100.0 * x * x, 100.0 * y, radius(i)])
}

fn places(frame: Frame, count: usize) -> impl Iterator<Item = [f64; 2]> {
    spread(count).map(move |[v, u]| {
        let [x, y] = [(0, u), (1, v)].map(|(a, s)| frame.min[a] + s * sides(frame)[a]);
        [if frame.min[0] > frame.max[0] && x > 180.0 { x - 360.0 } else { x }, y]
    })
}

fn sides(Frame { min, max }: Frame) -> [f64; 2] {
    [max[0] - min[0] + if min[0] > max[0] { 360.0 } else { 0.0 }, max[1] - min[1]]
}

/// The mixed discs over a frame of the globe, with `unit` metres for each unit of radius.
fn on_globe(frame: Frame, unit: f64) -> Index {
    let discs = places(frame, 40).zip(mixed(40));
    index(Space::Globe, discs.map(|([x, y], [_, _, radius])| [x, y, unit * radius]))
}

/// Checks that the cells are valid and tile the frame, and that a place outside its winner's cell
/// is rare by default, or else within the precision of it.
fn checked(index: &Index, frame: Frame, precision: Option<f64>) -> Vec<Cell> {
    let cells = index.cells(&frame, precision).unwrap();
    let mut edges = HashSet::new();
    for cell in &cells {
        assert_eq!(cell.shape.check_validation(), Ok(()), "cell {}", cell.object.id());
        let rings =
            cell.shape.iter().flat_map(|part| part.interiors().iter().chain([part.exterior()]));
        for line in rings.flat_map(|ring| ring.lines()) {
            assert!(edges.insert([line.start, line.end].map(|c| [c.x, c.y].map(f64::to_bits))));
        }
    }
    for &[a, b] in &edges {
        let on_frame = (0..2)
            .any(|i| a[i] == b[i] && [frame.min[i], frame.max[i]].contains(&f64::from_bits(a[i])));
        let is_cut =
            !index.space().is_flat() && a[0] == b[0] && f64::from_bits(a[0]).abs() == 180.0;
        assert!((on_frame || is_cut) != edges.contains(&[b, a]), "an edge is not shared");
    }
    let area: f64 = cells.iter().map(|cell| cell.shape.signed_area()).sum();
    let whole = sides(frame)[0] * sides(frame)[1];
    assert!((area / whole - 1.0).abs() < 1e-9);

    let (mut query, mut wrong) = (index.query(&QueryOptions::default()).unwrap(), 0);
    for place in places(frame, 20_000) {
        let winner = query.advance(index.space().point(&place).unwrap()).unwrap();
        let shape = &cells.iter().find(|cell| cell.object == *winner).unwrap().shape;
        if !shape.intersects(&Coord::from(place)) {
            wrong += 1;
            assert!(
                precision.is_none_or(|most| Euclidean.distance(shape, &Point::from(place)) <= most)
            );
        }
    }
    assert!(precision.is_some() || wrong <= 20, "{wrong} of 20,000 are wrong");
    cells
}

#[test]
fn mixed_radii_at_each_precision() {
    let index = index(Space::Plane, mixed(40));
    for precision in [None, Some(1.0), Some(0.1), Some(0.001)] {
        checked(&index, SQUARE, precision);
    }
}

#[test]
fn concentric_discs() {
    checked(
        &index(
            Space::Plane,
            mixed(8).flat_map(|[x, y, r]| [3.0, 11.0, 30.0].map(|more| [x, y, r + more])),
        ),
        SQUARE,
        None,
    );
}

#[test]
fn a_later_copy_has_no_cell() {
    let cells = checked(&index(Space::Plane, mixed(10).chain(mixed(10))), SQUARE, None);
    assert!(cells.iter().all(|cell| cell.object.handle().0 < 10));
}

#[test]
fn near_copies_share_their_region() {
    let twins = mixed(6).flat_map(|[x, y, r]| [[x, y, r + 1.0], [x + 1e-3, y, r + 1.0]]);
    checked(&index(Space::Plane, twins), SQUARE, None);
}

#[test]
fn a_lattice_has_no_slivers() {
    let lattice = |radii: [f64; 2]| {
        (0..25).map(move |i| [25.0 * (i % 5) as f64, 25.0 * (i / 5) as f64, radii[i % 2]])
    };
    checked(&index(Space::Plane, lattice([14.0, 4.0])), SQUARE, None);
    let cells = checked(&index(Space::Plane, lattice([4.0, 4.0])), SQUARE, None);
    assert_eq!(cells.iter().map(|cell| cell.shape.0.len()).collect::<Vec<_>>(), [1; 25]);
    assert!((cells[12].shape.unsigned_area() - 625.0).abs() < 0.5);
}

#[test]
fn a_cell_in_two_parts() {
    // The two sharp objects take the middle of the vague one, and leave it both sides.
    let index = index(Space::Plane, [[50.0, 50.0, 40.0], [50.0, 40.0, 0.5], [50.0, 60.0, 0.5]]);
    let parts = &checked(&index, SQUARE, None)[0].shape.0;
    assert_eq!(parts.len(), 2);
    assert!((parts[0].unsigned_area() / parts[1].unsigned_area() - 1.0).abs() < 0.02);
}

#[test]
fn one_object_takes_the_frame_in_any_units() {
    for (x, radius) in [(0.0, 0.0), (1e9, 1.0), (1e-60, 1e-62)] {
        let index = index(Space::Plane, [[x, x, radius]]);
        assert_eq!(
            checked(&index, index.frame().unwrap(), None)[0].shape.0[0].exterior().0.len(),
            5
        );
    }
}

#[test]
fn a_city() {
    let index = on_globe(Frame { min: [-0.1, 51.45], max: [0.05, 51.55] }, 100.0);
    let frame = index.frame().unwrap();
    assert!(sides(frame)[0] < 0.25 && sides(frame)[1] < 0.16, "{frame:?}");
    checked(&index, frame, None);
}

#[test]
fn cells_are_cut_at_the_antimeridian() {
    let index = on_globe(Frame { min: [178.0, -18.0], max: [-179.0, -15.0] }, 3e3);
    let frame = index.frame().unwrap();
    assert!(frame.min[0] > 177.0 && frame.max[0] < -178.0, "{frame:?}");
    let cells = checked(&index, frame, None);
    let reaches = |cell: &Cell, x: f64| cell.shape.coords_iter().any(|place| place.x == x);
    assert!(cells.iter().any(|cell| reaches(cell, 180.0)));
    assert!(cells.iter().all(|cell| reaches(cell, 180.0) == reaches(cell, -180.0)));
}

#[test]
fn one_cell_holds_each_pole() {
    for pole in [90.0_f64, -90.0] {
        let discs = spread(40).zip(mixed(40)).map(|([u, v], [_, _, radius])| {
            [360.0 * u - 180.0, pole - (0.1 * v.sqrt()).copysign(pole), 200.0 * radius]
        });
        let index = index(Space::Globe, discs);
        let cells = checked(&index, index.frame().unwrap(), None);
        let holds = |cell: &&Cell| cell.shape.coords_iter().any(|place| place.y == pole);
        assert_eq!(cells.iter().filter(holds).count(), 1);
    }
}

#[test]
fn boundaries_may_meet_at_a_pole_and_follow_the_antimeridian() {
    let index = index(Space::Globe, [-135.0, -45.0, 45.0, 135.0].map(|x| [x, 80.0, 5e4]));
    for frame in [index.frame().unwrap(), Frame::WORLD] {
        assert_eq!(checked(&index, frame, None).len(), 4);
    }
}

#[test]
fn the_whole_world() {
    let index = on_globe(Frame::WORLD, 5e4);
    assert_eq!(index.frame().unwrap(), Frame::WORLD);
    checked(&index, Frame::WORLD, None);
    checked(&index, Frame { min: [20.0, -90.0], max: [-60.0, 30.0] }, None);
    assert!(matches!(
        index.bands(&Frame::WORLD, None),
        Err(Error::Outline(OutlineError::NoBands(_)))
    ));
    let town = on_globe(Frame { min: [10.0, 50.0], max: [10.2, 50.1] }, 20.0);
    checked(&town, Frame::WORLD, None);
}

#[test]
fn precision_on_the_globe_is_in_metres() {
    let globe = Space::Globe;
    let index = index(globe, [[170.0, 60.0, 10.0], [-150.0, 75.0, 10.0]]);
    let cells = index.cells(&Frame::WORLD, Some(100.0)).unwrap();
    let lines = cells[0].shape.lines_iter().filter(|line| line.dx() != 0.0 && line.dy() != 0.0);
    let gaps = lines.map(|line| {
        let at = globe.point(&<[f64; 2]>::from((line.start + line.end) / 2.0)).unwrap();
        let [a, b] = [0, 1].map(|cell| globe.distance(at, cells[cell].object.centre()));
        // The difference of distances changes by at most 2 m for each metre moved.
        0.5 * (a - b).abs()
    });
    let worst = gaps.fold(0.0, f64::max);
    assert!((1.0..=100.0).contains(&worst), "{worst}");
}

#[test]
fn threads_change_nothing() {
    let index = index(Space::Plane, mixed(20));
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| (index.cells(&SQUARE, None).unwrap(), index.bands(&SQUARE, None).unwrap()))
    });
    assert!(one == three);
}

#[test]
fn bands_are_where_no_core_holds() {
    for space in [Space::Line, Space::Plane] {
        let index = index(space, mixed(12));
        let objects = index.objects_around(&SQUARE.bounds(space).unwrap()).unwrap();
        let tiles = pvd_diagram::Builder::new(space, Default::default()).build(&objects);
        let frame = Frame { min: [0.0; 2], max: [100.0; 2] };
        let holds: Box<dyn Fn([f64; 2]) -> bool> = if space == Space::Line {
            let bands = pvd_outline::band_ranges(space, &tiles, &frame).unwrap();
            Box::new(move |[x, _]| bands.iter().any(|band| band[0] < x && x < band[1]))
        } else {
            let bands = pvd_outline::bands(space, &tiles, &frame, Some(1e-4)).unwrap();
            Box::new(move |place| bands.intersects(&Coord::from(place)))
        };
        let mut in_band = 0;
        for place in places(frame, 4000) {
            let at = space.point(&place[..space.dimension()]).unwrap();
            let is_band = tiles.iter().all(|tile| tile.winner_at(at).is_none());
            assert_eq!(holds(place), is_band, "{place:?}");
            in_band += usize::from(is_band);
        }
        assert!(in_band > 0);
    }
}

#[test]
fn ranges_cover_the_line_and_name_the_winner() {
    let index = index(Space::Line, mixed(30).chain(mixed(3)));
    let ranges = index.ranges(&SQUARE).unwrap();
    assert_eq!([ranges[0].lower, ranges[ranges.len() - 1].upper], [-20.0, 120.0]);
    assert!(
        ranges.windows(2).all(|two| two[0].upper == two[1].lower && two[0].object != two[1].object)
    );
    let mut query = index.query(&QueryOptions::default()).unwrap();
    for [x, _] in places(SQUARE, 2000) {
        let range = ranges.iter().find(|range| x < range.upper).unwrap();
        assert_eq!(query.advance(Space::Line.point(&[x]).unwrap()).unwrap(), &range.object, "{x}");
    }
}

#[test]
fn bad_requests_are_refused() {
    use OutlineError::*;
    let (line, plane) = (index(Space::Line, mixed(2)), index(Space::Plane, mixed(2)));
    assert!(matches!(line.cells(&SQUARE, None), Err(Error::Outline(NoPolygons(_)))));
    assert!(matches!(plane.ranges(&SQUARE), Err(Error::Outline(NoRanges(_)))));
    for precision in [1e-12, 0.0, -1.0, f64::NAN] {
        assert!(matches!(
            plane.cells(&SQUARE, Some(precision)),
            Err(Error::Outline(Precision { .. }))
        ));
    }
    let ending = |y| plane.cells(&Frame { max: [120.0, y], ..SQUARE }, None);
    assert!(matches!(ending(-20.0), Err(Error::Outline(EmptyFrame { .. }))));
    assert!(matches!(ending(f64::NAN), Err(Error::Outline(Corner(_)))));
}
