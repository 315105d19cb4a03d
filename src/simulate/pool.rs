//! The particles of effects that have the same shaders.

use std::sync::Arc;

use glam::Vec3;
use slotmap::SlotMap;

use super::PoolBuffers;
use super::frame::{DrawableEffect, SlotView};
use super::passes::Workload;
use super::pieces::VIEW_BYTES_FOR_RECORD;
use super::slots::Slots;
use super::storage::PoolStorage;
use super::table::PoolTable;
use crate::effect::feature::Feature;
use crate::emission::EmitterRequest;
use crate::handle::EffectId;
use crate::shaders::PoolShaders;

slotmap::new_key_type! {
    pub struct PoolKey;
}

pub type Pools = SlotMap<PoolKey, Pool>;

/// Which effects may be in a pool.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Tenancy {
    pub shaders: PoolShaders,
    /// The large effect that has the pool to itself.
    pub large_effect: Option<EffectId>,
}

pub struct Pool {
    pub tenancy: Tenancy,
    /// The bytes that each record of its storage takes, with what a view needs for it.
    pub bytes_for_particle: u64,
    pub slots: Slots,
    /// The sum of its lanes' room, and of those that have left particles for the next step to remove.
    pub held: u64,
    pub leaving: u64,
    pub storage: Option<Arc<PoolStorage>>,
    pub contents: Contents,
    /// Whether a slot other than the first has been used since the storage was cleared.
    pub has_had_many_slots: bool,
    /// For how many frames on end it has had far more room than it needs.
    pub roomy_frames: u32,
    /// How far world-space particles must move in the next step.
    pub pending_shift: Vec3,
    pub input: PoolInput,
    pub views: Vec<SlotView>,
    /// The effects that debuggers were last told its storage is for.
    pub name: String,
}

/// What a pool's storage holds.
#[derive(Clone, Copy, PartialEq)]
pub enum Contents {
    /// Nothing that matters. It must be cleared before it is used.
    Stale,
    /// Its particles, on this side.
    Own(usize),
    /// Its particles, on this side of a storage that is another pool's too. They must be copied out of it.
    Borrowed(usize),
}

/// What the lanes put into a step.
#[derive(Default)]
pub struct PoolInput {
    pub requests: Vec<EmitterRequest>,
    pub table: PoolTable,
    /// The effects that are in the table, and what views need to know of each.
    pub effects: Vec<EffectId>,
    pub drawable: Vec<DrawableEffect>,
    /// How many of them report events.
    pub reporting_effects: u32,
    pub work: Workload,
    /// The most entries in the table of the particles that others follow.
    pub carriers: u64,
    /// The bytes that its lanes are allowed beside the pool's own storage, and the part of those that is for a view's lists.
    pub other_bytes: u64,
    pub list_bytes: u64,
    /// Whether any particle can be born, move or die.
    pub has_work: bool,
    /// Whether an instance may have more births than capacity.
    pub is_capped: bool,
    /// The room that such births take on the feedback path, until they are counted.
    pub excess: u64,
    /// The room that is reserved and not yet held.
    pub reserve: u64,
    /// An effect whose forecast is only an estimate, and so the likeliest to have filled the pool.
    pub suspect: Option<EffectId>,
}

impl PoolInput {
    /// The names of its first few effects, for debuggers.
    pub fn names(&self) -> String {
        const NAMED: usize = 3;
        let names: Vec<&str> = self.drawable.iter().take(NAMED).map(|each| each.effect.label()).collect();
        match self.drawable.len().saturating_sub(NAMED) {
            0 => names.join(", "),
            more => format!("{} and {more} more", names.join(", ")),
        }
    }

    /// Keeps the room in its lists.
    pub fn clear(&mut self) {
        let Self { mut requests, mut table, mut effects, .. } = std::mem::take(self);
        requests.clear();
        table.clear();
        effects.clear();
        *self = Self { requests, table, effects, ..Self::default() };
    }
}

impl Pool {
    /// With `captures` it is for the feedback path.
    pub fn new(tenancy: Tenancy, captures: bool) -> Self {
        let variant = tenancy.shaders.variant();
        Self {
            tenancy,
            bytes_for_particle: PoolStorage::bytes_for_particle(captures, variant) + VIEW_BYTES_FOR_RECORD,
            slots: Slots::default(),
            held: 0,
            leaving: 0,
            storage: None,
            contents: Contents::Stale,
            has_had_many_slots: false,
            roomy_frames: 0,
            pending_shift: Vec3::ZERO,
            input: PoolInput::default(),
            views: Vec::new(),
            name: String::new(),
        }
    }

    /// A pool with other shaders, which has one effect's particles in the same slots.
    pub fn fork(&self, effect: EffectId, tenancy: Tenancy, captures: bool) -> Self {
        let mut slots = self.slots.clone();
        let others = (0..)
            .zip(&*self.slots.owners)
            .filter(|(_, owner)| owner.is_some_and(|owner| owner.effect != effect));
        others.for_each(|(slot, _)| slots.release(slot));
        Self {
            slots,
            leaving: self.held + self.leaving,
            storage: self.storage.clone(),
            contents: self.side().map_or(Contents::Stale, Contents::Borrowed),
            has_had_many_slots: self.has_had_many_slots,
            pending_shift: self.pending_shift,
            ..Self::new(tenancy, captures)
        }
    }

    /// Whether all its particles are of one kind and one slot, and its shaders can make use of that.
    pub fn has_sole_owner(&self, has_had_many_slots: bool) -> bool {
        !has_had_many_slots && !self.tenancy.shaders.variant().uses(Feature::MixedKinds)
    }

    pub fn room(&self) -> u32 {
        self.storage.as_ref().map_or(0, |storage| storage.room())
    }

    /// `None` if it has no particles.
    pub fn particles(&self) -> Option<PoolBuffers> {
        Some(self.storage.as_ref()?.particles(self.side()?))
    }

    /// With no slot taken, what it holds need not be stepped to be rid of.
    pub fn clear_if_unused(&mut self) {
        if self.slots.taken() == 0 {
            self.storage.take_if(|_| matches!(self.contents, Contents::Borrowed(_)));
            (self.slots, self.contents, self.leaving) = (Slots::default(), Contents::Stale, 0);
        }
    }

    pub fn side(&self) -> Option<usize> {
        match self.contents {
            Contents::Stale => None,
            Contents::Own(side) | Contents::Borrowed(side) => Some(side),
        }
    }
}
