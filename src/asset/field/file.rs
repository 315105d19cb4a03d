//! Fields from files, told apart by how they start.

use std::path::Path;

use super::{DistanceGrid, VectorGrid};
use crate::asset::Files;
use crate::{Error, Result};

const MAX_FILE_BYTES: u64 = 256 << 20;

pub fn read_vectors(files: Files, path: &Path) -> Result<VectorGrid> {
    read(files, path, decode_vectors)
}

pub fn read_distances(files: Files, path: &Path) -> Result<DistanceGrid> {
    read(files, path, decode_distances)
}

fn read<T>(files: Files, path: &Path, decode: fn(&[u8]) -> Result<T>) -> Result<T> {
    if cfg!(not(feature = "fields")) {
        return Err(Error::needs_feature(path.display(), "fields"));
    }
    decode(&files.read(path, MAX_FILE_BYTES)?).map_err(|error| error.in_file(path))
}

#[cfg(feature = "fields")]
pub fn decode_vectors(bytes: &[u8]) -> Result<VectorGrid> {
    if bytes.starts_with(super::vf::MAGIC) {
        return super::vf::vectors(bytes);
    }
    super::fga::read(&crate::asset::Text::decode(bytes)?.content)
}

#[cfg(feature = "fields")]
pub fn decode_distances(bytes: &[u8]) -> Result<DistanceGrid> {
    if bytes.starts_with(super::vf::MAGIC) {
        return super::vf::distances(bytes);
    }
    Err(Error::effect("is not a VF file of distances"))
}

#[cfg(not(feature = "fields"))]
pub fn decode_vectors(_: &[u8]) -> Result<VectorGrid> {
    Err(Error::needs_feature("a field", "fields"))
}

#[cfg(not(feature = "fields"))]
pub fn decode_distances(_: &[u8]) -> Result<DistanceGrid> {
    Err(Error::needs_feature("a field", "fields"))
}
