//! The compute path. `glsl/simulate/status.glsl` explains how it keeps a pool dense in place.

use super::buffers::{Counts, PoolBuffers, Row, Status, groups_of};
use super::parameters::{Overflow, PassParameters, StepPush};
use crate::Result;
use crate::gpu::{Account, Bindings, Buffer, Command, CommandList, FrameContext, Groups, Storage};
use crate::layout::{bytes, field, shader_struct};
use crate::pipeline::{Kernel, StepSource};
use crate::shaders::{RecordLayout, Variant};

shader_struct! {
    struct CompactPush {
        limit: u32,
        side: u32,
        batches: u32,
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

    /// Makes the counts true to what was copied.
    pub fn recount(
        &self,
        context: &mut FrameContext,
        pass: &PassParameters,
        overflow: &mut Overflow,
    ) -> Result<CommandList> {
        let mut commands = CommandList::from(self.count_pool(context, pass)?);
        commands.then(self.read_dropped(context, overflow)?);
        Ok(commands)
    }

    pub fn step(
        &self,
        context: &mut FrameContext,
        pass: &PassParameters,
        overflow: &mut Overflow,
    ) -> Result<CommandList> {
        let (work, push) = (self.counts.work.whole(), pass.push);
        let requests = |side: usize| pass.requests.map(|requests| requests[side]);
        let stepping = |side| self.bind(pass.inputs.clone()).write(Storage::CHILD_REQUESTS, requests(side));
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
            let (old, new) = (generation % 2, 1 - generation % 2);
            let counting = self.bind(Bindings::default()).write(Storage::WORK_COUNT, work);
            let count = CompactPush { limit: push.request_limit, side: old as u32, batches: pass.batches };
            commands.then(pass.dispatch(context, Kernel::CountRequests, &counting, &count, Groups::ONE)?);
            let Some(requests) = requests(old) else { continue };
            let mut round = Vec::from_iter(pass.report(context, requests, work)?);
            if generation < pass.generations {
                let (bindings, push) = (
                    stepping(new).read(Storage::REQUESTS, requests),
                    StepPush { new_side: new as u32, ..push },
                );
                round.push(pass.dispatch(
                    context,
                    key(StepSource::Parents),
                    &bindings,
                    &push,
                    groups_of(work),
                )?);
            }
            commands.together(round);
        }

        commands.then(self.count_pool(context, pass)?);
        let [find, fill] =
            [Kernel::FindMovers { rows: self.layout.rows() }, Kernel::FillHoles { rows: self.layout.rows() }]
                .map(|kernel| pass.pipelines.get(context.gpu, kernel));
        let call = context.call(&*find?, &self.bind(Bindings::default()), &())?;
        commands.then(Command::Dispatch(call.clone(), groups_of(work)));
        commands.then(Command::Dispatch(call.with_pipeline(&*fill?), groups_of(work)));
        commands.then(self.read_dropped(context, overflow)?);
        Ok(commands)
    }

    fn count_pool(&self, context: &mut FrameContext, pass: &PassParameters) -> Result<Command> {
        let bindings = self.bind(Bindings::default()).write(Storage::WORK_COUNT, self.counts.work.whole());
        let push = CompactPush { limit: self.room, ..CompactPush::default() };
        pass.dispatch(
            context,
            Kernel::CountPool,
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
