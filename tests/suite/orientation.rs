//! Which way particles are turned: from birth, by the camera, and once they have landed.

use std::f32::consts::FRAC_PI_2;

use ash_particles::glam::camera::rh::view;
use ash_particles::glam::{Quat, Vec3, vec3};
use ash_particles::{BurstDesc, Transform};

use crate::support::*;

#[test]
fn what_is_turned_at_birth_stays_so_when_its_emitter_turns_or_its_way_bends() {
    let turned = Transform::IDENTITY.with_rotation(Quat::from_rotation_z(FRAC_PI_2));
    let bent = "birth.velocity = [0.1, 0, 0]\nmotion.acceleration = [-0.5, 0.5, 0]";
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        for (keys, before, after) in [
            ("look = { facing = 'fixed', axis = [0, 0, 1], aspect = 2 }", [16, 32], [32, 16]),
            ("look = { facing = 'emitter', axis = [0, 0, 1], aspect = 2 }", [16, 32], [16, 32]),
            (&format!("{bent}\nlook = {{ facing = 'launch', aspect = 2 }}"), [32, 16], [32, 16]),
            (
                &format!("{bent}\nlook = {{ facing = 'launch', aspect = 2, mesh = 'cube' }}"),
                [32, 16],
                [32, 16],
            ),
            (
                &format!("{bent}\nlook = {{ facing = 'velocity', aspect = 2, mesh = 'cube' }}"),
                [0, 0],
                [16, 32],
            ),
            (&format!("{bent}\nlook = {{ aspect = 2, mesh = 'cube' }}"), [16, 32], [16, 32]),
        ] {
            let (id, instance) = rig.play(&single(keys));
            let first = lit_size(&rig.shot(0.05));
            rig.particles.set_transform(instance, turned).unwrap();
            assert_eq!(
                [if before == [0, 0] { before } else { first }, lit_size(&rig.shot(0.15))],
                [before, after],
                "{keys}"
            );
            rig.particles.unload(id).unwrap();
        }
    }
}

#[test]
fn a_mark_lies_on_the_surface_that_the_host_or_a_collision_names() {
    let effect = effect(
        "[[kind]]\nname = 'bullet'\nlook.size = 0\nbirth.velocity = [0, 0, -10]\n\
         motion.colliders = [{ shape = { type = 'plane', point = [0, 0, -1], normal = [0, 0.6, 0.8] }, response = 'die' }]\n\
         [[kind]]\nname = 'mark'\nbirth.parent.kind = 'bullet'\nlook = { facing = 'emitter', size = 2.5 }",
    );
    for setup in PATHS {
        let mut rig = setup.rig();
        let (_, instance) = rig.play(&effect);
        for (burst, size) in [
            (BurstDesc::new("bullet", 1, Vec3::ZERO), [40, 32]),
            (BurstDesc::new("mark", 1, Vec3::ZERO).with_direction(vec3(0.0, 0.8, 0.6)), [40, 24]),
        ] {
            rig.particles.reset(instance).unwrap();
            rig.particles.emit(instance, &burst).unwrap();
            rig.step(0.0).unwrap();
            assert_eq!(lit_size(&rig.shot(0.3)), size);
        }
    }
}

#[test]
fn random_and_tumbling_quads_show_the_area_that_the_reference_gives_them() {
    let effect = single("life = 9\nlook = { size = 2.5, facing = 'random', tumble = [50, 400] }");
    for setup in PATHS {
        let mut rig = setup.rig();
        let (id, _) = rig.play(&effect);
        for _ in 0..5 {
            let (picture, particle) = (rig.shot(0.37), rig.snapshot(id).unwrap()[0]);
            let turn = reference::random_rotation(particle.id)
                * reference::tumble(&effect.kinds[0].look, particle.id, particle.age.into());
            assert_near(total_light(&picture).x, 1600.0 * (turn.as_quat() * Vec3::Z).z.abs(), 15.0);
        }
    }
}

#[test]
fn a_tracer_starts_at_its_pivot_and_an_upright_quad_ignores_the_cameras_roll() {
    for setup in PATHS {
        let mut rig = setup.rig();
        let tracer = rig.still(&single("birth.velocity = [10, 0, 0]\nlook = { facing = 'velocity', size = 0.25, stretch = 0.1, pivot = [0, -0.5, 0] }"), 1e-4);
        assert_eq!([-0.05, 0.05, 1.2, 1.3].map(|x| at(&tracer, x, 0.0).x), [0.0, 1.0, 1.0, 0.0]);

        rig.camera.view = view::look_at_mat4(Vec3::Z * 10.0, Vec3::ZERO, Vec3::X);
        for (facing, size) in [("camera", [16, 32]), ("upright", [32, 16])] {
            assert_eq!(
                lit_size(&rig.still(&single(&format!("look = {{ facing = '{facing}', aspect = 2 }}")), 0.1)),
                size
            );
        }
    }
}

#[test]
fn a_curve_slows_a_spin_by_its_integral() {
    // Half of 360° in all; and three quarters of that, less a half turn, by the middle of the life.
    let spinning = single(
        "look = { aspect = 3, size = 0.5, spin = 360, spin_over_life = [{ at = 0, value = 1 }, { at = 1, value = 0 }] }",
    );
    for setup in PATHS {
        let mut rig = setup.rig();
        let turned = rig.still(&single("look = { aspect = 3, size = 0.5, rotation = 135.01 }"), 0.5);
        assert!(rig.still(&spinning, 0.5).share_off(&turned, 8) < 0.003);
    }
}

#[test]
fn what_lands_comes_to_rest_stops_turning_and_can_lie_flat() {
    let falling = |look: &str, landing: &str| {
        effect(&format!(
            "[[kind]]\nlife = 9\nbirth = {{ bursts = [{{ count = 6 }}], shape = {{ type = 'box', size = [2, 1, 0] }}, speed = 0.5 }}\n\
             motion = {{ acceleration = [0, -9, 0], radius = 0.25, landing = '{landing}', colliders = [{{ shape = {{ type = 'plane', point = [0, -1, 0] }}, bounce = 0.3, friction = 1 }}] }}\n\
             look = {{ {look}, tumble = [200, 500] }}"
        ))
    };
    let casing = "mesh = 'cylinder', facing = 'random', scale = [0.25, 1, 0.25], blend = 'opaque'";
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        for (look, landing, height) in [
            (casing, "spin", None),
            (casing, "still", None),
            (casing, "flat", Some(4)),
            ("size = 1", "flat", Some(0)),
        ] {
            let (id, _) = rig.play(&falling(look, landing));
            rig.run(2.0, 20.0).unwrap();
            let (first, second) = (rig.shot(0.05), rig.shot(0.3));
            assert_eq!(first.share_off(&second, 8) < 0.001, landing != "spin", "{look}: {landing}");
            assert!(rig.snapshot(id).unwrap().iter().all(|particle| particle.velocity.length() < 1e-3));
            match height {
                // Seen edge-on, a quad has no area to speak of.
                Some(0) => assert!(total_light(&second).x < 1.0),
                Some(pixels) => assert_eq!(lit_size(&second)[1], pixels),
                None => assert!(lit_size(&second)[1] > 8),
            }
            rig.particles.unload(id).unwrap();
        }
    }
}
