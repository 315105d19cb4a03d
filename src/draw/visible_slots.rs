//! Which of a pool's instances a view may see.

use std::sync::Arc;

use crate::gpu::Slice;

/// A bit for each slot of a pool, which is set if a view may see that slot's instance.
#[derive(Clone)]
pub(super) struct VisibleSlots {
    pub bits: Arc<[u32]>,
    /// A copy of `bits` in this frame's upload memory, where shaders can read it.
    pub uploaded: Slice,
}

impl VisibleSlots {
    pub fn has(&self, slot: usize) -> bool {
        self.bits[slot / 32] >> (slot % 32) & 1 != 0
    }

    /// Whether it has every slot that another of the same pool has.
    pub fn includes(&self, other: &Self) -> bool {
        self.bits.iter().zip(other.bits.iter()).all(|(own, other)| other & !own == 0)
    }
}
