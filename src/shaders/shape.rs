//! All that an effect's pipelines depend on.

use super::{Constants, Hook, HookId, Hooks, Variant};

/// Tells the shapes of one service apart. A later shape has a greater id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ShapeId(pub u64);

/// The features that an effect uses and its own code, without its values. Effects of one shape share pipelines and pools.
pub struct Shape {
    pub id: ShapeId,
    pub variant: Variant,
    pub hooks: Hooks,
    pub step: StepVariant,
    pub look: LookVariant,
    /// Its own `shade` function, which is the only part of it that a material can depend on.
    pub shade: Option<HookId>,
}

/// All that the pipelines which move particles depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StepVariant {
    pub variant: Variant,
    /// The effect's own `birth` and `update` functions.
    pub hooks: [Option<HookId>; 2],
}

/// All that the pipelines which give particles their size, colour and orientation depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LookVariant {
    pub constants: Constants,
    /// The effect's own `look` function.
    pub hook: Option<HookId>,
}

impl Shape {
    pub fn new(id: ShapeId, variant: Variant, hooks: Hooks) -> Self {
        Self {
            id,
            variant,
            step: StepVariant {
                variant: variant.of_step(),
                hooks: [Hook::Birth, Hook::Update].map(|it| hooks.id(it)),
            },
            look: LookVariant { constants: variant.look_constants(), hook: hooks.id(Hook::Look) },
            shade: hooks.id(Hook::Shade),
            hooks,
        }
    }
}
