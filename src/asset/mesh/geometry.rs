//! Checked triangles.

use std::path::PathBuf;
use std::sync::OnceLock;

use glam::Vec3;

use super::{MeshVertex, PackedMesh};
use crate::{Error, Result};

pub struct Geometry {
    pub vertices: Vec<MeshVertex>,
    pub triangles: Vec<[u32; 3]>,
    pub min: Vec3,
    pub max: Vec3,
    pub fingerprint: u64,
    /// The other files that its own file named, and that were read for it.
    pub companions: Vec<PathBuf>,
    packed: OnceLock<PackedMesh>,
}

impl Geometry {
    const MAX_TRIANGLES: u64 = 1 << 21;

    pub fn new(vertices: Vec<MeshVertex>, triangles: Vec<[u32; 3]>) -> Result<Self> {
        Self::check_size(vertices.len() as u64, triangles.len() as u64)?;
        if triangles.is_empty() {
            return Err(Error::effect("the mesh has no triangles"));
        }
        if let Some(index) = triangles.as_flattened().iter().find(|&&index| index as usize >= vertices.len())
        {
            return Err(Error::effect(format!(
                "a triangle names vertex {index}, but there are only {}",
                vertices.len()
            )));
        }
        MeshVertex::check(&vertices)?;
        Ok(Self::unchecked(vertices, triangles))
    }

    pub(super) fn unchecked(vertices: Vec<MeshVertex>, triangles: Vec<[u32; 3]>) -> Self {
        let places = || triangles.as_flattened().iter().map(|&index| vertices[index as usize].position);
        let numbers: Vec<_> = vertices.iter().map(MeshVertex::numbers).collect();
        Self {
            min: places().fold(Vec3::INFINITY, Vec3::min),
            max: places().fold(Vec3::NEG_INFINITY, Vec3::max),
            fingerprint: crate::hash::fingerprint([
                bytemuck::cast_slice(&numbers),
                bytemuck::cast_slice(&triangles),
            ]),
            vertices,
            triangles,
            companions: Vec::new(),
            packed: OnceLock::new(),
        }
    }

    /// Checks the limits on a mesh, so that a reader can ask before it takes the memory.
    pub(in crate::asset) fn check_size(vertices: u64, triangles: u64) -> Result<()> {
        let over =
            [(triangles, Self::MAX_TRIANGLES, "triangles"), (vertices, 3 * Self::MAX_TRIANGLES, "vertices")];
        over.into_iter().find(|(count, most, _)| count > most).map_or(Ok(()), |(count, most, what)| {
            Err(Error::effect(format!("the mesh has at least {count} {what}, but the limit is {most}")))
        })
    }

    /// The mesh as it is drawn.
    pub fn packed(&self) -> &PackedMesh {
        self.packed.get_or_init(|| PackedMesh::new(&self.vertices, &self.triangles))
    }
}

impl AsRef<[u8]> for Geometry {
    fn as_ref(&self) -> &[u8] {
        self.packed().bytes()
    }
}
