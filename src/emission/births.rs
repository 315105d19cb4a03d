//! Which of an instance's births fall within a step.

use glam::{Vec3, Vec4};
use smallvec::SmallVec;

use super::band::Band;
use super::burst::PendingBurst;
use super::schedule::{Schedule, Source, Stream, Timing, round_up};
use super::timeline::Stretch;
use super::{EmitterRequest, Span};
use crate::effect::lifetimes::Lifetimes;
use crate::effect::{Kind, Space};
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
    /// Its owner is only its kind, so far, and its strand is at first only its [`Stretch::run`].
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
    pub progress: Progress,
}

/// How far an instance's births will have come by the end of a step.
#[derive(Default)]
pub struct Progress {
    /// For each stream, how many will have come due.
    pub(super) due: SmallVec<[f64; 2]>,
    /// For each kind, if any is a ribbon or is recycled.
    pub bands: Vec<Band>,
    /// None of the effect's bursts fires between the end of the step and this age.
    pub(super) quiet_until: f64,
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
    /// `due` is by [`Stream::index`]. `quiet_until` is that of the step before.
    #[inline]
    pub fn timeline(&mut self, rate: f32, due: &[f64], quiet_until: f64) {
        self.births.requests.clear();
        self.births.progress.due.clear();
        self.births.progress.bands.clear();
        self.births.rate = 0.0;
        for stream in &self.schedule.streams {
            self.stream(stream, rate, due.get(stream.index()).copied().unwrap_or(0.0));
        }
        self.births.progress.quiet_until = quiet_until;
        // This leaves room for rounding.
        if self.span.emitting > 0.0 && self.span.end() + 1e-6 >= quiet_until {
            let next = self.schedule.bursts(self.seed).map(|(kind, timing)| self.timed_bursts(kind, &timing));
            self.births.progress.quiet_until = next.fold(f64::INFINITY, f64::min);
        }
    }

    #[inline]
    pub fn host_bursts(&mut self, bursts: &[PendingBurst], served: u32) {
        for (index, burst) in bursts.iter().enumerate() {
            let PendingBurst { kind, count, pose, velocity, color, seed } =
                burst.in_space(self.schedule.spaces[burst.kind], self.span.to);
            let scale: f32 = if self.schedule.keeps_birth_scale { burst.pose.scale } else { 1.0 };
            let key = derive(Source::Request.key(seed, kind), served.wrapping_add(index as u32));
            let run = self.schedule.timeline(kind, self.seed).run_at(self.span.end());
            let births = self.add(kind, key, count, self.span.seconds);
            births.request.strand = run;
            (births.request.position, births.request.rotation) = (pose.origin, pose.rotation.into());
            births.request.added_velocity = velocity;
            births.traits = BirthTraits { color, scale, is_passing: false };
        }
    }

    #[inline]
    fn stream(&mut self, &Stream { kind, source, density, is_timed }: &Stream, rate: f32, mut due: f64) {
        let Span { start, emitting, seconds, from, to, skipped_emission, previous_age, .. } = *self.span;
        let (key, rate) = (source.key(self.seed, kind), f64::from(rate * self.share(kind)));
        let density = f64::from(density.pick(scramble(key))) * rate;
        let (skipped, pace) = match source {
            Source::Rate => (skipped_emission, density),
            _ if emitting == 0.0 || !to.has_size() => (0.0, 0.0),
            _ => (0.0, density * f64::from(from.origin.distance(to.origin) / to.scale) / seconds),
        };
        if source == Source::Rate && emitting > 0.0 {
            self.births.rate = self.births.rate.max(rate);
        }
        if is_timed {
            let timeline = self.schedule.timeline(kind, self.seed);
            due += pace
                * (timeline.weight_before(previous_age + skipped) - timeline.weight_before(previous_age));
            for Stretch { from, to, weight, run, .. } in timeline.stretches(start, start + emitting) {
                self.steady((kind, source, key, run), [from - start, to - start], [due, due + pace * weight]);
                due += pace * weight;
            }
        } else {
            let dues = [skipped, skipped + emitting].map(|seconds| due + pace * seconds);
            self.steady((kind, source, key, 0), [0.0, emitting], dues);
            due = dues[1];
        }
        self.births.progress.due.push(due);
    }

    /// The births between two times of the step, over which their number goes from one `due` to the other.
    #[inline]
    fn steady(
        &mut self,
        (kind, source, key, run): (usize, Source, u32, u32),
        [begin, finish]: [f64; 2],
        due: [f64; 2],
    ) {
        let (Span { seconds, from, to, .. }, [start, end]) = (*self.span, due.map(|due| due - DUE_AT));
        if end <= start {
            return;
        }
        let interval = (finish - begin) / (end - start);
        let first = round_up(start + (self.forgotten_seconds(kind) - begin).max(0.0) / interval);
        let count = (round_up(end) - first).clamp(0, u32::MAX.into()) as u32;
        if count > 0 {
            let is_in_world = self.schedule.spaces[kind] == Space::World;
            let births = self.add(kind, key, count, begin + (first as f64 - start) * interval);
            births.is_flow = source == Source::Rate;
            let request = &mut births.request;
            (request.first_number, request.total, request.strand) = (first as u32, 0, run);
            request.interval = interval.min(seconds) as f32;
            if is_in_world {
                request.stride = (to.origin - from.origin) * (interval / seconds).min(1.0) as f32;
            }
        }
    }

    /// Once all births are there: gives those of ribbons their strands and their order, and those of recycled kinds their order.
    /// `before` is by kind.
    pub fn bands(&mut self, rate: f32, before: &[Band]) {
        let Span { seconds, from, to, has_jumped, .. } = *self.span;
        for (kind, own @ Kind { birth, look, recycle_at, .. }) in
            self.schedule.effect.kinds.iter().enumerate()
        {
            let is_in_world: bool = self.schedule.spaces[kind] == Space::World;
            let mut band = before.get(kind).copied().unwrap_or_default();
            if let Some(ribbon) = &look.ribbon {
                if has_jumped && is_in_world {
                    (band.breaks, band.open_run) = (band.breaks.wrapping_add(1), None);
                }
                let is_broken = self.close_strands(kind, ribbon.attached, rate, &mut band);
                let offset =
                    || own.turn() * Vec3::from(birth.offset.map(|range| range.min.midpoint(range.max)));
                let tile = ribbon.tile.filter(|_| is_in_world && from != to);
                let tiles =
                    tile.map_or(0.0, |tile| f64::from(from.length_of_way(to, offset()) / (tile * to.scale)));
                self.number(kind, ribbon.per_burst, &mut band, tiles / seconds.max(1e-30));
                band.breaks = band.breaks.wrapping_add(is_broken.into());
                band.tiles = (band.tiles + tiles).fract();
            } else if recycle_at.is_some() {
                self.number(kind, false, &mut band, 0.0);
            }
            self.births.progress.bands.push(band);
        }
    }

    /// Adds a last point wherever a kind ceases to emit, so that an attached head stays where the emitter was. Returns whether
    /// the host has made it cease.
    fn close_strands(&mut self, kind: usize, is_attached: bool, rate: f32, band: &mut Band) -> bool {
        let Span { start, seconds, emitting, emission_end, .. } = *self.span;
        if seconds == 0.0 {
            return false;
        }
        let (timeline, was_open) = (self.schedule.timeline(kind, self.seed), band.open_run.take());
        let flows =
            rate * self.share(kind) > 0.0 && self.schedule.streams.iter().any(|stream| stream.kind == kind);
        let key = derive(Source::Closing.key(self.seed, kind), band.breaks);
        let mut close = |run: u32, time: f64| {
            let request = &mut self.add(kind, derive(key, run), is_attached.into(), time).request;
            (request.total, request.strand) = (0, run);
        };
        if !flows || emitting == 0.0 {
            return was_open.inspect(|&run| close(run, 0.0)).is_some();
        }
        for Stretch { to, run, is_last, .. } in timeline.stretches(start, start + emitting) {
            let closes = is_last || to + 1e-9 >= emission_end;
            band.open_run = (!closes).then_some(run);
            if closes {
                close(run, (to - start).min(seconds));
            }
        }
        false
    }

    /// `pace` is how many tiles the emitter travels in a second.
    fn number(&mut self, kind: usize, per_burst: bool, band: &mut Band, pace: f64) {
        let (seconds, requests) = (self.span.seconds, &mut self.births.requests);
        for TimedBirths { request, .. } in requests.iter_mut().filter(|each| each.request.kind() == kind) {
            request.strand = if per_burst && request.total > 0 {
                request.key | 1 << 31
            } else {
                band.strand(request.strand)
            };
            request.travelled = (band.tiles + pace * (seconds - f64::from(request.remaining))).fract() as f32;
            request.travel_step = (pace * f64::from(request.interval)).fract() as f32;
        }
        let counts_bursts: bool = !per_burst || self.schedule.effect.kinds[kind].recycle_at.is_some();
        let is_joined =
            |each: &TimedBirths| each.request.kind() == kind && (counts_bursts || each.request.total == 0);
        // Nearly always the births have only one source, and so are in order already.
        if requests.iter().filter(|each| is_joined(each)).count() <= 1 {
            let only = requests.iter_mut().find(|each| is_joined(each));
            return only.into_iter().for_each(|each| band.number_next(&mut each.request));
        }
        let joined: Vec<_> = requests.extract_if(.., |each| is_joined(each)).collect();
        let numbered = band.number(joined.iter().map(|each| each.request).collect());
        requests
            .extend(numbered.into_iter().map(|(index, request)| TimedBirths { request, ..joined[index] }));
    }

    /// Returns an age before which the burst does not fire again.
    fn timed_bursts(&mut self, kind: usize, timing: &Timing) -> f64 {
        let start = self.span.start;
        let window = [start + self.forgotten_seconds(kind), start + self.span.emitting];
        let (duration, end) = (self.schedule.duration(self.seed), self.schedule.effect.kinds[kind].birth.end);
        let (lap_length, latest) = (
            duration.filter(|_| self.schedule.effect.looping),
            duration.into_iter().chain(end.map(f64::from)).fold(f64::INFINITY, f64::min) * FIRING_SHARE,
        );
        let [first_lap, last_lap] = window.map(|age| lap_length.map_or(0, |length| (age / length) as u64));
        for lap in first_lap..=last_lap {
            let lap_start = lap as f64 * lap_length.unwrap_or(0.0);
            let [from, to] = window.map(|age| (age - lap_start).min(latest));
            for repeat in timing.fired_before(from)..timing.fired_before(to) {
                let key = derive(derive(timing.key, lap as u32), repeat as u32);
                let whole = (timing.count.pick(scramble(key)).round() * self.factor(kind)).round();
                let count = self.thinned_count(kind, whole);
                let run = self.schedule.timeline(kind, self.seed).run_at(lap_start + (from + to) / 2.0);
                let time = lap_start + timing.first + repeat as f64 * timing.every - start;
                let request = &mut self.add(kind, key, count, time).request;
                (request.strand, request.left_out) = (run, whole as u32 - count);
            }
        }
        let lap_start: f64 = last_lap as f64 * lap_length.unwrap_or(0.0);
        let in_lap: f64 = timing.next_from((window[1] - lap_start).min(latest));
        lap_start + if in_lap < latest { in_lap } else { lap_length.unwrap_or(f64::INFINITY) }
    }

    /// How many of a burst's births the level of detail keeps. It rounds up, so that a single flash is not lost, and it
    /// leaves a ribbon both its ends.
    fn thinned_count(&self, kind: usize, whole: f32) -> u32 {
        let count = (whole * self.span.detail.share).ceil();
        let is_band = count > 0.0 && self.schedule.effect.kinds[kind].look.ribbon.is_some();
        (if is_band { count.max(2.0) } else { count }).min(whole) as u32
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
            total: count,
            owner: kind as u32,
            ..Default::default()
        };
        let mut traits = BirthTraits { color: Vec4::ONE, scale: 1.0, is_passing: false };
        if self.schedule.spaces[kind] == Space::World {
            let way: Vec3 = to.origin - from.origin;
            request.position = from.origin + way * (time / seconds.max(1e-30)) as f32;
            (request.velocity, request.angular_velocity) = (velocity, angular_velocity);
        }
        if self.schedule.keeps_birth_scale {
            (traits.scale, traits.is_passing) = (to.scale, from.scale != to.scale);
        }
        self.births.requests.push_mut(TimedBirths { request, traits, is_flow: false })
    }
}
