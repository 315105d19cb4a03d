//! One texture for the sprites of all effects, so that one draw can interleave their particles.
//!
//! Frames are squares whose side is a power of two. Laid along a Z-order curve, largest first, each starts on a
//! multiple of its side: there are no gaps, and no mip level mixes two frames.

use std::collections::BTreeMap;
use std::sync::{Arc, Weak};

use ash::vk;

use crate::Result;
use crate::asset::Sheet;
use crate::effect::{Effect, Look, Sprite};
use crate::error::within_limit;
use crate::gpu::{Command, CommandList, FrameContext, Gpu, Image, ImageSpec};
use crate::shaders::{Cell, SpriteCells};

const MAX_SIDE: u32 = 8192;

/// A picture's fingerprint, and the grid that it is cut by.
type Key = (u64, [u32; 2]);

#[derive(Default)]
pub struct Atlas {
    sheets: BTreeMap<Key, Weak<Sheet>>,
    packed: Option<Packed>,
}

/// The texture, and where the sheets are in it.
pub struct Packed {
    pub image: Image,
    cells: BTreeMap<Key, Cell>,
}

impl Atlas {
    /// Cuts those of the effect's sprites that are new. The texture follows at the next [`repack`](Self::repack).
    pub fn admit(&mut self, gpu: &Gpu, effect: &Effect) -> Result<Vec<Arc<Sheet>>> {
        self.sheets.retain(|_, sheet| sheet.strong_count() > 0);
        let mut held = Vec::new();
        for (sprite, grid) in effect.kinds.iter().flat_map(|kind| sprites_of(&kind.look)) {
            let image = sprite.image()?;
            let key = (image.fingerprint, grid);
            if let Some(sheet) = self.sheets.get(&key).and_then(Weak::upgrade) {
                held.push(sheet);
                continue;
            }
            let side = Sheet::frame_side(image, grid);
            let texels = self.live().map(|(_, sheet)| sheet.texels()).sum::<u64>()
                + u64::from(grid[0] * grid[1]) * u64::from(side).pow(2);
            let largest = 1_u64 << gpu.limits.max_image_dimension2_d.min(MAX_SIDE).ilog2();
            within_limit("texels in the sprites of all loaded effects", texels, largest.pow(2))?;

            let sheet = Arc::new(Sheet::cut(image, grid));
            self.sheets.insert(key, Arc::downgrade(&sheet));
            held.push(sheet);
        }
        Ok(held)
    }

    pub fn packed(&self) -> Option<&Packed> {
        self.packed.as_ref()
    }

    /// A new texture, and the commands that fill it, if the current one lacks a sheet.
    pub fn repack(&self, context: &mut FrameContext, commands: &mut CommandList) -> Result<Option<Packed>> {
        if self
            .live()
            .all(|(key, _)| self.packed.as_ref().is_some_and(|packed| packed.cells.contains_key(&key)))
        {
            return Ok(None);
        }
        let mut sheets: Vec<_> = self.live().collect();
        sheets.sort_by_key(|(_, sheet)| std::cmp::Reverse(sheet.side));
        let texels: u64 = sheets.iter().map(|(_, sheet)| sheet.texels()).sum();
        let side = 1 << texels.next_power_of_two().ilog2().div_ceil(2);
        let image = context.image(
            "sprites",
            ImageSpec {
                format: vk::Format::R8G8B8A8_SRGB,
                extent: vk::Extent2D { width: side, height: side },
                usage: vk::ImageUsageFlags::SAMPLED | vk::ImageUsageFlags::TRANSFER_DST,
                samples: vk::SampleCountFlags::TYPE_1,
                mips: sheets[0].1.side.ilog2() + 1,
            },
        )?;

        let (mut cells, mut copies, mut filled) = (BTreeMap::new(), Vec::new(), 0);
        for (key, sheet) in sheets {
            let index = (filled / u64::from(sheet.side).pow(2)) as u32;
            for (cell, mips) in (index..).zip(&sheet.frames) {
                let from = context.upload(&mips.concat())?;
                copies.push(Command::CopyToImage {
                    from,
                    to: image.view,
                    regions: regions(from.offset, cell, sheet.side),
                });
            }
            cells.insert(key, Cell { index, level: sheet.side.ilog2(), mean_color: sheet.mean_color });
            filled += sheet.texels();
        }
        commands.together(copies);
        Ok(Some(Packed { image, cells }))
    }

    /// Takes up a texture whose commands have been recorded.
    pub fn commit(&mut self, packed: Packed) {
        self.packed = Some(packed);
    }

    fn live(&self) -> impl Iterator<Item = (Key, Arc<Sheet>)> {
        self.sheets.iter().filter_map(|(&key, sheet)| Some((key, sheet.upgrade()?)))
    }
}

impl SpriteCells for Option<&Packed> {
    fn cells(&self, look: &Look) -> Vec<Cell> {
        let cell = |(sprite, grid): (Sprite, _)| {
            self.as_ref()?.cells.get(&(sprite.image().ok()?.fingerprint, grid)).copied()
        };
        sprites_of(look).filter_map(cell).collect()
    }
}

/// A kind without sprites has a white one, for when it shares a draw with kinds that have them.
fn sprites_of(look: &Look) -> impl Iterator<Item = (Sprite, [u32; 2])> {
    let grid = look.flipbook.as_ref().map_or([1, 1], |book| [book.columns, book.rows]);
    let white = look.sprites.is_empty().then(|| Sprite::from_rgba8(1, 1, &[255; 4]).ok()).flatten();
    look.sprites.iter().cloned().chain(white).map(move |sprite| (sprite, grid))
}

/// Where the mips of one frame go, from a buffer in which they follow each other.
fn regions(mut offset: u64, cell: u32, side: u32) -> Vec<vk::BufferImageCopy> {
    let every_other_bit = |word: u32| (0..16).map(|bit| (word >> (2 * bit) & 1) << bit).sum::<u32>();
    let region = |level: u32| {
        let side = side >> level;
        let [x, y] = [cell, cell >> 1].map(|bits| (every_other_bit(bits) * side) as i32);
        let mip = vk::ImageSubresourceLayers::default()
            .aspect_mask(vk::ImageAspectFlags::COLOR)
            .mip_level(level)
            .layer_count(1);
        let region = vk::BufferImageCopy::default().buffer_offset(offset).image_subresource(mip);
        offset += 4 * u64::from(side).pow(2);
        region
            .image_offset(vk::Offset3D { x, y, z: 0 })
            .image_extent(vk::Extent2D { width: side, height: side }.into())
    };
    (0..=side.ilog2()).map(region).collect()
}
