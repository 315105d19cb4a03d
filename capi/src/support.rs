//! What a device offers, and what the host enabled of it.

use std::ffi::{CStr, c_char};

use ash_particles::ash::{self, vk};
use ash_particles::{Features, Support};

use crate::pointers::{Out, c_structs, char_array, null, plain_values};
use crate::result::{ASHP_ERROR_UNSUPPORTED, AshpResult, Failure, Result, guard};
use crate::values::{CFlags, c_flags, given};

const FEEDBACK_EXTENSIONS: &[*const c_char; 1] = &[ash::ext::transform_feedback::NAME.as_ptr()];

c_flags! {
    AshpFeatureFlags {
        ASHP_FEATURE_TRANSFORM_FEEDBACK = 0x1,
        ASHP_FEATURE_GEOMETRY_STREAMS = 0x2,
        ASHP_FEATURE_GEOMETRY_POINT_SIZE = 0x4,
        ASHP_FEATURE_PRECISE_OCCLUSION = 0x8,
        ASHP_FEATURE_TEXTURE_COMPRESSION_BC = 0x10,
        ASHP_FEATURE_DEBUG_UTILS = 0x20,
    }
}

c_structs! {
    pub struct AshpSupport {
        features: AshpFeatureFlags,
        extensions: *const *const c_char,
        extension_count: usize,
        feedback_obstacle: [c_char; 128],
    }
}

plain_values!(vk::PhysicalDeviceFeatures, vk::PhysicalDeviceTransformFeedbackFeaturesEXT<'static>);

/// Each flag, with the field that stands for it.
fn fields(features: &mut Features) -> [(AshpFeatureFlags, &mut bool); 6] {
    [
        (ASHP_FEATURE_TRANSFORM_FEEDBACK, &mut features.transform_feedback),
        (ASHP_FEATURE_GEOMETRY_STREAMS, &mut features.geometry_streams),
        (ASHP_FEATURE_GEOMETRY_POINT_SIZE, &mut features.geometry_point_size),
        (ASHP_FEATURE_PRECISE_OCCLUSION, &mut features.precise_occlusion),
        (ASHP_FEATURE_TEXTURE_COMPRESSION_BC, &mut features.texture_compression_bc),
        (ASHP_FEATURE_DEBUG_UTILS, &mut features.debug_utils),
    ]
}

impl AshpFeatureFlags {
    pub fn add_to(self, features: &mut Features) -> Result {
        let flags: Self = self.checked()?;
        fields(features).into_iter().for_each(|(flag, field)| *field |= flags.contains(flag));
        Ok(())
    }
}

/// The host's instance, with the function through which all others are found.
///
/// ash aborts the program when a function that could not be found is called. So those that may be missing are looked for first.
#[derive(Clone, Copy)]
pub struct HostInstance {
    pub get_proc_addr: vk::PFN_vkGetInstanceProcAddr,
    pub handle: vk::Instance,
}

impl HostInstance {
    /// # Safety
    /// The function must be null or the `vkGetInstanceProcAddr` of the instance, which must be null or outlive the result.
    pub unsafe fn new(
        get_proc_addr: Option<vk::PFN_vkGetInstanceProcAddr>,
        handle: vk::Instance,
    ) -> Result<Self> {
        let instance = Self {
            get_proc_addr: get_proc_addr.ok_or_else(|| null("get_instance_proc_addr"))?,
            handle: given(handle).ok_or_else(|| null("instance"))?,
        };
        needed(instance.has(c"vkGetPhysicalDeviceFeatures2"), NEEDS_VULKAN_1_1).map(|()| instance)
    }

    fn has(self, function: &CStr) -> bool {
        // SAFETY: `new` was given a valid function and instance.
        unsafe { (self.get_proc_addr)(self.handle, function.as_ptr()) }.is_some()
    }

    fn load(self) -> ash::Instance {
        // SAFETY: `new` was given a valid function and instance.
        unsafe {
            ash::Instance::load(&ash::StaticFn { get_instance_proc_addr: self.get_proc_addr }, self.handle)
        }
    }

    /// Checks that a device has the functions of Vulkan 1.1, and those of the extensions that the host says it enabled.
    ///
    /// # Safety
    /// The device must be of the instance.
    pub unsafe fn check_device(self, device: vk::Device, features: Features) -> Result {
        let instance: ash::Instance = self.load();
        // SAFETY: passed on from the caller.
        let has =
            |function: &CStr| unsafe { instance.get_device_proc_addr(device, function.as_ptr()) }.is_some();
        needed(has(c"vkGetBufferMemoryRequirements2"), NEEDS_VULKAN_1_1)?;
        needed(
            !features.transform_feedback || has(c"vkCmdBeginTransformFeedbackEXT"),
            "the features have transform feedback, but the device was made without VK_EXT_transform_feedback",
        )?;
        needed(
            !features.debug_utils || self.has(c"vkCmdBeginDebugUtilsLabelEXT"),
            "the features have ASHP_FEATURE_DEBUG_UTILS, but the instance was made without VK_EXT_debug_utils",
        )
    }
}

const NEEDS_VULKAN_1_1: &str = "the library needs Vulkan 1.1 or later: ask for it in VkApplicationInfo::apiVersion, and pick a device that has it";

fn needed(is_met: bool, otherwise: &str) -> Result {
    if is_met { Ok(()) } else { Err(Failure::new(ASHP_ERROR_UNSUPPORTED, otherwise)) }
}

#[unsafe(no_mangle)]
extern "C" fn ashp_query_support(
    get_instance_proc_addr: Option<vk::PFN_vkGetInstanceProcAddr>,
    instance: vk::Instance,
    physical_device: vk::PhysicalDevice,
    support: Out<AshpSupport>,
) -> AshpResult {
    guard("ashp_query_support", || {
        let slot = support.required("support")?;
        let physical_device: vk::PhysicalDevice =
            given(physical_device).ok_or_else(|| null("physical_device"))?;
        // SAFETY: the header requires that the function and the handles belong together, and are of Vulkan 1.1.
        let support: Support = unsafe {
            Support::query(&HostInstance::new(get_instance_proc_addr, instance)?.load(), physical_device)
        };
        // `features` counts only what these two have been asked to enable.
        let _ = support.enable(Default::default());
        let _ = support.enable_feedback(Default::default());
        slot.set(AshpSupport {
            features: AshpFeatureFlags::of(
                fields(&mut support.features()).map(|(flag, field)| (flag, *field)),
            ),
            extensions: FEEDBACK_EXTENSIONS.as_ptr(),
            extension_count: support.feedback_obstacle().map_or(FEEDBACK_EXTENSIONS.len(), |_| 0),
            feedback_obstacle: char_array(support.feedback_obstacle().unwrap_or_default()),
            ..Default::default()
        });
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_enable_features(
    features: AshpFeatureFlags,
    core: Out<vk::PhysicalDeviceFeatures>,
    feedback: Out<vk::PhysicalDeviceTransformFeedbackFeaturesEXT<'static>>,
) -> AshpResult {
    guard("ashp_enable_features", || {
        let (features, core_slot, feedback_slot) =
            (features.checked()?, core.required("core")?, feedback.required("feedback")?);
        let (mut core, mut feedback) = (core_slot.get()?, feedback_slot.get()?);
        for (flag, field) in [
            (ASHP_FEATURE_TRANSFORM_FEEDBACK, &mut feedback.transform_feedback),
            (ASHP_FEATURE_TRANSFORM_FEEDBACK, &mut core.geometry_shader),
            (ASHP_FEATURE_GEOMETRY_STREAMS, &mut feedback.geometry_streams),
            (ASHP_FEATURE_GEOMETRY_POINT_SIZE, &mut core.shader_tessellation_and_geometry_point_size),
            (ASHP_FEATURE_PRECISE_OCCLUSION, &mut core.occlusion_query_precise),
            (ASHP_FEATURE_TEXTURE_COMPRESSION_BC, &mut core.texture_compression_bc),
        ] {
            *field |= vk::Bool32::from(features.contains(flag));
        }
        feedback.s_type = vk::StructureType::PHYSICAL_DEVICE_TRANSFORM_FEEDBACK_FEATURES_EXT;
        core_slot.set(core);
        feedback_slot.set(feedback);
        Ok(())
    })
}
