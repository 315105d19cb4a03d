//! Where an instance is.

use std::f32::consts::FRAC_1_SQRT_2;

use glam::{Affine3A, Mat3, Mat4, Quat, Vec3};

use crate::effect::{Bounds, Volume, turned_by};
use crate::{Error, Result};

/// A smaller scale counts as this, so that it can be divided by.
const LEAST_SCALE: f32 = 1e-6;

/// Which way is up in the host's world. Effects are made with +Y up, and are turned about X to match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum UpAxis {
    /// +Y.
    #[default]
    Y,
    /// +Z.
    Z,
    /// −Y, as in 2D with the origin at the top of the screen.
    NegativeY,
}

impl UpAxis {
    pub(crate) fn rotation(self) -> Quat {
        match self {
            Self::Y => Quat::IDENTITY,
            Self::Z => Quat::from_xyzw(FRAC_1_SQRT_2, 0.0, 0.0, FRAC_1_SQRT_2),
            Self::NegativeY => Quat::from_xyzw(1.0, 0.0, 0.0, 0.0),
        }
    }
}

/// The place, orientation and size of an instance. A [`Vec3`] converts to one.
///
/// So do a [`Mat4`] and an [`Affine3A`]. Of unequal scales they give the largest, and they lose any mirroring.
/// A host with other vector types can give a plain `[f32; 3]`, or a `[f32; 16]` column by column.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Transform {
    /// Its place in the world.
    pub translation: Vec3,
    /// Turns the effect, from standing upright in the world.
    pub rotation: Quat,
    /// Multiplies every length, speed and acceleration of the effect.
    pub scale: f32,
    /// Whether `rotation` starts from +Y, whichever way is up.
    is_aimed: bool,
}

impl Transform {
    /// At the origin, as the effect was made.
    pub const IDENTITY: Self = Self::at(Vec3::ZERO);

    /// At a place, neither turned nor scaled.
    pub const fn at(translation: Vec3) -> Self {
        Self { translation, rotation: Quat::IDENTITY, scale: 1.0, is_aimed: false }
    }

    /// With another rotation.
    #[must_use]
    pub const fn with_rotation(self, rotation: Quat) -> Self {
        Self { rotation, is_aimed: false, ..self }
    }

    /// With another scale.
    #[must_use]
    pub const fn with_scale(self, scale: f32) -> Self {
        Self { scale, ..self }
    }

    /// With the effect's +Y, its up, turned to `direction`. A zero direction gives a transform that is refused.
    #[must_use]
    pub fn aimed(self, direction: Vec3) -> Self {
        let turn = |direction| Quat::from_rotation_arc(Vec3::Y, direction);
        Self { rotation: direction.try_normalize().map_or(Quat::NAN, turn), is_aimed: true, ..self }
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
        if !(0.0..=1e6).contains(&self.scale) {
            return Err(Error::Invalid(format!(
                "the transform's scale is {}, but must be from 0 to 1e6",
                self.scale
            )));
        }
        Ok(Self { rotation: self.rotation / length, ..self })
    }

    pub(crate) fn pose(self, up: UpAxis) -> Pose {
        let rotation =
            if self.is_aimed || up == UpAxis::Y { self.rotation } else { self.rotation * up.rotation() };
        Pose { origin: self.translation, scale: self.scale.max(LEAST_SCALE), rotation }
    }
}

/// An effect's axes in the world.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    pub origin: Vec3,
    pub scale: f32,
    pub rotation: Quat,
}

impl Pose {
    pub const IDENTITY: Self = Self { origin: Vec3::ZERO, scale: 1.0, rotation: Quat::IDENTITY };

    /// Of an effect's own distance field, in its anchor's space.
    pub fn of_field(volume: Volume) -> Option<Self> {
        let (Volume::Mesh(solid) | Volume::Field(solid)) = volume else { return None };
        Some(Self { origin: solid.center, scale: solid.scale, rotation: turned_by(solid.rotation) })
    }

    pub fn has_size(self) -> bool {
        self.scale > LEAST_SCALE
    }

    pub fn to_local(self, place: Vec3) -> Vec3 {
        self.rotation.inverse() * (place - self.origin) / self.scale
    }

    /// Another pose, as it is seen from this one.
    pub fn relative(self, other: Self) -> Self {
        let rotation = self.rotation.inverse() * other.rotation;
        Self { origin: self.to_local(other.origin), scale: other.scale / self.scale, rotation }
    }

    /// A pose within this one.
    pub fn then(self, inner: Self) -> Self {
        let origin = self.origin + self.rotation * inner.origin * self.scale;
        Self { origin, scale: self.scale * inner.scale, rotation: self.rotation * inner.rotation }
    }

    pub fn bounds_in_world(self, local: Bounds) -> Bounds {
        local.rotated(self.rotation).times(self.scale, self.scale).plus(Bounds::point(self.origin))
    }

    /// How far a point that is fixed to the pose travels, as the pose moves and turns evenly to another.
    pub fn length_of_way(self, to: Self, point: Vec3) -> f32 {
        /// The way is measured in straight pieces that turn by at most this many radians.
        const PIECE: f32 = 0.05;
        let pieces = (self.rotation.angle_between(to.rotation) / PIECE).ceil().max(1.0);
        let step = (to.origin - self.origin) / pieces;
        let offset_at = |piece: u32| {
            let pose = self.lerp(to, piece as f32 / pieces);
            pose.rotation * point * pose.scale
        };
        (0..pieces as u32).map(|piece| (step + (offset_at(piece + 1) - offset_at(piece))).length()).sum()
    }

    pub fn lerp(self, to: Self, share: f32) -> Self {
        if share >= 1.0 || self == to {
            return to;
        }
        let (origin, scale) =
            (self.origin + (to.origin - self.origin) * share, self.scale + (to.scale - self.scale) * share);
        Self { origin, scale, rotation: self.rotation.slerp(to.rotation, share) }
    }
}

/// Passes a velocity that an effect's file could hold.
pub fn checked_velocity(what: &str, velocity: Vec3) -> Result<Vec3> {
    if velocity.abs().cmple(Vec3::splat(1e6)).all() {
        return Ok(velocity);
    }
    Err(Error::Invalid(format!("{what} is {velocity}, but must be finite and within 1e6")))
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

impl From<[f32; 3]> for Transform {
    fn from(translation: [f32; 3]) -> Self {
        Self::at(translation.into())
    }
}

impl From<[f32; 16]> for Transform {
    fn from(columns: [f32; 16]) -> Self {
        Mat4::from_cols_array(&columns).into()
    }
}

impl From<Affine3A> for Transform {
    fn from(affine: Affine3A) -> Self {
        let axes = Mat3::from(affine.matrix3);
        let lengths = Vec3::new(axes.x_axis.length(), axes.y_axis.length(), axes.z_axis.length());
        let y = axes.y_axis.normalize_or(Vec3::Y);
        let z = axes.z_axis.reject_from_normalized(y).try_normalize();
        let rotation = z.map_or_else(
            || Quat::from_rotation_arc(Vec3::Y, y),
            |z| Quat::from_mat3(&Mat3::from_cols(y.cross(z), y, z)),
        );
        // `max_element` would pass over a NaN, which must be refused where the transform is used.
        let scale = if lengths.is_nan() { f32::NAN } else { lengths.max_element() };
        Self::at(affine.translation.into()).with_rotation(rotation).with_scale(scale)
    }
}

impl From<Mat4> for Transform {
    fn from(matrix: Mat4) -> Self {
        Affine3A::from_mat4(matrix).into()
    }
}

impl PartialEq for Transform {
    fn eq(&self, other: &Self) -> bool {
        (self.translation, self.rotation, self.scale) == (other.translation, other.rotation, other.scale)
    }
}
