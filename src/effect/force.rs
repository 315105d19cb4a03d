//! Accelerations that depend on the place.

use glam::Vec3;
use serde::{Deserialize, Deserializer, Serialize};

use super::range::{Range, vector};
use super::{Anchor, AssetName, Volume};

/// An acceleration that depends on the place.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Force {
    /// Its pattern.
    #[serde(rename = "type")]
    pub field: Field,
    /// Its acceleration, in units/s².
    pub strength: Range,
    /// The distance at which an attractor or a vortex has half its strength; the size of an eddy; the
    /// distance within which the pull of a surface eases off.
    pub radius: Range,
    /// The centre of an attractor, a vortex or a vector field.
    #[serde(deserialize_with = "vector")]
    #[cfg_attr(test, schemars(with = "[f32; 3]"))]
    pub center: Vec3,
    /// The axis of a vortex.
    #[serde(deserialize_with = "vector")]
    #[cfg_attr(test, schemars(with = "[f32; 3]"))]
    pub axis: Vec3,
    /// A vortex's acceleration toward its axis.
    pub pull: Range,
    /// How many eddies drift past a point in a second.
    pub speed: f32,
    /// What its centre, its axis, its box or its shape is relative to.
    pub anchor: Anchor,
    /// The [`VectorField`](super::VectorField) of a [`Field::Vectors`].
    pub file: Option<AssetName>,
    /// The sides of that field's box, round `center`. One that is negative mirrors it. `None` is the field's own box.
    #[serde(deserialize_with = "some_vector")]
    #[cfg_attr(test, schemars(with = "Option<[f32; 3]>"))]
    pub size: Option<Vec3>,
    /// Turns the box: degrees round X, then Y, then Z.
    #[serde(deserialize_with = "vector")]
    #[cfg_attr(test, schemars(with = "[f32; 3]"))]
    pub rotation: Vec3,
    /// Whether the field repeats beyond its box, where it otherwise does nothing.
    pub tile: bool,
    /// Above 0, the field times `strength` is a velocity, which particles approach at this rate, in 1/s.
    pub follow: f32,
    /// Which of the field's axes is up. `None` is Z for an FGA file, and else Y.
    pub up: Option<FieldUp>,
    /// The mesh, the distance field or the level of a [`Field::Surface`].
    pub shape: Option<Volume>,
}

impl Force {
    /// A force with a radius of 1 at the instance's place.
    pub fn new(field: Field, strength: impl Into<Range>) -> Self {
        Self {
            field,
            strength: strength.into(),
            radius: 1.0.into(),
            center: Vec3::ZERO,
            axis: Vec3::Y,
            pull: 0.0.into(),
            speed: 0.0,
            anchor: Anchor::Instance,
            file: None,
            size: None,
            rotation: Vec3::ZERO,
            tile: false,
            follow: 0.0,
            up: None,
            shape: None,
        }
    }

    pub(crate) fn moves_with_instance(&self) -> bool {
        self.anchor == Anchor::Instance && self.shape != Some(Volume::Level {})
    }
}

impl Default for Force {
    fn default() -> Self {
        Self::new(Field::Attractor, 1.0)
    }
}

/// The pattern of a [`Force`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Field {
    /// Toward a point; away from it if the strength is negative.
    Attractor,
    /// Counter-clockwise around an axis.
    Vortex,
    /// Curl noise, which swirls particles without bunching them.
    Turbulence,
    /// The vectors of a grid, times the strength. In a file it is `"field"`.
    #[serde(rename = "field")]
    Vectors,
    /// Onto the surface of a solid, where particles come to lie without swinging; away from it if the strength is negative.
    Surface,
}

/// Which axis of a vector field's file is up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum FieldUp {
    /// As in an effect.
    Y,
    /// Its +Z becomes +Y, and its +Y becomes −Z.
    Z,
}

fn some_vector<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Vec3>, D::Error> {
    #[derive(Deserialize)]
    #[serde(transparent)]
    struct Vector(#[serde(deserialize_with = "vector")] Vec3);
    Ok(Option::deserialize(deserializer)?.map(|Vector(vector)| vector))
}
