//! GPU particles for your Vulkan renderer.
//!
//! The library simulates with transform feedback where the device has it and with compute elsewhere, and
//! draws heavy smoke at low resolution. It records into your command buffers, takes memory from your
//! allocator, and never submits or waits. Vulkan 1.1 with no optional feature is enough.
//!
//! ```no_run
//! use ash::vk;
//! use ash_particles::{Allocator, Camera, Config, Effect, Particles, TargetDesc, glam::Vec3};
//!
//! # unsafe fn embed(
//! #     instance: &ash::Instance, physical_device: vk::PhysicalDevice, device: &ash::Device,
//! #     allocator: &mut impl Allocator, images: TargetDesc, cmd: vk::CommandBuffer, camera: Camera,
//! # ) -> ash_particles::Result<()> { unsafe {
//! // Once, with two frames in flight:
//! let mut particles = Particles::new(instance, physical_device, device, Config::new(2), allocator)?;
//! let target = particles.add_target(&images)?;
//! let fire = particles.load(&Effect::shipped("fire")?)?;
//! let torch = particles.spawn(fire, Vec3::ZERO)?;
//!
//! // Each frame:
//! particles.set_transform(torch, Vec3::new(0.0, 1.0, 0.0))?;
//! particles.simulate(cmd, 1.0 / 60.0, allocator)?;
//! // ... draw your opaque scene ...
//! particles.render(cmd, &camera, target, allocator)?;
//!
//! // Once the device is idle:
//! particles.destroy(allocator);
//! # } Ok(()) }
//! ```
//!
//! [`Particles`] is the place to start, and [`effect`] has what effects are made of. [`manual::embedding`]
//! gives the whole contract.
//!
//! # Features
//!
//! - `gpu-allocator` (default): implements [`Allocator`] for `gpu_allocator::vulkan::Allocator`.
//! - `fields`: vector and distance fields from FGA and VF files.
//! - `images`: sprites from PNG, TGA, JPEG, WebP, EXR, DDS and KTX2 files.
//! - `meshes`: meshes from glTF, GLB and OBJ files.
//! - `shaderc`: compiles an effect's own GLSL.
#![deny(missing_docs, clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod asset;
mod choice;
mod draw;
pub mod effect;
mod emission;
mod error;
#[cfg(test)]
mod generated;
mod gpu;
mod handle;
mod hash;
mod layout;
mod load;
#[cfg(any(doc, doctest))]
pub mod manual;
mod offscreen;
mod particles;
mod pipeline;
#[cfg(test)]
mod reflection;
mod render;
mod shaders;
mod simulate;
mod suggest;
mod sync;

pub use asset::Resolver;
pub use draw::{
    Camera, ClipPlane, Environment, Fog, Froxels, ImageDesc, Light, LightLayer, LocalLight, Stage,
    TargetDesc, TargetImage,
};
pub use effect::Effect;
pub use emission::{BurstDesc, KindId, ParameterId, Transform, UpAxis};
pub use error::{Error, Result};
pub use gpu::{
    Allocation, AllocationError, AllocationRequest, AllocationTarget, Allocator, ByteCountDraw,
    CommandCounts, Features, GpuZone, MemoryLocation, MemoryStats, PassDesc, RawDevice, SimulationPath,
    Support,
};
pub use handle::{ColliderId, EffectId, ImageId, InstanceId, PassId, TargetId, ViewId};
pub use load::{Loader, PreparedEffect};
pub use particles::{Config, InstanceInfo, Particles, PreparedView, Stats};
pub use pipeline::{Content, DebugView, DepthFilter, DepthOrder, PipelineCreation, Technique, Uses};
pub use render::{Settings, ViewStats};
pub use simulate::{EffectStats, Footprint, Particle, ParticleEvent, VertexBuffer};
pub use {ash, glam};
