//! From bytes to text and images. Nothing here knows of effects or of Vulkan.
#![forbid(unsafe_code)]

mod built_in;
#[cfg(feature = "images")]
mod decode;
mod disk;
mod image;
mod image_file;
mod reference;
mod sheet;
mod text;

pub use built_in::BUILT_IN_IMAGES;
pub use disk::{folder_of, read_bounded, with_suffix, write_atomically};
pub use image::Image;
pub use image_file::{ImageCache, read_image};
pub use reference::Reference;
pub use sheet::Sheet;
pub use text::{MAX_TEXT_BYTES, Text, raw_byte};
