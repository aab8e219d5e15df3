use std::sync::Arc;

use pvd_cell::Tile;
use pvd_model::Bounds;
use pvd_source::{Changes, Costs, Error, KnownRegion, RegionRequest, Source, Summary};

use crate::Store;

/// A store as a [`Source`] for callers that are not trusted with all of the time and memory.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Limited {
    store: Arc<Store>,
    bytes: u64,
}

impl Limited {
    /// A request ends with [`OverLimit`](crate::Error::OverLimit) as soon as the objects and tiles
    /// that it has looked at take more than `bytes` in the file.
    pub fn new(store: Arc<Store>, bytes: u64) -> Self {
        Self { store, bytes }
    }
}

impl Source for Limited {
    fn summary(&self) -> Summary {
        self.store.summary()
    }

    fn known_region(
        &self,
        request: &RegionRequest,
        region: &mut KnownRegion,
        costs: &mut Costs,
    ) -> Result<(), Error> {
        self.store.search(|reader| reader.within(self.bytes).known_region(request, region, costs))
    }

    fn tiles(
        &self,
        window: &Bounds,
        tiles: &mut Vec<Arc<Tile>>,
        costs: &mut Costs,
    ) -> Result<(), Error> {
        self.store.search(|reader| reader.within(self.bytes).tiles(window, false, tiles, costs))
    }

    fn version(&self, costs: &mut Costs) -> Result<Option<u64>, Error> {
        self.store.version(costs)
    }

    fn changes_since(&self, version: u64) -> Result<Changes, Error> {
        self.store.changes_since(version)
    }
}
