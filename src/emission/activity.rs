//! All that an instance has done which bears on where its particles can be.

use glam::{Quat, Vec3};

use super::burst::PendingBurst;
use super::window::Merge;
use super::{Pose, Schedule, Span, World};
use crate::effect::{Bounds, Space};

/// Places and vectors are in the space in which the particles move.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Activity {
    /// The instance's pose in the world, if it has had only one.
    pub pose: Option<Pose>,
    /// The births' axes, likewise.
    pub rotation: Option<Quat>,
    pub origins: Bounds,
    /// The least scale and the greatest.
    pub scales: [f32; 2],
    /// The instance's own.
    pub velocities: Bounds,
    pub angular_speed: f32,
    /// From the host's bursts.
    pub added_velocities: Bounds,
    pub winds: Bounds,
    /// The ways from the instance to its target.
    pub to_target: Bounds,
    /// The most by which parameters multiply.
    pub speed_factor: f32,
    pub size_factor: f32,
    /// How far from its origin the places that the host gave lie.
    pub host_reach: f32,
    /// Whether something has happened whose outcome cannot be bounded.
    pub is_unbounded: bool,
}

/// What the host has set on an instance that has a say in its bounds. [`Activity`] says what these mean.
#[derive(Clone, Copy, PartialEq)]
pub struct Influences {
    pub speed_factor: f32,
    pub size_factor: f32,
    pub host_reach: f32,
}

impl Influences {
    /// What the instance does in one step and in one space, with the bursts that the host has asked for.
    #[inline(always)]
    pub fn activity(
        self,
        bursts: &[PendingBurst],
        span: &Span,
        space: Space,
        schedule: &Schedule,
        world: &World,
    ) -> Activity {
        let Self { speed_factor, size_factor, host_reach } = self;
        let mut activity =
            Activity { speed_factor, size_factor, host_reach, ..Activity::of(span, space, world.wind) };
        for burst in bursts.iter().filter(|burst| schedule.spaces.get(burst.kind) == Some(&space)) {
            activity = activity.with_burst(burst.in_space(space, span.to));
        }
        activity
    }
}

impl Activity {
    #[inline]
    pub fn of(
        &Span { from, to, velocity, angular_velocity, to_target: [first_way, last_way], .. }: &Span,
        space: Space,
        wind: Vec3,
    ) -> Self {
        let in_world = Self {
            pose: (from == to).then_some(to),
            rotation: (from.rotation == to.rotation).then_some(to.rotation),
            origins: Bounds::point(from.origin).union(Bounds::point(to.origin)),
            // A birth may take a scale that is near its own.
            scales: if from.scale == to.scale {
                [to.scale; 2]
            } else {
                [0.0, 1.02 * from.scale.max(to.scale)]
            },
            velocities: Bounds::point(velocity),
            angular_speed: angular_velocity.length(),
            added_velocities: Bounds::ZERO,
            winds: Bounds::point(wind),
            to_target: Bounds::point(first_way).union(Bounds::point(last_way)),
            speed_factor: 1.0,
            size_factor: 1.0,
            host_reach: 0.0,
            is_unbounded: false,
        };
        match space {
            Space::World => in_world,
            _ => Self {
                rotation: Some(Quat::IDENTITY),
                origins: Bounds::ZERO,
                scales: [1.0; 2],
                velocities: Bounds::ZERO,
                angular_speed: 0.0,
                winds: Bounds::point(to.rotation.inverse() * wind / to.scale),
                to_target: match (from.rotation, from.scale) == (to.rotation, to.scale) {
                    true => in_world
                        .to_target
                        .rotated(to.rotation.inverse())
                        .times(to.scale.recip(), to.scale.recip()),
                    false => Bounds::ZERO.grown(in_world.to_target.reach() / from.scale.min(to.scale)),
                },
                ..in_world
            },
        }
    }

    pub fn with_burst(self, PendingBurst { pose, velocity, .. }: PendingBurst) -> Self {
        self.merge(Self {
            rotation: Some(pose.rotation),
            origins: Bounds::point(pose.origin),
            scales: [pose.scale; 2],
            added_velocities: Bounds::point(velocity),
            ..self
        })
    }

    /// What becomes of vectors along the instance's axes.
    pub fn along_axes(&self, vectors: Bounds) -> Bounds {
        let turned =
            self.rotation.map_or_else(|| Bounds::ZERO.grown(vectors.reach()), |turn| vectors.rotated(turn));
        turned.times(self.scales[0], self.scales[1])
    }
}

impl Merge for Activity {
    fn adds_up(&self) -> bool {
        false
    }

    #[inline]
    fn merge(self, other: Self) -> Self {
        Self {
            pose: self.pose.filter(|_| self.pose == other.pose),
            rotation: self.rotation.filter(|_| self.rotation == other.rotation),
            origins: self.origins.union(other.origins),
            scales: [self.scales[0].min(other.scales[0]), self.scales[1].max(other.scales[1])],
            velocities: self.velocities.union(other.velocities),
            angular_speed: self.angular_speed.max(other.angular_speed),
            added_velocities: self.added_velocities.union(other.added_velocities),
            winds: self.winds.union(other.winds),
            to_target: self.to_target.union(other.to_target),
            speed_factor: self.speed_factor.max(other.speed_factor),
            size_factor: self.size_factor.max(other.size_factor),
            host_reach: self.host_reach.max(other.host_reach),
            is_unbounded: self.is_unbounded || other.is_unbounded,
        }
    }
}
