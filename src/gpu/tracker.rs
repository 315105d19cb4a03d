//! Remembers what was last done to each resource, across frames, and works out the barrier before the next use.

use std::ops::Range;

use ash::vk::{self, AccessFlags as Access, Handle, PipelineStageFlags as Stage};
use rustc_hash::FxHashMap;

use super::usage::Scope;
use super::{Slice, Usage, View};

#[derive(Clone, Copy, Debug)]
pub enum Resource {
    Buffer(Slice),
    Image(View),
}

/// Handles of different types may have the same number, and the host may use two layers of one image.
pub type Key = (vk::ObjectType, u64, u32);

impl Resource {
    pub fn whole(buffer: vk::Buffer) -> Self {
        Self::Buffer(Slice { buffer, offset: 0, size: vk::WHOLE_SIZE })
    }

    /// The part of it that is meant. An image is always meant whole.
    pub fn bytes(&self) -> Range<u64> {
        match self {
            Self::Buffer(slice) => slice.offset..slice.offset.saturating_add(slice.size),
            Self::Image(_) => 0..u64::MAX,
        }
    }

    pub fn key(&self) -> Key {
        match self {
            Self::Buffer(slice) => (vk::ObjectType::BUFFER, slice.buffer.as_raw(), 0),
            Self::Image(view) => (vk::ObjectType::IMAGE, view.image.as_raw(), view.range.base_array_layer),
        }
    }
}

#[derive(Clone, Copy, Default)]
struct State {
    writer: Stage,
    written: Access,
    /// The stages that have waited for the write, and the accesses to which it is visible in all of them.
    readers: Stage,
    visible: Access,
    layout: vk::ImageLayout,
}

/// One `vkCmdPipelineBarrier`. Buffers share a global memory barrier, which is what drivers make of theirs.
#[derive(Default)]
pub struct Barrier {
    pub after: Stage,
    pub before: Stage,
    pub memory: vk::MemoryBarrier<'static>,
    pub images: Vec<vk::ImageMemoryBarrier<'static>>,
}

#[derive(Default)]
pub struct Tracker {
    states: FxHashMap<Key, State>,
}

impl Tracker {
    /// Starts on an image or a buffer of the host's, to which the host may have done anything.
    pub fn borrow(&mut self, resource: Resource, layout: vk::ImageLayout) {
        let Scope { stages, writes, .. } = Usage::Foreign(layout).scope();
        let state = State { writer: stages, written: writes, layout, ..State::default() };
        self.states.insert(resource.key(), state);
    }

    /// Forgets a resource, since another may get its handle.
    pub fn forget(&mut self, key: Key) {
        self.states.remove(&key);
    }

    /// The barrier, if any, that must come before commands that use resources so and do not depend on each other.
    pub fn barrier(&mut self, uses: &mut [(Resource, Usage)]) -> Option<Barrier> {
        let mut barrier = Barrier::default();
        uses.sort_unstable_by_key(|(resource, _)| resource.key());
        for same in uses.chunk_by(|(a, _), (b, _)| a.key() == b.key()) {
            let merge = |a: Scope, b: Scope| Scope {
                stages: a.stages | b.stages,
                reads: a.reads | b.reads,
                writes: a.writes | b.writes,
                layout: b.layout,
            };
            self.prepare(
                same[0].0,
                same.iter().map(|(_, usage)| usage.scope()).fold(Scope::default(), merge),
                &mut barrier,
            );
        }
        (!barrier.before.is_empty()).then_some(barrier)
    }

    fn prepare(&mut self, resource: Resource, next: Scope, barrier: &mut Barrier) {
        let state = self.states.entry(resource.key()).or_default();
        let last = *state;
        let transition = match resource {
            Resource::Image(view) if last.layout != next.layout => Some(view),
            _ => None,
        };

        let (after, before, access) = if transition.is_some() || !next.writes.is_empty() {
            // A transition is a write too, but one that its own barrier makes available.
            *state =
                State { writer: next.stages, written: next.writes, layout: next.layout, ..State::default() };
            if next.writes.is_empty() {
                (state.readers, state.visible) = (next.stages, next.reads);
            }
            (last.writer | last.readers, next.stages, next.reads | next.writes)
        } else if last.readers.contains(next.stages) && last.visible.contains(next.reads) {
            return;
        } else {
            state.readers |= next.stages;
            state.visible |= next.reads;
            (last.writer, state.readers, state.visible)
        };

        if let Some(view) = transition {
            let change = vk::ImageMemoryBarrier::default()
                .image(view.image)
                .subresource_range(view.range)
                .src_queue_family_index(vk::QUEUE_FAMILY_IGNORED)
                .dst_queue_family_index(vk::QUEUE_FAMILY_IGNORED);
            let change = change.src_access_mask(last.written).dst_access_mask(access);
            barrier.images.push(change.old_layout(last.layout).new_layout(next.layout));
        } else if after.is_empty() {
            return;
        } else {
            barrier.memory.src_access_mask |= last.written;
            barrier.memory.dst_access_mask |= access;
        }
        barrier.after |= if after.is_empty() { Stage::TOP_OF_PIPE } else { after };
        barrier.before |= before;
    }
}
