//! The controls of `[kind.look]` that are more than the default ones.

use std::path::Path;

use ash_particles::effect::keys::Table;
use ash_particles::effect::{Dissolve, Facing, Layer, Look, Mesh, Range, Role, Sprite};
use egui::{CollapsingHeader, Ui};

use super::maps::{maps, motion_vectors};
use super::widgets::{choice, color, flag, list, range};
use super::{declared, keys, picker};

/// The keys that are changed the most, which come first.
const FIRST: [&str; 4] = ["size", "aspect", "blend", "distortion"];
/// The keys that have controls of their own here, or a place beside one.
const OWN: [&str; 16] = [
    "color",
    "color_over_life",
    "size_over_life",
    "scale",
    "two_sided",
    "band",
    "ribbon",
    "decal",
    "tiling",
    "facing",
    "axis",
    "stretch",
    "flipbook",
    "six_way",
    "motion_vectors",
    "speed_range",
];

pub fn look(ui: &mut Ui, look: &mut Look, folder: &Path) {
    declared::some(ui, "look", look, &FIRST);
    base_color(ui, &mut look.color);
    keys::edit(ui, "look.color_over_life", &mut look.color_over_life);
    keys::edit(ui, "look.size_over_life", &mut look.size_over_life);
    if look.ribbon.is_none() && look.band.is_none() && look.decal.is_none() {
        let pick = |ui: &mut Ui, mesh: &mut Mesh| {
            *mesh = picker::pick(ui, "look.mesh", mesh.name(), folder).unwrap_or_else(|| mesh.clone())
        };
        list(ui, "look.mesh", &mut look.meshes, || Mesh::built_in("cube").ok(), pick);
    }
    declared::some(ui, "look", look, &["band", "scale", "two_sided", "ribbon", "decal"]);
    facing(ui, look);
    declared::some(ui, "look", look, &["axis", "stretch"]);
    list(
        ui,
        "look.sprites",
        &mut look.sprites,
        || Sprite::built_in("glow").ok(),
        |ui, each| sprite(ui, each, folder),
    );
    declared::some(ui, "look", look, &["tiling"]);
    layers(ui, look, folder);
    maps(ui, look, folder);
    declared::some(ui, "look", look, &["flipbook"]);
    motion_vectors(ui, look, folder);
    declared::all_but(ui, "look", look, &[&FIRST[..], &OWN].concat());
    if !look.size_by_speed.is_empty() || !look.color_by_speed.is_empty() {
        declared::some(ui, "look", look, &["speed_range"]);
    }

    look.dissolve.take_if(|dissolve| dissolve.threshold.is_empty());
    let fade_angles = look.decal.iter_mut().map(|decal| &mut decal.fade_angles);
    for [first, second] in [&mut look.near_fade, &mut look.speed_range].into_iter().chain(fade_angles) {
        *second = second.max(*first);
    }
}

fn layers(ui: &mut Ui, look: &mut Look, folder: &Path) {
    let has_room: bool = look
        .entries()
        .iter()
        .any(|entry| entry.key.name == "layers" && look.layers.len() < entry.key.longest);
    let noise = || Some(Layer::new(Sprite::built_in("noise").ok().filter(|_| has_room)?, Role::Mask));
    list(ui, "look.layers", &mut look.layers, noise, |ui, layer| {
        layer.sprite =
            picker::pick(ui, "layer.sprite", layer.sprite.name().or(layer.sprite.host_name()), folder)
                .unwrap_or_else(|| layer.sprite.clone());
        declared::all_but(ui, "layer", layer, &[]);
    });
    if look.layers.iter().any(|layer| layer.role == Role::Erosion) {
        look.dissolve.get_or_insert_with(Dissolve::default);
    }
}

fn sprite(ui: &mut Ui, sprite: &mut Sprite, folder: &Path) {
    let (mut alpha, mut is_data) = (sprite.alpha(), sprite.is_data());
    let pixels = picker::pick(ui, "sprite.file", sprite.name().or(sprite.host_name()), folder)
        .unwrap_or_else(|| sprite.clone());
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

fn facing(ui: &mut Ui, look: &mut Look) {
    use Facing::{Axis, Camera, Emitter, Fixed, Launch, Random, Screen, Upright, Velocity};
    let all = [Screen, Camera, Axis, Launch, Velocity, Fixed, Upright, Random, Emitter];
    let offered = if look.ribbon.is_some() { &all[..4] } else { &all };
    look.facing = if offered.contains(&look.facing) { look.facing } else { Screen };
    choice(ui, "look.facing", &mut look.facing, offered);
}
