//! Device memory from the host's callbacks.

use std::ffi::{CString, c_char, c_void};
use std::ptr::NonNull;

use ash_particles::ash::vk;
use ash_particles::{
    Allocation, AllocationError, AllocationRequest, AllocationTarget, Allocator, MemoryLocation,
};

use crate::pointers::{c_structs, null};
use crate::result::Result;
use crate::values::{CEnum, c_enum};

c_enum! {
    AshpMemoryLocation: MemoryLocation {
        ASHP_MEMORY_DEVICE = 0 => MemoryLocation::Device,
        ASHP_MEMORY_UPLOAD = 1 => MemoryLocation::Upload,
        ASHP_MEMORY_READBACK = 2 => MemoryLocation::Readback,
    }
}

type AshpAllocateFn = unsafe extern "C" fn(
    user_data: *mut c_void,
    request: *const AshpAllocationRequest,
    allocation: *mut AshpAllocation,
) -> vk::Result;
type AshpFreeFn = unsafe extern "C" fn(user_data: *mut c_void, allocation: *const AshpAllocation);

c_structs! {
    pub struct AshpAllocationRequest {
        location: AshpMemoryLocation,
        name: *const c_char,
        requirements: vk::MemoryRequirements,
        buffer: vk::Buffer,
        image: vk::Image,
        usage: vk::Flags,
        prefers_dedicated: vk::Bool32,
    }

    pub struct AshpAllocation {
        memory: vk::DeviceMemory,
        offset: vk::DeviceSize,
        mapped: *mut c_void,
        user_data: *mut c_void,
    }

    pub struct AshpAllocator {
        allocate: Option<AshpAllocateFn>,
        release: Option<AshpFreeFn>,
        user_data: *mut c_void,
    }
}

// SAFETY: this copy is only ever handed back to the host, on whichever thread has the service's turn.
unsafe impl Send for AshpAllocation {}
// SAFETY: nothing is read or written through the pointers of this copy.
unsafe impl Sync for AshpAllocation {}

pub struct HostAllocator {
    allocate: AshpAllocateFn,
    release: AshpFreeFn,
    user_data: *mut c_void,
}

// SAFETY: the header says that the callbacks run on whichever thread has the service's turn.
unsafe impl Send for HostAllocator {}

impl HostAllocator {
    pub fn new(callbacks: AshpAllocator) -> Result<Self> {
        Ok(Self {
            allocate: callbacks.allocate.ok_or_else(|| null("allocate"))?,
            release: callbacks.release.ok_or_else(|| null("release"))?,
            user_data: callbacks.user_data,
        })
    }
}

impl Allocator for HostAllocator {
    fn allocate(&mut self, request: &AllocationRequest) -> std::result::Result<Allocation, AllocationError> {
        let (buffer, image, usage): (vk::Buffer, vk::Image, vk::Flags) = match request.resource {
            AllocationTarget::Buffer(buffer, usage) => (buffer, vk::Image::null(), usage.as_raw()),
            AllocationTarget::Image(image, usage) => (vk::Buffer::null(), image, usage.as_raw()),
            other => return Err(format!("C has no name for {other:?}").into()),
        };
        let name: CString = CString::new(request.name)?;
        let asked = AshpAllocationRequest {
            location: AshpMemoryLocation::of(request.location),
            name: name.as_ptr(),
            requirements: request.requirements,
            buffer,
            image,
            usage,
            prefers_dedicated: request.prefers_dedicated.into(),
            ..Default::default()
        };
        let mut found = AshpAllocation::default();
        // SAFETY: the host gave the callback with this data, and both structs outlive the call.
        match unsafe { (self.allocate)(self.user_data, &asked, &mut found) } {
            // SAFETY: the header requires that memory which is given meets the request.
            vk::Result::SUCCESS => Ok(unsafe {
                Allocation::new(found.memory, found.offset, NonNull::new(found.mapped.cast()), found)
            }),
            refusal => Err(format!("the allocator gave {refusal:?}").into()),
        }
    }

    fn free(&mut self, allocation: Allocation) {
        if let Some(found) = allocation.into_record::<AshpAllocation>() {
            // SAFETY: the host gave the callback with this data, and the allocation is one of its own.
            unsafe { (self.release)(self.user_data, &found) };
        }
    }
}
