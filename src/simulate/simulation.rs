//! The owner of effects, instances and pools.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use glam::Vec3;
use smallvec::SmallVec;

use super::effect::{CompiledEffect, LoadedEffect};
use super::lane::Lane;
use super::pool::{PoolKey, Pools, Tenancy};
use super::{CounterDraw, EffectStats, HostShape, Particle, PendingCounts, Results};
use crate::asset::DistanceGrid;
use crate::effect::Parameter;
use crate::effect::feature::Feature;
use crate::emission::{Instance, ParameterId, Progress, Schedule, Shine, Span, Transform, UpAxis, World};
use crate::gpu::{Account, Frame, Gpu, Scratch};
use crate::handle::{EffectId, HandleMap, InstanceId, ServiceTag};
use crate::{Result, hash};

pub struct Simulation {
    pub world: World,
    /// The most bytes of all pools.
    pub budget: Option<u64>,
    pub results: Results,
    pub effects: HandleMap<EffectId, LoadedEffect>,
    pub instances: HandleMap<InstanceId, Playing>,
    pub(super) pools: Pools,
    /// How many loaded effects have each tenancy.
    tenants: HashMap<Tenancy, u32>,
    pub(super) scratch: Scratch,
    pub(super) reserving: BTreeSet<EffectId>,
    /// The effects that have lights.
    pub(super) with_lights: BTreeSet<EffectId>,
    pub(super) snapshots_wanted: BTreeSet<EffectId>,
    pub(super) counter_draw: CounterDraw,
    pub(super) max_events: u32,
    pub(super) attempts: u64,
    seed: u32,
    instances_spawned: u64,
}

pub struct Playing {
    pub instance: Instance,
    pub effect: EffectId,
    /// Under a budget, the lowest loses births first; and of equals, the one with the highest number.
    pub priority: i32,
    pub(super) number: u64,
    /// The host's own number, which comes back in its events.
    pub user_data: u64,
    /// Whether it is removed once it has finished.
    pub removes_itself: bool,
    pub host_shape: Option<Box<HostShape>>,
    pub(super) lanes: SmallVec<[Lane; 1]>,
    /// The step that is being planned, and how far it takes the births.
    pub(super) planned: Option<Span>,
    pub(super) progress: Progress,
}

impl Playing {
    pub(super) fn close_lanes(&mut self, pools: &mut Pools, effect: &mut LoadedEffect) {
        self.lanes.drain(..).for_each(|lane| {
            let pool = &mut pools[lane.pool];
            lane.close(pool, effect);
        });
    }

    /// Follows a change of its parameters or its effect.
    pub(super) fn update(&mut self, schedule: &Schedule) {
        if self.instance.update(schedule) {
            self.lanes
                .iter_mut()
                .for_each(|lane| lane.revise(&self.instance.lifetimes, self.instance.simulated()));
        }
    }
}

impl Simulation {
    pub fn new(
        service: ServiceTag,
        seed: u32,
        up: UpAxis,
        counter_draw: CounterDraw,
        max_events: u32,
    ) -> Self {
        Self {
            world: World::new(up, service),
            budget: None,
            results: Results::default(),
            effects: HandleMap::new(service),
            instances: HandleMap::new(service),
            pools: Pools::default(),
            tenants: HashMap::new(),
            scratch: Scratch::new(Account::Stepping),
            reserving: BTreeSet::new(),
            with_lights: BTreeSet::new(),
            snapshots_wanted: BTreeSet::new(),
            counter_draw,
            max_events,
            attempts: 0,
            seed,
            instances_spawned: 0,
        }
    }

    pub fn load(&mut self, compiled: CompiledEffect) -> Result<EffectId> {
        let id = self.effects.insert(LoadedEffect::new(compiled))?;
        *self.tenants.entry(self.effects.get(id)?.compiled.tenancy(id)).or_default() += 1;
        self.note_lights(id);
        Ok(id)
    }

    /// Notes whether an effect that has been loaded, replaced or unloaded has lights.
    fn note_lights(&mut self, id: EffectId) {
        self.with_lights.remove(&id);
        let has_lights: bool =
            self.effects.get(id).is_ok_and(|effect| !effect.compiled.schedule.effect.lights.is_empty());
        self.with_lights.extend(has_lights.then_some(id));
    }

    /// The lights that are on, each with its instance.
    pub fn lights(&self) -> impl Iterator<Item = (InstanceId, Shine)> {
        let effects = self.with_lights.iter().filter_map(|&id| self.effects.get(id).ok());
        effects.flat_map(move |effect| {
            let playing = effect.instances.iter().filter_map(|&id| Some((id, self.instances.get(id).ok()?)));
            playing.flat_map(move |(id, playing)| {
                playing
                    .instance
                    .lights(&effect.compiled.schedule, self.world.up)
                    .map(move |light| (id, light))
            })
        })
    }

    pub fn replace(&mut self, gpu: &Gpu, id: EffectId, compiled: CompiledEffect) -> Result<()> {
        let effect = self.effects.get_mut(id)?;
        let (takes_over, tenancy) = (compiled.can_take_over(&effect.compiled), compiled.tenancy(id));
        let changes_pools = tenancy != effect.compiled.tenancy(id);
        let is_changed = changes_pools || compiled.schedule.effect != effect.compiled.schedule.effect;
        let mut forks = HashMap::<PoolKey, PoolKey>::new();
        for instance in effect.instances.clone() {
            let playing = self.instances.get_mut(instance)?;
            if playing.instance.keep_finished(&effect.compiled.schedule) {
                playing.close_lanes(&mut self.pools, effect);
            } else if !takes_over {
                playing.close_lanes(&mut self.pools, effect);
                playing.instance.restart();
            } else if is_changed {
                playing.instance.forget_bounds();
            }
            for lane in &mut playing.lanes {
                // Its particles die by the old lives or by the new, and its capacity may be less than it holds.
                lane.revise(&playing.instance.lifetimes, playing.instance.simulated());
                if changes_pools {
                    let fork = *forks.entry(lane.pool).or_insert_with(|| {
                        self.pools.insert(self.pools[lane.pool].fork(id, tenancy, gpu.captures()))
                    });
                    lane.move_to_fork(fork, &mut self.pools);
                }
            }
            playing.update(&compiled.schedule);
        }
        *self.tenants.entry(tenancy).or_default() += 1;
        Self::count_out(&mut self.tenants, effect.compiled.tenancy(id));
        (effect.compiled, effect.table) = (compiled, None);
        self.note_lights(id);
        Ok(())
    }

    pub fn unload(&mut self, id: EffectId) -> Result<()> {
        let instances = std::mem::take(&mut self.effects.get_mut(id)?.instances);
        instances.into_iter().try_for_each(|instance| self.remove(instance))?;
        self.reserving.remove(&id);
        self.snapshots_wanted.remove(&id);
        self.results.snapshots.remove(&id);
        // A pool that no loaded effect can be in is not worth keeping.
        let tenancy = self.effects.remove(id)?.compiled.tenancy(id);
        self.note_lights(id);
        if Self::count_out(&mut self.tenants, tenancy) {
            self.pools.retain(|_, pool| pool.tenancy != tenancy);
        }
        Ok(())
    }

    /// Notes that one effect fewer has a tenancy. Returns whether it was the last.
    fn count_out(tenants: &mut HashMap<Tenancy, u32>, tenancy: Tenancy) -> bool {
        let left: u32 = tenants.remove(&tenancy).map_or(0, |count| count - 1);
        tenants.extend((left > 0).then_some((tenancy, left)));
        left == 0
    }

    pub fn reserve(&mut self, id: EffectId, particles: u32) -> Result<()> {
        let effect = self.effects.get_mut(id)?;
        effect.reserved = particles.min(effect.compiled.max_room);
        if particles > 0 {
            self.reserving.insert(id)
        } else {
            self.reserving.remove(&id)
        };
        Ok(())
    }

    pub fn spawn(&mut self, effect: EffectId, transform: Transform) -> Result<InstanceId> {
        let (number, schedule) = (self.instances_spawned, &self.effects.get(effect)?.compiled.schedule);
        let instance = Instance::new(transform, hash::derive(self.seed, number as u32), schedule);
        let playing = Playing {
            instance,
            effect,
            priority: 0,
            number,
            user_data: 0,
            removes_itself: false,
            host_shape: None,
            lanes: SmallVec::new(),
            planned: None,
            progress: Progress::default(),
        };
        let id = self.instances.insert(playing)?;
        self.instances_spawned += 1;
        self.effects.get_mut(effect)?.instances.insert(id);
        Ok(id)
    }

    pub fn remove(&mut self, id: InstanceId) -> Result<()> {
        let mut playing = self.instances.remove(id)?;
        let effect = self.effects.get_mut(playing.effect)?;
        effect.instances.remove(&id);
        playing.close_lanes(&mut self.pools, effect);
        Ok(())
    }

    /// Removes an instance's particles, and starts it over. With an `age`, the next step catches up to that.
    pub fn reset(&mut self, id: InstanceId, age: Option<f64>) -> Result<()> {
        let playing = self.instances.get_mut(id)?;
        match age {
            Some(age) => playing.instance.seek(age),
            None => playing.instance.reset(),
        }
        self.effects.get_mut(playing.effect).map(|effect| playing.close_lanes(&mut self.pools, effect))
    }

    pub fn set_user_data(&mut self, id: InstanceId, user_data: u64) -> Result<()> {
        let playing = self.instances.get_mut(id)?;
        playing.user_data = user_data;
        for lane in &playing.lanes {
            lane.slots
                .iter()
                .for_each(|slot| self.pools[lane.pool].slots.set_user_data(slot.index, user_data));
        }
        Ok(())
    }

    pub fn instance(&self, id: InstanceId) -> Result<(&Playing, &Schedule)> {
        let playing = self.instances.get(id)?;
        Ok((playing, &self.effects.get(playing.effect)?.compiled.schedule))
    }

    pub fn instance_mut(&mut self, id: InstanceId) -> Result<(&mut Playing, &Schedule)> {
        let playing = self.instances.get_mut(id)?;
        let schedule = &self.effects.get(playing.effect)?.compiled.schedule;
        Ok((playing, schedule))
    }

    pub fn set_parameter(&mut self, id: InstanceId, parameter: ParameterId, value: Parameter) -> Result<()> {
        let (playing, schedule) = self.instance_mut(id)?;
        playing.instance.set_parameter(parameter, value, schedule).map(|()| playing.update(schedule))
    }

    /// The particles that are alive may be anywhere in the new level, or have been thrown anywhere by the old.
    pub fn set_level(&mut self, level: Option<(Arc<DistanceGrid>, Transform)>) {
        self.world.level = level;
        for (_, playing) in self.instances.iter_mut() {
            if self.effects.get(playing.effect).is_ok_and(|effect| effect.compiled.effort.has(Feature::Level))
            {
                playing.instance.forget_bounds();
            }
        }
    }

    pub fn shift_origin(&mut self, offset: Vec3) {
        for (_, playing) in self.instances.iter_mut() {
            if let Ok(effect) = self.effects.get(playing.effect) {
                playing.instance.shift(offset, &effect.compiled.schedule);
            }
        }
        self.effects.iter_mut().for_each(|(_, effect)| effect.table = None);
        self.pools.values_mut().for_each(|pool| pool.pending_shift += offset);
        self.results.events.iter_mut().for_each(|event| event.position += offset);
        self.world.shift_origin(offset);
    }

    pub fn request_snapshot(&mut self, id: EffectId) -> Result<()> {
        self.effects.get(id).map(|_| _ = self.snapshots_wanted.insert(id))
    }

    pub fn take_snapshot(&mut self, id: EffectId) -> Result<Option<Vec<Particle>>> {
        self.effects.get(id).map(|_| self.results.snapshots.remove(&id))
    }

    pub fn effect_stats(&self, id: EffectId) -> Result<EffectStats> {
        self.effects.get(id).map(|effect| EffectStats {
            alive: self.results.alive_of(id),
            dropped: effect.dropped,
            bytes: effect.bytes(),
        })
    }

    /// Of the effects that are still loaded.
    pub fn alive(&self) -> u64 {
        self.results
            .alive()
            .filter(|&(effect, _)| self.effects.get(effect).is_ok())
            .map(|(_, alive)| alive)
            .sum()
    }

    pub fn pool_bytes(&self) -> u64 {
        self.pools
            .values()
            .map(|pool| u64::from(pool.room()) * pool.bytes_for_particle + pool.input.other_bytes)
            .sum()
    }

    /// Takes in the results of a frame that has finished.
    pub fn resolve(&mut self, frame: &mut Frame, pending: PendingCounts) {
        for (id, count) in self.results.read(frame, pending, self.world.shift, self.max_events as usize) {
            self.effects.get_mut(id).into_iter().for_each(|effect| effect.dropped += count);
        }
        self.results.snapshots.retain(|&id, _| self.effects.get(id).is_ok());
        self.correct_estimates();
    }

    /// Has the effects whose particles have nearly outgrown an estimate assume more.
    fn correct_estimates(&mut self) {
        for (id, _) in self.results.alive() {
            let Ok(effect) = self.effects.get_mut(id) else { continue };
            let schedule = &mut effect.compiled.schedule;
            let is_guessed =
                schedule.lifetimes.is_estimate && schedule.effect.capacity.is_none() && effect.held > 0;
            if is_guessed && self.results.alive_of(id) * 3 > effect.held * 2 && schedule.assume_more() {
                for &instance in &effect.instances {
                    self.instances.get_mut(instance).into_iter().for_each(|playing| playing.update(schedule));
                }
            }
        }
    }
}
