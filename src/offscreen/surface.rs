//! An image of the library's with its framebuffer.

use ash::vk;

use crate::Result;
use crate::draw::ViewEncoder;
use crate::gpu::{Account, Framebuffer, Image, ImageSpec, PassLayout};

pub struct Surface {
    pub image: Image,
    pub framebuffer: Framebuffer,
    _depth: Option<Image>,
}

impl Surface {
    /// What `slot` holds, replaced first if it is smaller than `extent`. On failure it holds what it did.
    pub fn covering<'a>(
        slot: &'a mut Option<Self>,
        encoder: &mut ViewEncoder,
        name: &'static str,
        pass: PassLayout,
        extent: vk::Extent2D,
    ) -> Result<&'a Self> {
        let old = slot.as_ref().map(|surface| surface.image.extent).unwrap_or_default();
        if let Some(surface) = slot.take_if(|surface| surface.image.covers(extent)) {
            return Ok(slot.insert(surface));
        }
        // Rounded up, so that dragging a window's corner does not make a new image each frame.
        let grown = |wanted: u32, old: u32| wanted.next_multiple_of(64).max(old);
        let extent =
            vk::Extent2D { width: grown(extent.width, old.width), height: grown(extent.height, old.height) };
        let [format, depth] =
            [pass.color, pass.depth_stencil].map(|attachment| attachment.map(|it| it.format));
        let image = encoder.context.image(
            Account::Targets,
            name,
            ImageSpec::drawn_and_read(format.unwrap_or_default(), extent),
        )?;
        let depth = depth.map(|format| ImageSpec::transient(format, extent, vk::SampleCountFlags::TYPE_1));
        let depth = depth.map(|spec| encoder.context.image(Account::Targets, name, spec)).transpose()?;
        let views: Vec<_> = [&image].into_iter().chain(&depth).map(|image| image.view).collect();
        let framebuffer = Framebuffer::new(encoder.context.gpu, name, pass, &views, extent)?;
        Ok(slot.insert(Self { image, framebuffer, _depth: depth }))
    }
}
