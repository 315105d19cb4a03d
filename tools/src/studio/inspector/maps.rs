//! The controls of the pictures that say how a sprite is lit, and how its frames move.

use std::path::Path;

use ash_particles::effect::{Channel, Look, MotionVectors, SixWay, Sprite};
use egui::{CollapsingHeader, Ui};

use super::{declared, picker};
use crate::studio::widgets::{choice, optional};

fn built_in(name: &str) -> Sprite {
    Sprite::built_in(name).expect("the library has this sprite")
}

fn pick(ui: &mut Ui, key: &str, map: &mut Sprite, folder: &Path) {
    *map = picker::pick(ui, key, map.name(), folder).unwrap_or_else(|| map.clone());
}

/// A kind has six-way maps or a normal map, but not both.
pub fn six_way_maps(ui: &mut Ui, look: &mut Look, folder: &Path) {
    if look.normal_map.is_none() {
        let clouds = || SixWay::new(["cumulus_a", "cumulus_b"].map(built_in));
        optional(ui, "look.six_way", &mut look.six_way, clouds, |ui, settings| six_way(ui, settings, folder));
    }
}

pub fn normal_map(ui: &mut Ui, look: &mut Look, folder: &Path) {
    if look.six_way.is_none() {
        optional(
            ui,
            "look.normal_map",
            &mut look.normal_map,
            || built_in("ripples"),
            |ui, map| pick(ui, "look.normal_map", map, folder),
        );
    }
}

fn six_way(ui: &mut Ui, six_way: &mut SixWay, folder: &Path) {
    use Channel::{Back, Bottom, Emission, Front, Left, Opacity, Right, Top, Unused};
    for (index, (map, channels)) in six_way.maps.iter_mut().zip(six_way.channels.chunks_mut(4)).enumerate() {
        ui.push_id(index, |ui| {
            pick(ui, "six_way.maps", map, folder);
            CollapsingHeader::new("channels").show(ui, |ui| {
                for (channel, name) in channels.iter_mut().zip(["red", "green", "blue", "alpha"]) {
                    choice(
                        ui,
                        &format!("six_way.channels {name}"),
                        channel,
                        &[Right, Left, Top, Bottom, Front, Back, Opacity, Emission, Unused],
                    );
                }
            });
        });
    }
    declared::all_but(ui, "six_way", six_way, &[]);
}

pub fn motion_vectors(ui: &mut Ui, look: &mut Look, folder: &Path) {
    // A sequence of files is a flipbook without that key.
    if look.motion_vectors.is_some() || look.flipbook.as_ref().is_some_and(|book| book.crossfade) {
        let gentle = || MotionVectors::new(built_in("ripples"), 0.02);
        optional(ui, "look.motion_vectors", &mut look.motion_vectors, gentle, |ui, vectors| {
            pick(ui, "motion_vectors.map", &mut vectors.map, folder);
            declared::all_but(ui, "motion_vectors", vectors, &[]);
        });
    }
}
