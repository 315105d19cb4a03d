//! How the host describes the images and passes that particles are drawn to.

use ash::vk;

use super::DepthValues;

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
}
