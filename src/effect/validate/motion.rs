//! The rules for `[kind.motion]`.

use glam::Vec3;

use super::checks::{
    ANY, Check, MAX_LIST, NOT_NEGATIVE, POSITIVE, SHARE, curve, direction, list, range, ranges, require,
    vector, within,
};
use crate::effect::{Field, Force, Motion, Side, Volume};

pub fn motion(motion: &Motion) -> Check {
    ranges("acceleration", &motion.acceleration, ANY)?;
    range("drag", motion.drag, 0.0..=1e4)?;
    ranges("wind", &motion.wind, ANY)?;
    let is_calm = motion.wind.iter().all(|wind| wind.is_zero());
    require("wind", is_calm || motion.drag.max > 0.0, "acts through `drag`, which is 0")?;
    within("world_wind", motion.world_wind, 0.0..=100.0)?;
    range("thrust", motion.thrust, ANY)?;
    range("damping", motion.damping, NOT_NEGATIVE)?;
    range("radial", motion.radial, ANY)?;
    range("tangential", motion.tangential, ANY)?;
    range("max_speed", motion.max_speed.unwrap_or_default(), NOT_NEGATIVE)?;
    for (key, keys) in
        [("speed_over_life", &motion.speed_over_life), ("drag_over_life", &motion.drag_over_life)]
    {
        curve(key, keys, |&factor| within("value", factor, 0.0..=1e3))?;
    }
    within("radius", motion.radius, 0.0..=100.0)?;
    list("forces", &motion.forces, MAX_LIST, force)?;
    list("colliders", &motion.colliders, MAX_LIST, |collider| {
        volume(collider.shape).map_err(|violation| violation.under("shape"))?;
        range("bounce", collider.bounce, SHARE)?;
        within("life_cost", collider.life_cost, SHARE)?;
        range("friction", collider.friction, NOT_NEGATIVE)
    })?;
    list("kills", &motion.kills, MAX_LIST, |kill| {
        let hint = "cannot be \"depth\": use a collider with response = \"die\"";
        require("shape", !matches!(kill.shape, Volume::Depth { .. }), hint)?;
        require(
            "side",
            kill.side == Side::Inside || kill.shape != Volume::Host {},
            "must be \"inside\" for the host's solids",
        )?;
        volume(kill.shape).map_err(|violation| violation.under("shape"))
    })
}

fn force(force: &Force) -> Check {
    range("strength", force.strength, ANY)?;
    range("radius", force.radius, POSITIVE)?;
    vector("center", force.center, ANY)?;
    direction("axis", force.axis)?;
    range("pull", force.pull, ANY)?;
    within("speed", force.speed, -100.0..=100.0)?;
    let is_vortex = force.field == Field::Vortex;
    require("pull", is_vortex || force.pull.is_zero(), "works only in a vortex")?;
    require("axis", is_vortex || force.axis == Vec3::Y, "works only in a vortex")?;
    require("speed", force.field == Field::Turbulence || force.speed == 0.0, "works only in turbulence")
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
        Volume::Host {} => Ok(()),
    }
}
