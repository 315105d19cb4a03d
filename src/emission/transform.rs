//! Where an instance is.

use glam::{Quat, Vec3};

use crate::{Error, Result};

/// The place, orientation and size of an instance. A [`Vec3`] converts to one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Transform {
    /// Its place in the world.
    pub translation: Vec3,
    /// Turns the effect's axes into the world's.
    pub rotation: Quat,
    /// Multiplies every length, speed and acceleration of the effect.
    pub scale: f32,
}

impl Transform {
    /// At the origin, as the effect was made.
    pub const IDENTITY: Self = Self::at(Vec3::ZERO);

    /// At a place, neither turned nor scaled.
    pub const fn at(translation: Vec3) -> Self {
        Self { translation, rotation: Quat::IDENTITY, scale: 1.0 }
    }

    /// With another rotation.
    #[must_use]
    pub const fn with_rotation(self, rotation: Quat) -> Self {
        Self { rotation, ..self }
    }

    /// With another scale.
    #[must_use]
    pub const fn with_scale(self, scale: f32) -> Self {
        Self { scale, ..self }
    }

    /// With the effect's +Y turned to `direction`. A zero direction gives a transform that is refused.
    #[must_use]
    pub fn aimed(self, direction: Vec3) -> Self {
        let turn = |direction| Quat::from_rotation_arc(Vec3::Y, direction);
        self.with_rotation(direction.try_normalize().map_or(Quat::NAN, turn))
    }

    pub(crate) fn checked(self) -> Result<Self> {
        checked_place("the transform's translation", self.translation)?;
        let length = self.rotation.length();
        if !length.is_normal() {
            return Err(Error::Invalid(format!(
                "the transform's rotation is {}, which is no rotation",
                self.rotation
            )));
        }
        if !(1e-6..=1e6).contains(&self.scale) {
            return Err(Error::Invalid(format!(
                "the transform's scale is {}, but must be from 1e-6 to 1e6",
                self.scale
            )));
        }
        Ok(self.with_rotation(self.rotation / length))
    }

    pub(super) fn to_local(self, place: Vec3) -> Vec3 {
        self.rotation.inverse() * (place - self.translation) / self.scale
    }
}

/// Passes a place whose squared distances stay finite.
pub fn checked_place(what: &str, place: Vec3) -> Result<Vec3> {
    if place.abs().cmple(Vec3::splat(1e15)).all() {
        return Ok(place);
    }
    Err(Error::Invalid(format!("{what} is {place}, but must be finite and within 1e15")))
}

impl Default for Transform {
    fn default() -> Self {
        Self::IDENTITY
    }
}

impl From<Vec3> for Transform {
    fn from(translation: Vec3) -> Self {
        Self::at(translation)
    }
}
