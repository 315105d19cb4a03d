//! A mesh as pairs of triangles that share an edge. Each pair is drawn as a quad is, so one list and one draw serve both.

use std::collections::HashMap;

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::MeshVertex;
use crate::layout::shader_struct;

shader_struct! {
    pub struct PatchCorner {
        position: Vec3,
        /// Of the one triangle that it is a corner of, if it is the first or the last. See [`pack_direction`].
        face_normal: u32,
        uv: Vec2,
        normal: u32,
        /// The square roots of its channels, a byte each.
        color: u32,
    }
}

/// Its triangles are 0, 1, 2 and 2, 1, 3. One that has no partner repeats corner 1 as the last.
pub type Patch = [PatchCorner; 4];

pub fn of(vertices: &[MeshVertex], triangles: &[[u32; 3]]) -> Vec<Patch> {
    let corners = |triangle: &[u32; 3]| {
        let points = triangle.map(|index| vertices[index as usize]);
        let [a, b, c] = points.map(|point| point.position.as_dvec3());
        let face = (b - a).cross(c - a).normalize_or_zero().as_vec3();
        points.map(|point| corner(point, face))
    };
    // Equal vertices are one, whatever their indices.
    let key = |corner: PatchCorner| -> [u32; 8] { bytemuck::cast(PatchCorner { face_normal: 0, ..corner }) };
    let turns = |[a, b, c]: [PatchCorner; 3]| [[a, b, c], [b, c, a], [c, a, b]];

    let (mut patches, mut open_edges) = (Vec::<Patch>::new(), HashMap::new());
    for triangle in triangles.iter().map(corners) {
        let partner = turns(triangle).into_iter().find_map(|[far, from, to]| {
            let &(index, turn): &(usize, [PatchCorner; 3]) = open_edges.get(&(key(to), key(from)))?;
            Some((index, turn, far))
        });
        if let Some((index, [a, b, c], far)) = partner {
            patches[index] = [a, b, c, far];
            turns([a, b, c])
                .into_iter()
                .for_each(|[_, from, to]| _ = open_edges.remove(&(key(from), key(to))));
        } else {
            open_edges
                .extend(turns(triangle).map(|turn| ((key(turn[1]), key(turn[2])), (patches.len(), turn))));
            patches.push([0, 1, 2, 1].map(|corner| triangle[corner]));
        }
    }
    patches
}

fn corner(MeshVertex { position, normal, uv, color }: MeshVertex, face: Vec3) -> PatchCorner {
    let bytes = color.to_array().map(|channel| (channel.clamp(0.0, 1.0).sqrt() * 255.0).round() as u8);
    PatchCorner {
        position,
        face_normal: pack_direction(face),
        uv,
        normal: pack_direction(normal.normalize_or(face)),
        color: u32::from_le_bytes(bytes),
    }
}

/// As a point of an unfolded octahedron. `glsl/rotation.glsl` unpacks it.
fn pack_direction(direction: Vec3) -> u32 {
    let point = direction / direction.abs().element_sum().max(1e-20);
    let unfolded = if point.y < 0.0 { (1.0 - point.zx().abs()).copysign(point.xz()) } else { point.xz() };
    let [low, high] = unfolded.to_array().map(|share| u32::from((share * 32767.0).round() as i16 as u16));
    low | high << 16
}
