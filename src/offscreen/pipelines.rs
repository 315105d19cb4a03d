//! The off-screen pipelines for one target format.

use ash::vk;

use crate::Result;
use crate::draw::{SMALL_COLOR_FORMAT, TargetPasses, for_both_sorts_of_list};
use crate::gpu::{Attachment, Blending, Gpu, Graphics, Load, Pipeline, RenderPass, Test};
use crate::shaders::constants::{SHOW_EDGES, UPSAMPLE_BILINEAR, UPSAMPLE_MIXED, UPSAMPLE_NEAREST};
use crate::shaders::spirv;

const DISTANCE_FORMAT: vk::Format = vk::Format::R32_SFLOAT;
const EDGE_FORMAT: vk::Format = vk::Format::R8_UNORM;

pub struct Pipelines {
    pub(super) distance_pass: RenderPass,
    pub(super) edge_pass: RenderPass,
    pub(super) bounds: [Pipeline; 2],
    pub(super) downsample: Pipeline,
    pub(super) reject: Pipeline,
    pub(super) edges: Pipeline,
    pub(super) probe: Pipeline,
    pub(super) tiles: Pipeline,
    /// For a target with heat haze: what copies its colour and what shifts that, and the pass of the images between.
    pub(super) haze: Option<([Pipeline; 2], RenderPass)>,
    /// The draws of each composite, by `UPSAMPLE_` or `SHOW_` constant.
    composites: Vec<Vec<Pipeline>>,
}

impl Pipelines {
    pub fn new(gpu: &Gpu, passes: &TargetPasses) -> Result<Self> {
        let samples = passes.formats.depth_samples;
        let [downsample, composite, probe] = if samples > 1 {
            [
                spirv!("downsample.frag.MULTISAMPLED"),
                spirv!("composite.frag.MULTISAMPLED"),
                spirv!("probe.comp.MULTISAMPLED"),
            ]
        } else {
            [spirv!("downsample.frag"), spirv!("composite.frag"), spirv!("probe.comp")]
        };
        let pass = |name, format| {
            RenderPass::new(
                gpu,
                name,
                &[Attachment { format, load: Load::Clear }],
                vk::SampleCountFlags::TYPE_1,
            )
        };
        let (distance_pass, edge_pass) = (pass("small depth", DISTANCE_FORMAT)?, pass("edges", EDGE_FORMAT)?);

        let (cover, tiled) = (spirv!("cover.vert"), spirv!("tiles.vert"));
        let filter = |name, fragment: &[u32], pass| {
            let plain = Graphics::triangles(name, &cover, fragment, pass);
            Pipeline::graphics(
                gpu,
                &Graphics { constants: &[0, 0, samples], blending: Blending::Replace, ..plain },
            )
        };
        let composite = |job, vertex: &[u32]| {
            let (pass, test) = if job == UPSAMPLE_MIXED {
                (passes.masked()?, Test::MarkStencil)
            } else {
                (&passes.color, Test::None)
            };
            let plain = Graphics::triangles("composite", vertex, &composite, pass);
            Pipeline::graphics(gpu, &Graphics { constants: &[job, 0, samples], test, ..plain })
        };
        let draws_of = |job| match job {
            // The tiles without a depth edge, and then those with one.
            UPSAMPLE_NEAREST => Ok(vec![composite(UPSAMPLE_BILINEAR, &tiled)?, composite(job, &tiled)?]),
            _ => Ok(vec![composite(job, &cover)?]),
        };
        Ok(Self {
            bounds: for_both_sorts_of_list(gpu, "find bounds", &spirv!("bounds.comp"))?,
            downsample: filter("downsample depth", &downsample, &distance_pass)?,
            reject: Pipeline::graphics(
                gpu,
                &Graphics {
                    test: Test::DepthAndWrite(vk::CompareOp::ALWAYS),
                    ..Graphics::triangles("fill small depth", &cover, &spirv!("reject.frag"), &passes.small)
                },
            )?,
            edges: filter("find edges", &spirv!("edges.frag"), &edge_pass)?,
            probe: Pipeline::compute(gpu, "probe edges", &probe, &[0, 0, samples])?,
            tiles: filter("find depth edges", &spirv!("tiles.frag"), &edge_pass)?,
            composites: (UPSAMPLE_BILINEAR..=SHOW_EDGES).map(draws_of).collect::<Result<_>>()?,
            haze: passes
                .formats
                .has_heat_haze
                .then(|| haze(gpu, passes, pass("heat haze", SMALL_COLOR_FORMAT)?))
                .transpose()?,
            distance_pass,
            edge_pass,
        })
    }

    pub(super) fn composites(&self, job: u32) -> &[Pipeline] {
        &self.composites[job as usize]
    }
}

fn haze(gpu: &Gpu, passes: &TargetPasses, own: RenderPass) -> Result<([Pipeline; 2], RenderPass)> {
    let (vertex, formats) = (spirv!("cover.vert"), passes.formats);
    let pipeline = |fragment: &[u32], pass, job, samples| {
        let plain = Graphics::triangles("heat haze", &vertex, fragment, pass);
        Pipeline::graphics(
            gpu,
            &Graphics { constants: &[job, 0, samples], blending: Blending::Replace, ..plain },
        )
    };
    let copy = if formats.samples() > 1 { spirv!("haze.frag.COLOR_SAMPLES") } else { spirv!("haze.frag") };
    let shift =
        if formats.depth_samples > 1 { spirv!("haze.frag.MULTISAMPLED") } else { spirv!("haze.frag") };
    Ok((
        [
            pipeline(&copy, &own, 0, formats.samples())?,
            pipeline(&shift, &passes.color, 1, formats.depth_samples)?,
        ],
        own,
    ))
}
