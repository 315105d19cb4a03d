//! The device with the few objects that every stage shares.

use ash::vk;

use super::descriptors::Layouts;
use super::device::{Device, GROUP_SIZE, HostDevice};
use super::{Allocator, SimulationPath, Storage, Support};
use crate::error::within_limit;
use crate::{Error, Result};

pub struct Gpu {
    pub(super) device: Device,
    pub(super) layouts: Layouts,
}

impl std::ops::Deref for Gpu {
    type Target = Device;

    fn deref(&self) -> &Device {
        &self.device
    }
}

impl Gpu {
    /// # Safety
    /// The host's handles must belong together and outlive the result, and its features must be enabled on them,
    /// with all that `path` needs.
    pub unsafe fn new(
        host: HostDevice,
        support: &Support,
        path: SimulationPath,
        allocator: &mut dyn Allocator,
    ) -> Result<Self> {
        let limits = &support.properties.limits;
        if support.properties.api_version < vk::API_VERSION_1_1 {
            return Err(Error::Unsupported("the device has Vulkan 1.0, but 1.1 is needed".into()));
        }
        let storage_buffers = limits.max_per_stage_descriptor_storage_buffers;
        within_limit("storage buffers in a shader stage", Storage::COUNT as u64, storage_buffers.into())?;
        let invocations = limits.max_compute_work_group_invocations;
        within_limit("invocations in a workgroup", GROUP_SIZE.into(), invocations.into())?;

        let device = Device::new(host, support, path);
        // SAFETY: nothing has been recorded.
        let layouts =
            Layouts::new(&device, allocator).inspect_err(|_| unsafe { device.destroy_retired(allocator) })?;
        Ok(Self { device, layouts })
    }

    /// Destroys the shared objects, and all that has been dropped.
    ///
    /// # Safety
    /// No unfinished command may use any object of the library's.
    pub unsafe fn destroy(self, allocator: &mut dyn Allocator) {
        drop(self.layouts);
        // SAFETY: passed on from the caller.
        unsafe { self.device.destroy_retired(allocator) };
    }
}
