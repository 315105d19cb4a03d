//! Reading and writing files on disk.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use crate::{Error, Result};

/// Reads a whole file, unless it is larger than `limit` or is something that might never end.
pub fn read_bounded(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let metadata = fs::metadata(path).map_err(Error::io(path))?;
    if !metadata.is_file() {
        return Err(Error::effect("is not a regular file").in_file(path));
    }
    if metadata.len() > limit {
        return Err(too_large(path, metadata.len(), limit));
    }
    let mut bytes = Vec::new();
    File::open(path).and_then(|file| file.take(limit).read_to_end(&mut bytes)).map_err(Error::io(path))?;
    Ok(bytes)
}

pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    // Renaming onto a link would replace the link rather than the file it leads to.
    let real = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let draft = with_suffix(&real, &format!(".{}.draft", std::process::id()));
    let write = || {
        let mut file = File::create(&draft)?;
        file.write_all(bytes)?;
        if let Ok(previous) = fs::metadata(&real) {
            file.set_permissions(previous.permissions())?;
        }
        file.sync_all()?;
        fs::rename(&draft, &real)
    };
    write().inspect_err(|_| drop(fs::remove_file(&draft))).map_err(Error::io(path))
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = OsString::from(path);
    name.push(suffix);
    name.into()
}

pub fn absolute(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

pub fn too_large(path: &Path, length: u64, limit: u64) -> Error {
    Error::effect(format!("has {length} bytes, but the limit is {limit}")).in_file(path)
}
