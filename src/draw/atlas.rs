//! One texture for the sprites of all effects, so that one draw can interleave their particles. Each format
//! of texels has its own. Places and sizes here count blocks, which in an uncompressed format are single texels.
//!
//! A new sheet takes any room that is left. When there is none, or the texture is mostly empty, the GPU copies the
//! sheets into another.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use ash::vk;
use glam::UVec2;

use super::shelves::{Run, Shelves};
use crate::asset::{Cut, Image as Pixels, Sheet, SheetKey, TexelFormat, WeakCache};
use crate::effect::{Effect, Kind, Look, Sprite};
use crate::error::within_limit;
use crate::gpu::{Account, Command, CommandList, FrameContext, Gpu, Image, ImageSpec, Slice, View};
use crate::shaders::Cell;
use crate::shaders::constants::FRAME_PLACE_BITS;
use crate::{Error, Result};

const MAX_TEXELS: u64 = 1 << 27;
/// A frame's word holds each coordinate of its middle, halved.
const MAX_SIDE: u32 = 2 << FRAME_PLACE_BITS;

pub type SheetCache = WeakCache<SheetKey, Sheet>;

#[derive(Default)]
pub struct Atlas {
    /// Each sheet, with the number of loaded effects that use it.
    sheets: BTreeMap<SheetKey, (Arc<Sheet>, u32)>,
    /// The sheets that no loaded effect uses. They stay while an effect that has been prepared holds them, since only the device has
    /// their texels.
    idle: BTreeSet<SheetKey>,
    /// The sum of the blocks of the sheets that are not idle.
    used_blocks: u64,
    /// The height of the tallest frame that it has ever had.
    tallest: u32,
    has_changed: bool,
    layout: Layout,
}

/// The texture, and where the sheets are in it.
#[derive(Clone, Default)]
pub struct Layout {
    format: TexelFormat,
    pub image: Option<Arc<Image>>,
    shelves: Shelves,
    places: BTreeMap<SheetKey, Place>,
}

#[derive(Clone, Copy)]
struct Place {
    run: Run,
    /// The corner of the first frame.
    first: UVec2,
    cell: Cell,
}

/// Cuts an effect's sprites into frames, unless they could never fit.
pub fn sheets_of(gpu: &Gpu, effect: &Effect, cache: &SheetCache) -> Result<Vec<Arc<Sheet>>> {
    let images =
        images_of(&effect.kinds, effect.textures(), most_texels(gpu), gpu.features.texture_compression_bc)?;
    let cut = |(key, image): (SheetKey, Arc<Pixels>)| {
        let sheet: Arc<Sheet> = cache.get(key, || Ok(Sheet::new(image, key.1)))?;
        if sheet.image.host_name.is_some() {
            within_limit(
                "bytes in a sprite of the host's, with its mips",
                sheet.bytes(),
                gpu.limits.max_storage_buffer_range.into(),
            )?;
        }
        Ok(sheet)
    };
    images.into_iter().map(cut).collect()
}

/// Checks that the sprites of some of an effect's kinds fit the largest atlas that any device can have, beside its textures.
pub fn check_sprites(effect: &Effect, kinds: &[Kind]) -> Result<()> {
    images_of(kinds, effect.textures().filter(|texture| texture.image().is_ok()), MAX_TEXELS, false).map(drop)
}

/// The pictures of some kinds, each once for each way in which it is cut; and the textures of their effect's own code.
fn images_of<'a>(
    kinds: &[Kind],
    textures: impl Iterator<Item = &'a Sprite>,
    most_texels: u64,
    has_bc: bool,
) -> Result<BTreeMap<SheetKey, Arc<Pixels>>> {
    let mut images = BTreeMap::<SheetKey, Arc<Pixels>>::new();
    let uncut = Look::default();
    for Kind { look, .. } in kinds {
        let maps = look.pictures().skip(look.sprites.len()).map(|map| map.clone().with_data(true));
        let in_frames = look.true_sprites().into_iter().chain(maps).map(|sprite| (sprite, look));
        for (sprite, look) in in_frames.chain(look.whole_pictures().map(|sprite| (sprite, &uncut))) {
            let image = sprite.image()?;
            let cut = cut_of(look, &sprite, image.texel_format(sprite.encoding(), has_bc));
            images.insert((image.fingerprint, cut), image.clone());
        }
    }
    for texture in textures {
        let image = texture.image()?;
        images.insert(
            (image.fingerprint, cut_of(&uncut, texture, image.texel_format(texture.encoding(), false))),
            image.clone(),
        );
    }
    for format in TexelFormat::ALL {
        let own = images.iter().filter(|((_, cut), _)| cut.format == format);
        check_blocks(own.map(|(&(_, cut), image)| run_of(image, cut).blocks()).sum(), format, most_texels)?;
    }
    Ok(images)
}

impl Atlas {
    pub fn new(format: TexelFormat) -> Self {
        Self { layout: Layout::empty(format), ..Self::default() }
    }

    /// Checks that there is room to [`acquire`](Self::acquire) `sheets`, if `leaving` are released.
    pub fn check_room(&self, gpu: &Gpu, sheets: &[Arc<Sheet>], leaving: &[Arc<Sheet>]) -> Result<()> {
        let format: TexelFormat = self.layout.format;
        let users = |sheet: &Sheet| self.sheets.get(&sheet.key).map_or(0, |&(_, users)| users);
        let staying: BTreeSet<SheetKey> = sheets.iter().map(|sheet| sheet.key).collect();
        let freed = leaving.iter().filter(|old| users(old) == 1 && !staying.contains(&old.key));
        let freed: BTreeMap<SheetKey, u64> = freed.map(|sheet| (sheet.key, run(sheet).blocks())).collect();
        let new = sheets.iter().filter(|sheet| sheet.key.1.format == format && users(sheet) == 0);
        let blocks = self.used_blocks - freed.values().sum::<u64>()
            + new.clone().map(|it| run(it).blocks()).sum::<u64>();
        check_blocks(blocks, format, most_texels(gpu))?;

        // At worst the last shelf of each height is empty. Only if that could be too much does it take a trial to tell.
        let (side, tallest) = (
            largest_side(gpu) / format.block_side(),
            new.clone().map(|it| run(it).height).fold(self.tallest, u32::max),
        );
        let is_roomy = blocks / u64::from(side) + 2 * u64::from(tallest) <= side.into();
        let kept =
            self.sheets.values().filter(|(sheet, users)| *users > 0 && !freed.contains_key(&sheet.key));
        let fits = is_roomy || {
            let runs: Vec<Run> = kept.map(|(sheet, _)| sheet).chain(new).map(|sheet| run(sheet)).collect();
            Shelves::holding(&runs, side).is_some()
        };
        if fits { Ok(()) } else { Err(no_room(gpu)) }
    }

    /// Takes the sheets that are in this atlas's format. The texture follows at the next [`update`](Self::update).
    pub fn acquire(&mut self, sheets: &[Arc<Sheet>]) {
        for sheet in sheets.iter().filter(|sheet| sheet.key.1.format == self.layout.format) {
            self.has_changed |= !self.sheets.contains_key(&sheet.key);
            let (_, users) = self.sheets.entry(sheet.key).or_insert_with(|| (sheet.clone(), 0));
            if *users == 0 {
                self.used_blocks += run(sheet).blocks();
                self.tallest = self.tallest.max(run(sheet).height);
                self.idle.remove(&sheet.key);
            }
            *users += 1;
        }
    }

    pub fn release(&mut self, sheets: &[Arc<Sheet>]) {
        for sheet in sheets {
            let Some((_, users)) = self.sheets.get_mut(&sheet.key) else { continue };
            *users -= 1;
            if *users == 0 {
                self.used_blocks -= run(sheet).blocks();
                self.idle.insert(sheet.key);
            }
        }
    }

    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// If the sheets have changed, a new layout and the commands that bring it about.
    pub fn update(
        &mut self,
        context: &mut FrameContext,
        commands: &mut CommandList,
    ) -> Result<Option<Layout>> {
        self.drop_idle(|sheet| Arc::strong_count(sheet) == 1);
        if !self.has_changed || self.sheets.is_empty() {
            return Ok(self.has_changed.then(|| Layout::empty(self.layout.format)));
        }
        let new = match self.in_same_texture() {
            Some(layout) => layout,
            None => self.in_new_texture(context, commands)?,
        };
        let Some(to) = new.image.as_ref().map(|image| image.view) else { return Ok(Some(new)) };

        let (old, mut copies) = (&self.layout, Vec::new());
        for ((sheet, _), place) in self.sheets.values().zip(new.places.values()) {
            match old.image.as_ref().zip(old.places.get(&sheet.key)) {
                Some((from, _)) if from.view.image == to.image => {}
                Some((from, old_place)) => {
                    let regions = old.mips(old_place).zip(new.mips(place)).map(|(from, to)| vk::ImageCopy {
                        src_subresource: from.image_subresource,
                        src_offset: from.image_offset,
                        dst_subresource: to.image_subresource,
                        dst_offset: to.image_offset,
                        extent: to.image_extent,
                    });
                    copies.push(Command::CopyImage { from: from.view, to, regions: regions.collect() });
                }
                None => {
                    let texels = sheet.texels();
                    let mut upload = context.start_upload(texels.len())?;
                    upload.extend(&texels);
                    copies.extend(new.copy_in(sheet, upload.written()));
                }
            }
        }
        commands.together(copies);
        Ok(Some(new))
    }

    /// Takes up a layout whose commands have been recorded.
    pub fn commit(&mut self, layout: Layout) {
        self.sheets.values().for_each(|(sheet, _)| sheet.forget_texels());
        (self.layout, self.has_changed) = (layout, false);
    }

    fn drop_idle(&mut self, is_unwanted: impl Fn(&Arc<Sheet>) -> bool) {
        let is_unwanted = |key: &SheetKey| self.sheets.get(key).is_none_or(|(sheet, _)| is_unwanted(sheet));
        let unwanted: Vec<SheetKey> = self.idle.extract_if(.., is_unwanted).collect();
        self.has_changed |= !unwanted.is_empty();
        unwanted.iter().for_each(|key| drop(self.sheets.remove(key)));
    }

    /// `None` if the texture has no room for the new sheets, or is mostly empty.
    fn in_same_texture(&self) -> Option<Layout> {
        let mut layout = self.layout.clone();
        layout.image.as_ref()?;
        for (_, place) in layout.places.extract_if(.., |key, _| !self.sheets.contains_key(key)) {
            layout.shelves.vacate(place.run, place.first);
        }
        for (sheet, _) in self.sheets.values() {
            if !layout.places.contains_key(&sheet.key) {
                layout.places.insert(sheet.key, Place::new(sheet, layout.shelves.place(run(sheet))?));
            }
        }
        let runs: Vec<Run> = layout.places.values().map(|place| place.run).collect();
        let is_too_large = |needed: u64| layout.shelves.blocks() >= 4 * needed;
        let is_mostly_empty = is_too_large(runs.iter().map(|run| run.blocks()).sum())
            && Shelves::holding(&runs, layout.shelves.size.max_element().next_power_of_two())
                .is_some_and(|(tight, _)| is_too_large(tight.blocks()));
        (!is_mostly_empty).then_some(layout)
    }

    fn in_new_texture(&mut self, context: &mut FrameContext, commands: &mut CommandList) -> Result<Layout> {
        let format: TexelFormat = self.layout.format;
        let pack = |atlas: &Self| {
            let runs: Vec<Run> = atlas.sheets.values().map(|(sheet, _)| run(sheet)).collect();
            Shelves::holding(&runs, largest_side(context.gpu) / format.block_side())
        };
        let packed = pack(self).or_else(|| {
            self.drop_idle(|_| true);
            pack(self)
        });
        let (shelves, corners) = packed.ok_or_else(|| no_room(context.gpu))?;
        let image = context.image(Account::Sprites, "sprites", spec(&shelves, format))?;
        // A filter reads a sprite's neighbours with a weight of 0, which does not cancel a NaN in fresh memory.
        match format {
            TexelFormat::Halves => commands.then(Command::ClearImage(image.view)),
            // No block of BC6H is a NaN, but SwiftShader decodes only the levels that something has been copied to.
            TexelFormat::Bc6h => {
                let from = context.upload(&[0_u8; 16])?;
                let one_block = |level: u32| {
                    region(UVec2::ZERO, UVec2::splat(format.block_side()), level).buffer_offset(from.offset)
                };
                let regions = (0..=shelves.last_level).map(one_block).collect();
                commands.then(Command::CopyToImage { from, to: image.view, regions });
            }
            TexelFormat::Bytes | TexelFormat::Bc7 => {}
        }
        let places = self
            .sheets
            .values()
            .zip(corners)
            .map(|((sheet, _), first)| (sheet.key, Place::new(sheet, first)));
        Ok(Layout { format, image: Some(image.into()), shelves, places: places.collect() })
    }
}

impl Place {
    fn new(sheet: &Sheet, first: UVec2) -> Self {
        let (run, (_, cut)) = (run(sheet), sheet.key);
        let halved_middle = (2 * first + UVec2::new(run.width, run.height)) * cut.format.block_side() / 4;
        let pixels = [0, 1].map(|axis| sheet.image.size[axis] / cut.grid[axis]);
        let cell = Cell {
            frame: halved_middle.x
                | halved_middle.y << FRAME_PLACE_BITS
                | (cut.format as u32) << (2 * FRAME_PLACE_BITS),
            mean_color: sheet.mean_color,
            outlines: sheet.outlines,
            pixels: if cut.is_pixelated { pixels } else { [0; 2] },
        };
        Self { run, first, cell }
    }
}

impl Layout {
    fn empty(format: TexelFormat) -> Self {
        Self { format, ..Self::default() }
    }

    /// The size of the texture in texels.
    pub fn size(&self) -> UVec2 {
        self.shelves.size * self.format.block_side()
    }

    pub fn holds(&self, sheet: &SheetKey) -> bool {
        self.places.contains_key(sheet)
    }

    pub fn view(&self) -> Option<View> {
        self.image.as_ref().map(|image| image.view)
    }

    /// The command that puts a sheet's texels in its place, if it has one in this atlas.
    pub fn copy_in(&self, sheet: &Sheet, from: Slice) -> Option<Command> {
        let mips = self.mips(self.places.get(&sheet.key)?);
        let regions =
            mips.map(|mip| mip.buffer_offset(from.offset + mip.buffer_offset * self.format.block_bytes()));
        Some(Command::CopyToImage { from, to: self.view()?, regions: regions.collect() })
    }

    /// Where one of the look's sprites or maps is, if it is in this atlas.
    pub fn cell(&self, look: &Look, sprite: &Sprite) -> Option<Cell> {
        self.places
            .get(&(sprite.image().ok()?.fingerprint, cut_of(look, sprite, self.format)))
            .map(|place| place.cell)
    }

    /// Where each mip of each frame goes, from a buffer in which they follow each other. The buffer's offsets count blocks.
    fn mips(&self, &Place { run, first, .. }: &Place) -> impl Iterator<Item = vk::BufferImageCopy> {
        let corners = (0..run.frames).map(move |frame| self.shelves.corner(first, run, frame));
        let (mut offset, side): (u64, u32) = (0, self.format.block_side());
        corners.flat_map(move |corner| (0..=run.last_level()).map(move |level| (corner >> level, level))).map(
            move |(corner, level)| {
                let size: UVec2 = UVec2::new(run.width, run.height) >> level;
                let copy = region(corner * side, size * side, level).buffer_offset(offset);
                offset += u64::from(size.element_product());
                copy
            },
        )
    }
}

/// A copy to a rectangle of one mip level, which is given in texels.
fn region(corner: UVec2, size: UVec2, level: u32) -> vk::BufferImageCopy {
    let mip = vk::ImageSubresourceLayers::default()
        .aspect_mask(vk::ImageAspectFlags::COLOR)
        .mip_level(level)
        .layer_count(1);
    vk::BufferImageCopy::default()
        .image_subresource(mip)
        .image_offset(vk::Offset3D { x: corner.x as i32, y: corner.y as i32, z: 0 })
        .image_extent(vk::Extent2D { width: size.x, height: size.y }.into())
}

fn run(sheet: &Sheet) -> Run {
    run_of(&sheet.image, sheet.key.1)
}

fn run_of(image: &Pixels, Cut { grid, format, .. }: Cut) -> Run {
    let [width, height] = Sheet::frame_size(image, grid).map(|side| side / format.block_side());
    Run { width, height, frames: grid[0] * grid[1] }
}

fn largest_side(gpu: &Gpu) -> u32 {
    1 << gpu.limits.max_image_dimension2_d.min(MAX_SIDE).ilog2()
}

fn most_texels(gpu: &Gpu) -> u64 {
    u64::from(largest_side(gpu)).pow(2).min(MAX_TEXELS)
}

fn check_blocks(blocks: u64, format: TexelFormat, most_texels: u64) -> Result<()> {
    let texels: u64 = blocks * u64::from(format.block_side().pow(2));
    within_limit("texels in the sprites of all loaded effects", texels, most_texels)
}

fn no_room(gpu: &Gpu) -> Error {
    let side: u32 = largest_side(gpu);
    Error::effect(format!(
        "the sprites of all loaded effects do not fit this device's largest texture, of {side}×{side} texels"
    ))
}

fn spec(shelves: &Shelves, format: TexelFormat) -> ImageSpec {
    use vk::ImageUsageFlags as Usage;
    let size: UVec2 = shelves.size * format.block_side();
    ImageSpec {
        view_type: vk::ImageViewType::TYPE_2D,
        format: match format {
            TexelFormat::Bytes => vk::Format::R8G8B8A8_SRGB,
            TexelFormat::Halves => vk::Format::R16G16B16A16_SFLOAT,
            TexelFormat::Bc7 => vk::Format::BC7_SRGB_BLOCK,
            TexelFormat::Bc6h => vk::Format::BC6H_UFLOAT_BLOCK,
        },
        extent: vk::Extent2D { width: size.x, height: size.y },
        usage: Usage::SAMPLED | Usage::TRANSFER_SRC | Usage::TRANSFER_DST,
        samples: vk::SampleCountFlags::TYPE_1,
        mips: shelves.last_level + 1,
    }
}

fn cut_of(look: &Look, sprite: &Sprite, format: TexelFormat) -> Cut {
    Cut { grid: look.frame_grid(), is_pixelated: look.pixelated, encoding: sprite.encoding(), format }
}
