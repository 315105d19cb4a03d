//! Which births there is memory for. Instances ask in order of priority.

use std::collections::HashMap;

use super::effect::LoadedEffect;
use crate::emission::Demand;
use crate::handle::EffectId;

/// Over all the instances of one effect, with a budget or without.
const MAX_PARTICLES: u64 = 1 << 30;

/// In bytes.
pub struct Budget {
    /// What no particle may still be using.
    free: f64,
    /// What is not reserved, or wanted by the instances so far. The rest of them must shrink to fit it.
    unclaimed: f64,
    /// How much of each effect's reserve, in particles, its instances so far want.
    claimed_reserves: HashMap<EffectId, f64>,
}

/// What an instance holds, in particles.
#[derive(Clone, Copy, Default)]
pub struct Holding {
    pub room: f64,
    /// [`Forecast::particles`](crate::emission::Forecast::particles), without this step.
    pub steady: f64,
    pub extra: f64,
}

/// The most particles that an instance can have.
#[derive(Clone, Copy)]
pub struct Allowance {
    /// Now, and once those that it has are dead.
    now: f64,
    later: f64,
    capacity: f64,
}

impl Budget {
    pub fn new<'a>(bytes: u64, effects: impl Iterator<Item = &'a LoadedEffect>, leaving: u64) -> Self {
        let (mut free, mut unclaimed) = (bytes as f64 - leaving as f64, bytes as f64);
        for effect in effects {
            free -= effect.bytes() as f64;
            unclaimed -= (u64::from(effect.reserved) * effect.compiled.bytes_for_particle) as f64;
        }
        Self { free, unclaimed, claimed_reserves: HashMap::new() }
    }

    /// `wanted` is what the instance would have if it got all its births.
    pub fn claim(&mut self, id: EffectId, effect: &LoadedEffect, held: Holding, wanted: f64) -> Allowance {
        let (each, unlimited) =
            (effect.compiled.bytes_for_particle as f64, Allowance::without_budget(effect, held));
        let wanted = wanted.min(unlimited.capacity).max(held.room);
        let mut reserve = 0.0;
        if effect.reserved > 0 {
            let claimed = self.claimed_reserves.entry(id).or_default();
            reserve = wanted.min(f64::from(effect.reserved) - *claimed);
            *claimed += reserve;
        }
        let now = held.room + effect.unused_reserve() as f64 + (self.free.max(0.0) / each).floor();
        let later = reserve + self.unclaimed.max(0.0) / each;
        // What could never fit would otherwise shut out all that come after it, and gain nothing.
        self.unclaimed -= (wanted.min(later) - reserve) * each;
        Allowance { now: now.min(unlimited.now), later, ..unlimited }
    }

    /// Notes that an effect's bytes have changed.
    pub fn spend(&mut self, before: u64, after: u64) {
        self.free -= after as f64 - before as f64;
    }
}

impl Allowance {
    #[inline]
    pub fn without_budget(effect: &LoadedEffect, held: Holding) -> Self {
        let now = held.room + MAX_PARTICLES.saturating_sub(effect.held) as f64;
        Self { now, later: f64::INFINITY, capacity: effect.compiled.capacity().into() }
    }

    #[inline]
    pub fn admits(&self, held: Holding, demand: &Demand) -> bool {
        let with = |steady: f64| (steady + held.extra + demand.extra()).ceil().min(self.capacity);
        // Nearly always even the capacity fits, which spares rounding.
        self.capacity <= self.now.min(self.later)
            || (with(held.steady.max(demand.steady())) <= self.now && with(demand.steady()) <= self.later)
    }

    /// One birth in how many it would admit. `margin` is the part of a steady flow that thinning does not lessen.
    pub fn stride(&self, held: Holding, demand: &Demand, margin: f64) -> u32 {
        let margin = margin.min(demand.steady());
        let over = |wanted: f64, room: f64| if wanted > 0.0 { wanted / room.max(0.0) } else { 0.0 };
        let all = over(
            demand.steady() - margin + demand.extra(),
            self.now.min(self.later).floor() - held.extra - margin,
        );
        all.max(over(demand.extra(), self.now - held.steady - held.extra)).ceil().max(2.0) as u32
    }
}
