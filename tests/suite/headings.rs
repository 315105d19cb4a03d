//! What faces its velocity: where a streak's ends are, which side of a mesh is up, and what happens at rest.

use std::f32::consts::FRAC_PI_2;

use ash_particles::effect::{Mesh, MeshVertex};
use ash_particles::glam::camera::rh::view;
use ash_particles::glam::{Quat, Vec2, Vec3, vec2, vec3};
use ash_particles::{Camera, Transform};
use host::Picture;

use crate::support::*;

fn lit_pixels(picture: &Picture) -> Vec<Vec2> {
    let pixels = (0..picture.height).flat_map(|y| (0..picture.width).map(move |x| (x, y)));
    pixels.filter(|&(x, y)| picture.at(x, y).x > 0.01).map(|(x, y)| vec2(x as f32, y as f32) + 0.5).collect()
}

/// The angle of the longest axis of what is lit, in degrees counter-clockwise from level.
fn slant(picture: &Picture) -> f32 {
    let pixels = lit_pixels(picture);
    let middle = pixels.iter().sum::<Vec2>() / pixels.len() as f32;
    // Squaring each offset as a complex number makes both ends of the axis agree.
    let doubled: Vec2 = pixels.iter().map(|&pixel| (pixel - middle).rotate(pixel - middle)).sum();
    -doubled.to_angle().to_degrees() / 2.0
}

#[test]
fn a_long_streak_ends_where_its_path_does_even_if_its_middle_is_behind_the_camera() {
    let camera = perspective_camera(Vec3::Z * 10.0);
    let column =
        |z: f32| 64.0 + 64.0 * (camera.projection * camera.view).project_point3(vec3(0.25, -0.1, z)).x;
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig_with(float_screen(128, 128));
        rig.camera = camera;
        for (z, length, pivot, far_end) in [
            (9.0, "stretch = 0.1", -0.5, -1.0),
            (9.0, "aspect = 250", -0.5, -1.0),
            (4.0, "stretch = 0.1", 0.0, -1.0),
            (13.0, "stretch = 0.12", 0.0, 7.0),
        ] {
            let tracer = single(&format!(
                "birth.offset = [0.25, -0.1, {z}]\nbirth.velocity = [0, 0, -100]\n\
                 look = {{ size = 0.04, facing = 'velocity', {length}, pivot = [0, {pivot}, 0] }}"
            ));
            let columns = Vec::from_iter(lit_pixels(&rig.still(&tracer, 1e-5)).iter().map(|pixel| pixel.x));
            let [left, right] =
                [f32::min, f32::max].map(|pick| columns.iter().copied().reduce(pick).unwrap());
            assert_near(left, column(far_end), 2.5);
            assert_near(right, if z > 10.0 { 127.5 } else { column(9.0) }, 5.0);
        }
    }
}

#[test]
fn what_has_stopped_keeps_the_heading_that_it_had() {
    // It falls 0.5 m, and so hits the floor at 27.8° below level.
    let floor = "acceleration = [0, -10, 0], colliders = [{ bounce = 0, friction = 100 }]";
    let slippery = "acceleration = [0, -10, 0], colliders = [{ bounce = 0, friction = 1 }]";
    for (setup, rate) in PATHS.into_iter().flat_map(|setup| [10.0, 240.0].map(|rate| (setup, rate))) {
        let mut rig = setup.rig();
        for (form, motion, velocity, expected) in [
            ("mesh = 'cube',", &*format!("{floor}, landing = 'still'"), vec2(6.0, 0.0), -27.8),
            ("mesh = 'cube',", &*format!("{slippery}, landing = 'still'"), vec2(6.0, 0.0), -27.8),
            ("mesh = 'cube',", floor, vec2(6.0, 0.0), -27.8),
            ("mesh = 'cube',", &*format!("{floor}, landing = 'flat'"), vec2(6.0, 0.0), 0.0),
            ("", &*format!("{floor}, landing = 'still'"), vec2(6.0, 0.0), -27.8),
            ("mesh = 'cube',", "damping = 10", vec2(4.0, -4.0), -45.0),
            ("mesh = 'cube',", "drag = 90", vec2(150.0, -100.0), -33.7),
        ] {
            let (id, _) = rig.play(&single(&format!(
                "life = 5\nbirth.offset = [-2, 0.5, 0]\nbirth.velocity = {}\nmotion = {{ {motion} }}\n\
                 look = {{ {form} size = 0.25, aspect = 6, facing = 'velocity' }}",
                velocity.extend(0.0)
            )));
            rig.run(2.0, rate).unwrap();
            for _ in 0..3 {
                let found = slant(&rig.shot(1.0 / rate));
                assert!((found - expected).abs() < 2.0, "{form} {motion} at {rate} Hz: {found}°");
            }
            rig.particles.unload(id).unwrap();
        }
    }
}

#[test]
fn a_mesh_has_the_same_side_up_on_every_heading() {
    let corners = [vec3(0.0, 0.5, 0.0), vec3(0.0, -0.5, 0.0), vec3(0.0, -0.5, 0.8)].map(MeshVertex::new);
    let fin = Mesh::new(&corners, &[[0, 1, 2]]).unwrap();
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.camera =
            Camera::new(view::look_at_mat4(Vec3::Y * 10.0, Vec3::ZERO, Vec3::NEG_Z), rig.camera.projection);
        for (facing, space) in [("velocity", "world"), ("velocity", "local"), ("launch", "world")] {
            let mut fins = effect(&format!(
                "space = '{space}'\n[[kind]]\nlook = {{ mesh = 'cube', two_sided = true, rotation = 50, facing = '{facing}' }}\n\
                 birth = {{ bursts = [{{ count = 4 }}], shape = {{ type = 'ring', radius = 1 }}, spacing = 'even', direction = 'tangent', speed = 1 }}"
            ));
            fins.kinds[0].look.meshes = vec![fin.clone()];
            let (id, instance) = rig.play(&fins);
            rig.particles
                .teleport(instance, Transform::IDENTITY.with_rotation(Quat::from_rotation_y(0.2 * FRAC_PI_2)))
                .unwrap();
            let picture = rig.shot(0.1);
            let turned = Picture::from_fn(64, 64, |x, y| picture.at(y, 63 - x));
            // Each is a triangle of 0.4 m², seen at 40° from face on.
            assert_near(
                lit_pixels(&picture).len() as f32,
                4.0 * 0.4 * 256.0 * 50_f32.to_radians().sin(),
                20.0,
            );
            assert!(picture.share_off(&turned, 8) < 0.002, "{facing} in {space} space");
            rig.particles.unload(id).unwrap();
        }
    }
}
