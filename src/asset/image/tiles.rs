//! The generated sprites that tile. Each is a function of a point in [−1, 1]², and goes on at its opposite edges.

use glam::{IVec2, Vec2, Vec4, ivec2, vec2};

use super::color::linear;
use super::noise::{cell_key, smoothstep, tiling_fractal, white};
use crate::hash::{derive, unit};

/// Clouds, whose values spread over most of 0 to 1.
pub fn noise(at: Vec2) -> Vec4 {
    white(0.5 + 0.8 * tiling_fractal(at / 2.0, IVec2::splat(4), 61))
}

/// Dark, uneven cells that brighten toward their borders.
pub fn cells(at: Vec2) -> Vec4 {
    white((1.35 * nearest_cells(at)[0]).powi(2))
}

/// A net of thin lines, of uneven width.
pub fn cracks(at: Vec2) -> Vec4 {
    let [nearest, next] = nearest_cells(at);
    let width: f32 = 0.04 + 0.2 * noise(at).w.powi(2);
    white((-(next - nearest) / width).exp())
}

/// The distances to the middles of the two nearest cells, in the widths of a cell.
fn nearest_cells(at: Vec2) -> [f32; 2] {
    const PERIOD: IVec2 = IVec2::splat(5);
    let at: Vec2 = (at / 2.0 + 0.05 * swirl(at)) * PERIOD.as_vec2();
    let mut distances: [f32; 9] = std::array::from_fn(|index| {
        let cell: IVec2 = at.floor().as_ivec2() + ivec2(index as i32 % 3 - 1, index as i32 / 3 - 1);
        let key: u32 = cell_key(cell, PERIOD, 62);
        at.distance(cell.as_vec2() + 0.15 + 0.7 * vec2(unit(key), unit(derive(key, 1))))
    });
    distances.sort_by(f32::total_cmp);
    [distances[0], distances[1]]
}

/// Long, thin lines that run from left to right.
pub fn streaks(at: Vec2) -> Vec4 {
    white(0.5 + 0.9 * tiling_fractal(at / 2.0, ivec2(2, 10), 63))
}

/// Two unrelated noises in red and green, for a warp. Its bytes are data, so the encoding is undone ahead.
pub fn swirls(at: Vec2) -> Vec4 {
    (0.5 + 0.7 * swirl(at)).clamp(Vec2::ZERO, Vec2::ONE).extend(0.5).map(linear).extend(1.0)
}

fn swirl(at: Vec2) -> Vec2 {
    Vec2::from([64, 65].map(|seed| tiling_fractal(at / 2.0, IVec2::splat(3), seed)))
}

/// A honeycomb with bright walls, of two cells across and two rows down. Its cells are regular at a height of 0.87 widths.
pub fn hexagons(at: Vec2) -> Vec4 {
    let size: Vec2 = vec2(1.0, 3_f32.sqrt());
    let at: Vec2 = at * vec2(1.0, size.y / 2.0);
    // How far out the point is in the nearest cell of each of the two rows. A wall is at 1.
    let reach = |shift: Vec2| {
        let away: Vec2 = ((at + shift).rem_euclid(size) - size / 2.0).abs();
        2.0 * away.x.max(away.dot(size / 2.0))
    };
    let reach: f32 = reach(Vec2::ZERO).min(reach(size / 2.0));
    white(0.08 + 0.32 * reach.powi(5) + 0.6 * smoothstep(0.9, 0.98, reach))
}
