use std::collections::BTreeMap;

use pvd_model::Handle;
use pvd_pager::faults::Faulty;
use pvd_store::Error;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::*;

fn random_edits(space: Space, page_size: usize, start: usize) {
    let (mut random, data) = (Pcg64::seed_from_u64(3), Data::uniform(space, 120));
    let (objects, (held, spare)) = (&data.set.objects()[..start], data.tiles.split_at(start / 8));
    let store = opened(&data.holding(objects).with_tiles(Some(held)), page_size);
    let mut model: BTreeMap<_, _> =
        objects.iter().map(|o| (o.id().to_owned(), o.clone())).collect();
    let (mut held, mut spare, mut next) = (held.to_vec(), spare.to_vec(), start as u32);
    for round in 0..240 {
        let mut edit = store.edit().unwrap();
        // The store fills, empties and fills again.
        let adding = if round / 80 == 1 { 0.1 } else { 0.8 };
        for _ in 0..random.random_range(0..16) {
            let number = random.random_range(0..300);
            let id = if number % 10 == 0 { format!("{number:0500}") } else { number.to_string() };
            assert_eq!(edit.find(&id).unwrap().as_ref(), model.get(&id));
            if random.random_bool(adding) {
                let at = [(); 2].map(|()| f64::from(random.random_range(0..20) * 500));
                let object = Object::new(&id, space.point(&at[..space.axes()]).unwrap(), 3.0);
                let object = object.unwrap();
                let handle = model.get(&id).map_or(Handle(next), Object::handle);
                next += u32::from(!model.contains_key(&id));
                let old = model.insert(id, object.clone().with_handle(handle));
                assert_eq!(edit.put(object).unwrap(), old);
            } else {
                assert_eq!(edit.remove(&id).unwrap(), model.remove(&id));
            }
        }
        if round == 159 {
            while let Some((id, object)) = model.pop_first() {
                assert_eq!(edit.remove(&id).unwrap(), Some(object));
            }
        }
        let add = random.random_bool(adding);
        let (from, to) = if add { (&mut spare, &mut held) } else { (&mut held, &mut spare) };
        if !from.is_empty() {
            let tile = from.swap_remove(random.random_range(0..from.len()));
            if add { edit.add_tile(&tile) } else { edit.remove_tile(&tile) }.unwrap();
            to.push(tile);
        }
        let spot = data.set.objects()[round % 120].bounds(space);
        let reach = |tile: &&Tile| tile.bounds().grown(tile.reach(), space.axes());
        let reached = held.iter().filter(|tile| reach(tile).intersects(&spot));
        assert_eq!(sorted(edit.tiles_reached_by(&spot).unwrap()), sorted(reached));
        assert_eq!(sorted(edit.tiles(&EVERYWHERE).unwrap()), sorted(&held));
        let is_met = held.iter().any(|tile| tile.bounds().intersects(&spot));
        assert_eq!(
            [true, false].map(|passes| edit.any_tile(&spot, |_| passes).unwrap()),
            [is_met, false]
        );
        let mut seen = KnownRegion::default();
        edit.known_region(&RegionRequest::new(spot.centre(), usize::MAX), &mut seen).unwrap();
        assert_eq!([seen.objects.len(), edit.summary().objects as usize], [model.len(); 2]);
        edit.commit(&[spot]).unwrap();

        store.check().unwrap();
        let mut objects: Vec<Object> = model.values().cloned().collect();
        objects.sort_by_key(Object::handle);
        assert_eq!(everything(&store).unwrap(), (objects, sorted(&held)));
    }
}

#[test]
fn random_edits_agree_with_a_model() {
    random_edits(Space::Plane, 512, 120);
    random_edits(Space::Plane, 4096, 0);
    random_edits(Space::Line, 1024, 40);
    random_edits(Space::Line, 65536, 0);
}

#[test]
fn space_is_reused_under_updates() {
    let (mut random, data) = (Pcg64::seed_from_u64(4), Data::uniform(Space::Plane, 1300));
    let store = opened(&data.contents(), 4096);
    let fresh = store.info().bytes;
    for _ in 0..1000 {
        let mut edit = store.edit().unwrap();
        let tiles = [(); 3].map(|()| &data.tiles[random.random_range(0..data.tiles.len())]);
        for tile in tiles {
            edit.remove_tile(tile).unwrap();
            edit.add_tile(tile).unwrap();
        }
        let [x, y] = [(); 2].map(|()| random.random_range(0.0..1e4));
        edit.put(disc(random.random_range(1..=1000), x, y)).unwrap();
        edit.commit(&tiles.map(|tile| *tile.bounds())).unwrap();
    }
    store.check().unwrap();
    assert!(store.info().bytes < fresh * 3 / 2, "{fresh} bytes grew to {:?}", store.info());
}

#[test]
fn an_update_of_a_large_store_writes_little_more_than_one_of_a_small() {
    let [small, large] = [1000, 100_000].map(|count| {
        let set = pvd_workload::objects(Space::Plane, Distribution::Uniform, count, 1).unwrap();
        let disk = Faulty::default();
        pvd_store::create_in(disk.clone(), &Data { set, tiles: vec![] }.contents(), 4096).unwrap();
        let (store, before) = (Store::open_in(disk.clone(), CACHE).unwrap(), disk.operations());
        for step in 0..50 {
            let mut edit = store.edit().unwrap();
            edit.put(disc(format!("new {step}"), 190.0 * f64::from(step), 5e3)).unwrap();
            edit.commit(&[]).unwrap();
        }
        disk.operations() - before
    });
    assert!(large < 2 * small, "{large} writes against {small}");
}

#[test]
fn the_log_covers_recent_commits_and_admits_what_it_forgot() {
    let store = opened(&Data::uniform(Space::Plane, 3).contents(), 512);
    let spot = |step: u32| disc("", f64::from(step), 0.0).bounds(Space::Plane);
    let since = |version| store.changes_since(version).map(|all| (all.version, all.boxes)).unwrap();
    let first = store.info().version;
    assert_eq!(since(first), (first, Some(vec![])));
    assert_eq!(since(first - 1), (first, None));
    assert_eq!(since(first + 1), (first, None));
    for step in 0..1200 {
        store.edit().unwrap().commit(&[spot(step)]).unwrap();
    }
    let (now, recent) = (first + 1200, (465..1200).rev().map(spot).collect());
    assert_eq!(since(first + 465), (now, Some(recent)));
    assert_eq!(since(first), (now, None));

    let many: Vec<Bounds> = (0..5000).map(spot).collect();
    store.edit().unwrap().commit(&many).unwrap();
    let merged = since(now).1.unwrap();
    assert!(merged.len() <= 40 && merged.iter().all(|cover| cover.side() < 200.0));
    assert!(many.iter().all(|one| merged.iter().any(|cover| cover.union(one) == *cover)));
    store.check().unwrap();
}

#[test]
fn refused_changes_and_dropped_edits_leave_no_trace() {
    let (line, plane) = (Data::uniform(Space::Line, 20), Data::uniform(Space::Plane, 20));
    let store = opened(&line.contents(), 512);
    let before = everything(&store).unwrap();
    store.edit().unwrap().remove("1").unwrap().unwrap();
    let mut edit = store.edit().unwrap();
    assert!(matches!(edit.put(disc("1", 1.0, 1.0)), Err(Error::Invalid(_))));
    assert!(matches!(edit.add_tile(&plane.tiles[0]), Err(Error::Invalid(_))));
    assert!(matches!(edit.remove_tile(&plane.tiles[0]), Err(Error::Invalid(_))));
    edit.commit(&[]).unwrap();
    assert_eq!(everything(&store).unwrap(), before);
}

#[test]
fn readers_see_whole_commits_while_pages_are_reused() {
    let disk = written(&Data::uniform(Space::Plane, 200).contents(), 512);
    let [writer, reader] = [CACHE, 0].map(|cache| Store::open_in(disk.clone(), cache).unwrap());
    let commit = |step: u32| {
        let mut edit = writer.edit().unwrap();
        for (id, y) in [("1", 0.0), ("2", 9000.0)] {
            edit.put(disc(id, f64::from(step), y)).unwrap();
        }
        edit.commit(&[]).unwrap()
    };
    commit(0);
    reader.refresh().unwrap();
    (1..5).for_each(|step| _ = commit(step));
    std::thread::scope(|scope| {
        let writing = scope.spawn(|| (5..300).map(commit).last());
        loop {
            let objects = region(&reader, Point::default(), usize::MAX).unwrap().objects;
            assert_eq!(objects.len(), 200);
            assert_eq!(objects[0].centre().axes()[0], objects[1].centre().axes()[0]);
            if writing.is_finished() {
                break;
            }
        }
        assert_eq!(writing.join().unwrap(), reader.refresh().ok());
    });
}

#[test]
fn every_id_is_found_among_enough_for_hashes_to_collide() {
    // Among 200,000 hashes of 32 bits, about five pairs are equal.
    let set = pvd_workload::objects(Space::Line, Distribution::Uniform, 200_000, 1).unwrap();
    let data = Data { set, tiles: Vec::new() };
    let store = Store::open_in(written(&data.contents(), 512), 64 << 20).unwrap();
    let mut edit = store.edit().unwrap();
    for object in data.set.objects() {
        assert_eq!(edit.find(object.id()).unwrap().as_ref(), Some(object));
    }
}

#[test]
fn history_tells_apart_stores_that_have_the_same_version() {
    let changed = [disc("", 0.0, 0.0).bounds(Space::Plane)];
    let after = |objects: usize, x: f64| {
        let store = opened(&Data::uniform(Space::Plane, objects).contents(), 512);
        let built = store.revision();
        let mut edit = store.edit().unwrap();
        edit.put(disc("new", x, 0.0)).unwrap();
        edit.commit(&changed).unwrap();
        (built, store)
    };
    let [(built, store), (_, copy), (_, diverged), (_, rebuilt)] =
        [after(3, 1.0), after(3, 1.0), after(3, 2.0), after(4, 1.0)];
    let now = store.revision();
    assert_eq!(copy.history(built).unwrap(), (now, Some(changed.to_vec())));
    assert_eq!(copy.history(now).unwrap(), (now, Some(vec![])));
    assert_eq!(diverged.revision().version, now.version);
    assert_eq!(diverged.history(now).unwrap().1, None);
    assert_eq!(rebuilt.history(built).unwrap().1, None);
}
