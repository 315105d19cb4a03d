//! The vector fields that the library generates. Each fills a cube of side 1 round the origin, with speeds of about 1.

use std::f32::consts::TAU;
use std::sync::{Arc, OnceLock};

use glam::{UVec3, Vec3, Vec3Swizzles};

use super::VectorGrid;
use super::grid::node_at;
use crate::Result;

const SIZE: UVec3 = UVec3::splat(32);

pub struct BuiltIn {
    pub name: &'static str,
    flow: fn(Vec3) -> Vec3,
    grid: OnceLock<Arc<VectorGrid>>,
}

pub static BUILT_IN_FIELDS: [BuiltIn; 2] = [BuiltIn::new("eddies", eddies), BuiltIn::new("torus", torus)];

impl BuiltIn {
    const fn new(name: &'static str, flow: fn(Vec3) -> Vec3) -> Self {
        Self { name, flow, grid: OnceLock::new() }
    }

    pub fn grid(&self) -> Result<Arc<VectorGrid>> {
        if let Some(grid) = self.grid.get() {
            return Ok(grid.clone());
        }
        let middle = |index| (node_at(index, SIZE).as_vec3() + 0.5) / SIZE.as_vec3() - 0.5;
        let values = (0..SIZE.element_product() as usize).map(middle).map(self.flow).collect();
        let grid = VectorGrid::new(SIZE, [Vec3::splat(-0.5), Vec3::splat(0.5)], values)?;
        Ok(self.grid.get_or_init(|| grid.into()).clone())
    }
}

/// An Arnold–Beltrami–Childress flow, which tiles and has no divergence.
fn eddies(at: Vec3) -> Vec3 {
    let (angles, weights) = (at * TAU, Vec3::new(0.58, 0.41, 0.71));
    (weights * angles.map(f32::sin)).zxy() + (weights * angles.map(f32::cos)).yzx()
}

/// Hill's vortex with a swirl: up the middle, out, and down the outside of a ball.
fn torus(at: Vec3) -> Vec3 {
    let at = at * 2.0;
    let (level, room) = (at.with_y(0.0), 1.0 - at.length_squared());
    let rolling = level * at.y + Vec3::Y * (room - level.length_squared());
    rolling + Vec3::Y.cross(level) * 2.5 * room.max(0.0) + at * room.min(0.0)
}
