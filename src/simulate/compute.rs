//! The compute path. `glsl/simulate/status.glsl` explains how it keeps a pool dense in place.

use super::buffers::{Counts, PoolBuffers, Row, Status, copy, groups_of};
use super::parameters::{ByRecordLength, Overflow, PassParameters, StepPush};
use crate::Result;
use crate::gpu::{Bindings, Buffer, Command, CommandList, FrameContext, Gpu, Groups, Pipeline, Storage};
use crate::layout::{bytes, field, shader_struct};
use crate::shaders::constants::{
    CENSUS_ALL, COMPACT_COUNT_POOL, COMPACT_COUNT_REQUESTS, COMPACT_FILL_HOLES, COMPACT_FIND_MOVERS,
    SOURCE_INSTANCES, SOURCE_PARENTS, SOURCE_POOL, SOURCE_POOL_IN_LOCKSTEP,
};
use crate::shaders::{BySharing, Hook, Shape, Sharing, Variant, spirv};

shader_struct! {
    struct CompactPush {
        limit: u32,
        side: u32,
        batches: u32,
    }
}

/// What all shapes share.
pub struct Compaction {
    count_requests: Pipeline,
    count_pool: Pipeline,
    find_movers: ByRecordLength,
    fill_holes: ByRecordLength,
}

impl Compaction {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        let code = spirv!("compact.comp");
        Ok(Self {
            count_requests: Pipeline::compute(gpu, "count requests", &code, &[COMPACT_COUNT_REQUESTS])?,
            count_pool: Pipeline::compute(gpu, "count pool", &code, &[COMPACT_COUNT_POOL])?,
            find_movers: ByRecordLength::new(gpu, "find movers", &code, COMPACT_FIND_MOVERS)?,
            fill_holes: ByRecordLength::new(gpu, "fill holes", &code, COMPACT_FILL_HOLES)?,
        })
    }
}

pub struct Pipelines {
    pool: BySharing<Pipeline>,
    /// Only for effects so simple that looking up each particle's instance is much of their work.
    pool_in_lockstep: Option<Pipeline>,
    births: BySharing<Pipeline>,
    children: Option<Pipeline>,
}

impl Pipelines {
    pub fn new(gpu: &Gpu, Shape { variant, hooks, .. }: &Shape) -> Result<Self> {
        let code = hooks.link(spirv!("step.comp"), &[Hook::Birth, Hook::Update])?;
        let step =
            |name, job, variant: Variant| Pipeline::compute(gpu, name, &code, &variant.constants(job, 1, 0));
        let children = || step("spawn children", SOURCE_PARENTS, variant.shared(Sharing::ManyEffects));
        Ok(Self {
            pool: BySharing::new(variant, |variant| step("step pool", SOURCE_POOL, variant))?,
            pool_in_lockstep: variant
                .is_ballistic()
                .then(|| step("step pool", SOURCE_POOL_IN_LOCKSTEP, *variant))
                .transpose()?,
            births: BySharing::new(variant, |variant| step("spawn particles", SOURCE_INSTANCES, variant))?,
            children: (variant.child_kinds > 0).then(children).transpose()?,
        })
    }
}

pub struct Buffers {
    records: Buffer,
    owners: Option<Buffer>,
    holes: Buffer,
    pub counts: Counts,
    rows: u32,
    pub room: u32,
}

impl Buffers {
    /// The bytes of a record, of its owner if that is kept apart, and of its place in the list of holes.
    pub fn bytes_for_particle(variant: &Variant) -> [u64; 3] {
        let (word, rows) = (bytes::<u32>(), variant.record_rows());
        [u64::from(rows) * bytes::<Row>(), if rows == 2 { word } else { 0 }, word]
    }

    pub fn new(context: &mut FrameContext, variant: &Variant, room: u32, counts: Counts) -> Result<Self> {
        let [records, owners, holes] = Self::bytes_for_particle(variant).map(|each| each * u64::from(room));
        Ok(Self {
            records: context.buffer("particles", records)?,
            owners: (owners > 0).then(|| context.buffer("particles' owners", owners)).transpose()?,
            holes: context.buffer("holes", holes)?,
            counts,
            rows: variant.record_rows(),
            room,
        })
    }

    pub fn copy_from(&self, old: PoolBuffers) -> Vec<Command> {
        let kept = [(old.records, &self.records), (old.count(), &self.counts.status)];
        kept.into_iter()
            .chain(old.owners.zip(self.owners.as_ref()))
            .map(|(from, to)| copy(from, to.whole()))
            .collect()
    }

    pub fn particles(&self) -> PoolBuffers {
        let (records, owners) = (self.records.whole(), self.owners.as_ref().map(Buffer::whole));
        PoolBuffers {
            records,
            rows: self.rows,
            owners,
            limit: self.room,
            indirect: self.counts.pool.whole(),
            counter: None,
        }
    }

    /// Makes the counts true to what was copied.
    pub fn recount(
        &self,
        context: &mut FrameContext,
        shared: &Compaction,
        pass: &PassParameters,
        overflow: &mut Overflow,
    ) -> Result<CommandList> {
        let mut commands = CommandList::from(self.count_pool(context, shared)?);
        commands.then(self.read_dropped(context, overflow)?);
        commands.then(pass.census(context, CENSUS_ALL, self.particles(), &self.counts)?);
        Ok(commands)
    }

    pub fn step(
        &self,
        context: &mut FrameContext,
        (shared, pipelines): (&Compaction, &Pipelines),
        pass: &PassParameters,
        overflow: &mut Overflow,
    ) -> Result<CommandList> {
        let (work, push) = (self.counts.work.whole(), pass.push);
        let requests = |side: usize| pass.requests.map(|requests| requests[side]);
        let stepping = |side| self.bind(pass.inputs.clone()).write(Storage::CHILD_REQUESTS, requests(side));

        let in_lockstep = pipelines.pool_in_lockstep.as_ref().filter(|_| pass.is_in_lockstep);
        let pipeline = in_lockstep.unwrap_or(pipelines.pool.get(pass.sharing));
        let mut commands =
            CommandList::from(context.dispatch(pipeline, &stepping(0), &push, self.particles().groups())?);
        if let Some(births) = pass.births {
            let (pipeline, bindings) =
                (pipelines.births.get(pass.sharing), stepping(0).read(Storage::EMITTER_REQUESTS, births));
            commands.then(context.dispatch(
                pipeline,
                &bindings,
                &push,
                Groups::Covering(push.birth_count),
            )?);
        }
        for generation in 0..pass.request_rounds() {
            let (old, new) = (generation % 2, 1 - generation % 2);
            let counting = self.bind(Bindings::default()).write(Storage::WORK_COUNT, work);
            let count = CompactPush { limit: push.request_limit, side: old as u32, batches: pass.batches };
            commands.then(context.dispatch(&shared.count_requests, &counting, &count, Groups::ONE)?);
            let Some(requests) = requests(old) else { continue };
            let mut round = Vec::from_iter(pass.report(context, requests, work)?);
            if let Some(children) = pipelines.children.as_ref().filter(|_| generation < pass.generations) {
                let (bindings, push) = (
                    stepping(new).read(Storage::REQUESTS, requests),
                    StepPush { new_side: new as u32, ..push },
                );
                round.push(context.dispatch(children, &bindings, &push, groups_of(work))?);
            }
            commands.together(round);
        }

        commands.then(self.count_pool(context, shared)?);
        let call =
            context.call(shared.find_movers.get(&self.particles()), &self.bind(Bindings::default()), &())?;
        commands.then(Command::Dispatch(call.clone(), groups_of(work)));
        commands.then(Command::Dispatch(
            call.with_pipeline(shared.fill_holes.get(&self.particles())),
            groups_of(work),
        ));
        commands.then(self.read_dropped(context, overflow)?);
        Ok(commands)
    }

    fn count_pool(&self, context: &mut FrameContext, shared: &Compaction) -> Result<Command> {
        let bindings = self.bind(Bindings::default()).write(Storage::WORK_COUNT, self.counts.work.whole());
        let push = CompactPush { limit: self.room, ..CompactPush::default() };
        context.dispatch(
            &shared.count_pool,
            &bindings.write(Storage::POOL_COUNT, self.counts.pool.whole()),
            &push,
            Groups::ONE,
        )
    }

    fn read_dropped(&self, context: &mut FrameContext, overflow: &mut Overflow) -> Result<Command> {
        let (readback, command) =
            context.read_back(self.counts.status.whole().field(field!(Status, dropped)))?;
        overflow.counted.push(readback);
        Ok(command)
    }

    fn bind(&self, bindings: Bindings) -> Bindings {
        // Without owners, their binding is left to the arrays.
        let owners = self.owners.iter();
        owners
            .fold(bindings, |bindings, owners| bindings.write(Storage::OWNERS, owners.whole()))
            .write(Storage::PARTICLES, self.records.whole())
            .write(Storage::HOLES, self.holes.whole())
            .write(Storage::STATUS, self.counts.status.whole())
    }
}
