//! Views of buffers as texels, for the shaders that `shaders/lavapipe/` has rewritten.

use std::collections::hash_map::Entry;

use ash::vk::{self, Handle};
use rustc_hash::FxHashMap;

use super::device::Device;
use super::texel_sizes::GRAIN;
use super::{Owned, Slice};
use crate::Result;

/// A view is dropped once so many of its slot's frames have had no use for it.
const IDLE_TURNS: u32 = 60;

fn widened(slice: Slice) -> Slice {
    Slice { size: (slice.offset + slice.size).next_multiple_of(GRAIN) - slice.offset, ..slice }
}

pub(super) fn view_of(device: &Device, slice: Slice) -> Result<Owned<vk::BufferView>> {
    let Slice { buffer, offset, size } = widened(slice);
    let info = vk::BufferViewCreateInfo::default().buffer(buffer).offset(offset).range(size);
    let info = info.format(vk::Format::R32G32B32A32_UINT);
    // SAFETY: every device has texel buffers of this format. The slice can be bound as a storage buffer, so `fit_limits` vouches
    // for its offset and its size, and its buffer was made with this usage and with the size that `padded` gives.
    Ok(device.own("texels", unsafe { device.raw.create_buffer_view(&info, None)? }))
}

/// The views that one slot's frames use, each with the number of turns for which it has been idle.
#[derive(Default)]
pub(super) struct TexelViews(FxHashMap<Slice, (Owned<vk::BufferView>, u32)>);

impl TexelViews {
    pub fn get(&mut self, device: &Device, slice: Slice) -> Result<vk::BufferView> {
        let (view, idle_turns) = match self.0.entry(widened(slice)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(room) => room.insert((view_of(device, slice)?, 0)),
        };
        *idle_turns = 0;
        Ok(view.handle())
    }

    pub fn rewind(&mut self) {
        self.0.retain(|_, (_, idle_turns)| {
            *idle_turns += 1;
            *idle_turns <= IDLE_TURNS
        });
    }

    /// Drops the views of a buffer that is being destroyed, since a new one may get its handle.
    pub fn forget(&mut self, buffer: u64) {
        self.0.retain(|slice, _| slice.buffer.as_raw() != buffer);
    }
}
