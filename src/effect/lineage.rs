//! What follows from who is whose parent: how long descendants last, and how many there are.

use super::{Burst, Effect, Event, Kind};

/// The speed for which a worked-out capacity allows births by distance, in units a second.
const ASSUMED_SPEED: f64 = 20.0;
/// The room that a worked-out capacity leaves for a kind that only code gives birth to.
const ASSUMED_CODE_BIRTHS: f64 = 1024.0;
/// How often a worked-out capacity expects a bouncing parent to collide.
const ASSUMED_COLLISIONS: f64 = 4.0;
/// The life that a worked-out capacity allows an immortal particle born at a rate.
const ASSUMED_IMMORTAL_LIFE: f64 = 60.0;

/// The family tree of an effect's kinds, by index.
#[derive(Clone, Debug)]
pub struct Lineage {
    parents: Vec<Option<usize>>,
    reach: Vec<f32>,
}

impl Lineage {
    /// An unknown parent counts as none, and a cycle is followed only once round.
    pub fn of(effect: &Effect) -> Self {
        let kinds = &effect.kinds;
        let index_of = |name: &str| kinds.iter().position(|kind| kind.name == name);
        let parents = kinds.iter().map(|kind| index_of(&kind.birth.parent.as_ref()?.kind)).collect();
        let mut lineage = Self { parents, reach: kinds.iter().map(|kind| kind.life.max).collect() };
        for (index, kind) in kinds.iter().enumerate() {
            let mut reach = kind.life.max;
            for ancestor in lineage.ancestors(index).collect::<Vec<_>>() {
                reach += kinds[ancestor].life.max;
                lineage.reach[ancestor] = lineage.reach[ancestor].max(reach);
            }
        }
        lineage
    }

    pub fn parent(&self, kind: usize) -> Option<usize> {
        self.parents[kind]
    }

    pub fn ancestors(&self, kind: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.parents[kind], |&kind| self.parents[kind]).take(self.parents.len())
    }

    pub fn children(&self, kind: usize) -> impl Iterator<Item = usize> {
        (0..self.parents.len()).filter(move |&child| self.parents[child] == Some(kind))
    }

    /// How many generations of children can follow each other within one step.
    pub fn generations(&self) -> usize {
        (0..self.parents.len()).map(|kind| self.ancestors(kind).count()).max().unwrap_or(0)
    }

    /// Seconds after a birth by which the particle and all its descendants are dead.
    pub fn reach(&self, kind: usize) -> f32 {
        self.reach[kind]
    }

    /// Seconds after an instance's last birth, or its immortals' end, by which nothing of it lives.
    pub fn decay_time(&self, effect: &Effect) -> f32 {
        let mortal_life = |kind: usize| Some(effect.kinds[kind].life.max).filter(|life| life.is_finite());
        let line = |kind| self.ancestors(kind).chain([kind]).filter_map(mortal_life).sum::<f32>();
        (0..self.parents.len()).map(line).fold(0.0, f32::max)
    }

    /// The most particles that one instance can have alive, by its rates and lives.
    pub fn population(&self, effect: &Effect) -> f64 {
        let alive = |index| self.births_within(effect, index, longest_life(&effect.kinds[index]));
        (0..self.parents.len()).map(alive).sum::<f64>().ceil()
    }

    /// The most births of a kind in any `seconds` on end.
    fn births_within(&self, effect: &Effect, index: usize, seconds: f64) -> f64 {
        let birth = &effect.kinds[index].birth;
        let loop_length = effect.duration.filter(|_| effect.looping).map(|duration| f64::from(duration.min));
        let emitting =
            effect.duration.filter(|_| !effect.looping).map_or(seconds, |d| seconds.min(d.max.into()));

        let rate = f64::from(birth.rate.max) + f64::from(birth.per_distance.max) * ASSUMED_SPEED;
        let flowing = if rate > 0.0 { rate * emitting + 2.0 } else { 0.0 };
        let loops = loop_length.map_or(1.0, |length| (seconds / length).ceil() + 1.0);
        let in_bursts = |burst: &Burst| {
            let window = loop_length.map_or(emitting, |length| length.min(emitting));
            let repeats = burst.every.map_or(1.0, |every| (window / f64::from(every.min)).floor() + 1.0);
            let times = burst.times.map_or(f64::MAX, |times| times.max.round().into());
            f64::from(burst.count.max.round()) * repeats.min(times) * loops
        };

        let from_parents = match (&birth.parent, self.parents[index]) {
            (Some(link), Some(parent)) => {
                let parent_life = longest_life(&effect.kinds[parent]);
                let each = match link.on {
                    Event::Death => f64::from(link.count.max.round()),
                    Event::Collision => f64::from(link.count.max.round()) * ASSUMED_COLLISIONS,
                    Event::Life => seconds.min(parent_life) / f64::from(link.interval()) + 2.0,
                };
                each * self.births_within(effect, parent, seconds + spread(&effect.kinds[parent], link.on))
            }
            _ if rate == 0.0 && birth.bursts.is_empty() => ASSUMED_CODE_BIRTHS,
            _ => 0.0,
        };
        flowing + birth.bursts.iter().map(in_bursts).sum::<f64>() + from_parents
    }
}

fn longest_life(kind: &Kind) -> f64 {
    if kind.is_immortal() { ASSUMED_IMMORTAL_LIFE } else { kind.life.max.into() }
}

/// How far apart in age two parents can be when `event` happens to them.
fn spread(parent: &Kind, event: Event) -> f64 {
    let dies_of_age =
        parent.motion.kills.is_empty() && parent.motion.colliders.is_empty() && !parent.is_immortal();
    match event {
        Event::Death if dies_of_age => (parent.life.max - parent.life.min).into(),
        _ => longest_life(parent),
    }
}
