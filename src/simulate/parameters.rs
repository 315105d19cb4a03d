//! What goes into a step of one shard, and what comes back from it.

use glam::Vec3;

use super::CounterDraw;
use crate::Result;
use crate::emission::BirthRequest;
use crate::gpu::{Bindings, Command, FrameContext, Readback, Slice};
use crate::layout::{bytes, shader_struct};
use crate::shaders::constants::MAX_BATCH;

pub const REQUEST_BYTES: u64 = bytes::<BirthRequest>();

shader_struct! {
    /// `glsl/simulate/step.glsl` says what these mean.
    pub struct StepPush {
        pub shift: Vec3,
        pub pool_limit: u32,
        pub request_limit: u32,
        pub request_count: u32,
        pub birth_count: u32,
        pub new_side: u32,
    }
}

/// What a step of one shard is to do.
pub struct StepParameters<'a> {
    /// The effect's table, its instances, and the scene's depth for collisions.
    pub inputs: &'a Bindings,
    pub shift: Vec3,
    pub is_in_lockstep: bool,
    /// Whether the pool has only ever served the first slot.
    pub has_one_instance: bool,
    /// The instances' requests, if any fall to this shard.
    pub births: Option<Births>,
    /// How many generations of children can be born, and the most that one parent has at once.
    pub generations: usize,
    pub largest_request: u32,
    pub counter_draw: CounterDraw,
}

#[derive(Clone, Copy)]
pub struct Births {
    pub requests: Slice,
    pub count: u32,
}

impl StepParameters<'_> {
    /// The most invocations that spawn one generation. Requests beyond that are dropped, so no effect can hang the device.
    const MAX_BATCHES: u32 = 1 << 22;

    pub fn batches(&self, batch_size: u32) -> u32 {
        self.largest_request.div_ceil(batch_size).max(1)
    }

    /// A shard has room for a request for each particle: more could not be born anyway.
    pub fn request_limit(&self, pool_limit: u32) -> u32 {
        pool_limit.min(Self::MAX_BATCHES / self.batches(MAX_BATCH))
    }

    pub fn push(&self, pool_limit: u32, new_side: usize) -> StepPush {
        StepPush {
            shift: self.shift,
            pool_limit,
            request_limit: self.request_limit(pool_limit),
            request_count: self.births.map_or(0, |births| (births.requests.size / REQUEST_BYTES) as u32),
            birth_count: self.births.map_or(0, |births| births.count),
            new_side: new_side as u32,
        }
    }
}

/// Where a step leaves its counts for the CPU.
#[derive(Default)]
pub struct StepReadbacks {
    /// A `u32` each.
    pub alive: Vec<Readback>,
    pub dropped: Vec<Readback>,
    /// Two `u64` each: records written, and records that wanted to be.
    pub captures: Vec<Readback>,
    pub dropped_on_cpu: u64,
}

pub fn read_back(context: &mut FrameContext, word: Slice, into: &mut Vec<Readback>) -> Result<Command> {
    let readback = context.readback(word.size)?;
    into.push(readback);
    Ok(Command::Copy { from: word, to: readback.0 })
}
