//! What shapes and forces name. They are `Copy`, so the effect holds it for them.

use std::collections::BTreeSet;
use std::sync::Mutex;

use serde::{Deserialize, Deserializer, Serialize};

use super::source::Source;
use super::{DistanceField, Mesh, Sprite, VectorField};
use crate::sync::lock;

/// The `file` of a shape or a force: a key of [`Effect::assets`](super::Effect::assets), or a built-in name.
///
/// The text of each different name is kept once, until the program ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(transparent)]
pub struct AssetName(&'static str);

impl AssetName {
    /// Its text.
    pub fn as_str(self) -> &'static str {
        self.0
    }
}

impl From<&str> for AssetName {
    fn from(text: &str) -> Self {
        static KNOWN: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
        let mut known = lock(&KNOWN);
        let name = known.get(text).copied().unwrap_or_else(|| String::from(text).leak());
        known.insert(name);
        Self(name)
    }
}

impl std::fmt::Display for AssetName {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.0.fmt(formatter)
    }
}

impl<'de> Deserialize<'de> for AssetName {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        const MAX_BYTES: usize = 1024;
        let text = String::deserialize(deserializer)?;
        let too_long =
            || serde::de::Error::custom(format!("a file's name may have at most {MAX_BYTES} bytes"));
        (text.len() <= MAX_BYTES).then(|| text.as_str().into()).ok_or_else(too_long)
    }
}

/// An entry of [`Effect::assets`](super::Effect::assets).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Asset {
    /// To be born on, or to be baked into a solid.
    Mesh(Mesh),
    /// To be born in, or to colour the births on a mesh.
    Sprite(Sprite),
    /// For a force.
    VectorField(VectorField),
    /// For a solid.
    DistanceField(DistanceField),
}

impl Asset {
    pub(super) fn source(&self) -> &Source {
        match self {
            Self::Mesh(mesh) => &mesh.0.source,
            Self::Sprite(sprite) => &sprite.pixels.source,
            Self::VectorField(field) => &field.0.source,
            Self::DistanceField(field) => &field.0.source,
        }
    }
}
