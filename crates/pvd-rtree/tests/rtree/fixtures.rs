//! Files of released formats, which every version must open whole. They are never written again.

use pvd_rtree::{Entry, Options, RTree, Rect};

fn entry(value: u32) -> Entry<2> {
    let (x, y) = (f64::from(value % 30), f64::from(value / 30));
    Entry { rect: Rect::enclosing([x, y], [x + 0.5, y + 0.25]), value }
}

/// Entries 0 to 699 were bulk loaded into pages of 512 bytes. One batch then removed the multiples
/// of 7, and inserted 700 to 799.
#[test]
fn a_tree_of_format_1_opens_whole_and_takes_changes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("copy.rtree");
    std::fs::write(&path, include_bytes!("../fixtures/format-1.rtree")).unwrap();
    let tree = RTree::<2>::open_writable(&path, &Options::default()).unwrap();
    tree.check().unwrap();

    let mut batch = tree.batch().unwrap();
    batch.insert(entry(800)).unwrap();
    batch.commit().unwrap();
    tree.check().unwrap();

    let mut held = tree.search(&Rect::EVERYTHING).unwrap();
    held.sort_by_key(|entry| entry.value);
    let expected = (0..=800).filter(|&value| value >= 700 || value % 7 != 0).map(entry);
    assert_eq!(held, expected.collect::<Vec<_>>());
}
