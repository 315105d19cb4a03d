//! A host lights particles with its own clustered lights. The effect's `shade` function includes the host's GLSL, which reads the
//! host's buffers through a descriptor set that comes with the camera.

use std::path::PathBuf;

use anyhow::Result;
use ash::vk::{self, BufferUsageFlags as Usage};
use ash_particles::glam::camera::rh::{proj::vulkan, view};
use ash_particles::glam::{UVec3, Vec3, Vec4, uvec3, vec3};
use ash_particles::{Camera, Config, Effect};
use clap::Parser;
use host::{Buffer, Device, DeviceArgs, Memory, PathChoice, Resource, Rig, RigOptions, ScreenSpec, Sets};

const CELLS: UVec3 = uvec3(16, 9, 12);
const FAR: f32 = 24.0;
const LIGHT_COUNT: u32 = 32;

/// Lights smoke with a host's own clustered lights, and saves a picture.
#[derive(Parser)]
struct Arguments {
    /// The PNG file to write
    #[arg(long, value_name = "FILE", default_value = "host_lights.png")]
    output: PathBuf,
    /// Put every light in every cluster, which is slower and gives the same picture
    #[arg(long)]
    unclustered: bool,
    /// How particles are simulated
    #[arg(long, value_enum, default_value = "auto")]
    path: PathChoice,
    #[command(flatten)]
    device: DeviceArgs,
}

/// `PointLight` in `clusters.glsl`.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct PointLight {
    position: Vec3,
    range: f32,
    color: Vec4,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let (device, screen) = (Device::new((&arguments.device).into())?, ScreenSpec::new(640, 360));
    let camera = Camera::new(
        view::look_at_mat4(vec3(0.0, 2.0, 8.5), vec3(0.0, 1.6, 0.0), Vec3::Y),
        vulkan::perspective(0.75, screen.aspect(), 0.5, FAR),
    );
    let lights: Vec<PointLight> = (0..LIGHT_COUNT).map(lamp).collect();
    let mut clusters: Vec<u32> = clusters(&camera, &lights);
    if arguments.unclustered {
        clusters.fill(u32::MAX);
    }

    let grid: [Vec4; 2] = [CELLS.as_vec3().extend(FAR), Vec4::splat(0.02)];
    let mut memory = Memory::new(&device)?;
    let mut filled = |bytes: &[u8], usage: Usage| -> Result<Buffer> {
        let mut buffer = Buffer::mapped(&mut memory, bytes.len() as u64, usage)?;
        buffer.bytes()[..bytes.len()].copy_from_slice(bytes);
        Ok(buffer)
    };
    let buffers: [Buffer; 3] = [
        filled(bytemuck::cast_slice(&grid), Usage::UNIFORM_BUFFER)?,
        filled(bytemuck::cast_slice(&lights), Usage::STORAGE_BUFFER)?,
        filled(bytemuck::cast_slice(&clusters), Usage::STORAGE_BUFFER)?,
    ];
    let resources = [
        Resource::Uniform(buffers[0].raw),
        Resource::StorageBuffer(buffers[1].raw),
        Resource::StorageBuffer(buffers[2].raw),
    ];
    let stages = vk::PushConstantRange::default().stage_flags(vk::ShaderStageFlags::FRAGMENT).size(4);

    // SAFETY: the set holds what `clusters.glsl` declares, the CPU has written it before any frame, and it outlives the rig.
    unsafe {
        let sets = Sets::new(&device.raw, stages, &[resources])?;
        let with_lights = |config: Config| config.with_shading_layout(sets.set_layout, &sets.bindings);
        let mut rig = Rig::configured(&device, RigOptions::new(screen, arguments.path.into()), with_lights)?;
        rig.camera = camera.with_descriptor_set(sets.sets[0]);

        let smoke = rig.particles.load(&Effect::from_resolver("smoke.toml", &read_file)?)?;
        rig.particles.spawn(smoke, Vec3::ZERO)?;
        rig.draw(0.1)?;
        rig.picture()?.save(&arguments.output)?;

        drop(rig);
        sets.destroy(&device.raw);
        buffers.into_iter().for_each(|buffer| buffer.destroy(&mut memory));
    }
    host::print_line(format_args!("Wrote {}.", arguments.output.display()))?;
    Ok(())
}

/// Stands in for an engine's archive. The effect's `#include` is read through it too.
fn read_file(name: &str) -> std::io::Result<Vec<u8>> {
    Ok(match name {
        "smoke.toml" => include_bytes!("smoke.toml").into(),
        "smoke.glsl" => include_bytes!("smoke.glsl").into(),
        "smoke.glsl.spirv" => include_bytes!("smoke.glsl.spirv").into(),
        "clusters.glsl" => include_bytes!("clusters.glsl").into(),
        _ => return Err(std::io::ErrorKind::NotFound.into()),
    })
}

/// One of a row of lamps that winds through the smoke. Their colours run from red on the left to blue on the right.
fn lamp(number: u32) -> PointLight {
    let (along, angle) = (number as f32 / (LIGHT_COUNT - 1) as f32, number as f32 * 2.4);
    let color: Vec3 = (1.0 - 2.0 * (along - vec3(0.0, 0.5, 1.0)).abs()).max(Vec3::splat(0.03));
    PointLight {
        position: vec3(9.0 * along - 4.5, 1.5 + 1.4 * angle.sin(), 1.2 + 1.2 * angle.cos()),
        range: 2.0,
        color: (1.3 * color).extend(1.0),
    }
}

/// For each cell of the view, a bit for each light whose sphere may reach it.
fn clusters(camera: &Camera, lights: &[PointLight]) -> Vec<u32> {
    let unprojection = camera.projection.inverse();
    // A corner of the grid, in the view's space.
    let corner = |at: UVec3| {
        let share: Vec3 = at.as_vec3() / CELLS.as_vec3();
        let ray: Vec3 = unprojection.project_point3((2.0 * share - 1.0).with_z(0.5));
        ray * (share.z * FAR / -ray.z)
    };
    let cluster = |index: u32| {
        let cell: UVec3 = uvec3(index, index / CELLS.x, index / (CELLS.x * CELLS.y)) % CELLS;
        let corners = (0..8).map(|bits: u32| corner(cell + uvec3(bits & 1, bits >> 1 & 1, bits >> 2)));
        let (low, high) = corners.fold((Vec3::MAX, Vec3::MIN), |(low, high), at| (low.min(at), high.max(at)));
        let reaches = |light: &PointLight| {
            let center: Vec3 = camera.view.transform_point3(light.position);
            center.distance(center.clamp(low, high)) < light.range
        };
        lights.iter().rev().fold(0, |bits: u32, light| bits << 1 | u32::from(reaches(light)))
    };
    (0..CELLS.element_product()).map(cluster).collect()
}
