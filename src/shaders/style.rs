//! How much the shaders that rasterize an effect must be able to do.

use bitflags::bitflags;

use super::constants::{
    EXTRA_BLOCK_SPRITE, EXTRA_FLOAT_SPRITE, EXTRA_LAYERS, EXTRA_MAPS, EXTRA_STYLED, FORM_DECAL, FORM_MESH,
    FORM_QUAD, FORM_RIBBON, SHADING_ALL, SHADING_CUSTOM, SHADING_LIT, SHADING_PLAIN, SHADING_SOFT,
    SHADING_STRETCHED, SHADING_TEXTURED,
};
use super::{Hook, Hooks, class};
use crate::asset::Sheet;
use crate::effect::{Blend, Effect, Facing, Kind, Landing, Look, Mesh};

/// The side of the white frame that a kind with no sprites has. The `Textured` shaders take any frame of this size for that one.
const BLANK_SIDE: u32 = 4;

bitflags! {
    /// Some of the forms that a particle can have.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
    pub struct Forms: u32 {
        const QUADS = 1 << FORM_QUAD;
        const RIBBONS = 1 << FORM_RIBBON;
        const MESHES = 1 << FORM_MESH;
        const DECALS = 1 << FORM_DECAL;
    }

    /// What few kinds need of a shader.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
    pub struct Extras: u32 {
        /// A dissolve, or a sprite that is drawn unfiltered.
        const STYLED = EXTRA_STYLED;
        const MAPS = EXTRA_MAPS;
        const FLOAT_SPRITE = EXTRA_FLOAT_SPRITE;
        const BLOCK_SPRITE = EXTRA_BLOCK_SPRITE;
        /// A tiling, layers, or gradients by pixel. It always comes with `STYLED`.
        const LAYERS = EXTRA_LAYERS;
    }
}

impl Forms {
    /// The forms that can be sorted into one list.
    pub const MIXABLE: Self = Self::all().difference(Self::DECALS);

    /// The forms of some `CLASS_` bits.
    pub fn of(classes: u32) -> Self {
        let forms = Self::all().iter().zip(class::BY_FORM);
        forms.filter(|(_, of_form)| classes & of_form != 0).map(|(form, _)| form).collect()
    }
}

impl Extras {
    /// The extras for which an entry of a list takes further rows.
    pub const IN_ROWS: Self = Self::STYLED.union(Self::MAPS).union(Self::LAYERS);

    pub fn of(look: &Look) -> Self {
        let all = [
            (Self::STYLED, look.dissolve.is_some() || look.pixelated || look.is_layered()),
            (Self::LAYERS, look.is_layered()),
            (Self::MAPS, look.has_maps()),
            (Self::FLOAT_SPRITE, look.has_float_sprite()),
            (Self::BLOCK_SPRITE, look.has_block_sprite()),
        ];
        all.into_iter().filter(|&(_, is_needed)| is_needed).map(|(extra, _)| extra).collect()
    }
}

/// How much a fragment shader can do. Each level can draw all that a lower one can.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(u8)]
pub enum Shading {
    /// One colour.
    #[default]
    Plain = SHADING_PLAIN as u8,
    /// One sample of a square sprite on a square quad.
    Textured = SHADING_TEXTURED as u8,
    /// Sprites of any shape, on any form.
    Stretched = SHADING_STRETCHED as u8,
    /// A fade into the scene.
    Soft = SHADING_SOFT as u8,
    Lit = SHADING_LIT as u8,
    /// Crossfades, cut-outs, maps, layers and decals.
    All = SHADING_ALL as u8,
    /// An effect's own `shade` function.
    Custom = SHADING_CUSTOM as u8,
}

/// What an effect's entries in a draw list are like. Effects of different styles can share a pool.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Style {
    /// The `CLASS_` bits of its kinds.
    pub classes: u32,
    /// What its kinds of each class need, by the number of the class's bit.
    needs: [(Shading, Extras); Self::CLASSES],
}

impl Style {
    const CLASSES: usize = class::DECALS.ilog2() as usize + 1;

    pub fn of(effect: &Effect, hooks: &Hooks) -> Self {
        let mut needs: [(Shading, Extras); Self::CLASSES] = Default::default();
        for kind in &effect.kinds {
            let (level, extras) = &mut needs[class::of(&kind.look).trailing_zeros() as usize];
            *level = shading(kind, hooks).max(*level);
            *extras |= Extras::of(&kind.look);
        }
        Self { classes: class::of_effect(effect), needs }
    }

    /// Whether its kinds of any class need just [`Shading::Textured`].
    pub fn has_textured(&self) -> bool {
        self.needs.iter().any(|&(shading, _)| shading == Shading::Textured)
    }

    /// The least shading and the extras that can draw its kinds of these classes.
    pub fn needs(&self, classes: u32) -> (Shading, Extras) {
        let own = self.needs.iter().enumerate().filter(|&(bit, _)| classes >> bit & 1 != 0);
        own.fold(Default::default(), |(most, all), (_, &(level, extras))| (level.max(most), all | extras))
    }
}

/// The least level that can draw a kind.
fn shading(kind: &Kind, hooks: &Hooks) -> Shading {
    let (look, class) = (&kind.look, class::of(&kind.look));
    let has_faint_vertices = |mesh: &Mesh| mesh.vertices().iter().any(|vertex| vertex.color.w < 1.0);
    let is_cut_out: bool = look.blend == Blend::Opaque
        && (class & class::QUADS != 0
            || !look.sprites.is_empty()
            || look.true_meshes().iter().any(has_faint_vertices));
    let mut frames = look
        .sprites
        .iter()
        .flat_map(|sprite| sprite.image())
        .map(|image| Sheet::frame_size(image, look.frame_grid()));
    let is_square = class & class::QUADS != 0
        && frames.all(|[width, height]| width == height && width > BLANK_SIDE)
        && matches!(look.facing, Facing::Screen | Facing::Camera | Facing::Upright)
        && look.aspect == 1.0.into()
        && look.tumble.is_zero()
        && look.width_over_life.is_empty()
        && look.height_over_life.is_empty()
        && kind.motion.landing != Landing::Flat;
    // `Textured` may sample a copy of the atlas, which would not follow an image of the host's.
    let is_hosts: bool = look.sprites.iter().any(|sprite| sprite.host_name().is_some());
    if hooks.has(Hook::Shade) {
        Shading::Custom
    } else if is_cut_out
        || look.has_maps()
        || look.is_layered()
        || look.decal.is_some()
        || look.true_flipbook().is_some_and(|book| book.crossfade)
    {
        Shading::All
    } else if !look.lit.is_zero() && class & class::MESHES == 0 {
        Shading::Lit
    } else if !look.softness.is_zero() {
        Shading::Soft
    } else if look.sprites.is_empty() {
        Shading::Plain
    } else if hooks.has(Hook::Look) || !is_square || is_hosts || !Extras::of(look).is_empty() {
        Shading::Stretched
    } else {
        Shading::Textured
    }
}
