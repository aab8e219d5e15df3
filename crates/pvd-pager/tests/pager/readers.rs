//! Reading while somebody else writes.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;

use pvd_pager::{Counters, Error, Memory, PageId, Pager, Pages, Snapshot};

use crate::model::{FORMAT, Model, PAGE, create, open};

#[test]
fn a_snapshot_outlives_one_commit_and_then_goes_stale() {
    let (storage, mut model) = (Memory::default(), Model::default());
    let writer = create(&storage);
    model.update(&writer, 0, 20).unwrap();
    let (old, uncached) = (model.clone(), Pager::open(storage.clone(), &FORMAT, 0).unwrap());
    let cached = open(&storage);
    old.read(&cached.snapshot()).unwrap();

    model.update(&writer, 1, 100).unwrap();
    old.read(&uncached.snapshot()).unwrap();
    (2..10).for_each(|seed| model.update(&writer, seed, 100).unwrap());
    assert!(matches!(old.read(&uncached.snapshot()), Err(Error::Stale)));
    old.read(&cached.snapshot()).unwrap();
    for reader in [cached, uncached] {
        model.verify(&reader.refresh().unwrap()).unwrap();
    }
}

/// Reads the pages named by the root, each of which must be filled with the generation.
fn read_all(snapshot: &Snapshot) -> Result<(), Error> {
    for &id in snapshot.root().as_chunks().0 {
        let page = snapshot.read(PageId(u32::from_le_bytes(id)), &mut Counters::default())?;
        assert!(*page == (snapshot.generation() as u32).to_le_bytes().repeat(page.len() / 4));
    }
    snapshot.check()
}

#[test]
fn threads_on_a_real_file_never_see_a_mixture() {
    let file = tempfile::tempfile().unwrap();
    let writer = Pager::create(file.try_clone().unwrap(), &FORMAT, PAGE, 8000).unwrap();
    let other = Pager::open(file, &FORMAT, 20_000).unwrap();
    let done = AtomicBool::new(false);
    let write = || -> Result<(), Error> {
        let mut ids = Vec::new();
        for generation in 1..=150_u32 {
            let mut tx = writer.begin()?;
            let payload = generation.to_le_bytes().repeat(tx.payload_size() / 4);
            ids.drain(..).try_for_each(|id| tx.free(id))?;
            ids = (0..20).map(|_| tx.add(&payload)).collect::<Result<_, _>>()?;
            tx.commit(&ids.iter().flat_map(|id| id.0.to_le_bytes()).collect::<Vec<_>>())?;
        }
        Ok(())
    };
    thread::scope(|scope| {
        for pager in [&writer, &writer, &other, &other] {
            scope.spawn(|| {
                while !done.load(Relaxed) {
                    let snapshot = pager.refresh().unwrap();
                    match (0..5).try_for_each(|_| read_all(&snapshot)) {
                        Ok(()) | Err(Error::Stale) => thread::yield_now(),
                        Err(error) => panic!("{error}"),
                    }
                }
                let last = pager.refresh().unwrap();
                assert_eq!(last.generation(), 150);
                read_all(&last).unwrap();
            });
        }
        let outcome = scope.spawn(write).join();
        done.store(true, Relaxed);
        outcome.unwrap().unwrap();
    });
}
