//! A device as plain handles, for a host that has another version of ash, or none.

use std::ffi::c_void;

use ash::vk::{self, Handle};

use crate::{Error, Result};

/// The host's instance and device as plain handles, for [`Particles::from_raw`](crate::Particles::from_raw).
///
/// The handles of images and command buffers go through `from_raw` of the [`Handle`] in this crate's own [`ash`].
#[derive(Clone)]
pub struct RawDevice {
    pub(crate) instance: ash::Instance,
    pub(crate) physical_device: vk::PhysicalDevice,
    pub(crate) device: ash::Device,
}

impl RawDevice {
    /// Loads the Vulkan functions of an instance and a device.
    ///
    /// # Errors
    /// The function or a handle is null.
    ///
    /// # Safety
    /// `get_instance_proc_addr` must be the `vkGetInstanceProcAddr` that the instance was made through. The handles must belong
    /// together, and outlive the result and all that is made from it.
    pub unsafe fn new(
        get_instance_proc_addr: *const c_void,
        instance: u64,
        physical_device: u64,
        device: u64,
    ) -> Result<Self> {
        let given = [
            ("vkGetInstanceProcAddr", get_instance_proc_addr.addr() as u64),
            ("the instance", instance),
            ("the physical device", physical_device),
            ("the device", device),
        ];
        if let Some((name, _)) = given.into_iter().find(|&(_, bits)| bits == 0) {
            return Err(Error::Invalid(format!("{name} is null")));
        }
        // SAFETY: the pointer is not null, and the caller vouches that it is that function and for the handles.
        unsafe {
            let get_instance_proc_addr =
                std::mem::transmute::<*const c_void, vk::PFN_vkGetInstanceProcAddr>(get_instance_proc_addr);
            let instance =
                ash::Instance::load(&ash::StaticFn { get_instance_proc_addr }, Handle::from_raw(instance));
            let device = ash::Device::load(instance.fp_v1_0(), Handle::from_raw(device));
            Ok(Self { instance, physical_device: Handle::from_raw(physical_device), device })
        }
    }

    /// Makes an allocator for the device, for a host that has none to share. Drop it after the service is destroyed, and before the
    /// device is.
    ///
    /// # Errors
    /// The device has no memory that gpu-allocator can use.
    #[cfg(feature = "gpu-allocator")]
    pub fn allocator(&self) -> Result<Box<dyn super::Allocator + Send + Sync>> {
        /// The size of its first blocks of memory. Later ones are up to four times as large.
        const FIRST_BLOCK_BYTES: u64 = 16 << 20;
        let sizes = gpu_allocator::AllocationSizes::new(FIRST_BLOCK_BYTES, FIRST_BLOCK_BYTES)
            .with_max_device_memblock_size(4 * FIRST_BLOCK_BYTES)
            .with_max_host_memblock_size(4 * FIRST_BLOCK_BYTES);
        let made = gpu_allocator::vulkan::Allocator::new(&gpu_allocator::vulkan::AllocatorCreateDesc {
            instance: self.instance.clone(),
            device: self.device.clone(),
            physical_device: self.physical_device,
            debug_settings: Default::default(),
            buffer_device_address: false,
            allocation_sizes: sizes,
        });
        Ok(Box::new(made.map_err(|cause| Error::Unsupported(format!("no allocator can be made: {cause}")))?))
    }
}

impl std::fmt::Debug for RawDevice {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("RawDevice").field("device", &self.device.handle()).finish_non_exhaustive()
    }
}
