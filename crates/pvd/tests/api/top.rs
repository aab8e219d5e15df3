//! The continuous top K is the ranking that integrating at each position gives.

use proptest::prelude::*;
use pvd::{BuildOptions, Engine, Index, Object, QueryOptions, Space};
use pvd_workload::{Distribution, Heading, Walk};

use crate::support::{ENGINES, Scene, places, query, scenes, seeded, truth};

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn each_rank_has_the_probability_of_that_rank(scene in scenes(), start in places(1), k in 1..5_usize, known in 1..20_usize) {
        let (set, index) = (scene.set(), scene.index());
        let mut queries = ENGINES.map(|engine| index.query(&QueryOptions::default().engine(engine).k(known)).unwrap());
        let (from, to) = (scene.point(start[0]), scene.point([50.0; 3]));
        // Steps are short, so that most positions are answered from a safe region.
        for at in (0..600).map(|step| scene.space.between(from, to, f64::from(step) / 600.0)) {
            let p = truth(&set, at);
            let mut sorted = p.clone();
            sorted.sort_by(|a, b| b.total_cmp(a));
            for query in &mut queries {
                let top = query.top(at, k).unwrap();
                prop_assert!(top.len() <= k);
                for (rank, best) in sorted.iter().enumerate().take(k) {
                    let own = top.get(rank).map_or(0.0, |object| p[object.handle().0 as usize]);
                    prop_assert!((own - best).abs() <= 1e-6, "rank {rank} at {at:?}: {top:?} for {p:?}");
                }
            }
        }
    }
}

#[test]
fn it_lists_what_chances_lists_with_far_fewer_integrations() {
    let set = pvd_workload::objects(Space::Plane, Distribution::Uniform, 10_000, 4).unwrap();
    let corner =
        set.objects().iter().filter(|object| object.centre().axes().iter().all(|&x| x < 2000.0));
    let set = pvd::ObjectSet::from_objects(Space::Plane, corner.cloned()).unwrap();
    let index = Index::build(set, &BuildOptions::default()).unwrap();
    for engine in [Engine::Precomputed, Engine::Incremental] {
        let (mut moving, mut fixed) = (query(&index, engine), query(&index, Engine::Sampled));
        for at in Walk::new(Space::Plane, Heading::Directional, 2000.0, 1).take(5000) {
            let expected = fixed.chances(at).unwrap().iter().take(3);
            let expected: Vec<&str> = expected
                .filter(|chance| chance.probability > 1e-6)
                .map(|chance| chance.object.id())
                .collect();
            let top: Vec<&str> = moving.top(at, 3).unwrap().iter().map(Object::id).collect();
            assert!(top.starts_with(&expected), "{top:?} against {expected:?}");
        }
        let (few, many) = (moving.costs().integrations, fixed.costs().integrations);
        assert!(3 * few < many, "{engine:?}: {few} against {many}");
    }
}

#[test]
fn a_slow_query_keeps_a_ranking_that_no_dominance_gives() {
    let scene = Scene::discs(&[(-10.0, 0.0, 2.0), (10.0, 0.0, 8.0), (0.0, 13.0, 12.0)]);
    let mut query = query(&scene.index(), Engine::Incremental);
    for step in 0..1000 {
        let top = query.top(scene.point([-1e-4 * f64::from(step), 0.0, 0.0]), 3).unwrap();
        assert_eq!(top.iter().map(Object::id).collect::<Vec<_>>(), ["0", "1", "2"]);
    }
    assert!(query.costs().integrations < 10, "{:?}", query.costs());
}

#[test]
fn copies_are_ranked_in_the_order_of_adding() {
    let scene =
        Scene::discs(&[(50.0, 0.0, 1.0), (3.0, 0.0, 2.0), (3.0, 0.0, 2.0), (3.0, 0.0, 2.0)]);
    for engine in ENGINES {
        let mut query = query(&scene.index(), engine);
        let top = query.top(scene.point([0.0; 3]), 9).unwrap();
        assert_eq!(top.iter().map(Object::id).collect::<Vec<_>>(), ["1", "2", "3"]);
    }
}
