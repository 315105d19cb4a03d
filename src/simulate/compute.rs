//! The compute path. `glsl/simulate/status.glsl` explains how it keeps a pool dense in place.

use super::buffers::{IndirectCount, PoolBuffers, Row, groups_of};
use super::parameters::{REQUEST_BYTES, StepParameters, StepReadbacks, read_back};
use crate::Result;
use crate::gpu::{Bindings, Buffer, Command, CommandList, FrameContext, Gpu, Groups, Pipeline, Storage};
use crate::layout::{bytes, field, shader_struct};
use crate::shaders::constants::{
    COMPACT_COUNT_POOL, COMPACT_COUNT_REQUESTS, COMPACT_FILL_HOLES, COMPACT_FIND_MOVERS, MAX_BATCH,
    SOURCE_INSTANCES, SOURCE_PARENTS, SOURCE_POOL, SOURCE_POOL_IN_LOCKSTEP, USES_WIDE_RECORDS,
};
use crate::shaders::{Hook, Hooks, Variant, spirv};

shader_struct! {
    /// `glsl/simulate/status.glsl` says what these mean.
    struct Status {
        count: u32,
        dropped: u32,
        deaths: u32,
        births: u32,
        request_counts: [u32; 2],
        requests_to_spawn: u32,
        requests_lost: u32,
        holes_left: u32,
        movers_found: u32,
        movers_placed: u32,
    }
}

shader_struct! {
    struct CompactPush {
        limit: u32,
        side: u32,
        batches: u32,
    }
}

fn record_bytes(variant: &Variant) -> u64 {
    bytes::<Row>() * if variant.uses(USES_WIDE_RECORDS) { 3 } else { 2 }
}

pub struct Pipelines {
    variant: Variant,
    step_pool: Pipeline,
    /// Only for effects so simple that looking up each particle's instance is much of their work.
    step_in_lockstep: Option<Pipeline>,
    step_births: Pipeline,
    count_pool: Pipeline,
    find_movers: Pipeline,
    fill_holes: Pipeline,
    children: Option<ChildPipelines>,
}

struct ChildPipelines {
    count_requests: Pipeline,
    step: Pipeline,
}

impl Pipelines {
    pub fn new(gpu: &Gpu, variant: &Variant, hooks: &Hooks) -> Result<Self> {
        let step_code = hooks.link(spirv!("step.comp"), &[Hook::Birth, Hook::Update])?;
        let step = |name, job| Pipeline::compute(gpu, name, &step_code, &variant.constants(job, 1));
        let compact =
            |name, job| Pipeline::compute(gpu, name, &spirv!("compact.comp"), &variant.constants(job, 1));
        let children = || -> Result<_> {
            Ok(ChildPipelines {
                count_requests: compact("count requests", COMPACT_COUNT_REQUESTS)?,
                step: step("spawn children", SOURCE_PARENTS)?,
            })
        };
        Ok(Self {
            variant: *variant,
            step_pool: step("step pool", SOURCE_POOL)?,
            step_in_lockstep: variant
                .is_ballistic()
                .then(|| step("step pool", SOURCE_POOL_IN_LOCKSTEP))
                .transpose()?,
            step_births: step("spawn particles", SOURCE_INSTANCES)?,
            count_pool: compact("count pool", COMPACT_COUNT_POOL)?,
            find_movers: compact("find movers", COMPACT_FIND_MOVERS)?,
            fill_holes: compact("fill holes", COMPACT_FILL_HOLES)?,
            children: (variant.child_kinds > 0).then(children).transpose()?,
        })
    }
}

pub struct Shard {
    records: Buffer,
    owners: Option<Buffer>,
    holes: Buffer,
    status: Buffer,
    pool_indirect: Buffer,
    work_indirect: Buffer,
    /// One generation's are read while the next one's are written.
    requests: Option<[Buffer; 2]>,
}

impl Shard {
    pub(super) fn new(
        context: &mut FrameContext,
        pipelines: &Pipelines,
        room: u32,
        old: Option<PoolBuffers>,
        commands: &mut CommandList,
    ) -> Result<Self> {
        let (room, variant) = (u64::from(room), &pipelines.variant);
        let mut requests = || context.buffer("requests", room * REQUEST_BYTES);
        let shard = Self {
            requests: if pipelines.children.is_some() { Some([requests()?, requests()?]) } else { None },
            records: context.buffer("particles", room * record_bytes(variant))?,
            owners: (!variant.uses(USES_WIDE_RECORDS))
                .then(|| context.buffer("particles' owners", room * bytes::<u32>()))
                .transpose()?,
            holes: context.buffer("holes", room * bytes::<u32>())?,
            status: context.buffer("pool status", bytes::<Status>())?,
            pool_indirect: context.buffer("pool indirect", bytes::<IndirectCount>())?,
            work_indirect: context.buffer("context indirect", bytes::<IndirectCount>())?,
        };
        commands
            .together([&shard.status, &shard.pool_indirect].map(|buffer| Command::Fill(buffer.whole(), 0)));
        if let Some(old) = old {
            let kept = [
                (old.records, &shard.records),
                (old.indirect, &shard.pool_indirect),
                (old.count(), &shard.status),
            ];
            let kept = kept.into_iter().chain(old.owners.zip(shard.owners.as_ref()));
            commands.together(kept.map(|(from, to)| Command::Copy { from, to: to.whole() }));
        }
        Ok(shard)
    }

    pub(super) fn buffers(&self, limit: u32) -> PoolBuffers {
        let owners = self.owners.as_ref().map(Buffer::whole);
        PoolBuffers {
            records: self.records.whole(),
            owners,
            limit,
            indirect: self.pool_indirect.whole(),
            counter: None,
        }
    }

    pub(super) fn step(
        &self,
        context: &mut FrameContext,
        pipelines: &Pipelines,
        limit: u32,
        parameters: &StepParameters,
        readbacks: &mut StepReadbacks,
    ) -> Result<CommandList> {
        let mut commands = CommandList::default();
        let (pool_indirect, work_indirect) = (self.pool_indirect.whole(), self.work_indirect.whole());
        let requests = |side: usize| self.requests.as_ref().map(|requests| requests[side].whole());
        let stepping =
            |side| self.bind(parameters.inputs.clone()).write(Storage::CHILD_REQUESTS, requests(side));
        let counting = self.bind(Bindings::default()).write(Storage::WORK_COUNT, work_indirect);

        let push = parameters.push(limit, 0);
        let step_pool = pipelines.step_in_lockstep.as_ref().filter(|_| parameters.is_in_lockstep);
        commands.then(context.dispatch(
            step_pool.unwrap_or(&pipelines.step_pool),
            &stepping(0),
            &push,
            groups_of(pool_indirect),
        )?);
        if let Some(births) = parameters.births {
            let bindings = stepping(0).read(Storage::REQUESTS, births.requests);
            commands.then(context.dispatch(
                &pipelines.step_births,
                &bindings,
                &push,
                Groups::Covering(births.count),
            )?);
        }
        if let Some(children) = &pipelines.children {
            for (old, new) in
                (0..parameters.generations).map(|generation| (generation % 2, 1 - generation % 2))
            {
                let push = CompactPush {
                    limit: parameters.request_limit(limit),
                    side: old as u32,
                    batches: parameters.batches(MAX_BATCH),
                };
                commands.then(context.dispatch(&children.count_requests, &counting, &push, Groups::ONE)?);
                let bindings = stepping(new).read(Storage::REQUESTS, requests(old));
                commands.then(context.dispatch(
                    &children.step,
                    &bindings,
                    &parameters.push(limit, new),
                    groups_of(work_indirect),
                )?);
            }
        }

        let counting = counting.write(Storage::POOL_COUNT, pool_indirect);
        commands.then(context.dispatch(
            &pipelines.count_pool,
            &counting,
            &CompactPush { limit, ..CompactPush::default() },
            Groups::ONE,
        )?);
        for pipeline in [&pipelines.find_movers, &pipelines.fill_holes] {
            commands.then(context.dispatch(
                pipeline,
                &self.bind(Bindings::default()),
                &(),
                groups_of(work_indirect),
            )?);
        }
        let status = self.status.whole();
        let alive = read_back(context, status.field(field!(Status, count)), &mut readbacks.alive)?;
        commands.together([
            alive,
            read_back(context, status.field(field!(Status, dropped)), &mut readbacks.dropped)?,
        ]);
        Ok(commands)
    }

    fn bind(&self, bindings: Bindings) -> Bindings {
        bindings
            .write(Storage::PARTICLES, self.records.whole())
            .write(Storage::OWNERS, self.owners.as_ref().map(Buffer::whole))
            .write(Storage::HOLES, self.holes.whole())
            .write(Storage::STATUS, self.status.whole())
    }
}
