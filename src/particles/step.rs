//! The start of a frame: one step of every effect.

use ash::vk;
use glam::Vec3;

use super::effects::Loaded;
use super::snapshot::PendingSnapshot;
use super::stats::Ledger;
use super::{EffectId, Particles, Phase, State};
use crate::draw::{Packed, Subject};
use crate::error::non_negative;
use crate::gpu::{Allocator, Bindings, Script, Stopwatch, Storage, Work};
use crate::shaders::constants::USES_DEPTH_COLLISION;
use crate::simulate::{Demand, StepPlan};
use crate::{Result, shaders};

/// A frame's step, ready to be recorded. Nothing has changed until it is committed.
struct Plan {
    script: Script,
    atlas: Option<Packed>,
    effects: Vec<EffectPlan>,
    stopwatch: Stopwatch<&'static str>,
}

struct EffectPlan {
    id: EffectId,
    inputs: Bindings,
    step: Option<StepPlan>,
    snapshot: Option<PendingSnapshot>,
}

impl Particles {
    /// Starts a frame, and records a step of `seconds` for every instance.
    ///
    /// Call it once each frame, with 0 while the game is paused: it is how the library counts frames. A step of
    /// more than two seconds counts as two.
    ///
    /// # Errors
    /// `seconds` is negative or not finite, or there is no memory or room for a pool. Nothing is then recorded
    /// and no time passes. The call can be tried again, and must succeed before a view is drawn.
    ///
    /// # Safety
    /// `cmd` must be recording, outside any pass, for a queue with graphics and compute. It must be submitted,
    /// to the same queue as all that the service recorded before, and after that. The frame
    /// [`frames_in_flight`](crate::Config::frames_in_flight) before this one must have finished.
    pub unsafe fn simulate(
        &mut self,
        cmd: vk::CommandBuffer,
        seconds: f32,
        allocator: &mut dyn Allocator,
    ) -> Result<()> {
        let seconds = non_negative("the step", seconds, f32::MAX)?;
        let Self { gpu, frames, recorder, state } = self;
        if state.phase == Phase::Simulated {
            state.ledgers[frames.index()].commands = recorder.counts;
            // SAFETY: the caller vouches that the oldest frame has finished.
            unsafe { recorder.next_frame(gpu, frames, allocator) };
            let ledger = std::mem::take(&mut state.ledgers[frames.index()]);
            state.settle(gpu, frames.current(), ledger);
            state.end_frame();
        }
        frames.current().rewind();

        let plan = state.plan(&mut Work { gpu, frame: frames.current(), allocator }, seconds)?;
        // SAFETY: the caller vouches for the command buffer.
        unsafe { recorder.record(gpu, frames.current(), cmd, &plan.script) };
        state.ledgers[frames.index()] = state.commit(plan);
        Ok(())
    }
}

impl State {
    fn end_frame(&mut self) {
        self.phase = Phase::Unrecorded;
        self.easel.scratch.end_frame();
        self.prepared.clear();
        self.last_depth.is_fresh = false;
        self.effects.values_mut().for_each(|loaded| loaded.subject = None);
        let programs: Vec<_> = self.effects.values().map(|loaded| loaded.version.program.id).collect();
        self.easel
            .pipelines
            .retain(|program| programs.contains(&program), |pass| self.passes.contains_key(pass.0));
    }

    fn plan(&mut self, work: &mut Work, seconds: f32) -> Result<Plan> {
        let (mut script, mut steps, mut copies) = (Script::default(), Script::default(), Script::default());
        let atlas = self.easel.atlas.repack(work, &mut script)?;
        let mut effects = Vec::new();
        for (key, loaded) in &mut self.effects {
            let Loaded { version, roster, step, .. } = loaded;
            let mut states = work.start_upload(roster.slots())?;
            roster.plan(seconds, &version.schedule, step, |state| states.extend(&[state]));
            let states = states.written();
            let has_work = step.has_work || (step.leaves_particles && loaded.pending_shift != Vec3::ZERO);
            let mut plan =
                EffectPlan { id: EffectId(key), inputs: Bindings::default(), step: None, snapshot: None };

            if let Some(packed) =
                atlas.as_ref().or(self.easel.atlas.packed()).filter(|_| has_work || step.leaves_particles)
            {
                let (schedule, variant) = (&version.schedule, &version.program.variant);
                let write = || {
                    shaders::table(schedule.effect(), schedule.lineage(), variant, self.world_shift, |look| {
                        packed.cells(look)
                    })
                };
                // A new atlas is not certain until the frame is recorded, so nothing that refers to it is kept.
                let table = match atlas {
                    Some(_) => work.upload(&write())?,
                    None => work.upload(version.table.get_or_insert_with(write))?,
                };
                plan.inputs = plan.inputs.read(Storage::TABLE, table).read(Storage::INSTANCES, states);
            }
            if has_work {
                let mut inputs = plan.inputs.clone();
                if loaded.version.program.variant.uses(USES_DEPTH_COLLISION) {
                    inputs = self.last_depth.bind(work, inputs)?;
                }
                let demand = Demand {
                    stepper: &loaded.version.stepper,
                    schedule: &loaded.version.schedule,
                    step: &loaded.step,
                    instance_capacity: loaded.instance_capacity(),
                    slots: loaded.roster.slots_in_use(),
                    inputs,
                    shift: loaded.pending_shift,
                    counter_draw: self.easel.counter_draw,
                };
                steps.alongside(std::mem::take(
                    &mut plan.step.insert(loaded.pool.plan(work, &demand)?).script,
                ));
            }
            if loaded.snapshot.is_requested {
                let populations = plan
                    .step
                    .as_ref()
                    .map_or_else(|| loaded.pool.populations().collect(), |step| step.populations.clone());
                let instances = self.instances.iter().filter(|(_, (effect, _))| effect.0 == key);
                let instances = instances.map(|(key, &(_, slot))| (slot, super::InstanceId(key))).collect();
                plan.snapshot = Some(PendingSnapshot::new(work, &populations, instances, &mut copies)?);
            }
            effects.push(plan);
        }
        let mut stopwatch = Stopwatch::new(work.gpu, self.settings.measure);
        stopwatch.stage(work, &mut script, "simulate", steps)?;
        script.append(copies);
        Ok(Plan { script, atlas, effects, stopwatch })
    }

    fn commit(&mut self, plan: Plan) -> Ledger {
        self.phase = Phase::Simulated;
        self.frames_simulated += 1;
        let mut ledger =
            Ledger { frame: self.frames_simulated, stopwatch: Some(plan.stopwatch), ..Ledger::default() };
        if let Some(packed) = plan.atlas {
            self.easel.atlas.commit(packed);
            self.effects.values_mut().for_each(|loaded| loaded.version.table = None);
        }

        for EffectPlan { id, inputs, step, snapshot } in plan.effects {
            let Some(loaded) = self.effects.get_mut(id.0) else { continue };
            ledger.receipts.extend(step.map(|step| (id, loaded.pool.commit(step))));
            ledger.snapshots.extend(snapshot.map(|snapshot| (id, snapshot)));
            loaded.roster.advance(&loaded.step);
            (loaded.pending_shift, loaded.snapshot.is_requested) = (Vec3::ZERO, false);
            loaded.subject = loaded.step.leaves_particles.then(|| Subject {
                program: loaded.version.program.clone(),
                inputs,
                populations: loaded.pool.populations().collect(),
                kinds: loaded.version.kinds,
            });
        }
        ledger
    }
}
