//! Finds the control of each key, and keeps the values that depend on each other in step.

use std::path::Path;

use ash_particles::effect::{Bounds, Effect, Event, Glsl, Kind, Range};
use ash_particles::glam::Vec3;
use egui::Ui;

use super::modules::Owner;
use super::picker::{self, Assets};
use super::{birth, declared, lights, look, motion, parameters, sprites};
use crate::studio::widgets::{flag, optional, range};

/// Shows the control of one key of the effect, or of its kind with this index. `folder` is where files are looked for.
pub fn show(ui: &mut Ui, effect: &mut Effect, index: usize, (owner, key): (Owner, &str), folder: &Path) {
    let has_duration: bool = effect.duration.is_some();
    match (owner, key) {
        (Owner::Effect, "bounds") => bounds(ui, &mut effect.bounds),
        (Owner::Effect, "glsl") => glsl(ui, effect, folder),
        (Owner::Effect, "parameters") => parameters::edit(ui, effect),
        (Owner::Effect, "light") => lights::lights(ui, effect, &parameters::all(effect)),
        (Owner::Kind, "life") => life(ui, &mut effect.kinds[index].life),
        (Owner::Kind, "report") => reports(ui, &mut effect.kinds[index].report),
        (Owner::Kind, "scale_by") => {
            let all = parameters::all(effect);
            parameters::scale_by(ui, &mut effect.kinds[index].scale_by, &all);
        }
        (Owner::Birth, "parent") => {
            let own: &str = &effect.kinds[index].name;
            let others: Vec<String> =
                effect.kinds.iter().map(|kind| kind.name.clone()).filter(|name| name != own).collect();
            birth::parent(ui, &mut effect.kinds[index].birth.parent, &others);
        }
        (Owner::Birth, _) => birth::control(
            ui,
            key,
            &mut effect.kinds[index].birth,
            has_duration,
            &mut Assets { named: &mut effect.assets, folder },
        ),
        (Owner::Motion, _) => motion::control(
            ui,
            key,
            &mut effect.kinds[index].motion,
            &mut Assets { named: &mut effect.assets, folder },
        ),
        (Owner::Look, _) => look::control(ui, key, &mut effect.kinds[index].look, folder),
        _ => declared::some(ui, owner.name(), owner.table(effect, index), &[key]),
    }
}

/// Puts right whatever an edit has left with nothing to do or out of order, whether its control is in sight or not.
pub fn tidy(effect: &mut Effect) {
    declared::reset_idle(effect);
    effect.lod.iter_mut().for_each(|lod| lod.far = lod.far.max(lod.near));
    parameters::forget_removed(effect);
    let has_duration: bool = effect.duration.is_some();
    effect.lights.iter_mut().for_each(|light| lights::tidy(light, has_duration));
    effect.kinds.iter_mut().for_each(|kind| tidy_kind(kind, has_duration));
}

fn tidy_kind(kind: &mut Kind, has_duration: bool) {
    declared::reset_idle(kind);
    declared::reset_idle(&mut kind.birth);
    declared::reset_idle(&mut kind.motion);
    declared::reset_idle(&mut kind.look);
    birth::keep_in_order(&mut kind.birth);
    look::tidy(&mut kind.look);
    kind.phases.iter_mut().for_each(|phases| phases.hold[1] = phases.hold[1].max(phases.hold[0]));
    if kind.life.min.is_infinite() {
        kind.motion.colliders.iter_mut().for_each(|collider| collider.life_cost = 0.0);
    }
    if kind.birth.end.is_none() && !has_duration {
        kind.birth.rate_over_time.clear();
    }
    kind.report.retain(|&event| event != Event::Collision || !kind.motion.colliders.is_empty());
}

fn bounds(ui: &mut Ui, bounds: &mut Option<Bounds>) {
    let example = || Bounds::new(Vec3::splat(-5.0), Vec3::splat(5.0));
    optional(ui, "effect.bounds", bounds, example, |ui, bounds| {
        declared::all_but(ui, "bounds", bounds, &[]);
        bounds.max = bounds.max.max(bounds.min);
    });
}

fn glsl(ui: &mut Ui, effect: &mut Effect, folder: &Path) {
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
            let count: usize = glsl.textures.len();
            sprites::textures(ui, &mut glsl.textures, folder);
            is_new |= glsl.textures.len() != count;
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
