//! The host's device, which is enough to make objects.

use std::ffi::CString;

use ash::ext::{debug_utils, transform_feedback};
use ash::vk::{self, Handle};

use super::AllocationRequest;
use super::ledger::{Account, Ledger};
use super::memory::allocate;
use super::owned::{DeletionQueue, Memory};
use super::{Allocator, Costs, Features, Owned, ShadingLayout, SimulationPath, Support};
use crate::Result;

/// Invocations in a compute workgroup: the most that every device allows.
pub const GROUP_SIZE: u32 = 128;

/// What the host hands over.
#[derive(Clone, Copy)]
pub struct HostDevice<'a> {
    pub instance: &'a ash::Instance,
    pub physical_device: vk::PhysicalDevice,
    pub device: &'a ash::Device,
    pub features: Features,
    pub pipeline_cache: vk::PipelineCache,
    pub shading_layout: Option<ShadingLayout>,
}

pub struct Device {
    pub(super) raw: ash::Device,
    pub(super) debug: Option<debug_utils::Device>,
    /// Only on the feedback path: elsewhere its stage bits are not valid.
    pub(super) feedback: Option<transform_feedback::Device>,
    pub(super) pipeline_cache: vk::PipelineCache,
    pub(super) deletion_queue: DeletionQueue,
    pub features: Features,
    /// The host's descriptor set for effects' own `shade` functions.
    pub shading_layout: Option<ShadingLayout>,
    pub limits: vk::PhysicalDeviceLimits,
    pub costs: Costs,
    /// All that the allocator has given and not got back.
    pub ledger: Ledger,
    instance: ash::Instance,
    physical_device: vk::PhysicalDevice,
}

impl Device {
    pub(super) fn new(host: HostDevice, support: &Support, path: SimulationPath) -> Self {
        let HostDevice { instance, physical_device, device, features, pipeline_cache, shading_layout } = host;
        let (mut limits, captures) = (support.properties.limits, path == SimulationPath::Feedback);
        if captures {
            let range = support.max_feedback_bytes.min(limits.max_storage_buffer_range.into());
            limits.max_storage_buffer_range = range as u32;
        }
        Self {
            raw: device.clone(),
            debug: features.debug_utils.then(|| debug_utils::Device::new(instance, device)),
            feedback: captures.then(|| transform_feedback::Device::new(instance, device)),
            pipeline_cache,
            deletion_queue: DeletionQueue::default(),
            features: Features {
                geometry_streams: features.geometry_streams && support.has_two_streams,
                ..features
            },
            shading_layout,
            limits,
            costs: Costs::of(&support.properties),
            ledger: Ledger::default(),
            instance: instance.clone(),
            physical_device,
        }
    }

    /// Takes charge of a new object, and names it for debuggers.
    pub(super) fn own<H: Handle + Copy>(&self, name: &str, handle: H) -> Owned<H> {
        self.name(name, handle);
        self.deletion_queue.own(handle)
    }

    /// Whether debuggers are told the names of objects and of stages.
    pub fn names_objects(&self) -> bool {
        self.debug.is_some()
    }

    /// Names an object for debuggers. No other thread may be using it.
    pub(super) fn name(&self, name: &str, handle: impl Handle) {
        if let Some(debug) = &self.debug {
            let name = label(name);
            let info = vk::DebugUtilsObjectNameInfoEXT::default().object_handle(handle).object_name(&name);
            // SAFETY: the host enabled debug utils, and callers name only new objects or those of the service's own thread.
            // A name that cannot be set is no reason to fail.
            let _ = unsafe { debug.set_debug_utils_object_name(&info) };
        }
    }

    pub(super) fn allocate(
        &self,
        account: Account,
        request: &AllocationRequest,
        allocator: &mut dyn Allocator,
    ) -> Result<Memory> {
        Ok(Memory {
            allocation: allocate(request, allocator)?,
            _booking: self.ledger.book(account, request.requirements.size),
        })
    }

    /// Destroys all that has been dropped.
    ///
    /// # Safety
    /// No unfinished command may use any of it.
    pub(super) unsafe fn destroy_retired(&self, allocator: &mut dyn Allocator) {
        let mut retired = Vec::new();
        self.deletion_queue.empty_into(&mut retired);
        for object in retired {
            // SAFETY: passed on from the caller.
            unsafe { object.destroy(&self.raw, allocator) };
        }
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

pub fn label(name: &str) -> CString {
    CString::new(format!("particles: {}", name.replace('\0', " "))).unwrap_or_default()
}
