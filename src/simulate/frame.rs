//! What a step hands to drawing.

use std::sync::Arc;

use super::{CounterDraw, PoolBuffers};
use crate::effect::{Bounds, Look};
use crate::gpu::Bindings;
use crate::shaders::{EffectShaders, PoolShaders};

/// The particles as a step left them. Views read it, and never change it.
pub struct SimulatedFrame {
    pub pools: Vec<DrawablePool>,
    pub counter_draw: CounterDraw,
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
    pub shaders: Arc<EffectShaders>,
    pub pieces: Pieces,
    /// The most kinds of children that any of its kinds has.
    pub child_kinds: u32,
}

/// Into how many parts the particles of some kinds are cut to be drawn.
#[derive(Clone, Copy, Default)]
pub struct Pieces {
    /// The most of a ribbon's segment.
    pub subdivisions: u32,
    /// Whether a ribbon's length must be known.
    pub needs_length: bool,
    /// Of the meshes: the fewest patches and the most, and the most sides.
    pub patches: Option<[u32; 2]>,
    pub sides: u32,
}

impl Pieces {
    pub(super) fn of(look: &Look) -> Self {
        let counts =
            || look.meshes.iter().filter_map(|mesh| Some(mesh.geometry().ok()?.patches().len() as u32));
        Self {
            subdivisions: look.ribbon.as_ref().map_or(0, |ribbon| ribbon.subdivisions),
            needs_length: look.needs_length(),
            patches: counts().min().zip(counts().max()).map(Into::into),
            sides: 1 + u32::from(look.two_sided),
        }
    }

    pub(super) fn merge(self, other: Self) -> Self {
        let patches = [self.patches, other.patches].into_iter().flatten();
        Self {
            subdivisions: self.subdivisions.max(other.subdivisions),
            needs_length: self.needs_length || other.needs_length,
            patches: patches.reduce(|[a, b], [c, d]| [a.min(c), b.max(d)]),
            sides: self.sides.max(other.sides),
        }
    }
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
    /// Its effect's place among the pool's effects.
    pub effect: Option<u32>,
}
