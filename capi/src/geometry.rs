//! The host's geometry: places of birth, and the level.

use ash_particles::ash::vk;
use ash_particles::effect::{Birthplaces, DistanceField, Mesh, MeshPart, MeshVertex};
use ash_particles::{InstanceId, Transform, VertexBuffer};

use crate::handles::{AshpInstance, AshpService, Handle};
use crate::pointers::{CValue, In, c_structs, null};
use crate::result::{AshpResult, Failure, Result};
use crate::transform::AshpTransform;
use crate::values::{CEnum, c_enum, given};

/// The most vertices, and the most indices, that are copied. The device could hold no larger mesh.
const MAX_ELEMENTS: usize = 1 << 26;
const MAX_STRIDE: u32 = 2048;

c_enum! {
    AshpMeshPart: MeshPart {
        ASHP_MESH_SURFACE = 0 => MeshPart::Surface,
        ASHP_MESH_VERTICES = 1 => MeshPart::Vertices,
        ASHP_MESH_INSIDE = 2 => MeshPart::Inside,
    }
}

c_structs! {
    pub struct AshpMesh {
        stride: u32,
        vertex_count: usize,
        positions: In<[f32; 3]>,
        normals: In<[f32; 3]>,
        colors: In<[f32; 4]>,
        indices: In<u32>,
        index_count: usize,
    }
}

impl AshpMesh {
    /// One value for each vertex, or none if the pointer is null.
    fn attribute<T: CValue>(&self, what: &str, first: In<T>) -> Result<Vec<T>> {
        match given(self.stride) {
            _ if first.is_null() => Ok(Vec::new()),
            Some(stride) if !(size_of::<T>() as u32..=MAX_STRIDE).contains(&stride) => {
                Err(Failure::invalid(format!(
                    "the stride is {stride}, but must be from {} to {MAX_STRIDE} for `{what}`",
                    size_of::<T>()
                )))
            }
            stride => {
                first.strided(what, self.vertex_count, MAX_ELEMENTS, stride.map(|stride| stride as usize))
            }
        }
    }

    fn vertices(&self) -> Result<Vec<MeshVertex>> {
        if self.positions.is_null() {
            return Err(null("positions"));
        }
        let mut vertices: Vec<MeshVertex> = self
            .attribute("positions", self.positions)?
            .into_iter()
            .map(|position| MeshVertex::new(position.into()))
            .collect();
        for (vertex, normal) in vertices.iter_mut().zip(self.attribute("normals", self.normals)?) {
            vertex.normal = normal.into();
        }
        for (vertex, color) in vertices.iter_mut().zip(self.attribute("colors", self.colors)?) {
            vertex.color = color.into();
        }
        Ok(vertices)
    }

    fn mesh(&self) -> Result<Mesh> {
        match self.indices.array("indices", self.index_count, MAX_ELEMENTS)?.as_chunks() {
            (triangles, []) => Ok(Mesh::new(&self.vertices()?, triangles)?),
            _ => Err(Failure::invalid(format!(
                "`index_count` is {}, which is no multiple of 3",
                self.index_count
            ))),
        }
    }

    fn birthplaces(&self, part: MeshPart) -> Result<Birthplaces> {
        Ok(if self.index_count == 0 {
            Birthplaces::points(&self.vertices()?)
        } else {
            Birthplaces::mesh(&self.mesh()?, part, None)
        }?)
    }
}

#[unsafe(no_mangle)]
extern "C" fn ashp_set_birthplaces(
    service: AshpService,
    instance: AshpInstance,
    mesh: In<AshpMesh>,
    part: AshpMeshPart,
) -> AshpResult {
    service.background("ashp_set_birthplaces", |service| {
        let (id, part): (InstanceId, MeshPart) = (instance.required()?, part.meaning()?);
        let places: Option<Birthplaces> = mesh.optional()?.map(|mesh| mesh.birthplaces(part)).transpose()?;
        service.turn(|state| Ok(state.particles.set_birthplaces(id, places.as_ref())?))
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_set_vertices(
    service: AshpService,
    instance: AshpInstance,
    buffer: vk::Buffer,
    offset: vk::DeviceSize,
    stride: u32,
) -> AshpResult {
    service.call("ashp_set_vertices", |particles| {
        let vertices = VertexBuffer::new(given(buffer).ok_or_else(|| null("buffer"))?, offset, stride);
        // SAFETY: the header requires the same of the buffer.
        Ok(unsafe { particles.set_vertices(instance.required()?, vertices) }?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_set_level(
    service: AshpService,
    mesh: In<AshpMesh>,
    resolution: u32,
    transform: In<AshpTransform>,
) -> AshpResult {
    service.background("ashp_set_level", |service| {
        let transform: Transform = transform.or_identity()?;
        let field: DistanceField = DistanceField::bake(&mesh.required("mesh")?.mesh()?, resolution)?;
        service.turn(|state| Ok(state.particles.set_level(&field, transform)?))
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_remove_level(service: AshpService) -> AshpResult {
    service.call("ashp_remove_level", |particles| {
        particles.remove_level();
        Ok(())
    })
}
