//! A pool's buffers, on whichever path.

use super::buffers::Counts;
use super::parameters::{Overflow, PassParameters, REQUEST_BYTES};
use super::{PoolBuffers, compute, feedback};
use crate::Result;
use crate::gpu::{Command, CommandList, FrameContext, Gpu};
use crate::shaders::Variant;

#[expect(clippy::large_enum_variant, reason = "it is always behind an `Arc`")]
pub enum PoolStorage {
    Feedback(feedback::Buffers),
    Compute(compute::Buffers),
}

impl PoolStorage {
    /// With its share of the buffers for parents' requests.
    pub fn bytes_for_particle(is_feedback: bool, variant: &Variant) -> u64 {
        let own = if is_feedback {
            feedback::Buffers::bytes_for_particle(variant)
        } else {
            compute::Buffers::bytes_for_particle(variant).iter().sum()
        };
        own + if variant.requests_in_slice() > 0 { 2 * REQUEST_BYTES } else { 0 }
    }

    /// The most particles of one pool. Requests are the largest of the records that are kept for each.
    pub fn max_room(gpu: &Gpu) -> u32 {
        gpu.max_records(REQUEST_BYTES)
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

    /// Between clearing it and a first pass with `is_copied`.
    pub fn copy_from(&self, old: PoolBuffers) -> Vec<Command> {
        match self {
            Self::Feedback(buffers) => buffers.copy_from(old),
            Self::Compute(buffers) => buffers.copy_from(old),
        }
    }

    pub fn step(
        &self,
        context: &mut FrameContext,
        (side, is_copied): (usize, bool),
        pass: &PassParameters,
        overflow: &mut Overflow,
    ) -> Result<CommandList> {
        let mut commands = CommandList::default();
        match self {
            Self::Feedback(buffers) => {
                if is_copied {
                    commands.then(buffers.recount(context, pass)?);
                }
                commands.append(buffers.step(context, side % 2, pass, overflow)?);
            }
            Self::Compute(buffers) => {
                if is_copied {
                    commands = buffers.recount(context, pass, overflow)?;
                }
                commands.append(buffers.step(context, pass, overflow)?);
            }
        }
        Ok(commands)
    }
}
