//! The instances of one effect, in the numbered slots by which their particles know them.

use std::collections::BTreeSet;

use super::births::add_births;
use super::instance::StepEnd;
use super::{BirthRequest, Instance, InstanceState, Schedule};
use crate::Result;
use crate::error::within_limit;

/// Their states must fit the least buffer range that a device may have.
const MAX_INSTANCES: u64 = 1 << 20;

#[derive(Default)]
pub struct InstanceTable {
    slots: Vec<Option<Instance>>,
    /// The lowest is reused first, so the slots stay as few as the instances have been at once.
    free: BTreeSet<u32>,
    /// Whether a free slot may still have particles.
    has_removed: bool,
}

impl InstanceTable {
    pub fn add(&mut self, instance: Instance) -> Result<u32> {
        let Some(slot) = self.free.pop_first() else {
            within_limit("instances of one effect", self.slots.len() as u64 + 1, MAX_INSTANCES)?;
            self.slots.push(Some(instance));
            return Ok(self.slots.len() as u32 - 1);
        };
        self.slots[slot as usize] = Some(instance);
        Ok(slot)
    }

    pub fn remove(&mut self, slot: u32) {
        self.slots[slot as usize] = None;
        self.free.insert(slot);
        self.has_removed = true;
    }

    pub fn get(&self, slot: u32) -> Option<&Instance> {
        self.slots.get(slot as usize)?.as_ref()
    }

    pub fn get_mut(&mut self, slot: u32) -> Option<&mut Instance> {
        self.slots.get_mut(slot as usize)?.as_mut()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Instance> {
        self.slots.iter().flatten()
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Instance> {
        self.slots.iter_mut().flatten()
    }

    /// Those that are free too.
    pub fn slots(&self) -> usize {
        self.slots.len()
    }

    /// One more than the highest slot that is taken.
    pub fn slots_in_use(&self) -> u32 {
        self.slots.iter().rposition(Option::is_some).map_or(0, |slot| slot as u32 + 1)
    }

    /// Works out a step without taking it, so that a frame that fails can be tried again.
    /// `publish` gets the state of each slot in turn.
    pub fn plan(
        &self,
        seconds: f32,
        schedule: &Schedule,
        step: &mut Step,
        mut publish: impl FnMut(InstanceState),
    ) {
        step.requests.clear();
        step.ends.clear();
        (step.longest, step.has_work, step.leaves_particles) = (0.0, self.has_removed, false);
        step.is_in_lockstep = true;
        let mut first_pace = None;
        for (slot, instance) in (0..).zip(&self.slots) {
            let state = match instance {
                Some(instance) => step.add(instance, slot, seconds, schedule),
                None => {
                    // Once it is empty, a free slot keeps step with the others.
                    let seconds = if self.has_removed { -0.0 } else { seconds };
                    InstanceState { seconds, scale: 1.0, ..InstanceState::default() }
                }
            };
            let pace = (state.seconds.to_bits(), state.scale);
            step.is_in_lockstep &= *first_pace.get_or_insert(pace) == pace;
            publish(state);
        }
        step.has_work |= !step.requests.is_empty();
    }

    /// Takes the step that [`plan`](Self::plan) worked out.
    pub fn advance(&mut self, step: &Step) {
        self.iter_mut().zip(&step.ends).for_each(|(instance, &step_end)| instance.advance(step_end));
        self.has_removed = false;
        // That step emptied the free slots, so those at the end need cost nothing any more.
        let in_use = self.slots_in_use();
        self.slots.truncate(in_use as usize);
        self.free.split_off(&in_use);
    }
}

/// One step of all the instances of an effect.
#[derive(Default)]
pub struct Step {
    pub requests: Vec<BirthRequest>,
    /// Of the slots that are taken.
    ends: Vec<StepEnd>,
    /// The longest that any instance advances.
    pub longest: f32,
    /// Whether any particle can be born, move or die.
    pub has_work: bool,
    /// Whether any particle can be alive afterwards.
    pub leaves_particles: bool,
    /// Whether all slots take the same step at the same scale.
    pub is_in_lockstep: bool,
}

impl Step {
    #[inline]
    fn add(&mut self, instance: &Instance, slot: u32, seconds: f32, schedule: &Schedule) -> InstanceState {
        let span = instance.span(seconds, schedule);
        let step_end = instance.step_end(&span, schedule);
        let (state, is_running) = (instance.state(&span, step_end), !step_end.is_finished);
        self.ends.push(step_end);
        add_births(schedule, instance, slot, &span, &mut self.requests);
        self.longest = self.longest.max(state.seconds.abs());
        self.has_work |= state.seconds.is_sign_negative() || (is_running && state.seconds > 0.0);
        self.leaves_particles |= is_running;
        state
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Effect, Transform};

    #[test]
    fn slots_at_the_end_are_given_up_once_a_step_has_emptied_them() -> Result<()> {
        let schedule = Schedule::new(Effect::from_toml("version = 1\n[[kind]]")?);
        let (mut instances, mut step) = (InstanceTable::default(), Step::default());
        let instance = || Instance::new(Transform::IDENTITY, 0);
        (0..5).try_for_each(|_| instances.add(instance()).map(drop))?;
        [1, 3, 4].into_iter().for_each(|slot| instances.remove(slot));
        for slots in [5, 3] {
            let mut published = 0;
            instances.plan(0.1, &schedule, &mut step, |_| published += 1);
            instances.advance(&step);
            assert_eq!(published, slots);
        }
        assert_eq!(
            [instances.add(instance())?, instances.add(instance())?, instances.add(instance())?],
            [1, 3, 4]
        );
        Ok(())
    }

    #[test]
    fn a_week_of_steps_leaves_births_as_even_as_in_the_first_minute() -> Result<()> {
        let text = "version = 1\n[[kind]]\nbirth = { rate = 2500, bursts = [{ count = 7, time = 0.0005, every = 0.25 }] }";
        let (schedule, mut instances) = (Schedule::new(Effect::from_toml(text)?), InstanceTable::default());
        instances.add(Instance::new(Transform::IDENTITY, 0))?;
        let second = |instances: &mut InstanceTable| {
            let (mut step, mut times) = (Step::default(), Vec::new());
            for frame in 1..=512 {
                instances.plan(1.0 / 512.0, &schedule, &mut step, drop);
                instances.advance(&step);
                for request in &step.requests {
                    let first = frame as f32 / 512.0 - request.remaining + request.delay;
                    times.extend((0..request.count).map(|index| first + index as f32 * request.interval));
                }
            }
            times
        };
        let first = second(&mut instances);
        let mut step = Step::default();
        for _ in 0..7 * 24 * 1800 {
            instances.plan(2.0, &schedule, &mut step, drop);
            instances.advance(&step);
        }
        let last = second(&mut instances);
        assert_eq!((first.len(), last.len()), (2528, 2528));
        assert!(first.iter().zip(&last).all(|(early, late)| (early - late).abs() < 1e-6));
        Ok(())
    }
}
