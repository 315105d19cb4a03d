//! How the materials of an OBJ file move its texture coordinates. Nothing else of them is read.

use std::collections::BTreeMap;

use glam::{Affine2, Vec2};

use crate::Result;
use crate::asset::Text;

/// The most libraries that are looked for, so that a file cannot have the same large one read without end.
const MAX_LIBRARIES: usize = 8;

/// By the name of each material, the offset and scale of its diffuse map. A library that cannot be read is passed over, since
/// meshes are often shipped without theirs.
pub fn mappings(libraries: &[String], beside: &dyn Fn(&str) -> Result<Vec<u8>>) -> BTreeMap<String, Affine2> {
    let mut mappings = BTreeMap::new();
    let read = |name: &String| beside(&name.replace('\\', "/")).and_then(|bytes| Text::decode(&bytes)).ok();
    for library in libraries.iter().take(MAX_LIBRARIES).filter_map(read) {
        let mut material: &str = "";
        for (keyword, rest) in
            library.content.lines().filter_map(|line| line.trim().split_once(char::is_whitespace))
        {
            match keyword {
                "newmtl" => material = rest.trim(),
                "map_Kd" => _ = mappings.entry(material.to_owned()).or_insert_with(|| mapping(rest)),
                _ => {}
            }
        }
    }
    mappings
}

/// The options `-s` and `-o` each have up to three numbers, of which the third is for solid textures.
fn mapping(options: &str) -> Affine2 {
    let pair = |option: &str, default: f32| {
        let words = options.split_whitespace().skip_while(|&word| word != option).skip(1);
        let mut numbers = words.map_while(|word| word.parse::<f32>().ok());
        numbers.next().map_or(Vec2::splat(default), |u| Vec2::new(u, numbers.next().unwrap_or(default)))
    };
    Affine2::from_scale_angle_translation(pair("-s", 1.0), 0.0, pair("-o", 0.0))
}
