//! KTX2 files to pixels.

use std::borrow::Cow;
use std::io::Read;

use dds::{Format, PixelInfo, Size};
use ktx2::{Format as Vulkan, Header, LevelIndex, SupercompressionScheme as Scheme};

use super::{Alpha, Image};
use crate::{Error, Result};

/// Where the flags are in a file's data format descriptor, and the one that marks premultiplied colour.
const FLAGS_OFFSET: usize = 15;
const PREMULTIPLIED: u8 = 1;

pub fn decode(bytes: &[u8]) -> Result<Image> {
    let ends_early = || Error::damaged("it ends early");
    // The crate's `Reader` is not used, since a damaged descriptor makes it panic.
    let (header, rest) = bytes.split_first_chunk().ok_or_else(ends_early)?;
    let header = Header::from_bytes(header).map_err(Error::damaged)?;
    let size: [u32; 2] = [header.pixel_width, header.pixel_height.max(1)];
    Image::check_size(size)?;
    let format: Format = format_of(header.format)?;

    let level = LevelIndex::from_bytes(rest.first_chunk().ok_or_else(ends_early)?);
    let range = usize::try_from(level.byte_offset).ok().zip(usize::try_from(level.byte_length).ok());
    let stored =
        range.and_then(|(start, length)| bytes.get(start..)?.get(..length)).ok_or_else(ends_early)?;
    let needed: u64 = PixelInfo::from(format).surface_bytes(Size::new(size[0], size[1])).unwrap_or(0);

    let flags = bytes.get((header.index.dfd_byte_offset as usize).saturating_add(FLAGS_OFFSET));
    let is_premultiplied: bool = flags.ok_or_else(ends_early)? & PREMULTIPLIED != 0;
    let alpha = if is_premultiplied { Alpha::Premultiplied } else { Alpha::Straight };
    let image =
        super::dds::surface(&inflate(stored, header.supercompression_scheme, needed)?, size, format, alpha)?;
    // In this variant of BC1, the texels that would be transparent are black.
    let is_opaque: bool =
        matches!(header.format, Some(Vulkan::BC1_RGB_UNORM_BLOCK | Vulkan::BC1_RGB_SRGB_BLOCK));
    Ok(if is_opaque { image.opaque() } else { image })
}

/// Undoes a level's supercompression, as far as its first `needed` bytes.
fn inflate(stored: &[u8], scheme: Option<Scheme>, needed: u64) -> Result<Cow<'_, [u8]>> {
    match scheme {
        None => Ok(stored.into()),
        Some(Scheme::Zstandard) => {
            let decoder = ruzstd::decoding::StreamingDecoder::new(stored).map_err(Error::damaged)?;
            let mut bytes: Vec<u8> = Vec::new();
            decoder.take(needed).read_to_end(&mut bytes).map_err(Error::damaged)?;
            Ok(bytes.into())
        }
        Some(Scheme::ZLIB) => {
            match miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(stored, needed as usize) {
                // The rest belongs to further layers or faces.
                Err(error) if error.output.len() as u64 == needed => Ok(error.output.into()),
                inflated => inflated.map(Cow::from).map_err(Error::damaged),
            }
        }
        Some(other) => Err(Error::effect(format!("cannot be decoded: its supercompression is {other:?}"))),
    }
}

/// Bytes are read as sRGB or as data by what the effect says, as they are in any other file.
fn format_of(format: Option<Vulkan>) -> Result<Format> {
    const ADVICE: &str = "save it as BC7, or uncompressed";
    let Some(format) = format else {
        return Err(Error::effect(format!(
            "is in a Basis Universal format, which cannot be decoded: {ADVICE}"
        )));
    };
    Ok(match format {
        Vulkan::R8_UNORM | Vulkan::R8_SRGB => Format::R8_UNORM,
        Vulkan::R8G8_UNORM | Vulkan::R8G8_SRGB => Format::R8G8_UNORM,
        Vulkan::R8G8_SNORM => Format::R8G8_SNORM,
        Vulkan::R8G8B8_UNORM | Vulkan::R8G8B8_SRGB => Format::R8G8B8_UNORM,
        Vulkan::B8G8R8_UNORM | Vulkan::B8G8R8_SRGB => Format::B8G8R8_UNORM,
        Vulkan::R8G8B8A8_UNORM | Vulkan::R8G8B8A8_SRGB => Format::R8G8B8A8_UNORM,
        Vulkan::B8G8R8A8_UNORM | Vulkan::B8G8R8A8_SRGB => Format::B8G8R8A8_UNORM,
        Vulkan::R16_UNORM => Format::R16_UNORM,
        Vulkan::R16G16_UNORM => Format::R16G16_UNORM,
        Vulkan::R16G16B16A16_UNORM => Format::R16G16B16A16_UNORM,
        Vulkan::R16_SFLOAT => Format::R16_FLOAT,
        Vulkan::R16G16_SFLOAT => Format::R16G16_FLOAT,
        Vulkan::R16G16B16A16_SFLOAT => Format::R16G16B16A16_FLOAT,
        Vulkan::R32_SFLOAT => Format::R32_FLOAT,
        Vulkan::R32G32_SFLOAT => Format::R32G32_FLOAT,
        Vulkan::R32G32B32_SFLOAT => Format::R32G32B32_FLOAT,
        Vulkan::R32G32B32A32_SFLOAT => Format::R32G32B32A32_FLOAT,
        Vulkan::B10G11R11_UFLOAT_PACK32 => Format::R11G11B10_FLOAT,
        Vulkan::E5B9G9R9_UFLOAT_PACK32 => Format::R9G9B9E5_SHAREDEXP,
        Vulkan::BC1_RGB_UNORM_BLOCK | Vulkan::BC1_RGB_SRGB_BLOCK => Format::BC1_UNORM,
        Vulkan::BC1_RGBA_UNORM_BLOCK | Vulkan::BC1_RGBA_SRGB_BLOCK => Format::BC1_UNORM,
        Vulkan::BC2_UNORM_BLOCK | Vulkan::BC2_SRGB_BLOCK => Format::BC2_UNORM,
        Vulkan::BC3_UNORM_BLOCK | Vulkan::BC3_SRGB_BLOCK => Format::BC3_UNORM,
        Vulkan::BC4_UNORM_BLOCK => Format::BC4_UNORM,
        Vulkan::BC4_SNORM_BLOCK => Format::BC4_SNORM,
        Vulkan::BC5_UNORM_BLOCK => Format::BC5_UNORM,
        Vulkan::BC5_SNORM_BLOCK => Format::BC5_SNORM,
        Vulkan::BC6H_UFLOAT_BLOCK => Format::BC6H_UF16,
        Vulkan::BC6H_SFLOAT_BLOCK => Format::BC6H_SF16,
        Vulkan::BC7_UNORM_BLOCK | Vulkan::BC7_SRGB_BLOCK => Format::BC7_UNORM,
        Vulkan::ASTC_4x4_UNORM_BLOCK | Vulkan::ASTC_4x4_SRGB_BLOCK => Format::ASTC_4X4_UNORM,
        Vulkan::ASTC_5x5_UNORM_BLOCK | Vulkan::ASTC_5x5_SRGB_BLOCK => Format::ASTC_5X5_UNORM,
        Vulkan::ASTC_6x6_UNORM_BLOCK | Vulkan::ASTC_6x6_SRGB_BLOCK => Format::ASTC_6X6_UNORM,
        Vulkan::ASTC_8x8_UNORM_BLOCK | Vulkan::ASTC_8x8_SRGB_BLOCK => Format::ASTC_8X8_UNORM,
        Vulkan::ASTC_10x10_UNORM_BLOCK | Vulkan::ASTC_10x10_SRGB_BLOCK => Format::ASTC_10X10_UNORM,
        Vulkan::ASTC_12x12_UNORM_BLOCK | Vulkan::ASTC_12x12_SRGB_BLOCK => Format::ASTC_12X12_UNORM,
        other => {
            return Err(Error::effect(format!(
                "is in the format {other:?}, which cannot be decoded: {ADVICE}"
            )));
        }
    })
}
