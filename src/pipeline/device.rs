//! The few facts about a device that decide which pipelines it gets.

use ash::vk::{self, Format};

use crate::gpu::Gpu;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DeviceTraits {
    /// Whether the service takes the feedback path.
    pub captures: bool,
    pub has_geometry_streams: bool,
    /// Whether a geometry shader must write the point size.
    pub needs_point_size: bool,
    pub max_geometry_output_components: u32,
    /// The format of the stencil that marks the pixels which `Mixed` draws again.
    pub stencil_format: Format,
    /// The format of the depth buffer at low resolution.
    pub small_depth_format: Format,
    /// Whether plain sprites are sampled from a flat copy of their atlas, which takes a pipeline to draw.
    pub prefers_flat_atlas: bool,
    /// Whether `Auto` may blend in an image of floats in place of an sRGB target, which takes further pipelines.
    pub is_slow_at_srgb: bool,
}

impl DeviceTraits {
    pub fn of(gpu: &Gpu) -> Self {
        // The specification guarantees the last format wherever the others are missing.
        let first_of = |preferred: &[Format], last: Format| {
            let is_offered =
                |&format: &Format| gpu.supports(format, vk::FormatFeatureFlags::DEPTH_STENCIL_ATTACHMENT);
            preferred.iter().copied().find(is_offered).unwrap_or(last)
        };
        Self {
            captures: gpu.captures(),
            has_geometry_streams: gpu.features.geometry_streams,
            needs_point_size: gpu.features.geometry_point_size,
            max_geometry_output_components: gpu.limits.max_geometry_total_output_components,
            stencil_format: first_of(
                &[Format::S8_UINT, Format::D24_UNORM_S8_UINT],
                Format::D32_SFLOAT_S8_UINT,
            ),
            small_depth_format: first_of(&[Format::X8_D24_UNORM_PACK32], Format::D32_SFLOAT),
            prefers_flat_atlas: gpu.costs.prefers_flat_atlas,
            is_slow_at_srgb: gpu.costs.is_slow_at_srgb,
        }
    }
}
