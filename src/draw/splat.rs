//! The buffer in which pixel-sized additive particles are summed. See `glsl/draw/splat.glsl`.

use super::{Formats, ViewEncoder};
use crate::Result;
use crate::gpu::{Bindings, Draw, Slice, Storage, Vertices};
use crate::layout::bytes;
use crate::shaders::constants::{OCCLUDER_CELL, OCCLUDER_LEVELS, SPLAT_TILE};

pub struct Splats {
    pub sums: Slice,
    tiles: u32,
}

impl Splats {
    /// Zeroed sums for the view, unless it has several samples or more pixels than one binding holds.
    pub fn new(encoder: &mut ViewEncoder, formats: Formats) -> Result<Option<Self>> {
        let extent = encoder.eye.area.extent;
        let cells =
            |side: u32| u64::from(extent.width.div_ceil(side)) * u64::from(extent.height.div_ceil(side));
        let occluders: u64 = (0..OCCLUDER_LEVELS).map(|level| cells(OCCLUDER_CELL << (2 * level))).sum();
        let size = bytes::<u32>() * (cells(SPLAT_TILE) + 3 * cells(1) + 2 * occluders);
        if formats.samples() > 1 || size > encoder.context.gpu.limits.max_storage_buffer_range.into() {
            return Ok(None);
        }
        Ok(Some(Self {
            sums: encoder.lease_zeroed("splat sums", size, size)?,
            tiles: cells(SPLAT_TILE) as u32,
        }))
    }

    /// Adds the sums to the target.
    pub fn draw(&self, encoder: &mut ViewEncoder, formats: Formats) -> Result<Draw> {
        let bindings = Bindings::default().view(encoder.eye.view).read(Storage::SPLATS, self.sums);
        let call = encoder.context.call(&*encoder.pipelines.splat(formats)?, &bindings, &())?;
        Ok(Draw::new(call, Vertices::Count(6 * self.tiles)))
    }
}
