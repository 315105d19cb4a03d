//! How long the descendants of a birth last, and how many of them live at once.

use super::groups::{self, ByGroup};
use super::lineage::Lineage;
use super::{Burst, Distribution, Effect, Event, Kind, Parent, Response};

/// The life that is allowed for an immortal that something else can kill.
const ASSUMED_IMMORTAL_LIFE: f64 = 60.0;
/// How many times slower a bouncing particle is expected to get before it rests.
const ASSUMED_SLOWING: f64 = 50.0;
/// How often a second it is expected to collide at most, on average over its life.
const ASSUMED_COLLISION_RATE: f64 = 4.0;

/// The length of step that parents' requests are counted for. It has up to two slices.
pub const USUAL_STEP: f64 = 1.0 / 30.0;

/// The most births of a kind in any so many seconds on end.
type Births<'a> = &'a dyn Fn(f64) -> f64;

/// What an effect's file does not say.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Assumptions {
    /// The most by which a parameter multiplies a life.
    pub life_factor: f32,
    /// Multiplies all that is assumed above.
    pub caution: f64,
    /// The longest frame, by which a flash can outlast its life.
    pub frame: f32,
}

impl Assumptions {
    pub const USUAL: Self = Self { life_factor: 1.0, caution: 1.0, frame: 0.125 };
}

/// Upper bounds, unless [`is_estimate`](Self::is_estimate).
#[derive(Clone, Debug, PartialEq)]
pub struct Lifetimes {
    pub assumptions: Assumptions,
    pub kinds: Vec<KindLifetime>,
    /// Seconds after an instance's last birth, or its immortals' end, by which nothing of it lives.
    pub decay: f64,
    /// The particles that the effect's rates keep alive; and the few more that do not grow with the rates.
    pub flow: f64,
    pub flow_margin: f64,
    /// The shares of those two that are in each [group](groups) of kinds.
    pub flow_shares: ByGroup<[f32; 2]>,
    /// The room that the kinds which are recycled take once they are full, in all and in each group.
    pub recycled: f64,
    pub recycled_by_group: ByGroup<f32>,
    /// How many requests for children and reports are expected in a [`USUAL_STEP`] at most, for each particle that is forecast.
    pub request_share: f64,
    /// Whether the numbers depend on collisions, or on when immortals are killed.
    pub is_estimate: bool,
    pub has_immortals: bool,
}

/// Of one particle and all its descendants.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct KindLifetime {
    /// Its own longest life.
    pub life: f32,
    /// Seconds after its birth by which they are all dead.
    pub reach: f64,
    /// The same, if immortals that can be killed soon are.
    pub expected_reach: f64,
    /// For a kind that is recycled, the seconds for which the descendants of one birth can outlast it. Only for so long does a birth
    /// take more room than [`Lifetimes::recycled`] allows.
    pub reach_if_recycled: Option<f64>,
    /// The most of them that live at once.
    pub family: f64,
    /// The most of them in each [group](groups) of kinds that live at once.
    pub family_by_group: ByGroup<f32>,
    /// Whether the number of its own particles depends on collisions, or on when immortals are killed.
    pub is_estimate: bool,
}

impl Lifetimes {
    pub fn of(effect: &Effect, lineage: &Lineage, assumptions: Assumptions) -> Self {
        let tree = Tree { effect, lineage, assumptions };
        let all = || 0..effect.kinds.len();
        let groups: Vec<usize> = groups::of_kinds(effect);
        let by_group = |index: usize, births: Births| -> ByGroup<f64> {
            std::array::from_fn(|group| {
                let alive = |kind: usize, births: Births| {
                    if groups[kind] == group { births(tree.counted_life(kind)) } else { 0.0 }
                };
                if groups.contains(&group) { tree.total(index, births, &alive) } else { 0.0 }
            })
        };
        let expected_reach = |index: usize| {
            tree.longest_line(index, &|kind| {
                if tree.can_be_killed(kind) { tree.counted_life(kind) } else { tree.life(kind) }
            })
        };
        let kind = |index| KindLifetime {
            life: tree.life(index) as f32,
            reach: tree.longest_line(index, &|kind| tree.life(kind)),
            expected_reach: expected_reach(index),
            reach_if_recycled: effect.kinds[index]
                .recycle_at
                .map(|_| lineage.children(index).map(expected_reach).fold(0.0, f64::max)),
            family: tree.alive(index, &|_| 1.0).ceil(),
            family_by_group: by_group(index, &|_| 1.0).map(|alive| alive.ceil() as f32),
            is_estimate: lineage.ancestors(index).chain([index]).any(|kind| tree.is_estimate(kind)),
        };
        let kinds: Vec<_> = all().map(kind).collect();
        let mortal_life = |kind| {
            Some(tree.life(kind))
                .filter(|life| life.is_finite())
                .unwrap_or(effect.kinds[kind].lingering().into())
        };
        let rate = |index: usize| f64::from(effect.kinds[index].birth.highest_rate());
        let is_steady = |index: usize| {
            kinds[index].expected_reach.is_finite() && kinds[index].reach_if_recycled.is_none()
        };
        let flowing = || all().filter(|&index| rate(index) > 0.0 && is_steady(index));
        let tree = &tree;
        let flow_births =
            |index: usize| move |seconds: f64| rate(index) * tree.emitting(&effect.kinds[index], seconds);
        let requests = |index: usize, births: Births| {
            tree.total(index, births, &|kind, births| tree.requests(kind, births))
        };
        let flow: f64 = flowing().map(|index| tree.alive(index, &flow_births(index))).sum();
        let flow_requests: f64 = flowing().map(|index| requests(index, &flow_births(index))).sum();
        // The host can burst any kind, so each counts, and not only those that are born by themselves.
        let family_shares = all().map(|index| requests(index, &|_| 1.0) / kinds[index].family);
        let flow_margin: f64 = flowing().map(|index| 2.0 * kinds[index].family).sum();
        let flows: Vec<ByGroup<f64>> = flowing().map(|index| by_group(index, &flow_births(index))).collect();
        let flow_share = |group: usize| {
            let margin: f64 =
                flowing().map(|index| 2.0 * f64::from(kinds[index].family_by_group[group])).sum();
            let of_flow: f64 = flows.iter().map(|by_group| by_group[group]).sum();
            [of_flow / flow.max(1e-9), margin / flow_margin.max(1e-9)].map(|share| share as f32)
        };
        let mut recycled_by_group: ByGroup<f32> = Default::default();
        for (index, limit) in all().filter_map(|index| Some((index, effect.kinds[index].recycle_at? as f32)))
        {
            // Children that come at its birth are long gone when a particle is old.
            if tree.links(index).all(|link| link.on == Event::Birth) {
                recycled_by_group[groups[index]] += limit;
            } else {
                recycled_by_group
                    .iter_mut()
                    .zip(kinds[index].family_by_group)
                    .for_each(|(sum, each)| *sum += limit * each);
            }
        }
        Self {
            assumptions,
            recycled: recycled_by_group.iter().copied().map(f64::from).sum(),
            recycled_by_group,
            flow_shares: std::array::from_fn(flow_share),
            request_share: family_shares.fold(flow_requests / flow.max(1e-9), f64::max),
            decay: all().map(|index| tree.longest_line(index, &mortal_life)).fold(0.0, f64::max),
            flow,
            flow_margin,
            is_estimate: all().any(|index| tree.is_estimate(index)),
            has_immortals: effect.kinds.iter().any(Kind::is_immortal),
            kinds,
        }
    }

    /// About the most particles that an instance has alive by its rates and its bursts, if each parent
    /// collides once.
    pub fn population(effect: &Effect, lineage: &Lineage) -> f64 {
        let tree = Tree { effect, lineage, assumptions: Assumptions { caution: 0.0, ..Assumptions::USUAL } };
        let loop_length = effect.duration.filter(|_| effect.looping).map(|duration| f64::from(duration.min));
        let births = |kind: &Kind, seconds: f64| {
            let loops = loop_length.map_or(1.0, |length| (seconds / length).ceil() + 1.0);
            let window = tree.emitting(kind, seconds).min(loop_length.unwrap_or(f64::MAX));
            let in_burst = |burst: &Burst| {
                let repeats = burst.every.map_or(1.0, |every| (window / f64::from(every.min)).floor() + 1.0);
                let times = burst.times.map_or(f64::MAX, |times| times.max.round().into());
                f64::from(burst.count.max.round()) * repeats.min(times) * loops
            };
            f64::from(kind.birth.highest_rate()) * tree.emitting(kind, seconds)
                + kind.birth.bursts.iter().map(in_burst).sum::<f64>()
        };
        effect
            .kinds
            .iter()
            .enumerate()
            .map(|(index, kind)| tree.alive(index, &|seconds| births(kind, seconds)))
            .sum()
    }
}

struct Tree<'a> {
    effect: &'a Effect,
    lineage: &'a Lineage,
    assumptions: Assumptions,
}

impl Tree<'_> {
    /// How each child of a kind is born of it.
    fn links(&self, index: usize) -> impl Iterator<Item = &Parent> {
        self.lineage.children(index).filter_map(|child| self.effect.kinds[child].birth.parent.as_ref())
    }

    /// The longest that a particle is in its pool, which includes any wait for its birth.
    fn life(&self, index: usize) -> f64 {
        let kind = &self.effect.kinds[index];
        let factor = if kind.scale_by.life.is_some() { self.assumptions.life_factor } else { 1.0 };
        f64::from(kind.life.max) * f64::from(factor)
            + f64::from(kind.longest_delay())
            + if kind.birth.flash { self.assumptions.frame.into() } else { 0.0 }
    }

    fn counted_life(&self, index: usize) -> f64 {
        let assumed = ASSUMED_IMMORTAL_LIFE * self.assumptions.caution.max(1.0);
        if self.effect.kinds[index].is_immortal() { assumed } else { self.life(index) }
    }

    fn can_be_killed(&self, index: usize) -> bool {
        let kind: &Kind = &self.effect.kinds[index];
        kind.motion.is_deadly() || self.effect.glsl.is_some()
    }

    /// For how much of any `seconds` on end an instance emits a kind.
    fn emitting(&self, Kind { birth, .. }: &Kind, seconds: f64) -> f64 {
        let ends = self.effect.duration.map(|duration| duration.max).into_iter().chain(birth.end);
        ends.filter(|_| !self.effect.looping)
            .map(|end| f64::from((end - birth.start).max(0.0)))
            .fold(seconds, f64::min)
    }

    fn longest_line(&self, index: usize, life: &dyn Fn(usize) -> f64) -> f64 {
        life(index)
            + self.lineage.children(index).map(|child| self.longest_line(child, life)).fold(0.0, f64::max)
    }

    /// The most of a kind and its descendants that live at once.
    fn alive(&self, index: usize, births: Births) -> f64 {
        self.total(index, births, &|kind, births| births(self.counted_life(kind)))
    }

    /// Whether nothing but the range in the file decides when one of a kind dies.
    fn is_life_known(&self, index: usize) -> bool {
        let kind = &self.effect.kinds[index];
        let dies_of_age =
            kind.motion.colliders.is_empty() && !self.can_be_killed(index) && kind.recycle_at.is_none();
        let is_plain = !kind.is_immortal() && kind.scale_by.life.is_none() && !kind.birth.flash;
        dies_of_age && is_plain && kind.longest_delay() == 0.0
    }

    /// How many requests the particles of one kind are expected to make in a usual step, at most.
    fn requests(&self, index: usize, births: Births) -> f64 {
        let kind = &self.effect.kinds[index];
        let (living, spread) =
            (births(self.counted_life(index) + USUAL_STEP), f64::from(kind.life.max - kind.life.min));
        // Each draws its life for itself, so only a share of them can be expected to die in any one step.
        let chance_of_death = match kind.life.distribution {
            Distribution::Uniform => USUAL_STEP / spread,
            Distribution::Triangular => 2.0 * USUAL_STEP / spread,
            Distribution::Low => (USUAL_STEP / spread).sqrt(),
        };
        let of_event = |event: Event| match event {
            Event::Birth => births(USUAL_STEP + f64::from(kind.longest_delay())),
            Event::Death if self.is_life_known(index) => {
                births(USUAL_STEP + spread).min(living * chance_of_death.min(1.0))
            }
            Event::Death => living,
            Event::Life | Event::Collision => 2.0 * living,
        };
        let reports = [Event::Birth, Event::Death, Event::Collision]
            .into_iter()
            .filter(|event| kind.report.contains(event));
        self.links(index).map(|link| link.on).chain(reports).map(of_event).sum()
    }

    /// Sums some measure over a kind and its descendants. `measure` is given each kind's index and its births.
    fn total(&self, index: usize, births: Births, measure: &dyn Fn(usize, Births) -> f64) -> f64 {
        let (parent, life, is_life_known) =
            (&self.effect.kinds[index], self.counted_life(index), self.is_life_known(index));
        let descendants = |child: usize| {
            let Some(link) = &self.effect.kinds[child].birth.parent else { return 0.0 };
            let count = f64::from(link.count.max.round());
            // A ribbon ends on a point of its own.
            let spare = if self.effect.kinds[child].look.ribbon.is_some() { 3.0 } else { 2.0 };
            let births = |seconds: f64| match link.on {
                // Parents whose births were this much further apart can die in the same seconds.
                Event::Death if is_life_known => count * births(seconds + life - f64::from(parent.life.min)),
                Event::Death => count * births(seconds + life),
                Event::Birth => count * births(seconds + f64::from(parent.longest_delay())),
                Event::Collision => count * self.collisions(index) * births(seconds + life),
                Event::Life => {
                    (seconds.min(life) / f64::from(link.interval()) + spare) * births(seconds + life)
                }
            };
            self.total(child, &births, measure)
        };
        measure(index, births) + self.lineage.children(index).map(descendants).sum::<f64>()
    }

    fn bounce(&self, index: usize) -> Option<f32> {
        let colliders = self.effect.kinds[index].motion.colliders.iter();
        colliders
            .filter(|each| each.response == Response::Bounce)
            .map(|each| each.bounce.max)
            .reduce(f32::max)
    }

    fn collisions(&self, index: usize) -> f64 {
        let until_rest = |bounce: f32| ASSUMED_SLOWING.ln() / f64::from(bounce).ln().abs();
        let bounces =
            |bounce| (1.0 + until_rest(bounce)).min(1.0 + ASSUMED_COLLISION_RATE * self.counted_life(index));
        1.0 + self.bounce(index).map_or(0.0, bounces) * self.assumptions.caution
    }

    fn is_estimate(&self, index: usize) -> bool {
        let (kind, parent) = (&self.effect.kinds[index], self.lineage.parent(index));
        let by_collision = kind.birth.parent.as_ref().is_some_and(|link| link.on == Event::Collision);
        (kind.is_immortal() && (parent.is_some() || self.can_be_killed(index)))
            || (by_collision && parent.and_then(|parent| self.bounce(parent)).is_some())
    }
}
