//! The buffer in which pixel-sized additive particles are summed. See `glsl/draw/splat.glsl`.

use super::{Formats, Stage, ViewEncoder};
use crate::Result;
use crate::gpu::{Bindings, Command, Draw, Slice, Storage, Vertices};
use crate::shaders::constants::SPLAT_TILE;

pub struct Splats {
    pub sums: Slice,
    tiles: u32,
}

impl Splats {
    /// Zeroed sums for the view, unless it has several samples or more pixels than one binding holds.
    pub fn new(encoder: &mut ViewEncoder, formats: Formats) -> Result<Option<Self>> {
        let extent = encoder.area.extent;
        let tiles = extent.width.div_ceil(SPLAT_TILE) * extent.height.div_ceil(SPLAT_TILE);
        let size = 4 * (u64::from(tiles) + 3 * u64::from(extent.width) * u64::from(extent.height));
        if formats.samples() > 1 || size > encoder.context.gpu.limits.max_storage_buffer_range.into() {
            return Ok(None);
        }
        let sums = encoder.lease("splat sums", size)?;
        encoder.stage(Stage::Gather, Command::Fill(sums, 0).into())?;
        Ok(Some(Self { sums, tiles }))
    }

    /// Adds the sums to the target.
    pub fn draw(&self, encoder: &mut ViewEncoder, formats: Formats) -> Result<Draw> {
        let bindings = Bindings::default().view(encoder.view).read(Storage::SPLATS, self.sums);
        let call = encoder.context.call(encoder.pipelines.splat(formats)?, &bindings, &())?;
        Ok(Draw::new(call, Vertices::Count(6 * self.tiles)))
    }
}
