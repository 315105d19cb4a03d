//! All that an effect's pipelines depend on.

use std::sync::{Arc, Mutex};

use super::{Hooks, Variant};
use crate::sync::lock;

/// No two shapes of a service share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ShapeId(u64);

/// What an effect uses and its own code, without its values. Effects of one shape share pipelines and pools.
pub struct Shape {
    pub id: ShapeId,
    pub variant: Variant,
    pub hooks: Hooks,
}

/// The shapes that something holds. Any thread can use it.
#[derive(Default)]
pub struct ShapeSet(Mutex<Known>);

#[derive(Default)]
struct Known {
    shapes: Vec<Arc<Shape>>,
    made: u64,
}

impl ShapeSet {
    pub fn intern(&self, variant: Variant, hooks: Hooks) -> Arc<Shape> {
        let Known { shapes, made } = &mut *lock(&self.0);
        let known = shapes.iter().find(|shape| shape.variant == variant && shape.hooks == hooks).cloned();
        known.unwrap_or_else(|| {
            *made += 1;
            shapes.push_mut(Arc::new(Shape { id: ShapeId(*made), variant, hooks })).clone()
        })
    }

    pub fn contains(&self, shape: &Arc<Shape>) -> bool {
        lock(&self.0).shapes.iter().any(|known| Arc::ptr_eq(known, shape))
    }

    pub fn all(&self) -> Vec<Arc<Shape>> {
        lock(&self.0).shapes.iter().filter(|shape| Arc::strong_count(shape) > 1).cloned().collect()
    }

    /// Forgets those that nothing else holds, and returns them.
    pub fn take_unused(&self) -> Vec<ShapeId> {
        lock(&self.0)
            .shapes
            .extract_if(.., |shape| Arc::strong_count(shape) == 1)
            .map(|shape| shape.id)
            .collect()
    }
}
