//! Cores are right up to their very edges.

use proptest::prelude::*;
use pvd::{ObjectSet, Point, Space, Tolerance};
use pvd_cell::Tile;
use pvd_diagram::Builder;
use pvd_workload::Distribution;

use crate::support::{scenes, seeded, shortfall, truth};

/// Bisects from each corner of a leaf towards the next few until the core ends, and checks the
/// winner on the last bit inside and a little further in. Returns the number of edges checked.
fn check_edges(set: &ObjectSet, tile: &Tile, every: usize) -> usize {
    let space = set.space();
    let mut checked = 0;
    for leaf in tile.leaves().step_by(every) {
        let corners = 1 << space.axes();
        let inset = |corner: usize| {
            space.project(Space::Plane.between(
                leaf.bounds.corner(corner),
                leaf.bounds.centre(),
                if space.is_flat() { 1e-9 } else { 0.5 },
            ))
        };
        for (from, to) in
            (0..corners).flat_map(|a| [1, corners - 1].map(|flip| (inset(a), inset(a ^ flip))))
        {
            let glanced = tile.glance(from);
            assert!(glanced.is_none() || glanced == tile.core_at(from).map(|core| core.winner()));
            if let Some(listed) = tile.candidates_at(from).filter(|_| tile.bounds().contains(from))
            {
                let p = truth(set, from);
                let sum: f64 =
                    listed.map(|index| p[tile.objects()[index].handle().0 as usize]).sum();
                assert!(sum > 1.0 - 1e-6, "{sum} at {from:?}");
            }
            let Some(winner) = tile.winner_at(from) else { continue };
            let at = |share: f64| -> Point { space.between(from, to, share) };
            let (mut inside, mut outside) = (0.0, 1.0);
            for _ in 0..50 {
                let middle = 0.5 * (inside + outside);
                *if tile.winner_at(at(middle)) == Some(winner) {
                    &mut inside
                } else {
                    &mut outside
                } = middle;
            }
            for place in [at(inside), at(inside * 0.999)]
                .into_iter()
                .filter(|&p| tile.winner_at(p) == Some(winner))
            {
                let behind = shortfall(set, place, &tile.objects()[winner]);
                assert!(
                    behind < 1e-8,
                    "{:?} is {behind} behind at {place:?}",
                    tile.objects()[winner]
                );
                checked += 1;
            }
        }
    }
    checked
}

fn tiles(set: &ObjectSet) -> Vec<Tile> {
    Builder::new(set.space(), Tolerance::default()).build(set.objects())
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn the_winner_wins_on_the_edge_of_its_core(scene in scenes()) {
        let set = scene.set();
        let checked: usize = tiles(&set).iter().map(|tile| check_edges(&set, tile, 3)).sum();
        prop_assert!(checked > 0);
    }
}

#[test]
fn also_in_a_crowd() {
    let spread = pvd_workload::objects(Space::Plane, Distribution::Uniform, 120, 3).unwrap();
    let crowd = spread.objects().iter().map(|object| {
        let centre = Point::from_axes(object.centre().axes().map(|x| x / 400.0));
        pvd::Object::new(object.id(), centre, object.radius() + 10.0).unwrap()
    });
    let set = ObjectSet::from_objects(Space::Plane, crowd).unwrap();
    let tiles = tiles(&set);
    assert!(tiles.iter().any(|tile| tile.candidates().is_none()));
    assert!(tiles.iter().map(|tile| check_edges(&set, tile, 23)).sum::<usize>() > 50);
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let set = pvd_workload::objects(Space::Plane, Distribution::Zipf, 200, 1).unwrap();
    let on = |threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| tiles(&set))
    };
    assert_eq!(on(1), on(3));
}
