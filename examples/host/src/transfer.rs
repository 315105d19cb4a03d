//! Copies between images, and back to the CPU.

use anyhow::Result;
use ash::vk::{self, ImageLayout as Layout, ImageUsageFlags as Usage};

use crate::{Buffer, Device, Image, Memory, Picture, Queue, barrier};

const LAYER: vk::ImageSubresourceLayers = vk::ImageSubresourceLayers {
    aspect_mask: vk::ImageAspectFlags::COLOR,
    mip_level: 0,
    base_array_layer: 0,
    layer_count: 1,
};

/// # Safety
/// The images must be at least `extent` large, and in the layouts for a transfer.
pub unsafe fn blit(
    device: &Device,
    cmd: vk::CommandBuffer,
    from: vk::Image,
    to: vk::Image,
    extent: vk::Extent2D,
) {
    let corners =
        [vk::Offset3D::default(), vk::Offset3D { x: extent.width as i32, y: extent.height as i32, z: 1 }];
    let region = vk::ImageBlit {
        src_subresource: LAYER,
        src_offsets: corners,
        dst_subresource: LAYER,
        dst_offsets: corners,
    };
    let (source, destination) = (Layout::TRANSFER_SRC_OPTIMAL, Layout::TRANSFER_DST_OPTIMAL);
    // SAFETY: passed on from the caller.
    unsafe { device.raw.cmd_blit_image(cmd, from, source, to, destination, &[region], vk::Filter::NEAREST) };
}

/// # Safety
/// As [`blit`]. They must have one format, and only the first several samples.
pub unsafe fn resolve(
    device: &Device,
    cmd: vk::CommandBuffer,
    from: vk::Image,
    to: vk::Image,
    extent: vk::Extent2D,
) {
    let region =
        vk::ImageResolve::default().src_subresource(LAYER).dst_subresource(LAYER).extent(extent.into());
    // SAFETY: passed on from the caller.
    unsafe {
        device.raw.cmd_resolve_image(
            cmd,
            from,
            Layout::TRANSFER_SRC_OPTIMAL,
            to,
            Layout::TRANSFER_DST_OPTIMAL,
            &[region],
        )
    };
}

/// Has `fill` record a copy to an image of floats, waits for the device, and reads that.
pub fn read_back(
    device: &Device,
    memory: &mut Memory,
    queue: &mut Queue,
    extent: vk::Extent2D,
    fill: impl FnOnce(vk::CommandBuffer, vk::Image),
) -> Result<Picture> {
    let usage = Usage::TRANSFER_SRC | Usage::TRANSFER_DST;
    let floats =
        Image::new(memory, vk::Format::R32G32B32A32_SFLOAT, extent, vk::SampleCountFlags::TYPE_1, usage)?;
    let size = 16 * u64::from(extent.width) * u64::from(extent.height);
    let mut buffer = Buffer::mapped(memory, size, vk::BufferUsageFlags::TRANSFER_DST)?;
    let (source, destination) = (Layout::TRANSFER_SRC_OPTIMAL, Layout::TRANSFER_DST_OPTIMAL);
    // SAFETY: the image is brought to each layout before it is used, and the buffer has room for it.
    queue.run(|cmd| unsafe {
        barrier(device, cmd, floats.raw, floats.range, [Layout::UNDEFINED, destination]);
        fill(cmd, floats.raw);
        barrier(device, cmd, floats.raw, floats.range, [destination, source]);
        let region = vk::BufferImageCopy::default().image_subresource(LAYER).image_extent(extent.into());
        device.raw.cmd_copy_image_to_buffer(cmd, floats.raw, source, buffer.raw, &[region]);
        let visible = vk::MemoryBarrier::default()
            .src_access_mask(vk::AccessFlags::TRANSFER_WRITE)
            .dst_access_mask(vk::AccessFlags::HOST_READ);
        let (copy, host) = (vk::PipelineStageFlags::TRANSFER, vk::PipelineStageFlags::HOST);
        device.raw.cmd_pipeline_barrier(cmd, copy, host, vk::DependencyFlags::empty(), &[visible], &[], &[]);
    })?;
    let pixels = bytemuck::pod_collect_to_vec(&buffer.bytes()[..size as usize]);
    // SAFETY: `run` waited for the device.
    unsafe {
        floats.destroy(memory);
        buffer.destroy(memory);
    }
    Ok(Picture { width: extent.width, height: extent.height, pixels })
}
