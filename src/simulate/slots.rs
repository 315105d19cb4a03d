//! The numbered slots by which a pool's particles know their instances.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::emission::InstanceState;
use crate::handle::{EffectId, InstanceId};

#[derive(Clone, Copy, PartialEq)]
pub struct Owner {
    pub instance: InstanceId,
    pub effect: EffectId,
}

/// By slot. A frame keeps it until its results arrive, and it is copied only if it changes meanwhile.
pub type Owners = Arc<Vec<Option<Owner>>>;

#[derive(Clone, Default)]
pub struct Slots {
    pub states: Vec<InstanceState>,
    pub owners: Owners,
    /// The lowest is reused first, so the slots stay as few as have been taken at once.
    free: BTreeSet<u32>,
    /// Without an owner, but not free until a step has removed their particles.
    released: Vec<u32>,
}

impl Slots {
    pub fn take(&mut self, owner: Owner) -> u32 {
        let (slot, owners) =
            (self.free.pop_first().unwrap_or(self.states.len() as u32), Arc::make_mut(&mut self.owners));
        if slot as usize == owners.len() {
            owners.push(None);
            self.states.push(InstanceState::default());
        }
        owners[slot as usize] = Some(owner);
        slot
    }

    /// Has the next step remove the slot's particles, with no children and no reports.
    pub fn release(&mut self, slot: u32) {
        Arc::make_mut(&mut self.owners)[slot as usize] = None;
        self.released.push(slot);
        let state = &mut self.states[slot as usize];
        // Every effect of the pool has rows for all its kinds, so any will do.
        (state.first_row, state.parameter_row, state.is_ending) = (0, 0, 1);
        (state.seconds, state.reported_seconds, state.since_end) = (0.0, 0.0, -1.0);
    }

    /// Notes that the released slots have no particles left.
    pub fn free_released(&mut self) {
        self.free.extend(self.released.drain(..));
        // Those at the end need cost nothing any more.
        while self.free.last().is_some_and(|&last| last as usize + 1 == self.states.len()) {
            self.free.pop_last();
            self.states.pop();
            Arc::make_mut(&mut self.owners).pop();
        }
    }

    pub fn has_released(&self) -> bool {
        !self.released.is_empty()
    }

    pub fn taken(&self) -> usize {
        self.states.len() - self.free.len() - self.released.len()
    }

    pub fn has_only(&self, effect: EffectId) -> bool {
        self.owners.iter().flatten().all(|owner| owner.effect == effect)
    }

    /// Whether every particle can go by the first slot's step and scale.
    pub fn are_in_lockstep(&self) -> bool {
        let pace = |state: &InstanceState| (state.seconds, state.birth_scale, state.is_ending);
        let mut taken = self.states.iter().zip(&*self.owners).filter(|(_, owner)| owner.is_some());
        !self.has_released()
            && self.states.first().is_some_and(|first| taken.all(|(state, _)| pace(state) == pace(first)))
    }
}
