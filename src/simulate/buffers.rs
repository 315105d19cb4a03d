//! The buffers that hold particles, as both paths and the later stages see them.

use crate::gpu::{Bindings, Groups, Slice, Storage, Vertices};
use crate::layout::{bytes, field, shader_struct};

/// Four words of a particle's record: `Record` in `glsl/particle.glsl` has two or three.
pub type Row = [u32; 4];
/// A record of three rows, the only one that the feedback path has.
pub const WIDE_RECORD_BYTES: u64 = bytes::<[Row; 3]>();

shader_struct! {
    /// How many records a buffer holds, as the arguments of a dispatch and of a draw over them.
    pub struct IndirectCount {
        pub groups: [u32; 4],
        pub points: [u32; 4],
    }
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

/// One shard's particles, as the later stages see them.
#[derive(Clone, Copy)]
pub struct PoolBuffers {
    pub records: Slice,
    /// Only beside records of two rows.
    pub owners: Option<Slice>,
    /// The most particles that it can hold.
    pub limit: u32,
    pub(super) indirect: Slice,
    /// Only on the feedback path.
    pub(super) counter: Option<Slice>,
}

impl PoolBuffers {
    pub fn bind(&self, bindings: Bindings) -> Bindings {
        bindings
            .read(Storage::PARTICLES, self.records)
            .read(Storage::OWNERS, self.owners)
            .read(Storage::SOURCE, self.indirect)
    }

    /// One invocation for each particle.
    pub fn groups(&self) -> Groups {
        groups_of(self.indirect)
    }

    /// One point for each particle.
    pub fn points(&self, how: CounterDraw) -> Vertices {
        match self.counter.filter(|_| how == CounterDraw::ByteCount) {
            Some(counter) => {
                let (stride, fallback) = (WIDE_RECORD_BYTES as u32, Some(points_of(self.indirect)));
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
