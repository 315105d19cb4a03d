//! The controls of an effect's `[[light]]` tables that are more than the default ones.

use std::collections::BTreeMap;

use ash_particles::effect::{Effect, EffectLight, Parameter};
use egui::Ui;

use super::{declared, parameters};
use crate::studio::widgets::list;

const CURVES: [&str; 3] = ["color_over_time", "range_over_time", "toward_target"];

pub fn lights(ui: &mut Ui, effect: &mut Effect, parameters: &BTreeMap<String, Parameter>) {
    let has_duration: bool = effect.duration.is_some();
    let warm = || {
        let mut light = EffectLight::default();
        (light.color, light.position.y) = ([6.0, 3.0, 1.0], 1.0);
        Some(light)
    };
    list(ui, "effect.light", &mut effect.lights, warm, |ui, light| {
        declared::all_but(ui, "effect_light", light, &CURVES);
        parameters::choose(ui, "effect_light.tint", &mut light.tint, parameters);
        if has_duration || light.end.is_some() {
            declared::some(ui, "effect_light", light, &CURVES);
        }
    });
}

pub fn tidy(light: &mut EffectLight, has_duration: bool) {
    light.end = light.end.map(|end| if end > light.start { end } else { light.start + 0.01 });
    if !has_duration && light.end.is_none() {
        light.color_over_time.truncate(1);
        light.range_over_time.truncate(1);
        light.toward_target.truncate(1);
    }
}
