//! Lists of the quads that a view can see: gathered from pools, sorted if need be, and drawn in one call.

use super::{Material, Painter, SpritePass, Subject};
use crate::Result;
use crate::gpu::{Bindings, Command, Draw, Groups, Script, Slice, Storage, Texture, Vertices, View};
use crate::shaders::constants::*;
use crate::simulate::Population;

/// `PackedQuad` in `glsl/draw/quad.glsl`.
const QUAD_BYTES: u64 = 64;
const ENTRY_BYTES: u64 = 16;
/// Offsets in `ListArguments` in `glsl/draw/list.glsl`.
const QUAD_GROUPS: u64 = 32;
const RUN_GROUPS: u64 = 48;
const MERGE_GROUPS: u64 = 64;
const ARGUMENT_BYTES: u64 = MERGE_GROUPS + 16 * MAX_MERGES as u64;

/// Some kinds of the particles in one shard.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub subject: &'a Subject,
    pub population: Population,
    /// A bit for each kind.
    pub kinds: u64,
}

impl Source<'_> {
    /// `Push` in `glsl/draw/gather.comp`.
    pub fn push(&self, capacity: u32) -> [u32; 3] {
        [self.kinds as u32, (self.kinds >> 32) as u32, capacity]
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
    pub fn gather(painter: &mut Painter, sources: &[Source], gathering: Gathering) -> Result<(Self, Script)> {
        let wanted: u64 = sources.iter().map(|source| u64::from(source.population.limit)).sum();
        let capacity = wanted.min(painter.work.gpu.max_records(QUAD_BYTES).into());
        let is_sorted = matches!(gathering, Gathering::Sorted);
        let list = Self {
            material: sources
                .iter()
                .map(|source| source.subject.program.material())
                .max()
                .unwrap_or(Material::PLAIN),
            inputs: sources.first().map(|source| source.subject.inputs.clone()).unwrap_or_default(),
            quads: painter.lease("quads", capacity * QUAD_BYTES)?,
            arguments: painter.lease("list arguments", ARGUMENT_BYTES)?,
            entries: is_sorted
                .then(|| painter.lease("sort entries", 2 * capacity * ENTRY_BYTES))
                .transpose()?,
            capacity: capacity as u32,
        };
        let length = painter.lease("list length", 4)?;
        let (job, extra, depth) = match gathering {
            Gathering::InOrder => (GATHER_IN_ORDER, None, None),
            Gathering::Sorted => (GATHER_FOR_SORT, list.entries, None),
            Gathering::Splatting(sums) => (GATHER_SPLATTING, Some(sums), painter.depth),
        };

        let mut script = Script::default();
        script.then(Command::Fill(length, 0));
        for source in sources {
            let bindings = source.population.bind(source.subject.inputs.clone()).view(painter.view);
            let bindings = bindings
                .write(Storage::LIST, length)
                .write(Storage::QUADS, list.quads)
                .write(Storage::EXTRA, extra);
            let bindings = bindings.sample(Texture::Depth, depth);
            let (pipeline, groups) = (source.subject.program.gather(job), source.population.groups());
            script.then(painter.work.dispatch(pipeline, &bindings, &source.push(list.capacity), groups)?);
        }
        let bindings = Bindings::default().read(Storage::LIST, length).write(Storage::TALLY, list.arguments);
        script.then(painter.work.dispatch(
            &painter.pipelines.finish_list,
            &bindings,
            &[list.capacity],
            Groups::ONE,
        )?);
        if wanted > capacity {
            let readback = painter.work.readback(4)?;
            script.then(Command::Copy { from: length, to: readback.0 });
            painter.report.list_lengths.push((readback, list.capacity));
        }
        Ok((list, script))
    }

    /// Every merge that the capacity could need is recorded. Those that the count does not need have no groups.
    pub fn sort(&self, painter: &mut Painter) -> Result<Script> {
        let mut script = Script::default();
        let Some(entries) = self.entries else { return Ok(script) };
        let bindings =
            Bindings::default().read(Storage::TALLY, self.arguments).write(Storage::EXTRA, entries);
        script.then(painter.work.dispatch(
            &painter.pipelines.sort_runs,
            &bindings,
            &[self.capacity],
            self.groups(RUN_GROUPS),
        )?);
        let call = painter.work.call(&painter.pipelines.merge_runs, &bindings, &[])?;
        for merge in 0..self.capacity.div_ceil(SORT_FIRST_RUN).next_power_of_two().ilog2() {
            let groups = self.groups(MERGE_GROUPS + 16 * u64::from(merge));
            script.then(Command::Dispatch(call.clone().with_push(&[self.capacity, merge]), groups));
        }
        Ok(script)
    }

    /// `depth` is for the shader to test against. `scale` is that of the target.
    pub fn draw(
        &self,
        painter: &mut Painter,
        pass: SpritePass,
        depth: Option<View>,
        scale: u32,
    ) -> Result<Draw> {
        let shows_overdraw = painter.shows_overdraw && matches!(pass, SpritePass::Full(_));
        let pipeline =
            painter.pipelines.sprite(pass, if shows_overdraw { Material::PLAIN } else { self.material })?;
        let bindings =
            self.bind(painter.sprite_bindings(&self.inputs, depth)).read(Storage::EXTRA, self.entries);
        let push = [self.entries.is_some().into(), shows_overdraw.into(), (scale as f32).to_bits()];
        let vertices = Vertices::Indexed {
            indices: painter.pipelines.indices.whole(),
            arguments: self.arguments.part(0, 20),
        };
        let call = painter.work.call(pipeline, &bindings, &push)?;
        painter.counted(Draw::new(call, vertices), pass)
    }

    pub fn bind(&self, bindings: Bindings) -> Bindings {
        bindings.read(Storage::QUADS, self.quads).read(Storage::TALLY, self.arguments)
    }

    /// One invocation for each quad.
    pub fn quad_groups(&self) -> Groups {
        self.groups(QUAD_GROUPS)
    }

    fn groups(&self, offset: u64) -> Groups {
        Groups::Indirect(self.arguments.part(offset, 12))
    }
}
