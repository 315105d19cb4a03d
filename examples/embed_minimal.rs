//! The least that a host can be: one file, raw ash, Vulkan 1.1, a classic render pass and no optional feature.
//!
//! It draws a wall with a fire behind it, and saves the picture. All the particle code is between the marks.

use std::ffi::{CStr, c_char};
use std::path::PathBuf;

use anyhow::{Context, Result};
use ash::khr::{portability_enumeration, portability_subset};
use ash::vk::{self, ImageLayout as Layout};
use ash_particles::glam::camera::rh::{proj::vulkan::perspective, view::look_at_mat4};
use ash_particles::glam::{Vec3, vec3};
use clap::Parser;
use gpu_allocator::MemoryLocation;
use gpu_allocator::vulkan::{
    Allocation, AllocationCreateDesc, AllocationScheme, Allocator, AllocatorCreateDesc,
};
// particles {
use ash_particles::{Camera, Config, Effect, Particles, TargetDesc, TargetImage, Uses};
// }

const EXTENT: vk::Extent2D = vk::Extent2D { width: 480, height: 360 };
const COLOR: (vk::Format, Layout) = (vk::Format::R8G8B8A8_SRGB, Layout::COLOR_ATTACHMENT_OPTIMAL);
const DEPTH: (vk::Format, Layout) = (vk::Format::D16_UNORM, Layout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL);
const FRAMES_IN_FLIGHT: u32 = 1;

/// Embeds the particles in the smallest possible Vulkan 1.1 host, and saves a picture.
#[derive(Parser)]
struct Arguments {
    /// The PNG file to write
    #[arg(long, value_name = "FILE", default_value = "embed_minimal.png")]
    output: PathBuf,
    /// Use the Vulkan device whose name contains this
    #[arg(long, value_name = "NAME", default_value = "")]
    device: String,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    // SAFETY: loading the system's Vulkan loader runs no code but its own.
    let entry = unsafe { ash::Entry::load() }?;
    let application = vk::ApplicationInfo::default().api_version(vk::API_VERSION_1_1);
    // SAFETY: it names no layer.
    let offered = unsafe { entry.enumerate_instance_extension_properties(None) }?;
    let portable = if_offered(&offered, portability_enumeration::NAME);
    let info =
        vk::InstanceCreateInfo::default().application_info(&application).enabled_extension_names(&portable);
    let flags = if portable.is_empty() {
        Default::default()
    } else {
        vk::InstanceCreateFlags::ENUMERATE_PORTABILITY_KHR
    };
    // SAFETY: it asks only for what is offered.
    let instance = unsafe { entry.create_instance(&info.flags(flags), None) }?;
    let (physical_device, family) = find_device(&instance, &arguments.device)?;
    let queues = [vk::DeviceQueueCreateInfo::default().queue_family_index(family).queue_priorities(&[1.0])];
    // SAFETY: the device is the instance's.
    let offered = unsafe { instance.enumerate_device_extension_properties(physical_device) }?;
    let subset = if_offered(&offered, portability_subset::NAME);
    let info = vk::DeviceCreateInfo::default().queue_create_infos(&queues).enabled_extension_names(&subset);
    // SAFETY: the queue family is the device's.
    let device = unsafe { instance.create_device(physical_device, &info, None) }?;
    let mut allocator = Allocator::new(&AllocatorCreateDesc {
        instance: instance.clone(),
        device: device.clone(),
        physical_device,
        debug_settings: Default::default(),
        buffer_device_address: false,
        allocation_sizes: Default::default(),
    })?;
    // SAFETY: so is the allocator.
    let scene = unsafe { Scene::new(&device, &mut allocator, family) }?;
    let (color_image, depth_image) = (scene.images[0], scene.images[1]);
    let view = look_at_mat4(vec3(0.0, 2.0, 12.0), vec3(0.0, 2.0, 0.0), Vec3::Y);
    let projection = perspective(0.8, 4.0 / 3.0, 1.0, 100.0);

    // particles {
    let config = Config::new(FRAMES_IN_FLIGHT).with_uses(Uses::default().with_debug_views(&[]));
    // SAFETY: the device and its allocator outlive the service.
    let mut particles =
        unsafe { Particles::new(&instance, physical_device, &device, config, &mut allocator) }?;
    let color = TargetImage::new(color_image, COLOR.0, COLOR.1);
    let depth = TargetImage::new(depth_image, DEPTH.0, DEPTH.1);
    // SAFETY: the images are as described, and outlive the frames.
    let target = unsafe { particles.add_target(&TargetDesc::new(color, EXTENT).with_depth(depth)) }?;
    let fire = particles.load(&Effect::shipped("fire")?)?;
    let torch = particles.spawn(fire, Vec3::ZERO)?;
    // }

    for frame in 0..60 {
        // SAFETY: the frame before has been waited for.
        let cmd = unsafe { scene.begin(&device) }?;
        let place = Vec3::X * (frame as f32 / 60.0 - 1.0);
        // particles {
        particles.set_transform(torch, place)?;
        // SAFETY: `cmd` is recording outside any pass, and the oldest frame has finished.
        unsafe { particles.simulate(cmd, 1.0 / 30.0, &mut allocator) }?;
        // }
        // SAFETY: the frame has begun.
        unsafe { scene.draw(&device) };
        // particles {
        // SAFETY: likewise, and the images are in their layouts.
        unsafe { particles.render(cmd, &Camera::new(view, projection), target, &mut allocator) }?;
        // }
        // SAFETY: the scene has been drawn.
        unsafe { scene.copy_and_finish(&device) }?;
    }

    // particles {
    // SAFETY: every frame has finished.
    unsafe { particles.destroy(&mut allocator) };
    // }
    let saved = scene.save(&arguments.output);
    // SAFETY: likewise, and all is destroyed in the reverse of the order in which it was made.
    unsafe {
        scene.destroy(&device, &mut allocator)?;
        drop(allocator);
        device.destroy_device(None);
        instance.destroy_instance(None);
    }
    saved.map(|()| println!("Wrote {}.", arguments.output.display()))
}

/// The extension, if it is among those offered. MoltenVK needs one of the instance's and one of the device's.
fn if_offered(offered: &[vk::ExtensionProperties], name: &'static CStr) -> Vec<*const c_char> {
    offered.iter().filter(|each| each.extension_name_as_c_str() == Ok(name)).map(|_| name.as_ptr()).collect()
}

/// A device with the name, and its queue family for graphics and compute.
fn find_device(instance: &ash::Instance, name: &str) -> Result<(vk::PhysicalDevice, u32)> {
    // SAFETY: the devices are those that the instance lists.
    unsafe {
        let suitable = instance.enumerate_physical_devices()?.into_iter().find_map(|device| {
            let its_name = instance
                .get_physical_device_properties(device)
                .device_name_as_c_str()
                .ok()?
                .to_string_lossy()
                .to_lowercase();
            let families = instance.get_physical_device_queue_family_properties(device);
            let family = families.iter().position(|family| {
                family.queue_flags.contains(vk::QueueFlags::GRAPHICS | vk::QueueFlags::COMPUTE)
            })?;
            its_name.contains(&name.to_lowercase()).then_some((device, family as u32))
        });
        suitable.with_context(|| format!("no Vulkan device matches \"{name}\""))
    }
}

/// The host's renderer. Its methods need the device that it was made with, and must be called in `main`'s order.
struct Scene {
    images: Vec<vk::Image>,
    views: Vec<vk::ImageView>,
    pixels: vk::Buffer,
    /// The images', then the buffer's.
    memory: Vec<Allocation>,
    pass: vk::RenderPass,
    framebuffer: vk::Framebuffer,
    pool: vk::CommandPool,
    cmd: vk::CommandBuffer,
    queue: vk::Queue,
}

impl Scene {
    /// # Safety
    /// The allocator and the queue family must be the device's.
    unsafe fn new(device: &ash::Device, allocator: &mut Allocator, family: u32) -> Result<Self> {
        use vk::ImageUsageFlags as Usage;
        let (mut images, mut views, mut memory, mut attachments) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let mut allocate = |requirements, location, linear| {
            let allocation_scheme = AllocationScheme::GpuAllocatorManaged;
            allocator.allocate(&AllocationCreateDesc {
                name: "scene",
                requirements,
                location,
                linear,
                allocation_scheme,
            })
        };
        // SAFETY: each object is described by the ones made before it.
        unsafe {
            for ((format, layout), usage, aspect) in [
                (COLOR, Usage::COLOR_ATTACHMENT | Usage::TRANSFER_SRC, vk::ImageAspectFlags::COLOR),
                (DEPTH, Usage::DEPTH_STENCIL_ATTACHMENT | Usage::SAMPLED, vk::ImageAspectFlags::DEPTH),
            ] {
                let info = vk::ImageCreateInfo::default()
                    .image_type(vk::ImageType::TYPE_2D)
                    .format(format)
                    .extent(EXTENT.into());
                let image = device.create_image(
                    &info.mip_levels(1).array_layers(1).samples(vk::SampleCountFlags::TYPE_1).usage(usage),
                    None,
                )?;
                let allocation =
                    allocate(device.get_image_memory_requirements(image), MemoryLocation::GpuOnly, false)?;
                device.bind_image_memory(image, allocation.memory(), allocation.offset())?;
                let info = vk::ImageViewCreateInfo::default()
                    .image(image)
                    .view_type(vk::ImageViewType::TYPE_2D)
                    .format(format);
                views.push(device.create_image_view(&info.subresource_range(whole(aspect)), None)?);
                images.push(image);
                memory.push(allocation);
                let attachment =
                    vk::AttachmentDescription::default().format(format).samples(vk::SampleCountFlags::TYPE_1);
                attachments.push(attachment.load_op(vk::AttachmentLoadOp::CLEAR).final_layout(layout));
            }
            let info = vk::BufferCreateInfo::default().size(u64::from(4 * EXTENT.width * EXTENT.height));
            let pixels = device.create_buffer(&info.usage(vk::BufferUsageFlags::TRANSFER_DST), None)?;
            let allocation =
                allocate(device.get_buffer_memory_requirements(pixels), MemoryLocation::GpuToCpu, true)?;
            device.bind_buffer_memory(pixels, allocation.memory(), allocation.offset())?;
            memory.push(allocation);

            let color = [vk::AttachmentReference { attachment: 0, layout: COLOR.1 }];
            let depth = vk::AttachmentReference { attachment: 1, layout: DEPTH.1 };
            let subpass = [vk::SubpassDescription::default()
                .color_attachments(&color)
                .depth_stencil_attachment(&depth)];
            let pass = device.create_render_pass(
                &vk::RenderPassCreateInfo::default().attachments(&attachments).subpasses(&subpass),
                None,
            )?;
            let info = vk::FramebufferCreateInfo::default().render_pass(pass).attachments(&views);
            let framebuffer =
                device.create_framebuffer(&info.width(EXTENT.width).height(EXTENT.height).layers(1), None)?;

            let pool = device.create_command_pool(
                &vk::CommandPoolCreateInfo::default().queue_family_index(family),
                None,
            )?;
            let cmd = device.allocate_command_buffers(
                &vk::CommandBufferAllocateInfo::default().command_pool(pool).command_buffer_count(1),
            )?[0];
            Ok(Self {
                images,
                views,
                pixels,
                memory,
                pass,
                framebuffer,
                pool,
                cmd,
                queue: device.get_device_queue(family, 0),
            })
        }
    }

    /// # Safety
    /// The last frame must have finished.
    unsafe fn begin(&self, device: &ash::Device) -> Result<vk::CommandBuffer> {
        // SAFETY: passed on from the caller.
        unsafe {
            device.reset_command_pool(self.pool, vk::CommandPoolResetFlags::empty())?;
            device.begin_command_buffer(self.cmd, &vk::CommandBufferBeginInfo::default())?;
        }
        Ok(self.cmd)
    }

    /// A night sky, and a grey wall over the left half. Clears are enough for that, so this host has no shaders.
    ///
    /// # Safety
    /// The frame must have begun.
    unsafe fn draw(&self, device: &ash::Device) {
        let clears = |float32, depth| {
            [
                vk::ClearValue { color: vk::ClearColorValue { float32 } },
                vk::ClearValue { depth_stencil: vk::ClearDepthStencilValue { depth, stencil: 0 } },
            ]
        };
        let (sky, [color, depth]) = (clears([0.0, 0.0, 0.02, 1.0], 1.0), clears([0.1, 0.1, 0.1, 1.0], 0.5));
        let wall = [(vk::ImageAspectFlags::COLOR, color), (vk::ImageAspectFlags::DEPTH, depth)];
        let wall = wall.map(|(aspect_mask, clear_value)| vk::ClearAttachment {
            aspect_mask,
            color_attachment: 0,
            clear_value,
        });
        let rect = vk::Extent2D { width: EXTENT.width / 2 - 20, ..EXTENT }.into();
        let info = vk::RenderPassBeginInfo::default().render_pass(self.pass).framebuffer(self.framebuffer);
        // SAFETY: passed on from the caller.
        unsafe {
            device.cmd_begin_render_pass(
                self.cmd,
                &info.render_area(EXTENT.into()).clear_values(&sky),
                vk::SubpassContents::INLINE,
            );
            device.cmd_clear_attachments(
                self.cmd,
                &wall,
                &[vk::ClearRect { rect, base_array_layer: 0, layer_count: 1 }],
            );
            device.cmd_end_render_pass(self.cmd);
        }
    }

    /// # Safety
    /// The frame must have been drawn.
    unsafe fn copy_and_finish(&self, device: &ash::Device) -> Result<()> {
        use vk::{AccessFlags as Access, PipelineStageFlags as Stage};
        let drawn = vk::ImageMemoryBarrier::default()
            .image(self.images[0])
            .subresource_range(whole(vk::ImageAspectFlags::COLOR));
        let drawn = drawn.old_layout(COLOR.1).new_layout(Layout::TRANSFER_SRC_OPTIMAL);
        let drawn =
            drawn.src_access_mask(Access::COLOR_ATTACHMENT_WRITE).dst_access_mask(Access::TRANSFER_READ);
        let copied = vk::MemoryBarrier::default()
            .src_access_mask(Access::TRANSFER_WRITE)
            .dst_access_mask(Access::HOST_READ);
        let layers =
            vk::ImageSubresourceLayers::default().aspect_mask(vk::ImageAspectFlags::COLOR).layer_count(1);
        let region = vk::BufferImageCopy::default().image_subresource(layers).image_extent(EXTENT.into());
        let (cmd, plain) = (self.cmd, vk::DependencyFlags::empty());
        // SAFETY: passed on from the caller.
        unsafe {
            device.cmd_pipeline_barrier(
                cmd,
                Stage::COLOR_ATTACHMENT_OUTPUT,
                Stage::TRANSFER,
                plain,
                &[],
                &[],
                &[drawn],
            );
            device.cmd_copy_image_to_buffer(
                cmd,
                self.images[0],
                Layout::TRANSFER_SRC_OPTIMAL,
                self.pixels,
                &[region],
            );
            device.cmd_pipeline_barrier(cmd, Stage::TRANSFER, Stage::HOST, plain, &[copied], &[], &[]);
            device.end_command_buffer(cmd)?;
            device.queue_submit(
                self.queue,
                &[vk::SubmitInfo::default().command_buffers(&[cmd])],
                vk::Fence::null(),
            )?;
            Ok(device.queue_wait_idle(self.queue)?)
        }
    }

    fn save(&self, path: &std::path::Path) -> Result<()> {
        let file =
            std::fs::File::create(path).with_context(|| format!("could not write {}", path.display()))?;
        let mut encoder = png::Encoder::new(file, EXTENT.width, EXTENT.height);
        encoder.set_color(png::ColorType::Rgba);
        let bytes = self.memory[2].mapped_slice().context("the pixels are not mapped")?;
        Ok(encoder.write_header()?.write_image_data(&bytes[..(4 * EXTENT.width * EXTENT.height) as usize])?)
    }

    /// # Safety
    /// The last frame must have finished.
    unsafe fn destroy(self, device: &ash::Device, allocator: &mut Allocator) -> Result<()> {
        // SAFETY: passed on from the caller.
        unsafe {
            device.destroy_command_pool(self.pool, None);
            device.destroy_framebuffer(self.framebuffer, None);
            device.destroy_render_pass(self.pass, None);
            device.destroy_buffer(self.pixels, None);
            self.views.into_iter().for_each(|view| device.destroy_image_view(view, None));
            self.images.into_iter().for_each(|image| device.destroy_image(image, None));
        }
        Ok(self.memory.into_iter().try_for_each(|allocation| allocator.free(allocation))?)
    }
}

fn whole(aspect: vk::ImageAspectFlags) -> vk::ImageSubresourceRange {
    vk::ImageSubresourceRange::default().aspect_mask(aspect).level_count(1).layer_count(1)
}
