//! The host's device, and the few objects that every stage shares.

use std::ffi::CString;

use ash::ext::{debug_utils, transform_feedback};
use ash::vk::{self, Handle};

use super::bindings::{Shared, Storage};
use super::owned::Bin;
use super::{Allocator, Features, GROUP_SIZE, Owned, Support};
use crate::error::within_limit;
use crate::{Error, Result, SimulationPath};

/// The device alone, which is enough to make objects.
pub struct Device {
    pub raw: ash::Device,
    pub debug: Option<debug_utils::Device>,
    pub bin: Bin,
}

impl Device {
    /// Takes charge of a new object, and names it for debuggers.
    pub fn own<H: Handle + Copy>(&self, name: &str, handle: H) -> Owned<H> {
        if let Some(debug) = &self.debug {
            let name = label(name);
            let info = vk::DebugUtilsObjectNameInfoEXT::default().object_handle(handle).object_name(&name);
            // SAFETY: the host enabled debug utils, and the object is new, so no other thread uses it.
            // A name that cannot be set is no reason to fail.
            let _ = unsafe { debug.set_debug_utils_object_name(&info) };
        }
        self.bin.own(handle)
    }
}

pub fn label(name: &str) -> CString {
    CString::new(format!("particles: {name}")).unwrap_or_default()
}

pub struct Gpu {
    pub(super) device: Device,
    /// Only on the feedback path: elsewhere its stage bits are not valid.
    pub(super) feedback: Option<transform_feedback::Device>,
    pub(super) pipeline_cache: vk::PipelineCache,
    pub(super) shared: Shared,
    pub features: Features,
    pub limits: vk::PhysicalDeviceLimits,
    instance: ash::Instance,
    physical_device: vk::PhysicalDevice,
}

impl Gpu {
    /// # Safety
    /// The handles must belong together and outlive the result, and `features` must be enabled on them, with all
    /// that `path` needs.
    pub unsafe fn new(
        (instance, physical_device, device): (&ash::Instance, vk::PhysicalDevice, &ash::Device),
        support: &Support,
        features: Features,
        path: SimulationPath,
        pipeline_cache: vk::PipelineCache,
        allocator: &mut dyn Allocator,
    ) -> Result<Self> {
        let mut limits = support.properties.limits;
        if support.properties.api_version < vk::API_VERSION_1_1 {
            return Err(Error::Unsupported("the device has Vulkan 1.0, but 1.1 is needed".into()));
        }
        let storage_buffers = limits.max_per_stage_descriptor_storage_buffers;
        within_limit("storage buffers in a shader stage", Storage::COUNT as u64, storage_buffers.into())?;
        within_limit(
            "invocations in a workgroup",
            GROUP_SIZE.into(),
            limits.max_compute_work_group_invocations.into(),
        )?;
        let captures = path == SimulationPath::Feedback;
        if captures {
            let range = support.max_feedback_bytes.min(limits.max_storage_buffer_range.into());
            limits.max_storage_buffer_range = range as u32;
        }

        let feedback = captures.then(|| transform_feedback::Device::new(instance, device));
        let debug = features.debug_utils.then(|| debug_utils::Device::new(instance, device));
        let device = Device { raw: device.clone(), debug, bin: Bin::default() };
        match Shared::new(&device, feedback.is_some(), allocator) {
            Ok(shared) => {
                let instance = instance.clone();
                Ok(Self {
                    device,
                    feedback,
                    pipeline_cache,
                    shared,
                    features,
                    limits,
                    instance,
                    physical_device,
                })
            }
            Err(error) => {
                // SAFETY: nothing has been recorded.
                unsafe { destroy_discarded(&device, allocator) };
                Err(error)
            }
        }
    }

    /// Destroys the shared objects, and all that has been dropped.
    ///
    /// # Safety
    /// No unfinished command may use any object of the library's.
    pub unsafe fn destroy(self, allocator: &mut dyn Allocator) {
        drop(self.shared);
        // SAFETY: passed on from the caller.
        unsafe { destroy_discarded(&self.device, allocator) };
    }

    /// Whether the feedback path was taken.
    pub fn captures(&self) -> bool {
        self.feedback.is_some()
    }

    /// Whether images of `format` with optimal tiling can be used so.
    pub fn supports(&self, format: vk::Format, needed: vk::FormatFeatureFlags) -> bool {
        // SAFETY: the instance outlives the service, and the callers pass only core formats.
        let properties =
            unsafe { self.instance.get_physical_device_format_properties(self.physical_device, format) };
        properties.optimal_tiling_features.contains(needed)
    }

    /// The most records of `stride` bytes that one binding holds and one dispatch covers.
    pub fn max_records(&self, stride: u64) -> u32 {
        let groups = u64::from(self.limits.max_compute_work_group_count[0].min(u16::MAX.into()));
        (u64::from(self.limits.max_storage_buffer_range) / stride).min(groups * u64::from(GROUP_SIZE)) as u32
    }
}

/// # Safety
/// No unfinished command may use any discarded object.
unsafe fn destroy_discarded(device: &Device, allocator: &mut dyn Allocator) {
    let mut garbage = Vec::new();
    device.bin.empty_into(&mut garbage);
    for object in garbage {
        // SAFETY: passed on from the caller.
        unsafe { object.destroy(&device.raw, allocator) };
    }
}
