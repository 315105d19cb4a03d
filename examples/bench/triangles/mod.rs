//! The floor of the scenarios that rasterize their particles: the same shapes, as triangles that the CPU has made ready.
//!
//! Nothing is placed, culled or sorted on the device, and `floor.rs` times the step. The sprites have no mips, and thin shapes are not filtered.

mod looks;
mod shapes;
mod sheet;

use anyhow::Result;
use ash::vk::{self, BufferUsageFlags as Usage, ImageLayout as Layout, ShaderStageFlags as Stages};
use ash_particles::Particle;
use host::{Buffer, Device, Image, Memory, Resource, Rig, Screen, ScreenSpec, Sets, Style, barrier};
pub use looks::Look;
use shapes::{Mesh, Shapes};

use crate::floor::median_time;
use crate::{HEIGHT, WIDTH};

const PLAIN: &[u8] = include_bytes!("plain.frag.spv");
const SPRITE: &[u8] = include_bytes!("sprite.frag.spv");
const LAYER: &[u8] = include_bytes!("layer.frag.spv");

/// The median milliseconds of a frame that draws some effects' particles, clearing included. The screen keeps that picture.
/// With a `scale` above 1, they are drawn in an image whose sides are that many times shorter, which is then laid over the screen.
pub fn measure(
    rig: &mut Rig,
    effects: impl Iterator<Item = (Look, Vec<Particle>)>,
    scale: u32,
) -> Result<f64> {
    let (mut shapes, camera) = (Shapes::default(), rig.camera);
    let eye = camera.view.inverse().w_axis.truncate();
    effects.for_each(|(look, particles)| shapes.add(&look, particles, camera.projection * camera.view, eye));
    let cover = [(shapes.cover(), LAYER, true)];
    let parts = [(shapes.opaque, PLAIN, false), (shapes.plain, PLAIN, true), (shapes.textured, SPRITE, true)];

    let texture: Image = upload_sheet(rig)?;
    let Rig { device, queue, screen, memory, background, .. } = rig;
    let (sheet, sampler) =
        (texture.view(device, vk::Format::R8G8B8A8_SRGB)?, host::sampler(&device.raw, None)?);
    // SAFETY: the objects are made for each other, each image is brought to its layout before it is used, and each run waits for the device.
    unsafe {
        let time: f64 = if scale == 1 {
            let pass = Pass::new(device, memory, screen, (sheet, sampler), parts)?;
            let time = median_time(queue, |cmd| pass.record(device, cmd, *background));
            pass.destroy(device, memory);
            time?
        } else {
            // Floats keep the faintest of many layers, as the library's picture does.
            let spec = ScreenSpec::new(WIDTH.div_ceil(scale), HEIGHT.div_ceil(scale));
            let spec = ScreenSpec { color: vk::Format::R16G16B16A16_SFLOAT, depth: None, ..spec };
            let small = Screen::new(device, memory, spec)?;
            let first = Pass::new(device, memory, &small, (sheet, sampler), parts)?;
            let second = Pass::new(device, memory, screen, (small.views[0], sampler), cover)?;
            let time = median_time(queue, |cmd| {
                first.record(device, cmd, [0.0; 4]);
                let layouts = [Layout::COLOR_ATTACHMENT_OPTIMAL, Layout::SHADER_READ_ONLY_OPTIMAL];
                barrier(device, cmd, small.color.raw, small.color.range, layouts);
                second.record(device, cmd, *background);
            });
            [first, second].into_iter().for_each(|pass| pass.destroy(device, memory));
            small.destroy(memory);
            time?
        };
        device.raw.destroy_sampler(sampler, None);
        device.raw.destroy_image_view(sheet, None);
        texture.destroy(memory);
        Ok(time)
    }
}

/// A render pass that clears a screen, and draws some meshes with one texture.
struct Pass<'a> {
    screen: &'a Screen,
    sets: Sets,
    /// Each has its vertices, its indices, and the number of those.
    draws: Vec<(vk::Pipeline, [Buffer; 2], u32)>,
}

impl<'a> Pass<'a> {
    /// Each mesh comes with its fragment shader, and with whether it is blended.
    ///
    /// # Safety
    /// The view and the sampler must be of the device, and must outlive the pass.
    unsafe fn new(
        device: &Device,
        memory: &mut Memory,
        screen: &'a Screen,
        (view, sampler): (vk::ImageView, vk::Sampler),
        meshes: impl IntoIterator<Item = (Mesh, &'static [u8], bool)>,
    ) -> Result<Self> {
        let push = vk::PushConstantRange { stage_flags: Stages::FRAGMENT, offset: 0, size: 4 };
        let texture = Resource::Sampled(view, Layout::SHADER_READ_ONLY_OPTIMAL, sampler);
        // SAFETY: passed on from the caller.
        let sets: Sets = unsafe { Sets::new(&device.raw, push, &[[texture; 3]]) }?;
        let mut draws = Vec::new();
        for (Mesh { vertices, indices }, fragment, is_blended) in
            meshes.into_iter().filter(|it| !it.0.indices.is_empty())
        {
            let shaders =
                [(Stages::VERTEX, &include_bytes!("corner.vert.spv")[..]), (Stages::FRAGMENT, fragment)];
            let (target, style) =
                ((&screen.spec, screen.pass), Style { attributes: (3, 4), is_blended, ..Style::SCENERY });
            // SAFETY: the shaders were written for this layout and these attributes.
            let pipeline = unsafe { host::pipeline(&device.raw, target, sets.layout, &shaders, style) }?;
            let buffers = [
                filled(memory, bytemuck::cast_slice(&vertices), Usage::VERTEX_BUFFER)?,
                filled(memory, bytemuck::cast_slice(&indices), Usage::INDEX_BUFFER)?,
            ];
            draws.push((pipeline, buffers, indices.len() as u32));
        }
        Ok(Self { screen, sets, draws })
    }

    /// # Safety
    /// `cmd` must be recording outside any pass, and the texture must be ready to be sampled.
    unsafe fn record(&self, device: &Device, cmd: vk::CommandBuffer, background: [f32; 4]) {
        let (Self { screen, sets, draws }, device) = (self, &device.raw);
        let graphics = vk::PipelineBindPoint::GRAPHICS;
        // SAFETY: passed on from the caller. The pipelines were made for this screen's pass.
        unsafe {
            screen.pass(cmd, background, || {
                screen.set_viewport(cmd, None);
                device.cmd_bind_descriptor_sets(cmd, graphics, sets.layout, 0, &sets.sets, &[]);
                for (pipeline, [vertices, indices], count) in draws {
                    device.cmd_bind_pipeline(cmd, graphics, *pipeline);
                    device.cmd_bind_vertex_buffers(cmd, 0, &[vertices.raw], &[0]);
                    device.cmd_bind_index_buffer(cmd, indices.raw, 0, vk::IndexType::UINT32);
                    device.cmd_draw_indexed(cmd, *count, 1, 0, 0, 0);
                }
            })
        }
    }

    /// # Safety
    /// No unfinished command may use it.
    unsafe fn destroy(self, device: &Device, memory: &mut Memory) {
        // SAFETY: passed on from the caller.
        unsafe {
            for (pipeline, buffers, _) in self.draws {
                device.raw.destroy_pipeline(pipeline, None);
                buffers.into_iter().for_each(|buffer| buffer.destroy(memory));
            }
            self.sets.destroy(&device.raw);
        }
    }
}

fn filled(memory: &mut Memory, bytes: &[u8], usage: Usage) -> Result<Buffer> {
    let mut buffer = Buffer::mapped(memory, bytes.len() as u64, usage)?;
    buffer.bytes()[..bytes.len()].copy_from_slice(bytes);
    Ok(buffer)
}

/// Makes the texture, and leaves it ready to be sampled.
fn upload_sheet(Rig { device, queue, memory, .. }: &mut Rig) -> Result<Image> {
    let extent = vk::Extent2D { width: sheet::WIDTH, height: sheet::HEIGHT };
    let usage = vk::ImageUsageFlags::SAMPLED | vk::ImageUsageFlags::TRANSFER_DST;
    let image = Image::new(memory, vk::Format::R8G8B8A8_SRGB, extent, vk::SampleCountFlags::TYPE_1, usage)?;
    let pixels: Buffer = filled(memory, &sheet::pixels(), Usage::TRANSFER_SRC)?;
    let layer = vk::ImageSubresourceLayers::default().aspect_mask(vk::ImageAspectFlags::COLOR).layer_count(1);
    let region = vk::BufferImageCopy::default().image_subresource(layer).image_extent(extent.into());
    let copied = Layout::TRANSFER_DST_OPTIMAL;
    // SAFETY: the buffer holds the whole image, which is brought to each layout before it is used. `run` waits for the device.
    unsafe {
        queue.run(|cmd| {
            barrier(device, cmd, image.raw, image.range, [Layout::UNDEFINED, copied]);
            device.raw.cmd_copy_buffer_to_image(cmd, pixels.raw, image.raw, copied, &[region]);
            barrier(device, cmd, image.raw, image.range, [copied, Layout::SHADER_READ_ONLY_OPTIMAL]);
        })?;
        pixels.destroy(memory);
    }
    Ok(image)
}
