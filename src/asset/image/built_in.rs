//! The sprites that the library generates. Each is a function of a point in [−1, 1]², with Y up.

use std::f32::consts::TAU;
use std::sync::{Arc, OnceLock};

use glam::{FloatExt, UVec2, Vec2, Vec3, Vec4};

use super::Image;
use super::color::{encode, linear};
use super::noise::{fractal, smoothstep, white};
use super::{cumulus, marks, tiles};
use crate::hash::{derive, unit};

pub struct BuiltIn {
    pub name: &'static str,
    pattern: Pattern,
    image: OnceLock<Arc<Image>>,
}

enum Pattern {
    /// With the pixels along a side.
    Painted(u32, fn(Vec2) -> Vec4),
    /// One of the two six-way maps.
    Cumulus(usize),
}

pub static BUILT_IN_IMAGES: [BuiltIn; 31] = [
    BuiltIn::new("glow", 64, glow),
    BuiltIn::new("soft", 64, |at| white((1.0 - at.length_squared()).max(0.0).powi(2))),
    BuiltIn::new("disc", 64, |at| white(smoothstep(1.0, 0.92, at.length()))),
    BuiltIn::new("ring", 128, |at| {
        white(smoothstep(0.45, 0.88, at.length()).powi(3) * smoothstep(0.98, 0.88, at.length()))
    }),
    BuiltIn::new("diamond", 64, diamond),
    BuiltIn::new("raindrop", 32, raindrop),
    BuiltIn::new("snowflake", 64, snowflake),
    BuiltIn::new("shard", 64, shard),
    BuiltIn::new("flame", 128, flame),
    BuiltIn::new("puff", 128, |at| cloud(at, Vec2::ZERO, 11)),
    BuiltIn::new("wisp", 128, |at| {
        cloud(at, Vec2::ZERO, 47) * white(smoothstep(0.25, 0.7, fractal(at * 1.5, 5)))
    }),
    BuiltIn::new("billow", 256, billow),
    BuiltIn::new("beam", 64, |at| glow(at.with_x(0.0))),
    BuiltIn::new("plume", 128, plume),
    BuiltIn::new("leaf", 64, leaf),
    BuiltIn::new("star", 128, star),
    BuiltIn::new("ripples", 64, ripples),
    BuiltIn { name: "cumulus_a", pattern: Pattern::Cumulus(0), image: OnceLock::new() },
    BuiltIn { name: "cumulus_b", pattern: Pattern::Cumulus(1), image: OnceLock::new() },
    BuiltIn::new("noise", 128, tiles::noise),
    BuiltIn::new("cells", 128, tiles::cells),
    BuiltIn::new("cracks", 256, tiles::cracks),
    BuiltIn::new("streaks", 128, tiles::streaks),
    BuiltIn::new("swirls", 64, tiles::swirls),
    BuiltIn::new("hexagons", 128, tiles::hexagons),
    BuiltIn::new("sweep", 128, marks::sweep),
    BuiltIn::new("fade", 64, marks::fade),
    BuiltIn::new("flare", 128, marks::flare),
    BuiltIn::new("runes", 256, marks::runes),
    BuiltIn::new("scorch", 256, marks::scorch),
    BuiltIn::new("hole", 128, marks::hole),
];

impl Image {
    /// A picture whose pixels a function gives by their column and row, as linear colour and straight opacity from 0 to 1.
    pub fn painted(size @ [width, height]: [u32; 2], paint: impl Fn([u32; 2]) -> Vec4) -> Self {
        Self::new(
            size,
            (0..width * height).map(|index| encode(paint([index % width, index / width]))).collect(),
        )
    }
}

impl BuiltIn {
    const fn new(name: &'static str, side: u32, paint: fn(Vec2) -> Vec4) -> Self {
        Self { name, pattern: Pattern::Painted(side, paint), image: OnceLock::new() }
    }

    pub fn image(&self) -> Arc<Image> {
        let generate = || match self.pattern {
            Pattern::Painted(side, paint) => {
                let pixel = |place: [u32; 2]| {
                    let at = (UVec2::from(place).as_vec2() + 0.5) / side as f32;
                    paint(Vec2::new(at.x * 2.0 - 1.0, 1.0 - at.y * 2.0))
                };
                Image::painted([side; 2], pixel).into()
            }
            Pattern::Cumulus(map) => cumulus::map(map).into(),
        };
        self.image.get_or_init(generate).clone()
    }
}

fn glow(at: Vec2) -> Vec4 {
    let squared = at.length_squared();
    white(((-14.0 * squared).exp() + 0.2 * (1.0 - squared).max(0.0).powi(3)).min(1.0))
}

fn diamond(at: Vec2) -> Vec4 {
    let reach = at.x.abs().powf(0.8) + at.y.abs().powf(0.8);
    white((1.0 - reach).max(0.0).powf(1.2))
}

fn raindrop(at: Vec2) -> Vec4 {
    white(smoothstep(1.0, 0.1, at.x.abs()) * smoothstep(-1.0, 0.7, at.y) * smoothstep(1.0, 0.8, at.y))
}

fn snowflake(at: Vec2) -> Vec4 {
    // Fold the plane onto half of one of six arms.
    let angle = ((at.to_angle() / TAU * 6.0).rem_euclid(1.0) - 0.5).abs() * TAU / 6.0;
    let folded = Vec2::from_angle(angle) * at.length();
    let stroke = |from: Vec2, to: Vec2| {
        let along = ((folded - from).dot(to - from) / from.distance_squared(to)).clamp(0.0, 1.0);
        smoothstep(0.1, 0.03, folded.distance(from.lerp(to, along)))
    };
    let twig =
        |start: f32, length: f32| stroke(Vec2::X * start, Vec2::X * start + Vec2::new(0.6, 0.8) * length);
    white(stroke(Vec2::ZERO, Vec2::X * 0.88).max(twig(0.35, 0.25)).max(twig(0.6, 0.2)))
}

fn shard(at: Vec2) -> Vec4 {
    let face = |side: u32| {
        let normal = Vec2::from_angle((side as f32 + 0.6 * unit(derive(3, side))) * TAU / 5.0);
        (at.dot(normal) / (0.45 + 0.3 * unit(derive(4, side))), 0.35 + 0.65 * unit(derive(5, side)))
    };
    let (reach, shade) = (0..5).map(face).fold((0.0, 0.0), |a, b| if b.0 > a.0 { b } else { a });
    Vec3::splat(shade).extend(smoothstep(1.05, 0.95, reach))
}

/// Ragged tongues, hot where they are dense.
fn flame(at: Vec2) -> Vec4 {
    let warp = Vec2::new(fractal(at * 1.7, 1), fractal(at * 1.7, 2)) - 0.5;
    let body = smoothstep(0.85, 0.0, ((at + warp * 0.9) * Vec2::new(1.25, 0.95)).length());
    let streaks = fractal((at + warp * 0.6) * Vec2::new(4.5, 2.0), 3);
    let heat = (body * (0.15 + 1.6 * streaks)).min(1.0) * smoothstep(1.0, 0.75, at.length());
    Vec3::new(1.0, 0.45 + 0.55 * heat, 0.2 + 0.8 * heat * heat).extend(smoothstep(0.12, 0.85, heat))
}

/// A lumpy ball of smoke, darker in its folds.
fn cloud(at: Vec2, drift: Vec2, seed: u32) -> Vec4 {
    let lumps = fractal(at * 2.2 + drift, seed);
    let density =
        smoothstep(0.95, 0.2, at.length() + (0.5 - lumps) * 0.9) * smoothstep(1.0, 0.75, at.length());
    let shade = 0.5 + 0.5 * smoothstep(0.25, 0.75, fractal(at * 3.0 - drift, seed + 1));
    Vec3::splat(shade).extend(density * (0.55 + 0.45 * lumps))
}

/// Four by four frames of a churning cloud, which loop.
fn billow(at: Vec2) -> Vec4 {
    let sheet = (Vec2::new(at.x, -at.y) + 1.0) * 2.0;
    let frame = sheet.y.floor() * 4.0 + sheet.x.floor();
    cloud(sheet.fract() * 2.0 - 1.0, Vec2::from_angle(frame / 16.0 * TAU) * 0.6, 23)
}

/// A ragged band of smoke, whose right edge goes on at its left.
fn plume(at: Vec2) -> Vec4 {
    let tiled = |scale: f32, seed| {
        fractal(at * scale, seed).lerp(fractal((at - 2.0 * Vec2::X) * scale, seed), 0.5 + 0.5 * at.x)
    };
    let lumps = tiled(2.0, 31);
    let density = smoothstep(0.95, 0.1, at.y.abs() + (0.5 - lumps) * 1.3) * smoothstep(1.0, 0.7, at.y.abs());
    Vec3::splat(0.55 + 0.45 * smoothstep(0.3, 0.7, tiled(3.0, 32))).extend(density * (0.4 + 0.6 * lumps))
}

/// Pale, for a colour to be given: a pointed blade with veins, on a short stalk.
fn leaf(at: Vec2) -> Vec4 {
    let (across, along) = (at.x.abs(), ((at.y + 0.7) / 1.65).clamp(0.0, 1.0));
    let teeth = 0.035 * (along * 9.0).fract();
    let half_width = 2.0 * along.powf(0.7) * (1.0 - along).powf(1.1) * (1.0 + 2.0 * teeth);
    let blade = smoothstep(0.0, 0.05, half_width - across);
    let rib = smoothstep(0.055, 0.02, across) * smoothstep(0.8, 0.5, at.y) * smoothstep(-1.0, -0.95, at.y);
    let veins = smoothstep(0.14, 0.04, (((at.y - 0.8 * across) * 2.8).rem_euclid(1.0) - 0.5).abs());
    let shade = (0.7 + 0.3 * fractal(at * 2.0, 41)) * (1.0 - 0.45 * rib.max(0.6 * veins));
    Vec3::splat(shade).extend(blade.max(rib))
}

/// Uneven spikes round a bright core.
fn star(at: Vec2) -> Vec4 {
    let turns = (at.to_angle() / TAU + 1.0) * 7.0;
    let spike =
        (1.0 - 2.0 * (turns.fract() - 0.5).abs()).powi(2) * (0.35 + 0.3 * unit(derive(6, turns as u32 % 7)));
    let heat = smoothstep(1.0, 0.0, at.length() / (0.33 + spike));
    Vec3::new(1.0, 0.5 + 0.5 * heat, 0.2 + 0.8 * heat * heat)
        .extend(heat * (0.6 + 0.4 * fractal(at * 5.0, 7)))
}

/// A normal map of gentle lumps. Its bytes are data, so the encoding is undone ahead.
fn ripples(at: Vec2) -> Vec4 {
    let leaning = (Vec2::new(fractal(at * 2.5, 51), fractal(at * 2.5, 52)) - 0.5) * 2.4;
    (leaning.extend(0.8).normalize() * 0.5 + 0.5).map(linear).extend(1.0)
}
