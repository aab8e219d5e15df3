use pvd_source::RegionRequest;

/// How a moving query finds its answers. All give the same ones, within the tolerance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Follows the diagram's cores, and fetches its tiles a window at a time (P-PVD-PMNN).
    Precomputed,
    /// Fetches known regions of `k` objects and needs no diagram (I-PVD-PMNN).
    Incremental,
    /// Asks the source afresh at every position (Naive-PMNN).
    Sampled,
}

/// The settings of a [`MovingQuery`](crate::MovingQuery).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct QueryOptions {
    pub(crate) engine: Option<Engine>,
    pub(crate) window: Option<f64>,
    pub(crate) k: usize,
}

impl Default for QueryOptions {
    fn default() -> Self {
        Self { engine: None, window: None, k: RegionRequest::DEFAULT_K }
    }
}

impl QueryOptions {
    /// Chooses the engine. The default is precomputed where there is a diagram, else incremental.
    #[must_use]
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine: Some(engine), ..self }
    }

    /// Makes the buffer window a cube of this side around the position, as in the paper. By default
    /// it is four times the local spacing of centres, and reaches ahead along the heading.
    #[must_use]
    pub fn window(self, side: f64) -> Self {
        Self { window: Some(side), ..self }
    }

    /// Sets the number of objects in a known region, at least 1. The default is 30.
    #[must_use]
    pub fn k(self, k: usize) -> Self {
        Self { k: k.max(1), ..self }
    }
}
