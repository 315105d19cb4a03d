//! What a step hands to drawing.

use std::sync::Arc;

use super::{CounterDraw, PoolBuffers};
use crate::effect::{Blend, Effect, Look};
use crate::gpu::Bindings;
use crate::shaders::Shape;

/// The particles as a step left them. Views read it, and never change it.
pub struct SimulatedFrame {
    pub effects: Vec<DrawableEffect>,
    pub counter_draw: CounterDraw,
}

pub struct DrawableEffect {
    pub shape: Arc<Shape>,
    /// Its table and its instances.
    pub inputs: Bindings,
    pub shards: Vec<PoolBuffers>,
    pub kinds: KindSets,
}

/// An effect's kinds by how they are drawn, a bit for each.
#[derive(Clone, Copy, Default)]
pub struct KindSets {
    pub opaque: u64,
    /// Those that may be drawn at low resolution.
    pub soft: u64,
    pub sharp: u64,
    pub additive: u64,
}

impl KindSets {
    pub fn of(effect: &Effect) -> Self {
        let set = |is_member: fn(&Look) -> bool| {
            effect
                .kinds
                .iter()
                .enumerate()
                .map(|(index, kind)| u64::from(is_member(&kind.look)) << index)
                .sum()
        };
        Self {
            opaque: set(|look| look.blend == Blend::Opaque),
            soft: set(|look| look.blend != Blend::Opaque && !look.sharp),
            sharp: set(|look| look.blend != Blend::Opaque && look.sharp),
            additive: set(|look| look.blend == Blend::Additive),
        }
    }
}
