//! A copy of the scene's distances, for the next step's particles to collide with.
//!
//! The host's own depth image is out of reach by then: it may have been cleared, resized or reused.

use glam::Vec3;

use super::cover::{Bounds, CoverPush};
use super::surface::Surface;
use crate::Result;
use crate::draw::{Stage, ViewBlock, ViewEncoder};
use crate::gpu::{Bindings, Draw, FrameContext, Storage, Texture, Vertices};
use crate::pipeline::{DISTANCE_PASS, Formats, PipelineKey, ScreenJob};
use crate::shaders::constants::FILTER_FARTHEST;

#[derive(Default)]
pub struct LastDepth {
    surface: Option<Surface>,
    /// The camera, once a copy has been recorded.
    view: Option<ViewBlock>,
    /// Whether the copy is of this frame.
    pub is_fresh: bool,
}

impl LastDepth {
    pub fn copy(&mut self, encoder: &mut ViewEncoder, formats: Formats) -> Result<()> {
        let extent = encoder.eye.area.extent;
        self.view =
            self.view.filter(|_| self.surface.as_ref().is_some_and(|surface| surface.image.covers(extent)));
        let surface = Surface::covering(&mut self.surface, encoder, "last depth", DISTANCE_PASS, extent)?;
        let everything = encoder.context.upload(&[u8::MAX; size_of::<Bounds>()])?;
        let bindings = Bindings::default()
            .view(encoder.eye.view)
            .read(Storage::SCREEN_BOUNDS, everything)
            .sample(Texture::SCENE_DEPTH, encoder.eye.depth);
        let call = encoder.call(
            PipelineKey::Screen(formats, ScreenJob::DownsampleDepth),
            &bindings,
            &CoverPush { scale: 1, target_scale: 1, margin: 0, choice: FILTER_FARTHEST },
        )?;
        encoder.raster(
            Stage::Downsample,
            &surface.framebuffer,
            extent.into(),
            vec![Draw::new(call, Vertices::Count(6))],
        )
    }

    /// Notes that the commands from [`copy`](Self::copy) have been recorded.
    pub fn commit(&mut self, view: ViewBlock) {
        (self.view, self.is_fresh) = (Some(view), true);
    }

    /// For a host that may have ceased to give depth.
    pub fn forget_if_old(&mut self) {
        self.view = self.view.filter(|_| self.is_fresh);
    }

    pub fn shift(&mut self, offset: Vec3) {
        self.view.iter_mut().for_each(|view| view.origin += offset);
    }

    /// With no copy yet, the shaders get a view that has no depth.
    pub fn bindings(&self, context: &mut FrameContext) -> Result<Bindings> {
        let image = self.view.and(self.surface.as_ref()).map(|surface| surface.image.view);
        Ok(Bindings::default()
            .view(context.upload(&[self.view.unwrap_or_default()])?)
            .sample(Texture::LAST_DISTANCES, image))
    }
}
