//! Making a service.

use std::cell::Cell;
use std::ffi::{CString, c_char, c_void};

use ash_particles::ash::vk::{self, Handle};
use ash_particles::{
    Allocator, ByteCountDraw, Config, DepthOrder, Particles, PipelineCreation, RawDevice, SimulationPath,
    UpAxis, Uses,
};

use crate::handles::AshpService;
use crate::memory::{AshpAllocator, HostAllocator};
use crate::pointers::{In, Out, c_structs, char_array, plain_values};
use crate::result::{AshpResult, Failure, Result, guard_and_report};
use crate::service::{AshpErrorFn, Reporter, Service};
use crate::settings::AshpTechnique;
use crate::support::{AshpFeatureFlags, HostInstance};
use crate::values::{CEnum, CFlags, c_enum, c_flags, given, named};

/// Keeping a resource for more frames than needed is always safe, and few renderers have more than this many in flight.
const DEFAULT_FRAMES_IN_FLIGHT: u32 = 3;
const MAX_SHADING_BINDINGS: usize = 32;

c_enum! {
    AshpPath: Option<SimulationPath> {
        ASHP_PATH_AUTO = 0 => None,
        ASHP_PATH_FEEDBACK = 1 => Some(SimulationPath::Feedback),
        ASHP_PATH_COMPUTE = 2 => Some(SimulationPath::Compute),
    }
}

c_enum! {
    AshpByteCountDraw: ByteCountDraw {
        ASHP_BYTE_COUNT_DRAW_WHERE_SAFE = 0 => ByteCountDraw::WhereSafe,
        ASHP_BYTE_COUNT_DRAW_NO_INDIRECT_DRAW_FIRST = 1 => ByteCountDraw::NoIndirectDrawFirst,
        ASHP_BYTE_COUNT_DRAW_NEVER = 2 => ByteCountDraw::Never,
    }
}

c_enum! {
    AshpUpAxis: UpAxis {
        ASHP_UP_Y = 0 => UpAxis::Y,
        ASHP_UP_Z = 1 => UpAxis::Z,
        ASHP_UP_NEGATIVE_Y = 2 => UpAxis::NegativeY,
    }
}

c_enum! {
    AshpDepthOrder: Option<DepthOrder> {
        ASHP_DEPTH_ORDER_ANY = 0 => None,
        ASHP_DEPTH_ORDER_STANDARD = 1 => Some(DepthOrder::Standard),
        ASHP_DEPTH_ORDER_REVERSED = 2 => Some(DepthOrder::Reversed),
    }
}

c_flags! {
    AshpConfigFlags {
        ASHP_CONFIG_PIPELINES_ON_DEMAND = 0x1,
        ASHP_CONFIG_DEBUG_VIEWS = 0x2,
        ASHP_CONFIG_NO_SPLAT = 0x4,
    }
}

plain_values!(vk::DeviceCreateInfo<'static>, vk::DescriptorSetLayoutBinding<'static>);

c_structs! {
    pub struct AshpConfig {
        flags: AshpConfigFlags,
        get_instance_proc_addr: Option<vk::PFN_vkGetInstanceProcAddr>,
        instance: vk::Instance,
        physical_device: vk::PhysicalDevice,
        device: vk::Device,
        device_info: In<vk::DeviceCreateInfo<'static>>,
        features: AshpFeatureFlags,
        frames_in_flight: u32,
        path: AshpPath,
        byte_count_draw: AshpByteCountDraw,
        up: AshpUpAxis,
        seed: u32,
        max_events: u32,
        depth_order: AshpDepthOrder,
        technique: AshpTechnique,
        pipeline_threads: u32,
        pipeline_cache: vk::PipelineCache,
        allocator: In<AshpAllocator>,
        on_error: Option<AshpErrorFn>,
        error_user_data: *mut c_void,
        shading_layout: vk::DescriptorSetLayout,
        shading_bindings: In<vk::DescriptorSetLayoutBinding<'static>>,
        shading_binding_count: usize,
    }

    pub struct AshpServiceInfo {
        path: AshpPath,
        path_reason: [c_char; 128],
    }
}

impl AshpConfig {
    fn uses(&self) -> Result<Uses> {
        let mut uses: Uses = Uses::default().with_splat(!self.flags.contains(ASHP_CONFIG_NO_SPLAT));
        if !self.flags.contains(ASHP_CONFIG_DEBUG_VIEWS) {
            uses = uses.with_debug_views(&[]);
        }
        uses = self.depth_order.meaning()?.map_or(uses, |order| uses.with_depth_order(order));
        Ok(self.technique.meaning()?.map_or(uses, |technique| uses.with_techniques(&[technique])))
    }

    fn config(&self) -> Result<Config> {
        let mut config: Config =
            Config::new(given(self.frames_in_flight).unwrap_or(DEFAULT_FRAMES_IN_FLIGHT))
                .with_byte_count_draw(self.byte_count_draw.meaning()?)
                .with_pipeline_cache(self.pipeline_cache)
                .with_seed(self.seed)
                .with_up(self.up.meaning()?)
                .with_uses(self.uses()?);
        config.path = self.path.meaning()?;
        config.max_events = given(self.max_events).unwrap_or(config.max_events);
        config.pipeline_threads = given(self.pipeline_threads).unwrap_or(config.pipeline_threads);
        if self.flags.checked()?.contains(ASHP_CONFIG_PIPELINES_ON_DEMAND) {
            config.pipeline_creation = PipelineCreation::OnDemand;
        }
        if let Some(info) = self.device_info.optional()? {
            if info.s_type != vk::StructureType::DEVICE_CREATE_INFO {
                return Err(Failure::invalid(
                    "`device_info` does not have the sType of a VkDeviceCreateInfo",
                ));
            }
            // SAFETY: the header requires that the device was made from it.
            config = unsafe { config.with_device_info(&info) };
        }
        self.features.add_to(&mut config.features)?;
        let bindings: Vec<vk::DescriptorSetLayoutBinding> = self.shading_bindings.array(
            "shading_bindings",
            self.shading_binding_count,
            MAX_SHADING_BINDINGS,
        )?;
        bindings.iter().try_for_each(|binding| named("descriptorType", binding.descriptor_type).map(drop))?;
        if given(self.shading_layout).is_some() || !bindings.is_empty() {
            // SAFETY: the header requires that the layout was made from these bindings, and outlives the service.
            config = unsafe { config.with_shading_layout(self.shading_layout, &bindings) };
        }
        Ok(config)
    }

    fn create(&self, reporter: Reporter) -> Result<AshpService> {
        let config: Config = self.config()?;
        // SAFETY: the header requires that the function and the handles belong together, and outlive the service. The device is
        // checked only after `RawDevice` has found that it is not null.
        let device: RawDevice = unsafe {
            let instance = HostInstance::new(self.get_instance_proc_addr, self.instance)?;
            let device = RawDevice::new(
                instance.get_proc_addr as *const c_void,
                instance.handle.as_raw(),
                self.physical_device.as_raw(),
                self.device.as_raw(),
            )?;
            instance.check_device(self.device, config.features).map(|()| device)?
        };
        let mut allocator: Box<dyn Allocator + Send> = match self.allocator.optional()? {
            Some(callbacks) => Box::new(HostAllocator::new(callbacks)?),
            None => device.allocator()?,
        };
        // SAFETY: the header requires the same of the features and of effects, and the service keeps the allocator until its end.
        let particles: Particles = unsafe { Particles::from_raw(&device, config, &mut *allocator) }?;
        Ok(Service::register(
            particles,
            allocator,
            config.pipeline_creation,
            self.flags.contains(ASHP_CONFIG_DEBUG_VIEWS),
            reporter,
        ))
    }
}

#[unsafe(no_mangle)]
extern "C" fn ashp_create_service(config: In<AshpConfig>, service: Out<AshpService>) -> AshpResult {
    service.clear();
    let reporter: Cell<Reporter> = Cell::new(Reporter(None, std::ptr::null_mut()));
    let create = || {
        let config: AshpConfig = config.required("config")?;
        reporter.set(Reporter(config.on_error, config.error_user_data));
        let slot = service.required("service")?;
        config.create(reporter.get()).map(|service| slot.set(service))
    };
    guard_and_report("ashp_create_service", create, |result: AshpResult, message: &CString| {
        reporter.get().report(result, message)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_get_service_info(service: AshpService, info: Out<AshpServiceInfo>) -> AshpResult {
    service.call("ashp_get_service_info", |particles| {
        info.required("info")?.set(AshpServiceInfo {
            path: AshpPath::of(Some(particles.path())),
            path_reason: char_array(particles.path_reason()),
            ..Default::default()
        });
        Ok(())
    })
}
