//! Cuts space into tiles.

use std::sync::atomic::{AtomicUsize, Ordering};

use pvd_cell::Tile;
use pvd_model::{Bounds, Object, Point, Space, Tolerance};
use rayon::prelude::*;

use crate::grid;
use crate::refine::{Site, refine};

/// A box is a tile once it would hold no more centres than this at the density around it.
const CENTRES: usize = 10;

/// Builds diagrams.
#[derive(Clone, Copy)]
pub struct Builder<'a> {
    space: Space,
    tolerance: Tolerance,
    progress: Option<&'a (dyn Fn(f64) + Sync)>,
}

impl<'a> Builder<'a> {
    /// A builder for objects of one space.
    pub fn new(space: Space, tolerance: Tolerance) -> Self {
        Self { space, tolerance, progress: None }
    }

    /// Has `report` called, from any thread, with the share of the work that is done.
    #[must_use]
    pub fn progress(self, report: &'a (dyn Fn(f64) + Sync)) -> Self {
        Self { progress: Some(report), ..self }
    }

    /// The tiles that cover the objects and a margin around them, built on rayon's current pool.
    /// They are the same for any number of threads.
    pub fn build(&self, objects: &[Object]) -> Vec<Tile> {
        if objects.is_empty() {
            return Vec::new();
        }
        let coverage = grid::coverage(self.space, objects);
        let job = Job { builder: self, objects, coverage, done: AtomicUsize::new(0) };
        let all: Vec<u32> = (0..).take(objects.len()).collect();
        job.cut_each(grid::roots(self.space, &coverage), &all)
    }
}

struct Job<'a> {
    builder: &'a Builder<'a>,
    objects: &'a [Object],
    coverage: Bounds,
    /// The centres inside finished tiles.
    done: AtomicUsize,
}

impl Job<'_> {
    fn cut_each(&self, boxes: Vec<Bounds>, among: &[u32]) -> Vec<Tile> {
        let boxes = boxes.into_par_iter().filter(|bounds| self.builder.space.meets(bounds));
        let parts: Vec<Vec<Tile>> = boxes.map(|bounds| self.cut(bounds, among)).collect();
        parts.into_iter().flatten().collect()
    }

    fn cut(&self, bounds: Bounds, among: &[u32]) -> Vec<Tile> {
        let Builder { space, tolerance, progress } = *self.builder;
        let candidates = self.with_a_chance(&bounds, among);
        let objects = || candidates.iter().map(|&index| &self.objects[index as usize]);
        let around = bounds.grown(0.5 * bounds.side(), space.axes());
        let nearby = || objects().filter(|object| around.contains(object.centre()));

        // Objects much larger than the box vary too little across it to be told apart by halving.
        let small = nearby().filter(|object| object.radius() < 2.0 * bounds.side());
        if grid::can_halve(&bounds) && more_places_than(CENTRES << space.dimension(), small) {
            let children =
                grid::children(space, bounds).filter(|child| child.intersects(&self.coverage));
            return self.cut_each(children.collect(), &candidates);
        }

        let centres = objects().filter(|object| bounds.contains(object.centre())).count();
        let spacing =
            around.side() / (nearby().count().max(1) as f64).powf(1.0 / space.dimension() as f64);
        let tile = refine(
            &Site { space, tolerance, objects: self.objects, bounds, centres, spacing },
            candidates,
        );
        if let Some(report) = progress {
            let done = self.done.fetch_add(centres, Ordering::Relaxed) + centres;
            report((done as f64 / self.objects.len() as f64).min(1.0));
        }
        vec![tile]
    }

    /// Those objects whose mindist from the box does not exceed every maxdist.
    fn with_a_chance(&self, bounds: &Bounds, among: &[u32]) -> Vec<u32> {
        let object = |index: u32| &self.objects[index as usize];
        let farthest = among.iter().map(|&index| {
            self.builder.space.longest(bounds.farthest(object(index).centre()))
                + object(index).reach()
        });
        let limit = farthest.fold(f64::INFINITY, f64::min) * (1.0 + 1e-12);
        let within =
            |&index: &u32| bounds.nearest(object(index).centre()) <= limit + object(index).reach();
        among.iter().copied().filter(within).collect()
    }
}

/// Whether the objects have more than `limit` different centres. Halving never parts equal ones.
fn more_places_than<'a>(limit: usize, objects: impl Iterator<Item = &'a Object>) -> bool {
    let mut places: Vec<Point> = Vec::with_capacity(limit + 1);
    for object in objects {
        if !places.contains(&object.centre()) {
            places.push(object.centre());
            if places.len() > limit {
                return true;
            }
        }
    }
    false
}
