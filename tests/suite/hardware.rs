//! What real GPUs do and software drivers do not, played by the spy.

use ash::vk::{self, PhysicalDeviceType as Sort};
use ash_particles::glam::{Vec3, vec3};
use ash_particles::*;
use host::{Device, Memory, Mesh, ScreenSpec};

use crate::support::spy::{self, Event};
use crate::support::*;

fn rig_as(setup: Setup, screen: ScreenSpec, pretend: fn(&mut vk::PhysicalDeviceProperties)) -> Checked {
    let mut rig = setup.rig_on(spy::pretending(setup, pretend), setup.options(screen));
    rig.camera = flat_camera(&screen);
    rig
}

#[test]
fn feedback_has_no_ghosts_when_a_full_captures_counter_ends_past_its_buffer() {
    let stream = effect("[[kind]]\nlife = 9\nbirth = { rate = 100, offset = [1, 0, 0] }");
    for setup in [Setup::Feedback, Setup::Workaround] {
        let mut rig = spy::rig(setup);
        let (id, instance) = rig.play(&stream);
        rig.run(0.5, 10.0).unwrap();
        // With no memory to grow into, the pool fills.
        // A record takes 104 bytes, and each particle that the instance has room for is allowed 160 more in a view's lists.
        let held = rig.particles.effect_stats(id).unwrap().bytes / 264;
        let room = (rig.particles.stats().pool_bytes - 160 * held) / 104;
        rig.particles.set_budget(Some(u64::MAX));
        rig.memory.largest_request = 1 << 17;
        rig.particles.burst(instance, "particle", 9000, Vec3::ZERO).unwrap();
        rig.step(0.1).unwrap();
        spy::overshoot_counters();
        (0..5).for_each(|_| rig.draw(0.1).unwrap());
        assert_eq!(rig.alive(), room);
        assert!(spy::take().iter().any(|event| matches!(event, Event::Overshoot)));
        let stats = rig.particles.effect_stats(id).unwrap();
        // A ghost would have wanted room too.
        assert_eq!(stats.alive + stats.dropped, 110 + 9000);
    }
}

#[test]
fn feedback_captures_share_passes_and_their_queries_one_reset_and_one_copy() {
    let mut rig = spy::rig(Setup::Feedback);
    for name in ["fire", "rain", "waterfall", "snow"] {
        rig.play(&Effect::shipped(name).unwrap());
    }
    rig.run(5.0, 2.0).unwrap();
    spy::take();
    rig.step(0.02).unwrap();
    let calls = spy::take_calls(&["vkCmd"]);
    let count = |name| calls.iter().filter(|&&call| call == name).count();
    assert_eq!(
        ["vkCmdBeginTransformFeedbackEXT", "vkCmdResetQueryPool", "vkCmdCopyQueryPoolResults"].map(count),
        [6, 1, 1]
    );
    assert!(count("vkCmdBeginRenderPass") <= 4, "{calls:?}");
}

#[test]
fn feedback_shaders_declare_only_the_vertices_that_they_can_emit() {
    // Stepping the pool and spawning from instances, with their requests; drawing; spawning batches of children.
    // The shaders of a large effect allow for its one request, and those that small effects share for eight.
    // The small one also brings each step for a pool in which another effect collides.
    for (setup, capacity, expected) in [
        (Setup::Workaround, 1 << 16, &[1, 1, 1, 1, 4, 4, 16, 32][..]),
        (Setup::Feedback, 1 << 16, &[2, 2, 4, 4, 16, 32]),
        (Setup::Workaround, 100, &[1, 1, 1, 1, 4, 4, 8, 8, 8, 8, 16, 16, 32, 32]),
    ] {
        let mut rig = spy::rig_made_ahead(setup);
        spy::take();
        let mut family = single("[[kind]]\nname = 'child'\nbirth.parent.kind = 'particle'");
        family.capacity = Some(capacity);
        rig.play(&family);
        let declared = spy::take()
            .into_iter()
            .filter_map(|event| if let Event::MostVertices(most) = event { Some(most) } else { None });
        let mut declared: Vec<u32> = declared.collect();
        declared.sort_unstable();
        assert_eq!(declared, expected);
    }
}

#[test]
fn feedback_with_two_streams_steps_a_parent_once_and_gives_the_same_particles() {
    let [(once, one_draw), (twice, two_draws)] = [Setup::Feedback, Setup::Workaround].map(|setup| {
        let mut rig = spy::rig(setup);
        let (id, _) = rig.play(&Effect::shipped("fireworks").unwrap());
        rig.run(4.0, 30.0).unwrap();
        spy::take();
        rig.step(0.01).unwrap();
        let draws = spy::take_calls(&["vkCmdBindVertexBuffers"]).len();
        (rig.snapshot(id).unwrap().iter().map(|particle| particle.id).collect::<Vec<_>>(), draws)
    });
    assert!(once.len() > 100 && once == twice);
    assert_eq!([one_draw, two_draws], [1, 2]);
}

#[test]
fn hidden_particles_are_rejected_before_they_are_shaded() {
    for (setup, reverse_z, samples) in
        [(Setup::Feedback, false, 1), (Setup::Compute, true, 1), (Setup::SwiftShader, true, 4)]
    {
        let mut rig = setup.rig_with(ScreenSpec { reverse_z, samples, ..ScreenSpec::new(128, 128) });
        let mut wall = Mesh::default();
        wall.wall(vec3(-9.0, 0.0, 2.0), Vec3::X * 9.0, Vec3::Y * 9.0, Vec3::ZERO);
        rig.set_scenery(&wall).unwrap();
        rig.play(&single("life = 9\nlook = { size = 99, softness = 1, blend = 'blended' }"));
        for (technique, half) in [(Technique::Full, 64 * 128), (Technique::Nearest, 16 * 32)] {
            rig.adjust(|settings| (settings.technique, settings.measure) = (technique, true)).unwrap();
            rig.draw(0.1).unwrap();
            assert_eq!(rig.pixels_shaded(), half, "{technique:?}");
        }
    }
}

#[test]
fn smoke_drawn_small_and_the_sharp_layer_reach_the_hosts_image_in_one_pass() {
    for setup in PATHS {
        let mut rig = spy::rig(setup);
        rig.play(&single("life = 9\nlook.blend = 'blended'"));
        rig.play(&single("life = 9\nlook.sharp = true"));
        rig.adjust(|settings| settings.technique = Technique::Low).unwrap();
        (0..3).for_each(|_| rig.draw(0.1).unwrap());
        spy::take();
        rig.draw(0.0).unwrap();
        // The host's own, the small depth's, the small target's, and that one.
        assert_eq!(spy::take_calls(&["vkCmdBeginRenderPass"]).len(), 4);
    }
}

#[test]
fn a_discrete_gpu_draws_the_same_but_splats_and_draws_small_only_for_more() {
    let specks = effect(
        "[[kind]]\nlife = 9\nbirth = { bursts = [{ count = 5000 }], shape = { type = 'ball', radius = 9 } }\nlook.size = 0.03",
    );
    let smoke = effect(
        "[[kind]]\nlife = 9\nbirth.bursts = [{ count = 20 }]\nlook = { blend = 'blended', size = 16, sprites = ['soft'], color = [1, 1, 1, 0.1] }",
    );
    for setup in PATHS {
        let sorts: [fn(&mut vk::PhysicalDeviceProperties); 2] =
            [|it| it.device_type = Sort::CPU, |it| it.device_type = Sort::DISCRETE_GPU];
        let [cpu, discrete] = sorts.map(|pretend| {
            let mut rig = rig_as(setup, float_screen(512, 512), pretend);
            rig.adjust(|settings| settings.measure = true).unwrap();
            [&specks, &smoke].map(|effect| {
                let (id, _) = rig.play(effect);
                (0..14).for_each(|_| rig.draw(0.01).unwrap());
                (
                    rig.picture().unwrap(),
                    rig.stats().unwrap().views.remove(0),
                    rig.particles.unload(id).unwrap(),
                )
            })
        });
        assert!(cpu[0].1.pixels == Some(0) && discrete[0].1.pixels > Some(5000));
        assert!(cpu[1].1.scale > 1 && discrete[1].1.scale == 1);
        cpu.iter()
            .zip(&discrete)
            .for_each(|(a, b)| assert!(a.0.psnr(&b.0) > 40.0, "{} dB: {:?}", a.0.psnr(&b.0), a.1));
    }
}

/// Lavapipe gets rewritten shaders and a flat copy of the atlas. As a device of no known vendor, it gets what a GPU does.
fn rigs_as_itself_and_as_another(setup: Setup, screen: ScreenSpec) -> [Checked; 2] {
    let mut own = setup.rig_with(screen);
    own.camera = flat_camera(&screen);
    let mut rigs = [own, rig_as(setup, screen, |it| it.vendor_id = 0)];
    rigs.iter_mut().for_each(|rig| rig.adjust(|settings| settings.technique = Technique::Full).unwrap());
    rigs
}

#[test]
fn the_shaders_that_a_gpu_gets_move_and_draw_every_form_as_lavapipes_do() {
    let scene = effect(
        "[[kind]]\nname = 'rock'\nlife = [0.5, 2]\nbirth = { rate = 60, direction = 'random', speed = [1, 4] }\n\
         look = { blend = 'opaque', mesh = 'cube', size = 0.3, lit = 1 }\n\
         [kind.motion]\nacceleration = [0, -5, 0]\nforces = [{ type = 'turbulence', strength = 3, radius = 0.7 }]\n\
         colliders = [{ shape = { type = 'plane', point = [0, -1, 0] }, bounce = 0.5 }]\n\
         [[kind]]\nname = 'trail'\nlife = 0.3\nbirth.parent = { kind = 'rock', on = 'life', every = 0.03 }\n\
         look = { blend = 'blended', size = 0.1, ribbon = {}, color = [0, 1, 0, 0.5] }\n\
         [[kind]]\nname = 'puff'\nbirth = { parent = { kind = 'rock', count = 20 }, direction = 'random', speed = 1 }\n\
         look = { blend = 'blended', sprites = ['soft'], size = [0.05, 1], softness = 0.2, color = [1, 0, 0, 0.2] }",
    );
    for setup in PATHS {
        let [own, other] = rigs_as_itself_and_as_another(setup, float_screen(128, 128)).map(|mut rig| {
            let (id, _) = rig.play(&scene);
            rig.run(1.5, 20.0).unwrap();
            let mut particles = rig.snapshot(id).unwrap();
            particles.sort_by_key(|particle| particle.id);
            (particles, rig.shot(0.0))
        });
        assert!(own.0.len() > 500 && own.0.len() == other.0.len(), "{} and {}", own.0.len(), other.0.len());
        for (own, other) in own.0.iter().zip(&other.0) {
            assert!(
                own.id == other.id && own.position.abs_diff_eq(other.position, 1e-3),
                "{own:?}, {other:?}"
            );
        }
        assert!(own.1.psnr(&other.1) > 60.0, "{} dB", own.1.psnr(&other.1));
    }
}

#[test]
fn lavapipe_draws_a_long_list_of_meshes_in_parts_that_leave_nothing_out() {
    let cubes = effect(
        "[[kind]]\nlife = 9\nbirth = { shape = { type = 'box', size = [7, 7, 7] }, bursts = [{ count = 9001 }] }\n\
         look = { blend = 'opaque', mesh = 'cube', size = 0.05 }",
    );
    for setup in PATHS {
        let [own, other] = rigs_as_itself_and_as_another(setup, float_screen(128, 128)).map(|mut rig| {
            rig.play(&cubes);
            rig.step(0.1).unwrap();
            (rig.shot(0.0), rig.stats().unwrap().commands.draws, rig.device.name.contains("llvmpipe"))
        });
        assert_eq!([own.1, other.1], [if own.2 { 3 } else { 1 }, 1]);
        assert!(total_light(&own.0).x > 1000.0);
        assert_near(total_light(&own.0).x, total_light(&other.0).x, 2.0);
    }
}

#[test]
fn the_flat_atlas_shows_a_sprite_as_the_atlas_does_at_every_size_and_follows_its_changes() {
    let noise = |seed: u32| {
        let byte = |index: u32| {
            ((index + seed).wrapping_mul(0x9e37_79b9).rotate_left(13).wrapping_mul(0x85eb_ca6b) >> 24) as u8
        };
        effect::Sprite::from_rgba8(32, 32, &Vec::from_iter((0..32 * 32 * 4).map(byte))).unwrap()
    };
    for setup in PATHS {
        let mut rigs = rigs_as_itself_and_as_another(setup, float_screen(64, 64));
        // A size of 2 is 32 pixels. Two levels are mixed where the level is within 0.05 of a half, and there the copy only comes near.
        for (seed, level) in (0..).zip([-0.7, 0.0, 0.3, 0.47, 0.5, 0.53, 1.0, 1.5, 2.2, 3.0, 4.5_f32]) {
            let mut puff = single(&format!(
                "look = {{ blend = 'blended', rotation = 20, size = {} }}",
                2.0 / level.exp2()
            ));
            puff.kinds[0].look.sprites = vec![noise(seed << 16)];
            let [own, other] = rigs.each_mut().map(|rig| rig.still(&puff, 0.1));
            let is_mixed: bool = (level.fract() - 0.5).abs() < 0.05;
            assert!(
                own.psnr(&other) > if is_mixed { 36.0 } else { 55.0 },
                "level {level}: {} dB",
                own.psnr(&other)
            );
            assert_near(total_light(&own).x / total_light(&other).x, 1.0, 0.01);
        }
    }
}

#[test]
fn on_arm_a_pass_is_kept_within_its_memory_for_vertices() {
    for setup in PATHS {
        let mut rig = rig_as(setup, ScreenSpec::new(16, 16), |it| it.vendor_id = 0x13b5);
        rig.play(&effect("[[kind]]\nbirth.bursts = [{ count = 230000 }]\nlook.size = 0.01"));
        rig.draw(0.1).unwrap();
        assert_eq!(rig.stats().unwrap().views[0].undrawn, 30_000);
    }
}

#[test]
fn on_arm_all_the_lists_and_layers_of_a_pass_share_that_memory() {
    for setup in PATHS {
        let mut rig = rig_as(setup, ScreenSpec::new(16, 16), |it| it.vendor_id = 0x13b5);
        rig.adjust(|settings| (settings.technique, settings.splat) = (Technique::Full, false)).unwrap();
        for look in ["blend = 'additive'", "blend = 'additive'", "sharp = true"] {
            rig.play(&effect(&format!(
                "[[kind]]\nbirth.bursts = [{{ count = 80000 }}]\nlook = {{ size = 0.01, {look} }}"
            )));
        }
        rig.draw(0.1).unwrap();
        assert_eq!(rig.stats().unwrap().views[0].undrawn, 40_000);
    }
}

#[test]
fn splats_that_are_too_bright_for_their_sums_stay_as_bright_as_can_be() {
    // Each gives its pixel a quarter of its colour. The red adds up to just over what a sum holds.
    let far_burst = effect(
        "[[kind]]\nlife = 9\nbirth = { bursts = [{ count = 10000 }], offset = [0.03125, 0.03125, 0] }\n\
         look = { size = 0.03125, color = [105, 4, 0, 1] }",
    );
    for setup in PATHS {
        let mut rig = setup.rig_as_cpu(float_screen(64, 64));
        rig.camera = flat_camera(&rig.screen.spec);
        rig.adjust(|settings| settings.measure = true).unwrap();
        rig.play(&far_burst);
        (0..8).for_each(|_| rig.draw(0.01).unwrap());
        let pixel = at(&rig.picture().unwrap(), 0.03, 0.03);
        assert!(rig.pixels_shaded() == 0 && pixel.x >= 65_000.0 && (pixel.y - 1e4).abs() < 20.0, "{pixel}");
    }
}

/// What is clamped by a limit here can grow on a desktop GPU, which binds 4 GiB.
#[test]
fn under_a_desktops_limits_small_effects_take_no_more_memory_and_huge_ones_stay_within_them() {
    for setup in PATHS {
        let [here, desktop] = [false, true].map(|is_desktop| {
            let mut rig = spy::rig_that_runs_nothing(setup, is_desktop);
            for name in ["fire", "rain", "fireworks"] {
                rig.play(&Effect::shipped(name).unwrap());
            }
            (0..10).for_each(|_| rig.draw(0.5).unwrap());
            let small = rig.memory.device_bytes;

            spy::take();
            rig.play(&effect("[[kind]]\nbirth.bursts = [{ count = 10000000 }]\nlook.blend = 'blended'"));
            rig.draw(0.1).unwrap();
            let (limits, mut widest) = (rig.device.limits(), 0);
            for event in spy::take() {
                match event {
                    Event::Descriptor(_, _, buffer) => widest = widest.max(buffer.range),
                    Event::Dispatch(groups) => assert!(groups <= limits.max_compute_work_group_count[0]),
                    _ => {}
                }
            }
            assert!(
                widest <= limits.max_storage_buffer_range.into() && (widest > 1 << 27) == is_desktop,
                "{widest}"
            );
            small
        });
        assert_eq!(here, desktop);
    }
}

#[test]
fn an_image_with_a_usage_that_its_view_format_lacks_can_be_a_target() {
    use vk::ImageUsageFlags as Usage;
    let mut checked = Setup::Compute.rig();
    let rig = &mut *checked;
    let extent = vk::Extent2D { width: 8, height: 8 };
    let info = vk::ImageCreateInfo::default()
        .flags(vk::ImageCreateFlags::MUTABLE_FORMAT)
        .usage(Usage::COLOR_ATTACHMENT | Usage::STORAGE);
    let image = host::Image::with_info(
        &mut rig.memory,
        info.format(vk::Format::R8G8B8A8_UNORM).extent(extent.into()).samples(vk::SampleCountFlags::TYPE_1),
    )
    .unwrap();
    let color = TargetImage::new(image.raw, vk::Format::R8G8B8A8_SRGB, vk::ImageLayout::GENERAL);
    // SAFETY: the image is as described, and no frame draws to it.
    unsafe {
        let target = rig.particles.add_target(&TargetDesc::new(color, extent)).unwrap();
        rig.particles.remove_target(target).unwrap();
        image.destroy(&mut rig.memory);
    }
    assert_eq!(rig.device.message_count(), 0);
}

#[test]
fn memory_that_was_found_for_another_request_is_refused() {
    /// It has no `unsafe` code, and so must not be able to make the library write out of bounds.
    struct Meddler(gpu_allocator::vulkan::Allocator, fn(&mut AllocationRequest));

    impl Allocator for Meddler {
        fn allocate(&mut self, request: &AllocationRequest) -> Result<Allocation, AllocationError> {
            let mut changed = *request;
            self.1(&mut changed);
            Allocator::allocate(&mut self.0, &changed)
        }

        fn free(&mut self, allocation: Allocation) {
            Allocator::free(&mut self.0, allocation);
        }
    }

    let device = Device::new(Setup::Compute.device()).unwrap();
    let changes: [(fn(&mut AllocationRequest), _); 3] = [
        (|request| request.requirements.size /= 2, "smaller than asked"),
        (|request| request.location = MemoryLocation::Device, "not mapped"),
        (|request| request.linear = !request.linear, "another tiling"),
    ];
    for (change, words) in changes {
        let mut allocator = Meddler(Memory::new(&device).unwrap().into_inner(), change);
        // SAFETY: the handles are the device's, and the service is never made.
        let made = unsafe {
            Particles::new(&device.instance, device.physical, &device.raw, Config::new(1), &mut allocator)
        };
        assert_refused(made, &[words]);
    }
}

/// The warnings that `docs/developing.md` gives a reason for are let through.
#[test]
fn the_library_raises_no_other_best_practice_warning_for_any_vendor() {
    let reasons =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/developing.md")).unwrap();
    for setup in PATHS {
        let device = Device::new(host::DeviceOptions { best_practices: true, ..setup.device() }).unwrap();
        let mut rig = host::Rig::new(&device, setup.options(ScreenSpec::new(256, 256))).unwrap();
        let opaque = single("look.blend = 'opaque'");
        for effect in ["campfire", "splashes", "rain", "missiles"]
            .map(|name| Effect::shipped(name).unwrap())
            .iter()
            .chain([&opaque])
        {
            let id = rig.particles.load(effect).unwrap();
            rig.particles.spawn(id, Vec3::ZERO).unwrap();
        }
        for technique in [Technique::Auto, Technique::Full, Technique::Nearest, Technique::Mixed] {
            rig.adjust(|settings| (settings.technique, settings.measure) = (technique, true)).unwrap();
            (0..4).for_each(|_| rig.draw(0.1).unwrap());
        }
        drop(rig);
        let messages = device.messages();
        let mut names: Vec<_> = messages
            .lock()
            .unwrap()
            .iter()
            .map(|message| message.split(':').next().unwrap().to_owned())
            .collect();
        names.sort();
        names.dedup();
        assert!(!names.is_empty(), "the checks did not run");
        names.retain(|name| {
            !reasons.contains(&format!("`{}`", name.rsplit("BestPractices-").next().unwrap()))
        });
        assert_eq!(names, [""; 0]);
    }
}
