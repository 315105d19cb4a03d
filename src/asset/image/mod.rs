//! Pictures: generated, or read from files, and cut into frames.

#[cfg(feature = "images")]
mod blocks;
mod built_in;
mod color;
mod cumulus;
#[cfg(feature = "images")]
mod dds;
#[cfg(feature = "images")]
mod decode;
#[cfg(feature = "images")]
mod exr;
mod file;
mod format;
#[cfg(feature = "images")]
mod ktx2;
mod marks;
mod noise;
mod outline;
mod pixels;
mod sheet;
mod tiles;

pub use built_in::BUILT_IN_IMAGES;
#[cfg(feature = "meshes")]
pub use color::linear;
pub use color::{Alpha, Encoding};
pub use file::{MAX_FRAMES, decode_image, frame_path, read_image};
pub use format::TexelFormat;
pub use outline::Outlines;
pub use pixels::Image;
pub use sheet::{Cut, Sheet, SheetKey};
