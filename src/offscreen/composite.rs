//! The passes from a layer of quads to the host's image.

use ash::vk;

use super::cover::{Cover, find_bounds};
use super::surface::Surface;
use super::{Probe, Resolution};
use crate::Result;
use crate::draw::{Layer, Stage, Target, ViewEncoder};
use crate::gpu::{Bindings, Command, CommandList, Draw, Groups, Slice, Storage, Texture};
use crate::layout::shader_struct;
use crate::pipeline::{
    Composite, DISTANCE_PASS, DebugView, DepthFilter, EDGE_PASS, EdgeMask, Formats, Kernel, ScreenJob,
    SpritePass, Technique,
};
use crate::shaders::constants::{
    DEPTH_TILE, FILTER_CHECKERBOARD, FILTER_FARTHEST, FILTER_POINT, PROBE_SAMPLES,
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
}

/// The small images, which all views share. They are made when first needed, and only grow.
#[derive(Default)]
pub struct Offscreen {
    color: Option<Surface>,
    depth: Option<Surface>,
    edges: Option<Surface>,
}

impl Offscreen {
    /// Draws a layer at low resolution. Returns the draws that lay it over the target, unless they need a pass of their own.
    pub fn draw(
        &mut self,
        encoder: &mut ViewEncoder,
        target: &mut Target,
        layer: &mut Layer,
        request: Request,
    ) -> Result<(Vec<Draw>, Option<Probe>)> {
        let (area, formats, device) = (encoder.eye.area, target.formats, encoder.pipelines.device);
        let Resolution { technique, scale } = request.resolution;
        let method = Composite::of(technique, request.debug_view);
        let reduced = |by: u32| vk::Extent2D {
            width: area.extent.width.div_ceil(by),
            height: area.extent.height.div_ceil(by),
        };
        let (small, tiles) = (reduced(scale), reduced(scale * DEPTH_TILE));
        let bounds = find_bounds(encoder, layer)?;
        let bindings = Bindings::default()
            .view(encoder.eye.view)
            .read(Storage::SCREEN_BOUNDS, bounds)
            .sample(Texture::SCENE_DEPTH, encoder.eye.depth);
        let mut cover = Cover { formats, bindings, scale, filter: request.filter() };

        let depth = Surface::covering(&mut self.depth, encoder, "small depth", DISTANCE_PASS, small)?;
        let draw = cover.draw(encoder, ScreenJob::DownsampleDepth, scale, DEPTH_MARGIN, 1)?;
        encoder.raster(Stage::Downsample, &depth.framebuffer, small.into(), vec![draw])?;

        let color = Surface::covering(&mut self.color, encoder, "small target", device.small_pass(), small)?;
        cover.bindings = cover.bindings.sample(Texture::SMALL_DEPTH, depth.image.view);
        let mut draws = vec![cover.draw(encoder, ScreenJob::FillSmallDepth, scale, COMPOSITE_MARGIN, 1)?];
        draws.extend(layer.draws(encoder, SpritePass::Small, Some(depth.image.view), scale)?);
        encoder.raster(Stage::Draw, &color.framebuffer, small.into(), draws)?;
        cover.bindings = cover.bindings.sample(Texture::SMALL_COLOR, color.image.view);

        if let Some(mask) = method.mask() {
            let mask_scale = if mask == EdgeMask::Tiles { scale * DEPTH_TILE } else { scale };
            let edges = Surface::covering(&mut self.edges, encoder, "edges", EDGE_PASS, small)?;
            let draw = cover.draw(encoder, ScreenJob::FindEdges(mask), mask_scale, MASK_MARGIN, 1)?;
            encoder.raster(Stage::Edges, &edges.framebuffer, reduced(mask_scale).into(), vec![draw])?;
            cover.bindings = cover.bindings.sample(Texture::EDGES, edges.image.view);
        }
        let probe =
            request.probes.then(|| probe(encoder, formats, &cover.bindings, bounds, scale)).transpose()?;

        // This is a stage of its own, so it must come before the composite's timestamp is taken.
        if method == Composite::Mixed {
            layer.refit(encoder, 1)?;
        }

        let rectangles = if method == Composite::Nearest { tiles.width * tiles.height } else { 1 };
        let composite = |job| cover.draw(encoder, job, 1, COMPOSITE_MARGIN, rectangles);
        let mut draws = method.jobs().into_iter().map(composite).collect::<Result<Vec<_>>>()?;
        if let Some(last) = draws.last_mut() {
            last.timestamp = encoder.queries.timer.lap(&mut encoder.context, Stage::Composite)?;
        }
        if method != Composite::Mixed {
            return Ok((draws, probe));
        }
        draws.extend(layer.draws(encoder, SpritePass::Edges(formats), encoder.eye.depth, 1)?);
        let framebuffer = target.masked(&mut encoder.context, &device)?;
        encoder.raster(Stage::Redraw, framebuffer, area, draws).map(|()| (Vec::new(), probe))
    }
}

fn probe(
    encoder: &mut ViewEncoder,
    formats: Formats,
    bindings: &Bindings,
    bounds: Slice,
    scale: u32,
) -> Result<Probe> {
    let (bindings, result) =
        (bindings.clone().write(Storage::SCREEN_BOUNDS, bounds), encoder.context.readback(bounds.size)?);
    let mut commands = CommandList::from(encoder.dispatch(
        Kernel::ProbeEdges { samples: formats.depth_samples },
        &bindings,
        &ProbePush { scale },
        Groups::Covering(PROBE_SAMPLES),
    )?);
    commands.then(Command::Copy { from: bounds, to: result.0 });
    encoder.stage(Stage::Edges, commands)?;
    Ok(Probe { errors: result, scale })
}
