//! Render passes and framebuffers. A pass changes no layout and has no dependency: barriers do that.

use ash::vk;

use super::device::Device;
use super::tracker::Resource;
use super::{Owned, Usage, View};
use crate::Result;

/// What becomes of an attachment's contents.
#[derive(Clone, Copy)]
pub enum Load {
    Keep,
    /// Starts at zero.
    Clear,
    /// Starts at zero, and is of no use after the pass.
    Transient,
}

#[derive(Clone, Copy)]
pub struct Attachment {
    pub format: vk::Format,
    pub load: Load,
}

pub struct RenderPass {
    owned: Owned<vk::RenderPass>,
    pub(super) samples: vk::SampleCountFlags,
    pub(super) colors: usize,
}

impl RenderPass {
    /// A colour attachment, if any, comes before a depth or stencil one.
    pub fn new(
        device: &Device,
        name: &str,
        attachments: &[Attachment],
        samples: vk::SampleCountFlags,
    ) -> Result<Self> {
        let layout = |attachment: &Attachment| usage(View::aspects(attachment.format)).scope().layout;
        let describe = |attachment: &Attachment| {
            let (load, store) = match attachment.load {
                Load::Keep => (vk::AttachmentLoadOp::LOAD, vk::AttachmentStoreOp::STORE),
                Load::Clear => (vk::AttachmentLoadOp::CLEAR, vk::AttachmentStoreOp::STORE),
                Load::Transient => (vk::AttachmentLoadOp::CLEAR, vk::AttachmentStoreOp::DONT_CARE),
            };
            let plain = vk::AttachmentDescription::default().format(attachment.format).samples(samples);
            let plain = plain.load_op(load).stencil_load_op(load).store_op(store).stencil_store_op(store);
            plain.initial_layout(layout(attachment)).final_layout(layout(attachment))
        };
        let descriptions: Vec<_> = attachments.iter().map(describe).collect();
        let refer = |(attachment, each)| vk::AttachmentReference { attachment, layout: layout(each) };
        let references: Vec<_> = (0..).zip(attachments).map(refer).collect();
        let is_color = |reference: &vk::AttachmentReference| {
            reference.layout == vk::ImageLayout::COLOR_ATTACHMENT_OPTIMAL
        };
        let (colors, depth) = references.split_at(references.partition_point(is_color));

        let subpass = vk::SubpassDescription::default().color_attachments(colors);
        let subpass = [depth.first().map_or(subpass, |depth| subpass.depth_stencil_attachment(depth))];
        let info = vk::RenderPassCreateInfo::default().attachments(&descriptions).subpasses(&subpass);
        // SAFETY: callers have checked that the device can draw to these formats with so many samples.
        let owned = device.own(name, unsafe { device.raw.create_render_pass(&info, None)? });
        Ok(Self { owned, samples, colors: colors.len() })
    }

    pub(super) fn handle(&self) -> vk::RenderPass {
        self.owned.handle()
    }
}

fn usage(aspects: vk::ImageAspectFlags) -> Usage {
    if aspects == vk::ImageAspectFlags::COLOR {
        Usage::ColorAttachment
    } else {
        Usage::DepthStencilAttachment
    }
}

pub struct Framebuffer {
    pub(super) owned: Owned<vk::Framebuffer>,
    pub(super) pass: vk::RenderPass,
    pub(super) uses: Vec<(Resource, Usage)>,
}

impl Framebuffer {
    pub fn new(
        device: &Device,
        name: &str,
        pass: &RenderPass,
        views: &[View],
        extent: vk::Extent2D,
    ) -> Result<Self> {
        let handles: Vec<_> = views.iter().map(|view| view.view).collect();
        let info = vk::FramebufferCreateInfo::default().render_pass(pass.handle()).attachments(&handles);
        let info = info.width(extent.width).height(extent.height).layers(1);
        // SAFETY: callers give views that match the pass and are at least this large.
        let owned = device.own(name, unsafe { device.raw.create_framebuffer(&info, None)? });
        let uses = views.iter().map(|&view| (Resource::Image(view), usage(view.range.aspect_mask))).collect();
        Ok(Self { owned, pass: pass.handle(), uses })
    }
}
