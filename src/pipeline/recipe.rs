//! How to make a pipeline, as plain data.

use crate::gpu::{Blending, Input, PassLayout, Test};
use crate::handle::PassId;
use crate::shaders::{CaptureLayout, Constants, HookId, Shader};

pub struct Recipe {
    /// Its name in a graphics debugger.
    pub name: &'static str,
    /// The shader of each stage, in the order in which they run.
    pub stages: Vec<Program>,
    /// All of its stages get the same.
    pub constants: Constants,
    /// `None` for a compute pipeline.
    pub state: Option<GraphicsState>,
    /// What its geometry shader captures, if it is a step of the feedback path.
    pub capture: Option<CaptureLayout>,
}

/// One of the library's shaders, with the functions of an effect's own that are linked into it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Program {
    pub shader: Shader,
    pub hooks: [Option<HookId>; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GraphicsState {
    pub input: Input,
    pub blending: Blending,
    pub test: Test,
    pub pass: Pass,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pass {
    Own(PassLayout),
    Host(PassId),
}

impl Program {
    pub fn with_hook(shader: Shader, hook: Option<HookId>) -> Self {
        Self { shader, hooks: [hook, None] }
    }
}

impl From<Shader> for Program {
    fn from(shader: Shader) -> Self {
        Self::with_hook(shader, None)
    }
}

impl Recipe {
    pub fn compute(name: &'static str, program: impl Into<Program>, constants: Constants) -> Self {
        Self { name, stages: vec![program.into()], constants, state: None, capture: None }
    }

    pub fn graphics(
        name: &'static str,
        stages: Vec<Program>,
        constants: Constants,
        state: GraphicsState,
    ) -> Self {
        Self { name, stages, constants, state: Some(state), capture: None }
    }
}
