//! The particles of all the instances of one effect.

use std::borrow::Cow;

use glam::Vec3;

use super::lanes::Lanes;
use super::{BROOD_BYTES, Births, CounterDraw, Order, Population, Receipt, Shard, Stepper};
use crate::Result;
use crate::effect::Event;
use crate::emission::{Brood, Schedule, Step};
use crate::error::within_limit;
use crate::gpu::{Bindings, Script, Work};

/// Over all the instances of one effect.
const MAX_PARTICLES: u64 = 1 << 30;
/// A step tries at least this many births in a shard, however small.
/// Beyond twice its limit the rest are dropped unseen.
const LEAST_BIRTHS_TRIED: u32 = 1 << 16;

#[derive(Default)]
pub struct Pool {
    shards: Vec<Held>,
    /// Whether a shard must be made again, for a new stepper, though it is large enough.
    is_outdated: bool,
    /// The most that any step has had in use.
    slots: u32,
}

struct Held {
    shard: Shard,
    room: u32,
    /// Never more than `room`, and never lowered, since that would evict particles.
    limit: u32,
}

/// What a step asks of a pool.
pub struct Demand<'a> {
    pub stepper: &'a Stepper,
    pub schedule: &'a Schedule,
    pub step: &'a Step,
    pub instance_capacity: u32,
    pub slots: u32,
    pub inputs: Bindings,
    pub shift: Vec3,
    pub counter_draw: CounterDraw,
}

/// A step that is ready to be recorded. The pool is unchanged until it is committed.
pub struct StepPlan {
    pub script: Script,
    /// As the step will leave them.
    pub populations: Vec<Population>,
    receipt: Receipt,
    slots: u32,
    /// By shard: its limit, and what replaces it if it had to grow.
    changes: Vec<(u32, Option<Held>)>,
}

impl Pool {
    /// Keeps the particles for a stepper with the same records, which may need other buffers beside them.
    pub fn change_stepper(&mut self) {
        self.is_outdated = true;
    }

    pub fn populations(&self) -> impl Iterator<Item = Population> {
        self.shards.iter().map(|held| held.shard.population(held.limit))
    }

    pub fn plan(&self, work: &mut Work, demand: &Demand) -> Result<StepPlan> {
        let wanted = u64::from(demand.instance_capacity) * u64::from(demand.slots);
        within_limit("particles in all instances of an effect", wanted, MAX_PARTICLES)?;
        // Broods are the largest of the records that are kept for each particle.
        let largest_shard = work.gpu.max_records(BROOD_BYTES);
        let lanes = Lanes::new(demand.instance_capacity, largest_shard);
        let mut limits: Vec<_> = lanes.limits(demand.slots).collect();
        limits.resize(limits.len().max(self.shards.len()), 0);
        limits.iter_mut().zip(&self.shards).for_each(|(limit, held)| *limit = held.limit.max(*limit));

        let mut plan = StepPlan {
            script: Script::default(),
            populations: Vec::new(),
            receipt: Receipt::default(),
            slots: self.slots.max(demand.slots),
            changes: Vec::new(),
        };
        let dealt = deal(&demand.step.broods, lanes, limits.len());
        let (generations, largest_brood) = (demand.schedule.lineage().generations(), largest_brood(demand));
        let (is_in_lockstep, has_one_instance) = (demand.step.is_in_lockstep, plan.slots <= 1);
        let mut steps = Script::default();
        for (index, (&limit, broods)) in limits.iter().zip(dealt).enumerate() {
            let old = self.shards.get(index);
            let mut new = None;
            let shard = match old {
                Some(old) if old.room >= limit && !self.is_outdated => &old.shard,
                _ => {
                    // Growing by half keeps the copying linear as instances are added one by one.
                    let grown =
                        |old: &Held| if old.room < limit { old.room + old.room / 2 } else { old.room };
                    let room = old.map_or(0, grown).min(largest_shard).max(limit);
                    let mut setup = Script::default();
                    let shard =
                        Shard::new(work, demand.stepper, room, old.map(|old| &old.shard), &mut setup)?;
                    plan.script.alongside(setup);
                    &new.insert(Held { shard, room, limit }).shard
                }
            };
            let tried = (2 * limit).max(LEAST_BIRTHS_TRIED).min(largest_shard);
            let births = admit(work, &broods, tried, &mut plan.receipt.dropped_on_cpu)?;
            let Demand { ref inputs, shift, counter_draw, .. } = *demand;
            let order = Order {
                inputs,
                shift,
                is_in_lockstep,
                has_one_instance,
                births,
                generations,
                largest_brood,
                counter_draw,
            };
            steps.alongside(shard.step(work, demand.stepper, limit, &order, &mut plan.receipt)?);
            plan.populations.push(shard.population_after_step(limit));
            plan.changes.push((limit, new));
        }
        plan.script.append(steps);
        Ok(plan)
    }

    /// Notes that the plan's script has been recorded.
    pub fn commit(&mut self, plan: StepPlan) -> Receipt {
        let mut old = std::mem::take(&mut self.shards).into_iter();
        for (limit, new) in plan.changes {
            self.shards.extend(new.or(old.next()).map(|held| Held { limit, ..held }));
        }
        self.shards.iter_mut().for_each(|held| held.shard.stepped());
        (self.is_outdated, self.slots) = (false, plan.slots);
        plan.receipt
    }
}

/// Each shard's broods.
fn deal(broods: &[Brood], lanes: Lanes, shards: usize) -> Vec<Cow<'_, [Brood]>> {
    if shards == 1 {
        return vec![broods.into()];
    }
    let mut dealt = vec![Vec::new(); shards];
    broods.iter().flat_map(|brood| lanes.deal(brood)).for_each(|(shard, part)| dealt[shard].push(part));
    dealt.into_iter().map(Cow::from).collect()
}

/// Uploads the first `most` births of the broods, and counts the rest as dropped.
fn admit(work: &mut Work, broods: &[Brood], most: u32, dropped: &mut u64) -> Result<Option<Births>> {
    if broods.is_empty() {
        return Ok(None);
    }
    // Only those with a birth are written.
    let (mut admitted, mut births) = (work.start_upload(broods.len().min(most as usize))?, 0);
    for brood in broods {
        let count = brood.count.min(most - births);
        *dropped += u64::from(brood.count - count);
        if count > 0 {
            // The last of a stream are those most likely to outlive the step.
            let skipped = if brood.interval > 0.0 { brood.count - count } else { 0 };
            admitted.extend(&[Brood { births_before: births, ..brood.part(skipped, count) }]);
            births += count;
        }
    }
    Ok((births > 0).then(|| Births { broods: admitted.written(), count: births }))
}

/// The most children of one kind that one parent can bear in this step.
fn largest_brood(Demand { schedule, step, .. }: &Demand) -> u32 {
    let kinds = schedule.effect().kinds.iter().enumerate();
    let links = kinds.filter_map(|(index, kind)| Some((index, kind.birth.parent.as_ref()?)));
    let sizes = links.map(|(index, link)| match link.on {
        Event::Life => step.longest.min(schedule.lineage().reach(index)) / link.interval() + 3.0,
        Event::Death | Event::Collision => link.count.max.round(),
    });
    sizes.fold(0.0, f32::max) as u32
}
