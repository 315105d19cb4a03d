//! The triangles of a glTF file's default scene.

use std::collections::HashSet;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use glam::{Mat3, Mat4, Quat, Vec3, Vec4Swizzles};
use gltf_json::mesh::{Mode, Primitive, Semantic};
use gltf_json::validation::Checked;
use gltf_json::{Index, Node, Root, Value};

use super::accessor::{Document, valid};
use super::{Geometry, MeshVertex};
use crate::{Error, Result};

type Beside<'a> = &'a dyn Fn(&str) -> Result<Vec<u8>>;

const COMPRESSIONS: [(&str, &str); 2] = [("draco", "Draco"), ("meshopt", "meshopt")];
/// In all the buffers of a file.
const MAX_BYTES: usize = 1 << 29;

pub fn binary(bytes: &[u8], beside: Beside) -> Result<Geometry> {
    /// A chunk's content, and what follows it.
    fn chunk(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
        bytes.get(8..)?.split_at_checked(u32::from_le_bytes(*bytes.first_chunk()?) as usize)
    }
    if bytes.get(4) == Some(&1) {
        return Err(old_version("1.0"));
    }
    let (text, rest) = bytes.get(12..).and_then(chunk).ok_or_else(|| Error::damaged("it ends early"))?;
    json(text, chunk(rest).unwrap_or_default().0, beside)
}

/// `embedded` is a binary file's own buffer.
pub fn json(text: &[u8], embedded: &[u8], beside: Beside) -> Result<Geometry> {
    let root = parse(text)?;
    let (mut buffers, mut total) = (Vec::new(), 0);
    for buffer in &root.buffers {
        total += buffers
            .push_mut(buffer.uri.as_deref().map_or_else(|| Ok(embedded.into()), |uri| fetch(uri, beside))?)
            .len();
        if total > MAX_BYTES {
            return Err(Error::effect(format!("has buffers of over {MAX_BYTES} bytes in all")));
        }
    }
    let (document, mut mesh) = (Document { root, buffers }, Triangles::default());
    for (index, transform) in placed_meshes(&document)? {
        document
            .get(index)?
            .primitives
            .iter()
            .try_for_each(|primitive| mesh.add(&document, primitive, transform))?;
    }
    if mesh.triangles.is_empty() && mesh.has_others {
        return Err(Error::effect("has only points or lines, and no triangles"));
    }
    Geometry::new(mesh.vertices, mesh.triangles)
}

fn parse(text: &[u8]) -> Result<Root> {
    let mut whole: Value = gltf_json::deserialize::from_slice(text).map_err(Error::damaged)?;
    match whole["asset"]["version"].as_str() {
        Some(version) if version.starts_with('2') && !whole["meshes"].is_object() => {}
        // Files of the first version often name none, and have tables where the second has lists.
        Some(version) if !version.starts_with('2') => return Err(old_version(version)),
        _ if whole["meshes"].is_object() => return Err(old_version("1.0")),
        _ => return Err(Error::effect("is JSON, but not glTF: it has no `asset.version`")),
    }
    for extension in whole["extensionsRequired"].as_array().into_iter().flatten().filter_map(Value::as_str) {
        if let Some((_, name)) = COMPRESSIONS.iter().find(|(part, _)| extension.contains(part)) {
            return Err(Error::effect(format!(
                "is compressed with {name} ({extension}): export it uncompressed"
            )));
        }
    }
    // A flaw in what is not read is no reason to refuse it.
    let needed = ["asset", "scene", "scenes", "nodes", "meshes", "accessors", "bufferViews", "buffers"];
    whole.as_object_mut().into_iter().for_each(|whole| whole.retain(|key, _| needed.contains(&key.as_str())));
    gltf_json::deserialize::from_value(whole).map_err(Error::damaged)
}

fn old_version(version: &str) -> Error {
    Error::effect(format!("is glTF {version}, but only glTF 2.0 can be read: export it again"))
}

fn fetch(uri: &str, beside: Beside) -> Result<Vec<u8>> {
    match uri.strip_prefix("data:").and_then(|rest| rest.split_once(',')) {
        Some((_, encoded)) => STANDARD_NO_PAD.decode(encoded.trim_end_matches('=')).map_err(Error::damaged),
        None => beside(&percent_encoding::percent_decode_str(uri).decode_utf8_lossy().replace('\\', "/")),
    }
}

/// With no scene, each mesh counts once.
fn placed_meshes(document: &Document) -> Result<Vec<(Index<gltf_json::Mesh>, Mat4)>> {
    let Root { scene, scenes, meshes, .. } = &document.root;
    if scenes.is_empty() {
        return Ok((0..meshes.len() as u32).map(|index| (Index::new(index), Mat4::IDENTITY)).collect());
    }
    let tops = &document.get(scene.unwrap_or(Index::new(0)))?.nodes;
    let (mut waiting, mut seen, mut placed) = (Vec::new(), HashSet::new(), Vec::new());
    waiting.extend(tops.iter().rev().map(|&index| (index, Mat4::IDENTITY)));
    while let Some((index, outer)) = waiting.pop() {
        if !seen.insert(index.value()) {
            return Err(Error::damaged(format!("node {index} has two parents")));
        }
        let node = document.get(index)?;
        let transform = outer * transform_of(node);
        // A skin puts its vertices in the world, wherever its node is.
        placed.extend(node.mesh.zip(Some(if node.skin.is_some() { Mat4::IDENTITY } else { transform })));
        waiting.extend(node.children.iter().flatten().rev().map(|&child| (child, transform)));
    }
    Ok(placed)
}

fn transform_of(node: &Node) -> Mat4 {
    node.matrix.as_ref().map(Mat4::from_cols_array).unwrap_or_else(|| {
        Mat4::from_scale_rotation_translation(
            node.scale.map_or(Vec3::ONE, Vec3::from),
            node.rotation.map_or(Quat::IDENTITY, |turn| Quat::from_array(turn.0).normalize()),
            node.translation.unwrap_or_default().into(),
        )
    })
}

#[derive(Default)]
struct Triangles {
    vertices: Vec<MeshVertex>,
    triangles: Vec<[u32; 3]>,
    has_others: bool,
    /// Primitives and indices so far, which bounds the time that a file can take by naming them again and again.
    work: u64,
}

impl Triangles {
    fn add(&mut self, document: &Document, primitive: &Primitive, transform: Mat4) -> Result<()> {
        let (mode, first) = (valid(primitive.mode)?, self.vertices.len());
        let attribute = |name| primitive.attributes.get(&Checked::Valid(name)).copied();
        let is_surface = matches!(mode, Mode::Triangles | Mode::TriangleStrip | Mode::TriangleFan);
        self.has_others |= !is_surface;
        self.work += 1;
        Geometry::check_size(0, self.work / 4)?;
        let Some(positions) = attribute(Semantic::Positions).filter(|_| is_surface) else { return Ok(()) };
        let count = document.get(positions)?.count.0;
        let corners = primitive
            .indices
            .map_or(Ok(count), |indices| document.get(indices).map(|indices| indices.count.0))?;
        self.work = self.work.saturating_add(corners);
        Geometry::check_size(count.saturating_add(first as u64), self.work / 4)?;

        let read = |name| match attribute(name) {
            Some(index) if document.get(index)?.count.0 == count => document.read(index),
            Some(_) => Err(Error::damaged("a primitive's attributes differ in number")),
            None => Ok(Vec::new()),
        };
        let place =
            |position: glam::DVec4| MeshVertex::new(transform.transform_point3(position.as_vec4().xyz()));
        self.vertices.extend(document.read(positions)?.into_iter().map(place));
        let (vertices, to_normal) =
            (&mut self.vertices[first..], Mat3::from_mat4(transform).inverse().transpose());
        for (vertex, normal) in vertices.iter_mut().zip(read(Semantic::Normals)?) {
            vertex.normal = (to_normal * normal.as_vec4().xyz()).normalize_or_zero();
        }
        vertices
            .iter_mut()
            .zip(read(Semantic::TexCoords(0))?)
            .for_each(|(vertex, uv)| vertex.uv = uv.as_vec4().xy());
        vertices
            .iter_mut()
            .zip(read(Semantic::Colors(0))?)
            .for_each(|(vertex, color)| vertex.color = color.as_vec4());

        let indices: Vec<u32> = match primitive.indices {
            Some(indices) => document.read(indices)?.iter().map(|index| index.x as u32).collect(),
            None => (0..count as u32).collect(),
        };
        if let Some(index) = indices.iter().find(|&&index| u64::from(index) >= count) {
            return Err(Error::damaged(format!(
                "a triangle names vertex {index}, but there are only {count}"
            )));
        }
        let is_mirrored = transform.determinant() < 0.0;
        for start in (0..indices.len().saturating_sub(2)).step_by(if mode == Mode::Triangles { 3 } else { 1 })
        {
            let [a, b, c] = [if mode == Mode::TriangleFan { 0 } else { start }, start + 1, start + 2]
                .map(|at| first as u32 + indices[at]);
            let is_reversed = is_mirrored != (mode == Mode::TriangleStrip && start % 2 == 1);
            self.triangles.push(if is_reversed { [a, c, b] } else { [a, b, c] });
        }
        Ok(())
    }
}
