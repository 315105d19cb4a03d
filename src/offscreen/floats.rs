//! Blends deep stacks of particles in an image of floats at full resolution, and lays that over the host's image.
//!
//! A CPU spends a third of each pixel's time on converting an sRGB target's colour back and forth. This way it does so only once.

use crate::Result;
use crate::draw::{Layer, Stage, Target, ViewEncoder};
use crate::gpu::{Bindings, Blending, Draw, Texture, Vertices};
use crate::pipeline::{DepthOrder, PipelineKey, ScreenJob, SpritePass};

/// Draws a layer to the target's image of floats. Returns the draw that lays that over the target, unless the layer is empty.
pub fn draw_in_floats(
    encoder: &mut ViewEncoder,
    target: &mut Target,
    layer: &Layer,
    order: Option<DepthOrder>,
) -> Result<Option<Draw>> {
    let (formats, area, depth) = (target.formats, encoder.eye.area, encoder.eye.depth);
    let draws =
        layer.draws(encoder, SpritePass::Full(formats.of_floats(), order, Blending::Over), depth, 1)?;
    if draws.is_empty() {
        return Ok(None);
    }
    let (framebuffer, image) = target.floats(&mut encoder.context)?;
    encoder.raster(Stage::Draw, framebuffer, area, draws)?;

    let bindings = Bindings::default().sample(Texture::FLOAT_LAYER, image.view);
    let call = encoder.call(PipelineKey::Screen(formats, ScreenJob::CompositeFloats), &bindings, &())?;
    let timestamp = encoder.queries.timer.lap(&mut encoder.context, Stage::Composite)?;
    Ok(Some(Draw { timestamp, ..Draw::new(call, Vertices::Count(3)) }))
}
