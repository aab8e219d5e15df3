//! What can go wrong with a paged file.

use std::io;

use crate::PageId;

/// Why a paged file could not be read or changed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The storage failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The file has another magic number.
    #[error("not a {name} file")]
    Foreign {
        /// The format that was expected.
        name: &'static str,
    },
    /// The file was written by a later release.
    #[error("the file has {name} format {found}, newer than {supported}, which this release reads")]
    NewerFormat {
        /// The format's name.
        name: &'static str,
        /// The file's version.
        found: u32,
        /// The newest version that can be read.
        supported: u32,
    },
    /// The file does not hold what was written to it.
    #[error("the file is damaged at page {page}: {what}")]
    Damaged {
        /// Where the damage was noticed. The header is page 0.
        page: PageId,
        /// What is wrong there.
        what: String,
    },
    /// A later commit reused a page of the snapshot. Refresh, and repeat the whole request.
    #[error("the file changed while it was being read")]
    Stale,
    /// The request cannot be met, whatever the disk does.
    #[error("{0}")]
    Invalid(String),
}

impl Error {
    /// Damage that was found in the contents of a page.
    pub fn damaged(page: PageId, what: impl Into<String>) -> Self {
        Self::Damaged { page, what: what.into() }
    }
}
