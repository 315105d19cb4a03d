//! A control for every value of an effect. Those that would do nothing are hidden, and put back to their default.

use std::path::Path;

use ash_particles::effect::{Bounds, Effect, Event, Glsl, Range};
use ash_particles::glam::Vec3;
use egui::Ui;

use super::birth::birth;
use super::kinds::{self, Selection};
use super::lights::lights;
use super::look::look;
use super::motion::motion;
use super::picker::{self, Assets};
use super::widgets::{flag, optional, range, row, section};
use super::{declared, parameters};

/// `folder` is where files are looked for.
pub fn effect(ui: &mut Ui, effect: &mut Effect, selection: &mut Selection, folder: &Path) {
    section(ui, "Effect", false, |ui| whole_effect(ui, effect, folder));
    let parameters = parameters::edit(ui, effect);
    section(ui, "Lights", false, |ui| lights(ui, effect, &parameters));
    ui.separator();
    kinds::tabs(ui, &mut effect.kinds, selection);
    let selected = &selection.kind;

    let names: Vec<_> = effect.kinds.iter().map(|kind| kind.name.clone()).collect();
    let kind = &mut effect.kinds[*selected];
    let assets = &mut Assets { named: &mut effect.assets, folder };
    ui.push_id(*selected, |ui| {
        row(ui, "kind.name", |ui| ui.add(egui::TextEdit::singleline(&mut kind.name).desired_width(150.0)));
        life(ui, &mut kind.life);
        declared::all_but(ui, "kind", kind, &["life", "scale_by", "birth", "motion", "look"]);
        section(ui, "kind.look", true, |ui| look(ui, &mut kind.look, folder));
        let others: Vec<_> = names.iter().filter(|&name| *name != names[*selected]).collect();
        section(ui, "kind.birth", true, |ui| {
            birth(ui, &mut kind.birth, &others, effect.duration.is_some(), assets)
        });
        section(ui, "kind.motion", true, |ui| motion(ui, &mut kind.motion, assets));
        section(ui, "kind.scale_by", false, |ui| parameters::scale_by(ui, &mut kind.scale_by, &parameters));
        section(ui, "kind.report", false, |ui| reports(ui, &mut kind.report));
        kind.phases.iter_mut().for_each(|phases| phases.hold[1] = phases.hold[1].max(phases.hold[0]));
        if kind.life.min.is_infinite() {
            kind.motion.colliders.iter_mut().for_each(|collider| collider.life_cost = 0.0);
        }
        if kind.birth.end.is_none() && effect.duration.is_none() {
            kind.birth.rate_over_time.clear();
        }
        kind.report.retain(|&event| event != Event::Collision || !kind.motion.colliders.is_empty());
    });
    let new_name = kind.name.clone();
    if !names.contains(&new_name) {
        let links = effect.kinds.iter_mut().filter_map(|kind| kind.birth.parent.as_mut());
        links.filter(|link| link.kind == names[*selected]).for_each(|link| link.kind = new_name.clone());
    }
}

fn whole_effect(ui: &mut Ui, effect: &mut Effect, folder: &Path) {
    declared::all_but(ui, "effect", effect, &["bounds"]);
    let example = || Bounds::new(Vec3::splat(-5.0), Vec3::splat(5.0));
    optional(ui, "effect.bounds", &mut effect.bounds, example, |ui, bounds| {
        declared::all_but(ui, "bounds", bounds, &[]);
        bounds.max = bounds.max.max(bounds.min);
    });
    effect.lod.iter_mut().for_each(|lod| lod.far = lod.far.max(lod.near));

    let mut is_new = false;
    optional(
        ui,
        "effect.glsl",
        &mut effect.glsl,
        || Glsl::new("effect.glsl", ""),
        |ui, glsl| {
            if let Some(mut chosen) = picker::pick::<Glsl>(ui, "glsl.file", Some("Choose…"), folder) {
                chosen.parameters = std::mem::take(&mut glsl.parameters);
                chosen.textures = std::mem::take(&mut glsl.textures);
                (*glsl, is_new) = (chosen, true);
            }
        },
    );
    if is_new {
        // Once, and not for each later edit. The preview shows any error.
        let _ = effect.compile();
    }
}

fn reports(ui: &mut Ui, report: &mut Vec<Event>) {
    for (label, event) in [
        ("kind.report births", Event::Birth),
        ("kind.report deaths", Event::Death),
        ("kind.report collisions", Event::Collision),
    ] {
        let mut is_reported = report.contains(&event);
        flag(ui, label, &mut is_reported);
        report.retain(|&other| other != event || is_reported);
        report.extend((is_reported && !report.contains(&event)).then_some(event));
    }
}

fn life(ui: &mut Ui, life: &mut Range) {
    let mut is_immortal = life.min.is_infinite();
    if !is_immortal {
        range(ui, "kind.life", life, 0.01..=30.0);
    }
    flag(ui, "kind.life is endless", &mut is_immortal);
    if is_immortal != life.min.is_infinite() {
        *life = if is_immortal { f32::INFINITY } else { 1.0 }.into();
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use serde_json::Value;

    use super::*;
    use crate::studio::{manual, widgets};

    const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

    /// Each key of the schema, under the name that the manual has for its table.
    fn format_keys() -> BTreeSet<String> {
        let schema: Value = serde_json::from_str(include_str!("../../../docs/effect.schema.json")).unwrap();
        let tables =
            schema["definitions"].as_object().unwrap().iter().map(|(name, table)| (name.as_str(), table));
        let mut keys = BTreeSet::new();
        for (name, table) in tables.chain([("Effect", &schema)]) {
            let name = match name {
                "Volume" | "FieldSolid" => "solid".into(),
                "MeshShape" | "ImageShape" => "shape".into(),
                _ => widgets::words(name).replace(' ', "_"),
            };
            let variants = ["oneOf", "anyOf"]
                .into_iter()
                .filter_map(|word| table[word].as_array())
                .flatten()
                .chain([table]);
            let own = variants.filter_map(|variant| variant["properties"].as_object()).flatten();
            keys.extend(own.map(|(key, _)| format!("{name}.{key}")));
        }
        // The schema spells these out for each curve.
        keys.extend(["curve.at", "curve.value", "curve.ease"].map(String::from));
        // The kinds have tabs, and a shape's or a solid's type is chosen where its owner names it.
        ["effect.version", "effect.kind", "shape.type", "solid.type"]
            .iter()
            .for_each(|key| assert!(keys.remove(*key), "{key}"));
        keys
    }

    #[test]
    fn every_key_of_the_format_has_a_control_with_a_tooltip_and_looking_changes_nothing() {
        let frozen = std::fs::read_dir(format!("{ROOT}/tests"))
            .unwrap()
            .flatten()
            .flat_map(|entry| entry.path().read_dir().into_iter().flatten().flatten());
        let files = frozen
            .map(|entry| entry.path())
            .filter(|path| path.to_string_lossy().ends_with("keys.toml") || path.ends_with("every_key.toml"));
        let effects = files.map(Effect::from_file).chain(Effect::shipped_names().map(Effect::shipped));
        for original in effects.map(Result::unwrap) {
            for kind in 0..original.kinds.len() {
                let (context, mut shown) = (egui::Context::default(), original.clone());
                context.memory_mut(|memory| memory.set_everything_is_visible(true));
                let mut selection = Selection { kind, ..Selection::default() };
                context
                    .run_ui(Default::default(), |ui| effect(ui, &mut shown, &mut selection, Path::new("")))
                    .textures_delta
                    .clear();
                assert_eq!(shown.to_toml().unwrap(), original.to_toml().unwrap());
            }
        }
        let (shown, keys) = (widgets::SHOWN.take(), format_keys());
        assert!(keys.len() > 170);
        assert_eq!(Vec::from_iter(keys.difference(&shown)), [""; 0], "these have no control");
        assert_eq!(
            Vec::from_iter(shown.iter().filter(|key| manual::explain(key).is_none())),
            [""; 0],
            "the manual lacks these"
        );
        assert_eq!(
            manual::explain("motion.drag").unwrap(),
            "How fast the velocity approaches the wind's.\nUnit: 1/s. Default: 0. Limits: 0 to 10000."
        );
    }
}
