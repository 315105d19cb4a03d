//! A pool's buffers, and the captures that step it.

use ash::vk;

use crate::gpu::{
    Account, Bindings, Buffer, Capture, CaptureStream, Command, CommandList, Draw, FrameContext, Framebuffer,
    Gpu, Groups, PassLayout, QueryKind, Raster, Slice, Storage, Vertices,
};
use crate::layout::{bytes, shader_struct};
use crate::pipeline::{Census, Kernel, PipelineKey, StepKeys, StepSource, check_capture_limits};
use crate::shaders::{RecordLayout, Variant};
use crate::simulate::buffers::{CounterDraw, Counts, PoolBuffers, Row, points_of};
use crate::simulate::parameters::{Overflow, PassParameters, REQUEST_BYTES, StepPush};
use crate::{Error, Result};

const ONE_PIXEL: vk::Extent2D = vk::Extent2D { width: 1, height: 1 };

/// The framebuffer with no attachments in which all captures run. It fails if the device's limits rule them out.
pub fn capture_framebuffer(gpu: &Gpu) -> Result<Framebuffer> {
    check_capture_limits(gpu)?;
    Framebuffer::new(gpu, "capture", PassLayout::EMPTY, &[], ONE_PIXEL)
}

shader_struct! {
    struct CountPush {
        stride: u32,
        limit: u32,
        copies: u32,
    }
}

/// What a capture writes.
#[derive(Clone, Copy)]
struct Stream {
    records: Slice,
    counter: Slice,
    stride: u64,
}

pub struct Buffers {
    records: [Buffer; 2],
    /// Transform-feedback byte counters, one for each particle buffer and request buffer. They are separate buffers because old
    /// lavapipe can use a counter only at the start of one.
    counters: [Buffer; 4],
    pub counts: Counts,
    layout: RecordLayout,
    pub room: u32,
}

impl Buffers {
    pub fn bytes_for_particle(variant: &Variant) -> u64 {
        2 * u64::from(variant.records().rows()) * bytes::<Row>()
    }

    /// Its buffers, but for the counts.
    pub fn all(&self) -> impl Iterator<Item = &Buffer> {
        self.records.iter().chain(&self.counters)
    }

    pub fn new(context: &mut FrameContext, variant: &Variant, room: u32, counts: Counts) -> Result<Self> {
        let mut records = || {
            context.buffer(
                Account::Particles,
                "particles",
                u64::from(room) * Self::bytes_for_particle(variant) / 2,
            )
        };
        let records = [records()?, records()?];
        let mut counter = || context.buffer(Account::Particles, "capture counter", bytes::<u32>());
        Ok(Self {
            records,
            counters: [counter()?, counter()?, counter()?, counter()?],
            counts,
            layout: variant.records(),
            room,
        })
    }

    /// Zeroes the counters. It zeroes the records too, since a pool of one owner never captures their third row.
    pub fn clear(&self) -> impl Iterator<Item = Command> {
        self.counters.iter().chain(&self.records).map(|buffer| Command::Fill(buffer.whole(), 0))
    }

    pub fn particles(&self, side: usize) -> PoolBuffers {
        let Stream { records, counter, .. } = self.stream(side);
        PoolBuffers {
            records,
            layout: self.layout,
            owners: None,
            limit: self.room,
            indirect: self.counts.pool.whole(),
            counter: Some(counter),
        }
    }

    /// Steps the particles from the buffer `side` into the other.
    pub fn step(
        &self,
        context: &mut FrameContext,
        side: usize,
        pass: &PassParameters,
        overflow: &mut Overflow,
    ) -> Result<CommandList> {
        let mut step = Step { context, pass, overflow, commands: CommandList::default() };
        let (old, next) = (self.particles(side), self.stream(1 - side));
        let requests = |side: usize| {
            let records = pass.requests?[side].part(0, u64::from(pass.push.request_limit) * REQUEST_BYTES);
            Some(Stream { records, counter: self.counters[2 + side].whole(), stride: REQUEST_BYTES })
        };

        let existing = Input {
            vertices: old.points(pass.counter_draw),
            attributes: Some(old.records),
            bindings: pass.inputs.clone(),
        };
        step.run(pass.pool_source, &existing, (next, Start::Anew), requests(0).zip(Some(Start::Anew)))?;
        if pass.is_capped || pass.counts_slots {
            step.commands.then(Command::Fill(self.counts.by_slot()[0], 0));
        }
        if pass.is_capped {
            self.count_particles(&mut step, 1 - side, Some(Census::All))?;
        }
        if let Some(births) = pass.births {
            let bindings = pass.inputs.clone().read(Storage::EMITTER_REQUESTS, births);
            let input =
                Input { vertices: Vertices::Count(pass.push.birth_count), attributes: None, bindings };
            step.run(
                StepSource::Instances,
                &input,
                (next, Start::Resume),
                requests(0).zip(Some(Start::Resume)),
            )?;
        }
        for generation in 0..pass.request_rounds() {
            let Some(stream) = requests(generation % 2) else { continue };
            let input = step.input_of_requests(stream, self.counts.work.whole())?;
            if generation < pass.generations {
                let new_requests =
                    requests(1 - generation % 2).filter(|_| generation + 1 < pass.request_rounds());
                step.run(
                    StepSource::Parents,
                    &input,
                    (next, Start::Resume),
                    new_requests.zip(Some(Start::Anew)),
                )?;
            }
        }
        let census =
            if pass.is_capped { Some(Census::Newborn) } else { pass.counts_slots.then_some(Census::All) };
        self.count_particles(&mut step, 1 - side, census)?;
        Ok(step.commands)
    }

    fn stream(&self, side: usize) -> Stream {
        Stream {
            records: self.records[side].whole(),
            counter: self.counters[side].whole(),
            stride: u64::from(self.layout.rows()) * bytes::<Row>(),
        }
    }

    fn count_particles(&self, step: &mut Step, side: usize, census: Option<Census>) -> Result<()> {
        step.commands.then(match census {
            Some(whom) => step.pass.census(step.context, whom, self.particles(side), &self.counts)?,
            None => count(step.context, step.pass, self.stream(side), self.counts.pool.whole(), 1)?,
        });
        Ok(())
    }
}

/// What a capturing draw reads.
struct Input {
    vertices: Vertices,
    attributes: Option<Slice>,
    bindings: Bindings,
}

#[derive(Clone, Copy, PartialEq)]
enum Start {
    Anew,
    Resume,
}

struct Step<'a, 'c> {
    context: &'a mut FrameContext<'c>,
    pass: &'a PassParameters<'a>,
    overflow: &'a mut Overflow,
    commands: CommandList,
}

impl Step<'_, '_> {
    /// Captures a source's particles and their requests.
    fn run(
        &mut self,
        source: StepSource,
        input: &Input,
        (particles, start): (Stream, Start),
        requests: Option<(Stream, Start)>,
    ) -> Result<()> {
        let StepKeys { particles: first_key, has_two_streams, requests: requests_key } =
            self.pass.keys(source);
        let second = requests.filter(|_| has_two_streams).map(|(stream, _)| stream);
        let streams: Vec<_> = [particles].into_iter().chain(second).collect();
        let command = self.capture(first_key.into(), input, &streams, start, 0)?;
        self.commands.then(command);
        let Some((key, (requests, requests_start))) = requests_key.map(PipelineKey::from).zip(requests)
        else {
            return Ok(());
        };
        if !has_two_streams {
            let command = self.capture(key, input, &[requests], requests_start, 0)?;
            self.commands.then(command);
        }
        for window in 1..self.pass.windows {
            let command = self.capture(key, input, &[requests], Start::Resume, window)?;
            self.commands.then(command);
        }
        Ok(())
    }

    fn capture(
        &mut self,
        key: PipelineKey,
        input: &Input,
        streams: &[Stream],
        start: Start,
        window: u32,
    ) -> Result<Command> {
        let framebuffer = self.pass.capture_framebuffer.ok_or(Error::Stale("capture pass"))?;
        let pipeline = self.pass.pipelines.get(self.context.gpu, key)?;
        let call = self.context.call(&pipeline, &input.bindings, &StepPush { window, ..self.pass.push })?;
        let counted = |stream: &Stream| {
            let query = self.context.query(QueryKind::Captured)?;
            self.overflow.captures.push(query.result);
            Ok(CaptureStream { into: stream.records, counter: stream.counter, query })
        };
        Ok(Command::Capture(Box::new(Capture {
            streams: streams.iter().map(counted).collect::<Result<_>>()?,
            pass: Raster::new(framebuffer, ONE_PIXEL.into(), Vec::new()),
            draw: Draw { attributes: input.attributes, ..Draw::new(call, input.vertices) },
            resumes: start == Start::Resume,
        })))
    }

    /// Lists the reports in `stream`, and returns one point for each batch of each request.
    fn input_of_requests(&mut self, stream: Stream, indirect: Slice) -> Result<Input> {
        let batches = self.pass.push.batches;
        self.commands.then(count(self.context, self.pass, stream, indirect, batches)?);
        self.commands.together(self.pass.report(self.context, stream.records, (indirect, 0))?);
        let vertices = match self.pass.counter_draw {
            CounterDraw::ByteCount => Vertices::ByteCount {
                counter: stream.counter,
                stride: stream.stride as u32,
                instances: batches,
                fallback: None,
            },
            CounterDraw::Indirect => Vertices::Indirect(points_of(indirect)),
        };
        Ok(Input {
            vertices,
            attributes: None,
            bindings: self.pass.inputs.clone().read(Storage::REQUESTS, stream.records),
        })
    }
}

/// Clamps a stream's counter, and turns it into `indirect`.
fn count(
    context: &mut FrameContext,
    pass: &PassParameters,
    stream: Stream,
    indirect: Slice,
    copies: u32,
) -> Result<Command> {
    let bindings =
        Bindings::default().write(Storage::COUNTER, stream.counter).write(Storage::POOL_COUNT, indirect);
    let push = CountPush {
        stride: stream.stride as u32,
        limit: (stream.records.size / stream.stride) as u32,
        copies,
    };
    pass.dispatch(context, Kernel::CountCaptured, &bindings, &push, Groups::ONE)
}
