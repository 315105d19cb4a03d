//! Gathers the primitives of a glTF file into one list of triangles, in the pose that the file gives them.

use glam::{Mat3, Mat4, Vec4, Vec4Swizzles};
use gltf_json::mesh::{Mode, Primitive, Semantic};
use gltf_json::validation::Checked;
use gltf_json::{Accessor, Index, Value};

use super::accessor::{Document, valid};
use super::scene::{Placed, Scene};
use super::texture::Mapping;
use crate::asset::mesh::{Geometry, MeshVertex};
use crate::{Error, Result};

/// What a primitive or a morph target costs before any of its numbers are read, as so many values.
const OVERHEAD: usize = 8;

#[derive(Default)]
pub struct Triangles {
    vertices: Vec<MeshVertex>,
    triangles: Vec<[u32; 3]>,
    has_points_or_lines: bool,
}

impl Triangles {
    /// Adds the primitive with this number in its mesh.
    pub fn add(
        &mut self,
        scene: &Scene,
        placed: &Placed,
        number: usize,
        primitive: &Primitive,
    ) -> Result<()> {
        let (document, mode) = (scene.document, valid(primitive.mode)?);
        let is_surface = matches!(mode, Mode::Triangles | Mode::TriangleStrip | Mode::TriangleFan);
        self.has_points_or_lines |= !is_surface;
        document.spend(OVERHEAD)?;
        let positions = primitive.attributes.get(&Checked::Valid(Semantic::Positions));
        let Some(&positions) = positions.filter(|_| is_surface) else { return Ok(()) };
        let count = document.get(positions)?.count.0;
        let triangles = self.read_triangles(document, primitive, mode, count)?;

        // Several primitives often share one list of vertices, so only those that this one uses are read.
        let mut used: Vec<u32> = triangles.as_flattened().to_vec();
        used.sort_unstable();
        used.dedup();
        let first = self.vertices.len();
        Geometry::check_size((first + used.len()) as u64, 0)?;
        let attributes = Attributes { document, primitive, count, used: &used };
        let mapping = attributes.mapping();
        let mut vertices = attributes.vertices(positions, mapping.set)?;
        attributes.morph(placed, number, mapping.set, &mut vertices)?;
        if attributes.named(Semantic::TexCoords(mapping.set)).is_some() {
            vertices.iter_mut().for_each(|vertex| vertex.uv = mapping.transform.transform_point2(vertex.uv));
        }

        let skinned = attributes.skin(scene, placed)?;
        let transform = |vertex: usize| skinned.get(vertex).unwrap_or(&placed.transform);
        for (index, vertex) in vertices.iter_mut().enumerate() {
            vertex.position = transform(index).transform_point3(vertex.position);
            let to_normal = Mat3::from_mat4(*transform(index)).inverse().transpose();
            vertex.normal = (to_normal * vertex.normal).normalize_or_zero();
        }
        self.vertices.append(&mut vertices);
        self.triangles.extend(triangles.into_iter().map(|triangle| {
            let [a, b, c] = triangle.map(|vertex| used.partition_point(|&other| other < vertex));
            let is_mirrored = transform(a).determinant() < 0.0;
            if is_mirrored { [a, c, b] } else { [a, b, c] }.map(|vertex| (first + vertex) as u32)
        }));
        Ok(())
    }

    pub fn finish(self) -> Result<Geometry> {
        if self.triangles.is_empty() && self.has_points_or_lines {
            return Err(Error::effect("has only points or lines, and no triangles"));
        }
        Geometry::new(self.vertices, self.triangles)
    }

    /// A primitive's triangles, as indices among its `count` vertices.
    fn read_triangles(
        &self,
        document: &Document,
        primitive: &Primitive,
        mode: Mode,
        count: u64,
    ) -> Result<Vec<[u32; 3]>> {
        let corners = match primitive.indices {
            Some(indices) => document.get(indices)?.count.0,
            None => count,
        };
        let wanted = if mode == Mode::Triangles { corners / 3 } else { corners.saturating_sub(2) };
        Geometry::check_size(count, wanted.saturating_add(self.triangles.len() as u64))?;
        let mut indices: Vec<u32> = (0..corners as u32).collect();
        if let Some(accessor) = primitive.indices {
            indices = document.read(accessor, &indices)?.iter().map(|index| index.x as u32).collect();
        }
        if let Some(index) = indices.iter().find(|&&index| u64::from(index) >= count) {
            return Err(Error::damaged(format!(
                "a triangle names vertex {index}, but there are only {count}"
            )));
        }
        let corners_of = |triangle: usize| match mode {
            Mode::TriangleFan => [0, triangle + 1, triangle + 2],
            Mode::TriangleStrip if triangle % 2 == 1 => [triangle, triangle + 2, triangle + 1],
            Mode::TriangleStrip => [triangle, triangle + 1, triangle + 2],
            _ => [0, 1, 2].map(|corner| 3 * triangle + corner),
        };
        Ok((0..wanted as usize).map(|triangle| corners_of(triangle).map(|corner| indices[corner])).collect())
    }
}

/// Reads what a primitive says of the vertices that it uses.
struct Attributes<'a> {
    document: &'a Document,
    primitive: &'a Primitive,
    /// How many vertices it has, and which of them are used.
    count: u64,
    used: &'a [u32],
}

impl Attributes<'_> {
    fn named(&self, name: Semantic) -> Option<Index<Accessor>> {
        self.primitive.attributes.get(&Checked::Valid(name)).copied()
    }

    /// It is empty if there is no such accessor.
    fn read(&self, accessor: Option<Index<Accessor>>) -> Result<Vec<Vec4>> {
        let Some(accessor) = accessor else { return Ok(Vec::new()) };
        if self.document.get(accessor)?.count.0 != self.count {
            return Err(Error::damaged("a primitive's attributes differ in number"));
        }
        Ok(self.document.read(accessor, self.used)?.iter().map(|value| value.as_vec4()).collect())
    }

    /// How the material uses texture coordinates. If the primitive lacks the set that it names, the first stands in.
    fn mapping(&self) -> Mapping {
        let material = self.primitive.material.map(|index| &self.document.json["materials"][index.value()]);
        let mapping = Mapping::of(material.unwrap_or(&Value::Null));
        Mapping { set: self.named(Semantic::TexCoords(mapping.set)).map_or(0, |_| mapping.set), ..mapping }
    }

    /// The vertices as they are stored, with one set of their texture coordinates.
    fn vertices(&self, positions: Index<Accessor>, uv_set: u32) -> Result<Vec<MeshVertex>> {
        let mut vertices: Vec<MeshVertex> =
            self.read(Some(positions))?.into_iter().map(|position| MeshVertex::new(position.xyz())).collect();
        for (vertex, uv) in vertices.iter_mut().zip(self.read(self.named(Semantic::TexCoords(uv_set)))?) {
            vertex.uv = uv.xy();
        }
        for (vertex, normal) in vertices.iter_mut().zip(self.read(self.named(Semantic::Normals))?) {
            vertex.normal = normal.xyz();
        }
        for (vertex, color) in vertices.iter_mut().zip(self.read(self.named(Semantic::Colors(0)))?) {
            vertex.color = color;
        }
        Ok(vertices)
    }

    /// Adds the morph targets of the mesh's primitive with this number, by the node's weights or else by the mesh's.
    fn morph(&self, placed: &Placed, number: usize, uv_set: u32, vertices: &mut [MeshVertex]) -> Result<()> {
        type Apply = fn(&mut MeshVertex, Vec4);
        let weights =
            placed.weights.or(self.document.get(placed.mesh)?.weights.as_deref()).unwrap_or_default();
        // `gltf_json` leaves out the changes to texture coordinates and colours.
        let targets =
            self.document.json["meshes"][placed.mesh.value()]["primitives"][number]["targets"].as_array();
        let attributes: [(&str, Apply); 4] = [
            ("POSITION", |vertex, change| vertex.position += change.xyz()),
            ("NORMAL", |vertex, change| vertex.normal += change.xyz()),
            (&format!("TEXCOORD_{uv_set}"), |vertex, change| vertex.uv += change.xy()),
            ("COLOR_0", |vertex, change| vertex.color += change.with_w(0.0)),
        ];
        for (target, &weight) in targets.into_iter().flatten().zip(weights) {
            self.document.spend(OVERHEAD)?;
            for (name, apply) in attributes.into_iter().filter(|_| weight != 0.0) {
                let accessor =
                    target[name].as_u64().map(|index| Index::new(index.min(u32::MAX.into()) as u32));
                vertices
                    .iter_mut()
                    .zip(self.read(accessor)?)
                    .for_each(|(vertex, change)| apply(vertex, weight * change));
            }
        }
        Ok(())
    }

    /// Each vertex's transform by its joints. It is empty if the primitive is not skinned.
    fn skin(&self, scene: &Scene, placed: &Placed) -> Result<Vec<Mat4>> {
        let set =
            |number: u32| self.named(Semantic::Joints(number)).zip(self.named(Semantic::Weights(number)));
        let Some(skin) = placed.skin.filter(|_| set(0).is_some()) else { return Ok(Vec::new()) };
        let matrices = scene.joint_matrices(skin)?;
        let mut sums: Vec<Mat4> = vec![Mat4::ZERO; self.used.len()];
        for (joints, weights) in (0..).map_while(set) {
            self.document.spend(OVERHEAD)?;
            let influences = self.read(Some(joints))?.into_iter().zip(self.read(Some(weights))?);
            for (sum, (joints, weights)) in sums.iter_mut().zip(influences) {
                for slot in (0..4).filter(|&slot| weights[slot] != 0.0) {
                    let missing = || Error::damaged(format!("skin {skin} has no joint {}", joints[slot]));
                    *sum += *matrices.get(joints[slot] as usize).ok_or_else(missing)? * weights[slot];
                }
            }
        }
        // The last entry of a sum is the total weight, which rounding may have left short of 1.
        Ok(sums
            .into_iter()
            .map(|sum| if sum.w_axis.w > 0.0 { sum / sum.w_axis.w } else { Mat4::IDENTITY })
            .collect())
    }
}
