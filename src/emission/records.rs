//! What the CPU tells the shaders of instances and births.

use glam::{Quat, Vec3, Vec4};

use crate::layout::shader_struct;

/// An owner word holds the kind in this many low bits, and the instance's slot above them.
pub const KIND_BITS: u32 = 8;

shader_struct! {
    /// An instance as the shaders see it during one step.
    pub struct InstanceState {
        /// The step's length. Its sign bit removes the particles that the slot held before the step.
        pub seconds: f32,
        pub scale: f32,
        /// How long before the end of the step emission ended; negative while it goes on.
        pub since_end: f32,
        /// The age at the end of the step, wrapped so that it stays precise.
        pub time: f32,
        pub position: Vec4,
        pub rotation: Quat,
        pub previous_rotation: Quat,
        pub tint: Vec4,
    }
}

shader_struct! {
    /// Evenly timed births of one kind from one moving point.
    ///
    /// The CPU writes these for instances, and the GPU for parents.
    pub struct BirthRequest {
        pub position: Vec3,
        /// Seconds from when the point is at `position` to the end of the step.
        pub remaining: f32,
        pub velocity: Vec3,
        pub interval: f32,
        pub acceleration: Vec3,
        /// Seconds from when the point is at `position` to the first birth.
        pub delay: f32,
        /// A particle's id is derived from this and its number.
        pub key: u32,
        pub first_number: u32,
        pub count: u32,
        pub owner: u32,
        /// Four half floats.
        pub tint: [u32; 2],
        pub jitter: f32,
        /// How many births the requests before this one hold.
        pub births_before: u32,
    }
}

impl BirthRequest {
    pub const WHITE: [u32; 2] = [0x3c00_3c00; 2];

    pub fn slot(&self) -> u32 {
        self.owner >> KIND_BITS
    }

    /// `count` of the births, after the first `skip`.
    pub fn part(&self, skip: u32, count: u32) -> Self {
        let delay = self.delay + skip as f32 * self.interval;
        Self { first_number: self.first_number.wrapping_add(skip), count, delay, ..*self }
    }
}
