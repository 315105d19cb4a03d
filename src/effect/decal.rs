//! Sprites that are projected onto the scene.

use super::keys::limits::POSITIVE_HALF;
use super::keys::{Unit, keys};

keys! {
    /// Makes each particle a box, and projects its sprite onto the part of the scene that is within that box.
    ///
    /// The box is as wide and as high as the particle's quad would be, and the sprite is projected along that quad's normal.
    pub struct Decal {
        /// The box's whole length along the normal. The decal fades over the last quarter of the way to either end.
        #[key(unit = Unit::Metres, limits = 1e-4..=*POSITIVE_HALF.end(), slider = 0.01..=10.0)]
        pub depth: f32 = 1.0,
        /// It starts to fade on a surface that is tilted from its own plane by the first angle, and is gone at the second.
        #[key(unit = Unit::Degrees, limits = 0.0..=180.0)]
        pub fade_angles: [f32; 2] = [50.0, 75.0],
    }
}
