//! Tilings, layers, the gradients by pixel, and the band mesh.

use std::f32::consts::{PI, TAU};

use ash_particles::effect::{Dissolve, Key, Layer, Role, Sprite};
use ash_particles::glam::{Vec2, Vec3, Vec4, vec2, vec3, vec4};
use ash_particles::{Effect, Technique};
use host::{Mesh, Picture};

use crate::support::*;

/// A smooth pattern from 0.1 to 0.9 that tiles, and is different along each axis.
fn waves(uv: Vec2) -> f32 {
    0.5 + 0.25 * (TAU * uv.x).sin() + 0.15 * (TAU * uv.y).cos()
}

/// A white sprite whose opacity is a function of the texture coordinates.
fn white(opacity: impl Fn(Vec2) -> f32) -> Sprite {
    painted(64, 64, |place| Vec3::ONE.extend(opacity(0.5 + place * vec2(0.5, -0.5))))
}

/// The three [`forms`] with these pictures. The first is the sprite, and the others are those of the layers that `look` has.
fn with_pictures(look: &str, pictures: &[Sprite]) -> [Effect; 3] {
    forms(&format!("sprites = ['glow'], {look}")).map(|mut effect| {
        let look = &mut effect.kinds[0].look;
        look.sprites = vec![pictures[0].clone()];
        look.layers
            .iter_mut()
            .zip(&pictures[1..])
            .for_each(|(layer, picture)| layer.sprite = picture.clone());
        effect
    })
}

/// Checks every pixel well inside one of the three forms, by its texture coordinates.
#[track_caller]
fn assert_shows(picture: &Picture, form: usize, tolerance: f32, expected: impl Fn(Vec2) -> Vec3) {
    for (x, y) in (10..54).flat_map(|x| (10..54).map(move |y| (x, y))) {
        // The ribbon's head, and so its sprite's left, is at +X.
        let uv: Vec2 = 0.5 + flat_point(picture, x, y) / 3.0 * vec2(if form == 1 { -1.0 } else { 1.0 }, -1.0);
        let (found, expected) = (picture.at(x, y).truncate(), expected(uv));
        assert!(
            found.abs_diff_eq(expected, tolerance),
            "form {form} at {uv}: found {found}, expected {expected}"
        );
    }
}

#[test]
fn a_sprite_and_a_mask_each_tile_and_scroll_with_no_seam_on_every_form() {
    let effects = with_pictures(
        "tiling = { repeat = [2, 1], offset = [0.1, 0.3], scroll = [0.5, -1] }, \
         layers = [{ sprite = 'glow', strength = 0.8, tiling = { repeat = [0.125, -1], offset = [0.06, 0], scroll = [0, 2] } }]",
        &[white(waves), white(waves)],
    );
    // The mask is so enlarged across its seam that an edge which was not blended would be six pixels wide.
    let expected = |uv: Vec2| {
        let mask: f32 = waves(uv * vec2(0.125, -1.0) - vec2(0.06, 0.8));
        Vec3::splat(waves(uv * vec2(2.0, 1.0) - vec2(0.3, -0.1)) * (0.2 + 0.8 * mask))
    };
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        for (form, effect) in effects.iter().enumerate() {
            assert_shows(&rig.still(effect, 0.4), form, 0.012, expected);
        }
    }
}

#[test]
fn a_warp_shifts_the_sprite_and_the_other_layers_and_a_picture_that_does_not_wrap_keeps_its_edge() {
    let warp: Sprite = painted(64, 64, |place| vec4(0.5 + 0.4 * place.y, 0.8, 0.0, 1.0));
    let effects = with_pictures(
        "tiling = { offset = [0.4, 0], wrap = false }, \
         layers = [{ sprite = 'glow', tiling.repeat = [1, 2] }, { sprite = 'glow', role = 'warp', strength = 0.1 }]",
        &[white(|uv| 0.3 + 0.7 * uv.x), white(|uv| waves(uv.with_x(0.0))), warp],
    );
    let expected = |uv: Vec2| {
        let warped: Vec2 = uv - 0.1 * vec2(0.8 * (1.0 - 2.0 * uv.y), -0.6);
        Vec3::splat((0.3 + 0.7 * (warped.x - 0.4).max(0.0)) * waves(vec2(0.0, 2.0 * warped.y)))
    };
    for setup in PATHS {
        let mut rig = setup.rig();
        for (form, effect) in effects.iter().enumerate() {
            assert_shows(&rig.still(effect, 0.1), form, 0.015, expected);
        }
    }
}

#[test]
fn a_ramp_colours_what_erosion_leaves_and_a_parameter_tints_it() {
    let mut effects = with_pictures(
        "color = [1, 1, 1, 0.5], layers = [{ sprite = 'glow', role = 'erosion' }], dissolve = { edge = 0.5 }, \
         ramp = [{ at = 0, value = [4, 0, 0, 0] }, { at = 0.4, value = [4, 2, 0, 1] }, { at = 0.8, value = [0, 1, 2, 0.5], ease = 'in' }]",
        &[white(|_| 0.8), white(|uv| uv.x)],
    );
    for effect in &mut effects {
        effect.parameters.insert("team".into(), Vec3::ONE.into());
        effect.kinds[0].scale_by.ramp = Some("team".into());
    }
    let tint: Vec3 = vec3(0.5, 1.0, 2.0);
    // Halfway through its life the threshold is a half, so the edge runs from an erosion of 0.25 to 0.75.
    let expected = |uv: Vec2| {
        let opacity: f32 = 0.8 * ((uv.x - 0.25) / 0.5).clamp(0.0, 1.0);
        let ramp: Vec4 = match opacity / 0.4 {
            share @ ..1.0 => vec4(4.0, 2.0 * share, 0.0, share),
            share => vec4(4.0, 2.0, 0.0, 1.0).lerp(vec4(0.0, 1.0, 2.0, 0.5), (share - 1.0).powi(2)),
        };
        ramp.truncate() * ramp.w * tint * 0.5 * (32.0 * opacity).min(1.0)
    };
    for setup in PATHS {
        let mut rig = setup.rig();
        for (form, effect) in effects.iter().enumerate() {
            let (id, instance) = rig.play(effect);
            rig.particles.set_parameter(instance, "team", tint).unwrap();
            rig.step(0.5).unwrap();
            rig.every_way().iter().for_each(|picture| assert_shows(picture, form, 0.04, expected));
            rig.particles.unload(id).unwrap();
        }
    }
}

const RED_TO_GREEN: &str = "[{ at = 0, value = [1, 0, 0, 1] }, { at = 1, value = [0, 1, 0, 1] }]";

#[test]
fn the_angle_is_the_cosine_between_the_normal_and_the_way_to_the_camera() {
    let ball = single(&format!("look = {{ size = 3, mesh = 'globe', color_by_angle = {RED_TO_GREEN} }}"));
    let pane = single(&format!(
        "look = {{ size = 3, facing = 'fixed', axis = [0, 3, 4], color_by_angle = {RED_TO_GREEN} }}"
    ));
    let ribbon = effect(&format!(
        "[[kind]]\nbirth = {{ bursts = [{{ count = 2 }}], shape = {{ type = 'line', to = [2.4, 0, 3.2] }}, spacing = 'even', offset = [-1.2, 0, 0] }}\n\
         look = {{ ribbon = {{}}, color_by_angle = {RED_TO_GREEN} }}"
    ));
    for setup in PATHS {
        let mut rig = setup.rig();
        let picture = rig.still(&ball, 0.1);
        for (x, y) in (0..64).flat_map(|x| (0..64).map(move |y| (x, y))) {
            let cosine: f32 = (1.0 - (flat_point(&picture, x, y).length() / 1.5).powi(2)).sqrt();
            if cosine > 0.3 {
                assert_color(picture.at(x, y), [1.0 - cosine, cosine, 0.0], 0.02);
            }
        }
        assert_color(at(&rig.still(&pane, 0.1), 0.0, 0.0), [0.2, 0.8, 0.0], 0.01);
        assert_color(at(&rig.still(&ribbon, 0.1), 0.0, 0.0), [0.4, 0.6, 0.0], 0.01);
    }
}

#[test]
fn the_depth_gradient_follows_the_distance_to_the_scene_at_any_resolution() {
    // The wall is 0.5 behind the origin, and falls back by a quarter for each unit to the right.
    let mut wall = Mesh::default();
    wall.wall(vec3(0.0, 0.0, -0.5), vec3(4.0, 0.0, -1.0), Vec3::Y * 4.0, Vec3::ZERO);
    let effects = forms(&format!("color_by_depth = {RED_TO_GREEN}, depth_range = 0.75"));
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.set_scenery(&wall).unwrap();
        let bare: Picture = rig.shot(0.0);
        for (effect, technique) in effects.iter().zip([Technique::Full, Technique::Nearest, Technique::Mixed])
        {
            rig.adjust(|settings| (settings.technique, settings.scale) = (technique, 1)).unwrap();
            let (id, _) = rig.play(effect);
            let picture = added_to(&bare, &rig.shot(0.1));
            for x in 10..54 {
                let share: f32 = ((0.5 + flat_point(&picture, x, 32).x / 4.0) / 0.75).min(1.0);
                assert!(
                    picture.at(x, 32).truncate().abs_diff_eq(vec3(1.0 - share, share, 0.0), 0.012),
                    "{technique:?} at {x}: {}",
                    picture.at(x, 32)
                );
            }
            assert_color(at(&added_to(&bare, &rig.in_hosts_pass()), 0.0, 0.0), [0.0, 1.0, 0.0], 0.01);
            rig.particles.unload(id).unwrap();
        }
    }
}

#[test]
fn each_particle_starts_at_an_offset_of_its_own_and_a_curve_changes_its_pace() {
    let mut effect = effect(
        "[[kind]]\nbirth = { bursts = [{ count = 16 }], shape = { type = 'line', to = [3.75, 0, 0] }, spacing = 'even', offset = [-1.875, 0, 0] }\n\
         [kind.look]\nsize = 0.25\nsprites = ['glow']\n\
         tiling = { repeat = [0, 0], offset = [[-0.3, 0], 0], scroll = [-1, 0], scroll_over_life = [{ at = 0, value = 0 }, { at = 1, value = 1 }] }",
    );
    effect.kinds[0].look.sprites = vec![white(|uv| uv.x)];
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.play(&effect);
        let row = |picture: Picture| Vec::from_iter((0..16).map(|index| picture.at(2 + 4 * index, 32).x));
        let (early, late) = (row(rig.shot(0.4)), row(rig.shot(0.4)));
        // By an age of t it has scrolled t² / 2.
        assert!(early.iter().all(|&value| (0.07..0.39).contains(&value)), "{early:?}");
        assert!(early.iter().any(|value| (value - early[0]).abs() > 0.1), "{early:?}");
        early.iter().zip(late).for_each(|(early, late)| assert_near(late - early, 0.32 - 0.08, 0.01));
    }
}

#[test]
fn a_layered_kind_looks_the_same_among_plain_mapped_and_dissolving_ones_and_leaves_them_alone() {
    let mut layered = single(
        "look = { blend = 'blended', size = 2, sprites = ['glow'], tiling.repeat = [2, 2] }\nbirth.offset = [-1, 1, 0]",
    );
    layered.kinds[0].look.sprites = vec![white(waves)];
    layered.kinds[0].look.layers = vec![Layer::new(white(|uv| uv.y), Role::Mask)];
    let mut dissolving =
        single("look = { blend = 'blended', size = 2, sprites = ['puff'] }\nbirth.offset = [1, -1, 0]");
    dissolving.kinds[0].look.dissolve = Some(Dissolve::default());
    let effects: [Effect; 4] = [
        layered,
        dissolving,
        single("look = { blend = 'blended', size = 2, sprites = ['flame'] }\nbirth.offset = [1, 1, 0]"),
        single(
            "look = { blend = 'blended', size = 1.5, mesh = 'cube', normal_map = 'ripples', lit = 1 }\nbirth.offset = [-1, -1, 0]",
        ),
    ];
    for setup in PATHS {
        let mut rig = setup.rig();
        let apart: Vec<Picture> = effects.iter().map(|effect| rig.still(effect, 0.3)).collect();
        effects.iter().for_each(|effect| _ = rig.play(effect));
        let sum = Picture::from_fn(64, 64, |x, y| apart.iter().map(|picture| picture.at(x, y)).sum());
        assert!(apart.iter().all(|picture| total_light(picture).x > 10.0));
        let decibels: f64 = rig.shot(0.3).psnr(&sum);
        assert!(decibels > 48.0, "{decibels}");
    }
}

#[test]
fn a_band_spans_its_radii_and_its_arc_with_its_sprite_along_that_and_shows_from_both_sides() {
    let band = |degrees: f32| {
        let mut effect = single(&format!(
            "rotation = [{degrees}, 0, 0]\nlook = {{ band = {{ radii = [0.4, 0.9], arc = 270 }}, size = 2 }}"
        ));
        let look = &mut effect.kinds[0].look;
        look.sprites = vec![white(|uv| 0.2 + 0.6 * uv.x + 0.2 * uv.y)];
        effect
    };
    for setup in PATHS {
        let mut rig = setup.rig();
        // A turn of 90° round X takes +Z to the bottom of the screen, and one of −90° takes it to the top.
        for side in [1.0, -1.0] {
            let (picture, mut inside) = (rig.still(&band(90.0 * side), 0.1), 0);
            for (x, y) in (0..64).flat_map(|x| (0..64).map(move |y| (x, y))) {
                let point: Vec2 = flat_point(&picture, x, y) * vec2(1.0, -side);
                let uv: Vec2 = vec2(point.to_angle().rem_euclid(TAU) / (1.5 * PI), 1.8 - point.length());
                let margin: f32 = (0.5 - (uv - 0.5).abs()).min_element();
                if margin.abs() > 0.02 {
                    assert_near(
                        picture.at(x, y).x,
                        (0.2 + 0.6 * uv.x + 0.2 * uv.y) * f32::from(margin > 0.0),
                        0.015,
                    );
                    inside += u32::from(margin > 0.0);
                }
            }
            assert!(inside > 1000, "{inside}");
        }
    }
}

#[test]
fn the_built_in_noises_tile() {
    for name in ["noise", "cells", "cracks", "streaks", "swirls", "hexagons"] {
        let pixels: Vec<Vec4> = Sprite::built_in(name).unwrap().thumbnail(64);
        let step = |line: usize, [across, along]: [usize; 2]| -> f32 {
            (0..64)
                .map(|each| {
                    pixels[each * along + line * across]
                        .distance(pixels[each * along + (line + 1) % 64 * across])
                })
                .sum()
        };
        for strides in [[1, 64], [64, 1]] {
            let greatest: f32 = (0..63).map(|line| step(line, strides)).fold(0.0, f32::max);
            assert!(greatest > 0.1 && step(63, strides) <= 1.2 * greatest, "{name}");
        }
    }
}

#[test]
fn materials_that_cannot_work_are_refused_by_their_keys() {
    let refused = |look: &str, words: &[&str]| {
        assert_refused(Effect::from_toml(&format!("version = 1\n[[kind]]\nlook = {{ {look} }}")), words)
    };
    let layer: &str = "{ sprite = 'noise' }";
    refused(&format!("layers = [{layer}, {layer}, {layer}, {layer}]"), &["layers", "3"]);
    refused("layers = [{ sprite = 'noise', role = 'erosion' }]", &["role", "dissolve"]);
    refused("tiling.repeat = [2, 2]", &["tiling", "sprites"]);
    refused("ribbon.tile = 2, sprites = ['beam'], tiling.repeat = [1.5, 1]", &["repeat", "whole"]);
    refused(&format!("blend = 'opaque', color_by_depth = {RED_TO_GREEN}"), &["color_by_depth", "opaque"]);
    refused("band = { radii = [1, 1] }", &["radii", "no area"]);
    refused("band = {}, mesh = 'cube'", &["band", "mesh"]);
    refused("decal = {}, ribbon = {}", &["decal", "ribbon"]);
    let mut effect = single("");
    effect.kinds[0].look.ramp = vec![Key::new(0.0, [f32::NAN; 4])];
    assert_refused(effect.validate(), &["ramp"]);
}
