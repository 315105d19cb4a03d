//! One step of every effect: planned, which can fail, and then committed.

use glam::Vec3;

use super::effect::LoadedEffect;
use super::parameters::StepReadbacks;
use super::pool::{PoolStep, StepRequest};
use super::snapshot::PendingSnapshot;
use super::{DrawableEffect, EffectStats, SimulatedFrame, Simulation};
use crate::gpu::{Bindings, CommandList, Frame, FrameContext, Readback, Storage};
use crate::handle::{EffectId, InstanceId};
use crate::shaders::SpriteCells;
use crate::shaders::constants::USES_DEPTH_COLLISION;
use crate::{Result, shaders};

/// What a step takes from drawing.
pub struct StepInputs<'a> {
    pub sprites: &'a dyn SpriteCells,
    /// Whether the sprites are not where they were in the last step.
    pub have_sprites_moved: bool,
    /// The last frame's depth and its camera, for collisions.
    pub scene_depth: Bindings,
}

/// A step that is ready to be recorded. Nothing has changed until it is committed.
pub struct StepPlan {
    pub steps: CommandList,
    /// For snapshots, after the steps.
    pub copies: CommandList,
    effects: Vec<EffectPlan>,
    have_sprites_moved: bool,
}

struct EffectPlan {
    id: EffectId,
    inputs: Bindings,
    step: Option<PoolStep>,
    snapshot: Option<PendingSnapshot>,
}

/// Where a step leaves its results for the CPU.
#[derive(Default)]
pub struct PendingCounts {
    readbacks: Vec<(EffectId, StepReadbacks)>,
    snapshots: Vec<(EffectId, PendingSnapshot)>,
}

impl Simulation {
    pub fn plan(
        &mut self,
        context: &mut FrameContext,
        seconds: f32,
        inputs: &StepInputs,
    ) -> Result<StepPlan> {
        let (mut steps, mut copies, mut effects) =
            (CommandList::default(), CommandList::default(), Vec::new());
        for (key, loaded) in &mut self.effects {
            let LoadedEffect { compiled, instances, step, .. } = loaded;
            let mut states = context.start_upload(instances.slots())?;
            instances.plan(seconds, &compiled.schedule, step, |state| states.extend(&[state]));
            let states = states.written();
            let has_work = step.has_work || (step.leaves_particles && loaded.pending_shift != Vec3::ZERO);
            let mut plan =
                EffectPlan { id: EffectId(key), inputs: Bindings::default(), step: None, snapshot: None };

            let (schedule, variant) = (&compiled.schedule, compiled.shape.variant);
            if has_work || step.leaves_particles {
                let write = || {
                    shaders::table(
                        schedule.effect(),
                        schedule.lineage(),
                        &variant,
                        self.world_shift,
                        inputs.sprites,
                    )
                };
                // A new atlas is not certain until the frame is recorded, so nothing that refers to it is kept.
                let table = match inputs.have_sprites_moved {
                    true => context.upload(&write())?,
                    false => context.upload(compiled.table.get_or_insert_with(write))?,
                };
                if variant.uses(USES_DEPTH_COLLISION) {
                    plan.inputs = inputs.scene_depth.clone();
                }
                plan.inputs = plan.inputs.read(Storage::TABLE, table).read(Storage::INSTANCES, states);
            }
            if has_work {
                let request = StepRequest {
                    pipelines: &loaded.compiled.pipelines,
                    schedule: &loaded.compiled.schedule,
                    step: &loaded.step,
                    instance_capacity: loaded.instance_capacity(),
                    slots: loaded.instances.slots_in_use(),
                    inputs: plan.inputs.clone(),
                    shift: loaded.pending_shift,
                    counter_draw: self.counter_draw,
                };
                steps.alongside(std::mem::take(
                    &mut plan.step.insert(loaded.pool.plan(context, &request)?).commands,
                ));
            }
            plan.inputs = plan.inputs.sample(crate::gpu::Texture::LAST_DISTANCES, None);
            if loaded.snapshot.is_requested {
                let shards = plan
                    .step
                    .as_ref()
                    .map_or_else(|| loaded.pool.shards().collect(), |step| step.shards.clone());
                let instances = self.instances.iter().filter(|(_, (effect, _))| effect.0 == key);
                let instances = instances.map(|(key, &(_, slot))| (slot, InstanceId(key))).collect();
                plan.snapshot = Some(PendingSnapshot::new(context, &shards, instances, &mut copies)?);
            }
            effects.push(plan);
        }
        Ok(StepPlan { steps, copies, effects, have_sprites_moved: inputs.have_sprites_moved })
    }

    /// Notes that the plan's commands have been recorded.
    pub fn commit(&mut self, plan: StepPlan) -> (SimulatedFrame, PendingCounts) {
        let mut frame = SimulatedFrame { effects: Vec::new(), counter_draw: self.counter_draw };
        let mut pending = PendingCounts::default();
        for EffectPlan { id, inputs, step, snapshot } in plan.effects {
            let Some(loaded) = self.effects.get_mut(id.0) else { continue };
            loaded.compiled.table.take_if(|_| plan.have_sprites_moved);
            pending.readbacks.extend(step.map(|step| (id, loaded.pool.commit(step))));
            pending.snapshots.extend(snapshot.map(|snapshot| (id, snapshot)));
            loaded.instances.advance(&loaded.step);
            (loaded.pending_shift, loaded.snapshot.is_requested) = (Vec3::ZERO, false);
            frame.effects.extend(loaded.step.leaves_particles.then(|| DrawableEffect {
                shape: loaded.compiled.shape.clone(),
                inputs,
                shards: loaded.pool.shards().collect(),
                kinds: loaded.compiled.kinds,
            }));
        }
        (frame, pending)
    }

    /// Takes in the results of a frame that has finished. Returns all that lived, and what that frame dropped.
    pub fn resolve(&mut self, frame: &mut Frame, pending: PendingCounts) -> EffectStats {
        let mut all_dropped = 0;
        for (id, readbacks) in pending.readbacks {
            let mut sum = |words: &[Readback]| {
                words.iter().map(|&word| u64::from(frame.read::<u32>(word))).sum::<u64>()
            };
            let (alive, counted) = (sum(&readbacks.alive), sum(&readbacks.dropped));
            let overflow = |&capture: &Readback| {
                let [written, wanted] = frame.read::<[u64; 2]>(capture);
                wanted.saturating_sub(written)
            };
            let dropped =
                readbacks.dropped_on_cpu + counted + readbacks.captures.iter().map(overflow).sum::<u64>();
            all_dropped += dropped;
            if let Some(loaded) = self.effects.get_mut(id.0) {
                loaded.stats = EffectStats { alive, dropped: loaded.stats.dropped + dropped };
            }
        }
        for (id, snapshot) in pending.snapshots {
            if let Some(loaded) = self.effects.get_mut(id.0) {
                loaded.snapshot.arrived = Some(snapshot.read(frame));
            }
        }
        EffectStats {
            alive: self.effects.values().map(|loaded| loaded.stats.alive).sum(),
            dropped: all_dropped,
        }
    }
}
