//! The buffer in which pixel-sized additive particles are summed. See `glsl/draw/splat.glsl`.

use super::{Formats, Painter, Stage};
use crate::Result;
use crate::gpu::{Bindings, Command, Draw, Slice, Storage, Vertices};
use crate::shaders::constants::SPLAT_TILE;

pub struct Splats {
    pub sums: Slice,
    tiles: u32,
}

impl Splats {
    /// Zeroed sums for the view, unless it has several samples or more pixels than one binding holds.
    pub fn new(painter: &mut Painter, formats: Formats) -> Result<Option<Self>> {
        let extent = painter.area.extent;
        let tiles = extent.width.div_ceil(SPLAT_TILE) * extent.height.div_ceil(SPLAT_TILE);
        let size = 4 * (u64::from(tiles) + 3 * u64::from(extent.width) * u64::from(extent.height));
        if formats.samples() > 1 || size > painter.work.gpu.limits.max_storage_buffer_range.into() {
            return Ok(None);
        }
        let sums = painter.lease("splat sums", size)?;
        painter.stage(Stage::Gather, Command::Fill(sums, 0).into())?;
        Ok(Some(Self { sums, tiles }))
    }

    /// Adds the sums to the target.
    pub fn draw(&self, painter: &mut Painter, formats: Formats) -> Result<Draw> {
        let bindings = Bindings::default().view(painter.view).read(Storage::EXTRA, self.sums);
        let call = painter.work.call(painter.pipelines.splat(formats)?, &bindings, &[])?;
        Ok(Draw::new(call, Vertices::Count(6 * self.tiles)))
    }
}
