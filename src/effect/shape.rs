//! The shapes in which particles are born.

use serde::{Deserialize, Serialize};

use super::AssetName;
use super::range::{Range, array, one, yes};
use crate::asset::{Alpha, MeshPart};

/// Where particles are born. Flat shapes lie in the XZ plane.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(tag = "type", rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Shape {
    /// At the centre. Outward is any direction.
    Point {},
    /// On a sphere's surface.
    Sphere {
        /// Its radius.
        radius: Range,
    },
    /// Anywhere inside a sphere.
    Ball {
        /// Its radius.
        radius: Range,
    },
    /// Anywhere inside a box.
    Box {
        /// Its whole width, height and depth.
        #[serde(deserialize_with = "array")]
        size: [Range; 3],
    },
    /// Anywhere inside a circle.
    Disc {
        /// Its radius.
        radius: Range,
    },
    /// On a circle.
    Ring {
        /// Its radius.
        radius: Range,
    },
    /// On a disc, with outward directions that fan out around +Y.
    Cone {
        /// Degrees between the axis and the side.
        angle: Range,
        /// The radius of the disc.
        #[serde(default)]
        radius: Range,
    },
    /// Along a line from the centre. Outward is any direction.
    Line {
        /// Its other end.
        #[serde(deserialize_with = "array")]
        to: [Range; 3],
    },
    /// Anywhere inside a cylinder along Y. Outward is away from its axis.
    Cylinder {
        /// Its radius.
        radius: Range,
        /// Its whole height.
        height: Range,
    },
    /// On or in a mesh.
    Mesh(MeshShape),
    /// In a picture.
    Image(ImageShape),
    /// At the places from [`set_birthplaces`](crate::Particles::set_birthplaces), in their colours. Without any it is a point.
    Host {},
}

impl Shape {
    /// For one that is drawn from a list of places, what multiplies them, and whether their colours count.
    pub(crate) fn listed(self) -> Option<(f32, bool)> {
        match self {
            Self::Mesh(MeshShape { scale, colored, .. })
            | Self::Image(ImageShape { width: scale, colored, .. }) => Some((scale, colored)),
            Self::Host {} => Some((1.0, true)),
            _ => None,
        }
    }

    /// Zero where the shape has none.
    pub(crate) fn radius_and_angle(self) -> [Range; 2] {
        match self {
            Self::Sphere { radius }
            | Self::Ball { radius }
            | Self::Disc { radius }
            | Self::Cylinder { radius, .. }
            | Self::Ring { radius } => [radius, Range::default()],
            Self::Cone { angle, radius } => [radius, angle],
            _ => [Range::default(); 2],
        }
    }

    /// A box's size, a line's end or a cylinder's height, and otherwise zero.
    pub(crate) fn extent(self) -> [Range; 3] {
        match self {
            Self::Box { size: extent } | Self::Line { to: extent } => extent,
            Self::Cylinder { height, .. } => [Range::default(), height, Range::default()],
            _ => Default::default(),
        }
    }
}

/// A mesh to be born on.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct MeshShape {
    /// The mesh.
    pub file: AssetName,
    /// The part of it that is used.
    #[serde(default)]
    pub on: MeshPart,
    /// Multiplies its size.
    #[serde(default = "one")]
    pub scale: f32,
    /// Whether the colours of its vertices, and of `sprite`, multiply the particles'.
    #[serde(default = "yes")]
    pub colored: bool,
    /// A picture that its texture coordinates lie in.
    pub sprite: Option<AssetName>,
}

impl MeshShape {
    /// On its surface, in its colours.
    pub fn new(file: impl Into<AssetName>) -> Self {
        Self { file: file.into(), on: MeshPart::Surface, scale: 1.0, colored: true, sprite: None }
    }
}

/// A picture to be born in, the more often the more opaque it is. It stands in the XY plane, and outward is +Z.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ImageShape {
    /// The sprite.
    pub file: AssetName,
    /// Its width. The height follows.
    #[serde(default = "one")]
    pub width: f32,
    /// Whether its colours multiply the particles'.
    #[serde(default = "yes")]
    pub colored: bool,
    /// Where its opacity is. `None` is as the sprite says.
    pub alpha: Option<Alpha>,
}

impl ImageShape {
    /// 1 wide, in its colours.
    pub fn new(file: impl Into<AssetName>) -> Self {
        Self { file: file.into(), width: 1.0, colored: true, alpha: None }
    }
}
