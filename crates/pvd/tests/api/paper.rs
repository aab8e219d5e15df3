//! The places where the paper is wrong, each with the numbers that Equation 1 gives.

use pvd::{Engine, Space, Tolerance};
use pvd_bisector::{Pair, line, plane};

use crate::support::{ENGINES, Scene, query};

/// Every engine gives these probabilities, to four decimals, and names the first of the highest.
fn assert_chances(scene: &Scene, x: f64, y: f64, expected: &[f64], winner: &str) {
    let (index, at) = (scene.index(), scene.point([x, y, 0.0]));
    for engine in ENGINES {
        let mut query = query(&index, engine);
        assert_eq!(query.advance(at).unwrap().id(), winner);
        let chances = query.chances(at).unwrap();
        assert_eq!(chances.len(), expected.len());
        for chance in chances {
            assert!(
                (chance.probability - expected[chance.object.handle().0 as usize]).abs() < 6e-5,
                "{chances:?}"
            );
        }
    }
}

fn shift(discs: &[(f64, f64, f64)], along: f64) -> f64 {
    let set = Scene::discs(discs).set();
    plane::shift(&mut Pair::new(Space::Plane, set.objects(), 0, 1, Tolerance::MIN).unwrap(), along)
        .unwrap()
}

/// The answers from left to right along a horizontal line, with where each begins.
fn crossings(scene: &Scene, from: f64, to: f64, y: f64) -> Vec<(String, f64)> {
    let mut query = query(&scene.index(), Engine::Precomputed);
    let changes = [from, to].map(|x| query.changes(scene.point([x, y, 0.0])).unwrap().to_vec());
    changes.concat().iter().map(|change| (change.object.id().into(), change.at.axes()[0])).collect()
}

#[test]
fn the_example_on_the_line_is_an_even_race() {
    assert_chances(&Scene::intervals(&[(-9.0, -1.0), (3.0, 7.0)]), 0.0, 0.0, &[0.5, 0.5], "1");
}

#[test]
fn nested_intervals_tie_on_both_half_lines() {
    let scene = Scene::intervals(&[(-5.0, 5.0), (-1.0, 1.0)]);
    for x in [3.0, 4.0, 5.0, 7.5, 1e6, -3.0, -40.0] {
        assert_chances(&scene, x, 0.0, &[0.5, 0.5], "1");
    }
}

#[test]
fn an_interval_outside_the_pairs_range_matters() {
    let scene = Scene::intervals(&[(-5.0, 5.0), (-1.0, 1.0), (5.5, 6.0)]);
    assert_chances(&scene, 3.0, 0.0, &[0.4604, 0.2104, 0.3292], "0");
    assert_eq!(
        line::by_lemma(
            &Pair::new(Space::Line, scene.set().objects(), 0, 1, Tolerance::MIN).unwrap()
        ),
        None
    );
}

#[test]
fn the_shift_levels_off_far_from_the_axis() {
    let discs = [(0.0, 0.0, 15.0), (100.0, 0.0, 2.5)];
    assert!((shift(&discs, 0.0) + 0.366).abs() < 6e-4);
    assert!((shift(&discs, 2000.0) + 0.365).abs() < 6e-4);
    assert!((crossings(&Scene::discs(&discs), 0.0, 100.0, 2000.0)[1].1 - 49.635).abs() < 6e-4);
}

#[test]
fn the_bisector_of_overlapping_discs_crosses_beyond_the_larger_centre() {
    let discs = [(0.0, 0.0, 10.0), (4.0, 0.0, 2.0)];
    assert!((2.0 + shift(&discs, 0.0) + 3.06).abs() < 6e-3);
    assert!((crossings(&Scene::discs(&discs), -20.0, 20.0, 0.0)[1].1 + 3.06).abs() < 6e-3);
}

const CONCENTRIC: [(f64, f64, f64); 4] =
    [(0.0, 0.0, 2.0), (0.0, 0.0, 10.0), (40.0, 0.0, 2.0), (20.0, 20.0, 2.0)];

#[test]
fn the_larger_of_concentric_discs_can_win() {
    assert_chances(&Scene::discs(&CONCENTRIC), 20.0, 0.0, &[0.2021, 0.3936, 0.2021, 0.2021], "1");
}

#[test]
fn copies_share_and_so_lose() {
    let (sharp, vague) = ((-10.0, 0.0, 2.0), (10.0, 0.0, 8.0));
    assert_chances(&Scene::discs(&[sharp, vague]), 0.0, 0.0, &[0.5803, 0.4197], "0");
    assert_chances(&Scene::discs(&[sharp, vague, sharp]), 0.0, 0.0, &[0.3136, 0.3728, 0.3136], "1");
}

#[test]
fn cells_can_be_empty_or_in_parts() {
    let ids = |scene: &Scene, from, to| {
        crossings(scene, from, to, 0.0).into_iter().map(|change| change.0).collect::<Vec<_>>()
    };
    // The large disc wins only where the small ones split their chance.
    let between =
        Scene::discs(&[(0.0, 0.0, 2.0), (0.0, 0.0, 10.0), (40.0, 0.0, 2.0), (-40.0, 0.0, 2.0)]);
    assert_eq!(ids(&between, -40.0, 40.0), ["3", "1", "0", "1", "2"]);
    assert_eq!(ids(&Scene::discs(&CONCENTRIC[..2]), -100.0, 100.0), ["0"]);
}

#[test]
fn the_winner_need_not_neighbour_the_nearest_centre() {
    // On one line, centres neighbour only the next. Here the second and third are passed over.
    let scene =
        Scene::discs(&[(0.0, 0.0, 60.0), (1.0, 0.0, 60.0), (2.0, 0.0, 60.0), (3.0, 0.0, 1.0)]);
    assert_eq!(
        query(&scene.index(), Engine::Precomputed).advance(scene.point([0.0; 3])).unwrap().id(),
        "3"
    );
}

#[test]
fn a_third_disc_moves_the_bisector_abruptly() {
    let discs = [(0.0, 0.0, 15.0), (100.0, 0.0, 2.5), (50.0, 108.0, 8.0)];
    for (y, expected) in [(36.0, -0.365), (42.0, 0.969)] {
        assert!((shift(&discs, y) - expected).abs() < 6e-4, "{}", shift(&discs, y));
        assert!(
            (crossings(&Scene::discs(&discs), 0.0, 100.0, y)[1].1 - 50.0 - expected).abs() < 6e-4
        );
    }
}

#[test]
fn a_known_object_can_overtake_the_local_winner() {
    // With only the first two known, the first leads, and it beats a point at the region's edge.
    let discs = [(-15.0, 0.0, 3.0), (14.0, 0.0, 12.0), (0.0, 16.0, 0.0)];
    assert_chances(&Scene::discs(&discs[..2]), 0.0, 0.0, &[0.5314, 0.4686], "0");
    assert_chances(&Scene::discs(&discs), 0.0, 0.0, &[0.3978, 0.4537, 0.1485], "1");
    let (set, origin) = (Scene::discs(&discs[..2]).set(), pvd::Point::default());
    let mut judge = pvd_bisector::Judge::new(Space::Plane, Tolerance::default());
    assert_eq!(judge.winner_within(set.objects(), origin, 16.0), None);
    assert_eq!(judge.winner_within(set.objects(), origin, 18.5), Some(0));
}
