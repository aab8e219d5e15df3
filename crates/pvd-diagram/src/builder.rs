//! Cuts space into tiles.

use std::fmt;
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
    pub(crate) space: Space,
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
        let centres = Bounds::around(objects.iter().map(Object::centre));
        let least_radius = objects.iter().map(Object::reach).fold(f64::INFINITY, f64::min);
        let coverage = grid::coverage(self.space, centres, objects.len() as u64, least_radius);
        Job::new(self, objects, coverage).cut_all(grid::roots(self.space, &coverage))
    }
}

impl fmt::Debug for Builder<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Builder")
            .field("space", &self.space)
            .field("tolerance", &self.tolerance)
            .finish_non_exhaustive()
    }
}

pub(crate) struct Job<'a> {
    builder: &'a Builder<'a>,
    objects: &'a [Object],
    coverage: Bounds,
    /// The centres inside finished tiles.
    done: AtomicUsize,
}

impl<'a> Job<'a> {
    pub(crate) fn new(builder: &'a Builder<'a>, objects: &'a [Object], coverage: Bounds) -> Self {
        Self { builder, objects, coverage, done: AtomicUsize::new(0) }
    }

    pub(crate) fn all(&self) -> Vec<u32> {
        (0..).take(self.objects.len()).collect()
    }

    pub(crate) fn cut_all(&self, boxes: Vec<Bounds>) -> Vec<Tile> {
        self.cut_each(boxes, &self.all())
    }

    /// The objects whose centres are in a box of twice the side.
    fn nearby(&self, bounds: &Bounds, among: &'a [u32]) -> impl Iterator<Item = &'a Object> {
        let (around, objects) =
            (bounds.grown(0.5 * bounds.side(), self.builder.space.axes()), self.objects);
        among
            .iter()
            .map(|&index| &objects[index as usize])
            .filter(move |object| around.contains(object.centre()))
    }

    pub(crate) fn is_worth_cutting(&self, bounds: &Bounds, candidates: &[u32]) -> bool {
        // Objects much larger than the box vary too little across it to be told apart by halving.
        let small =
            self.nearby(bounds, candidates).filter(|object| object.radius() < 2.0 * bounds.side());
        grid::can_halve(bounds)
            && more_places_than(CENTRES << self.builder.space.dimension(), small)
    }

    fn cut_each(&self, boxes: Vec<Bounds>, among: &[u32]) -> Vec<Tile> {
        let boxes = boxes.into_par_iter().filter(|bounds| self.builder.space.meets(bounds));
        let parts: Vec<Vec<Tile>> = boxes.map(|bounds| self.cut(bounds, among)).collect();
        parts.into_iter().flatten().collect()
    }

    fn cut(&self, bounds: Bounds, among: &[u32]) -> Vec<Tile> {
        let Builder { space, tolerance, progress } = *self.builder;
        let candidates = self.with_a_chance(&bounds, among);
        let objects = || candidates.iter().map(|&index| &self.objects[index as usize]);
        if self.is_worth_cutting(&bounds, &candidates) {
            let children =
                grid::children(space, bounds).filter(|child| child.intersects(&self.coverage));
            return self.cut_each(children.collect(), &candidates);
        }

        let centres = objects().filter(|object| bounds.contains(object.centre())).count();
        let spacing = 2.0 * bounds.side()
            / (self.nearby(&bounds, &candidates).count().max(1) as f64)
                .powf(1.0 / space.dimension() as f64);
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
    pub(crate) fn with_a_chance(&self, bounds: &Bounds, among: &[u32]) -> Vec<u32> {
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
