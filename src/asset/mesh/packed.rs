//! A mesh as the device holds it: a header, the vertices, the triangles wound both ways, and the triangles in pairs.
//!
//! An instanced draw takes the triangles as its indices. A mesh that is sorted among quads is drawn by its pairs, which are called
//! patches, since each takes the place of a quad.

use std::collections::HashMap;
use std::ops::Range;

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::MeshVertex;
use crate::layout::{BLOCK_BYTES, shader_struct};

shader_struct! {
    pub struct PackedVertex {
        position: Vec3,
        /// Its X, Y and Z as signed numbers of 11, 11 and 10 bits, which are quick to unpack.
        normal: u32,
        uv: Vec2,
        /// The way in which U grows, as [`pack_direction`] makes it. Its lowest bit is set if V grows against the normal crossed with that.
        tangent: u32,
        /// The square roots of its channels, a byte each.
        color: u32,
    }
}

/// The indices of four vertices, and then the normals of its two triangles. Those are 0, 1, 2 and 2, 1, 3. A triangle that has no
/// partner repeats corner 1 as the last.
type Patch = [u32; PackedMesh::PATCH_WORDS];

pub struct PackedMesh {
    /// The header fills the first block. It has the number of patches, and the word at which they start.
    words: Vec<u32>,
    /// The words that hold the triangles as they were wound. As many follow for the same triangles, wound the other way.
    pub indices: Range<u32>,
    pub patches: u32,
}

impl PackedMesh {
    pub const PATCH_WORDS: usize = 6;
    pub const VERTEX_BYTES: u64 = size_of::<PackedVertex>() as u64;

    pub fn new(vertices: &[MeshVertex], triangles: &[[u32; 3]]) -> Self {
        let (vertices, triangles) = weld(vertices, triangles);
        let patches: Vec<Patch> = pair(&vertices, &triangles);
        let mut words: Vec<u32> = vec![0; BLOCK_BYTES as usize / size_of::<u32>()];
        words.extend_from_slice(bytemuck::cast_slice(&vertices));
        let first_index = words.len() as u32;
        words.extend(triangles.as_flattened());
        let indices: Range<u32> = first_index..words.len() as u32;
        words.extend(triangles.iter().flat_map(|&[a, b, c]| [a, c, b]));
        (words[0], words[1]) = (patches.len() as u32, words.len() as u32);
        words.extend(patches.as_flattened());
        Self { words, indices, patches: patches.len() as u32 }
    }

    pub fn bytes(&self) -> &[u8] {
        bytemuck::cast_slice(&self.words)
    }
}

/// Packs the vertices, so that equal ones become one whatever their indices were. Each gets the mean tangent of its triangles.
fn weld(vertices: &[MeshVertex], triangles: &[[u32; 3]]) -> (Vec<PackedVertex>, Vec<[u32; 3]>) {
    let (mut packed, mut tangents) = (Vec::<PackedVertex>::new(), Vec::<Vec3>::new());
    let mut indices: HashMap<[u32; 8], u32> = HashMap::new();
    let mut weld_triangle = |triangle: &[u32; 3]| {
        let corners: [MeshVertex; 3] = triangle.map(|index| vertices[index as usize]);
        let face: Vec3 = face_normal(corners.map(|corner| corner.position));
        let [along_u, along_v] = sprite_axes(&corners);
        corners.map(|MeshVertex { position, normal, uv, color }| {
            let normal: Vec3 = normal.normalize_or(face);
            let bytes =
                color.to_array().map(|channel| (channel.clamp(0.0, 1.0).sqrt() * 255.0).round() as u8);
            // Triangles whose sprites mirror each other must not share a vertex, or their tangents would cancel.
            let tangent: u32 = (normal.cross(along_u).dot(along_v) < 0.0).into();
            let color = u32::from_le_bytes(bytes);
            let vertex = PackedVertex { position, normal: pack_normal(normal), uv, tangent, color };
            let index: u32 = *indices.entry(bytemuck::cast(vertex)).or_insert_with(|| {
                packed.push(vertex);
                tangents.push(Vec3::ZERO);
                packed.len() as u32 - 1
            });
            tangents[index as usize] += along_u;
            index
        })
    };
    let triangles: Vec<[u32; 3]> = triangles.iter().map(&mut weld_triangle).collect();
    packed.iter_mut().zip(tangents).for_each(|(vertex, sum)| vertex.tangent |= pack_direction(sum) & !1);
    (packed, triangles)
}

fn face_normal(corners: [Vec3; 3]) -> Vec3 {
    let [a, b, c] = corners.map(Vec3::as_dvec3);
    (b - a).cross(c - a).normalize_or_zero().as_vec3()
}

/// The directions in which U and V grow across a triangle.
fn sprite_axes([a, b, c]: &[MeshVertex; 3]) -> [Vec3; 2] {
    let (first, second) = ((b.position - a.position).as_dvec3(), (c.position - a.position).as_dvec3());
    let (to_b, to_c) = ((b.uv - a.uv).as_dvec2(), (c.uv - a.uv).as_dvec2());
    [first * to_c.y - second * to_b.y, second * to_b.x - first * to_c.x]
        .map(|axis| (axis * to_b.perp_dot(to_c)).normalize_or_zero().as_vec3())
}

/// Joins each triangle to an earlier one that shares an edge with it and has no partner yet.
fn pair(vertices: &[PackedVertex], triangles: &[[u32; 3]]) -> Vec<Patch> {
    let turns = |[a, b, c]: [u32; 3]| [[a, b, c], [b, c, a], [c, a, b]];
    let mut patches: Vec<Patch> = Vec::new();
    // For each edge of a triangle that has no partner: that triangle's patch, and its third corner.
    let mut open_edges: HashMap<[u32; 2], (usize, u32)> = HashMap::new();
    for &triangle in triangles {
        let face: u32 = pack_direction(face_normal(triangle.map(|index| vertices[index as usize].position)));
        let partner = turns(triangle).into_iter().find_map(|[far, from, to]| {
            open_edges.get(&[to, from]).map(|&(patch, first)| (patch, [first, to, from, far]))
        });
        if let Some((patch, [a, b, c, far])) = partner {
            patches[patch] = [a, b, c, far, patches[patch][4], face];
            turns([a, b, c]).into_iter().for_each(|[_, from, to]| _ = open_edges.remove(&[from, to]));
        } else {
            open_edges.extend(turns(triangle).map(|[first, from, to]| ([from, to], (patches.len(), first))));
            let [a, b, c] = triangle;
            patches.push([a, b, c, b, face, face]);
        }
    }
    patches
}

fn pack_normal(normal: Vec3) -> u32 {
    let [x, y, z] =
        (normal * Vec3::new(1022.0, 1022.0, 511.0)).round().as_ivec3().to_array().map(i32::cast_unsigned);
    x & 0x7ff | (y & 0x7ff) << 11 | z << 22
}

/// As a point of an unfolded octahedron. `glsl/rotation.glsl` unpacks it.
fn pack_direction(direction: Vec3) -> u32 {
    let point = direction / direction.abs().element_sum().max(1e-20);
    let unfolded = if point.y < 0.0 { (1.0 - point.zx().abs()).copysign(point.xz()) } else { point.xz() };
    let [low, high] = unfolded.to_array().map(|share| u32::from((share * 32767.0).round() as i16 as u16));
    low | high << 16
}
