//! From bytes to text and images. Nothing here knows of effects or of Vulkan.
#![forbid(unsafe_code)]

mod built_in;
#[cfg(feature = "images")]
mod decode;
mod disk;
mod image;
mod image_file;
mod reference;
mod resolver;
mod sheet;
mod text;

pub use built_in::BUILT_IN_IMAGES;
pub use disk::{folder_of, with_suffix, write_atomically};
pub use image::Image;
pub use image_file::{ImageCache, decode_image, read_image};
pub use reference::Reference;
pub use resolver::{Files, Resolver};
pub use sheet::{Sheet, SheetCache, SheetKey};
pub use text::{MAX_TEXT_BYTES, Text, raw_byte};
