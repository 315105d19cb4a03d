//! A loaded effect.

use std::collections::BTreeSet;
use std::sync::Arc;

use smallvec::SmallVec;

use super::carriers::CARRIER_BYTES;
use super::effort::Effort;
use super::pieces::{Pieces, VIEW_BYTES_FOR_RECORD};
use super::pool::{Pool, PoolKey, Tenancy};
use super::storage::PoolStorage;
use crate::effect::Kind;
use crate::effect::feature::Feature;
use crate::effect::keys::limits::MAX_CAPACITY;
use crate::emission::Schedule;
use crate::gpu::Gpu;
use crate::handle::{EffectId, InstanceId};
use crate::shaders::{Analysis, EffectShaders, EffectTable};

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
    pub shaders: Arc<EffectShaders>,
    pub schedule: Schedule,
    pub analysis: Arc<Analysis>,
    pub(super) pieces: Arc<[Pieces]>,
    pub(super) effort: Effort,
    /// The shortest that the longest life of any kind is.
    pub(super) shortest_life: f64,
    /// The device memory for each particle: its record, its share of the buffers for parents' requests, and what a view takes.
    pub(super) bytes_for_particle: u64,
    /// The part of `bytes_for_particle` that is for a view's lists.
    pub(super) list_bytes: u64,
    /// The most kinds that follow any one of its particles.
    pub(super) following_kinds: u64,
    /// The most particles that one of its pools holds.
    pub(super) max_room: u32,
}

impl CompiledEffect {
    pub fn new(gpu: &Gpu, shaders: Arc<EffectShaders>, schedule: Schedule, analysis: Analysis) -> Self {
        let (kinds, variant) = (&schedule.effect.kinds, shaders.profile.pool.variant());
        let pieces = Pieces::of_effect(&schedule, &shaders.hooks);
        let effort = Effort::of(&schedule, &analysis);
        let list_bytes: u64 = pieces.iter().map(Pieces::list_bytes).max().unwrap_or(0);
        let step_bytes: u64 = PoolStorage::bytes_with_requests(gpu.captures(), variant, &schedule.lifetimes);
        let followers = |parent: usize| {
            schedule.lineage.children(parent).filter(|&child| kinds[child].follows_parent()).count()
        };
        let following_kinds: u64 = (0..kinds.len()).map(followers).max().unwrap_or(0) as u64;
        Self {
            following_kinds,
            max_room: PoolStorage::max_room(gpu, variant),
            pieces,
            effort,
            shortest_life: kinds.iter().map(|kind| f64::from(kind.life.max)).fold(f64::INFINITY, f64::min),
            bytes_for_particle: step_bytes
                + following_kinds * CARRIER_BYTES
                + VIEW_BYTES_FOR_RECORD
                + list_bytes,
            list_bytes,
            analysis: analysis.into(),
            shaders,
            schedule,
        }
    }

    /// Which pools it can be in, if it has this id.
    pub(super) fn tenancy(&self, id: EffectId) -> Tenancy {
        Tenancy { shaders: self.shaders.profile.pool, large_effect: self.analysis.is_large.then_some(id) }
    }

    /// Whether the particles of `old` mean the same under this effect.
    pub(super) fn can_take_over(&self, old: &Self) -> bool {
        let (new_effect, old_effect) = (&self.schedule.effect, &old.schedule.effect);
        let is_alike = |(new, old): (&Kind, &Kind)| {
            let traits = |kind: &Kind| {
                [
                    kind.look.ribbon.is_some(),
                    kind.follows_parent(),
                    kind.recycle_at.is_some(),
                    kind.longest_delay() > 0.0,
                ]
            };
            new.name == old.name && traits(new) == traits(old)
        };
        let stored = |effect: &Self| {
            [Feature::StoredTraits, Feature::LongRecords, Feature::OwnData]
                .map(|feature| effect.effort.has(feature))
        };
        new_effect.kinds.len() == old_effect.kinds.len()
            && new_effect.kinds.iter().zip(&old_effect.kinds).all(is_alike)
            && self.schedule.spaces == old.schedule.spaces
            && stored(self) == stored(old)
    }

    /// The bytes that each of its particles is allowed, beyond those that its record takes in a pool.
    pub(super) fn bytes_beside(&self, pool: &Pool) -> u64 {
        self.bytes_for_particle.saturating_sub(pool.bytes_for_particle)
    }

    /// The most particles of one instance.
    pub(super) fn capacity(&self) -> u32 {
        self.schedule.effect.capacity.unwrap_or(MAX_CAPACITY)
    }
}

/// Where an effect is among the inputs of one pool.
#[derive(Clone, Copy)]
pub struct Placed {
    /// Its place among the pool's effects.
    pub index: u32,
    pub first_kind: u32,
    /// The row at which the defaults of its parameters start.
    pub default_parameters: u32,
}

pub struct LoadedEffect {
    pub compiled: CompiledEffect,
    pub(super) instances: BTreeSet<InstanceId>,
    /// Its packed kinds, and the version of the placements that they were packed for.
    pub(super) table: Option<(u64, Arc<EffectTable>)>,
    /// Where it is in each pool's table, and the number of the plan that put it there.
    pub(super) placed: (u64, SmallVec<[(PoolKey, Placed); 1]>),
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
            instances: BTreeSet::new(),
            table: None,
            placed: Default::default(),
            home: None,
            held: 0,
            reserved: 0,
            dropped: 0,
        }
    }

    pub fn has_instances(&self) -> bool {
        !self.instances.is_empty()
    }

    pub(super) fn unused_reserve(&self) -> u64 {
        u64::from(self.reserved).saturating_sub(self.held)
    }

    pub(super) fn bytes(&self) -> u64 {
        (self.held + self.unused_reserve()) * self.compiled.bytes_for_particle
    }
}
