//! All that an effect's pipelines depend on.

use super::{Hooks, Variant};

/// No two shapes of a service share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ShapeId(pub u64);

/// What an effect uses and its own code, without its values.
pub struct Shape {
    pub id: ShapeId,
    pub variant: Variant,
    pub hooks: Hooks,
}
