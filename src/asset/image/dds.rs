//! DDS files to pixels.

use dds::header::{AlphaMode, Dx9PixelFormat, Header, MaskPixelFormat, ParseOptions, PixelFormatFlags};
use dds::{Channels, ColorFormat, DecodeOptions, Format, ImageViewMut, PixelInfo, Precision, Size};

use super::pixels::Pixels;
use super::{Alpha, Image};
use crate::{Error, Result};

pub fn decode(mut bytes: &[u8]) -> Result<Image> {
    let options = ParseOptions::new_permissive(None);
    let header = Header::read(&mut bytes, &options).map_err(Error::damaged)?;
    let size = [header.width(), header.height()];
    Image::check_size(size)?;
    let alpha =
        if header.alpha_mode() == AlphaMode::Premultiplied { Alpha::Premultiplied } else { Alpha::Straight };
    if let Some(Dx9PixelFormat::Mask(format)) = header.dx9().map(|header| &header.pixel_format)
        && !format.flags.contains(PixelFormatFlags::BUMP_DUDV)
    {
        return Ok(Image::of(size, unmask(bytes, format, header.size().pixels() as usize)?, alpha, None));
    }
    let format = match Format::from_header(&header) {
        // These would be divided by their alpha, which loses light that covers nothing.
        Ok(Format::BC2_UNORM_PREMULTIPLIED_ALPHA) => Format::BC2_UNORM,
        Ok(Format::BC3_UNORM_PREMULTIPLIED_ALPHA) => Format::BC3_UNORM,
        known => known.map_err(|cause| Error::effect(format!("cannot be decoded: {cause}")))?,
    };
    surface(bytes, size, format, alpha)
}

/// Decodes the picture with which `bytes` start.
pub fn surface(bytes: &[u8], size: [u32; 2], format: Format, alpha: Alpha) -> Result<Image> {
    let (layout, extent) = (PixelInfo::from(format), Size::new(size[0], size[1]));
    let needed = layout.surface_bytes(extent).and_then(|needed| usize::try_from(needed).ok());
    let bytes: &[u8] = needed.and_then(|needed| bytes.get(..needed)).ok_or_else(ends_early)?;
    let mut image = Image::of(size, unpack(bytes, extent, format)?, alpha, None);
    image.blocks = match (format, layout) {
        (Format::BC7_UNORM | Format::BC6H_UF16, _) => Some(bytes.as_chunks().0.to_vec()),
        (_, PixelInfo::Block(block)) if block.size().1 >= 4 && !image.is_float() => Some(Vec::new()),
        _ => None,
    };
    Ok(image)
}

fn ends_early() -> Error {
    Error::damaged("its pixels end early")
}

fn unpack(mut bytes: &[u8], size: Size, format: Format) -> Result<Pixels> {
    let count: usize = size.pixels() as usize;
    let mut decode = |into: &mut [u8], color| {
        let view = ImageViewMut::new(into, size, color).ok_or_else(ends_early)?;
        dds::decode(&mut bytes, view, format, &DecodeOptions::default()).map_err(Error::damaged)
    };
    // Signed bytes are decoded as floats too, for precision, but have no range to keep.
    let is_signed_norm = format!("{format:?}").ends_with("SNORM");
    if format.precision() == Precision::F32 && !is_signed_norm {
        let mut pixels = vec![[0.0; 4]; count];
        decode(bytemuck::cast_slice_mut(&mut pixels), ColorFormat::RGBA_F32)?;
        return Ok(Pixels::Halves(pixels.into_iter().map(Pixels::halve).collect()));
    }
    let mut pixels = vec![[0; 4]; count];
    decode(pixels.as_flattened_mut(), ColorFormat::RGBA_U8)?;
    if format.channels() == Channels::Alpha {
        pixels.iter_mut().for_each(|pixel| pixel[..3].fill(255));
    }
    Ok(Pixels::Bytes(pixels))
}

/// The `dds` crate knows a list of masks, but tools write many more. A missing channel is full.
fn unmask(bytes: &[u8], format: &MaskPixelFormat, count: usize) -> Result<Pixels> {
    let (stride, masks) = (u32::from(format.rgb_bit_count) as usize / 8, masks_of(format).map(u64::from));
    let pixel = |bytes: &[u8]| {
        let bits = bytes.iter().rev().fold(0, |bits, &byte| bits << 8 | u64::from(byte));
        masks.map(|mask| ((bits & mask) * 255 + mask / 2).checked_div(mask).unwrap_or(255) as u8)
    };
    Ok(Pixels::Bytes(
        bytes.get(..count * stride).ok_or_else(ends_early)?.chunks_exact(stride).map(pixel).collect(),
    ))
}

/// Some tools give masks that lie outside the pixel. Grey is then the low part, and alpha the high byte.
fn masks_of(format: &MaskPixelFormat) -> [u32; 4] {
    let whole = u32::MAX >> (32 - u32::from(format.rgb_bit_count));
    let [red, green, blue, alpha] =
        [format.r_bit_mask, format.g_bit_mask, format.b_bit_mask, format.a_bit_mask].map(|mask| mask & whole);
    let has = |flags| format.flags.intersects(flags);
    let alpha = match alpha {
        _ if !has(PixelFormatFlags::ALPHAPIXELS | PixelFormatFlags::ALPHA) => 0,
        0 if format.a_bit_mask != 0 && (whole > 0xff || has(PixelFormatFlags::ALPHA)) => {
            whole & !(whole >> 8)
        }
        alpha => alpha,
    };
    if has(PixelFormatFlags::LUMINANCE) || green | blue == 0 {
        let grey = if red == 0 { whole & !alpha } else { red };
        return [grey, grey, grey, alpha];
    }
    [red, green, blue, alpha]
}
