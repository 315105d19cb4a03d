//! What a step hands to drawing.

use std::sync::Arc;

use super::{CounterDraw, PoolBuffers};
use crate::effect::Bounds;
use crate::gpu::Bindings;
use crate::shaders::{Shape, Sharing};

/// The particles as a step left them. Views read it, and never change it.
pub struct SimulatedFrame {
    pub pools: Vec<DrawablePool>,
    pub counter_draw: CounterDraw,
}

pub struct DrawablePool {
    pub shape: Arc<Shape>,
    pub sharing: Sharing,
    /// Its table and its instances.
    pub inputs: Bindings,
    pub buffers: PoolBuffers,
    pub slots: Vec<SlotView>,
    /// How many records it may have beyond its slots' room.
    pub unforeseen: u64,
}

/// What a view needs to know of a slot to pass over it. The default is one without particles.
#[derive(Clone, Copy, Default)]
pub struct SlotView {
    /// `None` is everywhere.
    pub bounds: Option<Bounds>,
    /// Of the views that draw it.
    pub mask: u32,
    /// The most particles that it has, together with the later slots of its lane.
    pub room: u32,
    /// The `CLASS_` bits of its kinds.
    pub classes: u32,
}
