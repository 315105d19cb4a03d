//! The shapes in which particles are born.

use super::keys::limits::{NOT_NEGATIVE, POSITIVE};
use super::keys::{Unit, keys, variants};
use super::{AssetName, Range};
use crate::asset::{Alpha, MeshPart};

variants! {
    /// Where particles are born. Flat shapes lie in the XZ plane.
    pub enum Shape {
        /// At the centre. Outward is any direction.
        Point {},
        /// On a sphere's surface. Outward is away from the centre.
        Sphere {
            /// Its radius.
            #[key(unit = Unit::Metres, limits = NOT_NEGATIVE, slider = 0.0..=10.0)]
            radius: Range,
        },
        /// Anywhere inside a sphere. Outward is away from the centre.
        Ball {
            /// Its radius.
            #[key(unit = Unit::Metres, limits = NOT_NEGATIVE, slider = 0.0..=10.0)]
            radius: Range,
        },
        /// Anywhere inside a box. Outward is away from the centre.
        Box {
            /// Its whole width, height and depth.
            #[key(unit = Unit::Metres, limits = NOT_NEGATIVE, slider = 0.0..=20.0)]
            size: [Range; 3],
        },
        /// Anywhere inside a circle in the XZ plane. Outward is away from the centre.
        Disc {
            /// Its radius.
            #[key(unit = Unit::Metres, limits = NOT_NEGATIVE, slider = 0.0..=10.0)]
            radius: Range,
        },
        /// On a circle in the XZ plane. Outward is away from the centre.
        Ring {
            /// Its radius.
            #[key(unit = Unit::Metres, limits = NOT_NEGATIVE, slider = 0.0..=10.0)]
            radius: Range,
        },
        /// On a disc. Outward is any direction within `angle` of +Y.
        Cone {
            /// The angle between its axis and its side.
            #[key(unit = Unit::Degrees, limits = 0.0..=180.0)]
            angle: Range,
            /// The radius of the disc at its base.
            #[key(unit = Unit::Metres, limits = NOT_NEGATIVE, slider = 0.0..=10.0)]
            radius: Range = 0.0.into(),
        },
        /// Along a line from the centre. Outward is any direction.
        Line {
            /// Its other end.
            #[key(unit = Unit::Metres, slider = -20.0..=20.0)]
            to: [Range; 3],
        },
        /// Anywhere inside a cylinder along Y. Outward is away from its axis.
        Cylinder {
            /// Its radius.
            #[key(unit = Unit::Metres, limits = NOT_NEGATIVE, slider = 0.0..=10.0)]
            radius: Range,
            /// Its whole height.
            #[key(unit = Unit::Metres, limits = NOT_NEGATIVE, slider = 0.0..=20.0)]
            height: Range,
        },
        /// On or in a mesh.
        Mesh(keys: MeshShape),
        /// In a picture that stands in the XY plane, the more often the more opaque it is. Outward is +Z.
        Image(keys: ImageShape),
        /// At the places that the host gives, in their colours. Outward is their normal. Without any it is a point.
        ///
        /// The host gives them with [`set_birthplaces`](crate::Particles::set_birthplaces).
        Host {},
        /// Along the line to the instance's target. Outward is any direction.
        Target {},
    }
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

    /// Whether it goes round the Y axis, so that an arc of it can be taken.
    pub(super) fn is_round(self) -> bool {
        !matches!(self, Self::Box { .. } | Self::Line { .. } | Self::Target {}) && self.listed().is_none()
    }

    /// Whether it is round and has a middle that can be left empty.
    pub(super) fn is_filled(self) -> bool {
        matches!(self, Self::Ball { .. } | Self::Disc { .. } | Self::Cone { .. } | Self::Cylinder { .. })
    }

    /// Whether births can be evenly spaced in it.
    pub(super) fn can_be_even(self) -> bool {
        match self {
            Self::Mesh(mesh) => mesh.on == MeshPart::Vertices,
            _ => !matches!(self, Self::Box { .. } | Self::Image(_)),
        }
    }
}

keys! {
    /// A mesh to be born on.
    #[derive(Copy)]
    pub struct MeshShape {
        /// A built-in mesh, or a file.
        pub file: AssetName,
        /// The part of the mesh that is used.
        pub on: MeshPart = MeshPart::Surface,
        /// Multiplies the mesh's size.
        #[key(limits = POSITIVE, slider = 0.01..=20.0)]
        pub scale: f32 = 1.0,
        /// Whether the colours of the mesh's vertices, and of `sprite`, multiply the particles'.
        pub colored: bool = true,
        /// A picture that the mesh's texture coordinates lie in.
        #[only_if(|shape| shape.colored, "needs colored = true")]
        pub sprite: Option<AssetName> = None,
    }
}

impl MeshShape {
    /// On its surface, in its colours.
    pub fn new(file: impl Into<AssetName>) -> Self {
        Self { file: file.into(), on: MeshPart::Surface, scale: 1.0, colored: true, sprite: None }
    }
}

keys! {
    /// A picture to be born in, the more often the more opaque it is. It stands in the XY plane, and outward is +Z.
    #[derive(Copy)]
    pub struct ImageShape {
        /// A built-in sprite, or a file.
        pub file: AssetName,
        /// The picture's width. Its height follows.
        #[key(unit = Unit::Metres, limits = POSITIVE, slider = 0.01..=20.0)]
        pub width: f32 = 1.0,
        /// Whether the picture's colours multiply the particles'.
        pub colored: bool = true,
        /// Where the picture's opacity is.
        #[key(absent = "as the file says")]
        pub alpha: Option<Alpha> = None,
    }
}

impl ImageShape {
    /// 1 wide, in its colours.
    pub fn new(file: impl Into<AssetName>) -> Self {
        Self { file: file.into(), width: 1.0, colored: true, alpha: None }
    }
}
