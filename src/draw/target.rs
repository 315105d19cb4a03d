//! The host's images, and the render passes for each combination of their formats.

use ash::vk::{self, FormatFeatureFlags as Can, ImageAspectFlags as Aspects, ImageUsageFlags as Usage};

use super::{Content, DepthOrder, DepthValues, TargetDesc, TargetImage};
use crate::error::within_limit;
use crate::gpu::{
    Attachment, FrameContext, Framebuffer, Gpu, Image, ImageSpec, Load, Owned, RenderPass, View,
};
use crate::{Error, Result};

pub const SMALL_COLOR_FORMAT: vk::Format = vk::Format::R16G16B16A16_SFLOAT;

/// All that a target's pipelines depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Formats {
    color: vk::Format,
    /// Only one that can be an attachment.
    depth: Option<vk::Format>,
    samples: vk::SampleCountFlags,
    /// How many samples a shader reads of the depth: 1 if there is none.
    pub depth_samples: u32,
    pub content: Content,
    pub has_heat_haze: bool,
    pub is_stereo: bool,
}

impl Formats {
    /// It looks at neither the images nor their size.
    pub fn of(gpu: &Gpu, desc: &TargetDesc) -> Result<Self> {
        let TargetDesc { color, depth, samples, content, has_heat_haze, is_stereo, .. } = *desc;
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
                && desc.depth_values == DepthValues::Projected
                && View::aspects(*format).contains(Aspects::DEPTH)
        };
        let depth_samples = depth.map_or(1, |_| samples.as_raw());
        Ok(Self {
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

    /// Those of the library's own image of a target's heat haze.
    pub fn of_haze(self) -> Self {
        let (color, samples) = (SMALL_COLOR_FORMAT, vk::SampleCountFlags::TYPE_1);
        Self { color, depth: None, samples, content: Content::Distortion, has_heat_haze: false, ..self }
    }

    /// The order that its depth test goes by. With no such test, one pipeline serves both.
    pub fn tested(&self, order: DepthOrder) -> Option<DepthOrder> {
        self.depth.map(|_| order)
    }

    pub fn samples(&self) -> u32 {
        self.samples.as_raw()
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

/// All that [`Formats::of`] does not check.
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
    let is_core = (1..=vk::Format::E5B9G9R9_UFLOAT_PACK32.as_raw()).contains(&format.as_raw());
    let holds_numbers =
        (is_core && !format!("{format:?}").contains("INT")) || View::aspects(format).contains(Aspects::DEPTH);
    if !(holds_numbers && gpu.supports(format, needed)) {
        Err(Error::Unsupported(format!("{format:?} cannot be {role} on this device: it needs {needed:?}")))
    } else {
        Ok(())
    }
}

/// The render passes for targets of one set of formats.
pub struct TargetPasses {
    pub formats: Formats,
    /// With the host's depth to test against, if that can be an attachment.
    pub color: RenderPass,
    pub with_depth: Option<RenderPass>,
    masked: Option<RenderPass>,
    /// With a depth of the library's own.
    pub small: RenderPass,
    stencil_format: vk::Format,
}

impl TargetPasses {
    pub fn new(gpu: &Gpu, formats: Formats) -> Result<Self> {
        let stencils = [vk::Format::S8_UINT, vk::Format::D24_UNORM_S8_UINT, vk::Format::D32_SFLOAT_S8_UINT];
        let first_of = |formats: &[vk::Format]| {
            let found =
                formats.iter().copied().find(|&format| gpu.supports(format, Can::DEPTH_STENCIL_ATTACHMENT));
            found.ok_or_else(|| Error::Unsupported(format!("the device has none of the formats {formats:?}")))
        };
        let stencil_format = first_of(&stencils)?;
        let small_depth_format = first_of(&[vk::Format::X8_D24_UNORM_PACK32, vk::Format::D32_SFLOAT])?;

        let color = Attachment { format: formats.color, load: Load::Keep };
        let pass = |name, second: Option<Attachment>| {
            let attachments: Vec<_> = [color].into_iter().chain(second).collect();
            RenderPass::new(gpu, name, &attachments, formats.samples)
        };
        let small = [
            Attachment { format: SMALL_COLOR_FORMAT, load: Load::Clear },
            Attachment { format: small_depth_format, load: Load::Transient },
        ];
        let with_depth = |format| pass("opaque", Some(Attachment { format, load: Load::Keep }));
        Ok(Self {
            formats,
            color: pass(
                "full resolution",
                formats.depth.map(|format| Attachment { format, load: Load::ReadOnly }),
            )?,
            with_depth: formats.depth.map(with_depth).transpose()?,
            masked: (formats.content == Content::Color)
                .then(|| {
                    pass(
                        "mixed resolution",
                        Some(Attachment { format: stencil_format, load: Load::Transient }),
                    )
                })
                .transpose()?,
            small: RenderPass::new(gpu, "low resolution", &small, vk::SampleCountFlags::TYPE_1)?,
            stencil_format,
        })
    }

    /// With a stencil of the library's own. Only a target of colour has it.
    pub fn masked(&self) -> Result<&RenderPass> {
        self.masked.as_ref().ok_or(Error::Stale("render pass"))
    }
}

pub struct Target {
    pub desc: TargetDesc,
    pub formats: Formats,
    /// For shaders to read.
    pub depth: Option<View>,
    pub framebuffer: Framebuffer,
    pub with_depth: Option<Framebuffer>,
    /// The colour, for heat haze to read.
    pub backdrop: Option<View>,
    color: View,
    masked: Option<(Framebuffer, Image)>,
    _views: Vec<Owned<vk::ImageView>>,
}

impl Target {
    /// # Safety
    /// The images must be as `desc` says, and outlive the frames that use the target.
    pub unsafe fn new(gpu: &Gpu, passes: &TargetPasses, desc: &TargetDesc) -> Result<Self> {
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
        let backdrop = desc.has_heat_haze.then(|| view(desc.color, Usage::SAMPLED)).transpose()?;
        let depth = desc.depth.map(|depth| view(depth, Usage::SAMPLED)).transpose()?;
        let attached = desc
            .depth
            .filter(|_| passes.with_depth.is_some())
            .map(|depth| view(depth, Usage::DEPTH_STENCIL_ATTACHMENT));
        let attachments: Vec<_> = [color].into_iter().chain(attached.transpose()?).collect();
        let with_depth = |pass| Framebuffer::new(gpu, "opaque", pass, &attachments, desc.extent);
        let with_depth = passes.with_depth.as_ref().map(with_depth).transpose()?;
        let framebuffer = Framebuffer::new(gpu, "target", &passes.color, &attachments, desc.extent)?;
        Ok(Self {
            desc: *desc,
            formats: passes.formats,
            depth,
            framebuffer,
            with_depth,
            backdrop,
            color,
            masked: None,
            _views: views,
        })
    }

    /// The colour image with a stencil, which is made when it is first needed.
    pub fn masked(&mut self, context: &mut FrameContext, passes: &TargetPasses) -> Result<&Framebuffer> {
        let masked = match self.masked.take() {
            Some(masked) => masked,
            None => {
                let TargetDesc { extent, samples, .. } = self.desc;
                let stencil = context
                    .image("edge stencil", ImageSpec::transient(passes.stencil_format, extent, samples))?;
                (
                    Framebuffer::new(
                        context.gpu,
                        "mixed resolution",
                        passes.masked()?,
                        &[self.color, stencil.view],
                        extent,
                    )?,
                    stencil,
                )
            }
        };
        Ok(&self.masked.insert(masked).0)
    }

    /// The host's images, with their layouts.
    pub fn images(&self) -> impl Iterator<Item = (View, vk::ImageLayout)> + use<> {
        [(self.color, self.desc.color.layout)]
            .into_iter()
            .chain(self.depth.zip(self.desc.depth.map(|depth| depth.layout)))
    }
}
