//! How much of the screen the particles cover, estimated from a few hundred of each list.
//!
//! The answer comes frames later. It steers the choice of resolution, and whether to splat.

use glam::{Vec2, Vec4, Vec4Swizzles};

use super::{DrawList, GatherPush};
use crate::Result;
use crate::draw::{Layer, Source, Stage, ViewEncoder};
use crate::gpu::{Bindings, Command, CommandList, Frame, Groups, Readback, Storage, Texture};
use crate::layout::{bytes, shader_struct};
use crate::pipeline::{Formats, GatherJob, Kernel, Material, PipelineKey};
use crate::shaders::Shading;
use crate::shaders::class::SOFT;
use crate::shaders::constants::COVERAGE_SAMPLES;

shader_struct! {
    /// One particle as a view sees it.
    struct CoverageSample {
        pixel_box: Vec4,
        /// How many particles it stands for; 0 if it cannot be seen.
        weight: f32,
        area: f32,
        narrow_side: f32,
        /// How many particles it stands for that are splatted, or could be.
        specks: f32,
    }
}

shader_struct! {
    struct CoveragePush {
        tests_depth: u32,
    }
}

/// Lengths and areas are in pixels.
#[derive(Clone, Copy, Debug, Default)]
pub struct Coverage {
    /// The pixels that the soft particles shade: those that are on the screen, within their outlines and not behind the scene.
    /// Those of a simple material count for less than a whole one.
    pub shaded: f32,
    /// How many quads, pieces of ribbons and meshes those are.
    pub entries: f32,
    /// The area of the box round them.
    pub spanned: f32,
    /// Their narrower side: its harmonic mean, weighted by area.
    pub typical_side: f32,
    /// How many particles, soft or sharp, could be splatted.
    pub specks: f32,
}

#[derive(Default)]
pub struct CoverageQuery {
    /// Each set of samples, with what one of its pixels costs if it is of soft particles.
    sets: Vec<(Readback, Option<f32>)>,
}

impl CoverageQuery {
    /// Samples those parts of the layers that have any of the classes.
    pub fn take(encoder: &mut ViewEncoder, layers: &[Layer], classes: u32, formats: Formats) -> Result<Self> {
        let (mut query, mut dispatches) = (Self::default(), Vec::new());
        let lists = layers.iter().flat_map(|layer| &layer.lists);
        for list in lists.filter(|list| list.classes & classes != 0) {
            dispatches.push(query.sample_list(encoder, list, formats)?);
        }
        let captured = layers.iter().flat_map(Layer::captured);
        for source in captured.filter(|source| source.classes & classes != 0) {
            dispatches.push(query.sample_pool(encoder, source)?);
        }
        let mut commands = CommandList::default();
        commands.together(dispatches);
        encoder.stage(Stage::Gather, commands).map(|()| query)
    }

    fn sample_list(
        &mut self,
        encoder: &mut ViewEncoder,
        list: &DrawList,
        formats: Formats,
    ) -> Result<Command> {
        let bindings =
            list.bind(Bindings::default().view(encoder.eye.view)).read(Storage::LIST, list.entries);
        // Without a depth test, hidden pixels are shaded too. The eye between two others has no depth.
        let depth = encoder.eye.depth.filter(|_| formats.depth.is_some());
        let kernel =
            Kernel::SampleCoverage { samples: if depth.is_some() { formats.depth_samples } else { 1 } };
        let push = CoveragePush { tests_depth: depth.is_some().into() };
        self.dispatch(
            encoder,
            kernel.into(),
            bindings.sample(Texture::SCENE_DEPTH, depth),
            &push,
            pixel_cost(list.classes, list.material),
        )
    }

    /// This is for quads that are drawn straight from a capture, and so have no list.
    fn sample_pool(&mut self, encoder: &mut ViewEncoder, source: &Source) -> Result<Command> {
        let key = source.gather_key(encoder, GatherJob::Coverage).into();
        self.dispatch(
            encoder,
            key,
            source.bindings(encoder),
            &GatherPush::of(source),
            pixel_cost(source.classes, Material::of_mixture(source.materials(false, 0))),
        )
    }

    fn dispatch(
        &mut self,
        encoder: &mut ViewEncoder,
        key: PipelineKey,
        bindings: Bindings,
        push: &impl bytemuck::Pod,
        pixel_cost: Option<f32>,
    ) -> Result<Command> {
        let samples: Readback =
            encoder.context.readback(u64::from(COVERAGE_SAMPLES) * bytes::<CoverageSample>())?;
        self.sets.push((samples, pixel_cost));
        encoder.dispatch(
            key,
            &bindings.write(Storage::COVERAGE, samples.0),
            push,
            Groups::Covering(COVERAGE_SAMPLES),
        )
    }

    pub fn read(&self, frame: &mut Frame) -> Coverage {
        let (mut coverage, mut long_sides) = (Coverage::default(), 0.0);
        let (mut least, mut greatest) = (Vec2::INFINITY, Vec2::ZERO);
        for &(readback, pixel_cost) in &self.sets {
            for sample in frame.read_all::<CoverageSample>(readback) {
                coverage.specks += sample.specks;
                let Some(pixel_cost) = pixel_cost.filter(|_| sample.weight > 0.0) else { continue };
                let shaded: f32 = sample.weight * sample.area.max(0.0) * pixel_cost;
                coverage.entries += sample.weight;
                coverage.shaded += shaded;
                long_sides += shaded / sample.narrow_side.max(1e-3);
                (least, greatest) = (least.min(sample.pixel_box.xy()), greatest.max(sample.pixel_box.zw()));
            }
        }
        let spanned = (greatest - least).max(Vec2::ZERO).element_product();
        Coverage { spanned, typical_side: coverage.shaded / f32::max(long_sides, 1e-9), ..coverage }
    }
}

/// What a pixel costs, if the classes are soft. One that is lit and fades into the scene costs 1.
fn pixel_cost(classes: u32, material: Material) -> Option<f32> {
    (classes & SOFT != 0).then_some(match material.shading {
        Shading::Plain => 0.3,
        Shading::Textured => 0.6,
        _ => 1.0,
    })
}
