//! One running copy of an effect.

use std::sync::Arc;

use glam::{Vec2, Vec3, Vec4};
use smallvec::SmallVec;

use super::activity::Influences;
use super::band::Band;
use super::births::Emitter;
use super::bounds::{Stillness, Tracker};
use super::burst::PendingBurst;
use super::lights::{Lighting, last_light};
use super::lod::{Detail, Sleep};
use super::parameters::Overrides;
use super::peak::Peak;
use super::schedule::largest_factor;
use super::span::MAX_SPAN;
use super::{
    Births, BurstDesc, InstanceState, ParameterId, Pose, Progress, Schedule, Shine, Span, Transform, UpAxis,
    World,
};
use crate::Result;
use crate::effect::lifetimes::{Assumptions, Lifetimes};
use crate::effect::{Bounds, Parameter, Space};
use crate::hash::scramble;

/// A longer frame counts as this many seconds, so that a pause in a debugger costs bounded time.
const MAX_FRAME: f32 = 2.0;
/// The shaders' time starts over after this many seconds.
const TIME_WRAP: i64 = 3600;
const NOISE_SALT: u32 = 0x5bd1_e995;

pub struct Instance {
    pub transform: Transform,
    seed: u32,
    /// What the seed decides, which is worked out once: the age at which it stops emitting by itself, and where in the noise its turbulence is.
    end: f64,
    noise_offset: Vec3,
    /// Multiplies births by time and by distance.
    pub rate: f32,
    pub tint: Vec4,
    pub time_scale: f32,
    pub is_paused: bool,
    /// The velocity that the host has stated, in place of the one that follows from its way.
    pub velocity: Option<Vec3>,
    /// The point in the world that the host has set, in place of the effect's own `target`.
    pub target: Option<Vec3>,
    pub is_visible: bool,
    pub view_mask: u32,
    /// See [`Influences::host_reach`]. It is infinite for places that the host moves.
    pub host_reach: f32,
    /// They are the effect's, unless a parameter or a long frame has made some lives longer.
    pub lifetimes: Arc<Lifetimes>,
    overrides: Option<Box<Overrides>>,
    run: Run,
}

/// All that a reset forgets. Times are doubles, so that births are as even after a week as in the first minute.
#[derive(Default)]
struct Run {
    age: f64,
    /// [`Span`] says what these mean.
    owed: f64,
    simulated: f64,
    sleep: Sleep,
    unseen_for: f32,
    /// How many births of each stream have come due.
    due: SmallVec<[f64; 2]>,
    bands: Vec<Band>,
    /// None of its effect's bursts fires before this age.
    quiet_until: f64,
    /// Where the last step left it. There is none before the first step, and none after a teleport.
    previous: Option<Pose>,
    /// The way to its target then.
    previous_to_target: Vec3,
    has_started: bool,
    /// Whether the host has chosen the age at which it starts, in place of the effect's `prewarm`.
    has_own_start: bool,
    stopped_at: Option<f64>,
    /// When it ceased to emit, if it finished under an effect that has since been replaced.
    ended_at: Option<f64>,
    /// Whether it has had no births since that effect was replaced, so that no life of the new one has to pass.
    is_spent: bool,
    /// The most by which a parameter has multiplied the life of any particle that may be alive.
    life_factor: Peak,
    /// The longest frame, in its own time, for which a flash that may be alive was held.
    frame: Peak,
    bursts: Vec<PendingBurst>,
    bursts_served: u32,
    last_burst_at: f64,
    bounds: Tracker,
}

impl Instance {
    pub fn new(transform: Transform, seed: u32, schedule: &Schedule) -> Self {
        Self {
            transform,
            seed,
            end: schedule.end(seed),
            noise_offset: noise_offset(seed),
            rate: 1.0,
            tint: Vec4::ONE,
            time_scale: 1.0,
            is_paused: false,
            velocity: None,
            target: None,
            is_visible: true,
            view_mask: u32::MAX,
            host_reach: 0.0,
            lifetimes: schedule.lifetimes.clone(),
            overrides: None,
            run: Run::default(),
        }
    }

    pub fn seed(&self) -> u32 {
        self.seed
    }

    pub fn set_seed(&mut self, seed: u32, schedule: &Schedule) {
        (self.seed, self.end, self.noise_offset) = (seed, schedule.end(seed), noise_offset(seed));
        self.run.quiet_until = 0.0;
    }

    pub fn age(&self) -> f64 {
        self.run.age + self.run.owed
    }

    /// See [`Span::simulated`].
    pub fn simulated(&self) -> f64 {
        self.run.simulated
    }

    pub fn is_stopped(&self) -> bool {
        self.run.stopped_at.is_some()
    }

    pub fn is_asleep(&self) -> bool {
        self.run.sleep != Sleep::Awake
    }

    /// The mask of the views that draw it.
    pub fn drawn_in(&self) -> u32 {
        if self.is_visible && self.run.sleep != Sleep::Far { self.view_mask } else { 0 }
    }

    pub fn teleport(&mut self, transform: Transform) {
        self.transform = transform;
        self.run.previous = None;
    }

    pub fn stop(&mut self) {
        self.run.stopped_at = self.run.stopped_at.or(Some(self.age()));
    }

    pub fn reset(&mut self) {
        self.run = Run::default();
    }

    /// Starts over, and has the next step catch up to an age.
    pub fn seek(&mut self, age: f64) {
        self.run = Run { owed: age, has_own_start: true, ..Run::default() };
    }

    /// Starts over, unless it has been stopped.
    pub fn restart(&mut self) {
        self.run = Run { stopped_at: self.run.stopped_at.map(|_| 0.0), ..Run::default() };
    }

    /// If it has played an effect to the end, makes it stay finished under whichever replaces that. Returns whether it has.
    pub fn keep_finished(&mut self, schedule: &Schedule) -> bool {
        let has_played =
            self.run.has_started && (schedule.emits() || self.is_stopped() || self.run.ended_at.is_some());
        let is_finished = has_played && self.is_finished(schedule);
        if is_finished {
            (self.run.ended_at, self.run.is_spent) = (Some(self.emission_end()), true);
            self.run.bounds = Tracker::default();
        }
        is_finished
    }

    pub fn emit(&mut self, desc: &BurstDesc, schedule: &Schedule, up: UpAxis) -> Result<()> {
        self.run.bursts.push(PendingBurst::new(desc, schedule, self.transform.pose(up), self.seed)?);
        Ok(())
    }

    pub fn shift(&mut self, offset: Vec3, schedule: &Schedule) {
        self.transform.translation += offset;
        self.run.previous.iter_mut().for_each(|previous| previous.origin += offset);
        self.run.bursts.iter_mut().for_each(|burst| burst.pose.origin += offset);
        self.target.iter_mut().for_each(|target| *target += offset);
        self.run.bounds.shift(offset, schedule);
    }

    pub fn parameter(&self, name: &str, schedule: &Schedule) -> Result<Parameter> {
        Ok(schedule.declared.named(name)?.value(self.overrides.as_deref()))
    }

    /// Call [`update`](Self::update) afterwards.
    pub fn set_parameter(&mut self, id: ParameterId, value: Parameter, schedule: &Schedule) -> Result<()> {
        schedule.declared.with_id(id)?.check(value)?;
        self.overrides.get_or_insert_default().values.insert(id, value);
        Ok(())
    }

    /// `None` if they are the effect's defaults.
    pub fn parameter_rows(&self) -> Option<&[Vec4]> {
        self.overrides.as_ref().map(|overrides| &overrides.rows[..])
    }

    /// Follows a change of its parameters or its effect. Returns whether its lifetimes changed.
    pub fn update(&mut self, schedule: &Schedule) -> bool {
        self.set_seed(self.seed, schedule);
        self.overrides.iter_mut().for_each(|overrides| overrides.update(&schedule.declared));
        let assumptions = self.assumptions(schedule);
        let lifetimes = match assumptions == schedule.lifetimes.assumptions {
            true => schedule.lifetimes.clone(),
            false => Lifetimes::of(&schedule.effect, &schedule.lineage, assumptions).into(),
        };
        let has_changed = lifetimes != self.lifetimes;
        if has_changed {
            self.run.bounds.extend(&lifetimes);
        }
        self.lifetimes = lifetimes;
        has_changed
    }

    /// Notes how long the particles of the coming step can live. Returns whether it must be [updated](Self::update) for that.
    #[inline]
    pub fn allow_for_step(&mut self, seconds: f32, schedule: &Schedule) -> bool {
        let (now, decay) = (self.run.simulated, self.lifetimes.decay);
        if schedule.has_scaled_lives {
            let factor = largest_factor(&schedule.scales, self.parameters(schedule), |by| by.life);
            self.run.life_factor.note(factor, now, decay);
        }
        if schedule.has_flashes {
            // It is rounded up to a power of two, so that uneven frames seldom change it.
            let own = (seconds.min(MAX_FRAME) * self.time_scale).min(MAX_SPAN as f32);
            self.run.frame.note(own.log2().ceil().exp2(), now, decay);
        }
        self.assumptions(schedule) != self.lifetimes.assumptions
    }

    #[inline]
    fn assumptions(&self, schedule: &Schedule) -> Assumptions {
        let usual = schedule.lifetimes.assumptions;
        Assumptions {
            life_factor: usual.life_factor.max(self.run.life_factor.value()),
            frame: usual.frame.max(self.run.frame.value()),
            ..usual
        }
    }

    /// Notes that its particles were born under other rules than they follow from now on.
    pub fn forget_bounds(&mut self) {
        self.run.bounds.forget();
    }

    /// As of the last step. `None` if its particles could be anywhere.
    #[inline]
    pub fn bounds(&self, schedule: &Schedule, world: &World) -> Option<Bounds> {
        self.run.bounds.latest().unwrap_or_else(|| {
            let (mut tracker, span) = (Tracker::default(), self.span(0.0, schedule, world, Detail::FULL));
            tracker.update(
                (
                    |space| {
                        self.influences(schedule).activity(&self.run.bursts, &span, space, schedule, world)
                    },
                    None,
                ),
                &span,
                schedule,
                &self.lifetimes,
                world,
            );
            tracker.latest().flatten()
        })
    }

    pub fn is_finished(&self, schedule: &Schedule) -> bool {
        self.is_finished_at(self.age(), self.emission_end(), schedule)
    }

    /// Its lights that are on.
    pub fn lights<'a>(&'a self, schedule: &'a Schedule, up: UpAxis) -> impl Iterator<Item = Shine> {
        let pose: Pose = self.transform.pose(up);
        let lighting = || Lighting {
            schedule,
            parameters: self.parameters(schedule),
            seed: self.seed,
            age: self.age(),
            stopped_at: self.run.stopped_at.unwrap_or(f64::INFINITY),
            emission_end: self.emission_end(),
            pose,
            to_target: self.to_target(pose, schedule),
            tint: self.tint,
            mask: self.drawn_in(),
        };
        (self.drawn_in() != 0 && self.run.has_started && !self.run.is_spent)
            .then(lighting)
            .into_iter()
            .flat_map(Lighting::shining)
    }

    /// The way from the instance to its target, in the world.
    fn to_target(&self, pose: Pose, schedule: &Schedule) -> Vec3 {
        self.target.map_or_else(
            || pose.rotation * schedule.effect.target * pose.scale,
            |target| target - pose.origin,
        )
    }

    /// Works out a step without taking it, so that a frame that fails can be tried again.
    #[inline]
    pub fn plan(&self, seconds: f32, schedule: &Schedule, world: &World, births: &mut Births) -> Span {
        let detail = match &schedule.effect.lod {
            Some(lod) if !world.viewers.is_empty() => {
                let mask = if self.is_visible { self.view_mask } else { 0 };
                let viewers = world.viewers.iter().copied().filter(|viewer| viewer.admits(mask));
                let (place, bounds) = (self.transform.translation, self.bounds(schedule, world));
                Detail::of(lod, viewers, place, bounds, self.run.unseen_for + seconds)
            }
            _ => Detail::FULL,
        };
        let span = self.span(seconds, schedule, world, detail);
        let (lifetimes, parameters) = (&*self.lifetimes, self.parameters(schedule));
        let mut emitter = Emitter { schedule, lifetimes, parameters, span: &span, seed: self.seed, births };
        emitter.timeline(self.rate, &self.run.due, self.run.quiet_until);
        emitter.host_bursts(&self.run.bursts, self.run.bursts_served);
        if schedule.has_bands {
            emitter.bands(self.rate, &self.run.bands);
        }
        span
    }

    /// All but what depends on the pool and the slot.
    #[inline]
    pub fn state(&self, span: &Span, schedule: &Schedule) -> InstanceState {
        let age = span.end();
        // A burst in a step of no time still has births to report, and the deaths of the particles that it recycles.
        let own: f32 = if (schedule.has_bands || schedule.reports_births) && span.seconds == 0.0 {
            f32::MIN_POSITIVE
        } else {
            span.own
        };
        let state = InstanceState {
            seconds: span.seconds as f32,
            since_end: (age - span.emission_end).max(-1.0) as f32,
            time: (age - (age as i64 / TIME_WRAP * TIME_WRAP) as f64) as f32,
            tint: self.tint,
            reported_seconds: if schedule.has_reports || schedule.has_flashes { own } else { 0.0 },
            frame_share: Vec2::Y,
            noise_offset: self.noise_offset,
            ..InstanceState::default()
        };
        state.with_poses(span.from, span.to)
    }

    /// Takes a step from [`plan`](Self::plan).
    #[inline]
    pub fn advance(
        &mut self,
        span: &Span,
        Progress { due, bands, quiet_until }: &Progress,
        schedule: &Schedule,
        world: &World,
    ) {
        let influences: Influences = self.influences(schedule);
        let run = &mut self.run;
        let activity = |space: Space| influences.activity(&run.bursts, span, space, schedule, world);
        let is_left_alone: bool =
            run.bursts.is_empty() && !schedule.needs_travel && !schedule.has_host_colliders;
        let stillness = (is_left_alone
            && span.from == span.to
            && span.velocity == Vec3::ZERO
            && span.angular_velocity == Vec3::ZERO)
            .then_some(Stillness { pose: span.to, influences, wind: world.wind });
        run.bounds.update((activity, stillness), span, schedule, &self.lifetimes, world);
        for (stream, &due) in schedule.streams.iter().zip(due) {
            if run.due.len() <= stream.index() {
                run.due.resize(stream.index() + 1, 0.0);
            }
            run.due[stream.index()] = due;
        }
        if schedule.has_bands || !run.bands.is_empty() {
            run.bands.clone_from(bands);
        }
        run.quiet_until = *quiet_until;
        if !run.bursts.is_empty() {
            (run.last_burst_at, run.is_spent) = (span.end(), false);
            run.bursts_served = run.bursts_served.wrapping_add(run.bursts.len() as u32);
            run.bursts.clear();
        }
        (run.age, run.owed, run.simulated, run.has_started) = (span.end(), span.owed, span.simulated, true);
        (run.sleep, run.unseen_for) = (span.detail.sleep, span.detail.unseen_for);
        if !span.keeps_way || run.previous.is_none() {
            (run.previous, run.previous_to_target) = (Some(span.to), span.to_target[1]);
        }
    }

    fn parameters<'a>(&'a self, schedule: &'a Schedule) -> &'a [Vec4] {
        self.parameter_rows().unwrap_or(&schedule.parameters)
    }

    fn is_finished_at(&self, age: f64, emission_end: f64, schedule: &Schedule) -> bool {
        let last_death = emission_end.max(self.run.last_burst_at) + self.lifetimes.decay;
        self.run.bursts.is_empty()
            && (self.run.is_spent || (age > last_death && age > last_light(schedule, emission_end)))
    }

    #[inline]
    fn emission_end(&self) -> f64 {
        self.run.stopped_at.into_iter().chain(self.run.ended_at).fold(self.end, f64::min)
    }

    #[inline]
    fn span(&self, frame: f32, schedule: &Schedule, world: &World, mut detail: Detail) -> Span {
        let (run, lifetimes) = (&self.run, &*self.lifetimes);
        let pace = if self.is_paused { 0.0 } else { self.time_scale };
        let prewarm = if run.has_started || run.has_own_start { 0.0 } else { schedule.prewarm(self.seed) };
        let wanted = frame.min(MAX_FRAME) * pace;
        let own = wanted.min(MAX_SPAN as f32 - prewarm);
        let owed = run.owed + f64::from(own) + f64::from(prewarm);
        // Immortals that were never born could not be caught up with.
        if !run.bursts.is_empty() || (lifetimes.has_immortals && !run.has_started) {
            detail.sleep = Sleep::Awake;
        }

        // Nothing that is older than this is left at the end of the step.
        let horizon = if lifetimes.has_immortals {
            MAX_SPAN
        } else {
            (lifetimes.decay + 0.01 + f64::from(own)).min(MAX_SPAN)
        };
        let is_awake = detail.sleep == Sleep::Awake;
        let (seconds, excess) = (if is_awake { owed.min(horizon) } else { 0.0 }, (owed - horizon).max(0.0));
        // The births of immortals must not be skipped, so what a first step cannot take is left for the next.
        let (skipped, left) = match is_awake {
            true if lifetimes.has_immortals && !run.has_started => (0.0, excess),
            true => (excess, 0.0),
            false => (0.0, owed),
        };
        let (start, emission_end) = (run.age + skipped, self.emission_end());

        let to = self.transform.pose(world.up);
        let mut from = run.previous.filter(|_| own > 0.0).unwrap_or(to);
        let (mut velocity, mut angular_velocity) = (Vec3::ZERO, Vec3::ZERO);
        if from != to {
            // By the whole frame, even if less of it is simulated.
            let (turn, taken) = (to.rotation * from.rotation.inverse(), (frame * pace).max(1e-9));
            velocity = (to.origin - from.origin) / taken;
            angular_velocity = if turn.w < 0.0 { -turn } else { turn }.to_scaled_axis() / taken;
        }
        if run.owed > 0.0 || !is_awake {
            // It is taken to have come in a straight line while it slept.
            from = Pose { origin: to.origin - velocity * owed.min(horizon) as f32, ..to };
        }
        let to_target: Vec3 = if schedule.needs_travel { self.to_target(to, schedule) } else { Vec3::ZERO };
        let has_way: bool = schedule.needs_travel && run.previous.is_some() && own > 0.0;
        let slowing = pace.min(1.0);
        Span {
            start,
            seconds,
            emitting: (emission_end - start).clamp(0.0, seconds),
            skipped_emission: (emission_end - run.age).clamp(0.0, skipped),
            previous_age: run.age,
            emission_end,
            own,
            owed: left,
            simulated: run.simulated + seconds,
            from,
            to,
            to_target: [if has_way { run.previous_to_target } else { to_target }, to_target],
            velocity: self.velocity.map_or(velocity * slowing, |stated| stated / pace.max(1.0)),
            angular_velocity: angular_velocity * slowing,
            slowing,
            detail,
            keeps_way: frame == 0.0 && pace > 0.0,
            has_jumped: run.previous.is_none(),
            is_cut_short: own < wanted || (skipped > 0.0 && lifetimes.decay > MAX_SPAN),
            is_finished: self.is_finished_at(run.age + owed, emission_end, schedule),
        }
    }

    #[inline]
    fn influences(&self, schedule: &Schedule) -> Influences {
        let parameters: &[Vec4] = self.parameters(schedule);
        let factor =
            |of| if parameters.is_empty() { 1.0 } else { largest_factor(&schedule.scales, parameters, of) };
        Influences {
            speed_factor: factor(|by| by.speed),
            size_factor: factor(|by| by.size),
            host_reach: self.host_reach,
        }
    }
}

fn noise_offset(seed: u32) -> Vec3 {
    Vec3::from([0, 10, 20].map(|shift| (scramble(seed ^ NOISE_SALT) >> shift & 1023) as f32)) / 15.9
}

#[cfg(test)]
mod tests {
    use super::{Births, Instance, Result, Schedule, Transform, UpAxis, World};
    use crate::Effect;
    use crate::handle::ServiceTag;

    #[test]
    fn a_week_of_steps_leaves_births_as_even_as_in_the_first_minute() -> Result<()> {
        let text = "version = 1\n[[kind]]\nbirth = { rate = 2500, bursts = [{ count = 7, time = 0.0005, every = 0.25 }] }";
        let (schedule, world) = (
            Schedule::new(Effect::from_toml(text)?, Default::default(), false),
            World::new(UpAxis::Y, ServiceTag::next()),
        );
        let mut instance = Instance::new(Transform::IDENTITY, 0, &schedule);
        let step = |instance: &mut Instance, seconds| {
            let mut births = Births::default();
            let span = instance.plan(seconds, &schedule, &world, &mut births);
            instance.advance(&span, &births.progress, &schedule, &world);
            births.requests
        };
        let second = |instance: &mut Instance| {
            let mut times = Vec::new();
            for frame in 1..=512 {
                for request in step(instance, 1.0 / 512.0).iter().map(|each| each.request) {
                    let first = frame as f32 / 512.0 - request.remaining;
                    times.extend((0..request.count).map(|index| first + index as f32 * request.interval));
                }
            }
            times
        };
        let first = second(&mut instance);
        (0..7 * 24 * 1800).for_each(|_| drop(step(&mut instance, 2.0)));
        let last = second(&mut instance);
        assert_eq!((first.len(), last.len()), (2528, 2528));
        assert!(first.iter().zip(&last).all(|(early, late)| (early - late).abs() < 1e-6));
        Ok(())
    }

    #[test]
    fn a_burst_that_an_edit_brings_forward_fires_at_its_new_time() -> Result<()> {
        let at = |time: f32| {
            let text = format!("version = 1\n[[kind]]\nbirth.bursts = [{{ count = 7, time = {time} }}]");
            Effect::from_toml(&text).map(|effect| Schedule::new(effect, Default::default(), false))
        };
        let (late, early, world) = (at(9.0)?, at(2.5)?, World::new(UpAxis::Y, ServiceTag::next()));
        let mut instance = Instance::new(Transform::IDENTITY, 0, &late);
        let counts = [&late, &early, &early, &early].map(|schedule| {
            let mut births = Births::default();
            let span = instance.plan(1.0, schedule, &world, &mut births);
            instance.advance(&span, &births.progress, schedule, &world);
            if std::ptr::eq(schedule, &late) {
                instance.update(&early);
            }
            births.requests.iter().map(|each| each.request.count).sum::<u32>()
        });
        assert_eq!(counts, [0, 0, 7, 0]);
        Ok(())
    }
}
