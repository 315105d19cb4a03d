//! Grids of vectors, which carry particles, and of distances, which stop or attract them.

use std::path::Path;
use std::sync::Arc;

use glam::Vec3;

use super::source::{Source, Sourced};
use super::{Bounds, Mesh};
use crate::Result;
use crate::asset::{
    BUILT_IN_FIELDS, DistanceGrid, VectorGrid, bake, decode_distances, decode_vectors, read_distances,
    read_vectors,
};

/// A vector for each cell of a box, for a [`Field::Vectors`](super::Field::Vectors). Clones share them.
#[derive(Clone, Debug, PartialEq)]
pub struct VectorField(pub(super) Sourced<VectorGrid>);

impl VectorField {
    /// The names that [`built_in`](Self::built_in) knows.
    pub fn built_in_names() -> impl Iterator<Item = &'static str> {
        BUILT_IN_FIELDS.iter().map(|field| field.name)
    }

    /// A field that the library generates, such as `"eddies"`. Each fills a cube of side 1.
    ///
    /// # Errors
    /// There is none of that name.
    pub fn built_in(name: &str) -> Result<Self> {
        Sourced::built_in(name, BUILT_IN_FIELDS.iter().map(|field| (field.name, || field.grid()))).map(Self)
    }

    /// So many cells along X, Y and Z fill `bounds`. Each vector is that of a cell's middle, and X runs fastest, then Y.
    ///
    /// # Errors
    /// There are more or fewer vectors than cells, or over 2²⁴; a number is not finite; or the box holds nothing.
    pub fn new(cells: [u32; 3], bounds: Bounds, vectors: &[Vec3]) -> Result<Self> {
        Ok(Self(Sourced::new(
            Source::Memory,
            VectorGrid::new(cells.into(), [bounds.min, bounds.max], vectors.to_vec())?,
        )))
    }

    /// A field from an FGA file, or a VF file of vectors.
    ///
    /// # Errors
    /// The file cannot be read, or the `fields` feature is off.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        Sourced::from_file(path.as_ref(), read_vectors).map(Self)
    }

    /// The same from a file's bytes.
    ///
    /// # Errors
    /// As [`from_file`](Self::from_file).
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Ok(Self(Sourced::new(Source::Memory, decode_vectors(bytes)?)))
    }
}

/// How far each node of a grid is from a solid's surface: negative inside it. Clones share the values.
///
/// It is for a [`Volume::Field`](super::Volume::Field), or for [`set_level`](crate::Particles::set_level).
#[derive(Clone, Debug, PartialEq)]
pub struct DistanceField(pub(super) Sourced<DistanceGrid>);

impl DistanceField {
    /// So many nodes along X, Y and Z, `spacing` apart and centred on the origin. X runs fastest, then Y.
    ///
    /// # Errors
    /// There are more or fewer distances than nodes, or over 2²⁴; a number is not finite; or `spacing` is not positive.
    pub fn new(nodes: [u32; 3], spacing: f32, distances: &[f32]) -> Result<Self> {
        Ok(Self(Sourced::new(
            Source::Memory,
            DistanceGrid::centered(nodes.into(), Some(spacing), distances.to_vec())?,
        )))
    }

    /// The field of a mesh, in the mesh's own coordinates, with from 16 to 256 nodes along its longest side.
    ///
    /// Closed parts are solid. An open part, or a room whose faces look inward, is a shell two cells thick behind its
    /// faces. The time grows with the cube of `resolution`, so bake a large one on a thread of its own.
    ///
    /// # Errors
    /// `resolution` is out of range, or the mesh has no area, or is a heap of large overlapping triangles.
    pub fn bake(mesh: &Mesh, resolution: u32) -> Result<Self> {
        Ok(Self(Sourced::new(Source::Memory, bake(mesh.geometry()?, resolution)?)))
    }

    /// A field from a VF file of one channel. It is centred on the origin, and as large as its distances imply.
    ///
    /// # Errors
    /// The file cannot be read, or the `fields` feature is off.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        Sourced::from_file(path.as_ref(), read_distances).map(Self)
    }

    /// The same from a file's bytes.
    ///
    /// # Errors
    /// As [`from_file`](Self::from_file).
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Ok(Self(Sourced::new(Source::Memory, decode_distances(bytes)?)))
    }

    /// The distance at a point, as particles find it. Beyond the grid it is never too great.
    pub fn distance(&self, point: Vec3) -> f32 {
        self.grid().map_or(f32::INFINITY, |grid| grid.distance(point))
    }

    pub(crate) fn grid(&self) -> Result<&Arc<DistanceGrid>> {
        self.0.content()
    }
}
