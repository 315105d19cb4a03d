//! The compute path. `glsl/simulate/status.glsl` explains how it keeps a pool dense in place.

use super::{BROOD_BYTES, Order, Population, Receipt, TALLY_BYTES, groups_of, read_back, record_bytes};
use crate::Result;
use crate::gpu::{Bindings, Buffer, Command, Gpu, Groups, Pipeline, Script, Storage, Work};
use crate::shaders::constants::*;
use crate::shaders::{Hook, Hooks, Variant, spirv};

/// `Status` in `glsl/simulate/status.glsl`, which starts with the count and the dropped births.
const STATUS_BYTES: u64 = 48;

pub struct Pipelines {
    variant: Variant,
    step_pool: Pipeline,
    /// Only for effects so simple that looking up each particle's instance is much of their work.
    step_in_lockstep: Option<Pipeline>,
    step_births: Pipeline,
    settle_pool: Pipeline,
    find_movers: Pipeline,
    fill_holes: Pipeline,
    children: Option<ChildPipelines>,
}

struct ChildPipelines {
    settle_broods: Pipeline,
    step: Pipeline,
}

impl Pipelines {
    pub fn new(gpu: &Gpu, variant: &Variant, hooks: &Hooks) -> Result<Self> {
        let step_code = hooks.link(spirv!("step.comp"), &[Hook::Birth, Hook::Update])?;
        let step = |name, job| Pipeline::compute(gpu, name, &step_code, &variant.constants(job, 1));
        let settle =
            |name, job| Pipeline::compute(gpu, name, &spirv!("settle.comp"), &variant.constants(job, 1));
        let children = || -> Result<_> {
            Ok(ChildPipelines {
                settle_broods: settle("count broods", SETTLE_BROODS)?,
                step: step("bear children", SOURCE_PARENTS)?,
            })
        };
        Ok(Self {
            variant: *variant,
            step_pool: step("step pool", SOURCE_POOL)?,
            step_in_lockstep: variant
                .only_coasts()
                .then(|| step("step pool", SOURCE_POOL_IN_LOCKSTEP))
                .transpose()?,
            step_births: step("bear particles", SOURCE_INSTANCES)?,
            settle_pool: settle("count pool", SETTLE_POOL)?,
            find_movers: settle("find movers", SETTLE_FIND_MOVERS)?,
            fill_holes: settle("fill holes", SETTLE_FILL_HOLES)?,
            children: (variant.child_kinds > 0).then(children).transpose()?,
        })
    }
}

pub struct Shard {
    records: Buffer,
    owners: Option<Buffer>,
    holes: Buffer,
    status: Buffer,
    pool_tally: Buffer,
    work_tally: Buffer,
    /// One generation's are read while the next one's are written.
    broods: Option<[Buffer; 2]>,
}

impl Shard {
    pub(super) fn new(
        work: &mut Work,
        pipelines: &Pipelines,
        room: u32,
        old: Option<Population>,
        script: &mut Script,
    ) -> Result<Self> {
        let (room, variant) = (u64::from(room), &pipelines.variant);
        let mut broods = || work.buffer("broods", room * BROOD_BYTES);
        let shard = Self {
            broods: if pipelines.children.is_some() { Some([broods()?, broods()?]) } else { None },
            records: work.buffer("particles", room * record_bytes(variant))?,
            owners: (!variant.uses(USES_WIDE_RECORDS))
                .then(|| work.buffer("particles' owners", room * 4))
                .transpose()?,
            holes: work.buffer("holes", room * 4)?,
            status: work.buffer("pool status", STATUS_BYTES)?,
            pool_tally: work.buffer("pool tally", TALLY_BYTES)?,
            work_tally: work.buffer("work tally", TALLY_BYTES)?,
        };
        script.together([&shard.status, &shard.pool_tally].map(|buffer| Command::Fill(buffer.whole(), 0)));
        if let Some(old) = old {
            let kept =
                [(old.records, &shard.records), (old.tally, &shard.pool_tally), (old.count(), &shard.status)];
            let kept = kept.into_iter().chain(old.owners.zip(shard.owners.as_ref()));
            script.together(kept.map(|(from, to)| Command::Copy { from, to: to.whole() }));
        }
        Ok(shard)
    }

    pub(super) fn population(&self, limit: u32) -> Population {
        let owners = self.owners.as_ref().map(Buffer::whole);
        Population {
            records: self.records.whole(),
            owners,
            limit,
            tally: self.pool_tally.whole(),
            counter: None,
        }
    }

    pub(super) fn step(
        &self,
        work: &mut Work,
        pipelines: &Pipelines,
        limit: u32,
        order: &Order,
        receipt: &mut Receipt,
    ) -> Result<Script> {
        let mut script = Script::default();
        let (pool_tally, work_tally) = (self.pool_tally.whole(), self.work_tally.whole());
        let broods = |side: usize| self.broods.as_ref().map(|broods| broods[side].whole());
        let stepping = |side| self.bind(order.inputs.clone()).write(Storage::NEW_BROODS, broods(side));
        let counting = self.bind(Bindings::default()).write(Storage::NEW_BROODS, work_tally);

        let push = order.push(limit, 0);
        let step_pool = pipelines.step_in_lockstep.as_ref().filter(|_| order.is_in_lockstep);
        script.then(work.dispatch(
            step_pool.unwrap_or(&pipelines.step_pool),
            &stepping(0),
            &push,
            groups_of(pool_tally),
        )?);
        if let Some(births) = order.births {
            let bindings = stepping(0).read(Storage::BROODS, births.broods);
            script.then(work.dispatch(
                &pipelines.step_births,
                &bindings,
                &push,
                Groups::Covering(births.count),
            )?);
        }
        if let Some(children) = &pipelines.children {
            for (old, new) in (0..order.generations).map(|generation| (generation % 2, 1 - generation % 2)) {
                let push = [order.brood_limit(limit), old as u32, order.litters(MAX_LITTER)];
                script.then(work.dispatch(&children.settle_broods, &counting, &push, Groups::ONE)?);
                let bindings = stepping(new).read(Storage::BROODS, broods(old));
                script.then(work.dispatch(
                    &children.step,
                    &bindings,
                    &order.push(limit, new),
                    groups_of(work_tally),
                )?);
            }
        }

        let counting = counting.write(Storage::BROODS, pool_tally);
        script.then(work.dispatch(&pipelines.settle_pool, &counting, &[limit], Groups::ONE)?);
        for pipeline in [&pipelines.find_movers, &pipelines.fill_holes] {
            script.then(work.dispatch(
                pipeline,
                &self.bind(Bindings::default()),
                &[],
                groups_of(work_tally),
            )?);
        }
        let status = self.status.whole();
        let alive = read_back(work, status.part(0, 4), &mut receipt.alive)?;
        script.together([alive, read_back(work, status.part(4, 4), &mut receipt.dropped)?]);
        Ok(script)
    }

    fn bind(&self, bindings: Bindings) -> Bindings {
        bindings
            .write(Storage::PARTICLES, self.records.whole())
            .write(Storage::OWNERS, self.owners.as_ref().map(Buffer::whole))
            .write(Storage::HOLES, self.holes.whole())
            .write(Storage::STATUS, self.status.whole())
    }
}
