//! The particles in a vulkano renderer, with frames in flight.
//!
//! Only plain handles and arrays pass between the two, so they need not agree on a version of ash or of a vector library.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use ash::vk::Handle as _;
use ash_particles::ash::vk as particles_vk;
use ash_particles::{
    Camera, Config, Effect, Particles, PipelineCreation, RawDevice, TargetDesc, TargetId, TargetImage,
};
use clap::Parser;
use vulkano::buffer::{Buffer, BufferCreateInfo, BufferUsage};
use vulkano::command_buffer::allocator::StandardCommandBufferAllocator;
use vulkano::command_buffer::{
    AutoCommandBufferBuilder, ClearColorImageInfo, ClearDepthStencilImageInfo, CommandBuffer,
    CommandBufferBeginInfo, CommandBufferLevel, CommandBufferUsage, CopyImageToBufferInfo,
    PrimaryAutoCommandBuffer, PrimaryCommandBufferAbstract, RecordingCommandBuffer,
};
use vulkano::device::{Device, DeviceCreateInfo, Queue, QueueCreateInfo, QueueFlags};
use vulkano::format::{ClearDepthStencilValue, Format};
use vulkano::image::{Image, ImageCreateInfo, ImageUsage};
use vulkano::instance::Instance;
use vulkano::memory::allocator::{AllocationCreateInfo, MemoryTypeFilter, StandardMemoryAllocator};
use vulkano::sync::GpuFuture;
use vulkano::sync::future::FenceSignalFuture;
use vulkano::{VulkanLibrary, VulkanObject};

const FRAMES_IN_FLIGHT: usize = 2;
const FRAMES: usize = 30;
const WIDTH: u32 = 512;
const HEIGHT: u32 = 384;
const NEAR: f32 = 1.0;
const FAR: f32 = 100.0;

/// Embeds the particles in a vulkano renderer, and saves a picture.
#[derive(Parser)]
struct Arguments {
    /// The PNG file to write
    #[arg(long, value_name = "FILE", default_value = "embed_vulkano.png")]
    output: PathBuf,
    /// Use the Vulkan device whose name contains this
    #[arg(long, value_name = "NAME", default_value = "")]
    device: String,
}

fn main() -> Result<()> {
    let arguments: Arguments = Arguments::parse();
    let renderer: Renderer = Renderer::new(&arguments.device)?;
    let raw: RawDevice = renderer.raw_device()?;
    let mut allocator = raw.allocator()?;
    // It renders a picture and ends, so a slow first frame costs nothing. A game would keep the default.
    let config = Config::new(FRAMES_IN_FLIGHT as u32).with_pipeline_creation(PipelineCreation::OnDemand);
    // SAFETY: the renderer and the allocator outlive the service.
    let mut particles: Particles = unsafe { Particles::from_raw(&raw, config, &mut *allocator) }?;
    let mut slots: Vec<Slot> =
        (0..FRAMES_IN_FLIGHT).map(|_| Slot::new(&renderer, &mut particles)).collect::<Result<_>>()?;

    // A wall stands between the two fires.
    let fire = particles.load(&Effect::shipped("fire")?)?;
    particles.spawn(fire, [2.0, 0.0, 0.0])?;
    particles.spawn(fire, [-4.0, 0.0, -9.0])?;
    let camera: Camera = Camera::from_arrays(&view_from([0.0, 2.0, 12.0]), &projection(0.8));

    for frame in 0..FRAMES {
        let slot: &mut Slot = &mut slots[frame % FRAMES_IN_FLIGHT];
        slot.wait()?;
        let scene = renderer.draw_scene(slot, 16.0)?.execute(renderer.queue.clone())?;
        scene.flush()?;

        // Vulkano cannot follow raw commands, so they get a command buffer of their own, which goes to the queue after the scene.
        let recording: RecordingCommandBuffer = renderer.begin_raw()?;
        let cmd: particles_vk::CommandBuffer = particles_vk::Handle::from_raw(recording.handle().as_raw());
        // SAFETY: `cmd` is recording outside any pass, and the frame that had this slot has finished. The slot keeps the commands
        // until their fence is signalled.
        let commands: CommandBuffer = unsafe {
            particles.simulate(cmd, 1.0 / 20.0, &mut *allocator)?;
            particles.render(cmd, &camera, slot.target, &mut *allocator)?;
            renderer.submit_raw(recording)?
        };
        // A fence waits for all that was submitted to its queue before it.
        slot.in_flight = Some((scene.boxed().then_signal_fence_and_flush()?, commands));
    }

    slots.iter_mut().try_for_each(Slot::wait)?;
    let (path, reason) = (particles.path(), particles.path_reason());
    println!("{path:?} path, since {reason}: {} particles.", particles.stats().alive);
    // SAFETY: every frame has finished.
    unsafe { particles.destroy(&mut *allocator) };
    renderer.save(&slots[(FRAMES - 1) % FRAMES_IN_FLIGHT].color, &arguments.output)
}

/// The view matrix of a camera that looks along -Z, column by column.
fn view_from([x, y, z]: [f32; 3]) -> [f32; 16] {
    [1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, -x, -y, -z, 1.0]
}

/// A perspective projection with Vulkan's Y and depth, column by column.
fn projection(field_of_view: f32) -> [f32; 16] {
    let (y, z): (f32, f32) = (1.0 / (field_of_view / 2.0).tan(), FAR / (NEAR - FAR));
    let x: f32 = y * HEIGHT as f32 / WIDTH as f32;
    [x, 0.0, 0.0, 0.0, 0.0, -y, 0.0, 0.0, 0.0, 0.0, z, -1.0, 0.0, 0.0, z * NEAR, 0.0]
}

/// What one frame in flight has to itself.
struct Slot {
    color: Arc<Image>,
    depth: Arc<Image>,
    target: TargetId,
    in_flight: Option<(FenceSignalFuture<Box<dyn GpuFuture>>, CommandBuffer)>,
}

impl Slot {
    fn new(renderer: &Renderer, particles: &mut Particles) -> Result<Self> {
        let color: Arc<Image> =
            renderer.image(Format::R8G8B8A8_SRGB, ImageUsage::COLOR_ATTACHMENT | ImageUsage::TRANSFER_SRC)?;
        let depth: Arc<Image> =
            renderer.image(Format::D32_SFLOAT, ImageUsage::DEPTH_STENCIL_ATTACHMENT | ImageUsage::SAMPLED)?;
        // Between its command buffers, vulkano keeps an image that is only an attachment in the layout for that, and one that
        // is also sampled in the general layout.
        let described = |image: &Image, layout: particles_vk::ImageLayout| -> TargetImage {
            let format = particles_vk::Format::from_raw(image.format() as i32);
            let handle: particles_vk::Image = particles_vk::Handle::from_raw(image.handle().as_raw());
            TargetImage::new(handle, format, layout)
        };
        let extent = particles_vk::Extent2D { width: WIDTH, height: HEIGHT };
        let desc: TargetDesc =
            TargetDesc::new(described(&color, particles_vk::ImageLayout::COLOR_ATTACHMENT_OPTIMAL), extent)
                .with_depth(described(&depth, particles_vk::ImageLayout::GENERAL));
        // SAFETY: the images are as described, and the slot keeps them until its last frame has finished.
        let target: TargetId = unsafe { particles.add_target(&desc) }?;
        Ok(Self { color, depth, target, in_flight: None })
    }

    fn wait(&mut self) -> Result<()> {
        if let Some((fence, _commands)) = self.in_flight.take() {
            fence.wait(None)?;
        }
        Ok(())
    }
}

/// The host's own objects, all made by vulkano.
struct Renderer {
    queue: Arc<Queue>,
    memory: Arc<StandardMemoryAllocator>,
    commands: Arc<StandardCommandBufferAllocator>,
}

impl Renderer {
    fn new(name: &str) -> Result<Self> {
        let instance: Arc<Instance> = Instance::new(VulkanLibrary::new()?, Default::default())?;
        let physical_device = instance
            .enumerate_physical_devices()?
            .find(|device| device.properties().device_name.to_lowercase().contains(&name.to_lowercase()))
            .with_context(|| format!("no Vulkan device matches \"{name}\""))?;
        let needed: QueueFlags = QueueFlags::GRAPHICS | QueueFlags::COMPUTE;
        let families = physical_device.queue_family_properties();
        let family = families.iter().position(|family| family.queue_flags.contains(needed));
        let queue_family_index: u32 = family.context("no queue has graphics and compute")? as u32;
        let queue_create_infos = vec![QueueCreateInfo { queue_family_index, ..Default::default() }];
        let (device, mut queues) =
            Device::new(physical_device, DeviceCreateInfo { queue_create_infos, ..Default::default() })?;
        Ok(Self {
            queue: queues.next().context("the device has no queue")?,
            memory: Arc::new(StandardMemoryAllocator::new_default(device.clone())),
            commands: Arc::new(StandardCommandBufferAllocator::new(device, Default::default())),
        })
    }

    fn raw_device(&self) -> Result<RawDevice> {
        let device: &Device = self.queue.device();
        let instance: &Instance = device.instance();
        // SAFETY: the function comes from the loader that made the instance, and `main` keeps the renderer for longest.
        unsafe {
            let function = instance
                .library()
                .get_instance_proc_addr(instance.handle(), c"vkGetInstanceProcAddr".as_ptr());
            Ok(RawDevice::new(
                function.context("the loader has no vkGetInstanceProcAddr")? as *const _,
                instance.handle().as_raw(),
                device.physical_device().handle().as_raw(),
                device.handle().as_raw(),
            )?)
        }
    }

    fn image(&self, format: Format, usage: ImageUsage) -> Result<Arc<Image>> {
        let (usage, extent) = (usage | ImageUsage::TRANSFER_DST, [WIDTH, HEIGHT, 1]);
        let info = ImageCreateInfo { format, usage, extent, ..Default::default() };
        Ok(Image::new(self.memory.clone(), info, Default::default())?)
    }

    fn begin(&self) -> Result<AutoCommandBufferBuilder<PrimaryAutoCommandBuffer>> {
        let (family, usage) = (self.queue.queue_family_index(), CommandBufferUsage::OneTimeSubmit);
        Ok(AutoCommandBufferBuilder::primary(self.commands.clone(), family, usage)?)
    }

    /// Fills the view with a dark blue wall at `distance`.
    fn draw_scene(&self, slot: &Slot, distance: f32) -> Result<Arc<PrimaryAutoCommandBuffer>> {
        let depth: f32 = FAR / (FAR - NEAR) * (1.0 - NEAR / distance);
        let mut builder = self.begin()?;
        builder.clear_color_image(ClearColorImageInfo {
            clear_value: [0.0, 0.0, 0.02, 1.0].into(),
            ..ClearColorImageInfo::image(slot.color.clone())
        })?;
        builder.clear_depth_stencil_image(ClearDepthStencilImageInfo {
            clear_value: ClearDepthStencilValue { depth, stencil: 0 },
            ..ClearDepthStencilImageInfo::image(slot.depth.clone())
        })?;
        Ok(builder.build()?)
    }

    fn begin_raw(&self) -> Result<RecordingCommandBuffer> {
        let info = CommandBufferBeginInfo { usage: CommandBufferUsage::OneTimeSubmit, ..Default::default() };
        let family: u32 = self.queue.queue_family_index();
        Ok(RecordingCommandBuffer::new(self.commands.clone(), family, CommandBufferLevel::Primary, info)?)
    }

    /// # Safety
    /// The commands must be valid, and the result must be kept until they have run.
    unsafe fn submit_raw(&self, recording: RecordingCommandBuffer) -> Result<CommandBuffer> {
        // SAFETY: passed on from the caller. `with` locks the queue.
        unsafe {
            let commands: CommandBuffer = recording.end()?;
            let handles: [ash::vk::CommandBuffer; 1] = [commands.handle()];
            let info = ash::vk::SubmitInfo::default().command_buffers(&handles);
            let submit = self.queue.device().fns().v1_0.queue_submit;
            self.queue.with(|_| submit(self.queue.handle(), 1, &info, ash::vk::Fence::null())).result()?;
            Ok(commands)
        }
    }

    fn save(&self, color: &Arc<Image>, path: &Path) -> Result<()> {
        let pixels = Buffer::new_slice::<u8>(
            self.memory.clone(),
            BufferCreateInfo { usage: BufferUsage::TRANSFER_DST, ..Default::default() },
            AllocationCreateInfo {
                memory_type_filter: MemoryTypeFilter::HOST_RANDOM_ACCESS,
                ..Default::default()
            },
            u64::from(4 * WIDTH * HEIGHT),
        )?;
        let mut builder = self.begin()?;
        builder.copy_image_to_buffer(CopyImageToBufferInfo::image_buffer(color.clone(), pixels.clone()))?;
        builder.build()?.execute(self.queue.clone())?.then_signal_fence_and_flush()?.wait(None)?;

        let file =
            std::fs::File::create(path).with_context(|| format!("could not write {}", path.display()))?;
        let mut encoder = png::Encoder::new(file, WIDTH, HEIGHT);
        encoder.set_color(png::ColorType::Rgba);
        encoder.write_header()?.write_image_data(&pixels.read()?)?;
        println!("Wrote {}.", path.display());
        Ok(())
    }
}
