//! The passes from a layer of quads to the host's image.

use ash::vk;

use super::cover::{Cover, find_bounds};
use super::surface::Surface;
use super::{DebugView, DepthFilter, Pipelines, Probe, Resolution, Technique};
use crate::Result;
use crate::draw::{Layer, SpritePass, Stage, Target, TargetPasses, ViewEncoder};
use crate::gpu::{Bindings, Command, CommandList, Draw, Groups, Slice, Storage, Texture};
use crate::layout::shader_struct;
use crate::shaders::constants::{
    DEPTH_TILE, FILTER_CHECKERBOARD, FILTER_FARTHEST, FILTER_POINT, PROBE_SAMPLES, SHOW_EDGES,
    SHOW_SMALL_COLOR, SHOW_SMALL_DEPTH, UPSAMPLE_BILINEAR, UPSAMPLE_MIXED, UPSAMPLE_NEAREST,
};

/// How many small pixels beyond the bounds each stage draws: as far as the next one reads.
const COMPOSITE_MARGIN: u32 = 2;
const MASK_MARGIN: u32 = COMPOSITE_MARGIN + 1;
const DEPTH_MARGIN: u32 = MASK_MARGIN + DEPTH_TILE;

shader_struct! {
    struct ProbePush {
        scale: u32,
    }
}

/// What the host asks of one off-screen draw.
#[derive(Clone, Copy)]
pub struct Request {
    pub resolution: Resolution,
    pub depth_filter: Option<DepthFilter>,
    pub debug_view: Option<DebugView>,
    /// Whether to estimate the errors of this resolution.
    pub probes: bool,
}

impl Request {
    fn filter(&self) -> u32 {
        let usual = if self.resolution.technique == Technique::Low {
            DepthFilter::Farthest
        } else {
            DepthFilter::Checkerboard
        };
        match self.depth_filter.unwrap_or(usual) {
            DepthFilter::Point => FILTER_POINT,
            DepthFilter::Farthest => FILTER_FARTHEST,
            DepthFilter::Checkerboard => FILTER_CHECKERBOARD,
        }
    }

    fn composite(&self) -> u32 {
        match (self.debug_view, self.resolution.technique) {
            (Some(DebugView::SmallTarget), _) => SHOW_SMALL_COLOR,
            (Some(DebugView::SmallDepth), _) => SHOW_SMALL_DEPTH,
            (Some(DebugView::EdgeMask), _) => SHOW_EDGES,
            (_, Technique::Low) => UPSAMPLE_BILINEAR,
            (_, Technique::Mixed) => UPSAMPLE_MIXED,
            _ => UPSAMPLE_NEAREST,
        }
    }
}

/// The small images, which all views share. They are made when first needed, and only grow.
#[derive(Default)]
pub struct Offscreen {
    color: Option<Surface>,
    depth: Option<Surface>,
    edges: Option<Surface>,
}

impl Offscreen {
    /// Draws a layer small. Returns the draws that lay it over the target, unless they need a pass of their own.
    pub fn draw(
        &mut self,
        encoder: &mut ViewEncoder,
        (passes, pipelines): (&TargetPasses, &Pipelines),
        target: &mut Target,
        layer: &Layer,
        request: Request,
    ) -> Result<(Vec<Draw>, Option<Probe>)> {
        let (area, scale, job) = (encoder.eye.area, request.resolution.scale, request.composite());
        let reduced = |by: u32| vk::Extent2D {
            width: area.extent.width.div_ceil(by),
            height: area.extent.height.div_ceil(by),
        };
        let (small, tiles) = (reduced(scale), reduced(scale * DEPTH_TILE));
        let bounds = find_bounds(encoder, pipelines, layer)?;
        let bindings = Bindings::default()
            .view(encoder.eye.view)
            .read(Storage::SCREEN_BOUNDS, bounds)
            .sample(Texture::SCENE_DEPTH, encoder.eye.depth);
        let mut cover = Cover { bindings, scale, filter: request.filter() };

        let depth =
            Surface::covering(&mut self.depth, encoder, "small depth", &pipelines.distance_pass, small)?;
        let draw = cover.draw(encoder, &pipelines.downsample, scale, DEPTH_MARGIN, 1)?;
        encoder.raster(Stage::Downsample, &depth.framebuffer, small.into(), vec![draw])?;

        let color = Surface::covering(&mut self.color, encoder, "small target", &passes.small, small)?;
        cover.bindings = cover.bindings.sample(Texture::SMALL_DEPTH, depth.image.view);
        let mut draws = vec![cover.draw(encoder, &pipelines.reject, scale, COMPOSITE_MARGIN, 1)?];
        draws.extend(layer.draws(
            encoder,
            SpritePass::Small(passes.formats),
            Some(depth.image.view),
            scale,
        )?);
        encoder.raster(Stage::Draw, &color.framebuffer, small.into(), draws)?;
        cover.bindings = cover.bindings.sample(Texture::SMALL_COLOR, color.image.view);

        let mask = match job {
            UPSAMPLE_MIXED | SHOW_EDGES => Some((&pipelines.edges, scale)),
            UPSAMPLE_NEAREST => Some((&pipelines.tiles, scale * DEPTH_TILE)),
            _ => None,
        };
        if let Some((pipeline, mask_scale)) = mask {
            let edges = Surface::covering(&mut self.edges, encoder, "edges", &pipelines.edge_pass, small)?;
            let draw = cover.draw(encoder, pipeline, mask_scale, MASK_MARGIN, 1)?;
            encoder.raster(Stage::Edges, &edges.framebuffer, reduced(mask_scale).into(), vec![draw])?;
            cover.bindings = cover.bindings.sample(Texture::EDGES, edges.image.view);
        }
        let probe =
            request.probes.then(|| probe(encoder, pipelines, &cover.bindings, bounds, scale)).transpose()?;

        let rectangles = if job == UPSAMPLE_NEAREST { tiles.width * tiles.height } else { 1 };
        let composite = |pipeline| cover.draw(encoder, pipeline, 1, COMPOSITE_MARGIN, rectangles);
        let mut draws = pipelines.composites(job).iter().map(composite).collect::<Result<Vec<_>>>()?;
        if let Some(last) = draws.last_mut() {
            last.timestamp = encoder.queries.timer.lap(&mut encoder.context, Stage::Composite)?;
        }
        if job != UPSAMPLE_MIXED {
            return Ok((draws, probe));
        }
        draws.extend(layer.draws(encoder, SpritePass::Edges(passes.formats), encoder.eye.depth, 1)?);
        let framebuffer = target.masked(&mut encoder.context, passes)?;
        encoder.raster(Stage::Redraw, framebuffer, area, draws).map(|()| (Vec::new(), probe))
    }
}

fn probe(
    encoder: &mut ViewEncoder,
    pipelines: &Pipelines,
    bindings: &Bindings,
    bounds: Slice,
    scale: u32,
) -> Result<Probe> {
    let (bindings, result) =
        (bindings.clone().write(Storage::SCREEN_BOUNDS, bounds), encoder.context.readback(bounds.size)?);
    let mut commands = CommandList::from(encoder.context.dispatch(
        &pipelines.probe,
        &bindings,
        &ProbePush { scale },
        Groups::Covering(PROBE_SAMPLES),
    )?);
    commands.then(Command::Copy { from: bounds, to: result.0 });
    encoder.stage(Stage::Edges, commands)?;
    Ok(Probe { errors: result, scale })
}
