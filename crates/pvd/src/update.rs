use std::sync::Arc;

use pvd_cell::Tile;
use pvd_diagram::{Builder, Editable};
use pvd_model::{Bounds, Object};
use pvd_source::{KnownRegion, RegionRequest, Update, Updated};
use pvd_store::Edit;

use crate::{Error, Store};

impl Store {
    /// Makes an update durable in one step. Only the tiles that it affects are rebuilt, on rayon's
    /// current pool. Queries see all of it from their next position on.
    ///
    /// # Errors
    /// If the store was not opened as [writable](crate::OpenOptions::writable), an id to remove is
    /// not there, an object is not in its space, or the file cannot be written. None of the update
    /// is then applied, unless the last write failed only after it reached the disk.
    pub fn update(&self, update: &Update) -> Result<Updated, Error> {
        let (mut remove, insert) = (update.removals().to_vec(), update.insertions());
        remove.sort_unstable();
        remove.dedup();
        let mut edit = Repair(self.file.edit()?);
        let mut gone = Vec::new();
        for id in remove {
            gone.push(edit.0.remove(&id)?.ok_or(Error::UnknownId(id))?);
        }
        let removed = gone.len();
        for object in insert {
            gone.extend(edit.0.put(object.clone())?);
        }
        let summary = edit.0.summary();
        let mut changed: Vec<Bounds> =
            gone.iter().chain(insert).map(|object| object.bounds(summary.space)).collect();
        if summary.diagram.is_some() {
            let builder = Builder::new(summary.space, summary.tolerance);
            changed.extend(builder.repair(
                &mut edit,
                &gone,
                insert,
                (summary.bounds, summary.objects),
            )?);
        }
        let mut done = Updated::default();
        (done.removed, done.moved) = (removed as u64, (gone.len() - removed) as u64);
        done.added = insert.len() as u64 - done.moved;
        done.version = edit.0.commit(&changed)?;
        Ok(done)
    }
}

struct Repair<'a>(Edit<'a>);

impl Editable for Repair<'_> {
    type Error = pvd_store::Error;

    fn objects_around(&mut self, bounds: &Bounds) -> Result<Vec<Object>, Self::Error> {
        let mut region = KnownRegion::default();
        self.0.known_region(&RegionRequest::around(self.0.summary().space, bounds), &mut region)?;
        Ok(region.objects)
    }

    fn tiles(&mut self, bounds: &Bounds) -> Result<Vec<Arc<Tile>>, Self::Error> {
        self.0.tiles(bounds)
    }

    fn any_tile(
        &mut self,
        bounds: &Bounds,
        test: &dyn Fn(&Tile) -> bool,
    ) -> Result<bool, Self::Error> {
        self.0.any_tile(bounds, test)
    }

    fn tiles_reached_by(&mut self, bounds: &Bounds) -> Result<Vec<Arc<Tile>>, Self::Error> {
        self.0.tiles_reached_by(bounds)
    }

    fn remove_tile(&mut self, tile: &Tile) -> Result<(), Self::Error> {
        self.0.remove_tile(tile)
    }

    fn add_tile(&mut self, tile: &Tile) -> Result<(), Self::Error> {
        self.0.add_tile(tile)
    }
}
