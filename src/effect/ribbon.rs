//! Bands through particles.

use super::Key;
use super::keys::limits::{INTERVAL, NOT_NEGATIVE, POSITIVE_HALF};
use super::keys::{Unit, keys};

keys! {
    /// Draws a kind as bands through its particles, in order of birth.
    ///
    /// The particles born of an instance make one band. Those born over a parent's life make a trail behind each parent, and
    /// those of one death, collision or birth make a band of their own. The newest end is the head.
    pub struct Ribbon {
        /// The most pieces into which a segment is cut, to round its bends. With 1 they are mitred.
        #[key(limits = 1.0..=16.0)]
        pub subdivisions: u32 = 4,
        /// Whether the head reaches to the emitter or the parent, plus the middle of `offset`, for as long as that gives birth.
        pub attached: bool = true,
        /// Whether each burst is a band of its own, as for a beam or a bolt.
        #[key(packed = false)]
        pub per_burst: bool = false,
        /// A curve from the head (0) to the tail (1) that multiplies the width.
        #[key(limits = NOT_NEGATIVE)]
        pub width: Vec<Key<f32>> = Vec::new(),
        /// A gradient from the head (0) to the tail (1) that multiplies the colour.
        #[key(limits = POSITIVE_HALF)]
        pub color: Vec<Key<[f32; 4]>> = Vec::new(),
        /// The length after which the sprite repeats. Its left edge is toward the head. An instance's tiles stay where they were
        /// laid, and a trail's go with its head.
        #[key(unit = Unit::Metres, limits = INTERVAL, slider = 0.05..=20.0, absent = "stretched")]
        pub tile: Option<f32> = None,
        /// How many sprites slide toward the tail.
        #[key(unit = Unit::PerSecond, limits = -1e3..=1e3, slider = -10.0..=10.0)]
        pub scroll: f32 = 0.0,
    }
}

impl Ribbon {
    /// Whether its sprite starts over along it.
    pub(crate) fn repeats_sprite(&self) -> bool {
        self.tile.is_some() || self.scroll != 0.0
    }
}
