//! What goes into one pass over a pool, and what comes back from it.

use glam::Vec3;

use super::buffers::{Counts, groups_of};
use super::{CounterDraw, PoolBuffers};
use crate::Result;
use crate::emission::BirthRequest;
use crate::gpu::{Bindings, Command, FrameContext, Gpu, Pipeline, Readback, Slice, Storage};
use crate::layout::{bytes, shader_struct};
use crate::shaders::constants::{CENSUS_ALL, CENSUS_NEWBORN, USES_LONG_RECORDS, USES_WIDE_RECORDS};
use crate::shaders::{Sharing, spirv};

pub const REQUEST_BYTES: u64 = bytes::<BirthRequest>();

shader_struct! {
    /// `glsl/simulate/push.glsl` says what these mean.
    pub struct StepPush {
        pub shift: Vec3,
        pub pool_limit: u32,
        pub wind: Vec3,
        pub request_limit: u32,
        pub request_count: u32,
        pub birth_count: u32,
        pub new_side: u32,
        pub batch_size: u32,
        pub window: u32,
        pub slots: u32,
        pub host_row: u32,
        pub max_slices: f32,
    }
}

shader_struct! {
    /// `glsl/simulate/report.comp` says what these mean.
    pub struct ReportPush {
        pub limit: u32,
        pub is_local: u32,
        pub later: f32,
    }
}

shader_struct! {
    struct CensusPush {
        slots: u32,
    }
}

pub struct PassParameters<'a> {
    /// The pool's table, its instances, its fields and birthplaces, and the scene's depth for collisions.
    pub inputs: Bindings,
    pub push: StepPush,
    pub sharing: Sharing,
    /// Whether all slots take the same step at the same scale.
    pub is_in_lockstep: bool,
    /// Whether the pool has only ever served the first slot.
    pub has_one_slot: bool,
    /// The instances' requests, if there are any.
    pub births: Option<Slice>,
    /// Parents' requests: one generation's are read while the next one's are written.
    pub requests: Option<[Slice; 2]>,
    /// How many generations of children can be born.
    pub generations: usize,
    /// How many invocations spawn one request.
    pub batches: u32,
    /// How many draws it takes to capture all the requests of one geometry shader invocation.
    pub windows: u32,
    /// Where reports go, if any kind makes them.
    pub events: Option<(Slice, ReportPush)>,
    /// Whether an instance may have more births than capacity, and whether the slots' counts will be read.
    pub is_capped: bool,
    pub counts_slots: bool,
    pub counter_draw: CounterDraw,
    pub common: &'a CommonPipelines,
}

impl PassParameters<'_> {
    /// How many generations of requests there can be. The last children may still make reports.
    pub fn request_rounds(&self) -> usize {
        self.generations + usize::from(self.events.is_some())
    }

    /// Lists the reports among some requests, which `count` counts.
    pub fn report(
        &self,
        context: &mut FrameContext,
        requests: Slice,
        count: Slice,
    ) -> Result<Option<Command>> {
        let Some((events, push)) = self.events else { return Ok(None) };
        let bindings = self.inputs.clone().read(Storage::SOURCE, count).read(Storage::REQUESTS, requests);
        context
            .dispatch(&self.common.report, &bindings.write(Storage::EVENTS, events), &push, groups_of(count))
            .map(Some)
    }

    /// `job` is a `CENSUS_` constant.
    pub fn census(
        &self,
        context: &mut FrameContext,
        job: u32,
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
            .read(Storage::POOL_COUNT, counts.pool.whole());
        let pipeline = self.common.census[job as usize].get(&buffers);
        context.dispatch(pipeline, &bindings, &CensusPush { slots: counts.slots }, buffers.groups())
    }
}

/// What all shapes share, on either path.
pub struct CommonPipelines {
    report: Pipeline,
    census: [ByRecordLength; 2],
}

impl CommonPipelines {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        let census = |job| ByRecordLength::new(gpu, "count by instance", &spirv!("census.comp"), job);
        Ok(Self {
            report: Pipeline::compute(gpu, "list events", &spirv!("report.comp"), &[])?,
            census: [census(CENSUS_ALL)?, census(CENSUS_NEWBORN)?],
        })
    }
}

/// The pipelines of a shader that knows nothing of an effect but how long its records are.
pub struct ByRecordLength([Pipeline; 3]);

impl ByRecordLength {
    pub fn new(gpu: &Gpu, name: &str, code: &[u32], job: u32) -> Result<Self> {
        let pipeline = |features| Pipeline::compute(gpu, name, code, &[job, 0, 1, 0, features]);
        let wide = 1 << USES_WIDE_RECORDS;
        Ok(Self([pipeline(0)?, pipeline(wide)?, pipeline(wide | 1 << USES_LONG_RECORDS)?]))
    }

    pub fn get(&self, buffers: &PoolBuffers) -> &Pipeline {
        &self.0[buffers.rows as usize - 2]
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
