//! The controls of `[kind.look]`.

use std::path::Path;

use ash_particles::effect::{Blend, Dissolve, Facing, Flicker, Flipbook, Look, Mesh, Range, Ribbon, Sprite};
use ash_particles::glam::Vec3;
use egui::{CollapsingHeader, Ui};

use super::maps::{maps, motion_vectors};
use super::widgets::{choice, color, flag, list, number, optional, range, ranges, vector, whole};
use super::{keys, picker};

pub fn look(ui: &mut Ui, look: &mut Look, folder: &Path) {
    range(ui, "look.size", &mut look.size, 0.0..=20.0);
    range(ui, "look.aspect", &mut look.aspect, 0.0..=20.0);
    choice(
        ui,
        "look.blend",
        &mut look.blend,
        &[Blend::Additive, Blend::Blended, Blend::Opaque, Blend::Multiply, Blend::Distort],
    );
    match look.blend {
        Blend::Distort => range(ui, "look.distortion", &mut look.distortion, 0.0..=1.0),
        _ => look.distortion = Look::default().distortion,
    }
    base_color(ui, &mut look.color);
    keys::edit(ui, "look.color_over_life", &mut look.color_over_life);
    keys::edit(ui, "look.size_over_life", &mut look.size_over_life);
    more_curves(ui, look);
    form(ui, look, folder);
    orientation(ui, look);
    list(
        ui,
        "look.sprites",
        &mut look.sprites,
        || Sprite::built_in("glow").ok(),
        |ui, each| sprite(ui, each, folder),
    );
    maps(ui, look, folder);
    if look.sprites.is_empty() && look.six_way.is_none() && look.normal_map.is_none() {
        (look.flipbook, look.dissolve, look.pixelated) = (None, None, false);
    } else {
        optional(ui, "look.flipbook", &mut look.flipbook, || Flipbook::new(4, 4), flipbook);
        optional(ui, "look.dissolve", &mut look.dissolve, Dissolve::default, dissolve);
        look.dissolve.take_if(|dissolve| dissolve.threshold.is_empty());
        flag(ui, "look.pixelated", &mut look.pixelated);
    }
    motion_vectors(ui, look, folder);
    optional(ui, "look.flicker", &mut look.flicker, Flicker::default, |ui, flicker| {
        range(ui, "flicker.rate", &mut flicker.rate, 0.0..=120.0);
        range(ui, "flicker.brightness", &mut flicker.brightness, 0.0..=1.0);
        range(ui, "flicker.color", &mut flicker.color, 0.0..=1.0);
    });
    range(ui, "look.lit", &mut look.lit, 0.0..=1.0);
    range(ui, "look.softness", &mut look.softness, 0.0..=5.0);
    flag(ui, "look.sharp", &mut look.sharp);
    number(ui, "look.sort_bias", &mut look.sort_bias, -5.0..=5.0);
    let [hidden, whole] = &mut look.near_fade;
    number(ui, "look.near_fade from", hidden, 0.0..=10.0);
    number(ui, "look.near_fade to", whole, 0.0..=10.0);
    *whole = whole.max(*hidden);
}

fn sprite(ui: &mut Ui, sprite: &mut Sprite, folder: &Path) {
    let (mut alpha, mut is_data) = (sprite.alpha(), sprite.is_data());
    let pixels = picker::pick(ui, "sprite.file", sprite.name(), folder).unwrap_or_else(|| sprite.clone());
    picker::alpha(ui, "sprite.alpha", &mut alpha);
    flag(ui, "sprite.data", &mut is_data);
    *sprite = pixels.with_alpha(alpha).with_data(is_data);
}

fn base_color(ui: &mut Ui, channels: &mut [Range; 4]) {
    if channels[..3].iter().all(|channel| channel.min == channel.max) {
        let mut plain = channels.map(|channel| channel.min);
        color(ui, "look.color", &mut plain);
        channels[..3]
            .iter_mut()
            .zip(plain)
            .for_each(|(channel, value)| (channel.min, channel.max) = (value, value));
    }
    range(ui, "look.color opacity", &mut channels[3], 0.0..=1.0);
    CollapsingHeader::new("each channel").show(ui, |ui| {
        channels
            .iter_mut()
            .zip(["red", "green", "blue"])
            .for_each(|(channel, name)| range(ui, &format!("look.color {name}"), channel, 0.0..=4.0));
    });
}

/// A quad, a mesh or a ribbon.
fn form(ui: &mut Ui, look: &mut Look, folder: &Path) {
    if look.ribbon.is_none() {
        list(
            ui,
            "look.mesh",
            &mut look.meshes,
            || Mesh::built_in("cube").ok(),
            |ui, mesh| {
                *mesh = picker::pick(ui, "look.mesh", mesh.name(), folder).unwrap_or_else(|| mesh.clone());
            },
        );
    }
    if look.meshes.is_empty() {
        (look.scale, look.two_sided) = (Look::default().scale, false);
        optional(ui, "look.ribbon", &mut look.ribbon, Ribbon::default, ribbon);
    } else {
        ranges(ui, "look.scale", &mut look.scale, 0.0..=4.0);
        flag(ui, "look.two_sided", &mut look.two_sided);
    }
}

fn ribbon(ui: &mut Ui, ribbon: &mut Ribbon) {
    whole(ui, "ribbon.subdivisions", &mut ribbon.subdivisions, 16);
    flag(ui, "ribbon.attached", &mut ribbon.attached);
    flag(ui, "ribbon.per_burst", &mut ribbon.per_burst);
    keys::optional(ui, "ribbon.width", &mut ribbon.width);
    keys::optional(ui, "ribbon.color", &mut ribbon.color);
    optional(
        ui,
        "ribbon.tile",
        &mut ribbon.tile,
        || 1.0,
        |ui, length| number(ui, "ribbon.tile", length, 0.05..=20.0),
    );
    number(ui, "ribbon.scroll", &mut ribbon.scroll, -10.0..=10.0);
}

fn orientation(ui: &mut Ui, look: &mut Look) {
    use Facing::{Axis, Camera, Emitter, Fixed, Launch, Random, Screen, Upright, Velocity};
    let all = [Screen, Camera, Axis, Launch, Velocity, Fixed, Upright, Random, Emitter];
    let offered = if look.ribbon.is_some() { &all[..4] } else { &all };
    look.facing = if offered.contains(&look.facing) { look.facing } else { Screen };
    choice(ui, "look.facing", &mut look.facing, offered);
    match look.facing {
        Screen if look.meshes.is_empty() => look.axis = Vec3::Y,
        Screen | Axis | Fixed | Emitter => vector(ui, "look.axis", &mut look.axis),
        _ => look.axis = Vec3::Y,
    }
    match look.facing {
        Velocity => range(ui, "look.stretch", &mut look.stretch, 0.0..=0.5),
        _ => look.stretch = 0.0.into(),
    }
    range(ui, "look.rotation", &mut look.rotation, -360.0..=360.0);
    range(ui, "look.spin", &mut look.spin, -360.0..=360.0);
    range(ui, "look.tumble", &mut look.tumble, -720.0..=720.0);
    keys::optional(ui, "look.spin_over_life", &mut look.spin_over_life);
    vector(ui, "look.pivot", &mut look.pivot);
    number(ui, "look.mirror x", &mut look.mirror[0], 0.0..=1.0);
    number(ui, "look.mirror y", &mut look.mirror[1], 0.0..=1.0);
}

fn more_curves(ui: &mut Ui, look: &mut Look) {
    keys::optional(ui, "look.palette", &mut look.palette);
    keys::optional(ui, "look.width_over_life", &mut look.width_over_life);
    keys::optional(ui, "look.height_over_life", &mut look.height_over_life);
    keys::optional(ui, "look.size_by_speed", &mut look.size_by_speed);
    keys::optional(ui, "look.color_by_speed", &mut look.color_by_speed);
    if !look.size_by_speed.is_empty() || !look.color_by_speed.is_empty() {
        let [slow, fast] = &mut look.speed_range;
        number(ui, "look.speed_range from", slow, 0.0..=100.0);
        number(ui, "look.speed_range to", fast, 0.0..=100.0);
        *fast = fast.max(*slow);
    }
    number(ui, "look.fade_in", &mut look.fade_in, 0.0..=5.0);
    number(ui, "look.fade_out", &mut look.fade_out, 0.0..=5.0);
}

fn dissolve(ui: &mut Ui, dissolve: &mut Dissolve) {
    keys::edit(ui, "dissolve.threshold", &mut dissolve.threshold);
    dissolve.threshold.iter_mut().for_each(|key| key.value = key.value.min(1.0));
    number(ui, "dissolve.edge", &mut dissolve.edge, 0.0..=1.0);
}

fn flipbook(ui: &mut Ui, book: &mut Flipbook) {
    whole(ui, "flipbook.columns", &mut book.columns, 16);
    whole(ui, "flipbook.rows", &mut book.rows, 16);
    flag(ui, "flipbook.random", &mut book.random);
    match book.random {
        true => book.start = 0.0.into(),
        false => range(ui, "flipbook.start", &mut book.start, 0.0..=book.columns as f32 * book.rows as f32),
    }
    flag(ui, "flipbook.crossfade", &mut book.crossfade);
    optional(
        ui,
        "flipbook.fps",
        &mut book.fps,
        || 12.0.into(),
        |ui, fps| range(ui, "flipbook.fps", fps, 0.0..=60.0),
    );
}
