use pvd_query::MemorySource;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::*;

fn moved(set: &ObjectSet, origin: f64, unit: f64) -> ObjectSet {
    let space = set.space();
    let objects = set.objects().iter().map(|object| {
        let centre = object.centre().axes().map(|x| origin + unit * x);
        let centre = space.point(&centre[..space.axes()]).unwrap();
        Object::new(object.id(), centre, unit * object.radius()).unwrap()
    });
    ObjectSet::from_objects(space, objects).unwrap()
}

/// A region's radius depends on the order of the search, so each is held to its own.
fn assert_same_region(set: &ObjectSet, store: &Store, memory: &MemorySource, at: Point, k: usize) {
    let (ours, theirs) = (region(store, at, k).unwrap(), region(memory, at, k).unwrap());
    let within = |objects: &[Object], radius: f64| -> Vec<Object> {
        let mindist = |object: &Object| at.chord(object.centre()) * (1.0 - 1e-14) - object.reach();
        objects.iter().filter(|object| mindist(object) <= radius).cloned().collect()
    };
    assert_eq!(ours.objects, within(set.objects(), ours.radius));
    assert!(ours.objects.len() >= k && ours.radius >= region(memory, at, 0).unwrap().radius);
    if k == 0 {
        assert_eq!(ours, theirs);
    }
    assert_eq!(within(&ours.objects, theirs.radius), within(&theirs.objects, ours.radius));
}

#[test]
fn regions_and_tiles_are_those_of_memory_in_any_units() {
    let mut random = Pcg64::seed_from_u64(1);
    let cases = [(0.0, 1.0, 4096), (1e13, 1.0, 512), (0.0, 1e-90, 1024), (0.0, 1e90, 65536)];
    for space in [Space::Line, Space::Plane] {
        for (origin, unit, page_size) in cases {
            let set = pvd_workload::objects(space, Distribution::Uniform, 600, 1).unwrap();
            let data = Data::of(moved(&set, origin, unit));
            // The cache is too small for the store, so records are evicted all the time.
            let store = Store::open_in(written(&data.contents(), page_size), 100_000).unwrap();
            store.check().unwrap();
            let memory = MemorySource::new(data.set.clone(), Tolerance::default());
            let memory = memory.with_diagram(data.tiles);
            assert_eq!(store.summary(), memory.summary());
            let (side, mut costs) = (pvd_workload::side(space, 600), Costs::default());
            for k in [0, 1, 30].repeat(30) {
                let mut at = |low, high| {
                    let at =
                        [(); 2].map(|()| origin + unit * side * random.random_range(low..high));
                    space.point(&at[..space.axes()]).unwrap()
                };
                let (near, far) = (at(0.0, 1.0), at(-50.0, 50.0));
                for at in [near, far] {
                    assert_same_region(&data.set, &store, &memory, at, k);
                }
                let window = Bounds::at(near).grown(unit * side * k as f64 / 300.0, space.axes());
                assert_eq!(tiles_in(&store, &window).unwrap(), tiles_in(&memory, &window).unwrap());
                let request = RegionRequest::new(near, 0);
                store.known_region(&request, &mut KnownRegion::default(), &mut costs).unwrap();
            }
            assert!(costs.page_reads < 90 * 20, "the index does not prune: {costs:?}");
            assert_eq!(tiles_in(&store, &Bounds::EMPTY).unwrap(), []);
        }
    }
}

#[test]
fn objects_far_outside_the_frame_are_found() {
    let set = moved(
        &pvd_workload::objects(Space::Plane, Distribution::Uniform, 100, 1).unwrap(),
        0.0,
        1e-95,
    );
    let store = opened(&Data { set, tiles: Vec::new() }.contents(), 512);
    let mut edit = store.edit().unwrap();
    for step in 1..100 {
        edit.put(disc(format!("far {step}"), 1e97 * f64::from(step), -1e99)).unwrap();
    }
    edit.commit(&[]).unwrap();
    store.check().unwrap();
    let found = region(&store, Point::from_axes([5.01e98, -1e99, 0.0]), 0).unwrap().objects;
    assert_eq!(found.iter().map(Object::id).collect::<Vec<_>>(), ["far 50"]);
}

#[test]
fn a_warm_request_counts_the_same_pages_and_bytes_but_no_disk_reads() {
    let data = Data::uniform(Space::Plane, 300);
    let store = Store::open_in(written(&data.contents(), 1024), 16 << 20).unwrap();
    let request = RegionRequest::new(data.set.objects()[0].centre(), 30);
    let mut region = KnownRegion::default();
    let [cold, warm] = [(); 2].map(|()| {
        let mut costs = Costs::default();
        store.tiles(&EVERYWHERE, &mut Vec::new(), &mut costs).unwrap();
        store.known_region(&request, &mut region, &mut costs).unwrap();
        costs
    });
    let objects = region.objects.iter().map(|object| pvd_codec::object_size(Space::Plane, object));
    let mut tiles = Vec::new();
    data.tiles.iter().for_each(|tile| pvd_codec::encode_tile(tile, &mut tiles));
    let bytes = tiles.len() + objects.sum::<usize>();
    assert_eq!([cold.bytes, warm.bytes], [bytes as u64; 2]);
    assert_eq!((warm.page_reads, warm.disk_reads), (cold.page_reads, 0));
    assert!(cold.disk_reads > 0);
}

#[test]
fn a_store_takes_at_most_64_kib_and_2_kb_an_object() {
    for space in [Space::Line, Space::Plane] {
        for count in [0, 1, 30, 1000] {
            let data =
                Data::of(pvd_workload::objects(space, Distribution::Zipf, count, 2).unwrap());
            let store = opened(&data.contents(), pvd_store::DEFAULT_PAGE_SIZE);
            store.check().unwrap();
            let info = store.info();
            assert!(info.bytes <= 65_536 + 2000 * count as u64, "{count} objects: {info:?}");
            assert_eq!((info.tiles, info.free_pages), (data.tiles.len() as u64, 0));
        }
    }
}

#[test]
fn notes_of_any_length_come_back() {
    let data = Data::uniform(Space::Line, 3);
    for length in (0..3).chain(485..500).chain([100_000]) {
        let notes: Vec<u8> = (0..length).map(|at| (at % 251) as u8).collect();
        let store = opened(&data.contents().with_notes(&notes), 512);
        store.check().unwrap();
        assert_eq!(store.notes().unwrap(), notes);
    }
}

#[test]
fn a_space_of_three_axes_is_stored_and_edited() {
    let (space, mut random) = (Space::Globe, Pcg64::seed_from_u64(5));
    let mut place = || {
        space
            .point(&[random.random_range(-180.0..180.0), random.random_range(-90.0..90.0)])
            .unwrap()
    };
    let objects = (0..500).map(|id| Object::new(id.to_string(), place(), 1e4).unwrap());
    let data = Data { set: ObjectSet::from_objects(space, objects).unwrap(), tiles: Vec::new() };
    let (built, added) = data.set.objects().split_at(250);
    let store = opened(&data.holding(built), 512);
    let mut edit = store.edit().unwrap();
    for object in added {
        edit.put(object.clone()).unwrap();
    }
    edit.commit(&[added[0].bounds(space)]).unwrap();
    store.check().unwrap();
    assert_eq!(store.changes_since(1).unwrap().boxes, Some(vec![added[0].bounds(space)]));
    let memory = MemorySource::new(data.set, Tolerance::default());
    for at in std::iter::repeat_with(place).take(100) {
        assert_eq!(region(&store, at, 0).unwrap(), region(&memory, at, 0).unwrap());
    }
}
