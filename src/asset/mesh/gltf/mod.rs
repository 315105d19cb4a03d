//! The triangles of a glTF file's default scene.

mod accessor;
mod primitive;
mod scene;
mod texture;

use accessor::Document;
use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use gltf_json::{Root, Value};
use primitive::Triangles;
use scene::Scene;

use super::Geometry;
use crate::{Error, Result};

type Beside<'a> = &'a dyn Fn(&str) -> Result<Vec<u8>>;

const COMPRESSIONS: [(&str, &str); 2] = [("draco", "Draco"), ("meshopt", "meshopt")];
/// How the names of the extensions start that a file may require. They are applied, or they leave its triangles alone.
const KNOWN_EXTENSIONS: [&str; 11] = [
    "KHR_mesh_quantization",
    "KHR_materials_",
    "KHR_texture_",
    "KHR_techniques_",
    "KHR_lights_",
    "KHR_animation_",
    "KHR_xmp",
    "EXT_texture_",
    "EXT_lights_",
    "MSFT_texture_",
    "MSFT_packing_",
];
/// The most bytes in all the buffers of a file.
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
    let (root, json) = parse(text)?;
    let (mut buffers, mut total) = (Vec::new(), 0);
    for buffer in &root.buffers {
        total += buffers
            .push_mut(buffer.uri.as_deref().map_or_else(|| Ok(embedded.into()), |uri| fetch(uri, beside))?)
            .len();
        if total > MAX_BYTES {
            return Err(Error::effect(format!("has buffers of over {MAX_BYTES} bytes in all")));
        }
    }
    let (document, mut mesh) = (Document::new(root, json, buffers), Triangles::default());
    let scene = Scene::of(&document)?;
    for placed in &scene.meshes {
        for (number, primitive) in document.get(placed.mesh)?.primitives.iter().enumerate() {
            mesh.add(&scene, placed, number, primitive)?;
        }
    }
    mesh.finish()
}

/// Returns the parts that every mesh needs, and the whole file, from which the rest is read only if a mesh uses it.
fn parse(text: &[u8]) -> Result<(Root, Value)> {
    let whole: Value = gltf_json::deserialize::from_slice(text).map_err(Error::damaged)?;
    match whole["asset"]["version"].as_str() {
        Some(version) if version.starts_with('2') && !whole["meshes"].is_object() => {}
        // Files of the first version often name none, and have tables where the second has lists.
        Some(version) if !version.starts_with('2') => return Err(old_version(version)),
        _ if whole["meshes"].is_object() => return Err(old_version("1.0")),
        _ => return Err(Error::effect("is JSON, but not glTF: it has no `asset.version`")),
    }
    check_extensions(&whole)?;
    // A flaw in what is not read is no reason to refuse it.
    let needed = ["asset", "scene", "scenes", "nodes", "meshes", "accessors", "bufferViews", "buffers"];
    let mut root: Value = needed.into_iter().filter_map(|key| Some((key, whole.get(key)?.clone()))).collect();
    // A scene may be empty, as Blender writes one, but `gltf_json` insists on its list of nodes.
    let scenes = root.get_mut("scenes").and_then(Value::as_array_mut).into_iter().flatten();
    for scene in scenes.filter_map(Value::as_object_mut) {
        scene.entry("nodes").or_insert(Value::Array(Vec::new()));
    }
    Ok((gltf_json::deserialize::from_value(root).map_err(Error::damaged)?, whole))
}

fn check_extensions(whole: &Value) -> Result<()> {
    let required = whole["extensionsRequired"].as_array().into_iter().flatten().filter_map(Value::as_str);
    let unknown: Vec<&str> =
        required.filter(|name| !KNOWN_EXTENSIONS.iter().any(|start| name.starts_with(start))).collect();
    for extension in &unknown {
        if let Some((_, name)) = COMPRESSIONS.iter().find(|(part, _)| extension.contains(part)) {
            return Err(Error::effect(format!(
                "is compressed with {name} ({extension}): export it uncompressed"
            )));
        }
    }
    if unknown.is_empty() { Ok(()) } else { Err(unsupported(&unknown.join(" and "))) }
}

fn unsupported(extension: &str) -> Error {
    Error::effect(format!("needs {extension}, which cannot be read: export it without that"))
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
