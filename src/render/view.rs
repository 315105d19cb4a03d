//! Orders the stages of one view. The layers go down in a fixed order: opaque, soft, splats, sharp.

use ash::vk;

use super::{PendingView, Renderer, Settings};
use crate::draw::{
    Camera, CoverageQuery, DepthValues, Layer, Projection, Shortcuts, Source, Splats, SpritePass, Stage,
    Target, ViewBlock, ViewEncoder, ViewQueries, ViewSetup,
};
use crate::error::within_limit;
use crate::gpu::{Command, CommandList, FrameContext, View};
use crate::handle::{PassId, TargetId};
use crate::offscreen::{self, AutoResolution, Resolution, Technique};
use crate::shaders::constants::USES_DEPTH_COLLISION;
use crate::simulate::{DrawableEffect, SimulatedFrame};
use crate::{Error, Result};

/// A view's commands, ready to be recorded.
pub struct ViewPlan {
    pub commands: CommandList,
    pub pending: PendingView,
    /// The camera, if the command list copies the depth for collisions.
    pub copied_depth: Option<ViewBlock>,
}

impl Renderer {
    /// `number` is the view's place in its frame.
    pub fn plan_render(
        &mut self,
        mut context: FrameContext,
        frame: &SimulatedFrame,
        camera: &Camera,
        target: TargetId,
        number: usize,
    ) -> Result<ViewPlan> {
        let Target { desc, formats, depth, .. } =
            *self.targets.get(target.0).ok_or(Error::Stale("target"))?;
        let projection = Projection::new(camera, desc.extent)?;
        let setup = self.setup(&context, frame, &projection, desc.depth_values, depth);
        let (block, settings, target) = (setup.block, self.settings, &mut self.targets[target.0]);
        let (passes, offscreen_pipelines) = &self.formats[&formats];
        let effects = &frame.effects[..];
        let mut encoder = self.resources.encoder(&mut context, setup)?;

        // Before opaque particles are in it, or they would collide with themselves.
        let collides = effects.iter().any(|effect| effect.shape.variant.uses(USES_DEPTH_COLLISION));
        let copied_depth = (collides && !self.last_depth.is_fresh).then_some(block);
        if copied_depth.is_some() {
            self.last_depth.copy(&mut encoder, offscreen_pipelines)?;
        }

        let has_drawn_opaque = draw_opaque(&mut encoder, effects, target, &projection)?;
        let soft = Layer::sources(effects, |kinds| kinds.soft);
        let sharp =
            Layer::sources(
                effects,
                |kinds| {
                    if has_drawn_opaque { kinds.sharp } else { kinds.sharp | kinds.opaque }
                },
            );

        let fresh = AutoResolution::default();
        let auto = self.resolutions.get(number).unwrap_or(&fresh);
        let Approach { resolution, is_auto, may_splat } = Approach::new(&settings, auto, &soft, &sharp);
        let sampled =
            Layer::sources(effects, |kinds| if may_splat { kinds.soft | kinds.sharp } else { kinds.soft });
        let coverage =
            (is_auto || may_splat).then(|| CoverageQuery::take(&mut encoder, &sampled)).transpose()?;
        let splats = if may_splat && auto.splats() { Splats::new(&mut encoder, formats)? } else { None };

        let (is_full, has_geometry) =
            (resolution == Resolution::FULL, encoder.context.gpu.captures() && !encoder.shows_overdraw);
        let splat_sums = splats.as_ref().map(|splats| splats.sums);
        let shortcuts = |may_use_geometry| Shortcuts { may_use_geometry, splat_sums, is_depth_tested: false };
        let soft = Layer::prepare(&mut encoder, soft, shortcuts(has_geometry && is_full))?;
        let sharp = Layer::prepare(&mut encoder, sharp, shortcuts(has_geometry))?;

        let (mut draws, mut probe) = (Vec::new(), None);
        if is_full {
            draws = soft.draws(&mut encoder, SpritePass::Full(formats), depth, 1)?;
        } else {
            let (Settings { depth_filter, debug_view, .. }, probes) =
                (settings, is_auto && auto.wants_probe());
            let request = offscreen::Request { resolution, depth_filter, debug_view, probes };
            probe =
                self.offscreen.draw(&mut encoder, (passes, offscreen_pipelines), target, &soft, request)?;
        }
        draws.extend(splats.map(|splats| splats.draw(&mut encoder, formats)).transpose()?);
        draws.extend(sharp.draws(&mut encoder, SpritePass::Full(formats), depth, 1)?);
        encoder.raster(Stage::Draw, &target.framebuffer, projection.area, draws)?;

        let pending =
            PendingView { resolution, coverage, probe, ..PendingView::new(projection.area, encoder.queries) };
        Ok(ViewPlan { commands: target.borrowed_for(encoder.commands), pending, copied_depth })
    }

    pub fn plan_prepare(
        &mut self,
        mut context: FrameContext,
        frame: &SimulatedFrame,
        camera: &Camera,
        pass: PassId,
        extent: vk::Extent2D,
    ) -> Result<ViewPlan> {
        self.passes.get(pass.0).ok_or(Error::Stale("pass"))?;
        let largest = context.gpu.limits.max_viewport_dimensions.into_iter().min().unwrap_or(0);
        within_limit("pixels along the pass", extent.width.max(extent.height).into(), largest.into())?;
        let projection = Projection::new(camera, extent)?;
        let mut setup = self.setup(&context, frame, &projection, DepthValues::None, None);
        // A query would have to be copied after the host's pass, where the library records nothing.
        setup.queries.samples = None;
        let effects = &frame.effects[..];
        let mut encoder = self.resources.encoder(&mut context, setup)?;

        let mut draws = Vec::new();
        let soft = Layer::sources(effects, |kinds| kinds.soft | kinds.opaque);
        for sources in [soft, Layer::sources(effects, |kinds| kinds.sharp)] {
            let layer = Layer::prepare(&mut encoder, sources, Shortcuts::default())?;
            draws.extend(layer.draws(&mut encoder, SpritePass::Host(pass, projection.order), None, 1)?);
        }
        encoder.commands.together((!draws.is_empty()).then(|| Command::Expect(draws.clone())));
        let plan = ViewPlan {
            commands: encoder.commands,
            pending: PendingView::new(projection.area, encoder.queries),
            copied_depth: None,
        };
        self.prepared.push((projection.area, draws));
        Ok(plan)
    }

    fn setup(
        &self,
        context: &FrameContext,
        frame: &SimulatedFrame,
        projection: &Projection,
        values: DepthValues,
        depth: Option<View>,
    ) -> ViewSetup {
        ViewSetup {
            area: projection.area,
            block: projection.block(values, &self.settings.light, self.resources.atlas_side()),
            depth,
            counter_draw: frame.counter_draw,
            shows_overdraw: self.settings.shows_overdraw(),
            queries: ViewQueries::new(context.gpu, self.settings.measure),
        }
    }
}

/// Returns false if they cannot write depth, and must be sorted among the sharp kinds instead.
fn draw_opaque(
    encoder: &mut ViewEncoder,
    effects: &[DrawableEffect],
    target: &Target,
    projection: &Projection,
) -> Result<bool> {
    let Some(framebuffer) = target.with_depth.as_ref().filter(|_| !encoder.shows_overdraw) else {
        return Ok(false);
    };
    let shortcuts = Shortcuts { is_depth_tested: true, ..Shortcuts::default() };
    let layer = Layer::prepare(encoder, Layer::sources(effects, |kinds| kinds.opaque), shortcuts)?;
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
    fn new(settings: &Settings, auto: &AutoResolution, soft: &[Source], sharp: &[Source]) -> Self {
        let resolution = match settings.technique {
            _ if soft.is_empty() || settings.shows_overdraw() => Resolution::FULL,
            Technique::Auto => auto.resolution(),
            Technique::Full => Resolution::FULL,
            technique => Resolution { technique, scale: settings.scale },
        };
        let unordered = [soft, sharp].into_iter().filter(|sources| !Layer::needs_order(sources)).flatten();
        let is_crowd =
            AutoResolution::could_splat(unordered.map(|source| u64::from(source.buffers.limit)).sum());
        Self {
            resolution,
            is_auto: settings.technique == Technique::Auto && !soft.is_empty(),
            may_splat: settings.splat && is_crowd && !settings.shows_overdraw(),
        }
    }
}
