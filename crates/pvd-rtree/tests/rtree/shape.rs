//! How full and how compact trees are, counted in pages.

use pvd_pager::{Counters, Pager};
use pvd_rtree::raw::Tree;
use pvd_rtree::{Entry, Error, Rect};
use rand::{RngExt, SeedableRng};

use crate::{Rng, entries, pager, uniform};

fn build(page_size: usize, entries: &[Entry<2>], bulk: bool) -> (Pager, Tree<2>, usize) {
    let pager = pager(page_size);
    let mut tx = pager.begin().unwrap();
    let mut tree = Tree::EMPTY;
    if bulk {
        tree = Tree::bulk_load(&mut tx, entries.to_vec()).unwrap();
    } else {
        entries.iter().for_each(|&entry| tree.insert(&mut tx, entry).unwrap());
    }
    let mut pages = 0;
    tree.check(&tx.commit(&[]).unwrap(), |_| pages += 1, |_| {}).unwrap();
    (pager, tree, pages)
}

#[test]
fn a_kibibyte_holds_fifty_entries_and_bulk_loading_fills_it() {
    let mut rng = Rng::seed_from_u64(1);
    for (count, pages) in [(0, 0), (1, 1), (50, 1), (51, 3), (2500, 51), (2501, 54)] {
        assert_eq!(build(1024, &entries(count, || uniform(&mut rng)), true).2, pages, "{count}");
    }
}

#[test]
fn finding_a_point_reads_little_more_than_one_path() {
    let places: [fn(f32, f32) -> [f32; 2]; 5] = [
        |u, v| [u, v],
        |u, v| [u.powi(5), v.powi(5)],
        |u, _| [u, 0.0],
        |u, _| [0.0, u],
        |u, _| [u, u],
    ];
    for (kind, place) in places.into_iter().enumerate() {
        let mut rng = Rng::seed_from_u64(2);
        let entries = entries(6000, || {
            let at = place(rng.random(), rng.random());
            Rect { min: at, max: at }
        });
        for bulk in [true, false] {
            let (pager, tree, pages) = build(1024, &entries, bulk);
            let mut counters = Counters::default();
            for entry in &entries {
                tree.search(&pager.snapshot(), &entry.rect, &mut counters, |_| {}).unwrap();
            }
            let reads = counters.page_reads as f64 / 6000.0;
            assert!(reads < if bulk { 3.01 } else { 3.5 }, "{kind}, {bulk}: {reads} reads");
            assert!(pages < 200, "{kind}, {bulk}: {pages} pages are under 60% full");
        }
    }
}

#[test]
fn the_first_of_many_equal_boxes_costs_one_path() {
    let (pager, tree, _) = build(1024, &entries(5000, || Rect::EVERYTHING), true);
    let mut counters = Counters::default();
    let stop = |_, _: &mut Counters| Ok::<_, Error>(-1.0);
    tree.visit_nearest(&pager.snapshot(), [0.0; 2], &mut counters, stop).unwrap();
    assert_eq!(counters.page_reads, 3);
}

#[test]
fn boxes_round_outwards_and_no_further() {
    let around = |x| Rect::enclosing([x], [x]);
    assert_eq!(around(0.5), Rect { min: [0.5], max: [0.5] });
    assert_eq!(around(0.1), Rect { min: [0.1_f32.next_down()], max: [0.1] });
    assert_eq!(around(1e-300), Rect { min: [0.0], max: [0.0_f32.next_up()] });
    assert_eq!(around(1e300), Rect { min: [f32::MAX], max: [f32::INFINITY] });
    assert_eq!(around(-1e300), Rect { min: [f32::NEG_INFINITY], max: [f32::MIN] });
    assert_eq!([1e-200, 1e200].map(|x| around(0.0).distance([x])), [1e-200, 1e200]);
}
