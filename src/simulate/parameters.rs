//! What goes into one pass over a pool, and what comes back from it.

use bytemuck::Pod;
use glam::Vec3;

use super::buffers::{Counts, IndirectCount, groups_of};
use super::{CounterDraw, PoolBuffers};
use crate::Result;
use crate::emission::BirthRequest;
use crate::gpu::{Bindings, Command, FrameContext, Framebuffer, Groups, Readback, Slice, Storage};
use crate::layout::{bytes, shader_struct};
use crate::pipeline::{Census, Kernel, PipelineKey, Pipelines, StepKeys, StepSource};
use crate::shaders::StepVariant;

pub const REQUEST_BYTES: u64 = bytes::<BirthRequest>();
/// The most invocations of a census. So many fill a large GPU, and cost a software driver little when they find no particle.
const MOST_CENSUS_INVOCATIONS: u32 = 1 << 15;

shader_struct! {
    /// `glsl/simulate/push.glsl` says what these mean.
    pub struct StepPush {
        pub shift: Vec3,
        pub pool_limit: u32,
        pub wind: Vec3,
        pub request_limit: u32,
        pub request_count: u32,
        pub birth_count: u32,
        pub generation: u32,
        pub batch_size: u32,
        pub batches: u32,
        pub window: u32,
        pub slots: u32,
        pub host_world: u32,
        pub max_slices: f32,
        pub carrier_row: u32,
        pub carrier_places: u32,
    }
}

shader_struct! {
    /// `glsl/simulate/report.comp` says what these mean.
    pub struct ReportPush {
        pub share: u32,
        pub spare: u32,
        pub first_kind: u32,
        pub later: f32,
        pub generation: u32,
    }
}

/// Where a pass lists its events.
#[derive(Clone, Copy)]
pub struct EventTarget {
    pub list: Slice,
    /// A count for each kind in the pool's table.
    pub counts: Slice,
    pub push: ReportPush,
}

shader_struct! {
    /// `glsl/simulate/census.comp` says what these mean.
    struct CensusPush {
        slots: u32,
        capture_limit: u32,
    }
}

pub struct PassParameters<'a> {
    /// The pool's table, the fields and birthplaces, and the scene's depth for collisions.
    pub inputs: Bindings,
    pub push: StepPush,
    pub step: StepVariant,
    /// How the pool's own particles are stepped.
    pub pool_source: StepSource,
    /// The instances' requests, if there are any.
    pub births: Option<Slice>,
    /// Parents' requests: one generation's are read while the next one's are written.
    pub requests: Option<[Slice; 2]>,
    /// How many generations of children can be born.
    pub generations: usize,
    /// How many draws it takes to capture all the requests of one geometry shader invocation.
    pub windows: u32,
    /// Where reports go, if any kind makes them.
    pub events: Option<EventTarget>,
    /// Whether an instance may have more births than capacity, and whether the slots' counts will be read.
    pub is_capped: bool,
    pub counts_slots: bool,
    pub counter_draw: CounterDraw,
    pub pipelines: &'a Pipelines,
    /// What captures run in, on the feedback path.
    pub capture_framebuffer: Option<&'a Framebuffer>,
}

impl PassParameters<'_> {
    pub fn keys(&self, source: StepSource) -> StepKeys {
        source.keys(self.step, self.requests.is_some(), &self.pipelines.device)
    }

    pub fn dispatch(
        &self,
        context: &mut FrameContext,
        key: impl Into<PipelineKey>,
        bindings: &Bindings,
        push: &impl Pod,
        groups: Groups,
    ) -> Result<Command> {
        context.dispatch(&*self.pipelines.get(context.gpu, key)?, bindings, push, groups)
    }

    /// How many generations of requests there can be. The last children may still make reports.
    pub fn request_rounds(&self) -> usize {
        self.generations + usize::from(self.events.is_some())
    }

    /// Lists the reports among some requests. `counts` is an array of [`IndirectCount`], and theirs is at `index`.
    pub fn report(
        &self,
        context: &mut FrameContext,
        requests: Slice,
        (counts, index): (Slice, usize),
    ) -> Result<Option<Command>> {
        let Some(EventTarget { list, counts: by_effect, push }) = self.events else { return Ok(None) };
        let bindings = self.inputs.clone().read(Storage::SOURCE, counts).read(Storage::REQUESTS, requests);
        self.dispatch(
            context,
            Kernel::ListEvents,
            &bindings.write(Storage::EVENTS, list).write(Storage::EVENT_COUNTS, by_effect),
            &ReportPush { generation: index as u32, ..push },
            groups_of(IndirectCount::at(counts, index)),
        )
        .map(Some)
    }

    /// Counts the live particles of each instance. On the feedback path it also turns the capture's counter into the pool's count.
    pub fn census(
        &self,
        context: &mut FrameContext,
        whom: Census,
        buffers: PoolBuffers,
        counts: &Counts,
    ) -> Result<Command> {
        let bindings = self
            .inputs
            .clone()
            .write(Storage::PARTICLES, buffers.records)
            .write(Storage::OWNERS, buffers.owners);
        let bindings = bindings
            .write(Storage::STATUS, counts.status.whole())
            .write(Storage::POOL_COUNT, counts.pool.whole())
            .write(Storage::COUNTER, buffers.counter);
        let kernel = Kernel::Census { whom, rows: buffers.rows() };
        let push =
            CensusPush { slots: counts.slots, capture_limit: buffers.counter.map_or(0, |_| buffers.limit) };
        self.dispatch(
            context,
            kernel,
            &bindings,
            &push,
            Groups::Covering(buffers.limit.min(MOST_CENSUS_INVOCATIONS)),
        )
    }
}

/// Where a step leaves the births that found the whole pool full.
#[derive(Default)]
pub struct Overflow {
    /// A `u32` each.
    pub counted: Vec<Readback>,
    /// Two `u64` each: records written, and records that wanted to be.
    pub captures: Vec<Readback>,
}
