//! The octagons round what shows of a sprite, to which its quads are trimmed. `glsl/draw/quad/outline.glsl` reads them.

use glam::{Vec2, Vec4};

/// A texel counts from so bright or opaque. A fainter particle takes a later one, and so is trimmed more.
const THRESHOLDS: [f32; 4] = [0.0, 1.0 / 256.0, 1.0 / 64.0, 1.0 / 16.0];
/// Lengths are in so many steps to half a frame's side, in six bits.
const STEPS: f32 = 64.0;

/// For each threshold, two words: how far the left, right, bottom and top sides move in; and how much is then cut off the
/// corners, from the bottom left to the top right. Zeros trim nothing.
pub type Outlines = [[u32; 2]; THRESHOLDS.len()];

/// How far the texels so far reach from the middle of their frames, which are 2 wide: toward the sides, and the corners.
pub struct Reach([[Vec4; 2]; THRESHOLDS.len()]);

impl Reach {
    /// Every outline takes in the middle, so that no side moves by more than half the frame.
    pub const MIDDLE: Self = Self([[Vec4::ZERO; 2]; THRESHOLDS.len()]);

    /// The texels are premultiplied, and `number` counts from the top of a frame of `height` rows.
    pub fn add_row(&mut self, number: usize, height: usize, row: &[Vec4]) {
        let texel = 2.0 / Vec2::new(row.len() as f32, height as f32);
        for (threshold, [sides, corners]) in THRESHOLDS.into_iter().zip(&mut self.0) {
            let shows = |texel: &Vec4| texel.max_element() > threshold;
            let Some(first) = row.iter().position(shows) else { return };
            for column in [first, row.iter().rposition(shows).unwrap_or(first)] {
                let Vec2 { x, y } = (Vec2::new(column as f32, number as f32) + 0.5) * texel - 1.0;
                // Filtering spreads a texel as far as the middles of its neighbours.
                *sides = sides.max(Vec4::new(-x, x, y, -y) + Vec4::new(texel.x, texel.x, texel.y, texel.y));
                *corners = corners.max(Vec4::new(y - x, y + x, -y - x, x - y) + texel.element_sum());
            }
        }
    }

    pub fn outlines(&self) -> Outlines {
        let steps = |lengths: Vec4| (lengths * STEPS).floor().clamp(Vec4::ZERO, Vec4::splat(STEPS - 1.0));
        let word =
            |steps: Vec4| steps.to_array().iter().rev().fold(0, |word, &steps| word << 6 | steps as u32);
        self.0.map(|[sides, corners]| {
            let insets = steps(1.0 - sides);
            let [left, right, bottom, top] = (1.0 - insets / STEPS).to_array();
            let cuts = Vec4::new(left + bottom, right + bottom, left + top, right + top) - corners;
            // Two cuts that met along a side would fold the octagon over.
            let [a, b, c, d] = cuts.to_array();
            let room = |across: Vec4, length: f32| (length - across).max(Vec4::splat(length / 2.0));
            let cuts = cuts
                .min(room(Vec4::new(b, a, d, c), left + right))
                .min(room(Vec4::new(c, d, a, b), bottom + top));
            [word(insets), word(steps(cuts))]
        })
    }
}
