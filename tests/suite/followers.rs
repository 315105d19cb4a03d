//! Kinds that are carried by their parents.

use ash_particles::glam::{Quat, Vec3, vec3};
use ash_particles::{Effect, Particle, Transform};

use crate::support::*;

/// Cores that swirl and bounce, each with a shell that drifts away from it along +Y.
fn shelled(space: &str) -> Effect {
    effect(&format!(
        "space = '{space}'\n\
         [[kind]]\nname = 'core'\nlife = [0.3, 0.9]\nbirth = {{ rate = 60, speed = 4, offset = [0, 0.5, 0] }}\n\
         motion = {{ acceleration = [0, -9, 0], forces = [{{ type = 'turbulence', strength = 9 }}], colliders = [{{}}] }}\n\
         [[kind]]\nname = 'shell'\nlife = 5\nspace = 'parent'\nbirth = {{ parent = {{ kind = 'core', on = 'birth' }}, velocity = [0, 2, 0] }}"
    ))
}

#[test]
fn a_follower_keeps_its_own_motion_on_top_of_any_parents_and_goes_when_that_dies() {
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        for (space, seconds) in [("world", 0.1), ("world", 1.0 / 240.0), ("local", 0.5)] {
            // Two instances with one seed have the same ids, and must not take each other's parents.
            let (id, first) = rig.play(&shelled(space));
            let second = rig.particles.spawn(id, Vec3::X * 20.0).unwrap();
            let seed = rig.particles.instance(first).unwrap().seed;
            rig.particles.set_seed(second, seed).unwrap();
            for frame in 1..=(1.0 / seconds) as u32 {
                let time: f32 = frame as f32 * seconds;
                rig.particles
                    .set_transform(
                        first,
                        Transform::at(Vec3::Z * time).with_rotation(Quat::from_rotation_y(time)),
                    )
                    .unwrap();
                rig.particles.shift_origin(Vec3::X * f32::from(frame == 2)).unwrap();
                rig.step(seconds).unwrap();
            }
            let (cores, shells): (Vec<Particle>, Vec<Particle>) =
                rig.snapshot(id).unwrap().into_iter().partition(|it| it.kind == 0);
            assert!(cores.len() > 50 && shells.len() == cores.len(), "{} and {}", cores.len(), shells.len());
            for shell in shells {
                let core = cores
                    .iter()
                    .find(|core| core.instance == shell.instance && (core.age - shell.age).abs() < 1e-3)
                    .unwrap();
                assert!(
                    (shell.position - core.position).abs_diff_eq(Vec3::Y * 2.0 * shell.age, 2e-3),
                    "{shell:?} on {core:?}"
                );
                assert!(
                    (shell.velocity - core.velocity).abs_diff_eq(Vec3::Y * 2.0, 2e-3),
                    "{shell:?} on {core:?}"
                );
            }
            assert_eq!(rig.stats().unwrap().dropped, 0);
            assert_refused(
                rig.particles.burst(first, "shell", 1, Vec3::ZERO),
                &["shell", "follows its parent"],
            );
            rig.particles.unload(id).unwrap();
        }
    }
}

#[test]
fn a_follower_that_orbits_a_flying_parent_lays_a_helix_in_the_world() {
    let effect = effect(
        "[[kind]]\nname = 'core'\nlife = 9\nbirth = { bursts = [{ count = 1 }], velocity = [1, 3, 0] }\n\
         [[kind]]\nname = 'wisp'\nlife = 9\nspace = 'parent'\nbirth = { parent = { kind = 'core', on = 'birth' }, offset = [0.5, 0, 0] }\nmotion.orbit = 360\n\
         [[kind]]\nname = 'helix'\nlife = 9\nbirth.parent = { kind = 'wisp', on = 'life', every = 0.03 }",
    );
    // With one stream, and in a long step with two, another shader makes the follower's requests.
    let setups: [Setup; 3] = [Setup::Feedback, Setup::Workaround, Setup::Compute];
    for (setup, fps) in setups.into_iter().flat_map(|setup| [(setup, 2.0), (setup, 10.0), (setup, 240.0)]) {
        let mut rig = setup.rig();
        let (id, _) = rig.play(&effect);
        rig.run(1.0, fps).unwrap();
        let helix: Vec<Particle> = rig.snapshot(id).unwrap().into_iter().filter(|it| it.kind == 2).collect();
        assert_eq!(helix.len(), 34);
        for point in helix {
            let time: f32 = 1.0 - point.age;
            let expected: Vec3 = vec3(1.0, 3.0, 0.0) * time
                + Quat::from_rotation_y(std::f32::consts::TAU * time) * Vec3::X * 0.5;
            assert!(point.position.abs_diff_eq(expected, 5e-3), "{point:?} is not at {expected}");
        }
    }
}

#[test]
fn the_trail_of_a_fast_orbit_has_no_corners() {
    let effect = effect(
        "[[kind]]\nname = 'wisp'\nlife = 9\nbirth = { bursts = [{ count = 1 }], offset = [1, 0, 0] }\nmotion.orbit = 2400\n\
         [[kind]]\nlife = 9\nbirth.parent = { kind = 'wisp', on = 'life', every = 0.007 }",
    );
    for setup in PATHS {
        let mut rig = setup.rig();
        let (id, _) = rig.play(&effect);
        rig.run(0.5, 10.0).unwrap();
        let points: Vec<Particle> = rig.snapshot(id).unwrap();
        assert!(points.len() > 70);
        // Two tangents of a slice would meet 6% outside the circle.
        points.iter().for_each(|point| assert_near(point.position.length(), 1.0, 0.01));
    }
}

#[test]
fn a_ribbon_that_follows_its_parent_is_drawn_where_that_is() {
    let effect = effect(
        "[[kind]]\nname = 'core'\nlife = 1\nbirth = { bursts = [{ count = 1 }], velocity = [2, 0, 0] }\nlook.size = 0\n\
         [[kind]]\nlife = 9\nspace = 'parent'\nlook = { size = 0.5, ribbon = {} }\n\
         birth = { parent = { kind = 'core', on = 'birth', count = 3 }, shape = { type = 'line', to = [0, 1, 0] }, spacing = 'even' }",
    );
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.play(&effect);
        rig.step(0.25).unwrap();
        let picture = rig.shot(0.25);
        assert_eq!((lit_size(&picture), at(&picture, 1.0, 0.5).x), ([8, 16], 1.0));
        assert_eq!(total_light(&rig.shot(0.51)), Vec3::ZERO);
    }
}
