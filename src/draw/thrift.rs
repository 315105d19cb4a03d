//! How much views do without, after the allocator has refused them memory.

/// After so many frames without a refusal, views ask for all that they want again.
const FRAMES_OF_THRIFT: u32 = 60;
/// With less than this for a list, a view draws nothing.
const LEAST_LIST_BYTES: u64 = 1 << 10;

#[derive(Clone, Copy, Default)]
pub struct Thrift {
    /// The most bytes of one list, or `None` if views need not save memory.
    list_bytes: Option<u64>,
    frames_left: u32,
}

impl Thrift {
    /// Whether views do without all that needs an image or a buffer the size of the screen.
    pub fn is_on(&self) -> bool {
        self.list_bytes.is_some()
    }

    pub fn list_bytes(&self) -> u64 {
        self.list_bytes.unwrap_or(u64::MAX)
    }

    pub fn draws_nothing(&self) -> bool {
        self.list_bytes() < LEAST_LIST_BYTES
    }

    /// Gives up more, after a request for `refused_bytes` has failed. Returns false if there is nothing left to give up.
    pub fn tighten(&mut self, refused_bytes: u64) -> bool {
        let can_tighten: bool = !self.draws_nothing();
        let list_bytes: u64 = self.list_bytes.map_or(u64::MAX, |most| most.min(refused_bytes) / 2);
        *self = Self { list_bytes: Some(list_bytes), frames_left: FRAMES_OF_THRIFT };
        can_tighten
    }

    pub fn end_frame(&mut self) {
        self.frames_left = self.frames_left.saturating_sub(1);
        self.list_bytes.take_if(|_| self.frames_left == 0);
    }
}
