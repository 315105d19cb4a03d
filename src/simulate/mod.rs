//! Particle pools, and one step of them on either path.
//!
//! All instances of an effect share its [`Pool`]. A pool is cut into shards, each small enough for one buffer
//! binding and one dispatch. A path knows only how to step one shard.

mod compute;
mod feedback;
mod lanes;
mod pool;

use crate::Result;
use crate::emission::Brood;
use crate::gpu::{Bindings, Command, Gpu, Groups, Readback, Script, Slice, Storage, Vertices, Work};
use crate::shaders::constants::{MAX_LITTER, USES_WIDE_RECORDS};
use crate::shaders::{Hooks, Variant};

pub use feedback::{CaptureSpace, Fetch};
pub use pool::{Demand, Pool, StepPlan};

/// How particles are simulated. Both ways have every feature and give the same particles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SimulationPath {
    /// A geometry shader and transform feedback, between two buffers.
    Feedback,
    /// Compute shaders, in place.
    Compute,
}

/// The pipelines that step one effect.
pub enum Stepper {
    Feedback(feedback::Pipelines),
    Compute(compute::Pipelines),
}

impl Stepper {
    /// `capture` is there on the feedback path.
    pub fn new(gpu: &Gpu, capture: Option<&CaptureSpace>, variant: &Variant, hooks: &Hooks) -> Result<Self> {
        match capture {
            Some(space) => feedback::Pipelines::new(gpu, space, variant, hooks).map(Self::Feedback),
            None => compute::Pipelines::new(gpu, variant, hooks).map(Self::Compute),
        }
    }
}

/// What a step of one shard is to do.
struct Order<'a> {
    /// The effect's table, its instances, and the scene's depth for collisions.
    inputs: &'a Bindings,
    shift: glam::Vec3,
    is_in_lockstep: bool,
    /// Whether the pool has only ever served the first slot.
    has_one_instance: bool,
    /// The instances' broods, if any fall to this shard.
    births: Option<Births>,
    /// How many generations of children can be born, and the most that one parent bears at once.
    generations: usize,
    largest_brood: u32,
    counter_draw: CounterDraw,
}

#[derive(Clone, Copy)]
struct Births {
    broods: Slice,
    count: u32,
}

impl Order<'_> {
    /// The most invocations that bear one generation. Broods beyond that are dropped, so no effect can hang the device.
    const MAX_LITTERS: u32 = 1 << 22;

    fn litters(&self, litter_size: u32) -> u32 {
        self.largest_brood.div_ceil(litter_size).max(1)
    }

    /// A shard has room for a brood for each particle: more could not be born anyway.
    fn brood_limit(&self, pool_limit: u32) -> u32 {
        pool_limit.min(Self::MAX_LITTERS / self.litters(MAX_LITTER))
    }

    /// `Push` in `glsl/simulate/step.glsl`.
    fn push(&self, pool_limit: u32, new_side: usize) -> [u32; 8] {
        let [x, y, z] = self.shift.to_array().map(f32::to_bits);
        let (broods, births) =
            self.births.map_or((0, 0), |births| ((births.broods.size / BROOD_BYTES) as u32, births.count));
        [x, y, z, pool_limit, self.brood_limit(pool_limit), broods, births, new_side as u32]
    }
}

/// How a draw learns the number of records that a capture left.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CounterDraw {
    ByteCount,
    Indirect,
}

const BROOD_BYTES: u64 = size_of::<Brood>() as u64;
/// `Tally` in `glsl/tally.glsl`.
const TALLY_BYTES: u64 = 32;

fn groups_of(tally: Slice) -> Groups {
    Groups::Indirect(tally.part(0, 16))
}

fn points_of(tally: Slice) -> Slice {
    tally.part(16, 16)
}

fn record_bytes(variant: &Variant) -> u64 {
    if variant.uses(USES_WIDE_RECORDS) { 48 } else { 32 }
}

/// Where a step leaves its counts for the CPU.
#[derive(Default)]
pub struct Receipt {
    /// A `u32` each.
    pub alive: Vec<Readback>,
    pub dropped: Vec<Readback>,
    /// Two `u64` each: records written, and records that wanted to be.
    pub captures: Vec<Readback>,
    pub dropped_on_cpu: u64,
}

fn read_back(work: &mut Work, word: Slice, into: &mut Vec<Readback>) -> Result<Command> {
    let readback = work.readback(word.size)?;
    into.push(readback);
    Ok(Command::Copy { from: word, to: readback.0 })
}

/// One shard's particles, as the later stages see them.
#[derive(Clone, Copy)]
pub struct Population {
    pub records: Slice,
    /// Only beside records of two rows.
    pub owners: Option<Slice>,
    /// The most particles that it can hold.
    pub limit: u32,
    tally: Slice,
    /// Only on the feedback path.
    counter: Option<Slice>,
}

impl Population {
    pub fn bind(&self, bindings: Bindings) -> Bindings {
        bindings
            .read(Storage::PARTICLES, self.records)
            .read(Storage::OWNERS, self.owners)
            .read(Storage::TALLY, self.tally)
    }

    /// One invocation for each particle.
    pub fn groups(&self) -> Groups {
        groups_of(self.tally)
    }

    /// One point for each particle.
    pub fn points(&self, how: CounterDraw) -> Vertices {
        match self.counter.filter(|_| how == CounterDraw::ByteCount) {
            Some(counter) => {
                let (stride, fallback) = (feedback::RECORD_BYTES as u32, Some(points_of(self.tally)));
                Vertices::ByteCount { counter, stride, instances: 1, fallback }
            }
            None => Vertices::Indirect(points_of(self.tally)),
        }
    }

    /// The word that holds the number of particles.
    pub fn count(&self) -> Slice {
        points_of(self.tally).part(0, 4)
    }
}

enum Shard {
    Feedback(feedback::Shard),
    Compute(compute::Shard),
}

impl Shard {
    /// An empty shard with room for `room` particles, or one with the particles of `old`.
    fn new(
        work: &mut Work,
        stepper: &Stepper,
        room: u32,
        old: Option<&Self>,
        script: &mut Script,
    ) -> Result<Self> {
        let old = old.map(|old| old.population(0));
        match stepper {
            Stepper::Feedback(pipelines) => {
                feedback::Shard::new(work, pipelines, room, old, script).map(Self::Feedback)
            }
            Stepper::Compute(pipelines) => {
                compute::Shard::new(work, pipelines, room, old, script).map(Self::Compute)
            }
        }
    }

    fn population(&self, limit: u32) -> Population {
        match self {
            Self::Feedback(shard) => shard.population_in(0, limit),
            Self::Compute(shard) => shard.population(limit),
        }
    }

    fn population_after_step(&self, limit: u32) -> Population {
        match self {
            Self::Feedback(shard) => shard.population_in(1, limit),
            Self::Compute(shard) => shard.population(limit),
        }
    }

    fn step(
        &self,
        work: &mut Work,
        stepper: &Stepper,
        limit: u32,
        order: &Order,
        receipt: &mut Receipt,
    ) -> Result<Script> {
        match (self, stepper) {
            (Self::Feedback(shard), Stepper::Feedback(pipelines)) => {
                shard.step(work, pipelines, limit, order, receipt)
            }
            (Self::Compute(shard), Stepper::Compute(pipelines)) => {
                shard.step(work, pipelines, limit, order, receipt)
            }
            _ => Err(crate::Error::Invalid("a pool cannot change its path".into())),
        }
    }

    /// Notes that the script from [`step`](Self::step) has been recorded.
    fn stepped(&mut self) {
        if let Self::Feedback(shard) = self {
            shard.swap();
        }
    }
}
