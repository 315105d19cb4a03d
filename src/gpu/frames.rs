//! What lives for one frame: uploads, readbacks, descriptor sets, queries, and objects waiting to be destroyed.

use ash::vk;
use bytemuck::Pod;

use super::descriptors::{DescriptorSet, Layouts};
use super::owned::Retired;
use super::queries::Queries;
use super::texel_views::TexelViews;
use super::tracker::Tracker;
use super::{
    Account, Allocator, Bindings, Buffer, Gpu, MemoryLocation, Owned, Query, QueryKind, Readback, Slice,
    StorageSet, Upload,
};
use crate::Result;

const SETS_IN_POOL: u32 = 32;
/// No device asks for a coarser alignment of a buffer binding.
const ALIGNMENT: u64 = 256;
const LEAST_CHUNK: u64 = 64 << 10;

/// One slot for each frame in flight, used in turn.
pub struct Frames {
    slots: Vec<Frame>,
    current: usize,
}

impl Frames {
    pub fn new(in_flight: usize) -> Self {
        Self { slots: std::iter::repeat_with(Frame::default).take(in_flight).collect(), current: 0 }
    }

    pub fn index(&self) -> usize {
        self.current
    }

    pub fn current(&mut self) -> &mut Frame {
        &mut self.slots[self.current]
    }

    /// Moves on to the oldest slot and destroys what waited for it. Its readbacks can then be read.
    ///
    /// # Safety
    /// The frame that last used that slot must have finished.
    pub(super) unsafe fn advance(&mut self, gpu: &Gpu, tracker: &mut Tracker, allocator: &mut dyn Allocator) {
        gpu.deletion_queue.empty_into(&mut self.current().retired);
        self.current = (self.current + 1) % self.slots.len();
        for object in std::mem::take(&mut self.current().retired) {
            tracker.forget((object.kind, object.raw, 0));
            if object.kind == vk::ObjectType::BUFFER {
                self.slots.iter_mut().for_each(|slot| slot.texel_views.forget(object.raw));
            }
            // SAFETY: it was dropped during that frame, so no later one uses it.
            unsafe { object.destroy(&gpu.raw, allocator) };
        }
    }

    /// # Safety
    /// Every frame must have finished.
    pub unsafe fn destroy(self, gpu: &Gpu, allocator: &mut dyn Allocator) {
        for object in self.slots.into_iter().flat_map(|slot| slot.retired) {
            // SAFETY: passed on from the caller.
            unsafe { object.destroy(&gpu.raw, allocator) };
        }
    }
}

#[derive(Default)]
pub struct Frame {
    uploads: Arena,
    readbacks: Arena,
    pools: Vec<Owned<vk::DescriptorPool>>,
    sets: Vec<DescriptorSet>,
    sets_used: usize,
    pub(super) queries: Queries,
    texel_views: TexelViews,
    retired: Vec<Retired>,
}

impl Frame {
    /// Makes all of the slot free again. Its last frame must have finished, or never have been recorded.
    pub fn rewind(&mut self) {
        self.uploads.rewind();
        self.readbacks.rewind();
        self.queries.rewind();
        self.texel_views.rewind();
        self.sets_used = 0;
    }

    /// What the slot's last frame left. Call it between advancing to the slot and rewinding it.
    pub fn read_all<T: Pod>(&mut self, readback: Readback) -> impl Iterator<Item = T> {
        // SAFETY: the slot is current again only after its frame has finished.
        let bytes = unsafe { self.readbacks.mapped(readback.0) };
        bytes.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned)
    }

    /// The first of [`read_all`](Self::read_all).
    pub fn read<T: Pod>(&mut self, readback: Readback) -> T {
        self.read_all(readback).next().unwrap_or_else(T::zeroed)
    }

    pub(super) fn upload<T: Pod>(
        &mut self,
        gpu: &Gpu,
        items: usize,
        allocator: &mut dyn Allocator,
    ) -> Result<Upload<'_, T>> {
        let size = (items * size_of::<T>()) as u64;
        let room = self.uploads.take(gpu, "uploads", size, MemoryLocation::Upload, allocator)?;
        // SAFETY: the slice has not been handed out since the slot's last frame finished.
        Ok(Upload::new(room, unsafe { self.uploads.mapped(room) }))
    }

    pub(super) fn readback(
        &mut self,
        gpu: &Gpu,
        size: u64,
        allocator: &mut dyn Allocator,
    ) -> Result<Readback> {
        self.readbacks.take(gpu, "readbacks", size, MemoryLocation::Readback, allocator).map(Readback)
    }

    pub(super) fn readback_buffers(&self) -> impl Iterator<Item = vk::Buffer> {
        self.readbacks.chunks.iter().map(|chunk| chunk.buffer.whole().buffer)
    }

    pub(super) fn query(
        &mut self,
        gpu: &Gpu,
        kind: QueryKind,
        allocator: &mut dyn Allocator,
    ) -> Result<Query> {
        let readback = |size| {
            self.readbacks.take(gpu, "readbacks", size, MemoryLocation::Readback, allocator).map(Readback)
        };
        self.queries.take(gpu, kind, readback)
    }

    /// A descriptor set that holds `bindings` until the frame has finished. The shaders read the `fetched` buffers as texels too.
    pub(super) fn descriptor_set(
        &mut self,
        gpu: &Gpu,
        bindings: &Bindings,
        fetched: StorageSet,
    ) -> Result<vk::DescriptorSet> {
        if self.sets_used == self.sets.len() {
            let size = |(ty, count)| vk::DescriptorPoolSize { ty, descriptor_count: count * SETS_IN_POOL };
            let sizes: Vec<vk::DescriptorPoolSize> = Layouts::descriptors(gpu).map(size).collect();
            let info = vk::DescriptorPoolCreateInfo::default().max_sets(SETS_IN_POOL).pool_sizes(&sizes);
            let layouts = [gpu.layouts.set_layout.handle(); SETS_IN_POOL as usize];
            // SAFETY: the pool is made for just these sets.
            unsafe {
                let pool = gpu.own("descriptors", gpu.raw.create_descriptor_pool(&info, None)?);
                let info = vk::DescriptorSetAllocateInfo::default()
                    .descriptor_pool(pool.handle())
                    .set_layouts(&layouts);
                self.sets
                    .extend(gpu.raw.allocate_descriptor_sets(&info)?.into_iter().map(DescriptorSet::new));
                self.pools.push(pool);
            }
        }
        let set: &mut DescriptorSet = &mut self.sets[self.sets_used];
        gpu.layouts.write(gpu, bindings, (fetched, &mut self.texel_views), set)?;
        self.sets_used += 1;
        Ok(set.handle)
    }
}

/// Mapped memory, handed out front to back. It grows by chunks, and gives back those that lie idle.
#[derive(Default)]
struct Arena {
    chunks: Vec<Chunk>,
}

struct Chunk {
    buffer: Buffer,
    used: u64,
    idle_turns: u32,
}

impl Arena {
    fn rewind(&mut self) {
        const LARGEST_KEPT: u64 = 1 << 20;
        const IDLE_TURNS: u32 = 60;
        self.chunks.retain_mut(|chunk| {
            let used = std::mem::take(&mut chunk.used);
            chunk.idle_turns = if used == 0 { chunk.idle_turns + 1 } else { 0 };
            chunk.buffer.size() <= LARGEST_KEPT.max(4 * used) && chunk.idle_turns < IDLE_TURNS
        });
    }

    fn take(
        &mut self,
        gpu: &Gpu,
        name: &'static str,
        size: u64,
        location: MemoryLocation,
        allocator: &mut dyn Allocator,
    ) -> Result<Slice> {
        let index = match self.chunks.iter().position(|chunk| chunk.used + size <= chunk.buffer.size()) {
            Some(index) => index,
            None => {
                let chunk_size = (size + size / 4).max(1).next_multiple_of(LEAST_CHUNK);
                self.chunks.push(Chunk {
                    buffer: Buffer::new(gpu, (Account::Transfers, name), chunk_size, location, allocator)?,
                    used: 0,
                    idle_turns: 0,
                });
                self.chunks.len() - 1
            }
        };
        let chunk = &mut self.chunks[index];
        let slice = chunk.buffer.whole().part(chunk.used, size);
        chunk.used = (chunk.used + size).next_multiple_of(ALIGNMENT);
        Ok(slice)
    }

    /// # Safety
    /// No unfinished command may use the slice.
    unsafe fn mapped(&mut self, slice: Slice) -> &mut [u8] {
        let chunk = self.chunks.iter_mut().find(|chunk| chunk.buffer.whole().buffer == slice.buffer);
        // SAFETY: passed on from the caller.
        chunk.map_or(&mut [], |chunk| unsafe { chunk.buffer.mapped(slice) })
    }
}
