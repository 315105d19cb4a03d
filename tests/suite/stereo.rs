//! Two eyes in one view.

use ash::vk::{self, ImageLayout as Layout};
use ash_particles::glam::{Mat4, Vec3, vec3};
use ash_particles::{Camera, Effect, Fog, LocalLight, Stats, TargetDesc, Technique};
use host::Picture;

use crate::support::*;

/// The scene has one `depth` all over.
fn draw_both(rig: &mut Checked, cameras: [Camera; 2], depth: f32) -> ([Picture; 2], Stats) {
    let color = HostImage::new(rig, vk::Format::R16G16B16A16_SFLOAT, [64, 64, 1, 2], Layout::GENERAL, &[0]);
    let depth =
        HostImage::new(rig, vk::Format::D32_SFLOAT, [64, 64, 1, 2], Layout::GENERAL, &depth.to_ne_bytes());
    let desc = TargetDesc::new(color.target(), color.size()).with_depth(depth.target()).with_stereo();
    // SAFETY: the images describe themselves, and the target is removed before they are destroyed.
    unsafe {
        let target = rig.particles.add_target(&desc).unwrap();
        let frame = rig.frame(0.0, |rig, cmd| {
            assert_refused(
                rig.particles.render(cmd, &cameras[0], target, &mut rig.memory),
                &["render_stereo"],
            );
            assert_refused(
                rig.particles.render_stereo(cmd, &cameras, rig.target, &mut rig.memory),
                &["stereo target"],
            );
            Ok(rig.particles.render_stereo(cmd, &cameras, target, &mut rig.memory)?)
        });
        frame.unwrap();
        rig.particles.remove_target(target).unwrap();
    }
    let result = ([0, 1].map(|layer| color.picture(rig, layer)), rig.stats().unwrap());
    [color, depth].into_iter().for_each(|image| image.destroy(rig));
    result
}

/// Of every form, in layers that both eyes see in one order.
fn layers() -> Effect {
    effect(
        "[[kind]]\nname = 'panes'\nlife = 9\n\
         birth = { bursts = [{ count = 40 }], shape = { type = 'box', size = [5, 2, 1] }, offset = [0, 0, -2] }\n\
         look = { blend = 'blended', facing = 'fixed', axis = [0, 0, 1], size = 0.8, lit = 1, color = [[0, 1], [0, 1], 1, 0.5] }\n\
         [[kind]]\nname = 'rock'\nlife = 9\nbirth = { bursts = [{ count = 1 }], offset = [0, -1, 0] }\n\
         look = { blend = 'opaque', mesh = 'rock', lit = 1 }\n\
         [[kind]]\nname = 'band'\nlife = 9\nlook = { size = 0.2, color = [1, 0.5, 0, 1], ribbon = {}, sharp = true }\n\
         birth = { bursts = [{ count = 5 }], shape = { type = 'line', to = [2, 0, 0] }, spacing = 'even', offset = [-1, 1, 1] }",
    )
}

#[test]
fn each_eye_sees_what_a_view_of_its_own_would_from_one_cull_and_one_sort() {
    let cameras = [-0.4, 0.4].map(|x| perspective_camera(vec3(x, 0.0, 6.0)));
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        rig.set_environment(|environment| {
            environment.lights = vec![LocalLight::point(vec3(1.0, 1.0, 2.0), Vec3::X * 9.0, 9.0)];
            environment.fog = Some(Fog::new(Vec3::Z, 0.05));
        });
        rig.play(&layers());
        // Only the right eye sees this one.
        let lone = rig
            .particles
            .load(&single(
                "life = 9\nlook = { size = 0.2, facing = 'fixed', axis = [0, 0, 1], color = [0, 9, 0, 1] }",
            ))
            .unwrap();
        rig.particles.spawn(lone, vec3(2.05, 1.5, 0.0)).unwrap();
        rig.step(0.1).unwrap();
        for (technique, scale) in [(Technique::Full, 1), (Technique::Nearest, 2), (Technique::Mixed, 2)] {
            rig.adjust(|settings| (settings.technique, settings.scale) = (technique, scale)).unwrap();
            let (pictures, both) = draw_both(&mut rig, cameras, 1.0);
            let mut apart = 0;
            for (camera, picture) in cameras.into_iter().zip(&pictures) {
                rig.camera = camera;
                let decibels = picture.psnr(&rig.shot(0.0));
                assert!(decibels > 45.0, "{technique:?}: {decibels} dB");
                apart += rig.stats().unwrap().commands.dispatches;
            }
            assert!(pictures[0].psnr(&pictures[1]) < 25.0);
            assert_eq!(
                pictures.map(|picture| picture.pixels.iter().any(|pixel| pixel.y > 2.0)),
                [false, true]
            );
            assert!(both.views.len() == 1 && both.commands.dispatches < apart, "{both:?} {apart}");
        }
    }
}

#[test]
fn quads_face_the_point_between_the_eyes_and_stay_upright_when_the_head_rolls() {
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.play(&single("look = { size = 1, aspect = 3 }"));
        rig.step(0.1).unwrap();
        // From 45° to either side, a quad that faces between them is seen at 71% of its width.
        let roll = Mat4::from_rotation_z(std::f32::consts::FRAC_PI_2);
        let eye = |angle: f32| {
            Camera::new(
                roll * rig.camera.view * Mat4::from_rotation_y(angle.to_radians()),
                perspective_camera(Vec3::ZERO).projection,
            )
        };
        let cameras = [eye(45.0), eye(-45.0)];
        for picture in draw_both(&mut rig, cameras, 1.0).0 {
            // A unit is 10.3 pixels.
            assert!(matches!(lit_size(&picture), [30..=33, 7..=8]), "{:?}", lit_size(&picture));
        }
    }
}

#[test]
fn each_eye_sees_a_layered_decal_at_the_same_place_on_the_wall() {
    let cameras = [-0.6, 0.6].map(|x| perspective_camera(vec3(x, 0.0, 6.0)));
    let wall: f32 = (cameras[0].projection * cameras[0].view).project_point3(Vec3::ZERO).z;
    let mut decal =
        single("birth.offset = [0, 0, 0.3]\nlook = { size = 2, axis = [0, 0, 1], decal.depth = 2 }");
    let mask = painted(64, 64, |place| Vec3::ONE.extend(0.5 + 0.4 * place.x));
    decal.kinds[0].look.layers =
        vec![ash_particles::effect::Layer::new(mask, ash_particles::effect::Role::Mask)];
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.play(&decal);
        rig.step(0.1).unwrap();
        for (camera, picture) in cameras.iter().zip(draw_both(&mut rig, cameras, wall).0) {
            for column in 0..64 {
                let x: f32 = point_seen(camera, &picture, column, 32).x;
                if (x.abs() - 1.0).abs() > 0.1 {
                    assert_near(picture.at(column, 32).x, (0.5 + 0.4 * x) * f32::from(x.abs() < 1.0), 0.015);
                }
            }
        }
    }
}
