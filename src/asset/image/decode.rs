//! Image files to pixels. Only the first and largest image of a file is read: the mips are made anew.

use std::io::Cursor;

use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits};

use super::Image;
use crate::{Error, Result};

const FORMATS: &str = "PNG, TGA, JPEG, WebP, EXR, DDS or KTX2";

pub fn decode(bytes: &[u8]) -> Result<Image> {
    use ImageFormat::{Dds, Jpeg, OpenExr, Png, Tga, WebP};
    match image::guess_format(bytes).ok() {
        Some(Dds) => super::dds::decode(bytes),
        Some(OpenExr) => super::exr::decode(bytes),
        Some(format @ (Png | Jpeg | WebP)) => with_image(bytes, format),
        _ if bytes.starts_with(&ktx2::MAGIC) => super::ktx2::decode(bytes),
        _ if may_be_tga(bytes) => with_image(bytes, Tga),
        Some(other) => Err(Error::effect(format!(
            "is a {} file: save it as {FORMATS}",
            format!("{other:?}").to_uppercase()
        ))),
        None if bytes.starts_with(b"version https://git-lfs") => {
            Err(Error::effect("is a Git LFS pointer: fetch the file that it stands for"))
        }
        None => Err(Error::effect(format!("is not a {FORMATS} file"))),
    }
}

/// The format has no magic word, but few values for its sort of palette, its sort of image and its depth.
fn may_be_tga(bytes: &[u8]) -> bool {
    matches!(bytes, [_, 0 | 1, 1..=3 | 9..=11, ..]) && matches!(bytes.get(16), Some(8 | 15 | 16 | 24 | 32))
}

fn with_image(bytes: &[u8], format: ImageFormat) -> Result<Image> {
    let explain = |error| match error {
        ImageError::Unsupported(cause) => Error::effect(format!("cannot be decoded: {cause}")),
        error => Error::damaged(error),
    };
    // The size is checked below, with a better message; this bounds what a header's other parts can ask for.
    let (mut reader, mut limits) =
        (ImageReader::with_format(Cursor::new(bytes), format), Limits::no_limits());
    limits.max_alloc = Some(2 << 30);
    reader.limits(limits);
    let mut decoder = reader.into_decoder().map_err(explain)?;
    Image::check_size(decoder.dimensions().into())?;

    let orientation = decoder.orientation();
    let mut decoded = DynamicImage::from_decoder(decoder).map_err(explain)?;
    orientation.into_iter().for_each(|orientation| decoded.apply_orientation(orientation));
    let size = [decoded.width(), decoded.height()];
    Ok(Image::new(size, decoded.into_rgba8().as_chunks().0.to_vec()))
}
