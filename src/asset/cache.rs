//! The files of one effect, each read once.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use super::{
    DistanceGrid, Files, Geometry, Image, VectorGrid, read_distances, read_image, read_mesh, read_vectors,
};
use crate::Result;
use crate::error::within_limit;

/// In all the files of one effect.
const MAX_PIXELS: u64 = 1 << 27;
const MAX_TRIANGLES: u64 = 1 << 23;
const MAX_VERTICES: u64 = 1 << 23;
const MAX_CELLS: u64 = 1 << 25;

#[derive(Default)]
pub struct AssetCache {
    images: HashMap<PathBuf, Arc<Image>>,
    meshes: HashMap<PathBuf, Arc<Geometry>>,
    vectors: HashMap<PathBuf, Arc<VectorGrid>>,
    distances: HashMap<PathBuf, Arc<DistanceGrid>>,
}

impl AssetCache {
    pub fn image(&mut self, files: Files, path: PathBuf) -> Result<Arc<Image>> {
        let image = once(&mut self.images, path, |path| read_image(files, path))?;
        let pixels = self.images.values().map(|image| image.area()).sum();
        within_limit("pixels in an effect's sprites", pixels, MAX_PIXELS).map(|()| image)
    }

    pub fn mesh(&mut self, files: Files, path: PathBuf) -> Result<Arc<Geometry>> {
        let mesh = once(&mut self.meshes, path, |path| read_mesh(files, path))?;
        let triangles = self.meshes.values().map(|mesh| mesh.triangles.len() as u64).sum();
        within_limit("triangles in an effect's meshes", triangles, MAX_TRIANGLES)?;
        let vertices = self.meshes.values().map(|mesh| mesh.vertices.len() as u64).sum();
        within_limit("vertices in an effect's meshes", vertices, MAX_VERTICES).map(|()| mesh)
    }

    pub fn vectors(&mut self, files: Files, path: PathBuf) -> Result<Arc<VectorGrid>> {
        let field = once(&mut self.vectors, path, |path| read_vectors(files, path))?;
        self.check_cells().map(|()| field)
    }

    pub fn distances(&mut self, files: Files, path: PathBuf) -> Result<Arc<DistanceGrid>> {
        let field = once(&mut self.distances, path, |path| read_distances(files, path))?;
        self.check_cells().map(|()| field)
    }

    fn check_cells(&self) -> Result<()> {
        let sizes = self
            .vectors
            .values()
            .map(|field| field.size)
            .chain(self.distances.values().map(|field| field.size));
        within_limit(
            "cells in an effect's fields",
            sizes.map(|size| u64::from(size.element_product())).sum(),
            MAX_CELLS,
        )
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
