//! The pictures on particles.

use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::asset::{BUILT_IN_IMAGES, Files, Image, ImageCache, Reference, decode_image, read_image};
use crate::suggest::nearest;
use crate::{Error, Result};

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

impl Sprite {
    /// The names that [`built_in`](Self::built_in) knows.
    pub fn built_in_names() -> impl Iterator<Item = &'static str> {
        BUILT_IN_IMAGES.iter().map(|sprite| sprite.name)
    }

    /// A sprite that the library generates, such as `"glow"` or `"flame"`.
    ///
    /// # Errors
    /// There is none of that name.
    pub fn built_in(name: &str) -> Result<Self> {
        let found = BUILT_IN_IMAGES.iter().find(|sprite| sprite.name.eq_ignore_ascii_case(name));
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
        Image::check_size([width, height])?;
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
        Ok(Self { name: Name::File(Reference::at(path)), image: Some(read_image(Files::Disk, path)?.into()) })
    }

    /// A sprite from the bytes of a PNG or DDS file.
    ///
    /// # Errors
    /// They cannot be decoded, or the `images` feature is off.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Ok(Self { name: Name::Nameless, image: Some(decode_image(bytes)?.into()) })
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

    /// Reads its file, if it names one, from the effect's folder.
    pub(super) fn read(&mut self, files: Files, folder: &Path, images: &mut ImageCache) -> Result<()> {
        if let Name::File(reference) = &mut self.name {
            self.image = Some(images.read(files, reference.resolve(files, folder))?);
        }
        Ok(())
    }

    pub(super) fn size(&self) -> [u32; 2] {
        self.image.as_ref().map_or([Image::MAX_SIDE; 2], |image| image.size)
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
