//! Bloom and tone mapping.

use anyhow::Result;
use ash::vk::{self, ImageLayout as Layout, ImageUsageFlags as Usage};

use crate::descriptors::{Resource, Sets, sampler};
use crate::{Device, Image, Memory, barrier, spirv};

pub const HDR_FORMAT: vk::Format = vk::Format::R16G16B16A16_SFLOAT;
/// How many times the picture is halved.
const LEVELS: usize = 6;

/// `shaders/post.comp` does them.
#[derive(Clone, Copy)]
enum Job {
    TakeBright,
    Halve,
    AddUp,
    Finish,
}

pub struct Post {
    /// The scene, and ever smaller ones; then what is added up, ending in the finished picture.
    images: Vec<(Image, vk::ImageView, vk::Extent2D)>,
    sampler: vk::Sampler,
    sets: Sets,
    pipeline: vk::Pipeline,
}

impl Post {
    pub fn new(device: &Device, memory: &mut Memory, extent: vk::Extent2D) -> Result<Self> {
        let image = |level: usize| {
            let [width, height] = [extent.width, extent.height].map(|side| side.div_ceil(1 << level));
            let usage = Usage::SAMPLED | Usage::STORAGE | Usage::TRANSFER_SRC | Usage::TRANSFER_DST;
            let image = Image::new(
                memory,
                HDR_FORMAT,
                vk::Extent2D { width, height },
                vk::SampleCountFlags::TYPE_1,
                usage,
            )?;
            let view = image.view(device, HDR_FORMAT)?;
            Ok((image, view, vk::Extent2D { width, height }))
        };
        let images = (0..=LEVELS).chain((0..LEVELS).rev()).map(image).collect::<Result<Vec<_>>>()?;
        let (device, sampler) = (&device.raw, sampler(&device.raw, None)?);
        let read = |index: usize| Resource::Sampled(images[index].1, Layout::GENERAL, sampler);
        // Each pass makes an image from the one before, and on the way up from the earlier one of its own size.
        let set = |made: usize| {
            [read(made - 1), read((made - 1).min(2 * LEVELS - made)), Resource::Storage(images[made].1)]
        };
        let push = vk::PushConstantRange { stage_flags: vk::ShaderStageFlags::COMPUTE, offset: 0, size: 4 };
        let code = spirv(include_bytes!("shaders/post.comp.spv"));
        // SAFETY: the sets are as the shader has them.
        unsafe {
            let sets = Sets::new(device, push, &(1..images.len()).map(set).collect::<Vec<_>>())?;
            let module =
                device.create_shader_module(&vk::ShaderModuleCreateInfo::default().code(&code), None)?;
            let stage = vk::PipelineShaderStageCreateInfo::default()
                .stage(push.stage_flags)
                .module(module)
                .name(c"main");
            let info = vk::ComputePipelineCreateInfo::default().stage(stage).layout(sets.layout);
            let made = device.create_compute_pipelines(vk::PipelineCache::null(), &[info], None);
            device.destroy_shader_module(module, None);
            Ok(Self { pipeline: made.map_err(|(_, error)| error)?[0], images, sampler, sets })
        }
    }

    /// Has `fill` copy the scene to an image, and returns the finished one, ready to be copied from.
    ///
    /// # Safety
    /// `cmd` must be recording outside any pass.
    pub unsafe fn record(
        &self,
        device: &Device,
        cmd: vk::CommandBuffer,
        fill: impl FnOnce(vk::Image),
    ) -> vk::Image {
        let (compute, raw, last) = (vk::PipelineBindPoint::COMPUTE, &device.raw, self.images.len() - 1);
        // SAFETY: passed on from the caller; each image is brought to its layout before it is used.
        unsafe {
            let change = |index: usize, layouts| {
                barrier(device, cmd, self.images[index].0.raw, self.images[index].0.range, layouts)
            };
            change(0, [Layout::UNDEFINED, Layout::TRANSFER_DST_OPTIMAL]);
            fill(self.images[0].0.raw);
            change(0, [Layout::TRANSFER_DST_OPTIMAL, Layout::GENERAL]);
            raw.cmd_bind_pipeline(cmd, compute, self.pipeline);
            for (made, &set) in (1..).zip(&self.sets.sets) {
                let job = match made {
                    1 => Job::TakeBright,
                    ..=LEVELS => Job::Halve,
                    _ if made < last => Job::AddUp,
                    _ => Job::Finish,
                };
                change(made, [Layout::UNDEFINED, Layout::GENERAL]);
                raw.cmd_bind_descriptor_sets(cmd, compute, self.sets.layout, 0, &[set], &[]);
                raw.cmd_push_constants(
                    cmd,
                    self.sets.layout,
                    vk::ShaderStageFlags::COMPUTE,
                    0,
                    &(job as u32).to_ne_bytes(),
                );
                let extent = self.images[made].2;
                raw.cmd_dispatch(cmd, extent.width.div_ceil(8), extent.height.div_ceil(8), 1);
                change(
                    made,
                    [
                        Layout::GENERAL,
                        if made < last { Layout::GENERAL } else { Layout::TRANSFER_SRC_OPTIMAL },
                    ],
                );
            }
        }
        self.images[last].0.raw
    }

    /// # Safety
    /// No unfinished command may use it.
    pub unsafe fn destroy(self, device: &ash::Device, memory: &mut Memory) {
        // SAFETY: passed on from the caller.
        unsafe {
            device.destroy_pipeline(self.pipeline, None);
            self.sets.destroy(device);
            device.destroy_sampler(self.sampler, None);
            for (image, view, _) in self.images {
                device.destroy_image_view(view, None);
                image.destroy(memory);
            }
        }
    }
}
