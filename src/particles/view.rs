//! Orders the stages of one view. The layers go down in a fixed order: opaque, soft, splats, sharp.

use ash::vk;

use super::render::Prepared;
use super::stats::ViewLedger;
use super::{PassId, Settings, State, TargetId};
use crate::draw::*;
use crate::error::within_limit;
use crate::gpu::{Command, Script, View, Work};
use crate::offscreen::{self, Chooser, Resolution};
use crate::shaders::constants::USES_DEPTH_COLLISION;
use crate::{DebugView, Error, Result, Technique};

/// A view's commands, ready to be recorded.
pub struct Plan {
    pub script: Script,
    pub ledger: ViewLedger,
    /// The camera, if the script copies the depth for collisions.
    pub copied_depth: Option<ViewBlock>,
}

impl State {
    /// `number` is the view's place in its frame.
    pub(super) fn plan_render(
        &mut self,
        mut work: Work,
        camera: &Camera,
        target: TargetId,
        number: usize,
    ) -> Result<Plan> {
        let Target { desc, formats, depth, .. } =
            *self.targets.get(target.0).ok_or(Error::Stale("target"))?;
        let lens = Lens::new(camera, desc.extent)?;
        let sitting = self.sitting(&work, &lens, desc.depth_values, depth);
        let (block, settings, target) = (sitting.block, self.settings, &mut self.targets[target.0]);
        let (canvas, offscreen_pipelines) = &self.canvases[&formats];
        let subjects: Vec<_> = self.effects.values().filter_map(|loaded| loaded.subject.as_ref()).collect();
        let mut painter = self.easel.painter(&mut work, sitting)?;

        // Before opaque particles are in it, or they would collide with themselves.
        let collides = subjects.iter().any(|subject| subject.program.variant.uses(USES_DEPTH_COLLISION));
        let copied_depth = (collides && !self.last_depth.is_fresh).then_some(block);
        if copied_depth.is_some() {
            self.last_depth.copy(&mut painter, offscreen_pipelines)?;
        }

        let has_drawn_opaque = draw_opaque(&mut painter, &subjects, target, &lens)?;
        let soft = Layer::sources(&subjects, |kinds| kinds.soft);
        let sharp = Layer::sources(&subjects, |kinds| {
            if has_drawn_opaque { kinds.sharp } else { kinds.sharp | kinds.opaque }
        });

        let fresh = Chooser::default();
        let chooser = self.choosers.get(number).unwrap_or(&fresh);
        let Approach { resolution, is_auto, may_splat } = Approach::new(&settings, chooser, &soft, &sharp);
        let surveyed =
            Layer::sources(&subjects, |kinds| if may_splat { kinds.soft | kinds.sharp } else { kinds.soft });
        let survey = (is_auto || may_splat).then(|| Survey::take(&mut painter, &surveyed)).transpose()?;
        let splats = if may_splat && chooser.splats() { Splats::new(&mut painter, formats)? } else { None };

        let (is_full, has_geometry) =
            (resolution == Resolution::FULL, self.capture.is_some() && !painter.shows_overdraw);
        let splat_sums = splats.as_ref().map(|splats| splats.sums);
        let shortcuts = |may_use_geometry| Shortcuts { may_use_geometry, splat_sums, is_depth_tested: false };
        let soft = Layer::prepare(&mut painter, soft, shortcuts(has_geometry && is_full))?;
        let sharp = Layer::prepare(&mut painter, sharp, shortcuts(has_geometry))?;

        let (mut draws, mut probe) = (Vec::new(), None);
        if is_full {
            draws = soft.draws(&mut painter, SpritePass::Full(formats), depth, 1)?;
        } else {
            let (Settings { depth_filter, debug_view, .. }, probes) =
                (settings, is_auto && chooser.wants_probe());
            let request = offscreen::Request { resolution, depth_filter, debug_view, probes };
            probe =
                self.offscreen.draw(&mut painter, (canvas, offscreen_pipelines), target, &soft, request)?;
        }
        draws.extend(splats.map(|splats| splats.draw(&mut painter, formats)).transpose()?);
        draws.extend(sharp.draws(&mut painter, SpritePass::Full(formats), depth, 1)?);
        painter.raster(Stage::Draw, &target.framebuffer, lens.area, draws)?;

        let ledger = ViewLedger { resolution, survey, probe, ..ViewLedger::new(lens.area, painter.report) };
        Ok(Plan { script: target.borrowed_for(painter.script), ledger, copied_depth })
    }

    pub(super) fn plan_prepare(
        &mut self,
        mut work: Work,
        camera: &Camera,
        pass: PassId,
        extent: vk::Extent2D,
    ) -> Result<(Plan, Prepared)> {
        self.passes.get(pass.0).ok_or(Error::Stale("pass"))?;
        let largest = work.gpu.limits.max_viewport_dimensions.into_iter().min().unwrap_or(0);
        within_limit("pixels along the pass", extent.width.max(extent.height).into(), largest.into())?;
        let lens = Lens::new(camera, extent)?;
        let mut sitting = self.sitting(&work, &lens, DepthValues::None, None);
        // A query would have to be copied after the host's pass, where the library records nothing.
        sitting.report.samples = None;
        let subjects: Vec<_> = self.effects.values().filter_map(|loaded| loaded.subject.as_ref()).collect();
        let mut painter = self.easel.painter(&mut work, sitting)?;

        let mut draws = Vec::new();
        let soft = Layer::sources(&subjects, |kinds| kinds.soft | kinds.opaque);
        for sources in [soft, Layer::sources(&subjects, |kinds| kinds.sharp)] {
            let layer = Layer::prepare(&mut painter, sources, Shortcuts::default())?;
            draws.extend(layer.draws(&mut painter, SpritePass::Host(pass, lens.order), None, 1)?);
        }
        painter.script.together((!draws.is_empty()).then(|| Command::Expect(draws.clone())));
        let plan = Plan {
            script: painter.script,
            ledger: ViewLedger::new(lens.area, painter.report),
            copied_depth: None,
        };
        Ok((plan, Prepared { area: lens.area, draws }))
    }

    fn sitting(&self, work: &Work, lens: &Lens, values: DepthValues, depth: Option<View>) -> Sitting {
        Sitting {
            area: lens.area,
            block: lens.block(values, &self.settings.light, self.easel.atlas_side()),
            depth,
            shows_overdraw: self.settings.shows_overdraw(),
            report: Report::new(work.gpu, self.settings.measure),
        }
    }
}

impl Settings {
    fn shows_overdraw(&self) -> bool {
        self.debug_view == Some(DebugView::Overdraw)
    }
}

/// Returns false if they cannot write depth, and must be sorted among the sharp kinds instead.
fn draw_opaque(painter: &mut Painter, subjects: &[&Subject], target: &Target, lens: &Lens) -> Result<bool> {
    let Some(framebuffer) = target.with_depth.as_ref().filter(|_| !painter.shows_overdraw) else {
        return Ok(false);
    };
    let shortcuts = Shortcuts { is_depth_tested: true, ..Shortcuts::default() };
    let layer = Layer::prepare(painter, Layer::sources(subjects, |kinds| kinds.opaque), shortcuts)?;
    let draws = layer.draws(painter, SpritePass::Opaque(target.formats, lens.order), None, 1)?;
    painter.raster(Stage::Draw, framebuffer, lens.area, draws).map(|()| true)
}

/// How the soft and the sharp layer are to be drawn.
struct Approach {
    resolution: Resolution,
    is_auto: bool,
    may_splat: bool,
}

impl Approach {
    fn new(settings: &Settings, chooser: &Chooser, soft: &[Source], sharp: &[Source]) -> Self {
        let resolution = match settings.technique {
            _ if soft.is_empty() || settings.shows_overdraw() => Resolution::FULL,
            Technique::Auto => chooser.resolution(),
            Technique::Full => Resolution::FULL,
            technique => Resolution { technique, scale: settings.scale },
        };
        let unordered = [soft, sharp].into_iter().filter(|sources| !Layer::needs_order(sources)).flatten();
        let is_crowd = Chooser::could_splat(unordered.map(|source| u64::from(source.population.limit)).sum());
        Self {
            resolution,
            is_auto: settings.technique == Technique::Auto && !soft.is_empty(),
            may_splat: settings.splat && is_crowd && !settings.shows_overdraw(),
        }
    }
}
