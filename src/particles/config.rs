//! What the host decides: once, and from frame to frame.

use ash::vk;

use crate::{
    ByteCountDraw, DebugView, DepthFilter, Error, Features, Light, Result, SimulationPath, Support, Technique,
};

const MAX_FRAMES_IN_FLIGHT: u32 = 16;
const MAX_SCALE: u32 = 8;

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
        }
    }

    /// With what the host enabled.
    #[must_use]
    pub fn with_features(self, features: Features) -> Self {
        Self { features, ..self }
    }

    /// With one path forced.
    #[must_use]
    pub fn with_path(self, path: SimulationPath) -> Self {
        Self { path: Some(path), ..self }
    }

    pub(super) fn check(&self) -> Result<()> {
        from_one_to("frames_in_flight", self.frames_in_flight, MAX_FRAMES_IN_FLIGHT)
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

/// How views are drawn. It may change from one view to the next.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// How soft particles are drawn.
    pub technique: Technique,
    /// For `Low`, `Nearest` and `Mixed`: how many pixels lie along a small one. From 1 to 8.
    pub scale: u32,
    /// `None` is `Farthest` for `Low`, and otherwise `Checkerboard`.
    pub depth_filter: Option<DepthFilter>,
    /// What shades lit particles.
    pub light: Light,
    /// Whether crowds of pixel-sized additive particles are summed by a compute shader instead of rasterized.
    pub splat: bool,
    /// Whether GPU times and shaded pixels are measured, for [`Stats`](crate::Stats).
    pub measure: bool,
    /// A stage to show in place of the result.
    pub debug_view: Option<DebugView>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            technique: Technique::Auto,
            scale: 4,
            depth_filter: None,
            light: Light::default(),
            splat: true,
            measure: false,
            debug_view: None,
        }
    }
}

impl Settings {
    pub(super) fn check(&self) -> Result<()> {
        let Light { direction, color, ambient } = self.light;
        if !(direction.is_finite() && color.is_finite() && ambient.is_finite())
            || color.min(ambient).min_element() < 0.0
        {
            return Err(Error::Invalid(format!(
                "the light must be finite, with no negative colour: {:?}",
                self.light
            )));
        }
        from_one_to("the scale", self.scale, MAX_SCALE)
    }
}

fn from_one_to(what: &str, value: u32, most: u32) -> Result<()> {
    if (1..=most).contains(&value) {
        Ok(())
    } else {
        Err(Error::Invalid(format!("{what} is {value}, but must be from 1 to {most}")))
    }
}
