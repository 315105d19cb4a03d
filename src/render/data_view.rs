//! A view of something else than the particles' colour: one layer, at full resolution.

use super::setup::Eyes;
use crate::Result;
use crate::draw::{Content, Shortcuts, SpritePass, Stage, Target, ViewEncoder};
use crate::shaders::class::{COVERING, DISTORT, OPAQUE, SHARP, SHARP_MULTIPLY, SOFT, SOFT_MULTIPLY};
use crate::simulate::SimulatedFrame;

/// `targets` has one for each eye.
pub fn draw_data(
    encoder: &mut ViewEncoder,
    eyes: &Eyes,
    frame: &SimulatedFrame,
    targets: &[Target],
) -> Result<()> {
    let formats = targets[0].formats;
    let classes = match formats.content {
        Content::Depth => OPAQUE,
        Content::Transmittance => COVERING & !OPAQUE,
        Content::MotionVectors => OPAQUE | SOFT | SHARP,
        Content::Distortion => DISTORT,
        Content::Color | Content::ReactiveMask => SOFT | SHARP | SOFT_MULTIPLY | SHARP_MULTIPLY,
    };
    let sources = eyes.visible(encoder, frame, classes)?;
    // Only the nearest particle's motion counts. All else blends the same in any order.
    let needs_no_order = formats.content != Content::MotionVectors;
    let layer =
        eyes.layer(encoder, &sources, classes, Shortcuts { needs_no_order, ..Shortcuts::default() })?;
    eyes.draw(encoder, [layer], |encoder, [layer], eye, projection| {
        let draws =
            layer.draws(encoder, SpritePass::of_data(formats, projection.order), targets[eye].depth, 1)?;
        encoder.raster(Stage::Draw, &targets[eye].framebuffer, projection.area, draws)
    })
}
