//! Which shaders draw a list.

use crate::shaders::constants::{
    FORM_FLOAT_SPRITE, FORM_MAPS, FORM_MESH, FORM_SEGMENT, FORM_STYLED_QUAD, SHADING_ALL, SHADING_PLAIN,
    USES_LONG_RECORDS,
};
use crate::shaders::{Hook, Shape, ShapeId};

/// The `FORMS` bits of all that is no plain quad.
pub const ALL_FORMS: u32 = 1 << FORM_STYLED_QUAD | 1 << FORM_SEGMENT | 1 << FORM_MESH;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Material {
    /// The shape whose own code is in it.
    pub owner: Option<ShapeId>,
    /// A `SHADING_` level. A higher one can draw all that a lower one can.
    pub shading: u32,
    /// The `FORMS` bits of what it can draw beside plain quads.
    pub forms: u32,
    /// The `SCENE_` bits of what it takes from the host's scene.
    pub scene: u32,
}

impl Material {
    pub const PLAIN: Self = Self { owner: None, shading: SHADING_PLAIN, forms: 0, scene: 0 };

    /// For a shape's kinds of these classes.
    pub fn of(shape: &Shape, classes: u32) -> Self {
        let owner = shape.hooks.has(Hook::Shade).then_some(shape.id);
        Self {
            owner,
            shading: shape.variant.shading,
            forms: shape.variant.forms(if owner.is_some() { !0 } else { classes }),
            scene: 0,
        }
    }

    /// For drawing straight from a capture, which compiles the shape's look into the pipeline.
    pub fn captured(shape: &Shape) -> Option<Self> {
        let is_plain = shape.variant.forms(!0) == 0 && !shape.variant.uses(USES_LONG_RECORDS);
        is_plain.then(|| Self { owner: Some(shape.id), ..Self::of(shape, !0) })
    }

    pub fn merge(self, other: Self) -> Self {
        Self {
            owner: self.owner.or(other.owner),
            shading: self.shading.max(other.shading),
            forms: self.forms | other.forms,
            scene: self.scene | other.scene,
        }
    }

    /// What stands in for it, if it is a mixture of shared ones that no effect has by itself.
    pub fn general(self) -> Self {
        let rare = if self.forms & !ALL_FORMS != 0 { 1 << FORM_FLOAT_SPRITE | 1 << FORM_MAPS } else { 0 };
        Self { owner: None, shading: SHADING_ALL, forms: ALL_FORMS | rare, ..self }
    }

    /// What shows the overdraw of its lists.
    pub fn overdraw(self) -> Self {
        Self { forms: if self.forms == 0 { 0 } else { ALL_FORMS }, ..Self::PLAIN }
    }
}
