//! The published diagram against the paper's closed forms, Equation 1 and awkward input.

use pvd_bisector::Judge;
use pvd_model::{Object, Point, Space, Tolerance};
use pvd_published::{Diagram, Error};
use pvd_workload::{Distribution, Heading, Walk};

fn at(x: f64, y: f64) -> Point {
    Point::from_axes([x, y, 0.0])
}

/// Objects given as (x, y, radius) and named by their place in the list.
fn objects(list: &[(f64, f64, f64)]) -> Vec<Object> {
    let object = |(id, &(x, y, r)): (usize, _)| Object::new(id.to_string(), at(x, y), r).unwrap();
    list.iter().enumerate().map(object).collect()
}

fn build(space: Space, objects: &[Object]) -> Diagram {
    Diagram::build(space, objects, Tolerance::default()).unwrap()
}

fn answer(diagram: &Diagram, at: Point) -> &str {
    diagram.cursor().advance(at).unwrap().id()
}

/// The owners of the ranges from left to right, and the cuts between them.
fn ranges(ends: &[(f64, f64)]) -> (String, Vec<f64>) {
    let list: Vec<_> = ends.iter().map(|(l, u)| (0.5 * (l + u), 0.0, 0.5 * (u - l))).collect();
    let diagram = build(Space::Line, &objects(&list));
    let cuts = diagram.cells().skip(1).map(|cell| cell.bounds().unwrap().min[0]).collect();
    (diagram.cells().map(|cell| cell.object().id()).collect(), cuts)
}

#[test]
fn the_lemmas_give_the_cuts_on_the_line() {
    assert_eq!(ranges(&[(0.0, 4.0), (2.0, 6.0)]), ("01".into(), vec![3.0]));
    assert_eq!(ranges(&[(0.0, 8.0), (12.0, 16.0)]), ("01".into(), vec![9.0]));
    assert_eq!(ranges(&[(0.0, 10.0), (0.0, 2.0)]), ("10".into(), vec![3.5]));
    assert_eq!(ranges(&[(0.0, 10.0), (8.0, 10.0)]), ("01".into(), vec![6.5]));
    assert_eq!(ranges(&[(-5.0, 5.0), (-1.0, 1.0)]), ("010".into(), vec![-3.0, 3.0]));
}

#[test]
fn a_search_on_the_line_ends_at_the_tie() {
    let (owners, cuts) = ranges(&[(0.0, 10.0), (8.0, 11.0)]);
    assert_eq!(owners, "01");
    let pair = objects(&[(5.0, 0.0, 5.0), (9.5, 0.0, 1.5)]);
    let mut judge = Judge::new(Space::Line, Tolerance::default());
    let ranking = judge.ranking(&pair, at(cuts[0], 0.0));
    assert!((ranking[0].1 - ranking[1].1).abs() < 1e-6, "{ranking:?}");
}

#[test]
fn a_region_runs_from_the_edge_to_the_tie_and_a_third_disc_widens_it() {
    let discs = objects(&[(0.0, 0.0, 15.0), (100.0, 0.0, 2.5), (50.0, 108.0, 8.0)]);
    let pair = build(Space::Plane, &discs[..2]);
    let boxes: Vec<_> = pair.cells().map(|cell| cell.bounds().unwrap()).collect();
    assert!((boxes[0].max[0] - (50.0 - 0.366)).abs() < 1e-3, "{boxes:?}");
    assert_eq!(boxes[1].min[0], 50.0);
    assert!(pair.cell_at(at(50.5, 0.0)).unwrap().is_some());
    assert!(build(Space::Plane, &discs).cell_at(at(50.5, 0.0)).unwrap().is_none());
}

#[test]
fn the_larger_of_concentric_discs_is_discarded_though_it_can_win() {
    let discs = objects(&[(0.0, 0.0, 2.0), (0.0, 0.0, 10.0), (40.0, 0.0, 2.0), (20.0, 20.0, 2.0)]);
    let (diagram, place) = (build(Space::Plane, &discs), at(19.9, 0.0));
    assert_eq!(Judge::new(Space::Plane, Tolerance::default()).winner(&discs, place), Some(1));
    assert_eq!((answer(&diagram, place), diagram.cells().len()), ("0", 3));
}

#[test]
fn uniform_discs_are_nearly_always_right_and_each_cell_is_in_its_box() {
    let set = pvd_workload::objects(Space::Plane, Distribution::Uniform, 1000, 1).unwrap();
    let diagram = build(Space::Plane, set.objects());
    let mut judge = Judge::new(Space::Plane, Tolerance::default());
    let (mut cursor, mut wrong) = (diagram.cursor(), 0);
    for place in Walk::new(Space::Plane, Heading::Directional, 10_000.0, 1).take(10_000) {
        let winner = &set.objects()[judge.winner(set.objects(), place).unwrap()];
        wrong += usize::from(cursor.advance(place).unwrap() != winner);
        let scanned = diagram.cells().find(|cell| cell.contains(place)).map(|cell| cell.index());
        assert_eq!(diagram.cell_at(place).unwrap().map(|cell| cell.index()), scanned);
    }
    assert!(wrong <= 5 && cursor.costs().requests < 500, "{wrong}, {}", cursor.costs().requests);
}

#[test]
fn rows_repeats_points_and_single_objects_work_in_any_unit() {
    for space in [Space::Line, Space::Plane] {
        for unit in [1e-90, 1.0, 1e90] {
            for (count, copies, size) in [(1, 1, 1.0), (1, 9, 0.0), (2, 1, 0.0), (300, 2, 1.0)] {
                let slope = if space == Space::Plane { 0.5 } else { 0.0 };
                let row = (0..count * copies).map(|index| {
                    let place = f64::from(index % count);
                    let x = 10.0 * place * unit;
                    (x, slope * x, size * (1.0 + place % 3.0) * unit)
                });
                let all = objects(&row.collect::<Vec<_>>());
                let diagram = build(space, &all);
                for object in &all[..count as usize] {
                    assert_eq!(answer(&diagram, object.centre()), object.id(), "{space:?} {unit}");
                }
                assert_eq!(answer(&diagram, at(-1e6 * unit, 0.0)), "0");
            }
        }
    }
}

#[test]
fn bad_input_is_an_error() {
    let build = |space, list: &[_]| Diagram::build(space, &objects(list), Tolerance::default());
    assert!(matches!(build(Space::Plane, &[]), Err(Error::NoObjects)));
    assert!(matches!(build(Space::Line, &[(0.0, 1.0, 1.0)]), Err(Error::Model(_))));
    let diagram = build(Space::Plane, &[(0.0, 1.0, 1.0)]).unwrap();
    assert!(matches!(diagram.cursor().advance(at(f64::NAN, 0.0)), Err(Error::Model(_))));
}

#[test]
fn the_sweep_stalls_where_the_heuristic_leaves_out_a_bisector() {
    // The first leads again after the second, and is never compared with the third.
    let (owners, _) = ranges(&[(31.0, 57.0), (32.0, 39.0), (71.0, 88.0)]);
    assert!(owners.ends_with("10"), "{owners}");
}
