//! The compute path. `glsl/simulate/status.glsl` explains how it keeps a pool dense in place.

use super::buffers::{Counts, IndirectCount, PoolBuffers, Row, Status, groups_of};
use super::parameters::{Overflow, PassParameters, StepPush};
use crate::Result;
use crate::gpu::{Account, Bindings, Buffer, CommandList, FrameContext, Groups, Storage};
use crate::layout::{bytes, field, shader_struct};
use crate::pipeline::{Kernel, StepSource};
use crate::shaders::{RecordLayout, Variant};

shader_struct! {
    struct CompactPush {
        limit: u32,
    }
}

pub struct Buffers {
    records: Buffer,
    owners: Option<Buffer>,
    holes: Buffer,
    pub counts: Counts,
    layout: RecordLayout,
    pub room: u32,
}

impl Buffers {
    /// The bytes of a record, of its owner if that is kept apart, and of its place in the list of holes.
    pub fn bytes_for_particle(variant: &Variant) -> [u64; 3] {
        let (word, rows) = (bytes::<u32>(), variant.records().rows());
        [u64::from(rows) * bytes::<Row>(), if rows == 2 { word } else { 0 }, word]
    }

    /// Its buffers, but for the counts.
    pub fn all(&self) -> impl Iterator<Item = &Buffer> {
        [&self.records, &self.holes].into_iter().chain(&self.owners)
    }

    pub fn new(context: &mut FrameContext, variant: &Variant, room: u32, counts: Counts) -> Result<Self> {
        let [records, owners, holes] = Self::bytes_for_particle(variant).map(|each| each * u64::from(room));
        Ok(Self {
            records: context.buffer(Account::Particles, "particles", records)?,
            owners: (owners > 0)
                .then(|| context.buffer(Account::Particles, "particles' owners", owners))
                .transpose()?,
            holes: context.buffer(Account::Particles, "holes", holes)?,
            counts,
            layout: variant.records(),
            room,
        })
    }

    pub fn particles(&self) -> PoolBuffers {
        let (records, owners) = (self.records.whole(), self.owners.as_ref().map(Buffer::whole));
        PoolBuffers {
            records,
            layout: self.layout,
            owners,
            limit: self.room,
            indirect: self.counts.pool.whole(),
            counter: None,
        }
    }

    pub fn step(
        &self,
        context: &mut FrameContext,
        pass: &PassParameters,
        overflow: &mut Overflow,
    ) -> Result<CommandList> {
        let (generations, push) = (self.counts.status.whole().field(field!(Status, generations)), pass.push);
        let requests = |generation: usize| pass.requests.map(|requests| requests[generation % 2]);
        let stepping = |generation: usize| {
            self.bind(pass.inputs.clone()).write(Storage::CHILD_REQUESTS, requests(generation))
        };
        let key = |source: StepSource| pass.keys(source).particles;

        let groups = self.particles().groups();
        let mut commands =
            CommandList::from(pass.dispatch(context, key(pass.pool_source), &stepping(0), &push, groups)?);
        if let Some(births) = pass.births {
            let (bindings, groups) =
                (stepping(0).read(Storage::EMITTER_REQUESTS, births), Groups::Covering(push.birth_count));
            commands.then(pass.dispatch(context, key(StepSource::Instances), &bindings, &push, groups)?);
        }
        for generation in 0..pass.request_rounds() {
            let Some(requests) = requests(generation) else { continue };
            commands.together(pass.report(context, requests, (generations, generation))?);
            if generation < pass.generations {
                let bindings = stepping(generation + 1).read(Storage::REQUESTS, requests);
                let push = StepPush { generation: generation as u32 + 1, ..push };
                let groups = groups_of(IndirectCount::at(generations, generation));
                commands.then(pass.dispatch(context, key(StepSource::Parents), &bindings, &push, groups)?);
            }
        }
        commands.append(self.compact(context, pass, overflow)?);
        Ok(commands)
    }

    /// Fills the holes that are left, and brings the counts up to date.
    pub fn compact(
        &self,
        context: &mut FrameContext,
        pass: &PassParameters,
        overflow: &mut Overflow,
    ) -> Result<CommandList> {
        let [status, pool, work] =
            [&self.counts.status, &self.counts.pool, &self.counts.work].map(Buffer::whole);
        let (bindings, rows) = (self.bind(Bindings::default()), self.layout.rows());
        let finding = bindings.clone().write(Storage::WORK_COUNT, work).write(Storage::POOL_COUNT, pool);
        let (push, deaths) =
            (CompactPush { limit: self.room }, Groups::Indirect(status.field(field!(Status, death_groups))));
        let mut commands = CommandList::from(pass.dispatch(
            context,
            Kernel::FindMovers { rows },
            &finding,
            &push,
            deaths,
        )?);
        commands.then(pass.dispatch(context, Kernel::FillHoles { rows }, &bindings, &(), groups_of(work))?);
        let (dropped, copy) = context.read_back(status.field(field!(Status, dropped)))?;
        overflow.counted.push(dropped);
        commands.then(copy);
        Ok(commands)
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
