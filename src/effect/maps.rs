//! Pictures that say how a sprite is lit, and how its frames move.

use serde::{Deserialize, Serialize};

use super::curve::gradient;
use super::range::array;
use super::{Key, Sprite};

/// How bright smoke is under light from each of six sides.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SixWay {
    /// The two maps, with the frames of the kind's flipbook. One whose [`alpha`](Sprite::alpha) is premultiplied is divided by
    /// the opacity.
    #[serde(deserialize_with = "array")]
    pub maps: [Sprite; 2],
    /// What the red, green, blue and alpha of the first map hold, and then those of the second.
    #[serde(default = "unity", deserialize_with = "array")]
    pub channels: [Channel; 8],
    /// The light that it gives by itself where [`Channel::Emission`] is 1, or all over if there is none.
    #[serde(default, deserialize_with = "array")]
    pub emission: [f32; 3],
    /// Multiplies that over its life.
    #[serde(default, deserialize_with = "gradient")]
    pub emission_over_life: Vec<Key<[f32; 4]>>,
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

/// What one channel of a [`SixWay`] map holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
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

/// Lets a flipbook's frames flow into each other, rather than fade.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct MotionVectors {
    /// A map with the sprite's frames. Red is to the right and green is up. A stored 0 stands for −1, and ½ for no motion.
    pub map: Sprite,
    /// How much of a frame's width, and of its height, a vector of 1 moves by. Negative turns the axis round.
    #[serde(deserialize_with = "array")]
    pub scale: [f32; 2],
}

impl MotionVectors {
    /// With one scale for both axes.
    pub fn new(map: Sprite, scale: f32) -> Self {
        Self { map, scale: [scale; 2] }
    }
}
