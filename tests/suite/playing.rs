//! What a game does with instances: one-shots, parameters, bursts and handles.

use ash_particles::effect::{Effect, Event, Parameter};
use ash_particles::glam::{Affine3A, Mat4, Quat, Vec3, Vec4, vec3, vec4};
use ash_particles::*;

use crate::support::*;

#[test]
fn one_shots_remove_themselves_once_they_have_finished() {
    for setup in ALL {
        let mut rig = setup.rig();
        let flash =
            rig.particles.load(&effect("[[kind]]\nlife = 0.25\nbirth.bursts = [{ count = 7 }]")).unwrap();
        let (_, endless) = rig.play(&effect("[[kind]]\nlife = 0.25\nbirth.rate = 0.001"));
        rig.particles.remove_when_finished(endless).unwrap();
        let first = rig.particles.play(flash, Vec3::ZERO).unwrap();
        for _ in 0..20 {
            (0..10).for_each(|_| rig.particles.play(flash, Vec3::X).map(drop).unwrap());
            rig.draw(0.1).unwrap();
        }
        // Those of the last two frames are younger than their particles' life.
        assert_eq!((rig.alive(), rig.particles.instances().count()), (2 * 10 * 7, 2 * 10 + 1));
        assert!(matches!(rig.particles.age(first), Err(Error::Stale("instance"))));
        rig.particles.stop(endless).unwrap();
        rig.run(0.3, 10.0).unwrap();
        assert_eq!((rig.alive(), rig.particles.instances().count()), (0, 0));
    }
}

#[test]
fn all_that_is_set_can_be_read_back() {
    let mut rig = Setup::Compute.rig();
    let (id, instance) = rig.play(&single(""));
    let particles = &mut *rig.particles;
    let transform = Transform::at(Vec3::X).with_scale(2.0);
    particles.set_transform(instance, transform).unwrap();
    particles.set_velocity(instance, Some(Vec3::Y)).unwrap();
    particles.set_rate(instance, 3.0).unwrap();
    particles.set_tint(instance, Vec4::splat(0.5)).unwrap();
    particles.set_time_scale(instance, 4.0).unwrap();
    particles.set_view_mask(instance, 5).unwrap();
    particles.set_priority(instance, -6).unwrap();
    particles.set_visible(instance, false).unwrap();
    particles.pause(instance).and(particles.stop(instance)).unwrap();
    let info = particles.instance(instance).unwrap();
    assert_eq!((info.effect, info.transform, info.velocity), (id, transform, Some(Vec3::Y)));
    assert_eq!((info.rate, info.tint.x, info.time_scale, info.seed), (3.0, 0.5, 4.0, reference::SEED));
    assert_eq!((info.view_mask, info.priority), (5, -6));
    assert!(!info.is_visible && info.is_paused && info.is_stopped && !info.removes_when_finished);

    particles.reserve(id, 99).and(particles.set_wind(Vec3::Z)).unwrap();
    particles.set_budget(Some(1234));
    assert_eq!(
        (particles.reserved(id).unwrap(), particles.wind(), particles.budget()),
        (99, Vec3::Z, Some(1234))
    );
    assert_eq!(
        (particles.effects().collect::<Vec<_>>(), particles.effect(id).unwrap()),
        (vec![id], &single(""))
    );
}

#[test]
fn handles_pass_through_numbers_and_no_number_names_what_it_should_not() {
    let (mut rig, mut other) = (Setup::Compute.rig(), Setup::Compute.rig());
    let ((id, instance), (_, foreign)) = (rig.play(&single("")), other.play(&single("")));
    assert_eq!(rig.particles.instance(InstanceId::from_bits(instance.to_bits())).unwrap().effect, id);
    assert!(rig.particles.effect(EffectId::from_bits(id.to_bits())).is_ok());

    let near = (0..64).map(|bit| instance.to_bits() ^ 1 << bit);
    for bits in near.chain([0, u64::MAX, foreign.to_bits()]) {
        assert!(
            matches!(rig.particles.remove(InstanceId::from_bits(bits)), Err(Error::Stale(_))),
            "{bits:x}"
        );
    }
    assert!(matches!(rig.particles.remove(foreign), Err(Error::Stale(_))));
    assert_eq!(rig.particles.instances().count(), 1);
}

#[test]
fn a_matrix_gives_its_place_its_turn_and_its_largest_scale() {
    let (turn, place) = (Quat::from_euler(glam::EulerRot::XYZ, 0.3, 2.0, -1.0), vec3(1.0, 2.0, 3.0));
    let scale = vec3(2.0, 3.0, 0.5);
    for transform in [
        Transform::from(Mat4::from_scale_rotation_translation(scale, turn, place)),
        Affine3A::from_scale_rotation_translation(scale * vec3(-1.0, 1.0, 1.0), turn, place).into(),
    ] {
        assert!(transform.translation == place && transform.rotation.angle_between(turn) < 1e-3);
        assert_near(transform.scale, 3.0, 1e-5);
    }
    let mut rig = Setup::Compute.rig();
    let (id, _) = rig.play(&single(""));
    assert_eq!(
        rig.particles.spawn(id, Mat4::ZERO).and_then(|id| rig.particles.transform(id)).unwrap().scale,
        0.0
    );
    assert_refused(rig.particles.spawn(id, Mat4::from_scale(Vec3::NAN)), &["NaN"]);
}

#[test]
fn parameters_drive_rates_speeds_lives_sizes_and_colours_of_one_instance_and_make_no_pipeline() {
    let teams = effect(
        "parameters = { power = 1, size = 1, team = [1, 0, 0] }\n\
         [[kind]]\nname = 'flag'\nlife = 9\nbirth.bursts = [{ count = 1 }]\nlook.size = 0.5\nscale_by = { size = 'size', color = 'team' }\n\
         [[kind]]\nlife = 0.5\nbirth = { rate = 100, velocity = [0, 0, 1] }\nlook.size = 0\nscale_by = { rate = 'power', speed = 'power', life = 'power' }",
    );
    for setup in ALL {
        let mut rig = spy::rig_made_ahead(setup);
        rig.camera = flat_camera(&rig.screen.spec);
        let (id, red) = rig.play(&teams);
        let blue = rig.particles.spawn(id, Vec3::X * 2.0).unwrap();
        spy::take();
        rig.particles.set_parameter(blue, "power", 3.0).unwrap();
        rig.run(2.0, 10.0).unwrap();
        rig.particles.set_parameter(blue, "team", Vec3::Z).unwrap();
        rig.particles.set_parameter(blue, "size", 2.0).unwrap();
        let picture = rig.shot(0.0);
        assert_color(at(&picture, 0.0, 0.0), [1.0, 0.0, 0.0], 0.0);
        assert_color(at(&picture, 2.0, 0.0), [0.0, 0.0, 1.0], 0.0);
        assert_eq!(total_light(&picture), vec3(8.0 * 8.0, 0.0, 16.0 * 16.0));

        let particles = rig.snapshot(id).unwrap();
        for (instance, count, speed) in [(red, 50, 1.0), (blue, 450, 3.0)] {
            let own = particles.iter().filter(|particle| particle.instance == instance && particle.kind == 1);
            assert_eq!(own.inspect(|particle| assert_near(particle.velocity.z, speed, 1e-5)).count(), count);
        }
        assert_eq!(spy::take_calls(&["vkCreateComputePipelines", "vkCreateGraphicsPipelines"]), [""; 0]);
        let power = [red, blue].map(|instance| rig.particles.parameter(instance, "power").unwrap());
        assert_eq!(power, [1.0, 3.0].map(Parameter::Float));

        assert_refused(rig.particles.set_parameter(red, "powr", 1.0), &["did you mean \"power\""]);
        assert_refused(rig.particles.set_parameter(red, "team", 1.0), &["3 finite numbers"]);
        assert_refused(rig.particles.set_parameter(red, "power", -1.0), &["from 0 to 1000"]);
        assert_refused(rig.particles.set_parameter(red, "size", f32::NAN), &["NaN"]);
    }
}

#[test]
fn each_burst_keeps_its_own_direction_velocity_and_colour() {
    for (setup, space) in ALL.into_iter().flat_map(|setup| [(setup, "world"), (setup, "local")]) {
        let mut rig = setup.rig();
        let (id, instance) = rig.play(&effect(&format!(
            "space = '{space}'\n[[kind]]\nname = 'hit'\nlife = 1.5\nbirth.velocity = [0, 1, 0]\nlook.size = 0.25\n\
             [[kind]]\nlife = 9\nbirth.parent.kind = 'hit'\nlook.size = 0.25"
        )));
        let hit = BurstDesc::new("hit", 1, Vec3::ZERO);
        for burst in [
            hit.with_direction(Vec3::X * 5.0).with_color(vec4(1.0, 0.0, 0.0, 1.0)),
            hit.with_velocity(vec3(-1.0, -1.0, 0.0)).with_color(vec4(0.0, 1.0, 0.0, 0.5)),
            hit,
        ] {
            rig.particles.emit(instance, &burst).unwrap();
        }
        rig.step(0.1).unwrap();
        // The second picture is of their children, where they died.
        for way in [1.0, 1.5] {
            let picture = rig.shot(1.0);
            assert_color(at(&picture, way, 0.0), [1.0, 0.0, 0.0], 0.0);
            assert_color(at(&picture, -way, 0.0), [0.0, 0.5, 0.0], 0.0);
            assert_color(at(&picture, 0.0, way), [1.0; 3], 0.0);
        }
        assert_eq!(rig.snapshot(id).unwrap().len(), 3);
        for (burst, word) in [
            (hit.with_direction(Vec3::ZERO), "direction"),
            (hit.with_velocity(Vec3::NAN), "velocity"),
            (hit.with_color(Vec4::NEG_ONE), "colour"),
        ] {
            assert_refused(rig.particles.emit(instance, &burst), &[word]);
        }
    }
}

#[test]
fn a_stated_velocity_is_inherited_in_the_frames_between_moves() {
    for setup in PATHS {
        let mut rig = setup.rig();
        let (id, instance) =
            rig.play(&effect("[[kind]]\nlife = 9\nbirth = { rate = 100, inherit_velocity = 1 }"));
        rig.particles.set_velocity(instance, Some(Vec3::X * 2.0)).unwrap();
        for frame in 0..12 {
            rig.particles.set_transform(instance, Vec3::X * (frame / 4) as f32 * 0.8).unwrap();
            rig.step(0.1).unwrap();
        }
        let particles = rig.snapshot(id).unwrap();
        assert!(
            particles.len() == 120 && particles.iter().all(|particle| particle.velocity == Vec3::X * 2.0)
        );
    }
}

/// This file is as it was first released. It is never edited.
#[test]
fn the_file_of_game_keys_still_opens_whole() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/game_keys/game_keys.toml");
    let effect = Effect::from_file(path).unwrap();
    assert_eq!(Effect::from_toml(&effect.to_toml().unwrap()).unwrap(), effect);
    assert_eq!((effect.lod.as_ref().unwrap().sleep_unseen, effect.bounds.unwrap().max.x), (Some(1.5), 9.0));
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        rig.play(&effect);
        (0..6).for_each(|_| rig.draw(0.25).unwrap());
        assert!(at(&rig.picture().unwrap(), 0.0, -0.5).y >= 1.0 && rig.alive() == 40);
        let events = rig.particles.take_events();
        assert!(
            [Event::Death, Event::Collision].iter().all(|&sort| events.iter().any(|each| each.event == sort))
        );
    }
}
