//! Instances, their clocks and bounds, and who is born when and where. The GPU takes it from there.
#![forbid(unsafe_code)]

mod activity;
mod band;
mod births;
mod bounds;
mod burst;
mod forecast;
mod history;
mod instance;
mod lights;
mod lod;
mod names;
mod overlap;
mod parameters;
mod peak;
mod reach;
mod records;
mod schedule;
mod span;
mod timeline;
mod transform;
mod window;
mod world;

pub use band::ORDER_MASK;
pub use births::{BirthTraits, Births, Progress, TimedBirths};
pub use burst::BurstDesc;
pub use forecast::{Demand, Forecast};
pub use instance::Instance;
pub use lights::Shine;
pub use lod::Viewer;
pub use names::{KindId, ParameterId};
pub use records::{
    BirthRequest, EmitterRequest, INSTANCE_ENDS, INSTANCE_HAS_MOVED, INSTANCE_TRAVELS, InstanceState,
    KIND_BITS,
};
pub use schedule::Schedule;
pub use span::{Span, TRAVEL_ROWS};
pub use transform::{Pose, Transform, UpAxis, checked_place, checked_velocity};
pub use world::{HostCollider, World};
