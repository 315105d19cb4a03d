//! Names every public item of one release with its signature and traits, so that a break fails to compile.
//! `scripts/freeze-api` wrote it, and it is never edited: a later release gets a file of its own.
#![allow(dead_code, unused_variables, non_snake_case, clippy::all, clippy::undocumented_unsafe_blocks, reason = "it is compiled, and never run")]

use ash_particles::{self as lib, ash, glam};

fn Allocation_items() {
    fn traits(this: lib::Allocation) -> impl Send + Sync + Unpin + std::fmt::Debug { this }
    fn new(a0: ash::vk::DeviceMemory, a1: u64, a2: Option<std::ptr::NonNull<u8>>, a3: impl std::any::Any + Send + Sync) -> lib::Allocation { unsafe { lib::Allocation::new(a0, a1, a2, a3) } }
    fn into_record<T: std::any::Any>(this: lib::Allocation) -> Option<T> { lib::Allocation::into_record(this) }
}

fn AllocationError_items() {
    fn alias(this: lib::AllocationError) -> Box<dyn std::error::Error + Send + Sync> { this }
}

fn AllocationRequest_items() {
    fn traits(this: lib::AllocationRequest) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_name(this: lib::AllocationRequest) -> &'static str { this.name }
    fn field_requirements(this: lib::AllocationRequest) -> ash::vk::MemoryRequirements { this.requirements }
    fn field_location(this: lib::AllocationRequest) -> lib::MemoryLocation { this.location }
    fn field_linear(this: lib::AllocationRequest) -> bool { this.linear }
}

fn Allocator_items() {
    fn allocate<T: lib::Allocator>(this: &mut T, a1: &lib::AllocationRequest) -> Result<lib::Allocation, lib::AllocationError> { T::allocate(this, a1) }
    fn free<T: lib::Allocator>(this: &mut T, a1: lib::Allocation) { T::free(this, a1) }
    struct Own; impl lib::Allocator for Own { fn allocate(self: &mut Self, a1: &lib::AllocationRequest) -> Result<lib::Allocation, lib::AllocationError> { loop {} } fn free(self: &mut Self, a1: lib::Allocation) { loop {} } }
}

fn BurstDesc_items() {
    fn traits(this: lib::BurstDesc<'static>) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new<'a>(a0: &'a str, a1: u32, a2: glam::Vec3) -> lib::BurstDesc<'a> { lib::BurstDesc::new(a0, a1, a2) }
    fn with_direction<'a>(this: lib::BurstDesc<'a>, a1: glam::Vec3) -> lib::BurstDesc<'a> { lib::BurstDesc::with_direction(this, a1) }
    fn with_velocity<'a>(this: lib::BurstDesc<'a>, a1: glam::Vec3) -> lib::BurstDesc<'a> { lib::BurstDesc::with_velocity(this, a1) }
    fn with_color<'a>(this: lib::BurstDesc<'a>, a1: glam::Vec4) -> lib::BurstDesc<'a> { lib::BurstDesc::with_color(this, a1) }
    fn field_kind<'a>(this: lib::BurstDesc<'a>) -> &'a str { this.kind }
    fn field_count<'a>(this: lib::BurstDesc<'a>) -> u32 { this.count }
    fn field_place<'a>(this: lib::BurstDesc<'a>) -> glam::Vec3 { this.place }
    fn field_direction<'a>(this: lib::BurstDesc<'a>) -> Option<glam::Vec3> { this.direction }
    fn field_velocity<'a>(this: lib::BurstDesc<'a>) -> glam::Vec3 { this.velocity }
    fn field_color<'a>(this: lib::BurstDesc<'a>) -> glam::Vec4 { this.color }
}

fn ByteCountDraw_items() {
    fn traits(this: lib::ByteCountDraw) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(lib::ByteCountDraw::WhereSafe as u32 == 0);
    const _: () = assert!(lib::ByteCountDraw::NoIndirectDrawFirst as u32 == 1);
    const _: () = assert!(lib::ByteCountDraw::Never as u32 == 2);
}

fn Camera_items() {
    fn traits(this: lib::Camera) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(a0: glam::Mat4, a1: glam::Mat4) -> lib::Camera { lib::Camera::new(a0, a1) }
    fn with_viewport(this: lib::Camera, a1: ash::vk::Viewport) -> lib::Camera { lib::Camera::with_viewport(this, a1) }
    fn with_mask(this: lib::Camera, a1: u32) -> lib::Camera { lib::Camera::with_mask(this, a1) }
    fn with_motion(this: lib::Camera, a1: glam::Mat4, a2: glam::Mat4) -> lib::Camera { lib::Camera::with_motion(this, a1, a2) }
    fn field_view(this: lib::Camera) -> glam::Mat4 { this.view }
    fn field_projection(this: lib::Camera) -> glam::Mat4 { this.projection }
    fn field_viewport(this: lib::Camera) -> Option<ash::vk::Viewport> { this.viewport }
    fn field_reverse_z(this: lib::Camera) -> Option<bool> { this.reverse_z }
    fn field_mask(this: lib::Camera) -> u32 { this.mask }
    fn field_motion(this: lib::Camera) -> Option<[glam::Mat4; 2]> { this.motion }
}

fn ColliderId_items() {
    fn traits(this: lib::ColliderId) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn to_bits(this: lib::ColliderId) -> u64 { lib::ColliderId::to_bits(this) }
    fn from_bits(a0: u64) -> lib::ColliderId { lib::ColliderId::from_bits(a0) }
}

fn CommandCounts_items() {
    fn traits(this: lib::CommandCounts) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_draws(this: lib::CommandCounts) -> u32 { this.draws }
    fn field_byte_count_draws(this: lib::CommandCounts) -> u32 { this.byte_count_draws }
    fn field_dispatches(this: lib::CommandCounts) -> u32 { this.dispatches }
    fn field_barriers(this: lib::CommandCounts) -> u32 { this.barriers }
}

fn Config_items() {
    fn traits(this: lib::Config) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(a0: u32) -> lib::Config { lib::Config::new(a0) }
    fn with_features(this: lib::Config, a1: lib::Features) -> lib::Config { lib::Config::with_features(this, a1) }
    fn with_path(this: lib::Config, a1: lib::SimulationPath) -> lib::Config { lib::Config::with_path(this, a1) }
    fn with_byte_count_draw(this: lib::Config, a1: lib::ByteCountDraw) -> lib::Config { lib::Config::with_byte_count_draw(this, a1) }
    fn with_pipeline_cache(this: lib::Config, a1: ash::vk::PipelineCache) -> lib::Config { lib::Config::with_pipeline_cache(this, a1) }
    fn with_seed(this: lib::Config, a1: u32) -> lib::Config { lib::Config::with_seed(this, a1) }
    fn with_up(this: lib::Config, a1: lib::UpAxis) -> lib::Config { lib::Config::with_up(this, a1) }
    fn with_max_events(this: lib::Config, a1: u32) -> lib::Config { lib::Config::with_max_events(this, a1) }
    fn field_frames_in_flight(this: lib::Config) -> u32 { this.frames_in_flight }
    fn field_features(this: lib::Config) -> lib::Features { this.features }
    fn field_path(this: lib::Config) -> Option<lib::SimulationPath> { this.path }
    fn field_byte_count_draw(this: lib::Config) -> lib::ByteCountDraw { this.byte_count_draw }
    fn field_pipeline_cache(this: lib::Config) -> ash::vk::PipelineCache { this.pipeline_cache }
    fn field_seed(this: lib::Config) -> u32 { this.seed }
    fn field_up(this: lib::Config) -> lib::UpAxis { this.up }
    fn field_max_events(this: lib::Config) -> u32 { this.max_events }
}

fn Content_items() {
    fn traits(this: lib::Content) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(lib::Content::Color as u32 == 0);
    const _: () = assert!(lib::Content::Depth as u32 == 1);
    const _: () = assert!(lib::Content::Transmittance as u32 == 2);
    const _: () = assert!(lib::Content::ReactiveMask as u32 == 3);
    const _: () = assert!(lib::Content::MotionVectors as u32 == 4);
    const _: () = assert!(lib::Content::Distortion as u32 == 5);
}

fn DebugView_items() {
    fn traits(this: lib::DebugView) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(lib::DebugView::SmallTarget as u32 == 0);
    const _: () = assert!(lib::DebugView::SmallDepth as u32 == 1);
    const _: () = assert!(lib::DebugView::EdgeMask as u32 == 2);
    const _: () = assert!(lib::DebugView::Overdraw as u32 == 3);
}

fn DepthFilter_items() {
    fn traits(this: lib::DepthFilter) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(lib::DepthFilter::Point as u32 == 0);
    const _: () = assert!(lib::DepthFilter::Farthest as u32 == 1);
    const _: () = assert!(lib::DepthFilter::Checkerboard as u32 == 2);
}

fn Effect_items() {
    fn alias(this: lib::Effect) -> lib::effect::Effect { this }
}

fn EffectId_items() {
    fn traits(this: lib::EffectId) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn to_bits(this: lib::EffectId) -> u64 { lib::EffectId::to_bits(this) }
    fn from_bits(a0: u64) -> lib::EffectId { lib::EffectId::from_bits(a0) }
}

fn EffectStats_items() {
    fn traits(this: lib::EffectStats) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_alive(this: lib::EffectStats) -> u64 { this.alive }
    fn field_dropped(this: lib::EffectStats) -> u64 { this.dropped }
    fn field_bytes(this: lib::EffectStats) -> u64 { this.bytes }
}

fn Environment_items() {
    fn traits(this: lib::Environment) -> impl Clone + Default + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_lights(this: lib::Environment) -> Vec<lib::LocalLight> { this.lights }
    fn field_ambient(this: lib::Environment) -> Option<[glam::Vec3; 6]> { this.ambient }
    fn field_shadow(this: lib::Environment) -> Option<(lib::ImageId, Vec<lib::LightLayer>)> { this.shadow }
    fn field_shadow_bias(this: lib::Environment) -> f32 { this.shadow_bias }
    fn field_transmittance(this: lib::Environment) -> Option<(lib::ImageId, lib::LightLayer)> { this.transmittance }
    fn field_fog(this: lib::Environment) -> Option<lib::Fog> { this.fog }
    fn field_froxels(this: lib::Environment) -> Option<lib::Froxels> { this.froxels }
    fn field_exposure(this: lib::Environment) -> f32 { this.exposure }
}

fn Error_items() {
    fn traits(this: lib::Error) -> impl From<ash::vk::Result> + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display { this }
    fn read_Effect(this: lib::Error) -> Option<(Option<std::path::PathBuf>, Option<usize>, String, )> { if let lib::Error::Effect { file: a0, line: a1, message: a2, .. } = this { Some((a0, a1, a2, )) } else { None } }
    fn read_Io(this: lib::Error) -> Option<(std::path::PathBuf, std::io::Error, )> { if let lib::Error::Io { file: a0, cause: a1, .. } = this { Some((a0, a1, )) } else { None } }
    fn make_Invalid(a0: String) -> lib::Error { lib::Error::Invalid { 0: a0 } }
    fn make_Stale(a0: &'static str) -> lib::Error { lib::Error::Stale { 0: a0 } }
    fn make_Unsupported(a0: String) -> lib::Error { lib::Error::Unsupported { 0: a0 } }
    fn read_Limit(this: lib::Error) -> Option<(&'static str, u64, u64, )> { if let lib::Error::Limit { what: a0, needed: a1, limit: a2, .. } = this { Some((a0, a1, a2, )) } else { None } }
    fn read_Allocation(this: lib::Error) -> Option<(&'static str, u64, Box<dyn std::error::Error + Send + Sync>, )> { if let lib::Error::Allocation { name: a0, size: a1, cause: a2, .. } = this { Some((a0, a1, a2, )) } else { None } }
    fn make_Vulkan(a0: ash::vk::Result) -> lib::Error { lib::Error::Vulkan { 0: a0 } }
}

fn Features_items() {
    fn traits(this: lib::Features) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_transform_feedback(this: lib::Features) -> bool { this.transform_feedback }
    fn field_geometry_point_size(this: lib::Features) -> bool { this.geometry_point_size }
    fn field_geometry_streams(this: lib::Features) -> bool { this.geometry_streams }
    fn field_precise_occlusion(this: lib::Features) -> bool { this.precise_occlusion }
    fn field_debug_utils(this: lib::Features) -> bool { this.debug_utils }
}

fn Fog_items() {
    fn traits(this: lib::Fog) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(a0: glam::Vec3, a1: f32) -> lib::Fog { lib::Fog::new(a0, a1) }
    fn with_ground(this: lib::Fog, a1: f32, a2: f32, a3: f32) -> lib::Fog { lib::Fog::with_ground(this, a1, a2, a3) }
    fn field_color(this: lib::Fog) -> glam::Vec3 { this.color }
    fn field_density(this: lib::Fog) -> f32 { this.density }
    fn field_ground_density(this: lib::Fog) -> f32 { this.ground_density }
    fn field_ground(this: lib::Fog) -> f32 { this.ground }
    fn field_falloff(this: lib::Fog) -> f32 { this.falloff }
    fn field_start(this: lib::Fog) -> f32 { this.start }
}

fn Footprint_items() {
    fn traits(this: lib::Footprint) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_capacity(this: lib::Footprint) -> u64 { this.capacity }
    fn field_bytes(this: lib::Footprint) -> u64 { this.bytes }
}

fn Froxels_items() {
    fn traits(this: lib::Froxels) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(a0: lib::ImageId, a1: f32, a2: f32) -> lib::Froxels { lib::Froxels::new(a0, a1, a2) }
    fn field_image(this: lib::Froxels) -> lib::ImageId { this.image }
    fn field_near(this: lib::Froxels) -> f32 { this.near }
    fn field_far(this: lib::Froxels) -> f32 { this.far }
    fn field_power(this: lib::Froxels) -> Option<f32> { this.power }
}

fn ImageDesc_items() {
    fn traits(this: lib::ImageDesc) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn layers(a0: ash::vk::Image, a1: ash::vk::Format, a2: ash::vk::ImageLayout, a3: ash::vk::Extent2D, a4: u32) -> lib::ImageDesc { lib::ImageDesc::layers(a0, a1, a2, a3, a4) }
    fn volume(a0: ash::vk::Image, a1: ash::vk::Format, a2: ash::vk::ImageLayout) -> lib::ImageDesc { lib::ImageDesc::volume(a0, a1, a2) }
}

fn ImageId_items() {
    fn traits(this: lib::ImageId) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn to_bits(this: lib::ImageId) -> u64 { lib::ImageId::to_bits(this) }
    fn from_bits(a0: u64) -> lib::ImageId { lib::ImageId::from_bits(a0) }
}

fn InstanceId_items() {
    fn traits(this: lib::InstanceId) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn to_bits(this: lib::InstanceId) -> u64 { lib::InstanceId::to_bits(this) }
    fn from_bits(a0: u64) -> lib::InstanceId { lib::InstanceId::from_bits(a0) }
}

fn InstanceInfo_items() {
    fn traits(this: lib::InstanceInfo) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_effect(this: lib::InstanceInfo) -> lib::EffectId { this.effect }
    fn field_transform(this: lib::InstanceInfo) -> lib::Transform { this.transform }
    fn field_velocity(this: lib::InstanceInfo) -> Option<glam::Vec3> { this.velocity }
    fn field_rate(this: lib::InstanceInfo) -> f32 { this.rate }
    fn field_tint(this: lib::InstanceInfo) -> glam::Vec4 { this.tint }
    fn field_time_scale(this: lib::InstanceInfo) -> f32 { this.time_scale }
    fn field_seed(this: lib::InstanceInfo) -> u32 { this.seed }
    fn field_view_mask(this: lib::InstanceInfo) -> u32 { this.view_mask }
    fn field_priority(this: lib::InstanceInfo) -> i32 { this.priority }
    fn field_is_visible(this: lib::InstanceInfo) -> bool { this.is_visible }
    fn field_is_paused(this: lib::InstanceInfo) -> bool { this.is_paused }
    fn field_is_stopped(this: lib::InstanceInfo) -> bool { this.is_stopped }
    fn field_removes_when_finished(this: lib::InstanceInfo) -> bool { this.removes_when_finished }
    fn field_is_asleep(this: lib::InstanceInfo) -> bool { this.is_asleep }
}

fn Light_items() {
    fn traits(this: lib::Light) -> impl Clone + Copy + Default + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(a0: glam::Vec3, a1: glam::Vec3, a2: glam::Vec3) -> lib::Light { lib::Light::new(a0, a1, a2) }
    fn field_direction(this: lib::Light) -> glam::Vec3 { this.direction }
    fn field_color(this: lib::Light) -> glam::Vec3 { this.color }
    fn field_ambient(this: lib::Light) -> glam::Vec3 { this.ambient }
}

fn LightLayer_items() {
    fn traits(this: lib::LightLayer) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(a0: lib::Camera, a1: u32) -> lib::LightLayer { lib::LightLayer::new(a0, a1) }
    fn field_camera(this: lib::LightLayer) -> lib::Camera { this.camera }
    fn field_layer(this: lib::LightLayer) -> u32 { this.layer }
}

fn Loader_items() {
    fn traits(this: lib::Loader) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn prepare(this: &lib::Loader, a1: &lib::effect::Effect) -> lib::Result<lib::PreparedEffect> { lib::Loader::prepare(this, a1) }
    fn prepare_target(this: &lib::Loader, a1: &lib::TargetDesc) -> lib::Result<()> { lib::Loader::prepare_target(this, a1) }
    fn prepare_environment(this: &lib::Loader, a1: &lib::Environment) -> lib::Result<()> { lib::Loader::prepare_environment(this, a1) }
}

fn LocalLight_items() {
    fn traits(this: lib::LocalLight) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn point(a0: glam::Vec3, a1: glam::Vec3, a2: f32) -> lib::LocalLight { lib::LocalLight::point(a0, a1, a2) }
    fn with_cone(this: lib::LocalLight, a1: glam::Vec3, a2: f32, a3: f32) -> lib::LocalLight { lib::LocalLight::with_cone(this, a1, a2, a3) }
    fn field_position(this: lib::LocalLight) -> glam::Vec3 { this.position }
    fn field_color(this: lib::LocalLight) -> glam::Vec3 { this.color }
    fn field_range(this: lib::LocalLight) -> f32 { this.range }
    fn field_direction(this: lib::LocalLight) -> glam::Vec3 { this.direction }
    fn field_cone(this: lib::LocalLight) -> Option<[f32; 2]> { this.cone }
}

fn MemoryLocation_items() {
    fn traits(this: lib::MemoryLocation) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(lib::MemoryLocation::Device as u32 == 0);
    const _: () = assert!(lib::MemoryLocation::Upload as u32 == 1);
    const _: () = assert!(lib::MemoryLocation::Readback as u32 == 2);
}

fn Particle_items() {
    fn traits(this: lib::Particle) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_instance(this: lib::Particle) -> lib::InstanceId { this.instance }
    fn field_kind(this: lib::Particle) -> usize { this.kind }
    fn field_id(this: lib::Particle) -> u32 { this.id }
    fn field_position(this: lib::Particle) -> glam::Vec3 { this.position }
    fn field_velocity(this: lib::Particle) -> glam::Vec3 { this.velocity }
    fn field_age(this: lib::Particle) -> f32 { this.age }
}

fn ParticleEvent_items() {
    fn traits(this: lib::ParticleEvent) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_event(this: lib::ParticleEvent) -> lib::effect::Event { this.event }
    fn field_instance(this: lib::ParticleEvent) -> lib::InstanceId { this.instance }
    fn field_effect(this: lib::ParticleEvent) -> lib::EffectId { this.effect }
    fn field_kind(this: lib::ParticleEvent) -> usize { this.kind }
    fn field_id(this: lib::ParticleEvent) -> u32 { this.id }
    fn field_position(this: lib::ParticleEvent) -> glam::Vec3 { this.position }
    fn field_normal(this: lib::ParticleEvent) -> glam::Vec3 { this.normal }
    fn field_velocity(this: lib::ParticleEvent) -> glam::Vec3 { this.velocity }
}

fn Particles_items() {
    fn traits(this: lib::Particles) -> impl Send + Sync + Unpin + std::fmt::Debug { this }
    fn set_birthplaces(this: &mut lib::Particles, a1: lib::InstanceId, a2: Option<&lib::effect::Birthplaces>) -> lib::Result<()> { lib::Particles::set_birthplaces(this, a1, a2) }
    fn birthplaces<'this>(this: &'this lib::Particles, a1: lib::InstanceId) -> lib::Result<Option<&'this lib::effect::Birthplaces>> { lib::Particles::birthplaces(this, a1) }
    fn set_vertices(this: &mut lib::Particles, a1: lib::InstanceId, a2: lib::VertexBuffer) -> lib::Result<()> { unsafe { lib::Particles::set_vertices(this, a1, a2) } }
    fn load(this: &mut lib::Particles, a1: &lib::effect::Effect) -> lib::Result<lib::EffectId> { lib::Particles::load(this, a1) }
    fn add_effect(this: &mut lib::Particles, a1: lib::PreparedEffect) -> lib::Result<lib::EffectId> { lib::Particles::add_effect(this, a1) }
    fn replace(this: &mut lib::Particles, a1: lib::EffectId, a2: &lib::effect::Effect) -> lib::Result<()> { lib::Particles::replace(this, a1, a2) }
    fn replace_prepared(this: &mut lib::Particles, a1: lib::EffectId, a2: lib::PreparedEffect) -> lib::Result<()> { lib::Particles::replace_prepared(this, a1, a2) }
    fn unload(this: &mut lib::Particles, a1: lib::EffectId) -> lib::Result<()> { lib::Particles::unload(this, a1) }
    fn effects(this: &lib::Particles) -> impl Iterator<Item = lib::EffectId> { lib::Particles::effects(this) }
    fn effect<'this>(this: &'this lib::Particles, a1: lib::EffectId) -> lib::Result<&'this lib::effect::Effect> { lib::Particles::effect(this, a1) }
    fn reserve(this: &mut lib::Particles, a1: lib::EffectId, a2: u32) -> lib::Result<()> { lib::Particles::reserve(this, a1, a2) }
    fn reserved(this: &lib::Particles, a1: lib::EffectId) -> lib::Result<u32> { lib::Particles::reserved(this, a1) }
    fn effect_stats(this: &lib::Particles, a1: lib::EffectId) -> lib::Result<lib::EffectStats> { lib::Particles::effect_stats(this, a1) }
    fn request_snapshot(this: &mut lib::Particles, a1: lib::EffectId) -> lib::Result<()> { lib::Particles::request_snapshot(this, a1) }
    fn take_snapshot(this: &mut lib::Particles, a1: lib::EffectId) -> lib::Result<Option<Vec<lib::Particle>>> { lib::Particles::take_snapshot(this, a1) }
    fn set_environment(this: &mut lib::Particles, a1: &lib::Environment) -> lib::Result<()> { lib::Particles::set_environment(this, a1) }
    fn environment<'this>(this: &'this lib::Particles) -> &'this lib::Environment { lib::Particles::environment(this) }
    fn add_image(this: &mut lib::Particles, a1: &lib::ImageDesc) -> lib::Result<lib::ImageId> { unsafe { lib::Particles::add_image(this, a1) } }
    fn remove_image(this: &mut lib::Particles, a1: lib::ImageId) -> lib::Result<()> { lib::Particles::remove_image(this, a1) }
    fn spawn(this: &mut lib::Particles, a1: lib::EffectId, a2: impl Into<lib::Transform>) -> lib::Result<lib::InstanceId> { lib::Particles::spawn(this, a1, a2) }
    fn play(this: &mut lib::Particles, a1: lib::EffectId, a2: impl Into<lib::Transform>) -> lib::Result<lib::InstanceId> { lib::Particles::play(this, a1, a2) }
    fn remove_when_finished(this: &mut lib::Particles, a1: lib::InstanceId) -> lib::Result<()> { lib::Particles::remove_when_finished(this, a1) }
    fn instances(this: &lib::Particles) -> impl Iterator<Item = lib::InstanceId> { lib::Particles::instances(this) }
    fn instance(this: &lib::Particles, a1: lib::InstanceId) -> lib::Result<lib::InstanceInfo> { lib::Particles::instance(this, a1) }
    fn remove(this: &mut lib::Particles, a1: lib::InstanceId) -> lib::Result<()> { lib::Particles::remove(this, a1) }
    fn set_transform(this: &mut lib::Particles, a1: lib::InstanceId, a2: impl Into<lib::Transform>) -> lib::Result<()> { lib::Particles::set_transform(this, a1, a2) }
    fn teleport(this: &mut lib::Particles, a1: lib::InstanceId, a2: impl Into<lib::Transform>) -> lib::Result<()> { lib::Particles::teleport(this, a1, a2) }
    fn set_velocity(this: &mut lib::Particles, a1: lib::InstanceId, a2: Option<glam::Vec3>) -> lib::Result<()> { lib::Particles::set_velocity(this, a1, a2) }
    fn transform(this: &lib::Particles, a1: lib::InstanceId) -> lib::Result<lib::Transform> { lib::Particles::transform(this, a1) }
    fn pause(this: &mut lib::Particles, a1: lib::InstanceId) -> lib::Result<()> { lib::Particles::pause(this, a1) }
    fn resume(this: &mut lib::Particles, a1: lib::InstanceId) -> lib::Result<()> { lib::Particles::resume(this, a1) }
    fn stop(this: &mut lib::Particles, a1: lib::InstanceId) -> lib::Result<()> { lib::Particles::stop(this, a1) }
    fn reset(this: &mut lib::Particles, a1: lib::InstanceId) -> lib::Result<()> { lib::Particles::reset(this, a1) }
    fn burst(this: &mut lib::Particles, a1: lib::InstanceId, a2: &str, a3: u32, a4: glam::Vec3) -> lib::Result<()> { lib::Particles::burst(this, a1, a2, a3, a4) }
    fn emit(this: &mut lib::Particles, a1: lib::InstanceId, a2: &lib::BurstDesc<'_>) -> lib::Result<()> { lib::Particles::emit(this, a1, a2) }
    fn set_parameter(this: &mut lib::Particles, a1: lib::InstanceId, a2: &str, a3: impl Into<lib::effect::Parameter>) -> lib::Result<()> { lib::Particles::set_parameter(this, a1, a2, a3) }
    fn parameter(this: &lib::Particles, a1: lib::InstanceId, a2: &str) -> lib::Result<lib::effect::Parameter> { lib::Particles::parameter(this, a1, a2) }
    fn set_rate(this: &mut lib::Particles, a1: lib::InstanceId, a2: f32) -> lib::Result<()> { lib::Particles::set_rate(this, a1, a2) }
    fn set_tint(this: &mut lib::Particles, a1: lib::InstanceId, a2: glam::Vec4) -> lib::Result<()> { lib::Particles::set_tint(this, a1, a2) }
    fn set_time_scale(this: &mut lib::Particles, a1: lib::InstanceId, a2: f32) -> lib::Result<()> { lib::Particles::set_time_scale(this, a1, a2) }
    fn set_seed(this: &mut lib::Particles, a1: lib::InstanceId, a2: u32) -> lib::Result<()> { lib::Particles::set_seed(this, a1, a2) }
    fn set_visible(this: &mut lib::Particles, a1: lib::InstanceId, a2: bool) -> lib::Result<()> { lib::Particles::set_visible(this, a1, a2) }
    fn set_view_mask(this: &mut lib::Particles, a1: lib::InstanceId, a2: u32) -> lib::Result<()> { lib::Particles::set_view_mask(this, a1, a2) }
    fn set_priority(this: &mut lib::Particles, a1: lib::InstanceId, a2: i32) -> lib::Result<()> { lib::Particles::set_priority(this, a1, a2) }
    fn bounds(this: &lib::Particles, a1: lib::InstanceId) -> lib::Result<Option<lib::effect::Bounds>> { lib::Particles::bounds(this, a1) }
    fn age(this: &lib::Particles, a1: lib::InstanceId) -> lib::Result<f64> { lib::Particles::age(this, a1) }
    fn is_finished(this: &lib::Particles, a1: lib::InstanceId) -> lib::Result<bool> { lib::Particles::is_finished(this, a1) }
    fn add_target(this: &mut lib::Particles, a1: &lib::TargetDesc) -> lib::Result<lib::TargetId> { unsafe { lib::Particles::add_target(this, a1) } }
    fn remove_target(this: &mut lib::Particles, a1: lib::TargetId) -> lib::Result<()> { lib::Particles::remove_target(this, a1) }
    fn add_pass(this: &mut lib::Particles, a1: &lib::PassDesc) -> lib::Result<lib::PassId> { unsafe { lib::Particles::add_pass(this, a1) } }
    fn remove_pass(this: &mut lib::Particles, a1: lib::PassId) -> lib::Result<()> { lib::Particles::remove_pass(this, a1) }
    fn render(this: &mut lib::Particles, a1: ash::vk::CommandBuffer, a2: &lib::Camera, a3: lib::TargetId, a4: &mut dyn lib::Allocator) -> lib::Result<()> { unsafe { lib::Particles::render(this, a1, a2, a3, a4) } }
    fn render_stereo(this: &mut lib::Particles, a1: ash::vk::CommandBuffer, a2: &[lib::Camera; 2], a3: lib::TargetId, a4: &mut dyn lib::Allocator) -> lib::Result<()> { unsafe { lib::Particles::render_stereo(this, a1, a2, a3, a4) } }
    fn prepare(this: &mut lib::Particles, a1: ash::vk::CommandBuffer, a2: &lib::Camera, a3: lib::PassId, a4: ash::vk::Extent2D, a5: &mut dyn lib::Allocator) -> lib::Result<lib::PreparedView> { unsafe { lib::Particles::prepare(this, a1, a2, a3, a4, a5) } }
    fn draw(this: &mut lib::Particles, a1: ash::vk::CommandBuffer, a2: lib::PreparedView) -> lib::Result<()> { unsafe { lib::Particles::draw(this, a1, a2) } }
    fn new(a0: &ash::Instance, a1: ash::vk::PhysicalDevice, a2: &ash::Device, a3: lib::Config, a4: &mut dyn lib::Allocator) -> lib::Result<lib::Particles> { unsafe { lib::Particles::new(a0, a1, a2, a3, a4) } }
    fn destroy(this: lib::Particles, a1: &mut dyn lib::Allocator) { unsafe { lib::Particles::destroy(this, a1) } }
    fn loader(this: &lib::Particles) -> lib::Loader { lib::Particles::loader(this) }
    fn path(this: &lib::Particles) -> lib::SimulationPath { lib::Particles::path(this) }
    fn path_reason<'this>(this: &'this lib::Particles) -> &'this str { lib::Particles::path_reason(this) }
    fn stats<'this>(this: &'this lib::Particles) -> &'this lib::Stats { lib::Particles::stats(this) }
    fn settings(this: &lib::Particles) -> lib::Settings { lib::Particles::settings(this) }
    fn set_settings(this: &mut lib::Particles, a1: lib::Settings) -> lib::Result<()> { lib::Particles::set_settings(this, a1) }
    fn simulate(this: &mut lib::Particles, a1: ash::vk::CommandBuffer, a2: f32, a3: &mut dyn lib::Allocator) -> lib::Result<()> { unsafe { lib::Particles::simulate(this, a1, a2, a3) } }
    fn up(this: &lib::Particles) -> lib::UpAxis { lib::Particles::up(this) }
    fn set_wind(this: &mut lib::Particles, a1: glam::Vec3) -> lib::Result<()> { lib::Particles::set_wind(this, a1) }
    fn wind(this: &lib::Particles) -> glam::Vec3 { lib::Particles::wind(this) }
    fn add_collider(this: &mut lib::Particles, a1: lib::effect::Volume, a2: impl Into<lib::Transform>) -> lib::Result<lib::ColliderId> { lib::Particles::add_collider(this, a1, a2) }
    fn move_collider(this: &mut lib::Particles, a1: lib::ColliderId, a2: impl Into<lib::Transform>) -> lib::Result<()> { lib::Particles::move_collider(this, a1, a2) }
    fn collider(this: &lib::Particles, a1: lib::ColliderId) -> lib::Result<(lib::effect::Volume, lib::Transform)> { lib::Particles::collider(this, a1) }
    fn remove_collider(this: &mut lib::Particles, a1: lib::ColliderId) -> lib::Result<()> { lib::Particles::remove_collider(this, a1) }
    fn set_level(this: &mut lib::Particles, a1: &lib::effect::DistanceField, a2: impl Into<lib::Transform>) -> lib::Result<()> { lib::Particles::set_level(this, a1, a2) }
    fn level<'this>(this: &'this lib::Particles) -> Option<(&'this lib::effect::DistanceField, lib::Transform)> { lib::Particles::level(this) }
    fn remove_level(this: &mut lib::Particles) { lib::Particles::remove_level(this) }
    fn take_events(this: &mut lib::Particles) -> Vec<lib::ParticleEvent> { lib::Particles::take_events(this) }
    fn announce_view(this: &mut lib::Particles, a1: &lib::Camera) -> lib::Result<()> { lib::Particles::announce_view(this, a1) }
    fn set_budget(this: &mut lib::Particles, a1: Option<u64>) { lib::Particles::set_budget(this, a1) }
    fn budget(this: &lib::Particles) -> Option<u64> { lib::Particles::budget(this) }
    fn shift_origin(this: &mut lib::Particles, a1: glam::Vec3) -> lib::Result<()> { lib::Particles::shift_origin(this, a1) }
}

fn PassDesc_items() {
    fn traits(this: lib::PassDesc) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn render_pass(a0: ash::vk::RenderPass, a1: u32) -> lib::PassDesc { lib::PassDesc::render_pass(a0, a1) }
    fn dynamic_rendering(a0: ash::vk::Format, a1: ash::vk::Format, a2: ash::vk::Format) -> lib::PassDesc { lib::PassDesc::dynamic_rendering(a0, a1, a2) }
    fn with_samples(this: lib::PassDesc, a1: ash::vk::SampleCountFlags) -> lib::PassDesc { lib::PassDesc::with_samples(this, a1) }
    fn with_other_color(this: lib::PassDesc, a1: ash::vk::Format) -> lib::PassDesc { lib::PassDesc::with_other_color(this, a1) }
}

fn PassId_items() {
    fn traits(this: lib::PassId) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn to_bits(this: lib::PassId) -> u64 { lib::PassId::to_bits(this) }
    fn from_bits(a0: u64) -> lib::PassId { lib::PassId::from_bits(a0) }
}

fn PreparedEffect_items() {
    fn traits(this: lib::PreparedEffect) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
}

fn PreparedView_items() {
    fn traits(this: lib::PreparedView) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
}

fn Resolver_items() {
    fn read<T: lib::Resolver>(this: &T, a1: &str) -> std::io::Result<Vec<u8>> { T::read(this, a1) }
    struct Own; impl lib::Resolver for Own { fn read(self: &Self, a1: &str) -> std::io::Result<Vec<u8>> { loop {} } }
}

fn Result_items() {
    fn alias<T, E>(this: lib::Result<T, E>) -> Result<T, E> { this }
}

fn Settings_items() {
    fn traits(this: lib::Settings) -> impl Clone + Copy + Default + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn with_technique(this: lib::Settings, a1: lib::Technique) -> lib::Settings { lib::Settings::with_technique(this, a1) }
    fn with_scale(this: lib::Settings, a1: u32) -> lib::Settings { lib::Settings::with_scale(this, a1) }
    fn with_depth_filter(this: lib::Settings, a1: Option<lib::DepthFilter>) -> lib::Settings { lib::Settings::with_depth_filter(this, a1) }
    fn with_light(this: lib::Settings, a1: lib::Light) -> lib::Settings { lib::Settings::with_light(this, a1) }
    fn with_splat(this: lib::Settings, a1: bool) -> lib::Settings { lib::Settings::with_splat(this, a1) }
    fn with_measure(this: lib::Settings, a1: bool) -> lib::Settings { lib::Settings::with_measure(this, a1) }
    fn with_debug_view(this: lib::Settings, a1: Option<lib::DebugView>) -> lib::Settings { lib::Settings::with_debug_view(this, a1) }
    fn field_technique(this: lib::Settings) -> lib::Technique { this.technique }
    fn field_scale(this: lib::Settings) -> u32 { this.scale }
    fn field_depth_filter(this: lib::Settings) -> Option<lib::DepthFilter> { this.depth_filter }
    fn field_light(this: lib::Settings) -> lib::Light { this.light }
    fn field_splat(this: lib::Settings) -> bool { this.splat }
    fn field_measure(this: lib::Settings) -> bool { this.measure }
    fn field_debug_view(this: lib::Settings) -> Option<lib::DebugView> { this.debug_view }
}

fn SimulationPath_items() {
    fn traits(this: lib::SimulationPath) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(lib::SimulationPath::Feedback as u32 == 0);
    const _: () = assert!(lib::SimulationPath::Compute as u32 == 1);
}

fn Stage_items() {
    fn traits(this: lib::Stage) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn name(this: lib::Stage) -> &'static str { lib::Stage::name(this) }
    const _: () = assert!(lib::Stage::Gather as u32 == 0);
    const _: () = assert!(lib::Stage::Sort as u32 == 1);
    const _: () = assert!(lib::Stage::Downsample as u32 == 2);
    const _: () = assert!(lib::Stage::Draw as u32 == 3);
    const _: () = assert!(lib::Stage::Edges as u32 == 4);
    const _: () = assert!(lib::Stage::Composite as u32 == 5);
    const _: () = assert!(lib::Stage::Redraw as u32 == 6);
}

fn Stats_items() {
    fn traits(this: lib::Stats) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_frame(this: lib::Stats) -> u64 { this.frame }
    fn field_alive(this: lib::Stats) -> u64 { this.alive }
    fn field_dropped(this: lib::Stats) -> u64 { this.dropped }
    fn field_events_lost(this: lib::Stats) -> u64 { this.events_lost }
    fn field_coarse_steps(this: lib::Stats) -> u64 { this.coarse_steps }
    fn field_bytes(this: lib::Stats) -> u64 { this.bytes }
    fn field_pool_bytes(this: lib::Stats) -> u64 { this.pool_bytes }
    fn field_commands(this: lib::Stats) -> lib::CommandCounts { this.commands }
    fn field_simulate_time(this: lib::Stats) -> Option<std::time::Duration> { this.simulate_time }
    fn field_views(this: lib::Stats) -> Vec<lib::ViewStats> { this.views }
}

fn Support_items() {
    fn traits(this: lib::Support) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn query(a0: &ash::Instance, a1: ash::vk::PhysicalDevice) -> lib::Support { unsafe { lib::Support::query(a0, a1) } }
    fn feedback_obstacle<'this>(this: &'this lib::Support) -> Option<&'this str> { lib::Support::feedback_obstacle(this) }
    fn extensions(this: &lib::Support) -> &'static [&'static std::ffi::CStr] { lib::Support::extensions(this) }
    fn enable(this: &lib::Support, a1: ash::vk::PhysicalDeviceFeatures) -> ash::vk::PhysicalDeviceFeatures { lib::Support::enable(this, a1) }
    fn enable_feedback<'a>(this: &lib::Support, a1: ash::vk::PhysicalDeviceTransformFeedbackFeaturesEXT<'a>) -> ash::vk::PhysicalDeviceTransformFeedbackFeaturesEXT<'a> { lib::Support::enable_feedback(this, a1) }
    fn features(this: &lib::Support) -> lib::Features { lib::Support::features(this) }
}

fn TargetDesc_items() {
    fn traits(this: lib::TargetDesc) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(a0: lib::TargetImage, a1: ash::vk::Extent2D) -> lib::TargetDesc { lib::TargetDesc::new(a0, a1) }
    fn with_depth(this: lib::TargetDesc, a1: lib::TargetImage) -> lib::TargetDesc { lib::TargetDesc::with_depth(this, a1) }
    fn with_linear_depth(this: lib::TargetDesc, a1: lib::TargetImage) -> lib::TargetDesc { lib::TargetDesc::with_linear_depth(this, a1) }
    fn with_samples(this: lib::TargetDesc, a1: ash::vk::SampleCountFlags) -> lib::TargetDesc { lib::TargetDesc::with_samples(this, a1) }
    fn with_content(this: lib::TargetDesc, a1: lib::Content) -> lib::TargetDesc { lib::TargetDesc::with_content(this, a1) }
    fn with_heat_haze(this: lib::TargetDesc) -> lib::TargetDesc { lib::TargetDesc::with_heat_haze(this) }
    fn with_stereo(this: lib::TargetDesc) -> lib::TargetDesc { lib::TargetDesc::with_stereo(this) }
}

fn TargetId_items() {
    fn traits(this: lib::TargetId) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn to_bits(this: lib::TargetId) -> u64 { lib::TargetId::to_bits(this) }
    fn from_bits(a0: u64) -> lib::TargetId { lib::TargetId::from_bits(a0) }
}

fn TargetImage_items() {
    fn traits(this: lib::TargetImage) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(a0: ash::vk::Image, a1: ash::vk::Format, a2: ash::vk::ImageLayout) -> lib::TargetImage { lib::TargetImage::new(a0, a1, a2) }
    fn field_image(this: lib::TargetImage) -> ash::vk::Image { this.image }
    fn field_format(this: lib::TargetImage) -> ash::vk::Format { this.format }
    fn field_layout(this: lib::TargetImage) -> ash::vk::ImageLayout { this.layout }
    fn field_layer(this: lib::TargetImage) -> u32 { this.layer }
}

fn Technique_items() {
    fn traits(this: lib::Technique) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(lib::Technique::Auto as u32 == 0);
    const _: () = assert!(lib::Technique::Full as u32 == 1);
    const _: () = assert!(lib::Technique::Low as u32 == 2);
    const _: () = assert!(lib::Technique::Nearest as u32 == 3);
    const _: () = assert!(lib::Technique::Mixed as u32 == 4);
}

fn Transform_items() {
    fn traits(this: lib::Transform) -> impl Clone + Copy + Default + From<glam::Affine3A> + From<glam::Mat4> + From<glam::Vec3> + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: lib::Transform = lib::Transform::IDENTITY;
    const fn at(a0: glam::Vec3) -> lib::Transform { lib::Transform::at(a0) }
    const fn with_rotation(this: lib::Transform, a1: glam::Quat) -> lib::Transform { lib::Transform::with_rotation(this, a1) }
    const fn with_scale(this: lib::Transform, a1: f32) -> lib::Transform { lib::Transform::with_scale(this, a1) }
    fn aimed(this: lib::Transform, a1: glam::Vec3) -> lib::Transform { lib::Transform::aimed(this, a1) }
    fn field_translation(this: lib::Transform) -> glam::Vec3 { this.translation }
    fn field_rotation(this: lib::Transform) -> glam::Quat { this.rotation }
    fn field_scale(this: lib::Transform) -> f32 { this.scale }
}

fn UpAxis_items() {
    fn traits(this: lib::UpAxis) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(lib::UpAxis::Y as u32 == 0);
    const _: () = assert!(lib::UpAxis::Z as u32 == 1);
    const _: () = assert!(lib::UpAxis::NegativeY as u32 == 2);
}

fn VertexBuffer_items() {
    fn traits(this: lib::VertexBuffer) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(a0: ash::vk::Buffer, a1: u64, a2: u32) -> lib::VertexBuffer { lib::VertexBuffer::new(a0, a1, a2) }
    fn field_buffer(this: lib::VertexBuffer) -> ash::vk::Buffer { this.buffer }
    fn field_offset(this: lib::VertexBuffer) -> u64 { this.offset }
    fn field_stride(this: lib::VertexBuffer) -> u32 { this.stride }
}

fn ViewStats_items() {
    fn traits(this: lib::ViewStats) -> impl Clone + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_technique(this: lib::ViewStats) -> lib::Technique { this.technique }
    fn field_scale(this: lib::ViewStats) -> u32 { this.scale }
    fn field_pixels(this: lib::ViewStats) -> Option<u64> { this.pixels }
    fn field_times(this: lib::ViewStats) -> Vec<(lib::Stage, std::time::Duration)> { this.times }
    fn field_undrawn(this: lib::ViewStats) -> u64 { this.undrawn }
}

fn effect_Alpha_items() {
    fn traits(this: lib::effect::Alpha) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(lib::effect::Alpha::Straight as u32 == 0);
    const _: () = assert!(lib::effect::Alpha::Premultiplied as u32 == 1);
    const _: () = assert!(lib::effect::Alpha::Brightness as u32 == 2);
}

fn effect_Anchor_items() {
    fn traits(this: lib::effect::Anchor) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(lib::effect::Anchor::Instance as u32 == 0);
    const _: () = assert!(lib::effect::Anchor::World as u32 == 1);
}

fn effect_Asset_items() {
    fn traits(this: lib::effect::Asset) -> impl Clone + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn make_Mesh(a0: lib::effect::Mesh) -> lib::effect::Asset { lib::effect::Asset::Mesh { 0: a0 } }
    fn make_Sprite(a0: lib::effect::Sprite) -> lib::effect::Asset { lib::effect::Asset::Sprite { 0: a0 } }
    fn make_VectorField(a0: lib::effect::VectorField) -> lib::effect::Asset { lib::effect::Asset::VectorField { 0: a0 } }
    fn make_DistanceField(a0: lib::effect::DistanceField) -> lib::effect::Asset { lib::effect::Asset::DistanceField { 0: a0 } }
}

fn effect_AssetName_items() {
    fn traits(this: lib::effect::AssetName) -> impl Clone + Copy + Eq + From<&'static str> + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn as_str(this: lib::effect::AssetName) -> &'static str { lib::effect::AssetName::as_str(this) }
}

fn effect_Birth_items() {
    fn traits(this: lib::effect::Birth) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_rate(this: lib::effect::Birth) -> lib::effect::Range { this.rate }
    fn field_per_distance(this: lib::effect::Birth) -> lib::effect::Range { this.per_distance }
    fn field_bursts(this: lib::effect::Birth) -> Vec<lib::effect::Burst> { this.bursts }
    fn field_parent(this: lib::effect::Birth) -> Option<lib::effect::Parent> { this.parent }
    fn field_shape(this: lib::effect::Birth) -> lib::effect::Shape { this.shape }
    fn field_offset(this: lib::effect::Birth) -> [lib::effect::Range; 3] { this.offset }
    fn field_velocity(this: lib::effect::Birth) -> [lib::effect::Range; 3] { this.velocity }
    fn field_speed(this: lib::effect::Birth) -> lib::effect::Range { this.speed }
    fn field_direction(this: lib::effect::Birth) -> lib::effect::Direction { this.direction }
    fn field_direction_scale(this: lib::effect::Birth) -> [lib::effect::Range; 3] { this.direction_scale }
    fn field_inherit_velocity(this: lib::effect::Birth) -> lib::effect::Range { this.inherit_velocity }
    fn field_axis(this: lib::effect::Birth) -> glam::Vec3 { this.axis }
    fn field_spread(this: lib::effect::Birth) -> lib::effect::Range { this.spread }
    fn field_arc(this: lib::effect::Birth) -> lib::effect::Range { this.arc }
    fn field_inner_radius(this: lib::effect::Birth) -> lib::effect::Range { this.inner_radius }
    fn field_inner_angle(this: lib::effect::Birth) -> lib::effect::Range { this.inner_angle }
    fn field_spacing(this: lib::effect::Birth) -> lib::effect::Spacing { this.spacing }
    fn field_places(this: lib::effect::Birth) -> Option<u32> { this.places }
    fn field_start(this: lib::effect::Birth) -> f32 { this.start }
    fn field_end(this: lib::effect::Birth) -> Option<f32> { this.end }
    fn field_rate_over_time(this: lib::effect::Birth) -> Vec<lib::effect::Key<f32>> { this.rate_over_time }
    fn field_flash(this: lib::effect::Birth) -> bool { this.flash }
}

fn effect_Birthplaces_items() {
    fn traits(this: lib::effect::Birthplaces) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn points(a0: &[lib::effect::MeshVertex]) -> lib::Result<lib::effect::Birthplaces> { lib::effect::Birthplaces::points(a0) }
    fn mesh(a0: &lib::effect::Mesh, a1: lib::effect::MeshPart, a2: Option<&lib::effect::Sprite>) -> lib::Result<lib::effect::Birthplaces> { lib::effect::Birthplaces::mesh(a0, a1, a2) }
    fn image(a0: &lib::effect::Sprite) -> lib::Result<lib::effect::Birthplaces> { lib::effect::Birthplaces::image(a0) }
}

fn effect_Blend_items() {
    fn traits(this: lib::effect::Blend) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(lib::effect::Blend::Additive as u32 == 0);
    const _: () = assert!(lib::effect::Blend::Blended as u32 == 1);
    const _: () = assert!(lib::effect::Blend::Opaque as u32 == 2);
    const _: () = assert!(lib::effect::Blend::Multiply as u32 == 3);
    const _: () = assert!(lib::effect::Blend::Distort as u32 == 4);
}

fn effect_Bounds_items() {
    fn traits(this: lib::effect::Bounds) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const fn new(a0: glam::Vec3, a1: glam::Vec3) -> lib::effect::Bounds { lib::effect::Bounds::new(a0, a1) }
    fn field_min(this: lib::effect::Bounds) -> glam::Vec3 { this.min }
    fn field_max(this: lib::effect::Bounds) -> glam::Vec3 { this.max }
}

fn effect_Burst_items() {
    fn traits(this: lib::effect::Burst) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(a0: impl Into<lib::effect::Range>) -> lib::effect::Burst { lib::effect::Burst::new(a0) }
    fn field_count(this: lib::effect::Burst) -> lib::effect::Range { this.count }
    fn field_time(this: lib::effect::Burst) -> lib::effect::Range { this.time }
    fn field_every(this: lib::effect::Burst) -> Option<lib::effect::Range> { this.every }
    fn field_times(this: lib::effect::Burst) -> Option<lib::effect::Range> { this.times }
}

fn effect_Channel_items() {
    fn traits(this: lib::effect::Channel) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(lib::effect::Channel::Right as u32 == 0);
    const _: () = assert!(lib::effect::Channel::Top as u32 == 1);
    const _: () = assert!(lib::effect::Channel::Front as u32 == 2);
    const _: () = assert!(lib::effect::Channel::Left as u32 == 3);
    const _: () = assert!(lib::effect::Channel::Bottom as u32 == 4);
    const _: () = assert!(lib::effect::Channel::Back as u32 == 5);
    const _: () = assert!(lib::effect::Channel::Opacity as u32 == 6);
    const _: () = assert!(lib::effect::Channel::Emission as u32 == 7);
    const _: () = assert!(lib::effect::Channel::Unused as u32 == 8);
}

fn effect_Collider_items() {
    fn traits(this: lib::effect::Collider) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(a0: lib::effect::Volume) -> lib::effect::Collider { lib::effect::Collider::new(a0) }
    fn field_shape(this: lib::effect::Collider) -> lib::effect::Volume { this.shape }
    fn field_anchor(this: lib::effect::Collider) -> lib::effect::Anchor { this.anchor }
    fn field_response(this: lib::effect::Collider) -> lib::effect::Response { this.response }
    fn field_bounce(this: lib::effect::Collider) -> lib::effect::Range { this.bounce }
    fn field_friction(this: lib::effect::Collider) -> lib::effect::Range { this.friction }
    fn field_life_cost(this: lib::effect::Collider) -> f32 { this.life_cost }
}

fn effect_Direction_items() {
    fn traits(this: lib::effect::Direction) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(lib::effect::Direction::Outward as u32 == 0);
    const _: () = assert!(lib::effect::Direction::Random as u32 == 1);
    const _: () = assert!(lib::effect::Direction::Tangent as u32 == 2);
    const _: () = assert!(lib::effect::Direction::Axis as u32 == 3);
}

fn effect_Dissolve_items() {
    fn traits(this: lib::effect::Dissolve) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_threshold(this: lib::effect::Dissolve) -> Vec<lib::effect::Key<f32>> { this.threshold }
    fn field_edge(this: lib::effect::Dissolve) -> f32 { this.edge }
}

fn effect_DistanceField_items() {
    fn traits(this: lib::effect::DistanceField) -> impl Clone + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(a0: [u32; 3], a1: f32, a2: &[f32]) -> lib::Result<lib::effect::DistanceField> { lib::effect::DistanceField::new(a0, a1, a2) }
    fn bake(a0: &lib::effect::Mesh, a1: u32) -> lib::Result<lib::effect::DistanceField> { lib::effect::DistanceField::bake(a0, a1) }
    fn from_file(a0: impl AsRef<std::path::Path>) -> lib::Result<lib::effect::DistanceField> { lib::effect::DistanceField::from_file(a0) }
    fn from_bytes(a0: &[u8]) -> lib::Result<lib::effect::DistanceField> { lib::effect::DistanceField::from_bytes(a0) }
    fn distance(this: &lib::effect::DistanceField, a1: glam::Vec3) -> f32 { lib::effect::DistanceField::distance(this, a1) }
}

fn effect_Distribution_items() {
    fn traits(this: lib::effect::Distribution) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(lib::effect::Distribution::Uniform as u32 == 0);
    const _: () = assert!(lib::effect::Distribution::Triangular as u32 == 1);
    const _: () = assert!(lib::effect::Distribution::Low as u32 == 2);
}

fn effect_Ease_items() {
    fn traits(this: lib::effect::Ease) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(lib::effect::Ease::Linear as u32 == 0);
    const _: () = assert!(lib::effect::Ease::Smooth as u32 == 1);
    const _: () = assert!(lib::effect::Ease::In as u32 == 2);
    const _: () = assert!(lib::effect::Ease::Out as u32 == 3);
}

fn effect_Effect_items() {
    fn traits(this: lib::effect::Effect) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn files(this: &lib::effect::Effect) -> Vec<std::path::PathBuf> { lib::effect::Effect::files(this) }
    fn from_file(a0: impl AsRef<std::path::Path>) -> lib::Result<lib::effect::Effect> { lib::effect::Effect::from_file(a0) }
    fn from_resolver(a0: &str, a1: &dyn lib::Resolver) -> lib::Result<lib::effect::Effect> { lib::effect::Effect::from_resolver(a0, a1) }
    fn from_toml(a0: &str) -> lib::Result<lib::effect::Effect> { lib::effect::Effect::from_toml(a0) }
    fn to_toml(this: &lib::effect::Effect) -> lib::Result<String> { lib::effect::Effect::to_toml(this) }
    fn save(this: &lib::effect::Effect, a1: impl AsRef<std::path::Path>) -> lib::Result<()> { lib::effect::Effect::save(this, a1) }
    fn shipped_names() -> impl Iterator<Item = &'static str> { lib::effect::Effect::shipped_names() }
    fn shipped(a0: &str) -> lib::Result<lib::effect::Effect> { lib::effect::Effect::shipped(a0) }
    fn new(a0: impl IntoIterator<Item = lib::effect::Kind>) -> lib::effect::Effect { lib::effect::Effect::new(a0) }
    fn validate(this: &lib::effect::Effect) -> lib::Result<()> { lib::effect::Effect::validate(this) }
    fn warnings(this: &lib::effect::Effect) -> Vec<lib::effect::Warning> { lib::effect::Effect::warnings(this) }
    fn compile(this: &mut lib::effect::Effect) -> lib::Result<(), lib::Error> { lib::effect::Effect::compile(this) }
    fn footprint(this: &lib::effect::Effect) -> lib::Result<lib::Footprint> { lib::effect::Effect::footprint(this) }
    fn field_capacity(this: lib::effect::Effect) -> Option<u32> { this.capacity }
    fn field_space(this: lib::effect::Effect) -> lib::effect::Space { this.space }
    fn field_duration(this: lib::effect::Effect) -> Option<lib::effect::Range> { this.duration }
    fn field_looping(this: lib::effect::Effect) -> bool { this.looping }
    fn field_prewarm(this: lib::effect::Effect) -> lib::effect::Range { this.prewarm }
    fn field_bounds(this: lib::effect::Effect) -> Option<lib::effect::Bounds> { this.bounds }
    fn field_lod(this: lib::effect::Effect) -> Option<lib::effect::Lod> { this.lod }
    fn field_view(this: lib::effect::Effect) -> Option<lib::effect::View> { this.view }
    fn field_parameters(this: lib::effect::Effect) -> std::collections::BTreeMap<String, lib::effect::Parameter> { this.parameters }
    fn field_glsl(this: lib::effect::Effect) -> Option<lib::effect::Glsl> { this.glsl }
    fn field_assets(this: lib::effect::Effect) -> std::collections::BTreeMap<lib::effect::AssetName, lib::effect::Asset> { this.assets }
    fn field_kinds(this: lib::effect::Effect) -> Vec<lib::effect::Kind> { this.kinds }
}

fn effect_Event_items() {
    fn traits(this: lib::effect::Event) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(lib::effect::Event::Death as u32 == 0);
    const _: () = assert!(lib::effect::Event::Life as u32 == 1);
    const _: () = assert!(lib::effect::Event::Collision as u32 == 2);
    const _: () = assert!(lib::effect::Event::Birth as u32 == 3);
}

fn effect_Facing_items() {
    fn traits(this: lib::effect::Facing) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(lib::effect::Facing::Screen as u32 == 0);
    const _: () = assert!(lib::effect::Facing::Camera as u32 == 1);
    const _: () = assert!(lib::effect::Facing::Axis as u32 == 2);
    const _: () = assert!(lib::effect::Facing::Velocity as u32 == 3);
    const _: () = assert!(lib::effect::Facing::Fixed as u32 == 4);
    const _: () = assert!(lib::effect::Facing::Upright as u32 == 5);
    const _: () = assert!(lib::effect::Facing::Random as u32 == 6);
    const _: () = assert!(lib::effect::Facing::Launch as u32 == 7);
    const _: () = assert!(lib::effect::Facing::Emitter as u32 == 8);
}

fn effect_Field_items() {
    fn traits(this: lib::effect::Field) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(lib::effect::Field::Attractor as u32 == 0);
    const _: () = assert!(lib::effect::Field::Vortex as u32 == 1);
    const _: () = assert!(lib::effect::Field::Turbulence as u32 == 2);
    const _: () = assert!(lib::effect::Field::Vectors as u32 == 3);
    const _: () = assert!(lib::effect::Field::Surface as u32 == 4);
}

fn effect_FieldSolid_items() {
    fn traits(this: lib::effect::FieldSolid) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(a0: impl Into<lib::effect::AssetName>) -> lib::effect::FieldSolid { lib::effect::FieldSolid::new(a0) }
    fn field_file(this: lib::effect::FieldSolid) -> lib::effect::AssetName { this.file }
    fn field_center(this: lib::effect::FieldSolid) -> glam::Vec3 { this.center }
    fn field_rotation(this: lib::effect::FieldSolid) -> glam::Vec3 { this.rotation }
    fn field_scale(this: lib::effect::FieldSolid) -> f32 { this.scale }
    fn field_resolution(this: lib::effect::FieldSolid) -> Option<u32> { this.resolution }
}

fn effect_FieldUp_items() {
    fn traits(this: lib::effect::FieldUp) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(lib::effect::FieldUp::Y as u32 == 0);
    const _: () = assert!(lib::effect::FieldUp::Z as u32 == 1);
}

fn effect_Flicker_items() {
    fn traits(this: lib::effect::Flicker) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_rate(this: lib::effect::Flicker) -> lib::effect::Range { this.rate }
    fn field_brightness(this: lib::effect::Flicker) -> lib::effect::Range { this.brightness }
    fn field_color(this: lib::effect::Flicker) -> lib::effect::Range { this.color }
}

fn effect_Flipbook_items() {
    fn traits(this: lib::effect::Flipbook) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(a0: u32, a1: u32) -> lib::effect::Flipbook { lib::effect::Flipbook::new(a0, a1) }
    fn field_columns(this: lib::effect::Flipbook) -> u32 { this.columns }
    fn field_rows(this: lib::effect::Flipbook) -> u32 { this.rows }
    fn field_fps(this: lib::effect::Flipbook) -> Option<lib::effect::Range> { this.fps }
    fn field_start(this: lib::effect::Flipbook) -> lib::effect::Range { this.start }
    fn field_crossfade(this: lib::effect::Flipbook) -> bool { this.crossfade }
    fn field_random(this: lib::effect::Flipbook) -> bool { this.random }
}

fn effect_Force_items() {
    fn traits(this: lib::effect::Force) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(a0: lib::effect::Field, a1: impl Into<lib::effect::Range>) -> lib::effect::Force { lib::effect::Force::new(a0, a1) }
    fn field_field(this: lib::effect::Force) -> lib::effect::Field { this.field }
    fn field_strength(this: lib::effect::Force) -> lib::effect::Range { this.strength }
    fn field_radius(this: lib::effect::Force) -> lib::effect::Range { this.radius }
    fn field_center(this: lib::effect::Force) -> glam::Vec3 { this.center }
    fn field_axis(this: lib::effect::Force) -> glam::Vec3 { this.axis }
    fn field_pull(this: lib::effect::Force) -> lib::effect::Range { this.pull }
    fn field_speed(this: lib::effect::Force) -> f32 { this.speed }
    fn field_anchor(this: lib::effect::Force) -> lib::effect::Anchor { this.anchor }
    fn field_file(this: lib::effect::Force) -> Option<lib::effect::AssetName> { this.file }
    fn field_size(this: lib::effect::Force) -> Option<glam::Vec3> { this.size }
    fn field_rotation(this: lib::effect::Force) -> glam::Vec3 { this.rotation }
    fn field_tile(this: lib::effect::Force) -> bool { this.tile }
    fn field_follow(this: lib::effect::Force) -> f32 { this.follow }
    fn field_up(this: lib::effect::Force) -> Option<lib::effect::FieldUp> { this.up }
    fn field_shape(this: lib::effect::Force) -> Option<lib::effect::Volume> { this.shape }
}

fn effect_Glsl_items() {
    fn traits(this: lib::effect::Glsl) -> impl Clone + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn from_file(a0: impl AsRef<std::path::Path>) -> lib::Result<lib::effect::Glsl> { lib::effect::Glsl::from_file(a0) }
    fn new(a0: &str, a1: &str) -> lib::effect::Glsl { lib::effect::Glsl::new(a0, a1) }
    fn source<'this>(this: &'this lib::effect::Glsl) -> &'this str { lib::effect::Glsl::source(this) }
    fn field_parameters(this: lib::effect::Glsl) -> std::collections::BTreeMap<String, lib::effect::Parameter> { this.parameters }
}

fn effect_ImageShape_items() {
    fn traits(this: lib::effect::ImageShape) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(a0: impl Into<lib::effect::AssetName>) -> lib::effect::ImageShape { lib::effect::ImageShape::new(a0) }
    fn field_file(this: lib::effect::ImageShape) -> lib::effect::AssetName { this.file }
    fn field_width(this: lib::effect::ImageShape) -> f32 { this.width }
    fn field_colored(this: lib::effect::ImageShape) -> bool { this.colored }
    fn field_alpha(this: lib::effect::ImageShape) -> Option<lib::effect::Alpha> { this.alpha }
}

fn effect_Key_items() {
    fn traits(this: lib::effect::Key<f32>) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new<T>(a0: f32, a1: T) -> lib::effect::Key<T> { lib::effect::Key::new(a0, a1) }
    fn field_at<T>(this: lib::effect::Key<T>) -> f32 { this.at }
    fn field_value<T>(this: lib::effect::Key<T>) -> T { this.value }
    fn field_ease<T>(this: lib::effect::Key<T>) -> lib::effect::Ease { this.ease }
}

fn effect_Kill_items() {
    fn traits(this: lib::effect::Kill) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(a0: lib::effect::Volume) -> lib::effect::Kill { lib::effect::Kill::new(a0) }
    fn field_shape(this: lib::effect::Kill) -> lib::effect::Volume { this.shape }
    fn field_anchor(this: lib::effect::Kill) -> lib::effect::Anchor { this.anchor }
    fn field_side(this: lib::effect::Kill) -> lib::effect::Side { this.side }
}

fn effect_Kind_items() {
    fn traits(this: lib::effect::Kind) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(a0: impl Into<String>) -> lib::effect::Kind { lib::effect::Kind::new(a0) }
    fn field_name(this: lib::effect::Kind) -> String { this.name }
    fn field_life(this: lib::effect::Kind) -> lib::effect::Range { this.life }
    fn field_scale_by(this: lib::effect::Kind) -> lib::effect::ScaleBy { this.scale_by }
    fn field_report(this: lib::effect::Kind) -> Vec<lib::effect::Event> { this.report }
    fn field_birth(this: lib::effect::Kind) -> lib::effect::Birth { this.birth }
    fn field_motion(this: lib::effect::Kind) -> lib::effect::Motion { this.motion }
    fn field_look(this: lib::effect::Kind) -> lib::effect::Look { this.look }
}

fn effect_Landing_items() {
    fn traits(this: lib::effect::Landing) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(lib::effect::Landing::Spin as u32 == 0);
    const _: () = assert!(lib::effect::Landing::Still as u32 == 1);
    const _: () = assert!(lib::effect::Landing::Flat as u32 == 2);
}

fn effect_Lod_items() {
    fn traits(this: lib::effect::Lod) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_near(this: lib::effect::Lod) -> f32 { this.near }
    fn field_far(this: lib::effect::Lod) -> f32 { this.far }
    fn field_far_rate(this: lib::effect::Lod) -> f32 { this.far_rate }
    fn field_unseen_rate(this: lib::effect::Lod) -> f32 { this.unseen_rate }
    fn field_sleep_distance(this: lib::effect::Lod) -> Option<f32> { this.sleep_distance }
    fn field_sleep_unseen(this: lib::effect::Lod) -> Option<f32> { this.sleep_unseen }
}

fn effect_Look_items() {
    fn traits(this: lib::effect::Look) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_blend(this: lib::effect::Look) -> lib::effect::Blend { this.blend }
    fn field_sharp(this: lib::effect::Look) -> bool { this.sharp }
    fn field_softness(this: lib::effect::Look) -> lib::effect::Range { this.softness }
    fn field_size(this: lib::effect::Look) -> lib::effect::Range { this.size }
    fn field_aspect(this: lib::effect::Look) -> lib::effect::Range { this.aspect }
    fn field_size_over_life(this: lib::effect::Look) -> Vec<lib::effect::Key<f32>> { this.size_over_life }
    fn field_color(this: lib::effect::Look) -> [lib::effect::Range; 4] { this.color }
    fn field_color_over_life(this: lib::effect::Look) -> Vec<lib::effect::Key<[f32; 4]>> { this.color_over_life }
    fn field_facing(this: lib::effect::Look) -> lib::effect::Facing { this.facing }
    fn field_axis(this: lib::effect::Look) -> glam::Vec3 { this.axis }
    fn field_stretch(this: lib::effect::Look) -> lib::effect::Range { this.stretch }
    fn field_rotation(this: lib::effect::Look) -> lib::effect::Range { this.rotation }
    fn field_spin(this: lib::effect::Look) -> lib::effect::Range { this.spin }
    fn field_sprites(this: lib::effect::Look) -> Vec<lib::effect::Sprite> { this.sprites }
    fn field_flipbook(this: lib::effect::Look) -> Option<lib::effect::Flipbook> { this.flipbook }
    fn field_flicker(this: lib::effect::Look) -> Option<lib::effect::Flicker> { this.flicker }
    fn field_near_fade(this: lib::effect::Look) -> [f32; 2] { this.near_fade }
    fn field_lit(this: lib::effect::Look) -> lib::effect::Range { this.lit }
    fn field_meshes(this: lib::effect::Look) -> Vec<lib::effect::Mesh> { this.meshes }
    fn field_scale(this: lib::effect::Look) -> [lib::effect::Range; 3] { this.scale }
    fn field_two_sided(this: lib::effect::Look) -> bool { this.two_sided }
    fn field_ribbon(this: lib::effect::Look) -> Option<lib::effect::Ribbon> { this.ribbon }
    fn field_pivot(this: lib::effect::Look) -> glam::Vec3 { this.pivot }
    fn field_tumble(this: lib::effect::Look) -> lib::effect::Range { this.tumble }
    fn field_spin_over_life(this: lib::effect::Look) -> Vec<lib::effect::Key<f32>> { this.spin_over_life }
    fn field_width_over_life(this: lib::effect::Look) -> Vec<lib::effect::Key<f32>> { this.width_over_life }
    fn field_height_over_life(this: lib::effect::Look) -> Vec<lib::effect::Key<f32>> { this.height_over_life }
    fn field_palette(this: lib::effect::Look) -> Vec<lib::effect::Key<[f32; 4]>> { this.palette }
    fn field_speed_range(this: lib::effect::Look) -> [f32; 2] { this.speed_range }
    fn field_size_by_speed(this: lib::effect::Look) -> Vec<lib::effect::Key<f32>> { this.size_by_speed }
    fn field_color_by_speed(this: lib::effect::Look) -> Vec<lib::effect::Key<[f32; 4]>> { this.color_by_speed }
    fn field_mirror(this: lib::effect::Look) -> [f32; 2] { this.mirror }
    fn field_dissolve(this: lib::effect::Look) -> Option<lib::effect::Dissolve> { this.dissolve }
    fn field_pixelated(this: lib::effect::Look) -> bool { this.pixelated }
    fn field_sort_bias(this: lib::effect::Look) -> f32 { this.sort_bias }
    fn field_fade_in(this: lib::effect::Look) -> f32 { this.fade_in }
    fn field_fade_out(this: lib::effect::Look) -> f32 { this.fade_out }
    fn field_six_way(this: lib::effect::Look) -> Option<lib::effect::SixWay> { this.six_way }
    fn field_normal_map(this: lib::effect::Look) -> Option<lib::effect::Sprite> { this.normal_map }
    fn field_motion_vectors(this: lib::effect::Look) -> Option<lib::effect::MotionVectors> { this.motion_vectors }
    fn field_distortion(this: lib::effect::Look) -> lib::effect::Range { this.distortion }
}

fn effect_Mesh_items() {
    fn traits(this: lib::effect::Mesh) -> impl Clone + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn built_in_names() -> impl Iterator<Item = &'static str> { lib::effect::Mesh::built_in_names() }
    fn built_in(a0: &str) -> lib::Result<lib::effect::Mesh> { lib::effect::Mesh::built_in(a0) }
    fn new(a0: &[lib::effect::MeshVertex], a1: &[[u32; 3]]) -> lib::Result<lib::effect::Mesh> { lib::effect::Mesh::new(a0, a1) }
    fn from_file(a0: impl AsRef<std::path::Path>) -> lib::Result<lib::effect::Mesh> { lib::effect::Mesh::from_file(a0) }
    fn from_bytes(a0: &[u8]) -> lib::Result<lib::effect::Mesh> { lib::effect::Mesh::from_bytes(a0) }
    fn name<'this>(this: &'this lib::effect::Mesh) -> Option<&'this str> { lib::effect::Mesh::name(this) }
    fn vertices<'this>(this: &'this lib::effect::Mesh) -> &'this [lib::effect::MeshVertex] { lib::effect::Mesh::vertices(this) }
    fn triangles<'this>(this: &'this lib::effect::Mesh) -> &'this [[u32; 3]] { lib::effect::Mesh::triangles(this) }
    fn bounds(this: &lib::effect::Mesh) -> lib::effect::Bounds { lib::effect::Mesh::bounds(this) }
}

fn effect_MeshPart_items() {
    fn traits(this: lib::effect::MeshPart) -> impl Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(lib::effect::MeshPart::Surface as u32 == 0);
    const _: () = assert!(lib::effect::MeshPart::Vertices as u32 == 1);
    const _: () = assert!(lib::effect::MeshPart::Inside as u32 == 2);
}

fn effect_MeshShape_items() {
    fn traits(this: lib::effect::MeshShape) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(a0: impl Into<lib::effect::AssetName>) -> lib::effect::MeshShape { lib::effect::MeshShape::new(a0) }
    fn field_file(this: lib::effect::MeshShape) -> lib::effect::AssetName { this.file }
    fn field_on(this: lib::effect::MeshShape) -> lib::effect::MeshPart { this.on }
    fn field_scale(this: lib::effect::MeshShape) -> f32 { this.scale }
    fn field_colored(this: lib::effect::MeshShape) -> bool { this.colored }
    fn field_sprite(this: lib::effect::MeshShape) -> Option<lib::effect::AssetName> { this.sprite }
}

fn effect_MeshVertex_items() {
    fn traits(this: lib::effect::MeshVertex) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(a0: glam::Vec3) -> lib::effect::MeshVertex { lib::effect::MeshVertex::new(a0) }
    fn with_normal(this: lib::effect::MeshVertex, a1: glam::Vec3) -> lib::effect::MeshVertex { lib::effect::MeshVertex::with_normal(this, a1) }
    fn with_uv(this: lib::effect::MeshVertex, a1: glam::Vec2) -> lib::effect::MeshVertex { lib::effect::MeshVertex::with_uv(this, a1) }
    fn with_color(this: lib::effect::MeshVertex, a1: glam::Vec4) -> lib::effect::MeshVertex { lib::effect::MeshVertex::with_color(this, a1) }
    fn field_position(this: lib::effect::MeshVertex) -> glam::Vec3 { this.position }
    fn field_normal(this: lib::effect::MeshVertex) -> glam::Vec3 { this.normal }
    fn field_uv(this: lib::effect::MeshVertex) -> glam::Vec2 { this.uv }
    fn field_color(this: lib::effect::MeshVertex) -> glam::Vec4 { this.color }
}

fn effect_Motion_items() {
    fn traits(this: lib::effect::Motion) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_acceleration(this: lib::effect::Motion) -> [lib::effect::Range; 3] { this.acceleration }
    fn field_drag(this: lib::effect::Motion) -> lib::effect::Range { this.drag }
    fn field_wind(this: lib::effect::Motion) -> [lib::effect::Range; 3] { this.wind }
    fn field_world_wind(this: lib::effect::Motion) -> f32 { this.world_wind }
    fn field_forces(this: lib::effect::Motion) -> Vec<lib::effect::Force> { this.forces }
    fn field_colliders(this: lib::effect::Motion) -> Vec<lib::effect::Collider> { this.colliders }
    fn field_kills(this: lib::effect::Motion) -> Vec<lib::effect::Kill> { this.kills }
    fn field_thrust(this: lib::effect::Motion) -> lib::effect::Range { this.thrust }
    fn field_damping(this: lib::effect::Motion) -> lib::effect::Range { this.damping }
    fn field_radial(this: lib::effect::Motion) -> lib::effect::Range { this.radial }
    fn field_tangential(this: lib::effect::Motion) -> lib::effect::Range { this.tangential }
    fn field_max_speed(this: lib::effect::Motion) -> Option<lib::effect::Range> { this.max_speed }
    fn field_speed_over_life(this: lib::effect::Motion) -> Vec<lib::effect::Key<f32>> { this.speed_over_life }
    fn field_drag_over_life(this: lib::effect::Motion) -> Vec<lib::effect::Key<f32>> { this.drag_over_life }
    fn field_radius(this: lib::effect::Motion) -> f32 { this.radius }
    fn field_landing(this: lib::effect::Motion) -> lib::effect::Landing { this.landing }
}

fn effect_MotionVectors_items() {
    fn traits(this: lib::effect::MotionVectors) -> impl Clone + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(a0: lib::effect::Sprite, a1: f32) -> lib::effect::MotionVectors { lib::effect::MotionVectors::new(a0, a1) }
    fn field_map(this: lib::effect::MotionVectors) -> lib::effect::Sprite { this.map }
    fn field_scale(this: lib::effect::MotionVectors) -> [f32; 2] { this.scale }
}

fn effect_Parameter_items() {
    fn traits(this: lib::effect::Parameter) -> impl Clone + Copy + From<f32> + From<glam::Vec2> + From<glam::Vec3> + From<glam::Vec4> + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn make_Float(a0: f32) -> lib::effect::Parameter { lib::effect::Parameter::Float { 0: a0 } }
    fn make_Vec2(a0: [f32; 2]) -> lib::effect::Parameter { lib::effect::Parameter::Vec2 { 0: a0 } }
    fn make_Vec3(a0: [f32; 3]) -> lib::effect::Parameter { lib::effect::Parameter::Vec3 { 0: a0 } }
    fn make_Vec4(a0: [f32; 4]) -> lib::effect::Parameter { lib::effect::Parameter::Vec4 { 0: a0 } }
}

fn effect_Parent_items() {
    fn traits(this: lib::effect::Parent) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(a0: impl Into<String>, a1: lib::effect::Event) -> lib::effect::Parent { lib::effect::Parent::new(a0, a1) }
    fn field_kind(this: lib::effect::Parent) -> String { this.kind }
    fn field_on(this: lib::effect::Parent) -> lib::effect::Event { this.on }
    fn field_count(this: lib::effect::Parent) -> lib::effect::Range { this.count }
    fn field_every(this: lib::effect::Parent) -> lib::effect::Range { this.every }
    fn field_inherit_color(this: lib::effect::Parent) -> bool { this.inherit_color }
}

fn effect_Range_items() {
    fn traits(this: lib::effect::Range) -> impl Clone + Copy + Default + From<f32> + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const fn new(a0: f32, a1: f32) -> lib::effect::Range { lib::effect::Range::new(a0, a1) }
    const fn with_distribution(this: lib::effect::Range, a1: lib::effect::Distribution) -> lib::effect::Range { lib::effect::Range::with_distribution(this, a1) }
    fn each<const N: usize>(a0: [f32; N]) -> [lib::effect::Range; N] { lib::effect::Range::each(a0) }
    fn field_min(this: lib::effect::Range) -> f32 { this.min }
    fn field_max(this: lib::effect::Range) -> f32 { this.max }
    fn field_distribution(this: lib::effect::Range) -> lib::effect::Distribution { this.distribution }
}

fn effect_Response_items() {
    fn traits(this: lib::effect::Response) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(lib::effect::Response::Bounce as u32 == 0);
    const _: () = assert!(lib::effect::Response::Die as u32 == 1);
}

fn effect_Ribbon_items() {
    fn traits(this: lib::effect::Ribbon) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_subdivisions(this: lib::effect::Ribbon) -> u32 { this.subdivisions }
    fn field_attached(this: lib::effect::Ribbon) -> bool { this.attached }
    fn field_per_burst(this: lib::effect::Ribbon) -> bool { this.per_burst }
    fn field_width(this: lib::effect::Ribbon) -> Vec<lib::effect::Key<f32>> { this.width }
    fn field_color(this: lib::effect::Ribbon) -> Vec<lib::effect::Key<[f32; 4]>> { this.color }
    fn field_tile(this: lib::effect::Ribbon) -> Option<f32> { this.tile }
    fn field_scroll(this: lib::effect::Ribbon) -> f32 { this.scroll }
}

fn effect_ScaleBy_items() {
    fn traits(this: lib::effect::ScaleBy) -> impl Clone + Default + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_rate(this: lib::effect::ScaleBy) -> Option<String> { this.rate }
    fn field_speed(this: lib::effect::ScaleBy) -> Option<String> { this.speed }
    fn field_life(this: lib::effect::ScaleBy) -> Option<String> { this.life }
    fn field_size(this: lib::effect::ScaleBy) -> Option<String> { this.size }
    fn field_color(this: lib::effect::ScaleBy) -> Option<String> { this.color }
}

fn effect_Shape_items() {
    fn traits(this: lib::effect::Shape) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn make_Point() -> lib::effect::Shape { lib::effect::Shape::Point {  } }
    fn make_Sphere(a0: lib::effect::Range) -> lib::effect::Shape { lib::effect::Shape::Sphere { radius: a0 } }
    fn make_Ball(a0: lib::effect::Range) -> lib::effect::Shape { lib::effect::Shape::Ball { radius: a0 } }
    fn make_Box(a0: [lib::effect::Range; 3]) -> lib::effect::Shape { lib::effect::Shape::Box { size: a0 } }
    fn make_Disc(a0: lib::effect::Range) -> lib::effect::Shape { lib::effect::Shape::Disc { radius: a0 } }
    fn make_Ring(a0: lib::effect::Range) -> lib::effect::Shape { lib::effect::Shape::Ring { radius: a0 } }
    fn make_Cone(a0: lib::effect::Range, a1: lib::effect::Range) -> lib::effect::Shape { lib::effect::Shape::Cone { angle: a0, radius: a1 } }
    fn make_Line(a0: [lib::effect::Range; 3]) -> lib::effect::Shape { lib::effect::Shape::Line { to: a0 } }
    fn make_Cylinder(a0: lib::effect::Range, a1: lib::effect::Range) -> lib::effect::Shape { lib::effect::Shape::Cylinder { radius: a0, height: a1 } }
    fn make_Mesh(a0: lib::effect::MeshShape) -> lib::effect::Shape { lib::effect::Shape::Mesh { 0: a0 } }
    fn make_Image(a0: lib::effect::ImageShape) -> lib::effect::Shape { lib::effect::Shape::Image { 0: a0 } }
    fn make_Host() -> lib::effect::Shape { lib::effect::Shape::Host {  } }
}

fn effect_Side_items() {
    fn traits(this: lib::effect::Side) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(lib::effect::Side::Inside as u32 == 0);
    const _: () = assert!(lib::effect::Side::Outside as u32 == 1);
}

fn effect_SixWay_items() {
    fn traits(this: lib::effect::SixWay) -> impl Clone + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(a0: [lib::effect::Sprite; 2]) -> lib::effect::SixWay { lib::effect::SixWay::new(a0) }
    fn field_maps(this: lib::effect::SixWay) -> [lib::effect::Sprite; 2] { this.maps }
    fn field_channels(this: lib::effect::SixWay) -> [lib::effect::Channel; 8] { this.channels }
    fn field_emission(this: lib::effect::SixWay) -> [f32; 3] { this.emission }
    fn field_emission_over_life(this: lib::effect::SixWay) -> Vec<lib::effect::Key<[f32; 4]>> { this.emission_over_life }
}

fn effect_Space_items() {
    fn traits(this: lib::effect::Space) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(lib::effect::Space::World as u32 == 0);
    const _: () = assert!(lib::effect::Space::Local as u32 == 1);
}

fn effect_Spacing_items() {
    fn traits(this: lib::effect::Spacing) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(lib::effect::Spacing::Random as u32 == 0);
    const _: () = assert!(lib::effect::Spacing::Even as u32 == 1);
}

fn effect_Sprite_items() {
    fn traits(this: lib::effect::Sprite) -> impl Clone + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn built_in_names() -> impl Iterator<Item = &'static str> { lib::effect::Sprite::built_in_names() }
    fn built_in(a0: &str) -> lib::Result<lib::effect::Sprite> { lib::effect::Sprite::built_in(a0) }
    fn from_rgba8(a0: u32, a1: u32, a2: &[u8]) -> lib::Result<lib::effect::Sprite> { lib::effect::Sprite::from_rgba8(a0, a1, a2) }
    fn from_file(a0: impl AsRef<std::path::Path>) -> lib::Result<lib::effect::Sprite> { lib::effect::Sprite::from_file(a0) }
    fn from_bytes(a0: &[u8]) -> lib::Result<lib::effect::Sprite> { lib::effect::Sprite::from_bytes(a0) }
    fn with_alpha(this: lib::effect::Sprite, a1: impl Into<Option<lib::effect::Alpha>>) -> lib::effect::Sprite { lib::effect::Sprite::with_alpha(this, a1) }
    fn with_data(this: lib::effect::Sprite, a1: bool) -> lib::effect::Sprite { lib::effect::Sprite::with_data(this, a1) }
    fn alpha(this: &lib::effect::Sprite) -> Option<lib::effect::Alpha> { lib::effect::Sprite::alpha(this) }
    fn is_data(this: &lib::effect::Sprite) -> bool { lib::effect::Sprite::is_data(this) }
    fn name<'this>(this: &'this lib::effect::Sprite) -> Option<&'this str> { lib::effect::Sprite::name(this) }
    fn thumbnail(this: &lib::effect::Sprite, a1: u16) -> Vec<glam::Vec4> { lib::effect::Sprite::thumbnail(this, a1) }
}

fn effect_VectorField_items() {
    fn traits(this: lib::effect::VectorField) -> impl Clone + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn built_in_names() -> impl Iterator<Item = &'static str> { lib::effect::VectorField::built_in_names() }
    fn built_in(a0: &str) -> lib::Result<lib::effect::VectorField> { lib::effect::VectorField::built_in(a0) }
    fn new(a0: [u32; 3], a1: lib::effect::Bounds, a2: &[glam::Vec3]) -> lib::Result<lib::effect::VectorField> { lib::effect::VectorField::new(a0, a1, a2) }
    fn from_file(a0: impl AsRef<std::path::Path>) -> lib::Result<lib::effect::VectorField> { lib::effect::VectorField::from_file(a0) }
    fn from_bytes(a0: &[u8]) -> lib::Result<lib::effect::VectorField> { lib::effect::VectorField::from_bytes(a0) }
}

fn effect_View_items() {
    fn traits(this: lib::effect::View) -> impl Clone + Copy + Default + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_eye(this: lib::effect::View) -> glam::Vec3 { this.eye }
    fn field_look_at(this: lib::effect::View) -> glam::Vec3 { this.look_at }
    fn field_emitter(this: lib::effect::View) -> glam::Vec3 { this.emitter }
    fn field_seconds(this: lib::effect::View) -> f32 { this.seconds }
}

fn effect_Volume_items() {
    fn traits(this: lib::effect::Volume) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: lib::effect::Volume = lib::effect::Volume::GROUND;
    fn make_Plane(a0: glam::Vec3, a1: glam::Vec3) -> lib::effect::Volume { lib::effect::Volume::Plane { point: a0, normal: a1 } }
    fn make_Sphere(a0: glam::Vec3, a1: f32) -> lib::effect::Volume { lib::effect::Volume::Sphere { center: a0, radius: a1 } }
    fn make_Box(a0: glam::Vec3, a1: glam::Vec3) -> lib::effect::Volume { lib::effect::Volume::Box { center: a0, size: a1 } }
    fn make_Depth(a0: f32) -> lib::effect::Volume { lib::effect::Volume::Depth { thickness: a0 } }
    fn make_Capsule(a0: glam::Vec3, a1: f32, a2: f32) -> lib::effect::Volume { lib::effect::Volume::Capsule { center: a0, radius: a1, length: a2 } }
    fn make_Host() -> lib::effect::Volume { lib::effect::Volume::Host {  } }
    fn make_Mesh(a0: lib::effect::FieldSolid) -> lib::effect::Volume { lib::effect::Volume::Mesh { 0: a0 } }
    fn make_Field(a0: lib::effect::FieldSolid) -> lib::effect::Volume { lib::effect::Volume::Field { 0: a0 } }
    fn make_Level() -> lib::effect::Volume { lib::effect::Volume::Level {  } }
}

fn effect_Warning_items() {
    fn traits(this: lib::effect::Warning) -> impl Clone + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::fmt::Display + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn line_in(this: &lib::effect::Warning, a1: impl AsRef<std::path::Path>) -> Option<usize> { lib::effect::Warning::line_in(this, a1) }
    fn field_kind(this: lib::effect::Warning) -> Option<String> { this.kind }
    fn field_key(this: lib::effect::Warning) -> String { this.key }
    fn field_message(this: lib::effect::Warning) -> String { this.message }
}
