//! The rules for `[kind.motion]`.

use glam::Vec3;

use super::checks::{
    ANY, Check, MAX_LIST, NOT_NEGATIVE, POSITIVE, SHARE, all, curve, direction, list, range, ranges, require,
    vector, within,
};
use crate::asset::RESOLUTIONS;
use crate::effect::{Collider, Field, Force, Kill, Motion, Side, Volume};

pub fn motion(motion: &Motion) -> Check {
    let is_calm = motion.wind.iter().all(|wind| wind.is_zero());
    let factor = |&factor: &f32| within("value", factor, 0.0..=1e3);
    all([
        ranges("acceleration", &motion.acceleration, ANY),
        ranges("wind", &motion.wind, ANY),
        range("drag", motion.drag, 0.0..=1e4).and_then(|| {
            require("wind", is_calm || motion.drag.max > 0.0, "acts through `drag`, which is 0")
        }),
        within("world_wind", motion.world_wind, 0.0..=100.0),
        range("thrust", motion.thrust, ANY),
        range("damping", motion.damping, NOT_NEGATIVE),
        range("radial", motion.radial, ANY),
        range("tangential", motion.tangential, ANY),
        range("max_speed", motion.max_speed.unwrap_or_default(), NOT_NEGATIVE),
        curve("speed_over_life", &motion.speed_over_life, factor),
        curve("drag_over_life", &motion.drag_over_life, factor),
        within("radius", motion.radius, 0.0..=100.0),
        list("forces", &motion.forces, MAX_LIST, force),
        list("colliders", &motion.colliders, MAX_LIST, collider),
        list("kills", &motion.kills, MAX_LIST, kill),
    ])
}

fn collider(collider: &Collider) -> Check {
    all([
        volume(collider.shape).under("shape"),
        range("bounce", collider.bounce, SHARE),
        within("life_cost", collider.life_cost, SHARE),
        range("friction", collider.friction, NOT_NEGATIVE),
    ])
}

fn kill(kill: &Kill) -> Check {
    let is_depth = matches!(kill.shape, Volume::Depth { .. });
    let is_hosts = matches!(kill.shape, Volume::Host {} | Volume::Level {});
    all([
        require("shape", !is_depth, "cannot be \"depth\": use a collider with response = \"die\""),
        require(
            "side",
            kill.side == Side::Inside || !is_hosts,
            "must be \"inside\" for the host's solids and its level",
        ),
        volume(kill.shape).under("shape"),
    ])
}

fn force(force: &Force) -> Check {
    let is_vortex = force.field == Field::Vortex;
    all([
        range("strength", force.strength, ANY),
        range("radius", force.radius, POSITIVE),
        vector("center", force.center, ANY),
        direction("axis", force.axis),
        range("pull", force.pull, ANY),
        within("speed", force.speed, -100.0..=100.0),
        require("pull", is_vortex || force.pull.is_zero(), "works only in a vortex"),
        require("axis", is_vortex || force.axis == Vec3::Y, "works only in a vortex"),
        require("speed", force.field == Field::Turbulence || force.speed == 0.0, "works only in turbulence"),
        vector_field(force),
        surface(force),
    ])
}

fn vector_field(force: &Force) -> Check {
    let is_field = force.field == Field::Vectors;
    let set = [
        ("file", force.file.is_some()),
        ("size", force.size.is_some()),
        ("rotation", force.rotation != Vec3::ZERO),
        ("tile", force.tile),
        ("follow", force.follow != 0.0),
        ("up", force.up.is_some()),
    ];
    all([
        all(set.map(|(key, is_set)| require(key, is_field || !is_set, "works only with type = \"field\""))),
        require("file", !is_field || force.file.is_some(), "is missing: it names the vector field"),
        require("radius", !is_field || force.radius == 1.0.into(), "does nothing for a field: use `size`"),
        vector("size", force.size.unwrap_or(Vec3::ONE).abs(), POSITIVE),
        vector("rotation", force.rotation, ANY),
        within("follow", force.follow, 0.0..=1e4),
    ])
}

fn surface(force: &Force) -> Check {
    let is_surface = force.field == Field::Surface;
    let Some(shape) = force.shape else {
        return require("shape", !is_surface, "is missing: it names the solid");
    };
    require("shape", is_surface, "works only with type = \"surface\"").and_then(|| {
        all([
            require("shape", shape.is_field(), "must be a \"mesh\", a \"field\" or the \"level\""),
            require("center", force.center == Vec3::ZERO, "does nothing for a surface: its `shape` has one"),
            volume(shape).under("shape"),
        ])
    })
}

pub fn volume(volume: Volume) -> Check {
    match volume {
        Volume::Plane { point, normal } => vector("point", point, ANY).and(direction("normal", normal)),
        Volume::Sphere { center, radius } => {
            vector("center", center, ANY).and(within("radius", radius, POSITIVE))
        }
        Volume::Box { center, size } => vector("center", center, ANY).and(vector("size", size, POSITIVE)),
        Volume::Depth { thickness } => within("thickness", thickness, POSITIVE),
        Volume::Capsule { center, radius, length } => {
            self::volume(Volume::Sphere { center, radius }).and(within("length", length, NOT_NEGATIVE))
        }
        Volume::Mesh(solid) | Volume::Field(solid) => all([
            vector("center", solid.center, ANY),
            vector("rotation", solid.rotation, ANY),
            within("scale", solid.scale, POSITIVE),
            require(
                "resolution",
                solid.resolution.is_none() || matches!(volume, Volume::Mesh(_)),
                "works only for a mesh",
            ),
            all(solid.resolution.map(|resolution| within("resolution", resolution, RESOLUTIONS))),
        ]),
        Volume::Host {} | Volume::Level {} => Check::OK,
    }
}
