//! Where the files of an effect come from.

use std::io;
use std::path::{Component, Path, PathBuf};

use super::disk::{absolute, read_bounded, too_large};
use crate::{Error, Result};

/// The host's source of files, such as an archive. A closure from a name to its bytes is one.
pub trait Resolver {
    /// The whole of a file. `name` has forward slashes, and no `.` or `..` that could be taken out.
    ///
    /// # Errors
    /// Give [`io::ErrorKind::NotFound`] for a file that is not there: some are optional.
    fn read(&self, name: &str) -> io::Result<Vec<u8>>;
}

impl<F: Fn(&str) -> io::Result<Vec<u8>>> Resolver for F {
    fn read(&self, name: &str) -> io::Result<Vec<u8>> {
        self(name)
    }
}

#[derive(Clone, Copy)]
pub enum Files<'a> {
    Disk,
    Host(&'a dyn Resolver),
}

impl Files<'_> {
    /// The one name of the file at `path`.
    pub fn canonical(self, path: &Path) -> PathBuf {
        if let Self::Disk = self { absolute(path) } else { without_detours(path) }
    }

    /// A whole file of at most `limit` bytes.
    pub fn read(self, path: &Path, limit: u64) -> Result<Vec<u8>> {
        let Self::Host(resolver) = self else { return read_bounded(path, limit) };
        let bytes = resolver.read(&path.to_string_lossy().replace('\\', "/")).map_err(Error::io(path))?;
        if bytes.len() as u64 > limit { Err(too_large(path, bytes.len() as u64, limit)) } else { Ok(bytes) }
    }

    /// `None` if there is no such file.
    pub fn read_optional(self, path: &Path, limit: u64) -> Result<Option<Vec<u8>>> {
        match self.read(path, limit) {
            Err(Error::Io { cause, .. }) if cause.kind() == io::ErrorKind::NotFound => Ok(None),
            read => read.map(Some),
        }
    }
}

/// A path without the `.` and `..` that can be taken out of it. It does not look at the disk.
pub fn without_detours(path: &Path) -> PathBuf {
    let mut parts = Vec::new();
    for part in path.components() {
        match (part, parts.last()) {
            (Component::CurDir, _) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => _ = parts.pop(),
            _ => parts.push(part),
        }
    }
    parts.into_iter().collect()
}
