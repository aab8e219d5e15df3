//! Locking a store's file, and replacing it.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::path::Path;

use crate::Error;

/// Opens the file that is at `path` and takes its writer's lock.
pub(crate) fn open_locked(path: &Path, write: bool) -> Result<File, Error> {
    loop {
        let file = File::options().read(true).write(write).open(path)?;
        match file.try_lock() {
            Err(TryLockError::WouldBlock) => return Err(Error::Locked),
            Err(TryLockError::Error(cause)) => return Err(cause.into()),
            // A build may have replaced the file since it was opened.
            Ok(()) if is_at(&file, path)? => return Ok(file),
            Ok(()) => {}
        }
    }
}

/// Puts what `write` makes, which it must have synced, at `path` in one step.
pub(crate) fn replace(
    path: &Path,
    write: impl FnOnce(File) -> Result<(), Error>,
) -> Result<(), Error> {
    // A link is followed, so that it names the new store as it did the old.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    // The lock keeps a writer from acknowledging updates to a file that no longer has a name.
    let earlier = match fs::metadata(&path) {
        Ok(found) if found.is_file() => Some(open_locked(&path, false)?),
        Ok(_) => return Err(io::Error::other("it is not a regular file").into()),
        Err(cause) if cause.kind() == ErrorKind::NotFound => None,
        Err(cause) => return Err(cause.into()),
    };
    let folder = path.parent().unwrap_or(Path::new("."));
    let open = |path: &Path| File::options().read(true).write(true).create_new(true).open(path);
    let aside = tempfile::Builder::new().prefix(".pvd-").suffix(".tmp").make_in(folder, open)?;
    if let Some(earlier) = &earlier {
        aside.as_file().set_permissions(earlier.metadata()?.permissions())?;
    }
    write(aside.as_file().try_clone()?)?;
    aside.persist(&path).map_err(|failure| failure.error)?;
    if cfg!(unix) {
        File::open(folder)?.sync_all()?;
    }
    Ok(())
}

#[cfg(unix)]
fn is_at(file: &File, path: &Path) -> io::Result<bool> {
    use std::os::unix::fs::MetadataExt;
    let (open, named) = (file.metadata()?, fs::metadata(path)?);
    Ok((open.dev(), open.ino()) == (named.dev(), named.ino()))
}

#[cfg(not(unix))]
fn is_at(_: &File, _: &Path) -> io::Result<bool> {
    Ok(true)
}
