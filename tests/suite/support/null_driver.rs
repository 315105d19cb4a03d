//! A Vulkan driver that accepts every call and runs nothing, for the tests of what the library asks of a device.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};
use std::ffi::{CStr, c_char, c_void};
use std::mem::transmute;
use std::sync::atomic::{AtomicU64, Ordering};

use ash::vk::{self, Handle};
use host::DeviceOptions;

/// A pointer or a handle that is not looked at.
type Any = *const c_void;

#[derive(Default)]
struct State {
    buffer_sizes: HashMap<vk::Buffer, u64>,
    memory: HashMap<vk::DeviceMemory, Vec<u128>>,
    pipeline_names: HashMap<u64, String>,
    bound: BTreeSet<String>,
}

thread_local! {
    static STATE: RefCell<State> = RefCell::default();
}

/// A device that offers all that the library can use. It must stay on the thread that made it.
pub fn device() -> DeviceOptions {
    // SAFETY: it hands out functions of the types that their names have, or one that ignores its arguments.
    let entry =
        unsafe { ash::Entry::from_static_fn(ash::StaticFn { get_instance_proc_addr: instance_function }) };
    // With `validate`, the library names its objects.
    DeviceOptions { entry: Some(entry), validate: true, ..DeviceOptions::default() }
}

/// The names of all the pipelines that have been made on this thread, and of those that have been bound.
pub fn pipeline_names() -> [BTreeSet<String>; 2] {
    STATE.with_borrow(|state| [state.pipeline_names.values().cloned().collect(), state.bound.clone()])
}

fn new_handle() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

fn properties() -> vk::PhysicalDeviceProperties {
    let samples = vk::SampleCountFlags::TYPE_1 | vk::SampleCountFlags::TYPE_4;
    let limits = vk::PhysicalDeviceLimits {
        max_image_dimension2_d: 8192,
        max_image_array_layers: 256,
        max_storage_buffer_range: 1 << 27,
        max_per_stage_descriptor_storage_buffers: 8,
        max_compute_work_group_count: [65_535; 3],
        max_compute_work_group_invocations: 128,
        max_geometry_output_vertices: 256,
        max_geometry_total_output_components: 1024,
        max_framebuffer_width: 4096,
        max_framebuffer_height: 4096,
        max_viewport_dimensions: [4096; 2],
        max_color_attachments: 4,
        buffer_image_granularity: 1,
        framebuffer_color_sample_counts: samples,
        framebuffer_stencil_sample_counts: samples,
        sampled_image_depth_sample_counts: samples,
        ..Default::default()
    };
    let (api_version, device_type) = (vk::API_VERSION_1_1, vk::PhysicalDeviceType::CPU);
    vk::PhysicalDeviceProperties { api_version, device_type, limits, ..Default::default() }
}

/// Answers a call that is made twice, for a count and then for the items.
///
/// # Safety
/// `items` must be null, or have space for as many as the first call reported.
unsafe fn list<T: Copy>(all: &[T], count: *mut u32, items: *mut T) {
    // SAFETY: passed on from the caller.
    unsafe {
        *count = all.len() as u32;
        if !items.is_null() {
            items.copy_from(all.as_ptr(), all.len());
        }
    }
}

/// # Safety
/// `name` must be a C string.
unsafe extern "system" fn instance_function(_: vk::Instance, name: *const c_char) -> vk::PFN_vkVoidFunction {
    // SAFETY: passed on from the caller, who turns the result back into the type that its name has. On the platforms that
    // the tests run on, a function may be given more arguments than it takes.
    unsafe {
        Some(transmute::<*const (), unsafe extern "system" fn()>(find(CStr::from_ptr(name).to_str().ok()?)))
    }
}

macro_rules! driver {
    ($($name:pat => ($($argument:tt: $type:ty),*) => $body:expr;)*) => {
        fn find(name: &str) -> *const () {
            match name {
                "vkGetDeviceProcAddr" => instance_function as _,
                $($name => {
                    /// # Safety
                    /// The arguments must be valid for the Vulkan call that this stands in for.
                    #[allow(unused_unsafe, reason = "some of them touch no pointer")]
                    unsafe extern "system" fn function($($argument: $type),*) -> vk::Result {
                        // SAFETY: passed on from the caller.
                        unsafe { $body };
                        vk::Result::SUCCESS
                    }
                    function as _
                })*
            }
        }
    };
}

driver! {
    "vkEnumerateInstanceExtensionProperties" => (_: Any, count: *mut u32) => *count = 0;
    "vkCreateInstance" => (_: Any, _: Any, made: *mut u64) => *made = new_handle();
    "vkEnumeratePhysicalDevices" => (_: Any, count: *mut u32, devices: *mut u64) => list(&[1], count, devices);
    "vkGetPhysicalDeviceProperties" => (_: Any, found: *mut vk::PhysicalDeviceProperties) => *found = properties();
    "vkGetPhysicalDeviceProperties2" => (_: Any, found: *mut vk::PhysicalDeviceProperties2) => {
        (*found).properties = properties();
        if let Some(feedback) = (*found).p_next.cast::<vk::PhysicalDeviceTransformFeedbackPropertiesEXT>().as_mut() {
            (feedback.max_transform_feedback_streams, feedback.max_transform_feedback_buffers) = (2, 2);
            (feedback.transform_feedback_draw, feedback.transform_feedback_queries) = (vk::TRUE, vk::TRUE);
            feedback.max_transform_feedback_buffer_size = 1 << 27;
        }
    };
    "vkGetPhysicalDeviceFeatures" => (_: Any, found: *mut vk::PhysicalDeviceFeatures) => {
        *found = vk::PhysicalDeviceFeatures::default().geometry_shader(true)
    };
    "vkGetPhysicalDeviceFeatures2" => (_: Any, found: *mut vk::PhysicalDeviceFeatures2) => {
        let feedback = (*found).p_next.cast::<vk::PhysicalDeviceTransformFeedbackFeaturesEXT>();
        ((*feedback).transform_feedback, (*feedback).geometry_streams) = (vk::TRUE, vk::TRUE)
    };
    "vkEnumerateDeviceExtensionProperties" => (_: Any, _: Any, count: *mut u32, found: *mut vk::ExtensionProperties) => {
        list(&[vk::ExtensionProperties::default().extension_name(ash::ext::transform_feedback::NAME).unwrap()], count, found)
    };
    "vkGetPhysicalDeviceQueueFamilyProperties" => (_: Any, count: *mut u32, found: *mut vk::QueueFamilyProperties) => {
        list(&[vk::QueueFamilyProperties::default().queue_flags(vk::QueueFlags::GRAPHICS | vk::QueueFlags::COMPUTE)], count, found)
    };
    "vkGetPhysicalDeviceFormatProperties" => (_: Any, _: vk::Format, found: *mut vk::FormatProperties) => {
        *found = vk::FormatProperties::default().optimal_tiling_features(vk::FormatFeatureFlags::from_raw(!0))
    };
    "vkGetPhysicalDeviceMemoryProperties" => (_: Any, found: *mut vk::PhysicalDeviceMemoryProperties) => {
        let every_sort = vk::MemoryType::default().property_flags(vk::MemoryPropertyFlags::from_raw(0xf));
        *found = vk::PhysicalDeviceMemoryProperties::default().memory_types(&[every_sort]).memory_heaps(&[vk::MemoryHeap::default().size(1 << 40)])
    };
    "vkGetDeviceQueue" => (_: Any, _: u32, _: u32, queue: *mut u64) => *queue = new_handle();
    "vkCreateBuffer" => (_: Any, info: *const vk::BufferCreateInfo, _: Any, made: *mut vk::Buffer) => {
        *made = Handle::from_raw(new_handle());
        STATE.with_borrow_mut(|state| state.buffer_sizes.insert(*made, (*info).size))
    };
    "vkGetBufferMemoryRequirements" => (_: Any, buffer: vk::Buffer, needs: *mut vk::MemoryRequirements) => {
        let size = STATE.with_borrow(|state| state.buffer_sizes[&buffer]);
        *needs = vk::MemoryRequirements { size, alignment: 256, memory_type_bits: 1 }
    };
    "vkGetImageMemoryRequirements" => (_: Any, _: Any, needs: *mut vk::MemoryRequirements) => {
        *needs = vk::MemoryRequirements { size: 256, alignment: 256, memory_type_bits: 1 }
    };
    "vkGetBufferMemoryRequirements2" => (_: Any, info: *const vk::BufferMemoryRequirementsInfo2, needs: *mut vk::MemoryRequirements2) => {
        let size = STATE.with_borrow(|state| state.buffer_sizes[&(*info).buffer]);
        (*needs).memory_requirements = vk::MemoryRequirements { size, alignment: 256, memory_type_bits: 1 }
    };
    "vkGetImageMemoryRequirements2" => (_: Any, _: Any, needs: *mut vk::MemoryRequirements2) => {
        (*needs).memory_requirements = vk::MemoryRequirements { size: 256, alignment: 256, memory_type_bits: 1 }
    };
    "vkAllocateMemory" => (_: Any, info: *const vk::MemoryAllocateInfo, _: Any, made: *mut vk::DeviceMemory) => {
        *made = Handle::from_raw(new_handle());
        STATE.with_borrow_mut(|state| state.memory.insert(*made, vec![0; (*info).allocation_size.div_ceil(16) as usize]))
    };
    "vkMapMemory" => (_: Any, memory: vk::DeviceMemory, _: u64, _: u64, _: u32, mapped: *mut *mut u128) => {
        *mapped = STATE.with_borrow_mut(|state| state.memory.get_mut(&memory).unwrap().as_mut_ptr())
    };
    "vkFreeMemory" => (_: Any, memory: vk::DeviceMemory) => STATE.with_borrow_mut(|state| state.memory.remove(&memory));
    "vkAllocateCommandBuffers" => (_: Any, info: *const vk::CommandBufferAllocateInfo, made: *mut u64) => {
        (0..(*info).command_buffer_count as usize).for_each(|index| *made.add(index) = new_handle())
    };
    "vkAllocateDescriptorSets" => (_: Any, info: *const vk::DescriptorSetAllocateInfo, made: *mut u64) => {
        (0..(*info).descriptor_set_count as usize).for_each(|index| *made.add(index) = new_handle())
    };
    "vkCreateComputePipelines" | "vkCreateGraphicsPipelines" => (_: Any, _: Any, _: u32, _: Any, _: Any, made: *mut u64) => {
        *made = new_handle()
    };
    "vkSetDebugUtilsObjectNameEXT" => (_: Any, info: *const vk::DebugUtilsObjectNameInfoEXT) => {
        if (*info).object_type == vk::ObjectType::PIPELINE {
            let name = CStr::from_ptr((*info).p_object_name).to_string_lossy();
            // The name of an effect may follow, in brackets.
            let name: String = name.split(" (").next().unwrap().into();
            STATE.with_borrow_mut(|state| state.pipeline_names.insert((*info).object_handle, name));
        }
    };
    "vkCmdBindPipeline" => (_: Any, _: i32, pipeline: u64) => {
        STATE.with_borrow_mut(|state| state.bound.extend(state.pipeline_names.get(&pipeline).cloned()))
    };
    "vkCreateDevice" | "vkCreateDebugUtilsMessengerEXT" | "vkCreateImage" | "vkCreateImageView" | "vkCreateSampler"
        | "vkCreateRenderPass" | "vkCreateFramebuffer" | "vkCreateShaderModule" | "vkCreatePipelineLayout"
        | "vkCreateDescriptorSetLayout" | "vkCreateDescriptorPool" | "vkCreateQueryPool" | "vkCreateCommandPool"
        | "vkCreateFence" => (_: Any, _: Any, _: Any, made: *mut u64) => *made = new_handle();
    _ => () => ();
}
