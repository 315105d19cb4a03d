//! Names every public item of commit cfd6df6 with its signature and traits, so that a break fails to compile.
//! It is never edited: a later release gets a file of its own.
#![allow(dead_code, clippy::all, clippy::undocumented_unsafe_blocks, reason = "it is compiled, and never run")]

use ash::vk;
use ash_particles::{
    Allocation, AllocationError, AllocationRequest, Allocator, ByteCountDraw, Camera, CommandCounts, Config,
    DebugView, DepthFilter, Effect, EffectId, EffectStats, Error, Features, InstanceId, Light, MemoryLocation,
    Particle, Particles, PassDesc, PassId, PreparedView, Settings, SimulationPath, Stage, Stats, Support,
    TargetDesc, TargetId, TargetImage, Technique, Transform, ViewStats, ash, effect, glam,
};

struct Heap;

impl Allocator for Heap {
    fn allocate(&mut self, _: &AllocationRequest) -> Result<Allocation, AllocationError> { Err("full".into()) }
    fn free(&mut self, _: Allocation) {}
}

fn allocator(this: &mut gpu_allocator::vulkan::Allocator) -> &mut dyn Allocator { this }
fn allocation_error(this: AllocationError) -> Box<dyn std::error::Error + Send + Sync> { this }
fn result(this: ash_particles::Result<u8>, _: ash_particles::Result<u8, u8>) -> Result<u8, Error> { this }
fn ash_version(this: vk::Image) -> ::ash::vk::Image { this }

fn allocation_items() {
    fn traits(this: Allocation) -> impl Send + Sync + Unpin + std::fmt::Debug { this }
    fn new(memory: vk::DeviceMemory, offset: u64, mapped: Option<std::ptr::NonNull<u8>>, record: impl std::any::Any + Send + Sync) -> Allocation { unsafe { Allocation::new(memory, offset, mapped, record) } }
    fn into_record(this: Allocation) -> Option<f32> { Allocation::into_record(this) }
}

fn allocation_request_items() {
    fn traits(this: AllocationRequest) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_name(this: AllocationRequest) -> &'static str { this.name }
    fn field_requirements(this: AllocationRequest) -> vk::MemoryRequirements { this.requirements }
    fn field_location(this: AllocationRequest) -> MemoryLocation { this.location }
    fn field_linear(this: AllocationRequest) -> bool { this.linear }
}

fn byte_count_draw_items() {
    fn traits(this: ByteCountDraw) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(ByteCountDraw::WhereSafe as u32 == 0);
    const _: () = assert!(ByteCountDraw::NoIndirectDrawFirst as u32 == 1);
    const _: () = assert!(ByteCountDraw::Never as u32 == 2);
}

fn camera_items() {
    fn traits(this: Camera) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(view: glam::Mat4, projection: glam::Mat4) -> Camera { Camera::new(view, projection) }
    fn with_viewport(this: Camera, viewport: vk::Viewport) -> Camera { Camera::with_viewport(this, viewport) }
    fn field_view(this: Camera) -> glam::Mat4 { this.view }
    fn field_projection(this: Camera) -> glam::Mat4 { this.projection }
    fn field_viewport(this: Camera) -> Option<vk::Viewport> { this.viewport }
    fn field_reverse_z(this: Camera) -> Option<bool> { this.reverse_z }
}

fn command_counts_items() {
    fn traits(this: CommandCounts) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_draws(this: CommandCounts) -> u32 { this.draws }
    fn field_byte_count_draws(this: CommandCounts) -> u32 { this.byte_count_draws }
    fn field_dispatches(this: CommandCounts) -> u32 { this.dispatches }
    fn field_barriers(this: CommandCounts) -> u32 { this.barriers }
}

fn config_items() {
    fn traits(this: Config) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(frames_in_flight: u32) -> Config { Config::new(frames_in_flight) }
    fn with_features(this: Config, features: Features) -> Config { Config::with_features(this, features) }
    fn with_path(this: Config, path: SimulationPath) -> Config { Config::with_path(this, path) }
    fn field_frames_in_flight(this: Config) -> u32 { this.frames_in_flight }
    fn field_features(this: Config) -> Features { this.features }
    fn field_path(this: Config) -> Option<SimulationPath> { this.path }
    fn field_byte_count_draw(this: Config) -> ByteCountDraw { this.byte_count_draw }
    fn field_pipeline_cache(this: Config) -> vk::PipelineCache { this.pipeline_cache }
    fn field_seed(this: Config) -> u32 { this.seed }
}

fn debug_view_items() {
    fn traits(this: DebugView) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(DebugView::SmallTarget as u32 == 0);
    const _: () = assert!(DebugView::SmallDepth as u32 == 1);
    const _: () = assert!(DebugView::EdgeMask as u32 == 2);
    const _: () = assert!(DebugView::Overdraw as u32 == 3);
}

fn depth_filter_items() {
    fn traits(this: DepthFilter) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(DepthFilter::Point as u32 == 0);
    const _: () = assert!(DepthFilter::Farthest as u32 == 1);
    const _: () = assert!(DepthFilter::Checkerboard as u32 == 2);
}

fn effect_items() {
    fn traits(this: Effect) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn from_file(path: impl AsRef<std::path::Path>) -> ash_particles::Result<Effect> { Effect::from_file(path) }
    fn from_toml(text: &str) -> ash_particles::Result<Effect> { Effect::from_toml(text) }
    fn to_toml(this: &Effect) -> ash_particles::Result<String> { Effect::to_toml(this) }
    fn save(this: &Effect, path: impl AsRef<std::path::Path>) -> ash_particles::Result<()> { Effect::save(this, path) }
    fn files(this: &Effect) -> Vec<std::path::PathBuf> { Effect::files(this) }
    fn shipped_names() -> impl Iterator<Item = &'static str> { Effect::shipped_names() }
    fn shipped(name: &str) -> ash_particles::Result<Effect> { Effect::shipped(name) }
    fn validate(this: &Effect) -> ash_particles::Result<()> { Effect::validate(this) }
    fn new(kinds: impl IntoIterator<Item = effect::Kind>) -> Effect { Effect::new(kinds) }
    fn compile(this: &mut Effect) -> ash_particles::Result<(), Error> { Effect::compile(this) }
    fn alias(this: Effect) -> effect::Effect { this }
    fn field_capacity(this: Effect) -> Option<u32> { this.capacity }
    fn field_space(this: Effect) -> effect::Space { this.space }
    fn field_duration(this: Effect) -> Option<effect::Range> { this.duration }
    fn field_looping(this: Effect) -> bool { this.looping }
    fn field_prewarm(this: Effect) -> effect::Range { this.prewarm }
    fn field_glsl(this: Effect) -> Option<effect::Glsl> { this.glsl }
    fn field_kinds(this: Effect) -> Vec<effect::Kind> { this.kinds }
}

fn effect_id_items() {
    fn traits(this: EffectId) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
}

fn effect_stats_items() {
    fn traits(this: EffectStats) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_alive(this: EffectStats) -> u64 { this.alive }
    fn field_dropped(this: EffectStats) -> u64 { this.dropped }
}

fn error_items() {
    fn traits(this: Error) -> impl From<vk::Result> + Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display { this }
    fn is_effect(this: Error) -> Option<(Option<std::path::PathBuf>, Option<usize>, String)> { if let Error::Effect { file, line, message, .. } = this { Some((file, line, message)) } else { None } }
    fn is_io(this: Error) -> Option<(std::path::PathBuf, std::io::Error)> { if let Error::Io { file, cause, .. } = this { Some((file, cause)) } else { None } }
    fn make_invalid(a: String) -> Error { Error::Invalid(a) }
    fn make_stale(a: &'static str) -> Error { Error::Stale(a) }
    fn make_unsupported(a: String) -> Error { Error::Unsupported(a) }
    fn is_limit(this: Error) -> Option<(&'static str, u64, u64)> { if let Error::Limit { what, needed, limit, .. } = this { Some((what, needed, limit)) } else { None } }
    fn is_allocation(this: Error) -> Option<(&'static str, u64, Box<dyn std::error::Error + Send + Sync>)> { if let Error::Allocation { name, size, cause, .. } = this { Some((name, size, cause)) } else { None } }
    fn make_vulkan(a: vk::Result) -> Error { Error::Vulkan(a) }
}

fn features_items() {
    fn traits(this: Features) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_transform_feedback(this: Features) -> bool { this.transform_feedback }
    fn field_geometry_point_size(this: Features) -> bool { this.geometry_point_size }
    fn field_precise_occlusion(this: Features) -> bool { this.precise_occlusion }
    fn field_debug_utils(this: Features) -> bool { this.debug_utils }
}

fn instance_id_items() {
    fn traits(this: InstanceId) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
}

fn light_items() {
    fn traits(this: Light) -> impl Clone + Copy + Default + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(direction: glam::Vec3, color: glam::Vec3, ambient: glam::Vec3) -> Light { Light::new(direction, color, ambient) }
    fn field_direction(this: Light) -> glam::Vec3 { this.direction }
    fn field_color(this: Light) -> glam::Vec3 { this.color }
    fn field_ambient(this: Light) -> glam::Vec3 { this.ambient }
}

fn memory_location_items() {
    fn traits(this: MemoryLocation) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(MemoryLocation::Device as u32 == 0);
    const _: () = assert!(MemoryLocation::Upload as u32 == 1);
    const _: () = assert!(MemoryLocation::Readback as u32 == 2);
    fn is_exhaustive(this: MemoryLocation) { let (MemoryLocation::Device | MemoryLocation::Upload | MemoryLocation::Readback) = this; }
}

fn particle_items() {
    fn traits(this: Particle) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_instance(this: Particle) -> InstanceId { this.instance }
    fn field_kind(this: Particle) -> usize { this.kind }
    fn field_id(this: Particle) -> u32 { this.id }
    fn field_position(this: Particle) -> glam::Vec3 { this.position }
    fn field_velocity(this: Particle) -> glam::Vec3 { this.velocity }
    fn field_age(this: Particle) -> f32 { this.age }
}

fn particles_items() {
    fn traits(this: Particles) -> impl Send + Sync + Unpin + std::fmt::Debug { this }
    fn load(this: &mut Particles, effect: &Effect) -> ash_particles::Result<EffectId> { Particles::load(this, effect) }
    fn replace(this: &mut Particles, id: EffectId, effect: &Effect) -> ash_particles::Result<()> { Particles::replace(this, id, effect) }
    fn unload(this: &mut Particles, id: EffectId) -> ash_particles::Result<()> { Particles::unload(this, id) }
    fn spawn(this: &mut Particles, effect: EffectId, transform: impl Into<Transform>) -> ash_particles::Result<InstanceId> { Particles::spawn(this, effect, transform) }
    fn remove(this: &mut Particles, instance: InstanceId) -> ash_particles::Result<()> { Particles::remove(this, instance) }
    fn set_transform(this: &mut Particles, instance: InstanceId, transform: impl Into<Transform>) -> ash_particles::Result<()> { Particles::set_transform(this, instance, transform) }
    fn teleport(this: &mut Particles, instance: InstanceId, transform: impl Into<Transform>) -> ash_particles::Result<()> { Particles::teleport(this, instance, transform) }
    fn transform(this: &Particles, instance: InstanceId) -> ash_particles::Result<Transform> { Particles::transform(this, instance) }
    fn pause(this: &mut Particles, instance: InstanceId) -> ash_particles::Result<()> { Particles::pause(this, instance) }
    fn resume(this: &mut Particles, instance: InstanceId) -> ash_particles::Result<()> { Particles::resume(this, instance) }
    fn stop(this: &mut Particles, instance: InstanceId) -> ash_particles::Result<()> { Particles::stop(this, instance) }
    fn reset(this: &mut Particles, instance: InstanceId) -> ash_particles::Result<()> { Particles::reset(this, instance) }
    fn burst(this: &mut Particles, instance: InstanceId, kind: &str, count: u32, place: glam::Vec3) -> ash_particles::Result<()> { Particles::burst(this, instance, kind, count, place) }
    fn set_rate(this: &mut Particles, instance: InstanceId, rate: f32) -> ash_particles::Result<()> { Particles::set_rate(this, instance, rate) }
    fn set_tint(this: &mut Particles, instance: InstanceId, tint: glam::Vec4) -> ash_particles::Result<()> { Particles::set_tint(this, instance, tint) }
    fn set_time_scale(this: &mut Particles, instance: InstanceId, time_scale: f32) -> ash_particles::Result<()> { Particles::set_time_scale(this, instance, time_scale) }
    fn set_seed(this: &mut Particles, instance: InstanceId, seed: u32) -> ash_particles::Result<()> { Particles::set_seed(this, instance, seed) }
    fn age(this: &Particles, instance: InstanceId) -> ash_particles::Result<f64> { Particles::age(this, instance) }
    fn is_finished(this: &Particles, instance: InstanceId) -> ash_particles::Result<bool> { Particles::is_finished(this, instance) }
    fn shift_origin(this: &mut Particles, offset: glam::Vec3) -> ash_particles::Result<()> { Particles::shift_origin(this, offset) }
    fn add_target(this: &mut Particles, desc: &TargetDesc) -> ash_particles::Result<TargetId> { unsafe { Particles::add_target(this, desc) } }
    fn remove_target(this: &mut Particles, target: TargetId) -> ash_particles::Result<()> { Particles::remove_target(this, target) }
    fn add_pass(this: &mut Particles, desc: &PassDesc) -> ash_particles::Result<PassId> { unsafe { Particles::add_pass(this, desc) } }
    fn remove_pass(this: &mut Particles, pass: PassId) -> ash_particles::Result<()> { Particles::remove_pass(this, pass) }
    fn render(this: &mut Particles, cmd: vk::CommandBuffer, camera: &Camera, target: TargetId, allocator: &mut dyn Allocator) -> ash_particles::Result<()> { unsafe { Particles::render(this, cmd, camera, target, allocator) } }
    fn prepare(this: &mut Particles, cmd: vk::CommandBuffer, camera: &Camera, pass: PassId, extent: vk::Extent2D, allocator: &mut dyn Allocator) -> ash_particles::Result<PreparedView> { unsafe { Particles::prepare(this, cmd, camera, pass, extent, allocator) } }
    fn draw(this: &mut Particles, cmd: vk::CommandBuffer, view: PreparedView) -> ash_particles::Result<()> { unsafe { Particles::draw(this, cmd, view) } }
    fn request_snapshot(this: &mut Particles, effect: EffectId) -> ash_particles::Result<()> { Particles::request_snapshot(this, effect) }
    fn take_snapshot(this: &mut Particles, effect: EffectId) -> ash_particles::Result<Option<Vec<Particle>>> { Particles::take_snapshot(this, effect) }
    fn stats(this: &Particles) -> &Stats { Particles::stats(this) }
    fn effect_stats(this: &Particles, effect: EffectId) -> ash_particles::Result<EffectStats> { Particles::effect_stats(this, effect) }
    fn simulate(this: &mut Particles, cmd: vk::CommandBuffer, seconds: f32, allocator: &mut dyn Allocator) -> ash_particles::Result<()> { unsafe { Particles::simulate(this, cmd, seconds, allocator) } }
    fn new(instance: &ash::Instance, physical_device: vk::PhysicalDevice, device: &ash::Device, config: Config, allocator: &mut dyn Allocator) -> ash_particles::Result<Particles> { unsafe { Particles::new(instance, physical_device, device, config, allocator) } }
    fn destroy(this: Particles, allocator: &mut dyn Allocator) { unsafe { Particles::destroy(this, allocator) } }
    fn path(this: &Particles) -> SimulationPath { Particles::path(this) }
    fn path_reason(this: &Particles) -> &str { Particles::path_reason(this) }
    fn settings(this: &Particles) -> Settings { Particles::settings(this) }
    fn set_settings(this: &mut Particles, settings: Settings) -> ash_particles::Result<()> { Particles::set_settings(this, settings) }
}

fn pass_desc_items() {
    fn traits(this: PassDesc) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn render_pass(render_pass: vk::RenderPass, subpass: u32) -> PassDesc { PassDesc::render_pass(render_pass, subpass) }
    fn dynamic_rendering(color: vk::Format, depth: vk::Format, stencil: vk::Format) -> PassDesc { PassDesc::dynamic_rendering(color, depth, stencil) }
    fn with_samples(this: PassDesc, samples: vk::SampleCountFlags) -> PassDesc { PassDesc::with_samples(this, samples) }
    fn with_other_color(this: PassDesc, format: vk::Format) -> PassDesc { PassDesc::with_other_color(this, format) }
}

fn pass_id_items() {
    fn traits(this: PassId) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
}

fn prepared_view_items() {
    fn traits(this: PreparedView) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
}

fn settings_items() {
    fn traits(this: Settings) -> impl Clone + Copy + Default + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_technique(this: Settings) -> Technique { this.technique }
    fn field_scale(this: Settings) -> u32 { this.scale }
    fn field_depth_filter(this: Settings) -> Option<DepthFilter> { this.depth_filter }
    fn field_light(this: Settings) -> Light { this.light }
    fn field_splat(this: Settings) -> bool { this.splat }
    fn field_measure(this: Settings) -> bool { this.measure }
    fn field_debug_view(this: Settings) -> Option<DebugView> { this.debug_view }
}

fn simulation_path_items() {
    fn traits(this: SimulationPath) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(SimulationPath::Feedback as u32 == 0);
    const _: () = assert!(SimulationPath::Compute as u32 == 1);
}

fn stage_items() {
    fn traits(this: Stage) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn name(this: Stage) -> &'static str { Stage::name(this) }
    const _: () = assert!(Stage::Gather as u32 == 0);
    const _: () = assert!(Stage::Sort as u32 == 1);
    const _: () = assert!(Stage::Downsample as u32 == 2);
    const _: () = assert!(Stage::Draw as u32 == 3);
    const _: () = assert!(Stage::Edges as u32 == 4);
    const _: () = assert!(Stage::Composite as u32 == 5);
    const _: () = assert!(Stage::Redraw as u32 == 6);
}

fn stats_items() {
    fn traits(this: Stats) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_frame(this: Stats) -> u64 { this.frame }
    fn field_alive(this: Stats) -> u64 { this.alive }
    fn field_dropped(this: Stats) -> u64 { this.dropped }
    fn field_commands(this: Stats) -> CommandCounts { this.commands }
    fn field_simulate_time(this: Stats) -> Option<std::time::Duration> { this.simulate_time }
    fn field_views(this: Stats) -> Vec<ViewStats> { this.views }
}

fn support_items() {
    fn traits(this: Support) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn query(instance: &ash::Instance, physical_device: vk::PhysicalDevice) -> Support { unsafe { Support::query(instance, physical_device) } }
    fn feedback_obstacle(this: &Support) -> Option<&str> { Support::feedback_obstacle(this) }
    fn extensions(this: &Support) -> &'static [&'static std::ffi::CStr] { Support::extensions(this) }
    fn enable(this: &Support, features: vk::PhysicalDeviceFeatures) -> vk::PhysicalDeviceFeatures { Support::enable(this, features) }
    fn features(this: &Support) -> Features { Support::features(this) }
}

fn target_desc_items() {
    fn traits(this: TargetDesc) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(color: TargetImage, extent: vk::Extent2D) -> TargetDesc { TargetDesc::new(color, extent) }
    fn with_depth(this: TargetDesc, depth: TargetImage) -> TargetDesc { TargetDesc::with_depth(this, depth) }
    fn with_linear_depth(this: TargetDesc, distances: TargetImage) -> TargetDesc { TargetDesc::with_linear_depth(this, distances) }
    fn with_samples(this: TargetDesc, samples: vk::SampleCountFlags) -> TargetDesc { TargetDesc::with_samples(this, samples) }
}

fn target_id_items() {
    fn traits(this: TargetId) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
}

fn target_image_items() {
    fn traits(this: TargetImage) -> impl Clone + Copy + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(image: vk::Image, format: vk::Format, layout: vk::ImageLayout) -> TargetImage { TargetImage::new(image, format, layout) }
    fn field_image(this: TargetImage) -> vk::Image { this.image }
    fn field_format(this: TargetImage) -> vk::Format { this.format }
    fn field_layout(this: TargetImage) -> vk::ImageLayout { this.layout }
    fn field_layer(this: TargetImage) -> u32 { this.layer }
}

fn technique_items() {
    fn traits(this: Technique) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(Technique::Auto as u32 == 0);
    const _: () = assert!(Technique::Full as u32 == 1);
    const _: () = assert!(Technique::Low as u32 == 2);
    const _: () = assert!(Technique::Nearest as u32 == 3);
    const _: () = assert!(Technique::Mixed as u32 == 4);
}

fn transform_items() {
    fn traits(this: Transform) -> impl Clone + Copy + Default + From<glam::Vec3> + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: Transform = Transform::IDENTITY;
    const fn at(translation: glam::Vec3) -> Transform { Transform::at(translation) }
    const fn with_rotation(this: Transform, rotation: glam::Quat) -> Transform { Transform::with_rotation(this, rotation) }
    const fn with_scale(this: Transform, scale: f32) -> Transform { Transform::with_scale(this, scale) }
    fn aimed(this: Transform, direction: glam::Vec3) -> Transform { Transform::aimed(this, direction) }
    fn field_translation(this: Transform) -> glam::Vec3 { this.translation }
    fn field_rotation(this: Transform) -> glam::Quat { this.rotation }
    fn field_scale(this: Transform) -> f32 { this.scale }
}

fn view_stats_items() {
    fn traits(this: ViewStats) -> impl Clone + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_technique(this: ViewStats) -> Technique { this.technique }
    fn field_scale(this: ViewStats) -> u32 { this.scale }
    fn field_pixels(this: ViewStats) -> Option<u64> { this.pixels }
    fn field_times(this: ViewStats) -> Vec<(Stage, std::time::Duration)> { this.times }
    fn field_undrawn(this: ViewStats) -> u64 { this.undrawn }
}

fn effect_anchor_items() {
    fn traits(this: effect::Anchor) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(effect::Anchor::Instance as u32 == 0);
    const _: () = assert!(effect::Anchor::World as u32 == 1);
}

fn effect_birth_items() {
    fn traits(this: effect::Birth) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_rate(this: effect::Birth) -> effect::Range { this.rate }
    fn field_per_distance(this: effect::Birth) -> effect::Range { this.per_distance }
    fn field_bursts(this: effect::Birth) -> Vec<effect::Burst> { this.bursts }
    fn field_parent(this: effect::Birth) -> Option<effect::Parent> { this.parent }
    fn field_shape(this: effect::Birth) -> effect::Shape { this.shape }
    fn field_offset(this: effect::Birth) -> [effect::Range; 3] { this.offset }
    fn field_velocity(this: effect::Birth) -> [effect::Range; 3] { this.velocity }
    fn field_speed(this: effect::Birth) -> effect::Range { this.speed }
    fn field_direction(this: effect::Birth) -> effect::Direction { this.direction }
    fn field_direction_scale(this: effect::Birth) -> [effect::Range; 3] { this.direction_scale }
    fn field_inherit_velocity(this: effect::Birth) -> effect::Range { this.inherit_velocity }
}

fn effect_blend_items() {
    fn traits(this: effect::Blend) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(effect::Blend::Additive as u32 == 0);
    const _: () = assert!(effect::Blend::Blended as u32 == 1);
    const _: () = assert!(effect::Blend::Opaque as u32 == 2);
}

fn effect_burst_items() {
    fn traits(this: effect::Burst) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(count: impl Into<effect::Range>) -> effect::Burst { effect::Burst::new(count) }
    fn field_count(this: effect::Burst) -> effect::Range { this.count }
    fn field_time(this: effect::Burst) -> effect::Range { this.time }
    fn field_every(this: effect::Burst) -> Option<effect::Range> { this.every }
    fn field_times(this: effect::Burst) -> Option<effect::Range> { this.times }
}

fn effect_collider_items() {
    fn traits(this: effect::Collider) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(shape: effect::Volume) -> effect::Collider { effect::Collider::new(shape) }
    fn field_shape(this: effect::Collider) -> effect::Volume { this.shape }
    fn field_anchor(this: effect::Collider) -> effect::Anchor { this.anchor }
    fn field_response(this: effect::Collider) -> effect::Response { this.response }
    fn field_bounce(this: effect::Collider) -> effect::Range { this.bounce }
    fn field_friction(this: effect::Collider) -> effect::Range { this.friction }
}

fn effect_direction_items() {
    fn traits(this: effect::Direction) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(effect::Direction::Outward as u32 == 0);
    const _: () = assert!(effect::Direction::Random as u32 == 1);
    const _: () = assert!(effect::Direction::Tangent as u32 == 2);
}

fn effect_distribution_items() {
    fn traits(this: effect::Distribution) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(effect::Distribution::Uniform as u32 == 0);
    const _: () = assert!(effect::Distribution::Triangular as u32 == 1);
    const _: () = assert!(effect::Distribution::Low as u32 == 2);
}

fn effect_ease_items() {
    fn traits(this: effect::Ease) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(effect::Ease::Linear as u32 == 0);
    const _: () = assert!(effect::Ease::Smooth as u32 == 1);
}

fn effect_event_items() {
    fn traits(this: effect::Event) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(effect::Event::Death as u32 == 0);
    const _: () = assert!(effect::Event::Life as u32 == 1);
    const _: () = assert!(effect::Event::Collision as u32 == 2);
}

fn effect_facing_items() {
    fn traits(this: effect::Facing) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(effect::Facing::Screen as u32 == 0);
    const _: () = assert!(effect::Facing::Camera as u32 == 1);
    const _: () = assert!(effect::Facing::Axis as u32 == 2);
    const _: () = assert!(effect::Facing::Velocity as u32 == 3);
    const _: () = assert!(effect::Facing::Fixed as u32 == 4);
}

fn effect_field_items() {
    fn traits(this: effect::Field) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(effect::Field::Attractor as u32 == 0);
    const _: () = assert!(effect::Field::Vortex as u32 == 1);
    const _: () = assert!(effect::Field::Turbulence as u32 == 2);
}

fn effect_flicker_items() {
    fn traits(this: effect::Flicker) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_rate(this: effect::Flicker) -> effect::Range { this.rate }
    fn field_brightness(this: effect::Flicker) -> effect::Range { this.brightness }
    fn field_color(this: effect::Flicker) -> effect::Range { this.color }
}

fn effect_flipbook_items() {
    fn traits(this: effect::Flipbook) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(columns: u32, rows: u32) -> effect::Flipbook { effect::Flipbook::new(columns, rows) }
    fn field_columns(this: effect::Flipbook) -> u32 { this.columns }
    fn field_rows(this: effect::Flipbook) -> u32 { this.rows }
    fn field_fps(this: effect::Flipbook) -> Option<effect::Range> { this.fps }
    fn field_start(this: effect::Flipbook) -> effect::Range { this.start }
    fn field_crossfade(this: effect::Flipbook) -> bool { this.crossfade }
}

fn effect_force_items() {
    fn traits(this: effect::Force) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(field: effect::Field, strength: impl Into<effect::Range>) -> effect::Force { effect::Force::new(field, strength) }
    fn field_field(this: effect::Force) -> effect::Field { this.field }
    fn field_strength(this: effect::Force) -> effect::Range { this.strength }
    fn field_radius(this: effect::Force) -> effect::Range { this.radius }
    fn field_center(this: effect::Force) -> glam::Vec3 { this.center }
    fn field_axis(this: effect::Force) -> glam::Vec3 { this.axis }
    fn field_pull(this: effect::Force) -> effect::Range { this.pull }
    fn field_speed(this: effect::Force) -> f32 { this.speed }
}

fn effect_glsl_items() {
    fn traits(this: effect::Glsl) -> impl Clone + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(file_name: &str, source: &str) -> effect::Glsl { effect::Glsl::new(file_name, source) }
    fn from_file(path: impl AsRef<std::path::Path>) -> ash_particles::Result<effect::Glsl> { effect::Glsl::from_file(path) }
    fn source(this: &effect::Glsl) -> &str { effect::Glsl::source(this) }
    fn field_parameters(this: effect::Glsl) -> std::collections::BTreeMap<String, effect::Parameter> { this.parameters }
}

fn effect_key_items() {
    fn traits(this: effect::Key<f32>) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(at: f32, value: f32) -> effect::Key<f32> { effect::Key::new(at, value) }
    fn field_at(this: effect::Key<f32>) -> f32 { this.at }
    fn field_value(this: effect::Key<f32>) -> f32 { this.value }
    fn field_ease(this: effect::Key<f32>) -> effect::Ease { this.ease }
}

fn effect_kill_items() {
    fn traits(this: effect::Kill) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(shape: effect::Volume) -> effect::Kill { effect::Kill::new(shape) }
    fn field_shape(this: effect::Kill) -> effect::Volume { this.shape }
    fn field_anchor(this: effect::Kill) -> effect::Anchor { this.anchor }
    fn field_side(this: effect::Kill) -> effect::Side { this.side }
}

fn effect_kind_items() {
    fn traits(this: effect::Kind) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(name: impl Into<String>) -> effect::Kind { effect::Kind::new(name) }
    fn field_name(this: effect::Kind) -> String { this.name }
    fn field_life(this: effect::Kind) -> effect::Range { this.life }
    fn field_birth(this: effect::Kind) -> effect::Birth { this.birth }
    fn field_motion(this: effect::Kind) -> effect::Motion { this.motion }
    fn field_look(this: effect::Kind) -> effect::Look { this.look }
}

fn effect_look_items() {
    fn traits(this: effect::Look) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_blend(this: effect::Look) -> effect::Blend { this.blend }
    fn field_sharp(this: effect::Look) -> bool { this.sharp }
    fn field_softness(this: effect::Look) -> effect::Range { this.softness }
    fn field_size(this: effect::Look) -> effect::Range { this.size }
    fn field_aspect(this: effect::Look) -> effect::Range { this.aspect }
    fn field_size_over_life(this: effect::Look) -> Vec<effect::Key<f32>> { this.size_over_life }
    fn field_color(this: effect::Look) -> [effect::Range; 4] { this.color }
    fn field_color_over_life(this: effect::Look) -> Vec<effect::Key<[f32; 4]>> { this.color_over_life }
    fn field_facing(this: effect::Look) -> effect::Facing { this.facing }
    fn field_axis(this: effect::Look) -> glam::Vec3 { this.axis }
    fn field_stretch(this: effect::Look) -> effect::Range { this.stretch }
    fn field_rotation(this: effect::Look) -> effect::Range { this.rotation }
    fn field_spin(this: effect::Look) -> effect::Range { this.spin }
    fn field_sprites(this: effect::Look) -> Vec<effect::Sprite> { this.sprites }
    fn field_flipbook(this: effect::Look) -> Option<effect::Flipbook> { this.flipbook }
    fn field_flicker(this: effect::Look) -> Option<effect::Flicker> { this.flicker }
    fn field_near_fade(this: effect::Look) -> [f32; 2] { this.near_fade }
    fn field_lit(this: effect::Look) -> effect::Range { this.lit }
}

fn effect_motion_items() {
    fn traits(this: effect::Motion) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn field_acceleration(this: effect::Motion) -> [effect::Range; 3] { this.acceleration }
    fn field_drag(this: effect::Motion) -> effect::Range { this.drag }
    fn field_wind(this: effect::Motion) -> [effect::Range; 3] { this.wind }
    fn field_forces(this: effect::Motion) -> Vec<effect::Force> { this.forces }
    fn field_colliders(this: effect::Motion) -> Vec<effect::Collider> { this.colliders }
    fn field_kills(this: effect::Motion) -> Vec<effect::Kill> { this.kills }
}

fn effect_parameter_items() {
    fn traits(this: effect::Parameter) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn make_float(a: f32) -> effect::Parameter { effect::Parameter::Float(a) }
    fn make_vec2(a: [f32; 2]) -> effect::Parameter { effect::Parameter::Vec2(a) }
    fn make_vec3(a: [f32; 3]) -> effect::Parameter { effect::Parameter::Vec3(a) }
    fn make_vec4(a: [f32; 4]) -> effect::Parameter { effect::Parameter::Vec4(a) }
}

fn effect_parent_items() {
    fn traits(this: effect::Parent) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn new(kind: impl Into<String>, on: effect::Event) -> effect::Parent { effect::Parent::new(kind, on) }
    fn field_kind(this: effect::Parent) -> String { this.kind }
    fn field_on(this: effect::Parent) -> effect::Event { this.on }
    fn field_count(this: effect::Parent) -> effect::Range { this.count }
    fn field_every(this: effect::Parent) -> effect::Range { this.every }
    fn field_inherit_color(this: effect::Parent) -> bool { this.inherit_color }
}

fn effect_range_items() {
    fn traits(this: effect::Range) -> impl Clone + Copy + Default + From<f32> + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const fn new(min: f32, max: f32) -> effect::Range { effect::Range::new(min, max) }
    const fn with_distribution(this: effect::Range, distribution: effect::Distribution) -> effect::Range { effect::Range::with_distribution(this, distribution) }
    fn each(values: [f32; 3]) -> [effect::Range; 3] { effect::Range::each(values) }
    fn field_min(this: effect::Range) -> f32 { this.min }
    fn field_max(this: effect::Range) -> f32 { this.max }
    fn field_distribution(this: effect::Range) -> effect::Distribution { this.distribution }
}

fn effect_response_items() {
    fn traits(this: effect::Response) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(effect::Response::Bounce as u32 == 0);
    const _: () = assert!(effect::Response::Die as u32 == 1);
}

fn effect_shape_items() {
    fn traits(this: effect::Shape) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn make_point() -> effect::Shape { effect::Shape::Point {  } }
    fn make_sphere(radius: effect::Range) -> effect::Shape { effect::Shape::Sphere { radius } }
    fn make_ball(radius: effect::Range) -> effect::Shape { effect::Shape::Ball { radius } }
    fn make_box(size: [effect::Range; 3]) -> effect::Shape { effect::Shape::Box { size } }
    fn make_disc(radius: effect::Range) -> effect::Shape { effect::Shape::Disc { radius } }
    fn make_ring(radius: effect::Range) -> effect::Shape { effect::Shape::Ring { radius } }
    fn make_cone(angle: effect::Range, radius: effect::Range) -> effect::Shape { effect::Shape::Cone { angle, radius } }
    fn make_line(to: [effect::Range; 3]) -> effect::Shape { effect::Shape::Line { to } }
}

fn effect_side_items() {
    fn traits(this: effect::Side) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(effect::Side::Inside as u32 == 0);
    const _: () = assert!(effect::Side::Outside as u32 == 1);
}

fn effect_space_items() {
    fn traits(this: effect::Space) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: () = assert!(effect::Space::World as u32 == 0);
    const _: () = assert!(effect::Space::Local as u32 == 1);
}

fn effect_sprite_items() {
    fn traits(this: effect::Sprite) -> impl Clone + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    fn built_in_names() -> impl Iterator<Item = &'static str> { effect::Sprite::built_in_names() }
    fn built_in(name: &str) -> ash_particles::Result<effect::Sprite> { effect::Sprite::built_in(name) }
    fn from_rgba8(width: u32, height: u32, bytes: &[u8]) -> ash_particles::Result<effect::Sprite> { effect::Sprite::from_rgba8(width, height, bytes) }
    fn from_file(path: impl AsRef<std::path::Path>) -> ash_particles::Result<effect::Sprite> { effect::Sprite::from_file(path) }
    fn name(this: &effect::Sprite) -> Option<&str> { effect::Sprite::name(this) }
}

fn effect_volume_items() {
    fn traits(this: effect::Volume) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { this }
    const _: effect::Volume = effect::Volume::GROUND;
    fn make_plane(point: glam::Vec3, normal: glam::Vec3) -> effect::Volume { effect::Volume::Plane { point, normal } }
    fn make_sphere(center: glam::Vec3, radius: f32) -> effect::Volume { effect::Volume::Sphere { center, radius } }
    fn make_box(center: glam::Vec3, size: glam::Vec3) -> effect::Volume { effect::Volume::Box { center, size } }
    fn make_depth(thickness: f32) -> effect::Volume { effect::Volume::Depth { thickness } }
}
