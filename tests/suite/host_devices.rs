//! Hosts that have their own versions of the Vulkan bindings, and their own allocators.

use ash::vk::{self, Handle};
use ash_particles::glam::{Mat4, Quat, Vec3, vec3};
use ash_particles::*;
use host::{Memory, Queue};

use crate::support::*;

#[test]
fn a_service_from_raw_handles_runs_on_an_allocator_of_its_own() {
    for setup in PATHS {
        let device = new_device(setup.device());
        let (messages, find) =
            (device.messages(), device.entry.static_fn().get_instance_proc_addr as *const _);
        let [instance, physical, raw] =
            [device.instance.handle().as_raw(), device.physical.as_raw(), device.raw.handle().as_raw()];
        let mut config =
            Config::new(1).with_features(device.features).with_pipeline_creation(PipelineCreation::OnDemand);
        config.path = setup.options(float_screen(1, 1)).path;
        // SAFETY: the handles are the device's own, and each frame is waited for.
        unsafe {
            assert_refused(
                RawDevice::new(std::ptr::null(), instance, physical, raw),
                &["vkGetInstanceProcAddr is null"],
            );
            assert_refused(RawDevice::new(find, instance, physical, 0), &["the device is null"]);
            let raw = RawDevice::new(find, instance, physical, raw).unwrap();
            let (mut allocator, mut queue) = (raw.allocator().unwrap(), Queue::new(&device, 1).unwrap());
            let mut particles = Particles::from_raw(&raw, config, &mut *allocator).unwrap();
            let stream = particles.load(&effect("[[kind]]\nlife = 9\nbirth.rate = 10")).unwrap();
            particles.spawn(stream, [1.0, 2.0, 3.0]).unwrap();
            for _ in 0..3 {
                queue.run(|cmd| particles.simulate(cmd, 1.0, &mut *allocator).unwrap()).unwrap();
            }
            assert_eq!(particles.stats().alive, 20);
            particles.destroy(&mut *allocator);
        }
        drop(device);
        assert_eq!(*messages.lock().unwrap(), [""; 0]);
    }
}

#[test]
fn plain_arrays_are_read_column_by_column() {
    let turned: [f32; 16] = [0.0, 2.0, 0.0, 0.0, -2.0, 0.0, 0.0, 0.0, 0.0, 0.0, 2.0, 0.0, 4.0, 5.0, 6.0, 1.0];
    let transform = Transform::from(turned);
    assert_eq!((transform.translation, transform.scale), (vec3(4.0, 5.0, 6.0), 2.0));
    assert!(transform.rotation.abs_diff_eq(Quat::from_rotation_z(90_f32.to_radians()), 1e-6));
    let camera = Camera::from_arrays(&turned, &Mat4::IDENTITY.to_cols_array());
    assert_eq!(
        (camera.view.transform_point3(Vec3::X), camera.projection),
        (vec3(4.0, 7.0, 6.0), Mat4::IDENTITY)
    );
}

#[test]
fn the_features_follow_from_the_structure_that_made_the_device() {
    // SAFETY: each structure points only to what is on this stack.
    let of = |info: &vk::DeviceCreateInfo| unsafe { Config::new(1).with_device_info(info) }.features;
    let (extensions, plain) = (
        [ash::khr::swapchain::NAME.as_ptr(), ash::ext::transform_feedback::NAME.as_ptr()],
        vk::DeviceCreateInfo::default(),
    );
    assert_eq!(of(&plain), Features::default());

    let core = vk::PhysicalDeviceFeatures::default().geometry_shader(true).texture_compression_bc(true);
    let mut feedback = vk::PhysicalDeviceTransformFeedbackFeaturesEXT::default().transform_feedback(true);
    let info = plain.enabled_features(&core).push_next(&mut feedback);
    let found: Features = of(&info.enabled_extension_names(&extensions));
    assert!(
        found.transform_feedback
            && found.texture_compression_bc
            && !found.geometry_streams
            && !found.precise_occlusion
    );
    assert!(!of(&info.enabled_extension_names(&extensions[..1])).transform_feedback);

    let core = core.occlusion_query_precise(true).shader_tessellation_and_geometry_point_size(true);
    let (mut chained, mut other) = (
        vk::PhysicalDeviceFeatures2::default().features(core),
        vk::PhysicalDeviceVulkan12Features::default(),
    );
    let mut feedback = vk::PhysicalDeviceTransformFeedbackFeaturesEXT::default()
        .transform_feedback(true)
        .geometry_streams(true);
    let info = plain
        .enabled_extension_names(&extensions)
        .push_next(&mut feedback)
        .push_next(&mut other)
        .push_next(&mut chained);
    let found: Features = of(&info);
    assert!(
        found.transform_feedback
            && found.geometry_streams
            && found.precise_occlusion
            && found.geometry_point_size
    );
}

/// Keeps each request, and the memory that was found for it.
struct Noting(Memory, Vec<(AllocationRequest, String)>);

impl Allocator for Noting {
    fn allocate(&mut self, request: &AllocationRequest) -> Result<Allocation, AllocationError> {
        self.0.allocate(request).inspect(|found| self.1.push((*request, format!("{found:?}"))))
    }

    fn free(&mut self, allocation: Allocation) {
        self.0.free(allocation);
    }
}

#[test]
fn requests_name_their_resources_and_get_memory_of_their_own_where_the_driver_prefers_that() {
    let device = new_device(spy::device(Setup::Compute, |_| ()));
    spy::prefer_dedicated_images();
    let mut allocator = Noting(Memory::new(&device).unwrap(), Vec::new());
    // SAFETY: nothing is recorded.
    let particles = unsafe {
        Particles::new(&device.instance, device.physical, &device.raw, Config::new(1), &mut allocator)
    };
    for (request, memory) in &allocator.1 {
        // SAFETY: the service still has each of these resources.
        let (needs, is_image) = unsafe {
            match request.resource {
                AllocationTarget::Buffer(buffer, _) => {
                    (device.raw.get_buffer_memory_requirements(buffer), false)
                }
                AllocationTarget::Image(image, vk::ImageUsageFlags::SAMPLED) => {
                    (device.raw.get_image_memory_requirements(image), true)
                }
                other => panic!("{other:?}"),
            }
        };
        assert_eq!((request.requirements.size, request.linear), (needs.size, !is_image));
        assert!(!is_image || (request.prefers_dedicated && memory.ends_with("offset: 0 }")), "{memory}");
    }
    assert_eq!(allocator.1.iter().filter(|(request, _)| !request.linear).count(), 3);
    // SAFETY: nothing was recorded.
    unsafe { particles.unwrap().destroy(&mut allocator) };
    assert_eq!(*device.messages().lock().unwrap(), [""; 0]);
}
