//! Deferred release. Dropping a Vulkan object only discards it; [`Frames`](super::Frames) destroys it once
//! the frames that may use it have finished. So an early return leaks nothing.

use std::sync::{Arc, Mutex};

use ash::vk::{self, Handle};

use super::ledger::Booking;
use super::{Allocation, Allocator};
use crate::sync::lock;

pub struct Retired {
    pub kind: vk::ObjectType,
    pub raw: u64,
    memory: Option<Memory>,
}

/// An allocation, which is in the ledger until it is dropped.
pub struct Memory {
    pub allocation: Allocation,
    pub _booking: Booking,
}

/// Where dropped objects wait to be collected.
#[derive(Clone, Default)]
pub struct DeletionQueue(Arc<Mutex<Vec<Retired>>>);

impl DeletionQueue {
    pub fn own<H: Handle + Copy>(&self, handle: H) -> Owned<H> {
        Owned { handle, memory: None, deletion_queue: self.clone() }
    }

    pub fn empty_into(&self, retired: &mut Vec<Retired>) {
        retired.append(&mut lock(&self.0));
    }
}

/// A Vulkan object of the library's, with the memory bound to it.
pub struct Owned<H: Handle + Copy> {
    handle: H,
    pub(super) memory: Option<Memory>,
    deletion_queue: DeletionQueue,
}

impl<H: Handle + Copy> Owned<H> {
    pub fn handle(&self) -> H {
        self.handle
    }
}

impl<H: Handle + Copy> Drop for Owned<H> {
    fn drop(&mut self) {
        let retired = Retired { kind: H::TYPE, raw: self.handle.as_raw(), memory: self.memory.take() };
        lock(&self.deletion_queue.0).push(retired);
    }
}

impl Retired {
    /// # Safety
    /// The object must be of `device`, and no unfinished command may use it.
    pub unsafe fn destroy(self, device: &ash::Device, allocator: &mut dyn Allocator) {
        use vk::ObjectType as Type;
        let raw = self.raw;
        // SAFETY: `kind` is the type that the handle had, and the caller vouches for the rest.
        unsafe {
            match self.kind {
                Type::BUFFER => device.destroy_buffer(Handle::from_raw(raw), None),
                Type::BUFFER_VIEW => device.destroy_buffer_view(Handle::from_raw(raw), None),
                Type::IMAGE => device.destroy_image(Handle::from_raw(raw), None),
                Type::IMAGE_VIEW => device.destroy_image_view(Handle::from_raw(raw), None),
                Type::SAMPLER => device.destroy_sampler(Handle::from_raw(raw), None),
                Type::FRAMEBUFFER => device.destroy_framebuffer(Handle::from_raw(raw), None),
                Type::RENDER_PASS => device.destroy_render_pass(Handle::from_raw(raw), None),
                Type::PIPELINE => device.destroy_pipeline(Handle::from_raw(raw), None),
                Type::PIPELINE_LAYOUT => device.destroy_pipeline_layout(Handle::from_raw(raw), None),
                Type::DESCRIPTOR_POOL => device.destroy_descriptor_pool(Handle::from_raw(raw), None),
                Type::DESCRIPTOR_SET_LAYOUT => {
                    device.destroy_descriptor_set_layout(Handle::from_raw(raw), None)
                }
                Type::QUERY_POOL => device.destroy_query_pool(Handle::from_raw(raw), None),
                other => debug_assert!(false, "the library makes no {other:?}"),
            }
        }
        if let Some(memory) = self.memory {
            allocator.free(memory.allocation);
        }
    }
}
