//! The tree as its users see it.

mod against_rstar;
mod damage;
mod file;
mod fixtures;
mod shape;

use pvd_pager::{Format, Memory, Pager};
use pvd_rtree::{Entry, Rect};
use rand::RngExt;
use rand_pcg::Pcg64Mcg as Rng;

fn pager(page_size: usize) -> Pager {
    let format = Format { magic: *b"TESTTREE", version: 1, name: "test" };
    Pager::create(Memory::default(), &format, page_size, 8 << 20).unwrap()
}

fn uniform<const D: usize>(rng: &mut Rng) -> Rect<D> {
    let min = std::array::from_fn(|_| rng.random_range(0.0..1000.0));
    Rect::enclosing(min, min.map(|x| x + rng.random_range(0.0..5.0)))
}

fn entries<const D: usize>(count: u32, mut rect: impl FnMut() -> Rect<D>) -> Vec<Entry<D>> {
    (0..count).map(|value| Entry { rect: rect(), value }).collect()
}
