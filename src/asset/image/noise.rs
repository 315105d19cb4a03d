//! What the generated sprites are painted with.

use glam::{FloatExt, IVec2, Vec2, Vec3, Vec4};

use crate::hash::{derive, unit};

pub fn white(alpha: f32) -> Vec4 {
    Vec3::ONE.extend(alpha.clamp(0.0, 1.0))
}

pub fn smoothstep(from: f32, to: f32, value: f32) -> f32 {
    let share = ((value - from) / (to - from)).clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}

/// Four octaves of value noise, in [0, 1].
pub fn fractal(at: Vec2, seed: u32) -> f32 {
    let octave = |level: u32| {
        let at = Vec2::from_angle(0.7 + level as f32).rotate(at) * (1 << level) as f32 + 64.0;
        let corner =
            |x: u32, y: u32| unit(derive(derive(seed * 4 + level, at.x as u32 + x), at.y as u32 + y));
        let row = |y| corner(0, y).lerp(corner(1, y), smoothstep(0.0, 1.0, at.x.fract()));
        row(0).lerp(row(1), smoothstep(0.0, 1.0, at.y.fract())) / (1 << level) as f32
    };
    (0..4).map(octave).sum::<f32>() / 1.875
}

/// A random word for a cell of a grid that repeats after `period` cells.
pub fn cell_key(cell: IVec2, period: IVec2, seed: u32) -> u32 {
    let IVec2 { x, y } = cell.rem_euclid(period);
    derive(derive(seed, x as u32), y as u32)
}

/// Four octaves of gradient noise round 0, which repeats over a square of side 1. The first has `cells` along each side of that.
pub fn tiling_fractal(at: Vec2, cells: IVec2, seed: u32) -> f32 {
    let octave = |level: u32| {
        let period: IVec2 = cells << level as i32;
        let at: Vec2 = at * period.as_vec2();
        let (cell, within) = (at.floor().as_ivec2(), at - at.floor());
        let corner = |x: i32, y: i32| {
            let angle: f32 =
                std::f32::consts::TAU * unit(cell_key(cell + IVec2::new(x, y), period, seed * 4 + level));
            Vec2::from_angle(angle).dot(within - IVec2::new(x, y).as_vec2())
        };
        let row = |y: i32| corner(0, y).lerp(corner(1, y), smoothstep(0.0, 1.0, within.x));
        row(0).lerp(row(1), smoothstep(0.0, 1.0, within.y)) / (1 << level) as f32
    };
    (0..4).map(octave).sum()
}
