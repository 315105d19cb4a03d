//! Controls for an effect's parameters, and for what they drive.

use std::collections::BTreeMap;

use ash_particles::effect::{Effect, Parameter, ScaleBy};
use egui::Ui;

use crate::studio::widgets::{label, new_name, number, row};

/// The effect's own, and those of its GLSL.
pub fn all(effect: &Effect) -> BTreeMap<String, Parameter> {
    effect.glsl.iter().flat_map(|glsl| glsl.parameters.clone()).chain(effect.parameters.clone()).collect()
}

pub fn edit(ui: &mut Ui, effect: &mut Effect) {
    let all: BTreeMap<String, Parameter> = all(effect);
    label(ui, "effect.parameters");
    effect.parameters.retain(|name, each| {
        !ui.horizontal(|ui| (value(ui, name, each), ui.small_button("×").clicked()).1).inner
    });

    for glsl in effect.glsl.iter_mut().filter(|glsl| !glsl.parameters.is_empty()) {
        label(ui, "glsl.parameters of its GLSL");
        glsl.parameters.iter_mut().for_each(|(name, each)| value(ui, name, each));
    }

    new_name(ui, |ui, name| {
        for (label, new) in [("Add number", Parameter::Float(1.0)), ("Add colour", Parameter::Vec4([1.0; 4]))]
        {
            if ui.add_enabled(!name.is_empty() && !all.contains_key(name), egui::Button::new(label)).clicked()
            {
                effect.parameters.insert(std::mem::take(name), new);
            }
        }
    });
}

/// Unties whatever was driven by a parameter that is gone.
pub fn forget_removed(effect: &mut Effect) {
    let exists = |name: &String| {
        effect.parameters.contains_key(name)
            || effect.glsl.iter().any(|glsl| glsl.parameters.contains_key(name))
    };
    let of_kinds = effect.kinds.iter_mut().flat_map(|kind| entries(&mut kind.scale_by)).map(|(_, name)| name);
    for name in of_kinds.chain(effect.lights.iter_mut().map(|light| &mut light.tint)) {
        name.take_if(|name| !exists(name));
    }
}

pub fn scale_by(ui: &mut Ui, by: &mut ScaleBy, parameters: &BTreeMap<String, Parameter>) {
    label(ui, "kind.scale_by");
    ui.indent("scale by", |ui| {
        entries(by).into_iter().for_each(|(key, chosen)| choose(ui, key, chosen, parameters))
    });
}

/// Offers the parameters that can multiply what the key `label` stands for.
pub fn choose(
    ui: &mut Ui,
    label: &str,
    chosen: &mut Option<String>,
    parameters: &BTreeMap<String, Parameter>,
) {
    let suits = |value: &Parameter| match value {
        Parameter::Float(_) => true,
        Parameter::Vec2(_) => false,
        _ => ["scale_by.color", "scale_by.ramp", "effect_light.tint"].contains(&label),
    };
    let names = parameters.iter().filter(|(_, value)| suits(value)).map(|(name, _)| Some(name.clone()));
    let shown = |name: &Option<String>| name.clone().unwrap_or("nothing".into());
    row(ui, label, |ui| {
        egui::ComboBox::from_id_salt(label).selected_text(shown(chosen)).show_ui(ui, |ui| {
            [None]
                .into_iter()
                .chain(names)
                .for_each(|name| drop(ui.selectable_value(chosen, name.clone(), shown(&name))));
        })
    });
}

fn entries(
    ScaleBy { rate, speed, life, size, color, ramp, count, .. }: &mut ScaleBy,
) -> [(&'static str, &mut Option<String>); 7] {
    [
        ("scale_by.rate", rate),
        ("scale_by.speed", speed),
        ("scale_by.life", life),
        ("scale_by.size", size),
        ("scale_by.color", color),
        ("scale_by.ramp", ramp),
        ("scale_by.count", count),
    ]
}

fn value(ui: &mut Ui, name: &str, value: &mut Parameter) {
    let numbers: &mut [f32] = match value {
        Parameter::Float(value) => return number(ui, name, value, -10.0..=10.0),
        Parameter::Vec2(numbers) => numbers,
        Parameter::Vec3(numbers) => numbers,
        Parameter::Vec4(numbers) => numbers,
        _ => return,
    };
    row(ui, name, |ui| {
        numbers.iter_mut().for_each(|number| drop(ui.add(egui::DragValue::new(number).speed(0.01))))
    });
}
