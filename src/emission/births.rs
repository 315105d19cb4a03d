//! Which of an instance's births fall within a step.

use glam::{Vec3, Vec4};
use smallvec::SmallVec;

use super::burst::PendingBurst;
use super::schedule::{Schedule, Source, Stream, Timing, round_up};
use super::{EmitterRequest, Span};
use crate::effect::Space;
use crate::effect::lifetimes::Lifetimes;
use crate::hash::{derive, scramble};

/// Birth n comes when n and this many are due, which keeps round rates off the edges of round steps and durations.
const DUE_AT: f64 = 0.500_01;
/// The share of a duration in which bursts fire. One that is due at its very end does not, however the two are rounded.
const FIRING_SHARE: f64 = 1.0 - 1e-6;

/// What a particle keeps from its birth, whatever its instance does later.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BirthTraits {
    pub color: Vec4,
    pub scale: f32,
    /// Whether the scale is only passing, so that one near it will do.
    pub is_passing: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct TimedBirths {
    /// Its owner is only its kind, so far.
    pub request: EmitterRequest,
    pub traits: BirthTraits,
    /// Whether it comes of a `rate`.
    pub is_flow: bool,
}

/// One instance's, in one step.
#[derive(Default)]
pub struct Births {
    pub requests: Vec<TimedBirths>,
    /// The most by which it multiplied any `rate`.
    pub rate: f64,
    /// For each stream, how many births will have come due.
    pub due: SmallVec<[f64; 2]>,
}

pub struct Emitter<'a> {
    pub schedule: &'a Schedule,
    pub lifetimes: &'a Lifetimes,
    pub parameters: &'a [Vec4],
    pub span: &'a Span,
    pub seed: u32,
    pub births: &'a mut Births,
}

impl Emitter<'_> {
    /// `due` is by [`Stream::index`].
    #[inline]
    pub fn timeline(&mut self, rate: f32, due: &[f64]) {
        self.births.requests.clear();
        self.births.due.clear();
        self.births.rate = 0.0;
        for stream in &self.schedule.streams {
            self.stream(stream, rate, due.get(stream.index()).copied().unwrap_or(0.0));
        }
        if self.span.emitting > 0.0 && self.schedule.has_bursts {
            self.schedule.bursts(self.seed).for_each(|(kind, timing)| self.timed_bursts(kind, &timing));
        }
    }

    #[inline]
    pub fn host_bursts(&mut self, bursts: &[PendingBurst], served: u32) {
        for (index, burst) in bursts.iter().enumerate() {
            let PendingBurst { kind, count, pose, velocity, color, seed } =
                burst.in_space(self.schedule.effect.space, self.span.to);
            let key = derive(Source::Request.key(seed, kind), served.wrapping_add(index as u32));
            let births = self.add(kind, key, count, self.span.seconds);
            (births.request.position, births.request.rotation) = (pose.origin, pose.rotation.into());
            births.request.added_velocity = velocity;
            births.traits = BirthTraits { color, scale: pose.scale, is_passing: false };
        }
    }

    #[inline]
    fn stream(&mut self, &Stream { kind, source, density }: &Stream, rate: f32, due: f64) {
        let Span { emitting, seconds, from, to, .. } = *self.span;
        let (key, rate) = (source.key(self.seed, kind), f64::from(rate * self.share(kind)));
        let density = f64::from(density.pick(scramble(key))) * rate;
        let (skipped, amount) = match source {
            Source::Rate => (self.span.skipped_emission, emitting),
            _ if emitting == 0.0 || !to.has_size() => (0.0, 0.0),
            _ => (0.0, f64::from(from.origin.distance(to.origin) / to.scale) * emitting / seconds),
        };
        let [start, end] = [skipped, skipped + amount].map(|amount| due + amount * density);
        self.births.due.push(end);
        if source == Source::Rate && emitting > 0.0 {
            self.births.rate = self.births.rate.max(rate);
        }
        if end <= start {
            return;
        }

        let (start, end, interval) = (start - DUE_AT, end - DUE_AT, emitting / (end - start));
        let first = round_up(start + self.forgotten_seconds(kind) / interval);
        let count = (round_up(end) - first).clamp(0, u32::MAX.into()) as u32;
        if count > 0 {
            let is_in_world = self.schedule.effect.space == Space::World;
            let births = self.add(kind, key, count, (first as f64 - start) * interval);
            births.is_flow = source == Source::Rate;
            births.request.first_number = first as u32;
            births.request.interval = interval.min(seconds) as f32;
            if is_in_world {
                births.request.stride = (to.origin - from.origin) * (interval / seconds).min(1.0) as f32;
            }
        }
    }

    fn timed_bursts(&mut self, kind: usize, timing: &Timing) {
        let start = self.span.start;
        let window = [start + self.forgotten_seconds(kind), start + self.span.emitting];
        let duration = self.schedule.duration(self.seed);
        let (lap_length, latest) = (
            duration.filter(|_| self.schedule.effect.looping),
            duration.unwrap_or(f64::INFINITY) * FIRING_SHARE,
        );
        let [first_lap, last_lap] = window.map(|age| lap_length.map_or(0, |length| (age / length) as u64));
        for lap in first_lap..=last_lap {
            let lap_start = lap as f64 * lap_length.unwrap_or(0.0);
            let [from, to] = window.map(|age| (age - lap_start).min(latest));
            for repeat in timing.fired_before(from)..timing.fired_before(to) {
                let key = derive(derive(timing.key, lap as u32), repeat as u32);
                let whole = timing.count.pick(scramble(key)).round() * self.factor(kind);
                // A level of detail rounds up, so that a single flash is not lost to it.
                let count = (whole.round() * self.span.detail.share).ceil() as u32;
                self.add(kind, key, count, lap_start + timing.first + repeat as f64 * timing.every - start);
            }
        }
    }

    fn factor(&self, kind: usize) -> f32 {
        self.schedule.scales[kind].rate.map_or(1.0, |index| self.parameters[index].x)
    }

    fn share(&self, kind: usize) -> f32 {
        self.factor(kind) * self.span.detail.share
    }

    /// The first seconds of a long step, whose births leave no trace by its end.
    fn forgotten_seconds(&self, kind: usize) -> f64 {
        let reported = if self.schedule.has_reports { self.span.own } else { 0.0 };
        (self.span.seconds - self.lifetimes.kinds[kind].reach - f64::from(reported)).max(0.0)
    }

    /// Adds births that start `time` into the step, at the instance's place then.
    #[inline]
    fn add(&mut self, kind: usize, key: u32, count: u32, time: f64) -> &mut TimedBirths {
        let Span { from, to, seconds, velocity, angular_velocity, .. } = *self.span;
        let mut request = EmitterRequest {
            remaining: (seconds - time) as f32,
            key,
            count,
            owner: kind as u32,
            ..Default::default()
        };
        let mut traits = BirthTraits { color: Vec4::ONE, scale: 1.0, is_passing: false };
        if self.schedule.effect.space == Space::World {
            let way: Vec3 = to.origin - from.origin;
            request.position = from.origin + way * (time / seconds.max(1e-30)) as f32;
            (request.velocity, request.angular_velocity) = (velocity, angular_velocity);
            (traits.scale, traits.is_passing) = (to.scale, from.scale != to.scale);
        }
        self.births.requests.push_mut(TimedBirths { request, traits, is_flow: false })
    }
}
