//! What the host decides: once, and from frame to frame.

use ash::vk;

use crate::emission::UpAxis;
use crate::error::from_one_to;
use crate::gpu::{ByteCountDraw, Features, ShadingLayout, SimulationPath, Support};
use crate::pipeline::{PipelineCreation, Uses};
use crate::simulate::CounterDraw;
use crate::{Error, Result};

const MAX_EVENTS: u32 = 1 << 20;
const MAX_FRAMES_IN_FLIGHT: u32 = 16;
const MAX_PIPELINE_THREADS: u32 = 256;

/// What is fixed for the life of a [`Particles`](crate::Particles).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Config {
    /// When a frame is recorded, the one this many before it has finished. From 1 to 16.
    pub frames_in_flight: u32,
    /// What the host enabled.
    pub features: Features,
    /// `None` takes the feedback path if it is enabled and usable, and otherwise the compute path.
    pub path: Option<SimulationPath>,
    /// How the feedback path draws what it captured.
    pub byte_count_draw: ByteCountDraw,
    /// All pipelines are made through it. It may be null.
    pub pipeline_cache: vk::PipelineCache,
    /// With the order of spawning, it gives each instance its seed.
    pub seed: u32,
    /// Which way is up in the host's world.
    pub up: UpAxis,
    /// The most events that wait for [`take_events`](crate::Particles::take_events). From 1 to 2²⁰; at first 1,024.
    pub max_events: u32,
    /// The ways of drawing that the host will use. At first, all of them.
    pub uses: Uses,
    /// Whether pipelines are made ahead of time, as at first, or when a frame needs them.
    pub pipeline_creation: PipelineCreation,
    /// How many threads a call may use to make pipelines ahead of time, its own among them. From 1 to 256; at first 1. With more
    /// than one, the pipeline cache must not be an externally synchronized one.
    pub pipeline_threads: u32,
    pub(super) shading_layout: Option<ShadingLayout>,
}

impl Config {
    /// For a device with no optional feature.
    pub fn new(frames_in_flight: u32) -> Self {
        Self {
            frames_in_flight,
            features: Features::default(),
            path: None,
            byte_count_draw: ByteCountDraw::default(),
            pipeline_cache: vk::PipelineCache::null(),
            seed: 0,
            up: UpAxis::Y,
            max_events: 1024,
            uses: Uses::default(),
            pipeline_creation: PipelineCreation::AheadOfTime,
            pipeline_threads: 1,
            shading_layout: None,
        }
    }

    /// With what the host enabled.
    #[must_use]
    pub fn with_features(self, features: Features) -> Self {
        Self { features, ..self }
    }

    /// With what the host enabled, read from the structure that it made its device with. [`Features::debug_utils`] belongs to the
    /// instance, and stays as it is.
    ///
    /// # Safety
    /// `info` must be valid for `vkCreateDevice`, with all that it points to.
    #[must_use]
    pub unsafe fn with_device_info(self, info: &vk::DeviceCreateInfo) -> Self {
        // SAFETY: passed on from the caller.
        self.with_features(unsafe { self.features.of_device(info) })
    }

    /// With the layout of the descriptor set that effects' own `shade` functions know as `set = 1`. Each view gets such a set from
    /// [its camera](crate::Camera::with_descriptor_set). An effect that declares anything else than `bindings` has is refused.
    ///
    /// There can be 32 bindings, of which none may be dynamic.
    ///
    /// # Safety
    /// The layout must be of the device, have been made from `bindings`, and outlive the service. The device's limits must allow it
    /// beside the library's own set, which has eight storage buffers, eight samplers and a uniform buffer in each stage.
    #[must_use]
    pub unsafe fn with_shading_layout(
        self,
        layout: vk::DescriptorSetLayout,
        bindings: &[vk::DescriptorSetLayoutBinding],
    ) -> Self {
        Self { shading_layout: Some(ShadingLayout::new(layout, bindings)), ..self }
    }

    /// With one path forced.
    #[must_use]
    pub fn with_path(self, path: SimulationPath) -> Self {
        Self { path: Some(path), ..self }
    }

    /// With another way to draw what was captured.
    #[must_use]
    pub fn with_byte_count_draw(self, byte_count_draw: ByteCountDraw) -> Self {
        Self { byte_count_draw, ..self }
    }

    /// With the host's pipeline cache.
    #[must_use]
    pub fn with_pipeline_cache(self, pipeline_cache: vk::PipelineCache) -> Self {
        Self { pipeline_cache, ..self }
    }

    /// With another seed.
    #[must_use]
    pub fn with_seed(self, seed: u32) -> Self {
        Self { seed, ..self }
    }

    /// With another up axis.
    #[must_use]
    pub fn with_up(self, up: UpAxis) -> Self {
        Self { up, ..self }
    }

    /// With room for more events, or fewer.
    #[must_use]
    pub fn with_max_events(self, max_events: u32) -> Self {
        Self { max_events, ..self }
    }

    /// With only these ways of drawing, so that no pipeline is made for any other.
    #[must_use]
    pub fn with_uses(self, uses: Uses) -> Self {
        Self { uses, ..self }
    }

    /// With another time at which pipelines are made.
    #[must_use]
    pub fn with_pipeline_creation(self, pipeline_creation: PipelineCreation) -> Self {
        Self { pipeline_creation, ..self }
    }

    /// With this many threads to make pipelines on. They last only as long as the call that needs them.
    #[must_use]
    pub fn with_pipeline_threads(self, pipeline_threads: u32) -> Self {
        Self { pipeline_threads, ..self }
    }

    pub(super) fn check(&self) -> Result<()> {
        self.shading_layout.iter().try_for_each(ShadingLayout::check)?;
        from_one_to("pipeline_threads", self.pipeline_threads, MAX_PIPELINE_THREADS)?;
        from_one_to("max_events", self.max_events, MAX_EVENTS)?;
        from_one_to("frames_in_flight", self.frames_in_flight, MAX_FRAMES_IN_FLIGHT)
    }

    pub(super) fn counter_draw(&self, support: &Support) -> CounterDraw {
        match self.byte_count_draw {
            ByteCountDraw::Never => CounterDraw::Indirect,
            ByteCountDraw::WhereSafe if support.repeats_indirect_count => CounterDraw::Indirect,
            ByteCountDraw::WhereSafe | ByteCountDraw::NoIndirectDrawFirst => CounterDraw::ByteCount,
        }
    }

    /// The path, and why it is that one.
    pub(super) fn choose_path(&self, support: &Support) -> Result<(SimulationPath, String)> {
        let not_enabled =
            (!self.features.transform_feedback).then_some("the host did not enable transform feedback");
        match (self.path, support.feedback_obstacle().or(not_enabled)) {
            (Some(SimulationPath::Feedback), Some(obstacle)) => {
                Err(Error::Unsupported(format!("the feedback path was asked for, but {obstacle}")))
            }
            (Some(path), _) => Ok((path, "the host asked for it".into())),
            (None, Some(obstacle)) => Ok((SimulationPath::Compute, obstacle.into())),
            (None, None) => Ok((SimulationPath::Feedback, "transform feedback is enabled and usable".into())),
        }
    }
}
