//! A loaded effect.

use std::sync::Arc;

use glam::Vec4;
use smallvec::SmallVec;

use super::frame::Pieces;
use super::passes::Children;
use super::pool::PoolKey;
use super::storage::PoolStorage;
use crate::effect::Kind;
use crate::effect::validate::MAX_CAPACITY;
use crate::emission::Schedule;
use crate::gpu::Gpu;
use crate::shaders::constants::{USES_LONG_RECORDS, USES_STORED_TRAITS};
use crate::shaders::{Shape, class};

/// The counts of one effect, as late as [`Stats`](crate::Stats).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct EffectStats {
    /// Live particles of all its instances.
    pub alive: u64,
    /// Births that found no room, since it was loaded.
    pub dropped: u64,
    /// The part of [`pool_bytes`](crate::Stats::pool_bytes) that its instances need now, or that is reserved for it.
    pub bytes: u64,
}

/// All that is replaced with the effect.
#[derive(Clone)]
pub struct CompiledEffect {
    pub shape: Arc<Shape>,
    pub schedule: Schedule,
    /// The `CLASS_` bits of its kinds.
    pub(super) classes: u32,
    pub(super) pieces: Pieces,
    pub(super) children: Children,
    /// Of any kind, the shortest that its life can be at most.
    pub(super) shortest_life: f64,
    pub(super) bytes_for_particle: u64,
}

impl CompiledEffect {
    pub fn new(gpu: &Gpu, shape: Arc<Shape>, schedule: Schedule) -> Self {
        let kinds = &schedule.effect.kinds;
        Self {
            classes: class::of_effect(&schedule.effect),
            pieces: kinds.iter().map(|kind| Pieces::of(&kind.look)).fold(Pieces::default(), Pieces::merge),
            children: Children::of(&schedule),
            shortest_life: kinds.iter().map(|kind| f64::from(kind.life.max)).fold(f64::INFINITY, f64::min),
            bytes_for_particle: PoolStorage::bytes_for_particle(gpu.captures(), &shape.variant),
            shape,
            schedule,
        }
    }

    /// Whether the particles of `old` mean the same under this effect.
    pub(super) fn can_take_over(&self, old: &Self) -> bool {
        let (new_effect, old_effect) = (&self.schedule.effect, &old.schedule.effect);
        let is_alike = |(new, old): (&Kind, &Kind)| {
            new.name == old.name && new.look.ribbon.is_some() == old.look.ribbon.is_some()
        };
        let stored = |effect: &Self| {
            let variant = &effect.shape.variant;
            [variant.uses(USES_STORED_TRAITS), variant.uses(USES_LONG_RECORDS), variant.reads_arrays()]
        };
        new_effect.kinds.len() == old_effect.kinds.len()
            && new_effect.kinds.iter().zip(&old_effect.kinds).all(is_alike)
            && new_effect.space == old_effect.space
            && stored(self) == stored(old)
    }

    /// The most particles of one instance.
    pub(super) fn capacity(&self) -> u32 {
        self.schedule.effect.capacity.unwrap_or(MAX_CAPACITY)
    }
}

pub struct LoadedEffect {
    pub compiled: CompiledEffect,
    /// Its rows, and the version of the placements that they were written for.
    pub(super) table: Option<(u64, Vec<Vec4>)>,
    /// Where they are in each pool's table, and the number of the plan that put them there.
    pub(super) placed: (u64, SmallVec<[(PoolKey, u32); 1]>),
    /// The pool that its latest lane went to.
    pub(super) home: Option<PoolKey>,
    /// The sum of its lanes' room.
    pub(super) held: u64,
    /// The room that is kept for it, whether it needs it or not.
    pub reserved: u32,
    pub(super) dropped: u64,
}

impl LoadedEffect {
    pub(super) fn new(compiled: CompiledEffect) -> Self {
        Self {
            compiled,
            table: None,
            placed: Default::default(),
            home: None,
            held: 0,
            reserved: 0,
            dropped: 0,
        }
    }

    pub(super) fn unused_reserve(&self) -> u64 {
        u64::from(self.reserved).saturating_sub(self.held)
    }

    pub(super) fn bytes(&self) -> u64 {
        (self.held + self.unused_reserve()) * self.compiled.bytes_for_particle
    }
}
