//! The commands that fill a list.

use super::{DrawList, ListOrder};
use crate::Result;
use crate::draw::{Source, Splats, ViewEncoder};
use crate::gpu::{Bindings, Command, CommandList, Groups, Slice, Storage, Texture};
use crate::layout::shader_struct;
use crate::pipeline::{GatherJob, Kernel};
use crate::shaders::class;
use crate::shaders::constants::{LAYER_UNDER_SPLATS, LAYER_UNORDERED, MAX_BROAD_QUADS};

shader_struct! {
    /// `glsl/draw/list/gather_push.glsl` says what these mean.
    pub struct GatherPush {
        classes: u32,
        capacity: u32,
        row_capacity: u32,
        patch_capacity: u32,
        is_selected: u32,
        layer: u32,
        drawn_as: u32,
        ignores_distance: u32,
        scale: f32,
        has_lengths: u32,
    }
}

shader_struct! {
    /// `glsl/draw/splat/occlude.comp` says what these mean.
    struct OccludePush {
        capacity: u32,
        layer: u32,
        least_nearness: u32,
        broad_limit: u32,
    }
}

impl GatherPush {
    /// For a command that makes no list.
    pub fn of(source: &Source) -> Self {
        Self {
            classes: source.classes,
            is_selected: source.visible_slots.is_some().into(),
            ..Self::default()
        }
    }
}

impl DrawList {
    /// Adds a source's particles, which must all be of one form.
    pub fn gather(&self, encoder: &mut ViewEncoder, source: &Source) -> Result<Command> {
        let job = if self.order == ListOrder::Pool { GatherJob::InOrder } else { GatherJob::WithKeys };
        self.dispatch(encoder, source, (job, LAYER_UNORDERED), source.bindings(encoder))
    }

    /// Gathers a source, but adds to `sums` those sub-pixel particles that can be splatted. `layer` is a `LAYER_` constant.
    pub fn gather_or_splat(
        &self,
        encoder: &mut ViewEncoder,
        source: &Source,
        sums: Slice,
        layer: u32,
    ) -> Result<Command> {
        let bindings = source
            .bindings(encoder)
            .write(Storage::SPLATS, sums)
            .sample(Texture::SCENE_DEPTH, encoder.eye.depth);
        let job = GatherJob::Splatting { has_sole_owner: source.pool.has_sole_owner };
        self.dispatch(encoder, source, (job, layer), bindings)
    }

    fn dispatch(
        &self,
        encoder: &mut ViewEncoder,
        source: &Source,
        (job, layer): (GatherJob, u32),
        bindings: Bindings,
    ) -> Result<Command> {
        let links = source.links.filter(|_| source.classes & class::RIBBONS != 0);
        let (bindings, groups) = match links {
            Some(links) => {
                (links.bind(bindings).read(Storage::VISIBLE_SLOTS, source.visible_bits()), links.groups())
            }
            None => (bindings, source.buffers.groups()),
        };
        let push = GatherPush {
            capacity: self.room.entries as u32,
            row_capacity: self.room.rows as u32,
            patch_capacity: self.room.more_patches as u32,
            layer,
            drawn_as: self.drawing.code(),
            ignores_distance: (self.order == ListOrder::ByAge).into(),
            scale: self.fitted.scale as f32,
            has_lengths: links.is_some_and(|links| links.has_lengths).into(),
            ..GatherPush::of(source)
        };
        let bindings = bindings.write(Storage::LIST, self.entries).write(Storage::ROWS, self.rows);
        encoder.dispatch(source.gather_key(encoder, job), &bindings, &push, groups)
    }

    /// Marks where the blended entries so far, which are from `sources`, dim specks or keep them from being splatted.
    pub fn occlude(
        &self,
        encoder: &mut ViewEncoder,
        splats: Splats,
        layer: u32,
        sources: &[Source],
    ) -> Result<CommandList> {
        let is_common: bool = self.material.shade.is_none();
        let dims: bool = is_common && layer == LAYER_UNDER_SPLATS && splats.smoke_cells.is_some();
        let push = OccludePush {
            capacity: self.room.entries as u32,
            layer,
            least_nearness: if is_common { 0 } else { u32::MAX },
            broad_limit: if dims { MAX_BROAD_QUADS } else { 0 },
        };
        let bindings = Bindings::default()
            .view(encoder.eye.view)
            .read(Storage::LIST, self.entries)
            .read(Storage::ROWS, self.rows)
            .write(Storage::SPLATS, splats.sums);
        let most: u64 = sources.iter().map(|source| source.list_room(false).entries).sum();
        let groups = Groups::Covering(most.min(self.room.entries) as u32);
        let mut commands = CommandList::from(encoder.dispatch(
            Kernel::MarkOccluders(self.forms()),
            &bindings,
            &push,
            groups,
        )?);
        if dims {
            commands.append(splats.measure_smoke(encoder, bindings)?);
        }
        Ok(commands)
    }
}
