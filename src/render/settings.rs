//! What the host decides from view to view.

use crate::draw::Light;
use crate::error::from_one_to;
use crate::pipeline::{DebugView, DepthFilter, Technique};
use crate::{Error, Result};

const MAX_SCALE: u32 = 8;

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
    /// With another technique.
    #[must_use]
    pub fn with_technique(self, technique: Technique) -> Self {
        Self { technique, ..self }
    }

    /// With another scale.
    #[must_use]
    pub fn with_scale(self, scale: u32) -> Self {
        Self { scale, ..self }
    }

    /// With another filter.
    #[must_use]
    pub fn with_depth_filter(self, depth_filter: Option<DepthFilter>) -> Self {
        Self { depth_filter, ..self }
    }

    /// With another light.
    #[must_use]
    pub fn with_light(self, light: Light) -> Self {
        Self { light, ..self }
    }

    /// With or without splatting.
    #[must_use]
    pub fn with_splat(self, splat: bool) -> Self {
        Self { splat, ..self }
    }

    /// With or without measuring.
    #[must_use]
    pub fn with_measure(self, measure: bool) -> Self {
        Self { measure, ..self }
    }

    /// With a stage shown in place of the result, or none.
    #[must_use]
    pub fn with_debug_view(self, debug_view: Option<DebugView>) -> Self {
        Self { debug_view, ..self }
    }

    pub(super) fn shows_overdraw(&self) -> bool {
        self.debug_view == Some(DebugView::Overdraw)
    }

    pub(crate) fn check(&self) -> Result<()> {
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
