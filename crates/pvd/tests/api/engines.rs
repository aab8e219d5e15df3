//! Every engine gives Equation 1's answer, wherever the scene lies and in whatever units.

use proptest::prelude::*;
use pvd::{BuildOptions, Engine, Index, ObjectSet, Point, QueryOptions, Space};
use pvd_workload::{Distribution, Heading, Walk};

use crate::support::{ENGINES, Scene, places, query, scenes, scenes_in, seeded, shortfall, truth};

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn engines_agree_with_equation_1(scene in scenes(), places in places(60), k in 1..6_usize) {
        let (set, index) = (scene.set(), scene.index());
        for engine in ENGINES {
            let mut query = index.query(&QueryOptions::default().engine(engine).k(k)).unwrap();
            for at in places.iter().map(|&place| scene.point(place)) {
                prop_assert!(shortfall(&set, at, query.advance(at).unwrap()) <= 1e-6, "{engine:?} at {at:?}");
                let winner = query.advance(at).unwrap().clone();
                let integrations = query.costs().integrations;
                prop_assert!(query.contenders(at).unwrap().contains(&winner));
                prop_assert_eq!(query.costs().integrations, integrations);
                let mut p = truth(&set, at);
                for chance in query.chances(at).unwrap() {
                    p[chance.object.handle().0 as usize] -= chance.probability;
                }
                prop_assert!(p.iter().all(|error| error.abs() <= 1e-6), "{engine:?} at {at:?}: {p:?}");
            }
        }
    }

    #[test]
    fn slow_queries_are_right_from_their_own_cores(scene in scenes(), start in places(1), k in 1..20_usize) {
        let set = scene.set();
        let index = Index::build(set.clone(), &BuildOptions::default().diagram(false)).unwrap();
        let mut query = index.query(&QueryOptions::default().k(k)).unwrap();
        let (from, to) = (scene.point(start[0]), scene.point([50.0; 3]));
        for at in (0..1500).map(|step| scene.space.between(from, to, f64::from(step) / 1500.0)) {
            prop_assert!(shortfall(&set, at, query.advance(at).unwrap()) <= 1e-6, "{at:?}");
        }
    }

    #[test]
    fn motion_scale_and_row_order_change_no_answer(
        scene in scenes_in(&[Space::Plane]),
        places in places(60),
        angle in 0.0..6.3_f64,
        scale in (-60..60).prop_map(|exponent| 7.0_f64.powi(exponent)),
        shift in prop::array::uniform2(-1e4..1e4),
    ) {
        let (sin, cos) = angle.sin_cos();
        let moved = |[x, y, _]: [f64; 3]| [(x * cos - y * sin + shift[0]) * scale, (x * sin + y * cos + shift[1]) * scale, 0.0];
        let rows = scene.rows.iter().rev().map(|&(centre, radius)| (moved(centre), radius * scale)).collect();
        let other = Scene { rows, gaussians: scene.gaussians.reverse_bits() >> (16 - scene.rows.len()), ..scene };
        let (set, mut query) = (scene.set(), query(&other.index(), Engine::Precomputed));
        for place in places {
            let row = set.len() - 1 - query.advance(other.point(moved(place))).unwrap().handle().0 as usize;
            prop_assert!(shortfall(&set, scene.point(place), &set.objects()[row]) <= 1e-6);
        }
    }

    #[test]
    fn answers_are_right_far_outside(scene in scenes(), direction in prop::array::uniform3(-1.0..1.0)) {
        let (set, index) = (scene.set(), scene.index());
        for engine in ENGINES {
            let mut query = query(&index, engine);
            for at in [1e3, 1e6, 1e12, 1e18, 1e90].map(|far| scene.point(direction.map(|x| x * far))) {
                prop_assert!(shortfall(&set, at, query.advance(at).unwrap()) <= 1e-6, "{engine:?} at {at:?}");
            }
        }
    }
}

#[test]
fn engines_agree_along_paths_through_a_skewed_set() {
    for space in crate::support::SPACES {
        let set = pvd_workload::objects(space, Distribution::Zipf, 400, 2).unwrap();
        let index = Index::build(set.clone(), &BuildOptions::default()).unwrap();
        for engine in ENGINES {
            let mut query = query(&index, engine);
            for at in Walk::new(space, Heading::Directional, 300.0, 5).step(2.0).take(400) {
                assert!(
                    shortfall(&set, at, query.advance(at).unwrap()) <= 1e-6,
                    "{engine:?} at {at:?}"
                );
            }
            assert_eq!(query.costs().positions, 400);
            assert_eq!(query.costs().requests == 400, engine == Engine::Sampled);
        }
    }
}

#[test]
fn misuse_is_an_error_that_leaves_the_query_usable() {
    let scene = Scene::discs(&[(0.0, 0.0, 1.0), (5.0, 0.0, 2.0)]);
    let index = scene.index();
    for engine in ENGINES {
        let mut query = query(&index, engine);
        for bad in
            [[f64::NAN, 0.0, 0.0], [0.0, f64::INFINITY, 0.0], [0.0, 0.0, 1.0], [1e200, 0.0, 0.0]]
        {
            assert_eq!(query.advance(scene.point([0.0; 3])).unwrap().id(), "0");
            assert!(query.advance(Point::from_axes(bad)).is_err());
            assert!(query.chances(Point::from_axes(bad)).is_err());
            assert!(query.changes(Point::from_axes(bad)).is_err());
        }
    }
    assert!(index.query(&QueryOptions::default().window(-1.0)).is_err());
    assert!(Index::build(ObjectSet::new(Space::Plane), &BuildOptions::default()).is_err());
    let bare = Index::build(scene.set(), &BuildOptions::default().diagram(false)).unwrap();
    assert!(bare.query(&QueryOptions::default().engine(Engine::Precomputed)).is_err());
}

#[test]
fn fetching_ahead_saves_requests_and_no_more_is_fetched() {
    let spread = pvd_workload::objects(Space::Plane, Distribution::Uniform, 10_000, 1).unwrap();
    let strip = spread.objects().iter().filter(|object| object.centre().axes()[1] < 1000.0);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("strip.pvd");
    pvd::Store::create(
        &path,
        ObjectSet::from_objects(Space::Plane, strip.cloned()).unwrap(),
        &BuildOptions::default(),
    )
    .unwrap();
    let index = pvd::Store::open(&path, &Default::default()).unwrap().index();
    let [ahead, centred] =
        [QueryOptions::default(), QueryOptions::default().window(400.0)].map(|options| {
            let mut query = index.query(&options).unwrap();
            for step in (0..2000).map(f64::from) {
                query
                    .advance(
                        Space::Plane
                            .point(&[5.0 * step, 500.0 + 100.0 * (step / 100.0).sin()])
                            .unwrap(),
                    )
                    .unwrap();
            }
            query.costs()
        });
    assert!(ahead.requests < 20 && ahead.bytes <= centred.bytes, "{ahead:?} against {centred:?}");
}

#[test]
fn engines_agree_inside_a_crowd_of_every_size() {
    for space in [Space::Line, Space::Plane, Space::Volume] {
        let spread = pvd_workload::objects(space, Distribution::Uniform, 150, 3).unwrap();
        let scale = 60.0 / pvd_workload::side(space, 150);
        let crowd = spread.objects().iter().enumerate().map(|(row, object)| {
            let centre = Point::from_axes(object.centre().axes().map(|x| x * scale));
            let radius = if row % 3 == 0 { 40.0 } else { object.radius().powi(2) / 2.0 + 15.0 };
            let law = if row % 50 == 1 { pvd::Law::Gaussian } else { pvd::Law::Uniform };
            pvd::Object::new(object.id(), centre, radius).unwrap().with_law(law)
        });
        let set = ObjectSet::from_objects(space, crowd).unwrap();
        let index = Index::build(set.clone(), &BuildOptions::default().diagram(false)).unwrap();
        let mut queries =
            [Engine::Incremental, Engine::Sampled].map(|engine| query(&index, engine));
        for at in Walk::new(space, Heading::Directional, 60.0, 1).step(1.5).take(40) {
            let p = truth(&set, at);
            for query in &mut queries {
                let own = p[query.advance(at).unwrap().handle().0 as usize];
                assert!(p.iter().all(|&other| other <= own + 1e-6), "{space:?} at {at:?}");
            }
        }
    }
}
