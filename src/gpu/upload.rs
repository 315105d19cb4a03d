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
        self.next(items.len()).copy_from_slice(bytemuck::cast_slice(items));
    }

    /// Does what `extend` does, but with other items at some places among these.
    pub fn extend_changed(&mut self, items: &[T], changes: impl Iterator<Item = (usize, T)>) {
        let room: &mut [u8] = self.next(items.len());
        room.copy_from_slice(bytemuck::cast_slice(items));
        for (place, item) in changes {
            room[place * size_of::<T>()..][..size_of::<T>()].copy_from_slice(bytemuck::bytes_of(&item));
        }
    }

    /// Adds zeros until it has so many items.
    pub fn pad_to(&mut self, length: usize) {
        self.next(length - self.len()).fill(0);
    }

    pub fn len(&self) -> usize {
        (self.room.size as usize - self.unwritten.len()) / size_of::<T>()
    }

    fn next(&mut self, items: usize) -> &'a mut [u8] {
        let (room, rest) = std::mem::take(&mut self.unwritten).split_at_mut(items * size_of::<T>());
        self.unwritten = rest;
        room
    }

    pub fn written(self) -> Slice {
        self.room.part(0, self.room.size - self.unwritten.len() as u64)
    }
}
