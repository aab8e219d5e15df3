mod tree;

use std::fmt;
use std::sync::Arc;

use pvd_cell::Tile;
use pvd_model::{Bounds, Object, ObjectSet, Tolerance};
use pvd_source::{Collector, Costs, Error, KnownRegion, RegionRequest, Source, Summary};

use tree::Tree;

/// A [`Source`] that keeps objects and tiles in memory, and never changes.
pub struct MemorySource {
    summary: Summary,
    objects: Tree<Object>,
    tiles: Tree<(Bounds, Arc<Tile>)>,
}

impl MemorySource {
    /// Indexes a set of objects, with no diagram.
    pub fn new(set: ObjectSet, tolerance: Tolerance) -> Self {
        let space = set.space();
        let centres = Bounds::around(set.objects().iter().map(Object::centre));
        let summary = Summary::new(space, tolerance, set.len() as u64, centres);
        let objects = Tree::new(set.into_objects(), |object| object.bounds(space));
        Self { summary, objects, tiles: Tree::new(Vec::new(), |_| Bounds::EMPTY) }
    }

    /// The objects, with neighbours in space near one another in the slice.
    pub fn objects(&self) -> &[Object] {
        self.objects.items()
    }

    /// Adds the diagram, which must have been built from these objects at this tolerance.
    #[must_use]
    pub fn with_diagram(mut self, tiles: Vec<Tile>) -> Self {
        self.tiles = Tree::new(
            tiles.into_iter().map(|tile| (*tile.bounds(), Arc::new(tile))).collect(),
            |item| item.0,
        );
        self.summary.diagram = Some(self.tiles.bounds());
        self
    }
}

impl Source for MemorySource {
    fn summary(&self) -> Summary {
        self.summary
    }

    fn known_region(
        &self,
        request: &RegionRequest,
        region: &mut KnownRegion,
        _: &mut Costs,
    ) -> Result<(), Error> {
        let mut collector = Collector::new(self.summary.space, self.summary.tolerance, request);
        self.objects.leaves_near(request.at, &mut |objects| {
            objects.iter().for_each(|object| collector.offer(object));
            collector.bound()
        });
        collector.finish(region);
        Ok(())
    }

    fn tiles(
        &self,
        window: &Bounds,
        tiles: &mut Vec<Arc<Tile>>,
        _: &mut Costs,
    ) -> Result<(), Error> {
        tiles.clear();
        self.tiles.leaves_in(window, &mut |items| {
            tiles.extend(
                items
                    .iter()
                    .filter(|item| item.0.intersects(window))
                    .map(|item| Arc::clone(&item.1)),
            );
        });
        Ok(())
    }
}

impl fmt::Debug for MemorySource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MemorySource").field("summary", &self.summary).finish_non_exhaustive()
    }
}
