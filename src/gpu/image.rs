//! Images of the library's, and views of those and of the host's.

use ash::vk;

use super::device::Device;
use super::{Account, AllocationRequest, AllocationTarget, Allocator, MemoryLocation, Owned};
use crate::Result;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ImageSpec {
    pub format: vk::Format,
    pub extent: vk::Extent2D,
    pub usage: vk::ImageUsageFlags,
    pub samples: vk::SampleCountFlags,
    pub mips: u32,
    pub view_type: vk::ImageViewType,
}

impl ImageSpec {
    /// A depth or stencil attachment that lasts for one pass, for which a tiling GPU needs no memory traffic.
    pub fn transient(format: vk::Format, extent: vk::Extent2D, samples: vk::SampleCountFlags) -> Self {
        let usage = vk::ImageUsageFlags::DEPTH_STENCIL_ATTACHMENT | vk::ImageUsageFlags::TRANSIENT_ATTACHMENT;
        Self { format, extent, usage, samples, mips: 1, view_type: vk::ImageViewType::TYPE_2D }
    }

    /// A plain image that one pass draws and others read.
    pub fn drawn_and_read(format: vk::Format, extent: vk::Extent2D) -> Self {
        let usage = vk::ImageUsageFlags::COLOR_ATTACHMENT | vk::ImageUsageFlags::SAMPLED;
        Self {
            format,
            extent,
            usage,
            samples: vk::SampleCountFlags::TYPE_1,
            mips: 1,
            view_type: vk::ImageViewType::TYPE_2D,
        }
    }
}

/// An image view, with what a barrier must say of its image.
#[derive(Clone, Copy, Debug)]
pub struct View {
    pub view: vk::ImageView,
    pub image: vk::Image,
    /// Has all of the format's aspects, even if the view has fewer.
    pub range: vk::ImageSubresourceRange,
}

impl View {
    pub fn aspects(format: vk::Format) -> vk::ImageAspectFlags {
        use vk::{Format, ImageAspectFlags as Aspects};
        match format {
            Format::D16_UNORM | Format::X8_D24_UNORM_PACK32 | Format::D32_SFLOAT => Aspects::DEPTH,
            Format::D16_UNORM_S8_UINT | Format::D24_UNORM_S8_UINT | Format::D32_SFLOAT_S8_UINT => {
                Aspects::DEPTH | Aspects::STENCIL
            }
            Format::S8_UINT => Aspects::STENCIL,
            _ => Aspects::COLOR,
        }
    }

    /// A view of one layer of the host's image, for one use alone: its format may not allow the image's others.
    ///
    /// # Safety
    /// `image` must be of the device, have that layer and that usage, and allow 2D views of `format`.
    pub unsafe fn of_host(
        device: &Device,
        (image, format, layer): (vk::Image, vk::Format, u32),
        usage: vk::ImageUsageFlags,
    ) -> Result<(Self, Owned<vk::ImageView>)> {
        // SAFETY: passed on from the caller.
        unsafe {
            Self::new(
                device,
                "target",
                (image, format, vk::ImageViewType::TYPE_2D),
                range(format, 1).base_array_layer(layer),
                usage,
            )
        }
    }

    /// A view for sampling, of so many mip levels and layers from the first.
    ///
    /// # Safety
    /// The image must be of the device, have those levels and layers and `SAMPLED` usage, and allow such views.
    pub unsafe fn sampled(
        device: &Device,
        image: (vk::Image, vk::Format, vk::ImageViewType),
        [mips, layers]: [u32; 2],
    ) -> Result<(Self, Owned<vk::ImageView>)> {
        // SAFETY: passed on from the caller.
        unsafe {
            Self::new(
                device,
                "image of the host's",
                image,
                range(image.1, mips).layer_count(layers),
                vk::ImageUsageFlags::SAMPLED,
            )
        }
    }

    /// The layout in which shaders read it.
    pub fn sampled_layout(self) -> vk::ImageLayout {
        let is_depth = self.range.aspect_mask.contains(vk::ImageAspectFlags::DEPTH);
        if is_depth {
            vk::ImageLayout::DEPTH_STENCIL_READ_ONLY_OPTIMAL
        } else {
            vk::ImageLayout::SHADER_READ_ONLY_OPTIMAL
        }
    }

    /// # Safety
    /// `image` must be of the device, have `range` and `usage`, and allow such views.
    unsafe fn new(
        device: &Device,
        name: &str,
        (image, format, view_type): (vk::Image, vk::Format, vk::ImageViewType),
        range: vk::ImageSubresourceRange,
        usage: vk::ImageUsageFlags,
    ) -> Result<(Self, Owned<vk::ImageView>)> {
        // A shader sees only one aspect.
        let hidden = if usage.contains(vk::ImageUsageFlags::SAMPLED) {
            vk::ImageAspectFlags::STENCIL
        } else {
            vk::ImageAspectFlags::empty()
        };
        let mut usage = vk::ImageViewUsageCreateInfo::default().usage(usage);
        let info = vk::ImageViewCreateInfo::default()
            .push_next(&mut usage)
            .image(image)
            .view_type(view_type)
            .format(format)
            .subresource_range(range.aspect_mask(range.aspect_mask & !hidden));
        // SAFETY: passed on from the caller.
        let owned = device.own(name, unsafe { device.raw.create_image_view(&info, None)? });
        Ok((Self { view: owned.handle(), image, range }, owned))
    }
}

fn range(format: vk::Format, mips: u32) -> vk::ImageSubresourceRange {
    vk::ImageSubresourceRange::default().aspect_mask(View::aspects(format)).level_count(mips).layer_count(1)
}

pub struct Image {
    pub view: View,
    pub extent: vk::Extent2D,
    _view: Owned<vk::ImageView>,
    _image: Owned<vk::Image>,
}

impl Image {
    pub(super) fn new(
        device: &Device,
        (account, name): (Account, &'static str),
        spec: ImageSpec,
        allocator: &mut dyn Allocator,
    ) -> Result<Self> {
        let side = spec.extent.width.max(spec.extent.height);
        crate::error::within_limit(
            "pixels along an image",
            side.into(),
            device.limits.max_image_dimension2_d.into(),
        )?;
        let info = vk::ImageCreateInfo::default()
            .image_type(if spec.view_type == vk::ImageViewType::TYPE_3D {
                vk::ImageType::TYPE_3D
            } else {
                vk::ImageType::TYPE_2D
            })
            .format(spec.format)
            .extent(spec.extent.into())
            .mip_levels(spec.mips)
            .array_layers(1)
            .samples(spec.samples)
            .usage(spec.usage);
        // SAFETY: callers use formats that the specification requires or that they have asked the device about,
        // and the allocation meets the image's requirements.
        unsafe {
            let mut owned = device.own(name, device.raw.create_image(&info, None)?);
            let image = owned.handle();
            let resource = AllocationTarget::Image(image, spec.usage);
            let request = AllocationRequest::of(&device.raw, name, resource, MemoryLocation::Device);
            let memory = &owned.memory.insert(device.allocate(account, &request, allocator)?).allocation;
            device.raw.bind_image_memory(image, memory.memory, memory.offset)?;
            let range = range(spec.format, spec.mips);
            let (view, owned_view) =
                View::new(device, name, (image, spec.format, spec.view_type), range, spec.usage)?;
            Ok(Self { view, extent: spec.extent, _view: owned_view, _image: owned })
        }
    }

    pub fn covers(&self, extent: vk::Extent2D) -> bool {
        self.extent.width >= extent.width && self.extent.height >= extent.height
    }
}
