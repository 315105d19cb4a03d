//! An instance's part of one pool.

use smallvec::SmallVec;

use super::effect::LoadedEffect;
use super::pool::{Pool, PoolKey, Pools};
use super::slots::Owner;
use crate::effect::groups::ByGroup;
use crate::effect::lifetimes::Lifetimes;
use crate::emission::{BirthTraits, Demand, Forecast, Span};

/// Beyond this many, births take the slot whose traits are the most like theirs.
const MAX_SLOTS: usize = 256;
/// How far a scale that is only passing may be from that of its slot.
const SCALE_TOLERANCE: f32 = 0.01;

pub struct Lane {
    pub pool: PoolKey,
    /// A particle keeps its [`BirthTraits`] by its slot. All are counted in the first.
    pub slots: SmallVec<[TraitSlot; 1]>,
    pub forecast: Forecast,
    /// The most particles that it can have alive.
    pub room: u32,
    /// Its part of the instance's capacity.
    pub capacity: u32,
    /// Room that it keeps until a time, whatever its capacity has become.
    pub kept: (u32, f64),
    /// What the births of the step that is being planned need.
    pub demand: Demand,
    pub births: u64,
    pub is_ending: bool,
    /// Its effect's place among the effects of its pool, in that step.
    pub effect_in_pool: u32,
}

#[derive(Clone, Copy)]
pub struct TraitSlot {
    pub index: u32,
    pub traits: BirthTraits,
    /// When its last particle is dead.
    pub expires: f64,
}

impl TraitSlot {
    pub fn has_expired(&self, span: &Span) -> bool {
        span.seconds > 0.0 && span.simulated > self.expires
    }
}

impl Lane {
    pub fn new(pool: PoolKey) -> Self {
        Self {
            pool,
            slots: SmallVec::new(),
            forecast: Forecast::default(),
            room: 0,
            capacity: 0,
            kept: (0, 0.0),
            demand: Demand::default(),
            births: 0,
            is_ending: false,
            effect_in_pool: 0,
        }
    }

    /// With a demand, were there no capacity.
    #[inline]
    pub fn wanted(&self, demand: &Demand) -> f64 {
        self.forecast.particles(demand).iter().sum()
    }

    #[inline]
    pub fn set_room(&mut self, room: u32, pool: &mut Pool, effect: &mut LoadedEffect) {
        for held in [&mut pool.held, &mut effect.held] {
            *held = *held - u64::from(self.room) + u64::from(room);
        }
        self.room = room;
    }

    /// The most particles that it has in each group of kinds, once a step has been [noted](Self::advance).
    #[inline]
    pub fn room_by_group(&self, span: &Span) -> ByGroup<u32> {
        let is_revised: bool = self.is_revised(span);
        self.forecast.by_group().map(|most| if is_revised { self.room } else { most.min(self.room) })
    }

    /// Whether it may still have particles from before it was [revised](Self::revise).
    pub fn is_revised(&self, span: &Span) -> bool {
        span.simulated - span.seconds <= self.kept.1 && self.kept.0 > 0
    }

    /// The slot for births that are all dead by `expires`. `None` if it needs another, and may not take one.
    #[inline]
    pub fn slot_for(
        &mut self,
        traits: BirthTraits,
        expires: f64,
        pool: &mut Pool,
        owner: Owner,
        max_slots: usize,
    ) -> Option<u32> {
        let tolerance = if traits.is_passing { SCALE_TOLERANCE } else { 0.0 };
        let scale_gap =
            |slot: &TraitSlot| (slot.traits.scale / traits.scale).max(traits.scale / slot.traits.scale) - 1.0;
        let found = self
            .slots
            .iter()
            .rposition(|slot| slot.traits.color == traits.color && scale_gap(slot) <= tolerance);
        let index = found.or_else(|| {
            if self.slots.len() < MAX_SLOTS && pool.slots.states.len() < max_slots {
                self.slots.push(TraitSlot { index: pool.slots.take(owner), traits, expires });
                return Some(self.slots.len() - 1);
            }
            let gap = |&index: &usize| {
                scale_gap(&self.slots[index]) + self.slots[index].traits.color.distance(traits.color)
            };
            (0..self.slots.len()).min_by(|a, b| gap(a).total_cmp(&gap(b)))
        })?;
        let slot = &mut self.slots[index];
        slot.expires = slot.expires.max(expires);
        Some(slot.index)
    }

    /// Whether none of its particles outlives a step in which it has no births.
    #[inline]
    pub fn is_over(&self, span: &Span, lifetimes: &Lifetimes) -> bool {
        span.is_finished
            || self.slots.is_empty()
            || (!lifetimes.has_immortals && self.forecast.is_empty_at(span.caught_up()))
    }

    /// Notes that a step has been recorded, in which it did not end.
    #[inline]
    pub fn advance(&mut self, span: &Span, lifetimes: &Lifetimes, pool: &mut Pool) {
        self.forecast.add(&self.demand, span.simulated, lifetimes);
        // The first stays, since all are counted in it.
        if self.slots.len() > 1 {
            let first = self.slots[0].index;
            self.slots.retain(|slot| {
                let stays = slot.index == first || !slot.has_expired(span);
                if !stays {
                    pool.slots.release(slot.index);
                }
                stays
            });
        }
    }

    /// Allows for its particles having other lives and other children from `now` on.
    pub fn revise(&mut self, lifetimes: &Lifetimes, now: f64) {
        let reach = lifetimes.kinds.iter().map(|kind| kind.reach).fold(0.0, f64::max);
        self.forecast.revise(lifetimes);
        self.slots.iter_mut().for_each(|slot| slot.expires = slot.expires.max(now + reach));
        self.kept = (self.room, self.kept.1.max(now + reach));
    }

    /// Leaves its pool for a [`fork`](Pool::fork) of it.
    pub fn move_to_fork(&mut self, fork: PoolKey, pools: &mut Pools) {
        let (old, room) = (&mut pools[std::mem::replace(&mut self.pool, fork)], u64::from(self.room));
        self.slots.iter().for_each(|slot| old.slots.release(slot.index));
        (old.held, old.leaving) = (old.held - room, old.leaving + room);
        let new = &mut pools[fork];
        (new.held, new.leaving) = (new.held + room, new.leaving - room);
    }

    /// Gives up its slots and its room. Its particles go with the next step.
    pub fn close(mut self, pool: &mut Pool, effect: &mut LoadedEffect) {
        pool.leaving += u64::from(self.room);
        self.set_room(0, pool, effect);
        self.slots.iter().for_each(|slot| pool.slots.release(slot.index));
    }
}
