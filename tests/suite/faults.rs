//! Hosts that run out of memory, pass nonsense, or have small devices.

use ash::vk;
use ash_particles::glam::{Mat4, Quat, Vec3, Vec4};
use ash_particles::*;
use host::{Device, Memory, ScreenSpec, Shot};

use crate::support::spy::{self, Event};
use crate::support::*;

fn is_out_of_memory(error: &anyhow::Error) -> bool {
    matches!(error.downcast_ref(), Some(Error::Allocation { .. }))
}

#[test]
fn making_the_service_survives_each_allocation_failing() {
    let device = Device::new(Setup::Feedback.device()).unwrap();
    let (mut memory, messages) = (Memory::new(&device).unwrap(), device.messages());
    for refused in 1.. {
        memory.refused_request = Some(memory.requests + refused);
        let config = Config::new(2).with_features(device.features);
        // SAFETY: the features are the device's own, and nothing is recorded.
        match unsafe { Particles::new(&device.instance, device.physical, &device.raw, config, &mut memory) } {
            Err(error) => assert_refused(Err::<(), _>(error), &["could not allocate", "out of memory"]),
            Ok(particles) => {
                assert!(refused > 1);
                // SAFETY: as above.
                unsafe { particles.destroy(&mut memory) };
                break;
            }
        }
        assert_eq!(memory.allocations, 0);
    }
    assert_eq!(memory.allocations, 0);
    drop((memory, device));
    assert_eq!(*messages.lock().unwrap(), [""; 0]);
}

#[test]
fn a_running_service_survives_each_allocation_failing() {
    let family = "[[kind]]\nlife = 0.3\nreport = ['birth', 'death']\nbirth = { rate = 50, speed = 2 }\nlook = { blend = 'blended', sprites = ['soft', { host = 'video', size = [8, 8] }] }\n\
        motion.colliders = [{ shape = { type = 'depth', thickness = 1 } }]\n[[kind]]\nname = 'child'\nbirth.parent.kind = 'particle'\nlook.sharp = true\n\
        birth.shape.type = 'host'\nmotion.forces = [{ type = 'field', file = 'eddies', tile = true }]";
    for setup in PATHS {
        // Returns what came of it, and whether the allocation with this number was ever asked for.
        let run = |refused: u64| {
            let mut rig = setup.rig_with(ScreenSpec::new(32, 32));
            rig.adjust(|settings| (settings.technique, settings.measure) = (Technique::Mixed, true)).unwrap();
            let id = rig.particles.load(&effect(family)).unwrap();
            let video = HostImage::new(
                &mut rig,
                vk::Format::R8G8B8A8_SRGB,
                [8, 8, 1, 1],
                vk::ImageLayout::GENERAL,
                &[200, 0, 90, 255],
            );
            // SAFETY: the image describes itself, and is destroyed only when the device is idle.
            let image = unsafe { rig.particles.add_image(&video.plain().unchanging()) }.unwrap();
            rig.particles.bind_image("video", image).unwrap();
            rig.camera.id = rig.particles.add_view("main").ok();
            let mut failures = 0;
            rig.memory.refused_request = Some(rig.memory.requests + refused);
            for frame in 0..5 {
                if frame % 3 == 0 {
                    let instance = rig.particles.play(id, Vec3::X * frame as f32).unwrap();
                    let burst = BurstDesc::new("child", 3, Vec3::Y).with_color(Vec4::splat(0.5));
                    rig.particles.emit(instance, &burst).and(rig.particles.reserve(id, 100 * frame)).unwrap();
                    let places = vec![effect::MeshVertex::new(Vec3::Y); 1 + 2000 * frame as usize];
                    rig.particles
                        .set_birthplaces(instance, Some(&effect::Birthplaces::points(&places).unwrap()))
                        .unwrap();
                    let far = rig.particles.spawn(id, Vec3::Z * 99.0).unwrap();
                    rig.particles.seek(far, 0.5).and(rig.particles.set_user_data(far, 7)).unwrap();
                }
                // A step that failed has taken no time, and a view that failed is drawn again.
                let before = rig.particles.stats().frame;
                let mut step = 0.1;
                while let Err(error) = rig.frame(step, |rig, cmd| {
                    step = 0.0;
                    // SAFETY: `frame` gives a command buffer that is recording.
                    unsafe { rig.record_views(cmd, &[(rig.camera, rig.particles.settings())]) }
                }) {
                    assert!(is_out_of_memory(&error) && rig.particles.stats().frame >= before, "{error}");
                    failures += 1;
                }
            }
            rig.memory.refused_request = None;
            let outcome = (rig.picture().unwrap(), (rig.snapshot(id).unwrap(), rig.particles.take_events()));
            video.destroy(&mut rig);
            (outcome, failures)
        };
        let (expected, _) = run(u64::MAX / 2);
        let hurt_runs = (1..).map(run).take_while(|(_, failures)| *failures == 1);
        let count = hurt_runs
            .inspect(|((picture, particles), _)| {
                assert!(picture.psnr(&expected.0) > 50.0 && *particles == expected.1)
            })
            .count();
        assert!(count > 25, "{count}");
    }
}

#[test]
fn giving_up_on_an_effect_that_found_no_memory_leaves_the_others_their_sprites() {
    for refused in 1..=5 {
        let mut rig = Setup::Compute.rig();
        rig.play(&single("life = 99\nlook = { size = 3, sprites = ['diamond'] }"));
        let before = rig.shot(0.1);
        let (larger, _) = rig.play(&single("look.sprites = ['billow']"));
        rig.memory.refused_request = Some(rig.memory.requests + refused);
        assert!(is_out_of_memory(&rig.step(0.1).unwrap_err()));
        rig.particles.unload(larger).unwrap();
        assert_eq!(rig.shot(0.1), before);
    }
}

#[test]
fn nonsense_is_refused_with_its_cause_and_changes_nothing() {
    for setup in PATHS {
        let mut rig = setup.rig();
        let (id, instance) = rig.play(&Effect::shipped("fire").unwrap());
        let camera = rig.camera;
        for bad in [f32::NAN, f32::INFINITY, -1.0] {
            let word = &bad.to_string();
            assert_refused(rig.step(bad), &["the step", word]);
            assert_refused(
                rig.particles.set_transform(instance, Transform::IDENTITY.with_scale(bad)),
                &["scale", word],
            );
            assert_refused(rig.particles.set_rate(instance, bad), &["rate", word]);
            assert_refused(rig.particles.set_time_scale(instance, bad), &["time scale", word]);
            assert_refused(rig.particles.set_tint(instance, Vec4::splat(bad)), &["tint", word]);
            assert_refused(rig.adjust(|settings| settings.light.color.x = bad), &["light", word]);
            rig.camera = camera.with_viewport(vk::Viewport::default().width(bad).height(8.0).max_depth(1.0));
            assert_refused(rig.draw(0.0), &["viewport", word]);
        }
        for place in [Vec3::NAN, Vec3::INFINITY, Vec3::MAX] {
            assert_refused(rig.particles.spawn(id, place), &["translation"]);
            assert_refused(rig.particles.teleport(instance, place), &["translation"]);
            assert_refused(rig.particles.burst(instance, "flame", 1, place), &["place"]);
            assert_refused(rig.particles.shift_origin(place), &["shift"]);
        }
        for transform in [
            Transform::IDENTITY.aimed(Vec3::ZERO),
            Transform::IDENTITY.with_rotation(Quat::from_array([0.0; 4])),
        ] {
            assert_refused(rig.particles.set_transform(instance, transform), &["rotation"]);
        }
        for (view, projection, words) in [
            (Mat4::NAN, camera.projection, ["view", "NaN"]),
            (Shot::default().camera(&rig.screen.spec).projection, Mat4::IDENTITY, ["view", "projects"]),
            (camera.view, Mat4::ZERO, ["projection", "no inverse"]),
        ] {
            rig.camera = Camera::new(view, projection);
            assert_refused(rig.draw(0.0), &words);
        }
        assert_refused(rig.adjust(|settings| settings.scale = 9), &["scale is 9"]);

        let (image, spec) = (rig.screen.color.raw, rig.screen.spec);
        let target =
            |format, layout, extent| TargetDesc::new(TargetImage::new(image, format, layout), extent);
        let (layout, huge) = (vk::ImageLayout::GENERAL, vk::Extent2D { width: 1 << 20, height: 1 });
        for (desc, word) in [
            (target(spec.color, layout, vk::Extent2D::default()), "empty"),
            (target(spec.color, layout, huge), "1048576 needed"),
            (target(spec.color, vk::ImageLayout::UNDEFINED, spec.extent), "UNDEFINED"),
            (target(vk::Format::R32_UINT, layout, spec.extent), "R32_UINT"),
            (
                target(spec.color, layout, spec.extent).with_samples(vk::SampleCountFlags::TYPE_64),
                "64 samples",
            ),
        ] {
            // SAFETY: each is refused before the image is used.
            assert_refused(unsafe { rig.particles.add_target(&desc) }, &[word]);
        }

        rig.camera = camera;
        rig.draw(0.5).unwrap();
        reference::assert_matches(
            &rig.snapshot(id).unwrap(),
            &Effect::shipped("fire").unwrap(),
            0.5,
            1e-3,
            0.0,
        );
    }
}

#[test]
fn calls_out_of_order_are_refused() {
    let mut checked = Setup::Compute.rig();
    let rig = &mut *checked;
    let cmd = rig.queue.begin().unwrap();
    // SAFETY: the command buffer is recording, and with no effect nothing touches the images.
    unsafe {
        assert_refused(rig.particles.render(cmd, &rig.camera, rig.target, &mut rig.memory), &["`simulate`"]);
        rig.particles.simulate(cmd, 0.0, &mut rig.memory).unwrap();
        assert!(rig.particles.simulate(cmd, f32::NAN, &mut rig.memory).is_err());
        assert_refused(rig.particles.render(cmd, &rig.camera, rig.target, &mut rig.memory), &["`simulate`"]);
        rig.particles.simulate(cmd, 0.0, &mut rig.memory).unwrap();
        let endless =
            (0..1000).try_for_each(|_| rig.particles.render(cmd, &rig.camera, rig.target, &mut rig.memory));
        assert_refused(endless, &["views since the last `simulate`", "256"]);
    }
    rig.queue.submit(&[], &[]).unwrap();
    rig.particles.remove_target(rig.target).unwrap();
    assert_refused(rig.draw(0.0), &["target has been removed"]);
}

#[test]
fn an_hour_counts_as_two_seconds_and_absurd_effects_are_cut_short() {
    let absurd = effect(
        "capacity = 1000\nprewarm = 60\n[[kind]]\nlife = [0, 0.01]\nbirth = { rate = 1e8, bursts = [{ count = 1e8, every = 0.002 }] }\n\
        [[kind]]\nname = 'child'\nlife = 3600\nbirth.parent = { kind = 'particle', count = 2000 }",
    );
    for setup in PATHS {
        let mut rig = setup.rig();
        let (fire, torch) = rig.play(&Effect::shipped("fire").unwrap());
        let (flood, source) = rig.play(&absurd);
        rig.particles.burst(source, "child", u32::MAX, Vec3::ZERO).unwrap();
        rig.particles.set_time_scale(source, 1000.0).unwrap();
        rig.step(3600.0).unwrap();
        rig.stats().unwrap();
        assert_eq!(
            (rig.particles.age(torch).unwrap(), rig.particles.effect_stats(fire).unwrap().alive),
            (2.0, 200)
        );
        let flood = rig.particles.effect_stats(flood).unwrap();
        assert!(flood.alive == 1000 && flood.dropped > u32::MAX.into(), "{flood:?}");
    }
}

/// Only the CPU's clock and an immortal's age outlast a particle. `a_week_of_steps…` in the library takes the
/// clock through a week; this takes a launcher through several turns of its age.
#[test]
fn an_immortals_trail_is_as_even_after_its_age_has_wrapped_many_times() {
    let launcher = single(
        "life = inf\n[[kind]]\nname = 'shell'\nlife = 1\nbirth.parent = { kind = 'particle', on = 'life', every = 0.1 }",
    );
    for setup in PATHS {
        let mut rig = setup.rig();
        let (id, _) = rig.play(&launcher);
        rig.run(1100.0, 0.5).unwrap();
        rig.run(1.05, 400.0).unwrap();
        let particles = rig.snapshot(id).unwrap();
        assert_near(particles[0].age, 1101.05, 0.01);
        let mut ages: Vec<_> = particles[1..].iter().map(|particle| particle.age).collect();
        ages.sort_by(f32::total_cmp);
        assert_eq!(ages.len(), 10);
        ages.windows(2).for_each(|pair| assert_near(pair[1] - pair[0], 0.1, 1e-3));
    }
}

#[test]
fn limits_at_the_specifications_minimum_and_far_below_are_met() {
    fn least(limits: &mut vk::PhysicalDeviceLimits) {
        (limits.max_storage_buffer_range, limits.max_compute_work_group_count) = (1 << 27, [65_535; 3]);
        (limits.max_compute_work_group_invocations, limits.max_image_dimension2_d) = (128, 4096);
        (limits.max_geometry_output_vertices, limits.max_geometry_total_output_components) = (256, 1024);
        (limits.min_storage_buffer_offset_alignment, limits.min_uniform_buffer_offset_alignment) = (256, 256);
        (limits.max_per_stage_descriptor_storage_buffers, limits.max_uniform_buffer_range) = (8, 16_384);
        (limits.max_framebuffer_width, limits.max_framebuffer_height) = (4096, 4096);
        (limits.max_viewport_dimensions, limits.timestamp_compute_and_graphics) = ([4096; 2], vk::FALSE);
    }
    fn tiny(limits: &mut vk::PhysicalDeviceLimits) {
        (limits.max_storage_buffer_range, limits.max_compute_work_group_count[0]) = (80_003, 33);
    }
    for setup in PATHS {
        for (lower, range, groups, count) in
            [(least as fn(&mut _), 1 << 27, 65_535, 4_300_003), (tiny, 80_003, 33, 7_001)]
        {
            let mut rig = setup.rig_on(spy::device(setup, lower), setup.options(ScreenSpec::new(32, 32)));
            let crowd = effect(&format!(
                "capacity = {count}\n[[kind]]\nlife = 9\nlook.size = 0\nbirth = {{ bursts = [{{ count = {count} }}], offset = [0, 0, 99] }}"
            ));
            rig.adjust(|settings| settings.measure = true).unwrap();
            rig.play(&crowd);
            let family = effect(
                "capacity = 331\n[[kind]]\nlife = 0.2\nbirth = { rate = 100, speed = 1 }\n[[kind]]\nname = 'child'\nbirth.parent = { kind = 'particle', count = 3 }\nlook.blend = 'blended'",
            );
            let (id, first) = rig.play(&family);
            (0..10).for_each(|_| rig.particles.spawn(id, Vec3::ZERO).map(drop).unwrap());
            (0..2).for_each(|_| rig.draw(0.5).unwrap());
            let stats = rig.stats().unwrap();
            assert_eq!((stats.alive, stats.dropped), (count + 11 * 260, 0));
            // One sorted list has its rows in one binding, less a few blank ones. What does not fit is counted.
            assert_eq!(stats.views[0].undrawn, (11 * 260_u64).saturating_sub((range - 144) / 80));
            let mut particles = rig.snapshot(id).unwrap();
            particles.retain(|particle| particle.instance == first);
            reference::assert_matches(&particles, &family, 1.0, 1e-3, 0.0);

            for event in spy::take() {
                match event {
                    Event::Descriptor(_, _, info) => {
                        assert!(info.range <= range && info.offset % 256 == 0, "{info:?}")
                    }
                    Event::Dispatch(count) => assert!(count <= groups),
                    _ => {}
                }
            }
        }
    }
}

#[test]
fn feedback_limits_that_cannot_be_met_are_refused_with_their_numbers() {
    let lowered: [(fn(&mut vk::PhysicalDeviceLimits), _); 3] = [
        (
            |limits| limits.max_per_stage_descriptor_storage_buffers = 4,
            ["storage buffers", "8 needed", "limit is 4"],
        ),
        (
            |limits| limits.max_geometry_total_output_components = 512,
            ["output components", "864 needed", "limit is 512"],
        ),
        (|limits| limits.max_compute_work_group_invocations = 64, ["workgroup", "128 needed", "limit is 64"]),
    ];
    for (lower, words) in lowered {
        let device = Device::new(spy::device(Setup::Feedback, lower)).unwrap();
        assert_refused(
            host::Rig::new(&device, Setup::Feedback.options(ScreenSpec::new(8, 8))).map(drop),
            &words,
        );
    }
}

#[test]
fn a_capacity_takes_no_memory_until_it_is_used() {
    let mut rig = Setup::Compute.rig();
    let vast = rig.particles.load(&effect("capacity = 100000000\n[[kind]]\nbirth.rate = 10")).unwrap();
    (0..11).for_each(|_| rig.particles.spawn(vast, Vec3::ZERO).map(drop).unwrap());
    rig.step(0.5).unwrap();
    assert!(rig.alive() == 55 && rig.particles.stats().pool_bytes < 100_000);
}
