//! How large a list is made.

use super::arguments::SortKey;
use crate::draw::ViewEncoder;
use crate::layout::bytes;
use crate::shaders::constants::{BLANK_ROWS, ROW_BITS};
use crate::simulate::ListRoom;

/// One row of an entry.
pub type Row = [u32; 4];

/// The most bytes in any one buffer of a list, on every device. Vulkan promises that a binding can be this large.
pub const MAX_BUFFER_BYTES: u64 = bytes::<Row>() << ROW_BITS;
/// The most patches in one list, so that its draw ends long before any GPU's watchdog does.
const MAX_PATCHES: u64 = 1 << 23;

/// What each thing in a list takes, beside its rows.
#[derive(Clone, Copy)]
pub struct Prices {
    /// The bytes for each entry: in all, and in the buffer that has the most.
    pub entry_bytes: u64,
    pub widest_bytes: u64,
    /// The bytes for each patch that a mesh has beyond its first.
    pub patch_bytes: u64,
    /// How many plain quads have as many bytes of vertices as one patch of this list.
    pub vertex_cost: u64,
}

/// Takes room for a list from what the view has left. That is all that is `wanted`, unless a buffer, the render pass or the memory
/// cannot hold so much.
pub fn take_room(encoder: &mut ViewEncoder, wanted: ListRoom, prices: Prices) -> ListRoom {
    let spare: u64 = u64::from(BLANK_ROWS) * bytes::<Row>() + bytes::<SortKey>();
    // Only a device that falls short of the specification has lower limits.
    let (in_binding, in_dispatch) =
        (encoder.context.gpu.limits.max_storage_buffer_range, encoder.context.gpu.max_records(1));
    let in_buffer: u64 =
        MAX_BUFFER_BYTES.min(in_binding.into()).min(encoder.thrift.list_bytes()).saturating_sub(spare);
    let all_bytes = |room: ListRoom| {
        room.rows * bytes::<Row>()
            + room.entries * prices.entry_bytes
            + room.more_patches * prices.patch_bytes
    };
    let fits = |room: ListRoom| {
        let patches: u64 = room.entries + room.more_patches;
        let buffers =
            [room.rows * bytes::<Row>(), room.entries * prices.widest_bytes, patches * prices.patch_bytes];
        buffers.iter().all(|&size| size <= in_buffer)
            && room.entries <= in_dispatch.into()
            && patches * prices.vertex_cost <= encoder.quads_left
            && all_bytes(room) <= encoder.list_bytes_left
    };
    // Entries come first, so that one fine mesh leaves the other particles their room.
    let with_entries = |entries: u64| {
        let rows = (u128::from(wanted.rows) * u128::from(entries)).div_ceil(wanted.entries.max(1).into());
        ListRoom { entries, rows: rows as u64, more_patches: 0 }
    };
    // Where there is not room for all of both, the meshes' patches get as much as the entries do.
    let with_share =
        |entries: u64| ListRoom { more_patches: wanted.more_patches.min(entries), ..with_entries(entries) };
    let room: ListRoom = with_entries(most(wanted.entries, |entries| fits(with_share(entries))));
    let more_patches: u64 =
        most(wanted.more_patches.min(MAX_PATCHES), |more_patches| fits(ListRoom { more_patches, ..room }));
    let room = ListRoom { more_patches, ..room };
    encoder.list_bytes_left -= all_bytes(room);
    encoder.quads_left -= (room.entries + room.more_patches) * prices.vertex_cost;
    room
}

/// The greatest number up to `limit` that fits. It is found bit by bit.
fn most(limit: u64, fits: impl Fn(u64) -> bool) -> u64 {
    let with_bit = |found: u64, bit: u32| {
        Some(found | 1 << bit).filter(|&more| more <= limit && fits(more)).unwrap_or(found)
    };
    (0..u32::BITS).rev().fold(0, with_bit)
}
