//! Heat haze: its offsets are drawn to an image, by which a copy of the host's colour is then put back shifted.

use super::cover::{Cover, find_bounds};
use super::surface::Surface;
use crate::Result;
use crate::draw::{Layer, Projection, Stage, Target, ViewEncoder};
use crate::gpu::{Bindings, Storage, Texture};
use crate::pipeline::{HAZE_PASS, ScreenJob, SpritePass};
use crate::shaders::constants::MAX_HAZE_PIXELS;

/// The images, which all views share. They are made when first needed.
#[derive(Default)]
pub struct Haze {
    offsets: Option<Surface>,
    copy: Option<Surface>,
}

impl Haze {
    pub fn draw(
        &mut self,
        encoder: &mut ViewEncoder,
        target: &Target,
        layer: &Layer,
        projection: &Projection,
    ) -> Result<()> {
        let Some((color, framebuffer)) = target.backdrop.as_ref().filter(|_| !layer.lists.is_empty()) else {
            return Ok(());
        };
        let (area, extent, depth) = (encoder.eye.area, target.desc.extent, encoder.eye.depth);
        let bindings = Bindings::default().read(Storage::SCREEN_BOUNDS, find_bounds(encoder, layer)?);
        let cover = |bindings: Bindings| Cover { formats: target.formats, bindings, scale: 1, filter: 0 };
        let bindings = bindings.view(encoder.eye.view);

        let offsets = Surface::covering(&mut self.offsets, encoder, "haze offsets", HAZE_PASS, extent)?;
        let draws = layer.draws(
            encoder,
            SpritePass::of_data(target.formats.of_haze(), projection.order),
            depth,
            1,
        )?;
        encoder.raster(Stage::Draw, &offsets.framebuffer, area, draws)?;

        let backdrop = Surface::covering(&mut self.copy, encoder, "haze backdrop", HAZE_PASS, extent)?;
        let draw = cover(bindings.clone().sample(Texture::BACKDROP, *color)).draw(
            encoder,
            ScreenJob::CopyForHaze,
            1,
            MAX_HAZE_PIXELS + 3,
            1,
        )?;
        encoder.raster(Stage::Composite, &backdrop.framebuffer, area, vec![draw])?;

        let bindings = bindings
            .sample(Texture::BACKDROP, backdrop.image.view)
            .sample(Texture::OFFSETS, offsets.image.view);
        let draw = cover(bindings.sample(Texture::SCENE_DEPTH, depth)).draw(
            encoder,
            ScreenJob::ShiftByHaze,
            1,
            1,
            1,
        )?;
        encoder.raster(Stage::Composite, framebuffer, area, vec![draw])
    }
}
