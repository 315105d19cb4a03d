//! The owner of effects, instances and pools.

use glam::{DVec3, Vec3};
use slotmap::{DefaultKey, SlotMap};

use super::effect::{CompiledEffect, LoadedEffect};
use super::pool::Pool;
use super::shard::StepPipelines;
use super::{CapturePass, CounterDraw, KindSets};
use crate::emission::{Instance, Schedule, Transform};
use crate::gpu::Gpu;
use crate::handle::{EffectId, InstanceId};
use crate::shaders::{Hooks, Shape, ShapeId, Variant};
use crate::{Effect, Error, Result, hash};

pub struct Simulation {
    pub(super) effects: SlotMap<DefaultKey, LoadedEffect>,
    /// Each one's effect and slot.
    pub(super) instances: SlotMap<DefaultKey, (EffectId, u32)>,
    /// How far the host has moved its world in all.
    pub(super) world_shift: DVec3,
    pub(super) counter_draw: CounterDraw,
    capture: Option<CapturePass>,
    seed: u32,
    /// Counts of what has been made, which give seeds and ids.
    instances_spawned: u32,
    shapes_made: u64,
}

impl Simulation {
    pub fn new(gpu: &Gpu, seed: u32, counter_draw: CounterDraw) -> Result<Self> {
        Ok(Self {
            effects: SlotMap::new(),
            instances: SlotMap::new(),
            world_shift: DVec3::ZERO,
            counter_draw,
            capture: gpu.captures().then(|| CapturePass::new(gpu)).transpose()?,
            seed,
            instances_spawned: 0,
            shapes_made: 0,
        })
    }

    /// Makes the pipelines that step an effect, unless the one that it is to replace has the same.
    pub fn compile(
        &mut self,
        gpu: &Gpu,
        effect: &Effect,
        replaced: Option<EffectId>,
    ) -> Result<CompiledEffect> {
        let old = replaced.map(|id| self.effect(id)).transpose()?.map(|loaded| &loaded.compiled);
        effect.validate()?;
        let (hooks, schedule) = (Hooks::of(effect)?, Schedule::new(effect.clone()));
        let variant = Variant::of(effect, schedule.lineage(), &hooks);
        let variant = if self.capture.is_some() { variant.with_wide_records() } else { variant };
        let (shape, pipelines) =
            match old.filter(|old| old.shape.variant == variant && old.shape.hooks == hooks) {
                Some(old) => (old.shape.clone(), old.pipelines.clone()),
                None => {
                    self.shapes_made += 1;
                    let pipelines = StepPipelines::new(gpu, self.capture.as_ref(), &variant, &hooks)?;
                    (Shape { id: ShapeId(self.shapes_made), variant, hooks }.into(), pipelines.into())
                }
            };
        let (kinds, population) = (KindSets::of(effect), schedule.lineage().population(effect));
        Ok(CompiledEffect { shape, sprites: Vec::new(), schedule, pipelines, kinds, table: None, population })
    }

    pub fn load(&mut self, compiled: CompiledEffect) -> EffectId {
        EffectId(self.effects.insert(LoadedEffect::new(compiled)))
    }

    pub fn replace(&mut self, id: EffectId, compiled: CompiledEffect) -> Result<()> {
        let loaded = self.effect_mut(id)?;
        if !compiled.can_take_over(&loaded.compiled) {
            loaded.pool = Pool::default();
            loaded.instances.iter_mut().for_each(Instance::restart);
        } else if compiled.shape.id != loaded.compiled.shape.id {
            loaded.pool.change_pipelines();
        }
        loaded.compiled = compiled;
        Ok(())
    }

    pub fn unload(&mut self, id: EffectId) -> Result<()> {
        self.effects.remove(id.0).ok_or(Error::Stale("effect"))?;
        self.instances.retain(|_, (effect, _)| *effect != id);
        Ok(())
    }

    pub fn effect(&self, id: EffectId) -> Result<&LoadedEffect> {
        self.effects.get(id.0).ok_or(Error::Stale("effect"))
    }

    pub fn effect_mut(&mut self, id: EffectId) -> Result<&mut LoadedEffect> {
        self.effects.get_mut(id.0).ok_or(Error::Stale("effect"))
    }

    pub fn spawn(&mut self, effect: EffectId, transform: Transform) -> Result<InstanceId> {
        let instance = Instance::new(transform, hash::derive(self.seed, self.instances_spawned));
        let slot = self.effect_mut(effect)?.instances.add(instance)?;
        self.instances_spawned = self.instances_spawned.wrapping_add(1);
        Ok(InstanceId(self.instances.insert((effect, slot))))
    }

    pub fn remove(&mut self, instance: InstanceId) -> Result<()> {
        let (effect, slot) = self.instances.remove(instance.0).ok_or(Error::Stale("instance"))?;
        self.effect_mut(effect).map(|loaded| loaded.instances.remove(slot))
    }

    pub fn instance(&self, id: InstanceId) -> Result<(&Instance, &Schedule)> {
        let &(effect, slot) = self.instances.get(id.0).ok_or(Error::Stale("instance"))?;
        let loaded = self.effect(effect)?;
        Ok((loaded.instances.get(slot).ok_or(Error::Stale("instance"))?, &loaded.compiled.schedule))
    }

    pub fn instance_mut(&mut self, id: InstanceId) -> Result<&mut Instance> {
        let &(effect, slot) = self.instances.get(id.0).ok_or(Error::Stale("instance"))?;
        self.effect_mut(effect)?.instances.get_mut(slot).ok_or(Error::Stale("instance"))
    }

    pub fn shift_origin(&mut self, offset: Vec3) {
        for loaded in self.effects.values_mut() {
            loaded.instances.iter_mut().for_each(|instance| instance.shift(offset));
            loaded.pending_shift += offset;
            loaded.compiled.table = None;
        }
        self.world_shift += offset.as_dvec3();
    }

    /// How many effects and instances there are.
    pub fn counts(&self) -> (usize, usize) {
        (self.effects.len(), self.instances.len())
    }
}
