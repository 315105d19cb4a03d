//! Sets of the ways in which kinds are drawn.

use super::constants::{
    CLASS_DISTORT, CLASS_OPAQUE, CLASS_SHARP_ADDITIVE, CLASS_SHARP_BLENDED, CLASS_SHARP_MULTIPLY,
    CLASS_SOFT_ADDITIVE, CLASS_SOFT_BLENDED, CLASS_SOFT_MULTIPLY,
};
use crate::effect::{Blend, Effect, Look};

pub const QUADS: u32 = 0xff;
pub const RIBBONS: u32 = QUADS << 8;
pub const MESHES: u32 = QUADS << 16;
pub const DECALS: u32 = QUADS << 24;

/// The classes of each form, in the order of the `FORM_` constants.
pub const BY_FORM: [u32; 4] = [QUADS, RIBBONS, MESHES, DECALS];

/// Decals have two layers of their own, under all else: those that multiply, and those that are laid over the scene.
pub const MULTIPLYING_DECALS: u32 = CLASS_SHARP_MULTIPLY << 24;
pub const OVERLAID_DECALS: u32 = (CLASS_SHARP_BLENDED | CLASS_SHARP_ADDITIVE) << 24;

pub const OPAQUE: u32 = in_every_form(CLASS_OPAQUE);
pub const SOFT: u32 = in_every_form(CLASS_SOFT_BLENDED | CLASS_SOFT_ADDITIVE);
pub const SHARP: u32 = in_every_form(CLASS_SHARP_BLENDED | CLASS_SHARP_ADDITIVE);
pub const SOFT_MULTIPLY: u32 = in_every_form(CLASS_SOFT_MULTIPLY);
pub const SHARP_MULTIPLY: u32 = in_every_form(CLASS_SHARP_MULTIPLY);
pub const MULTIPLY: u32 = SOFT_MULTIPLY | SHARP_MULTIPLY;
pub const BLENDED: u32 = in_every_form(CLASS_SOFT_BLENDED | CLASS_SHARP_BLENDED);
pub const DISTORT: u32 = in_every_form(CLASS_DISTORT) | CLASS_DISTORT << 24;
/// The classes that may be splatted.
pub const ADDITIVE_QUADS: u32 = CLASS_SOFT_ADDITIVE | CLASS_SHARP_ADDITIVE;
/// The classes that hide what is behind them, so that their order matters.
pub const COVERING: u32 = OPAQUE | BLENDED;

/// The classes of quads, ribbons and meshes that are drawn in these ways.
const fn in_every_form(classes: u32) -> u32 {
    classes * ((QUADS | RIBBONS | MESHES) / QUADS)
}

/// The classes of all of an effect's kinds.
pub fn of_effect(effect: &Effect) -> u32 {
    effect.kinds.iter().fold(0, |classes, kind| classes | of(&kind.look))
}

/// The set that holds just the class of one look.
pub fn of(look: &Look) -> u32 {
    let class = match (look.blend, look.sharp || look.decal.is_some()) {
        (Blend::Opaque, _) if look.decal.is_some() => CLASS_SHARP_BLENDED,
        (Blend::Opaque, _) => CLASS_OPAQUE,
        (Blend::Distort, _) => CLASS_DISTORT,
        (Blend::Blended, false) => CLASS_SOFT_BLENDED,
        (Blend::Additive, false) => CLASS_SOFT_ADDITIVE,
        (Blend::Multiply, false) => CLASS_SOFT_MULTIPLY,
        (Blend::Blended, true) => CLASS_SHARP_BLENDED,
        (Blend::Additive, true) => CLASS_SHARP_ADDITIVE,
        (Blend::Multiply, true) => CLASS_SHARP_MULTIPLY,
    };
    let form: u32 = match look {
        Look { ribbon: Some(_), .. } => RIBBONS,
        Look { decal: Some(_), .. } => DECALS,
        _ if look.has_mesh() => MESHES,
        _ => QUADS,
    };
    class << form.trailing_zeros()
}
