//! How a particle's sprite and colour change over time, beyond its curves.

use super::keys::limits::SHARE;
use super::keys::{Unit, keys};
use super::{Key, Range};
use crate::asset::MAX_FRAMES;

keys! {
    /// A sheet of frames, read left to right and then top to bottom.
    pub struct Flipbook {
        /// The frames across the sheet.
        #[key(limits = 1.0..=MAX_FRAMES as f32, slider = 1.0..=16.0)]
        pub columns: u32 = 1,
        /// The frames down the sheet.
        #[key(limits = 1.0..=MAX_FRAMES as f32, slider = 1.0..=16.0)]
        pub rows: u32 = 1,
        /// How fast the frames follow each other, in a loop.
        #[key(unit = Unit::PerSecond, limits = 0.0..=1e3, slider = 0.0..=60.0, example = 12.0, absent = "once over the life", salt = 35)]
        pub fps: Option<Range> = None,
        /// The frame at birth.
        #[key(limits = 0.0..=MAX_FRAMES as f32, slider = 0.0..=64.0, salt = 36)]
        #[only_if(|book| !book.random, "does nothing with `random`")]
        pub start: Range = 0.0.into(),
        /// Whether each frame fades into the next.
        pub crossfade: bool = true,
        /// Starts on a random frame in place of `start`, and keeps it unless there is an `fps`.
        #[key(packed = false)]
        pub random: bool = false,
    }
}

impl Flipbook {
    /// Plays once over the particle's life, fading from frame to frame.
    pub fn new(columns: u32, rows: u32) -> Self {
        Self { columns, rows, ..Self::default() }
    }

    /// A flipbook that plays in the same way, but does not use `random`.
    pub(super) fn spelt_out(&self) -> Self {
        if !self.random {
            return self.clone();
        }
        let (start, fps) =
            (Range::new(0.0, self.columns as f32 * self.rows as f32), self.fps.unwrap_or_default());
        Self { start, fps: Some(fps), crossfade: self.crossfade && !fps.is_zero(), random: false, ..*self }
    }
}

keys! {
    /// Random changes of colour over time.
    pub struct Flicker {
        /// How often the colour changes.
        #[key(unit = Unit::PerSecond, limits = 0.0..=1e3, slider = 0.0..=120.0, salt = 37)]
        pub rate: Range = 20.0.into(),
        /// The most by which all channels dim or brighten together.
        #[key(unit = Unit::Share, limits = SHARE, salt = 38)]
        pub brightness: Range = 0.5.into(),
        /// The most by which each channel dims or brightens on its own.
        #[key(unit = Unit::Share, limits = SHARE, salt = 39)]
        pub color: Range = 0.0.into(),
    }
}

keys! {
    /// Hides the parts of a sprite whose opacity is below a threshold.
    pub struct Dissolve {
        /// A curve over the particle's life. At 0 the sprite is whole, and at 1 it is gone.
        #[key(limits = SHARE)]
        pub threshold: Vec<Key<f32>> = vec![Key::new(0.0, 0.0), Key::new(1.0, 1.0)],
        /// The span of opacities over which the sprite fades out. 0 is a hard edge.
        #[key(limits = SHARE)]
        pub edge: f32 = 0.1,
    }
}
