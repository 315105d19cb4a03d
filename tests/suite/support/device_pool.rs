//! Devices that outlive a test, with the pipelines that were made on them.
//!
//! Making pipelines takes most of a test's time, and lavapipe's own cache stores nothing. So a pooled device answers a request
//! for a pipeline, or for anything that one is made from, with the object that an equal request got before, and keeps that
//! when it is destroyed. It still counts what is made and destroyed, and so still finds leaks.
//!
//! A device serves one test at a time. It cannot see a pipeline that is destroyed too early, so the tests of lifetimes
//! and of threads use devices of their own, from `Setup::rig_on`.

use std::collections::HashMap;
use std::ffi::{CStr, c_void};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::transmute;
use std::sync::{Arc, LazyLock, Mutex};

use ash::vk::{self, Handle};
use host::{Device, DeviceOptions};

use super::spy::slice;

/// A device that has kept this many objects is destroyed, so that the tests' memory stays bounded.
const MOST_KEPT: usize = 1500;

type Any = *const c_void;
type Create<Info> = unsafe extern "system" fn(vk::Device, *const Info, Any, *mut u64) -> vk::Result;
type CreatePipelines<Info> =
    unsafe extern "system" fn(vk::Device, u64, u32, *const Info, Any, *mut u64) -> vk::Result;
type Destroy = unsafe extern "system" fn(vk::Device, u64, Any);

#[derive(Default)]
struct Ledger {
    /// The driver's own functions, by name.
    real: HashMap<String, usize>,
    /// The objects that are kept, by a description of each.
    kept: HashMap<String, u64>,
    /// The kept objects in the order in which they were made, each with the name of the function that destroys it.
    to_destroy: Vec<(&'static str, u64)>,
    /// How many objects have been asked for and not destroyed.
    held: i64,
}

static LEDGERS: LazyLock<Mutex<HashMap<vk::Device, Ledger>>> = LazyLock::new(Mutex::default);
static IDLE: Mutex<Vec<(String, Arc<Device>)>> = Mutex::new(Vec::new());

fn ledger<T>(device: vk::Device, work: impl FnOnce(&mut Ledger) -> T) -> T {
    work(LEDGERS.lock().unwrap().entry(device).or_default())
}

/// A device of the pool's, which must be given back.
pub struct Loan {
    pub device: Arc<Device>,
    /// Tells devices with other options apart.
    sort: String,
}

impl Loan {
    pub fn take(options: DeviceOptions) -> Self {
        let sort = format!("{:?}", (&options.name, options.is_bare, options.has_one_stream));
        let idle = IDLE.lock().unwrap().extract_if(.., |(other, _)| *other == sort).next();
        Self { device: idle.map_or_else(|| pooled_device(options), |(_, device)| device), sort }
    }

    /// Fails if any object that was made during the loan has not been destroyed.
    pub fn give_back(self) {
        let handle = self.device.raw.handle();
        let (held, kept) = ledger(handle, |ledger| (ledger.held, ledger.kept.len()));
        assert_eq!(held, 0, "Vulkan objects were leaked");
        // GPU-assisted validation crashes when a program ends with a device left.
        if kept < MOST_KEPT && !super::is_gpu_assisted() {
            return IDLE.lock().unwrap().insert(0, (self.sort, self.device));
        }
        let Ledger { real, to_destroy, .. } = LEDGERS.lock().unwrap().remove(&handle).unwrap();
        for (name, object) in to_destroy.into_iter().rev() {
            // SAFETY: the device is idle, and the function was stored under its own name.
            unsafe { transmute::<usize, Destroy>(real[name])(handle, object, std::ptr::null()) };
        }
    }
}

fn pooled_device(options: DeviceOptions) -> Arc<Device> {
    let mut device = super::new_device(options);
    let Device { instance, raw, .. } = Arc::get_mut(&mut device).unwrap();
    let handle = raw.handle();
    let find = |name: &CStr| {
        // SAFETY: the device is of the instance.
        let real =
            unsafe { instance.get_device_proc_addr(handle, name.as_ptr()) }.map_or(0, |it| it as usize);
        let name = name.to_str().unwrap();
        ledger(handle, |ledger| ledger.real.insert(name.into(), real));
        wrapper(name).unwrap_or(real as Any)
    };
    // SAFETY: each function is the driver's own, or a wrapper of the same type.
    *raw = unsafe { ash::Device::load_with(find, handle) };
    device
}

/// Hands out the object that is kept for `description`, or else has `create` make one with the driver's function.
///
/// # Safety
/// `made` must be valid to write and read, and `create` must write to it if it succeeds.
unsafe fn obtain(
    device: vk::Device,
    [create_name, destroy_name]: [&'static str; 2],
    description: Option<String>,
    made: *mut u64,
    create: impl FnOnce(usize) -> vk::Result,
) -> vk::Result {
    let description = description.map(|text| format!("{create_name} {text}"));
    let (real, known) = ledger(device, |ledger| {
        ledger.held += 1;
        (ledger.real[create_name], description.as_ref().and_then(|text| ledger.kept.get(text).copied()))
    });
    // SAFETY: passed on from the caller.
    unsafe {
        if let Some(object) = known {
            *made = object;
            return vk::Result::SUCCESS;
        }
        let result = create(real);
        if let (Some(description), vk::Result::SUCCESS) = (description, result) {
            ledger(device, |ledger| {
                (ledger.kept.insert(description, *made), ledger.to_destroy.push((destroy_name, *made)))
            });
        }
        result
    }
}

macro_rules! wrappers {
    (
        counted: [$($counted:literal),*],
        kept: [$($kept:literal: $describe:ident($info:ty)),*],
        pipelines: [$($pipelines:literal: $describe_pipeline:ident($pipeline_info:ty)),*],
    ) => {
        /// The function that stands in for one of the driver's, if any does.
        fn wrapper(name: &str) -> Option<Any> {
            /// # Safety
            /// There are no conditions, since the object is only counted.
            unsafe extern "system" fn keep(device: vk::Device, _: u64, _: Any) {
                ledger(device, |ledger| ledger.held -= 1);
            }
            Some(match name {
                $(concat!("vkCreate", $counted) => wrappers!(@create $counted, c_void, |_| None),
                concat!("vkDestroy", $counted) => {
                    /// # Safety
                    /// As the Vulkan function that it stands in for.
                    unsafe extern "system" fn destroy(device: vk::Device, object: u64, callbacks: Any) {
                        let real = ledger(device, |it| (it.held -= 1, it.real[concat!("vkDestroy", $counted)]).1);
                        // SAFETY: the function was stored under its own name, and the arguments are the caller's.
                        unsafe { transmute::<usize, Destroy>(real)(device, object, callbacks) }
                    }
                    destroy as Any
                })*
                $(concat!("vkCreate", $kept) => wrappers!(@create $kept, $info, |info: *const $info| Some($describe(&*info))),
                concat!("vkDestroy", $kept) => keep as Any,)*
                $($pipelines => {
                    /// # Safety
                    /// As the Vulkan function that it stands in for.
                    unsafe extern "system" fn create(
                        device: vk::Device, cache: u64, count: u32, info: *const $pipeline_info, callbacks: Any, made: *mut u64,
                    ) -> vk::Result {
                        assert_eq!(count, 1);
                        // SAFETY: the function was stored under its own name, and the arguments are the caller's.
                        unsafe {
                            obtain(device, [$pipelines, "vkDestroyPipeline"], Some($describe_pipeline(&*info)), made, |real| {
                                transmute::<usize, CreatePipelines<$pipeline_info>>(real)(device, cache, 1, info, callbacks, made)
                            })
                        }
                    }
                    create as Any
                })*
                "vkDestroyPipeline" => keep as Any,
                _ => return None,
            })
        }
    };
    (@create $name:literal, $info:ty, $describe:expr) => {{
        /// # Safety
        /// As the Vulkan function that it stands in for.
        unsafe extern "system" fn create(device: vk::Device, info: *const $info, callbacks: Any, made: *mut u64) -> vk::Result {
            // SAFETY: the function was stored under its own name, and the arguments are the caller's.
            unsafe {
                obtain(device, [concat!("vkCreate", $name), concat!("vkDestroy", $name)], $describe(info), made, |real| {
                    transmute::<usize, Create<$info>>(real)(device, info, callbacks, made)
                })
            }
        }
        create as Any
    }};
}

wrappers! {
    counted: ["Buffer", "BufferView", "Image", "ImageView", "Framebuffer", "DescriptorPool", "QueryPool"],
    kept: [
        "Sampler": sampler(vk::SamplerCreateInfo),
        "DescriptorSetLayout": set_layout(vk::DescriptorSetLayoutCreateInfo),
        "PipelineLayout": pipeline_layout(vk::PipelineLayoutCreateInfo),
        "RenderPass": render_pass(vk::RenderPassCreateInfo),
        "ShaderModule": shader_module(vk::ShaderModuleCreateInfo)
    ],
    pipelines: [
        "vkCreateComputePipelines": compute_pipeline(vk::ComputePipelineCreateInfo),
        "vkCreateGraphicsPipelines": graphics_pipeline(vk::GraphicsPipelineCreateInfo)
    ],
}

fn sampler(info: &vk::SamplerCreateInfo) -> String {
    format!("{info:?}")
}

/// # Safety
/// The structure's pointers must be valid.
unsafe fn set_layout(info: &vk::DescriptorSetLayoutCreateInfo) -> String {
    // SAFETY: passed on from the caller.
    let describe = |it: &vk::DescriptorSetLayoutBinding| unsafe {
        format!(
            "{:?}",
            (
                it.binding,
                it.descriptor_type,
                it.descriptor_count,
                it.stage_flags,
                it.p_immutable_samplers.as_ref()
            )
        )
    };
    // SAFETY: passed on from the caller.
    unsafe { slice(info.p_bindings, info.binding_count) }.iter().map(describe).collect()
}

/// # Safety
/// The structure's pointers must be valid.
unsafe fn pipeline_layout(info: &vk::PipelineLayoutCreateInfo) -> String {
    // SAFETY: passed on from the caller.
    let parts = unsafe {
        (
            slice(info.p_set_layouts, info.set_layout_count),
            slice(info.p_push_constant_ranges, info.push_constant_range_count),
        )
    };
    format!("{parts:?}")
}

/// # Safety
/// The structure's pointers must be valid.
unsafe fn render_pass(info: &vk::RenderPassCreateInfo) -> String {
    // SAFETY: passed on from the caller.
    unsafe {
        let references = |it: &vk::SubpassDescription| {
            (slice(it.p_color_attachments, it.color_attachment_count), it.p_depth_stencil_attachment.as_ref())
        };
        let subpasses: Vec<_> = slice(info.p_subpasses, info.subpass_count).iter().map(references).collect();
        let dependencies = slice(info.p_dependencies, info.dependency_count);
        format!("{:?}", (slice(info.p_attachments, info.attachment_count), subpasses, dependencies))
    }
}

/// # Safety
/// The structure's pointers must be valid.
unsafe fn shader_module(info: &vk::ShaderModuleCreateInfo) -> String {
    let mut hasher = DefaultHasher::new();
    // SAFETY: passed on from the caller.
    unsafe { slice(info.p_code, info.code_size as u32 / 4) }.hash(&mut hasher);
    hasher.finish().to_string()
}

fn compute_pipeline(info: &vk::ComputePipelineCreateInfo) -> String {
    assert!(info.stage.p_specialization_info.is_null());
    format!("{:?}", (info.stage.module.as_raw(), info.layout))
}

/// # Safety
/// The structure's pointers must be valid, and none of its states null.
unsafe fn graphics_pipeline(info: &vk::GraphicsPipelineCreateInfo) -> String {
    assert!(info.p_next.is_null(), "dynamic rendering needs a device of its own");
    // SAFETY: passed on from the caller.
    unsafe {
        let modules: Vec<_> =
            slice(info.p_stages, info.stage_count).iter().map(|stage| stage.module).collect();
        let (input, blend) = (&*info.p_vertex_input_state, &*info.p_color_blend_state);
        let lists = (
            slice(input.p_vertex_binding_descriptions, input.vertex_binding_description_count),
            slice(input.p_vertex_attribute_descriptions, input.vertex_attribute_description_count),
            slice(blend.p_attachments, blend.attachment_count),
        );
        let states = (
            &*info.p_input_assembly_state,
            &*info.p_rasterization_state,
            &*info.p_multisample_state,
            &*info.p_depth_stencil_state,
        );
        format!("{:?}", (modules, lists, states, info.layout, info.render_pass, info.subpass))
    }
}
