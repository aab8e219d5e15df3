/// Anything that can go wrong in this crate.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number, an object or a set is not valid.
    #[error(transparent)]
    Model(#[from] pvd_model::Error),
    /// A query could not be started or answered.
    #[error(transparent)]
    Query(#[from] pvd_query::Error),
}
