//! Random runs beside rstar, with the structure checked after every round.

use std::array::from_fn;

use pvd_pager::{Counters, Pager, Transaction};
use pvd_rtree::raw::Tree;
use pvd_rtree::{Entry, Error, Rect};
use rand::{RngExt, SeedableRng};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, PointDistance};

use crate::{Rng, entries, pager, uniform};

type Peer = GeomWithData<Rectangle<[f64; 3]>, u32>;

/// rstar has no 1D and cannot measure infinite boxes, so it gets three finite axes.
fn widen<const D: usize>(corner: [f32; D]) -> [f64; 3] {
    from_fn(|axis| corner.get(axis).map_or(0.0, |&x| f64::from(x).clamp(-1e60, 1e60)))
}

fn peer<const D: usize>(entry: &Entry<D>) -> Peer {
    Peer::new(Rectangle::from_corners(widen(entry.rect.min), widen(entry.rect.max)), entry.value)
}

struct Run<const D: usize> {
    tree: Tree<D>,
    peer: rstar::RTree<Peer>,
    live: Vec<Entry<D>>,
    rng: Rng,
    draw: fn(&mut Rng) -> Rect<D>,
}

impl<const D: usize> Run<D> {
    fn insert(&mut self, tx: &mut Transaction) {
        let entry = Entry { rect: (self.draw)(&mut self.rng), value: self.rng.random() };
        self.tree.insert(tx, entry).unwrap();
        self.peer.insert(peer(&entry));
        self.live.push(entry);
    }

    fn remove(&mut self, tx: &mut Transaction) {
        let entry = self.live.swap_remove(self.rng.random_range(0..self.live.len()));
        assert!(self.tree.remove(tx, &entry).unwrap());
        assert!(self.peer.remove(&peer(&entry)).is_some());
        if self.live.len().is_multiple_of(16) {
            assert!(!self.tree.remove(tx, &entry).unwrap());
        }
    }

    /// Makes random changes until there are `goal` entries, and verifies every 200 of them.
    fn drift_to(&mut self, pager: &Pager, goal: usize) {
        while self.live.len() != goal {
            let mut tx = pager.begin().unwrap();
            for _ in 0..200 {
                let towards = self.rng.random_bool(0.85);
                match self.live.len() {
                    len if len == goal => break,
                    len if len == 0 || (len < goal) == towards => self.insert(&mut tx),
                    _ => self.remove(&mut tx),
                }
            }
            tx.commit(&self.tree.to_bytes()).unwrap();
            self.verify(pager);
        }
    }

    fn verify(&mut self, pager: &Pager) {
        let (pages, counters) = (pager.snapshot(), &mut Counters::default());
        let tree = Tree::<D>::from_bytes(pages.root().try_into().unwrap());
        let mut owned = pages.free_pages().unwrap();
        tree.check(&pages, |id| owned.push(id), |_| {}).unwrap();
        owned.sort_by_key(|id| id.0);
        assert!(owned.iter().map(|id| id.0).eq(0..pages.page_count()), "a page is lost or shared");
        assert_eq!(tree.len(), self.live.len() as u64);
        for round in 0..4 {
            let [a, b] = from_fn(|_| (self.draw)(&mut self.rng));
            let window = match round {
                0 => Rect::EVERYTHING,
                1 => a,
                _ => Rect { min: a.min, max: from_fn(|axis| a.max[axis].max(b.max[axis])) },
            };
            let mut found = Vec::new();
            tree.search(&pages, &window, counters, |entry| found.push(entry.value)).unwrap();
            let envelope = AABB::from_corners(widen(window.min), widen(window.max));
            let expected = self.peer.locate_in_envelope_intersecting(envelope);
            let mut expected: Vec<u32> = expected.map(|peer| peer.data).collect();
            found.sort_unstable();
            expected.sort_unstable();
            assert_eq!(found, expected);

            let corner = b.min.map(|x| x.clamp(-1e30, 1e30) - 0.5);
            let (at, wide) = (corner.map(f64::from), widen(corner));
            let square = |entry: Entry<D>| peer(&entry).distance_2(&wide);
            let count = if round == 0 { usize::MAX } else { 20 };
            let found = tree.nearest(&pages, at, counters).unwrap().take(count);
            let found: Vec<Entry<D>> = found.map(Result::unwrap).collect();
            let expected = self.peer.nearest_neighbor_iter_with_distance_2(wide).take(count);
            assert!(found.iter().copied().map(square).eq(expected.map(|found| found.1)));

            let bound = found.get(5).map_or(0.0, |entry| entry.rect.distance(at));
            let mut distances = Vec::new();
            let visit = |entry: Entry<D>, _: &mut Counters| {
                distances.push(entry.rect.distance(at));
                Ok::<_, Error>(bound)
            };
            tree.visit_nearest(&pages, at, counters, visit).unwrap();
            let within = self.live.iter().filter(|entry| entry.rect.distance(at) <= bound);
            assert_eq!(distances.iter().filter(|&&d| d <= bound).count(), within.count());
            assert!(distances.iter().skip(1).all(|&d| d <= bound * (1.0 + 1e-14)));
        }
    }
}

/// Bulk loads, inserts, deletes everything, and inserts again.
fn run<const D: usize>(page_size: usize, count: u32, draw: fn(&mut Rng) -> Rect<D>) {
    let (pager, mut rng) = (pager(page_size), Rng::seed_from_u64(count.into()));
    let live = entries(count, || draw(&mut rng));
    let mut tx = pager.begin().unwrap();
    let tree = Tree::bulk_load(&mut tx, live.clone()).unwrap();
    tx.commit(&tree.to_bytes()).unwrap();
    let peer = rstar::RTree::bulk_load(live.iter().map(peer).collect());
    let mut run = Run { tree, peer, live, rng, draw };
    run.verify(&pager);
    for goal in [count * 3 / 2, 0, count] {
        run.drift_to(&pager, goal as usize);
    }
}

#[test]
fn uniform_boxes_in_each_dimension() {
    run::<1>(512, 2000, uniform);
    run::<2>(512, 2000, uniform);
    run::<3>(512, 2000, uniform);
}

#[test]
fn larger_pages() {
    run::<2>(1024, 2600, uniform);
    run::<2>(16384, 1500, uniform);
}

#[test]
fn thousands_of_identical_boxes() {
    run(512, 3000, |_| Rect { min: [1.0, 2.0], max: [3.0, 4.0] });
}

#[test]
fn coordinates_that_f32_cannot_tell_apart() {
    run::<2>(512, 1500, |rng| {
        let at = from_fn(|_| 1e9 + rng.random_range(0.0..200.0));
        Rect::enclosing(at, at)
    });
}

#[test]
fn points_on_a_line() {
    run(512, 1500, |rng| {
        let at = [7.0, rng.random_range(0.0..1.0_f32).powi(5)];
        Rect { min: at, max: at }
    });
}

#[test]
fn infinite_and_flat_boxes() {
    run::<3>(512, 1000, |rng| {
        let sides: [[f64; 2]; 3] = from_fn(|_| {
            let x = f64::from(rng.random_range(-50..50));
            [[-1e300, x], [x, 1e300], [-1e300, 1e300], [1e39, 1e40], [x, x], [x, x], [x, x + 1.0]]
                [rng.random_range(0..7)]
        });
        Rect::enclosing(sides.map(|side| side[0]), sides.map(|side| side[1]))
    });
}
