//! What the packing of an effect needs to know of the device.

use glam::Vec4;

use crate::asset::Outlines;
use crate::effect::{Look, Sprite};

/// Where a sprite's first frame is in the atlas.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cell {
    /// The word that `glsl/draw/material/atlas.glsl` describes.
    pub frame: u32,
    /// Premultiplied, over all frames.
    pub mean_color: Vec4,
    pub outlines: Outlines,
    /// The pixels across and down a frame that is drawn unfiltered, or zeros.
    pub pixels: [u32; 2],
}

/// Knows where sprites and arrays are on the device.
pub trait Placements {
    /// Where one of a look's sprites or maps is.
    fn cell(&self, look: &Look, sprite: &Sprite) -> Cell;

    /// The frame of a picture that is not cut into any others.
    fn whole_frame(&self, sprite: &Sprite) -> u32 {
        self.cell(&Look::default(), sprite).frame
    }

    /// Where a mesh, a field or a list of birthplaces starts in the buffer of arrays.
    fn first_block(&self, fingerprint: u64) -> u32;
}
