//! Changes of answer are placed on the boundary, and none is missed.

use proptest::prelude::*;
use pvd::Engine;

use crate::support::{ENGINES, Scene, places, query, scenes, seeded, shortfall};

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_reported_answer_holds_until_the_next_change(scene in scenes(), places in places(3)) {
        let (set, index, space) = (scene.set(), scene.index(), scene.space);
        for engine in ENGINES {
            let mut query = query(&index, engine);
            let mut last = query.changes(scene.point(places[0])).unwrap()[0].clone();
            for to in places[1..].iter().map(|&place| scene.point(place)) {
                let mut stretches = query.changes(to).unwrap().to_vec();
                stretches.insert(0, last);
                for (index, change) in stretches.iter().enumerate() {
                    let end = stretches.get(index + 1).map_or(to, |next| next.at);
                    for share in (0..25).map(|step| (f64::from(step) + 1e-5) / 24.00002) {
                        let at = space.between(change.at, end, share);
                        let is_apart = space.distance(at, end) > 1e-7 * scene.unit().max(10.0);
                        prop_assert!(!is_apart || shortfall(&set, at, &change.object) <= 2e-6, "{engine:?} at {at:?}");
                    }
                }
                last = stretches.pop().unwrap();
                last.at = to;
            }
        }
    }
}

#[test]
fn a_thin_cell_between_two_positions_is_found() {
    // The third point wins on 0.002 units of a path of 100.
    let scene =
        Scene::discs(&[(0.0, -1.0, 0.0), (0.0, 0.999, 0.0), (0.0, 1.0, 0.0), (0.0, 1.003, 0.0)]);
    let mut query = query(&scene.index(), Engine::Precomputed);
    query.changes(scene.point([0.3, -50.0, 0.0])).unwrap();
    let changes = query.changes(scene.point([0.3, 50.0, 0.0])).unwrap();
    assert_eq!(
        changes.iter().map(|change| change.object.id()).collect::<Vec<_>>(),
        ["1", "2", "3"]
    );
    for (change, y) in changes.iter().zip([-0.0005, 0.9995, 1.0015]) {
        assert!((change.at.axes()[1] - y).abs() < 1e-7);
    }
}

#[test]
fn long_ties_and_many_copies_take_bounded_work() {
    let copies = Scene::discs(&[(1.0, 1.0, 0.0); 100]);
    let nested = Scene::intervals(&[(-5.0, 5.0), (-1.0, 1.0)]);
    for scene in [copies, nested] {
        let mut query = query(&scene.index(), Engine::Incremental);
        query.changes(scene.point([-1e9, -1e9, 0.0])).unwrap();
        assert_eq!(query.changes(scene.point([1e9, 1e9, 0.0])).unwrap(), []);
        assert!(
            query.costs().requests < 10_000 && query.costs().integrations < 100_000,
            "{:?}",
            query.costs()
        );
    }
}
