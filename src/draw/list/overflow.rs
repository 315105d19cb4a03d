//! Counts what is left out of a list that is too small.

use super::arguments::ListCounts;
use crate::Result;
use crate::gpu::{Command, Frame, FrameContext, Readback, Slice};
use crate::layout::bytes;

/// Where a list that may be too small leaves its counts.
pub struct Overflow {
    counts: Readback,
    capacity: u32,
}

impl Overflow {
    /// Also returns the command that copies the counts from the start of the list.
    pub fn new(context: &mut FrameContext, list: Slice, capacity: u32) -> Result<(Self, Command)> {
        let (counts, copy) = context.read_back(list.part(0, bytes::<ListCounts>()))?;
        Ok((Self { counts, capacity }, copy))
    }

    /// How many entries were left out.
    pub fn read(&self, frame: &mut Frame) -> u64 {
        let ListCounts { entries, refused, .. } = frame.read(self.counts);
        u64::from(entries.saturating_sub(self.capacity)) + u64::from(refused)
    }
}
