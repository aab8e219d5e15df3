/// Why a query could not be started or answered.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A position is not valid in the source's space.
    #[error(transparent)]
    Position(#[from] pvd_model::Error),
    /// The source failed.
    #[error(transparent)]
    Source(#[from] pvd_source::Error),
    /// The source holds no objects, so nothing is nearest.
    #[error("there are no objects")]
    NoObjects,
    /// The precomputed engine was asked for, but the source has no diagram.
    #[error("the precomputed engine needs a diagram, and none was built")]
    NoDiagram,
    /// The buffer window is negative or not a number.
    #[error("the window must be a length of 0 or more, not {0}")]
    Window(f64),
}
