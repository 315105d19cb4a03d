//! A mesh as a distance field.
//!
//! Closed parts are solid. Open ones, and rooms whose faces look inward, become shells that lie behind their faces.
//! A grid would lose what is thinner than a cell or two, so that is thickened.

use std::ops::RangeInclusive;

use glam::{UVec3, Vec3};

use super::DistanceGrid;
use super::grid::index_of;
use super::nearest::distances;
use crate::asset::mesh::{Crossing, Geometry, Welded, crossings, spans_inside};
use crate::{Error, Result};

/// Nodes along the longest side.
pub const RESOLUTIONS: RangeInclusive<u32> = 16..=256;

/// These are in cells. Between nodes, a distance to a plane comes out up to half a cell too great.
const THINNEST: f32 = 1.5;
const HALF_SHELL: f32 = 1.0;
const MARGIN: f32 = 3.0;

pub fn bake(mesh: &Geometry, resolution: u32) -> Result<DistanceGrid> {
    if !RESOLUTIONS.contains(&resolution) {
        let (least, most) = RESOLUTIONS.into_inner();
        return Err(Error::effect(format!(
            "the resolution is {resolution}, but must be from {least} to {most}"
        )));
    }
    let (extent, welded) = (mesh.max - mesh.min, Welded::new(mesh));
    let cell = extent.max_element() / (resolution as f32 - 1.0 - 2.0 * MARGIN);
    if welded.triangles.is_empty() || cell < 1e-9 {
        return Err(Error::effect("the mesh has no area"));
    }
    let size = ((extent / cell + 2.0 * MARGIN).ceil().as_uvec3() + 1).min(UVec3::splat(resolution));
    let first = mesh.min.midpoint(mesh.max) - (size.as_vec3() - 1.0) * cell / 2.0;
    let in_cells = |triangle| welded.corners(triangle).map(|corner| (corner - first) / cell);

    let (mut closed, mut open) = welded.closed_and_open();
    let volume = |[a, b, c]: [Vec3; 3]| a.as_dvec3().dot(b.as_dvec3().cross(c.as_dvec3()));
    if closed.iter().map(|&triangle| volume(in_cells(triangle))).sum::<f64>() < 1e-3 {
        open.append(&mut closed);
    }
    let mut values = signed_distances(&closed.into_iter().map(in_cells).collect::<Vec<_>>(), size)?;

    let mitres = welded.mitres(&open);
    let behind = |&triangle: &[u32; 3]| {
        let corners = in_cells(triangle);
        [0, 1, 2].map(|corner| corners[corner] - mitres[triangle[corner] as usize] * HALF_SHELL)
    };
    let to_shells = distances(&open.iter().map(behind).collect::<Vec<_>>(), size)?;
    values.iter_mut().zip(to_shells).for_each(|(value, to_shell)| *value = value.min(to_shell - HALF_SHELL));
    Ok(DistanceGrid::new(size, first, cell, values))
}

fn signed_distances(triangles: &[[Vec3; 3]], size: UVec3) -> Result<Vec<f32>> {
    let mut values = distances(triangles, size)?;
    let mut is_thin = vec![false; values.len()];
    for axis in 0..3 {
        // Turned so that the rays run along `axis`.
        let turn = |vector: Vec3| Vec3::from([1, 2, 3].map(|next| vector[(axis + next) % 3]));
        let normal = |crossing: Crossing| {
            let [a, b, c] = triangles[crossing.triangle as usize].map(turn);
            (b - a).cross(c - a).normalize_or_zero()
        };
        for [entry, exit] in spans_inside(&crossings(triangles.iter().map(|corners| corners.map(turn)))?) {
            let nodes = |margin: f32| {
                let depths = (entry.depth - margin).ceil() as u32
                    ..((exit.depth + margin).ceil() as u32).min(size[axis]);
                let node = move |depth| {
                    UVec3::from([2, 3, 4].map(|next| entry.ray.as_uvec2().extend(depth)[(next - axis) % 3]))
                };
                depths.map(move |depth| index_of(node(depth), size))
            };
            if axis == 0 {
                nodes(0.0).for_each(|node| values[node] = -values[node]);
            }
            // Faces that are not back to back are those of an edge that the ray only clips.
            let [front, back] = [entry, exit].map(normal);
            if front.dot(back) < -0.7
                && front.z.abs() > 0.5
                && (exit.depth - entry.depth) * front.z.abs() < THINNEST
            {
                nodes(MARGIN).for_each(|node| is_thin[node] = true);
            }
        }
    }
    values
        .iter_mut()
        .zip(is_thin)
        .filter(|(_, is_thin)| *is_thin)
        .for_each(|(value, _)| *value -= THINNEST / 2.0);
    Ok(values)
}
