//! One step of every instance: planned, which can fail, and then committed.
//!
//! Planning may open lanes and pools and change their room, which no host can see. It moves no clock.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::budget::Budget;
use super::frame::SlotView;
use super::host_shape::copy_vertices;
use super::pool::PoolKey;
use super::pool_step::{PoolStep, Stepper};
use super::routing::{Route, Router, total};
use super::simulation::Playing;
use super::slots::Owner;
use super::snapshot::PendingSnapshot;
use super::{DrawablePool, PendingCounts, SimulatedFrame, Simulation, sizing};
use crate::Result;
use crate::asset::TexelFormat;
use crate::emission::{Births, InstanceState, KIND_BITS, Span};
use crate::gpu::{Bindings, Command, CommandList, FrameContext, Framebuffer, Gpu, StoreLayout, View};
use crate::handle::{EffectId, InstanceId};
use crate::layout::bytes;
use crate::pipeline::Pipelines;
use crate::shaders::Placements;

/// What a step takes from loading and from drawing.
pub struct StepInputs<'a> {
    pub pipelines: &'a Pipelines,
    /// What captures run in, on the feedback path.
    pub capture_framebuffer: Option<&'a Framebuffer>,
    pub placements: &'a dyn Placements,
    pub arrays: &'a StoreLayout,
    /// It changes whenever the place of a sprite or an array may have.
    pub placements_version: u64,
    /// The last frame's depth and its camera, for collisions.
    pub scene_depth: Bindings,
    /// The atlas of each format, for the effects whose own code samples textures.
    pub atlases: [Option<View>; TexelFormat::COUNT],
    /// The effects whose sprites, meshes or fields are not on the device, since the allocator had no memory for them.
    pub without_assets: HashSet<EffectId>,
}

/// A step that is ready to be recorded.
pub struct StepPlan {
    pub steps: CommandList,
    /// For snapshots, after the steps.
    pub copies: CommandList,
    pools: Vec<(PoolKey, PoolStep)>,
    pending: PendingCounts,
    seconds: f32,
    list_bytes: u64,
}

impl Simulation {
    pub fn plan(
        &mut self,
        context: &mut FrameContext,
        seconds: f32,
        inputs: &StepInputs,
    ) -> Result<StepPlan> {
        let mut vertex_copies = Vec::new();
        let mut pending = self.plan_instances(context.gpu, seconds, inputs, &mut vertex_copies)?;
        let other_bytes: u64 = self.pools.values().map(|pool| pool.input.other_bytes).sum();
        let for_storage = self.budget.map(|budget| budget.saturating_sub(other_bytes));
        let mut rooms =
            sizing::rooms(&self.pools, context.gpu, for_storage, |pool| self.results.alive_in(pool));
        let stored: u64 =
            rooms.iter().map(|&(key, room)| u64::from(room) * self.pools[key].bytes_for_particle).sum();
        self.scratch.end_frame();
        let mut stepper = Stepper {
            context,
            pipelines: inputs.pipelines,
            capture_framebuffer: inputs.capture_framebuffer,
            world: &self.world,
            scratch: &mut self.scratch,
            arrays: inputs.arrays,
            placements: inputs.placements,
            spare_bytes: for_storage.map_or(u64::MAX, |bytes| bytes.saturating_sub(stored)),
            shared_requests: None,
            scene_depth: &inputs.scene_depth,
            atlases: inputs.atlases,
            counter_draw: self.counter_draw,
            max_events: self.max_events,
            does_without: self.budget.is_some(),
            setup: CommandList::default(),
            steps: CommandList::default(),
            dropped: pending.dropped,
            is_coarse: pending.is_coarse,
        };
        // The pool with the most requests comes first, so that the others can use its buffers for theirs.
        rooms.sort_by_key(|&(key, _)| Reverse(self.pools[key].input.work.requests.whole as u64));
        let pools = rooms.into_iter().map(|(key, room)| Ok((key, stepper.plan(&mut self.pools[key], room)?)));
        let mut pools: Vec<_> = pools.collect::<Result<_>>()?;
        pools.sort_by_key(|&(key, _)| key);
        let Stepper { setup, steps: rest, dropped, is_coarse, spare_bytes, .. } = stepper;
        let list_bytes: u64 =
            self.pools.values().fold(spare_bytes, |sum, pool| sum.saturating_add(pool.input.list_bytes));
        let mut steps = copy_vertices(vertex_copies);
        steps.append(setup);
        steps.append(rest);
        (pending.dropped, pending.is_coarse) = (dropped, is_coarse);

        let mut all_copies = Vec::new();
        for &effect in &self.snapshots_wanted {
            let with_effect =
                pools.iter().filter(|(key, _)| self.pools[*key].input.effects.contains(&effect));
            let copy = |(key, step): &(PoolKey, PoolStep)| {
                Some(PendingSnapshot::new(
                    context,
                    step.particles()?,
                    self.pools[*key].slots.owners.clone(),
                    &mut all_copies,
                ))
            };
            pending.snapshots.push((effect, with_effect.filter_map(copy).collect::<Result<_>>()?));
        }
        let mut copies = CommandList::default();
        copies.together(all_copies);
        Ok(StepPlan { steps, copies, pools, pending, seconds, list_bytes })
    }

    /// Fills in each pool's input.
    fn plan_instances(
        &mut self,
        gpu: &Gpu,
        seconds: f32,
        inputs: &StepInputs,
        vertex_copies: &mut Vec<Command>,
    ) -> Result<PendingCounts> {
        self.attempts += 1;
        for pool in self.pools.values_mut() {
            pool.input.clear();
            pool.clear_if_unused();
        }
        let leaving = self.pools.values().map(|pool| pool.leaving * pool.bytes_for_particle).sum();
        let mut router = Router {
            budget: self
                .budget
                .map(|bytes| Budget::new(bytes, self.effects.iter().map(|(_, effect)| effect), leaving)),
            pools: &mut self.pools,
            world: &self.world,
            placements: inputs.placements,
            placements_version: inputs.placements_version,
            attempt: self.attempts,
            max_slots: gpu.max_records(bytes::<InstanceState>()).min(1 << (u32::BITS - KIND_BITS)) as usize,
            captures: gpu.captures(),
        };

        let (mut births, mut pending) = (Births::default(), PendingCounts::default());
        let mut plan = |(id, playing): (InstanceId, &mut Playing)| -> Result<()> {
            let (owner, effect) = (
                Owner { instance: id, effect: playing.effect, user_data: playing.user_data },
                self.effects.get_mut(playing.effect)?,
            );
            if playing.instance.allow_for_step(seconds, &effect.compiled.schedule) {
                playing.update(&effect.compiled.schedule);
            }
            let lacks_assets: bool = inputs.without_assets.contains(&owner.effect)
                || playing.host_shape.as_ref().is_some_and(|shape| !shape.is_in(inputs.arrays));
            if lacks_assets {
                playing.close_lanes(router.pools, effect);
                playing.host_shape.iter_mut().for_each(|shape| shape.forget_vertices());
            }
            let Playing { instance, lanes, host_shape, planned, progress, .. } = playing;
            // Its lists from the step before are used again, so that nothing is allocated.
            std::mem::swap(&mut births.progress, progress);
            let span: &Span =
                planned.insert(instance.plan(seconds, &effect.compiled.schedule, &self.world, &mut births));
            let (host_shape, copy) =
                host_shape.as_ref().map(|shape| shape.plan(span, inputs.arrays)).unwrap_or_default();
            vertex_copies.extend(copy);
            let route = &mut Route { owner, instance, span, effect, lanes, host_shape };
            let dropped = if lacks_assets { total(&births) } else { router.route(route, &mut births) };
            pending.dropped.extend((dropped > 0).then_some((owner.effect, dropped)));
            pending.is_coarse |= span.is_cut_short;
            std::mem::swap(&mut births.progress, progress);
            Ok(())
        };
        if self.budget.is_some() {
            let mut order: Vec<_> = self.instances.iter_mut().collect();
            order.sort_unstable_by_key(|(_, playing)| (Reverse(playing.priority), playing.number));
            order.into_iter().try_for_each(plan)?;
        } else {
            self.instances.sweep().try_for_each(&mut plan)?;
        }

        for &id in &self.reserving {
            let effect = self.effects.get_mut(id)?;
            let unused = effect.unused_reserve();
            if unused > 0 {
                let home = router.pool_for(id, effect, unused.min(effect.compiled.max_room.into()) as u32);
                let pool = &mut router.pools[home];
                pool.input.reserve += unused;
                pool.input.other_bytes += unused * effect.compiled.bytes_beside(pool);
            }
        }
        Ok(pending)
    }

    /// A frame in place of one that there was no memory to plan. No time passes in it, and views draw nothing.
    pub fn skip(&mut self) -> (SimulatedFrame, PendingCounts) {
        for (_, playing) in self.instances.iter_mut() {
            playing.host_shape.iter_mut().for_each(|shape| shape.forget_vertices());
        }
        let pools = self.pools.keys().map(|key| (key, None)).collect();
        let frame = SimulatedFrame {
            pools: Vec::new(),
            lights: Vec::new(),
            counter_draw: self.counter_draw,
            list_bytes: 0,
        };
        (frame, PendingCounts { pools, is_coarse: true, ..PendingCounts::default() })
    }

    /// Notes that the plan's commands have been recorded.
    pub fn commit(&mut self, plan: StepPlan) -> (SimulatedFrame, PendingCounts) {
        let StepPlan { mut pools, mut pending, seconds, list_bytes, .. } = plan;
        for pool in self.pools.values_mut() {
            pool.views = vec![SlotView::default(); pool.slots.states.len()];
        }
        self.advance_instances();
        self.world.advance(seconds);
        self.snapshots_wanted.clear();

        let mut frame = SimulatedFrame {
            pools: Vec::new(),
            lights: Vec::new(),
            counter_draw: self.counter_draw,
            list_bytes,
        };
        for (key, step) in &mut pools {
            let (pool, particles, was) =
                (&mut self.pools[*key], step.particles(), self.results.alive_in(*key));
            step.commit(pool);
            // Whatever was released before this step or by it has no particles left.
            pool.slots.free_released();
            pool.roomy_frames = if sizing::is_roomy(pool, was) { pool.roomy_frames + 1 } else { 0 };
            let Some(buffers) = particles else { continue };
            pending.pools.push((*key, step.results.take()));
            let unforeseen = if pool.input.suspect.is_some() {
                u64::from(buffers.limit).saturating_sub(pool.held)
            } else {
                pool.input.excess
            };
            frame.pools.push(DrawablePool {
                unforeseen,
                shaders: pool.tenancy.shaders,
                has_sole_owner: pool.has_sole_owner(pool.has_had_many_slots),
                effects: std::mem::take(&mut pool.input.drawable),
                inputs: step.inputs.clone(),
                buffers,
                slots: std::mem::take(&mut pool.views),
            });
        }
        let is_lit =
            |pool: &DrawablePool| pool.effects.iter().any(|effect| effect.shaders.profile.takes_light);
        if !self.with_lights.is_empty() && frame.pools.iter().any(is_lit) {
            frame.lights.extend(self.lights().map(|(_, light)| light).filter(|light| light.shades_particles));
        }
        self.pools.retain(|_, pool| pool.storage.is_some() || pool.slots.taken() > 0);
        (frame, pending)
    }

    fn advance_instances(&mut self) {
        let mut finished = Vec::new();
        for (id, playing) in self.instances.sweep() {
            let (Some(span), Ok(effect)) = (&playing.planned, self.effects.get_mut(playing.effect)) else {
                continue;
            };
            playing.host_shape.iter_mut().for_each(|shape| shape.advance());
            let instance = &mut playing.instance;
            instance.advance(span, &playing.progress, &effect.compiled.schedule, &self.world);
            while let Some(index) = playing.lanes.iter().position(|lane| lane.is_ending) {
                let lane = playing.lanes.remove(index);
                let pool = &mut self.pools[lane.pool];
                lane.close(pool, effect);
            }
            for lane in &mut playing.lanes {
                let pool = &mut self.pools[lane.pool];
                lane.advance(span, &instance.lifetimes, pool);
                let bounds = instance.bounds(&effect.compiled.schedule, &self.world);
                let mut view = SlotView {
                    bounds,
                    mask: instance.drawn_in(),
                    room: lane.room,
                    room_by_group: lane.room_by_group(span),
                    effect: Some(lane.effect_in_pool),
                };
                for slot in &lane.slots {
                    pool.views[slot.index as usize] = view;
                    (view.room, view.room_by_group) = Default::default();
                }
            }
            finished.extend((playing.removes_itself && span.is_finished).then_some(id));
        }
        finished.into_iter().for_each(|id| drop(self.remove(id)));
    }
}
