//! Buffers, and ranges of them.

use ash::vk;

use super::device::Device;
use super::{Account, AllocationRequest, AllocationTarget, Allocator, MemoryLocation, Owned, texel_sizes};
use crate::Result;

pub struct Buffer {
    owned: Owned<vk::Buffer>,
    size: u64,
    /// What it holds, as debuggers show it.
    name: &'static str,
}

/// A range of a buffer. It is good for the frame in which it was taken, even if the buffer is dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slice {
    pub buffer: vk::Buffer,
    pub offset: u64,
    pub size: u64,
}

impl Slice {
    /// The bytes of one field, from [`field`](crate::layout::field).
    pub fn field(self, bytes: std::ops::Range<u64>) -> Self {
        self.part(bytes.start, bytes.end - bytes.start)
    }

    pub fn part(self, offset: u64, size: u64) -> Self {
        debug_assert!(offset + size <= self.size);
        Self { offset: self.offset + offset, size, ..self }
    }
}

/// Where a frame's commands leave something for the CPU.
#[derive(Clone, Copy, Debug)]
pub struct Readback(pub Slice);

impl Buffer {
    pub(super) fn new(
        device: &Device,
        (account, name): (Account, &'static str),
        size: u64,
        location: MemoryLocation,
        allocator: &mut dyn Allocator,
    ) -> Result<Self> {
        use vk::BufferUsageFlags as Flags;
        let mut usage =
            Flags::TRANSFER_SRC | Flags::TRANSFER_DST | Flags::STORAGE_BUFFER | Flags::UNIFORM_BUFFER;
        usage |= Flags::INDIRECT_BUFFER | Flags::INDEX_BUFFER | Flags::VERTEX_BUFFER;
        if device.feedback.is_some() && location == MemoryLocation::Device {
            usage |= Flags::TRANSFORM_FEEDBACK_BUFFER_EXT | Flags::TRANSFORM_FEEDBACK_COUNTER_BUFFER_EXT;
        }
        Self::with_usage(device, (account, name), size, usage, location, allocator)
    }

    pub(super) fn with_usage(
        device: &Device,
        (account, name): (Account, &'static str),
        size: u64,
        usage: vk::BufferUsageFlags,
        location: MemoryLocation,
        allocator: &mut dyn Allocator,
    ) -> Result<Self> {
        let (whole_size, usage) = if device.costs.rewrites_shaders {
            (texel_sizes::padded(size), usage | vk::BufferUsageFlags::UNIFORM_TEXEL_BUFFER)
        } else {
            (size, usage)
        };
        let info = vk::BufferCreateInfo::default().size(whole_size).usage(usage);
        // SAFETY: no caller asks for an empty buffer, and the allocation meets the buffer's requirements.
        unsafe {
            let mut owned = device.own(name, device.raw.create_buffer(&info, None)?);
            let buffer = owned.handle();
            let request =
                AllocationRequest::of(&device.raw, name, AllocationTarget::Buffer(buffer, usage), location);
            let memory = &owned.memory.insert(device.allocate(account, &request, allocator)?).allocation;
            device.raw.bind_buffer_memory(buffer, memory.memory, memory.offset)?;
            Ok(Self { owned, size, name })
        }
    }

    /// A small buffer that the CPU writes once.
    pub fn constant(
        device: &Device,
        name: &'static str,
        bytes: &[u8],
        allocator: &mut dyn Allocator,
    ) -> Result<Self> {
        let mut buffer = Self::new(
            device,
            (Account::Transfers, name),
            bytes.len() as u64,
            MemoryLocation::Upload,
            allocator,
        )?;
        // SAFETY: no command has seen the buffer yet.
        unsafe { buffer.mapped(buffer.whole()) }.copy_from_slice(bytes);
        Ok(buffer)
    }

    /// Tells debuggers that it now holds something else.
    pub(super) fn rename(&mut self, device: &Device, name: &'static str) {
        if device.names_objects() && std::mem::replace(&mut self.name, name) != name {
            device.name(name, self.owned.handle());
        }
    }

    /// Tells debuggers which effects it is for.
    pub fn name_after(&self, device: &Device, effects: &str) {
        device.name(&format!("{} ({effects})", self.name), self.owned.handle());
    }

    pub fn size(&self) -> u64 {
        self.size
    }

    pub fn whole(&self) -> Slice {
        Slice { buffer: self.owned.handle(), offset: 0, size: self.size }
    }

    /// The bytes of `slice`, which must be of this buffer. Empty unless the buffer is mapped.
    ///
    /// # Safety
    /// No unfinished command may use those bytes.
    pub(super) unsafe fn mapped(&mut self, slice: Slice) -> &mut [u8] {
        let start = self.owned.memory.as_ref().and_then(|memory| memory.allocation.mapped);
        let Some(start) = start.filter(|_| slice.offset + slice.size <= self.size) else { return &mut [] };
        // SAFETY: the range lies within the mapping, which only this buffer uses and the device leaves alone.
        unsafe {
            std::slice::from_raw_parts_mut(start.as_ptr().add(slice.offset as usize), slice.size as usize)
        }
    }
}
