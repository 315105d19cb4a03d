//! A shard's buffers, and the captures that step it.

use super::pipelines::{ONE_PIXEL, Pipelines, Source, Space};
use crate::Result;
use crate::gpu::{
    Bindings, Buffer, Capture, Command, CommandList, Draw, FrameContext, Groups, Pipeline, QueryKind, Raster,
    Slice, Storage, Vertices,
};
use crate::layout::{bytes, shader_struct};
use crate::simulate::buffers::{CounterDraw, IndirectCount, PoolBuffers, WIDE_RECORD_BYTES, points_of};
use crate::simulate::parameters::{REQUEST_BYTES, StepParameters, StepReadbacks, read_back};

shader_struct! {
    struct CountPush {
        stride: u32,
        limit: u32,
        copies: u32,
    }
}

/// A buffer to capture into, with its counter: old lavapipe can use a counter only at the start of a buffer.
struct Stream {
    records: Buffer,
    counter: Buffer,
    stride: u64,
}

impl Stream {
    fn pair(context: &mut FrameContext, name: &'static str, room: u32, stride: u64) -> Result<[Self; 2]> {
        let mut stream = || -> Result<_> {
            Ok(Self {
                records: context.buffer(name, u64::from(room) * stride)?,
                counter: context.buffer("capture counter", 4)?,
                stride,
            })
        };
        Ok([stream()?, stream()?])
    }
}

pub struct Shard {
    /// The current one, then the one that the next step fills.
    particles: [Stream; 2],
    indirect: Buffer,
    requests: Option<([Stream; 2], Buffer)>,
}

impl Shard {
    pub fn new(
        context: &mut FrameContext,
        pipelines: &Pipelines,
        room: u32,
        old: Option<PoolBuffers>,
        commands: &mut CommandList,
    ) -> Result<Self> {
        let mut requests = || -> Result<_> {
            Ok((
                Stream::pair(context, "requests", room, REQUEST_BYTES)?,
                context.buffer("request indirect", bytes::<IndirectCount>())?,
            ))
        };
        let shard = Self {
            requests: pipelines.children.as_ref().map(|_| requests()).transpose()?,
            particles: Stream::pair(context, "particles", room, WIDE_RECORD_BYTES)?,
            indirect: context.buffer("pool indirect", bytes::<IndirectCount>())?,
        };
        let streams = shard.particles.iter().chain(shard.requests.iter().flat_map(|(streams, _)| streams));
        // The records too, since a pool of one owner never captures their third row.
        commands.together(
            streams
                .map(|stream| &stream.counter)
                .chain(shard.particles.iter().map(|stream| &stream.records))
                .chain([&shard.indirect])
                .map(|buffer| Command::Fill(buffer.whole(), 0)),
        );
        if let Some(old) = old {
            let current = &shard.particles[0];
            let kept = [(old.records, &current.records), (old.indirect, &shard.indirect)];
            let kept = kept.into_iter().chain(old.counter.map(|counter| (counter, &current.counter)));
            commands.together(kept.map(|(from, to)| Command::Copy { from, to: to.whole() }));
        }
        Ok(shard)
    }

    pub fn buffers_in(&self, side: usize, limit: u32) -> PoolBuffers {
        let Stream { records, counter, .. } = &self.particles[side];
        PoolBuffers {
            records: records.whole(),
            owners: None,
            limit,
            indirect: self.indirect.whole(),
            counter: Some(counter.whole()),
        }
    }

    pub fn swap(&mut self) {
        self.particles.swap(0, 1);
    }

    pub fn step(
        &self,
        context: &mut FrameContext,
        pipelines: &Pipelines,
        limit: u32,
        parameters: &StepParameters,
        readbacks: &mut StepReadbacks,
    ) -> Result<CommandList> {
        let mut step = Step {
            context,
            space: &pipelines.space.0,
            parameters,
            limit,
            readbacks,
            commands: CommandList::default(),
        };
        let next = &self.particles[1];
        let first_requests = self.requests.as_ref().map(|(streams, _)| &streams[0]);

        let pool = self.buffers_in(0, limit);
        let existing = CaptureInput {
            vertices: pool.points(parameters.counter_draw),
            attributes: Some(pool.records),
            requests: None,
        };
        step.run(
            pipelines.pool_for(parameters),
            existing,
            Start::Anew,
            next,
            first_requests.map(|stream| (stream, Start::Anew)),
        )?;
        if let Some(births) = parameters.births {
            let input = CaptureInput {
                vertices: Vertices::Count(births.count),
                attributes: None,
                requests: Some(births.requests),
            };
            step.run(
                &pipelines.births,
                input,
                Start::Resume,
                next,
                first_requests.map(|stream| (stream, Start::Resume)),
            )?;
        }
        if let (Some(children), Some((streams, indirect))) = (&pipelines.children, &self.requests) {
            for generation in 0..parameters.generations {
                let input = step.input_of_requests(
                    &streams[generation % 2],
                    indirect.whole(),
                    parameters.batches(pipelines.batch_size),
                )?;
                let child_requests = (generation + 1 < parameters.generations)
                    .then_some((&streams[1 - generation % 2], Start::Anew));
                step.run(children, input, Start::Resume, next, child_requests)?;
            }
        }

        step.count(next, self.indirect.whole(), limit, 1)?;
        step.commands.then(read_back(step.context, pool.count(), &mut step.readbacks.alive)?);
        Ok(step.commands)
    }
}

/// What a capturing draw reads.
#[derive(Clone, Copy)]
struct CaptureInput {
    vertices: Vertices,
    attributes: Option<Slice>,
    requests: Option<Slice>,
}

#[derive(Clone, Copy, PartialEq)]
enum Start {
    Anew,
    Resume,
}

struct Step<'a, 'w> {
    context: &'a mut FrameContext<'w>,
    space: &'a Space,
    parameters: &'a StepParameters<'a>,
    limit: u32,
    readbacks: &'a mut StepReadbacks,
    commands: CommandList,
}

impl Step<'_, '_> {
    /// Captures a source's particles and, in the same round, their requests.
    fn run(
        &mut self,
        source: &Source,
        input: CaptureInput,
        start: Start,
        particles: &Stream,
        requests: Option<(&Stream, Start)>,
    ) -> Result<()> {
        let mut round = vec![self.capture(&source.particles, input, particles, self.limit, start)?];
        if let Some((pipeline, (stream, start))) = source.requests.as_ref().zip(requests) {
            round.push(self.capture(
                pipeline,
                input,
                stream,
                self.parameters.request_limit(self.limit),
                start,
            )?);
        }
        self.commands.together(round);
        Ok(())
    }

    fn capture(
        &mut self,
        pipeline: &Pipeline,
        input: CaptureInput,
        stream: &Stream,
        limit: u32,
        start: Start,
    ) -> Result<Command> {
        let bindings = self.parameters.inputs.clone().read(Storage::REQUESTS, input.requests);
        let call = self.context.call(pipeline, &bindings, &self.parameters.push(self.limit, 0))?;
        let query = self.context.query(QueryKind::Captured)?;
        self.readbacks.captures.push(query.result);
        let draw =
            Draw { attributes: input.attributes, query: Some(query), ..Draw::new(call, input.vertices) };
        Ok(Command::Capture(Box::new(Capture {
            pass: Raster::new(&self.space.framebuffer, ONE_PIXEL.into(), vec![draw]),
            into: stream.records.whole().part(0, u64::from(limit) * stream.stride),
            counter: stream.counter.whole(),
            resumes: start == Start::Resume,
        })))
    }

    /// One point for each batch of each request in `stream`.
    fn input_of_requests(&mut self, stream: &Stream, indirect: Slice, batches: u32) -> Result<CaptureInput> {
        let vertices = match self.parameters.counter_draw {
            CounterDraw::ByteCount => Vertices::ByteCount {
                counter: stream.counter.whole(),
                stride: REQUEST_BYTES as u32,
                instances: batches,
                fallback: None,
            },
            CounterDraw::Indirect => {
                self.count(stream, indirect, self.parameters.request_limit(self.limit), batches)?;
                Vertices::Indirect(points_of(indirect))
            }
        };
        Ok(CaptureInput { vertices, attributes: None, requests: Some(stream.records.whole()) })
    }

    fn count(&mut self, stream: &Stream, indirect: Slice, limit: u32, copies: u32) -> Result<()> {
        let bindings = Bindings::default()
            .read(Storage::COUNTER, stream.counter.whole())
            .write(Storage::POOL_COUNT, indirect);
        self.commands.then(self.context.dispatch(
            &self.space.count,
            &bindings,
            &CountPush { stride: stream.stride as u32, limit, copies },
            Groups::ONE,
        )?);
        Ok(())
    }
}
