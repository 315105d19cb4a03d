//! The host's images that particles read.

use ash::vk::{self, FormatFeatureFlags as Can};

use super::target::check_format;
use crate::error::from_one_to;
use crate::gpu::{Gpu, Owned, View};
use crate::{Error, Result};

/// An image with `SAMPLED` usage and one sample, for an [`Environment`](crate::Environment) to name or for sprites to show.
/// In a depth format it needs `DEPTH_STENCIL_ATTACHMENT` usage too.
#[derive(Clone, Copy, Debug)]
pub struct ImageDesc {
    image: vk::Image,
    format: vk::Format,
    pub(super) layout: vk::ImageLayout,
    pub(super) extent: vk::Extent2D,
    shape: ImageShape,
    mips: u32,
    pub(super) layers: u32,
    pub(super) is_unchanging: bool,
}

/// How shaders see an image.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum ImageShape {
    Plain,
    Layers,
    Volume,
}

impl ImageDesc {
    /// The first layer of a 2D image: one for [sprites](crate::Particles::bind_image), or the scene's
    /// [depth](crate::Environment::depth). It is in `layout` whenever the library reads it, and is left in that.
    pub fn plain(
        image: vk::Image,
        format: vk::Format,
        layout: vk::ImageLayout,
        extent: vk::Extent2D,
    ) -> Self {
        Self {
            image,
            format,
            layout,
            extent,
            shape: ImageShape::Plain,
            mips: 1,
            layers: 1,
            is_unchanging: false,
        }
    }

    /// So many layers of a 2D image, from its first: a shadow map or a transmittance image. All are in `layout`
    /// whenever a view is drawn, and are left in it.
    pub fn layers(
        image: vk::Image,
        format: vk::Format,
        layout: vk::ImageLayout,
        extent: vk::Extent2D,
        layers: u32,
    ) -> Self {
        Self { shape: ImageShape::Layers, layers, ..Self::plain(image, format, layout, extent) }
    }

    /// A 3D image, for [`Froxels`](crate::Froxels).
    pub fn volume(image: vk::Image, format: vk::Format, layout: vk::ImageLayout) -> Self {
        Self {
            shape: ImageShape::Volume,
            ..Self::plain(image, format, layout, vk::Extent2D { width: 1, height: 1 })
        }
    }

    /// With so many of its mip levels, which must all be in its layout. A sprite that is smaller than the image is copied from the
    /// level that suits it.
    #[must_use]
    pub fn with_mips(self, mips: u32) -> Self {
        Self { mips, ..self }
    }

    /// Promises that the image stays as it is, so that its sprites are copied once and not in each frame. After a change, bind it again.
    #[must_use]
    pub fn unchanging(self) -> Self {
        Self { is_unchanging: true, ..self }
    }
}

pub struct HostImage {
    pub(super) desc: ImageDesc,
    pub(super) view: View,
    pub(super) can_be_filtered: bool,
    _view: Owned<vk::ImageView>,
}

impl HostImage {
    /// # Safety
    /// The image must be as `desc` says, and outlive the frames that read it.
    pub unsafe fn new(gpu: &Gpu, desc: &ImageDesc) -> Result<Self> {
        let ImageDesc { image, format, layout, extent, shape, mips, layers, .. } = *desc;
        check_format(gpu, "an image of the host's", format, Can::SAMPLED_IMAGE)?;
        from_one_to("the number of layers", layers, gpu.limits.max_image_array_layers)?;
        [extent.width, extent.height].into_iter().try_for_each(|side| {
            from_one_to("a side of the image", side, gpu.limits.max_image_dimension2_d)
        })?;
        let most_mips: u32 =
            if shape == ImageShape::Plain { extent.width.max(extent.height).ilog2() + 1 } else { 1 };
        from_one_to("the number of mip levels", mips, most_mips)?;
        if image == vk::Image::null()
            || matches!(layout, vk::ImageLayout::UNDEFINED | vk::ImageLayout::PREINITIALIZED)
        {
            return Err(Error::Invalid(format!(
                "the image is null, or cannot be left in the layout {layout:?}"
            )));
        }
        let view_type = match shape {
            ImageShape::Plain => vk::ImageViewType::TYPE_2D,
            ImageShape::Layers => vk::ImageViewType::TYPE_2D_ARRAY,
            ImageShape::Volume => vk::ImageViewType::TYPE_3D,
        };
        // SAFETY: passed on from the caller.
        let (view, owned) = unsafe { View::sampled(gpu, (image, format, view_type), [mips, layers]) }?;
        Ok(Self {
            desc: *desc,
            view,
            can_be_filtered: gpu.supports(format, Can::SAMPLED_IMAGE_FILTER_LINEAR),
            _view: owned,
        })
    }

    /// Fails unless it has the shape that its use needs. `what` names that use.
    pub(super) fn check_shape(&self, what: &str, needed: ImageShape) -> Result<()> {
        let words: &str = match needed {
            _ if self.desc.shape == needed => return Ok(()),
            ImageShape::Plain => "a plain image, from `ImageDesc::plain`",
            ImageShape::Layers => "an image of layers",
            ImageShape::Volume => "a volume",
        };
        Err(Error::Invalid(format!("{what} must be {words}")))
    }
}
