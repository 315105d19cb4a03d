//! A Vulkan instance and device, with the validation layer's messages collected.

use std::ffi::{CStr, c_char, c_void};
use std::sync::{Arc, Mutex};

use anyhow::{Context, Result, bail};
use ash::{ext, khr, vk};
use ash_particles::{Features, Support};

const VALIDATION_LAYER: &CStr = c"VK_LAYER_KHRONOS_validation";

#[derive(Default)]
pub struct DeviceOptions {
    /// Part of the device's name, or its number. `None` takes the most capable.
    pub name: Option<String>,
    pub validate: bool,
    /// With `validate`: the layer's advice too, for every vendor.
    pub best_practices: bool,
    /// The instance extensions that a window needs. With any, the device gets a swapchain.
    pub window_extensions: Vec<*const c_char>,
    /// Enables no optional feature at all.
    pub is_bare: bool,
    /// With `is_bare`: enables precise occlusion queries all the same, so that shaded pixels can be counted.
    pub counts_pixels: bool,
    pub geometry_point_size: bool,
    /// Leaves `geometryStreams` off.
    pub has_one_stream: bool,
    /// In place of the system's loader.
    pub entry: Option<ash::Entry>,
}

type Messages = Mutex<Vec<String>>;

pub struct Device {
    pub entry: ash::Entry,
    pub instance: ash::Instance,
    pub physical: vk::PhysicalDevice,
    pub raw: ash::Device,
    pub queue: vk::Queue,
    pub queue_family: u32,
    pub name: String,
    /// Its name and version.
    pub driver: String,
    pub support: Support,
    pub features: Features,
    messenger: Option<vk::DebugUtilsMessengerEXT>,
    messages: Arc<Messages>,
}

impl Device {
    pub fn new(options: DeviceOptions) -> Result<Arc<Self>> {
        // SAFETY: loading the system's Vulkan loader runs no code but its own.
        let entry = options.entry.clone().map_or_else(|| unsafe { ash::Entry::load() }, Ok);
        let entry = entry.context("no Vulkan loader was found (on Debian and Ubuntu, install libvulkan1)")?;
        let messages = Arc::new(Messages::default());
        let (instance, messenger) = make_instance(&entry, &options, &messages)?;
        let (physical, name, queue_family) = choose(&instance, options.name.as_deref())?;

        // SAFETY: the physical device is of this instance, and all that is enabled is what it supports.
        unsafe {
            let support = Support::query(&instance, physical);
            let mut extensions = Vec::new();
            let (mut features, mut core) = (Features::default(), vk::PhysicalDeviceFeatures::default());
            core.shader_tessellation_and_geometry_point_size = options.geometry_point_size.into();
            let offered = instance.enumerate_device_extension_properties(physical)?;
            extensions.extend(
                has(&offered, khr::portability_subset::NAME)
                    .then_some(khr::portability_subset::NAME.as_ptr()),
            );
            let mut feedback =
                vk::PhysicalDeviceTransformFeedbackFeaturesEXT::default().transform_feedback(true);
            if !options.has_one_stream {
                feedback = support.enable_feedback(feedback);
            }
            if !options.is_bare {
                (core, features) = (support.enable(core), support.features());
                extensions.extend(support.extensions().iter().map(|name| name.as_ptr()));
            } else if options.counts_pixels {
                features.precise_occlusion = support.features().precise_occlusion;
                core = core.occlusion_query_precise(features.precise_occlusion);
            }
            extensions.extend(options.window_extensions.first().map(|_| khr::swapchain::NAME.as_ptr()));
            features.debug_utils = options.validate;

            let queues = [vk::DeviceQueueCreateInfo::default()
                .queue_family_index(queue_family)
                .queue_priorities(&[1.0])];
            let mut info =
                vk::DeviceCreateInfo::default().queue_create_infos(&queues).enabled_features(&core);
            if features.transform_feedback {
                info = info.push_next(&mut feedback);
            }
            let raw = instance.create_device(physical, &info.enabled_extension_names(&extensions), None)?;
            let queue = raw.get_device_queue(queue_family, 0);
            Ok(Arc::new(Self {
                driver: driver(&instance, physical, has(&offered, khr::driver_properties::NAME)),
                entry,
                instance,
                physical,
                raw,
                queue,
                queue_family,
                name,
                support,
                features,
                messenger,
                messages,
            }))
        }
    }

    /// What the validation layer has said so far. The list outlives the device, and so hears of leaks.
    pub fn messages(&self) -> Arc<Messages> {
        self.messages.clone()
    }

    pub fn message_count(&self) -> usize {
        self.messages.lock().map_or(0, |messages| messages.len())
    }

    pub fn can(&self, format: vk::Format, needed: vk::FormatFeatureFlags) -> bool {
        // SAFETY: the physical device is of this instance.
        let properties =
            unsafe { self.instance.get_physical_device_format_properties(self.physical, format) };
        properties.optimal_tiling_features.contains(needed)
    }

    pub fn limits(&self) -> vk::PhysicalDeviceLimits {
        // SAFETY: the physical device is of this instance.
        unsafe { self.instance.get_physical_device_properties(self.physical) }.limits
    }

    pub fn wait_idle(&self) {
        // SAFETY: the host uses its one queue from one thread. A lost device is idle too.
        let _ = unsafe { self.raw.device_wait_idle() };
    }
}

impl Drop for Device {
    fn drop(&mut self) {
        // SAFETY: whatever owns an object of the device also keeps the device alive.
        unsafe {
            self.raw.destroy_device(None);
            if let Some(messenger) = self.messenger {
                ext::debug_utils::Instance::new(&self.entry, &self.instance)
                    .destroy_debug_utils_messenger(messenger, None);
            }
            self.instance.destroy_instance(None);
        }
    }
}

fn has(extensions: &[vk::ExtensionProperties], name: &CStr) -> bool {
    extensions.iter().any(|extension| extension.extension_name_as_c_str() == Ok(name))
}

/// # Safety
/// `physical` must be of `instance`, and have `VK_KHR_driver_properties` if `can_tell`.
unsafe fn driver(instance: &ash::Instance, physical: vk::PhysicalDevice, can_tell: bool) -> String {
    let (mut driver, mut all) =
        (vk::PhysicalDeviceDriverProperties::default(), vk::PhysicalDeviceProperties2::default());
    if can_tell {
        all = all.push_next(&mut driver);
    }
    // SAFETY: passed on from the caller.
    unsafe { instance.get_physical_device_properties2(physical, &mut all) };
    let vk::PhysicalDeviceProperties { api_version: api, driver_version, .. } = all.properties;
    let [name, info] = [driver.driver_name_as_c_str(), driver.driver_info_as_c_str()]
        .map(|text| text.unwrap_or_default().to_string_lossy());
    let (major, minor, patch) =
        (vk::api_version_major(api), vk::api_version_minor(api), vk::api_version_patch(api));
    format!(
        "{}, version {driver_version:#x}, Vulkan {major}.{minor}.{patch}",
        format!("{name} {info}").trim()
    )
}

fn make_instance(
    entry: &ash::Entry,
    options: &DeviceOptions,
    messages: &Arc<Messages>,
) -> Result<(ash::Instance, Option<vk::DebugUtilsMessengerEXT>)> {
    use vk::{DebugUtilsMessageSeverityFlagsEXT as Severity, DebugUtilsMessageTypeFlagsEXT as Type};
    let application = vk::ApplicationInfo::default().api_version(vk::API_VERSION_1_1);
    let mut extensions = options.window_extensions.clone();
    let mut info = vk::InstanceCreateInfo::default().application_info(&application);
    // SAFETY: it names no layer.
    let offered = unsafe { entry.enumerate_instance_extension_properties(None) }?;
    // Without it the loader hides MoltenVK.
    if has(&offered, khr::portability_enumeration::NAME) {
        extensions.push(khr::portability_enumeration::NAME.as_ptr());
        info = info.flags(vk::InstanceCreateFlags::ENUMERATE_PORTABILITY_KHR);
    }

    let (layers, checks) = (
        [VALIDATION_LAYER.as_ptr()],
        [
            vk::ValidationFeatureEnableEXT::SYNCHRONIZATION_VALIDATION,
            vk::ValidationFeatureEnableEXT::BEST_PRACTICES,
        ],
    );
    let mut validation = vk::ValidationFeaturesEXT::default()
        .enabled_validation_features(&checks[..1 + usize::from(options.best_practices)]);
    // Layers older than `VK_EXT_layer_settings` pass over these, and give only their general advice.
    let vendors = [
        c"validate_best_practices_amd",
        c"validate_best_practices_arm",
        c"validate_best_practices_img",
        c"validate_best_practices_nvidia",
    ];
    let on = vk::TRUE.to_ne_bytes();
    let vendors = vendors.map(|name| vk::LayerSettingEXT {
        value_count: 1,
        ..vk::LayerSettingEXT::default().layer_name(VALIDATION_LAYER).setting_name(name).values(&on)
    });
    let mut settings = vk::LayerSettingsCreateInfoEXT::default().settings(&vendors);
    // SAFETY: the name is a layer's.
    let of_layer =
        unsafe { entry.enumerate_instance_extension_properties(Some(VALIDATION_LAYER)) }.unwrap_or_default();
    if options.best_practices && has(&of_layer, ext::layer_settings::NAME) {
        info = info.push_next(&mut settings);
    }
    if options.validate {
        extensions.extend([ext::debug_utils::NAME.as_ptr(), ext::validation_features::NAME.as_ptr()]);
        info = info.enabled_layer_names(&layers).push_next(&mut validation);
    }
    // SAFETY: the structures outlive the call.
    let instance = match unsafe { entry.create_instance(&info.enabled_extension_names(&extensions), None) } {
        Err(vk::Result::ERROR_LAYER_NOT_PRESENT) => {
            bail!("no validation layer was found (install vulkan-validationlayers)")
        }
        made => made.context("no Vulkan driver works (on Debian and Ubuntu, install mesa-vulkan-drivers)")?,
    };
    let info = vk::DebugUtilsMessengerCreateInfoEXT::default()
        .message_severity(Severity::WARNING | Severity::ERROR)
        .message_type(Type::VALIDATION | Type::PERFORMANCE)
        .pfn_user_callback(Some(collect))
        .user_data(Arc::as_ptr(messages).cast_mut().cast());
    // SAFETY: the extension is enabled, and the device keeps `messages` for as long as the messenger.
    let listen = || unsafe {
        ext::debug_utils::Instance::new(entry, &instance).create_debug_utils_messenger(&info, None)
    };
    let messenger = options.validate.then(listen).transpose()?;
    Ok((instance, messenger))
}

/// # Safety
/// `data` must be the layer's, and `messages` the pointer that the messenger was made with.
unsafe extern "system" fn collect(
    _: vk::DebugUtilsMessageSeverityFlagsEXT,
    _: vk::DebugUtilsMessageTypeFlagsEXT,
    data: *const vk::DebugUtilsMessengerCallbackDataEXT,
    messages: *mut c_void,
) -> vk::Bool32 {
    // SAFETY: passed on from the caller.
    let ([name, text], messages) = unsafe {
        ([(*data).message_id_name_as_c_str(), (*data).message_as_c_str()], &*messages.cast::<Messages>())
    };
    let text = [name, text].map(|part| part.unwrap_or_default().to_string_lossy()).join(": ");
    if let Ok(mut messages) = messages.lock() {
        if messages.len() < 5 {
            eprintln!("validation: {text}");
        }
        messages.push(text);
    }
    vk::FALSE
}

/// A device, its name, and a queue family with graphics and compute.
fn choose(instance: &ash::Instance, wanted: Option<&str>) -> Result<(vk::PhysicalDevice, String, u32)> {
    use vk::PhysicalDeviceType as Type;
    let mut devices = Vec::new();
    // SAFETY: the physical devices are those that the instance itself lists.
    unsafe {
        for physical in instance.enumerate_physical_devices()? {
            let properties = instance.get_physical_device_properties(physical);
            let name = properties.device_name_as_c_str()?.to_string_lossy().into_owned();
            let families = instance.get_physical_device_queue_family_properties(physical);
            let family = families.iter().position(|family| {
                family.queue_flags.contains(vk::QueueFlags::GRAPHICS | vk::QueueFlags::COMPUTE)
            });
            let rank = [Type::DISCRETE_GPU, Type::INTEGRATED_GPU]
                .iter()
                .position(|&kind| kind == properties.device_type);
            let rank = (rank.unwrap_or(2), Support::query(instance, physical).feedback_obstacle().is_some());
            devices.extend(family.map(|family| (rank, name, physical, family as u32)));
        }
    }
    devices.sort_by(|a, b| (a.0, &a.1).cmp(&(b.0, &b.1)));
    let list: Vec<_> =
        devices.iter().enumerate().map(|(number, (_, name, ..))| format!("{number}: {name}")).collect();
    let index = match wanted {
        None => Some(0),
        Some(wanted) => wanted.parse().ok().filter(|&number| number < devices.len()).or_else(|| {
            devices.iter().position(|(_, name, ..)| name.to_lowercase().contains(&wanted.to_lowercase()))
        }),
    };
    let found = index
        .and_then(|index| devices.into_iter().nth(index))
        .map(|(_, name, physical, family)| (physical, name, family));
    found.with_context(|| {
        format!(
            "no Vulkan device matches \"{}\"; there are [{}]",
            wanted.unwrap_or_default(),
            list.join(", ")
        )
    })
}
