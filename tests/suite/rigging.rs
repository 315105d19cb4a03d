//! Orbits, curves on steering, fans, delayed and aligned children, phases and wrapping.

use ash_particles::glam::{Quat, Vec3, vec3};
use ash_particles::{BurstDesc, Effect, Particle, Transform};

use crate::support::*;

const RISING: &str = "[{ at = 0, value = 0 }, { at = 1, value = 2 }]";

/// The particles of an effect after a second, in the order of their kinds. That is checked at 10 and at 240 frames a second.
fn after_a_second(effect: &Effect, check: impl Fn(&[Particle])) {
    for (setup, fps) in PATHS.into_iter().flat_map(|setup| [(setup, 10.0), (setup, 240.0)]) {
        let mut rig = setup.rig();
        let (id, _) = rig.play(effect);
        rig.run(1.0, fps).unwrap();
        let mut particles: Vec<Particle> = rig.snapshot(id).unwrap();
        particles.sort_by_key(|particle| particle.kind);
        assert_eq!(rig.stats().unwrap().dropped, 0);
        check(&particles);
    }
}

/// One particle for each of these kinds' keys, born at X = 1 with a life of 2 seconds.
fn each_of(kinds: &[String]) -> Effect {
    let kind = |(name, keys)| {
        format!(
            "[[kind]]\nname = '{name}'\nlife = 2\nbirth.bursts = [{{ count = 1 }}]\nbirth.offset = [1, 0, 0]\n{keys}\n"
        )
    };
    effect(&kinds.iter().enumerate().map(kind).collect::<String>())
}

#[test]
fn an_orbit_and_a_radial_velocity_trace_their_circles_and_spirals_whatever_the_drag() {
    let effect = each_of(&[
        "motion = { orbit = 3000, drag = 5, max_speed = 1 }".into(),
        format!(
            "motion = {{ orbit = 90, orbit_over_life = {RISING}, radial_velocity = 2, radial_velocity_over_life = {RISING} }}"
        ),
        "motion.orbit = 90\nbirth.velocity = [0, 2, 0]\nrotation = [90, 0, 0]".into(),
        "motion.radial_velocity = -3".into(),
    ]);
    let turned = |degrees: f32| Quat::from_rotation_y(degrees.to_radians()) * Vec3::X;
    // The rising curve has a mean of a half over the first second.
    let expected: [Vec3; 4] = [turned(3000.0), turned(45.0) * 2.0, vec3(0.0, 1.0, 2.0), Vec3::ZERO];
    after_a_second(&effect, |particles| {
        assert_eq!(particles.len(), 4);
        for (particle, expected) in particles.iter().zip(expected) {
            assert!(particle.position.abs_diff_eq(expected, 5e-3), "{particle:?} is not at {expected}");
        }
    });
}

#[test]
fn a_streak_points_along_its_orbit() {
    let effect = single(
        "rotation = [90, 0, 0]\nbirth.offset = [1, 0, 0]\nmotion.orbit = 180\nlook = { size = 0.25, facing = 'velocity', stretch = 0.31831 }",
    );
    for setup in PATHS {
        let picture = setup.rig().still(&effect, 0.5);
        assert_eq!((lit_size(&picture), at(&picture, 0.0, 1.0).x), ([20, 4], 1.0));
    }
}

#[test]
fn curves_multiply_thrust_damping_and_the_radial_and_tangential_accelerations() {
    let effect = each_of(&[
        format!("birth.velocity = [0, 1, 0]\nmotion = {{ thrust = 6, thrust_over_life = {RISING} }}"),
        format!("birth.velocity = [0, 5, 0]\nmotion = {{ damping = 6, damping_over_life = {RISING} }}"),
        format!("motion = {{ radial = 6, radial_over_life = {RISING} }}"),
        format!("motion = {{ tangential = 0.06, tangential_over_life = {RISING} }}"),
    ]);
    // An acceleration of 6t has gone t³ by the time t.
    let expected: [Vec3; 4] =
        [vec3(1.0, 2.0, 0.0), vec3(1.0, 4.0, 0.0), vec3(2.0, 0.0, 0.0), vec3(1.0, 0.0, -0.01)];
    after_a_second(&effect, |particles| {
        assert_eq!(particles.len(), 4);
        for (particle, expected) in particles.iter().zip(expected) {
            assert!(particle.position.abs_diff_eq(expected, 1e-3), "{particle:?} is not at {expected}");
        }
    });
}

#[test]
fn a_fan_is_flat_and_even_between_its_angles() {
    let fan = effect(
        "[[kind]]\nlife = 2\nbirth = { bursts = [{ count = 2000 }], direction = 'axis', speed = 1, spread = 60, inner_angle = 20, fan = [0, 0, 1] }",
    );
    after_a_second(&fan, |particles| {
        let angles: Vec<f32> =
            particles.iter().map(|it| it.velocity.x.atan2(it.velocity.y).to_degrees()).collect();
        assert!(
            particles.iter().all(|it| it.velocity.z == 0.0)
                && angles.iter().all(|angle| (19.9..60.1).contains(&angle.abs()))
        );
        for quarter in [-60.0..-40.0, -40.0..-20.0, 20.0..40.0, 40.0..60.0] {
            assert_near(angles.iter().filter(|angle| quarter.contains(*angle)).count() as f32, 500.0, 70.0);
        }
    });
}

#[test]
fn delayed_children_start_late_from_where_the_event_was_and_only_then_have_their_own() {
    let effect = effect(
        "[[kind]]\nname = 'a'\nlife = 0.25\nbirth = { bursts = [{ count = 1 }], velocity = [4, 0, 0] }\n\
         [[kind]]\nname = 'b'\nbirth = { parent = { kind = 'a', delay = 0.33 }, velocity = [0, 1, 0] }\n\
         [[kind]]\nname = 'c'\nbirth.parent = { kind = 'b', on = 'birth' }\n\
         [[kind]]\nname = 'late'\nbirth.parent = { kind = 'a', delay = 0.8 }\n\
         [[kind]]\nname = 'spread'\nbirth.parent = { kind = 'a', count = 1000, delay = [0, 1.5] }",
    );
    after_a_second(&effect, |particles| {
        assert_eq!([0, 1, 2].map(|index| particles[index].kind), [1, 2, 4]);
        assert!(particles[0].position.abs_diff_eq(vec3(1.0, 0.42, 0.0), 1e-3), "{:?}", particles[0]);
        assert_near(particles[1].age, 0.42, 1e-3);
        assert_near(particles.len() as f32 - 2.0, 500.0, 60.0);
    });
    let hidden = self::effect(
        "[[kind]]\nname = 'a'\nlife = 0.1\nbirth.bursts = [{ count = 1 }]\n[[kind]]\nlife = 0.2\nbirth.parent = { kind = 'a', delay = 1 }",
    );
    for setup in PATHS {
        let mut rig = setup.rig();
        let (_, instance) = rig.play(&hidden);
        assert_eq!([0.5, 0.5, 0.2].map(|seconds| at(&rig.shot(seconds), 0.0, 0.0).x), [0.0, 0.0, 1.0]);
        assert!(!rig.particles.is_finished(instance).unwrap());
    }
}

#[test]
fn aligned_children_leave_the_surface_and_a_parameter_sets_how_many() {
    let child = |name: &str, on: &str| {
        format!(
            "[[kind]]\nname = '{name}'\nscale_by.count = 'power'\nbirth = {{ parent = {{ kind = 'shot', on = '{on}', count = 8, aligned = true }}, velocity = [0, 3, 0] }}\n"
        )
    };
    let effect = effect(&format!(
        "parameters.power = 1\n[[kind]]\nname = 'shot'\nbirth.velocity = [0, 10, 0]\n\
         motion.colliders = [{{ shape = {{ type = 'plane', point = [1, 0, 0], normal = [-4, 0, 3] }}, response = 'die' }}]\n{}{}{}",
        child("hit", "collision"),
        child("end", "death"),
        child("muzzle", "birth")
    ));
    for setup in PATHS {
        let mut rig = setup.rig();
        let (id, instance) = rig.play(&effect);
        rig.particles.set_parameter(instance, "power", 0.25).unwrap();
        assert_refused(rig.particles.set_parameter(instance, "power", 2.0), &["power", "0 to 1"]);
        rig.particles.emit(instance, &BurstDesc::new("shot", 1, Vec3::ZERO).with_direction(Vec3::X)).unwrap();
        rig.run(0.4, 10.0).unwrap();
        let particles = rig.snapshot(id).unwrap();
        assert_eq!(particles.len(), 6);
        for particle in particles {
            let expected: Vec3 = if particle.kind == 3 { Vec3::X } else { vec3(-0.8, 0.0, 0.6) };
            assert!(particle.velocity.abs_diff_eq(expected * 3.0, 2e-3), "{particle:?}");
        }
    }
}

#[test]
fn an_immortal_plays_its_intro_loops_its_hold_and_plays_its_outro_when_it_is_stopped() {
    let effect = single(
        "life = inf\nphases = { intro = 0.5, hold = [0.2, 0.6], period = 2, outro = 1 }\n\
         look.color_over_life = [{ at = 0, value = [0, 0, 0, 1] }, { at = 1, value = [1, 0, 0, 1] }]",
    );
    for setup in PATHS {
        let mut rig = setup.rig();
        let (_, instance) = rig.play(&effect);
        let progress_after = |rig: &mut Checked, seconds: f32| at(&rig.shot(seconds), 0.0, 0.0).x;
        for (seconds, expected) in [(0.25, 0.1), (0.75, 0.3), (1.0, 0.5), (1.0, 0.3)] {
            assert_near(progress_after(&mut rig, seconds), expected, 2e-3);
        }
        // Its age starts over after 256 seconds, which must not move the loop.
        rig.particles.set_time_scale(instance, 50.0).unwrap();
        rig.run(6.0, 0.5).unwrap();
        rig.particles.set_time_scale(instance, 1.0).unwrap();
        assert_near(progress_after(&mut rig, 0.5), 0.4, 2e-3);
        rig.particles.stop(instance).unwrap();
        for expected in [0.64, 0.88] {
            assert_near(progress_after(&mut rig, 0.4), expected, 2e-3);
            assert!(!rig.particles.is_finished(instance).unwrap());
        }
        assert_eq!(progress_after(&mut rig, 0.4), 0.0);
        assert!(rig.particles.is_finished(instance).unwrap());
    }
}

#[test]
fn weather_wraps_round_a_fast_camera_and_otherwise_stays_where_it_is_in_the_world() {
    let rain = effect(
        "[[kind]]\nlife = inf\nbirth = { bursts = [{ count = 500 }], shape = { type = 'box', size = [8, 4, 6] }, velocity = [0, -7, 0] }\nmotion.wrap = [8, 4, 6]",
    );
    let sides: Vec3 = vec3(8.0, 4.0, 6.0);
    for (setup, fps) in PATHS.into_iter().flat_map(|setup| [(setup, 10), (setup, 240)]) {
        let mut rig = setup.rig();
        let (id, instance) = rig.play(&rain);
        rig.step(1e-5).unwrap();
        let first: Vec<Particle> = rig.snapshot(id).unwrap();
        let way: Vec3 = vec3(25.0, 3.0, -11.0);
        for share in (1..=fps).map(|frame| frame as f32 / fps as f32) {
            rig.particles
                .set_transform(
                    instance,
                    Transform::at(way * share).with_rotation(Quat::from_rotation_y(share)),
                )
                .unwrap();
            rig.step(1.0 / fps as f32).unwrap();
        }
        let (last, bounds) = (rig.snapshot(id).unwrap(), rig.particles.bounds(instance).unwrap().unwrap());
        assert_eq!(last.len(), 500);
        for drop in last {
            let laps: Vec3 = (drop.position - first.iter().find(|it| it.id == drop.id).unwrap().position
                + Vec3::Y * 7.0)
                / sides;
            assert!(
                laps.abs_diff_eq(laps.round(), 1e-3)
                    && (drop.position - way).abs().cmple(sides / 2.0 + 1e-3).all(),
                "{drop:?}"
            );
            assert!(drop.position.cmpge(bounds.min).all() && drop.position.cmple(bounds.max).all());
        }
    }
}

#[test]
fn the_file_of_action_keys_still_opens_whole() {
    let effect =
        Effect::from_file(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/action_keys/action_keys.toml"))
            .unwrap();
    assert_eq!(Effect::from_toml(&effect.to_toml().unwrap()).unwrap(), effect);
    assert_eq!(
        (effect.target, effect.lights[0].range, effect.kinds[0].recycle_at),
        (vec3(3.0, 1.0, 0.0), 6.0, Some(9))
    );
    for setup in PATHS {
        let mut rig = setup.rig();
        let (id, _) = rig.play(&effect);
        rig.run(1.0, 10.0).unwrap();
        let particles = rig.snapshot(id).unwrap();
        assert!(
            (0..effect.kinds.len()).all(|kind| particles.iter().any(|particle| particle.kind == kind)),
            "{particles:?}"
        );
    }
}
