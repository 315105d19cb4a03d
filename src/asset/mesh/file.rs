//! Meshes from files, told apart by how they start.

use std::cell::RefCell;
use std::path::Path;

use super::Geometry;
use crate::asset::{Files, folder_of};
use crate::{Error, Result};

const MAX_FILE_BYTES: u64 = 256 << 20;

pub fn read_mesh(files: Files, path: &Path) -> Result<Geometry> {
    if cfg!(not(feature = "meshes")) {
        return Err(Error::needs_feature(path.display(), "meshes"));
    }
    let companions = RefCell::new(Vec::new());
    let beside = |name: &str| {
        let companion = files.canonical(&folder_of(path).join(name));
        files.read(&companion, MAX_FILE_BYTES).inspect(|_| companions.borrow_mut().push(companion))
    };
    let mut geometry =
        decode_mesh(&files.read(path, MAX_FILE_BYTES)?, &beside).map_err(|error| error.in_file(path))?;
    geometry.companions = companions.take();
    Ok(geometry)
}

/// `beside` reads a file that this one names.
#[cfg(feature = "meshes")]
pub fn decode_mesh(bytes: &[u8], beside: &dyn Fn(&str) -> Result<Vec<u8>>) -> Result<Geometry> {
    if bytes.starts_with(b"glTF") {
        return super::gltf::binary(bytes, beside);
    }
    let text = crate::asset::Text::decode(bytes)?.content;
    if text.trim_start().starts_with('{') {
        super::gltf::json(text.as_bytes(), &[], beside)
    } else {
        super::obj::read(&text, beside)
    }
}

#[cfg(not(feature = "meshes"))]
pub fn decode_mesh(_: &[u8], _: &dyn Fn(&str) -> Result<Vec<u8>>) -> Result<Geometry> {
    Err(Error::needs_feature("a mesh", "meshes"))
}
