//! Deaths and collisions on their way back to the host.

use glam::{DVec3, Vec3};

use super::buffers::Row;
use super::parameters::ReportPush;
use super::slots::Owners;
use crate::Result;
use crate::effect::Event;
use crate::emission::KIND_BITS;
use crate::gpu::{Command, Frame, FrameContext, Readback, Scratch, Slice};
use crate::handle::{EffectId, InstanceId};
use crate::layout::{bytes, shader_struct};
use crate::shaders::Variant;
use crate::shaders::constants::{EVENT_DEATH, USES_LOCAL_SPACE};

/// A death or a collision of a kind that [`report`](crate::effect::Kind::report)s it. Vectors are in the world.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ParticleEvent {
    /// Which of the two.
    pub event: Event,
    /// The particle's instance, which may have been removed since.
    pub instance: InstanceId,
    /// That instance's effect.
    pub effect: EffectId,
    /// The index of the particle's kind in the effect.
    pub kind: usize,
    /// As [`Particle::id`](crate::Particle::id).
    pub id: u32,
    /// Where it happened.
    pub position: Vec3,
    /// Of the surface that was hit. It is zero for a death that no collider caused.
    pub normal: Vec3,
    /// Just before.
    pub velocity: Vec3,
}

shader_struct! {
    struct ReportedEvent {
        position: Vec3,
        owner: u32,
        normal: Vec3,
        event: u32,
        velocity: Vec3,
        id: u32,
        remaining: f32,
        _padding: [u32; 3],
    }
}

/// `Events` in `glsl/simulate/report.comp`: a count in a row of its own, and then the events.
pub struct EventList {
    pub buffer: Slice,
    push: ReportPush,
}

impl EventList {
    pub fn new(
        context: &mut FrameContext,
        scratch: &mut Scratch,
        most: u32,
        variant: &Variant,
    ) -> Result<Self> {
        let limit = most.min(context.gpu.max_records(bytes::<ReportedEvent>()) - 1);
        let buffer =
            scratch.lease(context, "events", bytes::<Row>() + u64::from(limit) * bytes::<ReportedEvent>())?;
        Ok(Self {
            buffer,
            push: ReportPush { limit, is_local: variant.uses(USES_LOCAL_SPACE).into(), later: 0.0 },
        })
    }

    pub fn clear(&self) -> Command {
        Command::Fill(self.buffer.part(0, bytes::<Row>()), 0)
    }

    /// `later` is the seconds of the passes after this one.
    pub fn in_pass(&self, later: f32) -> (Slice, ReportPush) {
        (self.buffer, ReportPush { later, ..self.push })
    }
}

pub struct PendingEvents {
    pub list: Readback,
    /// How far the host had moved its world by then.
    pub shift: DVec3,
}

impl PendingEvents {
    /// Adds each event with the seconds from it to the end of its step. Returns how many found no room in the list.
    pub fn read(
        &self,
        frame: &mut Frame,
        owners: &Owners,
        shift: DVec3,
        events: &mut Vec<(f32, ParticleEvent)>,
    ) -> u64 {
        let (count, list) = (u64::from(frame.read::<u32>(self.list)), self.list.0);
        let kept = count.min((list.size - bytes::<Row>()) / bytes::<ReportedEvent>());
        let reported = frame
            .read_all::<ReportedEvent>(Readback(list.part(bytes::<Row>(), kept * bytes::<ReportedEvent>())));
        events.extend(reported.filter_map(
            |ReportedEvent { position, owner, normal, event, velocity, id, remaining, .. }| {
                let found = (*owners.get((owner >> KIND_BITS) as usize)?)?;
                let event = ParticleEvent {
                    event: if event == EVENT_DEATH { Event::Death } else { Event::Collision },
                    instance: found.instance,
                    effect: found.effect,
                    kind: (owner % (1 << KIND_BITS)) as usize,
                    id,
                    position: position + (shift - self.shift).as_vec3(),
                    normal,
                    velocity,
                };
                Some((remaining, event))
            },
        ));
        count - kept
    }
}
