//! The pictures on particles.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::Vec4;
use serde::de::value::MapAccessDeserializer;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::keys::{Sort, opaque};
use super::source::{Source, Sourced};
use crate::asset::{Alpha, BUILT_IN_IMAGES, Encoding, Image, decode_image, frame_path, read_image};
use crate::{Error, Result};

/// The longest side of a sprite that is copied from an image of the host's, and the size that a file gives it unless it says otherwise.
const MAX_HOST_SIDE: u32 = 4096;
const USUAL_HOST_SIZE: [u32; 2] = [256; 2];

/// A picture for particles: built in, from a file, from the host's pixels, or an image that the host has on the device. Clones share the pixels.
///
/// In an effect file it is a built-in name or a path; or a table of that as `file`, with `alpha` and `data`.
/// For an image of the host's the table has `host`, `size` and `hdr` in place of `file`. Two
/// sprites are equal when their pixels are, and mean the same.
#[derive(Clone, Debug)]
pub struct Sprite {
    pub(super) pixels: Sourced<Image>,
    alpha: Option<Alpha>,
    is_data: bool,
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
        Sourced::built_in(name, BUILT_IN_IMAGES.iter().map(|sprite| (sprite.name, || Ok(sprite.image()))))
            .map(Self::plain)
    }

    /// A sprite from rows of sRGB red, green and blue and straight alpha, top row first.
    ///
    /// # Errors
    /// A side is 0 or above 8192, or `bytes` has another length than 4 × `width` × `height`.
    pub fn from_rgba8(width: u32, height: u32, bytes: &[u8]) -> Result<Self> {
        Image::check_size([width, height])?;
        let needed = 4 * width as usize * height as usize;
        if bytes.len() != needed {
            return Err(Error::effect(format!(
                "a {width}×{height} sprite has {needed} bytes, not {}",
                bytes.len()
            )));
        }
        Ok(Self::plain(Sourced::new(
            Source::Memory,
            Image::new([width, height], bytes.as_chunks().0.to_vec()),
        )))
    }

    /// A sprite from a PNG, TGA, JPEG, WebP, EXR, DDS or KTX2 file. A run of `#` in its name, as in `smoke_###.png`, stands for
    /// the numbers of a sequence of frames.
    ///
    /// # Errors
    /// The file cannot be read or decoded, or the `images` feature is off.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        Sourced::from_file(path.as_ref(), read_image).map(Self::plain)
    }

    /// A sprite from the bytes of one such file.
    ///
    /// # Errors
    /// They cannot be decoded, or the `images` feature is off.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Ok(Self::plain(Sourced::new(Source::Memory, decode_image(bytes)?)))
    }

    /// A sprite that shows the image which the host [binds](crate::Particles::bind_image) to `name`, and is white until then.
    ///
    /// The device copies that image, whatever its own size, into `width` × `height` texels of eight bits a channel.
    ///
    /// # Errors
    /// The name is empty or longer than 256 bytes, or a side is 0 or above 4096.
    pub fn from_host(name: &str, width: u32, height: u32) -> Result<Self> {
        Self::of_host(name, [width, height], false)
    }

    /// As [`from_host`](Self::from_host), but its texels are half floats, which keep colours above 1.
    ///
    /// # Errors
    /// As `from_host`.
    pub fn from_host_hdr(name: &str, width: u32, height: u32) -> Result<Self> {
        Self::of_host(name, [width, height], true)
    }

    fn of_host(name: &str, size @ [width, height]: [u32; 2], is_hdr: bool) -> Result<Self> {
        if !(1..=256).contains(&name.len()) {
            return Err(Error::effect("the name of an image of the host's must have 1 to 256 bytes"));
        }
        if !size.iter().all(|side| (1..=MAX_HOST_SIDE).contains(side)) {
            return Err(Error::effect(format!(
                "the sprite \"{name}\" is {width}×{height}, but each side must be from 1 to {MAX_HOST_SIDE}"
            )));
        }
        Ok(Self::plain(Sourced::new(Source::Memory, Image::of_host(name, size, is_hdr))))
    }

    /// The name that the host binds an image to, if it is from [`from_host`](Self::from_host).
    pub fn host_name(&self) -> Option<&str> {
        self.image().ok()?.host_name.as_deref()
    }

    /// The width and the height that the host's image is copied at, if it is from [`from_host`](Self::from_host).
    pub fn host_size(&self) -> Option<[u32; 2]> {
        self.host_name().and(self.image().ok()).map(|image| image.size)
    }

    /// Whether its texels are floats, which keep colours above 1.
    pub fn is_hdr(&self) -> bool {
        self.image().is_ok_and(|image| image.is_float())
    }

    /// With its opacity read in another way. `None` is as its file says: premultiplied for EXR, and else mostly straight.
    #[must_use]
    pub fn with_alpha(self, alpha: impl Into<Option<Alpha>>) -> Self {
        Self { alpha: alpha.into(), ..self }
    }

    /// With its channels taken as plain numbers, which are neither sRGB nor multiplied by its opacity.
    #[must_use]
    pub fn with_data(self, is_data: bool) -> Self {
        Self { is_data, ..self }
    }

    /// From [`with_alpha`](Self::with_alpha).
    pub fn alpha(&self) -> Option<Alpha> {
        self.alpha
    }

    /// From [`with_data`](Self::with_data).
    pub fn is_data(&self) -> bool {
        self.is_data
    }

    /// Its built-in name or its path. A sprite of raw pixels has none.
    pub fn name(&self) -> Option<&str> {
        self.pixels.source.name()
    }

    /// A square picture of it for an editor to show, as rows of linear, premultiplied colour. A side is at most 1024.
    pub fn thumbnail(&self, side: u16) -> Vec<Vec4> {
        let (Ok(image), side) = (self.image(), usize::from(side.min(1024))) else { return Vec::new() };
        // Each pixel is the mean of four by four places.
        let pixel = |index: usize| {
            let texel = |tap: usize| {
                let places = [index % side * 4 + tap % 4, index / side * 4 + tap / 4];
                image.texel(
                    [0, 1].map(|axis| (2 * places[axis] + 1) * image.size[axis] as usize / (8 * side)),
                    self.encoding(),
                )
            };
            (0..16).map(texel).sum::<Vec4>() / 16.0
        };
        (0..side * side).map(pixel).collect()
    }

    pub(super) fn plain(pixels: Sourced<Image>) -> Self {
        Self { pixels, alpha: None, is_data: false }
    }

    pub(crate) fn image(&self) -> Result<&Arc<Image>> {
        self.pixels.content()
    }

    pub(crate) fn encoding(&self) -> Encoding {
        let own = self.image().map_or(Alpha::Straight, |image| image.alpha);
        Encoding { alpha: self.alpha.unwrap_or(own), is_data: self.is_data }
    }

    /// How many frames it has, if it is a sequence of files.
    pub(crate) fn sequence_length(&self) -> Option<u32> {
        Some(self.image().ok()?.sequence.as_ref()?.len() as u32)
    }

    pub(super) fn size(&self) -> [u32; 2] {
        self.image().map_or([Image::MAX_SIDE; 2], |image| image.size)
    }

    /// Those on disk that it was read from.
    pub(super) fn files(&self) -> Vec<PathBuf> {
        match (self.pixels.source.origin(), self.image().ok().and_then(|image| image.sequence.clone())) {
            (Some(pattern), Some(numbers)) => numbers.map(|number| frame_path(pattern, number)).collect(),
            (path, _) => Vec::from_iter(path.map(Path::to_owned)),
        }
    }

    fn named(name: &str) -> Result<Self> {
        if Source::is_path(name) { Ok(Self::plain(Sourced::unread(name))) } else { Self::built_in(name) }
    }
}

opaque! {
    Sprite: Sort::Opaque("Sprite"), Self::deserialize;
}

impl PartialEq for Sprite {
    fn eq(&self, other: &Self) -> bool {
        self.pixels == other.pixels && self.encoding() == other.encoding()
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Spelt {
    file: Option<String>,
    host: Option<String>,
    size: Option<[u32; 2]>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    hdr: bool,
    alpha: Option<Alpha>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    data: bool,
}

impl Serialize for Sprite {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (alpha, data) = (self.alpha, self.is_data);
        if let Ok(image) = self.image()
            && image.host_name.is_some()
        {
            let (host, size) =
                (image.host_name.clone(), Some(image.size).filter(|&size| size != USUAL_HOST_SIZE));
            return Spelt { file: None, host, size, hdr: image.is_float(), alpha, data }
                .serialize(serializer);
        }
        if alpha.is_none() && !data {
            return self.pixels.serialize(serializer);
        }
        Spelt { file: Some(self.pixels.spelling()?.into()), host: None, size: None, hdr: false, alpha, data }
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Sprite {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(NameOrTable)
    }
}

struct NameOrTable;

impl<'de> de::Visitor<'de> for NameOrTable {
    type Value = Sprite;

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("the name of a sprite, or { file, alpha, data }")
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<Sprite, E> {
        Sprite::named(name).map_err(E::custom)
    }

    fn visit_map<A: de::MapAccess<'de>>(self, table: A) -> Result<Sprite, A::Error> {
        let Spelt { file, host, size, hdr, alpha, data } =
            Spelt::deserialize(MapAccessDeserializer::new(table))?;
        let sprite: Result<Sprite, A::Error> = match (file, host) {
            (None, None) => Err(de::Error::missing_field("file")),
            (None, Some(name)) => {
                Sprite::of_host(&name, size.unwrap_or(USUAL_HOST_SIZE), hdr).map_err(de::Error::custom)
            }
            (Some(file), None) if size.is_none() && !hdr => self.visit_str(&file),
            (Some(_), _) => {
                Err(de::Error::custom("a sprite with a `file` cannot have `host`, `size` or `hdr`"))
            }
        };
        sprite.map(|sprite| sprite.with_alpha(alpha).with_data(data))
    }
}
