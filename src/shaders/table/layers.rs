//! Packs what shaders need to know of a kind's tilings, its layers and its gradients by pixel.

use glam::{Vec3, Vec4};

use super::Placements;
use super::keys::pack_keys;
use super::packer::Packer;
use crate::effect::{Layer, Look, Ribbon, Role, Tiling};
use crate::shaders::constants::{
    LAYERING_ANY, LAYERING_BY_ANGLE, LAYERING_BY_DEPTH, LAYERING_COUNT_SHIFT, LAYERING_ERODES,
    LAYERING_MOVES_SPRITE, LAYERING_RAMP,
};

pub fn pack_layers(packer: &mut Packer, look: &Look, placements: &dyn Placements) {
    // The warps come first, since they move the others. Each layer keeps the random numbers of its place in the file.
    let mut layers: Vec<(usize, &Layer)> = (1..).zip(&look.layers).collect();
    layers.sort_by_key(|(_, layer)| layer.role != Role::Warp);
    let still = Tiling::default();
    let of_sprite = look.is_layered().then(|| (0, look.tiling.as_ref().unwrap_or(&still), 0));
    let of_layers = layers.iter().map(|&(number, layer)| {
        (number, &layer.tiling, placements.whole_frame(&layer.picture()) | (layer.role as u32) << 28)
    });
    let tilings = packer.entries(
        ["TilingEntry", "tilings"],
        of_sprite.into_iter().chain(of_layers),
        |packer, (number, tiling, picture)| {
            packer.nested("keys", "", "TilingKeys", |packer| pack_keys(packer, "Tiling", tiling, number));
            let [across, down] = [0, 1].map(|axis| u32::from(wraps(tiling, axis, look)));
            packer.member(
                "picture",
                "What `pack_placing` in `draw/material/layers.glsl` takes.",
                picture | across << 30 | down << 31,
            );
        },
    );

    let has_role = |role: Role| look.layers.iter().any(|layer| layer.role == role);
    let flags = [
        (LAYERING_ANY, look.is_layered()),
        (LAYERING_MOVES_SPRITE, look.tiling.is_some() || has_role(Role::Warp)),
        (LAYERING_ERODES, has_role(Role::Erosion)),
        (LAYERING_RAMP, !look.ramp.is_empty()),
        (LAYERING_BY_ANGLE, !look.color_by_angle.is_empty()),
        (LAYERING_BY_DEPTH, !look.color_by_depth.is_empty()),
    ];
    let flags: u32 = flags.into_iter().map(|(flag, is_set)| flag * u32::from(is_set)).sum();
    let sheet = look.gradient_sheet();
    packer.nested("layering", "Its layers, and its gradients by pixel.", "Layering", |packer| {
        packer.member(
            "scale",
            "What its gradients are multiplied by.",
            sheet.as_ref().map_or(Vec4::ONE, |sheet| sheet.scale),
        );
        let strengths = [0, 1, 2].map(|place| layers.get(place).map_or(0.0, |(_, layer)| layer.strength));
        packer.member("strengths", "The strength of each layer.", Vec3::from(strengths));
        packer.member(
            "flags",
            "LAYERING_ bits, or 0 if it has nothing of all this.",
            flags | (layers.len() as u32) << LAYERING_COUNT_SHIFT,
        );
        packer.member(
            "gradients",
            "The frame that holds its gradients.",
            sheet.map_or(0, |sheet| placements.whole_frame(&sheet.picture)),
        );
        packer.list(
            "tilings",
            "The tiling of its sprite and then those of its layers, in `tilings`.",
            tilings,
        );
    });
}

/// Whether a picture starts over along an axis. Where it covers its particle just once it does not, or the filter would blend each edge
/// with the opposite one.
fn wraps(tiling: &Tiling, axis: usize, look: &Look) -> bool {
    let is_endless_ribbon: bool = look.ribbon.as_ref().is_some_and(Ribbon::repeats_sprite);
    let is_ring: bool = look.band.as_ref().is_some_and(|band| band.arc == 360.0);
    tiling.wrap
        && (tiling.changes(axis) || !look.meshes.is_empty() || (axis == 0 && (is_endless_ribbon || is_ring)))
}
