//! Takes one instance's step to the pools: admits its births, finds them lanes, and fills in its slots.

use std::sync::Arc;

use glam::Vec4;
use smallvec::SmallVec;

use super::budget::{Allowance, Budget, Holding};
use super::effect::{LoadedEffect, Placed};
use super::frame::DrawableEffect;
use super::lane::Lane;
use super::pool::{Pool, PoolKey, Pools};
use super::slots::Owner;
use crate::effect::feature::Feature;
use crate::emission::{
    Births, Demand, EmitterRequest, INSTANCE_ENDS, Instance, InstanceState, KIND_BITS, Progress, Span,
    TimedBirths, World,
};
use crate::handle::EffectId;
use crate::shaders::constants::{HOST_SHAPE_ROWS, SLICES_A_SECOND};
use crate::shaders::{EffectTable, Placements};

/// An instance that is short of capacity still tries twice that in births, and at least this many.
const LEAST_BIRTHS_TRIED: u32 = 1 << 16;
/// And its parents' requests are allowed for up to this many times its capacity.
const MOST_TURNOVER_WHEN_CAPPED: f64 = 4.0;

/// What holds for all the instances of a step.
pub struct Router<'a> {
    pub pools: &'a mut Pools,
    pub world: &'a World,
    pub placements: &'a dyn Placements,
    pub placements_version: u64,
    /// No two attempts at a step share it.
    pub attempt: u64,
    pub budget: Option<Budget>,
    /// The most slots of one pool.
    pub max_slots: usize,
    pub captures: bool,
}

/// One instance in one step.
pub struct Route<'a> {
    pub owner: Owner,
    pub instance: &'a Instance,
    pub span: &'a Span,
    pub effect: &'a mut LoadedEffect,
    pub lanes: &'a mut SmallVec<[Lane; 1]>,
    /// Zeros if the host has given it no birthplaces.
    pub host_shape: [Vec4; HOST_SHAPE_ROWS as usize],
}

impl Router<'_> {
    /// Returns how many of the births are dropped.
    #[inline]
    pub fn route(&mut self, route: &mut Route, births: &mut Births) -> u64 {
        let (bytes, asked) = (route.effect.bytes(), total(births));
        for lane in route.lanes.iter_mut() {
            (lane.demand, lane.births) = (Demand::default(), 0);
            let slots = &mut self.pools[lane.pool].slots;
            lane.slots.iter_mut().for_each(|slot| slot.index = slots.move_down(slot.index, route.owner));
        }
        if asked > 0 || self.budget.is_some() {
            let demand = self.admit(route, births);
            self.deal(route, births, &demand);
        }
        let mut placed = 0;
        for index in 0..route.lanes.len() {
            placed += route.lanes[index].births;
            self.publish(route, index, &births.progress);
        }
        self.budget.iter_mut().for_each(|budget| budget.spend(bytes, route.effect.bytes()));
        asked - placed
    }

    /// Thins the births to what there is memory for.
    #[inline]
    fn admit(&mut self, route: &Route, births: &mut Births) -> Demand {
        let (lifetimes, capacity) = (&*route.instance.lifetimes, route.effect.compiled.capacity());
        let demand_of = |births: &Births| {
            Demand::of(
                births.requests.iter().map(|each| (each.request, each.is_flow)),
                births.rate,
                lifetimes,
            )
        };
        let mut tried = capacity.saturating_mul(2).max(LEAST_BIRTHS_TRIED);
        for TimedBirths { request, .. } in &mut births.requests {
            if request.count > tried {
                *request = request.limited(tried);
            }
            tried -= request.count;
        }

        let held = route.lanes.iter().fold(Holding::default(), |held, lane| {
            let [steady, extra] = lane.forecast.particles(&Demand::default());
            Holding {
                room: held.room + f64::from(lane.room),
                steady: held.steady + steady,
                extra: held.extra + extra,
            }
        });
        let mut demand = demand_of(births);
        let allowance = match &mut self.budget {
            Some(budget) => {
                // A slow flow has births in few steps, but wants its room in all.
                let steady = births.rate * lifetimes.flow
                    + lifetimes.flow_margin * f64::from(births.rate > 0.0)
                    + lifetimes.recycled;
                budget.claim(
                    route.owner.effect,
                    route.effect,
                    held,
                    (steady + held.extra + demand.extra()).ceil(),
                )
            }
            None => Allowance::without_budget(route.effect, held),
        };
        if !allowance.admits(held, &demand) {
            let stride = allowance.stride(held, &demand, lifetimes.flow_margin + lifetimes.recycled);
            births.requests.iter_mut().for_each(|each| each.request = each.request.thinned(stride));
            births.rate /= f64::from(stride);
            demand = demand_of(births);
            if !allowance.admits(held, &demand) {
                births.requests.clear();
                demand = Demand::default();
            }
        }
        demand
    }

    /// Shares the births among as many lanes as it takes for each to fit a pool.
    #[inline]
    fn deal(&mut self, route: &mut Route, births: &Births, whole: &Demand) {
        let (lifetimes, capacity) = (&*route.instance.lifetimes, route.effect.compiled.capacity());
        let max_room: u32 = route.effect.compiled.max_room;
        // With a little to spare, since a share is rounded up.
        let parts =
            ((whole.steady() + whole.extra()).min(capacity.into()) as u32).div_ceil(max_room - max_room / 16);
        for part in 0..parts {
            let share =
                |each: &TimedBirths| if parts == 1 { each.request } else { each.request.dealt(part, parts) };
            let demand = match parts {
                1 => *whole,
                _ => Demand::of(
                    births.requests.iter().map(|each| (share(each), each.is_flow)),
                    births.rate / f64::from(parts),
                    lifetimes,
                ),
            };
            let Some(index) = self.lane_for(route, &demand, capacity.div_ceil(parts)) else { continue };
            let lane = &mut route.lanes[index];
            let pool = &mut self.pools[lane.pool];
            for each in &births.requests {
                let request = share(each);
                let expires = route.span.simulated + lifetimes.kinds[request.kind()].reach;
                if request.count > 0
                    && let Some(slot) = lane.slot_for(each.traits, expires, pool, route.owner, self.max_slots)
                {
                    pool.input
                        .requests
                        .push(EmitterRequest { owner: slot << KIND_BITS | request.owner, ..request });
                    lane.births += u64::from(request.count);
                }
            }
        }
    }

    /// A lane that has no births in this step yet, and room for these.
    #[inline]
    fn lane_for(&mut self, route: &mut Route, demand: &Demand, most: u32) -> Option<usize> {
        let held: u32 = route.lanes.iter().map(|lane| lane.room).sum();
        let (max_room, id, compiled) =
            (route.effect.compiled.max_room, route.owner.effect, &route.effect.compiled);
        let capacity = |room: u32| most.min(compiled.capacity().saturating_sub(held - room));
        // An estimate is no bound, but a capacity in the file is.
        let takes_all = route.instance.lifetimes.is_estimate && compiled.schedule.effect.capacity.is_some();
        let room_for = |wanted: f64, room: u32| {
            if takes_all { capacity(room) } else { round_up(wanted).min(capacity(room)) }
        };

        let found = route.lanes.iter().enumerate().find_map(|(index, lane)| {
            let room = room_for(lane.wanted(demand), lane.room).max(lane.room);
            let fits = room == lane.room
                || self.pools[lane.pool].held + u64::from(room - lane.room) <= max_room.into();
            (fits && lane.births == 0).then(|| (index, room, capacity(lane.room)))
        });
        let (index, room, capacity) = found.or_else(|| {
            let (room, capacity) = (room_for(demand.steady() + demand.extra(), 0).min(max_room), capacity(0));
            (room > 0 && demand.steady() + demand.extra() > 0.0).then_some((
                route.lanes.len(),
                room,
                capacity,
            ))
        })?;
        if index == route.lanes.len() {
            route.lanes.push(Lane::new(self.pool_for(id, route.effect, room)));
        }
        let lane = &mut route.lanes[index];
        (lane.demand, lane.capacity) = (*demand, capacity);
        lane.set_room(room, &mut self.pools[lane.pool], route.effect);
        Some(index)
    }

    /// A pool with space for `room` more particles of the effect.
    pub fn pool_for(&mut self, id: EffectId, effect: &mut LoadedEffect, room: u32) -> PoolKey {
        let (tenancy, max_room, max_slots) =
            (effect.compiled.tenancy(id), u64::from(effect.compiled.max_room), self.max_slots);
        let suits = |pool: &Pool| {
            pool.tenancy == tenancy
                && pool.held + u64::from(room) <= max_room
                && pool.slots.states.len() < max_slots
        };
        let home = effect.home.filter(|&home| self.pools.get(home).is_some_and(suits));
        let found = home.or_else(|| self.pools.iter().find_map(|(key, pool)| suits(pool).then_some(key)));
        *effect.home.insert(found.unwrap_or_else(|| self.pools.insert(Pool::new(tenancy, self.captures))))
    }

    /// Tells a lane's pool what the lane does in this step.
    #[inline]
    fn publish(&mut self, route: &mut Route, index: usize, progress: &Progress) {
        let placed = self.place(route.owner.effect, route.effect, route.lanes[index].pool);
        let Route { instance, span, .. } = *route;
        let (lane, lifetimes) = (&mut route.lanes[index], &*instance.lifetimes);
        let pool = &mut self.pools[lane.pool];

        let wanted = lane.wanted(&lane.demand);
        let is_unbounded = lifetimes.is_estimate && route.effect.compiled.schedule.effect.capacity.is_some();
        let is_capped = is_unbounded || wanted > lane.capacity.into();
        // A forecast only falls by itself, but one that was revised may have risen.
        let most = lane
            .capacity
            .min(lane.room + u64::from(route.effect.compiled.max_room).saturating_sub(pool.held) as u32);
        let room = if is_unbounded { most } else { round_up(wanted).min(most) };
        let is_revised = lane.is_revised(span);
        let kept = if is_revised { lane.kept.0 } else { 0 };
        lane.set_room(room.max(kept).max(1), pool, route.effect);

        let other_bytes: u64 = u64::from(lane.room) * route.effect.compiled.bytes_beside(pool);
        let (compiled, input) = (&route.effect.compiled, &mut pool.input);
        let textures = route.effect.table.iter().flat_map(|(_, table)| &table.texture_rows);
        let parameter_row = instance.parameter_rows().map_or(placed.default_parameters, |rows| {
            input.table.add_rows(rows.iter().chain(textures).copied())
        });
        // Shaders find all these rows by counting back from the first band's.
        if compiled.schedule.needs_travel {
            input.table.add_rows(span.travel_rows());
        }
        if compiled.schedule.needs_travel || compiled.effort.has(Feature::HostShape) {
            input.table.add_rows(route.host_shape);
        }
        let ribbon_row = input.table.add_rows(progress.bands.iter().map(|band| band.row()));
        let is_ending = lane.births == 0 && lane.is_over(span, lifetimes);
        let state = InstanceState {
            kinds: placed.first_kind << KIND_BITS | (compiled.schedule.effect.kinds.len() as u32 - 1),
            parameter_row,
            ribbon_row,
            counter: lane.slots.first().map_or(0, |slot| slot.index),
            capacity: if is_capped { lane.capacity.min(lane.room) } else { u32::MAX },
            ..instance.state(span, &compiled.schedule)
        };
        for slot in &lane.slots {
            let is_ending = is_ending || (lane.slots.len() > 1 && slot.has_expired(span));
            let flags = if is_ending { state.flags | INSTANCE_ENDS } else { state.flags };
            let (tint, birth_scale) = (state.tint * slot.traits.color, slot.traits.scale);
            pool.slots.states[slot.index as usize] = InstanceState { tint, birth_scale, flags, ..state };
        }
        (lane.is_ending, lane.effect_in_pool) = (is_ending, placed.index);

        input.has_work |= is_ending || span.seconds > 0.0 || lane.births > 0;
        input.work.longest = input.work.longest.max(span.seconds as f32);
        let (effort, room) = (&compiled.effort, f64::from(lane.room));
        input.other_bytes += other_bytes;
        input.carriers += u64::from(lane.room) * compiled.following_kinds;
        input.list_bytes += u64::from(lane.room) * compiled.list_bytes;
        if effort.has(Feature::Slices) {
            input.work.longest_sliced = input.work.longest_sliced.max(span.seconds as f32);
            input.work.sliced_particle_seconds += room * span.seconds;
        }
        if effort.requests_in_slice > 0 {
            // Each request has a child, and each particle of a generation is alive at the end of some short life.
            let lives = (span.seconds / compiled.shortest_life).ceil().max(1.0);
            let lives = if is_capped { lives.min(MOST_TURNOVER_WHEN_CAPPED) } else { lives };
            let slices = (span.seconds * f64::from(SLICES_A_SECOND)).ceil();
            let in_life: f64 = 2.0 + f64::from(compiled.schedule.reports_births);
            let most = room * if effort.has(Feature::Reports) { in_life * lives + slices } else { lives };
            // Once its effect has been replaced, nothing is known of when its older particles die.
            let usual = if is_revised { most } else { wanted.max(room) * lifetimes.request_share };
            input.work.requests.add(usual, most, span.seconds);
        }
        input.is_capped |= is_capped;
        if is_capped && self.captures {
            let children = if effort.child_kinds > 0 { lane.room.max(1024) } else { 0 };
            input.excess +=
                (lane.births + u64::from(children)).min(if is_unbounded { u64::MAX } else { wanted as u64 });
        }
    }

    /// Where an effect is among a pool's inputs. The first lane to ask puts it there.
    #[inline]
    fn place(&mut self, id: EffectId, effect: &mut LoadedEffect, key: PoolKey) -> Placed {
        let LoadedEffect { compiled, table, placed: (attempt, places), .. } = effect;
        if std::mem::replace(attempt, self.attempt) != self.attempt {
            places.clear();
        }
        if let Some(&(_, placed)) = places.iter().find(|&&(pool, _)| pool == key) {
            return placed;
        }
        table.take_if(|(version, _)| *version != self.placements_version);
        let pack = || {
            Arc::new(EffectTable::new(
                &compiled.schedule,
                &compiled.analysis.kinds,
                self.world,
                self.placements,
            ))
        };
        let (input, (_, table)) =
            (&mut self.pools[key].input, table.get_or_insert_with(|| (self.placements_version, pack())));
        let placed = Placed {
            index: input.effects.len() as u32,
            first_kind: input.table.add_effect(table.clone()),
            default_parameters: input
                .table
                .add_rows(compiled.schedule.parameters.iter().chain(&table.texture_rows).copied()),
        };
        input.effects.push(id);
        input.drawable.push(DrawableEffect {
            shaders: compiled.shaders.clone(),
            pieces: compiled.pieces.clone(),
            effect: compiled.schedule.effect.clone(),
        });
        input.reporting_effects += u32::from(compiled.effort.has(Feature::Reports));
        input.work.effort = input.work.effort.merge(compiled.effort);
        input.suspect = input.suspect.or(compiled.schedule.lifetimes.is_estimate.then_some(id));
        places.push((key, placed));
        placed
    }
}

pub fn total(births: &Births) -> u64 {
    births.requests.iter().map(|each| u64::from(each.request.count)).sum()
}

fn round_up(particles: f64) -> u32 {
    (particles + 0.999_999) as u32
}
