use std::fmt::Display;

/// A store could not be written, opened, read or changed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The system refused to open, lock, rename or sync a file.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// The file is not a store, has a newer format, or has a page that cannot be read or written.
    #[error(transparent)]
    Pages(#[from] pvd_pager::Error),
    /// The pages are sound, but what they hold is not.
    #[error("the store is damaged: {0}")]
    Damaged(String),
    /// Another writer has the store open.
    #[error("another writer has the store open; try again when it has finished")]
    Locked,
    /// The store was opened with [`Store::open`](crate::Store::open).
    #[error("the store is open for reading only")]
    ReadOnly,
    /// What was given does not belong in this store.
    #[error("{0}")]
    Invalid(String),
    /// The format has no numbers left for what is named.
    #[error("the store has no room for more {0}")]
    Full(&'static str),
    /// A request to a server's store needs more than this many bytes, which is its limit.
    #[error("the request reads more than the limit of {0} bytes")]
    OverLimit(u64),
    /// An edit was used after one of its changes had failed.
    #[error("an earlier step of this update failed, so none of it was applied")]
    Abandoned,
}

impl Error {
    #[cold]
    pub(crate) fn damaged(what: impl Display) -> Self {
        Self::Damaged(what.to_string())
    }

    #[cold]
    pub(crate) fn in_record(record: u32, what: impl Display) -> Self {
        Self::Damaged(format!("record {record}: {what}"))
    }
}
