//! A point of a mesh.

use glam::{Vec2, Vec3, Vec4};

/// A point of a [`Mesh`](crate::effect::Mesh).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MeshVertex {
    /// Its place, with Y up.
    pub position: Vec3,
    /// Of any length. Where it is zero, each triangle takes its own and looks flat.
    pub normal: Vec3,
    /// Its place in the sprite, from the top left. Beyond 0 to 1 the sprite repeats.
    pub uv: Vec2,
    /// Linear, from 0 to 1. It multiplies the particle's colour and opacity.
    pub color: Vec4,
}

impl MeshVertex {
    /// White, with no normal.
    pub fn new(position: Vec3) -> Self {
        Self { position, normal: Vec3::ZERO, uv: Vec2::splat(0.5), color: Vec4::ONE }
    }

    /// With a normal.
    #[must_use]
    pub fn with_normal(self, normal: Vec3) -> Self {
        Self { normal, ..self }
    }

    /// With a place in the sprite.
    #[must_use]
    pub fn with_uv(self, uv: Vec2) -> Self {
        Self { uv, ..self }
    }

    /// With a colour.
    #[must_use]
    pub fn with_color(self, color: Vec4) -> Self {
        Self { color, ..self }
    }

    pub(super) fn numbers(&self) -> [Vec4; 3] {
        [self.position.extend(self.uv.x), self.normal.extend(self.uv.y), self.color]
    }
}
