//! What the shaders are told of instances and births.

use glam::{Quat, Vec2, Vec3, Vec4};

use super::Pose;
use crate::hash::derive;
use crate::layout::shader_struct;

/// An owner word holds the kind in this many low bits, and the slot above them.
pub const KIND_BITS: u32 = 8;
/// The flag of an [`InstanceState`] whose particles all end with the step.
pub const INSTANCE_ENDS: u32 = 1;
/// The flag of one whose particles belong in another slot from this step on. Its `counter` is that slot.
pub const INSTANCE_HAS_MOVED: u32 = 2;
/// The flag of one whose pose at the end of the step is not that at its start.
pub const INSTANCE_TRAVELS: u32 = 4;

shader_struct! {
    /// What the particles in one of a pool's slots know of their instance during a step.
    pub struct InstanceState {
        /// The step's length.
        pub seconds: f32,
        pub scale: f32,
        /// How long before the end of the step emission ended; negative while it goes on.
        pub since_end: f32,
        /// The age at the end of the step, wrapped so that it stays precise.
        pub time: f32,
        pub position: Vec3,
        /// The scale with which they were born. It counts only for the kinds that are in the world.
        pub birth_scale: f32,
        pub rotation: Quat,
        pub previous_rotation: Quat,
        pub previous_position: Vec3,
        pub previous_scale: f32,
        pub tint: Vec4,
        /// Where its effect's first kind is in the pool's table, above `KIND_BITS` bits that hold the number of its last.
        pub kinds: u32,
        /// The row of the pool's table at which its parameters start.
        pub parameter_row: u32,
        /// The slot in which they are counted, and the most that it may hold.
        pub counter: u32,
        pub capacity: u32,
        /// `INSTANCE_` bits.
        pub flags: u32,
        /// Events are reported, and flashes held, only from this many seconds at the end of the step.
        pub reported_seconds: f32,
        /// How far the host's solids have come on their way, at the start of the step and at its end.
        pub frame_share: Vec2,
        /// Where in the noise its turbulence is, by its seed.
        pub noise_offset: Vec3,
        /// Where the table has a row for each kind, of how far its numbered births have come. Those of the host's
        /// birthplaces come just before, and those of its travel before them.
        pub ribbon_row: u32,
    }
}

impl InstanceState {
    #[inline]
    pub fn with_poses(self, from: Pose, to: Pose) -> Self {
        let Pose { origin: previous_position, rotation: previous_rotation, scale: previous_scale } = from;
        let Pose { origin: position, rotation, scale } = to;
        let flags: u32 =
            if from == to { self.flags & !INSTANCE_TRAVELS } else { self.flags | INSTANCE_TRAVELS };
        Self {
            position,
            rotation,
            scale,
            previous_position,
            previous_rotation,
            previous_scale,
            flags,
            ..self
        }
    }

    /// The part of its step between two times.
    pub fn part(self, [start, end]: [f32; 2]) -> Self {
        let has_ended = end >= self.seconds;
        let [start, end] = [start, end].map(|time| time.min(self.seconds));
        let shares = if self.seconds > 0.0 { Vec2::new(start, end) / self.seconds } else { Vec2::ONE };
        let from = Pose {
            origin: self.previous_position,
            rotation: self.previous_rotation,
            scale: self.previous_scale,
        };
        let (to, left) =
            (Pose { origin: self.position, rotation: self.rotation, scale: self.scale }, self.seconds - end);
        let part: Self = self.with_poses(from.lerp(to, shares.x), from.lerp(to, shares.y));
        Self {
            seconds: end - start,
            since_end: self.since_end - left,
            time: self.time - left,
            flags: if has_ended { part.flags } else { part.flags & !INSTANCE_ENDS },
            reported_seconds: (self.reported_seconds - left).max(0.0),
            frame_share: shares,
            ..part
        }
    }
}

shader_struct! {
    /// Evenly timed births of one kind from an instance.
    pub struct EmitterRequest {
        /// At the first birth.
        pub position: Vec3,
        /// Seconds from the first birth to the end of the step.
        pub remaining: f32,
        /// How `position` changes from one birth to the next.
        pub stride: Vec3,
        pub interval: f32,
        /// What a kind can inherit.
        pub velocity: Vec3,
        /// How many births the requests before this one hold.
        pub births_before: u32,
        /// A particle's id is derived from this and its number.
        pub key: u32,
        pub first_number: u32,
        pub count: u32,
        pub owner: u32,
        /// The births' axes, or zero for the instance's at the time of each.
        pub rotation: Vec4,
        pub added_velocity: Vec3,
        /// How many births their burst has in all, or 0.
        pub total: u32,
        pub angular_velocity: Vec3,
        /// The points of one strand of a ribbon are joined by their order.
        pub strand: u32,
        pub first_order: u32,
        /// How far a ribbon's emitter has come at the first birth, and from each to the next, in tiles of its sprite.
        pub travelled: f32,
        pub travel_step: f32,
        /// How many more births their burst would have had, had it not been thinned.
        pub left_out: u32,
    }
}

impl EmitterRequest {
    pub fn kind(&self) -> usize {
        (self.owner % (1 << KIND_BITS)) as usize
    }

    /// `count` of the births, after the first `skip`.
    pub fn part(&self, skip: u32, count: u32) -> Self {
        Self {
            position: self.position + self.stride * skip as f32,
            remaining: self.remaining - self.interval * skip as f32,
            first_number: self.first_number.wrapping_add(skip),
            first_order: self.first_order.wrapping_add(skip),
            travelled: self.travelled + self.travel_step * skip as f32,
            count,
            ..*self
        }
    }

    /// At most `most` of the births: of a stream, the last, which are the most likely to outlive the step.
    #[inline]
    pub fn limited(&self, most: u32) -> Self {
        let count = self.count.min(most);
        self.part(if self.interval > 0.0 { self.count - count } else { 0 }, count)
    }

    /// One birth in every `stride`, still evenly spaced.
    pub fn thinned(&self, stride: u32) -> Self {
        // A burst rounds down, so that it fits where its share does.
        let skip =
            if self.interval > 0.0 { (stride - self.first_number % stride) % stride } else { stride - 1 };
        let first = self.part(skip, self.count.saturating_sub(skip).div_ceil(stride));
        Self {
            key: derive(self.key, stride),
            first_number: first.first_number / stride,
            stride: self.stride * stride as f32,
            interval: self.interval * stride as f32,
            travel_step: self.travel_step * stride as f32,
            total: self.total / stride,
            left_out: self.left_out + self.total - self.total / stride,
            ..first
        }
    }

    /// Its share for one of several lanes. Who gets the spare births goes round, so small requests fill them evenly.
    pub fn dealt(&self, lane: u32, lanes: u32) -> Self {
        let (each, spare) = (self.count / lanes, self.count % lanes);
        let part = (lane + lanes - self.key.wrapping_add(self.first_number) % lanes) % lanes;
        self.part(part * each + part.min(spare), each + u32::from(part < spare))
    }

    /// The births that fall between two times of a step of `seconds`, for a step that ends at the second.
    pub fn between(&self, [start, end]: [f32; 2], seconds: f32) -> Self {
        let first = seconds - self.remaining;
        let born_before = |time: f32| match time {
            0.0 => 0,
            _ if time >= seconds => self.count,
            _ if time <= first => 0,
            _ => (((time - first) / self.interval).ceil() as u32).min(self.count),
        };
        let part = self.part(born_before(start), born_before(end) - born_before(start));
        Self { remaining: part.remaining - (seconds - end).max(0.0), ..part }
    }
}

shader_struct! {
    /// Evenly timed births of one kind from a parent particle. Only shaders read and write it: see `glsl/simulate/birth_request.glsl`.
    pub struct BirthRequest {
        position: Vec3,
        remaining: f32,
        velocity: Vec3,
        interval: f32,
        acceleration: Vec3,
        delay: f32,
        key: u32,
        first_number: u32,
        count: u32,
        owner: u32,
        tint: [u32; 2],
        jitter: f32,
        latest: f32,
    }
}

#[cfg(test)]
mod tests {
    use super::EmitterRequest;

    fn numbers(requests: impl Iterator<Item = EmitterRequest>) -> Vec<u32> {
        let mut numbers: Vec<_> =
            requests.flat_map(|part| part.first_number..part.first_number + part.count).collect();
        numbers.sort_unstable();
        numbers
    }

    #[test]
    fn lanes_and_passes_get_every_birth_once() {
        for (count, interval) in [(1, 0.0), (5, 0.1), (999, 0.0), (1001, 1e-3)] {
            let request =
                EmitterRequest { count, interval, first_number: 40, remaining: 1.5, ..Default::default() };
            let all: Vec<_> = (40..40 + count).collect();
            assert_eq!(numbers((0..7).map(|lane| request.dealt(lane, 7))), all);
            let passes =
                (0..5).map(|pass| request.between([pass as f32 * 0.5, (pass + 1) as f32 * 0.5], 2.0));
            assert_eq!(numbers(passes), all);
        }
    }
}
