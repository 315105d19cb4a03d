//! Decoded pixels.

use std::ops::Range;
use std::sync::OnceLock;

use glam::Vec4;

use super::{Alpha, Encoding, TexelFormat};
use crate::{Error, Result};

/// Four by four texels in BC7 or BC6H.
pub type Block = [u8; 16];

pub struct Image {
    pub size: [u32; 2],
    pub(super) pixels: Pixels,
    /// Where its opacity is, as its file says or its format implies.
    pub alpha: Alpha,
    /// The numbers of the files that it was read from, if it is a sequence. Each lies below the one before.
    pub sequence: Option<Range<u32>>,
    pub fingerprint: u64,
    /// The name under which the host binds an image of its own in this one's place.
    pub host_name: Option<String>,
    /// `None` unless its file is block-compressed. It has the file's blocks if they are in the format that the device gets,
    /// and is empty otherwise.
    pub(super) blocks: Option<Vec<Block>>,
    survey: OnceLock<Survey>,
}

/// What a look through all of an image's pixels finds.
#[derive(Clone, Copy)]
pub struct Survey {
    /// Whether the fourth channel is the same everywhere.
    pub has_even_alpha: bool,
    /// Whether red or green is below 0 anywhere, as in a map of signed vectors.
    pub is_signed: bool,
}

/// Rows from the top.
pub(super) enum Pixels {
    /// sRGB.
    Bytes(Vec<[u8; 4]>),
    /// Linear.
    #[cfg(feature = "images")]
    Halves(Vec<[half::f16; 4]>),
    /// White all over, until the device copies an image of the host's in.
    White { is_float: bool },
}

impl Pixels {
    /// A NaN becomes 0, and infinity the most that a half float holds.
    #[cfg(feature = "images")]
    pub fn halve(pixel: [f32; 4]) -> [half::f16; 4] {
        pixel.map(|value| half::f16::from_f32(if value.is_nan() { 0.0 } else { value.clamp(-6e4, 6e4) }))
    }

    /// Returns false if the other is of another sort.
    pub fn append(&mut self, other: Self) -> bool {
        match (self, other) {
            (Self::Bytes(all), Self::Bytes(more)) => all.extend(more),
            #[cfg(feature = "images")]
            (Self::Halves(all), Self::Halves(more)) => all.extend(more),
            _ => return false,
        }
        true
    }

    pub fn bytes(&self) -> &[u8] {
        match self {
            Self::Bytes(pixels) => pixels.as_flattened(),
            #[cfg(feature = "images")]
            Self::Halves(pixels) => bytemuck::cast_slice(pixels),
            Self::White { .. } => &[],
        }
    }
}

impl Image {
    /// The most pixels along either side of a file.
    pub const MAX_SIDE: u32 = 8192;

    /// Makes an image of sRGB colour and straight alpha.
    pub fn new(size: [u32; 2], pixels: Vec<[u8; 4]>) -> Self {
        Self::of(size, Pixels::Bytes(pixels), Alpha::Straight, None)
    }

    pub(super) fn of(size: [u32; 2], pixels: Pixels, alpha: Alpha, sequence: Option<Range<u32>>) -> Self {
        let header = [size[0], size[1], sequence.as_ref().map_or(1, |numbers| numbers.len() as u32)];
        let fingerprint = crate::hash::fingerprint([bytemuck::bytes_of(&header), pixels.bytes()]);
        Self {
            size,
            pixels,
            alpha,
            sequence,
            fingerprint,
            host_name: None,
            blocks: None,
            survey: OnceLock::new(),
        }
    }

    /// Makes the stand-in for the image that the host will bind to a name.
    pub fn of_host(name: &str, size: [u32; 2], is_float: bool) -> Self {
        let header: [u32; 3] = [size[0], size[1], u32::MAX - u32::from(is_float)];
        Self {
            fingerprint: crate::hash::fingerprint([bytemuck::bytes_of(&header), name.as_bytes()]),
            host_name: Some(name.into()),
            // Nothing is known of its pixels, so they give no cause for a warning.
            survey: Survey { has_even_alpha: false, is_signed: false }.into(),
            ..Self::of(size, Pixels::White { is_float }, Alpha::Straight, None)
        }
    }

    pub fn check_size([width, height]: [u32; 2]) -> Result<()> {
        if (1..=Self::MAX_SIDE).contains(&width) && (1..=Self::MAX_SIDE).contains(&height) {
            return Ok(());
        }
        Err(Error::effect(format!(
            "the sprite is {width}×{height}, but each side must be from 1 to {}",
            Self::MAX_SIDE
        )))
    }

    pub fn area(&self) -> u64 {
        u64::from(self.size[0]) * u64::from(self.size[1])
    }

    pub fn is_float(&self) -> bool {
        !matches!(self.pixels, Pixels::Bytes(_) | Pixels::White { is_float: false })
    }

    pub fn is_from_blocks(&self) -> bool {
        self.blocks.is_some()
    }

    /// How the device holds it. `has_bc` says whether the host has enabled the BC formats.
    pub fn texel_format(&self, encoding: Encoding, has_bc: bool) -> TexelFormat {
        match (self.is_float(), has_bc && self.is_from_blocks()) {
            (false, false) => TexelFormat::Bytes,
            (false, true) => TexelFormat::Bc7,
            (true, true) if encoding.alpha != Alpha::Brightness => TexelFormat::Bc6h,
            (true, _) => TexelFormat::Halves,
        }
    }

    /// The bytes of one pixel, and of one texel from [`store`](Self::store).
    #[cfg(feature = "images")]
    pub(super) fn texel_bytes(&self) -> usize {
        if self.is_float() { 8 } else { 4 }
    }

    /// Sets the alpha of every pixel to 1.
    #[cfg(feature = "images")]
    pub(super) fn opaque(mut self) -> Self {
        if let Pixels::Bytes(pixels) = &mut self.pixels {
            pixels.iter_mut().for_each(|pixel| pixel[3] = u8::MAX);
        }
        Self { blocks: self.blocks, ..Self::of(self.size, self.pixels, self.alpha, self.sequence) }
    }

    pub fn survey(&self) -> Survey {
        *self.survey.get_or_init(|| {
            let [width, height] = self.size.map(|side| side as usize);
            let stored = |place| self.texel(place, Encoding { alpha: Alpha::Straight, is_data: true });
            let texels = || (0..height).flat_map(|y| (0..width).map(move |x| stored([x, y])));
            let first_alpha = stored([0, 0]).w;
            Survey {
                has_even_alpha: texels().all(|texel| texel.w == first_alpha),
                is_signed: self.is_float() && texels().any(|texel| texel.x.min(texel.y) < -0.01),
            }
        })
    }

    /// Linear and premultiplied, unless it is data.
    #[inline]
    pub fn texel(&self, [x, y]: [usize; 2], encoding: Encoding) -> Vec4 {
        let index = y * self.size[0] as usize + x;
        match &self.pixels {
            Pixels::Bytes(pixels) => encoding.of_bytes(pixels[index]),
            #[cfg(feature = "images")]
            Pixels::Halves(pixels) => encoding.of_floats(pixels[index].map(f32::from).into()),
            Pixels::White { .. } => Vec4::ONE,
        }
    }

    /// Appends a texel in the form in which the GPU gets this image.
    #[inline]
    pub(super) fn store(&self, texel: Vec4, bytes: &mut Vec<u8>) {
        /// The bits of 1 as a half float.
        const HALF_ONE: u16 = 0x3c00;
        match self.pixels {
            Pixels::Bytes(_) | Pixels::White { is_float: false } => bytes.extend(super::color::encode(texel)),
            Pixels::White { is_float: true } => bytes.extend(bytemuck::bytes_of(&[HALF_ONE; 4])),
            #[cfg(feature = "images")]
            Pixels::Halves(_) => bytes.extend(bytemuck::bytes_of(&Pixels::halve(texel.into()))),
        }
    }
}
