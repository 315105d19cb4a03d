//! Making and destroying the service.

use std::collections::HashMap;
use std::sync::Arc;

use ash::vk;

use super::stats::PendingStats;
use super::{Config, Stats};
use crate::Result;
use crate::draw::HeldAssets;
use crate::effect::DistanceField;
use crate::gpu::{Allocator, Frames, Gpu, HostDevice, RawDevice, Recorder, SimulationPath, Stored, Support};
use crate::handle::{EffectId, ServiceTag};
use crate::load::{Library, Loader, LoaderGuard};
use crate::pipeline::Pipelines;
use crate::render::{Renderer, Settings};
use crate::simulate::{SimulatedFrame, Simulation};

/// The particle service: effects, their instances, and all that simulates and draws them.
///
/// Each frame, call [`simulate`](Self::simulate) once and then [`render`](Self::render) for each view. Changes
/// to effects and instances show from the next `simulate`. End with [`destroy`](Self::destroy): merely
/// dropping the service leaks its Vulkan objects, since it cannot know that the device is done with them.
pub struct Particles {
    pub(super) library: Arc<Library>,
    loader: LoaderGuard,
    pub(super) frames: Frames,
    pub(super) recorder: Recorder,
    pub(super) simulation: Simulation,
    pub(super) renderer: Renderer,
    /// The sprites, meshes and fields that each effect holds on the device.
    pub(super) assets: HashMap<EffectId, HeldAssets>,
    /// The level's field, and its copy on the device.
    pub(super) level: Option<(DistanceField, Stored)>,
    /// `None` at the start, and after a `simulate` that failed.
    pub(super) current: Option<(SimulatedFrame, PendingStats)>,
    /// The figures that each frame in flight will leave, by frame slot.
    pub(super) in_flight: Vec<Option<PendingStats>>,
    pub(super) frames_simulated: u64,
    pub(super) stats: Stats,
    path: (SimulationPath, String),
}

impl Particles {
    /// Makes the service. It keeps copies of `instance` and `device`, but not the allocator.
    ///
    /// # Errors
    /// `config` is not valid or forces a path that cannot be taken, or the device lacks memory or a limit.
    ///
    /// # Safety
    /// The handles must belong together, be of Vulkan 1.1 or later, and outlive the service, as must the
    /// pipeline cache. All that `config.features` names must be enabled.
    ///
    /// `allocator` must be of the device, be the one that every later call gets, and keep what it has handed out
    /// until [`destroy`](Self::destroy). Every effect that the service is given must be trusted if it has GLSL or
    /// compiled code: that is checked against mistakes, but goes to the driver and runs on the device.
    pub unsafe fn new(
        instance: &ash::Instance,
        physical_device: vk::PhysicalDevice,
        device: &ash::Device,
        config: Config,
        allocator: &mut dyn Allocator,
    ) -> Result<Self> {
        config.check()?;
        // SAFETY: the caller vouches for the handles.
        let support = unsafe { Support::query(instance, physical_device) };
        let path = config.choose_path(&support)?;
        let Config { features, pipeline_cache, shading_layout, .. } = config;
        let host = HostDevice { instance, physical_device, device, features, pipeline_cache, shading_layout };
        // SAFETY: the caller vouches for the handles, and that the features are enabled.
        let gpu = unsafe { Gpu::new(host, &support, path.0, allocator) }?;

        let pipelines = Pipelines::new(&gpu, config.uses, config.pipeline_creation, config.pipeline_threads);
        // SAFETY: nothing has been recorded.
        let library = Arc::new(unsafe { Library::new(gpu, pipelines, config.up, allocator) }?);
        let service = ServiceTag::next();
        Ok(Self {
            loader: LoaderGuard(Loader::new(library.clone())),
            library,
            frames: Frames::new(config.frames_in_flight as usize),
            recorder: Recorder::new(&support),
            simulation: Simulation::new(
                service,
                config.seed,
                config.up,
                config.counter_draw(&support),
                config.max_events,
            ),
            renderer: Renderer::new(service, config.up, config.uses),
            assets: HashMap::new(),
            level: None,
            current: None,
            in_flight: (0..config.frames_in_flight).map(|_| None).collect(),
            frames_simulated: 0,
            stats: Stats::default(),
            path,
        })
    }

    /// As [`new`](Self::new), from plain handles, for a host that has another version of ash, or none.
    ///
    /// # Errors
    /// As `new`.
    ///
    /// # Safety
    /// As `new`.
    pub unsafe fn from_raw(raw: &RawDevice, config: Config, allocator: &mut dyn Allocator) -> Result<Self> {
        // SAFETY: passed on from the caller.
        unsafe { Self::new(&raw.instance, raw.physical_device, &raw.device, config, allocator) }
    }

    /// Destroys every Vulkan object of the service, and frees its memory. It waits for any [`Loader`] at work.
    ///
    /// # Safety
    /// Every command buffer that it recorded into must have finished, or never be submitted.
    pub unsafe fn destroy(self, allocator: &mut dyn Allocator) {
        drop((self.loader, self.simulation, self.renderer, self.current));
        // With the loaders closed, nothing else has it.
        let Some(library) = Arc::into_inner(self.library) else { return };
        // SAFETY: passed on from the caller.
        unsafe {
            self.frames.destroy(&library.gpu, allocator);
            library.destroy(allocator);
        }
    }

    /// A way to make effects and targets ready on other threads.
    pub fn loader(&self) -> Loader {
        self.loader.0.clone()
    }

    /// How particles are simulated.
    pub fn path(&self) -> SimulationPath {
        self.path.0
    }

    /// Why they are simulated that way, for a log.
    pub fn path_reason(&self) -> &str {
        &self.path.1
    }

    /// The figures of the latest frame that has finished. Reading them never waits.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }

    /// How views are drawn, unless they have settings of their own.
    pub fn settings(&self) -> Settings {
        self.renderer.options.settings
    }

    /// Changes how the views from now on are drawn, but for those with [settings of their own](Self::set_view_settings).
    ///
    /// # Errors
    /// The scale or the light is not valid, or the settings ask for something that was not [declared](crate::Uses).
    pub fn set_settings(&mut self, settings: Settings) -> Result<()> {
        self.check_settings(&settings).map(|()| self.renderer.options.settings = settings)
    }

    pub(super) fn check_settings(&self, settings: &Settings) -> Result<()> {
        settings.check()?;
        self.library.pipelines.uses.check_settings(settings.technique, settings.debug_view, settings.splat)
    }
}

impl std::fmt::Debug for Particles {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let (effects, instances) = (self.simulation.effects.len(), self.simulation.instances.len());
        let mut fields = formatter.debug_struct("Particles");
        fields
            .field("path", &self.path.0)
            .field("effects", &effects)
            .field("instances", &instances)
            .finish_non_exhaustive()
    }
}
