//! Stands between the library and Vulkan: logs the calls of this thread, and can pretend to be another device.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ffi::{CStr, c_char, c_void};
use std::mem::transmute;
use std::ptr::null;
use std::sync::LazyLock;

use ash::vk::{self, *};
use ash_particles::PipelineCreation;
use host::{DeviceOptions, RigOptions, ScreenSpec};

use super::{Checked, Setup};

#[derive(Clone, Debug)]
pub enum Event {
    /// Every call, by name.
    Call(&'static str),
    Barrier {
        after: PipelineStageFlags,
        before: PipelineStageFlags,
        written: AccessFlags,
        made_visible: AccessFlags,
    },
    Descriptor(DescriptorSet, u32, DescriptorBufferInfo),
    BindSet(DescriptorSet),
    BindVertices(Buffer),
    BindCapture(Buffer),
    BeginCapture {
        resumes_from: Option<Buffer>,
    },
    /// One for each stream, as is `BindCapture`.
    EndCapture {
        counter: Buffer,
    },
    ByteCountDraw {
        counter: Buffer,
    },
    Dispatch(u32),
    Copy {
        from: Option<Buffer>,
        to: Buffer,
    },
    Name(String),
    /// As a geometry shader declares it.
    MostVertices(u32),
    Overshoot,
}

type Pretence = dyn Fn(&mut PhysicalDeviceProperties);

#[derive(Default)]
struct Spy {
    real: HashMap<&'static str, unsafe extern "system" fn()>,
    events: Vec<Event>,
    pretend: Option<Box<Pretence>>,
    /// Whether submissions only signal their fence.
    runs_nothing: bool,
    prefers_dedicated_images: bool,
    /// The sizes of the buffers that are being captured into, and the counters of this pass that are to overshoot theirs.
    capture_sizes: Vec<u64>,
    overshot: Option<Vec<(Buffer, u64)>>,
}

thread_local! {
    static SPY: RefCell<Spy> = RefCell::default();
}

// SAFETY: loading the system's Vulkan loader runs no code but its own.
static LOADER: LazyLock<ash::Entry> = LazyLock::new(|| unsafe { ash::Entry::load() }.unwrap());

pub fn device(setup: Setup, lower: fn(&mut PhysicalDeviceLimits)) -> DeviceOptions {
    pretending(setup, move |properties| lower(&mut properties.limits))
}

/// One device at a time on a thread can be watched.
pub fn pretending(setup: Setup, pretend: impl Fn(&mut PhysicalDeviceProperties) + 'static) -> DeviceOptions {
    SPY.set(Spy { pretend: Some(Box::new(pretend)), ..Spy::default() });
    // SAFETY: it hands out the loader's functions, or wrappers of the same type.
    let entry =
        unsafe { ash::Entry::from_static_fn(ash::StaticFn { get_instance_proc_addr: instance_function }) };
    DeviceOptions { entry: Some(entry), ..setup.device() }
}

pub fn rig(setup: Setup) -> Checked {
    setup.watched_as_cpu(ScreenSpec::new(128, 96))
}

/// A watched rig with the library's default, under which no frame makes a pipeline.
pub fn rig_made_ahead(setup: Setup) -> Checked {
    let options = RigOptions {
        pipeline_creation: PipelineCreation::default(),
        ..setup.options(ScreenSpec::new(128, 96))
    };
    setup.rig_on(pretending(setup, |it| it.device_type = PhysicalDeviceType::CPU), options)
}

/// A watched rig that records and allocates, but whose commands are never run. So its limits can be raised above the driver's, to
/// those of a desktop GPU. The validation layer knows the true limits, and is left out.
pub fn rig_that_runs_nothing(setup: Setup, has_desktop_limits: bool) -> Checked {
    let device = pretending(setup, move |PhysicalDeviceProperties { limits, vendor_id, .. }| {
        // Nor does it get what is meant for lavapipe alone.
        *vendor_id = 0;
        if has_desktop_limits {
            limits.max_storage_buffer_range = u32::MAX;
            limits.max_compute_work_group_count = [i32::MAX as u32, 65_535, 65_535];
            limits.max_image_dimension2_d = 1 << 15;
        }
    });
    SPY.with_borrow_mut(|spy| spy.runs_nothing = true);
    // Nothing writes what is read back, so it must not be left to chance.
    let options = RigOptions { garbage: Some(0), ..setup.options(ScreenSpec::new(128, 96)) };
    setup.rig_on(DeviceOptions { validate: false, ..device }, options)
}

/// From now on the driver prefers each of the library's images to have memory of its own.
pub fn prefer_dedicated_images() {
    SPY.with_borrow_mut(|spy| spy.prefers_dedicated_images = true);
}

/// From now on each capture ends with its counter past its buffer, as RADV leaves it for a full one.
pub fn overshoot_counters() {
    SPY.with_borrow_mut(|spy| spy.overshot = Some(Vec::new()));
}

/// # Safety
/// `cmd` must be recording, outside any pass.
unsafe fn overshoot(cmd: Any) {
    for (counter, size) in
        SPY.with_borrow_mut(|spy| spy.overshot.as_mut().map(std::mem::take)).unwrap_or_default()
    {
        let (cmd, all) = (CommandBuffer::from_raw(cmd as u64), PipelineStageFlags::ALL_COMMANDS);
        let barrier = MemoryBarrier::default()
            .src_access_mask(AccessFlags::MEMORY_WRITE)
            .dst_access_mask(AccessFlags::MEMORY_READ | AccessFlags::MEMORY_WRITE);
        // SAFETY: the functions were stored under their own names, and the library's buffers can be filled.
        unsafe {
            let wait = transmute::<unsafe extern "system" fn(), PFN_vkCmdPipelineBarrier>(real(
                "vkCmdPipelineBarrier",
            ));
            let wait = || wait(cmd, all, all, DependencyFlags::empty(), 1, &barrier, 0, null(), 0, null());
            wait();
            transmute::<unsafe extern "system" fn(), PFN_vkCmdFillBuffer>(real("vkCmdFillBuffer"))(
                cmd,
                counter,
                0,
                4,
                size as u32 + 5 * 48,
            );
            wait();
        }
        log([Event::Overshoot]);
    }
}

/// What `OpExecutionMode … OutputVertices` says.
fn most_vertices(code: &[u32]) -> Option<Event> {
    code.array_windows().find_map(|&[opcode, _, mode, most]| {
        (opcode == 4 << 16 | 16 && mode == 26).then_some(Event::MostVertices(most))
    })
}

/// The events since the last time.
pub fn take() -> Vec<Event> {
    SPY.with_borrow_mut(|spy| std::mem::take(&mut spy.events))
}

/// The names of the calls since the last time that start so.
pub fn take_calls(prefixes: &[&str]) -> Vec<&'static str> {
    let names =
        take().into_iter().filter_map(|event| if let Event::Call(name) = event { Some(name) } else { None });
    names.filter(|name| prefixes.iter().any(|prefix| name.starts_with(prefix))).collect()
}

fn log(events: impl IntoIterator<Item = Event>) {
    SPY.with_borrow_mut(|spy| spy.events.extend(events));
}

fn real(name: &str) -> unsafe extern "system" fn() {
    SPY.with_borrow(|spy| spy.real[name])
}

/// # Safety
/// As `vkGetInstanceProcAddr`.
unsafe extern "system" fn instance_function(
    instance: vk::Instance,
    name: *const c_char,
) -> PFN_vkVoidFunction {
    // SAFETY: passed on from the caller.
    unsafe { wrap(CStr::from_ptr(name), LOADER.get_instance_proc_addr(instance, name)) }
}

/// # Safety
/// As `vkGetDeviceProcAddr`.
unsafe extern "system" fn device_function(device: vk::Device, name: *const c_char) -> PFN_vkVoidFunction {
    // SAFETY: it was stored under its own name; the rest is passed on from the caller.
    unsafe {
        let find =
            transmute::<unsafe extern "system" fn(), PFN_vkGetDeviceProcAddr>(real("vkGetDeviceProcAddr"));
        wrap(CStr::from_ptr(name), find(device, name))
    }
}

/// # Safety
/// `pointer` must be to `count` elements, if there are any.
pub(super) unsafe fn slice<'a, T>(pointer: *const T, count: u32) -> &'a [T] {
    // SAFETY: passed on from the caller.
    if count == 0 { &[] } else { unsafe { std::slice::from_raw_parts(pointer, count as usize) } }
}

macro_rules! watch {
    ($($name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)? $({ let $changed:ident = $value:expr })? $(=> $after:expr)?;)*) => {
        /// The wrapper for a function, if it is one that is watched.
        fn wrap(name: &CStr, function: PFN_vkVoidFunction) -> PFN_vkVoidFunction {
            let (name, wrapper): (_, *const ()) = match name.to_str() {
                Ok("vkGetDeviceProcAddr") => ("vkGetDeviceProcAddr", device_function as _),
                $(Ok(stringify!($name)) => {
                    type Function = unsafe extern "system" fn($($type),*) $(-> $result)?;
                    unsafe extern "system" fn wrapper($($argument: $type),*) $(-> $result)? {
                        log([Event::Call(stringify!($name))]);
                        $(let $changed = $value;)?
                        // SAFETY: the function was stored under its own name, and the arguments are the caller's.
                        unsafe {
                            let result = transmute::<unsafe extern "system" fn(), Function>(real(stringify!($name)))($($argument),*);
                            $($after;)?
                            result
                        }
                    }
                    (stringify!($name), wrapper as _)
                })*
                _ => return function,
            };
            let function = function?;
            SPY.with_borrow_mut(|spy| spy.real.insert(name, function));
            // SAFETY: the caller turns it back into the type that its name has.
            Some(unsafe { transmute::<*const (), unsafe extern "system" fn()>(wrapper) })
        }
    };
}

/// A pointer or a handle that is only passed on.
type Any = *const c_void;

watch! {
    vkGetPhysicalDeviceProperties(a: Any, properties: *mut PhysicalDeviceProperties)
        => SPY.with_borrow(|spy| spy.pretend.iter().for_each(|pretend| pretend(&mut *properties)));
    vkGetBufferMemoryRequirements(a: Any, b: Buffer, needs: *mut MemoryRequirements) => (*needs).alignment = (*needs).alignment.max(256);
    vkGetBufferMemoryRequirements2(a: Any, b: Any, needs: *mut MemoryRequirements2)
        => (*needs).memory_requirements.alignment = (*needs).memory_requirements.alignment.max(256);
    vkGetImageMemoryRequirements2(a: Any, b: Any, needs: *mut MemoryRequirements2)
        => (*(*needs).p_next.cast::<MemoryDedicatedRequirements>()).prefers_dedicated_allocation = SPY.with_borrow(|spy| spy.prefers_dedicated_images).into();
    vkAllocateMemory(a: Any, b: Any, c: Any, d: Any) -> vk::Result;
    vkAllocateDescriptorSets(a: Any, b: Any, c: Any) -> vk::Result;
    vkCreateBuffer(a: Any, b: Any, c: Any, d: Any) -> vk::Result;
    vkCreateBufferView(a: Any, b: Any, c: Any, d: Any) -> vk::Result;
    vkCreateImage(a: Any, b: Any, c: Any, d: Any) -> vk::Result;
    vkCreateImageView(a: Any, b: Any, c: Any, d: Any) -> vk::Result;
    vkCreateSampler(a: Any, b: Any, c: Any, d: Any) -> vk::Result;
    vkCreateFramebuffer(a: Any, b: Any, c: Any, d: Any) -> vk::Result;
    vkCreateRenderPass(a: Any, b: Any, c: Any, d: Any) -> vk::Result;
    vkCreateQueryPool(a: Any, b: Any, c: Any, d: Any) -> vk::Result;
    vkCreateDescriptorPool(a: Any, b: Any, c: Any, d: Any) -> vk::Result;
    vkCreateShaderModule(a: Any, info: *const ShaderModuleCreateInfo, c: Any, d: Any) -> vk::Result
        => log(most_vertices(slice((*info).p_code, (*info).code_size as u32 / 4)));
    vkCreateComputePipelines(a: Any, b: PipelineCache, c: u32, d: Any, e: Any, f: Any) -> vk::Result;
    vkCreateGraphicsPipelines(a: Any, b: PipelineCache, c: u32, d: Any, e: Any, f: Any) -> vk::Result;
    vkDestroyPipeline(a: Any, b: Pipeline, c: Any);
    vkGetQueryPoolResults(a: Any, b: QueryPool, c: u32, d: u32, e: usize, f: Any, g: u64, h: u32) -> vk::Result;
    vkQueueSubmit(a: Any, count: u32, c: Any, d: Fence) -> vk::Result { let count = count * u32::from(!SPY.with_borrow(|spy| spy.runs_nothing)) };
    vkQueueWaitIdle(a: Any) -> vk::Result;
    vkDeviceWaitIdle(a: Any) -> vk::Result;
    vkSetDebugUtilsObjectNameEXT(a: Any, info: *const DebugUtilsObjectNameInfoEXT) -> vk::Result
        => log([Event::Name(CStr::from_ptr((*info).p_object_name).to_string_lossy().into())]);
    vkCmdBeginDebugUtilsLabelEXT(a: Any, label: *const DebugUtilsLabelEXT)
        => log([Event::Name(CStr::from_ptr((*label).p_label_name).to_string_lossy().into())]);
    vkCmdEndDebugUtilsLabelEXT(a: Any);
    vkUpdateDescriptorSets(a: Any, count: u32, writes: *const WriteDescriptorSet, d: u32, e: Any)
        => log(slice(writes, count).iter().filter_map(|write| Some(Event::Descriptor(write.dst_set, write.dst_binding, *write.p_buffer_info.as_ref()?))));
    vkCmdPipelineBarrier(a: Any, after: PipelineStageFlags, before: PipelineStageFlags, d: u32, count: u32, barriers: *const MemoryBarrier, g: u32, h: Any, i: u32, j: Any)
        => log(slice(barriers, count).iter().map(|barrier| Event::Barrier { after, before, written: barrier.src_access_mask, made_visible: barrier.dst_access_mask }));
    vkCmdBindPipeline(a: Any, b: i32, c: Pipeline);
    vkCmdBindDescriptorSets(a: Any, b: i32, c: PipelineLayout, d: u32, e: u32, sets: *const DescriptorSet, g: u32, h: Any) => log([Event::BindSet(*sets)]);
    vkCmdBindVertexBuffers(a: Any, b: u32, c: u32, buffers: *const Buffer, e: Any) => log([Event::BindVertices(*buffers)]);
    vkCmdBeginRenderPass(a: Any, b: Any, c: i32);
    vkCmdEndRenderPass(cmd: Any) => overshoot(cmd);
    vkCmdResetQueryPool(a: Any, b: QueryPool, c: u32, d: u32);
    vkCmdCopyQueryPoolResults(a: Any, b: QueryPool, c: u32, d: u32, e: Buffer, f: u64, g: u64, h: u32);
    vkCmdDraw(a: Any, b: u32, c: u32, d: u32, e: u32);
    vkCmdDrawIndirect(a: Any, b: Buffer, c: u64, d: u32, e: u32);
    vkCmdDrawIndexedIndirect(a: Any, b: Buffer, c: u64, d: u32, e: u32);
    vkCmdDispatch(a: Any, groups: u32, c: u32, d: u32) => log([Event::Dispatch(groups)]);
    vkCmdDispatchIndirect(a: Any, b: Buffer, c: u64) => log([Event::Dispatch(0)]);
    vkCmdFillBuffer(a: Any, to: Buffer, c: u64, d: u64, e: u32) => log([Event::Copy { from: None, to }]);
    vkCmdCopyBuffer(a: Any, from: Buffer, to: Buffer, d: u32, e: Any) => log([Event::Copy { from: Some(from), to }]);
    vkCmdBindTransformFeedbackBuffersEXT(a: Any, b: u32, count: u32, buffers: *const Buffer, e: Any, sizes: *const u64)
        => (log(slice(buffers, count).iter().copied().map(Event::BindCapture)), SPY.with_borrow_mut(|spy| spy.capture_sizes = slice(sizes, count).to_vec()));
    vkCmdBeginTransformFeedbackEXT(a: Any, b: u32, count: u32, counters: *const Buffer, e: Any)
        => log([Event::BeginCapture { resumes_from: slice(counters, count).first().copied() }]);
    vkCmdEndTransformFeedbackEXT(a: Any, b: u32, count: u32, counters: *const Buffer, e: Any)
        => (log(slice(counters, count).iter().map(|&counter| Event::EndCapture { counter })), SPY.with_borrow_mut(|spy| spy.overshot.iter_mut().for_each(|all| all.extend(slice(counters, count).iter().copied().zip(spy.capture_sizes.clone())))));
    vkCmdDrawIndirectByteCountEXT(a: Any, b: u32, c: u32, counter: Buffer, e: u64, f: u32, g: u32) => log([Event::ByteCountDraw { counter }]);
}
