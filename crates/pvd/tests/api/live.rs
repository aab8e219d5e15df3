//! A running query keeps up with its store.

use std::time::Duration;

use pvd::{BuildOptions, Engine, Object, ObjectSet, OpenOptions, Space, Store, Update};
use pvd_workload::{Distribution, Heading, Walk};
use tempfile::TempDir;

use crate::support::{ENGINES, query};

/// A store's writer, and a handle that shares only the file with it, as another process would.
fn open(set: ObjectSet, poll: Duration) -> (TempDir, Store, Store) {
    let folder = TempDir::new().unwrap();
    let (path, options) = (folder.path().join("s.pvd"), OpenOptions::default());
    Store::create(&path, set, &BuildOptions::default()).unwrap();
    let writer = Store::open(&path, &options.writable(true).poll(Duration::MAX)).unwrap();
    (folder, writer, Store::open(&path, &options.poll(poll)).unwrap())
}

/// An object on the first axis; on the globe, so many thousandths of a degree along the equator.
fn object(space: Space, id: &str, x: f64) -> Object {
    let x = if space.is_flat() { x } else { 1e-3 * x };
    Object::new(id, space.point(&[x, 0.0][..space.dimension()]).unwrap(), 1.0).unwrap()
}

/// A hundred objects 10 apart, each named by its place.
fn row(space: Space) -> ObjectSet {
    let objects = (0..100).map(|n| object(space, &(10 * n).to_string(), f64::from(10 * n)));
    ObjectSet::from_objects(space, objects).unwrap()
}

#[test]
fn an_update_nearby_is_seen_and_one_far_away_costs_no_request() {
    for space in [Space::Line, Space::Plane, Space::Globe] {
        let (_folder, writer, reader) = open(row(space), Duration::ZERO);
        let here = object(space, "", 23.0).centre();
        let engines = ENGINES.into_iter().cycle().take(6);
        let mut queries: Vec<_> = (engines.zip([[&writer; 3], [&reader; 3]].concat()))
            .map(|(engine, store)| (engine, query(&store.index(), engine)))
            .collect();
        let put = |x| Update::default().insert([object(space, "new", x)]);
        for (update, winner, is_near) in [
            (Update::default(), "20", true),
            (put(985.0), "20", false),
            (put(24.0), "new", true),
            (put(975.0), "20", true),
            (put(22.0), "new", true),
            (Update::default().remove(["new", "20"]), "30", true),
            (Update::default().remove(["990"]), "30", false),
        ] {
            writer.update(&update).unwrap();
            for (engine, query) in &mut queries {
                let before = query.costs().requests;
                assert_eq!(query.advance(here).unwrap().id(), winner, "{engine:?} {space:?}");
                let asks = is_near || *engine == Engine::Sampled;
                assert_eq!(
                    query.costs().requests - before,
                    u64::from(asks),
                    "{engine:?} {space:?}"
                );
            }
        }
    }
}

#[test]
fn another_writer_goes_unseen_until_the_interval_has_passed() {
    let (_folder, writer, reader) = open(row(Space::Line), Duration::MAX);
    let mut query = query(&reader.index(), Engine::Precomputed);
    let here = Space::Line.point(&[23.0]).unwrap();
    assert_eq!(query.advance(here).unwrap().id(), "20");
    writer.update(&Update::default().remove(["20"])).unwrap();
    assert_eq!(query.advance(here).unwrap().id(), "20");
}

#[test]
fn a_query_among_updates_answers_as_a_new_one_does() {
    let space = Space::Plane;
    let set = pvd_workload::objects(space, Distribution::Uniform, 150, 1).unwrap();
    let (_folder, writer, reader) = open(set, Duration::ZERO);
    let mut queries = ENGINES.map(|engine| query(&reader.index(), engine));
    let walk = Walk::new(space, Heading::Directional, 1e4, 1).step(40.0);
    for (step, at) in (0..200).zip(walk) {
        let expected = query(&writer.index(), Engine::Sampled).advance(at).unwrap().clone();
        for query in &mut queries {
            assert_eq!(query.advance(at).unwrap(), &expected, "step {step}");
        }
        let nearby = space.towards(at, f64::from(step * 77), f64::from(step * 131 % 1500));
        let update = match step % 15 {
            0 => Update::default().remove([expected.id()]),
            5 => Update::default().insert([Object::new(expected.id(), nearby, 5.0).unwrap()]),
            10 => {
                Update::default().insert([Object::new(format!("n{step}"), nearby, 50.0).unwrap()])
            }
            _ => continue,
        };
        writer.update(&update).unwrap();
    }
}
