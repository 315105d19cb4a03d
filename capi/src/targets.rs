//! The host's images and passes that particles are drawn to.

use ash_particles::ash::vk::{self, Format, ImageLayout};
use ash_particles::{Content, PassDesc, TargetDesc, TargetImage};

use crate::handles::{AshpPass, AshpService, AshpTarget, Handle};
use crate::pointers::{In, Out, c_structs};
use crate::result::{AshpResult, Failure, Result};
use crate::values::{CEnum, CFlags, c_enum, c_flags, given, is_depth, named};

/// No device has more colour attachments.
const MAX_COLORS: usize = 64;

c_enum! {
    AshpContent: Content {
        ASHP_CONTENT_COLOR = 0 => Content::Color,
        ASHP_CONTENT_DEPTH = 1 => Content::Depth,
        ASHP_CONTENT_TRANSMITTANCE = 2 => Content::Transmittance,
        ASHP_CONTENT_REACTIVE_MASK = 3 => Content::ReactiveMask,
        ASHP_CONTENT_MOTION_VECTORS = 4 => Content::MotionVectors,
        ASHP_CONTENT_DISTORTION = 5 => Content::Distortion,
    }
}

c_flags! {
    AshpTargetFlags {
        ASHP_TARGET_LINEAR_DEPTH = 0x1,
        ASHP_TARGET_HEAT_HAZE = 0x2,
        ASHP_TARGET_STEREO = 0x4,
    }
}

c_structs! {
    pub struct AshpTargetDesc {
        flags: AshpTargetFlags,
        extent: vk::Extent2D,
        samples: vk::SampleCountFlags,
        content: AshpContent,
        color_image: vk::Image,
        depth_image: vk::Image,
        color_format: vk::Format,
        depth_format: vk::Format,
        color_layout: vk::ImageLayout,
        depth_layout: vk::ImageLayout,
        color_layer: u32,
        depth_layer: u32,
    }

    pub struct AshpPassDesc {
        subpass: u32,
        render_pass: vk::RenderPass,
        samples: vk::SampleCountFlags,
        color_format: vk::Format,
        depth_format: vk::Format,
        stencil_format: vk::Format,
        other_color_formats: In<vk::Format>,
        other_color_count: usize,
    }
}

fn samples_or_one(samples: vk::SampleCountFlags) -> vk::SampleCountFlags {
    given(samples).unwrap_or(vk::SampleCountFlags::TYPE_1)
}

/// One image of a target. If it has no layout, it takes that of a depth attachment, or `if_color` in a colour format.
fn target_image(
    image: vk::Image,
    format: Format,
    layout: ImageLayout,
    layer: u32,
    if_color: ImageLayout,
) -> Result<TargetImage> {
    let usual: ImageLayout =
        if is_depth(format) { ImageLayout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL } else { if_color };
    let mut image = TargetImage::new(
        image,
        named("a format", format)?,
        named("a layout", given(layout).unwrap_or(usual))?,
    );
    image.layer = layer;
    Ok(image)
}

impl AshpTargetDesc {
    fn desc(&self) -> Result<TargetDesc> {
        let flags: AshpTargetFlags = self.flags.checked()?;
        let color: TargetImage = target_image(
            self.color_image,
            self.color_format,
            self.color_layout,
            self.color_layer,
            ImageLayout::COLOR_ATTACHMENT_OPTIMAL,
        )?;
        let mut desc: TargetDesc = TargetDesc::new(color, self.extent)
            .with_samples(samples_or_one(self.samples))
            .with_content(self.content.meaning()?);
        // A target that is only prepared has formats and no images.
        if given(self.depth_image).is_some() || given(self.depth_format).is_some() {
            let depth: TargetImage = target_image(
                self.depth_image,
                self.depth_format,
                self.depth_layout,
                self.depth_layer,
                ImageLayout::SHADER_READ_ONLY_OPTIMAL,
            )?;
            desc = if flags.contains(ASHP_TARGET_LINEAR_DEPTH) {
                desc.with_linear_depth(depth)
            } else {
                desc.with_depth(depth)
            };
        }
        desc = if flags.contains(ASHP_TARGET_HEAT_HAZE) { desc.with_heat_haze() } else { desc };
        Ok(if flags.contains(ASHP_TARGET_STEREO) { desc.with_stereo() } else { desc })
    }
}

impl AshpPassDesc {
    fn desc(&self) -> Result<PassDesc> {
        let (desc, others): (PassDesc, Vec<Format>) = match given(self.render_pass) {
            // Only the number of the others counts. If it is too great, the library says so.
            Some(pass) => (
                PassDesc::render_pass(pass, self.subpass),
                vec![Format::UNDEFINED; self.other_color_count.min(MAX_COLORS)],
            ),
            None if given(self.color_format).is_none() => {
                return Err(Failure::invalid("the pass has neither a `render_pass` nor a `color_format`"));
            }
            None => (
                PassDesc::dynamic_rendering(
                    named("color_format", self.color_format)?,
                    named("depth_format", self.depth_format)?,
                    named("stencil_format", self.stencil_format)?,
                ),
                self.other_color_formats.array("other_color_formats", self.other_color_count, MAX_COLORS)?,
            ),
        };
        let add =
            |desc: PassDesc, format: Format| Ok(desc.with_other_color(named("other_color_formats", format)?));
        others.into_iter().try_fold(desc.with_samples(samples_or_one(self.samples)), add)
    }
}

#[unsafe(no_mangle)]
extern "C" fn ashp_add_target(
    service: AshpService,
    desc: In<AshpTargetDesc>,
    target: Out<AshpTarget>,
) -> AshpResult {
    service.make("ashp_add_target", target, |particles| {
        let desc: TargetDesc = desc.required("desc")?.desc()?;
        // SAFETY: the header requires that the images are as described, and outlive the frames that draw to them.
        Ok(unsafe { particles.add_target(&desc) }?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_remove_target(service: AshpService, target: AshpTarget) -> AshpResult {
    service.call("ashp_remove_target", |particles| Ok(particles.remove_target(target.required()?)?))
}

#[unsafe(no_mangle)]
extern "C" fn ashp_add_pass(service: AshpService, desc: In<AshpPassDesc>, pass: Out<AshpPass>) -> AshpResult {
    service.make("ashp_add_pass", pass, |particles| {
        let desc: PassDesc = desc.required("desc")?.desc()?;
        // SAFETY: the header requires that the pass is as described, and lives until it is removed.
        Ok(unsafe { particles.add_pass(&desc) }?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_remove_pass(service: AshpService, pass: AshpPass) -> AshpResult {
    service.call("ashp_remove_pass", |particles| Ok(particles.remove_pass(pass.required()?)?))
}

#[unsafe(no_mangle)]
extern "C" fn ashp_prepare_target(service: AshpService, desc: In<AshpTargetDesc>) -> AshpResult {
    service.background("ashp_prepare_target", |service| {
        Ok(service.loader.prepare_target(&desc.required("desc")?.desc()?)?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_release_prepared(service: AshpService) -> AshpResult {
    service.background("ashp_release_prepared", |service| Ok(service.loader.release_prepared()?))
}
