//! Every write and sync fails in turn, and the power goes.

use pvd_pager::faults::{Crash, Faulty};
use pvd_pager::{Error, Memory, Pager, Storage};

use crate::model::{CACHE, FORMAT, Model, PAGE, create, open};

fn crashes(seed: u64) -> impl Iterator<Item = Crash> {
    let random = (0..4).map(move |index| Crash::Some(4 * seed + index));
    [Crash::KeepAll, Crash::TearLast, Crash::DropUnsynced].into_iter().chain(random)
}

/// A file with free pages to reuse.
fn used_file(pages: usize) -> (Vec<u8>, Model) {
    let (storage, mut model) = (Memory::default(), Model::default());
    let pager = create(&storage);
    for seed in 0..3 {
        model.update(&pager, seed, pages).unwrap();
    }
    assert!(pager.snapshot().free_pages().unwrap().len() > 16);
    (storage.bytes(), model)
}

/// The one of `allowed` that the file holds, whole.
fn state_of(pager: &Pager, allowed: &[&Model]) -> Model {
    let snapshot = pager.refresh().unwrap();
    let model = allowed.iter().find(|model| model.root == snapshot.root()).expect("a lost commit");
    model.verify(&snapshot).unwrap();
    Model::clone(model)
}

/// Fails each operation of an update on what `prepare` gives. `then` gets the states allowed.
fn fail_each(
    prepare: impl Fn() -> (Faulty, Pager, Model),
    (seed, steps): (u64, usize),
    mut then: impl FnMut(u64, &Faulty, &[&Model]),
) {
    for n in 1.. {
        let (disk, pager, old) = prepare();
        let mut new = old.clone();
        disk.fail_at(n);
        match new.update(&pager, seed, steps) {
            Err(Error::Io(_)) => then(n, &disk, &[&old, &new]),
            outcome => {
                outcome.unwrap();
                assert!(n > 5, "the commit protocol alone has five steps");
                return then(n, &disk, &[&new]);
            }
        }
    }
}

fn reopened(bytes: &[u8], model: &Model) -> (Faulty, Pager, Model) {
    let disk = Faulty::from_bytes(bytes.to_vec());
    (disk.clone(), open(&disk), model.clone())
}

#[test]
fn a_crash_in_a_large_update_leaves_the_old_state_or_the_new() {
    let (bytes, model) = used_file(300);
    fail_each(
        || reopened(&bytes, &model),
        (10, 400),
        |n, disk, allowed| {
            crashes(n).for_each(|crash| drop(state_of(&open(&disk.after_crash(crash)), allowed)));
        },
    );
}

#[test]
fn so_do_two_crashes_in_a_row() {
    let (bytes, model) = used_file(8);
    let recover = |n, disk: &Faulty, allowed: &[&Model]| {
        crashes(n).for_each(|crash| drop(state_of(&open(&disk.after_crash(crash)), allowed)));
    };
    let crash_again = |n, disk: &Faulty, allowed: &[&Model]| {
        for image in crashes(n).map(|crash| disk.after_crash(crash)) {
            let found = state_of(&open(&image), allowed);
            fail_each(|| reopened(&image.bytes(), &found), (11, 8), recover);
        }
    };
    fail_each(|| reopened(&bytes, &model), (10, 8), crash_again);
}

#[test]
fn a_failed_commit_does_not_endanger_the_next_without_a_restart() {
    let (bytes, old) = used_file(8);
    let (disk, pager, mut new) = reopened(&bytes, &old);
    new.update(&pager, 10, 8).unwrap();
    for (first, same_pager) in (1..=disk.operations()).flat_map(|n| [(n, true), (n, false)]) {
        let fail_once = || {
            let (disk, pager, mut attempt) = reopened(&bytes, &old);
            disk.fail_at(first);
            attempt.update(&pager, 10, 8).unwrap_err();
            disk.heal();
            let found = state_of(&open(&disk), &[&old, &new]);
            (disk.clone(), if same_pager { pager } else { open(&disk) }, found)
        };
        fail_each(fail_once, (11, 8), |n, disk, allowed| {
            // The failed commit may go either way until a later one is acknowledged.
            let undecided = (allowed.len() > 1).then_some([&old, &new]).into_iter().flatten();
            let allowed: Vec<_> = allowed.iter().copied().chain(undecided).collect();
            for image in crashes(n).map(|crash| disk.after_crash(crash)) {
                state_of(&open(&image), &allowed);
            }
        });
    }
}

#[test]
fn the_older_slot_never_refers_to_reused_pages() {
    let (bytes, old) = used_file(8);
    let (disk, pager, mut new) = reopened(&bytes, &old);
    new.update(&pager, 10, 8).unwrap();
    let (between, pager, mut attempt) = reopened(&bytes, &old);
    between.fail_at(disk.operations() - 1);
    attempt.update(&pager, 10, 8).unwrap_err();

    let disk = Faulty::from_bytes(between.after_crash(Crash::DropUnsynced).bytes());
    drop(new.clone().change(&open(&disk), 11, 50).unwrap());
    let image = disk.after_crash(Crash::KeepAll);
    image.write_at(0, &[0; 512]).unwrap();
    let snapshot = open(&image).snapshot();
    assert_eq!(snapshot.root(), new.root);
    new.read(&snapshot).unwrap();
}

#[test]
fn a_transaction_that_lost_a_write_cannot_commit() {
    let disk = Faulty::default();
    let pager = create(&disk);
    let mut tx = pager.begin().unwrap();
    disk.fail_at(1);
    tx.add(b"lost").unwrap_err();
    disk.heal();
    assert!(tx.commit(b"root").unwrap_err().to_string().contains("failed earlier"));
    Model::default().verify(&open(&disk).snapshot()).unwrap();
}

#[test]
fn an_interrupted_creation_gives_an_empty_file_or_an_error() {
    for n in 1..=6 {
        let disk = Faulty::default();
        disk.fail_at(n);
        Pager::create(disk.clone(), &FORMAT, PAGE, CACHE).unwrap_err();
        for crash in crashes(n) {
            match Pager::open(disk.after_crash(crash), &FORMAT, CACHE) {
                Ok(pager) => Model::default().update(&pager, 0, 3).unwrap(),
                Err(error) => {
                    assert!(matches!(error, Error::Foreign { .. } | Error::Damaged { .. }))
                }
            }
        }
    }
}
