//! The floor of the scenarios that rasterize their particles: the same shapes, as triangles that the CPU has made ready.
//!
//! Nothing is placed, culled or sorted on the device, and `floor.rs` times the step. The sprites have no mips, and thin shapes are not filtered.

mod looks;
mod shapes;
mod sheet;

use anyhow::Result;
use ash::vk::{self, BufferUsageFlags as Usage, ImageLayout as Layout, ShaderStageFlags as Stages};
use ash_particles::Particle;
use host::{Buffer, Image, Memory, Resource, Rig, Sets, Style, barrier};
pub use looks::Look;
use shapes::{Mesh, Shapes};

use crate::floor::median_time;

/// The median milliseconds of a frame that draws some effects' particles, clearing included. The screen keeps that picture.
pub fn measure(rig: &mut Rig, effects: impl Iterator<Item = (Look, Vec<Particle>)>) -> Result<f64> {
    let (mut shapes, camera) = (Shapes::default(), rig.camera);
    let eye = camera.view.inverse().w_axis.truncate();
    effects.for_each(|(look, particles)| shapes.add(&look, particles, camera.projection * camera.view, eye));
    let (plain, sprite): (&[u8], &[u8]) =
        (include_bytes!("plain.frag.spv"), include_bytes!("sprite.frag.spv"));
    let parts = [(shapes.opaque, plain, false), (shapes.plain, plain, true), (shapes.textured, sprite, true)];

    let texture: Image = upload_sheet(rig)?;
    let Rig { device, queue, screen, memory, background, .. } = rig;
    let (view, sampler) =
        (texture.view(device, vk::Format::R8G8B8A8_SRGB)?, host::sampler(&device.raw, None)?);
    let (device, graphics) = (&device.raw, vk::PipelineBindPoint::GRAPHICS);
    // SAFETY: the objects are made for each other, and each run waits for the device.
    unsafe {
        let push = vk::PushConstantRange { stage_flags: Stages::FRAGMENT, offset: 0, size: 4 };
        let sets = Sets::new(
            device,
            push,
            &[[Resource::Sampled(view, Layout::SHADER_READ_ONLY_OPTIMAL, sampler); 3]],
        )?;
        let mut draws: Vec<(vk::Pipeline, [Buffer; 2], u32)> = Vec::new();
        for (Mesh { vertices, indices }, fragment, is_blended) in
            parts.into_iter().filter(|it| !it.0.indices.is_empty())
        {
            let shaders =
                [(Stages::VERTEX, &include_bytes!("corner.vert.spv")[..]), (Stages::FRAGMENT, fragment)];
            let style = Style { attributes: (3, 4), is_blended, ..Style::SCENERY };
            let pipeline = host::pipeline(device, (&screen.spec, screen.pass), sets.layout, &shaders, style)?;
            let buffers = [
                filled(memory, bytemuck::cast_slice(&vertices), Usage::VERTEX_BUFFER)?,
                filled(memory, bytemuck::cast_slice(&indices), Usage::INDEX_BUFFER)?,
            ];
            draws.push((pipeline, buffers, indices.len() as u32));
        }
        let time: f64 = median_time(queue, |cmd| {
            screen.pass(cmd, *background, || {
                screen.set_viewport(cmd, None);
                device.cmd_bind_descriptor_sets(cmd, graphics, sets.layout, 0, &sets.sets, &[]);
                for (pipeline, [vertices, indices], count) in &draws {
                    device.cmd_bind_pipeline(cmd, graphics, *pipeline);
                    device.cmd_bind_vertex_buffers(cmd, 0, &[vertices.raw], &[0]);
                    device.cmd_bind_index_buffer(cmd, indices.raw, 0, vk::IndexType::UINT32);
                    device.cmd_draw_indexed(cmd, *count, 1, 0, 0, 0);
                }
            })
        })?;

        for (pipeline, buffers, _) in draws {
            device.destroy_pipeline(pipeline, None);
            buffers.into_iter().for_each(|buffer| buffer.destroy(memory));
        }
        sets.destroy(device);
        device.destroy_sampler(sampler, None);
        device.destroy_image_view(view, None);
        texture.destroy(memory);
        Ok(time)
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
