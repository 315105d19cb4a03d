//! Targets, sprites, meshes, scratch memory, and what views remember.

use std::sync::Arc;

use ash::vk;
use glam::DVec3;

use super::pipelines::FormatPipelines;
use super::{PendingView, RenderPipelines, Settings, ViewStats};
use crate::Result;
use crate::draw::{
    Assets, Camera, Environment, Formats, Scene, SceneImage, Target, TargetDesc, check_images,
};
use crate::emission::{UpAxis, Viewer};
use crate::error::within_limit;
use crate::gpu::{Draw, Frame, Gpu, PassDesc, Scratch};
use crate::handle::{HandleMap, ImageId, PassId, ServiceTag, TargetId};
use crate::offscreen::{AutoResolution, Haze, LastDepth, Offscreen};
use crate::shaders::ShapeSet;

/// A host that never calls `simulate` again would otherwise grow its frame without end.
pub const MAX_VIEWS: u64 = 256;

pub struct Renderer {
    pub settings: Settings,
    /// With the `SCENE_` bits that it is drawn with.
    pub environment: (Environment, u32),
    pub images: HandleMap<ImageId, SceneImage>,
    pub assets: Assets,
    pub scratch: Scratch,
    pub last_depth: LastDepth,
    /// This frame's draws for the host's passes, each with its area.
    pub prepared: Vec<(vk::Rect2D, Vec<Draw>)>,
    /// The cameras since the last step.
    pub viewers: Vec<Viewer>,
    pub(super) up: UpAxis,
    /// How far the world had been moved in all at the last step, and at the one before.
    pub shifts: [DVec3; 2],
    /// Each with one for each eye.
    pub(super) targets: HandleMap<TargetId, (Vec<Target>, Arc<FormatPipelines>)>,
    /// How many samples each has.
    pub(super) passes: HandleMap<PassId, u32>,
    pub(super) offscreen: Offscreen,
    pub(super) haze: Haze,
    /// By a view's place in its frame.
    pub(super) resolutions: Vec<AutoResolution>,
}

impl Renderer {
    pub fn new(service: ServiceTag, up: UpAxis) -> Self {
        let mut settings = Settings::default();
        settings.light.direction = up.rotation() * settings.light.direction;
        Self {
            settings,
            environment: Default::default(),
            images: HandleMap::new(service),
            shifts: [DVec3::ZERO; 2],
            haze: Haze::default(),
            assets: Assets::new(),
            scratch: Scratch::default(),
            last_depth: LastDepth::default(),
            prepared: Vec::new(),
            viewers: Vec::new(),
            up,
            targets: HandleMap::new(service),
            passes: HandleMap::new(service),
            offscreen: Offscreen::default(),
            resolutions: Vec::new(),
        }
    }

    /// # Safety
    /// As [`Target::new`].
    pub unsafe fn add_target(
        &mut self,
        gpu: &Gpu,
        pipelines: &RenderPipelines,
        shapes: &ShapeSet,
        desc: &TargetDesc,
    ) -> Result<TargetId> {
        check_images(gpu, desc)?;
        let pipelines = pipelines.add_formats(gpu, Formats::of(gpu, desc)?, shapes)?;
        // SAFETY: passed on from the caller.
        let eyes = desc.eyes().map(|eye| unsafe { Target::new(gpu, &pipelines.passes, &eye) });
        self.targets.insert((eyes.collect::<Result<_>>()?, pipelines))
    }

    pub fn set_environment(
        &mut self,
        gpu: &Gpu,
        pipelines: &RenderPipelines,
        shapes: &ShapeSet,
        environment: &Environment,
    ) -> Result<()> {
        environment.check()?;
        Scene::new(environment, &self.images, self.up)?;
        self.environment = (environment.clone(), pipelines.add_scene(gpu, environment.parts(), shapes)?);
        Ok(())
    }

    pub fn remove_target(&mut self, target: TargetId) -> Result<()> {
        self.targets.remove(target).map(drop)
    }

    pub fn add_pass(
        &mut self,
        gpu: &Gpu,
        pipelines: &RenderPipelines,
        shapes: &ShapeSet,
        desc: &PassDesc,
    ) -> Result<PassId> {
        let id = self.passes.insert(desc.samples.as_raw())?;
        pipelines.add_pass(gpu, id, desc, shapes).map(|()| id).inspect_err(|_| drop(self.passes.remove(id)))
    }

    pub fn remove_pass(&mut self, pipelines: &RenderPipelines, pass: PassId) -> Result<()> {
        self.passes.remove(pass).map(|_| pipelines.remove_pass(pass))
    }

    pub fn announce(&mut self, camera: &Camera) -> Result<()> {
        within_limit("cameras since the last `simulate`", self.viewers.len() as u64 + 1, 2 * MAX_VIEWS)?;
        self.viewers.push(camera.viewer()?);
        Ok(())
    }

    pub fn shift_origin(&mut self, offset: glam::Vec3) {
        self.last_depth.shift(offset);
        self.viewers.iter_mut().for_each(|viewer| viewer.shift(offset));
    }

    pub fn end_frame(&mut self) {
        self.prepared.clear();
        self.last_depth.is_fresh = false;
        self.scratch.end_frame();
    }

    /// Takes in the figures of a frame that has finished.
    pub fn resolve(&mut self, gpu: &Gpu, frame: &mut Frame, views: &[PendingView]) -> Vec<ViewStats> {
        self.resolutions.resize_with(self.resolutions.len().max(views.len()), AutoResolution::default);
        views.iter().zip(&mut self.resolutions).map(|(view, auto)| view.resolve(gpu, frame, auto)).collect()
    }
}
