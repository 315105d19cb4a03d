//! One texture with the sprites of all the scenarios. It has no mips.

use ash_particles::glam::Vec2;

use crate::sprites;
use crate::zoo::plan::{FRAMES, Picture};

pub const WIDTH: u32 = 512;
pub const HEIGHT: u32 = 256;
/// The side of every frame, in texels.
const SIDE: u32 = 64;

#[derive(Clone, Copy)]
pub enum Sprite {
    Zoo(Picture),
    /// The puff with five lobes that the `sprites` scenario draws.
    Lobes,
}

impl Sprite {
    const ALL: [Self; 4] =
        [Self::Zoo(Picture::Flipbook), Self::Zoo(Picture::Puff), Self::Zoo(Picture::Ring), Self::Lobes];

    /// The column of texels at which it starts. All lie along the top.
    fn left(self) -> u32 {
        match self {
            Self::Zoo(Picture::Flipbook) => 0,
            Self::Zoo(Picture::Puff) => FRAMES * SIDE,
            Self::Zoo(Picture::Ring) => (FRAMES + 1) * SIDE,
            Self::Lobes => (FRAMES + 2) * SIDE,
        }
    }

    /// The texture coordinates of a place in the frame that a particle shows at `progress`. That place runs from 0 to 1.
    pub fn coordinates(self, progress: f32, place: Vec2) -> Vec2 {
        let frames: u32 = if matches!(self, Self::Zoo(Picture::Flipbook)) { FRAMES * FRAMES } else { 1 };
        let frame: u32 = ((progress * frames as f32) as u32).min(frames - 1);
        let corner = Vec2::new((self.left() + frame % FRAMES * SIDE) as f32, (frame / FRAMES * SIDE) as f32);
        (corner + 0.5 + place * (SIDE - 1) as f32) / Vec2::new(WIDTH as f32, HEIGHT as f32)
    }
}

/// Its rows, in sRGB with straight alpha.
pub fn pixels() -> Vec<u8> {
    let mut sheet: Vec<u8> = vec![0; (4 * WIDTH * HEIGHT) as usize];
    for sprite in Sprite::ALL {
        let (side, pixels): (u32, Vec<u8>) = match sprite {
            Sprite::Zoo(picture) => picture.pixels(),
            Sprite::Lobes => (sprites::plan::SIDE, sprites::plan::pixels()),
        };
        for (row, own) in sheet.chunks_mut(4 * WIDTH as usize).zip(pixels.chunks(4 * side as usize)) {
            row[4 * sprite.left() as usize..][..own.len()].copy_from_slice(own);
        }
    }
    sheet
}
