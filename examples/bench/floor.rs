//! Bare shaders that do the least of a scenario's work, without the library: the floor that it is held against.
//!
//! These step particles and draw sparks. `triangles/` has the floor of the scenarios that draw larger shapes.

use std::time::Instant;

use anyhow::Result;
use ash::vk::{self, ShaderStageFlags as Stages};
use ash_particles::Particle;
use host::{Buffer, Queue, Rig, median, milliseconds, spirv};

const STRIDE: u32 = 32;
const RUNS: usize = 9;
/// As many as one binding and one dispatch are sure to cover. More are timed by repeating these.
const MOST: usize = 1 << 21;

#[derive(Clone, Copy, PartialEq)]
pub enum Floor {
    /// A compute shader that copies 32 bytes for each particle.
    Copy,
    /// A step of 32-byte particles through a geometry shader and transform feedback.
    Capture,
    /// That step, and a geometry shader's additive quads.
    CaptureAndDraw,
}

/// The median milliseconds of a frame with the floor's work over these particles, clearing included.
pub fn measure(rig: &mut Rig, floor: Floor, particles: &[Particle]) -> Result<f64> {
    let repeats = particles.len().div_ceil(MOST).max(1);
    let record =
        |particle: &Particle| [particle.position.extend(particle.age), particle.velocity.extend(2.0)];
    let records: Vec<_> = particles.iter().step_by(repeats).map(record).collect();
    let (count, size) =
        (records.len() as u32, records.len().next_multiple_of(128).max(128) as u64 * u64::from(STRIDE));

    let mut usage = vk::BufferUsageFlags::STORAGE_BUFFER
        | vk::BufferUsageFlags::VERTEX_BUFFER
        | vk::BufferUsageFlags::TRANSFER_DST;
    if floor != Floor::Copy {
        usage |= vk::BufferUsageFlags::TRANSFORM_FEEDBACK_BUFFER_EXT;
    }
    let mut staging = Buffer::mapped(&mut rig.memory, size, vk::BufferUsageFlags::TRANSFER_SRC)?;
    staging.bytes()[..records.len() * STRIDE as usize].copy_from_slice(bytemuck::cast_slice(&records));
    let mut buffer = || Buffer::new(&mut rig.memory, size, usage, gpu_allocator::MemoryLocation::GpuOnly);
    let (from, to) = (buffer()?, buffer()?);

    let Rig { device, queue, screen, memory, background, .. } = rig;
    let feedback = ash::ext::transform_feedback::Device::new(&device.instance, &device.raw);
    let (device, feedback) = (&device.raw, feedback.fp());
    // SAFETY: the objects are made for each other, each run waits for the device, and transform feedback is
    // used only for the floors of the feedback path.
    unsafe {
        queue.run(|cmd| {
            device.cmd_copy_buffer(cmd, staging.raw, from.raw, &[vk::BufferCopy::default().size(size)])
        })?;
        let bindings = Bindings::new(device, [from.raw, to.raw])?;
        let pipelines = match floor {
            Floor::Copy => vec![copy_pipeline(device, bindings.layout)?],
            _ => vec![
                point_pipeline(device, bindings.layout, screen, None)?,
                point_pipeline(device, bindings.layout, screen, Some(include_bytes!("quad.frag.spv")))?,
            ],
        };
        let work = |cmd| {
            if floor == Floor::Copy {
                device.cmd_bind_pipeline(cmd, vk::PipelineBindPoint::COMPUTE, pipelines[0]);
                device.cmd_bind_descriptor_sets(
                    cmd,
                    vk::PipelineBindPoint::COMPUTE,
                    bindings.layout,
                    0,
                    &[bindings.set],
                    &[],
                );
                (0..repeats).for_each(|_| device.cmd_dispatch(cmd, count.div_ceil(128), 1, 1));
                return screen.pass(cmd, *background, || {});
            }
            screen.pass(cmd, *background, || {
                screen.set_viewport(cmd, None);
                device.cmd_bind_vertex_buffers(cmd, 0, &[from.raw], &[0]);
                for _ in 0..repeats {
                    device.cmd_bind_pipeline(cmd, vk::PipelineBindPoint::GRAPHICS, pipelines[0]);
                    (feedback.cmd_bind_transform_feedback_buffers_ext)(cmd, 0, 1, &to.raw, &0, &size);
                    (feedback.cmd_begin_transform_feedback_ext)(
                        cmd,
                        0,
                        0,
                        std::ptr::null(),
                        std::ptr::null(),
                    );
                    device.cmd_draw(cmd, count, 1, 0, 0);
                    (feedback.cmd_end_transform_feedback_ext)(cmd, 0, 0, std::ptr::null(), std::ptr::null());
                    if floor == Floor::CaptureAndDraw {
                        device.cmd_bind_pipeline(cmd, vk::PipelineBindPoint::GRAPHICS, pipelines[1]);
                        device.cmd_draw(cmd, count, 1, 0, 0);
                    }
                }
            });
        };
        let time: f64 = median_time(queue, work)?;

        pipelines.into_iter().for_each(|pipeline| device.destroy_pipeline(pipeline, None));
        device.destroy_pipeline_layout(bindings.layout, None);
        device.destroy_descriptor_pool(bindings.pool, None);
        device.destroy_descriptor_set_layout(bindings.set_layout, None);
        [staging, from, to].into_iter().for_each(|buffer| buffer.destroy(memory));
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
    unsafe fn new(device: &ash::Device, buffers: [vk::Buffer; 2]) -> Result<Self> {
        let ty = vk::DescriptorType::STORAGE_BUFFER;
        let binding = vk::DescriptorSetLayoutBinding::default()
            .descriptor_type(ty)
            .descriptor_count(1)
            .stage_flags(Stages::COMPUTE);
        let (bindings, sizes) =
            ([binding, binding.binding(1)], [vk::DescriptorPoolSize { ty, descriptor_count: 2 }]);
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
/// `layout` must be that of [`Bindings`].
unsafe fn copy_pipeline(device: &ash::Device, layout: vk::PipelineLayout) -> Result<vk::Pipeline> {
    // SAFETY: the shader was written for that layout.
    unsafe {
        let module = device.create_shader_module(
            &vk::ShaderModuleCreateInfo::default().code(&spirv(include_bytes!("copy.comp.spv"))),
            None,
        )?;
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

/// The quads' pipeline with a fragment shader, and the step's without.
///
/// # Safety
/// The device must have geometry shaders and transform feedback enabled.
unsafe fn point_pipeline(
    device: &ash::Device,
    layout: vk::PipelineLayout,
    screen: &host::Screen,
    fragment: Option<&[u8]>,
) -> Result<vk::Pipeline> {
    let geometry: &[u8] =
        if fragment.is_some() { include_bytes!("quad.geom.spv") } else { include_bytes!("step.geom.spv") };
    let shaders = [(Stages::VERTEX, &include_bytes!("bare.vert.spv")[..]), (Stages::GEOMETRY, geometry)];
    let shaders: Vec<_> = shaders.into_iter().chain(fragment.map(|code| (Stages::FRAGMENT, code))).collect();
    let style =
        host::Style { topology: vk::PrimitiveTopology::POINT_LIST, attributes: (2, 4), is_blended: true };
    // SAFETY: passed on from the caller; the shaders were written for these attributes.
    unsafe { host::pipeline(device, (&screen.spec, screen.pass), layout, &shaders, style) }
}
