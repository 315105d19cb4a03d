//! A loaded effect.

use std::sync::Arc;

use glam::{Vec3, Vec4};

use super::KindSets;
use super::pool::Pool;
use super::shard::StepPipelines;
use super::snapshot::Snapshot;
use crate::asset::Sheet;
use crate::effect::validate::MAX_CAPACITY;
use crate::emission::{InstanceTable, Schedule, Step};
use crate::shaders::Shape;
use crate::shaders::constants::USES_STORED_TRAITS;

/// The counts of one effect, as late as [`Stats`](crate::Stats).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct EffectStats {
    /// Live particles of all its instances.
    pub alive: u64,
    /// Births that found no room, since it was loaded.
    pub dropped: u64,
}

/// All that is replaced with the effect.
pub struct CompiledEffect {
    pub shape: Arc<Shape>,
    /// They stay in the atlas while the effect holds them.
    pub sprites: Vec<Arc<Sheet>>,
    pub(super) schedule: Schedule,
    pub(super) pipelines: Arc<StepPipelines>,
    pub(super) kinds: KindSets,
    /// `None` when it must be written again.
    pub(super) table: Option<Vec<Vec4>>,
    pub(super) population: f64,
}

impl CompiledEffect {
    /// Whether the particles of `old` mean the same under this effect.
    pub(super) fn can_take_over(&self, old: &Self) -> bool {
        let (new_effect, old_effect) = (self.schedule.effect(), old.schedule.effect());
        new_effect.kinds.iter().map(|kind| &kind.name).eq(old_effect.kinds.iter().map(|kind| &kind.name))
            && new_effect.space == old_effect.space
            && self.shape.variant.uses(USES_STORED_TRAITS) == old.shape.variant.uses(USES_STORED_TRAITS)
    }
}

pub struct LoadedEffect {
    pub compiled: CompiledEffect,
    pub instances: InstanceTable,
    pub pool: Pool,
    /// The latest step, kept for the room in its lists.
    pub step: Step,
    /// How far world-space particles must move in the next step.
    pub pending_shift: Vec3,
    pub snapshot: Snapshot,
    pub stats: EffectStats,
}

impl LoadedEffect {
    pub fn new(compiled: CompiledEffect) -> Self {
        Self {
            compiled,
            instances: InstanceTable::default(),
            pool: Pool::default(),
            step: Step::default(),
            pending_shift: Vec3::ZERO,
            snapshot: Snapshot::default(),
            stats: EffectStats::default(),
        }
    }

    /// The capacity of one instance. One that is worked out follows the highest rate.
    pub fn instance_capacity(&self) -> u32 {
        self.compiled.schedule.effect().capacity.unwrap_or_else(|| {
            let rate = self.instances.iter().map(|instance| instance.rate).fold(1.0, f32::max);
            (self.compiled.population * f64::from(rate)).ceil().clamp(1.0, MAX_CAPACITY.into()) as u32
        })
    }
}
