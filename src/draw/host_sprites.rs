//! The host's images that are bound to the names of sprites, and the commands that copy them into the atlases.
//!
//! Once it is in an atlas, such a sprite is like any other. So it can be a layer, a map or a flipbook, it has mips, and its particles
//! are sorted among all others. `glsl/draw/import.comp` makes its texels.

use std::collections::{BTreeMap, BTreeSet};

use ash::vk;

use super::assets::{HeldAssets, Layouts};
use super::host_image::{HostImage, ImageShape};
use crate::asset::{Sheet, SheetKey, TexelFormat};
use crate::gpu::{
    Account, Bindings, Command, CommandList, FrameContext, Groups, Scratch, Slice, Storage, Texture, View,
};
use crate::handle::{HandleMap, ImageId};
use crate::layout::shader_struct;
use crate::pipeline::{Kernel, Pipelines};
use crate::shaders::constants::LEVELS_IN_REDUCTION;
use crate::{Error, Result};

shader_struct! {
    /// `glsl/draw/import.comp` says what these mean.
    struct ImportPush {
        size: [u32; 2],
        grid: [u32; 2],
        frame_texels: u32,
        first: u32,
        count: u32,
        source_level: u32,
        alpha: u32,
        is_data: u32,
        is_float: u32,
        is_pixelated: u32,
    }
}

pub struct HostSprites {
    bound: BTreeMap<String, Binding>,
    scratch: Scratch,
}

struct Binding {
    image: ImageId,
    /// The sheets that have had the image copied in since it was bound, and are still in their atlas.
    copied: BTreeSet<SheetKey>,
}

/// The copies of one frame, while their commands are yet to be recorded.
#[derive(Default)]
pub struct Copies {
    pub commands: CommandList,
    sheets: Vec<(String, SheetKey)>,
}

impl HostSprites {
    pub fn new() -> Self {
        Self { bound: BTreeMap::new(), scratch: Scratch::new(Account::Sprites) }
    }

    pub fn bind(
        &mut self,
        name: &str,
        image: Option<ImageId>,
        images: &HandleMap<ImageId, HostImage>,
    ) -> Result<()> {
        let Some(image) = image else {
            self.bound.remove(name);
            return Ok(());
        };
        let (found, what) = (images.get(image)?, format!("the image for the sprite \"{name}\""));
        found.check_shape(&what, ImageShape::Plain)?;
        if found.view.range.aspect_mask != vk::ImageAspectFlags::COLOR {
            return Err(Error::Invalid(format!("{what} must have a colour format")));
        }
        self.bound.insert(name.into(), Binding { image, copied: BTreeSet::new() });
        Ok(())
    }

    /// Copies the bound images into the sheets that the `playing` effects hold. With `does_without`, a sheet keeps its last picture if
    /// the allocator has no memory to copy through.
    pub fn plan<'a>(
        &mut self,
        context: &mut FrameContext,
        pipelines: &Pipelines,
        (layouts, images): (&Layouts, &HandleMap<ImageId, HostImage>),
        playing: impl Iterator<Item = &'a HeldAssets>,
        does_without: bool,
    ) -> Result<Copies> {
        self.scratch.end_frame();
        if self.bound.is_empty() {
            return Ok(Copies::default());
        }
        if let Some((name, _)) = self.bound.iter().find(|(_, binding)| images.get(binding.image).is_err()) {
            return Err(Error::Invalid(format!(
                "the image that is bound to \"{name}\" has been removed: bind another, or none"
            )));
        }
        let of_host = playing.flat_map(HeldAssets::sheets).filter(|sheet| sheet.image.host_name.is_some());
        let sheets: BTreeMap<SheetKey, &Sheet> = of_host.map(|sheet| (sheet.key, sheet)).collect();

        let (mut copies, mut borrowed) =
            (Copies::default(), BTreeMap::<vk::Image, (View, vk::ImageLayout)>::new());
        for sheet in sheets.into_values() {
            let bound = sheet.image.host_name.as_ref().and_then(|name| self.bound.get_key_value(name));
            let Some((name, binding)) = bound.filter(|_| layouts.has_place(&sheet.key)) else { continue };
            let image: &HostImage = images.get(binding.image)?;
            if image.desc.is_unchanging && binding.copied.contains(&sheet.key) {
                continue;
            }
            let texels: Slice = match self.scratch.lease(context, "texels of a host image", sheet.bytes()) {
                Err(Error::Allocation { .. }) if does_without => continue,
                texels => texels?,
            };
            copies.commands.then(Command::Label(Some("host images")));
            copies.commands.append(make_texels(context, pipelines, sheet, image.view, texels)?);
            copies.commands.together(layouts.copy_in(sheet, texels));
            copies.commands.then(Command::Label(None));
            copies.sheets.push((name.clone(), sheet.key));
            borrowed.insert(image.view.image, (image.view, image.desc.layout));
        }
        Ok(Copies {
            commands: copies.commands.with_borrowed(&Vec::from_iter(borrowed.into_values())),
            ..copies
        })
    }

    /// Notes that the commands have been recorded, which leave the atlases with these layouts.
    pub fn commit(&mut self, copies: Copies, layouts: &Layouts) {
        for (name, key) in copies.sheets {
            self.bound.entry(name).and_modify(|binding| _ = binding.copied.insert(key));
        }
        self.bound.values_mut().for_each(|binding| binding.copied.retain(|key| layouts.has_place(key)));
    }
}

/// The dispatches that leave a sheet's texels in `texels`, laid out as [`Sheet::texels`] has them.
fn make_texels(
    context: &mut FrameContext,
    pipelines: &Pipelines,
    sheet: &Sheet,
    image: View,
    texels: Slice,
) -> Result<CommandList> {
    let (cut, levels) = (sheet.key.1, Vec::from_iter(sheet.texels_by_level()));
    let whole = ImportPush {
        size: Sheet::frame_size(&sheet.image, cut.grid),
        grid: cut.grid,
        frame_texels: levels.iter().sum(),
        alpha: cut.encoding.alpha as u32,
        is_data: cut.encoding.is_data.into(),
        is_float: (cut.format == TexelFormat::Halves).into(),
        is_pixelated: cut.is_pixelated.into(),
        ..ImportPush::default()
    };
    let mut commands = CommandList::default();
    let mut dispatch = |kernel: Kernel, bindings: &Bindings, push: ImportPush| -> Result<()> {
        let groups =
            Groups::Covering((push.count * cut.grid[0] * cut.grid[1]).min(context.gpu.max_records(1)));
        commands.then(context.dispatch(&*pipelines.get(context.gpu, kernel)?, bindings, &push, groups)?);
        Ok(())
    };
    let bindings = Bindings::default().write(Storage::TEXELS, texels);
    dispatch(
        Kernel::CopyHostImage,
        &bindings.clone().sample(Texture::HOST_IMAGE, image),
        ImportPush { count: levels[0], ..whole },
    )?;
    let mut first: u32 = levels[0];
    for (number, made) in (0..).zip(levels[1..].chunks(LEVELS_IN_REDUCTION as usize)) {
        let count: u32 = made.iter().sum();
        dispatch(
            Kernel::ReduceHostImage,
            &bindings,
            ImportPush { first, count, source_level: number * LEVELS_IN_REDUCTION, ..whole },
        )?;
        first += count;
    }
    Ok(commands)
}
