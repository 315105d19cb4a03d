//! What an effect's own code can supply, and what it is given.

use std::fmt::Write;

use super::Shader;
use crate::effect::Effect;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Hook {
    Birth,
    Update,
    Look,
    Shade,
}

impl Hook {
    pub const ALL: [Self; 4] = [Self::Birth, Self::Update, Self::Look, Self::Shade];

    /// The functions that a shader calls, if an effect has them.
    pub fn called_by(shader: Shader) -> &'static [Self] {
        match shader {
            Shader::StepCompute | Shader::StepGeometry => &[Self::Birth, Self::Update],
            Shader::Gather | Shader::CapturedQuads => &[Self::Look],
            Shader::Fragment | Shader::FragmentOpaque | Shader::FragmentMultisampled => &[Self::Shade],
            _ => &[],
        }
    }

    pub fn name(self) -> &'static str {
        ["birth", "update", "look", "shade"][self as usize]
    }
}

/// SPIR-V for each [`Hook`], which is empty if the effect does not have that function.
pub type HookModules = [Vec<u32>; 4];

/// The parameters as members of a GLSL block. The linker fills it from the table.
pub(super) fn parameter_members(effect: &Effect) -> String {
    effect.all_parameters().into_iter().enumerate().fold(
        String::new(),
        |mut members, (row, (name, value))| {
            let type_name = ["float", "vec2", "vec3", "vec4"][value.numbers().len() - 1];
            let _ = write!(members, "layout(offset = {}) {type_name} {name}; ", 16 * row);
            members
        },
    )
}
