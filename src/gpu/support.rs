//! What a device offers, what the host enabled of it, and where its driver needs help.

use std::ffi::CStr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use ash::vk;

/// What the host enabled on its instance and device. What a device merely supports does not count.
///
/// The default is nothing, with which everything but the feedback path and two diagnostics works.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Features {
    /// `VK_EXT_transform_feedback`, its `transformFeedback` feature, and `geometryShader`.
    pub transform_feedback: bool,
    /// `shaderTessellationAndGeometryPointSize`. It is not needed, but changes what a valid shader is.
    pub geometry_point_size: bool,
    /// `geometryStreams`, with which the feedback path steps a particle that has children or reports once, not twice.
    pub geometry_streams: bool,
    /// `occlusionQueryPrecise`, with which [`ViewStats::pixels`](crate::ViewStats::pixels) is counted.
    pub precise_occlusion: bool,
    /// `VK_EXT_debug_utils` on the instance, with which objects and passes are named.
    pub debug_utils: bool,
    /// `textureCompressionBC`, with which sprites from block-compressed files are compressed on the device too.
    pub texture_compression_bc: bool,
}

impl Features {
    /// What a device has enabled that was made from `info`. `debug_utils` belongs to the instance, and stays as it is.
    ///
    /// # Safety
    /// `info` must be valid for `vkCreateDevice`.
    pub(crate) unsafe fn of_device(self, info: &vk::DeviceCreateInfo) -> Self {
        let mut feedback = vk::PhysicalDeviceTransformFeedbackFeaturesEXT::default();
        // SAFETY: the caller vouches for each pointer, and for the type that each structure in the chain says it has.
        let (core, has_extension) = unsafe {
            let mut core: vk::PhysicalDeviceFeatures =
                info.p_enabled_features.as_ref().copied().unwrap_or_default();
            let mut next: *const vk::BaseInStructure = info.p_next.cast();
            while !next.is_null() {
                match (*next).s_type {
                    vk::StructureType::PHYSICAL_DEVICE_FEATURES_2 => {
                        core = (*next.cast::<vk::PhysicalDeviceFeatures2>()).features;
                    }
                    vk::StructureType::PHYSICAL_DEVICE_TRANSFORM_FEEDBACK_FEATURES_EXT => {
                        feedback = *next.cast()
                    }
                    _ => {}
                }
                next = (*next).p_next;
            }
            let name = |index: usize| CStr::from_ptr(*info.pp_enabled_extension_names.add(index));
            let mut names = (0..info.enabled_extension_count as usize).map(name);
            (core, names.any(|name| name == ash::ext::transform_feedback::NAME))
        };
        let transform_feedback: bool =
            has_extension && feedback.transform_feedback != 0 && core.geometry_shader != 0;
        Self {
            transform_feedback,
            geometry_point_size: core.shader_tessellation_and_geometry_point_size != 0,
            geometry_streams: transform_feedback && feedback.geometry_streams != 0,
            precise_occlusion: core.occlusion_query_precise != 0,
            debug_utils: self.debug_utils,
            texture_compression_bc: core.texture_compression_bc != 0,
        }
    }
}

/// How particles are simulated. Both ways have every feature, and give the same particles while none is dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SimulationPath {
    /// A geometry shader and transform feedback, between two buffers.
    Feedback,
    /// Compute shaders, in place.
    Compute,
}

/// What a physical device offers to the library. Ask before making the device, if you want the feedback path.
///
/// ```no_run
/// # use ash::vk;
/// # use ash_particles::{Config, Support};
/// # unsafe fn make(instance: &ash::Instance, physical_device: vk::PhysicalDevice) {
/// let support = unsafe { Support::query(instance, physical_device) };
/// let extensions: Vec<_> = support.extensions().iter().map(|name| name.as_ptr()).collect();
/// let core = support.enable(vk::PhysicalDeviceFeatures::default());
/// let mut feedback = support.enable_feedback(vk::PhysicalDeviceTransformFeedbackFeaturesEXT::default());
/// let mut info = vk::DeviceCreateInfo::default().enabled_extension_names(&extensions).enabled_features(&core);
/// if support.features().transform_feedback {
///     info = info.push_next(&mut feedback);
/// }
/// let config = Config::new(2).with_features(support.features());
/// # }
/// ```
#[derive(Clone, Debug)]
pub struct Support {
    feedback_obstacle: Option<&'static str>,
    precise_occlusion: bool,
    /// Whether the features that last passed through `enable` had it.
    geometry_point_size: Arc<AtomicBool>,
    has_bc: bool,
    /// Whether `enable` has been asked and has added the BC formats.
    texture_compression_bc: Arc<AtomicBool>,
    pub(super) has_two_streams: bool,
    /// Whether `enable_feedback` has been asked, which a host that makes that structure itself never does.
    geometry_streams: Arc<AtomicBool>,
    pub(crate) properties: vk::PhysicalDeviceProperties,
    pub(crate) max_feedback_bytes: u64,
    /// Lavapipe before Mesa 23.1.2: after any indirect draw in a command buffer, a byte-count draw repeats
    /// that draw's count instead of reading its counter.
    pub(crate) repeats_indirect_count: bool,
}

/// When the feedback path uses `vkCmdDrawIndirectByteCountEXT`, and when an ordinary indirect draw.
///
/// Lavapipe before Mesa 23.1.2 ignores the counter after any indirect draw in the same command buffer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ByteCountDraw {
    /// On every driver but that one.
    #[default]
    WhereSafe,
    /// On that driver too. The host promises that each frame has a command buffer to itself, in which no
    /// indirect draw of the host's comes before the library's commands.
    NoIndirectDrawFirst,
    /// Never: a small compute shader turns each counter into indirect arguments.
    Never,
}

impl Support {
    /// Asks the driver.
    ///
    /// # Safety
    /// `physical_device` must be of `instance`, which must have been made for Vulkan 1.1 or later.
    pub unsafe fn query(instance: &ash::Instance, physical_device: vk::PhysicalDevice) -> Self {
        // SAFETY: the caller vouches for both handles.
        let (properties, core, extensions) = unsafe {
            (
                instance.get_physical_device_properties(physical_device),
                instance.get_physical_device_features(physical_device),
                instance.enumerate_device_extension_properties(physical_device).unwrap_or_default(),
            )
        };
        let has = |name: &CStr| {
            properties.api_version >= vk::API_VERSION_1_1
                && extensions.iter().any(|extension| extension.extension_name_as_c_str() == Ok(name))
        };

        let mut feature = vk::PhysicalDeviceTransformFeedbackFeaturesEXT::default();
        let mut feedback = vk::PhysicalDeviceTransformFeedbackPropertiesEXT::default();
        let mut driver = vk::PhysicalDeviceDriverProperties::default();
        let has_extension = has(ash::ext::transform_feedback::NAME);
        if has_extension {
            let mut features = vk::PhysicalDeviceFeatures2::default().push_next(&mut feature);
            let mut more = vk::PhysicalDeviceProperties2::default().push_next(&mut feedback);
            if has(ash::khr::driver_properties::NAME) || properties.api_version >= vk::API_VERSION_1_2 {
                more = more.push_next(&mut driver);
            }
            // SAFETY: the device has Vulkan 1.1, and the extension of each structure in the chains.
            unsafe {
                instance.get_physical_device_features2(physical_device, &mut features);
                instance.get_physical_device_properties2(physical_device, &mut more);
            }
        }
        let needs = [
            (has_extension, "the device has no VK_EXT_transform_feedback"),
            (feature.transform_feedback == vk::TRUE, "the device has no transformFeedback feature"),
            (core.geometry_shader == vk::TRUE, "the device has no geometry shaders"),
            (feedback.transform_feedback_draw == vk::TRUE, "the device has no byte-count draw"),
            (feedback.transform_feedback_queries == vk::TRUE, "the device has no transform feedback queries"),
        ];
        let driver_text = driver.driver_info_as_c_str().unwrap_or_default().to_string_lossy();
        Self {
            feedback_obstacle: needs.iter().find(|(is_met, _)| !is_met).map(|&(_, obstacle)| obstacle),
            precise_occlusion: core.occlusion_query_precise == vk::TRUE,
            geometry_point_size: Arc::default(),
            has_bc: core.texture_compression_bc == vk::TRUE,
            texture_compression_bc: Arc::default(),
            has_two_streams: feature.geometry_streams == vk::TRUE
                && feedback.max_transform_feedback_streams.min(feedback.max_transform_feedback_buffers) >= 2,
            geometry_streams: Arc::default(),
            properties,
            max_feedback_bytes: feedback.max_transform_feedback_buffer_size,
            repeats_indirect_count: driver.driver_id == vk::DriverId::MESA_LLVMPIPE
                && is_old_mesa(&driver_text),
        }
    }

    /// Why the device cannot take the feedback path, or `None` if it can.
    pub fn feedback_obstacle(&self) -> Option<&str> {
        self.feedback_obstacle
    }

    /// The device extensions to enable.
    pub fn extensions(&self) -> &'static [&'static CStr] {
        if self.feedback_obstacle.is_none() { &[ash::ext::transform_feedback::NAME] } else { &[] }
    }

    /// The host's core features, plus those to enable for the library. Pass all of the host's, and before asking
    /// for [`features`](Self::features): one of them changes what a valid shader is.
    pub fn enable(&self, mut features: vk::PhysicalDeviceFeatures) -> vk::PhysicalDeviceFeatures {
        self.geometry_point_size
            .store(features.shader_tessellation_and_geometry_point_size == vk::TRUE, Ordering::Relaxed);
        features.geometry_shader |= vk::Bool32::from(self.feedback_obstacle.is_none());
        self.texture_compression_bc.store(self.has_bc, Ordering::Relaxed);
        features.texture_compression_bc |= vk::Bool32::from(self.has_bc);
        features.occlusion_query_precise |= vk::Bool32::from(self.precise_occlusion);
        features
    }

    /// As [`enable`](Self::enable), for the features of `VK_EXT_transform_feedback`.
    pub fn enable_feedback<'a>(
        &self,
        mut features: vk::PhysicalDeviceTransformFeedbackFeaturesEXT<'a>,
    ) -> vk::PhysicalDeviceTransformFeedbackFeaturesEXT<'a> {
        let has_streams = self.feedback_obstacle.is_none() && self.has_two_streams;
        self.geometry_streams.store(has_streams, Ordering::Relaxed);
        features.transform_feedback |= vk::Bool32::from(self.feedback_obstacle.is_none());
        features.geometry_streams |= vk::Bool32::from(has_streams);
        features
    }

    /// What the host has enabled once it has followed all of this advice.
    pub fn features(&self) -> Features {
        Features {
            transform_feedback: self.feedback_obstacle.is_none(),
            precise_occlusion: self.precise_occlusion,
            geometry_point_size: self.geometry_point_size.load(Ordering::Relaxed),
            geometry_streams: self.geometry_streams.load(Ordering::Relaxed),
            texture_compression_bc: self.texture_compression_bc.load(Ordering::Relaxed),
            ..Features::default()
        }
    }
}

/// Reads "Mesa 22.3.6 (LLVM 15.0.6)". A version that cannot be read counts as old, which is always safe.
fn is_old_mesa(driver_info: &str) -> bool {
    let version = driver_info.split_whitespace().nth(1).unwrap_or_default();
    let numbers: Vec<u32> = version.split(['.', '-']).map_while(|number| number.parse().ok()).collect();
    numbers[..] < [23, 1, 2][..]
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_workaround_ends_with_mesa_23_1_2() {
        for old in
            ["Mesa 22.3.6 (LLVM 15.0.6)", "Mesa 23.1.1", "Mesa 23.0.4-0ubuntu1~22.04.1", "", "Mesa git"]
        {
            assert!(super::is_old_mesa(old), "{old}");
        }
        for new in ["Mesa 23.1.2", "Mesa 23.2.1-1ubuntu3 (LLVM 15.0.7)", "Mesa 25.0.0-devel (git-1a2b)"] {
            assert!(!super::is_old_mesa(new), "{new}");
        }
    }
}
