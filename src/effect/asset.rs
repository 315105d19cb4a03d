//! What shapes and forces name. They are `Copy`, so the effect holds it for them.

use std::collections::BTreeMap;

use serde::Deserializer;

use super::keys::{Sort, opaque};
use super::source::Source;
use super::{AssetName, DistanceField, Mesh, Sprite, VectorField};

opaque! {
    BTreeMap<AssetName, Asset>: Sort::NotInFile, not_in_file;
}

pub(super) fn not_in_file<'de, D: Deserializer<'de>, T>(_: D) -> Result<T, D::Error> {
    Err(serde::de::Error::custom("a file cannot have this key"))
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

/// No file has an effect's assets, but the tests that write the schema spell every key's default.
#[cfg(test)]
impl serde::Serialize for Asset {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_none()
    }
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
