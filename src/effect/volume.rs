//! The shapes of solids.

use glam::{EulerRot, Quat, Vec3};

use super::AssetName;
use super::keys::limits::{NOT_NEGATIVE, POSITIVE};
use super::keys::{Unit, keys, variants};
use crate::asset::RESOLUTIONS;
use crate::choice::choices;

choices! {
    /// What the coordinates of a [`Volume`] or a [`Force`](super::Force) are relative to.
    pub enum Anchor {
        /// It moves, turns and scales with the instance.
        Instance,
        /// It stands in the world.
        World,
        /// It is at the instance's target, and turns and scales with the instance.
        Target,
    }
}

variants! {
    /// The shape of a [`Collider`](super::Collider) or a [`Kill`](super::Kill).
    pub enum Volume {
        /// All that lies behind a plane.
        Plane {
            /// A point on it.
            #[key(unit = Unit::Metres)]
            point: Vec3 = Vec3::ZERO,
            /// Points out of the solid side.
            #[key(unit = Unit::Direction)]
            normal: Vec3 = Vec3::Y,
        },
        /// A sphere.
        Sphere {
            /// Its centre.
            #[key(unit = Unit::Metres)]
            center: Vec3 = Vec3::ZERO,
            /// Its radius.
            #[key(unit = Unit::Metres, limits = POSITIVE, slider = 0.01..=10.0)]
            radius: f32,
        },
        /// A box along the anchor's axes.
        Box {
            /// Its centre.
            #[key(unit = Unit::Metres)]
            center: Vec3 = Vec3::ZERO,
            /// Its whole width, height and depth.
            #[key(unit = Unit::Metres, limits = POSITIVE)]
            size: Vec3,
        },
        /// What the host's depth buffer showed at the first `render` with depth of the frame before, so nothing that was off screen
        /// or hidden. It is for colliders only.
        Depth {
            /// How far the scene is solid behind what shows.
            #[key(unit = Unit::Metres, limits = POSITIVE, slider = 0.01..=5.0)]
            thickness: f32,
        },
        /// A cylinder with round ends, along the anchor's Y axis.
        Capsule {
            /// Its centre.
            #[key(unit = Unit::Metres)]
            center: Vec3 = Vec3::ZERO,
            /// Its radius.
            #[key(unit = Unit::Metres, limits = POSITIVE, slider = 0.01..=10.0)]
            radius: f32,
            /// The distance between the centres of its ends.
            #[key(unit = Unit::Metres, limits = NOT_NEGATIVE, slider = 0.0..=10.0)]
            length: f32,
        },
        /// All the colliders that the host has added.
        ///
        /// The host adds them with [`add_collider`](crate::Particles::add_collider).
        Host {},
        /// A mesh, which is baked into a distance field when the effect is loaded.
        ///
        /// See [`DistanceField::bake`](super::DistanceField::bake).
        Mesh(keys: FieldSolid),
        /// A distance field from a VF file, negative inside. It is centred, and as large as its slopes imply.
        ///
        /// See [`DistanceField`](super::DistanceField).
        Field(keys: FieldSolid),
        /// The distance field that the host has given as its level.
        ///
        /// The host gives it with [`set_level`](crate::Particles::set_level).
        Level {},
    }
}

impl Volume {
    /// All below y = 0.
    pub const GROUND: Self = Self::Plane { point: Vec3::ZERO, normal: Vec3::Y };

    pub(crate) fn is_field(self) -> bool {
        matches!(self, Self::Mesh(_) | Self::Field(_) | Self::Level {})
    }
}

keys! {
    /// Where a distance field stands.
    #[derive(Copy)]
    pub struct FieldSolid {
        /// The mesh or the distance field.
        pub file: AssetName,
        /// Where its origin is.
        #[key(unit = Unit::Metres)]
        pub center: Vec3 = Vec3::ZERO,
        /// Turns it round X, then Y, then Z.
        #[key(unit = Unit::Degrees)]
        pub rotation: Vec3 = Vec3::ZERO,
        /// Multiplies its size.
        #[key(limits = POSITIVE, slider = 0.01..=20.0)]
        pub scale: f32 = 1.0,
        /// For a mesh, the nodes along its longest side when it is baked.
        #[key(limits = *RESOLUTIONS.start() as f32..=*RESOLUTIONS.end() as f32, example = 64.0, absent = "64")]
        pub resolution: Option<u32> = None,
    }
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
