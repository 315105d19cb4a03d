//! The buffer in which pixel-sized additive particles are summed. See `glsl/draw/splat/splat.glsl`.

use super::ViewEncoder;
use crate::Result;
use crate::gpu::{Bindings, CommandList, Draw, GROUP_SIZE, Groups, Slice, Storage, Vertices};
use crate::layout::bytes;
use crate::pipeline::{Formats, Kernel, PipelineKey, ScreenJob};
use crate::shaders::constants::{
    BROAD_HEADER, MAX_BROAD_QUADS, OCCLUDER_CELL, OCCLUDER_LEVELS, SMOKE_CELL, SMOKE_SLICES, SPLAT_TILE,
};

/// The workgroups that share out the broad quads: enough to fill a large GPU.
const SMOKE_GROUPS: u32 = 512;

#[derive(Clone, Copy)]
pub struct Splats {
    pub(super) sums: Slice,
    tiles: u32,
    /// The number of cells in the grid by which smoke dims them, if there is one.
    pub(super) smoke_cells: Option<u32>,
}

impl Splats {
    /// Zeroed sums for the view, unless it has more pixels than one binding holds. `is_small`
    /// is whether the soft layer is drawn small, and so is smooth.
    pub fn new(encoder: &mut ViewEncoder, is_small: bool) -> Result<Option<Self>> {
        let extent = encoder.eye.area.extent;
        let cells =
            |side: u32| u64::from(extent.width.div_ceil(side)) * u64::from(extent.height.div_ceil(side));
        let occluders: u64 = (0..OCCLUDER_LEVELS).map(|level| cells(OCCLUDER_CELL << (2 * level))).sum();
        let smoke_cells = is_small.then(|| cells(SMOKE_CELL));
        let smoke =
            smoke_cells.map_or(0, |cells| u64::from(MAX_BROAD_QUADS) + cells * u64::from(SMOKE_SLICES));
        let size = bytes::<u32>()
            * (cells(SPLAT_TILE) + 3 * cells(1) + 2 * occluders + u64::from(BROAD_HEADER) + smoke);
        if size > encoder.context.gpu.limits.max_storage_buffer_range.into() {
            return Ok(None);
        }
        Ok(Some(Self {
            sums: encoder.lease_zeroed("splat sums", size, size)?,
            tiles: cells(SPLAT_TILE) as u32,
            smoke_cells: smoke_cells.map(|cells| cells as u32),
        }))
    }

    /// Fills the smoke's grid from those of a list's quads that were found to be broad. `list` has the bindings that found them.
    pub(super) fn measure_smoke(&self, encoder: &mut ViewEncoder, list: Bindings) -> Result<CommandList> {
        let Some(cells) = self.smoke_cells else { return Ok(CommandList::default()) };
        let (bindings, mut commands) = (encoder.with_atlases(list), CommandList::default());
        for (kernel, invocations) in
            [(Kernel::AddSmoke, SMOKE_GROUPS * GROUP_SIZE), (Kernel::SumSmoke, cells)]
        {
            commands.then(encoder.dispatch(kernel, &bindings, &(), Groups::Covering(invocations))?);
        }
        Ok(commands)
    }

    /// Adds the sums to the target.
    pub fn draw(&self, encoder: &mut ViewEncoder, formats: Formats) -> Result<Draw> {
        let bindings = Bindings::default().view(encoder.eye.view).read(Storage::SPLATS, self.sums);
        let call = encoder.call(PipelineKey::Screen(formats, ScreenJob::AddSplats), &bindings, &())?;
        Ok(Draw::new(call, Vertices::Count(6 * self.tiles)))
    }
}
