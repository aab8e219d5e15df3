use std::fmt;
use std::sync::Arc;

use pvd_diagram::Builder;
use pvd_model::{Space, Tolerance};

/// The settings of a build. It runs on rayon's current pool.
#[derive(Clone)]
pub struct BuildOptions {
    pub(crate) tolerance: Tolerance,
    pub(crate) diagram: bool,
    pub(crate) page_size: usize,
    pub(crate) notes: Vec<u8>,
    progress: Option<Arc<dyn Fn(f64) + Send + Sync>>,
}

impl Default for BuildOptions {
    fn default() -> Self {
        Self {
            tolerance: Tolerance::default(),
            diagram: true,
            page_size: pvd_store::DEFAULT_PAGE_SIZE,
            notes: Vec::new(),
            progress: None,
        }
    }
}

impl BuildOptions {
    /// Sets the tolerance of every answer. The default is 1e-6.
    #[must_use]
    pub fn tolerance(self, tolerance: Tolerance) -> Self {
        Self { tolerance, ..self }
    }

    /// Sets whether the diagram is built, as it is by default. Only the precomputed engine needs it.
    #[must_use]
    pub fn diagram(self, diagram: bool) -> Self {
        Self { diagram, ..self }
    }

    /// Sets the page size of a store: a power of two from 512 to 65,536. The default is 4,096.
    #[must_use]
    pub fn page_size(self, page_size: usize) -> Self {
        Self { page_size, ..self }
    }

    /// Sets bytes of the caller's own for a store to keep.
    #[must_use]
    pub fn notes(self, notes: Vec<u8>) -> Self {
        Self { notes, ..self }
    }

    /// Has `report` called, from any thread, with the share of the diagram that is built.
    #[must_use]
    pub fn progress(self, report: impl Fn(f64) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(report)), ..self }
    }

    pub(crate) fn builder(&self, space: Space) -> Builder<'_> {
        let builder = Builder::new(space, self.tolerance);
        self.progress.as_deref().map_or(builder, |report| builder.progress(report))
    }
}

impl fmt::Debug for BuildOptions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BuildOptions")
            .field("tolerance", &self.tolerance)
            .field("diagram", &self.diagram)
            .finish_non_exhaustive()
    }
}
