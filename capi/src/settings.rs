//! How views are drawn, and the views that have settings of their own.

use ash_particles::{DebugView, DepthFilter, Light, Settings, Technique};

use crate::handles::{AshpService, AshpView, Handle};
use crate::pointers::{In, Out, Text, c_structs};
use crate::result::{AshpResult, Failure, Result};
use crate::service::State;
use crate::values::{CEnum, CFlags, c_enum, c_flags, given};

c_enum! {
    AshpTechnique: Option<Technique> {
        ASHP_TECHNIQUE_DEFAULT = 0 => None,
        ASHP_TECHNIQUE_AUTO = 1 => Some(Technique::Auto),
        ASHP_TECHNIQUE_FULL = 2 => Some(Technique::Full),
        ASHP_TECHNIQUE_LOW = 3 => Some(Technique::Low),
        ASHP_TECHNIQUE_NEAREST = 4 => Some(Technique::Nearest),
        ASHP_TECHNIQUE_MIXED = 5 => Some(Technique::Mixed),
    }
}

c_enum! {
    AshpDepthFilter: Option<DepthFilter> {
        ASHP_DEPTH_FILTER_DEFAULT = 0 => None,
        ASHP_DEPTH_FILTER_POINT = 1 => Some(DepthFilter::Point),
        ASHP_DEPTH_FILTER_FARTHEST = 2 => Some(DepthFilter::Farthest),
        ASHP_DEPTH_FILTER_CHECKERBOARD = 3 => Some(DepthFilter::Checkerboard),
    }
}

c_enum! {
    AshpDebugView: Option<DebugView> {
        ASHP_DEBUG_VIEW_NONE = 0 => None,
        ASHP_DEBUG_VIEW_SMALL_TARGET = 1 => Some(DebugView::SmallTarget),
        ASHP_DEBUG_VIEW_SMALL_DEPTH = 2 => Some(DebugView::SmallDepth),
        ASHP_DEBUG_VIEW_EDGE_MASK = 3 => Some(DebugView::EdgeMask),
        ASHP_DEBUG_VIEW_OVERDRAW = 4 => Some(DebugView::Overdraw),
    }
}

c_flags! {
    AshpSettingsFlags {
        ASHP_SETTINGS_MEASURE = 0x1,
        ASHP_SETTINGS_NO_SPLAT = 0x2,
    }
}

c_structs! {
    pub struct AshpSettings {
        flags: AshpSettingsFlags,
        technique: AshpTechnique,
        scale: u32,
        depth_filter: AshpDepthFilter,
        debug_view: AshpDebugView,
        sun_direction: [f32; 3],
        sun_color: [f32; 3],
        ambient: [f32; 3],
    }
}

impl AshpSettings {
    fn settings(&self, state: &State) -> Result<Settings> {
        let defaults: Settings = state.first_settings;
        let flags: AshpSettingsFlags = self.flags.checked()?;
        if self.debug_view.meaning()?.is_some() && !state.has_debug_views {
            return Err(Failure::invalid(
                "a `debug_view` needs a service that was made with ASHP_CONFIG_DEBUG_VIEWS",
            ));
        }
        let light: Option<Light> =
            given([self.sun_direction, self.sun_color, self.ambient]).map(|[direction, color, ambient]| {
                Light::new(
                    given(direction).map_or(defaults.light.direction, Into::into),
                    color.into(),
                    ambient.into(),
                )
            });
        Ok(defaults
            .with_technique(self.technique.meaning()?.unwrap_or(defaults.technique))
            .with_scale(given(self.scale).unwrap_or(defaults.scale))
            .with_depth_filter(self.depth_filter.meaning()?)
            .with_debug_view(self.debug_view.meaning()?)
            .with_light(light.unwrap_or(defaults.light))
            .with_splat(defaults.splat && !flags.contains(ASHP_SETTINGS_NO_SPLAT))
            .with_measure(flags.contains(ASHP_SETTINGS_MEASURE)))
    }
}

#[unsafe(no_mangle)]
extern "C" fn ashp_set_settings(service: AshpService, settings: In<AshpSettings>) -> AshpResult {
    service.turn("ashp_set_settings", |state| {
        let settings: Settings = settings.required("settings")?.settings(state)?;
        Ok(state.particles.set_settings(settings)?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_add_view(service: AshpService, name: Text, view: Out<AshpView>) -> AshpResult {
    service.make("ashp_add_view", view, |particles| Ok(particles.add_view(name.required("name")?)?))
}

#[unsafe(no_mangle)]
extern "C" fn ashp_remove_view(service: AshpService, view: AshpView) -> AshpResult {
    service.call("ashp_remove_view", |particles| Ok(particles.remove_view(view.required()?)?))
}

#[unsafe(no_mangle)]
extern "C" fn ashp_set_view_settings(
    service: AshpService,
    view: AshpView,
    settings: In<AshpSettings>,
) -> AshpResult {
    service.turn("ashp_set_view_settings", |state| {
        let settings: Option<Settings> =
            settings.optional()?.map(|settings| settings.settings(state)).transpose()?;
        Ok(state.particles.set_view_settings(view.required()?, settings)?)
    })
}
