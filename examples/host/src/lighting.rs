//! A [`Weather`] on the GPU: the sun's shadow map and transmittance image, which the scenery and the particles both
//! draw to and read.

use std::sync::Arc;

use anyhow::Result;
use ash::vk::{self, ImageLayout as Layout};
use ash_particles::glam::camera::rh::{proj::vulkan, view};
use ash_particles::glam::{Vec3, Vec4};
use ash_particles::{
    Camera, Content, Environment, ImageDesc, ImageId, LightLayer, Particles, TargetDesc, TargetId,
    TargetImage,
};

use crate::descriptors::{Resource, Sets, sampler};
use crate::post::HDR_FORMAT;
use crate::{Buffer, Device, Memory, Screen, ScreenSpec, Style, Weather, barrier, pipeline};

const SHADOW_SIDE: u32 = 1024;
/// Smoke is soft, and costs by the pixel.
const TRANSMITTANCE_SIDE: u32 = 256;
const DEPTH: vk::Format = vk::Format::D32_SFLOAT;
/// Those in which each of the two is drawn and read.
const LAYOUTS: [[Layout; 2]; 2] = [
    [Layout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL, Layout::DEPTH_STENCIL_READ_ONLY_OPTIMAL],
    [Layout::COLOR_ATTACHMENT_OPTIMAL, Layout::SHADER_READ_ONLY_OPTIMAL],
];
/// The rows of `Weather` in `shaders/lit.frag`.
const ROWS: usize = 9 + 2 * 8;
const STAGES: vk::ShaderStageFlags = vk::ShaderStageFlags::ALL_GRAPHICS;

pub struct Lighting {
    pub weather: Weather,
    /// The shadow map is the first one's depth, and the transmittance the second one's colour.
    screens: [Screen; 2],
    targets: [TargetId; 2],
    images: [ImageId; 2],
    uniforms: Buffer,
    samplers: [vk::Sampler; 2],
    sets: Sets,
    pipeline: vk::Pipeline,
    device: Arc<Device>,
}

impl Lighting {
    /// How many of the library's views it draws in a frame, before all others.
    pub const VIEWS: usize = 2;

    pub fn new(
        device: &Arc<Device>,
        memory: &mut Memory,
        particles: &mut Particles,
        screen: &Screen,
        weather: Weather,
    ) -> Result<Self> {
        let shadow = Screen::new(
            device,
            memory,
            ScreenSpec { color: vk::Format::R8_UNORM, ..ScreenSpec::new(SHADOW_SIDE, SHADOW_SIDE) },
        )?;
        let smoke = ScreenSpec {
            color: HDR_FORMAT,
            depth: None,
            ..ScreenSpec::new(TRANSMITTANCE_SIDE, TRANSMITTANCE_SIDE)
        };
        let smoke = Screen::new(device, memory, smoke)?;
        let depth = shadow.depth.as_ref().map(|image| image.raw).unwrap_or_default();
        let usage = vk::BufferUsageFlags::UNIFORM_BUFFER | vk::BufferUsageFlags::TRANSFER_DST;
        let uniforms = Buffer::new(memory, 16 * ROWS as u64, usage, gpu_allocator::MemoryLocation::GpuOnly)?;
        let samplers =
            [sampler(&device.raw, Some(vk::CompareOp::LESS_OR_EQUAL))?, sampler(&device.raw, None)?];
        let resources = [
            Resource::Uniform(uniforms.raw),
            Resource::Sampled(shadow.views[1], LAYOUTS[0][1], samplers[0]),
            Resource::Sampled(smoke.views[0], LAYOUTS[1][1], samplers[1]),
        ];
        let shaders = [
            (vk::ShaderStageFlags::VERTEX, &include_bytes!("shaders/lit.vert.spv")[..]),
            (vk::ShaderStageFlags::FRAGMENT, &include_bytes!("shaders/lit.frag.spv")[..]),
        ];
        let depth_target = TargetDesc::new(TargetImage::new(depth, DEPTH, LAYOUTS[0][0]), shadow.spec.extent);
        // SAFETY: the images are as described, and are destroyed only when the device is idle. The set is as the shaders have it.
        unsafe {
            let sets = Sets::new(
                &device.raw,
                vk::PushConstantRange { stage_flags: STAGES, offset: 0, size: 80 },
                &[resources],
            )?;
            Ok(Self {
                weather,
                targets: [
                    particles.add_target(&depth_target.with_content(Content::Depth))?,
                    particles.add_target(&smoke.target().with_content(Content::Transmittance))?,
                ],
                images: [
                    particles.add_image(&ImageDesc::layers(
                        depth,
                        DEPTH,
                        LAYOUTS[0][1],
                        shadow.spec.extent,
                        1,
                    ))?,
                    particles.add_image(&ImageDesc::layers(
                        smoke.color.raw,
                        HDR_FORMAT,
                        LAYOUTS[1][1],
                        smoke.spec.extent,
                        1,
                    ))?,
                ],
                screens: [shadow, smoke],
                uniforms,
                samplers,
                pipeline: pipeline(
                    &device.raw,
                    (&screen.spec, screen.pass),
                    sets.layout,
                    &shaders,
                    Style::SCENERY,
                )?,
                sets,
                device: device.clone(),
            })
        }
    }

    /// Draws the scenery and the particles from the sun, and tells the particles and the shaders of the weather.
    ///
    /// # Safety
    /// `cmd` must be the current frame's, outside any pass. `scenery` must be a buffer with so many of a mesh's vertices.
    pub unsafe fn record(
        &self,
        cmd: vk::CommandBuffer,
        particles: &mut Particles,
        memory: &mut Memory,
        scenery: Option<(vk::Buffer, u32)>,
    ) -> Result<()> {
        let (Weather { sun, fog, shadowed: (middle, radius), .. }, [shadow, smoke]) =
            (self.weather.clone(), &self.screens);
        let (to_sun, texel) = (sun.direction.normalize(), 2.0 * radius / SHADOW_SIDE as f32);
        let camera = Camera::new(
            view::look_at_mat4(middle + to_sun * 2.0 * radius, middle, Vec3::Y),
            vulkan::orthographic(-radius, radius, -radius, radius, 0.0, 4.0 * radius),
        );
        let mut environment = Environment::default();
        environment.lights = self.weather.lamps.clone();
        environment.ambient = Some([0.8, 0.8, 1.2, 0.4, 0.8, 0.8].map(|share| sun.ambient * share));
        environment.shadow = Some((self.images[0], vec![LightLayer::new(camera, 0)]));
        environment.shadow_bias = 4.0 * texel;
        environment.transmittance = Some((self.images[1], LightLayer::new(camera, 0)));
        environment.fog = Some(fog);

        let mut rows: Vec<_> = (camera.projection * camera.view).to_cols_array_2d().map(Vec4::from).into();
        rows.extend([
            to_sun.extend(texel),
            sun.color.extend(0.0),
            sun.ambient.extend(0.0),
            fog.color.extend(fog.density),
        ]);
        rows.push(Vec4::new(fog.ground_density, fog.falloff, 0.0, 0.0));
        // The particles take the lights of effects by themselves, so only the scenery is told of those.
        let of_effects = particles.lights().map(|(_, light)| light);
        rows.extend(
            environment
                .lights
                .iter()
                .copied()
                .chain(of_effects)
                .flat_map(|lamp| [lamp.position.extend(lamp.range), lamp.color.extend(0.0)]),
        );
        rows.resize(ROWS, Vec4::ZERO);
        let (raw, all) = (&self.device.raw, vk::PipelineStageFlags::ALL_COMMANDS);
        let written = vk::MemoryBarrier::default().src_access_mask(vk::AccessFlags::MEMORY_WRITE);
        let written = [written.dst_access_mask(vk::AccessFlags::MEMORY_READ | vk::AccessFlags::MEMORY_WRITE)];
        // SAFETY: passed on from the caller; each pass leaves its images in the layouts of their targets.
        unsafe {
            raw.cmd_pipeline_barrier(cmd, all, all, vk::DependencyFlags::empty(), &written, &[], &[]);
            raw.cmd_update_buffer(cmd, self.uniforms.raw, 0, bytemuck::cast_slice(&rows));
            raw.cmd_pipeline_barrier(cmd, all, all, vk::DependencyFlags::empty(), &written, &[], &[]);
            shadow.pass(cmd, [0.0; 4], || {
                scenery
                    .into_iter()
                    .for_each(|(vertices, count)| shadow.draw_mesh(cmd, &camera, vertices, count))
            });
            smoke.pass(cmd, [1.0; 4], || ());
            let drawn =
                self.targets.iter().try_for_each(|&target| particles.render(cmd, &camera, target, memory));
            for (image, layouts) in shadow.depth.iter().chain([&smoke.color]).zip(LAYOUTS) {
                barrier(&self.device, cmd, image.raw, image.range, layouts);
            }
            Ok(drawn.and(particles.set_environment(&environment))?)
        }
    }

    /// # Safety
    /// As [`Screen::draw_mesh`], after [`record`](Self::record). The screen must be like the one that this was made for.
    pub unsafe fn draw_mesh(
        &self,
        cmd: vk::CommandBuffer,
        screen: &Screen,
        camera: &Camera,
        vertices: vk::Buffer,
        count: u32,
    ) {
        let push = [
            &(camera.projection * camera.view).to_cols_array()[..],
            &camera.view.inverse().w_axis.to_array(),
        ]
        .concat();
        let (device, graphics) = (&self.device.raw, vk::PipelineBindPoint::GRAPHICS);
        // SAFETY: passed on from the caller.
        unsafe {
            device.cmd_bind_pipeline(cmd, graphics, self.pipeline);
            screen.set_viewport(cmd, camera.viewport);
            device.cmd_bind_descriptor_sets(cmd, graphics, self.sets.layout, 0, &self.sets.sets, &[]);
            device.cmd_push_constants(cmd, self.sets.layout, STAGES, 0, bytemuck::cast_slice(&push));
            device.cmd_bind_vertex_buffers(cmd, 0, &[vertices], &[0]);
            device.cmd_draw(cmd, count, 1, 0, 0);
        }
    }

    /// # Safety
    /// No unfinished command may use it.
    pub unsafe fn destroy(self, particles: &mut Particles, memory: &mut Memory) -> Result<()> {
        let device = &self.device.raw;
        // SAFETY: passed on from the caller.
        unsafe {
            device.destroy_pipeline(self.pipeline, None);
            self.sets.destroy(device);
            self.samplers.into_iter().for_each(|sampler| device.destroy_sampler(sampler, None));
            self.uniforms.destroy(memory);
            self.screens.into_iter().for_each(|screen| screen.destroy(memory));
        }
        self.targets.into_iter().try_for_each(|target| particles.remove_target(target))?;
        self.images.into_iter().try_for_each(|image| particles.remove_image(image))?;
        Ok(particles.set_environment(&Environment::default())?)
    }
}
