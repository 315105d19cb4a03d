//! Orders the stages of one view. The layers go down in a fixed order: decals, opaque, heat haze, multiplying, soft, splats, sharp,
//! and the sharp ones that multiply.

use super::data_view::draw_data;
use super::setup::{Eyes, Output, ViewInputs, ViewPlan};
use super::{PendingView, Renderer, Settings};
use crate::draw::{CoverageQuery, Ordering, Shortcuts, Source, Splats, Stage, Target, ViewEncoder};
use crate::effect::feature::Feature;
use crate::gpu::{Blending, FrameContext};
use crate::handle::TargetId;
use crate::offscreen::{self, AutoResolution, Haze, Offscreen, Probe, Resolution, ViewTraits};
use crate::pipeline::{Content, SpritePass, Technique};
use crate::shaders::class::{
    ADDITIVE_QUADS, DISTORT, MULTIPLYING_DECALS, OPAQUE, OVERLAID_DECALS, SHARP, SHARP_MULTIPLY, SOFT,
    SOFT_MULTIPLY,
};
use crate::shaders::constants::{LAYER_OVER_SPLATS, LAYER_UNDER_SPLATS};
use crate::{Error, Result};

impl Renderer {
    pub fn plan_render(
        &mut self,
        mut context: FrameContext,
        inputs: ViewInputs,
        target: TargetId,
    ) -> Result<ViewPlan> {
        let targets = self.targets.get(target)?;
        if targets.len() != inputs.cameras.len() {
            return Err(Error::Invalid(
                "a stereo target needs `render_stereo`, and any other `render`".into(),
            ));
        }
        let Target { desc, formats, .. } = targets[0];
        let depths = [0, 1].map(|eye| targets.get(eye).and_then(|target| target.depth));
        let output = Output {
            extent: desc.extent,
            samples: formats.samples(),
            formats: Some(formats),
            depth_values: desc.depth_values,
            depths,
        };
        let (setup, eyes) = self.setup(&mut context, &inputs, output)?;
        let (settings, _) = self.options.of(&inputs.cameras[0])?;
        let targets = self.targets.get_mut(target)?;
        let mut encoder = ViewEncoder::new(
            &mut context,
            inputs.pipelines,
            &mut self.scratch,
            self.assets.arrays.layout(),
            setup,
            eyes.each[0].0,
        );

        let (mut copied_depth, mut drawn, mut memory) = (None, (Resolution::FULL, None, None), None);
        if formats.content == Content::Color {
            // Before opaque particles are in it, or they would collide with themselves.
            let mut effects = inputs.frame.pools.iter().flat_map(|pool| &pool.effects);
            let collides = effects.any(|effect| effect.shaders.profile.features.has(Feature::DepthCollision));
            if depths[0].is_none() {
                self.last_depth.forget_if_old();
            } else if collides && !self.last_depth.is_fresh && !self.thrift.is_on() {
                self.last_depth.copy(&mut encoder, formats)?;
                copied_depth = Some(eyes.first_block);
            }
            let (sources, fresh) = (eyes.visible(&mut encoder, inputs.frame, !0)?, AutoResolution::default());
            let mut view = ColorView { eyes: &eyes, sources, targets };
            view.draw_decals(&mut encoder)?;
            let has_drawn_opaque = view.draw_opaque(&mut encoder)?;
            view.draw_haze(&mut encoder, &mut self.haze)?;
            let traits = ViewTraits {
                id: inputs.cameras[0].id,
                target,
                area: eyes.middle.area,
                mask: inputs.cameras[0].mask,
                to_eye: eyes.middle.to_eye,
            };
            let known = self.views.find(&traits);
            let auto = known.and_then(|id| self.views.auto(id)).unwrap_or(&fresh);
            let plain = settings.with_technique(Technique::Full).with_splat(false);
            let settings = if self.thrift.is_on() { plain } else { settings };
            drawn = view.draw_transparent(
                &mut encoder,
                &mut self.offscreen,
                (&settings, auto),
                has_drawn_opaque,
            )?;
            self.viewers.extend(eyes.viewers());
            memory = Some(self.views.note(known, traits));
        } else {
            draw_data(&mut encoder, &eyes, inputs.frame, targets)?;
        }

        let ((commands, queries, linked), (resolution, coverage, probe)) = (encoder.finish(), drawn);
        let images: Vec<_> = targets.iter().flat_map(Target::images).chain(eyes.images).collect();
        let pending = PendingView {
            memory,
            resolution,
            coverage,
            probe,
            ..PendingView::new(eyes.middle.area, queries)
        };
        Ok(ViewPlan {
            commands: commands.with_borrowed(&images),
            pending,
            copied_depth,
            host_draws: Vec::new(),
            linked,
        })
    }
}

struct ColorView<'a> {
    eyes: &'a Eyes,
    sources: Vec<Source<'a>>,
    /// One for each eye.
    targets: &'a mut [Target],
}

impl ColorView<'_> {
    /// Decals come before opaque particles are in the depth, so that they lie on the host's scene alone.
    fn draw_decals(&self, encoder: &mut ViewEncoder) -> Result<()> {
        let has_decals: bool =
            self.sources.iter().any(|source| source.classes & (MULTIPLYING_DECALS | OVERLAID_DECALS) != 0);
        if !has_decals || self.targets[0].depth.is_none() || encoder.shows_overdraw {
            return Ok(());
        }
        let mut layer = |classes: u32, ordering: Ordering| {
            self.eyes.layer(encoder, &self.sources, classes, Shortcuts { ordering, ..Shortcuts::default() })
        };
        let layers =
            [layer(MULTIPLYING_DECALS, Ordering::Irrelevant)?, layer(OVERLAID_DECALS, Ordering::Age)?];
        self.eyes.draw(encoder, layers, |encoder, layers, eye, projection| {
            let (target, mut draws) = (&self.targets[eye], Vec::new());
            for (layer, blending) in layers.iter().zip([Blending::Multiply, Blending::Over]) {
                draws.extend(layer.draws(
                    encoder,
                    SpritePass::Full(target.formats, None, blending),
                    encoder.eye.depth,
                    1,
                )?);
            }
            encoder.raster(Stage::Draw, &target.framebuffer, projection.area, draws)
        })?;
        encoder.start_pass();
        Ok(())
    }

    /// Returns false if they cannot write depth, and must be sorted among the sharp kinds instead.
    fn draw_opaque(&self, encoder: &mut ViewEncoder) -> Result<bool> {
        let framebuffers: Option<Vec<_>> =
            self.targets.iter().map(|target| target.with_depth.as_ref()).collect();
        let Some(framebuffers) = framebuffers.filter(|_| !encoder.shows_overdraw) else { return Ok(false) };
        let shortcuts = Shortcuts { ordering: Ordering::Age, ..Shortcuts::default() };
        let layer = self.eyes.layer(encoder, &self.sources, OPAQUE, shortcuts)?;
        self.eyes.draw(encoder, [layer], |encoder, [layer], eye, projection| {
            let draws = layer.draws(
                encoder,
                SpritePass::Opaque(self.targets[eye].formats, projection.order),
                None,
                1,
            )?;
            encoder.raster(Stage::Draw, framebuffers[eye], projection.area, draws)
        })?;
        Ok(true)
    }

    /// Before all that is transparent, so that none of that is smeared either.
    fn draw_haze(&self, encoder: &mut ViewEncoder, haze: &mut Haze) -> Result<()> {
        if !self.targets[0].formats.has_heat_haze || encoder.shows_overdraw || encoder.thrift.is_on() {
            return Ok(());
        }
        encoder.start_pass();
        let shortcuts = Shortcuts { ordering: Ordering::Irrelevant, ..Shortcuts::default() };
        let layer = self.eyes.layer(encoder, &self.sources, DISTORT, shortcuts)?;
        self.eyes.draw(encoder, [layer], |encoder, [layer], eye, projection| {
            haze.draw(encoder, &self.targets[eye], layer, projection)
        })
    }

    /// Returns the resolution that it took, and what it measured for the next choice.
    fn draw_transparent(
        &mut self,
        encoder: &mut ViewEncoder,
        offscreen: &mut Offscreen,
        (settings, auto): (&Settings, &AutoResolution),
        has_drawn_opaque: bool,
    ) -> Result<(Resolution, Option<CoverageQuery>, Option<Probe>)> {
        let (eyes, sources, formats) = (self.eyes, &self.sources, self.targets[0].formats);
        let Approach { resolution, is_auto, may_splat } = Approach::new(settings, auto, sources);
        let (is_full, may_splat) = (resolution == Resolution::FULL, may_splat && formats.allows_splats());
        let is_in_floats: bool = is_full
            && is_auto
            && auto.is_deep()
            && !settings.shows_overdraw()
            && encoder.pipelines.device.blends_faster_in_floats(formats);
        encoder.eye = eyes.middle;
        encoder.start_pass();
        let splats = if may_splat && auto.splats() { Splats::new(encoder, !is_full)? } else { None };

        let has_geometry = encoder.context.gpu.captures()
            && !encoder.shows_overdraw
            && encoder.scene == 0
            && !formats.is_stereo;
        let mut layer = |classes, side: Option<u32>, may_use_geometry| {
            let splats = splats.zip(side);
            let scale = (classes == SOFT && !is_full).then_some(resolution.scale);
            eyes.layer(
                encoder,
                sources,
                classes,
                Shortcuts { may_use_geometry, splats, scale, ordering: Ordering::Distance },
            )
        };
        let layers = [
            layer(SOFT, Some(LAYER_UNDER_SPLATS), has_geometry && is_full && !is_in_floats)?,
            layer(
                if has_drawn_opaque { SHARP } else { SHARP | OPAQUE },
                Some(LAYER_OVER_SPLATS),
                has_geometry,
            )?,
            layer(SOFT_MULTIPLY, None, false)?,
            layer(SHARP_MULTIPLY, None, false)?,
        ];

        let sampled: u32 = if may_splat { SOFT | ADDITIVE_QUADS } else { SOFT };
        let coverage = (is_auto || may_splat)
            .then(|| CoverageQuery::take(encoder, &layers, sampled, formats))
            .transpose()?;

        let mut probe = None;
        eyes.draw(
            encoder,
            layers,
            |encoder, [soft, sharp, soft_multiply, sharp_multiply], eye, projection| {
                let (target, depth) = (&mut self.targets[eye], encoder.eye.depth);
                let order = formats.tested(projection.order).filter(|_| !encoder.shows_overdraw);
                let full = SpritePass::Full(formats, order, Blending::Over);
                let multiply = if encoder.shows_overdraw {
                    full
                } else {
                    SpritePass::Full(formats, order, Blending::Multiply)
                };
                let mut draws = soft_multiply.draws(encoder, multiply, depth, 1)?;
                if resolution.technique == Technique::Mixed {
                    // Its composite comes in a pass of its own.
                    encoder.raster(
                        Stage::Draw,
                        &target.framebuffer,
                        projection.area,
                        std::mem::take(&mut draws),
                    )?;
                }
                if is_in_floats {
                    draws.extend(offscreen::draw_in_floats(encoder, target, soft, order)?);
                } else if is_full {
                    draws.extend(soft.draws(encoder, full, depth, 1)?);
                } else {
                    let (Settings { depth_filter, debug_view, .. }, probes) =
                        (*settings, eye == 0 && is_auto && auto.wants_probe());
                    let request = offscreen::Request { resolution, depth_filter, debug_view, probes };
                    let (composites, found) = offscreen.draw(encoder, target, soft, request)?;
                    draws.extend(composites);
                    probe = probe.take().or(found);
                }
                draws.extend(splats.as_ref().map(|splats| splats.draw(encoder, formats)).transpose()?);
                draws.extend(sharp.draws(encoder, full, depth, 1)?);
                draws.extend(sharp_multiply.draws(encoder, multiply, depth, 1)?);
                encoder.raster(Stage::Draw, &target.framebuffer, projection.area, draws)
            },
        )?;
        Ok((resolution, coverage, probe))
    }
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
        let additive = Source::with_classes(sources, ADDITIVE_QUADS);
        let is_crowd = AutoResolution::could_splat(additive.iter().map(Source::room_of_classes).sum());
        Self {
            resolution,
            is_auto: settings.technique == Technique::Auto && has_soft,
            may_splat: settings.splat && is_crowd && !settings.shows_overdraw(),
        }
    }
}
