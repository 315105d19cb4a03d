//! Which of an instance's births fall within a step.

use glam::Vec3;

use super::instance::{Instance, Span};
use super::schedule::{Schedule, Source, Timing, round_up};
use super::{BirthRequest, KIND_BITS};
use crate::effect::{Range, Space};
use crate::hash::{derive, scramble};

/// Appends the births of the instance in `slot` during `span`.
#[inline]
pub fn add_births(
    schedule: &Schedule,
    instance: &Instance,
    slot: u32,
    span: &Span,
    requests: &mut Vec<BirthRequest>,
) {
    let mut emitter = Emitter { schedule, instance, slot, span, requests };
    if span.emitting > 0.0 {
        for (index, kind) in schedule.effect().kinds.iter().enumerate() {
            emitter.stream(index, Source::Rate, kind.birth.rate, [span.start.flow, span.end.flow]);
            emitter.stream(
                index,
                Source::Distance,
                kind.birth.per_distance,
                [span.start.distance, span.end.distance],
            );
        }
        schedule.bursts(instance.seed).for_each(|(kind, timing)| emitter.timed_bursts(kind, &timing));
    }
    emitter.requests();
}

struct Emitter<'a> {
    schedule: &'a Schedule,
    instance: &'a Instance,
    slot: u32,
    span: &'a Span,
    requests: &'a mut Vec<BirthRequest>,
}

impl Emitter<'_> {
    /// Births at `density` for each unit of a quantity that grows evenly from `start` to `end`.
    /// It is inlined because it runs twice for each kind of every instance, and one call mostly returns at once.
    #[inline(always)]
    fn stream(&mut self, kind: usize, source: Source, density: Range, [start, end]: [f64; 2]) {
        if density.is_zero() || end <= start {
            return;
        }
        let key = source.key(self.instance.seed, kind);
        let density = f64::from(density.pick(scramble(key)));
        // Birth n comes when n + ½ are due, which keeps round rates off the edges of round steps.
        let [start, end] = [start, end].map(|amount| amount * density - 0.5);
        let interval = self.span.emitting / (end - start);
        let forgotten_share = self.forgotten_seconds(kind) / self.span.emitting;
        let first = round_up(start + (end - start) * forgotten_share);
        let count = (round_up(end) - first).clamp(0, u32::MAX.into()) as u32;
        if count > 0 {
            let request = self.request(kind, key, count, (first as f64 - start) * interval);
            self.requests.push(BirthRequest {
                first_number: first as u32,
                interval: interval.min(1e6) as f32,
                ..request
            });
        }
    }

    fn timed_bursts(&mut self, kind: usize, timing: &Timing) {
        let (start, seed) = (self.span.start.age, self.instance.seed);
        let window = [start + self.forgotten_seconds(kind), start + self.span.emitting];
        let lap_length = self.schedule.duration(seed).filter(|_| self.schedule.effect().looping);
        let [first_lap, last_lap] = window.map(|age| lap_length.map_or(0, |length| (age / length) as u64));
        for lap in first_lap..=last_lap {
            let lap_start = lap as f64 * lap_length.unwrap_or(0.0);
            let [from, to] = window.map(|age| (age - lap_start).min(lap_length.unwrap_or(f64::INFINITY)));
            for repeat in timing.fired_before(from)..timing.fired_before(to) {
                let key = derive(derive(timing.key, lap as u32), repeat as u32);
                let count = timing.count.pick(scramble(key)).round() as u32;
                let age = lap_start + timing.first + repeat as f64 * timing.every;
                self.requests.push(self.request(kind, key, count, age - start));
            }
        }
    }

    fn requests(&mut self) {
        for (number, request) in self.instance.requests() {
            let key = derive(Source::Request.key(self.instance.seed, request.kind), number);
            let position = match self.schedule.effect().space {
                Space::World => request.place,
                Space::Local => self.instance.transform.to_local(request.place),
            };
            let request = self.request(request.kind, key, request.count, self.span.seconds());
            self.requests.push(BirthRequest { position, ..request });
        }
    }

    /// The first seconds of a long step, whose births leave no trace by its end.
    fn forgotten_seconds(&self, kind: usize) -> f64 {
        (self.span.seconds() - f64::from(self.schedule.lineage().reach(kind))).max(0.0)
    }

    /// A request that starts `time` into the step, at the instance's place then.
    fn request(&self, kind: usize, key: u32, count: u32, time: f64) -> BirthRequest {
        let seconds = self.span.seconds() as f32;
        let (from, to) = (self.span.from.translation, self.instance.transform.translation);
        let (position, velocity) = match self.schedule.effect().space {
            Space::World if from != to && seconds > 1e-9 => {
                (from + (to - from) * (time as f32 / seconds), (to - from) / seconds)
            }
            Space::World => (to, Vec3::ZERO),
            Space::Local => (Vec3::ZERO, Vec3::ZERO),
        };
        let remaining = (self.span.seconds() - time) as f32;
        let owner = self.slot << KIND_BITS | kind as u32;
        BirthRequest {
            position,
            remaining,
            velocity,
            key,
            count,
            owner,
            tint: BirthRequest::WHITE,
            ..BirthRequest::default()
        }
    }
}
