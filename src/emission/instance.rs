//! One running copy of an effect.

use glam::{Vec3, Vec4};

use super::{InstanceState, Schedule, Transform};

/// A longer step counts as this many seconds, so that a pause in a debugger costs bounded time.
const MAX_STEP: f32 = 2.0;
/// The shaders' time starts over after this many seconds.
const TIME_WRAP: i64 = 3600;

#[derive(Clone, Debug)]
pub struct Instance {
    pub transform: Transform,
    pub seed: u32,
    /// Multiplies births by time and by distance.
    pub rate: f32,
    pub tint: Vec4,
    pub time_scale: f32,
    pub is_paused: bool,
    run: Run,
}

/// All that a reset forgets.
#[derive(Clone, Debug, Default)]
struct Run {
    clock: Clock,
    /// Where the last step left it. There is none before the first step, and none after a teleport.
    previous: Option<Transform>,
    has_started: bool,
    stopped_at: Option<f64>,
    requests: Vec<Request>,
    requests_served: u32,
    last_request_at: f64,
    /// Whether a step has removed the last of its particles.
    is_cleared: bool,
}

/// Doubles, so that births are as evenly spaced after a week as in the first minute.
#[derive(Clone, Copy, Debug, Default)]
pub struct Clock {
    pub age: f64,
    /// Seconds of emission, each weighted by the rate that held then.
    pub flow: f64,
    /// Distance travelled while emitting, weighted likewise.
    pub distance: f64,
}

/// A burst that the host asked for.
#[derive(Clone, Copy, Debug)]
pub struct Request {
    pub kind: usize,
    pub count: u32,
    pub place: Vec3,
}

/// What one step does to an instance.
pub struct Span {
    pub start: Clock,
    pub end: Clock,
    /// The seconds, from the start, in which it emits.
    pub emitting: f64,
    pub from: Transform,
    emission_end: f64,
}

/// Where a step leaves an instance.
#[derive(Clone, Copy)]
pub struct StepEnd {
    clock: Clock,
    pub is_finished: bool,
}

impl Span {
    pub fn seconds(&self) -> f64 {
        self.end.age - self.start.age
    }
}

impl Instance {
    pub fn new(transform: Transform, seed: u32) -> Self {
        Self {
            transform,
            seed,
            rate: 1.0,
            tint: Vec4::ONE,
            time_scale: 1.0,
            is_paused: false,
            run: Run::default(),
        }
    }

    pub fn age(&self) -> f64 {
        self.run.clock.age
    }

    pub fn teleport(&mut self, transform: Transform) {
        self.transform = transform;
        self.run.previous = None;
    }

    pub fn stop(&mut self) {
        self.run.stopped_at.get_or_insert(self.run.clock.age);
    }

    pub fn reset(&mut self) {
        self.run = Run::default();
    }

    /// Starts over, unless it has been stopped.
    pub fn restart(&mut self) {
        self.run = Run { stopped_at: self.run.stopped_at.map(|_| 0.0), ..Run::default() };
    }

    pub fn request(&mut self, kind: usize, count: u32, place: Vec3) {
        self.run.requests.push(Request { kind, count, place });
    }

    pub fn shift(&mut self, offset: Vec3) {
        self.transform.translation += offset;
        self.run.previous.iter_mut().for_each(|previous| previous.translation += offset);
        self.run.requests.iter_mut().for_each(|request| request.place += offset);
    }

    /// The waiting requests, each with a number that no other of this run has.
    pub fn requests(&self) -> impl Iterator<Item = (u32, &Request)> {
        let number = |index: usize| self.run.requests_served.wrapping_add(index as u32);
        self.run.requests.iter().enumerate().map(move |(index, request)| (number(index), request))
    }

    pub fn is_finished(&self, schedule: &Schedule) -> bool {
        self.is_finished_at(self.age(), self.emission_end(schedule), schedule)
    }

    fn is_finished_at(&self, age: f64, emission_end: f64, schedule: &Schedule) -> bool {
        self.run.requests.is_empty()
            && age > emission_end.max(self.run.last_request_at) + schedule.decay_time()
    }

    #[inline]
    fn emission_end(&self, schedule: &Schedule) -> f64 {
        schedule.end(self.seed).min(self.run.stopped_at.unwrap_or(f64::INFINITY))
    }

    #[inline]
    pub(super) fn span(&self, seconds: f32, schedule: &Schedule) -> Span {
        let own = if self.is_paused { 0.0 } else { (seconds * self.time_scale).min(MAX_STEP) };
        let prewarm = if self.run.has_started { 0.0 } else { schedule.prewarm(self.seed) };
        let seconds = f64::from(own) + f64::from(prewarm);

        let start = self.run.clock;
        let from = self.run.previous.filter(|_| seconds > 0.0).unwrap_or(self.transform);
        let emission_end = self.emission_end(schedule);
        let emitting = (emission_end - start.age).clamp(0.0, seconds);
        let mut end =
            Clock { age: start.age + seconds, flow: start.flow + emitting * f64::from(self.rate), ..start };
        if from.translation != self.transform.translation {
            let travelled = from.translation.distance(self.transform.translation) / self.transform.scale;
            end.distance += f64::from(travelled * self.rate) * emitting / seconds;
        }
        Span { start, end, emitting, from, emission_end }
    }

    pub(super) fn step_end(&self, span: &Span, schedule: &Schedule) -> StepEnd {
        StepEnd {
            clock: span.end,
            is_finished: self.is_finished_at(span.end.age, span.emission_end, schedule),
        }
    }

    pub(super) fn state(&self, span: &Span, step_end: StepEnd) -> InstanceState {
        // What the slot holds is removed: a last run's particles, or rounding's stragglers.
        let clears = !self.run.has_started || (step_end.is_finished && !self.run.is_cleared);
        let (seconds, age) = (span.seconds() as f32, span.end.age);
        InstanceState {
            seconds: if clears { -seconds } else { seconds },
            scale: self.transform.scale,
            since_end: (age - span.emission_end).max(-1.0) as f32,
            time: (age - (age as i64 / TIME_WRAP * TIME_WRAP) as f64) as f32,
            position: self.transform.translation.extend(0.0),
            rotation: self.transform.rotation,
            previous_rotation: span.from.rotation,
            tint: self.tint,
        }
    }

    pub(super) fn advance(&mut self, StepEnd { clock, is_finished }: StepEnd) {
        let run = &mut self.run;
        if !run.requests.is_empty() {
            run.last_request_at = clock.age;
            run.requests_served = run.requests_served.wrapping_add(run.requests.len() as u32);
            run.requests.clear();
        }
        (run.clock, run.previous, run.has_started, run.is_cleared) =
            (clock, Some(self.transform), true, is_finished);
    }
}
