//! Ribbons on an emitter that turns.

use std::f32::consts::{FRAC_PI_2, TAU};

use ash_particles::glam::{Quat, Vec2, Vec3, Vec4};
use ash_particles::{InstanceId, Transform};
use host::Picture;

use crate::support::*;

/// Turns the instance round Z through some frames, at `speed` radians a second, and draws the last.
fn swing(
    rig: &mut Checked,
    instance: InstanceId,
    frames: std::ops::Range<u32>,
    rate: f32,
    speed: f32,
) -> Picture {
    for frame in frames {
        let rotation = Quat::from_rotation_z(speed * (frame + 1) as f32 / rate);
        rig.particles.set_transform(instance, Transform::IDENTITY.with_rotation(rotation)).unwrap();
        rig.step(1.0 / rate).unwrap();
    }
    rig.shot(0.0)
}

#[test]
fn tiles_stay_where_they_were_laid() {
    let mut tiled = effect(
        "[[kind]]\nlife = 3\nbirth = { rate = 60, offset = [1.5, 0, 0] }\nlook = { size = 0.5, ribbon.tile = 1 }",
    );
    let wave = painted(32, 32, |place| Vec3::splat(0.6 + 0.4 * (place.x * TAU / 2.0).cos()).extend(1.0));
    tiled.kinds[0].look.sprites = vec![wave];
    for (setup, rate) in PATHS.into_iter().flat_map(|setup| [10, 240].map(|rate| (setup, rate))) {
        let mut rig = setup.rig();
        let (_, instance) = rig.play(&tiled);
        rig.step(0.0).unwrap();
        let [early, late] = [0..rate, rate..rate * 6 / 5]
            .map(|frames| swing(&mut rig, instance, frames, rate as f32, FRAC_PI_2));
        let along = |picture: &Picture| {
            let places = (1..14).map(|step| Vec2::from_angle(0.1 * step as f32) * 1.5);
            Vec::from_iter(places.map(|place| at(picture, place.x, place.y).x))
        };
        assert!(
            along(&early).iter().any(|&light| light > 0.8) && along(&early).iter().any(|&light| light < 0.1)
        );
        along(&early).into_iter().zip(along(&late)).for_each(|(early, late)| assert_near(late, early, 0.02));
    }
}

#[test]
fn the_tail_of_a_blades_swing_does_not_fold_over_the_rest() {
    let blade = effect(
        "[[kind]]\nlife = 0.3\nbirth = { rate = 20, offset = [1.1, 0, 0] }\n\
         look = { size = 1.65, facing = 'axis', axis = [1, 0, 0], color = [0.25, 0.25, 0.25, 1], ribbon = {} }",
    );
    for setup in PATHS {
        let mut rig = setup.rig();
        let (_, instance) = rig.play(&blade);
        rig.step(0.0).unwrap();
        swing(&mut rig, instance, 0..90, 100.0, TAU);
        for frame in 90..100 {
            let picture = swing(&mut rig, instance, frame..frame + 1, 100.0, TAU);
            assert_near(picture.pixels.iter().copied().fold(Vec4::ZERO, Vec4::max).x, 0.25, 0.002);
            // It sweeps a quarter of a turn: the life of a point, less the time between two.
            let ring = (1.925_f32.powi(2) - 0.275_f32.powi(2)) * TAU / 2.0 * 256.0;
            assert_near(total_light(&picture).x / (0.25 * ring), 0.25, 0.01);
        }
    }
}
