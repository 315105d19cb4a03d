//! Images of the host's with several layers or slices.

use ash::vk::{self, ImageLayout as Layout, ImageUsageFlags as Usage};
use ash_particles::{ImageDesc, ImageId, TargetImage};
use host::{Buffer, Image, Picture, Rig, barrier, read_back};

pub struct HostImage {
    pub image: Image,
    format: vk::Format,
    extent: vk::Extent3D,
    layout: Layout,
}

impl HostImage {
    /// `size` is its width, height and depth, and its layers. It is filled with `bytes`, over and over.
    pub fn new(
        rig: &mut Rig,
        format: vk::Format,
        [width, height, depth, layers]: [u32; 4],
        layout: Layout,
        bytes: &[u8],
    ) -> Self {
        let extent = vk::Extent3D { width, height, depth };
        let drawn = match format {
            _ if depth > 1 => Usage::empty(),
            vk::Format::BC7_SRGB_BLOCK => Usage::empty(),
            vk::Format::D32_SFLOAT => Usage::DEPTH_STENCIL_ATTACHMENT,
            _ => Usage::COLOR_ATTACHMENT,
        };
        let info = vk::ImageCreateInfo::default()
            .format(format)
            .extent(extent)
            .array_layers(layers)
            .samples(vk::SampleCountFlags::TYPE_1);
        let image = Image::with_info(
            &mut rig.memory,
            info.usage(drawn | Usage::SAMPLED | Usage::TRANSFER_SRC | Usage::TRANSFER_DST),
        )
        .unwrap();
        let mut buffer = Buffer::mapped(
            &mut rig.memory,
            u64::from(16 * width * height * depth * layers),
            vk::BufferUsageFlags::TRANSFER_SRC,
        )
        .unwrap();
        buffer.bytes().iter_mut().zip(bytes.iter().cycle()).for_each(|(to, from)| *to = *from);
        let all =
            vk::ImageSubresourceLayers::default().aspect_mask(image.range.aspect_mask).layer_count(layers);
        let (region, device) =
            (vk::BufferImageCopy::default().image_subresource(all).image_extent(extent), &rig.device);
        // SAFETY: the buffer has room for texels of any size, and is destroyed once the copy is done.
        unsafe {
            let copy = |cmd| {
                barrier(
                    device,
                    cmd,
                    image.raw,
                    image.range,
                    [Layout::UNDEFINED, Layout::TRANSFER_DST_OPTIMAL],
                );
                device.raw.cmd_copy_buffer_to_image(
                    cmd,
                    buffer.raw,
                    image.raw,
                    Layout::TRANSFER_DST_OPTIMAL,
                    &[region],
                );
                barrier(device, cmd, image.raw, image.range, [Layout::TRANSFER_DST_OPTIMAL, layout]);
            };
            rig.queue.run(copy).unwrap();
            buffer.destroy(&mut rig.memory);
        }
        Self { image, format, extent, layout }
    }

    pub fn size(&self) -> vk::Extent2D {
        vk::Extent2D { width: self.extent.width, height: self.extent.height }
    }

    pub fn target(&self) -> TargetImage {
        TargetImage::new(self.image.raw, self.format, self.layout)
    }

    pub fn add(&self, rig: &mut Rig) -> ImageId {
        let desc = match self.extent.depth {
            1 => ImageDesc::layers(
                self.image.raw,
                self.format,
                self.layout,
                self.size(),
                self.image.range.layer_count,
            ),
            _ => ImageDesc::volume(self.image.raw, self.format, self.layout),
        };
        // SAFETY: it describes itself, and is destroyed only when the device is idle.
        unsafe { rig.particles.add_image(&desc) }.unwrap()
    }

    pub fn plain(&self) -> ImageDesc {
        ImageDesc::plain(self.image.raw, self.format, self.layout, self.size())
    }

    /// Adds it as a plain image.
    pub fn add_plain(&self, rig: &mut Rig) -> ImageId {
        // SAFETY: it describes itself, and is destroyed only when the device is idle.
        unsafe { rig.particles.add_image(&self.plain()) }.unwrap()
    }

    /// Of a colour image.
    pub fn picture(&self, rig: &mut Rig, layer: u32) -> Picture {
        let first =
            vk::ImageSubresourceLayers::default().aspect_mask(vk::ImageAspectFlags::COLOR).layer_count(1);
        let corners = [
            vk::Offset3D::default(),
            vk::Offset3D { x: self.extent.width as i32, y: self.extent.height as i32, z: 1 },
        ];
        let region = vk::ImageBlit {
            src_subresource: first.base_array_layer(layer),
            src_offsets: corners,
            dst_subresource: first,
            dst_offsets: corners,
        };
        let (device, Image { raw, range, .. }) = (&rig.device, &self.image);
        // SAFETY: both images are of one size, and in layouts for a copy.
        let copy = |cmd, to| unsafe {
            barrier(device, cmd, *raw, *range, [self.layout, Layout::TRANSFER_SRC_OPTIMAL]);
            device.raw.cmd_blit_image(
                cmd,
                *raw,
                Layout::TRANSFER_SRC_OPTIMAL,
                to,
                Layout::TRANSFER_DST_OPTIMAL,
                &[region],
                vk::Filter::NEAREST,
            );
            barrier(device, cmd, *raw, *range, [Layout::TRANSFER_SRC_OPTIMAL, self.layout]);
        };
        read_back(device, &mut rig.memory, &mut rig.queue, self.size(), copy).unwrap()
    }

    pub fn destroy(self, rig: &mut Rig) {
        rig.device.wait_idle();
        // SAFETY: the device is idle.
        unsafe { self.image.destroy(&mut rig.memory) };
    }
}
