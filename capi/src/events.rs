//! The births, deaths and collisions that particles report.

use ash_particles::effect::Event;
use ash_particles::{KindId, ParticleEvent, Particles};

use crate::handles::{AshpEffect, AshpInstance, AshpKind, AshpService};
use crate::pointers::{Out, c_structs};
use crate::result::{AshpResult, Failure};
use crate::service::State;
use crate::values::{CEnum, c_enum};

c_enum! {
    AshpEventType: Event {
        ASHP_EVENT_BIRTH = 1 => Event::Birth,
        ASHP_EVENT_DEATH = 2 => Event::Death,
        ASHP_EVENT_COLLISION = 3 => Event::Collision,
    }
}

c_structs! {
    pub struct AshpEvent {
        r#type: AshpEventType,
        instance: AshpInstance,
        effect: AshpEffect,
        kind: AshpKind,
        user_data: u64,
        particle: u32,
        position: [f32; 3],
        normal: [f32; 3],
        velocity: [f32; 3],
    }
}

fn kind_of(event: &ParticleEvent, particles: &Particles) -> Option<KindId> {
    let name: &str = &particles.effect(event.effect).ok()?.kinds.get(event.kind)?.name;
    particles.kind_id(event.effect, name).ok()
}

#[unsafe(no_mangle)]
extern "C" fn ashp_next_event(service: AshpService, event: Out<AshpEvent>) -> AshpResult {
    service.turn("ashp_next_event", |State { particles, events, .. }| {
        let slot = event.required("event")?;
        if events.is_empty() {
            *events = particles.take_events().into();
        }
        let event: ParticleEvent = events.pop_front().ok_or(Failure::END)?;
        slot.set(AshpEvent {
            r#type: AshpEventType::of(event.event),
            instance: event.instance.into(),
            effect: event.effect.into(),
            kind: kind_of(&event, particles).map(Into::into).unwrap_or_default(),
            user_data: event.user_data,
            particle: event.id,
            position: event.position.into(),
            normal: event.normal.into(),
            velocity: event.velocity.into(),
            ..Default::default()
        });
        Ok(())
    })
}
