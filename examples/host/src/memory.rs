//! The host's allocator, which keeps count of what the library holds, and the host's own buffers and images.

use std::sync::Arc;

use anyhow::Result;
use ash::vk;
use ash_particles::{Allocation, AllocationError, AllocationRequest, Allocator, MemoryLocation};
use gpu_allocator::vulkan::{self, AllocationCreateDesc, AllocationScheme, AllocatorCreateDesc};

use crate::Device;

pub struct Memory {
    allocator: vulkan::Allocator,
    /// What the library holds now: how many allocations, and how many bytes of each sort.
    pub allocations: usize,
    pub device_bytes: u64,
    pub mapped_bytes: u64,
    /// How many times the library has asked.
    pub requests: u64,
    /// The request with this number is refused, as if memory had run out.
    pub refused_request: Option<u64>,
    /// And so is any for more bytes than this.
    pub largest_request: u64,
    /// What fresh memory is filled with, where the CPU can reach it: a driver need not clear it.
    pub garbage: Option<u8>,
    device: Arc<Device>,
}

impl Memory {
    pub fn new(device: &Arc<Device>) -> Result<Self> {
        let allocator = vulkan::Allocator::new(&AllocatorCreateDesc {
            instance: device.instance.clone(),
            device: device.raw.clone(),
            physical_device: device.physical,
            debug_settings: Default::default(),
            buffer_device_address: false,
            allocation_sizes: gpu_allocator::AllocationSizes::new(32 << 20, 32 << 20),
        })?;
        Ok(Self {
            allocator,
            allocations: 0,
            device_bytes: 0,
            mapped_bytes: 0,
            requests: 0,
            refused_request: None,
            largest_request: u64::MAX,
            garbage: None,
            device: device.clone(),
        })
    }

    pub fn into_inner(self) -> vulkan::Allocator {
        self.allocator
    }

    fn bytes(&mut self, location: MemoryLocation) -> &mut u64 {
        if location == MemoryLocation::Device { &mut self.device_bytes } else { &mut self.mapped_bytes }
    }

    fn own(
        &mut self,
        requirements: vk::MemoryRequirements,
        location: gpu_allocator::MemoryLocation,
        linear: bool,
    ) -> Result<vulkan::Allocation> {
        let allocation_scheme = AllocationScheme::GpuAllocatorManaged;
        Ok(self.allocator.allocate(&AllocationCreateDesc {
            name: "host",
            requirements,
            location,
            linear,
            allocation_scheme,
        })?)
    }
}

impl Allocator for Memory {
    fn allocate(&mut self, request: &AllocationRequest) -> Result<Allocation, AllocationError> {
        self.requests += 1;
        if self.refused_request == Some(self.requests) || request.requirements.size > self.largest_request {
            return Err("out of memory".into());
        }
        let inner = Allocator::allocate(&mut self.allocator, request)?;
        let mut inner: vulkan::Allocation =
            inner.into_record().ok_or("gpu-allocator keeps its own record")?;
        inner
            .mapped_slice_mut()
            .zip(self.garbage)
            .into_iter()
            .for_each(|(bytes, garbage)| bytes.fill(garbage));
        self.allocations += 1;
        *self.bytes(request.location) += inner.size();
        let mapped = inner.mapped_ptr().map(|pointer| pointer.cast());
        // SAFETY: it is the memory that gpu-allocator found for the request.
        Ok(unsafe { Allocation::new(inner.memory(), inner.offset(), mapped, (inner, request.location)) })
    }

    fn free(&mut self, allocation: Allocation) {
        let (inner, location): (vulkan::Allocation, _) =
            allocation.into_record().expect("an allocation of this allocator");
        self.allocations -= 1;
        *self.bytes(location) -= inner.size();
        self.allocator.free(inner).expect("an allocation of this allocator");
    }
}

pub struct Buffer {
    pub raw: vk::Buffer,
    pub allocation: vulkan::Allocation,
}

impl Buffer {
    /// A buffer that the CPU can read and write.
    pub fn mapped(memory: &mut Memory, size: u64, usage: vk::BufferUsageFlags) -> Result<Self> {
        Self::new(memory, size, usage, gpu_allocator::MemoryLocation::GpuToCpu)
    }

    pub fn new(
        memory: &mut Memory,
        size: u64,
        usage: vk::BufferUsageFlags,
        location: gpu_allocator::MemoryLocation,
    ) -> Result<Self> {
        let device = memory.device.clone();
        // SAFETY: the memory is allocated to the buffer's requirements.
        unsafe {
            let raw = device
                .raw
                .create_buffer(&vk::BufferCreateInfo::default().size(size.max(4)).usage(usage), None)?;
            let allocation = memory.own(device.raw.get_buffer_memory_requirements(raw), location, true)?;
            device.raw.bind_buffer_memory(raw, allocation.memory(), allocation.offset())?;
            Ok(Self { raw, allocation })
        }
    }

    pub fn bytes(&mut self) -> &mut [u8] {
        self.allocation.mapped_slice_mut().unwrap_or_default()
    }

    /// # Safety
    /// No unfinished command may use it.
    pub unsafe fn destroy(self, memory: &mut Memory) {
        // SAFETY: passed on from the caller.
        unsafe { memory.device.raw.destroy_buffer(self.raw, None) };
        let _ = memory.allocator.free(self.allocation);
    }
}

pub struct Image {
    pub raw: vk::Image,
    pub range: vk::ImageSubresourceRange,
    allocation: vulkan::Allocation,
}

impl Image {
    pub fn new(
        memory: &mut Memory,
        format: vk::Format,
        extent: vk::Extent2D,
        samples: vk::SampleCountFlags,
        usage: vk::ImageUsageFlags,
    ) -> Result<Self> {
        Self::with_info(
            memory,
            vk::ImageCreateInfo::default().format(format).extent(extent.into()).samples(samples).usage(usage),
        )
    }

    /// With one level. It has at least one layer, and is a volume if it is deeper than 1.
    pub fn with_info(memory: &mut Memory, info: vk::ImageCreateInfo) -> Result<Self> {
        use vk::{Format, ImageAspectFlags as Aspects};
        let aspects = match info.format {
            Format::D16_UNORM | Format::D32_SFLOAT => Aspects::DEPTH,
            Format::D24_UNORM_S8_UINT | Format::D32_SFLOAT_S8_UINT => Aspects::DEPTH | Aspects::STENCIL,
            _ => Aspects::COLOR,
        };
        let layers = info.array_layers.max(1);
        let range =
            vk::ImageSubresourceRange::default().aspect_mask(aspects).level_count(1).layer_count(layers);
        let image_type = if info.extent.depth > 1 { vk::ImageType::TYPE_3D } else { vk::ImageType::TYPE_2D };
        let info = info.image_type(image_type).mip_levels(1).array_layers(layers);
        let device = memory.device.clone();
        // SAFETY: the memory is allocated to the image's requirements.
        unsafe {
            let raw = device.raw.create_image(&info, None)?;
            let allocation = memory.own(
                device.raw.get_image_memory_requirements(raw),
                gpu_allocator::MemoryLocation::GpuOnly,
                false,
            )?;
            device.raw.bind_image_memory(raw, allocation.memory(), allocation.offset())?;
            Ok(Self { raw, range, allocation })
        }
    }

    /// Of an image of one layer, for the caller to destroy.
    pub fn view(&self, device: &Device, format: vk::Format) -> Result<vk::ImageView> {
        let info = vk::ImageViewCreateInfo::default().image(self.raw).view_type(vk::ImageViewType::TYPE_2D);
        // SAFETY: the range is the image's own.
        Ok(unsafe { device.raw.create_image_view(&info.format(format).subresource_range(self.range), None) }?)
    }

    /// # Safety
    /// No unfinished command may use it.
    pub unsafe fn destroy(self, memory: &mut Memory) {
        // SAFETY: passed on from the caller.
        unsafe { memory.device.raw.destroy_image(self.raw, None) };
        let _ = memory.allocator.free(self.allocation);
    }
}
