//! Bursts that the host asks for.

use glam::{Vec3, Vec4};

use super::{KindId, Pose, Schedule, Transform, UpAxis, checked_place, checked_velocity};
use crate::effect::Space;
use crate::error::checked_color;
use crate::{Error, Result};

/// Particles for [`emit`](crate::Particles::emit) to make. Places and directions are in the world.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BurstDesc<'a> {
    /// The name of their kind, unless the burst is [by id](Self::by_id).
    pub kind: &'a str,
    /// How many.
    pub count: u32,
    /// The centre of the kind's shape. A kind in the target's space is born at the instance, and ignores the next two as well.
    pub place: Vec3,
    /// Where the effect's +Y points. `None` is as the instance is turned at the call.
    pub direction: Option<Vec3>,
    /// Added to each one's velocity.
    pub velocity: Vec3,
    /// Multiplies their colour and opacity, and their descendants'.
    pub color: Vec4,
    id: Option<KindId>,
}

impl<'a> BurstDesc<'a> {
    /// As the effect describes them.
    pub fn new(kind: &'a str, count: u32, place: Vec3) -> Self {
        Self { kind, count, place, direction: None, velocity: Vec3::ZERO, color: Vec4::ONE, id: None }
    }

    /// As [`new`](Self::new), for a kind that has been looked up with [`kind_id`](crate::Particles::kind_id).
    pub fn by_id(kind: KindId, count: u32, place: Vec3) -> Self {
        Self { id: Some(kind), ..Self::new("", count, place) }
    }

    /// Aimed along a direction, such as the normal of what was hit.
    #[must_use]
    pub fn with_direction(self, direction: Vec3) -> Self {
        Self { direction: Some(direction), ..self }
    }

    /// With a velocity added.
    #[must_use]
    pub fn with_velocity(self, velocity: Vec3) -> Self {
        Self { velocity, ..self }
    }

    /// With their colour multiplied.
    #[must_use]
    pub fn with_color(self, color: Vec4) -> Self {
        Self { color, ..self }
    }
}

/// A burst that waits for the next step, with all that it takes from the instance.
#[derive(Clone, Copy, Debug)]
pub struct PendingBurst {
    pub kind: usize,
    pub count: u32,
    pub pose: Pose,
    pub velocity: Vec3,
    pub color: Vec4,
    pub seed: u32,
}

impl PendingBurst {
    pub fn new(desc: &BurstDesc, schedule: &Schedule, pose: Pose, seed: u32) -> Result<Self> {
        let unknown = || Error::Invalid("the effect has no kind with this id".into());
        let kind: usize = match desc.id {
            Some(id) => schedule.kind_ids.iter().position(|&known| known == id).ok_or_else(unknown)?,
            None => schedule.kind_named(desc.kind)?,
        };
        if schedule.effect.kinds[kind].follows_parent() {
            return Err(Error::Invalid(format!(
                "the kind \"{}\" follows its parent, so only a parent can give birth to it",
                schedule.effect.kinds[kind].name
            )));
        }
        let rotation =
            desc.direction.map_or(pose.rotation, |to| Transform::IDENTITY.aimed(to).pose(UpAxis::Y).rotation);
        if let Some(direction) = desc.direction.filter(|_| rotation.is_nan()) {
            return Err(Error::Invalid(format!(
                "the burst's direction is {direction}, which is no direction"
            )));
        }
        Ok(Self {
            kind,
            count: desc.count,
            pose: Pose { origin: checked_place("the burst's place", desc.place)?, rotation, ..pose },
            velocity: checked_velocity("the burst's velocity", desc.velocity)?,
            color: checked_color("a channel of the burst's colour", desc.color)?,
            seed,
        })
    }

    /// In the space in which its particles move, when the instance is at `pose`.
    pub fn in_space(&self, space: Space, pose: Pose) -> Self {
        match space {
            Space::World => *self,
            // A place in the world would not keep its meaning there, so the burst is at the instance.
            Space::Target => Self { pose: Pose::IDENTITY, velocity: Vec3::ZERO, ..*self },
            Space::Local | Space::Parent => Self {
                pose: Pose { scale: 1.0, ..pose.relative(self.pose) },
                velocity: pose.rotation.inverse() * self.velocity / pose.scale,
                ..*self
            },
        }
    }
}
