//! The generated sprites of blows, spells and what those leave behind. Each is a function of a point in [−1, 1]², with Y up.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3, Vec4, vec2};

use super::noise::{fractal, smoothstep, white};
use crate::hash::{derive, unit};

/// The path of a blade: sharp along the top, brightest near the right, and thinning to a point at either end. Its edges are clear.
pub fn sweep(at: Vec2) -> Vec4 {
    let (along, below) = (0.5 + 0.5 * at.x, 0.5 - 0.5 * at.y - 0.06);
    let swell: f32 = smoothstep(0.0, 0.85, along) * smoothstep(0.99, 0.8, along).sqrt();
    let body: f32 = (1.0 - below / (0.9 * swell).max(1e-3)).clamp(0.0, 1.0).powf(1.5);
    white(body * smoothstep(-0.04, 0.0, below) * swell.sqrt())
}

/// Opaque just above the bottom, and fading to nothing at the top.
pub fn fade(at: Vec2) -> Vec4 {
    white((0.52 - 0.53 * at.y).max(0.0).powf(1.5) * smoothstep(-0.99, -0.9, at.y))
}

/// A glint: four long, thin rays and four short ones round a small glow.
pub fn flare(at: Vec2) -> Vec4 {
    let ray = |at: Vec2, length: f32| {
        let left: f32 = (1.0 - at.abs().max_element() / length).max(0.0);
        left * left * (-(at.abs().min_element() / (0.012 + 0.05 * left * left)).powi(2)).exp()
    };
    // A wide, faint halo would show the steps of its bytes in a bright particle. That is left to the host's bloom.
    let glow: f32 = (-45.0 * at.length_squared()).exp();
    white(ray(at, 0.98) + 0.6 * ray(Vec2::from_angle(TAU / 8.0).rotate(at), 0.45) + glow)
}

/// A magic circle: rings, a band of made-up letters, and a star of six points.
pub fn runes(at: Vec2) -> Vec4 {
    const LETTERS: f32 = 24.0;
    let line = |distance: f32, width: f32| smoothstep(width + 0.008, width - 0.004, distance.abs());
    let radius: f32 = at.length();
    let rings = [(0.95, 0.012), (0.9, 0.004), (0.72, 0.007), (0.35, 0.004), (0.31, 0.004)];
    let rings = rings.map(|(at, width)| line(radius - at, width));
    let star = (0..6).map(|side| {
        line(at.dot(Vec2::from_angle(side as f32 * TAU / 6.0)) - 0.36, 0.004) * f32::from(radius < 0.72)
    });

    // A letter is an upright stroke and three more, each between two points of a grid of three by three.
    let turns: f32 = (at.to_angle() / TAU + 0.5) * LETTERS;
    let place: Vec2 = vec2((turns.fract() - 0.5) * TAU / LETTERS * radius, radius - 0.81);
    let stroke = |number: u32| {
        let key: u32 = derive(derive(71, turns as u32), number);
        let [from, to] = if number == 0 { [1, 7] } else { [key % 9, (key % 9 + 1 + (key >> 8) % 8) % 9] };
        let [from, to] =
            [from, to].map(|point| (vec2((point % 3) as f32, (point / 3) as f32) - 1.0) * vec2(0.045, 0.055));
        let share: f32 = ((place - from).dot(to - from) / from.distance_squared(to)).clamp(0.0, 1.0);
        line(place.distance(from.lerp(to, share)), 0.005)
    };
    let glow: f32 = 0.1 * smoothstep(0.2, 0.9, radius) * smoothstep(1.0, 0.9, radius);
    white(rings.into_iter().chain(star).chain((0..4).map(stroke)).fold(glow, f32::max))
}

/// The mark of a blast: dense in the middle, with ragged rays.
pub fn scorch(at: Vec2) -> Vec4 {
    let (radius, around) = (at.length(), at.normalize_or(Vec2::X));
    let rays: f32 = fractal(around * 4.5 + at * 0.5, 72);
    let reach: f32 = radius / (0.35 + 0.85 * rays) + 0.35 * (fractal(at * 5.0, 73) - 0.5);
    white(
        smoothstep(1.1, 0.3, reach) * smoothstep(1.0, 0.75, radius) * (0.75 + 0.35 * fractal(at * 14.0, 74)),
    )
}

/// A bullet's hole in stone: a black pit in a pale, chipped crater, with cracks and soot round it.
pub fn hole(at: Vec2) -> Vec4 {
    const CRACKS: f32 = 7.0;
    let (radius, around) = (at.length(), at.normalize_or(Vec2::X));
    let rim: f32 = 0.22 + 0.42 * fractal(around * 1.8, 75);
    let crater: f32 = smoothstep(rim + 0.03, rim - 0.03, radius);
    let pit: f32 = smoothstep(0.3, 0.12, radius + 0.12 * (fractal(at * 4.0, 76) - 0.5));

    let turns: f32 = (at.to_angle() / TAU + 1.0) * CRACKS + 0.7 * (fractal(at * 4.0, 77) - 0.5);
    let key: u32 = derive(78, turns as u32 % CRACKS as u32);
    let aside: f32 = (turns.fract() - 0.3 - 0.4 * unit(key)).abs() * TAU / CRACKS * radius;
    let crack: f32 =
        smoothstep(0.028, 0.004, aside) * smoothstep(0.6 + 0.38 * unit(derive(key, 1)), 0.35, radius);

    let soot: f32 = 0.7 * smoothstep(0.98, 0.3, radius) * fractal(at * 3.0, 79);
    let facets: f32 = 0.25 + 0.9 * fractal(around * 3.0 + at * 3.0, 80) * smoothstep(0.1, rim, radius);
    Vec3::splat(0.01 + facets.min(0.99) * crater * (1.0 - pit) * (1.0 - crack))
        .extend(crater.max(crack).max(soot))
}
