//! The host's images: the checks that they must pass, and their views and framebuffers.

use ash::vk::{self, FormatFeatureFlags as Can, ImageAspectFlags as Aspects, ImageUsageFlags as Usage};

use super::{DepthValues, TargetDesc, TargetImage};
use crate::error::within_limit;
use crate::gpu::{
    Account, FrameContext, Framebuffer, Gpu, IDLE_FRAMES, Image, ImageSpec, Owned, PassLayout, View,
};
use crate::pipeline::{Content, DeviceTraits, Formats};
use crate::{Error, Result};

impl TargetDesc {
    /// Checks that the device can draw to such a target. It looks at neither the images nor their size.
    pub(crate) fn formats(&self, gpu: &Gpu) -> Result<Formats> {
        let TargetDesc { color, depth, samples, content, has_heat_haze, is_stereo, .. } = *self;
        let limits = &gpu.limits;
        let (role, needed) = match content {
            Content::Depth if depth.is_some() => {
                return Err(Error::Invalid("a target of depth has no second depth".into()));
            }
            _ if has_heat_haze && content != Content::Color => {
                return Err(Error::Invalid("heat haze needs a target of colour".into()));
            }
            Content::Depth => ("a target's depth", Can::DEPTH_STENCIL_ATTACHMENT),
            Content::MotionVectors => ("a target's colour", Can::COLOR_ATTACHMENT),
            _ if has_heat_haze => ("a target's colour", Can::COLOR_ATTACHMENT_BLEND | Can::SAMPLED_IMAGE),
            _ => ("a target's colour", Can::COLOR_ATTACHMENT_BLEND),
        };
        check_format(gpu, role, color.format, needed)?;
        depth.map_or(Ok(()), |depth| {
            check_format(gpu, "a target's depth", depth.format, Can::SAMPLED_IMAGE)
        })?;
        check_samples(
            samples,
            limits.framebuffer_color_sample_counts & limits.framebuffer_stencil_sample_counts,
        )?;

        let is_attachable = |format: &vk::Format| {
            content == Content::Color
                && self.depth_values == DepthValues::Projected
                && View::aspects(*format).contains(Aspects::DEPTH)
        };
        let depth_samples = depth.map_or(1, |_| samples.as_raw());
        Ok(Formats {
            color: color.format,
            depth: depth.map(|depth| depth.format).filter(is_attachable),
            samples: if matches!(content, Content::Color | Content::Depth) {
                samples
            } else {
                vk::SampleCountFlags::TYPE_1
            },
            depth_samples,
            content,
            has_heat_haze,
            is_stereo,
        })
    }
}

pub fn check_samples(samples: vk::SampleCountFlags, offered: vk::SampleCountFlags) -> Result<()> {
    if samples.as_raw().is_power_of_two() && offered.contains(samples) {
        return Ok(());
    }
    Err(Error::Unsupported(format!(
        "the device cannot draw with {} samples, only with {offered:?}",
        samples.as_raw()
    )))
}

/// Checks all that [`TargetDesc::formats`] does not.
pub fn check_images(gpu: &Gpu, desc: &TargetDesc) -> Result<()> {
    let (TargetDesc { color, depth, extent, .. }, limits) = (*desc, &gpu.limits);
    if extent.width == 0 || extent.height == 0 {
        return Err(Error::Invalid(format!(
            "the target is {}×{}, which is empty",
            extent.width, extent.height
        )));
    }
    within_limit("the target's width", extent.width.into(), limits.max_framebuffer_width.into())?;
    within_limit("the target's height", extent.height.into(), limits.max_framebuffer_height.into())?;
    for (role, TargetImage { image, layout, .. }) in
        [("colour", color)].into_iter().chain(Some("depth").zip(depth))
    {
        if image == vk::Image::null() {
            return Err(Error::Invalid(format!("the target's {role} image is null")));
        }
        if matches!(layout, vk::ImageLayout::UNDEFINED | vk::ImageLayout::PREINITIALIZED) {
            return Err(Error::Invalid(format!(
                "the target's {role} image cannot be left in the layout {layout:?}"
            )));
        }
    }
    if depth.is_some_and(|depth| (depth.image, depth.layer) == (color.image, color.layer)) {
        return Err(Error::Invalid("the target's colour and depth are the same image".into()));
    }
    Ok(())
}

pub(super) fn check_format(gpu: &Gpu, role: &str, format: vk::Format, needed: Can) -> Result<()> {
    let is_core = (1..=vk::Format::ASTC_12X12_SRGB_BLOCK.as_raw()).contains(&format.as_raw());
    let holds_numbers =
        (is_core && !format!("{format:?}").contains("INT")) || View::aspects(format).contains(Aspects::DEPTH);
    if !(holds_numbers && gpu.supports(format, needed)) {
        Err(Error::Unsupported(format!("{format:?} cannot be {role} on this device: it needs {needed:?}")))
    } else {
        Ok(())
    }
}

pub struct Target {
    pub desc: TargetDesc,
    pub formats: Formats,
    /// The scene's depth, for shaders to read.
    pub depth: Option<View>,
    pub framebuffer: Framebuffer,
    pub with_depth: Option<Framebuffer>,
    /// For heat haze: a view through which it reads the colour, and a framebuffer of the colour alone.
    pub backdrop: Option<(View, Framebuffer)>,
    color: View,
    attached_depth: Option<View>,
    masked: Option<(Framebuffer, Image)>,
    floats: Option<(Framebuffer, Image)>,
    /// How many frames have ended since `floats` was last used.
    idle_frames: u32,
    _views: Vec<Owned<vk::ImageView>>,
}

impl Target {
    /// # Safety
    /// The images must be as `desc` says, and outlive the frames that use the target.
    pub unsafe fn new(gpu: &Gpu, formats: Formats, desc: &TargetDesc) -> Result<Self> {
        let mut views = Vec::new();
        let mut view = |image: TargetImage, usage| -> Result<View> {
            // SAFETY: passed on from the caller.
            let (view, owned) =
                unsafe { View::of_host(gpu, (image.image, image.format, image.layer), usage) }?;
            views.push(owned);
            Ok(view)
        };
        let usage = if desc.content == Content::Depth {
            Usage::DEPTH_STENCIL_ATTACHMENT
        } else {
            Usage::COLOR_ATTACHMENT
        };
        let color = view(desc.color, usage)?;
        let color_alone = || Framebuffer::new(gpu, "heat haze", formats.color_pass(), &[color], desc.extent);
        let backdrop =
            if desc.has_heat_haze { Some((view(desc.color, Usage::SAMPLED)?, color_alone()?)) } else { None };
        let depth = desc.depth.map(|depth| view(depth, Usage::SAMPLED)).transpose()?;
        let attached = desc
            .depth
            .filter(|_| formats.depth.is_some())
            .map(|depth| view(depth, Usage::DEPTH_STENCIL_ATTACHMENT));
        let attached_depth: Option<View> = attached.transpose()?;
        let attachments: Vec<_> = [color].into_iter().chain(attached_depth).collect();
        let with_depth =
            |_| Framebuffer::new(gpu, "opaque", formats.opaque_pass(), &attachments, desc.extent);
        let with_depth = formats.depth.map(with_depth).transpose()?;
        let framebuffer = Framebuffer::new(gpu, "target", formats.main_pass(), &attachments, desc.extent)?;
        Ok(Self {
            desc: *desc,
            formats,
            depth,
            framebuffer,
            with_depth,
            backdrop,
            color,
            attached_depth,
            masked: None,
            floats: None,
            idle_frames: 0,
            _views: views,
        })
    }

    /// The colour image with a stencil, which is made when it is first needed.
    pub fn masked(&mut self, context: &mut FrameContext, device: &DeviceTraits) -> Result<&Framebuffer> {
        let masked = match self.masked.take() {
            Some(masked) => masked,
            None => {
                let TargetDesc { extent, samples, .. } = self.desc;
                let stencil = context.image(
                    Account::Targets,
                    "edge stencil",
                    ImageSpec::transient(device.stencil_format, extent, samples),
                )?;
                (
                    Framebuffer::new(
                        context.gpu,
                        "mixed resolution",
                        self.formats.masked_pass(device),
                        &[self.color, stencil.view],
                        extent,
                    )?,
                    stencil,
                )
            }
        };
        Ok(&self.masked.insert(masked).0)
    }

    /// An image of floats, and a framebuffer whose pass clears that image and tests against the host's depth. They are made when
    /// they are first needed.
    pub fn floats(&mut self, context: &mut FrameContext) -> Result<&(Framebuffer, Image)> {
        let (formats, extent) = (self.formats.of_floats(), self.desc.extent);
        let mut make = || -> Result<(Framebuffer, Image)> {
            let spec = ImageSpec::drawn_and_read(formats.color, extent);
            let image: Image = context.image(Account::Targets, "float layer", spec)?;
            let pass = PassLayout { color: PassLayout::cleared(formats.color).color, ..formats.main_pass() };
            let views: Vec<View> = [image.view].into_iter().chain(self.attached_depth).collect();
            Ok((Framebuffer::new(context.gpu, "float layer", pass, &views, extent)?, image))
        };
        let floats = self.floats.take().map_or_else(&mut make, Ok)?;
        self.idle_frames = 0;
        Ok(self.floats.insert(floats))
    }

    /// Releases the image of floats once it has been idle for as long as scratch memory may be.
    pub fn end_frame(&mut self) {
        self.idle_frames = self.idle_frames.saturating_add(1);
        self.floats.take_if(|_| self.idle_frames >= IDLE_FRAMES);
    }

    /// The host's images, with their layouts.
    pub fn images(&self) -> impl Iterator<Item = (View, vk::ImageLayout)> + use<> {
        [(self.color, self.desc.color.layout)]
            .into_iter()
            .chain(self.depth.zip(self.desc.depth.map(|depth| depth.layout)))
    }
}
