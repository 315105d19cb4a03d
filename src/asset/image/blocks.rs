//! Block compression of the sprites that come from block-compressed files.
//!
//! A file's blocks cannot simply be uploaded. Its colour is seldom premultiplied, so filtering would give it a dark fringe. Its
//! mips, if it has any, mix neighbouring frames. And one draw must be able to sample the sprites of all effects, whichever
//! of the seven formats each is in. So a sheet is cut as any other is, and its levels are then compressed to BC7 or BC6H.
//! Each block of the file that already holds the right texels is kept as it is.

use block_compression::{BC6HSettings, CompressionVariant};
use dds::{ColorFormat, CompressionQuality, EncodeOptions, Format, ImageView, Size};

use super::Image;
use super::pixels::Block;

const SIDE: usize = 4;

/// Compresses one mip level of a frame, whose rows are `width` texels long and in the form that [`Image::store`] gives.
/// `corner` is where the level's first texel is in the image, if the level is the finest.
pub fn compress(image: &Image, level: &[u8], width: usize, corner: Option<[usize; 2]>) -> Vec<u8> {
    let texel_bytes: usize = image.texel_bytes();
    let (row_bytes, columns) = (width * texel_bytes, width / SIDE);
    // The texels of the blocks that must be encoded, as a picture that is one block wide.
    let mut strip: Vec<u8> = Vec::new();
    let keep_or_queue = |index: usize| -> Option<Block> {
        let [x, y] = [index % columns * SIDE, index / columns * SIDE];
        let rows: [&[u8]; SIDE] = std::array::from_fn(|row| {
            &level[(y + row) * row_bytes + x * texel_bytes..][..SIDE * texel_bytes]
        });
        let kept = corner.and_then(|[left, top]| own_block(image, [left + x, top + y], rows));
        if kept.is_none() {
            rows.iter().for_each(|row| strip.extend_from_slice(row));
        }
        kept
    };
    let kept: Vec<Option<Block>> = (0..level.len() / row_bytes / SIDE * columns).map(keep_or_queue).collect();
    let mut encoded = encode(&strip, image).into_iter();
    kept.into_iter().flat_map(|block| block.or_else(|| encoded.next()).unwrap_or_default()).collect()
}

/// The block that the image's file has at this pixel, if it decodes to just these rows.
fn own_block(image: &Image, [x, y]: [usize; 2], rows: [&[u8]; SIDE]) -> Option<Block> {
    let [width, height] = image.size.map(|side| side as usize);
    let is_whole: bool = x % SIDE == 0 && y % SIDE == 0 && x + SIDE <= width && y + SIDE <= height;
    let block =
        image.blocks.as_ref().filter(|_| is_whole)?.get(y / SIDE * width.div_ceil(SIDE) + x / SIDE)?;
    let is_same = |(row, texels): (usize, &&[u8])| {
        image.pixels.bytes()[((y + row) * width + x) * image.texel_bytes()..].starts_with(texels)
    };
    rows.iter().enumerate().all(is_same).then_some(*block)
}

fn encode(strip: &[u8], image: &Image) -> Vec<Block> {
    let height: usize = strip.len() / (SIDE * image.texel_bytes());
    let (mut blocks, size) = (vec![Block::default(); height / SIDE], Size::new(SIDE as u32, height as u32));
    if image.is_float() {
        let halves = strip.as_chunks().0.iter().map(|&bytes| half::f16::from_ne_bytes(bytes));
        let (variant, halves) = (CompressionVariant::BC6H(BC6HSettings::very_fast()), Vec::from_iter(halves));
        let (into, stride) = (blocks.as_flattened_mut(), 4 * size.width);
        block_compression::encode::compress_rgba16(variant, &halves, into, size.width, size.height, stride);
    } else if let Some(view) = ImageView::new(strip, size, ColorFormat::RGBA_U8) {
        let mut options = EncodeOptions::default();
        options.quality = CompressionQuality::Fast;
        // It fails only if it cannot write, and there is room for every block.
        drop(dds::encode(&mut blocks.as_flattened_mut(), view, Format::BC7_UNORM, None, &options));
    }
    blocks
}

#[cfg(test)]
mod tests {
    use super::super::{Alpha, Cut, Encoding, Sheet, TexelFormat, dds::surface};
    use super::*;
    use crate::Result;
    use crate::hash::derive;

    #[test]
    fn blocks_that_are_right_as_they_are_pass_through_and_noise_makes_no_panic() -> Result<()> {
        let noise: Vec<u32> = (0..64 * 64 / 4).map(|index| derive(7, index)).collect();
        let mut opaque: Vec<Block> = bytemuck::cast_slice(&noise).to_vec();
        // The first mode of BC7 has no alpha.
        opaque.iter_mut().for_each(|block| block[0] |= 1);
        for (format, stored) in
            [(Format::BC7_UNORM, TexelFormat::Bc7), (Format::BC6H_UF16, TexelFormat::Bc6h)]
        {
            let image: Image = surface(opaque.as_flattened(), [64; 2], format, Alpha::Straight)?;
            let encoding = Encoding { alpha: Alpha::Straight, is_data: false };
            let cut = Cut { grid: [1, 2], is_pixelated: false, encoding, format: stored };
            let texels = Sheet::new(image.into(), cut).texels();
            // Each of the two frames has levels of 16×8, 8×4, 4×2 and 2×1 blocks.
            let frames: Vec<&[Block]> = texels.as_chunks().0.chunks(128 + 32 + 8 + 2).collect();
            let finest: Vec<Block> = [&frames[0][..128], &frames[1][..128]].concat();
            let kept: usize = finest.iter().zip(&opaque).filter(|(found, own)| found == own).count();
            // Some of the noise is brighter than a sprite may be, and is encoded anew.
            assert!(
                frames.len() == 2 && kept >= if stored == TexelFormat::Bc7 { 256 } else { 200 },
                "{kept}"
            );
        }
        Ok(())
    }
}
