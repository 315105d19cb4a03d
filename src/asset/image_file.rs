//! Images from files.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Files, Image};
use crate::Result;
use crate::error::within_limit;

/// The most pixels in all the sprite files of one effect.
const MAX_PIXELS_IN_EFFECT: u64 = 1 << 26;

/// The image files of one effect, each read once.
#[derive(Default)]
pub struct ImageCache {
    images: HashMap<PathBuf, Arc<Image>>,
    pixels: u64,
}

impl ImageCache {
    pub fn read(&mut self, files: Files, path: PathBuf) -> Result<Arc<Image>> {
        if let Some(image) = self.images.get(&path) {
            return Ok(image.clone());
        }
        let image = Arc::new(read_image(files, &path)?);
        self.pixels += image.pixels.len() as u64;
        within_limit("pixels in an effect's sprites", self.pixels, MAX_PIXELS_IN_EFFECT)?;
        self.images.insert(path, image.clone());
        Ok(image)
    }
}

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
