//! Lists of the quads that a view can see: gathered from pools, sorted if need be, and drawn in one call.

use glam::Mat4;

use super::list_arguments::{ListArguments, ListPush};
use super::sort::{self, SortKey};
use super::{Source, Splats, ViewEncoder};
use crate::Result;
use crate::gpu::{Bindings, Command, CommandList, Draw, Groups, Slice, Storage, Texture, Vertices, View};
use crate::layout::{bytes, field, shader_struct};
use crate::pipeline::{Content, GatherJob, Kernel, ListForms, Material, PipelineKey, SpritePass};
use crate::shaders::constants::{
    FORM_MAPS, FORM_MESH, LAYER_UNDER_SPLATS, LAYER_UNORDERED, MAP_ROWS, MAX_BROAD_QUADS, QUAD_ROWS,
    SEGMENT_ROWS, STYLED_ROWS,
};
use crate::simulate::{ListRoom, SORT_BYTES};

/// The most patches in one list, so that its draw ends long before any GPU's watchdog does.
const MAX_PATCHES: u32 = 1 << 24;

shader_struct! {
    /// `glsl/draw/gather_push.glsl` says what these mean.
    pub struct GatherPush {
        classes: u32,
        capacity: u32,
        is_selected: u32,
        layer: u32,
        quad_rows: u32,
        patches: u32,
        ignores_distance: u32,
    }
}

shader_struct! {
    struct SpritePush {
        is_sorted: u32,
        shows_overdraw: u32,
        scale: f32,
    }
}

/// One row of a packed quad.
type Row = [u32; 4];
/// The start of `List` in `glsl/draw/gather.glsl`. Its first word is the length.
type Header = [u32; 3];
/// The most extra rows that any entry has.
const MOST_EXTRA_ROWS: u32 = 1 + SEGMENT_ROWS + MAP_ROWS;

shader_struct! {
    /// `glsl/draw/rebase.comp` says what these mean.
    struct RebasePush {
        to_eye: [[f32; 4]; 4],
        has_motion: u32,
    }
}

shader_struct! {
    /// `glsl/draw/occlude.comp` says what these mean.
    struct OccludePush {
        capacity: u32,
        layer: u32,
        quad_rows: u32,
        least_nearness: u32,
        broad_limit: u32,
    }
}

impl GatherPush {
    /// For a command that makes no list.
    pub fn of(source: &Source) -> Self {
        Self {
            classes: source.classes,
            is_selected: source.is_selected.into(),
            patches: 1,
            ..Self::default()
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum ListOrder {
    /// The order of its one source's pool.
    Pool,
    Any,
    BackToFront,
    /// The later kind after the earlier, and then the younger after the older. The depth test orders opaque particles by
    /// distance, and this decides which is on top where that is equal.
    ByAge,
}

pub struct QuadList {
    material: Material,
    pub forms: ListForms,
    order: ListOrder,
    /// The pool's table, for a shader of its own to read parameters from.
    inputs: Bindings,
    /// A [`Header`], and then the keys.
    entries: Slice,
    /// The entries' indices in the order of drawing, if it is sorted.
    sorted: Option<Slice>,
    quads: Slice,
    quad_rows: u32,
    /// How many patches each entry draws.
    patches: u32,
    arguments: Slice,
    capacity: u32,
    may_overflow: bool,
    /// Whether the device can take twice the vertices.
    may_have_octagons: bool,
}

impl QuadList {
    /// Makes an empty list with room for all the sources, or for as many entries as a binding, the pass and the memory allow.
    pub fn new(encoder: &mut ViewEncoder, sources: &[Source], order: ListOrder) -> Result<Self> {
        let material =
            Material::of_mixture(sources.iter().flat_map(|source| source.materials(encoder.scene)));
        let forms = sources.iter().map(Source::list_forms).max().unwrap_or(ListForms::Any);
        let (gpu, writes_motion) = (encoder.context.gpu, encoder.gathering.writes_motion);
        let has_maps = sources.iter().any(|source| source.forms() & 1 << FORM_MAPS != 0);
        let quad_rows =
            if forms == ListForms::PlainQuads && !writes_motion { QUAD_ROWS } else { STYLED_ROWS };
        let patches: u32 = sources.iter().map(Source::least_patches).min().unwrap_or(1);
        let rooms = sources.iter().map(|source| source.list_room(patches, writes_motion));
        let mut wanted = rooms.fold(ListRoom::default(), |sum, room| sum.zip(room, u64::saturating_add));
        if order == ListOrder::Pool {
            wanted.entries = sources.iter().map(|source| u64::from(source.room)).sum();
        }

        // The corners of a shaded quad are twice as large.
        let cost = u64::from(patches) << u32::from(has_maps || encoder.scene != 0);
        let is_sorted = matches!(order, ListOrder::BackToFront | ListOrder::ByAge);
        let most_entries =
            u64::from(gpu.max_records(1).min(MAX_PATCHES / patches)).min(encoder.quads_left / cost);
        let (capacity, quad_bytes) = take_room(encoder, wanted, most_entries, quad_rows);
        // An octagon has twice the vertices, which only a list that is small for the pass can afford.
        let may_have_octagons = 16 * capacity * cost <= encoder.quads_left;
        encoder.quads_left -= (capacity * cost) << u32::from(may_have_octagons);

        let allocated = capacity.max(1);
        let keys = if order == ListOrder::Pool { 1 } else { allocated } * bytes::<SortKey>();
        let sorted = is_sorted.then(|| encoder.lease("order", allocated * bytes::<u32>()));
        Ok(Self {
            material,
            forms,
            order,
            inputs: sources.first().map(|source| source.pool.inputs.clone()).unwrap_or_default(),
            sorted: sorted.transpose()?,
            entries: encoder.lease_zeroed("sort keys", bytes::<Header>() + keys, bytes::<Header>())?,
            quads: encoder.lease("quads", quad_bytes)?,
            quad_rows,
            patches,
            arguments: encoder.lease("list arguments", bytes::<ListArguments>())?,
            capacity: capacity as u32,
            may_overflow: wanted.entries > capacity,
            may_have_octagons,
        })
    }

    pub fn gather(&self, encoder: &mut ViewEncoder, source: &Source) -> Result<CommandList> {
        let job = if self.order == ListOrder::Pool { GatherJob::InOrder } else { GatherJob::ForSort };
        let mut commands = CommandList::default();
        for part in source.by_form() {
            commands.then(self.dispatch(encoder, &part, (job, LAYER_UNORDERED), part.bindings(encoder))?);
        }
        Ok(commands)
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
        self.dispatch(
            encoder,
            source,
            (GatherJob::Splatting { has_sole_owner: source.pool.has_sole_owner }, layer),
            bindings,
        )
    }

    fn dispatch(
        &self,
        encoder: &mut ViewEncoder,
        source: &Source,
        (job, layer): (GatherJob, u32),
        bindings: Bindings,
    ) -> Result<Command> {
        let key = source.gather_key(encoder, job);
        let bindings = bindings.write(Storage::LIST, self.entries).write(Storage::QUADS, self.quads);
        let push = GatherPush {
            capacity: self.capacity,
            layer,
            quad_rows: self.quad_rows,
            patches: self.patches,
            ignores_distance: (self.order == ListOrder::ByAge).into(),
            ..GatherPush::of(source)
        };
        encoder.dispatch(key, &bindings, &push, source.buffers.groups())
    }

    /// Marks where the blended entries so far, which are from `sources`, dim specks or keep them from being splatted.
    pub fn occlude(
        &self,
        encoder: &mut ViewEncoder,
        splats: Splats,
        layer: u32,
        sources: &[Source],
    ) -> Result<CommandList> {
        let is_common = self.material.shade.is_none();
        let dims = is_common && layer == LAYER_UNDER_SPLATS && splats.smoke_cells.is_some();
        let push = OccludePush {
            capacity: self.capacity,
            layer,
            quad_rows: self.quad_rows,
            least_nearness: if is_common { 0 } else { u32::MAX },
            broad_limit: if dims { MAX_BROAD_QUADS } else { 0 },
        };
        let bindings = Bindings::default()
            .view(encoder.eye.view)
            .read(Storage::LIST, self.entries)
            .read(Storage::QUADS, self.quads)
            .write(Storage::SPLATS, splats.sums);
        let most: u64 = sources.iter().map(|source| source.list_room(self.patches, false).entries).sum();
        let groups = Groups::Covering(most.min(self.capacity.into()) as u32);
        let kernel = Kernel::MarkOccluders(self.forms);
        let mut commands = CommandList::from(encoder.dispatch(kernel, &bindings, &push, groups)?);
        if dims {
            commands.append(splats.measure_smoke(encoder, self.quads, self.quad_rows)?);
        }
        Ok(commands)
    }

    /// Once all is gathered, works out the list's indirect arguments, and sorts it if it needs an order. `scale` is that of the target.
    pub fn finish(&self, encoder: &mut ViewEncoder, scale: u32) -> Result<CommandList> {
        let cost = encoder.context.gpu.costs.octagon * scale.pow(2) as f32;
        // More than any list saves.
        let octagon_cost = if self.may_have_octagons { cost } else { 1e20 };
        let push = ListPush {
            capacity: self.capacity,
            quad_rows: self.quad_rows,
            patches: self.patches,
            octagon_cost,
        };
        let mut commands = match self.sorted {
            Some(sorted) => {
                let scratch = encoder.lease("sort", sort::scratch_bytes(self.capacity))?;
                sort::commands(encoder, self.arguments, self.entries, sorted, scratch, &push)?
            }
            None => {
                let bindings = Bindings::default().read(Storage::LIST, self.entries);
                let bindings = bindings.write(Storage::ARGUMENTS, self.arguments);
                encoder.dispatch(Kernel::FinishList, &bindings, &push, Groups::ONE)?.into()
            }
        };
        if self.may_overflow {
            let (length, copy) = encoder.context.read_back(self.entries.part(0, bytes::<u32>()))?;
            encoder.queries.list_lengths.push((length, self.capacity));
            commands.then(copy);
        }
        Ok(commands)
    }

    pub fn is_sorted(&self) -> bool {
        self.sorted.is_some()
    }

    /// `depth` is for the shader to test against. `scale` is that of the target.
    pub fn draw(
        &self,
        encoder: &mut ViewEncoder,
        pass: SpritePass,
        depth: Option<View>,
        scale: u32,
    ) -> Result<Draw> {
        let shows_overdraw = encoder.shows_overdraw && matches!(pass, SpritePass::Full(..));
        let material = match pass.content() {
            _ if shows_overdraw => self.material.for_overdraw(),
            Content::Color => self.material,
            _ => self.material.for_data(),
        };
        let depth = depth.filter(|_| pass.reads_depth(material.shading));
        let bindings =
            self.bind(encoder.sprite_bindings(&self.inputs, depth)).read(Storage::ORDER, self.sorted);
        let bindings =
            bindings.read(Storage::PATCHES, encoder.patches.filter(|_| material.forms & 1 << FORM_MESH != 0));
        let is_sorted = self.sorted.is_some().into();
        let push = SpritePush { is_sorted, shows_overdraw: shows_overdraw.into(), scale: scale as f32 };
        let vertices = Vertices::Indexed { indices: encoder.indices()?, arguments: self.arguments };
        let call = encoder.call(PipelineKey::Sprites(pass, material), &bindings, &push)?;
        encoder.counted(Draw::new(call, vertices), pass)
    }

    /// Takes its entries to another eye's space.
    pub fn rebase(&self, encoder: &mut ViewEncoder, to_eye: Mat4) -> Result<Command> {
        let bindings =
            Bindings::default().read(Storage::ARGUMENTS, self.arguments).write(Storage::QUADS, self.quads);
        let push = RebasePush {
            to_eye: to_eye.to_cols_array_2d(),
            has_motion: encoder.gathering.writes_motion.into(),
        };
        encoder.dispatch(Kernel::ChangeEye, &bindings, &push, self.quad_groups())
    }

    pub fn bind(&self, bindings: Bindings) -> Bindings {
        bindings.read(Storage::QUADS, self.quads).read(Storage::ARGUMENTS, self.arguments)
    }

    /// One invocation for each quad.
    pub fn quad_groups(&self) -> Groups {
        Groups::Indirect(self.arguments.field(field!(ListArguments, quad_groups)))
    }
}

/// Takes memory for a list from what the view has left. Returns how many entries it holds, and the bytes of all their rows.
fn take_room(encoder: &mut ViewEncoder, wanted: ListRoom, most_entries: u64, quad_rows: u32) -> (u64, u64) {
    let in_binding: u64 = encoder.context.gpu.limits.max_storage_buffer_range.into();
    let most_row_bytes: u64 = in_binding.min(encoder.thrift.list_bytes());
    // A list that is cut short may be left with just those entries that have the most extras.
    let row_bytes = |entries: u64| {
        let extra_rows: u64 = wanted.extra_rows.min(entries * u64::from(MOST_EXTRA_ROWS));
        (entries * u64::from(quad_rows) + extra_rows) * bytes::<Row>()
    };
    let all_bytes = |entries: u64| row_bytes(entries) + entries * SORT_BYTES;
    let fits =
        |entries: u64| row_bytes(entries) <= most_row_bytes && all_bytes(entries) <= encoder.list_bytes_left;

    // The most entries that fit are found bit by bit.
    let most: u64 = wanted.entries.min(most_entries);
    let with_bit = |found: u64, bit: u32| {
        Some(found | 1 << bit).filter(|&more| more <= most && fits(more)).unwrap_or(found)
    };
    let capacity: u64 = (0..u32::BITS).rev().fold(0, with_bit);
    encoder.list_bytes_left -= all_bytes(capacity);
    (capacity, row_bytes(capacity.max(1)))
}
