//! A tree in a file of its own.

use std::path::PathBuf;

use pvd_rtree::{Entry, Error, Options, RTree, Rect};
use rand::SeedableRng;
use tempfile::TempDir;

use crate::{Rng, entries, uniform};

fn filled(options: Options) -> (TempDir, PathBuf, RTree<2>, Vec<Entry<2>>) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("tree");
    let tree = RTree::create(&path, &options).unwrap();
    let mut rng = Rng::seed_from_u64(1);
    let entries = entries(2000, || uniform(&mut rng));
    tree.bulk_load(entries[..500].to_vec()).unwrap();
    tree.bulk_load(entries[500..].to_vec()).unwrap();
    (folder, path, tree, entries)
}

fn everything(tree: &RTree<2>) -> Vec<Entry<2>> {
    let mut found = tree.search(&Rect::EVERYTHING).unwrap();
    found.sort_by_key(|entry| entry.value);
    found
}

#[track_caller]
fn assert_fails<T>(outcome: Result<T, Error>, cause: &str) {
    let error = outcome.err().expect("it should fail");
    assert!(format!("{error:?}").contains(cause), "{error:?}");
}

#[test]
fn only_committed_batches_last() {
    let (_folder, path, tree, entries) = filled(Options::default().page_size(1024));
    let mut batch = tree.batch().unwrap();
    assert!(batch.remove(&entries[0]).unwrap());
    assert_eq!(everything(&tree), entries);
    batch.commit().unwrap();
    tree.batch().unwrap().clear().unwrap();
    assert!(tree.counters().writes > 40);
    drop(tree);

    let tree = RTree::open_writable(&path, &Options::default()).unwrap();
    for _ in 0..2 {
        assert_eq!(everything(&tree), entries[1..]);
    }
    let counters = tree.counters();
    assert_eq!((tree.page_size(), counters.page_reads), (1024, 2 * counters.disk_reads));
    let mut batch = tree.batch().unwrap();
    batch.clear().unwrap();
    batch.commit().unwrap();
    assert!(tree.is_empty().unwrap() && tree.nearest([0.0; 2]).unwrap().next().is_none());
    tree.check().unwrap();
}

#[test]
fn mistakes_are_named_and_lose_nothing() {
    let options = Options::default();
    let (folder, path, tree, entries) = filled(options);
    assert_fails(RTree::<2>::create(&path, &options), "AlreadyExists");
    assert_fails(RTree::<2>::open_writable(&path, &options), "another writer");
    assert_fails(RTree::<3>::open(&path, &options), "a 2D tree");
    assert_fails(RTree::<2>::open(&path, &options).unwrap().batch(), "read-only");
    assert_fails(tree.nearest([f64::NAN, 0.0]), "not finite");
    let other = folder.path().join("other");
    assert_fails(RTree::<2>::create(&other, &options.page_size(1000)), "1000");
    assert!(!other.exists());

    let mut batch = tree.batch().unwrap();
    for x in [f32::NAN, 2.0] {
        let entry = Entry { rect: Rect { min: [0.0, x], max: [1.0; 2] }, value: 0 };
        assert_fails(batch.insert(entry), "inverted");
        assert_fails(batch.bulk_load(vec![entry]), "inverted");
        assert_fails(tree.search(&entry.rect), "inverted");
    }
    batch.commit().unwrap();
    assert_eq!(everything(&tree), entries);
}

#[test]
fn readers_see_whole_commits_while_pages_are_reused() {
    let options = Options::default().page_size(512).cache_bytes(8192);
    let (_folder, path, tree, entries) = filled(options);
    let outsider = RTree::<2>::open(&path, &options).unwrap();
    std::thread::scope(|scope| {
        let writer = scope.spawn(|| {
            for moved in entries.chunks(50) {
                let mut batch = tree.batch().unwrap();
                moved.iter().for_each(|entry| assert!(batch.remove(entry).unwrap()));
                moved.iter().for_each(|&entry| batch.insert(entry).unwrap());
                batch.commit().unwrap();
            }
        });
        while !writer.is_finished() {
            std::thread::scope(|readers| {
                for reader in [&tree, &tree, &outsider] {
                    readers.spawn(|| assert_eq!(everything(reader), entries));
                }
            });
        }
    });
    tree.check().unwrap();
    outsider.refresh().unwrap();
    outsider.check().unwrap();
}
