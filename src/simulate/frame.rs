//! What a step hands to drawing.

use std::sync::Arc;

use super::pieces::Pieces;
use super::{CounterDraw, PoolBuffers};
use crate::effect::groups::ByGroup;
use crate::effect::{Bounds, Effect};
use crate::emission::Shine;
use crate::gpu::Bindings;
use crate::shaders::{EffectShaders, PoolShaders};

/// The particles as a step left them. Views read it, and never change it.
pub struct SimulatedFrame {
    pub pools: Vec<DrawablePool>,
    /// The effects' lights that shade particles. It is empty if no particle is lit.
    pub lights: Vec<Shine>,
    pub counter_draw: CounterDraw,
    /// The most bytes that the lists of one view may take, by the budget.
    pub list_bytes: u64,
}

pub struct DrawablePool {
    pub shaders: PoolShaders,
    /// Whether it has one instance with one kind, and its variant has pipelines that make use of that.
    pub has_sole_owner: bool,
    /// Its table.
    pub inputs: Bindings,
    pub buffers: PoolBuffers,
    pub effects: Vec<DrawableEffect>,
    pub slots: Vec<SlotView>,
    /// How many records it may have beyond its slots' room.
    pub unforeseen: u64,
}

/// What a view needs to know of one effect in a pool.
pub struct DrawableEffect {
    pub effect: Arc<Effect>,
    pub shaders: Arc<EffectShaders>,
    /// One for each kind.
    pub pieces: Arc<[Pieces]>,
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
    /// The most of those that were forecast for each group of kinds.
    pub room_by_group: ByGroup<u32>,
    /// Its effect's place among the pool's effects.
    pub effect: Option<u32>,
}
