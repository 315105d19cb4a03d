//! Soft particles at low resolution, after Iain Cantlay's chapter 23 of GPU Gems 3.
//!
//! The host's depth is reduced, the particles are drawn small, and the result is laid over the host's image.
//! `docs/offscreen.md` explains the techniques.

mod choice;
mod last_depth;
mod pipelines;
mod surface;

use ash::vk;

pub use choice::{Chooser, Probe, Resolution};
pub use last_depth::LastDepth;
pub use pipelines::Pipelines;
use surface::Surface;

use crate::Result;
use crate::draw::{Canvas, Layer, Painter, SMALL_COLOR_FORMAT, SpritePass, Stage, Target};
use crate::gpu::*;
use crate::shaders::constants::*;

const DISTANCE_FORMAT: vk::Format = vk::Format::R32_SFLOAT;
const EDGE_FORMAT: vk::Format = vk::Format::R8_UNORM;
/// `Bounds` in `glsl/offscreen/bounds.glsl`, and the offset of its errors.
const BOUNDS_BYTES: u64 = 32;
const ERRORS_OFFSET: u64 = 24;
/// How many small pixels beyond the bounds each stage draws: as far as the next one reads.
const COMPOSITE_MARGIN: u32 = 2;
const MASK_MARGIN: u32 = COMPOSITE_MARGIN + 1;
const DEPTH_MARGIN: u32 = MASK_MARGIN + DEPTH_TILE;

/// How the kinds that are not [`sharp`](crate::effect::Look::sharp) are drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Technique {
    /// Picks among `Full`, `Nearest` and `Mixed`, and picks the scale, from what recent frames covered.
    #[default]
    Auto,
    /// At full resolution.
    Full,
    /// At low resolution, enlarged bilinearly. It leaves blocks and halos at the scene's silhouettes.
    Low,
    /// At low resolution, enlarged from those small pixels that are nearest in depth.
    Nearest,
    /// As `Nearest`, and then again at full resolution on sharp edges and on thin geometry.
    Mixed,
}

/// How a block of the host's depth becomes one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DepthFilter {
    /// Its middle pixel.
    Point,
    /// The farthest of all its samples.
    Farthest,
    /// At an edge, the nearest and the farthest in turn, so that both sides have a match nearby; elsewhere
    /// their mean.
    Checkerboard,
}

/// Shows a stage of the work in place of the result. The first three need a technique that draws small.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DebugView {
    /// The small target's colour, pixel for pixel.
    SmallTarget,
    /// The reduced depth, from black at the nearest particle to white behind the farthest.
    SmallDepth,
    /// The pixels that `Mixed` draws again: cyan for edges of colour, red for geometry with no match.
    EdgeMask,
    /// Every quad at full resolution as a dim glow: red at about 40 layers, yellow at about 170.
    Overdraw,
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
    /// Draws a layer small and lays it over the target.
    pub fn draw(
        &mut self,
        painter: &mut Painter,
        (canvas, pipelines): (&Canvas, &Pipelines),
        target: &mut Target,
        layer: &Layer,
        request: Request,
    ) -> Result<Option<Probe>> {
        let (area, scale, job) = (painter.area, request.resolution.scale, request.composite());
        let reduced = |by: u32| vk::Extent2D {
            width: area.extent.width.div_ceil(by),
            height: area.extent.height.div_ceil(by),
        };
        let (small, tiles) = (reduced(scale), reduced(scale * DEPTH_TILE));
        let bounds = find_bounds(painter, pipelines, layer)?;
        let bindings = Bindings::default()
            .view(painter.view)
            .read(Storage::EXTRA, bounds)
            .sample(Texture::Depth, painter.depth);
        let mut cover = Cover { bindings, scale, filter: request.filter() };

        let depth = Surface::covering(
            &mut self.depth,
            painter,
            "small depth",
            DISTANCE_FORMAT,
            &pipelines.distance_pass,
            small,
        )?;
        let draw = cover.draw(painter, &pipelines.downsample, scale, DEPTH_MARGIN, 1)?;
        painter.raster(Stage::Downsample, &depth.framebuffer, small.into(), vec![draw])?;

        let color = Surface::covering(
            &mut self.color,
            painter,
            "small target",
            SMALL_COLOR_FORMAT,
            &canvas.small,
            small,
        )?;
        let draws = layer.draws(painter, SpritePass::Small(canvas.formats), Some(depth.image.view), scale)?;
        painter.raster(Stage::Draw, &color.framebuffer, small.into(), draws)?;
        cover.bindings = cover
            .bindings
            .sample(Texture::SmallColor, color.image.view)
            .sample(Texture::SmallDepth, depth.image.view);

        let mask = match job {
            UPSAMPLE_MIXED | SHOW_EDGES => Some((&pipelines.edges, scale)),
            UPSAMPLE_NEAREST => Some((&pipelines.tiles, scale * DEPTH_TILE)),
            _ => None,
        };
        if let Some((pipeline, mask_scale)) = mask {
            let edges = Surface::covering(
                &mut self.edges,
                painter,
                "edges",
                EDGE_FORMAT,
                &pipelines.edge_pass,
                small,
            )?;
            let draw = cover.draw(painter, pipeline, mask_scale, MASK_MARGIN, 1)?;
            painter.raster(Stage::Edges, &edges.framebuffer, reduced(mask_scale).into(), vec![draw])?;
            cover.bindings = cover.bindings.sample(Texture::Edges, edges.image.view);
        }
        let probe =
            request.probes.then(|| probe(painter, pipelines, &cover.bindings, bounds, scale)).transpose()?;

        let rectangles = if job == UPSAMPLE_NEAREST { tiles.width * tiles.height } else { 1 };
        let composite = |pipeline| cover.draw(painter, pipeline, 1, COMPOSITE_MARGIN, rectangles);
        let mut draws = pipelines.composites(job).iter().map(composite).collect::<Result<Vec<_>>>()?;
        if job == UPSAMPLE_MIXED {
            draws[0].timestamp = painter.report.stopwatch.lap(&mut painter.work, Stage::Composite)?;
            draws.extend(layer.draws(painter, SpritePass::Edges(canvas.formats), painter.depth, 1)?);
            let framebuffer = target.masked(&mut painter.work, canvas)?;
            painter.raster(Stage::Redraw, framebuffer, area, draws)?;
        } else {
            painter.raster(Stage::Composite, &target.framebuffer, area, draws)?;
        }
        Ok(probe)
    }
}

/// What the draws over the particles' bounds share.
struct Cover {
    bindings: Bindings,
    scale: u32,
    filter: u32,
}

impl Cover {
    /// `Push` in `glsl/offscreen/cover.vert` says what `target_scale` and `margin` are.
    fn draw(
        &self,
        painter: &mut Painter,
        pipeline: &Pipeline,
        target_scale: u32,
        margin: u32,
        rectangles: u32,
    ) -> Result<Draw> {
        let call =
            painter.work.call(pipeline, &self.bindings, &[self.scale, target_scale, margin, self.filter])?;
        Ok(Draw::new(call, Vertices::Count(6 * rectangles)))
    }
}

fn find_bounds(painter: &mut Painter, pipelines: &Pipelines, layer: &Layer) -> Result<Slice> {
    let bounds = painter.lease("bounds", BOUNDS_BYTES)?;
    let mut script = Script::from(Command::Fill(bounds, 0));
    for list in &layer.lists {
        let bindings = list.bind(Bindings::default().view(painter.view)).write(Storage::EXTRA, bounds);
        script.then(painter.work.dispatch(&pipelines.bounds, &bindings, &[], list.quad_groups())?);
    }
    painter.stage(Stage::Gather, script)?;
    Ok(bounds)
}

fn probe(
    painter: &mut Painter,
    pipelines: &Pipelines,
    bindings: &Bindings,
    bounds: Slice,
    scale: u32,
) -> Result<Probe> {
    let (bindings, result) = (bindings.clone().write(Storage::EXTRA, bounds), painter.work.readback(8)?);
    let mut script = Script::from(painter.work.dispatch(
        &pipelines.probe,
        &bindings,
        &[scale],
        Groups::Covering(PROBE_SAMPLES),
    )?);
    script.then(Command::Copy { from: bounds.part(ERRORS_OFFSET, 8), to: result.0 });
    painter.stage(Stage::Edges, script)?;
    Ok(Probe { errors: result, scale })
}
