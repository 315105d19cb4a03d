//! A point of a mesh.

use glam::{Vec2, Vec3, Vec4};

use crate::{Error, Result};

/// A point of a [`Mesh`](crate::effect::Mesh), or one of some [`Birthplaces`](crate::effect::Birthplaces).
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

    pub(in crate::asset) fn check(vertices: &[Self]) -> Result<()> {
        let is_sane = |numbers: &Vec4| numbers.abs().cmple(Vec4::splat(1e9)).all();
        if let Some(index) = vertices.iter().position(|vertex| !vertex.numbers().iter().all(is_sane)) {
            return Err(Error::effect(format!(
                "vertex {index} has a number that is not finite, or is beyond 1e9"
            )));
        }
        Ok(())
    }

    pub(in crate::asset) fn numbers(&self) -> [Vec4; 3] {
        [self.position.extend(self.uv.x), self.normal.extend(self.uv.y), self.color]
    }
}
