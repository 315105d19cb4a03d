//! What a particle looks like, pixel by pixel.

use ash_particles::effect::{Flipbook, Sprite};
use ash_particles::glam::camera::rh::view;
use ash_particles::glam::{Quat, Vec3, Vec4, vec3};
use ash_particles::{Light, Transform};
use host::{Mesh, Shot};

use crate::support::*;

/// Red, green, blue and white quarters, in reading order.
pub fn quarters() -> Sprite {
    let colors = [[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255], [255; 4]];
    let pixels: Vec<u8> = (0..256).flat_map(|index| colors[index / 128 * 2 + index % 16 / 8]).collect();
    Sprite::from_rgba8(16, 16, &pixels).unwrap()
}

#[test]
fn colour_and_size_follow_their_curves_and_the_instance() {
    let curved = single(
        "look.color = [2, 1, 1, 0.5]\nlook.aspect = 0.5\nlook.size_over_life = [{ at = 0.2, value = 1 }, { at = 0.6, value = 3 }]\n\
        look.color_over_life = [{ at = 0, value = [8, 0, 0, 1] }, { at = 0.5, value = [0, 4, 0, 1] }, { at = 0.9, value = [0, 0, 2, 0], ease = 'smooth' }]",
    );
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        // A quarter of the way, smoothstep gives 5/32.
        for (age, color, size) in [
            (0.1, [6.4, 0.4, 0.0], [16, 8]),
            (0.4, [1.6, 1.6, 0.0], [32, 16]),
            (0.6, [0.0, 1.424, 0.132], [48, 24]),
        ] {
            let picture = rig.still(&curved, age);
            assert_color(at(&picture, 0.0, 0.0), color, 0.01);
            assert_eq!(lit_size(&picture), size);
        }
        let (_, instance) = rig.play(&curved);
        rig.particles.set_tint(instance, Vec4::new(0.5, 2.0, 1.0, 0.5)).unwrap();
        rig.particles.teleport(instance, Transform::IDENTITY.with_scale(2.0)).unwrap();
        let picture = rig.shot(0.1);
        assert_color(at(&picture, 0.0, 0.0), [1.6, 0.4, 0.0], 0.01);
        assert_eq!(lit_size(&picture), [32, 16]);
    }
}

#[test]
fn the_three_blends_combine_as_documented_even_over_no_alpha() {
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        rig.background = [0.4, 0.2, 0.0, 0.0];
        for (blend, alpha, expected) in [
            ("additive", 0.5, [0.4, 0.45, 0.5, 0.0]),
            ("blended", 0.5, [0.2, 0.35, 0.5, 0.5]),
            ("opaque", 0.6, [0.0, 0.5, 1.0, 1.0]),
            ("opaque", 0.4, [0.4, 0.2, 0.0, 0.0]),
        ] {
            let picture = rig.still(
                &single(&format!("look = {{ blend = '{blend}', color = [0, 0.5, 1, {alpha}] }}")),
                0.1,
            );
            assert!(
                at(&picture, 0.0, 0.0).abs_diff_eq(expected.into(), 2e-3),
                "{blend}: {}",
                at(&picture, 0.0, 0.0)
            );
        }
    }
}

#[test]
fn sprites_stand_upright_and_turn_counter_clockwise() {
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        for (keys, top_left) in [
            ("", [1.0, 0.0, 0.0]),
            ("rotation = 90", [0.0, 1.0, 0.0]),
            ("rotation = 90\nspin = 180", [1.0; 3]),
        ] {
            let mut effect = single(&format!("[kind.look]\nsize = 2\n{keys}"));
            effect.kinds[0].look.sprites = vec![quarters()];
            assert_color(at(&rig.still(&effect, 0.5), -0.5, 0.5), top_left, 0.01);
        }
    }
}

#[test]
fn each_facing_covers_what_geometry_says() {
    for setup in PATHS {
        let mut rig = setup.rig();
        // From 60 degrees above, heights shrink by a half and level depths by √3/2.
        rig.camera.view = view::look_at_mat4(vec3(0.0, 8.66, 5.0), Vec3::ZERO, Vec3::Y);
        for (keys, size) in [
            ("look.facing = 'screen'", [32, 32]),
            ("look.facing = 'camera'", [32, 32]),
            ("look.facing = 'axis'", [32, 16]),
            ("look.facing = 'fixed'", [32, 28]),
            ("look.facing = 'fixed'\nlook.axis = [1, 0, 0]", [0, 0]),
            ("look.facing = 'velocity'\nlook.stretch = 0.01\nbirth.velocity = [100, 0, 0]", [48, 32]),
        ] {
            assert_eq!(
                lit_size(&rig.still(&single(&format!("look.size = 2\n{keys}")), 1e-6)),
                size,
                "{keys}"
            );
        }
        let (_, instance) = rig.play(&single("look = { size = 2, facing = 'fixed' }"));
        rig.particles
            .teleport(instance, Transform::IDENTITY.with_rotation(Quat::from_rotation_x(30_f32.to_radians())))
            .unwrap();
        assert_eq!(lit_size(&rig.shot(0.1)), [32, 32]);
    }
}

#[test]
fn off_to_the_side_facing_the_camera_is_wider_than_facing_the_screen() {
    for setup in PATHS {
        let mut rig = setup.rig_with(float_screen(1024, 256));
        let width = |rig: &mut Checked, facing| {
            lit_size(
                &rig.still(&single(&format!("birth.offset = [10, 0, 0]\nlook.facing = '{facing}'")), 0.1),
            )[0] as f32
        };
        assert_near(width(&mut rig, "camera") / width(&mut rig, "screen"), 2_f32.sqrt(), 0.06);
    }
}

#[test]
fn streaks_and_billboards_keep_their_shape_in_awkward_poses() {
    let streak = "look = { facing = 'velocity', size = 0.5, aspect = 2, stretch = 0.2, sprites = ['soft'] }\nlife = 99";
    for setup in ALL {
        let mut rig = setup.rig_with(float_screen(128, 128));
        for (keys, eye, up) in [
            (format!("{streak}\nbirth.velocity = [3, -2, 0]\nmotion.drag = 6"), Vec3::Z * 4.0, Vec3::Y),
            (format!("{streak}\nbirth.velocity = [0, 0, 0.2]"), Vec3::Z * 6.0, Vec3::Y),
            (format!("{streak}\nbirth.velocity = [0, -0.2, 0]"), Vec3::Y * 4.0, Vec3::Z),
            ("life = 99\nlook = { facing = 'camera', sprites = ['soft'] }".into(), Vec3::Y * 4.0, Vec3::Z),
        ] {
            rig.camera.view = view::look_at_mat4(eye, Vec3::ZERO, up);
            let (id, _) = rig.play(&single(&keys));
            let steps = std::iter::repeat_n(0.04, 40).chain([2.0; 2]);
            let pictures: Vec<_> = steps.map(|step| rig.shot(step)).collect();
            assert!(
                pictures
                    .iter()
                    .all(|picture| total_light(picture).is_finite() && total_light(picture).x > 10.0),
                "{keys}"
            );
            for pair in pictures[..40].windows(2) {
                assert_near(total_light(&pair[1]).x / total_light(&pair[0]).x, 1.0, 0.12);
            }
            let [width, height] = lit_size(&pictures[41]);
            assert!(
                width.abs_diff(height) <= 1,
                "{keys}: at rest or head-on it is round, not {width}×{height}"
            );
            rig.particles.unload(id).unwrap();
        }
        // Seen along its axis, an upright billboard is edge-on rather than broken.
        assert!(total_light(&rig.still(&single("look.facing = 'axis'"), 0.1)).x < 40.0);
    }
}

#[test]
fn flipbooks_turn_and_crossfade_their_frames() {
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        for (fps, start, crossfade, age, expected) in [
            (None, 0.0, false, 0.6, [0.0, 0.0, 1.0]),
            (None, 0.0, true, 0.5, [0.0, 0.5, 0.5]),
            (Some(10.0), 0.0, false, 0.55, [0.0, 1.0, 0.0]),
            (Some(1.0), 3.0, true, 0.25, [1.0, 0.75, 0.75]),
        ] {
            let (mut effect, mut book) = (single(""), Flipbook::new(2, 2));
            (book.fps, book.start, book.crossfade) = (fps.map(Into::into), start.into(), crossfade);
            (effect.kinds[0].look.sprites, effect.kinds[0].look.flipbook) = (vec![quarters()], Some(book));
            let picture = rig.still(&effect, age);
            // Right up to its border: the neighbouring frames do not bleed in.
            [(0.0, 0.0), (-0.49, 0.49), (0.49, -0.49)]
                .into_iter()
                .for_each(|(x, y)| assert_color(at(&picture, x, y), expected, 0.01));
        }
    }
}

#[test]
fn particles_share_out_a_kinds_sprites_and_children_inherit_colour() {
    let dot = |color: [u8; 4]| Sprite::from_rgba8(1, 1, &color).unwrap();
    let mut mixed = effect("[[kind]]\nbirth.bursts = [{ count = 300 }]");
    mixed.kinds[0].look.sprites = vec![dot([255, 0, 0, 255]), dot([0, 255, 0, 255]), dot([0, 0, 255, 255])];
    let heirs = single(
        "life = 0.1\nlook.color = [[0.2, 0.9], 0.5, 0, 1]\n[[kind]]\nname = 'heir'\nlook.color = [1, 0.5, 1, 1]\n\
        birth.parent = { kind = 'particle', inherit_color = true }",
    );
    for setup in PATHS {
        let mut rig = setup.rig();
        let counts = at(&rig.still(&mixed, 0.1), 0.0, 0.0);
        assert_near(counts.truncate().element_sum(), 300.0, 1.0);
        assert_color(counts, [100.0; 3], 25.0);

        let parent = reference::simulate(&heirs, 0.05)[0];
        let red = reference::draw(heirs.kinds[0].look.color[0], parent.id, 25) as f32;
        assert_color(at(&rig.still(&heirs, 0.5), 0.0, 0.0), [red, 0.25, 0.0], 2e-3);
    }
}

#[test]
fn flicker_changes_at_its_rate_and_within_its_bounds() {
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.play(&single("life = 9\nlook.flicker = { rate = 10, brightness = 0, color = 0.5 }"));
        rig.step(0.075).unwrap();
        let colors: Vec<_> = (0..40).map(|_| at(&rig.shot(0.05), 0.0, 0.0).truncate()).collect();
        assert!(
            colors.chunks(2).all(|pair| pair[0] == pair[1])
                && colors[1..39].chunks(2).all(|pair| pair[0] != pair[1])
        );
        assert!(colors.iter().all(|color| color.min_element() >= 0.499 && color.max_element() <= 1.501));
        assert_color((colors.iter().sum::<Vec3>() / 40.0).extend(0.0), [1.0; 3], 0.2);
    }
}

#[test]
fn particles_fade_near_the_camera_and_near_the_scene() {
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        assert_color(at(&rig.still(&single("look.near_fade = [9, 13]"), 0.1), 0.0, 0.0), [0.25; 3], 2e-3);

        // A black ramp that is 1 behind the particle for each unit to the right.
        let mut ramp = Mesh::default();
        ramp.wall(Vec3::ZERO, vec3(3.0, 0.0, -3.0), Vec3::Y * 3.0, Vec3::ZERO);
        rig.set_scenery(&ramp).unwrap();
        for (softness, fade) in [(0.0, 1e6), (1.5, 1.0 / 1.5)] {
            let picture = rig.still(&single(&format!("look = {{ size = 4, softness = {softness} }}")), 0.1);
            (0..64).for_each(|x| {
                assert_color(
                    picture.at(x, 32),
                    [(flat_point(&picture, x, 32).x * fade).clamp(0.0, 1.0); 3],
                    4e-3,
                )
            });
        }
    }
}

#[test]
fn lit_particles_are_bright_toward_the_light_however_they_spin() {
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.adjust(|settings| settings.light = Light::new(Vec3::X, vec3(1.0, 0.0, 0.0), vec3(0.0, 0.3, 0.0)))
            .unwrap();
        for rotation in [0, 135] {
            let picture =
                rig.still(&single(&format!("look = {{ size = 3, lit = 1, rotation = {rotation} }}")), 0.1);
            let [left, middle, right] = [-1.0, -0.01, 1.0].map(|x| at(&picture, x, 0.0));
            assert!(left.x < 0.02 && right.x > 0.8, "{left} {right}");
            assert_color(middle, [0.25, 0.3, 0.0], 0.04);
        }
    }
}

#[test]
fn splatted_specks_keep_their_light_and_stay_behind_the_scene() {
    let specks = effect(
        "[[kind]]\nbirth = { bursts = [{ count = 20000 }], shape = { type = 'box', size = [4, 4, 0] } }\nlook = { size = 0.02, color = [1, 0.5, 0, 0.5] }",
    );
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig_as_cpu(float_screen(200, 200));
        rig.adjust(|settings| settings.measure = true).unwrap();
        let mut wall = Mesh::default();
        wall.wall(vec3(-3.0, 0.0, 1.0), Vec3::X * 3.0, Vec3::Y * 5.0, Vec3::ZERO);
        rig.set_scenery(&wall).unwrap();
        let empty = rig.shot(0.0);
        rig.play(&specks);
        (0..12).for_each(|_| rig.draw(0.01).unwrap());
        let picture = rig.picture().unwrap();
        assert_eq!(rig.pixels_shaded(), 0, "none is rasterized");

        let side_in_pixels = 0.02 * 200.0 / (2.0 * 10.0 * (Shot::FIELD_OF_VIEW / 2.0).tan());
        let expected = vec3(1.0, 0.5, 0.0) * 0.5 * 10_000.0 * side_in_pixels.powi(2);
        assert!((total_light(&picture) - total_light(&empty)).abs_diff_eq(expected, 0.03 * expected.x));
        assert!((0..200).all(|y| picture.at(99, y) == empty.at(99, y)));
    }
}
