//! From bytes to text, images, meshes and fields. Nothing here knows of effects or of Vulkan.
#![forbid(unsafe_code)]

mod birthplaces;
mod cache;
mod disk;
mod field;
mod image;
mod mesh;
mod reference;
mod resolver;
mod text;
mod weak_cache;

pub use birthplaces::{BirthTable, MeshPart};
pub use cache::AssetCache;
pub use disk::{folder_of, with_suffix, write_atomically};
pub use field::{
    BUILT_IN_FIELDS, DistanceGrid, RESOLUTIONS, VectorGrid, bake, decode_distances, decode_vectors,
    read_distances, read_vectors,
};
pub use image::{
    Alpha, BUILT_IN_IMAGES, Cut, Encoding, Image, MAX_FRAMES, Outlines, Sheet, SheetKey, TexelFormat,
    decode_image, frame_path, read_image,
};
pub use mesh::{BUILT_IN_MESHES, Geometry, MeshVertex, PackedMesh, band, decode_mesh, read_mesh};
pub use reference::Reference;
pub use resolver::{Files, Resolver, without_detours};
pub use text::{MAX_TEXT_BYTES, Text, raw_byte};
pub use weak_cache::WeakCache;
