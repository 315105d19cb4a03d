//! What has happened to a particle or an instance does not depend on what others do, or on what comes later.

use std::collections::HashSet;

use ash_particles::glam::{Vec3, vec3};
use ash_particles::{Effect, Transform};

use crate::support::*;

#[test]
fn a_solid_that_moves_with_its_instance_passes_over_nothing() {
    let ball = "shape = { type = 'sphere', center = [-5, 0, 0], radius = 1 }";
    for (setup, motion) in PATHS.into_iter().flat_map(|setup| {
        [
            (setup, format!("kills = [{{ {ball} }}]")),
            (setup, format!("colliders = [{{ {ball}, response = 'die' }}]")),
        ]
    }) {
        let mut rig = setup.rig();
        let (_, instance) = rig.play(&single(&format!("life = 9\nmotion.{motion}")));
        for (place, alive) in [(Vec3::ZERO, 1), (Vec3::X * 2.0, 1), (Vec3::X * 12.0, 0)] {
            rig.particles.set_transform(instance, place).unwrap();
            rig.step(0.01).unwrap();
            assert_eq!(rig.alive(), alive);
        }
    }
}

#[test]
fn a_particle_in_the_world_keeps_the_scale_that_it_was_born_with_and_scale_zero_draws_nothing() {
    for setup in ALL {
        let mut rig = setup.rig();
        let (id, instance) = rig.play(&single("life = 9\nlook.size = 0.5\nmotion.acceleration = [0, 0, -1]"));
        rig.step(0.5).unwrap();
        rig.particles.set_transform(instance, Transform::IDENTITY.with_scale(4.0)).unwrap();
        assert_eq!(lit_size(&rig.shot(0.5)), [8, 8]);
        assert_near(rig.snapshot(id).unwrap()[0].velocity.z, -1.0, 1e-5);
        rig.particles.unload(id).unwrap();

        for space in ["world", "local"] {
            let (_, instance) = rig
                .play(&effect(&format!("space = '{space}'\n[[kind]]\nbirth = {{ rate = 50, speed = 1 }}")));
            rig.particles.teleport(instance, Transform::IDENTITY.with_scale(0.0)).unwrap();
            assert_eq!(total_light(&rig.shot(0.5)), Vec3::ZERO);
        }
    }
}

#[test]
fn a_burst_takes_its_instances_aim_and_scale_at_the_call() {
    for setup in PATHS {
        let mut rig = setup.rig();
        let (id, instance) = rig.play(&effect("[[kind]]\nbirth.velocity = [0, 1, 0]"));
        for (aim, scale) in [(Vec3::X, 1.0), (Vec3::Z, 2.0)] {
            rig.particles.set_transform(instance, Transform::IDENTITY.aimed(aim).with_scale(scale)).unwrap();
            rig.particles.burst(instance, "particle", 1, aim).unwrap();
        }
        let particles = rig.snapshot(id).unwrap();
        assert_eq!(particles.len(), 2);
        particles
            .iter()
            .for_each(|each| assert!(each.velocity.abs_diff_eq(each.position * vec3(1.0, 0.0, 2.0), 1e-5)));
    }
}

#[test]
fn a_worked_out_capacity_grows_to_what_happens() {
    for setup in ALL {
        let mut rig = setup.rig();
        let (stream, first) = rig.play(&effect("[[kind]]\nbirth.rate = 10"));
        let (streak, second) = rig.play(&effect("[[kind]]\nbirth.per_distance = 10"));
        rig.run(1.5, 20.0).unwrap();
        rig.particles.burst(first, "particle", 100, Vec3::ZERO).unwrap();
        for frame in 1..=10 {
            rig.particles.set_transform(second, Vec3::X * 6.0 * frame as f32).unwrap();
            rig.step(0.05).unwrap();
        }
        assert_eq!(rig.stats().unwrap().dropped, 0);
        assert_eq!([stream, streak].map(|id| rig.particles.effect_stats(id).unwrap().alive), [110, 600]);
    }
}

#[test]
fn a_given_capacity_is_each_instances_own() {
    for setup in ALL {
        let mut rig = setup.rig();
        let (id, quiet) = rig.play(&Effect::shipped("fire").unwrap());
        let greedy = rig.particles.spawn(id, Vec3::X).unwrap();
        rig.particles.set_rate(greedy, 20.0).unwrap();
        rig.run(2.5, 20.0).unwrap();
        let particles = rig.snapshot(id).unwrap();
        let count = |instance| particles.iter().filter(|particle| particle.instance == instance).count();
        assert_eq!([quiet, greedy].map(count), [200, 500]);
    }
}

#[test]
fn replacing_an_effect_repeats_no_id_and_no_burst() {
    let with_rate = |rate| {
        effect(&format!(
            "[[kind]]\nlife = 9\nbirth = {{ rate = {rate}, bursts = [{{ count = 7, time = 0.5 }}] }}"
        ))
    };
    for setup in PATHS {
        let mut rig = setup.rig();
        let (id, _) = rig.play(&with_rate(100));
        rig.run(1.0, 10.0).unwrap();
        rig.particles.replace(id, &with_rate(50)).unwrap();
        rig.run(1.0, 10.0).unwrap();
        let particles = rig.snapshot(id).unwrap();
        let ids: HashSet<_> = particles.iter().map(|particle| particle.id).collect();
        assert_eq!((particles.len(), ids.len()), (157, 157));
    }
}

#[test]
fn turbulence_is_still_at_no_round_place_and_follows_the_seed() {
    let gusty = effect("[[kind]]\nlife = 9\nmotion.forces = [{ type = 'turbulence', strength = 20 }]");
    for setup in PATHS {
        let mut rig = setup.rig();
        let (id, first) = rig.play(&gusty);
        let instances =
            [first].into_iter().chain((0..40).map(|_| rig.particles.spawn(id, Vec3::ZERO).unwrap()));
        for instance in instances.collect::<Vec<_>>() {
            [Vec3::ZERO, Vec3::X, Vec3::ONE]
                .into_iter()
                .for_each(|place| rig.particles.burst(instance, "particle", 1, place).unwrap());
        }
        rig.run(0.02, 100.0).unwrap();
        let particles = rig.snapshot(id).unwrap();
        // In a hundredth of a second, a twentieth of the strength gives this.
        assert!(particles.len() == 123 && particles.iter().all(|particle| particle.velocity.length() > 0.01));
        let velocities: HashSet<_> = particles.iter().map(|particle| particle.velocity.x.to_bits()).collect();
        assert_eq!(velocities.len(), 123);
    }
}
