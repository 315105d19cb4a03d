//! Lists of the quads that a view can see: gathered from pools, sorted if need be, and drawn in one call.

use super::{Material, SpritePass, ViewEncoder};
use crate::Result;
use crate::gpu::{Bindings, Command, CommandList, Draw, Groups, Slice, Storage, Texture, Vertices, View};
use crate::layout::{bytes, field, shader_struct};
use crate::shaders::constants::{
    GATHER_FOR_SORT, GATHER_IN_ORDER, GATHER_SPLATTING, MAX_MERGES, SORT_FIRST_RUN,
};
use crate::simulate::{DrawableEffect, PoolBuffers};

shader_struct! {
    /// Only shaders read it: see `glsl/draw/quad.glsl`.
    struct PackedQuad {
        center: [u32; 4],
        right: [u32; 4],
        up: [u32; 4],
        rest: [u32; 4],
    }
}

shader_struct! {
    /// `glsl/draw/list.glsl` says what these mean.
    struct ListArguments {
        index_count: u32,
        instance_count: u32,
        firsts: [u32; 3],
        count: u32,
        merges: u32,
        unused: u32,
        quad_groups: GroupCounts,
        run_groups: GroupCounts,
        merge_groups: [GroupCounts; MAX_MERGES as usize],
    }
}

shader_struct! {
    pub struct GatherPush {
        pub kinds: [u32; 2],
        pub capacity: u32,
    }
}

shader_struct! {
    struct ListPush {
        capacity: u32,
    }
}

shader_struct! {
    struct SortPush {
        capacity: u32,
        merge: u32,
    }
}

shader_struct! {
    struct SpritePush {
        is_sorted: u32,
        shows_overdraw: u32,
        scale: f32,
    }
}

/// The arguments of a dispatch, padded.
type GroupCounts = [u32; 4];
/// A key, and the index of its quad.
type SortEntry = [u32; 4];

/// Some kinds of the particles in one shard.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub effect: &'a DrawableEffect,
    pub buffers: PoolBuffers,
    /// A bit for each kind.
    pub kinds: u64,
}

impl Source<'_> {
    pub fn push(&self, capacity: u32) -> GatherPush {
        GatherPush { kinds: [self.kinds as u32, (self.kinds >> 32) as u32], capacity }
    }

    pub fn material(&self) -> Material {
        Material::of(&self.effect.shape)
    }
}

#[derive(Clone, Copy)]
pub enum Gathering {
    /// One source, in the order of its pool.
    InOrder,
    Sorted,
    /// What is small enough goes to these sums instead.
    Splatting(Slice),
}

pub struct QuadList {
    material: Material,
    /// The effect's table, for a shader of its own to read parameters from.
    inputs: Bindings,
    quads: Slice,
    arguments: Slice,
    /// The sort's entries, twice over.
    entries: Option<Slice>,
    capacity: u32,
}

impl QuadList {
    /// Returns the list, and the commands that fill it.
    pub fn gather(
        encoder: &mut ViewEncoder,
        sources: &[Source],
        gathering: Gathering,
    ) -> Result<(Self, CommandList)> {
        let wanted: u64 = sources.iter().map(|source| u64::from(source.buffers.limit)).sum();
        let capacity = wanted.min(encoder.context.gpu.max_records(bytes::<PackedQuad>()).into());
        let is_sorted = matches!(gathering, Gathering::Sorted);
        let list = Self {
            material: sources.iter().map(Source::material).max().unwrap_or(Material::PLAIN),
            inputs: sources.first().map(|source| source.effect.inputs.clone()).unwrap_or_default(),
            quads: encoder.lease("quads", capacity * bytes::<PackedQuad>())?,
            arguments: encoder.lease("list arguments", bytes::<ListArguments>())?,
            entries: is_sorted
                .then(|| encoder.lease("sort entries", 2 * capacity * bytes::<SortEntry>()))
                .transpose()?,
            capacity: capacity as u32,
        };
        let length = encoder.lease("list length", bytes::<u32>())?;
        let (job, output, depth) = match gathering {
            Gathering::InOrder => (GATHER_IN_ORDER, (Storage::ENTRIES, None), None),
            Gathering::Sorted => (GATHER_FOR_SORT, (Storage::ENTRIES, list.entries), None),
            Gathering::Splatting(sums) => (GATHER_SPLATTING, (Storage::SPLATS, Some(sums)), encoder.depth),
        };

        let mut commands = CommandList::default();
        commands.then(Command::Fill(length, 0));
        for source in sources {
            let bindings = source.buffers.bind(source.effect.inputs.clone()).view(encoder.view);
            let bindings = bindings
                .write(Storage::LIST, length)
                .write(Storage::QUADS, list.quads)
                .write(output.0, output.1);
            let bindings = bindings.sample(Texture::SCENE_DEPTH, depth);
            let (pipeline, groups) =
                (encoder.pipelines.gather(source.effect.shape.id, job)?, source.buffers.groups());
            commands.then(encoder.context.dispatch(
                pipeline,
                &bindings,
                &source.push(list.capacity),
                groups,
            )?);
        }
        let bindings =
            Bindings::default().read(Storage::LIST, length).write(Storage::ARGUMENTS, list.arguments);
        commands.then(encoder.context.dispatch(
            &encoder.pipelines.finish_list,
            &bindings,
            &ListPush { capacity: list.capacity },
            Groups::ONE,
        )?);
        if wanted > capacity {
            let readback = encoder.context.readback(length.size)?;
            commands.then(Command::Copy { from: length, to: readback.0 });
            encoder.queries.list_lengths.push((readback, list.capacity));
        }
        Ok((list, commands))
    }

    /// Every merge that the capacity could need is recorded. Those that the count does not need have no groups.
    pub fn sort(&self, encoder: &mut ViewEncoder) -> Result<CommandList> {
        let mut commands = CommandList::default();
        let Some(entries) = self.entries else { return Ok(commands) };
        let bindings =
            Bindings::default().read(Storage::ARGUMENTS, self.arguments).write(Storage::ENTRIES, entries);
        commands.then(encoder.context.dispatch(
            &encoder.pipelines.sort_runs,
            &bindings,
            &SortPush { capacity: self.capacity, merge: 0 },
            Groups::Indirect(self.arguments.field(field!(ListArguments, run_groups))),
        )?);
        let call = encoder.context.call(&encoder.pipelines.merge_runs, &bindings, &())?;
        for merge in 0..self.capacity.div_ceil(SORT_FIRST_RUN).next_power_of_two().ilog2() {
            let all = self.arguments.field(field!(ListArguments, merge_groups));
            let groups =
                Groups::Indirect(all.part(u64::from(merge) * bytes::<GroupCounts>(), bytes::<GroupCounts>()));
            commands.then(Command::Dispatch(
                call.clone().with_push(&SortPush { capacity: self.capacity, merge }),
                groups,
            ));
        }
        Ok(commands)
    }

    /// `depth` is for the shader to test against. `scale` is that of the target.
    pub fn draw(
        &self,
        encoder: &mut ViewEncoder,
        pass: SpritePass,
        depth: Option<View>,
        scale: u32,
    ) -> Result<Draw> {
        let shows_overdraw = encoder.shows_overdraw && matches!(pass, SpritePass::Full(_));
        let pipeline =
            encoder.pipelines.sprite(pass, if shows_overdraw { Material::PLAIN } else { self.material })?;
        let bindings =
            self.bind(encoder.sprite_bindings(&self.inputs, depth)).read(Storage::ENTRIES, self.entries);
        let push = SpritePush {
            is_sorted: self.entries.is_some().into(),
            shows_overdraw: shows_overdraw.into(),
            scale: scale as f32,
        };
        let vertices =
            Vertices::Indexed { indices: encoder.pipelines.indices.whole(), arguments: self.arguments };
        let call = encoder.context.call(pipeline, &bindings, &push)?;
        encoder.counted(Draw::new(call, vertices), pass)
    }

    pub fn bind(&self, bindings: Bindings) -> Bindings {
        bindings.read(Storage::QUADS, self.quads).read(Storage::ARGUMENTS, self.arguments)
    }

    /// One invocation for each quad.
    pub fn quad_groups(&self) -> Groups {
        Groups::Indirect(self.arguments.field(field!(ListArguments, quad_groups)))
    }
}
