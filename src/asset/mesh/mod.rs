//! Triangles: generated, or read from glTF and OBJ.

mod built_in;
mod crossings;
mod file;
mod geometry;
#[cfg(feature = "meshes")]
mod gltf;
#[cfg(feature = "meshes")]
mod obj;
#[cfg(feature = "meshes")]
mod obj_materials;
#[cfg(feature = "meshes")]
mod obj_statements;
mod packed;
mod vertex;
mod welded;

pub use built_in::{BUILT_IN_MESHES, band};
pub(super) use crossings::{Crossing, crossings, spans_inside};
pub use file::{decode_mesh, read_mesh};
pub use geometry::Geometry;
pub use packed::PackedMesh;
pub use vertex::MeshVertex;
pub(super) use welded::Welded;
