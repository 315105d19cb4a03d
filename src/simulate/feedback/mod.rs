//! The feedback path: each step captures the survivors of one buffer, and then the newborn, into the other.
//!
//! Parents' broods go through a pair of buffers of their own in the same way, a generation at a time. Only one
//! buffer can be captured into at once, so an effect with children draws each source twice.

mod pipelines;

pub use pipelines::{CaptureSpace, Fetch, Pipelines};
use pipelines::{ONE_PIXEL, Source, Space};

use super::{BROOD_BYTES, CounterDraw, Order, Population, Receipt, TALLY_BYTES, points_of, read_back};
use crate::Result;
use crate::gpu::*;

pub const RECORD_BYTES: u64 = 48;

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
        // The records too, since a pool of one owner never captures their third row.
        script.together(
            streams
                .map(|stream| &stream.counter)
                .chain(shard.particles.iter().map(|stream| &stream.records))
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
        step.run(
            pipelines.pool_for(order),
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
