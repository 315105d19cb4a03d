//! The particles on a stock wgpu device, reached through `as_hal`. wgpu draws the scene and submits everything.
//!
//! Two frames are in flight, and the screen is resized while they are.

use std::collections::VecDeque;
use std::path::PathBuf;

use anyhow::{Context, Result};
use ash_particles::ash::vk::{self, ImageLayout as Layout};
use ash_particles::glam::camera::rh::{proj::vulkan, view};
use ash_particles::glam::{Vec3, vec3};
use ash_particles::{Camera, Config, Effect, Particles, PipelineCreation, TargetDesc, TargetId, TargetImage};
use clap::Parser;
use gpu_allocator::vulkan::{Allocator, AllocatorCreateDesc};
use wgpu::hal::api::Vulkan;
use wgpu::{TextureFormat, TextureUsages, TextureUses};

const FRAMES_IN_FLIGHT: u32 = 2;
/// The size of the screen before the resize, and after it.
const FIRST_SIZE: wgpu::Extent3d = wgpu::Extent3d { width: 320, height: 240, depth_or_array_layers: 1 };
const SIZE: wgpu::Extent3d = wgpu::Extent3d { width: 512, height: 384, depth_or_array_layers: 1 };

/// Embeds the particles in a wgpu renderer, and saves a picture.
#[derive(Parser)]
struct Arguments {
    /// The PNG file to write
    #[arg(long, value_name = "FILE", default_value = "embed_wgpu.png")]
    output: PathBuf,
    /// Use the Vulkan device whose name contains this
    #[arg(long, value_name = "NAME", default_value = "")]
    device: String,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor {
        backends: wgpu::Backends::VULKAN,
        flags: wgpu::InstanceFlags::empty(),
        ..wgpu::InstanceDescriptor::new_without_display_handle()
    });
    let mut adapters = pollster::block_on(instance.enumerate_adapters(wgpu::Backends::VULKAN)).into_iter();
    let adapter = adapters
        .find(|adapter| adapter.get_info().name.to_lowercase().contains(&arguments.device.to_lowercase()));
    let adapter = adapter.with_context(|| format!("no Vulkan device matches \"{}\"", arguments.device))?;
    let (device, queue) = pollster::block_on(adapter.request_device(&wgpu::DeviceDescriptor::default()))?;

    let color: wgpu::Texture = play(&device, &queue)?;
    save(&device, &queue, &color, &arguments.output)
}

/// The textures that frames are drawn to, and the target that names them.
struct Screen {
    color: wgpu::Texture,
    depth: wgpu::Texture,
    target: TargetId,
}

impl Screen {
    /// # Safety
    /// The service must be of this device.
    unsafe fn new(device: &wgpu::Device, particles: &mut Particles, size: wgpu::Extent3d) -> Result<Self> {
        let texture = |format: TextureFormat, usage: TextureUsages| {
            device.create_texture(&wgpu::TextureDescriptor {
                label: None,
                size,
                mip_level_count: 1,
                sample_count: 1,
                dimension: wgpu::TextureDimension::D2,
                format,
                usage: TextureUsages::RENDER_ATTACHMENT | usage,
                view_formats: &[],
            })
        };
        let color = texture(TextureFormat::Rgba8UnormSrgb, TextureUsages::COPY_SRC);
        let depth = texture(TextureFormat::Depth32Float, TextureUsages::TEXTURE_BINDING);
        // SAFETY: `draw_scene` sets the layouts that are named here. It uses the textures in the same submission as the particles
        // do, so wgpu keeps them alive until that has finished.
        let target: TargetId = unsafe {
            let image = |texture: &wgpu::Texture| {
                texture.as_hal::<Vulkan>().map(|hal| hal.raw_handle()).context("the texture is gone")
            };
            let color =
                TargetImage::new(image(&color)?, vk::Format::R8G8B8A8_SRGB, Layout::COLOR_ATTACHMENT_OPTIMAL);
            let depth = TargetImage::new(
                image(&depth)?,
                vk::Format::D32_SFLOAT,
                Layout::DEPTH_STENCIL_READ_ONLY_OPTIMAL,
            );
            let extent = vk::Extent2D { width: size.width, height: size.height };
            particles.add_target(&TargetDesc::new(color, extent).with_depth(depth))?
        };
        Ok(Self { color, depth, target })
    }
}

/// Plays two fires for a while, and returns the last picture.
fn play(device: &wgpu::Device, queue: &wgpu::Queue) -> Result<wgpu::Texture> {
    let view = view::look_at_mat4(vec3(0.0, 2.0, 12.0), vec3(0.0, 2.0, 0.0), Vec3::Y);
    // wgpu flips its viewport for its own projections. One with Vulkan's Y gives the same picture without that.
    let projection = vulkan::perspective(0.8, 4.0 / 3.0, 1.0, 100.0);
    // The wall stands between the two fires.
    let wall_depth = projection.project_point3(Vec3::NEG_Z * 16.0).z;

    // SAFETY: wgpu keeps the handles alive, and the oldest frame in flight is waited for before each `simulate`.
    unsafe {
        let hal = device.as_hal::<Vulkan>().context("wgpu is not on Vulkan")?;
        let (instance, physical_device, raw_device) =
            (hal.shared_instance().raw_instance(), hal.raw_physical_device(), hal.raw_device());
        let mut allocator = Allocator::new(&AllocatorCreateDesc {
            instance: instance.clone(),
            device: raw_device.clone(),
            physical_device,
            debug_settings: Default::default(),
            buffer_device_address: false,
            allocation_sizes: Default::default(),
        })?;
        // It renders a picture and ends, so a slow first frame costs nothing. A game would keep the default.
        let config = Config::new(FRAMES_IN_FLIGHT).with_pipeline_creation(PipelineCreation::OnDemand);
        let mut particles = Particles::new(instance, physical_device, raw_device, config, &mut allocator)?;

        let mut screen: Screen = Screen::new(device, &mut particles, FIRST_SIZE)?;
        let fire = particles.load(&Effect::shipped("fire")?)?;
        particles.spawn(fire, Vec3::X * 2.0)?;
        particles.spawn(fire, vec3(-4.0, 0.0, -9.0))?;

        let mut in_flight: VecDeque<wgpu::SubmissionIndex> = VecDeque::new();
        for frame in 0..30 {
            if in_flight.len() == FRAMES_IN_FLIGHT as usize {
                device
                    .poll(wgpu::PollType::Wait { submission_index: in_flight.pop_front(), timeout: None })?;
            }
            if frame == 20 {
                // Nothing has to wait for the frames that still draw to the old screen.
                particles.remove_target(screen.target)?;
                screen = Screen::new(device, &mut particles, SIZE)?;
            }
            // Raw commands need an encoder that wgpu's own calls never touch.
            let mut raw = device.create_command_encoder(&Default::default());
            raw.as_hal_mut::<Vulkan, _, _>(|encoder| -> Result<()> {
                let cmd = encoder.context("wgpu is not on Vulkan")?.raw_handle();
                particles.simulate(cmd, 1.0 / 20.0, &mut allocator)?;
                Ok(particles.render(cmd, &Camera::new(view, projection), screen.target, &mut allocator)?)
            })?;
            let scene: wgpu::CommandBuffer = draw_scene(device, &screen.color, &screen.depth, wall_depth);
            in_flight.push_back(queue.submit([scene, raw.finish()]));
        }
        device.poll(wgpu::PollType::wait_indefinitely())?;
        println!(
            "{:?} path, since {}: {} particles.",
            particles.path(),
            particles.path_reason(),
            particles.stats().alive
        );
        particles.destroy(&mut allocator);
        Ok(screen.color)
    }
}

/// Fills the view with a dark blue wall, and leaves the textures in the states that the target names.
fn draw_scene(
    device: &wgpu::Device,
    color: &wgpu::Texture,
    depth: &wgpu::Texture,
    wall_depth: f32,
) -> wgpu::CommandBuffer {
    let mut encoder = device.create_command_encoder(&Default::default());
    let blue = wgpu::LoadOp::Clear(wgpu::Color { r: 0.0, g: 0.0, b: 0.02, a: 1.0 });
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(wgpu::RenderPassColorAttachment {
            view: &color.create_view(&Default::default()),
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations { load: blue, store: wgpu::StoreOp::Store },
        })],
        depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
            view: &depth.create_view(&Default::default()),
            depth_ops: Some(wgpu::Operations {
                load: wgpu::LoadOp::Clear(wall_depth),
                store: wgpu::StoreOp::Store,
            }),
            stencil_ops: None,
        }),
        ..Default::default()
    });
    let states = [(color, TextureUses::COLOR_TARGET), (depth, TextureUses::RESOURCE)];
    let transitions =
        states.into_iter().map(|(texture, state)| wgpu::TextureTransition { texture, selector: None, state });
    encoder.transition_resources(std::iter::empty(), transitions);
    encoder.finish()
}

fn save(
    device: &wgpu::Device,
    queue: &wgpu::Queue,
    color: &wgpu::Texture,
    path: &std::path::Path,
) -> Result<()> {
    let buffer = device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: u64::from(4 * SIZE.width * SIZE.height),
        usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
        mapped_at_creation: false,
    });
    let layout =
        wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(4 * SIZE.width), rows_per_image: None };
    let mut encoder = device.create_command_encoder(&Default::default());
    encoder.copy_texture_to_buffer(
        color.as_image_copy(),
        wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
        SIZE,
    );
    queue.submit([encoder.finish()]);
    buffer.map_async(wgpu::MapMode::Read, .., drop);
    device.poll(wgpu::PollType::wait_indefinitely())?;

    let file = std::fs::File::create(path).with_context(|| format!("could not write {}", path.display()))?;
    let mut encoder = png::Encoder::new(file, SIZE.width, SIZE.height);
    encoder.set_color(png::ColorType::Rgba);
    encoder.write_header()?.write_image_data(&buffer.get_mapped_range(..))?;
    println!("Wrote {}.", path.display());
    Ok(())
}
