//! What every sort of view starts from.

use ash::vk;
use glam::Vec3;

use super::{PendingView, ReadyEnvironment, Renderer};
use crate::draw::{
    Camera, DepthValues, Environment, Eye, Layer, LinkedPools, Projection, Scene, Shortcuts, Source,
    ViewBlock, ViewEncoder, ViewQueries, ViewSetup, link, visible_sources,
};
use crate::emission::{Shine, Viewer};
use crate::gpu::{CommandList, Draw, FrameContext, Gpu, Slice, View};
use crate::pipeline::{Content, Formats, Gathering, Pipelines, with_effect_lights};
use crate::simulate::SimulatedFrame;
use crate::{Error, Result};

/// What a view is drawn from.
#[derive(Clone, Copy)]
pub struct ViewInputs<'a> {
    pub pipelines: &'a Pipelines,
    pub quad_indices: Slice,
    pub frame: &'a SimulatedFrame,
    /// One for each eye.
    pub cameras: &'a [Camera],
}

/// A view's commands, ready to be recorded.
pub struct ViewPlan {
    pub commands: CommandList,
    pub pending: PendingView,
    /// The camera, if the commands copy the depth for collisions.
    pub copied_depth: Option<ViewBlock>,
    /// The draws that are left for a pass of the host's.
    pub host_draws: Vec<Draw>,
    /// The ribbons that are linked once the commands have run.
    pub linked: LinkedPools,
}

/// What a view is drawn to.
pub struct Output {
    pub extent: vk::Extent2D,
    pub samples: u32,
    /// `None` for a pass of the host's.
    pub formats: Option<Formats>,
    pub depth_values: DepthValues,
    /// One for each eye.
    pub depths: [Option<View>; 2],
}

/// Where a view is seen from.
pub struct Eyes {
    pub each: Vec<(Eye, Projection)>,
    /// The eye for which particles are culled, turned and sorted.
    pub middle: Eye,
    pub first_block: ViewBlock,
    /// The images of the host's scene, with their layouts.
    pub images: Vec<(View, vk::ImageLayout)>,
}

impl Eyes {
    pub fn viewers(&self) -> Vec<Viewer> {
        self.each.iter().map(|(_, projection)| projection.viewer).collect()
    }

    /// The particles that they may see.
    pub fn visible<'a>(
        &self,
        encoder: &mut ViewEncoder,
        frame: &'a SimulatedFrame,
        classes: u32,
    ) -> Result<Vec<Source<'a>>> {
        encoder.eye = self.middle;
        if encoder.thrift.draws_nothing() {
            return Ok(Vec::new());
        }
        let mut sources: Vec<Source> = visible_sources(encoder, &frame.pools, &self.viewers(), classes)?;
        link(encoder, &mut sources).map(|()| sources)
    }

    /// Prepares a layer from those of the sources that have any of the classes.
    pub fn layer<'a>(
        &self,
        encoder: &mut ViewEncoder,
        sources: &[Source<'a>],
        classes: u32,
        shortcuts: Shortcuts,
    ) -> Result<Layer<'a>> {
        encoder.eye = self.middle;
        Layer::prepare(encoder, Source::with_classes(sources, classes), shortcuts)
    }

    /// Has `draw` draw the layers for each eye in turn, given its number.
    pub fn draw<'a, const N: usize>(
        &self,
        encoder: &mut ViewEncoder,
        mut layers: [Layer<'a>; N],
        mut draw: impl FnMut(&mut ViewEncoder, &mut [Layer<'a>; N], usize, &Projection) -> Result<()>,
    ) -> Result<()> {
        for (index, (eye, projection)) in self.each.iter().enumerate() {
            encoder.eye = *eye;
            layers.iter_mut().try_for_each(|layer| layer.refit(encoder, layer.scale))?;
            draw(encoder, &mut layers, index, projection)?;
        }
        Ok(())
    }
}

impl Renderer {
    /// Plans a view. With `does_without`, each time that the allocator refuses memory it tries again with less detail,
    /// and in the end draws nothing.
    pub fn plan_view(
        &mut self,
        gpu: &Gpu,
        does_without: bool,
        mut plan: impl FnMut(&mut Self) -> Result<ViewPlan>,
    ) -> Result<ViewPlan> {
        loop {
            let planned = plan(self).inspect_err(|_| self.scratch.end_view());
            let mut view = match planned {
                Err(Error::Allocation { size, .. }) if does_without && self.thrift.tighten(size) => continue,
                Err(Error::Allocation { .. }) if does_without => ViewPlan {
                    commands: CommandList::default(),
                    pending: PendingView::new(vk::Rect2D::default(), ViewQueries::new(gpu, false)),
                    copied_depth: None,
                    host_draws: Vec::new(),
                    linked: self.linked.clone(),
                },
                planned => planned?,
            };
            view.pending.is_short_of_memory = self.thrift.is_on();
            // Nothing can fail between a plan and its recording.
            self.linked = std::mem::take(&mut view.linked);
            self.linked.leases().for_each(|lease| self.scratch.keep(lease));
            return Ok(view);
        }
    }

    pub(super) fn setup(
        &self,
        context: &mut FrameContext,
        inputs: &ViewInputs,
        output: Output,
    ) -> Result<(ViewSetup, Eyes)> {
        let (settings, ReadyEnvironment { environment, parts }) = self.options.of(&inputs.cameras[0])?;
        let is_color = output.formats.is_none_or(|formats| formats.content == Content::Color);
        let shows_overdraw: bool = is_color && settings.shows_overdraw();
        let is_shaded: bool = is_color && !shows_overdraw;
        let mut parts: u32 = match output.formats {
            _ if shows_overdraw => 0,
            Some(formats) => formats.content.scene_parts(*parts),
            None => *parts,
        };
        let unshaded = Environment { clip_plane: environment.clip_plane, ..Environment::default() };
        let (mut scene, light) = (
            Scene::new(if is_shaded { environment } else { &unshaded }, &self.images, self.up)?,
            &settings.light,
        );
        let shines = |light: &Shine| is_shaded && light.mask & inputs.cameras[0].mask != 0;
        let effect_lights: Vec<Shine> = inputs.frame.lights.iter().copied().filter(shines).collect();
        if !effect_lights.is_empty() {
            let camera: Vec3 =
                Projection::new(&inputs.cameras[0], output.extent, self.up)?.position.as_vec3();
            scene.add_effect_lights(effect_lights, camera);
            parts = with_effect_lights(parts);
        }
        let atlases = self.assets.atlases.each_ref().map(|atlas| atlas.layout());

        let mut look = |camera: &Camera, depth, others: &[(Eye, Projection)]| -> Result<_> {
            let projection = Projection::new(camera, output.extent, self.up)?;
            let tested =
                output.formats.map_or(Some(projection.order), |formats| formats.tested(projection.order));
            tested.map_or(Ok(()), |order| inputs.pipelines.uses.check_depth_order(order))?;
            let mut block = projection.block(
                output.depth_values,
                output.samples,
                light,
                atlases.map(|atlas| atlas.size()),
            );
            block.has_flat_atlas = self.flat_atlas.view().is_some().into();
            let lights;
            (block.scene, lights) = scene.block(&projection, light, parts);
            block.scene.clips = match others {
                [(_, left), (_, right)] => {
                    [left, right].map(|eye| eye.clip_from(projection.to_eye.inverse()))
                }
                _ => projection.motion(camera, self.shifts[0] - self.shifts[1])?,
            };
            let (view, lights) =
                (context.upload(&[block])?, lights.map(|words| context.upload(&words)).transpose()?);
            Ok((
                Eye { area: projection.area, view, depth, lights, to_eye: projection.to_eye },
                projection,
                block,
            ))
        };
        let (first, projection, first_block) = look(&inputs.cameras[0], output.depths[0], &[])?;
        let (mut each, mut middle) = (vec![(first, projection)], first);
        if let [left, right] = inputs.cameras {
            each.push(look(right, output.depths[1], &[]).map(|(eye, projection, _)| (eye, projection))?);
            middle = look(&left.midway_to(right), None, &each)?.0;
        }

        let setup = ViewSetup {
            atlases: atlases.map(|atlas| atlas.view()),
            flat_atlas: self.flat_atlas.view(),
            linked: self.linked.clone(),
            quad_indices: inputs.quad_indices,
            scene: parts,
            scene_images: scene.images.iter().map(|&(texture, view, _)| (texture, view)).collect(),
            gathering: output
                .formats
                .map_or(Gathering::in_host_pass(parts), |formats| Gathering::new(formats, parts)),
            hosts_set: inputs.cameras[0].descriptor_set(),
            counter_draw: inputs.frame.counter_draw,
            shows_overdraw,
            thrift: self.thrift,
            list_bytes: inputs.frame.list_bytes,
            queries: ViewQueries::new(context.gpu, settings.measure),
        };
        let images = scene.images.iter().map(|&(_, view, layout)| (view, layout)).collect();
        Ok((setup, Eyes { each, middle, first_block, images }))
    }
}
