//! The pipelines that capture an effect's particles and requests, and the pass that they run in.

use ash::vk;

use crate::Result;
use crate::error::within_limit;
use crate::gpu::{Blending, Framebuffer, Gpu, Graphics, Input, Output, Pipeline, RenderPass, Test};
use crate::shaders::capture::{precise, with_most_vertices};
use crate::shaders::constants::{
    MAX_BATCH, MAX_REQUESTS_EMITTED, SOURCE_INSTANCES, SOURCE_PARENTS, SOURCE_POOL, SOURCE_POOL_IN_LOCKSTEP,
    USES_SLICE_EVENTS,
};
use crate::shaders::{BySharing, Hook, Shape, Sharing, Variant, spirv};
use crate::simulate::buffers::Row;
use crate::simulate::parameters::{PassParameters, REQUEST_BYTES};

pub const ONE_PIXEL: vk::Extent2D = vk::Extent2D { width: 1, height: 1 };

/// With the seven built-in ones that may be counted for each vertex.
const REQUEST_COMPONENTS: u64 = REQUEST_BYTES / 4 + 7;

/// What `glsl/simulate/record.vert` hands to the geometry shader.
#[derive(Clone, Copy)]
pub enum Fetch {
    /// Only which vertex it is.
    Numbers,
    /// A record's first two rows.
    Motion,
    Record,
}

impl Fetch {
    /// `rows` is how many the geometry shader takes, if it takes three or more.
    pub fn shader_and_input(self, variant: &Variant, rows: u32) -> (Vec<u32>, Input) {
        let (shader, rows) = match (self, rows) {
            (Self::Numbers, 3) => (spirv!("record.vert.NUMBERS"), 0),
            (Self::Numbers, _) => (spirv!("record.vert.NUMBERS.LONG"), 0),
            (Self::Motion, _) => (spirv!("record.vert.ONE_OWNER"), 2),
            (Self::Record, 3) => (spirv!("record.vert"), rows),
            (Self::Record, _) => (spirv!("record.vert.LONG"), rows),
        };
        (shader, Input::Points { rows, stride: variant.record_rows() * size_of::<Row>() as u32 })
    }
}

/// What the captures of all effects share.
pub struct CapturePass {
    pass: RenderPass,
    pub framebuffer: Framebuffer,
    pub count: Pipeline,
}

impl CapturePass {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        let components = u64::from(MAX_REQUESTS_EMITTED) * REQUEST_COMPONENTS;
        let limits = &gpu.limits;
        within_limit(
            "geometry shader output vertices",
            MAX_REQUESTS_EMITTED.into(),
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
        Ok(Self { pass, framebuffer, count })
    }
}

pub struct Pipelines {
    pool: BySharing<Source>,
    /// Only for effects so simple that looking up each particle's instance is much of their work.
    pool_in_lockstep: Option<Source>,
    /// Only for those of them that have one kind: see `ONE_OWNER` in `glsl/simulate/step.geom`.
    pool_of_one_owner: Option<Source>,
    pub(super) births: BySharing<Source>,
    pub(super) children: Option<Source>,
}

pub struct Source {
    pub particles: Pipeline,
    /// Whether that captures the first window of requests too. Both its streams then start anew, or both resume.
    pub has_two_streams: bool,
    pub requests: Option<Pipeline>,
}

impl Pipelines {
    pub fn new(gpu: &Gpu, capture: &CapturePass, Shape { variant, hooks, .. }: &Shape) -> Result<Self> {
        // Each with the rows that it takes.
        let [wide, long, one_owner, requests, wide_streams, long_streams] =
            if gpu.features.geometry_point_size {
                [
                    (spirv!("step.geom.POINT_SIZE"), 3),
                    (spirv!("step.geom.LONG.POINT_SIZE"), 4),
                    (spirv!("step.geom.ONE_OWNER.POINT_SIZE"), 2),
                    (spirv!("step.geom.REQUESTS.POINT_SIZE"), 3),
                    (spirv!("step.geom.STREAMS.POINT_SIZE"), 3),
                    (spirv!("step.geom.LONG.STREAMS.POINT_SIZE"), 4),
                ]
            } else {
                [
                    (spirv!("step.geom"), 3),
                    (spirv!("step.geom.LONG"), 4),
                    (spirv!("step.geom.ONE_OWNER"), 2),
                    (spirv!("step.geom.REQUESTS"), 3),
                    (spirv!("step.geom.STREAMS"), 3),
                    (spirv!("step.geom.LONG.STREAMS"), 4),
                ]
            };
        let (single, streams) =
            if variant.record_rows() == long.1 { (long, long_streams) } else { (wide, wide_streams) };
        let pipeline = |name,
                        job,
                        variant: Variant,
                        fetch: Fetch,
                        (geometry, rows): &(Vec<u32>, u32),
                        [particles, requests]: [u32; 2]| {
            let (vertex, input) = fetch.shader_and_input(&variant, *rows);
            let geometry = with_most_vertices(
                &hooks.link(geometry.clone(), &[Hook::Birth, Hook::Update])?,
                particles + requests,
            )?;
            let geometry = if variant.requests_in_slice() > 0 { precise(&geometry)? } else { geometry };
            Pipeline::graphics(
                gpu,
                &Graphics {
                    name,
                    vertex: &vertex,
                    geometry: Some(&geometry),
                    fragment: None,
                    constants: &[&variant.constants(job, 1, 0)[..], &[requests]].concat(),
                    input,
                    blending: Blending::Replace,
                    test: Test::None,
                    output: Output::Own(&capture.pass),
                },
            )
        };
        let source = |name, job, variant: Variant, fetch, particles| -> Result<_> {
            let (most_particles, most_requests) = match job {
                SOURCE_PARENTS => (MAX_BATCH, MAX_REQUESTS_EMITTED),
                _ => (1, variant.requests_emitted()),
            };
            let has_requests = variant.requests_in_slice() > 0;
            let has_two_streams =
                has_requests && job != SOURCE_PARENTS && has_room_for_streams(gpu, &variant);
            let needs_second = if has_two_streams { variant.uses(USES_SLICE_EVENTS) } else { has_requests };
            let second = || pipeline("capture requests", job, variant, fetch, &requests, [0, most_requests]);
            let (first, with_them) = if has_two_streams { (&streams, most_requests) } else { (particles, 0) };
            Ok(Source {
                requests: needs_second.then(second).transpose()?,
                particles: pipeline(name, job, variant, fetch, first, [most_particles, with_them])?,
                has_two_streams,
            })
        };
        let in_lockstep =
            |fetch, particles| source("step pool", SOURCE_POOL_IN_LOCKSTEP, *variant, fetch, particles);
        let children = || {
            source(
                "spawn children",
                SOURCE_PARENTS,
                variant.shared(Sharing::ManyEffects),
                Fetch::Numbers,
                &single,
            )
        };
        Ok(Self {
            pool: BySharing::new(variant, |variant| {
                source("step pool", SOURCE_POOL, variant, Fetch::Record, &single)
            })?,
            pool_in_lockstep: variant
                .is_ballistic()
                .then(|| in_lockstep(Fetch::Record, &single))
                .transpose()?,
            pool_of_one_owner: (variant.is_ballistic() && variant.has_plain_particles())
                .then(|| in_lockstep(Fetch::Motion, &one_owner))
                .transpose()?,
            births: BySharing::new(variant, |variant| {
                source("spawn particles", SOURCE_INSTANCES, variant, Fetch::Numbers, &single)
            })?,
            children: (variant.child_kinds > 0).then(children).transpose()?,
        })
    }

    /// The cheapest way to step the pool's own particles.
    pub(super) fn pool_for(&self, pass: &PassParameters) -> &Source {
        let of_one_owner = self.pool_of_one_owner.as_ref().filter(|_| pass.has_one_slot);
        let in_lockstep = self.pool_in_lockstep.as_ref().filter(|_| pass.is_in_lockstep);
        of_one_owner.or(in_lockstep).unwrap_or(self.pool.get(pass.sharing))
    }
}

/// Whether one invocation can emit a particle and its requests. Each vertex counts the outputs of both streams.
fn has_room_for_streams(gpu: &Gpu, variant: &Variant) -> bool {
    let components = u64::from(1 + variant.requests_emitted())
        * (u64::from(4 * variant.record_rows()) + REQUEST_COMPONENTS);
    gpu.features.geometry_streams && components <= gpu.limits.max_geometry_total_output_components.into()
}
