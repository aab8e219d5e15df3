//! Costs, limits and mistakes in ordinary use.

use pvd_pager::{Counters, Error, MAX_ROOT, Memory, PageId, Pager, Pages, Storage, faults::Faulty};

use crate::model::{CACHE, FORMAT, Model, PAGE, create, open};

#[test]
fn every_page_size_works_and_others_are_refused() {
    for size in (9..=16).map(|power| 1 << power) {
        let (storage, mut model) = (Memory::default(), Model::default());
        let pager = Pager::create(storage.clone(), &FORMAT, size, CACHE).unwrap();
        (0..3).for_each(|seed| model.update(&pager, seed, 10).unwrap());
        assert_eq!(open(&storage).page_size(), size);
        model.verify(&open(&storage).snapshot()).unwrap();
    }
    for size in [0, 256, 1000, 1 << 17] {
        let outcome = Pager::create(Memory::default(), &FORMAT, size, CACHE);
        assert!(matches!(outcome, Err(Error::Invalid(_))));
    }
}

#[test]
fn mistakes_are_refused_and_lose_nothing() {
    let storage = Memory::default();
    let pager = create(&storage);
    let mut tx = pager.begin().unwrap();
    let (kept, freed) = (tx.add(b"a").unwrap(), tx.add(b"b").unwrap());
    assert_eq!(tx.replace(kept, b"c").unwrap(), kept);
    tx.add(&[0; PAGE]).unwrap_err();
    tx.free(freed).unwrap();
    for id in [freed, PageId(0), PageId(15), PageId(u32::MAX)] {
        tx.free(id).unwrap_err();
        tx.replace(id, b"").unwrap_err();
    }
    tx.commit(&[1; MAX_ROOT]).unwrap();
    pager.begin().unwrap().commit(&[2; MAX_ROOT + 1]).unwrap_err();
    Pager::create(storage.clone(), &FORMAT, PAGE, CACHE).unwrap_err();

    let snapshot = open(&storage).snapshot();
    assert_eq!(snapshot.root(), [1; MAX_ROOT]);
    assert_eq!(snapshot.read(kept, &mut Counters::default()).unwrap()[..2], *b"c\0");
}

#[test]
fn a_small_commit_costs_the_same_however_much_is_free_and_the_file_stops_growing() {
    for pages in [10, 20_000] {
        let disk = Faulty::default();
        let pager = create(&disk);
        let mut tx = pager.begin().unwrap();
        let mut ids: Vec<_> = (0..pages).map(|_| tx.add(b"").unwrap()).collect();
        tx.commit(b"").unwrap();
        let mut tx = pager.begin().unwrap();
        ids.drain(1..).for_each(|id| tx.free(id).unwrap());
        let count = tx.commit(b"").unwrap().page_count();
        for _ in 0..300 {
            let before = disk.operations();
            let mut tx = pager.begin().unwrap();
            ids[0] = tx.replace(ids[0], b"").unwrap();
            assert_eq!(tx.commit(b"").unwrap().page_count(), count);
            // The page, at most two of the free list, two slots and three syncs.
            assert!(disk.operations() - before <= 8);
        }
    }
}

#[test]
fn the_cache_is_bounded_and_stays_warm_across_its_own_commits() {
    let (storage, mut model) = (Memory::default(), Model::default());
    let pager = create(&storage);
    (0..3).for_each(|seed| model.update(&pager, seed, 400).unwrap());
    let pages = model.pages.len() as u64;
    let cost = |pager: &Pager| model.read(&pager.snapshot()).unwrap();
    let Counters { page_reads, disk_reads, writes, .. } = cost(&pager);
    assert_eq!((page_reads, disk_reads, writes), (pages, 0, 0));

    let fresh = open(&storage);
    assert_eq!([cost(&fresh).disk_reads, cost(&fresh).disk_reads], [pages, 0]);
    let small = Pager::open(storage, &FORMAT, 50 * PAGE).unwrap();
    cost(&small);
    assert!(cost(&small).disk_reads >= pages - 50);
}

#[test]
fn opening_reads_only_the_header() {
    struct HeaderOnly(Memory);
    impl Storage for HeaderOnly {
        fn read_at(&self, offset: u64, bytes: &mut [u8]) -> std::io::Result<()> {
            assert!(offset as usize + bytes.len() <= 8192);
            self.0.read_at(offset, bytes)
        }
        fn write_at(&self, _: u64, _: &[u8]) -> std::io::Result<()> {
            panic!("opening wrote")
        }
        fn sync(&self) -> std::io::Result<()> {
            panic!("opening synced")
        }
        fn len(&self) -> std::io::Result<u64> {
            self.0.len()
        }
    }
    let storage = Memory::default();
    Model::default().update(&create(&storage), 0, 100).unwrap();
    assert_eq!(
        Pager::open(HeaderOnly(storage), &FORMAT, CACHE).unwrap().snapshot().generation(),
        1
    );
}
