//! How many particles an instance can have alive, worked out from its births.
//!
//! Only the GPU knows how many live, and its answer is frames late. This bound is what lets a pool grow before a
//! birth would be dropped, and shrink without losing a particle.

use super::EmitterRequest;
use super::window::{Merge, Window};
use crate::effect::groups::ByGroup;
use crate::effect::lifetimes::Lifetimes;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Load {
    /// The highest multiplier of the effect's rates, and the particles that they then keep alive.
    rate: f64,
    steady: f64,
    /// The room for the kinds that are recycled, once any of those has been born.
    recycled: f64,
    /// All other births, and the particles that come of them.
    births: f64,
    extra: f64,
    /// How many of those are in each group of kinds.
    extra_by_group: ByGroup<f32>,
}

impl Merge for Load {
    fn adds_up(&self) -> bool {
        self.births > 0.0 || self.extra > 0.0
    }

    fn merge(self, other: Self) -> Self {
        Self {
            rate: self.rate.max(other.rate),
            steady: self.steady.max(other.steady),
            recycled: self.recycled.max(other.recycled),
            births: self.births + other.births,
            extra: self.extra + other.extra,
            extra_by_group: std::array::from_fn(|group| {
                self.extra_by_group[group] + other.extra_by_group[group]
            }),
        }
    }
}

/// The room that one step's births take.
#[derive(Clone, Copy, Debug, Default)]
pub struct Demand {
    passing: Load,
    reach: f64,
    /// Of families that only the instance's end removes.
    lasting: Load,
    /// For how many seconds the recycled kinds need their room.
    recycled_reach: f64,
    recycled: f64,
}

impl Demand {
    /// Each request comes with whether it is part of the effect's steady flow, whose multiplier is `rate`.
    #[inline]
    pub fn of(
        requests: impl Iterator<Item = (EmitterRequest, bool)>,
        rate: f64,
        lifetimes: &Lifetimes,
    ) -> Self {
        let mut demand = Self::default();
        for (request, is_flow) in requests.filter(|(request, _)| request.count > 0) {
            let (kind, births) = (&lifetimes.kinds[request.kind()], f64::from(request.count));
            let extra_by_group: ByGroup<f32> = kind.family_by_group.map(|family| family * births as f32);
            let counted = Load { births, extra: births * kind.family, extra_by_group, ..Load::default() };
            if kind.reach_if_recycled.is_some() {
                (demand.recycled, demand.recycled_reach) =
                    (lifetimes.recycled, demand.recycled_reach.max(kind.expected_reach));
            }
            let reach: f64 = kind.reach_if_recycled.unwrap_or(kind.expected_reach);
            if kind.reach_if_recycled == Some(0.0) {
                continue;
            }
            if reach.is_finite() {
                let is_flow: bool = is_flow && kind.reach_if_recycled.is_none();
                let steady = Load { rate, steady: steady(rate, lifetimes), ..Load::default() };
                demand.passing = demand.passing.merge(if is_flow { steady } else { counted });
                demand.reach = demand.reach.max(reach);
            } else {
                demand.lasting = demand.lasting.merge(counted);
            }
        }
        demand
    }

    pub fn steady(&self) -> f64 {
        self.passing.steady + self.recycled
    }

    pub fn extra(&self) -> f64 {
        self.passing.extra + self.lasting.extra
    }
}

fn steady(rate: f64, lifetimes: &Lifetimes) -> f64 {
    if rate > 0.0 { rate * lifetimes.flow + lifetimes.flow_margin } else { 0.0 }
}

#[derive(Clone, Debug, Default)]
pub struct Forecast {
    loads: Window<Load>,
    /// What follows from those, which is needed in every step but seldom changes: the steady flow's particles, the room for the kinds
    /// that are recycled, and all other particles; and the most particles in each group of kinds.
    totals: [f64; 3],
    by_group: ByGroup<u32>,
}

impl Forecast {
    /// With those of a step that is yet to be [added](Self::add): the steady flow's particles, and all others.
    #[inline]
    pub fn particles(&self, demand: &Demand) -> [f64; 2] {
        let [steady, recycled, extra] = self.totals;
        [steady.max(demand.passing.steady) + recycled.max(demand.recycled), extra + demand.extra()]
    }

    /// The most particles in each group of kinds.
    pub fn by_group(&self) -> ByGroup<u32> {
        self.by_group
    }

    fn sum_up(&mut self, lifetimes: &Lifetimes) {
        let held: Load = self.loads.total().unwrap_or_default();
        self.totals = [held.steady, held.recycled, held.extra];
        let flows = [held.rate * lifetimes.flow, lifetimes.flow_margin * f64::from(held.rate > 0.0)]
            .map(|it| it as f32);
        self.by_group = std::array::from_fn(|group| {
            let [of_flow, of_margin] = lifetimes.flow_shares[group];
            let recycled: f32 = lifetimes.recycled_by_group[group] * f32::from(held.recycled > 0.0);
            let most: f32 = flows[0] * of_flow + flows[1] * of_margin + recycled + held.extra_by_group[group];
            // This allows for the rounding of the sums.
            (most * 1.001 + 0.999) as u32
        });
    }

    /// `now` is the end of the step.
    #[inline]
    pub fn add(&mut self, demand: &Demand, now: f64, lifetimes: &Lifetimes) {
        let mut has_changed: bool = self.loads.expire(now);
        if demand.reach > 0.0 {
            has_changed |= self.loads.add(demand.passing, now, demand.reach);
        }
        if demand.recycled > 0.0 {
            has_changed |= self.loads.add(
                Load { recycled: demand.recycled, ..Load::default() },
                now,
                demand.recycled_reach,
            );
        }
        if demand.lasting.births > 0.0 {
            has_changed |= self.loads.add(demand.lasting, now, f64::INFINITY);
        }
        if has_changed {
            self.sum_up(lifetimes);
        }
    }

    pub fn is_empty_at(&self, time: f64) -> bool {
        self.loads.is_empty_at(time)
    }

    /// Allows for the births so far having other lives and other children from now on.
    pub fn revise(&mut self, lifetimes: &Lifetimes) {
        let family = lifetimes.kinds.iter().map(|kind| kind.family).fold(1.0, f64::max);
        let reach = lifetimes.kinds.iter().map(|kind| kind.expected_reach).fold(0.0, f64::max);
        self.loads.revise(reach, |load| {
            load.steady = load.steady.max(steady(load.rate, lifetimes));
            load.recycled = load.recycled.max(lifetimes.recycled * f64::from(load.recycled > 0.0));
            load.extra = load.extra.max(load.births * family);
            // The kinds may be in other groups now.
            load.extra_by_group.fill((load.steady + load.extra) as f32);
        });
        self.sum_up(lifetimes);
    }
}
