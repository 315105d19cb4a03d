//! Palettes, further curves, mirroring, dissolving, pixel art, multiplying, the sort's bias and fades.

use ash_particles::effect::Sprite;
use ash_particles::glam::{Vec3, vec3};
use ash_particles::{Effect, Technique};

use crate::support::*;

/// Sixteen particles side by side, four pixels each.
fn row_of(look: &str) -> Effect {
    let birth = "bursts = [{ count = 16 }], shape = { type = 'line', to = [3.75, 0, 0] }, spacing = 'even', offset = [-1.875, 0, 0]";
    effect(&format!("[[kind]]\nbirth = {{ {birth} }}\nlook = {{ size = 0.25, {look} }}"))
}

fn with_sprite(mut effect: Effect, [width, height]: [u32; 2], texel: impl Fn(u32, u32) -> [u8; 4]) -> Effect {
    let bytes: Vec<_> = (0..width * height).flat_map(|index| texel(index % width, index / width)).collect();
    effect.kinds[0].look.sprites = vec![Sprite::from_rgba8(width, height, &bytes).unwrap()];
    effect
}

#[test]
fn a_palette_gives_only_the_colours_of_its_gradient() {
    let effect =
        row_of("palette = [{ at = 0, value = [1, 0, 0.25, 1] }, { at = 1, value = [0, 1, 0.25, 1] }]");
    for setup in PATHS {
        let mut rig = setup.rig();
        let (id, _) = rig.play(&effect);
        let picture = rig.shot(0.1);
        for particle in rig.snapshot(id).unwrap() {
            let share = reference::unit(reference::derive(particle.id, 122)) as f32;
            assert_color(at(&picture, particle.position.x, 0.0), [1.0 - share, share, 0.25], 2e-3);
        }
    }
}

#[test]
fn curves_ease_follow_the_speed_and_work_on_each_side_apart() {
    let rising = |ease| format!("[{{ at = 0, value = 0 }}, {{ at = 1, value = 4, ease = '{ease}' }}]");
    let effect = |ease| {
        single(&format!(
            "birth.velocity = [0, 0, 3]\n[kind.look]\nsize_over_life = {}\nwidth_over_life = {}\nheight_over_life = [{{ at = 0, value = 0.5 }}]\n\
             speed_range = [2, 6]\nsize_by_speed = {}\ncolor_by_speed = [{{ at = 0, value = [1, 0, 0, 1] }}, {{ at = 1, value = [0, 1, 0, 1] }}]\nsize = 0.25",
            rising(ease),
            rising("out"),
            rising("linear"),
        ))
    };
    for setup in PATHS {
        let mut rig = setup.rig();
        // Halfway, easing in has come a quarter of the way and easing out three quarters.
        for (ease, size) in [("in", [12, 2]), ("out", [36, 6])] {
            let picture = rig.still(&effect(ease), 0.5);
            assert_eq!(lit_size(&picture), size);
            assert_color(at(&picture, 0.0, 0.0), [0.75, 0.25, 0.0], 2e-3);
        }
    }
}

#[test]
fn each_particle_may_be_mirrored_and_take_one_whole_frame_for_good() {
    let channel =
        |x: u32| std::array::from_fn(|index| if index == 3 || index as u32 == x / 4 { 255 } else { 0 });
    for setup in PATHS {
        let mut rig = setup.rig();
        let (_, instance) = rig.play(&with_sprite(
            row_of("sprites = ['soft'], flipbook = { columns = 3, random = true }"),
            [12, 4],
            |x, _| channel(x),
        ));
        // With the usual seed, none of the sixteen happens to draw the last frame.
        rig.particles.set_seed(instance, 1).unwrap();
        let (first, later) = (rig.shot(0.1), rig.shot(0.7));
        let colors: Vec<_> = (0..16).map(|index| first.at(4 * index + 1, 31).truncate()).collect();
        assert!(first == later && colors.iter().all(|color| Vec3::AXES.contains(color)), "{colors:?}");
        assert!(Vec3::AXES.iter().all(|axis| colors.contains(axis)), "{colors:?}");
        rig.step(1.0).unwrap();

        let picture = rig.still(
            &with_sprite(row_of("mirror = [0.5, 0]"), [4, 4], |x, y| {
                channel(if y < 2 { 4 * (x / 2) } else { 8 })
            }),
            0.1,
        );
        let mirrored = (0..16).filter(|index| picture.at(4 * index, 30).y > 0.9).count();
        assert!((3..=13).contains(&mirrored) && (0..64).all(|x| picture.at(x, 33).z > 0.9), "{mirrored}");
    }
}

#[test]
fn pixel_art_has_only_its_own_colours_in_squares_of_one_size() {
    // Neither square nor a power of two.
    let texel = |x: u32, y: u32| [255 * (x % 2) as u8, 255 * (y % 2) as u8, 255 * u8::from(x == 4), 255];
    let effect = with_sprite(
        single("look = { sprites = ['soft'], pixelated = true, size = 3.75, aspect = 0.6 }"),
        [5, 3],
        texel,
    );
    for setup in PATHS_AND_DRIVERS {
        let picture = setup.rig().still(&effect, 0.1);
        for (x, y) in (0..60 * 36).map(|index| (index % 60, index / 60)) {
            let [red, green, blue, _] = texel(x / 12, y / 12).map(|byte| f32::from(byte) / 255.0);
            assert_color(picture.at(2 + x, 14 + y), [red, green, blue], 0.01);
        }
    }
}

#[test]
fn dissolving_eats_what_is_fainter_than_the_threshold() {
    for setup in PATHS {
        let mut rig = setup.rig();
        for (age, edge) in [(0.001, 0.0), (0.5, 0.0), (0.5, 0.4), (0.999, 0.4)] {
            let effect =
                single(&format!("look = {{ size = 4, sprites = ['soft'], dissolve.edge = {edge} }}"));
            let picture =
                rig.still(&with_sprite(effect, [64, 64], |x, _| [255, 255, 255, 4 * x as u8 + 2]), age);
            for x in [4, 20, 30, 34, 44, 60] {
                let opacity = (4 * x + 2) as f32 / 255.0;
                let kept = ((opacity - age * (1.0 + edge) + edge) / f32::max(edge, 1e-6)).clamp(0.0, 1.0);
                assert_near(picture.at(x, 32).x, opacity * kept, 0.01);
            }
        }
    }
}

#[test]
fn multiplying_tints_the_scene_and_if_sharp_the_particles_too() {
    let tint = |sharp| {
        single(&format!(
            "look = {{ blend = 'multiply', size = 2, color = [1, 0.5, 0, 0.5], sharp = {sharp} }}"
        ))
    };
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        rig.background = [0.5, 0.5, 0.5, 1.0];
        rig.play(&single("life = 9\nlook = { size = 3, color = [0.25, 0.25, 0.25, 1] }"));
        for technique in [Technique::Full, Technique::Nearest, Technique::Mixed] {
            rig.adjust(|settings| settings.technique = technique).unwrap();
            let factor = vec3(1.0, 0.75, 0.5);
            assert_color(at(&rig.still(&tint(false), 0.1), 0.0, 0.0), (0.5 * factor + 0.25).into(), 2e-3);
            let over = at(&rig.still(&tint(true), 0.1), 0.0, 0.0);
            assert_color(over, (0.75 * factor).into(), 2e-3);
            assert_eq!(over.w, 1.0);
        }
    }
}

#[test]
fn a_bias_moves_a_kind_in_the_order_and_nowhere_else() {
    for setup in PATHS {
        let mut rig = setup.rig();
        rig.play(&single("life = 9\nlook = { blend = 'blended', color = [0, 1, 0, 0.5] }"));
        for (bias, expected) in [(0.9, [0.25, 0.5, 0.0]), (1.1, [0.5, 0.25, 0.0])] {
            let behind = single(&format!(
                "birth.offset = [0, 0, -1]\nlook = {{ blend = 'blended', color = [1, 0, 0, 0.5], sort_bias = {bias} }}"
            ));
            assert_color(at(&rig.still(&behind, 0.1), 0.0, 0.0), expected, 2e-3);
        }
    }
}

#[test]
fn an_immortal_fades_in_holds_and_fades_out_once_it_is_stopped() {
    for setup in PATHS {
        let mut rig = setup.rig();
        let (_, instance) = rig.play(&single("life = inf\nlook = { fade_in = 0.4, fade_out = 2 }"));
        let opacity = |rig: &mut Checked, step| at(&rig.shot(step), 0.0, 0.0).x;
        [(0.1, 0.25), (0.2, 0.75), (2.0, 1.0), (2.0, 1.0)]
            .into_iter()
            .for_each(|(step, expected)| assert_near(opacity(&mut rig, step), expected, 2e-3));
        rig.particles.stop(instance).unwrap();
        for (step, expected) in [(0.5, 0.75), (1.0, 0.25), (0.6, 0.0)] {
            assert_near(opacity(&mut rig, step), expected, 2e-3);
            assert_eq!(
                (rig.alive(), rig.particles.is_finished(instance).unwrap()),
                (u64::from(expected > 0.0), expected == 0.0)
            );
        }
        assert_near(at(&rig.still(&single("look.fade_out = 0.5"), 0.9), 0.0, 0.0).x, 0.2, 2e-3);
    }
}
