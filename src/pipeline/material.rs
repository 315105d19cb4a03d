//! Which shaders draw a list.

use crate::shaders::constants::{
    FORM_BLOCK_SPRITE, FORM_FLOAT_SPRITE, FORM_MAPS, FORM_MESH, FORM_SEGMENT, FORM_STYLED_QUAD, SHADING_ALL,
    SHADING_PLAIN,
};
use crate::shaders::{HookId, Profile};

/// The `FORMS` bits of all that is no plain quad.
pub const ALL_FORMS: u32 = 1 << FORM_STYLED_QUAD | 1 << FORM_SEGMENT | 1 << FORM_MESH;
/// The `FORMS` bits that few effects have, and that make a shader much heavier.
const RARE_FORMS: u32 = 1 << FORM_FLOAT_SPRITE | 1 << FORM_MAPS;

/// The rare bits of a general shader that serves these `FORMS` bits. It has one of three sets, each of which holds the one before.
pub fn rare_forms(forms: u32) -> u32 {
    let blocks: u32 = forms & 1 << FORM_BLOCK_SPRITE;
    if forms & RARE_FORMS != 0 || blocks != 0 { RARE_FORMS | blocks } else { 0 }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Material {
    /// An effect's own `shade` function. A list with one holds no other effect's particles.
    pub shade: Option<HookId>,
    /// A `SHADING_` level. A higher one can draw all that a lower one can.
    pub shading: u32,
    /// The `FORMS` bits of what it can draw beside plain quads.
    pub forms: u32,
    /// The `SCENE_` bits of what it takes from the host's scene.
    pub scene: u32,
}

impl Material {
    const PLAIN: Self = Self { shade: None, shading: SHADING_PLAIN, forms: 0, scene: 0 };

    /// The material of an effect's kinds of these classes, in a scene with these `SCENE_` bits.
    pub fn of(Profile { pool, style, .. }: &Profile, classes: u32, scene: u32) -> Self {
        Self {
            shade: pool.shade,
            shading: style.shading,
            forms: style.forms(if pool.shade.is_some() { !0 } else { classes }),
            scene,
        }
    }

    /// Whether particles of this material can be drawn straight from a capture.
    pub fn suits_captures(self) -> bool {
        self.forms == 0
    }

    /// The material of a list that holds all of these. It is one of them if that can draw the others, and otherwise a general
    /// one. So however effects are mixed, no pipeline is needed that one of them does not bring along.
    pub fn of_mixture(mut materials: impl Iterator<Item = Self> + Clone) -> Self {
        let merged = materials.clone().fold(Self::PLAIN, |all, next| Self {
            shade: all.shade.or(next.shade),
            shading: all.shading.max(next.shading),
            forms: all.forms | next.forms,
            scene: all.scene | next.scene,
        });
        if materials.any(|material| material == merged) { merged } else { merged.general() }
    }

    /// The general material that a mixture with this one in it may need. Plain quads mix without one.
    pub(super) fn for_mixtures(self) -> Option<Self> {
        (self.shade.is_none() && self.forms != 0).then(|| self.general())
    }

    /// What draws its lists to a target that is not of colour. Such targets are seldom the cost of a frame, so one general
    /// material serves all the effects that it can.
    pub fn for_data(self) -> Self {
        Self { scene: 0, ..if self.shade.is_some() { self } else { self.general() } }
    }

    /// What shows the overdraw of its lists.
    pub fn for_overdraw(self) -> Self {
        Self { forms: if self.forms == 0 { 0 } else { ALL_FORMS }, ..Self::PLAIN }
    }

    fn general(self) -> Self {
        Self { shade: None, shading: SHADING_ALL, forms: ALL_FORMS | rare_forms(self.forms), ..self }
    }
}
