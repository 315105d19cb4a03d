//! A copy of the scene's distances, for the next step's particles to collide with.
//!
//! The host's own depth image is out of reach by then: it may have been cleared, resized or reused.

use glam::Vec3;

use super::surface::Surface;
use super::{BOUNDS_BYTES, DISTANCE_FORMAT, Pipelines};
use crate::Result;
use crate::draw::{Painter, Stage, ViewBlock};
use crate::gpu::{Bindings, Draw, Storage, Texture, Vertices, Work};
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
    pub fn copy(&mut self, painter: &mut Painter, pipelines: &Pipelines) -> Result<()> {
        let extent = painter.area.extent;
        self.view =
            self.view.filter(|_| self.surface.as_ref().is_some_and(|surface| surface.image.covers(extent)));
        let surface = Surface::covering(
            &mut self.surface,
            painter,
            "last depth",
            DISTANCE_FORMAT,
            &pipelines.distance_pass,
            extent,
        )?;
        let everything = painter.work.upload(&[u8::MAX; BOUNDS_BYTES as usize])?;
        let bindings = Bindings::default()
            .view(painter.view)
            .read(Storage::EXTRA, everything)
            .sample(Texture::Depth, painter.depth);
        let call = painter.work.call(&pipelines.downsample, &bindings, &[1, 1, 0, FILTER_FARTHEST])?;
        painter.raster(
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

    pub fn shift(&mut self, offset: Vec3) {
        self.view.iter_mut().for_each(|view| view.origin += offset);
    }

    /// With no copy yet, the shaders get a view that has no depth.
    pub fn bind(&self, work: &mut Work, bindings: Bindings) -> Result<Bindings> {
        let image = self.view.and(self.surface.as_ref()).map(|surface| surface.image.view);
        Ok(bindings.view(work.upload(&[self.view.unwrap_or_default()])?).sample(Texture::Depth, image))
    }
}
