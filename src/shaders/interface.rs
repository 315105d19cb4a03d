//! What an effect's own code can supply, and what it is given.

use super::Shader;
use crate::effect::{Effect, Parameter};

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
            Shader::StepVertex => &[Self::Update],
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

/// What an effect gives its own code by name. The linker fills in both from the rows of the table, in this order.
pub(super) struct Interface<'a> {
    /// The GLSL type and the name of each parameter.
    pub parameters: Vec<(&'static str, &'a str)>,
    pub textures: Vec<&'a str>,
}

impl<'a> Interface<'a> {
    pub fn of(effect: &'a Effect) -> Self {
        let typed = |(name, value): (&'a str, Parameter)| {
            (["float", "vec2", "vec3", "vec4"][value.numbers().len() - 1], name)
        };
        Self {
            parameters: effect.all_parameters().into_iter().map(typed).collect(),
            textures: effect.glsl.iter().flat_map(|glsl| glsl.textures.keys().map(String::as_str)).collect(),
        }
    }

    /// A text that differs whenever the code must be compiled again. Saved files have its fingerprint, so its form never changes.
    pub fn signature(&self) -> String {
        let parameters = (0..)
            .zip(&self.parameters)
            .map(|(row, (type_name, name))| format!("layout(offset = {}) {type_name} {name}; ", 16 * row));
        parameters.chain(self.textures.iter().map(|name| format!("texture {name}; "))).collect()
    }
}
