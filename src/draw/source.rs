//! Some of the particles in one pool, and what a list must be ready to take from them.

use std::ops::AddAssign;
use std::rc::Rc;

use super::ViewEncoder;
use super::ribbon::Links;
use super::visible_slots::VisibleSlots;
use crate::effect::groups::ByGroup;
use crate::gpu::{Bindings, Slice};
use crate::pipeline::{GatherJob, GatherKey, Material};
use crate::shaders::{Extras, HookId, Reads, class};
use crate::simulate::{DrawableEffect, DrawablePool, ListRoom, Pieces, PoolBuffers, SlotView};

/// The most particles that some slots of one effect have.
#[derive(Clone, Copy, Default)]
pub(super) struct Room {
    pub all: u64,
    by_group: ByGroup<u64>,
    /// How many slots those are.
    pub slots: u64,
}

impl Room {
    pub fn of(slot: &SlotView) -> Self {
        Self { all: slot.room.into(), by_group: slot.room_by_group.map(u64::from), slots: 1 }
    }
}

impl AddAssign for Room {
    fn add_assign(&mut self, other: Self) {
        (self.all, self.slots) = (self.all + other.all, self.slots + other.slots);
        self.by_group.iter_mut().zip(other.by_group).for_each(|(sum, more)| *sum += more);
    }
}

#[derive(Clone)]
pub struct Source<'a> {
    /// The pool's place among those of its frame.
    pub(super) number: usize,
    pub(super) pool: &'a DrawablePool,
    /// They list the particles to take, if there are `visible_slots`.
    pub(super) buffers: PoolBuffers,
    /// The slots whose particles are to be taken, unless all are.
    pub(super) visible_slots: Option<VisibleSlots>,
    /// The `CLASS_` bits of the kinds to take.
    pub classes: u32,
    /// The effects whose particles it has, each with the most that there are of those.
    parts: Rc<[(&'a DrawableEffect, Room)]>,
    /// The most particles that it has, of any class.
    pub(super) room: u32,
    /// The links between its ribbons' points, once those are joined.
    pub(super) links: Option<Links>,
}

impl<'a> Source<'a> {
    /// `rooms` has one for each of the pool's effects.
    pub(super) fn new(number: usize, pool: &'a DrawablePool, rooms: impl Iterator<Item = Room>) -> Self {
        let parts: Rc<[_]> = pool.effects.iter().zip(rooms).filter(|(_, room)| room.all > 0).collect();
        let room: u64 = parts.iter().map(|(_, room)| room.all).sum::<u64>() + pool.unforeseen;
        Self {
            number,
            pool,
            buffers: pool.buffers,
            visible_slots: None,
            classes: parts
                .iter()
                .fold(0, |classes, (effect, _)| classes | effect.shaders.profile.style.classes),
            parts,
            links: None,
            room: room.min(pool.buffers.limit.into()) as u32,
        }
    }

    /// The particles of every class in some slots of its pool, or else in all. Its buffers are those of the whole pool.
    pub(super) fn of_slots(&self, visible_slots: Option<VisibleSlots>) -> Self {
        let mut rooms: Vec<Room> = vec![Room::default(); self.pool.effects.len()];
        for (index, slot) in self.pool.slots.iter().enumerate() {
            let is_taken = visible_slots.as_ref().is_none_or(|it| it.has(index));
            slot.effect
                .iter()
                .filter(|_| is_taken)
                .for_each(|&effect| rooms[effect as usize] += Room::of(slot));
        }
        Self { visible_slots, ..Self::new(self.number, self.pool, rooms.into_iter()) }
    }

    /// What to bind as `Storage::VISIBLE_SLOTS`.
    pub(super) fn visible_bits(&self) -> Option<Slice> {
        self.visible_slots.as_ref().map(|slots| slots.uploaded)
    }

    /// Those of the sources that have any of the classes, with only those.
    pub fn with_classes(sources: &[Self], classes: u32) -> Vec<Self> {
        sources.iter().filter_map(|source| source.narrowed(classes)).collect()
    }

    pub(super) fn narrowed(&self, classes: u32) -> Option<Self> {
        (self.classes & classes != 0).then(|| Self { classes: self.classes & classes, ..self.clone() })
    }

    /// Each effect that has any of its classes, with the most particles that it has.
    pub(super) fn effects(&self) -> impl Iterator<Item = &(&'a DrawableEffect, Room)> + Clone {
        self.parts.iter().filter(|(effect, _)| effect.shaders.profile.style.classes & self.classes != 0)
    }

    /// The material of each of its effects. `scene` has the `SCENE_` bits of the view.
    pub(super) fn materials(&self, is_sorted: bool, scene: u32) -> impl Iterator<Item = Material> + Clone {
        self.effects()
            .map(move |(effect, _)| Material::of(&effect.shaders.profile, self.classes, is_sorted, scene))
    }

    /// The pipeline that gathers it. Its classes must all be of one form.
    pub(super) fn gather_key(&self, encoder: &ViewEncoder, job: GatherJob) -> GatherKey {
        let form: u32 = class::BY_FORM.into_iter().filter(|form| self.classes & form != 0).sum();
        let extras: Extras =
            self.effects().map(|(effect, _)| effect.shaders.profile.style.needs(form).1).collect();
        GatherKey::new(&self.pool.shaders, extras, job, self.classes, encoder.gathering)
    }

    pub(super) fn bindings(&self, encoder: &ViewEncoder) -> Bindings {
        let bindings: Bindings =
            self.buffers.bind(self.pool.inputs.clone()).view(encoder.eye.view).scene(&encoder.scene_images);
        let samples_textures: bool = HookId::reads(self.pool.shaders.look.hook).contains(Reads::TEXTURES);
        if samples_textures { encoder.with_atlases(bindings) } else { bindings }
    }

    /// The most particles that it has of its classes.
    pub fn room_of_classes(&self) -> u64 {
        self.most(|pieces| u64::from(pieces.class & self.classes != 0))
    }

    /// The most that it adds to a list. With `writes_motion`, that list is for motion vectors.
    pub(super) fn list_room(&self, writes_motion: bool) -> ListRoom {
        let leading_rows = u32::from(writes_motion) + u32::from(self.pool.shaders.shade.is_some());
        let each =
            |pieces: &Pieces| pieces.list_room(leading_rows).times((pieces.class & self.classes != 0).into());
        let mut room = ListRoom {
            entries: self.most(|pieces| each(pieces).entries),
            rows: self.most(|pieces| each(pieces).rows),
            more_patches: self.most(|pieces| each(pieces).more_patches),
        };
        // The head of an attached ribbon has a section, but no particle. It takes the room of the tail, which has no segment.
        // That leaves its own section, and the sections that two workgroups both store.
        if let Some(ribbons) = self.narrowed(class::RIBBONS) {
            let kinds = ribbons.effects().flat_map(|(effect, _)| effect.pieces.iter());
            let section = kinds
                .filter(|pieces| pieces.class & ribbons.classes != 0)
                .map(|pieces| pieces.entry_rows(leading_rows));
            let spare: u64 = ribbons.heads() + ribbons.room_of_classes() / 64 + 2;
            room.rows += spare * section.max().unwrap_or(0);
        }
        room
    }

    /// The most heads of attached ribbons that its effects have.
    pub(super) fn heads(&self) -> u64 {
        let is_ribbon = |pieces: &&Pieces| pieces.class & class::RIBBONS != 0;
        let at_emitters = self
            .effects()
            .map(|(effect, room)| room.slots * effect.pieces.iter().filter(is_ribbon).count() as u64);
        at_emitters.sum::<u64>() + self.most(|pieces| pieces.heads.into())
    }

    /// The most that some measure can add up to over its effects' particles. `each` gives it for one particle of a kind.
    pub(super) fn most(&self, each: impl Fn(&Pieces) -> u64) -> u64 {
        let (mut sum, mut most_unforeseen, mut most_of_all) = (0_u64, 0_u64, 0_u64);
        for (effect, room) in self.effects() {
            // For each group: the most for one particle, and the most particles.
            let mut groups: ByGroup<(u64, u64)> = Default::default();
            for pieces in effect.pieces.iter() {
                let (amount, (most, count)) = (each(pieces), &mut groups[pieces.group]);
                let particles: u64 = if pieces.is_estimate { room.all } else { room.by_group[pieces.group] };
                (*most, *count) = (amount.max(*most), (particles * u64::from(amount > 0)).max(*count));
                most_unforeseen = most_unforeseen.max(amount * u64::from(pieces.is_estimate));
            }
            let most: u64 = groups.iter().map(|&(most, _)| most).max().unwrap_or(0);
            sum += groups.iter().map(|(most, count)| most * count).sum::<u64>().min(most * room.all);
            most_of_all = most_of_all.max(most);
        }
        (sum + most_unforeseen * self.pool.unforeseen).min(most_of_all * u64::from(self.room))
    }
}
