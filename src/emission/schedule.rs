//! An effect's timeline: when it emits, and when its bursts fire.

use crate::effect::lineage::Lineage;
use crate::effect::{Burst, Effect, Range};
use crate::hash::{derive, scramble};

/// Each source of a kind numbers its own births, so that ids do not depend on how time is cut into steps.
#[derive(Clone, Copy)]
pub enum Source {
    Rate,
    Distance,
    Request,
    Burst(usize),
}

impl Source {
    pub fn key(self, seed: u32, kind: usize) -> u32 {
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
    decay_time: f32,
    /// Whether something keeps it going for as long as the timeline lasts.
    is_continuous: bool,
}

impl Schedule {
    pub fn new(effect: Effect) -> Self {
        let lineage = Lineage::of(&effect);
        let is_continuous = effect.kinds.iter().any(|kind| {
            kind.is_immortal() || !kind.birth.rate.is_zero() || !kind.birth.per_distance.is_zero()
        });
        Self { decay_time: lineage.decay_time(&effect), is_continuous, lineage, effect }
    }

    pub fn effect(&self) -> &Effect {
        &self.effect
    }

    pub fn lineage(&self) -> &Lineage {
        &self.lineage
    }

    pub(super) fn decay_time(&self) -> f64 {
        self.decay_time.into()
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

    pub fn duration(&self, seed: u32) -> Option<f64> {
        self.effect.duration.map(|duration| duration.pick(scramble(seed)).into())
    }

    pub fn bursts(&self, seed: u32) -> impl Iterator<Item = (usize, Timing)> {
        self.effect.kinds.iter().enumerate().flat_map(move |(index, kind)| {
            let timing =
                move |(number, burst)| (index, Timing::new(burst, Source::Burst(number).key(seed, index)));
            kind.birth.bursts.iter().enumerate().map(timing)
        })
    }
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
    pub fn fired_before(&self, time: f64) -> i64 {
        round_up(((time - self.first) / self.every).min(self.times))
    }
}

/// Not below 0. `f64::ceil` is a library call on plain x86-64, and this runs for every instance in every frame.
pub fn round_up(value: f64) -> i64 {
    let whole = value as i64;
    whole.saturating_add(i64::from((whole as f64) < value)).max(0)
}
