//! How much the shaders that rasterize an effect must be able to do.

use super::constants::{
    FORM_BLOCK_SPRITE, FORM_FLOAT_SPRITE, FORM_MAPS, FORM_MESH, FORM_QUAD, FORM_SEGMENT, SHADING_ALL,
    SHADING_CUSTOM, SHADING_LIT, SHADING_PLAIN, SHADING_SOFT, SHADING_STRETCHED, SHADING_TEXTURED,
};
use super::{Hook, Hooks, class};
use crate::asset::Sheet;
use crate::effect::{Blend, Effect, Facing, Kind, Landing, Look};

/// What an effect's entries in a draw list are like. Effects of different styles can share a pool.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Style {
    /// The `CLASS_` bits of its kinds.
    pub classes: u32,
    /// The `FORMS` bits of its opaque kinds, and those of its other kinds.
    forms: [u32; 2],
    /// The least `SHADING_` level that can draw all of its kinds.
    pub shading: u32,
}

impl Style {
    pub fn of(effect: &Effect, hooks: &Hooks) -> Self {
        let forms = |is_opaque| {
            let looks = effect
                .kinds
                .iter()
                .map(|kind| &kind.look)
                .filter(|look| (look.blend == Blend::Opaque) == is_opaque);
            let bits = |look: &Look| {
                1 << class::form_of(look)
                    | u32::from(look.has_float_sprite()) << FORM_FLOAT_SPRITE
                    | u32::from(look.has_block_sprite()) << FORM_BLOCK_SPRITE
                    | u32::from(look.has_maps()) << FORM_MAPS
            };
            looks.fold(0, |forms, look| forms | bits(look)) & !(1 << FORM_QUAD)
        };
        let usual = effect
            .kinds
            .iter()
            .map(|kind| shading(kind, hooks.has(Hook::Look)))
            .max()
            .unwrap_or(SHADING_PLAIN);
        Self {
            classes: class::of_effect(effect),
            forms: [true, false].map(forms),
            shading: if hooks.has(Hook::Shade) { SHADING_CUSTOM } else { usual },
        }
    }

    /// The `FORMS` bits that its kinds of these classes may need.
    pub fn forms(&self, classes: u32) -> u32 {
        let [opaque, other] = self.forms;
        (if classes & class::OPAQUE != 0 { opaque } else { 0 })
            | if classes & !class::OPAQUE != 0 { other } else { 0 }
    }
}

/// The least `SHADING_` level that can draw it.
fn shading(kind: &Kind, has_look_hook: bool) -> u32 {
    let (look, form) = (&kind.look, class::form_of(&kind.look));
    let is_cut_out = look.blend == Blend::Opaque && (form < FORM_SEGMENT || !look.sprites.is_empty());
    let mut frames = look
        .sprites
        .iter()
        .flat_map(|sprite| sprite.image())
        .map(|image| Sheet::frame_size(image, look.frame_grid()));
    let is_square = form < FORM_SEGMENT
        && frames.all(|[width, height]| width == height)
        && matches!(look.facing, Facing::Screen | Facing::Camera | Facing::Upright)
        && look.aspect == 1.0.into()
        && look.tumble.is_zero()
        && look.width_over_life.is_empty()
        && look.height_over_life.is_empty()
        && kind.motion.landing != Landing::Flat;
    if is_cut_out || look.has_maps() || look.true_flipbook().is_some_and(|book| book.crossfade) {
        SHADING_ALL
    } else if !look.lit.is_zero() && form != FORM_MESH {
        SHADING_LIT
    } else if !look.softness.is_zero() {
        SHADING_SOFT
    } else if look.sprites.is_empty() {
        SHADING_PLAIN
    } else if has_look_hook || !is_square {
        SHADING_STRETCHED
    } else {
        SHADING_TEXTURED
    }
}
