//! The bytes under the pages: a file, or memory.

use std::fs::File;
use std::sync::{Arc, RwLock};
use std::{fmt, io};

use crate::unpoisoned;

/// Bytes that many threads can read and write by position.
#[expect(clippy::len_without_is_empty, reason = "implementers should have little to write")]
pub trait Storage: Send + Sync + 'static {
    /// Fills `bytes`, or fails with [`io::ErrorKind::UnexpectedEof`] if the storage ends first.
    fn read_at(&self, offset: u64, bytes: &mut [u8]) -> io::Result<()>;
    /// Writes all of `bytes`, growing the storage if need be.
    fn write_at(&self, offset: u64, bytes: &[u8]) -> io::Result<()>;
    /// Returns once every earlier write, and the length, would survive a power cut.
    fn sync(&self) -> io::Result<()>;
    /// The length in bytes.
    fn len(&self) -> io::Result<u64>;
}

impl Storage for File {
    #[cfg(unix)]
    fn read_at(&self, offset: u64, bytes: &mut [u8]) -> io::Result<()> {
        std::os::unix::fs::FileExt::read_exact_at(self, bytes, offset)
    }

    #[cfg(unix)]
    fn write_at(&self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        std::os::unix::fs::FileExt::write_all_at(self, bytes, offset)
    }

    #[cfg(windows)]
    fn read_at(&self, offset: u64, bytes: &mut [u8]) -> io::Result<()> {
        transfer(bytes.len(), io::ErrorKind::UnexpectedEof, |done| {
            std::os::windows::fs::FileExt::seek_read(self, &mut bytes[done..], offset + done as u64)
        })
    }

    #[cfg(windows)]
    fn write_at(&self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        transfer(bytes.len(), io::ErrorKind::WriteZero, |done| {
            std::os::windows::fs::FileExt::seek_write(self, &bytes[done..], offset + done as u64)
        })
    }

    fn sync(&self) -> io::Result<()> {
        self.sync_data()
    }

    fn len(&self) -> io::Result<u64> {
        Ok(self.metadata()?.len())
    }
}

/// Repeats a partial read or write until `total` bytes have moved.
#[cfg(windows)]
fn transfer(
    total: usize,
    stalled: io::ErrorKind,
    mut step: impl FnMut(usize) -> io::Result<usize>,
) -> io::Result<()> {
    let mut done = 0;
    while done < total {
        match step(done) {
            Ok(0) => return Err(stalled.into()),
            Ok(moved) => done += moved,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(())
}

/// A storage in memory. Clones share their bytes, like handles of one file.
#[derive(Clone, Default)]
pub struct Memory(Arc<RwLock<Vec<u8>>>);

impl Memory {
    /// A storage that starts with these bytes.
    pub fn from_bytes(bytes: Vec<u8>) -> Self {
        Self(Arc::new(RwLock::new(bytes)))
    }

    /// A copy of the present contents.
    pub fn bytes(&self) -> Vec<u8> {
        unpoisoned(self.0.read()).clone()
    }
}

impl fmt::Debug for Memory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Memory({} bytes)", unpoisoned(self.0.read()).len())
    }
}

impl Storage for Memory {
    fn read_at(&self, offset: u64, bytes: &mut [u8]) -> io::Result<()> {
        let held = unpoisoned(self.0.read());
        let found = usize::try_from(offset).ok().and_then(|at| held.get(at..)?.get(..bytes.len()));
        bytes.copy_from_slice(found.ok_or(io::ErrorKind::UnexpectedEof)?);
        Ok(())
    }

    fn write_at(&self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        let end = usize::try_from(offset).ok().and_then(|at| at.checked_add(bytes.len()));
        let end = end.ok_or(io::ErrorKind::FileTooLarge)?;
        let mut held = unpoisoned(self.0.write());
        if let Some(more) = end.checked_sub(held.len()) {
            held.try_reserve(more)?;
            held.resize(end, 0);
        }
        held[end - bytes.len()..end].copy_from_slice(bytes);
        Ok(())
    }

    fn sync(&self) -> io::Result<()> {
        Ok(())
    }

    fn len(&self) -> io::Result<u64> {
        Ok(unpoisoned(self.0.read()).len() as u64)
    }
}
