//! Which pipelines there are, which of them an effect needs, and the one cache that holds them.
//!
//! A [`PipelineKey`] is plain data that says all about a pipeline. The stages ask [`Pipelines`] for one by its key. The pure
//! function in [`needs`] lists every key that a frame can ask for. That list decides what is made ahead of time, and what is
//! kept.

mod cache;
mod demand;
mod device;
mod formats;
mod gather;
mod kernel;
mod key;
mod material;
mod needs;
mod pipelines;
mod recipe;
mod screen;
mod sprites;
mod step;
mod technique;
mod uses;

pub use demand::with_effect_lights;
pub use device::DeviceTraits;
pub use formats::{
    Content, DISTANCE_PASS, DepthOrder, EDGE_PASS, FLAT_ATLAS_FORMAT, FLAT_ATLAS_PASS, Formats, HAZE_PASS,
};
pub use gather::{GatherJob, GatherKey, Gathering, LinkJob};
pub use kernel::{Census, Kernel, ListForms, SortStep};
pub use key::PipelineKey;
pub use material::{Material, Vertexing};
pub use pipelines::{Caller, PipelineCreation, Pipelines};
pub use screen::{Composite, EdgeMask, ScreenJob};
pub use sprites::SpritePass;
pub use step::{StepKeys, StepSource, check_capture_limits};
pub use technique::{DebugView, DepthFilter, Technique};
pub use uses::Uses;
