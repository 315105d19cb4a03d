//! Level of detail.

use serde::{Deserialize, Serialize};

/// Less work for instances that are far from every camera, or in no view. The default changes nothing.
///
/// An instance that sleeps is not simulated. It wakes by catching up, so it looks as if it had run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Lod {
    /// Up to this distance from the nearest camera it has all its births.
    pub near: f32,
    /// From this distance on it has `far_rate` of them.
    pub far: f32,
    /// The share of its births that is left at `far`, from 0 to 1.
    pub far_rate: f32,
    /// Multiplies its births while its bounds are in no view.
    pub unseen_rate: f32,
    /// Beyond this distance it sleeps, and is not drawn.
    pub sleep_distance: Option<f32>,
    /// It sleeps after this many seconds in no view.
    pub sleep_unseen: Option<f32>,
}

impl Default for Lod {
    fn default() -> Self {
        Self {
            near: 20.0,
            far: 100.0,
            far_rate: 1.0,
            unseen_rate: 1.0,
            sleep_distance: None,
            sleep_unseen: None,
        }
    }
}
