//! How the library gets memory from its host.

use std::any::Any;
use std::ptr::NonNull;

use ash::vk;

/// Whatever an [`Allocator`] says when it refuses.
pub type AllocationError = Box<dyn std::error::Error + Send + Sync>;

/// The host's source of device memory. It is implemented for `gpu_allocator::vulkan::Allocator`.
///
/// The library borrows it for a call and never keeps it. Pass the same one to every call, and keep it
/// until [`destroy`](crate::Particles::destroy): each `unsafe` call relies on that.
pub trait Allocator {
    /// Finds memory for one buffer or image.
    ///
    /// # Errors
    /// The library hands the error back to the host, and can be asked again.
    fn allocate(&mut self, request: &AllocationRequest) -> Result<Allocation, AllocationError>;

    /// Takes back memory that the device no longer uses.
    fn free(&mut self, allocation: Allocation);
}

/// What the library asks of an [`Allocator`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct AllocationRequest {
    /// What the memory is for.
    pub name: &'static str,
    /// Its size, alignment and allowed memory types.
    pub requirements: vk::MemoryRequirements,
    /// Who reads and writes it.
    pub location: MemoryLocation,
    /// True for a buffer, and false for an image with optimal tiling.
    pub linear: bool,
    /// The buffer or the image that the memory is for. The library binds the memory to it.
    pub resource: AllocationTarget,
    /// Whether the driver prefers the resource to have a `VkDeviceMemory` of its own. The library makes nothing that requires one.
    pub prefers_dedicated: bool,
}

/// The resource that an [`AllocationRequest`] is for, with the usage that it was made with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AllocationTarget {
    /// A buffer.
    Buffer(vk::Buffer, vk::BufferUsageFlags),
    /// An image with optimal tiling.
    Image(vk::Image, vk::ImageUsageFlags),
}

impl AllocationRequest {
    /// Asks the driver what a resource needs.
    ///
    /// # Safety
    /// The resource must be of the device, which must have Vulkan 1.1.
    pub(super) unsafe fn of(
        device: &ash::Device,
        name: &'static str,
        resource: AllocationTarget,
        location: MemoryLocation,
    ) -> Self {
        let mut dedicated = vk::MemoryDedicatedRequirements::default();
        let mut needs = vk::MemoryRequirements2::default().push_next(&mut dedicated);
        // SAFETY: passed on from the caller.
        unsafe {
            match resource {
                AllocationTarget::Buffer(buffer, _) => {
                    let info = vk::BufferMemoryRequirementsInfo2::default().buffer(buffer);
                    device.get_buffer_memory_requirements2(&info, &mut needs);
                }
                AllocationTarget::Image(image, _) => {
                    let info = vk::ImageMemoryRequirementsInfo2::default().image(image);
                    device.get_image_memory_requirements2(&info, &mut needs);
                }
            }
        }
        let (requirements, linear) =
            (needs.memory_requirements, matches!(resource, AllocationTarget::Buffer(..)));
        let prefers_dedicated: bool = dedicated.prefers_dedicated_allocation == vk::TRUE;
        Self { name, requirements, location, linear, resource, prefers_dedicated }
    }
}

/// Who reads and writes an allocation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MemoryLocation {
    /// The device alone.
    Device,
    /// The CPU writes it. It must be host-coherent and mapped, and is best device-local too.
    Upload,
    /// The CPU reads it. It must be host-coherent and mapped, and is best cached.
    Readback,
}

/// A range of device memory, with the allocator's own record of it.
pub struct Allocation {
    pub(super) memory: vk::DeviceMemory,
    pub(super) offset: u64,
    pub(super) mapped: Option<NonNull<u8>>,
    record: Box<dyn Any + Send + Sync>,
    /// The request that it was found for, where no `unsafe` code vouches that this was the library's own.
    found_for: Option<AllocationRequest>,
}

// SAFETY: the mapping belongs to this allocation alone, and is valid on any thread.
unsafe impl Send for Allocation {}
// SAFETY: the library writes through the mapping only by way of an exclusive borrow.
unsafe impl Sync for Allocation {}

impl Allocation {
    /// Describes memory for [`Allocator::allocate`] to return. `record` is anything that `free` will need.
    ///
    /// # Safety
    /// Until it is freed, the range at `offset` must meet the library's request and be used by nothing else.
    /// `mapped`, if any, must point to the start of that range.
    pub unsafe fn new(
        memory: vk::DeviceMemory,
        offset: u64,
        mapped: Option<NonNull<u8>>,
        record: impl Any + Send + Sync,
    ) -> Self {
        Self { memory, offset, mapped, record: Box::new(record), found_for: None }
    }

    /// The record given to [`new`](Self::new), if it is a `T`.
    pub fn into_record<T: Any>(self) -> Option<T> {
        self.record.downcast().ok().map(|record| *record)
    }
}

impl std::fmt::Debug for Allocation {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter
            .debug_struct("Allocation")
            .field("memory", &self.memory)
            .field("offset", &self.offset)
            .finish()
    }
}

#[cfg(feature = "gpu-allocator")]
impl Allocator for gpu_allocator::vulkan::Allocator {
    fn allocate(&mut self, request: &AllocationRequest) -> Result<Allocation, AllocationError> {
        use gpu_allocator::vulkan::AllocationScheme as Scheme;
        let description = gpu_allocator::vulkan::AllocationCreateDesc {
            name: request.name,
            requirements: request.requirements,
            location: match request.location {
                MemoryLocation::Device => gpu_allocator::MemoryLocation::GpuOnly,
                MemoryLocation::Upload => gpu_allocator::MemoryLocation::CpuToGpu,
                MemoryLocation::Readback => gpu_allocator::MemoryLocation::GpuToCpu,
            },
            linear: request.linear,
            allocation_scheme: match request.resource {
                _ if !request.prefers_dedicated => Scheme::GpuAllocatorManaged,
                AllocationTarget::Buffer(buffer, _) => Scheme::DedicatedBuffer(buffer),
                AllocationTarget::Image(image, _) => Scheme::DedicatedImage(image),
            },
        };
        let found = Self::allocate(self, &description)?;
        // SAFETY: gpu-allocator met this request, which `allocate` below holds against the library's own, and
        // keeps the range for as long as `found` is not freed.
        let allocation = unsafe {
            Allocation::new(found.memory(), found.offset(), found.mapped_ptr().map(NonNull::cast), found)
        };
        Ok(Allocation { found_for: Some(*request), ..allocation })
    }

    fn free(&mut self, allocation: Allocation) {
        // It fails only for another allocator's memory, about which nothing can be done here.
        let _ = allocation.into_record().map(|found| Self::free(self, found));
    }
}

pub(super) fn allocate(
    request: &AllocationRequest,
    allocator: &mut dyn Allocator,
) -> crate::Result<Allocation> {
    let refused =
        |cause| crate::Error::Allocation { name: request.name, size: request.requirements.size, cause };
    let allocation = allocator.allocate(request).map_err(refused)?;
    let (wanted, found) = (request.requirements, allocation.found_for.unwrap_or(*request));
    let faults = [
        (allocation.memory == vk::DeviceMemory::null(), "null"),
        (!allocation.offset.is_multiple_of(wanted.alignment), "not aligned as asked"),
        (found.requirements.size < wanted.size, "smaller than asked"),
        (
            found.requirements.memory_type_bits & !wanted.memory_type_bits != 0,
            "perhaps of a type that was not allowed",
        ),
        (found.linear != request.linear, "for another tiling"),
        (
            found.prefers_dedicated
                && (found.resource, found.requirements.size) != (request.resource, wanted.size),
            "dedicated to another resource",
        ),
        (
            request.location != MemoryLocation::Device
                && (allocation.mapped.is_none() || found.location == MemoryLocation::Device),
            "not mapped",
        ),
    ];
    let Some((_, fault)) = faults.into_iter().find(|&(applies, _)| applies) else { return Ok(allocation) };
    allocator.free(allocation);
    Err(refused(format!("the allocator gave memory that is {fault}").into()))
}
