//! Keeps an instance's bounds up to date with what it has done.

use glam::Vec3;
use smallvec::SmallVec;

use super::activity::{Activity, Influences};
use super::history::History;
use super::overlap::may_touch;
use super::window::Window;
use super::{Pose, Schedule, Span, World};
use crate::effect::lifetimes::Lifetimes;
use crate::effect::{Bounds, Space};

#[derive(Default)]
pub struct Tracker {
    /// One for each of the effect's tracked spaces.
    recent: SmallVec<[Window<Activity>; 1]>,
    /// In the world, as of the last step. The inner `None` is everywhere.
    latest: Option<Option<Bounds>>,
    /// What they would be but for [`Activity::is_unbounded`].
    undisturbed: Option<Bounds>,
    is_outdated: bool,
    /// How the instance has stood for as long as `recent` remembers, if it has; and the time up to which it has. Meanwhile, `recent` is left alone.
    stillness: Option<(Stillness, f64)>,
}

/// All that makes up the activity of an instance which stands still.
#[derive(Clone, Copy, PartialEq)]
pub struct Stillness {
    pub pose: Pose,
    pub influences: Influences,
    pub wind: Vec3,
}

impl Tracker {
    pub fn latest(&self) -> Option<Option<Bounds>> {
        self.latest
    }

    /// `activity` gives what the instance has done in this step, in a space. `stillness` is `None` unless it tells all of that.
    #[inline]
    pub fn update(
        &mut self,
        (activity, stillness): (impl Fn(Space) -> Activity, Option<Stillness>),
        span: &Span,
        schedule: &Schedule,
        lifetimes: &Lifetimes,
        world: &World,
    ) {
        match &mut self.stillness {
            Some((known, until)) if stillness == Some(*known) => *until = span.caught_up(),
            _ => {
                self.wake();
                let has_changed: bool = self.note(activity, span, schedule, lifetimes, world);
                let is_settled: bool = !has_changed && self.recent.iter().all(|recent| recent.len() == 1);
                self.stillness = stillness.filter(|_| is_settled).zip(Some(span.caught_up()));
            }
        }
    }

    /// Brings `recent` up to date, if it has been left alone.
    fn wake(&mut self) {
        if let Some((_, until)) = self.stillness.take() {
            self.recent.iter_mut().for_each(|recent| recent.repeat_until(until));
        }
    }

    /// Returns whether the step has added anything new.
    fn note(
        &mut self,
        activity: impl Fn(Space) -> Activity,
        span: &Span,
        schedule: &Schedule,
        lifetimes: &Lifetimes,
        world: &World,
    ) -> bool {
        let (now, reach) = (span.caught_up(), reach_of(lifetimes));
        // A clock that stands still in a long sleep would keep the whole of its way.
        if span.owed > reach {
            self.recent.clear();
        }
        if self.recent.len() != schedule.tracked_spaces.len() {
            self.recent.resize_with(schedule.tracked_spaces.len(), Window::default);
        }
        let mut has_changed: bool = self.is_outdated || span.from != span.to;
        for (recent, &space) in self.recent.iter_mut().zip(&schedule.tracked_spaces) {
            has_changed |= recent.expire(now) | recent.add(activity(space), now, reach);
        }
        if has_changed {
            self.work_out(span, schedule, lifetimes, world);
        }
        // A solid that moves can fling particles at any speed.
        let is_hit = |bounds| world.disturbances().any(|collider| may_touch(collider, bounds));
        if schedule.has_host_colliders
            && schedule.effect.bounds.is_none()
            && self.undisturbed.is_some_and(is_hit)
        {
            self.recent[0].add(
                Activity { is_unbounded: true, ..activity(schedule.tracked_spaces[0]) },
                now,
                reach,
            );
            self.latest = Some(None);
        }
        has_changed
    }

    #[inline(never)]
    fn work_out(&mut self, span: &Span, schedule: &Schedule, lifetimes: &Lifetimes, world: &World) {
        let Some(activity) = &self.recent.first().and_then(Window::total) else { return };
        let second: Option<Activity> = self.recent.get(1).and_then(Window::total);
        let activities: [&Activity; 2] = [activity, second.as_ref().unwrap_or(activity)];
        self.undisturbed = History { schedule, lifetimes, world, span, activities }.bounds();
        let is_unbounded = activity.is_unbounded && schedule.effect.bounds.is_none();
        (self.latest, self.is_outdated) = (Some(self.undisturbed.filter(|_| !is_unbounded)), false);
    }

    /// Remembers for longer, if lives have grown.
    pub fn extend(&mut self, lifetimes: &Lifetimes) {
        self.wake();
        self.recent.iter_mut().for_each(|recent| recent.revise(reach_of(lifetimes), |_| {}));
        self.is_outdated = true;
    }

    /// Gives up on the particles that are alive.
    pub fn forget(&mut self) {
        self.wake();
        self.recent.iter_mut().for_each(|recent| recent.revise(0.0, |activity| activity.is_unbounded = true));
        self.is_outdated = true;
    }

    pub fn shift(&mut self, offset: Vec3, schedule: &Schedule) {
        self.wake();
        let moved = |bounds: Bounds| bounds.plus(Bounds::point(offset));
        for (recent, &space) in self.recent.iter_mut().zip(&schedule.tracked_spaces) {
            recent.revise(0.0, |activity| {
                activity.pose.iter_mut().for_each(|pose| pose.origin += offset);
                activity.origins =
                    if space == Space::World { moved(activity.origins) } else { activity.origins };
            });
        }
        (self.latest, self.is_outdated) = (self.latest.map(|bounds| bounds.map(moved)), true);
    }
}

fn reach_of(lifetimes: &Lifetimes) -> f64 {
    if lifetimes.has_immortals { f64::INFINITY } else { lifetimes.decay }
}
