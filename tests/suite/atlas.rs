//! Sprites of any shape, and what they cost.

use ash_particles::effect::{Flipbook, Sprite};
use ash_particles::{Effect, EffectId};

use crate::support::*;

fn sprite([width, height]: [u32; 2], pixel: impl Fn(u32, u32) -> [u8; 4]) -> Sprite {
    let pixels: Vec<[u8; 4]> = (0..width * height).map(|index| pixel(index % width, index / width)).collect();
    Sprite::from_rgba8(width, height, pixels.as_flattened()).unwrap()
}

/// One particle that stands still, with a sheet of so many rows.
fn showing(keys: &str, sprite: Sprite, rows: u32) -> Effect {
    let mut effect = single(keys);
    let look = &mut effect.kinds[0].look;
    look.sprites = vec![sprite];
    look.flipbook = (rows > 1).then(|| Flipbook::new(1, rows));
    effect
}

#[test]
fn a_sprite_of_any_shape_takes_about_what_its_pixels_and_their_mips_do() {
    let mut rig = Setup::Compute.rig();
    let sets: [&[([u32; 2], u32)]; 6] = [
        &[([8192, 1], 1)],
        &[([2048, 64], 1)],
        &[([4096, 256], 16)],
        &[([1024, 1024], 1), ([8, 8], 1)],
        &[([128, 2048], 1)],
        &[([2048, 64], 1), ([512, 512], 4)],
    ];
    for set in sets {
        let load = |&(size, rows): &([u32; 2], u32)| {
            rig.particles.load(&showing("", sprite(size, |_, _| [9; 4]), rows)).unwrap()
        };
        let loaded: Vec<EffectId> = set.iter().map(load).collect();
        (0..5).for_each(|_| rig.step(0.01).unwrap());
        let pixel_bytes: u64 = set.iter().map(|([width, height], _)| u64::from(4 * width * height)).sum();
        let bytes: u64 = rig.particles.stats().memory.sprites;
        assert!((pixel_bytes..pixel_bytes * 7 / 4 + 300_000).contains(&bytes), "{set:?} take {bytes} bytes");
        loaded.into_iter().for_each(|id| rig.particles.unload(id).unwrap());
        rig.step(0.01).unwrap();
    }
}

#[test]
fn frames_of_any_shape_show_their_own_pixels_at_every_size_beside_other_sprites() {
    for setup in PATHS_AND_DRIVERS {
        let mut rig = setup.rig();
        // These make the atlas's height no power of two, and are white so that they would show in the frames beside them.
        for size in [[512, 512], [256, 16], [8, 8]] {
            rig.particles.load(&showing("", sprite(size, |_, _| [255; 4]), 1)).unwrap();
        }
        for [width, height] in [[512, 32], [16, 256], [200, 48], [512, 512]] {
            // Of five frames, the fourth is red on the left and green on the right, and the fifth is blue.
            let sheet = sprite([width, 5 * height], |x, y| match y / height {
                3 if x < width / 2 => [255, 0, 0, 255],
                3 => [0, 255, 0, 255],
                4 => [0, 0, 255, 255],
                _ => [255; 4],
            });
            let mut shot = |size: f32, start: f32| {
                let mut effect = showing(&format!("look.size = {size}"), sheet.clone(), 5);
                let book = effect.kinds[0].look.flipbook.as_mut().unwrap();
                (book.start, book.fps, book.crossfade) = (start.into(), Some(0.0.into()), true);
                let (id, _) = rig.play(&effect);
                let picture = rig.shot(0.1);
                rig.particles.unload(id).unwrap();
                picture
            };
            let (whole, fading) = (shot(4.0, 3.0), shot(4.0, 3.5));
            assert_color(at(&whole, -1.0, 1.8), [1.0, 0.0, 0.0], 0.01);
            assert_color(at(&whole, 1.0, -1.8), [0.0, 1.0, 0.0], 0.01);
            assert_color(at(&fading, 1.0, 0.0), [0.0, 0.5, 0.5], 0.02);
            for size in [1.0, 0.4, 0.25, 0.15] {
                let light = total_light(&shot(size, 3.0));
                assert!(light.x > 0.0 && light.z < 0.01 * light.x, "{width}×{height} at {size}: {light}");
                assert_near(light.x / light.y, 1.0, 0.1);
            }
        }
    }
}

#[test]
fn a_prepared_effect_keeps_its_sprite_when_the_last_effect_that_had_it_is_unloaded() {
    for setup in PATHS {
        let mut rig = setup.rig();
        let green = showing("", sprite([64, 16], |_, _| [0, 255, 0, 255]), 1);
        let (first, _) = rig.play(&green);
        rig.step(0.1).unwrap();
        let prepared = rig.particles.loader().prepare(&green).unwrap();
        rig.particles.unload(first).unwrap();
        (0..4).for_each(|_| rig.step(0.1).unwrap());
        let second = rig.particles.add_effect(prepared).unwrap();
        rig.particles.spawn(second, ash_particles::glam::Vec3::ZERO).unwrap();
        assert_color(at(&rig.shot(0.1), 0.0, 0.0), [0.0, 1.0, 0.0], 0.01);
        rig.particles.unload(second).unwrap();
        (0..5).for_each(|_| rig.step(0.1).unwrap());
        assert_eq!(rig.particles.stats().memory.sprites, 0);
    }
}
