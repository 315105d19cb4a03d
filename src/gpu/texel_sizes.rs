//! The sizes that let any storage buffer be viewed as texels.

use ash::vk;

/// A texel is four words.
const TEXEL_BYTES: u64 = 16;
/// A view ends on a multiple of this, so that a slice whose size changes a little keeps its view. No binding starts in between.
pub(super) const GRAIN: u64 = 256;

/// Whether every slice that can be bound as a storage buffer can also be viewed as texels.
pub(super) fn fit_limits(limits: &vk::PhysicalDeviceLimits) -> bool {
    u64::from(limits.max_texel_buffer_elements) * TEXEL_BYTES
        >= u64::from(limits.max_storage_buffer_range) + GRAIN
        && limits.min_texel_buffer_offset_alignment <= limits.min_storage_buffer_offset_alignment
        && limits.min_storage_buffer_offset_alignment >= TEXEL_BYTES
}

/// The size to give a buffer of `size` bytes, so that every view of it fits. That is never a power of two, since old lavapipe compiles
/// a shader again for each buffer that is.
pub(super) fn padded(size: u64) -> u64 {
    size.next_multiple_of(GRAIN) + TEXEL_BYTES
}
