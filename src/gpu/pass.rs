//! Render passes and framebuffers. A pass changes no layout and depends on nothing outside it: barriers do that.

use ash::vk;

use super::device::Device;
use super::tracker::Resource;
use super::{Owned, Usage, View};
use crate::Result;

/// Vulkan 1.1 has no way not to store a depth that is only read, and storing counts as a write. So a pass that samples
/// its depth ends on this barrier.
pub(super) const BEFORE_DEPTH_IS_STORED: vk::SubpassDependency = vk::SubpassDependency {
    src_subpass: 0,
    dst_subpass: 0,
    src_stage_mask: vk::PipelineStageFlags::FRAGMENT_SHADER,
    dst_stage_mask: vk::PipelineStageFlags::LATE_FRAGMENT_TESTS,
    src_access_mask: vk::AccessFlags::empty(),
    dst_access_mask: vk::AccessFlags::empty(),
    dependency_flags: vk::DependencyFlags::BY_REGION,
};

/// What becomes of an attachment's contents.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Load {
    Keep,
    /// A depth that is only tested against.
    ReadOnly,
    /// Starts at zero.
    Clear,
    /// Starts at zero, and is of no use after the pass.
    Transient,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Attachment {
    pub format: vk::Format,
    pub load: Load,
}

/// All that a render pass is made from. Passes with equal layouts are compatible, so pipelines and framebuffers each make
/// their own, and none has to outlive another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PassLayout {
    pub color: Option<Attachment>,
    pub depth_stencil: Option<Attachment>,
    pub samples: vk::SampleCountFlags,
}

impl PassLayout {
    /// A pass that draws to nothing, for captures to run in.
    pub const EMPTY: Self = Self { color: None, depth_stencil: None, samples: vk::SampleCountFlags::TYPE_1 };

    /// A pass that clears one colour image of one sample, and draws to it.
    pub const fn cleared(format: vk::Format) -> Self {
        Self { color: Some(Attachment { format, load: Load::Clear }), ..Self::EMPTY }
    }

    pub fn attachments(self) -> impl Iterator<Item = Attachment> + Clone {
        self.color.into_iter().chain(self.depth_stencil)
    }
}

pub(super) struct RenderPass(Owned<vk::RenderPass>);

impl RenderPass {
    pub fn new(device: &Device, name: &str, pass: PassLayout) -> Result<Self> {
        let (attachments, samples) = (Vec::from_iter(pass.attachments()), pass.samples);
        let layout = |attachment: &Attachment| attachment.usage().scope().layout;
        let describe = |attachment: &Attachment| {
            let (load, store) = match attachment.load {
                Load::Keep | Load::ReadOnly => (vk::AttachmentLoadOp::LOAD, vk::AttachmentStoreOp::STORE),
                Load::Clear => (vk::AttachmentLoadOp::CLEAR, vk::AttachmentStoreOp::STORE),
                Load::Transient => (vk::AttachmentLoadOp::CLEAR, vk::AttachmentStoreOp::DONT_CARE),
            };
            let plain = vk::AttachmentDescription::default().format(attachment.format).samples(samples);
            let plain = plain.load_op(load).stencil_load_op(load).store_op(store).stencil_store_op(store);
            plain.initial_layout(layout(attachment)).final_layout(layout(attachment))
        };
        let descriptions: Vec<_> = attachments.iter().map(describe).collect();
        let refer = |(attachment, each)| vk::AttachmentReference { attachment, layout: layout(each) };
        let references: Vec<_> = (0..).zip(&attachments).map(refer).collect();
        let (colors, depth) = references.split_at(pass.color.iter().len());

        let subpass = vk::SubpassDescription::default().color_attachments(colors);
        let subpass = [depth.first().map_or(subpass, |depth| subpass.depth_stencil_attachment(depth))];
        let dependency =
            attachments.iter().any(|each| each.load == Load::ReadOnly).then_some(BEFORE_DEPTH_IS_STORED);
        let info = vk::RenderPassCreateInfo::default()
            .attachments(&descriptions)
            .subpasses(&subpass)
            .dependencies(dependency.as_slice());
        // SAFETY: callers have checked that the device can draw to these formats with so many samples.
        Ok(Self(device.own(name, unsafe { device.raw.create_render_pass(&info, None)? })))
    }

    pub fn handle(&self) -> vk::RenderPass {
        self.0.handle()
    }
}

impl Attachment {
    fn usage(&self) -> Usage {
        match self.load {
            _ if View::aspects(self.format) == vk::ImageAspectFlags::COLOR => Usage::ColorAttachment,
            Load::ReadOnly => Usage::ReadOnlyDepthAttachment,
            _ => Usage::DepthStencilAttachment,
        }
    }
}

pub struct Framebuffer {
    pub(super) owned: Owned<vk::Framebuffer>,
    pub(super) pass: RenderPass,
    pub(super) uses: Vec<(Resource, Usage)>,
    /// Its whole area, if the pass keeps nothing of what was there.
    pub(super) cleared: Option<vk::Rect2D>,
    pub(super) clear_values: usize,
}

impl Framebuffer {
    pub fn new(
        device: &Device,
        name: &str,
        layout: PassLayout,
        views: &[View],
        extent: vk::Extent2D,
    ) -> Result<Self> {
        let (pass, attachments) =
            (RenderPass::new(device, name, layout)?, Vec::from_iter(layout.attachments()));
        let handles: Vec<_> = views.iter().map(|view| view.view).collect();
        let info = vk::FramebufferCreateInfo::default().render_pass(pass.handle()).attachments(&handles);
        let info = info.width(extent.width).height(extent.height).layers(1);
        // SAFETY: callers give views that match the pass and are at least this large.
        let owned = device.own(name, unsafe { device.raw.create_framebuffer(&info, None)? });
        let uses = views
            .iter()
            .zip(&attachments)
            .map(|(&view, each)| (Resource::Image(view), each.usage()))
            .collect();
        let is_cleared = |attachment: &Attachment| matches!(attachment.load, Load::Clear | Load::Transient);
        let cleared = attachments.iter().all(is_cleared).then(|| extent.into());
        let clear_values = attachments.iter().rposition(is_cleared).map_or(0, |last| last + 1);
        Ok(Self { owned, pass, uses, cleared, clear_values })
    }
}
