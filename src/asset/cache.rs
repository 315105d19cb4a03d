//! The files of one effect, each read once.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use super::{Files, Geometry, Image, read_image, read_mesh};
use crate::Result;
use crate::error::within_limit;

/// In all the files of one effect.
const MAX_PIXELS: u64 = 1 << 26;
const MAX_TRIANGLES: u64 = 1 << 23;

#[derive(Default)]
pub struct AssetCache {
    images: HashMap<PathBuf, Arc<Image>>,
    meshes: HashMap<PathBuf, Arc<Geometry>>,
}

impl AssetCache {
    pub fn image(&mut self, files: Files, path: PathBuf) -> Result<Arc<Image>> {
        let image = once(&mut self.images, path, |path| read_image(files, path))?;
        let pixels = self.images.values().map(|image| image.pixels.len() as u64).sum();
        within_limit("pixels in an effect's sprites", pixels, MAX_PIXELS).map(|()| image)
    }

    pub fn mesh(&mut self, files: Files, path: PathBuf) -> Result<Arc<Geometry>> {
        let mesh = once(&mut self.meshes, path, |path| read_mesh(files, path))?;
        let triangles = self.meshes.values().map(|mesh| mesh.triangles.len() as u64).sum();
        within_limit("triangles in an effect's meshes", triangles, MAX_TRIANGLES).map(|()| mesh)
    }
}

fn once<T>(
    known: &mut HashMap<PathBuf, Arc<T>>,
    path: PathBuf,
    read: impl FnOnce(&PathBuf) -> Result<T>,
) -> Result<Arc<T>> {
    let asset = known.get(&path).cloned().map_or_else(|| read(&path).map(Arc::new), Ok)?;
    known.insert(path, asset.clone());
    Ok(asset)
}
