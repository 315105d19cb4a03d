//! However time is cut into steps, the result is the same.

use std::collections::HashMap;
use std::f32::consts::PI;

use ash_particles::glam::{Quat, Vec3};
use ash_particles::{Effect, Particle, Transform};

use crate::support::random_effect::Motion;
use crate::support::*;

#[derive(Clone, Copy, Debug)]
enum Pace {
    Cold,
    Prewarmed,
    Uneven,
    Fast,
}

/// The effect is left loaded, so that the next of its shape needs no pipelines.
fn particles_after(rig: &mut Checked, effect: &Effect, seconds: f32, pace: Pace) -> Vec<Particle> {
    let (mut effect, mut random) = (effect.clone(), Random(5));
    effect.prewarm = if matches!(pace, Pace::Prewarmed) { seconds } else { 0.0 }.into();
    let (id, instance) = rig.play(&effect);
    match pace {
        Pace::Cold => rig.run(seconds, 60.0).unwrap(),
        Pace::Prewarmed => {}
        Pace::Uneven => {
            let mut left = seconds;
            while left > 0.0 {
                let step = random.pick(&[0.0, 0.004, 0.03, 0.3, 2.0]) * random.between(0.5, 1.0);
                rig.step(step.min(left)).unwrap();
                left -= step;
            }
        }
        Pace::Fast => {
            rig.particles.set_time_scale(instance, 10.0 * seconds).map(|()| rig.step(0.1).unwrap()).unwrap()
        }
    }
    let particles = rig.snapshot(id).unwrap();
    assert_eq!((rig.particles.stats().dropped, rig.particles.stats().coarse_steps), (0, 0));
    rig.particles.remove(instance).unwrap();
    particles
}

#[test]
fn random_effects_are_the_same_cold_prewarmed_unevenly_stepped_and_fast() {
    for setup in PATHS {
        let (mut rig, mut random) = (setup.rig(), Random(2));
        for case in 0..24 {
            let text = random.family(case / 4, Motion::Smooth);
            let effect = effect(&text);
            let cold = particles_after(&mut rig, &effect, 4.0, Pace::Cold);
            let places: HashMap<_, _> =
                cold.iter().map(|each| ((each.kind, each.id), each.position)).collect();
            for pace in [Pace::Prewarmed, Pace::Uneven, Pace::Fast] {
                let other = particles_after(&mut rig, &effect, 4.0, pace);
                let is_twin = |each: &&Particle| {
                    places
                        .get(&(each.kind, each.id))
                        .is_some_and(|place| place.distance(each.position) < 0.02)
                };
                let twins = other.iter().filter(is_twin).count();
                // One that is born or dies at the very end may be on either side of it.
                assert!(
                    twins + 1 >= cold.len().max(other.len()),
                    "{pace:?}: {twins} of {} and {}\n{text}",
                    cold.len(),
                    other.len()
                );
            }
        }
    }
}

#[test]
fn a_trail_stays_on_its_orbit_and_every_bounce_has_its_children_at_any_pace() {
    let orbit = single(
        "life = inf\nbirth.offset = [2, 0, 0]\nbirth.velocity = [0, 4, 0]\nmotion.forces = [{ strength = 16, radius = 2 }]\n\
         [[kind]]\nname = 'trail'\nlife = 2\nbirth.parent = { kind = 'particle', on = 'life', every = 0.01 }",
    );
    let bounces = effect(
        "[[kind]]\nlife = 4\nbirth = { rate = 100, offset = [0, 2, 0] }\nmotion = { acceleration = [0, -9.8, 0], colliders = [{ bounce = 0.7 }] }\n\
         [[kind]]\nname = 'dust'\nbirth.parent = { kind = 'particle', on = 'collision', count = 2 }",
    );
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        for pace in [Pace::Prewarmed, Pace::Uneven, Pace::Fast] {
            let ring = particles_after(&mut rig, &orbit, 10.005, pace);
            assert_eq!(ring.len(), 201, "{pace:?}");
            ring.iter().for_each(|particle| assert_near(particle.position.length(), 2.0, 0.02));
            // It lands at 6.26 m/s, and rests once that is below a thirtieth of a second's fall: nine bounces.
            assert_eq!(particles_after(&mut rig, &bounces, 10.0, pace).len(), 400 + 9 * 2 * 100, "{pace:?}");
        }
    }
}

#[test]
fn a_step_too_long_for_its_bounds_is_counted() {
    let mut rig = Setup::Compute.rig();
    let (_, instance) = rig.play(&effect("[[kind]]\nbirth.rate = 10"));
    rig.particles.set_time_scale(instance, 600.0).unwrap();
    for (step, age, coarse_steps) in [(0.125, 75.0, 0), (1.0, 75.0 + 128.0, 1)] {
        rig.step(step).unwrap();
        let stats = rig.stats().unwrap();
        assert_eq!(
            (rig.particles.age(instance).unwrap(), stats.alive, stats.coarse_steps),
            (age, 10, coarse_steps)
        );
    }
}

#[test]
fn what_is_due_at_the_very_end_of_a_duration_a_loop_or_a_life_does_not_come() {
    for setup in PATHS {
        let mut rig = setup.rig();
        for (every, times) in
            [0.1, 0.01, 0.3, 0.07].into_iter().flat_map(|every| [3, 6, 7, 10].map(|times| (every, times)))
        {
            let end = f64::round(every * f64::from(times) * 100.0) / 100.0;
            let burst = format!("[[kind]]\nlife = 99\nbirth.bursts = [{{ count = 1, every = {every} }}]");
            let trail = |life: &str| {
                format!(
                    "[[kind]]\nlife = {life}\nbirth.bursts = [{{ count = 1 }}]\n\
                    [[kind]]\nname = 'trail'\nlife = 99\nbirth.parent = {{ kind = 'particle', on = 'life', every = {every} }}"
                )
            };
            for (text, expected) in [
                (format!("duration = {end}\n{burst}"), times),
                (format!("duration = {end}\nlooping = true\n{burst}"), 2 * times + 1),
                (
                    format!(
                        "duration = {end}\n[[kind]]\nlife = 99\nbirth.rate = {}",
                        (f64::from(times) + 0.5) / end
                    ),
                    times,
                ),
                (trail(&end.to_string()), times),
                (format!("duration = {end}\n{}", trail("inf")), times),
            ] {
                let (_, instance) = rig.play(&effect(&text));
                (0..7).for_each(|_| rig.step((2.0 * end + every / 2.0) as f32 / 7.0).unwrap());
                assert_eq!(rig.alive(), expected as u64, "{text}");
                rig.particles.remove(instance).unwrap();
            }
        }
    }
}

#[test]
fn nothing_shows_an_immortals_age_starting_over() {
    let looks = "look = { size = 0.5, aspect = 6, spin = 10, sprites = ['billow'], flipbook = { columns = 4, rows = 4, fps = 0.3 }, flicker.rate = 0.7 }\n\
        [[kind]]\nname = 'trail'\nlife = 3\nlook.size = 0.3\nbirth = { parent = { kind = 'particle', on = 'life', every = [0.2, 0.4] }, speed = 1 }";
    for setup in PATHS {
        let mut rig = setup.rig();
        // A mortal's age does not start over.
        let [immortal, mortal] = ["inf", "3000"].map(|life| {
            let (id, instance) = rig.play(&single(&format!("life = {life}\n{looks}")));
            rig.particles.set_time_scale(instance, 51.5).unwrap();
            let pictures = [(); 2].map(|()| (rig.run(4.0, 1.0).unwrap(), rig.shot(1.0)).1);
            assert_eq!(rig.snapshot(id).unwrap()[0].age, 515.0);
            (pictures, rig.particles.unload(id).unwrap()).0
        });
        immortal.iter().zip(&mortal).for_each(|(a, b)| assert!(a.psnr(b) > 40.0, "{} dB", a.psnr(b)));
    }
}

#[test]
fn an_emitters_way_and_speed_do_not_depend_on_its_steps() {
    for setup in PATHS {
        let mut rig = setup.rig();
        let (id, instance) =
            rig.play(&effect("[[kind]]\nlife = 99\nbirth = { per_distance = 10, inherit_velocity = 1 }"));
        rig.step(0.0).unwrap();
        for frame in 1..=10 {
            rig.particles.set_transform(instance, Vec3::X * 0.5 * frame as f32).unwrap();
            rig.step(if frame % 2 == 0 { 0.5 } else { 0.0 }).unwrap();
        }
        // A step that counts as two seconds, at the same speed.
        rig.particles.set_transform(instance, Vec3::X * 25.0).unwrap();
        rig.step(10.0).unwrap();
        let particles = rig.snapshot(id).unwrap();
        assert_eq!(particles.len(), 250);
        particles.iter().for_each(|particle| assert_near(particle.velocity.x, 2.0, 1e-4));
    }
}

#[test]
fn a_turning_emitter_flings_what_inherits_its_velocity() {
    for setup in PATHS {
        let mut rig = setup.rig();
        let (id, instance) = rig.play(&effect(
            "[[kind]]\nlife = 9\nbirth = { rate = 100, offset = [1, 0, 0], inherit_velocity = 1 }",
        ));
        for frame in 0..=50 {
            let turn = Quat::from_rotation_y(6.0 * frame as f32 / 50.0 % (2.0 * PI));
            rig.particles.set_transform(instance, Transform::IDENTITY.with_rotation(turn)).unwrap();
            rig.step(if frame == 0 { 0.0 } else { 0.02 }).unwrap();
        }
        let particles = rig.snapshot(id).unwrap();
        assert_eq!(particles.len(), 100);
        for Particle { position, velocity, age, .. } in particles {
            assert!(velocity.abs_diff_eq(6.0 * Vec3::Y.cross(position - velocity * age), 0.02), "{velocity}");
        }
    }
}
