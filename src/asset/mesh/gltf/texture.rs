//! Which texture coordinates a glTF material uses, and how `KHR_texture_transform` moves them.

use glam::{Affine2, Vec2};
use gltf_json::Value;

/// A particle has one set of coordinates, so it takes that of the first of these textures that the material has.
const TEXTURES: [&str; 6] = [
    "/pbrMetallicRoughness/baseColorTexture",
    "/extensions/KHR_materials_pbrSpecularGlossiness/diffuseTexture",
    "/emissiveTexture",
    "/normalTexture",
    "/pbrMetallicRoughness/metallicRoughnessTexture",
    "/occlusionTexture",
];

pub struct Mapping {
    /// The `n` of `TEXCOORD_n`.
    pub set: u32,
    pub transform: Affine2,
}

impl Mapping {
    /// `material` is null for a primitive that has none.
    pub fn of(material: &Value) -> Self {
        let texture = TEXTURES.iter().find_map(|path| material.pointer(path)).unwrap_or(&Value::Null);
        let extension = &texture["extensions"]["KHR_texture_transform"];
        let number = |value: &Value, default: f32| value.as_f64().map_or(default, |number| number as f32);
        let pair =
            |key: &str, default: f32| Vec2::from([0, 1].map(|axis| number(&extension[key][axis], default)));
        Self {
            set: extension["texCoord"].as_u64().or(texture["texCoord"].as_u64()).unwrap_or(0) as u32,
            // glTF turns counter-clockwise as the picture is seen, and its v points down.
            transform: Affine2::from_scale_angle_translation(
                pair("scale", 1.0),
                -number(&extension["rotation"], 0.0),
                pair("offset", 0.0),
            ),
        }
    }
}
