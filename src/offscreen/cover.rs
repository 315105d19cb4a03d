//! Draws over just the particles' part of the screen.

use crate::Result;
use crate::draw::{Layer, Stage, ViewEncoder};
use crate::gpu::{Bindings, CommandList, Draw, Slice, Storage, Vertices};
use crate::layout::{bytes, shader_struct};
use crate::pipeline::{Formats, Kernel, PipelineKey, ScreenJob};

shader_struct! {
    /// `glsl/offscreen/bounds.glsl` says what these mean.
    pub struct Bounds {
        pub reach: [u32; 4],
        pub inverted_near: u32,
        pub far: u32,
        pub thin_error: u32,
        pub detail_error: u32,
        pub covered_probes: u32,
        pub edge_probes: u32,
    }
}

shader_struct! {
    /// `glsl/offscreen/cover.vert` says what these mean.
    pub struct CoverPush {
        pub scale: u32,
        pub target_scale: u32,
        pub margin: u32,
        pub choice: u32,
    }
}

/// What the draws over the particles' bounds share.
pub struct Cover {
    pub formats: Formats,
    pub bindings: Bindings,
    pub scale: u32,
    pub filter: u32,
}

impl Cover {
    pub fn draw(
        &self,
        encoder: &mut ViewEncoder,
        job: ScreenJob,
        target_scale: u32,
        margin: u32,
        rectangles: u32,
    ) -> Result<Draw> {
        let call = encoder.call(
            PipelineKey::Screen(self.formats, job),
            &self.bindings,
            &CoverPush { scale: self.scale, target_scale, margin, choice: self.filter },
        )?;
        Ok(Draw::new(call, Vertices::Count(6 * rectangles)))
    }
}

pub fn find_bounds(encoder: &mut ViewEncoder, layer: &Layer) -> Result<Slice> {
    let bounds = encoder.lease_zeroed("bounds", bytes::<Bounds>(), bytes::<Bounds>())?;
    let mut commands = CommandList::default();
    for list in &layer.lists {
        let bindings =
            list.bind(Bindings::default().view(encoder.eye.view)).write(Storage::SCREEN_BOUNDS, bounds);
        commands.then(encoder.dispatch(
            Kernel::FindBounds(list.forms()),
            &bindings,
            &(),
            list.entry_groups(),
        )?);
    }
    encoder.stage(Stage::Gather, commands)?;
    Ok(bounds)
}
