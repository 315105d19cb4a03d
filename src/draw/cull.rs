//! Leaves out the instances that a view cannot see, before any work is done on their particles.

use std::rc::Rc;

use super::{Stage, ViewEncoder};
use crate::Result;
use crate::emission::Viewer;
use crate::gpu::{Bindings, Command, CommandList, Slice, Storage};
use crate::layout::bytes;
use crate::pipeline::{GatherJob, GatherKey, Kernel, ListForms, Material};
use crate::shaders::{Profile, class};
use crate::simulate::{DrawableEffect, DrawablePool, IndirectCount, ListRoom, PoolBuffers};

/// Picking out the visible particles pays once one in this many is out of view.
const WORTHWHILE: u64 = 8;

/// Some of the particles in one pool.
#[derive(Clone)]
pub struct Source<'a> {
    pub pool: &'a DrawablePool,
    pub buffers: PoolBuffers,
    /// Whether `buffers` lists the particles to take.
    pub is_selected: bool,
    /// The `CLASS_` bits of the kinds to take.
    pub classes: u32,
    /// The effects whose particles it has, each with the most that there are of those.
    parts: Rc<[(&'a DrawableEffect, u64)]>,
    /// The most particles that it has, of any class.
    pub room: u32,
    /// The links between its ribbons' points, once those are joined.
    pub links: Option<Slice>,
}

impl<'a> Source<'a> {
    /// The pools' particles whose instances any of the viewers may see.
    pub fn visible(
        encoder: &mut ViewEncoder,
        pools: &'a [DrawablePool],
        viewers: &[Viewer],
    ) -> Result<Vec<Self>> {
        let (mut sources, mut selections, mut bits) = (Vec::new(), Vec::new(), Vec::new());
        for pool in pools {
            // For each effect: the room of its slots that are out of view, and of those that may be in view.
            let (mut rooms, mut has_masked) = (vec![[0_u64; 2]; pool.effects.len()], false);
            bits.clear();
            bits.resize(pool.slots.len().div_ceil(32), 0_u32);
            for (index, slot) in pool.slots.iter().enumerate() {
                let Some(effect) = slot.effect else { continue };
                has_masked |= !viewers.iter().any(|viewer| viewer.admits(slot.mask));
                let is_seen =
                    viewers.iter().any(|viewer| viewer.admits(slot.mask) && viewer.may_see(slot.bounds));
                bits[index / 32] |= u32::from(is_seen) << (index % 32);
                rooms[effect as usize][usize::from(is_seen)] += u64::from(slot.room);
            }
            let [unseen, seen] = [0, 1].map(|side| rooms.iter().map(|rooms| rooms[side]).sum::<u64>());
            if seen == 0 {
                continue;
            }
            let is_selected = has_masked || unseen * WORTHWHILE > seen + unseen;
            let taken = rooms.iter().map(|&[unseen, seen]| if is_selected { seen } else { seen + unseen });
            let parts: Rc<[_]> = pool.effects.iter().zip(taken).filter(|&(_, room)| room > 0).collect();
            let room = parts.iter().map(|(_, room)| room).sum::<u64>() + pool.unforeseen;
            let mut source = Self {
                pool,
                buffers: pool.buffers,
                is_selected,
                classes: parts
                    .iter()
                    .fold(0, |classes, (effect, _)| classes | effect.shaders.profile.style.classes),
                parts,
                links: None,
                room: room.min(pool.buffers.limit.into()) as u32,
            };
            selections.extend(is_selected.then(|| source.select(encoder, &bits)).transpose()?);
            sources.push(source);
        }
        let mut commands = CommandList::default();
        commands.together(selections);
        encoder.stage(Stage::Gather, commands).map(|()| sources)
    }

    /// Those of the sources that have any of the classes, with only those.
    pub fn with_classes(sources: &[Self], classes: u32) -> Vec<Self> {
        sources.iter().filter_map(|source| source.narrowed(classes)).collect()
    }

    fn narrowed(&self, classes: u32) -> Option<Self> {
        (self.classes & classes != 0).then(|| Self { classes: self.classes & classes, ..self.clone() })
    }

    /// Its quads, its ribbons and its meshes, as far as it has them.
    pub fn by_form(&self) -> impl Iterator<Item = Self> {
        [class::QUADS, class::RIBBONS, class::MESHES].into_iter().filter_map(|form| self.narrowed(form))
    }

    /// Each effect that has any of its classes, with those classes and the most particles that it has.
    pub fn effects(&self) -> impl Iterator<Item = (&'a DrawableEffect, u32, u64)> + Clone {
        let parts = self
            .parts
            .iter()
            .map(|&(effect, room)| (effect, effect.shaders.profile.style.classes & self.classes, room));
        parts.filter(|&(_, classes, _)| classes != 0)
    }

    fn profiles(&self) -> impl Iterator<Item = &'a Profile> {
        self.effects().map(|(effect, ..)| &effect.shaders.profile)
    }

    /// The most particles of the effects that have any of its classes.
    pub fn room_of_classes(&self) -> u64 {
        (self.effects().map(|(.., room)| room).sum::<u64>() + self.pool.unforeseen).min(self.room.into())
    }

    /// The material of each of its effects. `scene` has the `SCENE_` bits of the view.
    pub fn materials(&self, scene: u32) -> impl Iterator<Item = Material> + Clone {
        self.effects().map(move |(effect, classes, _)| Material::of(&effect.shaders.profile, classes, scene))
    }

    /// The `FORMS` bits of its effects.
    pub fn forms(&self) -> u32 {
        self.profiles().fold(0, |forms, profile| forms | profile.style.forms(!0))
    }

    pub fn list_forms(&self) -> ListForms {
        self.profiles().map(ListForms::of).max().unwrap_or(ListForms::PlainQuads)
    }

    /// The pipeline that gathers it. Its classes must all be of one form.
    pub fn gather_key(&self, encoder: &ViewEncoder, job: GatherJob) -> GatherKey {
        GatherKey::new(&self.pool.shaders, self.forms(), job, self.classes, encoder.gathering)
    }

    /// The fewest patches of its meshes; or 1, since a quad or a piece of a ribbon is drawn as one.
    pub fn least_patches(&self) -> u32 {
        let least =
            self.effects().filter_map(|(effect, ..)| effect.pieces.patches).map(|[least, _]| least).min();
        least.filter(|_| self.classes & !class::MESHES == 0).unwrap_or(1)
    }

    /// The most that it adds to a list in which each entry draws this many patches.
    pub fn list_room(&self, patches: u32, writes_motion: bool) -> ListRoom {
        let (mut sum, mut most) = (ListRoom::default(), ListRoom::default());
        for (effect, classes, room) in self.effects() {
            let each =
                effect.pieces.list_room(classes, patches, writes_motion || self.pool.shaders.shade.is_some());
            (sum, most) = (sum.zip(each.times(room), u64::saturating_add), most.zip(each, u64::max));
        }
        sum.zip(most.times(self.pool.unforeseen), u64::saturating_add)
            .zip(most.times(self.room.into()), u64::min)
    }

    pub fn bindings(&self, encoder: &ViewEncoder) -> Bindings {
        let bindings =
            self.buffers.bind(self.pool.inputs.clone()).view(encoder.eye.view).scene(&encoder.scene_images);
        // Records with links are long, and so have no owners at that binding.
        self.links.into_iter().fold(bindings, |bindings, links| bindings.read(Storage::LINKS, links))
    }

    /// Narrows it to the slots whose bits are set, once the command has run.
    fn select(&mut self, encoder: &mut ViewEncoder, bits: &[u32]) -> Result<Command> {
        let list = encoder.lease(
            "visible particles",
            bytes::<IndirectCount>() + u64::from(self.buffers.limit) * bytes::<u32>(),
        )?;
        let empty =
            encoder.context.upload(&[IndirectCount { groups: [0, 1, 1, 0], points: [0, 1, 0, 0] }])?;
        encoder.clears.push(Command::Copy { from: empty, to: list });
        let bindings = self
            .buffers
            .bind(Bindings::default())
            .read(Storage::VISIBLE_SLOTS, encoder.context.upload(bits)?);
        let command = encoder.dispatch(
            Kernel::SelectVisible { rows: self.buffers.rows() },
            &bindings.write(Storage::SELECTION, list),
            &(),
            self.buffers.groups(),
        );
        self.buffers = self.buffers.selected(list);
        command
    }
}
