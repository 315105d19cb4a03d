//! From bytes to text, images and meshes. Nothing here knows of effects or of Vulkan.
#![forbid(unsafe_code)]

mod built_in;
mod cache;
#[cfg(feature = "images")]
mod decode;
mod disk;
mod image;
mod image_file;
mod mesh;
mod reference;
mod resolver;
mod sheet;
mod text;

pub use built_in::BUILT_IN_IMAGES;
pub use cache::AssetCache;
pub use disk::{folder_of, with_suffix, write_atomically};
pub use image::Image;
pub use image_file::{decode_image, read_image};
pub use mesh::{BUILT_IN_MESHES, Geometry, MeshVertex, Patch, decode_mesh, read_mesh};
pub use reference::Reference;
pub use resolver::{Files, Resolver};
pub use sheet::{Cut, Sheet, SheetCache, SheetKey};
pub use text::{MAX_TEXT_BYTES, Text, raw_byte};
