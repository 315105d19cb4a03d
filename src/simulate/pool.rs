//! The particles of all the instances of one effect.

use std::borrow::Cow;

use glam::Vec3;

use super::lanes::Lanes;
use super::parameters::{Births, REQUEST_BYTES, StepParameters, StepReadbacks};
use super::shard::{Shard, StepPipelines};
use super::{CounterDraw, PoolBuffers};
use crate::Result;
use crate::effect::Event;
use crate::emission::{BirthRequest, Schedule, Step};
use crate::error::within_limit;
use crate::gpu::{Bindings, CommandList, FrameContext};

/// Over all the instances of one effect.
const MAX_PARTICLES: u64 = 1 << 30;
/// A step tries at least this many births in a shard, however small.
/// Beyond twice its limit the rest are dropped unseen.
const LEAST_BIRTHS_TRIED: u32 = 1 << 16;

#[derive(Default)]
pub struct Pool {
    shards: Vec<Held>,
    /// Whether a shard must be made again, for a new pipelines, though it is large enough.
    is_outdated: bool,
    /// The most that any step has had in use.
    slots: u32,
}

struct Held {
    shard: Shard,
    room: u32,
    /// Never more than `room`, and never lowered, since that would evict particles.
    limit: u32,
}

/// What a step asks of a pool.
pub struct StepRequest<'a> {
    pub pipelines: &'a StepPipelines,
    pub schedule: &'a Schedule,
    pub step: &'a Step,
    pub instance_capacity: u32,
    pub slots: u32,
    pub inputs: Bindings,
    pub shift: Vec3,
    pub counter_draw: CounterDraw,
}

/// A step that is ready to be recorded. The pool is unchanged until it is committed.
pub struct PoolStep {
    pub commands: CommandList,
    /// As the step will leave them.
    pub shards: Vec<PoolBuffers>,
    readbacks: StepReadbacks,
    slots: u32,
    /// By shard: its limit, and what replaces it if it had to grow.
    changes: Vec<(u32, Option<Held>)>,
}

impl Pool {
    /// Keeps the particles for a pipelines with the same records, which may need other buffers beside them.
    pub fn change_pipelines(&mut self) {
        self.is_outdated = true;
    }

    pub fn shards(&self) -> impl Iterator<Item = PoolBuffers> {
        self.shards.iter().map(|held| held.shard.buffers(held.limit))
    }

    pub fn plan(&self, context: &mut FrameContext, request: &StepRequest) -> Result<PoolStep> {
        let wanted = u64::from(request.instance_capacity) * u64::from(request.slots);
        within_limit("particles in all instances of an effect", wanted, MAX_PARTICLES)?;
        // BirthRequests are the largest of the records that are kept for each particle.
        let largest_shard = context.gpu.max_records(REQUEST_BYTES);
        let lanes = Lanes::new(request.instance_capacity, largest_shard);
        let mut limits: Vec<_> = lanes.limits(request.slots).collect();
        limits.resize(limits.len().max(self.shards.len()), 0);
        limits.iter_mut().zip(&self.shards).for_each(|(limit, held)| *limit = held.limit.max(*limit));

        let mut plan = PoolStep {
            commands: CommandList::default(),
            shards: Vec::new(),
            readbacks: StepReadbacks::default(),
            slots: self.slots.max(request.slots),
            changes: Vec::new(),
        };
        let dealt = deal(&request.step.requests, lanes, limits.len());
        let (generations, largest_request) =
            (request.schedule.lineage().generations(), largest_request(request));
        let (is_in_lockstep, has_one_instance) = (request.step.is_in_lockstep, plan.slots <= 1);
        let mut steps = CommandList::default();
        for (index, (&limit, requests)) in limits.iter().zip(dealt).enumerate() {
            let old = self.shards.get(index);
            let mut new = None;
            let shard = match old {
                Some(old) if old.room >= limit && !self.is_outdated => &old.shard,
                _ => {
                    // Growing by half keeps the copying linear as instances are added one by one.
                    let grown =
                        |old: &Held| if old.room < limit { old.room + old.room / 2 } else { old.room };
                    let room = old.map_or(0, grown).min(largest_shard).max(limit);
                    let mut setup = CommandList::default();
                    let shard =
                        Shard::new(context, request.pipelines, room, old.map(|old| &old.shard), &mut setup)?;
                    plan.commands.alongside(setup);
                    &new.insert(Held { shard, room, limit }).shard
                }
            };
            let tried = (2 * limit).max(LEAST_BIRTHS_TRIED).min(largest_shard);
            let births = admit(context, &requests, tried, &mut plan.readbacks.dropped_on_cpu)?;
            let StepRequest { ref inputs, shift, counter_draw, .. } = *request;
            let parameters = StepParameters {
                inputs,
                shift,
                is_in_lockstep,
                has_one_instance,
                births,
                generations,
                largest_request,
                counter_draw,
            };
            steps.alongside(shard.step(
                context,
                request.pipelines,
                limit,
                &parameters,
                &mut plan.readbacks,
            )?);
            plan.shards.push(shard.buffers_after_step(limit));
            plan.changes.push((limit, new));
        }
        plan.commands.append(steps);
        Ok(plan)
    }

    /// Notes that the plan's command list has been recorded.
    pub fn commit(&mut self, plan: PoolStep) -> StepReadbacks {
        let mut old = std::mem::take(&mut self.shards).into_iter();
        for (limit, new) in plan.changes {
            self.shards.extend(new.or(old.next()).map(|held| Held { limit, ..held }));
        }
        self.shards.iter_mut().for_each(|held| held.shard.stepped());
        (self.is_outdated, self.slots) = (false, plan.slots);
        plan.readbacks
    }
}

/// Each shard's requests.
fn deal(requests: &[BirthRequest], lanes: Lanes, shards: usize) -> Vec<Cow<'_, [BirthRequest]>> {
    if shards == 1 {
        return vec![requests.into()];
    }
    let mut dealt = vec![Vec::new(); shards];
    requests.iter().flat_map(|request| lanes.deal(request)).for_each(|(shard, part)| dealt[shard].push(part));
    dealt.into_iter().map(Cow::from).collect()
}

/// Uploads the first `most` births of the requests, and counts the rest as dropped.
fn admit(
    context: &mut FrameContext,
    requests: &[BirthRequest],
    most: u32,
    dropped: &mut u64,
) -> Result<Option<Births>> {
    if requests.is_empty() {
        return Ok(None);
    }
    // Only those with a birth are written.
    let (mut admitted, mut births) = (context.start_upload(requests.len().min(most as usize))?, 0);
    for request in requests {
        let count = request.count.min(most - births);
        *dropped += u64::from(request.count - count);
        if count > 0 {
            // The last of a stream are those most likely to outlive the step.
            let skipped = if request.interval > 0.0 { request.count - count } else { 0 };
            admitted.extend(&[BirthRequest { births_before: births, ..request.part(skipped, count) }]);
            births += count;
        }
    }
    Ok((births > 0).then(|| Births { requests: admitted.written(), count: births }))
}

/// The most children of one kind that one parent can have in this step.
fn largest_request(StepRequest { schedule, step, .. }: &StepRequest) -> u32 {
    let kinds = schedule.effect().kinds.iter().enumerate();
    let links = kinds.filter_map(|(index, kind)| Some((index, kind.birth.parent.as_ref()?)));
    let sizes = links.map(|(index, link)| match link.on {
        Event::Life => step.longest.min(schedule.lineage().reach(index)) / link.interval() + 3.0,
        Event::Death | Event::Collision => link.count.max.round(),
    });
    sizes.fold(0.0, f32::max) as u32
}
