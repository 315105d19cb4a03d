//! Orders the stages of one view. The layers go down in a fixed order: opaque, multiplying, soft, splats, sharp,
//! and the sharp ones that multiply.

use ash::vk;

use super::{PendingView, RenderPipelines, Renderer, Settings};
use crate::Result;
use crate::draw::{
    Camera, CoverageQuery, DepthValues, Layer, Projection, Shortcuts, Source, Splats, SpritePass, Stage,
    Target, ViewBlock, ViewEncoder, ViewQueries, ViewSetup, link,
};
use crate::error::within_limit;
use crate::gpu::{Blending, Command, CommandList, Draw, FrameContext, Gpu, View};
use crate::handle::{PassId, TargetId};
use crate::offscreen::{self, AutoResolution, Resolution, Technique};
use crate::shaders::class::{ADDITIVE_QUADS, OPAQUE, SHARP, SHARP_MULTIPLY, SOFT, SOFT_MULTIPLY};
use crate::shaders::constants::{LAYER_OVER_SPLATS, LAYER_UNDER_SPLATS, USES_DEPTH_COLLISION};
use crate::simulate::SimulatedFrame;

/// What a view is drawn from.
pub struct ViewInputs<'a> {
    pub pipelines: &'a RenderPipelines,
    pub frame: &'a SimulatedFrame,
    pub camera: &'a Camera,
}

/// A view's commands, ready to be recorded.
pub struct ViewPlan {
    pub commands: CommandList,
    pub pending: PendingView,
    /// The camera, if the commands copy the depth for collisions.
    pub copied_depth: Option<ViewBlock>,
}

impl Renderer {
    /// `number` is the view's place in its frame.
    pub fn plan_render(
        &mut self,
        mut context: FrameContext,
        inputs: ViewInputs,
        target: TargetId,
        number: usize,
    ) -> Result<ViewPlan> {
        let (Target { desc, formats, depth, .. }, _) = *self.targets.get(target)?;
        let projection = Projection::new(inputs.camera, desc.extent, self.up)?;
        let setup =
            self.setup(context.gpu, inputs.frame, &projection, (desc.depth_values, depth), formats.samples());
        let (block, settings, (target, pipelines)) =
            (setup.block, self.settings, self.targets.get_mut(target)?);
        let mut whole = ViewEncoder::new(&mut context, &inputs.pipelines.draw, &mut self.scratch, setup)?;
        let encoder = &mut whole;

        // Before opaque particles are in it, or they would collide with themselves.
        let collides = inputs.frame.pools.iter().any(|pool| pool.shape.variant.uses(USES_DEPTH_COLLISION));
        let copied_depth = (collides && depth.is_some() && !self.last_depth.is_fresh).then_some(block);
        if depth.is_none() {
            self.last_depth.forget_if_old();
        }
        if copied_depth.is_some() {
            self.last_depth.copy(encoder, &pipelines.offscreen)?;
        }

        let sources = visible(encoder, inputs.frame, &projection)?;
        let has_drawn_opaque = draw_opaque(encoder, &sources, target, &projection)?;
        let fresh = AutoResolution::default();
        let auto = self.resolutions.get(number).unwrap_or(&fresh);
        let Approach { resolution, is_auto, may_splat } = Approach::new(&settings, auto, &sources);
        let sampled = Source::with_classes(&sources, if may_splat { SOFT | ADDITIVE_QUADS } else { SOFT });
        let coverage = (is_auto || may_splat).then(|| CoverageQuery::take(encoder, &sampled)).transpose()?;
        let splats = if may_splat && auto.splats() { Splats::new(encoder, formats)? } else { None };

        let (is_full, has_geometry) =
            (resolution == Resolution::FULL, encoder.context.gpu.captures() && !encoder.shows_overdraw);
        let mut layer = |classes, side, may_use_geometry| {
            let splats = splats.as_ref().map(|splats| (splats.sums, side));
            Layer::prepare(
                encoder,
                Source::with_classes(&sources, classes),
                Shortcuts { may_use_geometry, splats, is_depth_tested: false },
            )
        };
        let soft = layer(SOFT, LAYER_UNDER_SPLATS, has_geometry && is_full)?;
        let sharp =
            layer(if has_drawn_opaque { SHARP } else { SHARP | OPAQUE }, LAYER_OVER_SPLATS, has_geometry)?;

        let order = formats.tested(projection.order).filter(|_| !encoder.shows_overdraw);
        let full = SpritePass::Full(formats, order, Blending::Over);
        let multiply =
            if encoder.shows_overdraw { full } else { SpritePass::Full(formats, order, Blending::Multiply) };
        let mut draws = plain_layer(encoder, &sources, SOFT_MULTIPLY, multiply)?;
        let last = plain_layer(encoder, &sources, SHARP_MULTIPLY, multiply)?;
        if resolution.technique == Technique::Mixed {
            // Its composite comes in a pass of its own.
            encoder.raster(Stage::Draw, &target.framebuffer, projection.area, std::mem::take(&mut draws))?;
        }
        let (soft_draws, probe) = if is_full {
            (soft.draws(encoder, full, depth, 1)?, None)
        } else {
            let (Settings { depth_filter, debug_view, .. }, probes) =
                (settings, is_auto && auto.wants_probe());
            let request = offscreen::Request { resolution, depth_filter, debug_view, probes };
            self.offscreen.draw(encoder, (&pipelines.passes, &pipelines.offscreen), target, &soft, request)?
        };
        draws.extend(soft_draws);
        draws.extend(splats.map(|splats| splats.draw(encoder, formats)).transpose()?);
        draws.extend(sharp.draws(encoder, full, depth, 1)?);
        draws.extend(last);
        encoder.raster(Stage::Draw, &target.framebuffer, projection.area, draws)?;

        let (commands, queries) = whole.finish();
        let pending =
            PendingView { resolution, coverage, probe, ..PendingView::new(projection.area, queries) };
        self.viewers.push(projection.viewer);
        Ok(ViewPlan { commands: target.borrowed_for(commands), pending, copied_depth })
    }

    pub fn plan_prepare(
        &mut self,
        mut context: FrameContext,
        inputs: ViewInputs,
        pass: PassId,
        extent: vk::Extent2D,
    ) -> Result<ViewPlan> {
        let samples = *self.passes.get(pass)?;
        let largest = context.gpu.limits.max_viewport_dimensions.into_iter().min().unwrap_or(0);
        within_limit("pixels along the pass", extent.width.max(extent.height).into(), largest.into())?;
        let projection = Projection::new(inputs.camera, extent, self.up)?;
        let mut setup =
            self.setup(context.gpu, inputs.frame, &projection, (DepthValues::None, None), samples);
        // A query would have to be copied after the host's pass, where the library records nothing.
        setup.queries.samples = None;
        let mut whole = ViewEncoder::new(&mut context, &inputs.pipelines.draw, &mut self.scratch, setup)?;
        let encoder = &mut whole;

        let (sources, mut draws) = (visible(encoder, inputs.frame, &projection)?, Vec::new());
        let (over, multiply) = (Blending::Over, Blending::Multiply);
        for (classes, blending) in
            [(SOFT_MULTIPLY, multiply), (SOFT | OPAQUE, over), (SHARP, over), (SHARP_MULTIPLY, multiply)]
        {
            draws.extend(plain_layer(
                encoder,
                &sources,
                classes,
                SpritePass::Host(pass, projection.order, blending),
            )?);
        }
        encoder.commands.together((!draws.is_empty()).then(|| Command::Expect(draws.clone())));
        let (commands, queries) = whole.finish();
        self.prepared.push((projection.area, draws));
        self.viewers.push(projection.viewer);
        Ok(ViewPlan { commands, pending: PendingView::new(projection.area, queries), copied_depth: None })
    }

    fn setup(
        &self,
        gpu: &Gpu,
        frame: &SimulatedFrame,
        projection: &Projection,
        (values, depth): (DepthValues, Option<View>),
        samples: u32,
    ) -> ViewSetup {
        let atlases = self.assets.atlases.each_ref().map(|atlas| atlas.layout());
        ViewSetup {
            area: projection.area,
            block: projection.block(values, samples, &self.settings.light, atlases[0].size()),
            depth,
            atlases: atlases.map(|atlas| atlas.image.as_ref().map(|image| image.view)),
            patches: self.assets.arrays.layout().whole(),
            counter_draw: frame.counter_draw,
            shows_overdraw: self.settings.shows_overdraw(),
            queries: ViewQueries::new(gpu, self.settings.measure),
        }
    }
}

fn visible<'a>(
    encoder: &mut ViewEncoder,
    frame: &'a SimulatedFrame,
    projection: &Projection,
) -> Result<Vec<Source<'a>>> {
    let mut sources = Source::visible(encoder, &frame.pools, &projection.viewer)?;
    link(encoder, &mut sources).map(|()| sources)
}

/// The draws of a layer that takes no shortcut.
fn plain_layer(
    encoder: &mut ViewEncoder,
    sources: &[Source],
    classes: u32,
    pass: SpritePass,
) -> Result<Vec<Draw>> {
    let depth = encoder.depth;
    Layer::prepare(encoder, Source::with_classes(sources, classes), Shortcuts::default())?
        .draws(encoder, pass, depth, 1)
}

/// Returns false if they cannot write depth, and must be sorted among the sharp kinds instead.
fn draw_opaque(
    encoder: &mut ViewEncoder,
    sources: &[Source],
    target: &Target,
    projection: &Projection,
) -> Result<bool> {
    let Some(framebuffer) = target.with_depth.as_ref().filter(|_| !encoder.shows_overdraw) else {
        return Ok(false);
    };
    let shortcuts = Shortcuts { is_depth_tested: true, ..Shortcuts::default() };
    let layer = Layer::prepare(encoder, Source::with_classes(sources, OPAQUE), shortcuts)?;
    let draws = layer.draws(encoder, SpritePass::Opaque(target.formats, projection.order), None, 1)?;
    encoder.raster(Stage::Draw, framebuffer, projection.area, draws).map(|()| true)
}

/// How the soft and the sharp layer are to be drawn.
struct Approach {
    resolution: Resolution,
    is_auto: bool,
    may_splat: bool,
}

impl Approach {
    fn new(settings: &Settings, auto: &AutoResolution, sources: &[Source]) -> Self {
        let has_soft = sources.iter().any(|source| source.classes & SOFT != 0);
        let resolution = match settings.technique {
            _ if !has_soft || settings.shows_overdraw() => Resolution::FULL,
            Technique::Auto => auto.resolution(),
            Technique::Full => Resolution::FULL,
            technique => Resolution { technique, scale: settings.scale },
        };
        let additive = sources.iter().filter(|source| source.classes & ADDITIVE_QUADS != 0);
        let is_crowd = AutoResolution::could_splat(additive.map(|source| u64::from(source.room)).sum());
        Self {
            resolution,
            is_auto: settings.technique == Technique::Auto && has_soft,
            may_splat: settings.splat && is_crowd && !settings.shows_overdraw(),
        }
    }
}
