//! Instances, their clocks, and who is born when and where. The GPU takes it from there.
#![forbid(unsafe_code)]

mod instance;
mod roster;
mod schedule;
mod transform;

use bytemuck::{Pod, Zeroable};
use glam::{Quat, Vec3, Vec4};

pub use instance::Instance;
pub use roster::Roster;
pub use schedule::Schedule;
pub use transform::{Transform, checked_place};

/// A longer step counts as this many seconds, so that a pause in a debugger costs bounded time.
pub const MAX_STEP: f32 = 2.0;
/// An owner word holds the kind in this many low bits, and the instance's slot above them.
pub const KIND_BITS: u32 = 8;

/// An instance as the shaders see it during one step: `Instance` in `glsl/instance.glsl`.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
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

/// Evenly timed births of one kind from one moving point: `Brood` in `glsl/simulate/brood.glsl`.
///
/// The CPU writes these for instances, and the GPU for parents.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Brood {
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
    /// How many births the broods before this one hold.
    pub births_before: u32,
}

impl Brood {
    const WHITE: [u32; 2] = [0x3c00_3c00; 2];

    pub fn slot(&self) -> u32 {
        self.owner >> KIND_BITS
    }

    /// `count` of the births, after the first `skip`.
    pub fn part(&self, skip: u32, count: u32) -> Self {
        let delay = self.delay + skip as f32 * self.interval;
        Self { first_number: self.first_number.wrapping_add(skip), count, delay, ..*self }
    }
}

/// One step of all the instances of an effect.
#[derive(Default)]
pub struct Step {
    pub broods: Vec<Brood>,
    /// Of the slots that are taken.
    arrivals: Vec<instance::Arrival>,
    /// The longest that any instance advances.
    pub longest: f32,
    /// Whether any particle can be born, move or die.
    pub has_work: bool,
    /// Whether any particle can be alive afterwards.
    pub leaves_particles: bool,
    /// Whether all slots take the same step at the same scale.
    pub is_in_lockstep: bool,
}
