//! What the numbers in a picture mean.

use std::sync::LazyLock;

use crate::choice::choices;
use glam::{Vec3, Vec4, Vec4Swizzles};

choices! {
    /// Where a sprite's opacity is.
    #[derive(PartialOrd, Ord, Hash)]
    pub enum Alpha {
        /// In its fourth channel, apart from the colour.
        Straight,
        /// In its fourth channel, and the colour has been multiplied by it.
        Premultiplied,
        /// In its brightest channel, as for fire or smoke on black.
        Brightness,
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Encoding {
    pub alpha: Alpha,
    /// Whether the channels are plain numbers, which are neither sRGB nor multiplied by anything.
    pub is_data: bool,
}

impl Encoding {
    /// Linear and premultiplied, from sRGB.
    #[inline]
    pub(super) fn of_bytes(self, bytes: [u8; 4]) -> Vec4 {
        let stored = Vec4::from(bytes.map(f32::from)) / 255.0;
        if self.is_data {
            return self.of_floats(stored);
        }
        if self.alpha == Alpha::Straight {
            return Vec3::from([0, 1, 2].map(|channel| LINEAR[usize::from(bytes[channel])])).extend(1.0)
                * stored.w;
        }
        // Tools multiply the encoded colour. Where that is above the opacity, it is light that covers nothing.
        let texel = self.of_floats(stored);
        let factor = texel.max_element();
        if factor > 0.0 { ((texel.xyz() / factor).map(linear) * factor).extend(texel.w) } else { texel }
    }

    /// The same from linear colour.
    #[inline]
    pub(super) fn of_floats(self, stored: Vec4) -> Vec4 {
        let (color, alpha) = (stored.xyz().max(Vec3::ZERO), stored.w.clamp(0.0, 1.0));
        let brightness = color.max_element().min(1.0);
        match self.alpha {
            Alpha::Brightness if self.is_data => stored.with_w(brightness * alpha),
            _ if self.is_data => stored,
            Alpha::Straight => color.extend(1.0) * alpha,
            Alpha::Premultiplied => color.extend(alpha),
            Alpha::Brightness => color.extend(brightness) * alpha,
        }
    }
}

/// From sRGB.
pub fn linear(encoded: f32) -> f32 {
    if encoded <= 0.04045 { encoded / 12.92 } else { ((encoded + 0.055) / 1.055).powf(2.4) }
}

static LINEAR: LazyLock<[f32; 256]> =
    LazyLock::new(|| std::array::from_fn(|byte| linear(byte as f32 / 255.0)));

/// So narrow that the byte changes at most once within each.
const BINS: usize = 4096;

/// For equal steps of light: the byte at which each starts, and the light at which it becomes the next.
static ENCODED: LazyLock<Vec<(u8, f32)>> = LazyLock::new(|| {
    let ends: Vec<_> = (0..=255_u8).map(|byte| linear((f32::from(byte) + 0.5) / 255.0)).collect();
    let bytes = (0..=BINS).map(|bin| ends.partition_point(|&end| end <= bin as f32 / BINS as f32));
    bytes.map(|byte| (byte as u8, ends[byte])).collect()
});

/// Linear colour as sRGB bytes; alpha stays linear.
#[inline]
pub(super) fn encode(texel: Vec4) -> [u8; 4] {
    let bins = &*ENCODED;
    let curve = |light: f32| {
        let (byte, end) = bins[((light * BINS as f32) as usize).min(BINS)];
        byte.saturating_add((light >= end).into())
    };
    [curve(texel.x), curve(texel.y), curve(texel.z), (texel.w * 255.0 + 0.5) as u8]
}

#[test]
fn encoding_gives_the_nearest_byte() {
    for step in 0..=100_000 {
        let light = f64::from(step) / 100_000.0;
        let exact = if light <= 0.003_130_8 { light * 12.92 } else { 1.055 * light.powf(1.0 / 2.4) - 0.055 };
        assert!((f64::from(encode(Vec4::splat(light as f32))[0]) - 255.0 * exact).abs() < 0.501, "{light}");
    }
}
