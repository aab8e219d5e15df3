//! Rebuilds the tiles that a change of objects affects, and no others.

use std::collections::HashMap;
use std::sync::Arc;

use pvd_cell::Tile;
use pvd_model::{Bounds, Object};
use rayon::prelude::*;

use crate::builder::Job;
use crate::{Builder, grid};

/// The most boxes whose objects are held at once.
const BATCH: usize = 256;

/// A diagram that can be changed, together with its objects as they now are.
#[doc(hidden)]
pub trait Editable {
    /// Why it could not be read or changed.
    type Error;

    /// Every object that has a chance somewhere in a box, and perhaps others.
    fn objects_around(&mut self, bounds: &Bounds) -> Result<Vec<Object>, Self::Error>;

    /// The tiles that meet a box.
    fn tiles(&mut self, bounds: &Bounds) -> Result<Vec<Arc<Tile>>, Self::Error>;

    /// Whether a tile that meets a box passes a test. It need not read the tiles after that one.
    fn any_tile(
        &mut self,
        bounds: &Bounds,
        test: &dyn Fn(&Tile) -> bool,
    ) -> Result<bool, Self::Error>;

    /// The tiles that, grown by their reach, meet a box.
    fn tiles_reached_by(&mut self, bounds: &Bounds) -> Result<Vec<Arc<Tile>>, Self::Error>;

    /// Removes a tile.
    fn remove_tile(&mut self, tile: &Tile) -> Result<(), Self::Error>;

    /// Adds a tile that overlaps no other.
    fn add_tile(&mut self, tile: &Tile) -> Result<(), Self::Error>;
}

impl Builder<'_> {
    /// Brings a diagram up to date, and returns the boxes that were rebuilt.
    ///
    /// `gone` are the objects that were removed, and those that moved as they were before. `come`
    /// are those that were added or moved. `centres` holds the centres of all `count` objects now.
    /// Tiles are split and merged as a fresh build would, and added where objects came to none.
    ///
    /// # Errors
    /// Those of the diagram, which is then left half changed.
    #[doc(hidden)]
    pub fn repair<D: Editable>(
        &self,
        diagram: &mut D,
        gone: &[Object],
        come: &[Object],
        (centres, count): (Bounds, u64),
    ) -> Result<Vec<Bounds>, D::Error> {
        let space = self.space;
        let least_radius = come.iter().chain(gone).map(Object::reach).fold(f64::INFINITY, f64::min);
        let coverage = grid::coverage(space, centres, count, least_radius);
        let largest = grid::root_side(&coverage);

        let (mut boxes, mut thinned, mut taken) = (Vec::new(), Vec::new(), HashMap::new());
        for (index, object) in gone.iter().chain(come).enumerate() {
            let reached = diagram.tiles_reached_by(&object.bounds(space))?;
            let is_affected = |tile: &&Arc<Tile>| {
                tile.bounds().nearest(object.centre())
                    <= (tile.reach() + object.reach()) * (1.0 + 1e-12)
            };
            boxes.extend(reached.iter().filter(is_affected).map(|tile| *tile.bounds()));
            match reached.iter().find(|tile| tile.bounds().contains(object.centre())) {
                Some(home) if index < gone.len() => thinned.push(*home.bounds()),
                None if index >= gone.len() => {
                    boxes.push(self.vacancy(diagram, object, largest, &mut taken)?)
                }
                _ => {}
            }
        }
        for mut bounds in grid::outermost(space, thinned).into_iter().filter(|_| count > 0) {
            while bounds.side() < largest
                && !self.is_worth_cutting(diagram, &grid::parent(space, &bounds))?
            {
                bounds = grid::parent(space, &bounds);
            }
            boxes.push(bounds);
        }

        let boxes = grid::outermost(space, boxes);
        for batch in boxes.chunks(BATCH) {
            let mut sites = Vec::new();
            for bounds in batch {
                let mut old = diagram.tiles(bounds)?;
                old.retain(|tile| self.overlaps(tile, bounds));
                old.iter().try_for_each(|tile| diagram.remove_tile(tile))?;
                sites.extend(
                    (count > 0)
                        .then(|| diagram.objects_around(bounds).map(|objects| (*bounds, objects)))
                        .transpose()?,
                );
            }
            let cut = |(bounds, objects): &(Bounds, Vec<Object>)| {
                Job::new(self, objects, coverage).cut_all(vec![*bounds])
            };
            let tiles: Vec<Vec<Tile>> = sites.par_iter().map(cut).collect();
            tiles.iter().flatten().try_for_each(|tile| diagram.add_tile(tile))?;
        }
        Ok(boxes)
    }

    fn is_worth_cutting<D: Editable>(
        &self,
        diagram: &mut D,
        bounds: &Bounds,
    ) -> Result<bool, D::Error> {
        let objects = diagram.objects_around(bounds)?;
        let job = Job::new(self, &objects, *bounds);
        Ok(job.is_worth_cutting(bounds, &job.with_a_chance(bounds, &job.all())))
    }

    /// Whether a tile shares more than a side with a box of the grid.
    fn overlaps(&self, tile: &Tile, bounds: &Bounds) -> bool {
        let own = tile.bounds();
        (0..self.space.axes()).all(|a| own.min[a] < bounds.max[a] && bounds.min[a] < own.max[a])
    }

    /// The largest box of the grid that holds a centre, which no tile does, and overlaps no tile.
    ///
    /// The first boxes that are tried may hold the whole diagram, so `taken` remembers them.
    fn vacancy<D: Editable>(
        &self,
        diagram: &mut D,
        object: &Object,
        largest: f64,
        taken: &mut HashMap<grid::Key, bool>,
    ) -> Result<Bounds, D::Error> {
        let mut bounds = grid::box_at(self.space, object.centre(), largest);
        while grid::can_halve(&bounds) {
            let is_taken = match taken.get(&grid::key(bounds)) {
                Some(&known) => known,
                None => diagram.any_tile(&bounds, &|tile| self.overlaps(tile, &bounds))?,
            };
            taken.insert(grid::key(bounds), is_taken);
            if !is_taken {
                break;
            }
            bounds = bounds.child(bounds.child_at(object.centre()));
        }
        Ok(bounds)
    }
}
