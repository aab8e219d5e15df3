//! Pages with a sound checksum and nonsense inside.

use pvd_pager::{Counters, PageId, Transaction};
use pvd_rtree::raw::Tree;
use pvd_rtree::{Entry, Error, Rect};

use crate::pager;

/// A 1D node as the manual lays it out. Every box is the point 0.
fn node(level: u8, count: u16, values: &[u32]) -> Vec<u8> {
    let mut bytes = [&[b'R', b'*', 1, level][..], &count.to_le_bytes(), &[0, 0]].concat();
    bytes.resize(8 + 8 * values.len(), 0);
    bytes.extend(values.iter().flat_map(|value| value.to_le_bytes()));
    bytes
}

fn tree(root: PageId, level: u8, len: u64) -> Tree<1> {
    let bytes = [&root.0.to_le_bytes()[..], &[level, 0, 0, 0], &len.to_le_bytes()].concat();
    Tree::from_bytes(bytes.try_into().unwrap())
}

const ABSENT: Entry<1> = Entry { rect: Rect { min: [0.0], max: [0.0] }, value: 99 };

fn assert_walks_fail(tx: &mut Transaction, mut tree: Tree<1>) {
    let counters = &mut Counters::default();
    for outcome in [
        tree.search(tx, &Rect::EVERYTHING, counters, |_| {}),
        tree.visit_nearest(tx, [0.0], counters, |_, _| Ok(f64::INFINITY)),
        tree.check(tx, |_| {}, |_| {}),
        tree.remove(tx, &ABSENT).map(drop),
    ] {
        assert!(matches!(outcome, Err(Error::Damaged { .. })), "{outcome:?}");
    }
}

#[test]
fn the_documented_layout_is_read() {
    let pager = pager(512);
    let mut tx = pager.begin().unwrap();
    let leaf = tx.add(&node(0, 2, &[7, 8])).unwrap();
    let mut values = Vec::new();
    tree(leaf, 0, 2).check(&tx, |_| {}, |entry| values.push(entry.value)).unwrap();
    assert_eq!(values, [7, 8]);
}

#[test]
fn bad_headers_cycles_and_wild_children_are_errors() {
    let pager = pager(512);
    let mut tx = pager.begin().unwrap();
    let id = tx.add(&[]).unwrap();
    for (bytes, level) in [
        (vec![0xff; 400], 0),
        (node(0, 0, &[]), 0),
        (node(0, 60_000, &[1]), 0),
        (node(3, 1, &[1]), 0),
        (node(255, 2, &[id.0; 2]), 255),
        (node(1, 2, &[id.0; 2]), 1),
        (node(1, 2, &[u32::MAX; 2]), 1),
    ] {
        assert_eq!(tx.replace(id, &bytes).unwrap(), id);
        assert_walks_fail(&mut tx, tree(id, level, 100));
        assert!(tree(id, level, 100).insert(&mut tx, ABSENT).is_err());
    }
}

#[test]
fn shared_children_cannot_make_a_walk_endless() {
    let pager = pager(512);
    let mut tx = pager.begin().unwrap();
    let mut id = PageId(0);
    for level in 0..=20 {
        id = tx.add(&node(level, 30, &[id.0; 30])).unwrap();
    }
    assert_walks_fail(&mut tx, tree(id, 20, 1000));
}

#[test]
fn the_checker_names_each_fault() {
    let pager = pager(512);
    let mut tx = pager.begin().unwrap();
    let sound = node(0, 20, &[0; 20]);
    let with_first_min = |x: f32| [&sound[..8], &x.to_le_bytes(), &sound[12..]].concat();
    for (second, len, fault) in [
        (node(0, 3, &[0; 3]), 23, "too few"),
        (with_first_min(-1.0), 40, "not the one in its parent"),
        (with_first_min(f32::NAN), 40, "NaN"),
        (sound.clone(), 41, "length"),
    ] {
        let children = [&sound, &second].map(|bytes| tx.add(bytes).unwrap().0);
        let root = tx.add(&node(1, 2, &children)).unwrap();
        let error = tree(root, 1, len).check(&tx, |_| {}, |_| {}).unwrap_err().to_string();
        assert!(error.contains(fault), "{error}");
    }
}
