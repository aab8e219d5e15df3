use pvd_pager::faults::{Crash, Faulty};
use pvd_pager::{Format, Pager};
use pvd_store::{Error, FORMAT_VERSION};

use super::*;

const CRASHES: [Crash; 5] =
    [Crash::KeepAll, Crash::TearLast, Crash::DropUnsynced, Crash::Some(1), Crash::Some(2)];

fn update(store: &Store, tile: &Tile, name: &str) -> Result<u64, Error> {
    let mut edit = store.edit()?;
    let steps = [
        edit.put(disc(name, 10.0, 0.0)).map(drop),
        edit.put(disc("1", name.len() as f64, 0.0)).map(drop),
        edit.remove_tile(tile),
        edit.add_tile(tile),
    ];
    // A caller that overlooks a failure must not be able to commit half a change.
    let committed = edit.commit(&[*tile.bounds()]);
    assert!(steps.iter().all(Result::is_ok) || committed.is_err());
    committed
}

/// A store with a log and free pages.
fn updated(data: &Data) -> Memory {
    let disk = written(&data.contents(), 512);
    update(&Store::open_in(disk.clone(), CACHE).unwrap(), &data.tiles[0], "first").unwrap();
    disk
}

#[test]
fn a_crash_at_any_write_or_sync_leaves_the_old_state_or_the_new() {
    let data = Data::uniform(Space::Plane, 40);
    let image = updated(&data).bytes();
    let store = Store::open_in(Memory::from_bytes(image.clone()), CACHE).unwrap();
    let old = everything(&store).unwrap();
    update(&store, &data.tiles[1], "second").unwrap();
    let new = everything(&store).unwrap();
    for failure in 1.. {
        let disk = Faulty::from_bytes(image.clone());
        let store = Store::open_in(disk.clone(), CACHE).unwrap();
        disk.fail_at(failure);
        let acknowledged = update(&store, &data.tiles[1], "second").is_ok();
        for crash in CRASHES {
            let store = Store::open_in(disk.after_crash(crash), CACHE).unwrap();
            store.check().unwrap();
            let found = everything(&store).unwrap();
            assert!(found == new || (found == old && !acknowledged), "{failure}: {crash:?}");
            update(&store, &data.tiles[2], "after the crash").unwrap();
            store.check().unwrap();
        }
        if acknowledged {
            return assert!(failure > 10);
        }
    }
}

#[test]
fn a_build_that_is_cut_short_is_whole_or_refused() {
    let data = Data::uniform(Space::Line, 40);
    let whole = everything(&opened(&data.contents(), 512)).unwrap();
    for failure in 1.. {
        let disk = Faulty::default();
        disk.fail_at(failure);
        let built = pvd_store::create_in(disk.clone(), &data.contents(), 512).is_ok();
        for crash in CRASHES {
            match Store::open_in(disk.after_crash(crash), CACHE) {
                Ok(store) => assert_eq!(everything(&store).unwrap(), whole),
                Err(_) => assert!(!built),
            }
        }
        if built {
            return assert!(failure > 10);
        }
    }
}

#[test]
fn any_flipped_byte_or_truncation_gives_the_right_results_or_names_the_damage() {
    let disk = updated(&Data::uniform(Space::Line, 40));
    let image = disk.bytes();
    let right = everything(&Store::open_in(disk, CACHE).unwrap()).unwrap();
    let flipped = (0..image.len()).map(|at| {
        let mut bytes = image.clone();
        bytes[at] ^= 1 << (at % 8);
        bytes
    });
    let mut refused = 0;
    for bytes in flipped.chain((0..image.len()).map(|length| image[..length].to_vec())) {
        let store =
            Store::open_in(Memory::from_bytes(bytes), CACHE).map_err(pvd_source::Error::new);
        match store.as_ref().map(everything) {
            Ok(Ok(found)) => assert_eq!(found, right),
            Ok(Err(ref error)) | Err(&ref error) => {
                let message = error.to_string();
                assert!(message.contains("damaged") || message.contains("not a pvd"), "{message}");
                assert!(!store.as_ref().is_ok_and(|store| store.check().is_ok()));
                refused += 1;
            }
        }
    }
    assert!(refused > image.len() / 2);
}

fn format(disk: &Memory, version: u32) -> Format {
    Format { magic: *disk.bytes().first_chunk().unwrap(), version, name: "test" }
}

/// Changes that pass the checksums, as a faulty writer would make them.
#[test]
fn the_checker_finds_a_leaked_page_and_a_wrong_root() {
    let disk = updated(&Data::uniform(Space::Plane, 40));
    let rewritten = |change: &dyn Fn(&mut pvd_pager::Transaction, &mut [u8])| {
        let copy = Memory::from_bytes(disk.bytes());
        let pager = Pager::open(copy.clone(), &format(&disk, FORMAT_VERSION), CACHE).unwrap();
        let mut tx = pager.begin().unwrap();
        let mut root = tx.base().root().to_vec();
        change(&mut tx, &mut root);
        tx.commit(&root).unwrap();
        Store::open_in(copy, CACHE).and_then(|store| store.check()).map_err(|e| e.to_string())
    };
    assert_eq!(rewritten(&|_, _| ()), Ok(()));
    let leaked = rewritten(&|tx, _| _ = tx.add(b"leak").unwrap());
    assert!(leaked.unwrap_err().contains("neither used nor free"));
    assert!(rewritten(&|_, root| root[9] += 1).unwrap_err().contains("count of objects"));
    for at in 0..300 {
        let outcome = rewritten(&|_, root| root[at % root.len()] ^= 0x11);
        assert!(outcome.err().is_none_or(|message| message.contains("damaged")));
    }
}

#[test]
fn newer_and_foreign_files_are_refused_by_name() {
    let (ours, newer) =
        (written(&Data::uniform(Space::Line, 1).contents(), 512), Memory::default());
    Pager::create(newer.clone(), &format(&ours, FORMAT_VERSION + 1), 512, 0).unwrap();
    assert!(pvd_store::is_signature(&newer.bytes()));
    let message = Store::open_in(newer, CACHE).unwrap_err().to_string();
    assert!(message.contains("pvd store format 2, newer than 1"), "{message}");

    let text = b"x,y,radius\n1,2,3\n".to_vec();
    assert!(!pvd_store::is_signature(&text));
    let message = Store::open_in(Memory::from_bytes(text), CACHE).unwrap_err().to_string();
    assert!(message.contains("not a pvd store"), "{message}");
}
