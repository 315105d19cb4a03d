//! Images from files.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Image;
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
    pub fn read(&mut self, path: PathBuf) -> Result<Arc<Image>> {
        if let Some(image) = self.images.get(&path) {
            return Ok(image.clone());
        }
        let image = Arc::new(read_image(&path)?);
        self.pixels += image.pixels.len() as u64;
        within_limit("pixels in an effect's sprites", self.pixels, MAX_PIXELS_IN_EFFECT)?;
        self.images.insert(path, image.clone());
        Ok(image)
    }
}

#[cfg(feature = "images")]
pub fn read_image(path: &Path) -> Result<Image> {
    const MAX_FILE_BYTES: u64 = 256 << 20;
    super::decode::decode(&super::read_bounded(path, MAX_FILE_BYTES)?).map_err(|error| error.in_file(path))
}

#[cfg(not(feature = "images"))]
pub fn read_image(path: &Path) -> Result<Image> {
    Err(crate::Error::Unsupported(format!(
        "reading {} needs the `images` feature of ash-particles",
        path.display()
    )))
}
