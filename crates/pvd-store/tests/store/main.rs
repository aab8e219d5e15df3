//! The store against the source in memory, a model of edits, crashes and damage.

mod damage;
mod edits;
mod files;
mod reads;

use pvd_cell::Tile;
use pvd_diagram::Builder;
use pvd_model::{Bounds, Object, ObjectSet, Point, Space, Tolerance};
use pvd_pager::Memory;
use pvd_source::{Costs, KnownRegion, RegionRequest, Source};
use pvd_store::{Contents, Store};
use pvd_workload::Distribution;

const EVERYWHERE: Bounds = Bounds { min: [f64::NEG_INFINITY; 3], max: [f64::INFINITY; 3] };
const CACHE: usize = 1 << 20;

struct Data {
    set: ObjectSet,
    tiles: Vec<Tile>,
}

impl Data {
    fn uniform(space: Space, count: usize) -> Self {
        Self::of(pvd_workload::objects(space, Distribution::Uniform, count, 1).unwrap())
    }

    fn of(set: ObjectSet) -> Self {
        Self { tiles: Builder::new(set.space(), Tolerance::default()).build(set.objects()), set }
    }

    fn contents(&self) -> Contents<'_> {
        self.holding(self.set.objects())
    }

    fn holding<'a>(&'a self, objects: &'a [Object]) -> Contents<'a> {
        let contents = Contents::new(self.set.space(), Tolerance::default(), objects);
        contents.with_tiles(Some(&self.tiles)).with_notes(b"notes")
    }
}

fn written(contents: &Contents, page_size: usize) -> Memory {
    let memory = Memory::default();
    pvd_store::create_in(memory.clone(), contents, page_size).unwrap();
    memory
}

fn opened(contents: &Contents, page_size: usize) -> Store {
    Store::open_in(written(contents, page_size), CACHE).unwrap()
}

fn disc(id: impl ToString, x: f64, y: f64) -> Object {
    Object::new(id.to_string(), Point::from_axes([x, y, 0.0]), 5.0).unwrap()
}

fn sorted(tiles: impl IntoIterator<Item = impl std::borrow::Borrow<Tile>>) -> Vec<Tile> {
    let mut tiles: Vec<Tile> = tiles.into_iter().map(|tile| tile.borrow().clone()).collect();
    tiles.sort_by(|a, b| a.bounds().min.partial_cmp(&b.bounds().min).unwrap());
    tiles
}

fn tiles_in(source: &dyn Source, window: &Bounds) -> Result<Vec<Tile>, pvd_source::Error> {
    let mut tiles = Vec::new();
    source.tiles(window, &mut tiles, &mut Costs::default())?;
    Ok(sorted(tiles))
}

fn region(source: &dyn Source, at: Point, k: usize) -> Result<KnownRegion, pvd_source::Error> {
    let mut region = KnownRegion::default();
    source.known_region(&RegionRequest::new(at, k), &mut region, &mut Costs::default())?;
    region.objects.sort_by_key(Object::handle);
    Ok(region)
}

/// Every object by handle, and every tile.
fn everything(store: &Store) -> Result<(Vec<Object>, Vec<Tile>), pvd_source::Error> {
    Ok((region(store, Point::default(), usize::MAX)?.objects, tiles_in(store, &EVERYWHERE)?))
}
