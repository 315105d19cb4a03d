//! The numbered slots by which a pool's particles know their instances.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::emission::{INSTANCE_ENDS, INSTANCE_HAS_MOVED, InstanceState};
use crate::handle::{EffectId, InstanceId};

/// So few slots cost too little to be worth moving their particles to lower ones.
const FEW_SLOTS: usize = 64;

#[derive(Clone, Copy, PartialEq)]
pub struct Owner {
    pub instance: InstanceId,
    pub effect: EffectId,
    pub user_data: u64,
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

    pub fn set_user_data(&mut self, slot: u32, user_data: u64) {
        Arc::make_mut(&mut self.owners)[slot as usize]
            .iter_mut()
            .for_each(|owner| owner.user_data = user_data);
    }

    /// Has the next step remove the slot's particles, with no children and no reports.
    pub fn release(&mut self, slot: u32) {
        Arc::make_mut(&mut self.owners)[slot as usize] = None;
        self.released.push(slot);
        let state = &mut self.states[slot as usize];
        // Its effect may be gone. The first kind in the table will do for particles that are only to be removed.
        (state.kinds, state.parameter_row, state.flags) = (0, 0, INSTANCE_ENDS);
        (state.seconds, state.reported_seconds, state.since_end) = (0.0, 0.0, -1.0);
    }

    /// The slot that the particles of `slot` have from the next step on. A pool pays for all slots up to its last, so where most
    /// of those before `slot` are free, the particles move to the lowest.
    #[inline]
    pub fn move_down(&mut self, slot: u32, owner: Owner) -> u32 {
        if slot as usize <= FEW_SLOTS + 4 * self.taken() || self.free.first().is_none_or(|&free| free > slot)
        {
            return slot;
        }
        let lower = self.take(owner);
        self.release(slot);
        let state = &mut self.states[slot as usize];
        (state.flags, state.counter) = (INSTANCE_HAS_MOVED, lower);
        lower
    }

    /// Whether the next step must begin by giving some particles their new slots.
    pub fn has_moved(&self) -> bool {
        self.released.iter().any(|&slot| self.states[slot as usize].flags & INSTANCE_HAS_MOVED != 0)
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
}
