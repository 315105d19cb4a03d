//! A view that the host draws inside a pass of its own.

use ash::vk;

use super::setup::{Output, ViewInputs, ViewPlan};
use super::{PendingView, Renderer};
use crate::draw::{DepthValues, Scene, Shortcuts, ViewEncoder};
use crate::error::within_limit;
use crate::gpu::{Blending, Command, FrameContext};
use crate::handle::PassId;
use crate::pipeline::SpritePass;
use crate::shaders::class::{OPAQUE, SHARP, SHARP_MULTIPLY, SOFT, SOFT_MULTIPLY};
use crate::{Error, Result};

impl Renderer {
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
        let depth = Scene::depth(&self.options.of(&inputs.cameras[0])?.1.environment, &self.images, extent)?;
        let depth_values = if depth.is_some() { DepthValues::Projected } else { DepthValues::None };
        let output = Output {
            extent,
            samples,
            formats: None,
            depth_values,
            depths: [depth.map(|(view, _)| view), None],
        };
        let (mut setup, mut eyes) = self.setup(&mut context, &inputs, output)?;
        eyes.images.extend(depth);
        // The library records nothing after the host's pass: no copy of a query, and no change of layout.
        setup.queries.samples = None;
        if let Some((view, layout)) =
            eyes.images.iter().find(|(view, layout)| view.sampled_layout() != *layout)
        {
            return Err(Error::Invalid(format!(
                "inside the host's pass, an image of the scene must be in the layout {:?}, not {layout:?}",
                view.sampled_layout()
            )));
        }
        let mut whole = ViewEncoder::new(
            &mut context,
            inputs.pipelines,
            &mut self.scratch,
            self.assets.arrays.layout(),
            setup,
            eyes.middle,
        );
        let (encoder, order, area) = (&mut whole, eyes.each[0].1.order, eyes.middle.area);

        let (sources, mut draws) = (eyes.visible(encoder, inputs.frame, !0)?, Vec::new());
        let (over, multiply) = (Blending::Over, Blending::Multiply);
        for (classes, blending) in
            [(SOFT_MULTIPLY, multiply), (SOFT | OPAQUE, over), (SHARP, over), (SHARP_MULTIPLY, multiply)]
        {
            let layer = eyes.layer(encoder, &sources, classes, Shortcuts::default())?;
            draws.extend(layer.draws(
                encoder,
                SpritePass::Host(pass, order, blending),
                eyes.middle.depth,
                1,
            )?);
        }
        encoder.commands.together((!draws.is_empty()).then(|| Command::Expect(draws.clone())));
        let (commands, queries, linked) = whole.finish();
        self.viewers.extend(eyes.viewers());
        Ok(ViewPlan {
            commands: commands.with_borrowed(&eyes.images),
            pending: PendingView::new(area, queries),
            copied_depth: None,
            host_draws: draws,
            linked,
        })
    }
}
