//! An effect's timeline: when it emits, and when its bursts fire.

use std::sync::Arc;

use glam::Vec4;

use super::KindId;
use super::parameters::Declarations;
use super::timeline::Timeline;
use crate::effect::baked::Baked;
use crate::effect::lifetimes::{Assumptions, Lifetimes};
use crate::effect::lineage::Lineage;
use crate::effect::{Burst, Effect, Event, Kind, Range, Space, Volume};
use crate::hash::{derive, scramble};
use crate::suggest::nearest;
use crate::{Error, Result};

/// Each source of a kind numbers its own births, so that ids do not depend on how time is cut into steps.
#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    Rate,
    Distance,
    Request,
    Burst(usize),
    /// The last point of a ribbon.
    Closing,
}

impl Source {
    pub fn key(self, seed: u32, kind: usize) -> u32 {
        let number = match self {
            Self::Rate => 0,
            Self::Distance => 1,
            Self::Request => 2,
            Self::Burst(index) => 3 + index as u32,
            Self::Closing => u32::MAX,
        };
        derive(derive(seed, kind as u32), number)
    }
}

/// Births at so many for each second, or for each unit of distance.
#[derive(Clone, Copy)]
pub struct Stream {
    pub kind: usize,
    pub source: Source,
    pub density: Range,
    /// Whether its kind emits only for a part of the effect's time, or by a curve.
    pub is_timed: bool,
}

impl Stream {
    /// Where an instance keeps count of it, under this effect and under one that replaces it.
    pub fn index(&self) -> usize {
        2 * self.kind + usize::from(self.source == Source::Distance)
    }
}

/// A kind's [`ScaleBy`](crate::effect::ScaleBy), as places among the parameters.
#[derive(Clone, Copy)]
pub struct ScaleIndices {
    pub rate: Option<usize>,
    pub speed: Option<usize>,
    pub life: Option<usize>,
    pub size: Option<usize>,
    pub color: Option<usize>,
    pub ramp: Option<usize>,
    pub count: Option<usize>,
}

/// A valid effect, with what follows from it worked out once.
#[derive(Clone)]
pub struct Schedule {
    pub effect: Arc<Effect>,
    pub baked: Arc<Baked>,
    pub lineage: Lineage,
    /// For an instance with the default parameters.
    pub lifetimes: Arc<Lifetimes>,
    /// The default parameters, in the order of their names.
    pub parameters: Vec<Vec4>,
    pub declared: Declarations,
    /// One for each kind.
    pub kind_ids: Vec<KindId>,
    pub scales: Vec<ScaleIndices>,
    /// For each of the effect's lights, the place of the parameter that tints it.
    pub(super) light_tints: Vec<Option<usize>>,
    /// The space in which each kind is stored, which is never its parent's by name.
    pub spaces: Vec<Space>,
    /// Those of the world and the instance's own space in which its bounds must be followed.
    pub(super) tracked_spaces: Vec<Space>,
    /// Whether shaders must be told where its target is, or how fast its instance moves.
    pub needs_travel: bool,
    /// Whether some kind is in the world, where particles keep the scale that they were born with.
    pub(super) keeps_birth_scale: bool,
    pub has_reports: bool,
    pub reports_births: bool,
    pub has_flashes: bool,
    pub has_scaled_lives: bool,
    /// Whether it has a kind whose births are numbered in order: a ribbon, or one that is recycled.
    pub(super) has_bands: bool,
    /// Whether its own code can put or draw a particle anywhere.
    pub(super) has_own_motion: bool,
    pub(super) has_host_colliders: bool,
    pub(super) has_bursts: bool,
    pub(super) streams: Vec<Stream>,
}

impl Schedule {
    pub fn new(effect: Effect, baked: Baked, has_own_motion: bool) -> Self {
        let (lineage, named) = (Lineage::of(&effect), effect.all_parameters());
        let index = |name: &Option<String>| named.keys().position(|known| Some(*known) == name.as_deref());
        let scales = effect.kinds.iter().map(|kind| &kind.scale_by).map(|by| ScaleIndices {
            rate: index(&by.rate),
            speed: index(&by.speed),
            life: index(&by.life),
            size: index(&by.size),
            color: index(&by.color),
            ramp: index(&by.ramp),
            count: index(&by.count),
        });
        let (scales, parameters): (Vec<_>, Vec<_>) =
            (scales.collect(), named.values().map(|value| value.row()).collect());
        let streams = effect.kinds.iter().enumerate().flat_map(|(kind, each)| {
            [(Source::Rate, each.birth.rate), (Source::Distance, each.birth.per_distance)]
                .map(|(source, density)| Stream { kind, source, density, is_timed: each.birth.is_timed() })
        });
        let assumptions = Assumptions {
            life_factor: largest_factor(&scales, &parameters, |by| by.life),
            ..Assumptions::USUAL
        };
        let spaces: Vec<Space> = effect.spaces(&lineage);
        let is_tracked = |space: &Space| spaces.contains(space) || spaces.contains(&Space::Target);
        let needs_travel = |(index, kind): (usize, &Kind)| {
            let leaves_parent: bool =
                lineage.parent(index).is_some_and(|parent| spaces[parent] != spaces[index]);
            leaves_parent || kind.follows_parent() || kind.uses_target() || spaces[index] == Space::Target
        };
        let mut colliders = effect.kinds.iter().flat_map(|kind| &kind.motion.colliders);
        Self {
            lifetimes: Lifetimes::of(&effect, &lineage, assumptions).into(),
            baked: baked.into(),
            has_reports: effect.kinds.iter().any(|kind| !kind.report.is_empty()),
            reports_births: effect.kinds.iter().any(|kind| kind.report.contains(&Event::Birth)),
            declared: Declarations::of(&effect),
            kind_ids: effect.kinds.iter().map(|kind| KindId::of(&kind.name)).collect(),
            has_flashes: effect.kinds.iter().any(|kind| kind.birth.flash),
            has_scaled_lives: scales.iter().any(|by| by.life.is_some()),
            has_bands: effect
                .kinds
                .iter()
                .any(|kind| kind.look.ribbon.is_some() || kind.recycle_at.is_some()),
            light_tints: effect.lights.iter().map(|light| index(&light.tint)).collect(),
            tracked_spaces: [Space::World, Space::Local].into_iter().filter(is_tracked).collect(),
            needs_travel: effect.kinds.iter().enumerate().any(needs_travel),
            keeps_birth_scale: spaces.contains(&Space::World),
            spaces,
            has_host_colliders: colliders.any(|collider| collider.shape == Volume::Host {}),
            has_bursts: effect.kinds.iter().any(|kind| !kind.birth.bursts.is_empty()),
            streams: streams.filter(|stream| !stream.density.is_zero()).collect(),
            has_own_motion,
            parameters,
            scales,
            lineage,
            effect: effect.into(),
        }
    }

    /// The place among the kinds of the one with this name.
    pub fn kind_named(&self, name: &str) -> Result<usize> {
        let names = || self.effect.kinds.iter().map(|kind| kind.name.as_str());
        let unknown =
            || Error::Invalid(format!("the effect has no kind \"{name}\"{}", nearest(name, names())));
        names().position(|known| known == name).ok_or_else(unknown)
    }

    /// Doubles what it assumes of collisions and of immortals' lives. Returns false once that can do no more.
    pub fn assume_more(&mut self) -> bool {
        const MOST_CAUTION: f64 = 4096.0;
        let caution = self.lifetimes.assumptions.caution;
        let assumptions =
            Assumptions { caution: (2.0 * caution).min(MOST_CAUTION), ..self.lifetimes.assumptions };
        self.lifetimes = Lifetimes::of(&self.effect, &self.lineage, assumptions).into();
        caution < MOST_CAUTION
    }

    /// Whether an instance has births of its own, and not only those that the host asks for.
    pub(super) fn emits(&self) -> bool {
        self.has_bursts || !self.streams.is_empty()
    }

    /// The age at which an instance stops emitting by itself.
    #[inline]
    pub(super) fn end(&self, seed: u32) -> f64 {
        /// Steps include their start but not their end, so emission must outlast its last burst.
        const INSTANT: f64 = 1e-6;
        match self.duration(seed) {
            Some(duration) if !self.effect.looping => duration,
            None if !self.lifetimes.has_immortals
                && self.effect.lights.iter().all(|light| light.end.is_some()) =>
            {
                let end = |kind: usize| self.effect.kinds[kind].birth.end.map_or(f64::INFINITY, f64::from);
                let streams = self.streams.iter().map(|stream| end(stream.kind)).fold(0.0, f64::max);
                let bursts = self.bursts(seed).filter(|_| streams.is_finite());
                bursts.map(|(kind, timing)| end(kind).min(timing.last() + INSTANT)).fold(streams, f64::max)
            }
            _ => f64::INFINITY,
        }
    }

    pub(super) fn prewarm(&self, seed: u32) -> f32 {
        self.effect.prewarm.pick(scramble(!seed))
    }

    pub fn duration(&self, seed: u32) -> Option<f64> {
        self.effect.duration.map(|duration| duration.pick(scramble(seed)).into())
    }

    pub(super) fn timeline(&self, kind: usize, seed: u32) -> Timeline<'_> {
        Timeline::new(&self.effect.kinds[kind].birth, self.duration(seed), self.effect.looping)
    }

    pub fn bursts(&self, seed: u32) -> impl Iterator<Item = (usize, Timing)> {
        self.effect.kinds.iter().enumerate().flat_map(move |(index, kind)| {
            let timing = move |(number, burst)| {
                (index, Timing::new(burst, kind.birth.start, Source::Burst(number).key(seed, index)))
            };
            kind.birth.bursts.iter().enumerate().map(timing)
        })
    }
}

/// The most by which a parameter multiplies that value of any kind, or 1.
pub fn largest_factor(
    scales: &[ScaleIndices],
    parameters: &[Vec4],
    of: fn(&ScaleIndices) -> Option<usize>,
) -> f32 {
    scales.iter().filter_map(of).map(|index| parameters[index].x).fold(1.0, f32::max)
}

/// A burst, with its random times drawn for one instance.
pub struct Timing {
    pub key: u32,
    pub count: Range,
    pub first: f64,
    pub every: f64,
    times: f64,
}

impl Timing {
    fn new(burst: &Burst, start: f32, key: u32) -> Self {
        let times = burst.times.map_or(f32::INFINITY, |times| times.pick(scramble(key ^ 1)).round());
        Self {
            key,
            count: burst.count,
            first: f64::from(start) + f64::from(burst.time.pick(scramble(key))),
            every: burst.every.map_or(1.0, |every| every.pick(scramble(!key)).into()),
            times: if burst.every.is_some() { times.into() } else { 1.0 },
        }
    }

    fn last(&self) -> f64 {
        self.first + self.every * (self.times - 1.0)
    }

    /// When it first fires at or after `time`, which is infinite if it never does.
    pub fn next_from(&self, time: f64) -> f64 {
        let fired = self.fired_before(time) as f64;
        if fired < self.times { self.first + fired * self.every } else { f64::INFINITY }
    }

    /// How many times it has fired before `time`.
    pub fn fired_before(&self, time: f64) -> i64 {
        round_up(((time - self.first) / self.every).min(self.times))
    }
}

/// Not below 0. `f64::ceil` is a library call on plain x86-64, and this runs for every instance in every frame.
pub fn round_up(value: f64) -> i64 {
    let whole = value as i64;
    whole.saturating_add(i64::from((whole as f64) < value)).max(0)
}
