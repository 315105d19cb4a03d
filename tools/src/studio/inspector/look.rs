//! The controls of `[kind.look]` that are more than the default ones.

use std::path::Path;

use ash_particles::effect::keys::Table;
use ash_particles::effect::{Dissolve, Facing, Layer, Look, Mesh, Range, Role, Sprite};
use egui::{CollapsingHeader, Ui};

use super::{declared, maps, picker, sprites};
use crate::studio::widgets::{choice, color, list, range};

const FACINGS: [Facing; 9] = {
    use Facing::{Axis, Camera, Emitter, Fixed, Launch, Random, Screen, Upright, Velocity};
    [Screen, Camera, Axis, Launch, Velocity, Fixed, Upright, Random, Emitter]
};

pub fn control(ui: &mut Ui, key: &str, look: &mut Look, folder: &Path) {
    match key {
        "color" => base_color(ui, &mut look.color),
        "mesh" if look.ribbon.is_some() || look.band.is_some() || look.decal.is_some() => {}
        "mesh" => list(
            ui,
            "look.mesh",
            &mut look.meshes,
            || Mesh::built_in("cube").ok(),
            |ui, mesh| {
                *mesh = picker::pick(ui, "look.mesh", mesh.name(), folder).unwrap_or_else(|| mesh.clone())
            },
        ),
        "facing" => {
            let offered: &[Facing] = facings(look);
            choice(ui, "look.facing", &mut look.facing, offered);
        }
        "sprites" => list(
            ui,
            "look.sprites",
            &mut look.sprites,
            || Sprite::built_in("glow").ok(),
            |ui, each| sprites::edit(ui, "sprite.file", each, folder),
        ),
        "layers" => layers(ui, look, folder),
        "six_way" => maps::six_way_maps(ui, look, folder),
        "normal_map" => maps::normal_map(ui, look, folder),
        "motion_vectors" => maps::motion_vectors(ui, look, folder),
        "speed_range" if look.size_by_speed.is_empty() && look.color_by_speed.is_empty() => {}
        _ => declared::some(ui, "look", look, &[key]),
    }
}

fn facings(look: &Look) -> &'static [Facing] {
    if look.ribbon.is_some() { &FACINGS[..4] } else { &FACINGS }
}

pub fn tidy(look: &mut Look) {
    look.facing = if facings(look).contains(&look.facing) { look.facing } else { Facing::Screen };
    look.dissolve.take_if(|dissolve| dissolve.threshold.is_empty());
    if look.layers.iter().any(|layer| layer.role == Role::Erosion) {
        look.dissolve.get_or_insert_with(Dissolve::default);
    }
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
        sprites::edit(ui, "layer.sprite", &mut layer.sprite, folder);
        declared::all_but(ui, "layer", layer, &[]);
    });
}

fn base_color(ui: &mut Ui, channels: &mut [Range; 4]) {
    if channels[..3].iter().all(|channel| channel.min == channel.max) {
        let mut plain = [0, 1, 2].map(|index| channels[index].min);
        color::edit(ui, "look.color", &mut plain);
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
