//! Stores of released formats, which every version must open whole. They are never written again.

use std::fs;
use std::path::{Path, PathBuf};

use pvd::{Bounds, Engine, Law, Object, ObjectSet, OpenOptions, Point, Space, Store, Update};

use crate::support::{ENGINES, query, truth};

/// Each store of format 1, with its space, its version and whether it has a diagram.
const FORMAT_1: [(&str, Space, u64, bool); 11] = [
    ("line-uniform", Space::Line, 1, true),
    ("line-gaussian", Space::Line, 1, true),
    ("plane-uniform", Space::Plane, 1, true),
    ("plane-gaussian", Space::Plane, 1, true),
    ("globe-uniform", Space::Globe, 1, true),
    ("globe-gaussian", Space::Globe, 1, true),
    ("volume-uniform", Space::Volume, 1, true),
    ("volume-gaussian", Space::Volume, 1, true),
    ("no-diagram", Space::Plane, 1, false),
    ("updated", Space::Plane, 45, true),
    ("emptied", Space::Plane, 2, true),
];

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/format-1")
}

/// What a store must hold, in the order of adding. A row is an id, coordinates, a radius and a law.
fn expected(name: &str, space: Space) -> Vec<Object> {
    let object = |row: &str| {
        let cells: Vec<&str> = row.split(',').collect();
        let [id, numbers @ .., law] = &cells[..] else { panic!("{row}") };
        let numbers: Vec<f64> = numbers.iter().map(|cell| cell.parse().unwrap()).collect();
        let (radius, centre) = numbers.split_last().unwrap();
        let law = if *law == "gaussian" { Law::Gaussian } else { Law::Uniform };
        Object::new(id, space.point(centre).unwrap(), *radius).unwrap().with_law(law)
    };
    let table = fs::read_to_string(folder().join(format!("{name}.csv"))).unwrap();
    table.lines().skip(1).map(object).collect()
}

/// A copy, so that a version which migrates a file in place cannot touch the fixture.
fn open(name: &str, writable: bool) -> (Store, tempfile::TempDir) {
    let scratch = tempfile::tempdir().unwrap();
    let copy = scratch.path().join("copy.pvd");
    fs::write(&copy, fs::read(folder().join(format!("{name}.pvd"))).unwrap()).unwrap();
    (Store::open(copy, &OpenOptions::default().writable(writable)).unwrap(), scratch)
}

#[track_caller]
fn assert_holds(name: &str, store: &Store, objects: &[Object]) {
    store.check().unwrap();
    let index = store.index();
    let (space, summary) = (index.space(), index.summary());
    assert_eq!(summary.objects, objects.len() as u64, "{name}");
    if objects.is_empty() {
        return;
    }
    let centres = Bounds::around(objects.iter().map(Object::centre));
    let held = index.objects_around(&centres).unwrap();
    assert_eq!(held.len(), objects.len(), "{name}");
    for (held, object) in held.iter().zip(objects) {
        assert_eq!(
            (held.id(), held.radius(), held.law()),
            (object.id(), object.radius(), object.law())
        );
        // Degrees become axes through the platform's sines.
        let rounding = if space.is_flat() { 0.0 } else { 1e-8 };
        assert!(held.centre().chord(object.centre()) <= rounding, "{name}: {held:?}");
    }

    let set = ObjectSet::from_objects(space, objects.iter().cloned()).unwrap();
    let place = |object: &Object| objects.iter().position(|own| own.id() == object.id()).unwrap();
    let engines =
        ENGINES.into_iter().filter(|&one| summary.diagram.is_some() || one != Engine::Precomputed);
    let mut queries: Vec<_> = engines.map(|engine| query(&index, engine)).collect();
    for at in tour(space, objects) {
        let p = truth(&set, at);
        let best = p.iter().copied().fold(0.0, f64::max);
        for query in &mut queries {
            assert!(best - p[place(query.advance(at).unwrap())] <= 1e-6, "{name} at {at:?}");
        }
    }
}

/// Positions on the way from one object to the next, which crosses the cells between them.
fn tour(space: Space, objects: &[Object]) -> impl Iterator<Item = Point> {
    objects.windows(2).step_by(objects.len().div_ceil(24)).flat_map(move |pair| {
        [0.0, 0.25, 0.48, 0.5, 0.52]
            .map(|share| space.between(pair[0].centre(), pair[1].centre(), share))
    })
}

#[test]
fn stores_of_format_1_open_whole_and_answer() {
    for (name, space, version, diagram) in FORMAT_1 {
        let (store, _scratch) = open(name, false);
        let summary = store.index().summary();
        assert_eq!((summary.space, summary.diagram.is_some()), (space, diagram), "{name}");
        assert_eq!((store.info().version, summary.tolerance.get()), (version, 1e-6), "{name}");
        assert!(store.notes().unwrap().starts_with(br#"{"id":"#), "{name}");
        assert_holds(name, &store, &expected(name, space));
    }
}

#[test]
fn stores_of_format_1_take_updates() {
    for (name, space, version, _) in FORMAT_1 {
        let (store, _scratch) = open(name, true);
        let mut objects = expected(name, space);
        let gone = objects.pop();
        let centre = gone.as_ref().map_or(Point::default(), Object::centre);
        objects.push(Object::new("new", centre, 1.0).unwrap());
        let update =
            Update::default().remove(gone.iter().map(Object::id)).insert(objects.last().cloned());
        assert_eq!(store.update(&update).unwrap().version, version + 1, "{name}");
        assert_holds(name, &store, &objects);
    }
}

#[test]
fn the_log_of_format_1_tells_what_has_changed() {
    let (store, _scratch) = open("updated", false);
    let boxes = store.index().source().changes_since(1).unwrap().boxes.unwrap();
    let added =
        expected("updated", Space::Plane).into_iter().filter(|one| one.id().starts_with("late"));
    let covered = added.map(|one| boxes.iter().any(|own| own.contains(one.centre())));
    assert_eq!(covered.collect::<Vec<_>>(), [true; 40]);
}

#[test]
fn no_fixture_goes_untested() {
    let files = fs::read_dir(folder()).unwrap().map(|file| file.unwrap().path());
    let stores = files.filter(|path| path.extension().is_some_and(|extension| extension == "pvd"));
    assert_eq!(stores.count(), FORMAT_1.len());
}
