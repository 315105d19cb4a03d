//! Images from files.

use std::path::Path;

use super::{Files, Image};
use crate::Result;

pub fn read_image(files: Files, path: &Path) -> Result<Image> {
    const MAX_FILE_BYTES: u64 = 256 << 20;
    if cfg!(not(feature = "images")) {
        return Err(needs_feature(path.display()));
    }
    decode_image(&files.read(path, MAX_FILE_BYTES)?).map_err(|error| error.in_file(path))
}

#[cfg(feature = "images")]
pub fn decode_image(bytes: &[u8]) -> Result<Image> {
    super::decode::decode(bytes)
}

#[cfg(not(feature = "images"))]
pub fn decode_image(_: &[u8]) -> Result<Image> {
    Err(needs_feature("an image"))
}

fn needs_feature(what: impl std::fmt::Display) -> crate::Error {
    crate::Error::Unsupported(format!("reading {what} needs the `images` feature of ash-particles"))
}
