//! The host's colour and depth images, and the pass that draws its scene into them.

use std::sync::Arc;

use anyhow::{Result, ensure};
use ash::vk::{self, ImageLayout as Layout, ImageUsageFlags as Usage};
use ash_particles::{Camera, Light, TargetDesc, TargetImage};

use crate::post::{HDR_FORMAT, Post};
use crate::transfer::{blit, resolve};
use crate::{Device, Image, Memory, Picture, Queue, Style, barrier, pipeline, read_back};

const COLOR_LAYOUT: Layout = Layout::COLOR_ATTACHMENT_OPTIMAL;
const DEPTH_LAYOUT: Layout = Layout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ScreenSpec {
    pub extent: vk::Extent2D,
    pub color: vk::Format,
    pub depth: Option<vk::Format>,
    pub samples: u32,
    pub reverse_z: bool,
    /// Whether it is shown with bloom and tone mapping. See [`hdr`](Self::hdr).
    pub is_hdr: bool,
    pub has_heat_haze: bool,
}

impl ScreenSpec {
    pub fn new(width: u32, height: u32) -> Self {
        let (color, depth) = (vk::Format::R8G8B8A8_SRGB, Some(vk::Format::D32_SFLOAT));
        Self {
            extent: vk::Extent2D { width, height },
            color,
            depth,
            samples: 1,
            reverse_z: false,
            is_hdr: false,
            has_heat_haze: false,
        }
    }

    /// With a colour image of floats, which is shown with bloom and tone mapping.
    pub fn hdr(self) -> Self {
        Self { color: HDR_FORMAT, is_hdr: true, ..self }
    }

    pub fn aspect(&self) -> f32 {
        self.extent.width as f32 / self.extent.height as f32
    }

    pub fn sample_count(&self) -> vk::SampleCountFlags {
        vk::SampleCountFlags::from_raw(self.samples)
    }
}

pub struct Screen {
    pub spec: ScreenSpec,
    pub color: Image,
    pub depth: Option<Image>,
    pub pass: vk::RenderPass,
    device: Arc<Device>,
    /// Of the colour, and of the depth if there is one.
    pub views: Vec<vk::ImageView>,
    post: Option<Post>,
    framebuffer: vk::Framebuffer,
    layout: vk::PipelineLayout,
    pipeline: vk::Pipeline,
}

impl Screen {
    /// The stencil, if there is one, is cleared to this.
    pub const STENCIL: u8 = 0xa5;

    pub fn new(device: &Arc<Device>, memory: &mut Memory, spec: ScreenSpec) -> Result<Self> {
        let (ScreenSpec { extent, samples, .. }, limits) = (spec, device.limits());
        let offered = limits.framebuffer_color_sample_counts & limits.sampled_image_depth_sample_counts;
        ensure!(
            samples.is_power_of_two() && offered.contains(spec.sample_count()),
            "{} cannot draw with {samples} samples, only with {offered:?}",
            device.name
        );
        let largest = limits.max_framebuffer_width.min(limits.max_framebuffer_height);
        ensure!(
            extent.width.max(extent.height) <= largest,
            "{} cannot draw more than {largest} pixels along a side",
            device.name
        );

        let mut image = |format, usage| {
            Image::new(memory, format, extent, spec.sample_count(), usage | Usage::TRANSFER_SRC)
        };
        let color = image(spec.color, Usage::COLOR_ATTACHMENT | Usage::SAMPLED)?;
        let depth = spec
            .depth
            .map(|format| image(format, Usage::DEPTH_STENCIL_ATTACHMENT | Usage::SAMPLED))
            .transpose()?;
        let pass = render_pass(&device.raw, &spec)?;
        let push = [vk::PushConstantRange { stage_flags: vk::ShaderStageFlags::VERTEX, offset: 0, size: 80 }];
        // SAFETY: the views and the framebuffer are made to the same specification as the images and the pass.
        unsafe {
            let views = [(&color, spec.color)]
                .into_iter()
                .chain(depth.as_ref().zip(spec.depth))
                .map(|(image, format)| image.view(device, format))
                .collect::<Result<Vec<_>>>()?;
            let info = vk::FramebufferCreateInfo::default().render_pass(pass).attachments(&views);
            let framebuffer = device
                .raw
                .create_framebuffer(&info.width(extent.width).height(extent.height).layers(1), None)?;
            let layout = device.raw.create_pipeline_layout(
                &vk::PipelineLayoutCreateInfo::default().push_constant_ranges(&push),
                None,
            )?;
            let shaders = [
                (vk::ShaderStageFlags::VERTEX, &include_bytes!("shaders/scene.vert.spv")[..]),
                (vk::ShaderStageFlags::FRAGMENT, &include_bytes!("shaders/scene.frag.spv")[..]),
            ];
            let pipeline = pipeline(&device.raw, (&spec, pass), layout, &shaders, Style::SCENERY)?;
            Ok(Self {
                spec,
                color,
                depth,
                pass,
                device: device.clone(),
                views,
                post: spec.is_hdr.then(|| Post::new(device, memory, extent)).transpose()?,
                framebuffer,
                layout,
                pipeline,
            })
        }
    }

    pub fn target(&self) -> TargetDesc {
        let color = TargetImage::new(self.color.raw, self.spec.color, COLOR_LAYOUT);
        let desc = TargetDesc::new(color, self.spec.extent).with_samples(self.spec.sample_count());
        let desc = if self.spec.has_heat_haze { desc.with_heat_haze() } else { desc };
        let depth = self.depth.as_ref().zip(self.spec.depth);
        depth.map_or(desc, |(image, format)| {
            desc.with_depth(TargetImage::new(image.raw, format, DEPTH_LAYOUT))
        })
    }

    /// Clears the images and records `inside` within the pass.
    ///
    /// # Safety
    /// `cmd` must be recording outside any pass.
    pub unsafe fn pass(&self, cmd: vk::CommandBuffer, background: [f32; 4], inside: impl FnOnce()) {
        // SAFETY: passed on from the caller.
        unsafe {
            self.begin(cmd, background);
            inside();
            self.device.raw.cmd_end_render_pass(cmd);
        }
    }

    /// Begins the pass, for the caller to end.
    ///
    /// # Safety
    /// `cmd` must be recording outside any pass.
    pub unsafe fn begin(&self, cmd: vk::CommandBuffer, background: [f32; 4]) {
        let depth = if self.spec.reverse_z { 0.0 } else { 1.0 };
        let clears = [
            vk::ClearValue { color: vk::ClearColorValue { float32: background } },
            vk::ClearValue {
                depth_stencil: vk::ClearDepthStencilValue { depth, stencil: Self::STENCIL.into() },
            },
        ];
        let info = vk::RenderPassBeginInfo::default().render_pass(self.pass).framebuffer(self.framebuffer);
        let info = info.render_area(self.spec.extent.into()).clear_values(&clears);
        // SAFETY: passed on from the caller; the images' old contents are discarded.
        unsafe {
            barrier(&self.device, cmd, self.color.raw, self.color.range, [Layout::UNDEFINED, COLOR_LAYOUT]);
            self.depth.iter().for_each(|depth| {
                barrier(&self.device, cmd, depth.raw, depth.range, [Layout::UNDEFINED, DEPTH_LAYOUT])
            });
            self.device.raw.cmd_begin_render_pass(cmd, &info, vk::SubpassContents::INLINE);
        }
    }

    /// # Safety
    /// `cmd` must be inside [`pass`](Self::pass), and `vertices` must hold `count` of a [`Mesh`](crate::Mesh)'s.
    pub unsafe fn draw_mesh(
        &self,
        cmd: vk::CommandBuffer,
        camera: &Camera,
        vertices: vk::Buffer,
        count: u32,
    ) {
        let to_light = Light::default().direction.normalize().extend(0.0);
        let push = [&(camera.projection * camera.view).to_cols_array()[..], &to_light.to_array()].concat();
        let device = &self.device.raw;
        // SAFETY: passed on from the caller.
        unsafe {
            device.cmd_bind_pipeline(cmd, vk::PipelineBindPoint::GRAPHICS, self.pipeline);
            self.set_viewport(cmd, camera.viewport);
            device.cmd_push_constants(
                cmd,
                self.layout,
                vk::ShaderStageFlags::VERTEX,
                0,
                bytemuck::cast_slice(&push),
            );
            device.cmd_bind_vertex_buffers(cmd, 0, &[vertices], &[0]);
            device.cmd_draw(cmd, count, 1, 0, 0);
        }
    }

    /// `None` is the whole screen.
    ///
    /// # Safety
    /// `cmd` must be recording.
    pub unsafe fn set_viewport(&self, cmd: vk::CommandBuffer, viewport: Option<vk::Viewport>) {
        let vk::Extent2D { width, height } = self.spec.extent;
        let whole = vk::Viewport::default().width(width as f32).height(height as f32).max_depth(1.0);
        // SAFETY: passed on from the caller.
        unsafe {
            self.device.raw.cmd_set_viewport(cmd, 0, &[viewport.unwrap_or(whole)]);
            self.device.raw.cmd_set_scissor(cmd, 0, &[self.spec.extent.into()]);
        }
    }

    /// Copies the picture to an image of any format. Unless the screen is HDR, it must have one sample.
    ///
    /// # Safety
    /// `cmd` must be recording outside any pass, after a frame was drawn. `to` must be ready to be copied to.
    pub unsafe fn blit(&self, cmd: vk::CommandBuffer, to: vk::Image) {
        let (from, range) = (self.color.raw, self.color.range);
        // SAFETY: passed on from the caller.
        unsafe {
            barrier(&self.device, cmd, from, range, [COLOR_LAYOUT, Layout::TRANSFER_SRC_OPTIMAL]);
            let copy = if self.spec.samples > 1 { resolve } else { blit };
            let finished = |post: &Post| {
                post.record(&self.device, cmd, |scene| copy(&self.device, cmd, from, scene, self.spec.extent))
            };
            blit(&self.device, cmd, self.post.as_ref().map_or(from, finished), to, self.spec.extent);
            barrier(&self.device, cmd, from, range, [Layout::TRANSFER_SRC_OPTIMAL, COLOR_LAYOUT]);
        }
    }

    /// Waits for the device, and reads the last frame that was drawn.
    pub fn picture(&self, memory: &mut Memory, queue: &mut Queue) -> Result<Picture> {
        let (device, ScreenSpec { extent, color, samples, .. }) = (&*self.device, self.spec);
        let resolved = Image::new(
            memory,
            color,
            extent,
            vk::SampleCountFlags::TYPE_1,
            Usage::TRANSFER_SRC | Usage::TRANSFER_DST,
        )?;
        let (source, destination) = (Layout::TRANSFER_SRC_OPTIMAL, Layout::TRANSFER_DST_OPTIMAL);
        // SAFETY: each image is brought to its layout before it is used, and all are of one size.
        let picture = read_back(device, memory, queue, extent, |cmd, floats| unsafe {
            if samples == 1 || self.post.is_some() {
                return self.blit(cmd, floats);
            }
            let change = |image: &Image, layouts| barrier(device, cmd, image.raw, image.range, layouts);
            change(&self.color, [COLOR_LAYOUT, source]);
            change(&resolved, [Layout::UNDEFINED, destination]);
            resolve(device, cmd, self.color.raw, resolved.raw, extent);
            change(&self.color, [source, COLOR_LAYOUT]);
            change(&resolved, [destination, source]);
            blit(device, cmd, resolved.raw, floats, extent);
        });
        // SAFETY: reading waited for the device.
        unsafe { resolved.destroy(memory) };
        picture
    }

    /// # Safety
    /// No unfinished command may use it.
    pub unsafe fn destroy(self, memory: &mut Memory) {
        let device = &self.device.raw;
        // SAFETY: passed on from the caller.
        unsafe {
            self.post.into_iter().for_each(|post| post.destroy(device, memory));
            device.destroy_pipeline(self.pipeline, None);
            device.destroy_pipeline_layout(self.layout, None);
            device.destroy_framebuffer(self.framebuffer, None);
            device.destroy_render_pass(self.pass, None);
            self.views.iter().for_each(|&view| device.destroy_image_view(view, None));
            self.depth.into_iter().chain([self.color]).for_each(|image| image.destroy(memory));
        }
    }
}

fn render_pass(device: &ash::Device, spec: &ScreenSpec) -> Result<vk::RenderPass> {
    let attachment = |format, layout| {
        let plain = vk::AttachmentDescription::default().format(format).samples(spec.sample_count());
        let (clear, store) = (vk::AttachmentLoadOp::CLEAR, vk::AttachmentStoreOp::STORE);
        plain
            .load_op(clear)
            .stencil_load_op(clear)
            .store_op(store)
            .stencil_store_op(store)
            .initial_layout(layout)
            .final_layout(layout)
    };
    let depth = spec.depth.map(|format| attachment(format, DEPTH_LAYOUT));
    let attachments: Vec<_> = [attachment(spec.color, COLOR_LAYOUT)].into_iter().chain(depth).collect();
    let colors = [vk::AttachmentReference { attachment: 0, layout: COLOR_LAYOUT }];
    let depth = vk::AttachmentReference {
        attachment: depth.map_or(vk::ATTACHMENT_UNUSED, |_| 1),
        layout: DEPTH_LAYOUT,
    };
    let subpass =
        [vk::SubpassDescription::default().color_attachments(&colors).depth_stencil_attachment(&depth)];
    // SAFETY: the references are to the attachments above.
    Ok(unsafe {
        device.create_render_pass(
            &vk::RenderPassCreateInfo::default().attachments(&attachments).subpasses(&subpass),
            None,
        )?
    })
}
