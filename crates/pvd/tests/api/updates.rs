//! An updated store answers as a fresh one would.

use std::collections::BTreeMap;

use proptest::prelude::*;
use pvd::{BuildOptions, Error, Object, ObjectSet, OpenOptions, Point, Space, Store, Update};
use pvd_workload::{Distribution, Heading, Walk};
use tempfile::TempDir;

use crate::support::{ENGINES, places, query, scenes, seeded, truth};

fn writable(set: ObjectSet) -> (TempDir, Store) {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("s.pvd");
    Store::create(&path, set, &BuildOptions::default().page_size(1024)).unwrap();
    (folder, Store::open(&path, &OpenOptions::default().writable(true)).unwrap())
}

fn assert_answers(store: &Store, set: &ObjectSet, positions: &[Point]) {
    store.check().unwrap();
    for engine in ENGINES {
        let mut query = query(&store.index(), engine);
        for &at in positions {
            let (p, id) = (truth(set, at), query.advance(at).unwrap().id().to_owned());
            let own = p[set.objects().iter().position(|object| object.id() == id).unwrap()];
            assert!(p.iter().all(|&other| other <= own + 1e-6), "{engine:?} at {at:?}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn a_scene_can_be_built_up_and_torn_down(scene in scenes(), places in places(40)) {
        let (all, space) = (scene.set().into_objects(), scene.space);
        let positions: Vec<Point> = places.iter().map(|&place| scene.point(place)).collect();
        let part = |objects: &[Object]| ObjectSet::from_objects(space, objects.to_vec()).unwrap();
        let (_folder, store) = writable(part(&all[..1]));
        for end in (1..all.len()).step_by(3).map(|start| start..all.len().min(start + 3)) {
            store.update(&Update::default().insert(all[end.clone()].to_vec())).unwrap();
            assert_answers(&store, &part(&all[..end.end]), &positions);
        }
        let half = all.len() / 2;
        store.update(&Update::default().remove(all[..half].iter().map(Object::id))).unwrap();
        assert_answers(&store, &part(&all[half..]), &positions);

        store.update(&Update::default().remove(all[half..].iter().map(Object::id))).unwrap();
        prop_assert_eq!(store.info().tiles, 0);
        prop_assert!(query(&store.index(), ENGINES[0]).advance(positions[0]).is_err());
        store.update(&Update::default().insert(all.clone())).unwrap();
        assert_answers(&store, &part(&all), &positions);
    }
}

#[test]
fn a_thousand_changes_leave_the_answers_right_and_the_file_small() {
    let space = Space::Plane;
    let first = pvd_workload::objects(space, Distribution::Uniform, 1000, 1).unwrap();
    let mut now: BTreeMap<String, Object> =
        first.objects().iter().map(|object| (object.id().into(), object.clone())).collect();
    let (_folder, store) = writable(first);
    let fresh =
        pvd_workload::objects(space, Distribution::Uniform, 1000, 2).unwrap().into_objects();
    for (batch, objects) in fresh.chunks(4).enumerate() {
        let named =
            |id: String, from: &Object| Object::new(id, from.centre(), from.radius()).unwrap();
        let mut ids = now.keys().skip(batch * 7 % 900).step_by(40).cloned();
        let (removed, moved) = (ids.next().unwrap(), [ids.next().unwrap(), ids.next().unwrap()]);
        let put: Vec<Object> = moved
            .into_iter()
            .chain([format!("new {batch}")])
            .zip(objects)
            .map(|(id, from)| named(id, from))
            .collect();
        let done = store.update(&Update::default().remove([&removed]).insert(put.clone())).unwrap();
        assert_eq!((done.added, done.moved, done.removed), (1, 2, 1));
        now.remove(&removed);
        now.extend(put.into_iter().map(|object| (object.id().into(), object)));
    }
    let set = ObjectSet::from_objects(space, now.into_values()).unwrap();
    assert_answers(
        &store,
        &set,
        &Walk::new(space, Heading::Directional, 1e4, 1).step(37.0).take(3000).collect::<Vec<_>>(),
    );
    assert!(store.info().bytes <= 2 * writable(set).1.info().bytes);
}

#[test]
fn a_refused_update_changes_nothing() {
    let set = pvd_workload::objects(Space::Line, Distribution::Uniform, 20, 1).unwrap();
    let (id, stray) = (
        set.objects()[0].id().to_owned(),
        Object::new("off", Space::Plane.point(&[1.0, 1.0]).unwrap(), 1.0).unwrap(),
    );
    let (folder, store) = writable(set);
    let before = store.info();
    assert!(
        matches!(store.update(&Update::default().remove([&id, "zz"])), Err(Error::UnknownId(id)) if id == "zz")
    );
    assert!(store.update(&Update::default().remove([&id]).insert([stray])).is_err());
    assert_eq!((store.info(), store.index().summary().objects), (before, 20));

    let open = |writable| {
        Store::open(folder.path().join("s.pvd"), &OpenOptions::default().writable(writable))
    };
    assert!(open(true).unwrap_err().to_string().contains("another writer"));
    assert!(
        open(false)
            .unwrap()
            .update(&Update::default().remove([id]))
            .unwrap_err()
            .to_string()
            .contains("reading only")
    );
}

#[test]
fn one_update_can_fill_the_land_beside_a_diagram() {
    let all = pvd_workload::objects(Space::Plane, Distribution::Uniform, 300, 5).unwrap();
    let (west, east): (Vec<_>, Vec<_>) =
        all.objects().iter().cloned().partition(|object| object.centre().axes()[0] < 2000.0);
    let (_folder, store) = writable(ObjectSet::from_objects(Space::Plane, west).unwrap());
    store.update(&Update::default().insert(east)).unwrap();
    let between = |pair: &[Object]| Space::Plane.between(pair[0].centre(), pair[1].centre(), 0.5);
    assert_answers(&store, &all, &all.objects().windows(2).map(between).collect::<Vec<_>>());
}
