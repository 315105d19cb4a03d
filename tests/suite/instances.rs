//! The life of instances and effects.

use ash_particles::glam::camera::rh::view;
use ash_particles::glam::{Vec3, Vec4};
use ash_particles::{Effect, Error, Particles, Technique};

use crate::support::spy;
use crate::support::*;

const STREAM: &str = "[[kind]]\nlife = 1\nbirth = { rate = 100, speed = 1 }\nlook.size = 0.1";

#[test]
fn the_service_can_move_between_threads() {
    let mut rig = Setup::Compute.rig();
    let (_, instance) = rig.play(&effect(STREAM));
    let particles: &mut Particles = &mut rig.particles;
    std::thread::scope(|scope| drop(scope.spawn(|| particles.set_rate(instance, 0.5).unwrap())));
    rig.step(1.0).unwrap();
    assert_eq!(rig.alive(), 50);
}

#[test]
fn removing_with_frames_in_flight_leaves_nothing_behind() {
    for setup in ALL {
        let mut rig = setup.rig();
        let (id, old) = rig.play(&effect(STREAM));
        (0..5).for_each(|_| rig.draw(0.1).unwrap());
        rig.particles.remove(old).unwrap();
        let new = rig.particles.spawn(id, Vec3::X * 100.0).unwrap();
        assert_eq!(total_light(&rig.shot(0.1)), Vec3::ZERO);
        let particles = rig.snapshot(id).unwrap();
        assert!(
            particles.len() == 10
                && particles.iter().all(|particle| particle.instance == new && particle.position.x > 99.0)
        );
        assert!(matches!(rig.particles.stop(old), Err(Error::Stale("instance"))));

        (0..3).for_each(|_| rig.draw(0.1).unwrap());
        rig.particles.unload(id).unwrap();
        let (again, _) = rig.play(&effect(STREAM));
        (0..5).for_each(|_| rig.draw(0.1).unwrap());
        reference::assert_matches(&rig.snapshot(again).unwrap(), &effect(STREAM), 0.5, 5e-3, 0.0);
        assert!(matches!(rig.particles.age(new), Err(Error::Stale("instance"))));
        assert!(matches!(rig.particles.spawn(id, Vec3::ZERO), Err(Error::Stale("effect"))));
        assert_eq!(rig.alive(), 50);
    }
}

#[test]
fn a_restarted_burst_never_shows_at_its_old_place() {
    for setup in ALL {
        let mut rig = setup.rig();
        let (_, instance) = rig.play(&single("look.size = 0.5"));
        for (x, has_finished) in [(-1.0, false), (1.0, true), (-1.0, false)] {
            rig.particles.reset(instance).unwrap();
            rig.particles.set_transform(instance, Vec3::X * x).unwrap();
            let picture = rig.shot(0.1);
            assert_color(at(&picture, x, 0.0), [1.0; 3], 0.0);
            assert_eq!(lit_size(&picture), [8, 8]);
            rig.draw(if has_finished { 0.95 } else { 0.85 }).unwrap();
            assert_eq!(rig.particles.is_finished(instance).unwrap(), has_finished);
        }
    }
}

#[test]
fn with_nothing_to_draw_the_image_is_untouched_and_a_step_of_zero_changes_nothing() {
    for (setup, technique) in
        ALL.into_iter().flat_map(|setup| [(setup, Technique::Full), (setup, Technique::Mixed)])
    {
        let mut rig = setup.rig_with(host::ScreenSpec::new(64, 64));
        rig.adjust(|settings| settings.technique = technique).unwrap();
        rig.background = [0.2, 0.4, 0.6, 0.8];
        let untouched = rig.shot(0.1);
        assert!(untouched.pixels.iter().all(|pixel| pixel.abs_diff_eq(rig.background.into(), 0.01)));
        let late =
            rig.particles.load(&effect("[[kind]]\nbirth.bursts = [{ count = 5, time = 100 }]")).unwrap();
        assert_eq!(rig.shot(0.1), untouched);
        assert_eq!(rig.stats().unwrap().commands.draws, 0);
        rig.particles.spawn(late, Vec3::ZERO).unwrap();
        assert_eq!(rig.shot(0.1), untouched);

        for name in ["fire", "campfire"] {
            rig.play(&Effect::shipped(name).unwrap());
            let running = rig.shot(0.7);
            assert_ne!(running, untouched);
            (0..3).for_each(|_| assert_eq!(rig.shot(0.0), running));
        }
    }
}

#[test]
fn no_frame_makes_a_pipeline_and_a_steady_frame_makes_nothing_at_all() {
    for setup in PATHS {
        let mut rig = spy::rig_made_ahead(setup);
        rig.adjust(|settings| settings.measure = true).unwrap();
        let effects = ["campfire", "splashes", "portal"]
            .map(|name| rig.particles.load(&Effect::shipped(name).unwrap()).unwrap());
        assert!(spy::take_calls(&["vkCreate"]).contains(&"vkCreateComputePipelines"));
        effects.iter().for_each(|&effect| rig.particles.spawn(effect, Vec3::ZERO).map(drop).unwrap());
        for technique in
            [Technique::Low, Technique::Nearest, Technique::Full, Technique::Mixed, Technique::Auto]
        {
            rig.adjust(|settings| settings.technique = technique).unwrap();
            (0..20).for_each(|_| rig.draw(0.02).unwrap());
            assert_eq!(
                spy::take_calls(&[
                    "vkCreateComputePipelines",
                    "vkCreateGraphicsPipelines",
                    "vkCreateShaderModule"
                ]),
                [""; 0]
            );
        }
        (0..20).for_each(|_| rig.draw(0.02).unwrap());
        // Nor does it wait, or submit anything beside the host's one command buffer.
        assert_eq!(
            spy::take_calls(&["vkCreate", "vkAllocate", "vkQueue", "vkDeviceWait", "vkGetQuery"]),
            ["vkQueueSubmit"; 20]
        );
    }
}

#[test]
fn two_thousand_instances_record_as_many_commands_as_one() {
    for setup in PATHS_AND_DRIVERS {
        let mut rig = spy::rig(setup);
        // The same way of drawing for both: what a crowd of specks would change is not their number of instances.
        rig.adjust(|settings| (settings.technique, settings.splat) = (Technique::Full, false)).unwrap();
        let (id, _) = rig.play(&effect("[[kind]]\nbirth = { rate = 10, speed = 1 }\nlook.size = 0.01"));
        let mut commands = |more: u32| {
            (0..more).for_each(|_| rig.particles.spawn(id, Vec3::ZERO).map(drop).unwrap());
            (0..12).for_each(|_| rig.draw(0.1).unwrap());
            spy::take();
            rig.draw(0.1).unwrap();
            (spy::take_calls(&["vkCmd"]), rig.alive())
        };
        let (one, many) = (commands(0), commands(1999));
        assert_eq!((one.1, many.1), (10, 20_000));
        assert_eq!(one.0, many.0);
    }
}

#[test]
fn particles_stay_with_their_instance_as_it_gets_company_and_loses_it() {
    let stream = effect("capacity = 150\n[[kind]]\nlife = 99\nbirth = { rate = 100, velocity = [0, 1, 0] }");
    for setup in ALL {
        let mut rig = setup.rig();
        // Leaves other instances' records in the memory that the next pool gets.
        let (earlier, first) = rig.play(&stream);
        for _ in 0..3 {
            rig.particles.spawn(earlier, Vec3::ZERO).unwrap();
        }
        rig.particles.remove(first).unwrap();
        rig.run(2.0, 2.0).unwrap();
        rig.particles.unload(earlier).unwrap();
        rig.run(5.0, 1.0).unwrap();

        let (id, first) = rig.play(&stream);
        rig.run(2.0, 10.0).unwrap();
        let alone = rig.snapshot(id).unwrap();
        assert_eq!((alone.len(), rig.particles.effect_stats(id).unwrap().dropped), (150, 50));
        alone.iter().for_each(|particle| assert_near(particle.position.y, particle.age, 1e-4));

        rig.particles.stop(first).unwrap();
        let second = rig.particles.spawn(id, Vec3::X).unwrap();
        rig.run(1.0, 10.0).unwrap();
        let together = rig.snapshot(id).unwrap();
        assert_eq!(together.len(), 250);
        assert!(
            together.iter().all(|particle| (particle.instance == second) == (particle.position.x == 1.0))
        );

        rig.particles.remove(second).unwrap();
        rig.particles.reset(first).unwrap();
        rig.run(2.5, 10.0).unwrap();
        let again = rig.snapshot(id).unwrap();
        assert!(again.len() == 150 && again.iter().all(|particle| particle.position.x == 0.0));
    }
}

#[test]
fn a_growing_pool_loses_nothing() {
    let wide = format!(
        "{STREAM}\n[[kind]]\nname = 'trail'\nbirth.parent = {{ kind = 'particle', on = 'life', every = 0.3, inherit_color = true }}"
    );
    for (setup, text) in ALL.into_iter().flat_map(|setup| [(setup, STREAM), (setup, &wide)]) {
        let mut rig = setup.rig();
        let (id, first) = rig.play(&effect(text));
        for _ in 0..15 {
            rig.draw(0.1).unwrap();
            rig.particles.spawn(id, Vec3::X).unwrap();
        }
        let mut particles = rig.snapshot(id).unwrap();
        particles.retain(|particle| particle.instance == first);
        reference::assert_matches(&particles, &effect(text), 1.5, 5e-3, 0.0);
        assert_eq!(rig.particles.stats().dropped, 0);
    }
}

#[test]
fn each_instance_has_its_own_time_rate_and_seed() {
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        let stream = effect(STREAM);
        let (id, paused) = rig.play(&stream);
        let [slow, stopped, busy, other] = [(); 4].map(|()| rig.particles.spawn(id, Vec3::ZERO).unwrap());
        rig.particles.set_seed(slow, reference::SEED).unwrap();
        rig.particles.set_time_scale(slow, 0.25).unwrap();
        rig.particles.set_rate(busy, 7.0).unwrap();
        rig.run(0.5, 20.0).unwrap();
        rig.particles.pause(paused).unwrap();
        rig.particles.stop(stopped).unwrap();
        rig.run(0.7, 20.0).unwrap();

        let all = rig.snapshot(id).unwrap();
        let of = |instance| {
            all.iter().copied().filter(|particle| particle.instance == instance).collect::<Vec<_>>()
        };
        reference::assert_matches(&of(paused), &stream, 0.5, 5e-3, 0.0);
        reference::assert_matches(&of(slow), &stream, 0.3, 5e-3, 0.0);
        assert_eq!([stopped, busy, other].map(|instance| of(instance).len()), [30, 700, 100]);
        assert!(of(other).iter().all(|a| of(paused).iter().all(|b| a.id != b.id)));
        assert_near(rig.particles.age(slow).unwrap() as f32, 0.3, 1e-6);
        assert!(!rig.particles.is_finished(stopped).unwrap());

        rig.particles.resume(paused).unwrap();
        rig.run(0.4, 20.0).unwrap();
        assert!(rig.particles.is_finished(stopped).unwrap());
        assert_near(rig.particles.age(paused).unwrap() as f32, 0.9, 1e-6);
    }
}

#[test]
fn stopping_ends_immortals_and_the_instance_finishes_when_their_descendants_have_died() {
    for setup in PATHS {
        let mut rig = setup.rig();
        let (id, instance) = rig.play(&Effect::shipped("fireworks").unwrap());
        rig.run(5.0, 4.0).unwrap();
        rig.particles.stop(instance).unwrap();
        rig.run(1.0, 4.0).unwrap();
        let particles = rig.snapshot(id).unwrap();
        assert!(particles.len() > 100 && particles.iter().all(|particle| particle.kind != 0));
        // A shell, its ember and that one's ember live 3.5 + 1.9 + 2 seconds at most.
        rig.run(6.25, 4.0).unwrap();
        assert!(!rig.particles.is_finished(instance).unwrap());
        rig.step(0.25).unwrap();
        assert!(rig.particles.is_finished(instance).unwrap());
        assert_eq!(rig.alive(), 0);
    }
}

#[test]
fn replacing_an_effect_keeps_its_instances_and_what_it_can_of_its_particles() {
    for setup in PATHS {
        let mut rig = spy::rig(setup);
        rig.camera = flat_camera(&rig.screen.spec);
        let mut effect = single("life = 9\nlook.color = [1, 0, 0, 1]");
        let (id, instance) = rig.play(&effect);
        rig.draw(1.0).unwrap();

        spy::take();
        effect.kinds[0].look.color.swap(0, 1);
        rig.particles.replace(id, &effect).unwrap();
        assert_eq!(spy::take_calls(&["vkCreate"]), [""; 0]);
        assert_color(at(&rig.shot(1.0), 0.0, 0.0), [0.0, 1.0, 0.0], 0.01);

        effect.kinds[0].motion.drag = 1.0.into();
        rig.particles.replace(id, &effect).unwrap();
        effect.kinds[0].life = (-1.0).into();
        assert_refused(rig.particles.replace(id, &effect), &["life"]);
        rig.draw(1.0).unwrap();
        assert_eq!(rig.snapshot(id).unwrap()[0].age, 3.0);

        rig.particles.replace(id, &Effect::shipped("fire").unwrap()).unwrap();
        rig.draw(0.5).unwrap();
        assert_eq!((rig.alive(), rig.particles.age(instance).unwrap()), (100, 0.5));
    }
}

#[test]
fn a_hundred_kilometres_out_local_space_and_a_shifted_origin_are_as_steady_as_home() {
    let far = Vec3::new(1e5, 0.0, -1e5);
    let drifting = "[[kind]]\nlife = 9\nbirth = { rate = 30, speed = 0.2, shape = { type = 'ball', radius = 1 } }\n\
        look = { size = 0.3, sprites = ['soft'] }\nmotion.colliders = [{ shape = { type = 'plane', point = [0, -1, 0] }, anchor = 'world' }]";
    for setup in PATHS {
        let mut rig = setup.rig();
        let home_camera = rig.camera;
        let mut picture = |space: &str, place: Vec3, shift: Vec3| {
            let (id, instance) = rig.play(&effect(&format!("space = '{space}'\n{drifting}")));
            rig.particles.teleport(instance, place).unwrap();
            rig.step(0.0).unwrap();
            rig.particles.shift_origin(shift).unwrap();
            rig.camera.view = view::look_to_mat4(place + shift + Vec3::Z * 10.0, Vec3::NEG_Z, Vec3::Y);
            rig.run(1.0, 200.0).unwrap();
            let picture = rig.shot(0.0);
            rig.particles.shift_origin(-shift).unwrap();
            rig.particles.unload(id).unwrap();
            picture
        };
        let home = picture("world", Vec3::ZERO, Vec3::ZERO);
        assert!(picture("world", far, -far).psnr(&home) > 60.0);
        assert!(
            picture("world", far, Vec3::ZERO).psnr(&home) < 30.0,
            "the test must be far enough out to matter"
        );
        assert!(picture("local", far, Vec3::ZERO).psnr(&home) > 60.0);

        // Particles that are already alive move with the shift too.
        rig.camera = home_camera;
        rig.play(&single("look.size = 0.5"));
        rig.step(0.1).unwrap();
        rig.particles.shift_origin(Vec3::X).unwrap();
        assert_eq!(at(&rig.shot(0.0), 1.0, 0.0), Vec4::ONE);
    }
}

#[test]
fn statistics_arrive_as_many_frames_late_as_are_in_flight() {
    let mut rig = Setup::Feedback.rig();
    rig.play(&effect(STREAM));
    for frame in 1..=8_u64 {
        rig.draw(0.1).unwrap();
        let stats = rig.particles.stats();
        assert_eq!((stats.frame, stats.alive), (frame.saturating_sub(3), 10 * frame.saturating_sub(3)));
    }
}

#[test]
fn feedback_steps_and_draws_by_byte_count() {
    let mut rig = Setup::Feedback.rig();
    rig.play(&effect(STREAM));
    (0..8).for_each(|_| rig.draw(0.1).unwrap());
    assert_eq!(rig.particles.stats().commands.byte_count_draws, 2);
}
