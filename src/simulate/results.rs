//! What comes back from the GPU, frames later: counts, events and snapshots.

use std::collections::{BTreeMap, HashMap};

use glam::DVec3;

use super::events::{PendingEvents, keep_fair_shares};
use super::parameters::Overflow;
use super::pool::PoolKey;
use super::slots::Owners;
use super::snapshot::PendingSnapshot;
use super::{Particle, ParticleEvent};
use crate::gpu::{Frame, Readback};
use crate::handle::EffectId;

pub enum Alive {
    /// A `u32`, for a pool of one effect.
    Total(Readback),
    /// A `u32` for each slot.
    BySlot { alive: Readback, dropped: Readback },
}

/// Where a pool's step leaves its results.
pub struct PoolResults {
    pub alive: Alive,
    pub overflow: Overflow,
    /// The effect that the overflow is counted for, and a total.
    pub blamed: Option<EffectId>,
    pub events: Option<PendingEvents>,
    pub owners: Owners,
}

/// Where a whole step leaves them.
#[derive(Default)]
pub struct PendingCounts {
    /// Those with particles. One that stood still has no new results.
    pub(super) pools: Vec<(PoolKey, Option<PoolResults>)>,
    pub(super) dropped: Vec<(EffectId, u64)>,
    pub(super) snapshots: Vec<(EffectId, Vec<PendingSnapshot>)>,
    pub(super) is_coarse: bool,
}

/// The latest that have arrived.
#[derive(Default)]
pub struct Results {
    by_pool: HashMap<PoolKey, BTreeMap<EffectId, u64>>,
    pub(super) snapshots: HashMap<EffectId, Vec<Particle>>,
    pub events: Vec<ParticleEvent>,
    /// Since the service was made.
    pub dropped: u64,
    pub events_lost: u64,
    pub coarse_steps: u64,
}

impl Results {
    /// Takes in those of a frame that has finished. Returns the births that it dropped.
    pub(super) fn read(
        &mut self,
        frame: &mut Frame,
        pending: PendingCounts,
        shift: DVec3,
        max_events: usize,
    ) -> Vec<(EffectId, u64)> {
        let (mut dropped, mut events, mut earlier) =
            (pending.dropped, Vec::new(), std::mem::take(&mut self.by_pool));
        for (key, results) in pending.pools {
            let Some(results) = results else {
                self.by_pool.extend(earlier.remove_entry(&key));
                continue;
            };
            self.by_pool.insert(key, results.counts(frame, &mut dropped));
            self.events_lost +=
                results.events.map_or(0, |list| list.read(frame, &results.owners, shift, &mut events));
        }
        self.dropped += dropped.iter().map(|(_, count)| count).sum::<u64>();
        self.coarse_steps += u64::from(pending.is_coarse);

        // The GPU lists them in any order. Of one particle's events at one moment, its birth is first and its death is last.
        let rank = |event: &ParticleEvent| {
            (event.instance, event.kind, event.id, std::cmp::Reverse(event.event as u8))
        };
        events
            .sort_by(|(a_left, a), (b_left, b)| b_left.total_cmp(a_left).then_with(|| rank(a).cmp(&rank(b))));
        self.events.extend(events.into_iter().map(|(_, event)| event));
        self.events_lost += keep_fair_shares(&mut self.events, max_events);

        for (effect, pools) in pending.snapshots {
            let mut particles = Vec::new();
            pools.iter().for_each(|pool| pool.read(frame, effect, &mut particles));
            particles.sort_by_key(|particle| {
                (particle.instance, particle.kind, particle.id, particle.age.to_bits())
            });
            self.snapshots.insert(effect, particles);
        }
        dropped
    }

    /// The live particles of each effect in each pool.
    pub(super) fn alive(&self) -> impl Iterator<Item = (EffectId, u64)> {
        self.by_pool.values().flatten().map(|(&effect, &alive)| (effect, alive))
    }

    pub(super) fn alive_of(&self, effect: EffectId) -> u64 {
        self.by_pool.values().filter_map(|effects| effects.get(&effect)).sum()
    }

    pub(super) fn alive_in(&self, pool: PoolKey) -> u64 {
        self.by_pool.get(&pool).map_or(0, |effects| effects.values().sum())
    }
}

impl PoolResults {
    fn counts(&self, frame: &mut Frame, all_dropped: &mut Vec<(EffectId, u64)>) -> BTreeMap<EffectId, u64> {
        let counted: u64 = self.overflow.counted.iter().map(|&word| u64::from(frame.read::<u32>(word))).sum();
        let uncaptured = |&capture: &Readback| {
            let [written, wanted] = frame.read::<[u64; 2]>(capture);
            wanted.saturating_sub(written)
        };
        let overflow = counted + self.overflow.captures.iter().map(uncaptured).sum::<u64>();
        all_dropped.extend(self.blamed.filter(|_| overflow > 0).zip(Some(overflow)));

        let mut counts = BTreeMap::new();
        match self.alive {
            Alive::Total(total) => counts.extend(self.blamed.zip(Some(frame.read::<u32>(total).into()))),
            Alive::BySlot { alive, dropped } => {
                self.by_effect(frame, alive)
                    .for_each(|(effect, count)| *counts.entry(effect).or_default() += count);
                all_dropped.extend(self.by_effect(frame, dropped));
            }
        }
        counts
    }

    fn by_effect(&self, frame: &mut Frame, slots: Readback) -> impl Iterator<Item = (EffectId, u64)> {
        let slots = frame.read_all::<u32>(slots).zip(&*self.owners).filter(|&(count, _)| count > 0);
        slots.filter_map(|(count, owner)| Some((owner.as_ref()?.effect, count.into())))
    }
}
