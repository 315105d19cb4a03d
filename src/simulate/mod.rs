//! Effects, their instances and their pools, and one step of them on either path.
//!
//! All instances of an effect share its pool. A pool is cut into shards, each small enough for one buffer
//! binding and one dispatch. A path knows only how to step one shard.

mod buffers;
mod compute;
mod effect;
mod feedback;
mod frame;
mod lanes;
mod parameters;
mod pool;
mod shard;
mod simulation;
mod snapshot;
mod step;

pub use buffers::{CounterDraw, PoolBuffers};
pub use effect::{CompiledEffect, EffectStats};
pub use feedback::{CapturePass, Fetch};
pub use frame::{DrawableEffect, KindSets, SimulatedFrame};
pub use simulation::Simulation;
pub use snapshot::Particle;
pub use step::{PendingCounts, StepInputs};
