//! The host's images that particles read.

use ash_particles::ImageDesc;
use ash_particles::ash::vk;

use crate::handles::{AshpImage, AshpService, Handle};
use crate::pointers::{In, Out, Text, c_structs};
use crate::result::{AshpResult, Result};
use crate::values::{CEnum, CFlags, c_enum, c_flags, given, is_depth, named};

#[derive(Clone, Copy, PartialEq)]
pub enum ImageShape {
    Plain,
    Layers,
    Volume,
}

c_enum! {
    AshpImageShape: ImageShape {
        ASHP_IMAGE_PLAIN = 0 => ImageShape::Plain,
        ASHP_IMAGE_LAYERS = 1 => ImageShape::Layers,
        ASHP_IMAGE_VOLUME = 2 => ImageShape::Volume,
    }
}

c_flags! {
    AshpImageFlags {
        ASHP_IMAGE_UNCHANGING = 0x1,
    }
}

c_structs! {
    pub struct AshpImageDesc {
        image: vk::Image,
        format: vk::Format,
        layout: vk::ImageLayout,
        extent: vk::Extent2D,
        shape: AshpImageShape,
        layers: u32,
        mips: u32,
        flags: AshpImageFlags,
    }
}

impl AshpImageDesc {
    fn desc(&self) -> Result<ImageDesc> {
        let format: vk::Format = named("format", self.format)?;
        let usual: vk::ImageLayout = if is_depth(format) {
            vk::ImageLayout::DEPTH_STENCIL_READ_ONLY_OPTIMAL
        } else {
            vk::ImageLayout::SHADER_READ_ONLY_OPTIMAL
        };
        let layout: vk::ImageLayout = named("layout", given(self.layout).unwrap_or(usual))?;
        let desc: ImageDesc = match self.shape.meaning()? {
            ImageShape::Plain => ImageDesc::plain(self.image, format, layout, self.extent),
            ImageShape::Layers => {
                ImageDesc::layers(self.image, format, layout, self.extent, self.layers.max(1))
            }
            ImageShape::Volume => ImageDesc::volume(self.image, format, layout),
        };
        let desc: ImageDesc = desc.with_mips(self.mips.max(1));
        Ok(if self.flags.checked()?.contains(ASHP_IMAGE_UNCHANGING) { desc.unchanging() } else { desc })
    }
}

#[unsafe(no_mangle)]
extern "C" fn ashp_add_image(
    service: AshpService,
    desc: In<AshpImageDesc>,
    image: Out<AshpImage>,
) -> AshpResult {
    service.make("ashp_add_image", image, |particles| {
        let desc: ImageDesc = desc.required("desc")?.desc()?;
        // SAFETY: the header requires that the image is as described, and outlives the frames that read it.
        Ok(unsafe { particles.add_image(&desc) }?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_bind_image(service: AshpService, name: Text, image: AshpImage) -> AshpResult {
    service.call("ashp_bind_image", |particles| {
        Ok(particles.bind_image(name.required("name")?, image.optional())?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_remove_image(service: AshpService, image: AshpImage) -> AshpResult {
    service.call("ashp_remove_image", |particles| Ok(particles.remove_image(image.required()?)?))
}
