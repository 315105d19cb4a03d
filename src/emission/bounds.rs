//! Keeps an instance's bounds up to date with what it has done.

use glam::Vec3;

use super::activity::Activity;
use super::overlap::may_touch;
use super::reach::{self, Setting};
use super::window::Window;
use super::{Schedule, Span, World};
use crate::effect::lifetimes::Lifetimes;
use crate::effect::{Bounds, Space};

#[derive(Default)]
pub struct Tracker {
    recent: Window<Activity>,
    /// In the world, as of the last step. The inner `None` is everywhere.
    latest: Option<Option<Bounds>>,
    /// What they would be but for [`Activity::is_unbounded`].
    undisturbed: Option<Bounds>,
    is_outdated: bool,
}

impl Tracker {
    pub fn latest(&self) -> Option<Option<Bounds>> {
        self.latest
    }

    #[inline]
    pub fn update(
        &mut self,
        activity: Activity,
        span: &Span,
        schedule: &Schedule,
        lifetimes: &Lifetimes,
        world: &World,
    ) {
        let (now, reach) = (span.caught_up(), reach_of(lifetimes));
        // A clock that stands still in a long sleep would keep the whole of its way.
        if span.owed > reach {
            self.recent = Window::default();
        }
        if self.recent.expire(now) | self.recent.add(activity, now, reach)
            || self.is_outdated
            || span.from != span.to
        {
            self.work_out(span, schedule, lifetimes, world);
        }
        // A solid that moves can fling particles at any speed.
        let is_hit = |bounds| world.disturbances().any(|collider| may_touch(collider, bounds));
        if schedule.has_host_colliders
            && schedule.effect.bounds.is_none()
            && self.undisturbed.is_some_and(is_hit)
        {
            self.recent.add(Activity { is_unbounded: true, ..activity }, now, reach);
            self.latest = Some(None);
        }
    }

    fn work_out(&mut self, span: &Span, schedule: &Schedule, lifetimes: &Lifetimes, world: &World) {
        let Some(activity) = &self.recent.total() else { return };
        let own = reach::of_particles(&Setting { schedule, lifetimes, activity, world });
        self.undisturbed = match schedule.effect.space {
            Space::World => own,
            Space::Local => own.map(|own| span.to.bounds_in_world(own)),
        };
        let is_unbounded = activity.is_unbounded && schedule.effect.bounds.is_none();
        (self.latest, self.is_outdated) = (Some(self.undisturbed.filter(|_| !is_unbounded)), false);
    }

    /// Remembers for longer, if lives have grown.
    pub fn extend(&mut self, lifetimes: &Lifetimes) {
        self.recent.revise(reach_of(lifetimes), |_| {});
        self.is_outdated = true;
    }

    /// Gives up on the particles that are alive.
    pub fn forget(&mut self) {
        self.recent.revise(0.0, |activity| activity.is_unbounded = true);
        self.is_outdated = true;
    }

    pub fn shift(&mut self, offset: Vec3, space: Space) {
        let moved = |bounds: Bounds| bounds.plus(Bounds::point(offset));
        self.recent.revise(0.0, |activity| {
            activity.pose.iter_mut().for_each(|pose| pose.origin += offset);
            activity.origins = if space == Space::World { moved(activity.origins) } else { activity.origins };
        });
        (self.latest, self.is_outdated) = (self.latest.map(|bounds| bounds.map(moved)), true);
    }
}

fn reach_of(lifetimes: &Lifetimes) -> f64 {
    if lifetimes.has_immortals { f64::INFINITY } else { lifetimes.decay }
}
