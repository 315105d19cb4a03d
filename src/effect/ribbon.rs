//! Bands through particles.

use serde::{Deserialize, Serialize};

use super::Key;
use super::curve::gradient;

/// Draws a kind as bands through its particles, in order of birth.
///
/// Those born of an instance make one band. Those born over a parent's life make a trail behind each parent, and
/// those of one death, collision or birth make a band of their own. The newest end is the head.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Ribbon {
    /// The most pieces into which a segment is cut, to round its bends. With 1 they are mitred.
    pub subdivisions: u32,
    /// Whether the head reaches to the emitter or the parent for as long as that gives birth.
    pub attached: bool,
    /// Whether each burst is a band of its own.
    pub per_burst: bool,
    /// Multiplies the width, from the head to the tail.
    pub width: Vec<Key<f32>>,
    /// Multiplies the colour likewise.
    #[serde(deserialize_with = "gradient")]
    pub color: Vec<Key<[f32; 4]>>,
    /// The length after which the sprite repeats. `None` stretches it over the whole band.
    pub tile: Option<f32>,
    /// How many sprites a second slide toward the tail.
    pub scroll: f32,
}

impl Default for Ribbon {
    fn default() -> Self {
        Self {
            subdivisions: 4,
            attached: true,
            per_burst: false,
            width: Vec::new(),
            color: Vec::new(),
            tile: None,
            scroll: 0.0,
        }
    }
}
