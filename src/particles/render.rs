//! Drawing a view: in the library's own passes, or inside one of the host's.
//!
//! The layers go down in a fixed order: opaque, soft, splats, sharp.

use ash::vk;

use super::stats::ViewLedger;
use super::{Particles, PassId, Phase, State, TargetId};
use crate::draw::*;
use crate::error::within_limit;
use crate::gpu::{Allocator, Command, Draw, Script, View, Work};
use crate::offscreen::{self, Chooser, Resolution};
use crate::shaders::constants::USES_DEPTH_COLLISION;
use crate::{DebugView, Error, Result, Technique};

/// A host that never calls `simulate` again would otherwise grow its frame without end.
const MAX_VIEWS: u64 = 256;

/// A view that is ready to be drawn inside the host's pass, during this frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PreparedView {
    frame: u64,
    index: usize,
}

pub struct Prepared {
    area: vk::Rect2D,
    draws: Vec<Draw>,
}

/// A view's commands, ready to be recorded.
struct Plan {
    script: Script,
    ledger: ViewLedger,
    /// The camera, if the script copies the depth for collisions.
    copied_depth: Option<ViewBlock>,
}

impl Particles {
    /// Records one view of this frame's particles onto a target that holds the host's opaque scene.
    ///
    /// The library waits for the host's earlier use of the images, makes later use wait for its own, and leaves
    /// them in their layouts. Draw the views in the same order each frame: [`Technique::Auto`] remembers them by it.
    ///
    /// # Errors
    /// The camera is not valid, the target is stale, there is no memory, or this frame has no successful
    /// [`simulate`](Self::simulate). Nothing is then recorded.
    ///
    /// # Safety
    /// `cmd` must be as `simulate` requires. The target's images must be in their layouts when it runs.
    pub unsafe fn render(
        &mut self,
        cmd: vk::CommandBuffer,
        camera: &Camera,
        target: TargetId,
        allocator: &mut dyn Allocator,
    ) -> Result<()> {
        let Self { gpu, frames, recorder, state } = self;
        let slot = frames.index();
        let number = state.next_view(slot)?;
        let plan =
            state.plan_render(Work { gpu, frame: frames.current(), allocator }, camera, target, number);
        state.scratch.end_view();
        let plan = plan?;
        // SAFETY: the caller vouches for the command buffer and the images.
        unsafe { recorder.record(gpu, frames.current(), cmd, &plan.script) };
        plan.copied_depth.into_iter().for_each(|view| state.last_depth.commit(view));
        state.ledgers[slot].views.push(plan.ledger);
        Ok(())
    }

    /// Records the culling and sorting for a view that the host will [`draw`](Self::draw) inside its own pass.
    /// `extent` is that of the pass's attachments.
    ///
    /// Such a view is at full resolution and is tested against the pass's depth, which it cannot read and does
    /// not write. So it has no soft fade, opaque particles are sorted, and it feeds no depth collision.
    ///
    /// # Errors
    /// As [`render`](Self::render).
    ///
    /// # Safety
    /// `cmd` must be as [`simulate`](Self::simulate) requires.
    pub unsafe fn prepare(
        &mut self,
        cmd: vk::CommandBuffer,
        camera: &Camera,
        pass: PassId,
        extent: vk::Extent2D,
        allocator: &mut dyn Allocator,
    ) -> Result<PreparedView> {
        let Self { gpu, frames, recorder, state } = self;
        let slot = frames.index();
        state.next_view(slot)?;
        let plan = state.plan_prepare(Work { gpu, frame: frames.current(), allocator }, camera, pass, extent);
        let (plan, prepared) = plan.inspect_err(|_| state.scratch.end_view())?;
        state.scratch.keep_view();
        // SAFETY: the caller vouches for the command buffer.
        unsafe { recorder.record(gpu, frames.current(), cmd, &plan.script) };
        state.ledgers[slot].views.push(plan.ledger);
        state.prepared.push(prepared);
        Ok(PreparedView { frame: state.frames_simulated, index: state.prepared.len() - 1 })
    }

    /// Records the draws of a prepared view, wherever the host wants them among its own.
    ///
    /// # Errors
    /// The view was prepared in an earlier frame.
    ///
    /// # Safety
    /// `cmd` must be inside the pass that the view was prepared for, and run after the commands of
    /// [`prepare`](Self::prepare), in the same frame.
    pub unsafe fn draw(&mut self, cmd: vk::CommandBuffer, view: PreparedView) -> Result<()> {
        let prepared =
            self.state.prepared.get(view.index).filter(|_| view.frame == self.state.frames_simulated);
        let Prepared { area, draws } =
            prepared.ok_or(Error::Invalid("the view was prepared in an earlier frame".into()))?;
        // SAFETY: the caller vouches for the command buffer, and `prepare` recorded the barrier.
        unsafe { self.recorder.record_inside(&self.gpu, cmd, *area, draws) };
        Ok(())
    }
}

/// A painter for a view. It borrows `State` field by field, which a method could not.
macro_rules! painter {
    ($state:ident, $work:ident, $lens:ident, $block:ident, $depth:expr) => {
        Painter {
            view: $work.upload(&[$block])?,
            report: Report::new($work.gpu, $state.settings.measure),
            work: Work { gpu: $work.gpu, frame: $work.frame, allocator: $work.allocator },
            scratch: &mut $state.scratch,
            pipelines: &$state.pipelines,
            counter_draw: $state.counter_draw,
            shows_overdraw: $state.settings.debug_view == Some(DebugView::Overdraw),
            area: $lens.area,
            atlas: $state.atlas.packed().map(|packed| packed.image.view),
            depth: $depth,
            script: Script::default(),
        }
    };
}

impl State {
    fn next_view(&self, slot: usize) -> Result<usize> {
        if self.phase != Phase::Simulated {
            return Err(Error::Invalid("a frame needs a successful `simulate` before its views".into()));
        }
        let number = self.ledgers[slot].views.len();
        within_limit("views since the last `simulate`", number as u64 + 1, MAX_VIEWS).map(|()| number)
    }

    fn view_block(&self, lens: &Lens, depth: DepthValues) -> ViewBlock {
        lens.block(
            depth,
            &self.settings.light,
            self.atlas.packed().map_or(1, |packed| packed.image.extent.width),
        )
    }

    fn plan_render(
        &mut self,
        mut work: Work,
        camera: &Camera,
        target: TargetId,
        number: usize,
    ) -> Result<Plan> {
        let desc = self.targets.get(target.0).ok_or(Error::Stale("target"))?.desc;
        let lens = Lens::new(camera, desc.extent)?;
        let (block, settings) = (self.view_block(&lens, desc.depth_values), self.settings);
        let target = &mut self.targets[target.0];
        let (canvas, offscreen_pipelines) = &self.canvases[&target.formats];
        let (formats, depth): (_, Option<View>) = (target.formats, target.depth);
        let subjects: Vec<_> = self.effects.values().filter_map(|loaded| loaded.subject.as_ref()).collect();
        let painter = &mut painter!(self, work, lens, block, depth);

        let copies_depth =
            number == 0 && subjects.iter().any(|subject| subject.program.variant.uses(USES_DEPTH_COLLISION));
        if copies_depth {
            self.last_depth.copy(painter, offscreen_pipelines)?;
        }

        // Opaque kinds that cannot write depth are sorted among the sharp ones instead.
        let opaque_framebuffer = target.with_depth.as_ref().filter(|_| !painter.shows_overdraw);
        let sorted_opaque = if opaque_framebuffer.is_some() { 0 } else { u64::MAX };
        let soft = Layer::sources(&subjects, |kinds| kinds.soft);
        let sharp = Layer::sources(&subjects, |kinds| kinds.sharp | kinds.opaque & sorted_opaque);
        if let Some(framebuffer) = opaque_framebuffer {
            let shortcuts = Shortcuts { is_depth_tested: true, ..Shortcuts::default() };
            let layer = Layer::prepare(painter, Layer::sources(&subjects, |kinds| kinds.opaque), shortcuts)?;
            let draws = layer.draws(painter, SpritePass::Opaque(formats, lens.order), None, 1)?;
            painter.raster(Stage::Draw, framebuffer, lens.area, draws)?;
        }

        let fresh = Chooser::default();
        let chooser = self.choosers.get(number).unwrap_or(&fresh);
        let is_auto = settings.technique == Technique::Auto && !soft.is_empty();
        let resolution = match settings.technique {
            _ if soft.is_empty() || painter.shows_overdraw => Resolution::FULL,
            Technique::Auto => chooser.resolution(),
            Technique::Full => Resolution::FULL,
            technique => Resolution { technique, scale: settings.scale },
        };
        let unordered = [&soft, &sharp].into_iter().filter(|sources| !Layer::needs_order(sources)).flatten();
        let unordered = unordered.map(|source| u64::from(source.population.limit)).sum();
        let may_splat = settings.splat && !painter.shows_overdraw && Chooser::could_splat(unordered);
        let surveyed =
            Layer::sources(&subjects, |kinds| if may_splat { kinds.soft | kinds.sharp } else { kinds.soft });
        let survey = (is_auto || may_splat).then(|| Survey::take(painter, &surveyed)).transpose()?;

        let splats = if may_splat && chooser.splats() { Splats::new(painter, formats)? } else { None };
        let shortcuts = Shortcuts {
            may_use_geometry: self.capture.is_some() && !painter.shows_overdraw,
            splat_sums: splats.as_ref().map(|splats| splats.sums),
            ..Shortcuts::default()
        };
        let is_full = resolution == Resolution::FULL;
        let soft = Layer::prepare(
            painter,
            soft,
            Shortcuts { may_use_geometry: shortcuts.may_use_geometry && is_full, ..shortcuts },
        )?;
        let sharp = Layer::prepare(painter, sharp, shortcuts)?;

        let (mut draws, mut probe) = (Vec::new(), None);
        if is_full {
            draws = soft.draws(painter, SpritePass::Full(formats), depth, 1)?;
        } else {
            let request = offscreen::Request {
                resolution,
                depth_filter: settings.depth_filter,
                debug_view: settings.debug_view,
                probes: is_auto && chooser.wants_probe(),
            };
            probe = self.offscreen.draw(painter, (canvas, offscreen_pipelines), target, &soft, request)?;
        }
        draws.extend(splats.map(|splats| splats.draw(painter, formats)).transpose()?);
        draws.extend(sharp.draws(painter, SpritePass::Full(formats), depth, 1)?);
        painter.raster(Stage::Draw, &target.framebuffer, lens.area, draws)?;

        let Plan { script, ledger, .. } = finish(painter);
        Ok(Plan {
            script: target.borrowed_for(script),
            ledger: ViewLedger { resolution, survey, probe, ..ledger },
            copied_depth: copies_depth.then_some(block),
        })
    }

    fn plan_prepare(
        &mut self,
        mut work: Work,
        camera: &Camera,
        pass: PassId,
        extent: vk::Extent2D,
    ) -> Result<(Plan, Prepared)> {
        self.passes.get(pass.0).ok_or(Error::Stale("pass"))?;
        let largest = work.gpu.limits.max_viewport_dimensions.into_iter().min().unwrap_or(0);
        within_limit(
            "pixels along the pass's attachments",
            extent.width.max(extent.height).into(),
            largest.into(),
        )?;
        let lens = Lens::new(camera, extent)?;
        let block = self.view_block(&lens, DepthValues::None);
        let subjects: Vec<_> = self.effects.values().filter_map(|loaded| loaded.subject.as_ref()).collect();
        let painter = &mut painter!(self, work, lens, block, None);
        painter.report.samples = None;

        let mut draws = Vec::new();
        for sources in [
            Layer::sources(&subjects, |kinds| kinds.soft | kinds.opaque),
            Layer::sources(&subjects, |kinds| kinds.sharp),
        ] {
            let layer = Layer::prepare(painter, sources, Shortcuts::default())?;
            draws.extend(layer.draws(painter, SpritePass::Host(pass, lens.order), None, 1)?);
        }
        painter.script.together((!draws.is_empty()).then(|| Command::Expect(draws.clone())));
        Ok((finish(painter), Prepared { area: lens.area, draws }))
    }
}

fn finish(painter: &mut Painter) -> Plan {
    let report = std::mem::replace(&mut painter.report, Report::new(painter.work.gpu, false));
    let pixels = painter.area.extent.width as f32 * painter.area.extent.height as f32;
    let ledger = ViewLedger { resolution: Resolution::FULL, pixels, report, survey: None, probe: None };
    Plan { script: std::mem::take(&mut painter.script), ledger, copied_depth: None }
}
