//! The buffers that hold particles, as both paths and the later stages see them.

use crate::Result;
use crate::gpu::{Account, Bindings, Buffer, Command, FrameContext, Groups, Slice, Storage, Vertices};
use crate::layout::{bytes, field, shader_struct};
use crate::shaders::RecordLayout;
use crate::shaders::constants::MAX_GENERATIONS;

/// Four words of a particle's record: `Record` in `glsl/record.glsl` has from two to six.
pub type Row = [u32; 4];

shader_struct! {
    /// How many records a buffer holds, as the arguments of a dispatch and of a draw over them.
    pub struct IndirectCount {
        pub groups: [u32; 4],
        pub points: [u32; 4],
    }
}

impl IndirectCount {
    /// One element of an array of them.
    pub fn at(array: Slice, index: usize) -> Slice {
        array.part(index as u64 * bytes::<Self>(), bytes::<Self>())
    }
}

shader_struct! {
    /// `glsl/simulate/counts.glsl` says what these mean, and what follows them.
    pub struct Status {
        pub generations: Generations,
        pub death_groups: [u32; 4],
        pub count: u32,
        pub dropped: u32,
        pub deaths: u32,
        pub births: u32,
        pub requests_lost: u32,
        pub new_count: u32,
        pub holes_left: u32,
        pub movers_found: u32,
        pub movers_placed: u32,
    }
}

/// How many requests each generation of parents has made.
#[derive(Clone, Copy, Debug, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub struct Generations([IndirectCount; MAX_GENERATIONS as usize]);

impl Default for Generations {
    fn default() -> Self {
        bytemuck::Zeroable::zeroed()
    }
}

/// The counts that a pool has on either path.
pub struct Counts {
    pub status: Buffer,
    /// Each is an [`IndirectCount`]: one of the particles, and one of whatever else is being worked on.
    pub pool: Buffer,
    pub work: Buffer,
    /// How many slots are counted.
    pub slots: u32,
}

impl Counts {
    pub fn new(context: &mut FrameContext, slots: u32) -> Result<Self> {
        Ok(Self {
            status: context.buffer(
                Account::Particles,
                "pool status",
                bytes::<Status>() + u64::from(slots) * bytes::<[u32; 2]>(),
            )?,
            // Drawing reads it as the start of a list, which cannot be empty.
            pool: context.buffer(
                Account::Particles,
                "pool count",
                bytes::<IndirectCount>() + bytes::<Row>(),
            )?,
            work: context.buffer(Account::Particles, "work count", bytes::<IndirectCount>())?,
            slots,
        })
    }

    pub fn clear(&self) -> [Command; 4] {
        let (status, groups) = (self.status.whole(), field!(Status, death_groups));
        [
            Command::Fill(self.pool.whole(), 0),
            Command::Fill(status.field(0..groups.start), 0),
            Command::Fill(status.field(groups.end..status.size), 0),
            Command::Fill(status.field(groups), 1),
        ]
    }

    /// Each slot's live particles, and each slot's dropped births.
    pub fn by_slot(&self) -> [Slice; 2] {
        let size = u64::from(self.slots) * bytes::<u32>();
        [0, size].map(|offset| self.status.whole().part(bytes::<Status>() + offset, size))
    }
}

/// Copies as much as both hold.
pub fn copy(from: Slice, to: Slice) -> Command {
    Command::Copy { from: from.part(0, from.size.min(to.size)), to }
}

pub fn groups_of(indirect: Slice) -> Groups {
    Groups::Indirect(indirect.field(field!(IndirectCount, groups)))
}

pub fn points_of(indirect: Slice) -> Slice {
    indirect.field(field!(IndirectCount, points))
}

/// How a draw learns the number of records that a capture left.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CounterDraw {
    ByteCount,
    Indirect,
}

/// One pool's particles, as the later stages see them.
#[derive(Clone, Copy)]
pub struct PoolBuffers {
    pub records: Slice,
    pub layout: RecordLayout,
    /// Only beside records of two rows.
    pub owners: Option<Slice>,
    /// The most particles that it can hold.
    pub limit: u32,
    pub(super) indirect: Slice,
    /// Only on the feedback path.
    pub(super) counter: Option<Slice>,
}

impl PoolBuffers {
    /// How many rows each record has.
    pub fn rows(&self) -> u32 {
        self.layout.rows()
    }

    pub fn bind(&self, bindings: Bindings) -> Bindings {
        bindings
            .read(Storage::PARTICLES, self.records)
            .read(Storage::OWNERS, self.owners)
            .read(Storage::SOURCE, self.indirect)
    }

    /// Only the particles that a list names. It is an [`IndirectCount`], followed by their indices.
    pub fn selected(self, list: Slice) -> Self {
        Self { indirect: list, counter: None, ..self }
    }

    /// One invocation for each particle.
    pub fn groups(&self) -> Groups {
        groups_of(self.indirect)
    }

    /// One point for each particle.
    pub fn points(&self, how: CounterDraw) -> Vertices {
        match self.counter.filter(|_| how == CounterDraw::ByteCount) {
            Some(counter) => {
                let (stride, fallback) =
                    (self.rows() * bytes::<Row>() as u32, Some(points_of(self.indirect)));
                Vertices::ByteCount { counter, stride, instances: 1, fallback }
            }
            None => Vertices::Indirect(points_of(self.indirect)),
        }
    }

    /// The word that holds the number of particles.
    pub fn count(&self) -> Slice {
        points_of(self.indirect).part(0, 4)
    }
}
