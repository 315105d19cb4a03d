//! Things that are narrower than a pixel, stretched, or cut out.

use ash_particles::effect::{Effect, Sprite};
use ash_particles::glam::{Vec3, vec3};
use ash_particles::{Technique, Transform};
use host::{ScreenSpec, Shot};

use crate::support::*;

const TECHNIQUES: [Technique; 5] =
    [Technique::Full, Technique::Low, Technique::Nearest, Technique::Mixed, Technique::Auto];

#[test]
fn what_is_narrower_than_a_pixel_keeps_its_light_as_it_drifts_and_turns() {
    // Each with its area in pixels, times its sprite's mean opacity: π/12 for `soft`.
    let looks = [
        ("size = 0.025", 0.16),
        ("size = 0.025, blend = 'blended'", 0.16),
        ("size = 0.05, sprites = ['soft'], lit = 1e-6", 0.64 * 0.2618),
        ("size = 0.1, sprites = ['soft']", 2.56 * 0.2618),
        ("size = 0.0125, aspect = 100", 4.0),
        ("size = 0.025, aspect = 40, blend = 'blended', sprites = ['soft']", 6.4 * 0.2618),
    ];
    for (setup, samples) in PATHS.into_iter().flat_map(|setup| [(setup, 1), (setup, 4)]) {
        let mut rig = setup.rig_with(ScreenSpec { samples, ..float_screen(64, 64) });
        rig.camera = flat_camera(&rig.screen.spec);
        for (look, light) in looks {
            let (_, instance) = rig.play(&single(&format!(
                "life = 99\nbirth.velocity = [0.11, 0.07, 0]\nlook = {{ {look}, spin = 70 }}"
            )));
            for technique in TECHNIQUES {
                rig.adjust(|settings| settings.technique = technique).unwrap();
                for _ in 0..8 {
                    let found = total_light(&rig.shot(0.1)).x;
                    assert!((found / light - 1.0).abs() < 0.15, "{look}, {technique:?}: {found} for {light}");
                }
            }
            rig.particles.remove(instance).unwrap();
        }
    }
}

#[test]
fn rain_and_sparks_in_a_small_picture_are_near_their_supersampled_ones() {
    let sparks = effect(
        "[[kind]]\nlife = 2\nbirth = { rate = 20000, shape = { type = 'ball', radius = 2 }, speed = 1 }\nlook = { size = 0.015, color = [1, 0.5, 0.1, 1] }",
    );
    for setup in PATHS {
        let mut rig = setup.rig();
        for (name, effect) in [("rain", &Effect::shipped("rain").unwrap()), ("fire", &sparks)] {
            let shot = Shot::of(&Effect::shipped(name).unwrap(), &mut rig).unwrap();
            let (id, instance) = rig.play(effect);
            rig.particles.teleport(instance, Transform::at(shot.target)).unwrap();
            rig.run(3.0, 1.0).unwrap();
            let [reference, plain, multisampled] = [(4, 1), (1, 1), (1, 4)].map(|(factor, samples)| {
                rig.set_screen(ScreenSpec { samples, ..ScreenSpec::new(320 * factor, 180 * factor) })
                    .unwrap();
                rig.look(&shot);
                rig.shot(0.0).reduced(factor)
            });
            let decibels = [plain, multisampled].map(|picture| picture.psnr(&reference));
            println!("{name}: {decibels:?}");
            assert!(
                total_light(&reference).x > 10.0 && decibels.iter().all(|&decibels| decibels >= 35.0),
                "{decibels:?}"
            );
            rig.particles.unload(id).unwrap();
        }
    }
}

fn with_sprite(look: &str, [width, height]: [u32; 2], pixel: impl Fn(u32, u32) -> [u8; 4]) -> Effect {
    let pixels: Vec<u8> = (0..width * height).flat_map(|index| pixel(index % width, index / width)).collect();
    let mut effect = single(&format!("life = 9\nlook = {{ {look} }}"));
    effect.kinds[0].look.sprites = vec![Sprite::from_rgba8(width, height, &pixels).unwrap()];
    effect
}

#[test]
fn a_tall_or_stretched_sprite_keeps_its_detail_along_and_its_mean_across() {
    let grey =
        |is_white: bool| [255 * u8::from(is_white), 255 * u8::from(is_white), 255 * u8::from(is_white), 255];
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        for size in [[4, 64], [64, 64]] {
            let rungs =
                rig.still(&with_sprite("size = 0.25, aspect = 16", size, |_, y| grey(y / 2 % 2 == 0)), 0.1);
            (0..64).for_each(|y| assert_color(rungs.at(32, y), [f32::from(y / 2 % 2 == 0); 3], 0.02));
        }
        let rails =
            rig.still(&with_sprite("size = 0.5, aspect = 8", [64, 64], |x, _| grey(x / 2 % 2 == 0)), 0.1);
        (28..36).for_each(|x| assert_color(rails.at(x, 32), [0.5; 3], 0.1));
    }
}

#[test]
fn a_cut_out_keeps_its_coverage_at_any_size() {
    for (setup, has_depth) in PATHS.into_iter().flat_map(|setup| [(setup, true), (setup, false)]) {
        let screen = float_screen(256, 256);
        let mut rig = setup.rig_with(ScreenSpec { depth: screen.depth.filter(|_| has_depth), ..screen });
        rig.camera = flat_camera(&rig.screen.spec);
        for pixels in [20.0, 9.0, 4.0, 1.5] {
            // Twigs that cover an eighth of it.
            let twigs = |x: u32, y: u32| [255, 255, 255, 255 * u8::from((x + y / 3) % 32 < 4)];
            let id = rig
                .particles
                .load(&with_sprite(&format!("blend = 'opaque', size = {}", pixels / 16.0), [128; 2], twigs))
                .unwrap();
            let (across, mut random) = ((240.0 / (pixels + 2.0)) as u32, Random(4));
            for cell in 0..across * across {
                let place = vec3((cell % across) as f32, (cell / across) as f32, 0.0) * (pixels + 2.0)
                    + random.vector(0.5);
                rig.particles.spawn(id, (place - vec3(110.0, 110.0, 0.0)) / 16.0).unwrap();
            }
            let light = total_light(&rig.shot(0.1)) / ((across * across) as f32 * pixels * pixels / 8.0);
            assert!(light.abs_diff_eq(Vec3::ONE, 0.15), "{pixels} pixels wide: {light}");
            rig.particles.unload(id).unwrap();
        }
    }
}
