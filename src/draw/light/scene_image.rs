//! The host's images that particles read.

use ash::vk::{self, FormatFeatureFlags as Can};

use crate::draw::target::check_format;
use crate::error::from_one_to;
use crate::gpu::{Gpu, Owned, View};
use crate::{Error, Result};

/// An image with `SAMPLED` usage and one sample, for an [`Environment`](crate::Environment) to name.
#[derive(Clone, Copy, Debug)]
pub struct ImageDesc {
    image: vk::Image,
    format: vk::Format,
    pub(super) layout: vk::ImageLayout,
    pub(super) extent: vk::Extent2D,
    /// `None` for a volume.
    pub(super) layers: Option<u32>,
}

impl ImageDesc {
    /// So many layers of a 2D image, from its first: a shadow map or a transmittance image. All are in `layout`
    /// whenever a view is drawn, and are left in it.
    pub fn layers(
        image: vk::Image,
        format: vk::Format,
        layout: vk::ImageLayout,
        extent: vk::Extent2D,
        layers: u32,
    ) -> Self {
        Self { image, format, layout, extent, layers: Some(layers) }
    }

    /// A 3D image, for [`Froxels`](crate::Froxels).
    pub fn volume(image: vk::Image, format: vk::Format, layout: vk::ImageLayout) -> Self {
        Self { image, format, layout, extent: vk::Extent2D { width: 1, height: 1 }, layers: None }
    }
}

pub struct SceneImage {
    pub desc: ImageDesc,
    pub view: View,
    pub can_be_filtered: bool,
    _view: Owned<vk::ImageView>,
}

impl SceneImage {
    /// # Safety
    /// The image must be as `desc` says, and outlive the frames that read it.
    pub unsafe fn new(gpu: &Gpu, desc: &ImageDesc) -> Result<Self> {
        let ImageDesc { image, format, layout, extent, layers } = *desc;
        check_format(gpu, "the scene's image", format, Can::SAMPLED_IMAGE)?;
        from_one_to("the number of layers", layers.unwrap_or(1), gpu.limits.max_image_array_layers)?;
        [extent.width, extent.height].into_iter().try_for_each(|side| {
            from_one_to("a side of the image", side, gpu.limits.max_image_dimension2_d)
        })?;
        if image == vk::Image::null()
            || matches!(layout, vk::ImageLayout::UNDEFINED | vk::ImageLayout::PREINITIALIZED)
        {
            return Err(Error::Invalid(format!(
                "the image is null, or cannot be left in the layout {layout:?}"
            )));
        }
        let view_type =
            if layers.is_some() { vk::ImageViewType::TYPE_2D_ARRAY } else { vk::ImageViewType::TYPE_3D };
        // SAFETY: passed on from the caller.
        let (view, owned) = unsafe { View::sampled(gpu, (image, format, view_type), layers.unwrap_or(1)) }?;
        Ok(Self {
            desc: *desc,
            view,
            can_be_filtered: gpu.supports(format, Can::SAMPLED_IMAGE_FILTER_LINEAR),
            _view: owned,
        })
    }
}
