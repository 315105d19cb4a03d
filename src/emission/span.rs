//! What one step does to an instance.

use glam::{Vec3, Vec4};

use super::Pose;
use super::lod::Detail;

/// The most seconds of one step, with its time scale, its prewarm and what it catches up with.
pub const MAX_SPAN: f64 = 128.0;

pub const TRAVEL_ROWS: usize = 4;

#[derive(Clone, Copy, Debug)]
pub struct Span {
    /// The instance's age at the start.
    pub(super) start: f64,
    pub seconds: f64,
    /// The seconds, from the start, in which it emits.
    pub(super) emitting: f64,
    /// Seconds of emission before the start that are passed over, since they would leave no trace.
    pub(super) skipped_emission: f64,
    /// The age from which they count.
    pub(super) previous_age: f64,
    pub(super) emission_end: f64,
    /// The seconds at the end that are this frame's, and not a prewarm or a sleep that is caught up with.
    pub own: f32,
    /// What is left to catch up with.
    pub(super) owed: f64,
    /// All the seconds that its particles will have been moved for. They die by this clock.
    pub simulated: f64,
    pub(super) from: Pose,
    pub(super) to: Pose,
    /// The way from the instance to its target in the world, at the start and at the end.
    pub(super) to_target: [Vec3; 2],
    /// What its particles can inherit, for each second of its own time.
    pub(super) velocity: Vec3,
    pub(super) angular_velocity: Vec3,
    /// The time scale, but at most 1. It multiplies what is inherited: a speed that kept up with the emitter in slow motion
    /// would be far too high once time runs normally again.
    pub slowing: f32,
    pub(super) detail: Detail,
    /// Whether its way is left to the next step, because this one takes no time.
    pub(super) keeps_way: bool,
    /// Whether it has been put somewhere without going there.
    pub has_jumped: bool,
    /// Whether it was given less time than it was due.
    pub is_cut_short: bool,
    pub is_finished: bool,
}

impl Span {
    /// What [`simulated`](Self::simulated) would be, had it not slept.
    pub fn caught_up(&self) -> f64 {
        self.simulated + self.owed.min(MAX_SPAN)
    }

    /// The rows that `travel_row` in `glsl/space.glsl` reads.
    pub fn travel_rows(&self) -> [Vec4; TRAVEL_ROWS] {
        [self.to_target[0], self.to_target[1], self.velocity, self.angular_velocity]
            .map(|row| row.extend(0.0))
    }

    pub(super) fn end(&self) -> f64 {
        self.start + self.seconds
    }
}
