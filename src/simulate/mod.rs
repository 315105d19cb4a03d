//! Effects, their instances and their pools, and one step of them on either path.
//!
//! Effects with the same shaders share a pool, and so their commands. A large effect has pools of its own. Each pool is small
//! enough for one buffer binding and one dispatch. An instance has a lane in a pool for as long as its forecast
//! says that it may have particles there, and a pool is as large as its lanes need.

mod budget;
mod buffers;
mod carriers;
mod compute;
mod effect;
mod effort;
mod events;
mod feedback;
mod footprint;
mod frame;
mod host_shape;
mod lane;
mod parameters;
mod passes;
mod pieces;
mod pool;
mod pool_step;
mod results;
mod routing;
mod simulation;
mod sizing;
mod slots;
mod snapshot;
mod step;
mod storage;
mod table;

pub use buffers::{CounterDraw, IndirectCount, PoolBuffers};
pub use effect::{CompiledEffect, EffectStats, LoadedEffect};
pub use events::ParticleEvent;
pub use feedback::capture_framebuffer;
pub use footprint::Footprint;
pub use frame::{DrawableEffect, DrawablePool, SimulatedFrame, SlotView};
pub use host_shape::{HostShape, VertexBuffer};
pub use pieces::{EXPANSION_BYTES, LINK_BYTES, ListRoom, PATCH_BYTES, Pieces, SORT_BYTES};
pub use results::{PendingCounts, Results};
pub use simulation::Simulation;
pub use snapshot::Particle;
pub use step::StepInputs;
