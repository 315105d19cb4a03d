//! The host's side, which knows nothing of particles. Its methods need a command buffer that is recording.

use std::ptr::NonNull;

use anyhow::Result;
use ash::vk::{self, ImageLayout as Layout, ImageUsageFlags as Usage};
use ash_particles::glam::{Mat4, Vec3};

use crate::memory::Heap;

pub const EXTENT: vk::Extent2D = vk::Extent2D { width: 720, height: 360 };
pub const COLOR: vk::Format = vk::Format::R16G16B16A16_SFLOAT;
pub const DEPTH: vk::Format = vk::Format::D32_SFLOAT;
pub const SAMPLES: vk::SampleCountFlags = vk::SampleCountFlags::TYPE_4;
/// As in `panel.frag`.
pub const FOG_COLOR: Vec3 = Vec3::new(0.02, 0.025, 0.05);
pub const FOG_DENSITY: f32 = 0.03;
pub const LAYOUT: Layout = Layout::ATTACHMENT_OPTIMAL;
pub const MASK: vk::Format = vk::Format::R8G8B8A8_UNORM;
const PIXEL_BYTES: u32 = 4 * EXTENT.width * EXTENT.height;

pub struct Renderer {
    device: ash::Device,
    /// Colour, depth, the resolved colour, that in sRGB, and the reactive mask.
    pub images: Vec<vk::Image>,
    views: Vec<vk::ImageView>,
    memory: Vec<vk::DeviceMemory>,
    arguments: vk::Buffer,
    pixels: (vk::Buffer, NonNull<u8>),
    layout: vk::PipelineLayout,
    pipeline: vk::Pipeline,
}

impl Renderer {
    pub fn new(heap: &Heap) -> Result<Self> {
        let (device, both, one) =
            (heap.device.clone(), Usage::TRANSFER_SRC | Usage::TRANSFER_DST, vk::SampleCountFlags::TYPE_1);
        let (mut images, mut memory) = (Vec::new(), Vec::new());
        for (format, samples, usage) in [
            (COLOR, SAMPLES, Usage::COLOR_ATTACHMENT | Usage::TRANSFER_SRC),
            (DEPTH, SAMPLES, Usage::DEPTH_STENCIL_ATTACHMENT | Usage::SAMPLED),
            (COLOR, one, both),
            (vk::Format::R8G8B8A8_SRGB, one, both),
            (MASK, one, both | Usage::COLOR_ATTACHMENT),
        ] {
            let info = vk::ImageCreateInfo::default()
                .image_type(vk::ImageType::TYPE_2D)
                .extent(EXTENT.into())
                .mip_levels(1)
                .array_layers(1);
            let (image, its_memory) = heap.image(&info.format(format).samples(samples).usage(usage))?;
            images.push(image);
            memory.push(its_memory);
        }
        let (arguments, arguments_memory, mapped) =
            heap.mapped_buffer(16, vk::BufferUsageFlags::INDIRECT_BUFFER)?;
        let (pixels, pixels_memory, pixels_mapped) =
            heap.mapped_buffer(PIXEL_BYTES.into(), vk::BufferUsageFlags::TRANSFER_DST)?;
        memory.extend([arguments_memory, pixels_memory]);

        let push = [vk::PushConstantRange { stage_flags: vk::ShaderStageFlags::VERTEX, offset: 0, size: 64 }];
        // SAFETY: the mapping has room for the arguments, and the views are of the images above.
        unsafe {
            mapped.cast().write(vk::DrawIndirectCommand {
                vertex_count: 4,
                instance_count: 2,
                first_vertex: 0,
                first_instance: 0,
            });
            let view = |(index, format): (usize, _)| {
                let info = vk::ImageViewCreateInfo::default()
                    .image(images[index])
                    .view_type(vk::ImageViewType::TYPE_2D);
                device.create_image_view(&info.format(format).subresource_range(range(index)), None)
            };
            let views = [COLOR, DEPTH].into_iter().enumerate().map(view).collect::<Result<_, _>>()?;
            let layout = device.create_pipeline_layout(
                &vk::PipelineLayoutCreateInfo::default().push_constant_ranges(&push),
                None,
            )?;
            let pipeline = make_pipeline(&device, layout)?;
            Ok(Self {
                device,
                images,
                views,
                memory,
                arguments,
                pixels: (pixels, pixels_mapped),
                layout,
                pipeline,
            })
        }
    }

    /// Clears, and draws the solid panels with an indirect draw for each view.
    ///
    /// # Safety
    /// `cmd` must be outside any rendering.
    pub unsafe fn draw_solids(&self, cmd: vk::CommandBuffer, views: &[(Mat4, vk::Viewport)]) {
        // SAFETY: passed on from the caller.
        unsafe {
            (0..2).for_each(|image| self.barrier(cmd, image, Layout::UNDEFINED, LAYOUT));
            self.barrier(cmd, 4, Layout::UNDEFINED, Layout::TRANSFER_DST_OPTIMAL);
            self.device.cmd_clear_color_image(
                cmd,
                self.images[4],
                Layout::TRANSFER_DST_OPTIMAL,
                &vk::ClearColorValue { float32: [0.0, 0.0, 0.0, 1.0] },
                &[range(4)],
            );
            self.barrier(cmd, 4, Layout::TRANSFER_DST_OPTIMAL, LAYOUT);
            self.begin_rendering(cmd, vk::AttachmentLoadOp::CLEAR);
            for view in views {
                self.bind(cmd, view, true);
                self.device.cmd_draw_indirect(cmd, self.arguments, 0, 1, 0);
            }
            self.device.cmd_end_rendering(cmd);
        }
    }

    /// Lets `behind_glass` draw, and then draws the glass over it.
    ///
    /// # Safety
    /// `cmd` must be outside any rendering, after the solids.
    pub unsafe fn draw_transparents<T>(
        &self,
        cmd: vk::CommandBuffer,
        views: &[(Mat4, vk::Viewport)],
        behind_glass: impl FnOnce() -> T,
    ) -> T {
        // SAFETY: passed on from the caller.
        unsafe {
            (0..2).for_each(|image| self.barrier(cmd, image, LAYOUT, LAYOUT));
            self.begin_rendering(cmd, vk::AttachmentLoadOp::LOAD);
            let result = behind_glass();
            for view in views {
                self.bind(cmd, view, false);
                self.device.cmd_draw(cmd, 4, 1, 0, 2);
            }
            self.device.cmd_end_rendering(cmd);
            result
        }
    }

    /// Resolves the picture, puts the left view's mask in its corner, and copies it for [`pixels`](Self::pixels).
    ///
    /// # Safety
    /// `cmd` must be outside any rendering, after the frame has been drawn.
    pub unsafe fn copy_picture(&self, cmd: vk::CommandBuffer) {
        let (device, from, to) = (&self.device, Layout::TRANSFER_SRC_OPTIMAL, Layout::TRANSFER_DST_OPTIMAL);
        let layers =
            vk::ImageSubresourceLayers::default().aspect_mask(vk::ImageAspectFlags::COLOR).layer_count(1);
        let corners =
            [vk::Offset3D::default(), vk::Offset3D { x: EXTENT.width as i32, y: EXTENT.height as i32, z: 1 }];
        let resolve =
            vk::ImageResolve::default().src_subresource(layers).dst_subresource(layers).extent(EXTENT.into());
        let blit = vk::ImageBlit {
            src_subresource: layers,
            src_offsets: corners,
            dst_subresource: layers,
            dst_offsets: corners,
        };
        let square = |side| [vk::Offset3D::default(), vk::Offset3D { x: side, y: side, z: 1 }];
        let inset =
            vk::ImageBlit { src_offsets: square(EXTENT.height as i32), dst_offsets: square(90), ..blit };
        let copy = vk::BufferImageCopy::default().image_subresource(layers).image_extent(EXTENT.into());
        let copied = vk::MemoryBarrier2::default()
            .src_stage_mask(vk::PipelineStageFlags2::COPY)
            .src_access_mask(vk::AccessFlags2::TRANSFER_WRITE);
        let copied = [copied
            .dst_stage_mask(vk::PipelineStageFlags2::HOST)
            .dst_access_mask(vk::AccessFlags2::HOST_READ)];
        // SAFETY: passed on from the caller; each image is brought to its layout first.
        unsafe {
            self.barrier(cmd, 0, LAYOUT, from);
            (2..4).for_each(|image| self.barrier(cmd, image, Layout::UNDEFINED, to));
            device.cmd_resolve_image(cmd, self.images[0], from, self.images[2], to, &[resolve]);
            self.barrier(cmd, 2, to, from);
            device.cmd_blit_image(
                cmd,
                self.images[2],
                from,
                self.images[3],
                to,
                &[blit],
                vk::Filter::NEAREST,
            );
            self.barrier(cmd, 3, to, to);
            self.barrier(cmd, 4, LAYOUT, from);
            device.cmd_blit_image(
                cmd,
                self.images[4],
                from,
                self.images[3],
                to,
                &[inset],
                vk::Filter::LINEAR,
            );
            self.barrier(cmd, 3, to, from);
            device.cmd_copy_image_to_buffer(cmd, self.images[3], from, self.pixels.0, &[copy]);
            device.cmd_pipeline_barrier2(cmd, &vk::DependencyInfo::default().memory_barriers(&copied));
        }
    }

    /// # Safety
    /// The copy must have finished.
    pub unsafe fn pixels(&self) -> &[u8] {
        // SAFETY: the buffer is mapped, and is of this size.
        unsafe { std::slice::from_raw_parts(self.pixels.1.as_ptr(), PIXEL_BYTES as usize) }
    }

    /// # Safety
    /// The device must be idle.
    pub unsafe fn destroy(self) {
        // SAFETY: passed on from the caller.
        unsafe {
            self.device.destroy_pipeline(self.pipeline, None);
            self.device.destroy_pipeline_layout(self.layout, None);
            [self.arguments, self.pixels.0]
                .into_iter()
                .for_each(|buffer| self.device.destroy_buffer(buffer, None));
            self.views.iter().for_each(|&view| self.device.destroy_image_view(view, None));
            self.images.iter().for_each(|&image| self.device.destroy_image(image, None));
            self.memory.iter().for_each(|&memory| self.device.free_memory(memory, None));
        }
    }

    /// # Safety
    /// `cmd` must be outside any rendering, with the attachments in [`LAYOUT`].
    unsafe fn begin_rendering(&self, cmd: vk::CommandBuffer, load: vk::AttachmentLoadOp) {
        let attachment =
            |view| vk::RenderingAttachmentInfo::default().image_view(view).image_layout(LAYOUT).load_op(load);
        let sky = vk::ClearValue { color: vk::ClearColorValue { float32: FOG_COLOR.extend(1.0).into() } };
        // Depth is cleared to 0, which is infinitely far.
        let (colors, depth) = ([attachment(self.views[0]).clear_value(sky)], attachment(self.views[1]));
        let info = vk::RenderingInfo::default().render_area(EXTENT.into()).layer_count(1);
        // SAFETY: passed on from the caller.
        unsafe {
            self.device.cmd_begin_rendering(cmd, &info.color_attachments(&colors).depth_attachment(&depth))
        };
    }

    /// Sets all of its state, since the particles overwrite some.
    ///
    /// # Safety
    /// `cmd` must be recording.
    unsafe fn bind(
        &self,
        cmd: vk::CommandBuffer,
        (to_clip, viewport): &(Mat4, vk::Viewport),
        writes_depth: bool,
    ) {
        // SAFETY: passed on from the caller.
        unsafe {
            self.device.cmd_bind_pipeline(cmd, vk::PipelineBindPoint::GRAPHICS, self.pipeline);
            self.device.cmd_set_viewport(cmd, 0, &[*viewport]);
            self.device.cmd_set_scissor(cmd, 0, &[EXTENT.into()]);
            self.device.cmd_set_depth_write_enable(cmd, writes_depth);
            self.device.cmd_push_constants(
                cmd,
                self.layout,
                vk::ShaderStageFlags::VERTEX,
                0,
                bytemuck::bytes_of(to_clip),
            );
        }
    }

    /// # Safety
    /// `cmd` must be outside any rendering, with the image in the layout `from`.
    unsafe fn barrier(&self, cmd: vk::CommandBuffer, image: usize, from: Layout, to: Layout) {
        let (all, any) = (
            vk::PipelineStageFlags2::ALL_COMMANDS,
            vk::AccessFlags2::MEMORY_READ | vk::AccessFlags2::MEMORY_WRITE,
        );
        let change = vk::ImageMemoryBarrier2::default()
            .image(self.images[image])
            .subresource_range(range(image))
            .old_layout(from)
            .new_layout(to);
        let change =
            [change.src_stage_mask(all).src_access_mask(any).dst_stage_mask(all).dst_access_mask(any)];
        // SAFETY: passed on from the caller.
        unsafe {
            self.device
                .cmd_pipeline_barrier2(cmd, &vk::DependencyInfo::default().image_memory_barriers(&change))
        };
    }
}

fn range(image: usize) -> vk::ImageSubresourceRange {
    let aspect = if image == 1 { vk::ImageAspectFlags::DEPTH } else { vk::ImageAspectFlags::COLOR };
    vk::ImageSubresourceRange::default().aspect_mask(aspect).level_count(1).layer_count(1)
}

/// # Safety
/// `layout` must have the matrix as its push constants.
unsafe fn make_pipeline(device: &ash::Device, layout: vk::PipelineLayout) -> Result<vk::Pipeline> {
    let over = vk::PipelineColorBlendAttachmentState::default()
        .blend_enable(true)
        .color_write_mask(vk::ColorComponentFlags::RGBA);
    let over = over
        .src_color_blend_factor(vk::BlendFactor::ONE)
        .dst_color_blend_factor(vk::BlendFactor::ONE_MINUS_SRC_ALPHA);
    let over = [over.dst_alpha_blend_factor(vk::BlendFactor::ONE)];
    let dynamic =
        [vk::DynamicState::VIEWPORT, vk::DynamicState::SCISSOR, vk::DynamicState::DEPTH_WRITE_ENABLE];
    let mut formats = vk::PipelineRenderingCreateInfo::default()
        .color_attachment_formats(&[COLOR])
        .depth_attachment_format(DEPTH);
    let shaders = [
        (vk::ShaderStageFlags::VERTEX, &include_bytes!("panel.vert.spv")[..]),
        (vk::ShaderStageFlags::FRAGMENT, include_bytes!("panel.frag.spv")),
    ];
    let mut stages = Vec::new();
    // SAFETY: passed on from the caller; the temporaries live to the end of the call that reads them.
    unsafe {
        for (stage, bytes) in shaders {
            let module = device.create_shader_module(
                &vk::ShaderModuleCreateInfo::default().code(&bytemuck::pod_collect_to_vec(bytes)),
                None,
            )?;
            stages
                .push(vk::PipelineShaderStageCreateInfo::default().stage(stage).module(module).name(c"main"));
        }
        let made = device.create_graphics_pipelines(
            vk::PipelineCache::null(),
            &[vk::GraphicsPipelineCreateInfo::default()
                .push_next(&mut formats)
                .stages(&stages)
                .layout(layout)
                .vertex_input_state(&Default::default())
                .input_assembly_state(
                    &vk::PipelineInputAssemblyStateCreateInfo::default()
                        .topology(vk::PrimitiveTopology::TRIANGLE_STRIP),
                )
                .viewport_state(
                    &vk::PipelineViewportStateCreateInfo::default().viewport_count(1).scissor_count(1),
                )
                .rasterization_state(&vk::PipelineRasterizationStateCreateInfo::default().line_width(1.0))
                .multisample_state(
                    &vk::PipelineMultisampleStateCreateInfo::default().rasterization_samples(SAMPLES),
                )
                .depth_stencil_state(
                    &vk::PipelineDepthStencilStateCreateInfo::default()
                        .depth_test_enable(true)
                        .depth_compare_op(vk::CompareOp::GREATER),
                )
                .color_blend_state(&vk::PipelineColorBlendStateCreateInfo::default().attachments(&over))
                .dynamic_state(&vk::PipelineDynamicStateCreateInfo::default().dynamic_states(&dynamic))],
            None,
        );
        stages.iter().for_each(|stage| device.destroy_shader_module(stage.module, None));
        Ok(made.map_err(|(_, error)| error)?[0])
    }
}
