//! What things cost on each sort of device. Those for hardware are estimates from its documented rates.

use ash::vk;

use super::texel_sizes;

const ARM: u32 = 0x13b5;

#[derive(Clone, Copy, Debug)]
pub struct Costs {
    /// What the passes of drawing small cost however little they draw, in particle pixels.
    pub offscreen_overhead: f32,
    /// Splatting pays from one speck in this many pixels, since its sums are cleared and read for the whole view.
    pub pixels_for_speck: f32,
    /// What the vertices and edges that make a quad an octagon cost, in particle pixels.
    pub octagon: f32,
    /// Whether memory that the CPU writes may lie across a bus, and so is slow to read for each particle.
    pub has_far_uploads: bool,
    /// The most quads of one render pass. A Mali is lost if the vertices of a pass take more than 180 MB.
    pub max_quads: u64,
    /// Whether its shaders are rewritten as `shaders/lavapipe/` describes. Its storage buffers are then bound as texel buffers too.
    pub rewrites_shaders: bool,
    /// Whether it samples a texture much faster if that has no mips and is not in sRGB, as lavapipe does.
    pub prefers_flat_atlas: bool,
    /// Whether it can blend into an image of 32-bit floats, and does so much faster than into an sRGB one, as lavapipe does.
    pub is_slow_at_srgb: bool,
    /// A long list of meshes is drawn in parts of at least this many pairs of triangles, with a timestamp after each. Lavapipe sets
    /// triangles up on one thread, and starts its other threads on their pixels only when it meets a timestamp or a barrier.
    pub patches_in_part: u64,
}

impl Costs {
    pub fn of(properties: &vk::PhysicalDeviceProperties) -> Self {
        let (offscreen_overhead, pixels_for_speck, octagon, has_far_uploads) = match properties.device_type {
            vk::PhysicalDeviceType::CPU => (100_000.0, 200.0, 500.0, false),
            vk::PhysicalDeviceType::DISCRETE_GPU => (2_500_000.0, 20.0, 150.0, true),
            _ => (500_000.0, 10.0, 300.0, false),
        };
        let max_quads = if properties.vendor_id == ARM { 200_000 } else { u64::MAX };
        let is_lavapipe: bool = properties.vendor_id == vk::VendorId::MESA.as_raw() as u32
            && properties.device_type == vk::PhysicalDeviceType::CPU;
        let rewrites_shaders: bool = is_lavapipe && texel_sizes::fit_limits(&properties.limits);
        let has_timestamps: bool = properties.limits.timestamp_compute_and_graphics != 0;
        Self {
            offscreen_overhead,
            pixels_for_speck,
            octagon,
            has_far_uploads,
            max_quads,
            rewrites_shaders,
            prefers_flat_atlas: is_lavapipe,
            is_slow_at_srgb: is_lavapipe,
            patches_in_part: if is_lavapipe && has_timestamps { 1 << 14 } else { u64::MAX },
        }
    }
}
