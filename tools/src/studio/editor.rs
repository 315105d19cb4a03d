//! A control for every value of an effect. Those that would do nothing are hidden, and put back to their default.

use std::path::Path;

use ash_particles::effect::{Bounds, Effect, Event, Kind, Lod, Range, Space};
use ash_particles::glam::Vec3;
use egui::{CollapsingHeader, Ui};

use super::birth::birth;
use super::look::look;
use super::motion::motion;
use super::parameters;
use super::picker::Assets;
use super::widgets::{choice, flag, number, optional, range, row, vector, whole};

/// `folder` is where files are looked for.
pub fn effect(ui: &mut Ui, effect: &mut Effect, selected: &mut usize, folder: &Path) {
    CollapsingHeader::new("Effect").show(ui, |ui| timeline(ui, effect));
    let parameters = parameters::edit(ui, effect);
    ui.separator();
    kind_tabs(ui, &mut effect.kinds, selected);

    let names: Vec<_> = effect.kinds.iter().map(|kind| kind.name.clone()).collect();
    let kind = &mut effect.kinds[*selected];
    let assets = &mut Assets { named: &mut effect.assets, folder };
    ui.push_id(*selected, |ui| {
        row(ui, "name", |ui| ui.add(egui::TextEdit::singleline(&mut kind.name).desired_width(150.0)));
        life(ui, &mut kind.life);
        CollapsingHeader::new("Look").default_open(true).show(ui, |ui| look(ui, &mut kind.look, folder));
        let others: Vec<_> = names.iter().filter(|&name| *name != names[*selected]).collect();
        CollapsingHeader::new("Birth")
            .default_open(true)
            .show(ui, |ui| birth(ui, &mut kind.birth, &others, effect.duration.is_some(), assets));
        CollapsingHeader::new("Motion")
            .default_open(true)
            .show(ui, |ui| motion(ui, &mut kind.motion, assets));
        CollapsingHeader::new("Scale by")
            .show(ui, |ui| parameters::scale_by(ui, &mut kind.scale_by, &parameters));
        CollapsingHeader::new("Report").show(ui, |ui| reports(ui, &mut kind.report));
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

fn timeline(ui: &mut Ui, effect: &mut Effect) {
    choice(ui, "space", &mut effect.space, &[Space::World, Space::Local]);
    range(ui, "prewarm", &mut effect.prewarm, 0.0..=60.0);
    optional(
        ui,
        "set capacity",
        &mut effect.capacity,
        || 1000,
        |ui, capacity| whole(ui, "capacity", capacity, 1_000_000),
    );
    optional(
        ui,
        "ends",
        &mut effect.duration,
        || 2.0.into(),
        |ui, duration| {
            range(ui, "duration", duration, 0.01..=60.0);
            flag(ui, "looping", &mut effect.looping);
        },
    );
    effect.looping &= effect.duration.is_some();
    optional(
        ui,
        "set bounds",
        &mut effect.bounds,
        || Bounds::new(Vec3::splat(-5.0), Vec3::splat(5.0)),
        |ui, bounds| {
            vector(ui, "min", &mut bounds.min);
            vector(ui, "max", &mut bounds.max);
            bounds.max = bounds.max.max(bounds.min);
        },
    );
    optional(ui, "level of detail", &mut effect.lod, Lod::default, lod);
}

fn lod(ui: &mut Ui, lod: &mut Lod) {
    number(ui, "near", &mut lod.near, 0.0..=1000.0);
    number(ui, "far", &mut lod.far, 0.0..=1000.0);
    lod.far = lod.far.max(lod.near);
    number(ui, "far rate", &mut lod.far_rate, 0.0..=1.0);
    number(ui, "unseen rate", &mut lod.unseen_rate, 0.0..=1.0);
    optional(
        ui,
        "sleeps far off",
        &mut lod.sleep_distance,
        || 200.0,
        |ui, distance| number(ui, "beyond", distance, 0.0..=1000.0),
    );
    optional(
        ui,
        "sleeps unseen",
        &mut lod.sleep_unseen,
        || 1.0,
        |ui, seconds| number(ui, "after", seconds, 0.0..=10.0),
    );
}

fn reports(ui: &mut Ui, report: &mut Vec<Event>) {
    for (label, event) in [("deaths", Event::Death), ("collisions", Event::Collision)] {
        let mut is_reported = report.contains(&event);
        flag(ui, label, &mut is_reported);
        report.retain(|&other| other != event || is_reported);
        report.extend((is_reported && !report.contains(&event)).then_some(event));
    }
}

fn kind_tabs(ui: &mut Ui, kinds: &mut Vec<Kind>, selected: &mut usize) {
    ui.horizontal_wrapped(|ui| {
        kinds
            .iter()
            .enumerate()
            .for_each(|(index, kind)| drop(ui.selectable_value(selected, index, &kind.name)));
        if ui.button("+").on_hover_text("Add a kind").clicked() {
            let unused = (1..)
                .map(|number| format!("kind {number}"))
                .find(|name| kinds.iter().all(|kind| kind.name != *name));
            let mut kind = Kind::new(unused.unwrap_or_default());
            (kind.birth.rate, kind.birth.speed, kind.look.size) = (20.0.into(), 2.0.into(), 0.3.into());
            *selected = kinds.len();
            kinds.push(kind);
        }
        if ui.add_enabled(kinds.len() > 1, egui::Button::new("−")).on_hover_text("Remove this kind").clicked()
        {
            let gone = kinds.remove((*selected).min(kinds.len() - 1));
            kinds.iter_mut().for_each(|kind| drop(kind.birth.parent.take_if(|link| link.kind == gone.name)));
        }
    });
    *selected = (*selected).min(kinds.len() - 1);
}

fn life(ui: &mut Ui, life: &mut Range) {
    let mut is_immortal = life.min.is_infinite();
    if !is_immortal {
        range(ui, "life", life, 0.01..=30.0);
    }
    flag(ui, "immortal", &mut is_immortal);
    if is_immortal != life.min.is_infinite() {
        *life = if is_immortal { f32::INFINITY } else { 1.0 }.into();
    }
}
