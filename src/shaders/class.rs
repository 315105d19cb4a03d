//! Sets of the ways in which kinds are drawn.

use super::constants::{
    CLASS_DISTORT, CLASS_OPAQUE, CLASS_SHARP_ADDITIVE, CLASS_SHARP_BLENDED, CLASS_SHARP_MULTIPLY,
    CLASS_SOFT_ADDITIVE, CLASS_SOFT_BLENDED, CLASS_SOFT_MULTIPLY, FORM_MESH, FORM_SEGMENT,
};
use super::features::form_of;
use crate::effect::{Blend, Look};

pub const QUADS: u32 = 0xff;
pub const RIBBONS: u32 = QUADS << 8;
pub const MESHES: u32 = QUADS << 16;

pub const OPAQUE: u32 = in_every_form(CLASS_OPAQUE);
pub const SOFT: u32 = in_every_form(CLASS_SOFT_BLENDED | CLASS_SOFT_ADDITIVE);
pub const SHARP: u32 = in_every_form(CLASS_SHARP_BLENDED | CLASS_SHARP_ADDITIVE);
pub const SOFT_MULTIPLY: u32 = in_every_form(CLASS_SOFT_MULTIPLY);
pub const SHARP_MULTIPLY: u32 = in_every_form(CLASS_SHARP_MULTIPLY);
pub const DISTORT: u32 = in_every_form(CLASS_DISTORT);
/// Those that may be splatted.
pub const ADDITIVE_QUADS: u32 = CLASS_SOFT_ADDITIVE | CLASS_SHARP_ADDITIVE;
/// Those that hide what is behind them, so that their order matters.
pub const COVERING: u32 = in_every_form(CLASS_OPAQUE | CLASS_SOFT_BLENDED | CLASS_SHARP_BLENDED);

const fn in_every_form(classes: u32) -> u32 {
    classes * ((QUADS | RIBBONS | MESHES) / QUADS)
}

/// The set of just its own.
pub fn of(look: &Look) -> u32 {
    let class = match (look.blend, look.sharp) {
        (Blend::Opaque, _) => CLASS_OPAQUE,
        (Blend::Distort, _) => CLASS_DISTORT,
        (Blend::Blended, false) => CLASS_SOFT_BLENDED,
        (Blend::Additive, false) => CLASS_SOFT_ADDITIVE,
        (Blend::Multiply, false) => CLASS_SOFT_MULTIPLY,
        (Blend::Blended, true) => CLASS_SHARP_BLENDED,
        (Blend::Additive, true) => CLASS_SHARP_ADDITIVE,
        (Blend::Multiply, true) => CLASS_SHARP_MULTIPLY,
    };
    in_every_form(class) & with_form(form_of(look))
}

/// All of a `FORM_` constant.
pub fn with_form(form: u32) -> u32 {
    match form {
        FORM_SEGMENT => RIBBONS,
        FORM_MESH => MESHES,
        _ => QUADS,
    }
}
