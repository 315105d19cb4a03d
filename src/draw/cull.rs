//! Leaves out the instances that a view cannot see, before any work is done on their particles.

use super::{Stage, ViewEncoder};
use crate::Result;
use crate::emission::Viewer;
use crate::gpu::{Bindings, Command, CommandList, Slice, Storage};
use crate::layout::bytes;
use crate::pipeline::{Kernel, Material};
use crate::shaders::class;
use crate::simulate::{DrawablePool, IndirectCount, PoolBuffers};

/// Picking out the visible particles pays once one in this many is out of view.
const WORTHWHILE: u64 = 8;

/// Some of the particles in one pool.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub pool: &'a DrawablePool,
    pub buffers: PoolBuffers,
    /// Whether `buffers` lists the particles to take.
    pub is_selected: bool,
    /// The `CLASS_` bits of the kinds to take.
    pub classes: u32,
    /// The most particles that it has.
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
            let (mut seen, mut unseen, mut classes, mut has_masked) = (0_u64, 0_u64, 0, false);
            bits.clear();
            bits.resize(pool.slots.len().div_ceil(32), 0_u32);
            for (index, slot) in pool.slots.iter().enumerate().filter(|(_, slot)| slot.classes != 0) {
                has_masked |= !viewers.iter().any(|viewer| viewer.admits(slot.mask));
                if viewers.iter().any(|viewer| viewer.admits(slot.mask) && viewer.may_see(slot.bounds)) {
                    bits[index / 32] |= 1 << (index % 32);
                    (seen, classes) = (seen + u64::from(slot.room), classes | slot.classes);
                } else {
                    unseen += u64::from(slot.room);
                }
            }
            if classes == 0 {
                continue;
            }
            let is_selected = has_masked || unseen * WORTHWHILE > seen + unseen;
            let room = if is_selected { seen } else { seen + unseen } + pool.unforeseen;
            let mut source = Self {
                pool,
                buffers: pool.buffers,
                is_selected,
                classes,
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
        let narrowed = sources.iter().map(|&source| Self { classes: source.classes & classes, ..source });
        narrowed.filter(|source| source.classes != 0).collect()
    }

    /// `scene` has the `SCENE_` bits of the view.
    pub fn material(&self, scene: u32) -> Material {
        Material::of(&self.pool.shape, self.classes, scene)
    }

    /// Its quads, its ribbons and its meshes, as far as it has them.
    pub fn by_form(self) -> impl Iterator<Item = Self> {
        let parts = [class::QUADS, class::RIBBONS, class::MESHES]
            .map(|form| Self { classes: self.classes & form, ..self });
        parts.into_iter().filter(|source| source.classes != 0)
    }

    /// The fewest patches of its meshes; or 1, since a quad or a piece of a ribbon is drawn as one.
    pub fn least_patches(&self) -> u32 {
        self.pool.pieces.patches.filter(|_| self.classes & !class::MESHES == 0).map_or(1, |[least, _]| least)
    }

    /// The most entries that it adds to a list, each of which draws this many patches.
    pub fn entries(&self, patches: u32) -> u64 {
        let pieces = &self.pool.pieces;
        let each = |source: Self| match source.classes {
            classes if classes & class::RIBBONS != 0 => pieces.subdivisions,
            classes if classes & class::MESHES != 0 => {
                pieces.sides * pieces.patches.map_or(0, |[_, most]| most.div_ceil(patches))
            }
            _ => 1,
        };
        u64::from(self.room) * u64::from(self.by_form().map(each).max().unwrap_or(0))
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
            Kernel::SelectVisible { rows: self.buffers.rows },
            &bindings.write(Storage::SELECTION, list),
            &(),
            self.buffers.groups(),
        );
        self.buffers = self.buffers.selected(list);
        command
    }
}
