//! One buffer's worth of a pool, on whichever path.

use super::parameters::{StepParameters, StepReadbacks};
use super::{CapturePass, PoolBuffers, compute, feedback};
use crate::Result;
use crate::gpu::{CommandList, FrameContext, Gpu};
use crate::shaders::{Hooks, Variant};

/// The pipelines that step one effect.
pub enum StepPipelines {
    Feedback(feedback::Pipelines),
    Compute(compute::Pipelines),
}

impl StepPipelines {
    /// `capture` is there on the feedback path.
    pub fn new(gpu: &Gpu, capture: Option<&CapturePass>, variant: &Variant, hooks: &Hooks) -> Result<Self> {
        match capture {
            Some(space) => feedback::Pipelines::new(gpu, space, variant, hooks).map(Self::Feedback),
            None => compute::Pipelines::new(gpu, variant, hooks).map(Self::Compute),
        }
    }
}

pub enum Shard {
    Feedback(feedback::Shard),
    Compute(compute::Shard),
}

impl Shard {
    /// An empty shard with room for `room` particles, or one with the particles of `old`.
    pub fn new(
        context: &mut FrameContext,
        pipelines: &StepPipelines,
        room: u32,
        old: Option<&Self>,
        commands: &mut CommandList,
    ) -> Result<Self> {
        let old = old.map(|old| old.buffers(0));
        match pipelines {
            StepPipelines::Feedback(pipelines) => {
                feedback::Shard::new(context, pipelines, room, old, commands).map(Self::Feedback)
            }
            StepPipelines::Compute(pipelines) => {
                compute::Shard::new(context, pipelines, room, old, commands).map(Self::Compute)
            }
        }
    }

    pub fn buffers(&self, limit: u32) -> PoolBuffers {
        match self {
            Self::Feedback(shard) => shard.buffers_in(0, limit),
            Self::Compute(shard) => shard.buffers(limit),
        }
    }

    pub fn buffers_after_step(&self, limit: u32) -> PoolBuffers {
        match self {
            Self::Feedback(shard) => shard.buffers_in(1, limit),
            Self::Compute(shard) => shard.buffers(limit),
        }
    }

    pub fn step(
        &self,
        context: &mut FrameContext,
        pipelines: &StepPipelines,
        limit: u32,
        parameters: &StepParameters,
        readbacks: &mut StepReadbacks,
    ) -> Result<CommandList> {
        match (self, pipelines) {
            (Self::Feedback(shard), StepPipelines::Feedback(pipelines)) => {
                shard.step(context, pipelines, limit, parameters, readbacks)
            }
            (Self::Compute(shard), StepPipelines::Compute(pipelines)) => {
                shard.step(context, pipelines, limit, parameters, readbacks)
            }
            _ => Err(crate::Error::Invalid("a pool cannot change its path".into())),
        }
    }

    /// Notes that the command list from [`step`](Self::step) has been recorded.
    pub fn stepped(&mut self) {
        if let Self::Feedback(shard) = self {
            shard.swap();
        }
    }
}
