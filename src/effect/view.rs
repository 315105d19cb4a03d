//! How an effect is best looked at.

use glam::Vec3;
use serde::{Deserialize, Serialize};

use super::range::vector;

/// Where tools put their camera and the instance. The service ignores it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct View {
    /// The camera's place.
    #[serde(deserialize_with = "vector")]
    #[cfg_attr(test, schemars(with = "[f32; 3]"))]
    pub eye: Vec3,
    /// What it looks at.
    #[serde(deserialize_with = "vector")]
    #[cfg_attr(test, schemars(with = "[f32; 3]"))]
    pub look_at: Vec3,
    /// The instance's place. The ground is at y = 0.
    #[serde(deserialize_with = "vector")]
    #[cfg_attr(test, schemars(with = "[f32; 3]"))]
    pub emitter: Vec3,
    /// When it looks its best.
    pub seconds: f32,
}

impl Default for View {
    fn default() -> Self {
        Self { eye: Vec3::new(0.0, 2.0, 10.0), look_at: Vec3::Y, emitter: Vec3::ZERO, seconds: 4.0 }
    }
}
