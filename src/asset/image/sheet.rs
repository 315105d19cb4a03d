//! Cuts a sprite into frames with mips, in the form that the GPU filters correctly.
//!
//! Texels are premultiplied in linear light before any filtering. That is what keeps the colour of
//! invisible pixels, often black, from showing as a fringe.

use std::sync::{Arc, Mutex};

use glam::{Vec2, Vec4};

use super::outline::{Outlines, Reach};
use super::{Encoding, Image, TexelFormat};
use crate::sync::lock;

/// Shorter sides of frames are enlarged to this, so that a tiny sprite is not mostly border.
const MIN_SIDE: u32 = 4;

/// How an image is made into frames.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cut {
    pub grid: [u32; 2],
    /// Whether a frame is enlarged by repeating its pixels, rather than by blending them.
    pub is_pixelated: bool,
    pub encoding: Encoding,
    pub format: TexelFormat,
}

/// An image's fingerprint, and its cut.
pub type SheetKey = (u64, Cut);

/// A sprite cut into frames.
pub struct Sheet {
    pub key: SheetKey,
    pub image: Arc<Image>,
    /// What [`texels`](Self::texels) returns, until the device has it.
    texels: Mutex<Option<Arc<Vec<u8>>>>,
    /// It is linear and premultiplied. For an image of the host's it is not known, and is negative.
    pub mean_color: Vec4,
    /// They hold for all frames.
    pub outlines: Outlines,
}

impl Sheet {
    /// The width and the height of the frames of `image`, which are powers of two.
    pub fn frame_size(image: &Image, grid: [u32; 2]) -> [u32; 2] {
        [0, 1].map(|axis| image.size[axis].div_ceil(grid[axis].max(1)).next_power_of_two().max(MIN_SIDE))
    }

    pub fn new(image: Arc<Image>, cut: Cut) -> Self {
        let mut reach = Reach::MIDDLE;
        let (texels, mean_color) = cut_frames(&image, cut, &mut reach);
        let mean_color: Vec4 = if image.host_name.is_some() { Vec4::NEG_ONE } else { mean_color };
        let texels = Mutex::new(Some(texels.into()));
        Self { key: (image.fingerprint, cut), image, texels, mean_color, outlines: reach.outlines() }
    }

    /// Each frame's mips, from the largest down to the one whose shorter side is one block of the cut's format.
    /// If they have been forgotten, they are made again.
    pub fn texels(&self) -> Arc<Vec<u8>> {
        let (kept, mut reach) = (lock(&self.texels).clone(), Reach::MIDDLE);
        kept.unwrap_or_else(|| cut_frames(&self.image, self.key.1, &mut reach).0.into())
    }

    /// How many blocks each mip level of one frame has, from the finest on.
    pub fn texels_by_level(&self) -> impl Iterator<Item = u32> {
        let Cut { grid, format, .. } = self.key.1;
        let [width, height] = Self::frame_size(&self.image, grid).map(|side| side / format.block_side());
        (0..=width.min(height).ilog2()).map(move |level| (width >> level) * (height >> level))
    }

    /// The length of its [`texels`](Self::texels).
    pub fn bytes(&self) -> u64 {
        let Cut { grid: [columns, rows], format, .. } = self.key.1;
        self.texels_by_level().map(u64::from).sum::<u64>() * u64::from(columns * rows) * format.block_bytes()
    }

    /// Frees the memory of the texels, once the device has them.
    pub fn forget_texels(&self) {
        *lock(&self.texels) = None;
    }
}

/// The texels of all frames, and their mean.
fn cut_frames(
    image: &Image,
    cut @ Cut { grid: [columns, rows], .. }: Cut,
    reach: &mut Reach,
) -> (Vec<u8>, Vec4) {
    let (size, mut texels, mut sum) = (Sheet::frame_size(image, cut.grid), Vec::new(), Vec4::ZERO);
    for index in 0..columns * rows {
        let cell: [u32; 2] = [index % columns, index / columns];
        let (levels, mean) = mips(image, size, resampler(image, cut, cell, size), reach);
        #[cfg(feature = "images")]
        let levels = if cut.format.is_compressed() { compressed(image, &levels, size, cell) } else { levels };
        levels.into_iter().for_each(|level| texels.extend(level));
        sum += mean;
    }
    (texels, sum / (columns * rows) as f32)
}

/// Compresses the mip levels of one frame, whose place in the sheet's grid is `cell`. The last two levels are narrower than a
/// block, and are left out.
#[cfg(feature = "images")]
fn compressed(image: &Image, levels: &[Vec<u8>], size: [u32; 2], cell: [u32; 2]) -> Vec<Vec<u8>> {
    let corner: [usize; 2] = [0, 1].map(|axis| (cell[axis] * size[axis]) as usize);
    let compress = |(number, level): (usize, &Vec<u8>)| {
        super::blocks::compress(image, level, size[0] as usize >> number, (number == 0).then_some(corner))
    };
    levels[..levels.len() - 2].iter().enumerate().map(compress).collect()
}

/// The levels of one frame, and its mean. Only a row of each level is held as floats, since a frame may be very large.
fn mips(
    image: &Image,
    size: [u32; 2],
    texel: impl Fn([usize; 2]) -> Vec4,
    reach: &mut Reach,
) -> (Vec<Vec<u8>>, Vec4) {
    let [width, height] = size.map(|side| side as usize);
    let last = width.min(height).ilog2() as usize;
    let (mut levels, mut rows_above) = (vec![Vec::new(); last + 1], vec![None::<Vec<Vec4>>; last]);
    let mut coarsest: Vec<Vec4> = Vec::new();
    for y in 0..height {
        let mut row: Vec<_> = (0..width).map(|x| texel([x, y])).collect();
        reach.add_row(y, height, &row);
        for (index, level) in levels.iter_mut().enumerate() {
            row.iter().for_each(|&texel| image.store(texel, level));
            let Some(waiting) = rows_above.get_mut(index) else {
                coarsest.extend(row);
                break;
            };
            let Some(above) = waiting.take() else {
                *waiting = Some(row);
                break;
            };
            let mean = |x: usize| (above[2 * x] + above[2 * x + 1] + row[2 * x] + row[2 * x + 1]) / 4.0;
            row = (0..row.len() / 2).map(mean).collect();
        }
    }
    (levels, coarsest.iter().sum::<Vec4>() / coarsest.len() as f32)
}

/// The texels of one frame, stretched to a size.
fn resampler(image: &Image, cut: Cut, cell: [u32; 2], stretched: [u32; 2]) -> impl Fn([usize; 2]) -> Vec4 {
    let to_vector = |pair: [u32; 2]| Vec2::from(pair.map(|number| number as f32));
    let size = to_vector(image.size) / to_vector(cut.grid);
    let first = (to_vector(cell) * size).round();
    let last = ((to_vector(cell) + 1.0) * size).round() - 1.0;
    let pixels_in_texel = (last - first + 1.0) / to_vector(stretched);
    let fetch =
        move |at: Vec2| image.texel(at.min(last).max(first).to_array().map(|at| at as usize), cut.encoding);
    move |[x, y]| {
        let at = first + (Vec2::new(x as f32, y as f32) + 0.5) * pixels_in_texel - 0.5;
        if cut.is_pixelated || pixels_in_texel == Vec2::ONE {
            return fetch(at + 0.5);
        }
        let (corner, weight) = (at.floor(), at - at.floor());
        let row = |start: Vec2| fetch(start).lerp(fetch(start + Vec2::X), weight.x);
        row(corner).lerp(row(corner + Vec2::Y), weight.y)
    }
}
