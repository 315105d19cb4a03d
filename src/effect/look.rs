//! How particles are drawn.

use glam::Vec3;
use serde::{Deserialize, Serialize};

use super::Sprite;
use super::range::{Range, array, vector};

/// How a kind is drawn. Colours are linear, not premultiplied, and may exceed 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Look {
    /// How it combines with what is behind it.
    pub blend: Blend,
    /// Always draws it at full resolution, over the kinds that are not sharp.
    pub sharp: bool,
    /// The distance over which it fades as it nears the scene. 0 is a hard edge.
    pub softness: Range,
    /// Its width.
    pub size: Range,
    /// Its height over its width.
    pub aspect: Range,
    /// Multiplies the size over its life.
    pub size_over_life: Vec<Key<f32>>,
    /// Red, green, blue and opacity. Values drawn below 0 count as 0.
    #[serde(deserialize_with = "array")]
    pub color: [Range; 4],
    /// Multiplies the colour over its life.
    #[serde(deserialize_with = "gradient")]
    pub color_over_life: Vec<Key<[f32; 4]>>,
    /// Which way the quad faces.
    pub facing: Facing,
    /// The quad's up for [`Facing::Axis`], and its normal for [`Facing::Fixed`]. It turns with the instance.
    #[serde(deserialize_with = "vector")]
    pub axis: Vec3,
    /// For [`Facing::Velocity`], the seconds of travel added to the height.
    pub stretch: Range,
    /// Degrees counter-clockwise at birth.
    pub rotation: Range,
    /// Degrees a second.
    pub spin: Range,
    /// Each particle takes one of these at random. With none, it is a plain quad.
    pub sprites: Vec<Sprite>,
    /// Treats each sprite as a sheet of frames.
    pub flipbook: Option<Flipbook>,
    /// Random changes of colour.
    pub flicker: Option<Flicker>,
    /// It is invisible nearer to the camera than the first distance, and whole beyond the second.
    #[serde(deserialize_with = "array")]
    pub near_fade: [f32; 2],
    /// How much the host's [`Light`](crate::Light) shades it, as if it were a ball: 0 to 1.
    pub lit: Range,
}

impl Default for Look {
    fn default() -> Self {
        Self {
            blend: Blend::Additive,
            sharp: false,
            softness: 0.0.into(),
            size: 1.0.into(),
            aspect: 1.0.into(),
            size_over_life: Vec::new(),
            color: Range::each([1.0; 4]),
            color_over_life: Vec::new(),
            facing: Facing::Screen,
            axis: Vec3::Y,
            stretch: 0.0.into(),
            rotation: 0.0.into(),
            spin: 0.0.into(),
            sprites: Vec::new(),
            flipbook: None,
            flicker: None,
            near_fade: [0.0; 2],
            lit: 0.0.into(),
        }
    }
}

/// How a particle combines with what is behind it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Blend {
    /// Adds light, and needs no order.
    Additive,
    /// Covers by its opacity, and is sorted.
    #[serde(alias = "alpha")]
    Blended,
    /// Solid where its opacity is at least a half, and writes depth.
    Opaque,
}

/// Which way a particle's quad faces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Facing {
    /// Parallel to the screen.
    Screen,
    /// Toward the camera's position.
    Camera,
    /// Upright along [`Look::axis`], turning about it toward the camera.
    Axis,
    /// Its top points along the velocity: a streak.
    Velocity,
    /// Its normal is [`Look::axis`].
    Fixed,
}

/// A point of a curve over a particle's life.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Key<T> {
    /// The share of the life that has passed: 0 to 1.
    pub at: f32,
    /// The curve's value then.
    pub value: T,
    /// How the curve gets here from the key before.
    #[serde(default, skip_serializing_if = "Ease::is_linear")]
    pub ease: Ease,
}

impl<T> Key<T> {
    /// A key reached in a straight line.
    pub fn new(at: f32, value: T) -> Self {
        Self { at, value, ease: Ease::Linear }
    }
}

/// The shape of a curve between two keys.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Ease {
    /// A straight line.
    #[default]
    Linear,
    /// Level at both ends: `smoothstep`.
    Smooth,
}

impl Ease {
    fn is_linear(&self) -> bool {
        *self == Self::Linear
    }
}

fn gradient<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<Vec<Key<[f32; 4]>>, D::Error> {
    #[derive(Deserialize)]
    #[serde(transparent)]
    struct Color(#[serde(deserialize_with = "array")] [f32; 4]);

    let keys = Vec::<Key<Color>>::deserialize(deserializer)?;
    Ok(keys.into_iter().map(|Key { at, value, ease }| Key { at, value: value.0, ease }).collect())
}

/// A sheet of frames, read left to right and then top to bottom.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Flipbook {
    /// Frames across.
    pub columns: u32,
    /// Frames down.
    pub rows: u32,
    /// Frames a second, looping. `None` plays once over the particle's life.
    pub fps: Option<Range>,
    /// The frame at birth.
    pub start: Range,
    /// Whether each frame fades into the next.
    pub crossfade: bool,
}

impl Flipbook {
    /// Plays once over the particle's life, fading from frame to frame.
    pub fn new(columns: u32, rows: u32) -> Self {
        Self { columns, rows, fps: None, start: 0.0.into(), crossfade: true }
    }
}

impl Default for Flipbook {
    fn default() -> Self {
        Self::new(1, 1)
    }
}

/// Random changes of colour over time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Flicker {
    /// Changes a second.
    pub rate: Range,
    /// The most by which all channels dim or brighten together, as a share.
    pub brightness: Range,
    /// The most by which each channel does so on its own.
    pub color: Range,
}

impl Default for Flicker {
    fn default() -> Self {
        Self { rate: 20.0.into(), brightness: 0.5.into(), color: 0.0.into() }
    }
}
