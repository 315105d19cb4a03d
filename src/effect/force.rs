//! Accelerations that depend on the place.

use glam::Vec3;

use super::feature::Feature;
use super::keys::limits::POSITIVE;
use super::keys::{Unit, keys};
use super::{Anchor, AssetName, Range, Volume};
use crate::choice::choices;

keys! {
    /// An acceleration that depends on the place.
    pub struct Force {
        /// Its pattern.
        #[key(packed = false)]
        pub field as "type": Field = Field::Attractor,
        /// Its acceleration: toward the centre, round the axis, or of the noise. For a vector field, it multiplies the vectors.
        #[key(unit = Unit::MetresPerSecondSquared, slider = -30.0..=30.0, packed = false)]
        pub strength: Range = 1.0.into(),
        /// The distance at which an attractor or a vortex has half its strength, the size of an eddy, or the distance within which
        /// the pull of a surface eases off.
        #[key(unit = Unit::Metres, limits = POSITIVE, slider = 0.05..=30.0, packed = false)]
        #[only_if(|force| force.field != Field::Vectors, "does nothing for a field: use `size`")]
        pub radius: Range = 1.0.into(),
        /// The middle of its pattern.
        #[key(unit = Unit::Metres, packed = false)]
        #[only_if(|force| force.field != Field::Surface, "does nothing for a surface: its `shape` has one")]
        pub center: Vec3 = Vec3::ZERO,
        /// The axis of a vortex.
        #[key(unit = Unit::Direction)]
        #[only_if(|force| force.field == Field::Vortex, "works only in a vortex")]
        pub axis: Vec3 = Vec3::Y,
        /// A vortex's acceleration toward its axis.
        #[key(unit = Unit::MetresPerSecondSquared, slider = -30.0..=30.0, packed = false)]
        #[only_if(|force| force.field == Field::Vortex, "works only in a vortex")]
        pub pull: Range = 0.0.into(),
        /// How many eddies of turbulence drift past a point.
        #[key(unit = Unit::PerSecond, limits = -100.0..=100.0, slider = -3.0..=3.0, packed = false)]
        #[only_if(|force| force.field == Field::Turbulence, "works only in turbulence")]
        pub speed: f32 = 0.0,
        /// What it moves, turns and scales with.
        #[key(packed = false, feature = Feature::WorldForces)]
        pub anchor: Anchor = Anchor::Instance,
        /// The vector field of `type = "field"`: an FGA file, a VF file of vectors, or the built-in `eddies` (which tiles) or `torus`.
        /// Files need the `fields` feature.
        ///
        /// It names a [`VectorField`](super::VectorField).
        #[only_if(|force| force.field == Field::Vectors, "works only with type = \"field\"")]
        pub file: Option<AssetName> = None,
        /// The sides of a vector field's box, round `center`. A negative side mirrors the field, as for a left-handed file. The
        /// vectors keep their length.
        #[key(unit = Unit::Metres, example = 4.0, absent = "the file's", packed = false)]
        #[only_if(|force| force.field == Field::Vectors, "works only with type = \"field\"")]
        pub size: Option<Vec3> = None,
        /// Turns a vector field's box round X, then Y, then Z.
        #[key(unit = Unit::Degrees, packed = false)]
        #[only_if(|force| force.field == Field::Vectors, "works only with type = \"field\"")]
        pub rotation: Vec3 = Vec3::ZERO,
        /// Whether a vector field repeats beyond its box, where it otherwise does nothing.
        #[key(packed = false)]
        #[only_if(|force| force.field == Field::Vectors, "works only with type = \"field\"")]
        pub tile: bool = false,
        /// At 0, a field's vectors are accelerations. Otherwise they are velocities, which particles approach at this rate.
        #[key(unit = Unit::PerSecond, limits = 0.0..=1e4, slider = 0.0..=100.0, packed = false, feature = Feature::Drag)]
        #[only_if(|force| force.field == Field::Vectors, "works only with type = \"field\"")]
        pub follow: f32 = 0.0,
        /// Which axis of a vector field's file is up.
        #[key(absent = "Z for FGA, else Y", packed = false)]
        #[only_if(|force| force.field == Field::Vectors, "works only with type = \"field\"")]
        pub up: Option<FieldUp> = None,
        /// The solid of `type = "surface"`: a mesh, a distance field or the level.
        #[only_if(|force| force.field == Field::Surface, "works only with type = \"surface\"")]
        pub shape: Option<Volume> = None,
    }
}

impl Force {
    /// A force with a radius of 1 at the instance's place.
    pub fn new(field: Field, strength: impl Into<Range>) -> Self {
        Self { field, strength: strength.into(), ..Self::default() }
    }

    /// Whether it is at the instance's target. A force toward the level is not, whatever its anchor.
    pub(crate) fn moves_with_target(&self) -> bool {
        self.anchor == Anchor::Target && self.shape != Some(Volume::Level {})
    }

    pub(crate) fn moves_with_instance(&self) -> bool {
        self.anchor == Anchor::Instance && self.shape != Some(Volume::Level {})
    }
}

choices! {
    /// The pattern of a [`Force`].
    pub enum Field {
        /// Toward a point, or away from it if the strength is negative.
        Attractor,
        /// Counter-clockwise around an axis.
        Vortex,
        /// Curl noise, which swirls particles without bunching them. It follows the instance's seed.
        Turbulence,
        /// The vectors of a grid, times the strength.
        Vectors as "field",
        /// Onto the surface of a solid, where particles come to lie without swinging; away from it if the strength is negative.
        Surface,
    }
}

choices! {
    /// Which axis of a vector field's file is up.
    pub enum FieldUp {
        /// As in an effect.
        Y,
        /// Its +Z becomes +Y, and its +Y becomes −Z.
        Z,
    }
}
