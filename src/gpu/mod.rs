//! The thin layer over Vulkan.
//!
//! The stages above describe their work as a [`CommandList`]: plain data that names what each command reads and
//! writes. Making a command list can fail and records nothing. Recording it cannot fail, and derives every barrier
//! from the one table in [`usage`].
//!
//! This layer is safe to call on two conditions, which the public `unsafe` functions pass on to the host: the
//! device outlives the service, and a frame has finished before its slot in [`Frames`] comes round again.

mod bindings;
mod buffer;
mod commands;
mod context;
mod costs;
mod descriptors;
mod device;
mod frame_context;
mod frames;
mod host_pass;
mod image;
mod ledger;
mod memory;
mod owned;
mod pass;
mod pipeline;
mod queries;
mod raw;
mod recorder;
mod schedule;
mod scratch;
mod shading_layout;
mod store;
mod support;
mod texel_sizes;
mod texel_views;
mod timer;
mod tracker;
mod upload;
mod usage;

#[cfg(test)]
pub use bindings::binding_numbers;
pub use bindings::{Bindings, Storage, StorageSet, Texture};
pub use buffer::{Buffer, Readback, Slice};
pub use commands::{Call, Capture, CaptureStream, Command, CommandList, Draw, Groups, Raster, Vertices};
pub use context::Gpu;
pub use costs::Costs;
pub use device::{GROUP_SIZE, HostDevice};
pub use frame_context::FrameContext;
pub use frames::{Frame, Frames};
pub use host_pass::PassDesc;
pub use image::{Image, ImageSpec, View};
pub use ledger::{Account, MemoryStats};
pub use memory::{
    Allocation, AllocationError, AllocationRequest, AllocationTarget, Allocator, MemoryLocation,
};
pub use owned::Owned;
pub use pass::{Attachment, Framebuffer, Load, PassLayout};
pub use pipeline::{Blending, Code, Graphics, Input, Output, Pipeline, Test};
pub use queries::{Query, QueryKind};
pub use raw::RawDevice;
pub use recorder::{CommandCounts, Recorder};
pub use scratch::{IDLE_FRAMES, Scratch};
pub use shading_layout::ShadingLayout;
pub use store::{Store, StoreLayout, Stored};
pub use support::{ByteCountDraw, Features, SimulationPath, Support};
pub use timer::{GpuTimer, GpuZone, Named};
pub use upload::Upload;
use usage::Usage;
