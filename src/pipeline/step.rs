//! The pipelines that move and spawn particles, on both paths.

use super::DeviceTraits;
use super::recipe::{GraphicsState, Pass, Program, Recipe};
use crate::Result;
use crate::effect::feature::Feature;
use crate::emission::BirthRequest;
use crate::error::within_limit;
use crate::gpu::{Blending, Gpu, Input, PassLayout, Test};
use crate::shaders::constants::{
    MAX_BATCH, MAX_REQUESTS_EMITTED, SOURCE_INSTANCES, SOURCE_PARENTS, SOURCE_POOL,
};
use crate::shaders::{CaptureLayout, Constants, RecordLayout, Shader, StepVariant};

/// The bytes in one row of a particle's record.
const ROW_BYTES: u32 = 16;
/// The components that a geometry shader emits for one request, with the seven built-in ones that may count for each vertex.
const REQUEST_COMPONENTS: u32 = size_of::<BirthRequest>() as u32 / 4 + 7;

/// Where the particles of one dispatch or capture come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StepSource {
    Pool,
    /// The pool of a large effect of one kind that has only ever had one instance. No particle then has to look up whose it is,
    /// which is much of the work of a simple step.
    PoolOfSoleOwner,
    Instances,
    Parents,
}

/// What the feedback path captures. The compute path writes both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Emits {
    Particles,
    Requests,
    Both,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StepKey {
    step: StepVariant,
    source: StepSource,
    emits: Emits,
}

/// The pipelines that step the particles of one source.
pub struct StepKeys {
    pub particles: StepKey,
    /// Whether `particles` captures the first window of requests too. Both its streams then start anew, or both resume.
    pub has_two_streams: bool,
    /// Captures the requests that `particles` does not.
    pub requests: Option<StepKey>,
}

impl StepSource {
    /// `has_requests` says whether any effect in the pool has children or reports.
    pub fn keys(self, step: StepVariant, has_requests: bool, device: &DeviceTraits) -> StepKeys {
        let (variant, key) = (&step.variant, |emits: Emits| StepKey { step, source: self, emits });
        let has_requests = device.captures && has_requests;
        // Each vertex counts the outputs of both streams.
        let components = (1 + variant.requests_emitted) * (4 * variant.records().rows() + REQUEST_COMPONENTS);
        let has_two_streams = has_requests
            && self != Self::Parents
            && device.has_geometry_streams
            && components <= device.max_geometry_output_components;
        let needs_second = if has_two_streams { variant.uses(Feature::SliceEvents) } else { has_requests };
        StepKeys {
            particles: key(if has_two_streams || !device.captures { Emits::Both } else { Emits::Particles }),
            has_two_streams,
            requests: needs_second.then(|| key(Emits::Requests)),
        }
    }
}

impl StepKey {
    pub(super) fn recipe(self, device: &DeviceTraits) -> Recipe {
        let Self { step: StepVariant { variant, hooks }, source, emits } = self;
        let (name, job) = match source {
            StepSource::Pool | StepSource::PoolOfSoleOwner => ("step pool", SOURCE_POOL),
            StepSource::Instances => ("spawn particles", SOURCE_INSTANCES),
            StepSource::Parents => ("spawn children", SOURCE_PARENTS),
        };
        let features = variant.features.with(Feature::SoleOwner, source == StepSource::PoolOfSoleOwner);
        let constants = Constants { job, features, ..Constants::NONE };
        if !device.captures {
            return Recipe::compute(name, Program { shader: Shader::StepCompute, hooks }, constants);
        }

        let (particles, requests) = match source {
            StepSource::Parents => (MAX_BATCH, MAX_REQUESTS_EMITTED),
            _ => (1, variant.requests_emitted),
        };
        let (name, rows, particles, requests) = match emits {
            // The third row of such a record holds nothing but an owner of zero.
            Emits::Particles
                if source == StepSource::PoolOfSoleOwner
                    && variant.records() == RecordLayout::Wide
                    && variant.requests_emitted == 0 =>
            {
                (name, 2, particles, 0)
            }
            Emits::Particles => (name, variant.records().rows(), particles, 0),
            Emits::Requests => ("capture requests", variant.records().rows(), 0, requests),
            Emits::Both => (name, variant.records().rows(), particles, requests),
        };
        let fetched_rows =
            if matches!(source, StepSource::Instances | StepSource::Parents) { 0 } else { rows };
        let input: Input = records_as_points(fetched_rows, variant.records().rows());
        let constants = Constants {
            most_requests: requests,
            fetched_rows,
            captured_rows: if particles > 0 { rows } else { 0 },
            writes_point_size: device.needs_point_size.into(),
            ..constants
        };
        let capture = CaptureLayout {
            particles,
            requests,
            record_stride: variant.records().rows() * ROW_BYTES,
            writes_point_size: device.needs_point_size,
            is_precise: variant.requests_emitted > 0,
        };
        let state = GraphicsState {
            input,
            blending: Blending::Replace,
            test: Test::None,
            pass: Pass::Own(PassLayout::EMPTY),
        };
        // Only a geometry shader can emit requests or newborn. But it is the slower stage, so it does no more than it must.
        let stages: Vec<Program> = match job == SOURCE_POOL && variant.requests_emitted == 0 {
            true => vec![Program { shader: Shader::StepVertex, hooks }, Shader::Survivors.into()],
            false => vec![Shader::Fetch.into(), Program { shader: Shader::StepGeometry, hooks }],
        };
        Recipe { capture: Some(capture), ..Recipe::graphics(name, stages, constants, state) }
    }
}

/// The vertex input that has the first `rows` of each record.
pub(super) fn records_as_points(rows: u32, record_rows: u32) -> Input {
    Input::Points { rows, stride: record_rows * ROW_BYTES }
}

/// Fails if the device's geometry shaders cannot emit as much as the feedback path may ask of them.
pub fn check_capture_limits(gpu: &Gpu) -> Result<()> {
    let (vertices, components) = (MAX_REQUESTS_EMITTED, MAX_REQUESTS_EMITTED * REQUEST_COMPONENTS);
    within_limit(
        "geometry shader output vertices",
        vertices.into(),
        gpu.limits.max_geometry_output_vertices.into(),
    )?;
    let limit = gpu.limits.max_geometry_total_output_components;
    within_limit("geometry shader output components", components.into(), limit.into())
}
