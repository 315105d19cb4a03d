//! Brings the player's picture to the CPU, from where the window's device takes it.

use anyhow::Result;
use ash::vk::{self, ImageLayout as Layout, ImageUsageFlags as Usage};
use host::{Buffer, Image, Memory, Rig, barrier};

pub struct Readback {
    pub extent: vk::Extent2D,
    image: Image,
    buffer: Buffer,
}

impl Readback {
    pub fn new(memory: &mut Memory, extent: vk::Extent2D) -> Result<Self> {
        let (format, usage) = (vk::Format::R8G8B8A8_SRGB, Usage::TRANSFER_SRC | Usage::TRANSFER_DST);
        let size: u64 = 4 * u64::from(extent.width) * u64::from(extent.height);
        Ok(Self {
            extent,
            image: Image::new(memory, format, extent, vk::SampleCountFlags::TYPE_1, usage)?,
            buffer: Buffer::mapped(memory, size, vk::BufferUsageFlags::TRANSFER_DST)?,
        })
    }

    /// Ends the rig's frame, waits for it, and gives its picture.
    ///
    /// # Safety
    /// `cmd` must be the rig's current frame, in which its screen has been drawn at this size.
    pub unsafe fn finish(&mut self, rig: &mut Rig, cmd: vk::CommandBuffer) -> Result<egui::ColorImage> {
        let (device, Image { raw: image, range, .. }) = (&*rig.device, &self.image);
        let layers = vk::ImageSubresourceLayers::default().aspect_mask(range.aspect_mask).layer_count(1);
        let region =
            vk::BufferImageCopy::default().image_subresource(layers).image_extent(self.extent.into());
        let visible = vk::MemoryBarrier::default()
            .src_access_mask(vk::AccessFlags::TRANSFER_WRITE)
            .dst_access_mask(vk::AccessFlags::HOST_READ);
        let (copy, host) = (vk::PipelineStageFlags::TRANSFER, vk::PipelineStageFlags::HOST);
        // SAFETY: passed on from the caller. The image is brought to each layout before it is used.
        unsafe {
            barrier(device, cmd, *image, *range, [Layout::UNDEFINED, Layout::TRANSFER_DST_OPTIMAL]);
            rig.screen.blit(cmd, *image);
            barrier(
                device,
                cmd,
                *image,
                *range,
                [Layout::TRANSFER_DST_OPTIMAL, Layout::TRANSFER_SRC_OPTIMAL],
            );
            device.raw.cmd_copy_image_to_buffer(
                cmd,
                *image,
                Layout::TRANSFER_SRC_OPTIMAL,
                self.buffer.raw,
                &[region],
            );
            device.raw.cmd_pipeline_barrier(
                cmd,
                copy,
                host,
                vk::DependencyFlags::empty(),
                &[visible],
                &[],
                &[],
            );
        }
        rig.queue.submit(&[], &[])?;
        device.wait_idle();
        let size: [usize; 2] = [self.extent.width as usize, self.extent.height as usize];
        let pixels = bytemuck::pod_collect_to_vec(&self.buffer.bytes()[..4 * size[0] * size[1]]);
        Ok(egui::ColorImage::new(size, pixels))
    }

    /// # Safety
    /// No unfinished command may use it.
    pub unsafe fn destroy(self, memory: &mut Memory) {
        // SAFETY: passed on from the caller.
        unsafe {
            self.image.destroy(memory);
            self.buffer.destroy(memory);
        }
    }
}
