//! Device buffers that a step or a view needs only while it runs, kept for the next one.

use super::{Account, Buffer, Command, FrameContext, Slice};
use crate::Result;

const MANY_BYTES: u64 = 1 << 20;
/// A smaller buffer is released after this many idle frames.
pub const IDLE_FRAMES: u32 = 240;

pub struct Scratch {
    account: Account,
    /// A buffer of over [`MANY_BYTES`] is released once nothing has wanted it for this many frames.
    patience: u32,
    entries: Vec<Entry>,
}

struct Entry {
    buffer: Buffer,
    lease: Lease,
    idle_frames: u32,
}

#[derive(Clone, Copy, PartialEq)]
enum Lease {
    Free,
    View,
    Frame,
}

impl Scratch {
    pub fn new(account: Account) -> Self {
        // A view may come back at any time, but a step that needed much was a long one, and those are rare.
        let patience: u32 = if matches!(account, Account::Stepping) { 16 } else { IDLE_FRAMES };
        Self { account, patience, entries: Vec::new() }
    }

    /// `size` bytes, at the start of a buffer that no other lease shares.
    pub fn lease(&mut self, context: &mut FrameContext, name: &'static str, size: u64) -> Result<Slice> {
        let fits = |entry: &Entry| {
            entry.lease == Lease::Free && (size..=size.max(256) * 4).contains(&entry.buffer.size())
        };
        let best =
            self.entries.iter_mut().filter(|entry| fits(entry)).min_by_key(|entry| entry.buffer.size());
        if let Some(entry) = best {
            (entry.lease, entry.idle_frames) = (Lease::View, 0);
            entry.buffer.rename(context.gpu, name);
            return Ok(entry.buffer.whole().part(0, size));
        }
        // Whatever asks for this is likely to have grown out of a smaller one, and to grow again.
        let is_outgrown =
            |entry: &Entry| entry.lease == Lease::Free && (size / 2..size).contains(&entry.buffer.size());
        if let Some(outgrown) = self.entries.iter().position(|entry| is_outgrown(entry) && size > 1 << 16) {
            self.entries.swap_remove(outgrown);
        }
        let buffer = context.buffer(
            self.account,
            name,
            size.next_multiple_of((size.next_power_of_two() / 8).max(256)),
        )?;
        let slice = buffer.whole().part(0, size);
        self.entries.push(Entry { buffer, lease: Lease::View, idle_frames: 0 });
        Ok(slice)
    }

    /// An upload, where it is fast to read often: in a lease, by a command added to `copies`, if that is nearer.
    pub fn nearby(
        &mut self,
        context: &mut FrameContext,
        upload: Slice,
        copies: &mut Vec<Command>,
    ) -> Result<Slice> {
        if !context.gpu.costs.has_far_uploads {
            return Ok(upload);
        }
        self.lease(context, "copy of an upload", upload.size)
            .inspect(|&to| copies.push(Command::Copy { from: upload, to }))
    }

    /// Frees the current view's leases. Barriers keep the next user from overtaking this one.
    pub fn end_view(&mut self) {
        self.convert(Lease::View, Lease::Free);
    }

    /// Keeps the current view's leases until the frame ends.
    pub fn keep_view(&mut self) {
        self.convert(Lease::View, Lease::Frame);
    }

    /// Keeps one of the current view's leases until the frame ends.
    pub fn keep(&mut self, slice: Slice) {
        let entry = self.entries.iter_mut().find(|entry| entry.buffer.whole().buffer == slice.buffer);
        entry.into_iter().for_each(|entry| entry.lease = Lease::Frame);
    }

    pub fn end_frame(&mut self) {
        self.entries.retain_mut(|entry| {
            entry.lease = Lease::Free;
            entry.idle_frames += 1;
            entry.idle_frames < if entry.buffer.size() > MANY_BYTES { self.patience } else { IDLE_FRAMES }
        });
    }

    fn convert(&mut self, from: Lease, to: Lease) {
        self.entries.iter_mut().filter(|entry| entry.lease == from).for_each(|entry| entry.lease = to);
    }
}
