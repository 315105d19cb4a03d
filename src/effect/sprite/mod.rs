//! The pictures on particles.

mod built_in;
#[cfg(feature = "images")]
mod decode;
pub mod frames;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::file::Reference;
use super::validate::nearest;
use crate::{Error, Result};

/// The most pixels along either side of a sprite.
const MAX_SIDE: u32 = 4096;
/// The most pixels in all the sprite files of one effect.
const MAX_PIXELS_IN_EFFECT: u64 = 1 << 26;

/// A picture for particles: built in, from a file, or from the host's pixels. Clones share the pixels.
///
/// In an effect file it is a built-in name, or a path to a PNG or DDS file.
#[derive(Clone)]
pub struct Sprite {
    name: Name,
    /// `None` only while an effect's files are still to be read.
    image: Option<Arc<Image>>,
}

#[derive(Clone, Debug)]
enum Name {
    BuiltIn(&'static str),
    File(Reference),
    Nameless,
}

/// Rows from the top, of sRGB colour and straight alpha.
pub struct Image {
    pub size: [u32; 2],
    pub pixels: Vec<[u8; 4]>,
    pub fingerprint: u64,
}

impl Image {
    fn new(size: [u32; 2], pixels: Vec<[u8; 4]>) -> Self {
        let fingerprint = crate::hash::fingerprint([bytemuck::bytes_of(&size), pixels.as_flattened()]);
        Self { size, pixels, fingerprint }
    }
}

impl Sprite {
    /// The names that [`built_in`](Self::built_in) knows.
    pub fn built_in_names() -> impl Iterator<Item = &'static str> {
        built_in::ALL.iter().map(|sprite| sprite.name)
    }

    /// A sprite that the library generates, such as `"glow"` or `"flame"`.
    ///
    /// # Errors
    /// There is none of that name.
    pub fn built_in(name: &str) -> Result<Self> {
        let found = built_in::ALL.iter().find(|sprite| sprite.name.eq_ignore_ascii_case(name));
        let hint = || nearest(name, Self::built_in_names());
        let sprite = found
            .ok_or_else(|| Error::effect(format!("no built-in sprite is called \"{name}\"{}", hint())))?;
        Ok(Self { name: Name::BuiltIn(sprite.name), image: Some(sprite.image()) })
    }

    /// A sprite from rows of sRGB red, green and blue and straight alpha, top row first.
    ///
    /// # Errors
    /// A side is 0 or above 4096, or `bytes` has another length than 4 × `width` × `height`.
    pub fn from_rgba8(width: u32, height: u32, bytes: &[u8]) -> Result<Self> {
        check_size([width, height])?;
        let needed = 4 * width as usize * height as usize;
        if bytes.len() != needed {
            return Err(Error::effect(format!(
                "a {width}×{height} sprite has {needed} bytes, not {}",
                bytes.len()
            )));
        }
        let image = Image::new([width, height], bytes.as_chunks().0.to_vec());
        Ok(Self { name: Name::Nameless, image: Some(image.into()) })
    }

    /// A sprite from a PNG or DDS file.
    ///
    /// # Errors
    /// The file cannot be read or decoded, or the `images` feature is off.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Ok(Self { name: Name::File(Reference::at(path)), image: Some(read_image(path)?.into()) })
    }

    /// Its built-in name or its path. A sprite of raw pixels has none.
    pub fn name(&self) -> Option<&str> {
        match &self.name {
            Name::BuiltIn(name) => Some(name),
            Name::File(reference) => Some(reference.spelling()),
            Name::Nameless => None,
        }
    }

    pub(crate) fn image(&self) -> Result<&Arc<Image>> {
        let name = self.name().unwrap_or_default();
        self.image
            .as_ref()
            .ok_or_else(|| Error::effect(format!("{name} was never read: use `Effect::from_file`")))
    }

    pub(super) fn size(&self) -> [u32; 2] {
        self.image.as_ref().map_or([MAX_SIDE; 2], |image| image.size)
    }

    pub(super) fn reference(&self) -> Option<&Reference> {
        if let Name::File(reference) = &self.name { Some(reference) } else { None }
    }

    pub(super) fn reference_mut(&mut self) -> Option<&mut Reference> {
        if let Name::File(reference) = &mut self.name { Some(reference) } else { None }
    }
}

/// Sprites are equal when their pixels are.
impl PartialEq for Sprite {
    fn eq(&self, other: &Self) -> bool {
        let fingerprint = |sprite: &Self| sprite.image.as_ref().map(|image| image.fingerprint);
        fingerprint(self) == fingerprint(other)
    }
}

impl std::fmt::Debug for Sprite {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_tuple("Sprite").field(&self.name().unwrap_or("raw pixels")).finish()
    }
}

impl Serialize for Sprite {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let nameless =
            || serde::ser::Error::custom("a sprite of raw pixels cannot be named in an effect file");
        serializer.serialize_str(self.name().ok_or_else(nameless)?)
    }
}

impl<'de> Deserialize<'de> for Sprite {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let name = String::deserialize(deserializer)?;
        if name.contains(['.', '/', '\\']) {
            return Ok(Self { name: Name::File(Reference::new(&name)), image: None });
        }
        Self::built_in(&name).map_err(serde::de::Error::custom)
    }
}

/// The sprite files of one effect, each read once.
#[derive(Default)]
pub(super) struct Library {
    images: HashMap<PathBuf, Arc<Image>>,
    pixels: u64,
}

impl Library {
    pub fn read(&mut self, sprite: &mut Sprite, folder: &Path) -> Result<()> {
        let Some(path) = sprite.reference_mut().map(|reference| reference.resolve(folder)) else {
            return Ok(());
        };
        if !self.images.contains_key(&path) {
            let image = read_image(&path)?;
            self.pixels += image.pixels.len() as u64;
            crate::error::within_limit("pixels in an effect's sprites", self.pixels, MAX_PIXELS_IN_EFFECT)?;
            self.images.insert(path.clone(), image.into());
        }
        sprite.image = self.images.get(&path).cloned();
        Ok(())
    }
}

#[cfg(feature = "images")]
fn read_image(path: &Path) -> Result<Image> {
    const MAX_FILE_BYTES: u64 = 256 << 20;
    decode::decode(&super::file::read_bounded(path, MAX_FILE_BYTES)?).map_err(|error| error.in_file(path))
}

#[cfg(not(feature = "images"))]
fn read_image(path: &Path) -> Result<Image> {
    Err(Error::Unsupported(format!("reading {} needs the `images` feature of ash-particles", path.display())))
}

fn check_size([width, height]: [u32; 2]) -> Result<()> {
    if (1..=MAX_SIDE).contains(&width) && (1..=MAX_SIDE).contains(&height) {
        return Ok(());
    }
    Err(Error::effect(format!("the sprite is {width}×{height}, but each side must be from 1 to {MAX_SIDE}")))
}
