//! PNG and DDS files to pixels. Only the largest image of a file is read: the mips are made anew.

use std::io::Cursor;

use ddsfile::{AlphaMode, D3DFormat, Dds, DxgiFormat, FourCC, PixelFormatFlags};

use super::Image;
use crate::{Error, Result};

pub fn decode(bytes: &[u8]) -> Result<Image> {
    match bytes {
        [0x89, b'P', b'N', b'G', ..] => png(bytes),
        [b'D', b'D', b'S', b' ', ..] => dds(bytes),
        _ => Err(Error::effect("is neither a PNG nor a DDS file")),
    }
}

fn png(bytes: &[u8]) -> Result<Image> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let size = decoder.read_header_info().map_err(Error::damaged)?.size().into();
    Image::check_size(size)?;
    let mut reader = decoder.read_info().map_err(Error::damaged)?;
    let mut samples = vec![0; reader.output_buffer_size().unwrap_or_default()];
    let frame = reader.next_frame(&mut samples).map_err(Error::damaged)?;
    let pixel = |samples: &[u8]| match *samples {
        [grey] => [grey, grey, grey, 255],
        [grey, alpha] => [grey, grey, grey, alpha],
        [red, green, blue] => [red, green, blue, 255],
        _ => [samples[0], samples[1], samples[2], samples[3]],
    };
    let pixels = samples[..frame.buffer_size()].chunks_exact(frame.color_type.samples()).map(pixel);
    Ok(Image::new([frame.width, frame.height], pixels.collect()))
}

const PIXEL_FORMAT: std::ops::Range<usize> = 76..108;

type BlockDecoder = fn(&[u8], &mut [u8], usize);

enum Packing {
    /// Blocks of 4×4 pixels, of this many bytes.
    Blocks(usize, BlockDecoder),
    /// Pixels of this many bytes, with a bit mask for each channel. A missing channel is full.
    Masks(usize, [u32; 4]),
}

fn dds(bytes: &[u8]) -> Result<Image> {
    let file = Dds::read(bytes).map_err(Error::damaged)?;
    let size = [file.get_width(), file.get_height()];
    Image::check_size(size)?;
    let [width, height] = size.map(|side| side as usize);
    let first = |length: usize| file.data.get(..length).ok_or_else(|| Error::damaged("its pixels end early"));

    let mut pixels: Vec<[u8; 4]> = match packing(&file, bytes)? {
        Packing::Masks(stride, masks) => {
            first(width * height * stride)?.chunks_exact(stride).map(|pixel| unmask(pixel, masks)).collect()
        }
        Packing::Blocks(stride, decode) => {
            let across = width.div_ceil(4);
            let unpack = |block: &[u8]| {
                let mut pixels = [[0; 4]; 16];
                decode(block, pixels.as_flattened_mut(), 16);
                pixels
            };
            let blocks: Vec<_> =
                first(across * height.div_ceil(4) * stride)?.chunks_exact(stride).map(unpack).collect();
            let at = |x: usize, y: usize| blocks[y / 4 * across + x / 4][y % 4 * 4 + x % 4];
            (0..width * height).map(|index| at(index % width, index / width)).collect()
        }
    };
    if is_premultiplied(&file) {
        for [color @ .., alpha] in &mut pixels {
            *color =
                color.map(|channel| (u32::from(channel) * 255 / u32::from(*alpha).max(1)).min(255) as u8);
        }
    }
    Ok(Image::new(size, pixels))
}

/// `file` was read from `bytes`, which therefore hold a whole header.
fn packing(file: &Dds, bytes: &[u8]) -> Result<Packing> {
    use DxgiFormat::{
        B8G8R8A8_UNorm, B8G8R8A8_UNorm_sRGB, B8G8R8X8_UNorm, B8G8R8X8_UNorm_sRGB, BC1_UNorm, BC1_UNorm_sRGB,
        BC2_UNorm, BC2_UNorm_sRGB, BC3_UNorm, BC3_UNorm_sRGB, BC7_UNorm, BC7_UNorm_sRGB, R8G8B8A8_UNorm,
        R8G8B8A8_UNorm_sRGB,
    };
    // Read here because `ddsfile` keeps the masks of colour formats only, and not of grey or alpha ones.
    let format: Vec<_> = bytes[PIXEL_FORMAT].as_chunks().0.iter().copied().map(u32::from_le_bytes).collect();
    if let (None, &[.., bits @ (8 | 16 | 24 | 32), red, green, blue, alpha]) =
        (&file.header.spf.fourcc, &format[..])
    {
        let flags = file.header.spf.flags;
        let [green, blue] =
            if flags.contains(PixelFormatFlags::LUMINANCE) { [red; 2] } else { [green, blue] };
        let alpha = if flags.intersects(PixelFormatFlags::ALPHA_PIXELS | PixelFormatFlags::ALPHA) {
            alpha
        } else {
            0
        };
        return Ok(Packing::Masks(bits as usize / 8, [red, green, blue, alpha]));
    }
    Ok(match (file.get_dxgi_format(), file.get_d3d_format()) {
        (Some(BC1_UNorm | BC1_UNorm_sRGB), _) => Packing::Blocks(8, bcdec_rs::bc1),
        (Some(BC2_UNorm | BC2_UNorm_sRGB), _) | (_, Some(D3DFormat::DXT2)) => {
            Packing::Blocks(16, bcdec_rs::bc2)
        }
        (Some(BC3_UNorm | BC3_UNorm_sRGB), _) | (_, Some(D3DFormat::DXT4)) => {
            Packing::Blocks(16, bcdec_rs::bc3)
        }
        (Some(BC7_UNorm | BC7_UNorm_sRGB), _) => Packing::Blocks(16, bcdec_rs::bc7),
        (Some(R8G8B8A8_UNorm | R8G8B8A8_UNorm_sRGB), _) => {
            Packing::Masks(4, [0xff, 0xff00, 0xff_0000, 0xff00_0000])
        }
        (Some(B8G8R8A8_UNorm | B8G8R8A8_UNorm_sRGB), _) => {
            Packing::Masks(4, [0xff_0000, 0xff00, 0xff, 0xff00_0000])
        }
        (Some(B8G8R8X8_UNorm | B8G8R8X8_UNorm_sRGB), _) => Packing::Masks(4, [0xff_0000, 0xff00, 0xff, 0]),
        (dxgi, d3d) => {
            let name = dxgi.map(|format| format!("{format:?}")).or(d3d.map(|format| format!("{format:?}")));
            let name = name.unwrap_or_else(|| "an unknown format".into());
            return Err(Error::effect(format!("holds {name}: save it as BC1, BC2, BC3, BC7 or 8-bit RGBA")));
        }
    })
}

fn is_premultiplied(file: &Dds) -> bool {
    matches!(file.header.spf.fourcc, Some(FourCC(FourCC::DXT2 | FourCC::DXT4)))
        || file.header10.as_ref().is_some_and(|header| header.alpha_mode == AlphaMode::PreMultiplied)
}

fn unmask(bytes: &[u8], masks: [u32; 4]) -> [u8; 4] {
    let bits = bytes.iter().rev().fold(0, |bits, &byte| bits << 8 | u64::from(byte));
    masks.map(u64::from).map(|mask| ((bits & mask) * 255 + mask / 2).checked_div(mask).unwrap_or(255) as u8)
}
