//! The faces of an OBJ file.

use earcut::Earcut;
use glam::{Vec2, Vec3, vec2};

use super::obj_materials::mappings;
use super::obj_statements::Statements;
use super::{Geometry, MeshVertex};
use crate::asset::image::linear;
use crate::{Error, Result};

/// `beside` reads a file that this one names.
pub fn read(text: &str, beside: &dyn Fn(&str) -> Result<Vec<u8>>) -> Result<Geometry> {
    let statements = Statements::of(text)?;
    let options = tobj::LoadOptions {
        single_index: false,
        triangulate: false,
        ignore_points: true,
        ignore_lines: true,
    };
    let no_materials = |_: &std::path::Path| Ok(Default::default());
    let mut unread = statements.text.as_bytes();
    let (models, _) = tobj::load_obj_buf(&mut unread, &options, no_materials)
        .map_err(|error| statements.fault_before(unread, error))?;
    let (mut vertices, mut triangles, mut earcut) = (Vec::new(), Vec::new(), Earcut::new());
    let (mappings, mut faces) = (mappings(&statements.libraries, beside), 0);
    let mapping_of = |face: usize| {
        let latest = statements.materials.partition_point(|&(first, _)| first <= face).checked_sub(1)?;
        mappings.get(&statements.materials[latest].1)
    };
    for tobj::Model { mesh, .. } in &models {
        let mut first = vertices.len();
        vertices.extend((0..mesh.indices.len()).filter_map(|corner| vertex(mesh, corner)));
        // There is no list of them if all faces are triangles.
        let mut sizes = mesh.face_arities.iter().map(|&size| size as usize).chain(std::iter::repeat(3));
        while let Some(face) = sizes.next().and_then(|size| vertices.get_mut(first..first + size.max(1))) {
            for vertex in face.iter_mut() {
                let uv = mapping_of(faces).map_or(vertex.uv, |mapping| mapping.transform_point2(vertex.uv));
                // In the file, v points up.
                vertex.uv = vec2(uv.x, 1.0 - uv.y);
            }
            faces += 1;
            triangles.extend(
                triangulate(face, &mut earcut)
                    .into_iter()
                    .map(|triangle| triangle.map(|corner| first as u32 + corner)),
            );
            first += face.len();
        }
    }
    if triangles.is_empty() {
        return Err(Error::effect(if statements.has_vertices {
            "has only points or lines, and no triangles"
        } else {
            "is neither glTF nor OBJ"
        }));
    }
    Geometry::new(vertices, triangles)
}

fn vertex(mesh: &tobj::Mesh, corner: usize) -> Option<MeshVertex> {
    let at = |indices: &[u32]| {
        indices.get(corner).filter(|_| indices.len() == mesh.indices.len()).map(|&index| index as usize)
    };
    let triple = |numbers: &[f32], indices| numbers.as_chunks().0.get(at(indices)?).copied().map(Vec3::from);
    let plain = MeshVertex::new(triple(&mesh.positions, &mesh.indices)?);
    let uv = at(&mesh.texcoord_indices).and_then(|index| mesh.texcoords.as_chunks().0.get(index));
    let color =
        triple(&mesh.vertex_color, &mesh.indices).filter(|_| mesh.vertex_color.len() == mesh.positions.len());
    Some(MeshVertex {
        normal: triple(&mesh.normals, &mesh.normal_indices).unwrap_or_default(),
        uv: uv.map_or(plain.uv, |&uv| uv.into()),
        // Tools write them as sRGB.
        color: color.map_or(plain.color, |color| color.map(linear).extend(1.0)),
        ..plain
    })
}

/// A fan would be wrong for a concave face.
fn triangulate(face: &[MeshVertex], earcut: &mut Earcut<f32>) -> Vec<[u32; 3]> {
    let from_first = || face.iter().map(|vertex| vertex.position - face[0].position);
    let normal: Vec3 = from_first().zip(from_first().skip(1)).map(|(a, b)| a.cross(b)).sum();
    let mut indices = Vec::<u32>::new();
    if let Some(normal) = normal.try_normalize().filter(|_| face.len() > 3) {
        let (right, up) = normal.any_orthonormal_pair();
        let flat: Vec<Vec2> = from_first().map(|place| vec2(place.dot(right), place.dot(up))).collect();
        earcut.earcut(flat.iter().map(|place| place.to_array()), &[], &mut indices);
    }
    if indices.is_empty() {
        return (2..face.len() as u32).map(|last| [0, last - 1, last]).collect();
    }
    // In the order of the face's own corners, a triangle turns as the face does.
    indices.as_chunks_mut::<3>().0.iter_mut().for_each(|triangle| triangle.sort_unstable());
    indices.as_chunks().0.to_vec()
}
