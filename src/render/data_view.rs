//! A view of something else than the particles' colour: one layer, at full resolution.

use super::setup::Eyes;
use crate::Result;
use crate::draw::{Ordering, Shortcuts, Stage, Target, ViewEncoder};
use crate::pipeline::SpritePass;
use crate::simulate::SimulatedFrame;

/// `targets` has one for each eye.
pub fn draw_data(
    encoder: &mut ViewEncoder,
    eyes: &Eyes,
    frame: &SimulatedFrame,
    targets: &[Target],
) -> Result<()> {
    let formats = targets[0].formats;
    let classes = formats.content.classes();
    let ordering = if formats.content.needs_order() { Ordering::Distance } else { Ordering::Irrelevant };
    let sources = eyes.visible(encoder, frame, classes)?;
    let layer = eyes.layer(encoder, &sources, classes, Shortcuts { ordering, ..Shortcuts::default() })?;
    eyes.draw(encoder, [layer], |encoder, [layer], eye, projection| {
        let draws =
            layer.draws(encoder, SpritePass::of_data(formats, projection.order), targets[eye].depth, 1)?;
        encoder.raster(Stage::Draw, &targets[eye].framebuffer, projection.area, draws)
    })
}
