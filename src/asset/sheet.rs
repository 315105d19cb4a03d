//! Cuts a sprite into square frames with mips, in the form that the GPU filters correctly.
//!
//! Texels are premultiplied in linear light before any filtering. That is what keeps the colour of
//! invisible pixels, often black, from showing as a fringe.

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock, Mutex, Weak};

use glam::{Vec2, Vec4};

use super::Image;
use crate::sync::lock;

/// Smaller frames are enlarged to this, so that a tiny sprite is not mostly border.
const MIN_SIDE: u32 = 4;

/// One frame: its mips from the largest down to 1×1, premultiplied and then sRGB-encoded.
pub type Mips = Vec<Vec<[u8; 4]>>;

/// How an image is made into frames.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cut {
    pub grid: [u32; 2],
    /// Whether a frame is enlarged by repeating its pixels, rather than by blending them.
    pub is_pixelated: bool,
}

/// An image's fingerprint, and its cut.
pub type SheetKey = (u64, Cut);

/// The sheets that something still holds, so that none is cut twice. Any thread can use it.
#[derive(Default)]
pub struct SheetCache(Mutex<BTreeMap<SheetKey, Weak<Sheet>>>);

impl SheetCache {
    pub fn sheet(&self, image: &Image, cut: Cut) -> Arc<Sheet> {
        let known = lock(&self.0).get(&(image.fingerprint, cut)).and_then(Weak::upgrade);
        known.unwrap_or_else(|| {
            let sheet = Arc::new(Sheet::new(image, cut));
            let mut sheets = lock(&self.0);
            sheets.retain(|_, sheet| sheet.strong_count() > 0);
            sheets.insert(sheet.key, Arc::downgrade(&sheet));
            sheet
        })
    }
}

/// A sprite cut into frames.
pub struct Sheet {
    pub key: SheetKey,
    pub frames: Vec<Mips>,
    pub side: u32,
    /// Linear and premultiplied.
    pub mean_color: Vec4,
}

impl Sheet {
    /// The side of the frames of `image`, a power of two.
    pub fn frame_side(image: &Image, [columns, rows]: [u32; 2]) -> u32 {
        image.size[0].div_ceil(columns).max(image.size[1].div_ceil(rows)).next_power_of_two().max(MIN_SIDE)
    }

    fn new(image: &Image, cut: Cut) -> Self {
        let frames = frames(image, cut);
        Self {
            key: (image.fingerprint, cut),
            mean_color: mean_color(&frames),
            frames,
            side: Self::frame_side(image, cut.grid),
        }
    }

    pub fn texels(&self) -> u64 {
        self.frames.len() as u64 * u64::from(self.side).pow(2)
    }
}

fn frames(image: &Image, cut @ Cut { grid, .. }: Cut) -> Vec<Mips> {
    let side = Sheet::frame_side(image, grid) as usize;
    let mips = |index| {
        let largest = (side, resample(image, cut, [index % grid[0], index / grid[0]], side));
        let levels = std::iter::successors(Some(largest), |(side, texels)| {
            (*side > 1).then(|| (side / 2, halve(texels, *side)))
        });
        levels.map(|(_, texels)| texels.into_iter().map(encode).collect()).collect()
    };
    (0..grid[0] * grid[1]).map(mips).collect()
}

fn resample(image: &Image, Cut { grid, is_pixelated }: Cut, cell: [u32; 2], side: usize) -> Vec<Vec4> {
    let to_vector = |pair: [u32; 2]| Vec2::from(pair.map(|number| number as f32));
    let size = to_vector(image.size) / to_vector(grid);
    let first = (to_vector(cell) * size).round();
    let last = ((to_vector(cell) + 1.0) * size).round() - 1.0;
    let fetch = |at: Vec2| {
        let at = at.min(last).max(first);
        decode(image.pixels[at.y as usize * image.size[0] as usize + at.x as usize])
    };
    let texel = |index: usize| {
        let center = Vec2::new((index % side) as f32, (index / side) as f32) + 0.5;
        let at = first + center / side as f32 * (last - first + 1.0) - 0.5;
        let at = if is_pixelated { at.round() } else { at };
        let (corner, weight) = (at.floor(), at - at.floor());
        let row = |start: Vec2| fetch(start).lerp(fetch(start + Vec2::X), weight.x);
        row(corner).lerp(row(corner + Vec2::Y), weight.y)
    };
    (0..side * side).map(texel).collect()
}

fn halve(texels: &[Vec4], side: usize) -> Vec<Vec4> {
    let half = side / 2;
    let mean =
        |corner: usize| [0, 1, side, side + 1].map(|step| texels[corner + step]).iter().sum::<Vec4>() / 4.0;
    (0..half * half).map(|index| mean(index / half * 2 * side + index % half * 2)).collect()
}

/// From sRGB.
pub(super) fn linear(encoded: f32) -> f32 {
    if encoded <= 0.04045 { encoded / 12.92 } else { ((encoded + 0.055) / 1.055).powf(2.4) }
}

static LINEAR: LazyLock<[f32; 256]> =
    LazyLock::new(|| std::array::from_fn(|byte| linear(byte as f32 / 255.0)));

fn decode([red, green, blue, alpha]: [u8; 4]) -> Vec4 {
    let [red, green, blue] = [red, green, blue].map(|byte| LINEAR[usize::from(byte)]);
    Vec4::new(red, green, blue, 1.0) * (f32::from(alpha) / 255.0)
}

/// Linear colour as sRGB bytes; alpha stays linear.
pub(super) fn encode(texel: Vec4) -> [u8; 4] {
    let curve = |linear: f32| {
        if linear <= 0.003_130_8 { linear * 12.92 } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 }
    };
    [curve(texel.x), curve(texel.y), curve(texel.z), texel.w].map(|channel| (channel * 255.0).round() as u8)
}

fn mean_color(frames: &[Mips]) -> Vec4 {
    let linear = |&[red, green, blue, alpha]: &[u8; 4]| {
        decode([red, green, blue, 255]).with_w(f32::from(alpha) / 255.0)
    };
    frames.iter().filter_map(|mips| mips.last()?.first()).map(linear).sum::<Vec4>() / frames.len() as f32
}
