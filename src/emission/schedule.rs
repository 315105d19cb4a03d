//! An effect's timeline: which births fall within a step.

use glam::Vec3;

use super::instance::{Instance, Span};
use super::{Brood, KIND_BITS};
use crate::effect::lineage::Lineage;
use crate::effect::{Burst, Effect, Range, Space};
use crate::hash::{derive, scramble};

/// Each source of a kind numbers its own births, so that ids do not depend on how time is cut into steps.
#[derive(Clone, Copy)]
enum Source {
    Rate,
    Distance,
    Request,
    Burst(usize),
}

impl Source {
    fn key(self, seed: u32, kind: usize) -> u32 {
        let number = match self {
            Self::Rate => 0,
            Self::Distance => 1,
            Self::Request => 2,
            Self::Burst(index) => 3 + index as u32,
        };
        derive(derive(seed, kind as u32), number)
    }
}

/// A valid effect, with what follows from it worked out once.
pub struct Schedule {
    effect: Effect,
    lineage: Lineage,
    afterglow: f32,
    /// Whether something keeps it going for as long as the timeline lasts.
    is_continuous: bool,
}

impl Schedule {
    pub fn new(effect: Effect) -> Self {
        let lineage = Lineage::of(&effect);
        let is_continuous = effect.kinds.iter().any(|kind| {
            kind.is_immortal() || !kind.birth.rate.is_zero() || !kind.birth.per_distance.is_zero()
        });
        Self { afterglow: lineage.afterglow(&effect), is_continuous, lineage, effect }
    }

    pub fn effect(&self) -> &Effect {
        &self.effect
    }

    pub fn lineage(&self) -> &Lineage {
        &self.lineage
    }

    pub(super) fn afterglow(&self) -> f64 {
        self.afterglow.into()
    }

    /// The age at which an instance stops emitting by itself.
    #[inline]
    pub(super) fn end(&self, seed: u32) -> f64 {
        /// Steps include their start but not their end, so emission must outlast its last burst.
        const INSTANT: f64 = 1e-6;
        match self.duration(seed) {
            Some(duration) if !self.effect.looping => duration,
            None if !self.is_continuous => {
                self.bursts(seed).map(|(_, timing)| timing.last() + INSTANT).fold(0.0, f64::max)
            }
            _ => f64::INFINITY,
        }
    }

    pub(super) fn prewarm(&self, seed: u32) -> f32 {
        self.effect.prewarm.pick(scramble(!seed))
    }

    fn duration(&self, seed: u32) -> Option<f64> {
        self.effect.duration.map(|duration| duration.pick(scramble(seed)).into())
    }

    fn bursts(&self, seed: u32) -> impl Iterator<Item = (usize, Timing)> {
        self.effect.kinds.iter().enumerate().flat_map(move |(index, kind)| {
            let timing =
                move |(number, burst)| (index, Timing::new(burst, Source::Burst(number).key(seed, index)));
            kind.birth.bursts.iter().enumerate().map(timing)
        })
    }

    /// Appends the births of the instance in `slot` during `span`.
    #[inline]
    pub(super) fn births(&self, instance: &Instance, slot: u32, span: &Span, broods: &mut Vec<Brood>) {
        let mut emitter = Emitter { schedule: self, instance, slot, span, broods };
        if span.emitting > 0.0 {
            for (index, kind) in self.effect.kinds.iter().enumerate() {
                emitter.stream(index, Source::Rate, kind.birth.rate, [span.start.flow, span.end.flow]);
                emitter.stream(
                    index,
                    Source::Distance,
                    kind.birth.per_distance,
                    [span.start.distance, span.end.distance],
                );
            }
            self.bursts(instance.seed).for_each(|(kind, timing)| emitter.timed_bursts(kind, &timing));
        }
        emitter.requests();
    }
}

/// A burst, with its random times drawn for one instance.
struct Timing {
    key: u32,
    count: Range,
    first: f64,
    every: f64,
    times: f64,
}

impl Timing {
    fn new(burst: &Burst, key: u32) -> Self {
        let times = burst.times.map_or(f32::INFINITY, |times| times.pick(scramble(key ^ 1)).round());
        Self {
            key,
            count: burst.count,
            first: burst.time.pick(scramble(key)).into(),
            every: burst.every.map_or(1.0, |every| every.pick(scramble(!key)).into()),
            times: if burst.every.is_some() { times.into() } else { 1.0 },
        }
    }

    fn last(&self) -> f64 {
        self.first + self.every * (self.times - 1.0)
    }

    /// How many times it has fired before `time`.
    fn fired_before(&self, time: f64) -> i64 {
        round_up(((time - self.first) / self.every).min(self.times))
    }
}

struct Emitter<'a> {
    schedule: &'a Schedule,
    instance: &'a Instance,
    slot: u32,
    span: &'a Span,
    broods: &'a mut Vec<Brood>,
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
            let brood = self.brood(kind, key, count, (first as f64 - start) * interval);
            self.broods.push(Brood {
                first_number: first as u32,
                interval: interval.min(1e6) as f32,
                ..brood
            });
        }
    }

    fn timed_bursts(&mut self, kind: usize, timing: &Timing) {
        let (start, seed) = (self.span.start.age, self.instance.seed);
        let window = [start + self.forgotten_seconds(kind), start + self.span.emitting];
        let lap_length = self.schedule.duration(seed).filter(|_| self.schedule.effect.looping);
        let [first_lap, last_lap] = window.map(|age| lap_length.map_or(0, |length| (age / length) as u64));
        for lap in first_lap..=last_lap {
            let lap_start = lap as f64 * lap_length.unwrap_or(0.0);
            let [from, to] = window.map(|age| (age - lap_start).min(lap_length.unwrap_or(f64::INFINITY)));
            for repeat in timing.fired_before(from)..timing.fired_before(to) {
                let key = derive(derive(timing.key, lap as u32), repeat as u32);
                let count = timing.count.pick(scramble(key)).round() as u32;
                let age = lap_start + timing.first + repeat as f64 * timing.every;
                self.broods.push(self.brood(kind, key, count, age - start));
            }
        }
    }

    fn requests(&mut self) {
        for (number, request) in self.instance.requests() {
            let key = derive(Source::Request.key(self.instance.seed, request.kind), number);
            let position = match self.schedule.effect.space {
                Space::World => request.place,
                Space::Local => self.instance.transform.to_local(request.place),
            };
            let brood = self.brood(request.kind, key, request.count, self.span.seconds());
            self.broods.push(Brood { position, ..brood });
        }
    }

    /// The first seconds of a long step, whose births leave no trace by its end.
    fn forgotten_seconds(&self, kind: usize) -> f64 {
        (self.span.seconds() - f64::from(self.schedule.lineage.reach(kind))).max(0.0)
    }

    /// A brood that starts `time` into the step, at the instance's place then.
    fn brood(&self, kind: usize, key: u32, count: u32, time: f64) -> Brood {
        let seconds = self.span.seconds() as f32;
        let (from, to) = (self.span.from.translation, self.instance.transform.translation);
        let (position, velocity) = match self.schedule.effect.space {
            Space::World if from != to && seconds > 1e-9 => {
                (from + (to - from) * (time as f32 / seconds), (to - from) / seconds)
            }
            Space::World => (to, Vec3::ZERO),
            Space::Local => (Vec3::ZERO, Vec3::ZERO),
        };
        let remaining = (self.span.seconds() - time) as f32;
        let owner = self.slot << KIND_BITS | kind as u32;
        Brood { position, remaining, velocity, key, count, owner, tint: Brood::WHITE, ..Brood::default() }
    }
}

/// Not below 0. `f64::ceil` is a library call on plain x86-64, and this runs for every instance in every frame.
fn round_up(value: f64) -> i64 {
    let whole = value as i64;
    whole.saturating_add(i64::from((whole as f64) < value)).max(0)
}
