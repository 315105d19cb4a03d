//! The feedback path: each step captures the survivors of one buffer, and then the newborn, into the other.
//!
//! Parents' broods go through a pair of buffers of their own in the same way, a generation at a time. Only one
//! buffer can be captured into at once, so an effect with children draws each source twice.

use std::sync::Arc;

use ash::vk;

use super::{BROOD_BYTES, CounterDraw, Order, Population, Receipt, TALLY_BYTES, points_of, read_back};
use crate::Result;
use crate::error::within_limit;
use crate::gpu::*;
use crate::shaders::constants::*;
use crate::shaders::{Hook, Hooks, Variant, spirv};

pub const RECORD_BYTES: u64 = 48;
const ONE_PIXEL: vk::Extent2D = vk::Extent2D { width: 1, height: 1 };

/// What the captures of all effects share.
#[derive(Clone)]
pub struct CaptureSpace(Arc<Space>);

struct Space {
    pass: RenderPass,
    framebuffer: Framebuffer,
    count: Pipeline,
}

impl CaptureSpace {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        // Each is a brood, and the seven built-in components that may be counted with it.
        let components = u64::from(MAX_BROODS_EMITTED) * (BROOD_BYTES / 4 + 7);
        let limits = &gpu.limits;
        within_limit(
            "geometry shader output vertices",
            MAX_BROODS_EMITTED.into(),
            limits.max_geometry_output_vertices.into(),
        )?;
        within_limit(
            "geometry shader output components",
            components,
            limits.max_geometry_total_output_components.into(),
        )?;

        let pass = RenderPass::new(gpu, "capture", &[], vk::SampleCountFlags::TYPE_1)?;
        let framebuffer = Framebuffer::new(gpu, "capture", &pass, &[], ONE_PIXEL)?;
        let count = Pipeline::compute(gpu, "count captured", &spirv!("count.comp"), &[])?;
        Ok(Self(Arc::new(Space { pass, framebuffer, count })))
    }
}

pub struct Pipelines {
    space: CaptureSpace,
    litter_size: u32,
    pool: Source,
    /// Only for effects so simple that looking up each particle's instance is much of their work.
    pool_in_lockstep: Option<Source>,
    births: Source,
    children: Option<Source>,
}

struct Source {
    particles: Pipeline,
    broods: Option<Pipeline>,
}

impl Pipelines {
    pub fn new(gpu: &Gpu, space: &CaptureSpace, variant: &Variant, hooks: &Hooks) -> Result<Self> {
        let [single, litters, broods] = if gpu.features.geometry_point_size {
            [
                spirv!("step.geom.POINT_SIZE"),
                spirv!("step.geom.LITTERS.POINT_SIZE"),
                spirv!("step.geom.BROODS.POINT_SIZE"),
            ]
        } else {
            [spirv!("step.geom"), spirv!("step.geom.LITTERS"), spirv!("step.geom.BROODS")]
        };
        let pipeline = |name, job, geometry: &Vec<u32>| {
            let (vertex, rows) = if matches!(job, SOURCE_POOL | SOURCE_POOL_IN_LOCKSTEP) {
                (spirv!("record.vert"), 3)
            } else {
                (spirv!("record.vert.NUMBERS"), 0)
            };
            Pipeline::graphics(
                gpu,
                &Graphics {
                    name,
                    vertex: &vertex,
                    geometry: Some(&hooks.link(geometry.clone(), &[Hook::Birth, Hook::Update])?),
                    fragment: None,
                    constants: &variant.constants(job, 1),
                    input: Input::Points(rows),
                    blending: Blending::Replace,
                    test: Test::None,
                    output: Output::Own(&space.0.pass),
                },
            )
        };
        let has_children = variant.child_kinds > 0;
        let source = |name, job, particles| -> Result<_> {
            let broods = has_children.then(|| pipeline("capture broods", job, &broods)).transpose()?;
            Ok(Source { particles: pipeline(name, job, particles)?, broods })
        };
        Ok(Self {
            space: space.clone(),
            litter_size: MAX_LITTER.min(MAX_BROODS_EMITTED / variant.child_kinds.max(1)),
            pool: source("step pool", SOURCE_POOL, &single)?,
            pool_in_lockstep: variant
                .only_coasts()
                .then(|| source("step pool", SOURCE_POOL_IN_LOCKSTEP, &single))
                .transpose()?,
            births: source("bear particles", SOURCE_INSTANCES, &single)?,
            children: has_children.then(|| source("bear children", SOURCE_PARENTS, &litters)).transpose()?,
        })
    }
}

/// A buffer to capture into, with its counter: old lavapipe can use a counter only at the start of a buffer.
struct Stream {
    records: Buffer,
    counter: Buffer,
    stride: u64,
}

impl Stream {
    fn pair(work: &mut Work, name: &'static str, room: u32, stride: u64) -> Result<[Self; 2]> {
        let mut stream = || -> Result<_> {
            Ok(Self {
                records: work.buffer(name, u64::from(room) * stride)?,
                counter: work.buffer("capture counter", 4)?,
                stride,
            })
        };
        Ok([stream()?, stream()?])
    }
}

pub struct Shard {
    /// The current one, then the one that the next step fills.
    particles: [Stream; 2],
    tally: Buffer,
    broods: Option<([Stream; 2], Buffer)>,
}

impl Shard {
    pub(super) fn new(
        work: &mut Work,
        pipelines: &Pipelines,
        room: u32,
        old: Option<Population>,
        script: &mut Script,
    ) -> Result<Self> {
        let mut broods = || -> Result<_> {
            Ok((Stream::pair(work, "broods", room, BROOD_BYTES)?, work.buffer("brood tally", TALLY_BYTES)?))
        };
        let shard = Self {
            broods: pipelines.children.as_ref().map(|_| broods()).transpose()?,
            particles: Stream::pair(work, "particles", room, RECORD_BYTES)?,
            tally: work.buffer("pool tally", TALLY_BYTES)?,
        };
        let streams = shard.particles.iter().chain(shard.broods.iter().flat_map(|(streams, _)| streams));
        script.together(
            streams
                .map(|stream| &stream.counter)
                .chain([&shard.tally])
                .map(|buffer| Command::Fill(buffer.whole(), 0)),
        );
        if let Some(old) = old {
            let current = &shard.particles[0];
            let kept = [(old.records, &current.records), (old.tally, &shard.tally)];
            let kept = kept.into_iter().chain(old.counter.map(|counter| (counter, &current.counter)));
            script.together(kept.map(|(from, to)| Command::Copy { from, to: to.whole() }));
        }
        Ok(shard)
    }

    pub(super) fn population_in(&self, side: usize, limit: u32) -> Population {
        let Stream { records, counter, .. } = &self.particles[side];
        Population {
            records: records.whole(),
            owners: None,
            limit,
            tally: self.tally.whole(),
            counter: Some(counter.whole()),
        }
    }

    pub(super) fn swap(&mut self) {
        self.particles.swap(0, 1);
    }

    pub(super) fn step(
        &self,
        work: &mut Work,
        pipelines: &Pipelines,
        limit: u32,
        order: &Order,
        receipt: &mut Receipt,
    ) -> Result<Script> {
        let mut step =
            Step { work, space: &pipelines.space.0, order, limit, receipt, script: Script::default() };
        let next = &self.particles[1];
        let first_broods = self.broods.as_ref().map(|(streams, _)| &streams[0]);

        let pool = self.population_in(0, limit);
        let residents =
            Feed { vertices: pool.points(order.counter_draw), attributes: Some(pool.records), broods: None };
        let in_lockstep = pipelines.pool_in_lockstep.as_ref().filter(|_| order.is_in_lockstep);
        step.run(
            in_lockstep.unwrap_or(&pipelines.pool),
            residents,
            Start::Anew,
            next,
            first_broods.map(|stream| (stream, Start::Anew)),
        )?;
        if let Some(births) = order.births {
            let feed = Feed {
                vertices: Vertices::Count(births.count),
                attributes: None,
                broods: Some(births.broods),
            };
            step.run(
                &pipelines.births,
                feed,
                Start::Resume,
                next,
                first_broods.map(|stream| (stream, Start::Resume)),
            )?;
        }
        if let (Some(children), Some((streams, tally))) = (&pipelines.children, &self.broods) {
            for generation in 0..order.generations {
                let feed = step.feed_of_broods(
                    &streams[generation % 2],
                    tally.whole(),
                    order.litters(pipelines.litter_size),
                )?;
                let new_broods = (generation + 1 < order.generations)
                    .then_some((&streams[1 - generation % 2], Start::Anew));
                step.run(children, feed, Start::Resume, next, new_broods)?;
            }
        }

        step.count(next, self.tally.whole(), limit, 1)?;
        step.script.then(read_back(step.work, pool.count(), &mut step.receipt.alive)?);
        Ok(step.script)
    }
}

/// What a capturing draw reads.
#[derive(Clone, Copy)]
struct Feed {
    vertices: Vertices,
    attributes: Option<Slice>,
    broods: Option<Slice>,
}

#[derive(Clone, Copy, PartialEq)]
enum Start {
    Anew,
    Resume,
}

struct Step<'a, 'w> {
    work: &'a mut Work<'w>,
    space: &'a Space,
    order: &'a Order<'a>,
    limit: u32,
    receipt: &'a mut Receipt,
    script: Script,
}

impl Step<'_, '_> {
    /// Captures a source's particles and, in the same round, their broods.
    fn run(
        &mut self,
        source: &Source,
        feed: Feed,
        start: Start,
        particles: &Stream,
        broods: Option<(&Stream, Start)>,
    ) -> Result<()> {
        let mut round = vec![self.capture(&source.particles, feed, particles, self.limit, start)?];
        if let Some((pipeline, (stream, start))) = source.broods.as_ref().zip(broods) {
            round.push(self.capture(pipeline, feed, stream, self.order.brood_limit(self.limit), start)?);
        }
        self.script.together(round);
        Ok(())
    }

    fn capture(
        &mut self,
        pipeline: &Pipeline,
        feed: Feed,
        stream: &Stream,
        limit: u32,
        start: Start,
    ) -> Result<Command> {
        let bindings = self.order.inputs.clone().read(Storage::BROODS, feed.broods);
        let call = self.work.call(pipeline, &bindings, &self.order.push(self.limit, 0))?;
        let query = self.work.query(QueryKind::Captured)?;
        self.receipt.captures.push(query.result);
        let draw = Draw { attributes: feed.attributes, query: Some(query), ..Draw::new(call, feed.vertices) };
        Ok(Command::Capture(Box::new(Capture {
            pass: Raster::new(&self.space.framebuffer, ONE_PIXEL.into(), vec![draw]),
            into: stream.records.whole().part(0, u64::from(limit) * stream.stride),
            counter: stream.counter.whole(),
            resumes: start == Start::Resume,
        })))
    }

    /// One point for each litter of each brood in `stream`.
    fn feed_of_broods(&mut self, stream: &Stream, tally: Slice, litters: u32) -> Result<Feed> {
        let vertices = match self.order.counter_draw {
            CounterDraw::ByteCount => Vertices::ByteCount {
                counter: stream.counter.whole(),
                stride: BROOD_BYTES as u32,
                instances: litters,
                fallback: None,
            },
            CounterDraw::Indirect => {
                self.count(stream, tally, self.order.brood_limit(self.limit), litters)?;
                Vertices::Indirect(points_of(tally))
            }
        };
        Ok(Feed { vertices, attributes: None, broods: Some(stream.records.whole()) })
    }

    fn count(&mut self, stream: &Stream, tally: Slice, limit: u32, copies: u32) -> Result<()> {
        let bindings =
            Bindings::default().read(Storage::STATUS, stream.counter.whole()).write(Storage::TALLY, tally);
        self.script.then(self.work.dispatch(
            &self.space.count,
            &bindings,
            &[stream.stride as u32, limit, copies],
            Groups::ONE,
        )?);
        Ok(())
    }
}
