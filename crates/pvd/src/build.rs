use std::fmt;
use std::sync::Arc;

use pvd_diagram::Builder;
use pvd_model::{Space, Tolerance};

/// The settings of a build. It runs on rayon's current pool.
#[derive(Clone)]
pub struct BuildOptions {
    pub(crate) tolerance: Tolerance,
    pub(crate) diagram: bool,
    progress: Option<Arc<dyn Fn(f64) + Send + Sync>>,
}

impl Default for BuildOptions {
    fn default() -> Self {
        Self { tolerance: Tolerance::default(), diagram: true, progress: None }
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
