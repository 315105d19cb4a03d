//! Births, deaths and collisions on their way back to the host.

use std::collections::HashMap;

use glam::{DVec3, Vec3};

use super::buffers::Row;
use super::parameters::{EventTarget, ReportPush};
use super::pool::PoolInput;
use super::slots::Owners;
use super::table::TableLayout;
use crate::Result;
use crate::choice::Choice;
use crate::effect::Event;
use crate::emission::KIND_BITS;
use crate::gpu::{Command, Frame, FrameContext, Readback, Scratch, Slice};
use crate::handle::{EffectId, InstanceId};
use crate::layout::{bytes, shader_struct};

/// A birth, a death or a collision of a kind that [`report`](crate::effect::Kind::report)s it. Vectors are in the world.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ParticleEvent {
    /// Which of the three.
    pub event: Event,
    /// The particle's instance, which may have been removed since.
    pub instance: InstanceId,
    /// What [`set_user_data`](crate::Particles::set_user_data) had given that instance when it happened.
    pub user_data: u64,
    /// That instance's effect.
    pub effect: EffectId,
    /// The index of the particle's kind in the effect.
    pub kind: usize,
    /// As [`Particle::id`](crate::Particle::id).
    pub id: u32,
    /// Where it happened.
    pub position: Vec3,
    /// The normal of the surface that was hit. It is zero for a birth, and for a death that no collider caused.
    pub normal: Vec3,
    /// The velocity just before it happened, or for a birth just after.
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

/// `Events` in `glsl/simulate/report.comp`: counts in a row of their own, and then the events.
pub struct EventList(EventTarget);

impl EventList {
    /// Any one effect can have `most` events in it, and each can have its share of that however many the others have.
    pub fn new(
        context: &mut FrameContext,
        scratch: &mut Scratch,
        most: u32,
        pool: &PoolInput,
        layout: &TableLayout,
    ) -> Result<Self> {
        let (effects, fitting) =
            (pool.reporting_effects.max(1), context.gpu.max_records(bytes::<ReportedEvent>()) - 1);
        let share = most.div_ceil(effects).min(fitting / effects);
        let spare = (most - share).min(fitting - share * effects);
        let size = bytes::<Row>() + u64::from(share * effects + spare) * bytes::<ReportedEvent>();
        Ok(Self(EventTarget {
            list: scratch.lease(context, "events", size)?,
            counts: scratch.lease(
                context,
                "counts of events",
                u64::from(pool.table.kinds) * bytes::<u32>(),
            )?,
            push: ReportPush { share, spare, first_kind: layout.first_kind, ..ReportPush::default() },
        }))
    }

    pub fn buffer(&self) -> Slice {
        self.0.list
    }

    pub fn clear(&self) -> [Command; 2] {
        [self.0.list.part(0, bytes::<Row>()), self.0.counts].map(|counts| Command::Fill(counts, 0))
    }

    /// `later` is the seconds of the passes after this one.
    pub fn in_pass(&self, later: f32) -> EventTarget {
        EventTarget { push: ReportPush { later, ..self.0.push }, ..self.0 }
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
        let ([kept, _, lost, _], list) = (frame.read::<Row>(self.list).map(u64::from), self.list.0);
        let kept = kept.min((list.size - bytes::<Row>()) / bytes::<ReportedEvent>());
        let reported = frame
            .read_all::<ReportedEvent>(Readback(list.part(bytes::<Row>(), kept * bytes::<ReportedEvent>())));
        events.extend(reported.filter_map(
            |ReportedEvent { position, owner, normal, event, velocity, id, remaining, .. }| {
                let found = (*owners.get((owner >> KIND_BITS) as usize)?)?;
                let event = ParticleEvent {
                    event: *Event::ALL.get(event as usize)?,
                    user_data: found.user_data,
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
        lost
    }
}

/// Cuts a list down to `most` events, and returns how many it lost. The effects that have the most events lose their latest,
/// so one that floods the list takes nothing from the others.
pub fn keep_fair_shares(events: &mut Vec<ParticleEvent>, most: usize) -> u64 {
    let excess: usize = events.len().saturating_sub(most);
    if excess == 0 {
        return 0;
    }
    let mut counts: HashMap<EffectId, usize> = HashMap::new();
    let mut rank = |(index, event): (usize, &ParticleEvent)| {
        let earlier = counts.entry(event.effect).or_default();
        *earlier += 1;
        (*earlier, index)
    };
    let ranks: Vec<(usize, usize)> = events.iter().enumerate().map(&mut rank).collect();
    let first_lost: (usize, usize) = *ranks.clone().select_nth_unstable(most).1;
    let mut ranks = ranks.into_iter();
    events.retain(|_| ranks.next() < Some(first_lost));
    excess as u64
}
