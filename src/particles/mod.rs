//! The service that the host holds. It orders the stages, and leaves the work to them.

mod config;
mod effects;
mod instances;
mod outputs;
mod render;
mod snapshot;
mod stats;
mod step;
mod view;

use std::collections::HashMap;

use ash::vk;
use glam::DVec3;
use slotmap::{DefaultKey, SlotMap};

pub use config::{Config, Settings};
pub use render::PreparedView;
pub use snapshot::Particle;
pub use stats::{EffectStats, Stats, ViewStats};

use crate::Result;
use crate::draw::{Canvas, Easel, Formats, PassDesc, Target};
use crate::gpu::{Allocator, ByteCountDraw, Frames, Gpu, Recorder, Support};
use crate::offscreen::{self, Chooser, LastDepth, Offscreen};
use crate::simulate::{CaptureSpace, CounterDraw, SimulationPath};

macro_rules! handle {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        ///
        /// It is good only with the service that gave it out. Once what it names is removed, it gives
        /// [`Error::Stale`](crate::Error::Stale).
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(DefaultKey);
    )*};
}

handle! {
    /// Names a loaded effect.
    EffectId,
    /// Names an instance of an effect.
    InstanceId,
    /// Names a set of the host's images to draw to.
    TargetId,
    /// Names a pass of the host's to draw inside.
    PassId,
}

/// The particle service: effects, their instances, and all that simulates and draws them.
///
/// Each frame, call [`simulate`](Self::simulate) once and then [`render`](Self::render) for each view. Changes
/// to effects and instances show from the next `simulate`. End with [`destroy`](Self::destroy): merely
/// dropping the service leaks its Vulkan objects, since it cannot know that the device is done with them.
pub struct Particles {
    gpu: Gpu,
    frames: Frames,
    recorder: Recorder,
    state: State,
}

/// All that is dropped before the device's objects are destroyed.
struct State {
    path: SimulationPath,
    path_reason: String,
    settings: Settings,
    seed: u32,
    /// Counts of what has been made, which give seeds and ids.
    instances_spawned: u32,
    programs_made: u64,

    effects: SlotMap<DefaultKey, effects::Loaded>,
    /// Each one's effect and slot.
    instances: SlotMap<DefaultKey, (EffectId, u32)>,
    /// How far the host has moved its world in all.
    world_shift: DVec3,
    capture: Option<CaptureSpace>,

    targets: SlotMap<DefaultKey, Target>,
    passes: SlotMap<DefaultKey, PassDesc>,
    canvases: HashMap<Formats, (Canvas, offscreen::Pipelines)>,
    easel: Easel,
    offscreen: Offscreen,
    last_depth: LastDepth,
    /// By a view's place in its frame.
    choosers: Vec<Chooser>,

    phase: Phase,
    /// By frame slot.
    ledgers: Vec<stats::Ledger>,
    prepared: Vec<render::Prepared>,
    frames_simulated: u64,
    stats: Stats,
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    /// The current frame slot is free and has nothing recorded: at the start, or after a `simulate` that failed.
    Unrecorded,
    Simulated,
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
        let (path, path_reason) = config.choose_path(&support)?;
        // SAFETY: likewise, and for the features.
        let gpu = unsafe {
            Gpu::new(
                (instance, physical_device, device),
                &support,
                config.features,
                path,
                config.pipeline_cache,
                allocator,
            )
        }?;

        let counter_draw = match config.byte_count_draw {
            ByteCountDraw::Never => CounterDraw::Indirect,
            ByteCountDraw::WhereSafe if support.repeats_indirect_count => CounterDraw::Indirect,
            ByteCountDraw::WhereSafe | ByteCountDraw::NoIndirectDrawFirst => CounterDraw::ByteCount,
        };
        match State::new(&gpu, &config, (path, path_reason), counter_draw, allocator) {
            Ok(state) => Ok(Self {
                frames: Frames::new(state.ledgers.len()),
                recorder: Recorder::new(&support),
                gpu,
                state,
            }),
            Err(error) => {
                // SAFETY: nothing has been recorded.
                unsafe { gpu.destroy(allocator) };
                Err(error)
            }
        }
    }

    /// Destroys every Vulkan object of the service, and frees its memory.
    ///
    /// # Safety
    /// Every command buffer that it recorded into must have finished, or never be submitted.
    pub unsafe fn destroy(self, allocator: &mut dyn Allocator) {
        drop(self.state);
        // SAFETY: passed on from the caller.
        unsafe {
            self.frames.destroy(&self.gpu, allocator);
            self.gpu.destroy(allocator);
        }
    }

    /// How particles are simulated.
    pub fn path(&self) -> SimulationPath {
        self.state.path
    }

    /// Why they are simulated that way, for a log.
    pub fn path_reason(&self) -> &str {
        &self.state.path_reason
    }

    /// How views are drawn.
    pub fn settings(&self) -> Settings {
        self.state.settings
    }

    /// Changes how the views from now on are drawn.
    ///
    /// # Errors
    /// The scale or the light is not valid.
    pub fn set_settings(&mut self, settings: Settings) -> Result<()> {
        settings.check()?;
        self.state.settings = settings;
        Ok(())
    }
}

impl std::fmt::Debug for Particles {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let State { path, effects, instances, .. } = &self.state;
        let mut fields = formatter.debug_struct("Particles");
        fields
            .field("path", path)
            .field("effects", &effects.len())
            .field("instances", &instances.len())
            .finish_non_exhaustive()
    }
}

impl State {
    fn new(
        gpu: &Gpu,
        config: &Config,
        (path, path_reason): (SimulationPath, String),
        counter_draw: CounterDraw,
        allocator: &mut dyn Allocator,
    ) -> Result<Self> {
        Ok(Self {
            path,
            path_reason,
            settings: Settings::default(),
            seed: config.seed,
            instances_spawned: 0,
            programs_made: 0,
            effects: SlotMap::new(),
            instances: SlotMap::new(),
            world_shift: DVec3::ZERO,
            capture: gpu.captures().then(|| CaptureSpace::new(gpu)).transpose()?,
            targets: SlotMap::new(),
            passes: SlotMap::new(),
            canvases: HashMap::new(),
            easel: Easel::new(gpu, counter_draw, allocator)?,
            offscreen: Offscreen::default(),
            last_depth: LastDepth::default(),
            choosers: Vec::new(),
            phase: Phase::Unrecorded,
            ledgers: (0..config.frames_in_flight).map(|_| stats::Ledger::default()).collect(),
            prepared: Vec::new(),
            frames_simulated: 0,
            stats: Stats::default(),
        })
    }
}
