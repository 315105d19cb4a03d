//! Damping, thrust, limits and curves of motion; and what a particle's size and life have to do with colliders.

use ash_particles::glam::{Quat, Vec3};
use ash_particles::{Effect, Transform};

use crate::support::*;

fn kinds(motions: &[&str], birth: &str) -> Effect {
    let kind = |(name, motion)| {
        format!(
            "[[kind]]\nname = '{name}'\nlife = 2\nlook.size = [0.4, 0.8]\n[kind.birth]\n{birth}\n[kind.motion]\n{motion}\n"
        )
    };
    effect(&motions.iter().enumerate().map(kind).collect::<String>())
}

#[test]
fn steered_particles_follow_the_reference_at_any_frame_rate() {
    let effect = kinds(
        &[
            "damping = [1, 5]",
            "thrust = [0.5, 2]\nacceleration = [0, -1, 0]\ndrag = 0.3",
            "radial = [-0.5, 2]\ntangential = [-2, 2]",
            "max_speed = [1.5, 4]\nacceleration = [0, -1, 0]\nthrust = 2",
            "acceleration = [1, 0, 0]\nspeed_over_life = [{ at = 0, value = 2 }, { at = 0.5, value = 0.3, ease = 'smooth' }, { at = 1, value = 1 }]",
            "drag = 2\nwind = [1, 0, 1]\ndrag_over_life = [{ at = 0.1, value = 0 }, { at = 0.6, value = 2, ease = 'in' }]",
        ],
        "rate = 8\nshape = { type = 'ring', radius = 3 }\nspeed = [2, 3]",
    );
    for setup in PATHS_AND_DRIVERS {
        setup.rig().assert_follows_reference(&effect, 1.5, &[2.0, 20.0, 144.0], 0.01);
    }
}

#[test]
fn damping_stops_a_particle_where_physics_does_and_a_limit_holds_a_fall() {
    let effect = kinds(
        &["damping = 4", "max_speed = 3\nacceleration = [0, -10, 0]"],
        "bursts = [{ count = 1 }]\nvelocity = [0, -2, 0]",
    );
    for setup in PATHS {
        let mut rig = setup.rig();
        let (id, instance) = rig.play(&effect);
        rig.particles.teleport(instance, Transform::IDENTITY.with_scale(2.0)).unwrap();
        rig.run(1.0, 30.0).unwrap();
        let [damped, limited] = rig.snapshot(id).unwrap()[..] else { panic!("expected two particles") };
        assert_near(damped.position.y, -2.0 * 2.0 * 2.0 / (2.0 * 4.0), 1e-3);
        assert!(damped.velocity.length() < 1e-5);
        // A tenth of a second from 2 to 3, and the rest at 3.
        assert_near(limited.position.y, -2.0 * (0.25 + 0.9 * 3.0), 2e-3);
        assert_near(limited.velocity.y, -6.0, 1e-4);
    }
}

#[test]
fn colliders_keep_a_particle_off_by_its_radius_and_cost_it_life() {
    let solid = |shape, more| {
        format!("acceleration = [0, -9, 0]\nradius = 1\ncolliders = [{{ shape = {{ {shape} }}, {more} }}]")
    };
    let shapes = [
        "type = 'plane', point = [0, -2, 0]",
        "type = 'sphere', center = [0, -12, 0], radius = 10",
        "type = 'box', center = [0, -3, 0], size = [9, 2, 9]",
    ];
    let solids = |more| shapes.map(|shape| solid(shape, more));
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        let bouncing = kinds(
            &solids("bounce = 0.8, life_cost = 0.2").each_ref().map(String::as_str),
            "rate = 7\nspeed = 0.3",
        );
        rig.assert_follows_reference(&bouncing, 2.0, &[1.0, 30.0], 0.02);

        let resting = kinds(
            &solids("bounce = 0, life_cost = 0.01").each_ref().map(String::as_str),
            "bursts = [{ count = 5 }]",
        );
        let (id, _) = rig.play(&resting);
        rig.run(1.5, 30.0).unwrap();
        for particle in rig.snapshot(id).unwrap() {
            let size = reference::draw(resting.kinds[0].look.size, particle.id, 23) as f32;
            assert_near(particle.position.y, -2.0 + size / 2.0, 1e-3);
        }
    }
}

#[test]
fn no_steered_particle_or_mesh_or_ribbon_is_drawn_outside_its_bounds() {
    for setup in PATHS {
        let (mut rig, mut random) = (setup.rig_with(float_screen(96, 96)), Random(5));
        rig.camera = flat_camera(&rig.screen.spec);
        for case in 0..18 {
            let look = [
                "mesh = 'cone'\nfacing = 'random'\nscale = [1, 3, 1]\npivot = [0, 1, 0]",
                "ribbon = { width = [{ at = 0, value = 3 }] }",
                "pivot = [2, 0, 0]\nwidth_over_life = [{ at = 0, value = 2 }]\nsize_by_speed = [{ at = 0, value = 1.5 }]",
            ][case / 6];
            let text = format!(
                "[[kind]]\nlife = 0.5\n[kind.birth]\nrate = 60\nshape = {{ type = 'cylinder', radius = 0.1, height = {} }}\n\
                 direction = 'axis'\naxis = [1, 0.3, 0]\nspread = {}\nspeed = {}\n[kind.motion]\nthrust = {}\nradial = {}\n\
                 tangential = {}\ndamping = 0.1\nspeed_over_life = [{{ at = 0, value = {} }}]\n[kind.look]\nsize = 0.15\n{look}",
                random.between(0.0, 0.5),
                random.between(1.0, 90.0),
                random.range(0.0, 1.0),
                random.range(-1.0, 2.0),
                random.range(-1.0, 1.0),
                random.range(-1.0, 1.0),
                random.between(0.2, 2.0),
            );
            let (id, instance) = rig.play(&effect(&text));
            let turn = Quat::from_rotation_z(random.between(0.0, 6.0) * (case % 2) as f32);
            rig.particles.teleport(instance, Transform::IDENTITY.with_rotation(turn)).unwrap();
            let (picture, bounds) = (rig.shot(0.6), rig.particles.bounds(instance).unwrap().unwrap());
            assert!(total_light(&picture).x > 1.0, "{text}");
            for (x, y) in
                (0..96 * 96).map(|index| (index % 96, index / 96)).filter(|&(x, y)| picture.at(x, y).x > 0.0)
            {
                let point = flat_point(&picture, x, y).extend(0.0);
                // A filtered edge reaches into the next pixel.
                let beyond = (bounds.min - point).max(point - bounds.max).truncate().max_element();
                assert!(
                    beyond < 1.0 / 16.0 && bounds.max.cmplt(Vec3::splat(9.0)).all(),
                    "{point} and {bounds:?}: {text}"
                );
            }
            rig.particles.unload(id).unwrap();
        }
    }
}
