//! Lists of the particles that a view can see. A list is gathered from pools, sorted if need be, and drawn in as few calls as its
//! forms allow. `glsl/draw/list/` says how it is laid out.

mod arguments;
mod coverage;
mod gather;
mod overflow;
mod room;

use ash::vk;
use glam::{DMat4, UVec2, Vec2};

use super::mesh::{self, Batches};
use super::{Source, ViewEncoder, sort};
use crate::Result;
use crate::gpu::{Bindings, Command, CommandList, Draw, Groups, QueryKind, Slice, Storage, Vertices, View};
use crate::layout::{bytes, field, shader_struct};
use crate::pipeline::{Content, Kernel, ListForms, Material, PipelineKey, SpritePass};
use crate::shaders::constants::{
    BLANK_ROWS, DRAWN_AS_INSTANCES, DRAWN_AS_PATCHES, DRAWN_AS_QUADS, DRAWN_AS_STRIPS,
};
use crate::shaders::{Extras, Forms};
use crate::simulate::{EXPANSION_BYTES, ListRoom, PATCH_BYTES, SORT_BYTES};
pub(super) use arguments::{ListArguments, ListCounts, ListPush, SortKey};
pub use coverage::{Coverage, CoverageQuery};
pub(super) use gather::GatherPush;
pub use overflow::Overflow;
pub(super) use room::MAX_BUFFER_BYTES;
use room::{Prices, Row, take_room};

shader_struct! {
    /// `glsl/draw/material/draw_push.glsl` says what these mean.
    struct DrawPush {
        pixel_in_clip: Vec2,
        filled_share: Vec2,
        scale: f32,
        batch: u32,
    }
}

shader_struct! {
    /// `glsl/draw/list/refit.comp` says what these mean.
    struct RefitPush {
        to_eye: [[f32; 4]; 4],
        has_motion: u32,
        generation: u32,
        scale: f32,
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

/// How a list's entries become triangles.
enum Drawing {
    /// Each entry has four corners of its own, or eight.
    Quads,
    /// The pieces of ribbons write their own indices, by which neighbours share their vertices.
    Strips,
    /// Each entry has as many quads as its form needs, and this says whose each one is.
    Patches(Slice),
    /// Each mesh has a draw, of which its entries are the instances.
    Instances(Batches),
}

impl Drawing {
    fn code(&self) -> u32 {
        match self {
            Self::Quads => DRAWN_AS_QUADS,
            Self::Strips => DRAWN_AS_STRIPS,
            Self::Patches(_) => DRAWN_AS_PATCHES,
            Self::Instances(_) => DRAWN_AS_INSTANCES,
        }
    }
}

/// The eye and the target that a list's entries were last worked out for.
struct Fitted {
    view: Slice,
    to_eye: DMat4,
    scale: u32,
    /// How often they have been worked out again.
    generation: u32,
}

pub struct DrawList {
    material: Material,
    /// The `CLASS_` bits of its kinds.
    classes: u32,
    order: ListOrder,
    drawing: Drawing,
    /// The pool's table, for a shader of its own to read parameters from.
    inputs: Bindings,
    /// Its [`ListCounts`], and then `stride` words for each entry.
    entries: Slice,
    stride: u32,
    /// The keys in the order of drawing, if it is sorted.
    sorted: Option<Slice>,
    rows: Slice,
    arguments: Slice,
    room: ListRoom,
    fitted: Fitted,
    may_overflow: bool,
    /// Whether the device can take twice the vertices.
    may_have_octagons: bool,
}

impl DrawList {
    /// Makes an empty list for some sources. Unless it is sorted by distance, they must all be of one form. `scale` is that of the
    /// target that it is first drawn to.
    pub fn new(encoder: &mut ViewEncoder, sources: &[Source], order: ListOrder, scale: u32) -> Result<Self> {
        let (is_by_distance, scene) = (order == ListOrder::BackToFront, encoder.scene);
        let material =
            Material::of_mixture(sources.iter().flat_map(|it| it.materials(is_by_distance, scene)));
        let classes: u32 = sources.iter().fold(0, |classes, source| classes | source.classes);
        let forms = Forms::of(classes);
        let rooms = sources.iter().map(|source| source.list_room(encoder.gathering.writes_motion));
        let mut wanted = rooms.fold(ListRoom::default(), |sum, room| sum.zip(room, u64::saturating_add));
        if order == ListOrder::Pool {
            wanted.entries = sources.iter().map(|source| u64::from(source.room)).sum();
        }
        let batches = (forms == Forms::MESHES && !is_by_distance)
            .then(|| Batches::new(encoder, sources, wanted.entries.saturating_add(wanted.more_patches)))
            .transpose()?;
        let is_sorted: bool =
            is_by_distance || order == ListOrder::ByAge || batches.as_ref().is_some_and(Batches::are_several);
        let is_expanded: bool = is_by_distance && forms.contains(Forms::MESHES);
        let is_strips: bool = forms == Forms::RIBBONS && !is_sorted;
        let stride: u32 = match order {
            ListOrder::Pool => 1,
            _ if is_strips => 6,
            _ => 4,
        };

        let widest_bytes: u64 = u64::from(stride) * bytes::<u32>();
        let prices = Prices {
            entry_bytes: if is_sorted { SORT_BYTES } else { widest_bytes }
                + (PATCH_BYTES + EXPANSION_BYTES) * u64::from(is_expanded),
            widest_bytes,
            patch_bytes: PATCH_BYTES * u64::from(is_expanded),
            // The corners of a shaded quad are twice as large.
            vertex_cost: 1 + u64::from(scene != 0 || material.extras.contains(Extras::MAPS)),
        };
        let room: ListRoom = take_room(encoder, wanted, prices);
        // An octagon has twice the vertices, which only a list that is small for the pass can afford.
        let (vertex_cost, allocated) =
            ((room.entries + room.more_patches) * prices.vertex_cost, room.entries.max(1));
        let may_have_octagons: bool = 15 * vertex_cost <= encoder.quads_left;
        encoder.quads_left -= vertex_cost * u64::from(may_have_octagons);

        let drawing = match batches {
            Some(batches) => Drawing::Instances(batches),
            None if is_expanded => {
                Drawing::Patches(encoder.lease("patches", (allocated + room.more_patches) * PATCH_BYTES)?)
            }
            None if is_strips => Drawing::Strips,
            None => Drawing::Quads,
        };
        let (counts_bytes, blank_bytes) = (bytes::<ListCounts>(), u64::from(BLANK_ROWS) * bytes::<Row>());
        Ok(Self {
            material,
            classes,
            order,
            drawing,
            inputs: sources.first().map(|source| source.pool.inputs.clone()).unwrap_or_default(),
            entries: encoder.lease_zeroed(
                "list entries",
                counts_bytes + allocated.max(4) * widest_bytes,
                counts_bytes,
            )?,
            stride,
            sorted: is_sorted.then(|| encoder.lease("order", allocated * bytes::<SortKey>())).transpose()?,
            rows: encoder.lease_zeroed("list rows", blank_bytes + room.rows * bytes::<Row>(), blank_bytes)?,
            arguments: encoder.lease("list arguments", bytes::<ListArguments>())?,
            room,
            fitted: Fitted { view: encoder.eye.view, to_eye: encoder.eye.to_eye, scale, generation: 0 },
            may_overflow: wanted.entries > room.entries || wanted.more_patches > room.more_patches,
            may_have_octagons,
        })
    }

    pub fn forms(&self) -> ListForms {
        ListForms::of(self.classes)
    }

    pub fn is_sorted(&self) -> bool {
        self.sorted.is_some()
    }

    /// Once all is gathered, works out the list's indirect arguments, and sorts it if it needs an order.
    pub fn finish(&self, encoder: &mut ViewEncoder) -> Result<CommandList> {
        let cost: f32 = encoder.context.gpu.costs.octagon * self.fitted.scale.pow(2) as f32;
        // A key ends with its handle, and the indices of a ribbon's piece start with it.
        let first_word = if self.is_sorted() { 0 } else { bytes::<ListCounts>() / bytes::<u32>() } as u32;
        let push = ListPush {
            capacity: self.room.entries as u32,
            patch_capacity: self.room.more_patches as u32,
            first_handle: first_word + if self.stride == 4 { 3 } else { 0 },
            stride: self.stride,
            drawn_as: self.drawing.code(),
            // The other cost is more than any list saves.
            octagon_cost: if self.may_have_octagons { cost } else { 1e20 },
        };
        let mut commands = match self.sorted {
            Some(sorted) => sort::commands(encoder, self.arguments, self.entries, sorted, &push)?,
            None => {
                let bindings = Bindings::default().read(Storage::LIST, self.entries);
                let bindings = bindings.write(Storage::ARGUMENTS, self.arguments);
                encoder.dispatch(Kernel::FinishList, &bindings, &push, Groups::ONE)?.into()
            }
        };
        let bindings: Bindings = self.bind(Bindings::default().view(encoder.eye.view));
        match &self.drawing {
            Drawing::Instances(batches) => commands.then(batches.find(encoder, bindings)?),
            &Drawing::Patches(patches) => {
                commands.append(mesh::expand(encoder, bindings, self.arguments, patches, push.capacity)?)
            }
            Drawing::Quads | Drawing::Strips => {}
        }
        if self.may_overflow {
            commands.then(encoder.watch_overflow(self.entries, push.capacity)?);
        }
        Ok(commands)
    }

    /// Works out its entries again, if they were made for another eye than the encoder's or for a target of another scale.
    pub fn refit(&mut self, encoder: &mut ViewEncoder, scale: u32) -> Result<Option<Command>> {
        let (view, to_eye, old) = (encoder.eye.view, encoder.eye.to_eye, &self.fitted);
        let has_quads: bool = Forms::of(self.classes).contains(Forms::QUADS);
        if old.view == view && (old.scale == scale || !has_quads) {
            return Ok(None);
        }
        let change: DMat4 =
            if to_eye == old.to_eye { DMat4::IDENTITY } else { to_eye * old.to_eye.inverse() };
        self.fitted = Fitted { view, to_eye, scale, generation: old.generation + 1 };
        let push = RefitPush {
            to_eye: change.as_mat4().to_cols_array_2d(),
            has_motion: encoder.gathering.writes_motion.into(),
            generation: self.fitted.generation,
            scale: scale as f32,
        };
        let bindings = self.bind(Bindings::default().view(view)).write(Storage::ROWS, self.rows);
        encoder.dispatch(Kernel::Refit, &bindings, &push, self.entry_groups()).map(Some)
    }

    /// `depth` is for the shader to test against. `scale` is that of the target, which the list must have been fitted for.
    pub fn draws(
        &self,
        encoder: &mut ViewEncoder,
        pass: SpritePass,
        depth: Option<View>,
        scale: u32,
    ) -> Result<Vec<Draw>> {
        let shows_overdraw: bool = encoder.shows_overdraw && matches!(pass, SpritePass::Full(..));
        let vk::Extent2D { width, height } = encoder.eye.area.extent;
        let size: Vec2 = UVec2::new(width, height).as_vec2() / scale as f32;
        let push = DrawPush {
            pixel_in_clip: 2.0 / size,
            filled_share: size / size.ceil(),
            scale: scale as f32,
            batch: 0,
        };
        let draw = |encoder: &mut ViewEncoder, own: Material, push: DrawPush, vertices: Vertices| {
            let material: Material = match pass.content() {
                _ if shows_overdraw => own.for_overdraw(),
                Content::Color => own,
                _ => own.for_data(),
            };
            let depth = depth.filter(|_| pass.reads_depth(material.shading));
            let bindings: Bindings = self.bind(encoder.sprite_bindings(material, &self.inputs, depth)?);
            let (bindings, attributes) = match &self.drawing {
                Drawing::Instances(batches) => (batches.bind(bindings), encoder.meshes.whole()),
                &Drawing::Patches(patches) => (
                    bindings.read(Storage::ORDER, patches).read(Storage::ARRAYS, encoder.meshes.whole()),
                    None,
                ),
                Drawing::Quads | Drawing::Strips => (bindings, None),
            };
            let call = encoder.call(PipelineKey::Sprites(pass, material), &bindings, &push)?;
            encoder.counted(Draw { attributes, ..Draw::new(call, vertices) }, pass)
        };
        let (indices, index_type) = match &self.drawing {
            Drawing::Instances(batches) => {
                // A query cannot be reset inside the host's pass.
                let has_timestamps: bool = batches.is_long && !matches!(pass, SpritePass::Host(..));
                let batches = (0..).zip(batches.draws(encoder.meshes));
                let of_batch = |(batch, (material, vertices))| {
                    let timestamp =
                        has_timestamps.then(|| encoder.context.query(QueryKind::Timestamp)).transpose()?;
                    draw(encoder, material, DrawPush { batch, ..push }, vertices)
                        .map(|draw| Draw { timestamp, ..draw })
                };
                return batches.map(of_batch).collect();
            }
            Drawing::Strips => (self.entries, vk::IndexType::UINT32),
            Drawing::Quads | Drawing::Patches(_) => (encoder.indices()?, vk::IndexType::UINT16),
        };
        Ok(vec![draw(
            encoder,
            self.material,
            push,
            Vertices::Indexed { indices, index_type, arguments: self.arguments },
        )?])
    }

    /// Adds what a shader needs to go through the entries of the finished list.
    pub fn bind(&self, bindings: Bindings) -> Bindings {
        let order: Slice = self.sorted.unwrap_or(self.entries);
        bindings
            .read(Storage::ORDER, order)
            .read(Storage::ROWS, self.rows)
            .read(Storage::ARGUMENTS, self.arguments)
    }

    /// One invocation for each entry.
    pub fn entry_groups(&self) -> Groups {
        Groups::Indirect(self.arguments.field(field!(ListArguments, entry_groups)))
    }
}
