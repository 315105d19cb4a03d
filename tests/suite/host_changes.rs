//! What a host's changes leave behind: to a life, a frame's length, the time scale, the level or the effect itself.

use ash_particles::effect::{Asset, DistanceField};
use ash_particles::glam::{Quat, Vec3};
use ash_particles::{InstanceId, Transform};

use crate::support::*;

#[test]
fn a_flash_from_a_hosts_burst_or_at_the_end_of_a_frame_is_shown_once() {
    let flash = |life: f32, source: &str| {
        format!(
            "[[kind]]\nname = 'flash'\nlife = {life}\nbirth = {{ flash = true, {source} }}\nlook.fade_in = {}\n",
            life / 2.0
        )
    };
    let fuse = "[[kind]]\nname = 'fuse'\nlife = 0.0625\nlook.size = 0";
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        for (text, kind, frames, lit) in [
            (flash(0.01, ""), "flash", [1.0 / 30.0; 4], [1.0, 0.0, 0.0, 0.0]),
            (
                flash(0.01, "parent = { kind = 'fuse', on = 'birth' }") + fuse,
                "fuse",
                [1.0 / 30.0; 4],
                [1.0, 0.0, 0.0, 0.0],
            ),
            (flash(0.01, "parent.kind = 'fuse'") + fuse, "fuse", [0.0625; 4], [0.0, 1.0, 0.0, 0.0]),
            // One that outlives its first frame is an ordinary particle, however long the next frame is.
            (flash(0.05, ""), "flash", [0.01, 0.5, 0.01, 0.01], [0.0; 4]),
        ] {
            let (id, instance) = rig.play(&effect(&text));
            rig.particles.burst(instance, kind, 1, Vec3::ZERO).unwrap();
            frames
                .into_iter()
                .zip(lit)
                .for_each(|(seconds, lit)| assert_near(at(&rig.shot(seconds), 0.0, 0.0).x, lit, 0.01));
            rig.particles.unload(id).unwrap();
        }
    }
}

#[test]
fn room_for_long_lives_and_long_frames_is_given_back() {
    type Disturbance = fn(&mut Checked, InstanceId);
    let cases: [(f32, Disturbance); 3] = [
        (0.0, |rig, instance| {
            [100.0, 1.0]
                .into_iter()
                .for_each(|value| rig.particles.set_parameter(instance, "long", value).unwrap())
        }),
        (5.0, |rig, _| rig.step(2.0).unwrap()),
        (9.0, |rig, instance| {
            rig.particles.set_parameter(instance, "long", 30.0).unwrap();
            rig.step(0.1).unwrap();
            rig.particles.set_parameter(instance, "long", 1.0).unwrap();
            rig.run(2.5, 10.0).unwrap();
            assert_eq!(rig.alive(), 200, "those that were born with long lives keep them");
        }),
    ];
    let stream = effect(
        "parameters.long = 1\n[[kind]]\nlife = 0.1\nscale_by.life = 'long'\nbirth = { rate = 1000, flash = true }",
    );
    for (setup, (recovery, disturb)) in PATHS.into_iter().flat_map(|setup| cases.map(|case| (setup, case))) {
        let mut rig = setup.rig();
        let (id, instance) = rig.play(&stream);
        rig.run(1.0, 20.0).unwrap();
        let usual = rig.particles.effect_stats(id).unwrap().bytes;
        disturb(&mut rig, instance);
        rig.run(recovery + 0.2, 20.0).unwrap();
        let stats = rig.particles.effect_stats(id).unwrap();
        assert_eq!((stats.bytes, stats.dropped), (usual, 0));
        rig.particles.stop(instance).unwrap();
        rig.run(0.3, 20.0).unwrap();
        assert!(rig.particles.is_finished(instance).unwrap());
    }
}

#[test]
fn what_replaces_a_level_or_an_effect_may_take_its_room() {
    // Each takes 0.9 MB, and the device binds 1.5.
    let [first, second] =
        [1.0, 2.0].map(|distance| DistanceField::new([60; 3], 0.1, &vec![distance; 216_000]).unwrap());
    let with_field = |field: &DistanceField| {
        let text =
            "[[kind]]\nbirth.rate = 9\nmotion.colliders = [{ shape = { type = 'field', file = 'own' } }]";
        with_assets(text, &[("own", Asset::DistanceField(field.clone()))])
    };
    for setup in PATHS {
        let device = spy::device(setup, |limits| limits.max_storage_buffer_range = 3 << 19);
        let mut rig = setup.rig_on(device, setup.options(float_screen(8, 8)));
        for field in [&first, &second, &second, &first] {
            rig.particles.set_level(field, Transform::IDENTITY).unwrap();
            rig.step(0.1).unwrap();
        }
        // While an effect shares the old level's field, that still needs its room.
        let (id, _) = rig.play(&with_field(&first));
        assert_refused(rig.particles.set_level(&second, Transform::IDENTITY), &["limit"]);
        assert_eq!(rig.particles.level().unwrap().0, &first);
        rig.particles.remove_level();
        rig.particles.replace(id, &with_field(&second)).unwrap();
        rig.run(1.0, 10.0).unwrap();
        assert_eq!(rig.alive(), 9);
    }
}

#[test]
fn a_finished_instance_stays_finished_whatever_replaces_its_effect() {
    let one_shot = "[[kind]]\nlife = 0.2\nbirth.bursts = [{ count = 3 }]\n";
    let others = [
        format!("{one_shot}[[kind]]\nname = 'more'\nbirth.bursts = [{{ count = 1 }}]"),
        "[[kind]]\nlife = 9\nbirth = { rate = 50, bursts = [{ count = 3, time = 0.6 }] }".into(),
    ];
    for (setup, other) in
        PATHS.into_iter().flat_map(|setup| others.each_ref().map(|other| (setup, effect(other))))
    {
        let mut rig = setup.rig();
        let (id, instance) = rig.play(&effect(one_shot));
        rig.run(0.5, 10.0).unwrap();
        for _ in 0..2 {
            rig.particles.replace(id, &other).unwrap();
            rig.step(0.1).unwrap();
            assert!(rig.alive() == 0 && rig.particles.is_finished(instance).unwrap());
        }
        rig.particles.burst(instance, "particle", 2, Vec3::ZERO).unwrap();
        rig.run(0.2, 10.0).unwrap();
        assert!(rig.alive() == 2 && !rig.particles.is_finished(instance).unwrap());
        rig.particles.reset(instance).unwrap();
        rig.step(0.1).unwrap();
        assert!(rig.alive() >= 4);
    }
}

#[test]
fn slow_motion_does_not_multiply_what_particles_inherit() {
    let trail =
        effect("[[kind]]\nlife = 9\nbirth = { rate = 400, offset = [0, 2, 0], inherit_velocity = 1 }");
    for setup in PATHS {
        let mut rig = setup.rig();
        for (time_scale, stated, spin, speed) in [
            (0.05, None, 0.0, 1.0),
            (0.05, Some(Vec3::X * 3.0), 0.0, 3.0),
            (0.05, None, 0.01, 0.98),
            (4.0, None, 0.0, 0.25),
        ] {
            let (id, instance) = rig.play(&trail);
            rig.particles
                .set_time_scale(instance, time_scale)
                .and(rig.particles.set_velocity(instance, stated))
                .unwrap();
            for time in (0..=5).map(|frame| 0.1 * frame as f32) {
                let transform =
                    Transform::at(Vec3::X * time).with_rotation(Quat::from_rotation_z(spin * time));
                rig.particles.set_transform(instance, transform).unwrap();
                rig.step(time.min(0.1)).unwrap();
            }
            let particles = rig.snapshot(id).unwrap();
            assert!(particles.len() >= 10);
            particles.iter().for_each(|particle| assert_near(particle.velocity.x, speed, 2e-3));
            rig.particles.unload(id).unwrap();
        }
    }
}
