//! Bare shaders that do the least of a scenario's work, without the library: the floor that it is held against.
//!
//! These step particles and draw sparks. `triangles/` has the floor of the scenarios that draw larger shapes.

use std::ptr::null;
use std::time::Instant;

use anyhow::Result;
use ash::vk::{self, ShaderStageFlags as Stages};
use ash_particles::Particle;
use host::{Buffer, Queue, Rig, Style, median, milliseconds, spirv};

use crate::{HEIGHT, WIDTH};

const STRIDE: u32 = 32;
const RUNS: usize = 9;
/// As many as one binding and one dispatch are sure to cover. More are timed by repeating these.
const MOST: usize = 1 << 21;
/// Three sums of four bytes for each pixel.
const SUMS_BYTES: u64 = 12 * (WIDTH * HEIGHT) as u64;
const CAPTURE_SHADERS: [(Stages, &[u8]); 2] =
    [(Stages::VERTEX, include_bytes!("bare.vert.spv")), (Stages::GEOMETRY, include_bytes!("step.geom.spv"))];
const SUMS_SHADERS: [(Stages, &[u8]); 2] =
    [(Stages::VERTEX, include_bytes!("sums.vert.spv")), (Stages::FRAGMENT, include_bytes!("sums.frag.spv"))];

#[derive(Clone, Copy)]
pub struct Floor {
    /// Whether 32-byte particles are stepped through a geometry shader and transform feedback. Otherwise a compute shader copies them.
    pub captures: bool,
    /// Whether they are also summed in a buffer as sparks, which is then added to the screen.
    pub splats: bool,
}

/// The median milliseconds of a frame with the floor's work over these particles, clearing included. The screen keeps that picture.
pub fn measure(rig: &mut Rig, Floor { captures, splats }: Floor, particles: &[Particle]) -> Result<f64> {
    let repeats = particles.len().div_ceil(MOST).max(1);
    let record =
        |particle: &Particle| [particle.position.extend(particle.age), particle.velocity.extend(2.0)];
    let records: Vec<_> = particles.iter().step_by(repeats).map(record).collect();
    let (count, size) =
        (records.len() as u32, records.len().next_multiple_of(128).max(128) as u64 * u64::from(STRIDE));

    let mut usage = vk::BufferUsageFlags::STORAGE_BUFFER
        | vk::BufferUsageFlags::VERTEX_BUFFER
        | vk::BufferUsageFlags::TRANSFER_DST;
    if captures {
        usage |= vk::BufferUsageFlags::TRANSFORM_FEEDBACK_BUFFER_EXT;
    }
    let mut staging = Buffer::mapped(&mut rig.memory, size, vk::BufferUsageFlags::TRANSFER_SRC)?;
    // The records that fill up the last workgroup are as old as a spark gets, and so give no light.
    bytemuck::cast_slice_mut(staging.bytes()).fill([0.0_f32, 0.0, 0.0, 2.0]);
    staging.bytes()[..records.len() * STRIDE as usize].copy_from_slice(bytemuck::cast_slice(&records));
    let mut buffer = |size| Buffer::new(&mut rig.memory, size, usage, gpu_allocator::MemoryLocation::GpuOnly);
    let (from, to, sums) = (buffer(size)?, buffer(size)?, buffer(SUMS_BYTES)?);

    let Rig { device, queue, screen, memory, background, .. } = rig;
    let feedback = ash::ext::transform_feedback::Device::new(&device.instance, &device.raw);
    let (device, feedback) = (&device.raw, feedback.fp());
    // SAFETY: the objects are made for each other, each run waits for the device, and transform feedback is
    // used only for the floors of the feedback path.
    unsafe {
        queue.run(|cmd| {
            device.cmd_copy_buffer(cmd, staging.raw, from.raw, &[vk::BufferCopy::default().size(size)])
        })?;
        let bindings = Bindings::new(device, [from.raw, to.raw, sums.raw])?;
        let (layout, target) = (bindings.layout, (&screen.spec, screen.pass));
        let points =
            Style { topology: vk::PrimitiveTopology::POINT_LIST, attributes: (2, 4), is_blended: true };
        let triangle = Style { topology: vk::PrimitiveTopology::TRIANGLE_LIST, attributes: (0, 4), ..points };
        let pipelines @ [step, splat, add_sums] = [
            match captures {
                true => host::pipeline(device, target, layout, &CAPTURE_SHADERS, points)?,
                false => compute_pipeline(device, layout, include_bytes!("copy.comp.spv"))?,
            },
            compute_pipeline(device, layout, include_bytes!("splat.comp.spv"))?,
            host::pipeline(device, target, layout, &SUMS_SHADERS, triangle)?,
        ];
        let dispatch = |cmd, pipeline| {
            device.cmd_bind_pipeline(cmd, vk::PipelineBindPoint::COMPUTE, pipeline);
            (0..repeats).for_each(|_| device.cmd_dispatch(cmd, count.div_ceil(128), 1, 1));
        };
        let wait_for_writes = |cmd| {
            let (stages, writes) = (vk::PipelineStageFlags::ALL_COMMANDS, vk::AccessFlags::MEMORY_WRITE);
            let barrier = vk::MemoryBarrier::default().src_access_mask(writes);
            let barrier = barrier.dst_access_mask(writes | vk::AccessFlags::MEMORY_READ);
            device.cmd_pipeline_barrier(cmd, stages, stages, Default::default(), &[barrier], &[], &[]);
        };
        let capture = |cmd| {
            device.cmd_bind_pipeline(cmd, vk::PipelineBindPoint::GRAPHICS, step);
            device.cmd_bind_vertex_buffers(cmd, 0, &[from.raw], &[0]);
            (feedback.cmd_bind_transform_feedback_buffers_ext)(cmd, 0, 1, &to.raw, &0, &size);
            (feedback.cmd_begin_transform_feedback_ext)(cmd, 0, 0, null(), null());
            device.cmd_draw(cmd, count, 1, 0, 0);
            (feedback.cmd_end_transform_feedback_ext)(cmd, 0, 0, null(), null());
        };
        let work = |cmd| {
            for point in [vk::PipelineBindPoint::COMPUTE, vk::PipelineBindPoint::GRAPHICS] {
                device.cmd_bind_descriptor_sets(cmd, point, layout, 0, &[bindings.set], &[]);
            }
            if !captures {
                dispatch(cmd, step);
            }
            if splats {
                device.cmd_fill_buffer(cmd, sums.raw, 0, vk::WHOLE_SIZE, 0);
                wait_for_writes(cmd);
                dispatch(cmd, splat);
                wait_for_writes(cmd);
            }
            screen.pass(cmd, *background, || {
                screen.set_viewport(cmd, None);
                if captures {
                    (0..repeats).for_each(|_| capture(cmd));
                }
                if splats {
                    device.cmd_bind_pipeline(cmd, vk::PipelineBindPoint::GRAPHICS, add_sums);
                    device.cmd_draw(cmd, 3, 1, 0, 0);
                }
            });
        };
        let time: f64 = median_time(queue, work)?;

        pipelines.into_iter().for_each(|pipeline| device.destroy_pipeline(pipeline, None));
        device.destroy_pipeline_layout(bindings.layout, None);
        device.destroy_descriptor_pool(bindings.pool, None);
        device.destroy_descriptor_set_layout(bindings.set_layout, None);
        [staging, from, to, sums].into_iter().for_each(|buffer| buffer.destroy(memory));
        Ok(time)
    }
}

/// The median milliseconds that some commands take to be recorded and run.
pub fn median_time(queue: &mut Queue, record: impl Fn(vk::CommandBuffer)) -> Result<f64> {
    let mut timed = || {
        let start = Instant::now();
        queue.run(&record).map(|()| milliseconds(start.elapsed()))
    };
    let times = (0..=RUNS).map(|_| timed()).collect::<Result<Vec<_>>>()?;
    // The first run compiles the shaders.
    Ok(median(&times[1..]))
}

struct Bindings {
    set_layout: vk::DescriptorSetLayout,
    layout: vk::PipelineLayout,
    pool: vk::DescriptorPool,
    set: vk::DescriptorSet,
}

impl Bindings {
    /// # Safety
    /// The buffers must be storage buffers of the device.
    unsafe fn new(device: &ash::Device, buffers: [vk::Buffer; 3]) -> Result<Self> {
        let ty = vk::DescriptorType::STORAGE_BUFFER;
        let binding = vk::DescriptorSetLayoutBinding::default()
            .descriptor_type(ty)
            .descriptor_count(1)
            .stage_flags(Stages::COMPUTE | Stages::FRAGMENT);
        let (bindings, sizes) = (
            [0, 1, 2].map(|number| binding.binding(number)),
            [vk::DescriptorPoolSize { ty, descriptor_count: 3 }],
        );
        let buffers =
            buffers.map(|buffer| vk::DescriptorBufferInfo { buffer, offset: 0, range: vk::WHOLE_SIZE });
        // SAFETY: the pool and the write are for just this layout.
        unsafe {
            let set_layout = device.create_descriptor_set_layout(
                &vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings),
                None,
            )?;
            let layout = device.create_pipeline_layout(
                &vk::PipelineLayoutCreateInfo::default().set_layouts(&[set_layout]),
                None,
            )?;
            let pool = device.create_descriptor_pool(
                &vk::DescriptorPoolCreateInfo::default().max_sets(1).pool_sizes(&sizes),
                None,
            )?;
            let set = device.allocate_descriptor_sets(
                &vk::DescriptorSetAllocateInfo::default().descriptor_pool(pool).set_layouts(&[set_layout]),
            )?[0];
            device.update_descriptor_sets(
                &[vk::WriteDescriptorSet::default().dst_set(set).descriptor_type(ty).buffer_info(&buffers)],
                &[],
            );
            Ok(Self { set_layout, layout, pool, set })
        }
    }
}

/// # Safety
/// `layout` must be that of [`Bindings`], and the shader must have been written for it.
unsafe fn compute_pipeline(
    device: &ash::Device,
    layout: vk::PipelineLayout,
    code: &[u8],
) -> Result<vk::Pipeline> {
    // SAFETY: passed on from the caller.
    unsafe {
        let module =
            device.create_shader_module(&vk::ShaderModuleCreateInfo::default().code(&spirv(code)), None)?;
        let stage =
            vk::PipelineShaderStageCreateInfo::default().stage(Stages::COMPUTE).module(module).name(c"main");
        let made = device.create_compute_pipelines(
            vk::PipelineCache::null(),
            &[vk::ComputePipelineCreateInfo::default().stage(stage).layout(layout)],
            None,
        );
        device.destroy_shader_module(module, None);
        Ok(made.map_err(|(_, error)| error)?[0])
    }
}
