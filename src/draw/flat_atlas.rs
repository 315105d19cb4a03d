//! A copy of the atlas of plain bytes in the form that lavapipe samples fastest, for quads of the `Textured` shading.
//!
//! That driver takes about twice as long over a texture that has mips and is in sRGB. The copy has one level, of linear 16-bit values,
//! in which the atlas's levels lie side by side. `glsl/draw/flat_atlas/` says where.

use std::sync::Arc;

use ash::vk;

use super::atlas::Layout;
use crate::gpu::{
    Account, Bindings, Command, CommandList, Draw, FrameContext, Framebuffer, Image, ImageSpec, Raster,
    Texture, Vertices, View,
};
use crate::pipeline::{FLAT_ATLAS_FORMAT, FLAT_ATLAS_PASS, PipelineKey, Pipelines};
use crate::{Error, Result};

/// A larger atlas gets no copy. A copy takes 32 bytes for each texel of its atlas, so 64 MiB at most.
const MAX_TEXELS: u32 = 1 << 21;
/// The copy's sides are twice the atlas's, and every device can draw to an image of twice this.
const MAX_SIDE: u32 = 2048;

/// It is empty wherever the atlas itself is to be sampled.
#[derive(Clone, Default)]
pub struct FlatAtlas {
    image: Option<Arc<Image>>,
    /// The version of the assets that it is a copy of.
    version: u64,
}

impl FlatAtlas {
    /// What it is to be once `commands` have run and have left the atlas with this layout and version. `is_wanted` says whether any
    /// effect that plays could use a copy. With `does_without`, there is none if the allocator has no memory for it.
    pub fn updated(
        &self,
        context: &mut FrameContext,
        pipelines: &Pipelines,
        (atlas, version): (&Layout, u64),
        is_wanted: impl FnOnce() -> bool,
        does_without: bool,
        commands: &mut CommandList,
    ) -> Result<Self> {
        if self.image.is_some() && self.version == version {
            return Ok(self.clone());
        }
        let size = atlas.size();
        let fits: bool = size.max_element() <= MAX_SIDE && size.element_product() <= MAX_TEXELS;
        let source = atlas.view().filter(|_| context.gpu.costs.prefers_flat_atlas && fits && is_wanted());
        let Some(source) = source else { return Ok(Self::default()) };

        let extent = vk::Extent2D { width: 2 * size.x, height: 2 * size.y };
        let kept: Option<Arc<Image>> = self.image.clone().filter(|image| image.extent == extent);
        let spec = ImageSpec::drawn_and_read(FLAT_ATLAS_FORMAT, extent);
        let made = || context.image(Account::Sprites, "flat sprites", spec).map(Arc::new);
        let image: Arc<Image> = match kept.map_or_else(made, Ok) {
            Err(Error::Allocation { .. }) if does_without => return Ok(Self::default()),
            image => image?,
        };
        let framebuffer =
            Framebuffer::new(context.gpu, "flat sprites", FLAT_ATLAS_PASS, &[image.view], extent)?;
        let pipeline = pipelines.get(context.gpu, PipelineKey::FlattenAtlas)?;
        let call = context.call(&pipeline, &Bindings::default().sample(Texture::ATLAS, source), &())?;
        let draws = vec![Draw::new(call, Vertices::Count(3))];
        commands.then(Command::Raster(Raster::new(&framebuffer, extent.into(), draws)));
        Ok(Self { image: Some(image), version })
    }

    pub fn view(&self) -> Option<View> {
        self.image.as_ref().map(|image| image.view)
    }
}
