//! Pictures that say how a sprite is lit, and how its frames move.

use super::keys::limits::POSITIVE_HALF;
use super::keys::{Sort, Unit, keys, opaque};
use super::range::array;
use super::{Key, Sprite};
use crate::choice::choices;

keys! {
    /// How bright smoke is under light from each of six sides.
    pub struct SixWay {
        /// Two pictures of the smoke under light from each of six sides, with the frames of the kind's flipbook. One whose `alpha` is
        /// premultiplied is divided by the opacity.
        pub maps: [Sprite; 2],
        /// What the red, green, blue and alpha of the first map hold, and then those of the second. The default is Unity's packing.
        /// Any can be `"unused"` but the six sides. `"front"` is the camera's side.
        pub channels: [Channel; 8] = unity(),
        /// The light that it gives by itself where the `"emission"` channel is 1, or all over if there is none. Its colour and the
        /// light on it make no difference to that.
        #[key(unit = Unit::Color, limits = POSITIVE_HALF)]
        pub emission: [f32; 3] = [0.0; 3],
        /// A gradient over its life that multiplies `emission`.
        #[key(limits = POSITIVE_HALF)]
        pub emission_over_life: Vec<Key<[f32; 4]>> = Vec::new(),
    }
}

opaque! {
    [Sprite; 2]: Sort::Array(&Sprite::SORT, 2), array;
    [Channel; 8]: Sort::Array(&Channel::SORT, 8), array;
}

impl SixWay {
    /// In Unity's packing, with no emission.
    pub fn new(maps: [Sprite; 2]) -> Self {
        Self { maps, channels: unity(), emission: [0.0; 3], emission_over_life: Vec::new() }
    }
}

fn unity() -> [Channel; 8] {
    use Channel::{Back, Bottom, Emission, Front, Left, Opacity, Right, Top};
    [Right, Top, Back, Opacity, Left, Bottom, Front, Emission]
}

choices! {
    /// What one channel of a [`SixWay`] map holds.
    pub enum Channel {
        /// Its brightness under light from the sprite's right.
        Right,
        /// From its top.
        Top,
        /// From the camera's side.
        Front,
        /// From its left.
        Left,
        /// From its bottom.
        Bottom,
        /// From behind it.
        Back,
        /// Multiplies its opacity.
        Opacity,
        /// Where it glows.
        Emission,
        /// Nothing.
        Unused,
    }
}

keys! {
    /// Lets a flipbook's frames flow into each other, rather than fade.
    pub struct MotionVectors {
        /// Where each pixel goes by the next frame. Red is to the right and green is up. A stored 0 stands for −1, ½ for no motion,
        /// and 1 for 1. That holds for floats too, so export a signed map from 0 to 1.
        pub map: Sprite,
        /// How much of a frame's width, and of its height, a vector of 1 moves by. A negative scale turns that axis round.
        #[key(unit = Unit::Share, limits = -1.0..=1.0, slider = -0.2..=0.2)]
        pub scale: [f32; 2],
    }
}

impl MotionVectors {
    /// With one scale for both axes.
    pub fn new(map: Sprite, scale: f32) -> Self {
        Self { map, scale: [scale; 2] }
    }
}
