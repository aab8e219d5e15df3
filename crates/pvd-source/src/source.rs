use std::sync::Arc;

use pvd_cell::Tile;
use pvd_model::{Bounds, Space, Tolerance};

use crate::{Changes, Costs, Error, KnownRegion, RegionRequest};

/// What a source holds.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The space of the objects.
    pub space: Space,
    /// The tolerance of every answer.
    pub tolerance: Tolerance,
    /// The number of objects.
    pub objects: u64,
    /// A box that holds every object's centre.
    pub bounds: Bounds,
    /// The box outside which there are no tiles, or `None` if there is no diagram.
    pub diagram: Option<Bounds>,
}

impl Summary {
    /// The summary of a source without a diagram.
    pub fn new(space: Space, tolerance: Tolerance, objects: u64, bounds: Bounds) -> Self {
        Self { space, tolerance, objects, bounds, diagram: None }
    }
}

/// Objects, and perhaps their diagram, as a query sees them.
///
/// A source keeps nothing about any query. Each call adds the pages and bytes that it cost to the
/// caller's [`Costs`], and replaces the contents of a buffer of the caller's.
pub trait Source: Send + Sync {
    /// What the source holds. This is not a request.
    fn summary(&self) -> Summary;

    /// Fetches a known region.
    ///
    /// # Errors
    /// If the data cannot be read.
    fn known_region(
        &self,
        request: &RegionRequest,
        region: &mut KnownRegion,
        costs: &mut Costs,
    ) -> Result<(), Error>;

    /// Fetches the tiles that meet a window.
    ///
    /// # Errors
    /// If the data cannot be read.
    fn tiles(
        &self,
        window: &Bounds,
        tiles: &mut Vec<Arc<Tile>>,
        costs: &mut Costs,
    ) -> Result<(), Error>;

    /// A number that rises when the data changes, or `None` if it never does. Every later request
    /// is answered from this version or a newer one.
    ///
    /// A query asks at each position, so this must be cheap. A source whose data others can change
    /// looks for their changes here, at an interval of its own.
    ///
    /// # Errors
    /// If it was time to look, and that failed.
    fn version(&self, _costs: &mut Costs) -> Result<Option<u64>, Error> {
        Ok(None)
    }

    /// What has changed since `version` returned this. It is not a request.
    ///
    /// # Errors
    /// If the data cannot be read.
    fn changes_since(&self, version: u64) -> Result<Changes, Error> {
        Ok(Changes::new(version, None))
    }
}
