//! What a file should hold, and random changes to both.

use std::collections::BTreeMap;

use pvd_pager::{Counters, Error, Format, Memory, PageId, Pager, Pages, Snapshot, Storage};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

pub(crate) const FORMAT: Format = Format { magic: *b"PAGETEST", version: 2, name: "test" };
pub(crate) const PAGE: usize = 512;
pub(crate) const CACHE: usize = 1 << 20;

pub(crate) fn create(storage: &(impl Storage + Clone)) -> Pager {
    Pager::create(storage.clone(), &FORMAT, PAGE, CACHE).unwrap()
}

pub(crate) fn open(storage: &(impl Storage + Clone)) -> Pager {
    Pager::open(storage.clone(), &FORMAT, CACHE).unwrap()
}

/// Each page is filled with one number, over and over.
#[derive(Clone, Debug, Default)]
pub(crate) struct Model {
    pub(crate) pages: BTreeMap<PageId, u32>,
    pub(crate) root: Vec<u8>,
}

fn filled(value: u32, pages: &impl Pages) -> Vec<u8> {
    value.to_le_bytes().repeat(pages.payload_size() / 4)
}

impl Model {
    /// Makes and commits `steps` random changes. After a failure, `self` is the state attempted.
    pub(crate) fn update(&mut self, pager: &Pager, seed: u64, steps: usize) -> Result<(), Error> {
        self.change(pager, seed, steps)?.commit(&self.root).map(drop)
    }

    pub(crate) fn change<'a>(
        &mut self,
        pager: &'a Pager,
        seed: u64,
        steps: usize,
    ) -> Result<pvd_pager::Transaction<'a>, Error> {
        let mut random = Pcg64::seed_from_u64(seed);
        // Long enough to differ in both halves of a slot.
        self.root = seed.to_le_bytes().repeat(50);
        let mut tx = pager.begin()?;
        let growth = if self.pages.is_empty() { 1.0 } else { random.random_range(0.0..0.7) };
        for _ in 0..steps {
            let value = random.random();
            let payload = filled(value, &tx);
            let id = if self.pages.is_empty() || random.random_bool(growth) {
                tx.add(&payload)?
            } else {
                let old = *self.pages.keys().nth(random.random_range(0..self.pages.len())).unwrap();
                self.pages.remove(&old);
                if random.random() {
                    tx.free(old)?;
                    continue;
                }
                tx.replace(old, &payload)?
            };
            assert_eq!(self.pages.insert(id, value), None, "page {id} was given out twice");
        }
        self.read(&tx).unwrap();
        Ok(tx)
    }

    /// Reads every page. An error is passed on, but a wrong page fails the test.
    pub(crate) fn read(&self, pages: &impl Pages) -> Result<Counters, Error> {
        let mut counters = Counters::default();
        for (&id, &value) in &self.pages {
            assert!(*pages.read(id, &mut counters)? == filled(value, pages), "page {id} is wrong");
        }
        Ok(counters)
    }

    /// Also checks the file, and that each page is either in use or free.
    pub(crate) fn verify(&self, snapshot: &Snapshot) -> Result<(), Error> {
        assert_eq!(snapshot.root(), self.root);
        self.read(snapshot)?;
        snapshot.check()?;
        let mut all = snapshot.free_pages()?;
        all.extend(self.pages.keys());
        all.sort();
        assert!(all.into_iter().eq((0..snapshot.page_count()).map(PageId)), "a page leaked");
        Ok(())
    }
}

#[test]
fn two_pagers_taking_turns_agree_with_the_model() {
    for (seed, cache) in (0..12).zip([0, 3000, 50_000, CACHE].into_iter().cycle()) {
        let (mut random, storage) = (Pcg64::seed_from_u64(seed), Memory::default());
        create(&storage);
        let pagers = [(); 2].map(|()| Pager::open(storage.clone(), &FORMAT, cache).unwrap());
        let (mut model, mut past) = (Model::default(), Vec::new());
        for _ in 0..40 {
            let pager = &pagers[usize::from(random.random_bool(0.3))];
            let steps = [0, 1, 10, 130, 700][random.random_range(0..5)];
            if random.random_bool(0.25) {
                drop(model.clone().change(pager, random.random(), steps).unwrap());
            } else {
                model.update(pager, random.random(), steps).unwrap();
            }
            past.push((model.clone(), pager.snapshot()));
            let (old, snapshot) = &past[random.random_range(0..past.len())];
            assert!(matches!(old.read(snapshot), Ok(_) | Err(Error::Stale)));
            model.verify(&pagers[random.random_range(0..2)].refresh().unwrap()).unwrap();
        }
        model.verify(&open(&storage).snapshot()).unwrap();
    }
}
