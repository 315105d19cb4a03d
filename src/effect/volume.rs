//! The shapes of solids.

use glam::{EulerRot, Quat, Vec3};
use serde::{Deserialize, Serialize};

use super::AssetName;
use super::range::{one, vector};

/// What the coordinates of a [`Volume`] or a [`Force`](super::Force) are relative to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Anchor {
    /// It moves, turns and scales with the instance.
    Instance,
    /// It stands in the world.
    World,
}

/// The shape of a [`Collider`](super::Collider) or a [`Kill`](super::Kill).
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(tag = "type", rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Volume {
    /// All that lies behind a plane.
    Plane {
        /// A point on it.
        #[serde(default, deserialize_with = "vector")]
        #[cfg_attr(test, schemars(with = "[f32; 3]"))]
        point: Vec3,
        /// Points out of the solid.
        #[serde(default = "up", deserialize_with = "vector")]
        #[cfg_attr(test, schemars(with = "[f32; 3]"))]
        normal: Vec3,
    },
    /// A sphere.
    Sphere {
        /// Its centre.
        #[serde(default, deserialize_with = "vector")]
        #[cfg_attr(test, schemars(with = "[f32; 3]"))]
        center: Vec3,
        /// Its radius.
        radius: f32,
    },
    /// A box along the anchor's axes.
    Box {
        /// Its centre.
        #[serde(default, deserialize_with = "vector")]
        #[cfg_attr(test, schemars(with = "[f32; 3]"))]
        center: Vec3,
        /// Its whole width, height and depth.
        #[serde(deserialize_with = "vector")]
        #[cfg_attr(test, schemars(with = "[f32; 3]"))]
        size: Vec3,
    },
    /// What the host's depth buffer showed at the first `render` with depth of the frame before. For colliders only.
    Depth {
        /// How far the solid reaches behind the visible surface.
        thickness: f32,
    },
    /// A cylinder with round ends, along the anchor's Y axis.
    Capsule {
        /// Its centre.
        #[serde(default, deserialize_with = "vector")]
        #[cfg_attr(test, schemars(with = "[f32; 3]"))]
        center: Vec3,
        /// Its radius.
        radius: f32,
        /// The distance between the centres of its ends.
        length: f32,
    },
    /// All the solids from [`add_collider`](crate::Particles::add_collider).
    Host {},
    /// A mesh, [baked](super::DistanceField::bake) when the effect is loaded.
    Mesh(FieldSolid),
    /// A [`DistanceField`](super::DistanceField).
    Field(FieldSolid),
    /// The field from [`set_level`](crate::Particles::set_level).
    Level {},
}

impl Volume {
    /// All below y = 0.
    pub const GROUND: Self = Self::Plane { point: Vec3::ZERO, normal: Vec3::Y };

    pub(crate) fn is_field(self) -> bool {
        matches!(self, Self::Mesh(_) | Self::Field(_) | Self::Level {})
    }
}

fn up() -> Vec3 {
    Vec3::Y
}

/// Where a distance field stands.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct FieldSolid {
    /// The mesh or the field.
    pub file: AssetName,
    /// Where its origin is.
    #[serde(default, deserialize_with = "vector")]
    #[cfg_attr(test, schemars(with = "[f32; 3]"))]
    pub center: Vec3,
    /// Degrees round X, then Y, then Z.
    #[serde(default, deserialize_with = "vector")]
    #[cfg_attr(test, schemars(with = "[f32; 3]"))]
    pub rotation: Vec3,
    /// Multiplies its size.
    #[serde(default = "one")]
    pub scale: f32,
    /// For a mesh, the nodes along its longest side, from 16 to 256. `None` is 64.
    pub resolution: Option<u32>,
}

impl FieldSolid {
    /// As it is, at the anchor's origin.
    pub fn new(file: impl Into<AssetName>) -> Self {
        Self { file: file.into(), center: Vec3::ZERO, rotation: Vec3::ZERO, scale: 1.0, resolution: None }
    }
}

/// From degrees round X, then Y, then Z.
pub(crate) fn turned_by(degrees: Vec3) -> Quat {
    let [x, y, z] = degrees.to_array().map(f32::to_radians);
    Quat::from_euler(EulerRot::ZYX, z, y, x)
}
