//! A host as engines write them now: Vulkan 1.3, dynamic rendering, an HDR target with 4× MSAA, reverse-Z with an
//! infinite far plane, a flipped viewport, three frames in flight, its own allocator and its own indirect draws.
//!
//! One simulation is seen twice. On the left the library draws in passes of its own. On the right it draws inside
//! the host's rendering, before a pane of the host's glass. Both have the host's lights and fog. In the corner is the
//! reactive mask, which an upscaler would take.

mod memory;
mod renderer;

use std::ffi::{CStr, c_char};
use std::path::PathBuf;

use anyhow::{Context, Result};
use ash::khr::{portability_enumeration, portability_subset};
use ash::vk;
use ash_particles::glam::camera::rh::{proj::directx, view};
use ash_particles::glam::{Vec3, vec3};
use ash_particles::{
    Camera, Config, Content, DepthOrder, Effect, Environment, Fog, Light, LocalLight, Particles, PassDesc,
    Support, TargetDesc, TargetImage, Technique, Uses,
};
use clap::Parser;
use memory::Heap;
use renderer::{COLOR, DEPTH, EXTENT, FOG_COLOR, FOG_DENSITY, LAYOUT, MASK, Renderer, SAMPLES};

const FRAMES_IN_FLIGHT: u32 = 3;
const FRAMES: u32 = 30;

/// Embeds the particles in a Vulkan 1.3 host with a split screen, and saves a picture.
#[derive(Parser)]
struct Arguments {
    /// The PNG file to write
    #[arg(long, value_name = "FILE", default_value = "embed_modern.png")]
    output: PathBuf,
    /// Use the Vulkan device whose name contains this
    #[arg(long, value_name = "NAME", default_value = "")]
    device: String,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    // SAFETY: each object is made from those before it, and is destroyed once the device is idle.
    unsafe {
        let entry = ash::Entry::load()?;
        let application = vk::ApplicationInfo::default().api_version(vk::API_VERSION_1_3);
        let portable =
            if_offered(&entry.enumerate_instance_extension_properties(None)?, portability_enumeration::NAME);
        let info = vk::InstanceCreateInfo::default()
            .application_info(&application)
            .enabled_extension_names(&portable);
        let flags = if portable.is_empty() {
            Default::default()
        } else {
            vk::InstanceCreateFlags::ENUMERATE_PORTABILITY_KHR
        };
        let instance = entry.create_instance(&info.flags(flags), None)?;
        let (physical_device, family) = find_device(&instance, &arguments.device)?;

        // The library says what it would like, the host enables that beside its own needs, and tells the library so.
        let support = Support::query(&instance, physical_device);
        let mut extensions = if_offered(
            &instance.enumerate_device_extension_properties(physical_device)?,
            portability_subset::NAME,
        );
        extensions.extend(support.extensions().iter().map(|name| name.as_ptr()));
        let core = support.enable(vk::PhysicalDeviceFeatures::default());
        let mut modern =
            vk::PhysicalDeviceVulkan13Features::default().dynamic_rendering(true).synchronization2(true);
        let mut feedback = support.enable_feedback(vk::PhysicalDeviceTransformFeedbackFeaturesEXT::default());
        let queues =
            [vk::DeviceQueueCreateInfo::default().queue_family_index(family).queue_priorities(&[1.0])];
        let mut info = vk::DeviceCreateInfo::default()
            .queue_create_infos(&queues)
            .enabled_features(&core)
            .push_next(&mut modern);
        if support.features().transform_feedback {
            info = info.push_next(&mut feedback);
        }
        let device =
            instance.create_device(physical_device, &info.enabled_extension_names(&extensions), None)?;

        let mut heap = Heap {
            device: device.clone(),
            types: instance.get_physical_device_memory_properties(physical_device),
        };
        let renderer = Renderer::new(&heap)?;
        // No pipeline is made for a depth order, a technique or a debug view that this host never uses.
        let uses = Uses::default()
            .with_depth_order(DepthOrder::Reversed)
            .with_techniques(&[Technique::Auto])
            .with_debug_views(&[]);
        let config = Config::new(FRAMES_IN_FLIGHT)
            .with_features(support.features())
            .with_uses(uses)
            .with_pipeline_threads(4);
        let mut particles = Particles::new(&instance, physical_device, &device, config, &mut heap)?;
        play(&mut particles, &renderer, &mut heap, family)?;
        println!(
            "{:?} path, since {}: {} particles.",
            particles.path(),
            particles.path_reason(),
            particles.stats().alive
        );

        let mut encoder =
            png::Encoder::new(std::fs::File::create(&arguments.output)?, EXTENT.width, EXTENT.height);
        encoder.set_color(png::ColorType::Rgba);
        encoder.write_header()?.write_image_data(renderer.pixels())?;
        println!("Wrote {}.", arguments.output.display());

        particles.destroy(&mut heap);
        renderer.destroy();
        device.destroy_device(None);
        instance.destroy_instance(None);
    }
    Ok(())
}

/// The extension, if it is among those offered. MoltenVK needs one of the instance's and one of the device's.
fn if_offered(offered: &[vk::ExtensionProperties], name: &'static CStr) -> Vec<*const c_char> {
    offered.iter().filter(|each| each.extension_name_as_c_str() == Ok(name)).map(|_| name.as_ptr()).collect()
}

/// Draws all the frames, and waits for the last.
///
/// # Safety
/// All the arguments must be of one device.
unsafe fn play(particles: &mut Particles, renderer: &Renderer, heap: &mut Heap, family: u32) -> Result<()> {
    let device = heap.device.clone();
    let (width, height) = (EXTENT.width as f32 / 2.0, EXTENT.height as f32);
    let camera = |x| {
        let flipped = vk::Viewport { x, y: height, width, height: -height, min_depth: 0.0, max_depth: 1.0 };
        let view = view::look_at_mat4(vec3(0.0, 2.0, 12.0), vec3(0.0, 2.0, 0.0), Vec3::Y);
        Camera::new(view, directx::perspective_infinite_reverse(0.8, 1.0, 0.1)).with_viewport(flipped)
    };
    let [left, right] = [camera(0.0), camera(width)];
    let views =
        [left, right].map(|camera| (camera.projection * camera.view, camera.viewport.unwrap_or_default()));

    // SAFETY: passed on from the caller. Each frame waits for the one three before it, whose command buffer it takes.
    unsafe {
        let color = TargetImage::new(renderer.images[0], COLOR, LAYOUT);
        let depth = TargetImage::new(renderer.images[1], DEPTH, LAYOUT);
        let target =
            particles.add_target(&TargetDesc::new(color, EXTENT).with_depth(depth).with_samples(SAMPLES))?;
        let mask =
            TargetDesc::new(TargetImage::new(renderer.images[4], MASK, LAYOUT), EXTENT).with_depth(depth);
        let mask = particles.add_target(&mask.with_samples(SAMPLES).with_content(Content::ReactiveMask))?;
        let pass = particles.add_pass(
            &PassDesc::dynamic_rendering(COLOR, DEPTH, vk::Format::UNDEFINED).with_samples(SAMPLES),
        )?;
        let fire = particles.load(&Effect::shipped("fire")?)?;
        particles.spawn(fire, Vec3::ZERO)?;
        let cloud = particles.load(&Effect::from_toml(include_str!("cloud.toml"))?)?;
        particles.spawn(cloud, vec3(1.6, 6.0, -2.0))?;

        let moon = Light::new(Vec3::Y, Vec3::splat(0.08), Vec3::splat(0.02));
        particles.set_settings(particles.settings().with_light(moon))?;
        let mut environment = Environment::default();
        environment.lights = vec![
            LocalLight::point(vec3(0.0, 2.0, -1.0), vec3(22.0, 7.0, 1.5), 12.0),
            LocalLight::point(vec3(7.0, 8.0, -1.0), vec3(4.0, 16.0, 36.0), 15.0).with_cone(
                vec3(-1.0, -0.4, -0.2),
                0.3,
                0.6,
            ),
        ];
        environment.fog = Some(Fog::new(FOG_COLOR, FOG_DENSITY));
        particles.set_environment(&environment)?;

        let info =
            vk::CommandPoolCreateInfo::default().flags(vk::CommandPoolCreateFlags::RESET_COMMAND_BUFFER);
        let pool = device.create_command_pool(&info.queue_family_index(family), None)?;
        let info = vk::CommandBufferAllocateInfo::default()
            .command_pool(pool)
            .command_buffer_count(FRAMES_IN_FLIGHT);
        let signalled = vk::FenceCreateInfo::default().flags(vk::FenceCreateFlags::SIGNALED);
        let with_fence = |cmd| Ok((cmd, device.create_fence(&signalled, None)?));
        let slots = device
            .allocate_command_buffers(&info)?
            .into_iter()
            .map(with_fence)
            .collect::<Result<Vec<_>>>()?;

        for (frame, &(cmd, fence)) in (1..=FRAMES).zip(slots.iter().cycle()) {
            device.wait_for_fences(&[fence], true, u64::MAX)?;
            device.reset_fences(&[fence])?;
            device.begin_command_buffer(cmd, &vk::CommandBufferBeginInfo::default())?;

            renderer.draw_solids(cmd, &views);
            particles.simulate(cmd, 1.0 / 20.0, heap)?;
            particles.render(cmd, &left, target, heap)?;
            particles.render(cmd, &left, mask, heap)?;
            let prepared = particles.prepare(cmd, &right, pass, EXTENT, heap)?;
            renderer.draw_transparents(cmd, &views[1..], || particles.draw(cmd, prepared))?;
            if frame == FRAMES {
                renderer.copy_picture(cmd);
            }

            device.end_command_buffer(cmd)?;
            device.queue_submit(
                device.get_device_queue(family, 0),
                &[vk::SubmitInfo::default().command_buffers(&[cmd])],
                fence,
            )?;
        }
        device.device_wait_idle()?;
        slots.into_iter().for_each(|(_, fence)| device.destroy_fence(fence, None));
        device.destroy_command_pool(pool, None);
    }
    Ok(())
}

fn find_device(instance: &ash::Instance, name: &str) -> Result<(vk::PhysicalDevice, u32)> {
    // SAFETY: the devices are those that the instance lists.
    unsafe {
        let is_wanted = |&device: &vk::PhysicalDevice| {
            let properties = instance.get_physical_device_properties(device);
            let its_name =
                properties.device_name_as_c_str().unwrap_or_default().to_string_lossy().to_lowercase();
            properties.api_version >= vk::API_VERSION_1_3 && its_name.contains(&name.to_lowercase())
        };
        let device = instance.enumerate_physical_devices()?.into_iter().find(is_wanted);
        let device = device.with_context(|| format!("no Vulkan 1.3 device matches \"{name}\""))?;
        let does_all = |family: &vk::QueueFamilyProperties| {
            family.queue_flags.contains(vk::QueueFlags::GRAPHICS | vk::QueueFlags::COMPUTE)
        };
        let family = instance.get_physical_device_queue_family_properties(device).iter().position(does_all);
        Ok((device, family.context("the device cannot draw")? as u32))
    }
}
