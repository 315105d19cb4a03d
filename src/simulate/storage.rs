//! A pool's buffers, on whichever path.

use super::buffers::{Counts, Row, Status, copy};
use super::parameters::{Overflow, PassParameters, REQUEST_BYTES};
use super::{PoolBuffers, compute, feedback};
use crate::Result;
use crate::effect::lifetimes::Lifetimes;
use crate::gpu::{Bindings, Buffer, Command, CommandList, FrameContext, Gpu, Groups, Slice, Storage};
use crate::layout::{bytes, field, shader_struct};
use crate::pipeline::{Census, Kernel, Pipelines};
use crate::shaders::Variant;

shader_struct! {
    /// `glsl/simulate/convert.comp` says what these mean.
    struct ConvertPush {
        limit: u32,
        has_counter: u32,
    }
}

#[expect(clippy::large_enum_variant, reason = "it is always behind an `Arc`")]
pub enum PoolStorage {
    Feedback(feedback::Buffers),
    Compute(compute::Buffers),
}

impl PoolStorage {
    /// The bytes that a pool of this variant has for each particle.
    pub fn bytes_for_particle(is_feedback: bool, variant: &Variant) -> u64 {
        if is_feedback {
            feedback::Buffers::bytes_for_particle(variant)
        } else {
            compute::Buffers::bytes_for_particle(variant).iter().sum()
        }
    }

    /// Adds a particle's share of the two buffers for parents' requests.
    pub fn bytes_with_requests(is_feedback: bool, variant: &Variant, lifetimes: &Lifetimes) -> u64 {
        Self::bytes_for_particle(is_feedback, variant)
            + (lifetimes.request_share * 2.0 * REQUEST_BYTES as f64).ceil() as u64
    }

    /// The most particles of one pool. One binding must hold their records, and another a request for each.
    pub fn max_room(gpu: &Gpu, variant: &Variant) -> u32 {
        gpu.max_records(REQUEST_BYTES.max(u64::from(variant.records().rows()) * bytes::<Row>()))
    }

    /// Tells debuggers which effects its particles are of.
    pub fn name_after(&self, gpu: &Gpu, effects: &str) {
        let Counts { status, pool, work, .. } = self.counts();
        let own: Vec<&Buffer> = match self {
            Self::Feedback(buffers) => buffers.all().collect(),
            Self::Compute(buffers) => buffers.all().collect(),
        };
        own.into_iter().chain([status, pool, work]).for_each(|buffer| buffer.name_after(gpu, effects));
    }

    pub fn new(context: &mut FrameContext, variant: &Variant, room: u32, slots: u32) -> Result<Self> {
        let counts = Counts::new(context, slots)?;
        match context.gpu.captures() {
            true => feedback::Buffers::new(context, variant, room, counts).map(Self::Feedback),
            false => compute::Buffers::new(context, variant, room, counts).map(Self::Compute),
        }
    }

    pub fn room(&self) -> u32 {
        self.particles(0).limit
    }

    pub fn counts(&self) -> &Counts {
        match self {
            Self::Feedback(buffers) => &buffers.counts,
            Self::Compute(buffers) => &buffers.counts,
        }
    }

    /// `side` counts the passes since it was cleared. The feedback path changes buffers with each.
    pub fn particles(&self, side: usize) -> PoolBuffers {
        match self {
            Self::Feedback(buffers) => buffers.particles(side % 2),
            Self::Compute(buffers) => buffers.particles(),
        }
    }

    pub fn clear(&self) -> Vec<Command> {
        let counts = self.counts().clear().into_iter();
        if let Self::Feedback(buffers) = self {
            counts.chain(buffers.clear()).collect()
        } else {
            counts.collect()
        }
    }

    /// Takes over the particles of an older pool. The commands come between clearing it and a [`recount`](Self::recount).
    pub fn copy_from(
        &self,
        context: &mut FrameContext,
        pipelines: &Pipelines,
        old: PoolBuffers,
        table: Slice,
    ) -> Result<CommandList> {
        let (new, mut commands) = (self.particles(0), CommandList::default());
        commands.together([copy(old.count(), self.counts().status.whole().field(field!(Status, count)))]);
        if old.layout == new.layout {
            let pairs =
                [Some((old.records, new.records)), old.owners.zip(new.owners), old.counter.zip(new.counter)];
            commands.together(pairs.into_iter().flatten().map(|(from, to)| copy(from, to)));
            return Ok(commands);
        }
        let bindings = old.bind(Bindings::default()).read(Storage::TABLE, table);
        let bindings =
            bindings.write(Storage::NEW_PARTICLES, new.records).write(Storage::NEW_OWNERS, new.owners);
        let push = ConvertPush { limit: new.limit, has_counter: new.counter.is_some().into() };
        let convert = pipelines.get(context.gpu, Kernel::Convert { from: old.layout, rows: new.rows() })?;
        commands.together([context.dispatch(
            &convert,
            &bindings.write(Storage::COUNTER, new.counter),
            &push,
            Groups::Covering(old.limit),
        )?]);
        Ok(commands)
    }

    /// Counts the particles anew, after they have been copied or some of their slots have moved. It gives them their new slots too.
    pub fn recount(
        &self,
        context: &mut FrameContext,
        side: usize,
        pass: &PassParameters,
        overflow: &mut Overflow,
    ) -> Result<CommandList> {
        let mut commands = match self {
            Self::Feedback(_) => CommandList::default(),
            Self::Compute(buffers) => buffers.compact(context, pass, overflow)?,
        };
        commands.then(Command::Fill(self.counts().by_slot()[0], 0));
        commands.then(pass.census(context, Census::All, self.particles(side), self.counts())?);
        Ok(commands)
    }

    pub fn step(
        &self,
        context: &mut FrameContext,
        side: usize,
        pass: &PassParameters,
        overflow: &mut Overflow,
    ) -> Result<CommandList> {
        match self {
            Self::Feedback(buffers) => buffers.step(context, side % 2, pass, overflow),
            Self::Compute(buffers) => buffers.step(context, pass, overflow),
        }
    }
}
