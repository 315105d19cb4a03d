//! The hash, and the values that a particle draws with it.

use ash_particles::effect::{Distribution, Ease, Key, Range};
use ash_particles::glam::DVec3;

pub const SEED: u32 = 7;

pub fn scramble(word: u32) -> u32 {
    let word = (word ^ word >> 16).wrapping_mul(0x7feb_352d);
    let word = (word ^ word >> 15).wrapping_mul(0x846c_a68b);
    word ^ word >> 16
}

pub fn derive(key: u32, number: u32) -> u32 {
    scramble(key ^ scramble(number.wrapping_add(0x9e37_79b9)))
}

pub fn unit(key: u32) -> f64 {
    f64::from(key >> 8) / f64::from(1 << 24)
}

pub fn pick(range: Range, key: u32) -> f64 {
    let share = match (range.distribution, unit(key)) {
        _ if range.min == range.max => return range.min.into(),
        (Distribution::Triangular, low) if low < 0.5 => (low / 2.0).sqrt(),
        (Distribution::Triangular, high) => 1.0 - ((1.0 - high) / 2.0).sqrt(),
        (Distribution::Low, share) => share * share,
        (_, share) => share,
    };
    f64::from(range.min) + f64::from(range.max - range.min) * share
}

/// The salts are frozen: they decide what a seed looks like.
pub fn draw(range: Range, id: u32, salt: u32) -> f64 {
    pick(range, derive(id, salt))
}

pub fn draw_vector(ranges: [Range; 3], id: u32, first_salt: u32) -> DVec3 {
    DVec3::from([0, 1, 2].map(|axis| draw(ranges[axis], id, first_salt + axis as u32)))
}

pub fn curve(keys: &[Key<f32>], at: f64) -> f64 {
    let next = keys.partition_point(|key| f64::from(key.at) <= at);
    let (Some(from), Some(to)) = (keys.get(next.saturating_sub(1)), keys.get(next).or(keys.last())) else {
        return 1.0;
    };
    let share = ((at - f64::from(from.at)) / f64::from(to.at - from.at).max(1e-12)).clamp(0.0, 1.0);
    let eased = match to.ease {
        Ease::Smooth => share * share * (3.0 - 2.0 * share),
        Ease::In => share * share,
        Ease::Out => 1.0 - (1.0 - share).powi(2),
        _ => share,
    };
    f64::from(from.value) + f64::from(to.value - from.value) * eased
}
