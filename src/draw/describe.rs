//! How the host describes the images and passes that particles are drawn to.

use ash::vk;

use super::DepthValues;
use crate::pipeline::Content;

/// One of the host's images: its first mip level, and one layer.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct TargetImage {
    /// The image.
    pub image: vk::Image,
    /// The format to view it in.
    pub format: vk::Format,
    /// The layout that it is in whenever [`render`](crate::Particles::render) is called, and is left in.
    pub layout: vk::ImageLayout,
    /// The array layer.
    pub layer: u32,
}

impl TargetImage {
    /// The first layer of an image.
    pub fn new(image: vk::Image, format: vk::Format, layout: vk::ImageLayout) -> Self {
        Self { image, format, layout, layer: 0 }
    }
}

/// The images that [`render`](crate::Particles::render) draws to and reads.
#[derive(Clone, Copy, Debug)]
pub struct TargetDesc {
    pub(crate) color: TargetImage,
    pub(crate) depth: Option<TargetImage>,
    pub(crate) depth_values: DepthValues,
    pub(crate) extent: vk::Extent2D,
    pub(crate) samples: vk::SampleCountFlags,
    pub(crate) content: Content,
    pub(crate) has_heat_haze: bool,
    pub(crate) is_stereo: bool,
}

impl TargetDesc {
    /// A colour image with `COLOR_ATTACHMENT` usage, one sample and no depth.
    pub fn new(color: TargetImage, extent: vk::Extent2D) -> Self {
        Self {
            color,
            depth: None,
            depth_values: DepthValues::None,
            extent,
            samples: vk::SampleCountFlags::TYPE_1,
            content: Content::Color,
            has_heat_haze: false,
            is_stereo: false,
        }
    }

    /// With the scene's depth, as the camera projects it, in an image with `SAMPLED` usage.
    ///
    /// In a depth format it needs `DEPTH_STENCIL_ATTACHMENT` usage too, and opaque particles write to it. In a
    /// colour format the red channel is read.
    #[must_use]
    pub fn with_depth(self, depth: TargetImage) -> Self {
        Self { depth: Some(depth), depth_values: DepthValues::Projected, ..self }
    }

    /// With the scene's distance ahead of the camera, in the red channel of a colour image with `SAMPLED` usage.
    #[must_use]
    pub fn with_linear_depth(self, distances: TargetImage) -> Self {
        Self { depth: Some(distances), depth_values: DepthValues::Distances, ..self }
    }

    /// With this many samples in both images.
    #[must_use]
    pub fn with_samples(self, samples: vk::SampleCountFlags) -> Self {
        Self { samples, ..self }
    }

    /// For an image that gets something else than the particles' colour.
    #[must_use]
    pub fn with_content(self, content: Content) -> Self {
        Self { content, ..self }
    }

    /// Has the kinds that [distort](crate::effect::Blend::Distort) shift the colour image, which then needs `SAMPLED` usage.
    #[must_use]
    pub fn with_heat_haze(self) -> Self {
        Self { has_heat_haze: true, ..self }
    }

    /// For [`render_stereo`](crate::Particles::render_stereo): the next layer of each image is the second eye's.
    #[must_use]
    pub fn with_stereo(self) -> Self {
        Self { is_stereo: true, ..self }
    }

    /// One for each eye.
    pub(crate) fn eyes(self) -> impl Iterator<Item = Self> {
        (0..=u32::from(self.is_stereo)).map(move |eye| {
            let moved = |image: TargetImage| TargetImage { layer: image.layer.saturating_add(eye), ..image };
            Self { color: moved(self.color), depth: self.depth.map(moved), ..self }
        })
    }
}
