//! This host's own allocator, and the buffers and images that it makes with it.

use std::ptr::NonNull;

use anyhow::{Context, Result};
use ash::vk;
use ash_particles::{Allocation, AllocationError, AllocationRequest, Allocator, MemoryLocation};

/// Gives each request a `VkDeviceMemory` of its own. A real engine would carve them out of larger ones.
pub struct Heap {
    pub device: ash::Device,
    pub types: vk::PhysicalDeviceMemoryProperties,
}

impl Heap {
    /// The memory, and its mapping unless it is for the device alone.
    fn take(
        &self,
        needs: vk::MemoryRequirements,
        location: MemoryLocation,
    ) -> Result<(vk::DeviceMemory, Option<NonNull<u8>>)> {
        use vk::MemoryPropertyFlags as Flags;
        let is_mapped = location != MemoryLocation::Device;
        let wanted = if is_mapped { Flags::HOST_VISIBLE | Flags::HOST_COHERENT } else { Flags::DEVICE_LOCAL };
        let best =
            if location == MemoryLocation::Readback { Flags::HOST_CACHED } else { Flags::DEVICE_LOCAL };
        let with = |flags| {
            (0..self.types.memory_type_count).find(|&index| {
                needs.memory_type_bits >> index & 1 == 1
                    && self.types.memory_types[index as usize].property_flags.contains(flags)
            })
        };
        let index = with(wanted | best).or(with(wanted)).context("no memory type fits")?;
        // SAFETY: the type is one of the device's, and is mapped only if the host can see it.
        unsafe {
            let memory = self.device.allocate_memory(
                &vk::MemoryAllocateInfo::default().allocation_size(needs.size).memory_type_index(index),
                None,
            )?;
            let map = || self.device.map_memory(memory, 0, vk::WHOLE_SIZE, vk::MemoryMapFlags::empty());
            let mapped =
                is_mapped.then(map).transpose().inspect_err(|_| self.device.free_memory(memory, None))?;
            Ok((memory, mapped.and_then(|pointer| NonNull::new(pointer.cast()))))
        }
    }

    pub fn mapped_buffer(
        &self,
        size: u64,
        usage: vk::BufferUsageFlags,
    ) -> Result<(vk::Buffer, vk::DeviceMemory, NonNull<u8>)> {
        // SAFETY: the memory is allocated to the buffer's requirements.
        unsafe {
            let buffer =
                self.device.create_buffer(&vk::BufferCreateInfo::default().size(size).usage(usage), None)?;
            let (memory, mapped) =
                self.take(self.device.get_buffer_memory_requirements(buffer), MemoryLocation::Readback)?;
            self.device.bind_buffer_memory(buffer, memory, 0)?;
            Ok((buffer, memory, mapped.context("the buffer is not mapped")?))
        }
    }

    pub fn image(&self, info: &vk::ImageCreateInfo) -> Result<(vk::Image, vk::DeviceMemory)> {
        // SAFETY: the memory is allocated to the image's requirements.
        unsafe {
            let image = self.device.create_image(info, None)?;
            let (memory, _) =
                self.take(self.device.get_image_memory_requirements(image), MemoryLocation::Device)?;
            self.device.bind_image_memory(image, memory, 0)?;
            Ok((image, memory))
        }
    }
}

impl Allocator for Heap {
    fn allocate(&mut self, request: &AllocationRequest) -> Result<Allocation, AllocationError> {
        let (memory, mapped) = self.take(request.requirements, request.location)?;
        // SAFETY: all of the memory is this request's. The record is what `free` needs.
        Ok(unsafe { Allocation::new(memory, 0, mapped, memory) })
    }

    fn free(&mut self, allocation: Allocation) {
        if let Some(memory) = allocation.into_record::<vk::DeviceMemory>() {
            // SAFETY: the library frees only what the device has finished with.
            unsafe { self.device.free_memory(memory, None) };
        }
    }
}
