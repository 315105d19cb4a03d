//! Particles that leave a surface, are caught between surfaces, or are held to one.

use ash_particles::effect::DistanceField;
use ash_particles::glam::{Quat, Vec3, vec3};
use ash_particles::{Effect, Particle, Transform};

use crate::support::*;

/// An effect's particles after `seconds` at a frame rate, after which it is unloaded.
fn after(rig: &mut Checked, effect: &Effect, seconds: f32, rate: f32) -> Vec<Particle> {
    let (id, _) = rig.play(effect);
    rig.run(seconds, rate).unwrap();
    let particles = rig.snapshot(id).unwrap();
    rig.particles.unload(id).unwrap();
    particles
}

#[test]
fn what_is_thrown_up_from_the_floor_has_not_landed_and_is_not_braked() {
    let thrown = single(
        "life = 5\nbirth.velocity = [2, 3, 0]\nlook = { size = 0.25, aspect = 6, spin = 180 }\n\
         motion = { acceleration = [0, -10, 0], radius = 0.3, landing = 'still', colliders = [{ friction = 5 }] }",
    );
    for (setup, rate) in PATHS.into_iter().flat_map(|setup| [(setup, 10.0), (setup, 240.0)]) {
        let mut rig = setup.rig();
        let (id, _) = rig.play(&thrown);
        rig.run(0.5, rate).unwrap();
        assert_eq!(lit_size(&rig.shot(0.0)), [24, 4], "it has spun a quarter turn");
        assert!(rig.snapshot(id).unwrap()[0].velocity.abs_diff_eq(vec3(2.0, -2.0, 0.0), 1e-3));
    }
}

#[test]
fn a_particle_loses_no_time_in_a_groove_or_a_narrow_gap() {
    let pipe = |x: f32| {
        format!(
            "{{ shape = {{ type = 'capsule', center = [{x}, 0, 0], radius = 1, length = 40 }}, bounce = 0 }}"
        )
    };
    let wall = |x: f32| {
        format!(
            "{{ shape = {{ type = 'plane', point = [{x}, 0, 0], normal = [{}, 0, 0] }}, bounce = 1 }}",
            -x
        )
    };
    let gutter = single(&format!(
        "life = 5\nbirth.offset = [0, 0, 0.6]\nmotion = {{ acceleration = [0, -1, -10], colliders = [{}, {}] }}",
        pipe(-0.95),
        pipe(0.95)
    ));
    let gap = single(&format!(
        "life = 5\nbirth.velocity = [10, 0, 0]\nmotion = {{ acceleration = [0, -1, 0], colliders = [{}, {}] }}",
        wall(-0.005),
        wall(0.005)
    ));
    for (setup, rate) in
        PATHS_AND_DRIVERS.into_iter().flat_map(|setup| [10.0, 30.0, 240.0].map(|rate| (setup, rate)))
    {
        let mut rig = setup.rig();
        let [in_gutter, in_gap] = [&gutter, &gap].map(|effect| after(&mut rig, effect, 4.0, rate)[0]);
        // Nothing acts along Y but 1 m/s².
        [in_gutter, in_gap].iter().for_each(|particle| assert_near(particle.position.y, -8.0, 0.01));
        assert!(in_gutter.velocity.abs_diff_eq(Vec3::Y * -4.0, 0.2), "{in_gutter:?}");
        assert!(
            in_gap.position.x.abs() <= 0.005 && (in_gap.velocity.x.abs() - 10.0).abs() < 0.01,
            "{in_gap:?}"
        );
    }
}

#[test]
fn a_particle_goes_as_far_round_a_bowl_as_its_speed_says() {
    let node = |index: u32| {
        (vec3((index % 64) as f32, (index / 64 % 64) as f32, (index / 4096) as f32) - 31.5) * 0.04
    };
    let hollow = DistanceField::new(
        [64; 3],
        0.04,
        &Vec::from_iter((0..1 << 18).map(|index| 1.0 - node(index).length())),
    );
    let rolling = single(
        "birth.offset = [0.999, 0, 0]\nbirth.velocity = [0, 12, 0]\nmotion.colliders = [{ shape.type = 'level', bounce = 0 }]",
    );
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.particles.set_level(hollow.as_ref().unwrap(), Transform::IDENTITY).unwrap();
        let Particle { position, velocity, .. } = after(&mut rig, &rolling, 0.2, 30.0)[0];
        let (angle, speed) = (position.y.atan2(position.x), velocity.length());
        // It may lose some speed to the facets, but never gains any.
        assert!(
            (9.0..=12.01).contains(&speed) && (0.95..=1.001).contains(&position.length()),
            "{position} {velocity}"
        );
        assert_near(angle, 0.2 * (12.0 + speed) / 2.0, 0.15);
    }
}

#[test]
fn a_trail_follows_its_parent_through_a_jump_in_velocity() {
    let trail = "[[kind]]\nname = 'trail'\nbirth = { parent = { kind = 'particle', on = 'life', every = 0.004 }, inherit_velocity = 1 }";
    let parent = |motion: &str| {
        effect(&format!(
            "[[kind]]\nlife = 0.2\nbirth = {{ bursts = [{{ count = 40 }}], offset = [0, [1, 2], 0], velocity = [3, -20, 0] }}\n\
             motion = {{ {motion} }}\n{trail}"
        ))
    };
    for (setup, rate) in PATHS.into_iter().flat_map(|setup| [10.0, 240.0].map(|rate| (setup, rate))) {
        let mut rig = setup.rig();
        let children = after(&mut rig, &parent("colliders = [{ bounce = 1 }]"), 0.3, rate);
        assert_eq!(children.len(), 40 * 50);
        for Particle { position, velocity, age, .. } in children {
            assert!(velocity.abs().abs_diff_eq(vec3(3.0, 20.0, 0.0), 0.7), "{velocity}");
            // Followed back or on, its line meets the floor where its parent did.
            let born = position - velocity * age;
            let landing = born.x - born.y * velocity.x / velocity.y;
            assert!(born.y > -1e-3 && (0.14..=0.31).contains(&landing), "{born} {velocity}");
        }
        for (motion, fastest) in [("max_speed = 5", 5.0), ("drag = 500", 20.23)] {
            for Particle { velocity, .. } in after(&mut rig, &parent(motion), 0.3, rate) {
                assert!(velocity.length() <= fastest + 1e-3 && velocity.y <= 1e-3, "{motion}: {velocity}");
            }
        }
    }
}

#[test]
fn particles_stay_on_a_surface_that_moves_and_turns() {
    let held = |space: &str, anchor: &str| {
        effect(&format!(
            "space = '{space}'\n[[kind]]\nlife = 5\n\
             birth = {{ bursts = [{{ time = 0.1, count = 200 }}], shape = {{ type = 'sphere', radius = 1 }}, inherit_velocity = 1 }}\n\
             motion.forces = [{{ type = 'surface', shape = {{ type = 'mesh', file = 'sphere', scale = 2, resolution = 32 }}, \
             strength = 30, radius = 0.2, anchor = '{anchor}' }}]"
        ))
    };
    for (setup, rate) in PATHS.into_iter().flat_map(|setup| [10.0, 240.0].map(|rate| (setup, rate))) {
        let mut rig = setup.rig();
        // In local space they start at rest beside a sphere that stands in the world, which the instance then leaves.
        for (space, anchor, speed) in [("world", "instance", 3.0), ("local", "world", 0.5)] {
            let (id, instance) = rig.play(&held(space, anchor));
            let pose = |time: f32| {
                Transform::at(Vec3::X * speed * time).with_rotation(Quat::from_rotation_y(0.3 * time))
            };
            rig.step(0.0).unwrap();
            for frame in 1..=(2.0 * rate) as u32 {
                rig.particles.set_transform(instance, pose(frame as f32 / rate)).unwrap();
                rig.step(1.0 / rate).unwrap();
            }
            let (particles, Transform { translation, rotation, .. }) = (rig.snapshot(id).unwrap(), pose(2.0));
            assert_eq!(particles.len(), 200);
            for Particle { position, .. } in particles {
                let from_center =
                    if space == "world" { position - translation } else { translation + rotation * position };
                assert_near(from_center.length(), 1.0, 0.06);
            }
            assert_eq!(rig.particles.bounds(instance).unwrap(), None);
            rig.particles.unload(id).unwrap();
        }
    }
}

#[test]
fn a_wide_force_pulls_as_hard_near_its_centre_as_a_narrow_one() {
    for setup in PATHS {
        let mut rig = setup.rig();
        for (force, expected) in [
            ("type = 'vortex', strength = 0, pull = 10", vec3(-0.5, 0.0, 0.0)),
            ("type = 'vortex', strength = 10", vec3(0.0, 0.0, -0.5)),
            ("strength = 10", vec3(-0.5, 0.0, 0.0)),
        ] {
            let effect =
                single(&format!("birth.offset = [1, 0, 0]\nmotion.forces = [{{ {force}, radius = 1000 }}]"));
            let velocity = after(&mut rig, &effect, 0.05, 60.0)[0].velocity;
            assert!(velocity.abs_diff_eq(expected, 5e-3), "{force}: {velocity}");
        }
        // At its very centre, even a strong force does not fling a particle about.
        let strong = single(
            "life = 9\nbirth.offset = [0.01, 0, 0]\nmotion.forces = [{ strength = 5000, radius = 1000 }]",
        );
        assert!(after(&mut rig, &strong, 5.0, 30.0)[0].position.length() < 0.02);
    }
}
