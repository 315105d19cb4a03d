//! The `bake` scenario: a mesh made into a distance field.

use std::f32::consts::{PI, TAU};
use std::time::Instant;

use anyhow::Result;
use ash_particles::effect::{DistanceField, Mesh, MeshVertex};
use ash_particles::glam::{Quat, Vec3};
use host::{median, milliseconds};
use serde_json::{Value, json};

/// The median of three bakes of a lumpy ball with about `count` triangles, and of the same with a hole.
pub fn run(count: u32) -> Result<Value> {
    let side = (count / 2).isqrt().max(3);
    let vertex = |index: u32| {
        let [around, down] = [index % side, index / side].map(|step| step as f32 / side as f32);
        let direction = Quat::from_rotation_y(TAU * around) * Quat::from_rotation_x(PI * down) * Vec3::Y;
        MeshVertex::new(direction * (1.0 + 0.1 * (direction * 7.0).map(f32::sin).element_product()))
    };
    let halves = |at: u32| {
        let next = at - at % side + (at + 1) % side;
        [[at, at + side, next], [next, at + side, next + side]]
    };
    let vertices: Vec<_> = (0..side * (side + 1)).map(vertex).collect();
    let triangles: Vec<_> = (0..side * side).flat_map(halves).collect();
    let time = |triangles| -> Result<f64> {
        let mesh = Mesh::new(&vertices, triangles)?;
        let once = |_| {
            let start = Instant::now();
            Ok(DistanceField::bake(&mesh, 64).map(|_| milliseconds(start.elapsed()))?)
        };
        Ok(median(&(0..3).map(once).collect::<Result<Vec<_>>>()?))
    };
    let (closed_ms, open_ms) = (time(&triangles)?, time(&triangles[triangles.len() / 20..])?);
    Ok(json!({ "scenario": "bake", "count": triangles.len(), "closed_ms": closed_ms, "open_ms": open_ms }))
}
