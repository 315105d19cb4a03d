//! Lists that the CPU writes straight into a frame's mapped memory.

use std::marker::PhantomData;

use bytemuck::Pod;

use super::Slice;

/// It cannot be read back, since reading such memory is slow on many devices.
pub struct Upload<'a, T> {
    room: Slice,
    unwritten: &'a mut [u8],
    item: PhantomData<T>,
}

impl<'a, T: Pod> Upload<'a, T> {
    pub(super) fn new(room: Slice, mapped: &'a mut [u8]) -> Self {
        Self { room, unwritten: mapped, item: PhantomData }
    }

    /// The caller must have asked for enough room.
    pub fn extend(&mut self, items: &[T]) {
        let (place, rest) = std::mem::take(&mut self.unwritten).split_at_mut(size_of_val(items));
        place.copy_from_slice(bytemuck::cast_slice(items));
        self.unwritten = rest;
    }

    pub fn written(self) -> Slice {
        self.room.part(0, self.room.size - self.unwritten.len() as u64)
    }
}
