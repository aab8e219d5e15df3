//! Files that are not as they were written.

use pvd_pager::{Error, Format, Memory, PageId, Pager, Storage};

use crate::model::{CACHE, FORMAT, Model, PAGE, create, open};

fn sample() -> (Vec<u8>, Model) {
    let (storage, mut model) = (Memory::default(), Model::default());
    let pager = create(&storage);
    (0..3).for_each(|seed| model.update(&pager, seed, 8).unwrap());
    (storage.bytes(), model)
}

fn load(bytes: Vec<u8>) -> Result<Pager, Error> {
    Pager::open(Memory::from_bytes(bytes), &FORMAT, CACHE)
}

fn number(bytes: &[u8], at: usize) -> u32 {
    u32::from_le_bytes(bytes[at..at + 4].try_into().unwrap())
}

/// Sets a number in the 512 bytes from `start`, and makes their checksum match.
fn forge(bytes: &mut [u8], start: usize, at: usize, value: u32) {
    let id = ((start / PAGE) as u32).to_le_bytes();
    let block = &mut bytes[start..start + 512];
    block[at..at + 4].copy_from_slice(&value.to_le_bytes());
    let prefix: &[u8] = if start < 8192 { &[] } else { &id };
    let sum = crc32fast::hash(&[prefix, &block[..508]].concat());
    block[508..].copy_from_slice(&sum.to_le_bytes());
}

#[test]
fn every_flipped_byte_is_named_unless_its_page_is_free() {
    let (bytes, model) = sample();
    let list = number(&bytes, 36) as usize;
    assert_eq!(number(&bytes, list * PAGE), 0, "the free list should be one page");
    for (at, mask) in (0..bytes.len()).flat_map(|at| [(at, 0x01), (at, 0xff)]) {
        let mut bytes = bytes.clone();
        bytes[at] ^= mask;
        let snapshot = load(bytes).unwrap().snapshot();
        let id = PageId(if at < 8192 { 0 } else { (at / PAGE) as u32 });
        let matters = id.0 == 0 || id.0 as usize == list || model.pages.contains_key(&id);
        match model.verify(&snapshot) {
            Err(Error::Damaged { page, .. }) => assert!(matters && page == id, "byte {at}"),
            outcome => assert!(outcome.is_ok() && !matters, "byte {at}: {outcome:?}"),
        }
    }
}

#[test]
fn every_truncation_is_named() {
    let (bytes, _) = sample();
    for length in 0..bytes.len() {
        let message = load(bytes[..length].to_vec()).unwrap_err().to_string();
        assert!(message.contains(&format!("truncated to {length} ")), "{message}");
    }
}

#[test]
fn one_lost_slot_is_repaired_and_two_are_an_error() {
    let (bytes, model) = sample();
    for slot in [0, 4096] {
        let storage = Memory::from_bytes(bytes.clone());
        storage.write_at(slot, &[0; 512]).unwrap();
        let pager = open(&storage);
        pager.snapshot().check().unwrap_err();
        drop(pager.begin().unwrap());
        model.verify(&pager.snapshot()).unwrap();
    }
    let mut bytes = bytes;
    bytes[100] ^= 1;
    bytes[4196] ^= 1;
    assert!(load(bytes).unwrap_err().to_string().contains("slot 0 fails its checksum"));
}

#[test]
fn a_sound_page_in_the_wrong_place_is_noticed() {
    let (mut bytes, model) = sample();
    let starts: Vec<_> = model.pages.keys().map(|id| id.0 as usize * PAGE).collect();
    bytes.copy_within(starts[0]..starts[0] + PAGE, starts[1]);
    assert!(matches!(model.read(&load(bytes).unwrap().snapshot()), Err(Error::Damaged { .. })));
}

#[test]
fn absurd_numbers_under_a_good_checksum_are_damage() {
    let (bytes, model) = sample();
    let list = number(&bytes, 36);
    let (slots, page) = (vec![0, 4096], vec![list as usize * PAGE]);
    let mut cases = vec![(&slots, 24, 0), (&page, 0, list), (&page, 8, list), (&page, 8, 0)];
    cases.push((&page, 8, number(&bytes, page[0] + 12)));
    cases.extend([12, 28, 32, 36, 40, 44].map(|at| (&slots, at, u32::MAX)));
    cases.extend([12, 32, 36, 40].map(|at| (&slots, at, 0)));
    cases.extend([0, 4, 8, 500].map(|at| (&page, at, u32::MAX)));
    for (starts, at, value) in cases {
        let mut bytes = bytes.clone();
        starts.iter().for_each(|&start| forge(&mut bytes, start, at, value));
        let outcome = load(bytes).and_then(|pager| model.verify(&pager.snapshot()));
        assert!(matches!(outcome, Err(Error::Damaged { .. })), "{starts:?} {at}: {outcome:?}");
    }
}

#[test]
fn other_and_newer_formats_are_refused_by_name() {
    let (mut bytes, _) = sample();
    let later = Format { version: 3, ..FORMAT };
    let pager = Pager::open(Memory::from_bytes(bytes.clone()), &later, CACHE).unwrap();
    assert_eq!(pager.begin().unwrap().commit(b"").unwrap().version(), 2);

    forge(&mut bytes, 0, 8, 3);
    let message = load(bytes).unwrap_err().to_string();
    assert_eq!(message, "the file has test format 3, newer than 2, which this release reads");
    for bytes in [b"id,x,y\n".to_vec(), vec![7; 20_000]] {
        assert_eq!(load(bytes).unwrap_err().to_string(), "not a test file");
    }
}
