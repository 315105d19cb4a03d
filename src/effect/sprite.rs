//! The pictures on particles.

use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::source::Source;
use crate::asset::{AssetCache, BUILT_IN_IMAGES, Files, Image, Reference, decode_image, read_image};
use crate::suggest::nearest;
use crate::{Error, Result};

/// A picture for particles: built in, from a file, or from the host's pixels. Clones share the pixels.
///
/// In an effect file it is a built-in name, or a path to a PNG or DDS file.
#[derive(Clone)]
pub struct Sprite {
    pub(super) source: Source,
    /// `None` only while an effect's files are still to be read.
    image: Option<Arc<Image>>,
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
        Ok(Self { source: Source::BuiltIn(sprite.name), image: Some(sprite.image()) })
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
        Ok(Self { source: Source::Memory, image: Some(image.into()) })
    }

    /// A sprite from a PNG or DDS file.
    ///
    /// # Errors
    /// The file cannot be read or decoded, or the `images` feature is off.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Ok(Self {
            source: Source::File(Reference::at(path)),
            image: Some(read_image(Files::Disk, path)?.into()),
        })
    }

    /// A sprite from the bytes of a PNG or DDS file.
    ///
    /// # Errors
    /// They cannot be decoded, or the `images` feature is off.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Ok(Self { source: Source::Memory, image: Some(decode_image(bytes)?.into()) })
    }

    /// Its built-in name or its path. A sprite of raw pixels has none.
    pub fn name(&self) -> Option<&str> {
        self.source.name()
    }

    pub(crate) fn image(&self) -> Result<&Arc<Image>> {
        self.source.content(&self.image)
    }

    /// Reads its file, if it names one, from the effect's folder.
    pub(super) fn read(&mut self, files: Files, folder: &Path, cache: &mut AssetCache) -> Result<()> {
        if let Source::File(reference) = &mut self.source {
            self.image = Some(cache.image(files, reference.resolve(files, folder))?);
        }
        Ok(())
    }

    pub(super) fn size(&self) -> [u32; 2] {
        self.image.as_ref().map_or([Image::MAX_SIDE; 2], |image| image.size)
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
        self.source.serialize("a sprite of raw pixels", serializer)
    }
}

impl<'de> Deserialize<'de> for Sprite {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let name = String::deserialize(deserializer)?;
        if let Some(source) = Source::file(&name) {
            return Ok(Self { source, image: None });
        }
        Self::built_in(&name).map_err(serde::de::Error::custom)
    }
}
