//! What temporal anti-aliasing and upscalers need: a reactive mask, and motion vectors.

use ash_particles::effect::Space;
use ash_particles::glam::{Mat4, Vec3, Vec4, vec3};
use ash_particles::{Camera, Content, Effect};
use host::{Mesh, ScreenSpec};

use crate::support::*;

#[test]
fn the_mask_has_what_hides_or_outshines_the_scene_and_is_hidden_by_it() {
    let mut wall = Mesh::default();
    wall.wall(vec3(-2.0, 0.0, 2.0), Vec3::X * 1.5, Vec3::Y * 3.0, Vec3::ONE);
    for (setup, samples) in PATHS_AND_DRIVERS.into_iter().zip([1, 4, 1]) {
        let mut rig = setup.rig_with(ScreenSpec { samples, ..float_screen(64, 64) });
        rig.camera = flat_camera(&rig.screen.spec);
        rig.set_scenery(&wall).unwrap();
        for (look, cover) in [
            ("blend = 'blended', color = [0, 0, 0, 0.5]", 0.5),
            ("color = [0.2, 0.6, 0.1, 0.5]", 0.3),
            ("color = [9, 0, 0, 1]", 1.0),
            ("blend = 'opaque'", 0.0),
        ] {
            for effect in forms(look) {
                let (id, _) = rig.play(&effect);
                let mask = rig.content(Content::ReactiveMask, 0.1);
                assert_near(at(&mask, 0.6, 0.3).x, 0.9 * cover, 0.002);
                assert_eq!([at(&mask, -1.0, 0.0), at(&mask, 1.8, 0.0)], [Vec4::ZERO; 2]);
                rig.particles.unload(id).unwrap();
            }
        }
    }
}

/// Fails unless a point that has come by `travel` in the world has the vector that the two cameras give it. The earlier one
/// is of the world before it moved by `shift`.
#[track_caller]
fn assert_motion(rig: &mut Checked, [before, now]: [Camera; 2], seconds: f32, travel: Vec3, shift: Vec3) {
    let to_clip = |camera: Camera| camera.projection * camera.view;
    rig.camera = now.with_motion(to_clip(now), to_clip(before));
    rig.camera.projection = Mat4::from_translation(vec3(0.014, -0.011, 0.0)) * now.projection;
    let picture = rig.content(Content::MotionVectors, seconds);
    for (x, y) in [(32, 32), (22, 40), (40, 25)] {
        let point = point_seen(&rig.camera, &picture, x, y);
        let expected = (to_clip(before).project_point3(point - travel - shift)
            - to_clip(now).project_point3(point))
            / 2.0;
        assert_color(picture.at(x, y), expected.with_z(0.5).into(), 2e-4);
        assert_eq!(picture.at(x, y).w, 0.0, "the host's blue and alpha are left alone");
    }
    assert_eq!(picture.at(0, 0), Vec4::Z * 0.5);
}

#[test]
fn motion_vectors_are_right_under_jitter_a_pause_and_a_shift_of_the_origin() {
    let (velocity, shift) = (vec3(1.5, -1.0, 0.0), vec3(40.0, -25.0, 0.0));
    let moving = |mut effect: Effect| {
        effect.kinds[0].birth.velocity = velocity.to_array().map(Into::into);
        effect
    };
    let [a, b] = [vec3(0.3, 0.1, 8.5), vec3(0.0, 0.0, 8.0)];
    for (setup, blend) in PATHS_AND_DRIVERS.into_iter().zip(["blended", "opaque", "additive"]) {
        let mut rig = setup.rig();
        for effect in forms(&format!("blend = '{blend}'")).map(moving) {
            let (id, _) = rig.play(&effect);
            rig.step(0.02).unwrap();
            assert_motion(&mut rig, [a, b].map(perspective_camera), 0.05, velocity * 0.05, Vec3::ZERO);
            assert_motion(&mut rig, [b, b].map(perspective_camera), 0.0, Vec3::ZERO, Vec3::ZERO);
            assert_motion(&mut rig, [b, a].map(perspective_camera), 0.0, Vec3::ZERO, Vec3::ZERO);
            rig.particles.shift_origin(shift).unwrap();
            assert_motion(&mut rig, [a, b + shift].map(perspective_camera), 0.04, velocity * 0.04, shift);
            assert_motion(
                &mut rig,
                [b + shift; 2].map(perspective_camera),
                0.03,
                velocity * 0.03,
                Vec3::ZERO,
            );
            rig.particles.unload(id).unwrap();
        }
    }
}

#[test]
fn in_local_space_particles_have_the_motion_of_their_instance_too() {
    let mut effect = single("birth.velocity = [0, 2, 0]\nlook = { size = 3, blend = 'blended' }");
    effect.space = Space::Local;
    let cameras = [perspective_camera(Vec3::Z * 8.0); 2];
    for setup in PATHS {
        let mut rig = setup.rig();
        let (_, instance) = rig.play(&effect);
        rig.step(0.02).unwrap();
        // A long frame is stepped in several passes.
        for (x, seconds) in [(0.2, 0.02), (0.4, 0.25)] {
            rig.particles.set_transform(instance, Vec3::X * x).unwrap();
            assert_motion(&mut rig, cameras, seconds, vec3(0.2, 2.0 * seconds, 0.0), Vec3::ZERO);
        }
        assert_motion(&mut rig, cameras, 0.0, Vec3::ZERO, Vec3::ZERO);
    }
}
