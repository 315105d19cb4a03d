//! Cuts a sprite into square frames with mips, in the form that the GPU filters correctly.
//!
//! Texels are premultiplied in linear light before any filtering. That is what keeps the colour of
//! invisible pixels, often black, from showing as a fringe.

use glam::{Vec2, Vec4};

use super::outline::{Outlines, Reach};
use super::{Encoding, Image};

/// Smaller frames are enlarged to this, so that a tiny sprite is not mostly border.
const MIN_SIDE: u32 = 4;

/// How an image is made into frames.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cut {
    pub grid: [u32; 2],
    /// Whether a frame is enlarged by repeating its pixels, rather than by blending them.
    pub is_pixelated: bool,
    pub encoding: Encoding,
}

/// An image's fingerprint, and its cut.
pub type SheetKey = (u64, Cut);

/// A sprite cut into frames.
pub struct Sheet {
    pub key: SheetKey,
    /// Each one's mips, from the largest down to 1×1: sRGB bytes, or half floats.
    pub frames: Vec<Vec<u8>>,
    pub is_float: bool,
    pub side: u32,
    /// Linear and premultiplied.
    pub mean_color: Vec4,
    /// They hold for all frames.
    pub outlines: Outlines,
}

impl Sheet {
    /// The side of the frames of `image`, a power of two.
    pub fn frame_side(image: &Image, [columns, rows]: [u32; 2]) -> u32 {
        image.size[0].div_ceil(columns).max(image.size[1].div_ceil(rows)).next_power_of_two().max(MIN_SIDE)
    }

    pub fn new(image: &Image, cut @ Cut { grid: [columns, rows], .. }: Cut) -> Self {
        let side = Self::frame_side(image, cut.grid);
        let mut reach = Reach::MIDDLE;
        let frame = |index| {
            mips(
                image,
                side as usize,
                resampler(image, cut, [index % columns, index / columns], side),
                &mut reach,
            )
        };
        let (frames, means): (Vec<_>, Vec<Vec4>) = (0..columns * rows).map(frame).unzip();
        Self {
            key: (image.fingerprint, cut),
            mean_color: means.iter().sum::<Vec4>() / means.len() as f32,
            outlines: reach.outlines(),
            frames,
            is_float: image.is_float(),
            side,
        }
    }

    pub fn texels(&self) -> u64 {
        self.frames.len() as u64 * u64::from(self.side).pow(2)
    }
}

/// With the mean of the frame. Only a row of each level is held as floats, since a frame may be very large.
fn mips(
    image: &Image,
    side: usize,
    texel: impl Fn([usize; 2]) -> Vec4,
    reach: &mut Reach,
) -> (Vec<u8>, Vec4) {
    let count = side.ilog2() as usize + 1;
    let (mut levels, mut rows_above) = (vec![Vec::new(); count], vec![None::<Vec<Vec4>>; count]);
    for y in 0..side {
        let mut row: Vec<_> = (0..side).map(|x| texel([x, y])).collect();
        reach.add_row(y, &row);
        for (level, waiting) in levels.iter_mut().zip(&mut rows_above) {
            row.iter().for_each(|&texel| image.store(texel, level));
            let Some(above) = waiting.take() else {
                *waiting = Some(row);
                break;
            };
            let mean = |x: usize| (above[2 * x] + above[2 * x + 1] + row[2 * x] + row[2 * x + 1]) / 4.0;
            row = (0..row.len() / 2).map(mean).collect();
        }
    }
    (levels.concat(), rows_above.into_iter().flatten().flatten().sum())
}

/// The texels of one frame, stretched to a square.
fn resampler(image: &Image, cut: Cut, cell: [u32; 2], side: u32) -> impl Fn([usize; 2]) -> Vec4 {
    let to_vector = |pair: [u32; 2]| Vec2::from(pair.map(|number| number as f32));
    let size = to_vector(image.size) / to_vector(cut.grid);
    let first = (to_vector(cell) * size).round();
    let last = ((to_vector(cell) + 1.0) * size).round() - 1.0;
    let pixels_in_texel = (last - first + 1.0) / side as f32;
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
