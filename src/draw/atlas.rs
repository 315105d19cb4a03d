//! One texture for the sprites of all effects, so that one draw can interleave their particles. Sprites of floats
//! have a second one.
//!
//! Frames are squares whose side is a power of two. Laid along a Z-order curve, each starts on a multiple of its
//! side, so no mip level mixes two frames. A new sheet takes the first gap that it fits. When there is none, or the
//! texture is mostly empty, the GPU copies the sheets into another, largest first, which leaves no gaps.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use ash::vk;
use glam::UVec2;

use crate::Result;
use crate::asset::{Cut, Image as Pixels, Sheet, SheetKey, WeakCache};
use crate::effect::{Effect, Kind, Look, Sprite};
use crate::error::within_limit;
use crate::gpu::{Command, CommandList, FrameContext, Gpu, Image, ImageSpec};
use crate::shaders::Cell;
use crate::shaders::constants::CELL_IS_FLOAT;

/// A quad has 23 bits for its cell, which has at least 16 texels.
const MAX_TEXELS: u64 = 1 << 27;
/// Room for a few small sprites, so that the first ones do not each make a new texture.
const LEAST_TEXELS: u64 = 1 << 14;

pub type SheetCache = WeakCache<SheetKey, Sheet>;

#[derive(Default)]
pub struct Atlas {
    is_float: bool,
    /// With how many loaded effects use each.
    wanted: BTreeMap<SheetKey, (Arc<Sheet>, u32)>,
    has_changed: bool,
    layout: Layout,
}

/// The texture, and where the sheets are in it.
#[derive(Clone, Default)]
pub struct Layout {
    pub image: Option<Arc<Image>>,
    /// Each one's first texel along the curve.
    places: BTreeMap<SheetKey, (Arc<Sheet>, u64)>,
}

/// Cuts an effect's sprites into frames, unless they could never fit.
pub fn sheets_of(gpu: &Gpu, effect: &Effect, cache: &SheetCache) -> Result<Vec<Arc<Sheet>>> {
    let images = images_of(&effect.kinds, most_texels(gpu))?;
    images.iter().map(|(&key, image)| cache.get(key, || Ok(Sheet::new(image, key.1)))).collect()
}

/// Checks that the sprites of some kinds fit the largest atlas that any device can have.
pub fn check_sprites(kinds: &[Kind]) -> Result<()> {
    images_of(kinds, MAX_TEXELS).map(drop)
}

/// The pictures of some kinds, each once for each way in which it is cut.
fn images_of(kinds: &[Kind], most_texels: u64) -> Result<BTreeMap<SheetKey, Arc<Pixels>>> {
    let mut images = BTreeMap::<SheetKey, Arc<Pixels>>::new();
    for Kind { look, .. } in kinds {
        let maps = look.pictures().skip(look.sprites.len()).map(|map| map.clone().with_data(true));
        for sprite in look.true_sprites().into_iter().chain(maps) {
            images.insert((sprite.image()?.fingerprint, cut_of(look, &sprite)), sprite.image()?.clone());
        }
    }
    let texels = |((_, Cut { grid, .. }), image): (&SheetKey, &Arc<Pixels>)| {
        u64::from(grid[0] * grid[1]) * u64::from(Sheet::frame_side(image, *grid)).pow(2)
    };
    for is_float in [false, true] {
        check_texels(
            images.iter().filter(|(_, image)| image.is_float() == is_float).map(texels).sum(),
            most_texels,
        )?;
    }
    Ok(images)
}

impl Atlas {
    pub fn of_bytes() -> Self {
        Self::default()
    }

    pub fn of_floats() -> Self {
        Self { is_float: true, ..Self::default() }
    }

    /// Checks that there is room to [`acquire`](Self::acquire) `sheets`, if `leaving` are released.
    pub fn check_room(&self, gpu: &Gpu, sheets: &[Arc<Sheet>], leaving: &[Arc<Sheet>]) -> Result<()> {
        let is_freed = |old: &&Arc<Sheet>| {
            self.wanted.get(&old.key).is_some_and(|&(_, users)| users == 1)
                && sheets.iter().all(|new| new.key != old.key)
        };
        let freed: u64 = leaving.iter().filter(is_freed).map(|sheet| sheet.texels()).sum();
        let new = sheets
            .iter()
            .filter(|sheet| sheet.is_float == self.is_float && !self.wanted.contains_key(&sheet.key));
        check_texels(
            self.wanted_texels() - freed + new.map(|sheet| sheet.texels()).sum::<u64>(),
            most_texels(gpu),
        )
    }

    /// Takes those that are of its sort. The texture follows at the next [`update`](Self::update).
    pub fn acquire(&mut self, sheets: &[Arc<Sheet>]) {
        for sheet in sheets.iter().filter(|sheet| sheet.is_float == self.is_float) {
            self.has_changed |= !self.wanted.contains_key(&sheet.key);
            self.wanted.entry(sheet.key).or_insert_with(|| (sheet.clone(), 0)).1 += 1;
        }
    }

    pub fn release(&mut self, sheets: &[Arc<Sheet>]) {
        sheets.iter().for_each(|sheet| _ = self.wanted.entry(sheet.key).and_modify(|(_, users)| *users -= 1));
        self.has_changed |= self.wanted.extract_if(.., |_, (_, users)| *users == 0).count() > 0;
    }

    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// If the sheets have changed, a new layout and the commands that bring it about.
    pub fn update(&self, context: &mut FrameContext, commands: &mut CommandList) -> Result<Option<Layout>> {
        if !self.has_changed || self.wanted.is_empty() {
            return Ok(self.has_changed.then(Layout::default));
        }
        let (old, needed) = (&self.layout, self.wanted_texels().max(LEAST_TEXELS).next_power_of_two());
        let mut sheets: Vec<_> = self.wanted.values().map(|(sheet, _)| sheet).collect();
        sheets.sort_by_key(|sheet| Reverse(sheet.side));

        let mut new = old.clone();
        new.places.retain(|key, _| self.wanted.contains_key(key));
        if old.texels() >= 4 * needed || !sheets.iter().all(|sheet| new.place(sheet)) {
            new.places.clear();
            let image = context.image("sprites", spec(needed, self.is_float))?;
            if self.is_float {
                // A filter reads a sprite's neighbours with a weight of 0, which does not cancel a NaN in fresh memory.
                commands.then(Command::ClearImage(image.view));
            }
            new.image = Some(image.into());
            sheets.iter().for_each(|sheet| _ = new.place(sheet));
        }
        let Some(to) = new.image.as_ref().map(|image| image.view) else { return Ok(Some(new)) };

        let mut copies = Vec::new();
        for (key, (sheet, start)) in &new.places {
            match old.image.as_ref().zip(old.places.get(key)) {
                Some((from, _)) if from.view.image == to.image => {}
                Some((from, (_, old_start))) => {
                    let regions =
                        mips(sheet, *old_start).zip(mips(sheet, *start)).map(|(from, to)| vk::ImageCopy {
                            src_subresource: from.image_subresource,
                            src_offset: from.image_offset,
                            dst_subresource: to.image_subresource,
                            dst_offset: to.image_offset,
                            extent: to.image_extent,
                        });
                    copies.push(Command::CopyImage { from: from.view, to, regions: regions.collect() });
                }
                None => {
                    let mut upload = context.start_upload(sheet.frames.iter().map(Vec::len).sum())?;
                    sheet.frames.iter().for_each(|frame| upload.extend(frame));
                    let from = upload.written();
                    let regions =
                        mips(sheet, *start).map(|mip| mip.buffer_offset(from.offset + mip.buffer_offset));
                    copies.push(Command::CopyToImage { from, to, regions: regions.collect() });
                }
            }
        }
        commands.together(copies);
        Ok(Some(new))
    }

    /// Takes up a layout whose commands have been recorded.
    pub fn commit(&mut self, layout: Layout) {
        (self.layout, self.has_changed) = (layout, false);
    }

    fn wanted_texels(&self) -> u64 {
        self.wanted.values().map(|(sheet, _)| sheet.texels()).sum()
    }
}

impl Layout {
    pub fn size(&self) -> UVec2 {
        self.image.as_ref().map_or(UVec2::ZERO, |image| UVec2::new(image.extent.width, image.extent.height))
    }

    /// Of one of the look's sprites or maps, if it is in this atlas.
    pub fn cell(&self, look: &Look, sprite: &Sprite) -> Option<Cell> {
        let (image, cut) = (sprite.image().ok()?, cut_of(look, sprite));
        let (sheet, start) = self.places.get(&(image.fingerprint, cut))?;
        let (level, pixels) = (sheet.side.ilog2(), [0, 1].map(|axis| image.size[axis] / cut.grid[axis]));
        let index = (start >> (2 * level)) as u32 | if sheet.is_float { CELL_IS_FLOAT } else { 0 };
        Some(Cell {
            index,
            level,
            mean_color: sheet.mean_color,
            outlines: sheet.outlines,
            pixels: if cut.is_pixelated { pixels } else { [0; 2] },
        })
    }

    fn texels(&self) -> u64 {
        self.size().element_product().into()
    }

    /// Returns false if it has no place and there is no gap for it.
    fn place(&mut self, sheet: &Arc<Sheet>) -> bool {
        if self.places.contains_key(&sheet.key) {
            return true;
        }
        let mut taken: Vec<_> =
            self.places.values().map(|(sheet, start)| (*start, start + sheet.texels())).collect();
        taken.sort_unstable();
        let mut start = 0;
        for (next, end) in taken {
            if start + sheet.texels() > next {
                start = start.max(end.next_multiple_of(u64::from(sheet.side).pow(2)));
            }
        }
        let fits = start + sheet.texels() <= self.texels();
        self.places.extend(fits.then(|| (sheet.key, (sheet.clone(), start))));
        fits
    }
}

fn most_texels(gpu: &Gpu) -> u64 {
    let largest = 1_u64 << gpu.limits.max_image_dimension2_d.min(1 << 14).ilog2();
    largest.pow(2).min(MAX_TEXELS)
}

fn check_texels(texels: u64, most: u64) -> Result<()> {
    within_limit("texels in the sprites of all loaded effects", texels, most)
}

/// Square, or twice as wide as high.
fn spec(texels: u64, is_float: bool) -> ImageSpec {
    use vk::ImageUsageFlags as Usage;
    let height = 1 << (texels.ilog2() / 2);
    ImageSpec {
        view_type: vk::ImageViewType::TYPE_2D,
        format: if is_float { vk::Format::R16G16B16A16_SFLOAT } else { vk::Format::R8G8B8A8_SRGB },
        extent: vk::Extent2D { width: texels as u32 / height, height },
        usage: Usage::SAMPLED | Usage::TRANSFER_SRC | Usage::TRANSFER_DST,
        samples: vk::SampleCountFlags::TYPE_1,
        mips: height.ilog2() + 1,
    }
}

fn cut_of(look: &Look, sprite: &Sprite) -> Cut {
    let grid = look.true_flipbook().map_or([1, 1], |book| [book.columns, book.rows]);
    Cut { grid, is_pixelated: look.pixelated, encoding: sprite.encoding() }
}

/// Where each mip of each frame goes, from a buffer in which they follow each other.
fn mips(sheet: &Sheet, start: u64) -> impl Iterator<Item = vk::BufferImageCopy> {
    let (levels, mut offset) = (sheet.side.ilog2(), 0);
    let cells = (start >> (2 * levels)..).take(sheet.frames.len());
    cells.flat_map(move |cell| (0..=levels).map(move |level| (cell as u32, level))).map(
        move |(cell, level)| {
            let every_other_bit = |word: u32| (0..16).map(|bit| (word >> (2 * bit) & 1) << bit).sum::<u32>();
            let side = sheet.side >> level;
            let [x, y] = [cell, cell >> 1].map(|bits| (every_other_bit(bits) * side) as i32);
            let mip = vk::ImageSubresourceLayers::default()
                .aspect_mask(vk::ImageAspectFlags::COLOR)
                .mip_level(level)
                .layer_count(1);
            let region = vk::BufferImageCopy::default().buffer_offset(offset).image_subresource(mip);
            offset += if sheet.is_float { 8 } else { 4 } * u64::from(side).pow(2);
            region
                .image_offset(vk::Offset3D { x, y, z: 0 })
                .image_extent(vk::Extent2D { width: side, height: side }.into())
        },
    )
}
