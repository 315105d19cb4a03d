//! The rules that relate the keys of `[kind.motion]` to each other.

use super::checks::{Check, all, each, require, table, within};
use super::declared::declared;
use crate::effect::keys::limits::POSITIVE;
use crate::effect::{Field, Force, Kill, Motion, Volume};

pub fn motion(motion: &Motion) -> Check {
    let is_calm = motion.wind.iter().all(|wind| wind.is_zero());
    all([
        require("wind", is_calm || !motion.drag.is_zero(), "acts through `drag`, which is 0"),
        each("forces", &motion.forces, force),
        each("colliders", &motion.colliders, |collider| volume(collider.shape).under("shape")),
        each("kills", &motion.kills, kill),
    ])
}

/// Checks a solid that is no part of an effect, such as a collider of the host's.
pub fn solid(shape: Volume) -> Check {
    declared(&shape).or_else(volume(shape))
}

fn kill(kill: &Kill) -> Check {
    let is_depth = matches!(kill.shape, Volume::Depth { .. });
    require("shape", !is_depth, "cannot be \"depth\": use a collider with response = \"die\"")
        .and(volume(kill.shape).under("shape"))
}

fn force(force: &Force) -> Check {
    let sides = force.size.into_iter().flat_map(|size| size.abs().to_array());
    all([
        require(
            "file",
            force.field != Field::Vectors || force.file.is_some(),
            "is missing: it names the vector field",
        ),
        all(sides.map(|side| within("size", side, POSITIVE))),
        require(
            "shape",
            force.field != Field::Surface || force.shape.is_some(),
            "is missing: it names the solid",
        ),
        require(
            "shape",
            force.shape.is_none_or(Volume::is_field),
            "must be a \"mesh\", a \"field\" or the \"level\"",
        ),
        table("shape", force.shape, volume),
    ])
}

fn volume(volume: Volume) -> Check {
    require(
        "resolution",
        !matches!(volume, Volume::Field(solid) if solid.resolution.is_some()),
        "works only for a mesh",
    )
}
