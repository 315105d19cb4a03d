//! Targets, sprites, meshes, scratch memory, and what views remember.

use ash::vk;
use glam::DVec3;

use super::options::ViewOptions;
use super::{PendingView, ReadyEnvironment, Settings, ViewStats};
use crate::Result;
use crate::draw::{
    Assets, Camera, Environment, FlatAtlas, HostImage, HostSprites, LinkedPools, Scene, Target, TargetDesc,
    Thrift, check_images, check_samples,
};
use crate::emission::{UpAxis, Viewer};
use crate::error::within_limit;
use crate::gpu::{Account, Draw, Frame, Gpu, PassDesc, Scratch};
use crate::handle::{HandleMap, ImageId, PassId, ServiceTag, TargetId};
use crate::offscreen::{Haze, LastDepth, Offscreen, Views};
use crate::pipeline::{Caller, Pipelines, Uses};

/// A host that never calls `simulate` again would otherwise grow its frame without end.
pub const MAX_VIEWS: u64 = 256;

/// A view that has been prepared for a pass of the host's.
pub struct HostDraws {
    pub area: vk::Rect2D,
    pub draws: Vec<Draw>,
    /// Its label, if debuggers are told of any.
    pub title: Option<String>,
}

pub struct Renderer {
    pub options: ViewOptions,
    pub images: HandleMap<ImageId, HostImage>,
    pub host_sprites: HostSprites,
    pub assets: Assets,
    pub flat_atlas: FlatAtlas,
    pub scratch: Scratch,
    pub(super) thrift: Thrift,
    pub last_depth: LastDepth,
    /// This frame's draws for the host's passes.
    pub prepared: Vec<HostDraws>,
    /// The cameras since the last step.
    pub viewers: Vec<Viewer>,
    pub(super) up: UpAxis,
    /// How far the world had been moved in all at the last step, and at the one before.
    pub shifts: [DVec3; 2],
    /// Each of the host's targets has one `Target` for each eye.
    pub(super) targets: HandleMap<TargetId, Vec<Target>>,
    /// How many samples each of the host's passes has.
    pub(super) passes: HandleMap<PassId, u32>,
    pub(super) offscreen: Offscreen,
    pub(super) haze: Haze,
    /// What `Auto` remembers of each view.
    pub(super) views: Views,
    /// The ribbons that this frame's views have linked.
    pub(super) linked: LinkedPools,
}

impl Renderer {
    pub fn new(service: ServiceTag, up: UpAxis, uses: Uses) -> Self {
        let mut settings = Settings::default().with_technique(uses.first_technique).with_splat(uses.splats);
        settings.light.direction = up.rotation() * settings.light.direction;
        Self {
            options: ViewOptions::new(service, settings),
            host_sprites: HostSprites::new(),
            images: HandleMap::new(service),
            shifts: [DVec3::ZERO; 2],
            haze: Haze::default(),
            assets: Assets::new(),
            flat_atlas: FlatAtlas::default(),
            scratch: Scratch::new(Account::Drawing),
            thrift: Thrift::default(),
            last_depth: LastDepth::default(),
            prepared: Vec::new(),
            viewers: Vec::new(),
            up,
            targets: HandleMap::new(service),
            passes: HandleMap::new(service),
            offscreen: Offscreen::default(),
            views: Views::default(),
            linked: LinkedPools::default(),
        }
    }

    /// # Safety
    /// As [`Target::new`].
    pub unsafe fn add_target(
        &mut self,
        gpu: &Gpu,
        pipelines: &Pipelines,
        desc: &TargetDesc,
    ) -> Result<TargetId> {
        check_images(gpu, desc)?;
        let formats = desc.formats(gpu)?;
        pipelines.add_formats(gpu, formats, Caller::Service)?;
        // SAFETY: passed on from the caller.
        let eyes = desc.eyes().map(|eye| unsafe { Target::new(gpu, formats, &eye) });
        self.targets.insert(eyes.collect::<Result<_>>()?)
    }

    /// Checks an environment, and makes its pipelines.
    pub fn ready_environment(
        &self,
        gpu: &Gpu,
        pipelines: &Pipelines,
        environment: &Environment,
    ) -> Result<ReadyEnvironment> {
        environment.check()?;
        Scene::new(environment, &self.images, self.up)?;
        Scene::depth(environment, &self.images, vk::Extent2D::default())?;
        let parts: u32 = pipelines.add_scene(gpu, environment.parts(), Caller::Service)?;
        Ok(ReadyEnvironment { environment: environment.clone(), parts })
    }

    pub fn remove_target(&mut self, target: TargetId) -> Result<()> {
        self.targets.remove(target).map(drop)
    }

    pub fn add_pass(&mut self, gpu: &Gpu, pipelines: &Pipelines, desc: &PassDesc) -> Result<PassId> {
        check_samples(desc.samples, gpu.limits.framebuffer_color_sample_counts)?;
        within_limit(
            "colour attachments",
            desc.colors.len() as u64,
            gpu.limits.max_color_attachments.into(),
        )?;
        let id = self.passes.insert(desc.samples.as_raw())?;
        pipelines.add_host_pass(gpu, id, desc).map(|()| id).inspect_err(|_| drop(self.passes.remove(id)))
    }

    pub fn remove_pass(&mut self, pipelines: &Pipelines, pass: PassId) -> Result<()> {
        self.passes.remove(pass).map(|_| pipelines.remove_host_pass(pass))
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

    pub fn end_frame(&mut self, pipelines: &Pipelines) {
        let formats = self.targets.iter().map(|(_, eyes)| eyes[0].formats);
        pipelines.end_frame(formats, self.passes.iter().map(|(pass, _)| pass), self.options.scenes());
        self.targets.iter_mut().flat_map(|(_, eyes)| eyes).for_each(Target::end_frame);
        self.prepared.clear();
        self.linked.end_frame();
        self.views.end_frame();
        self.last_depth.is_fresh = false;
        self.scratch.end_frame();
        self.thrift.end_frame();
    }

    /// Takes in the figures of a frame that has finished.
    pub fn resolve(&mut self, gpu: &Gpu, frame: &mut Frame, views: &[PendingView]) -> Vec<ViewStats> {
        views.iter().map(|view| view.resolve(gpu, frame, &mut self.views)).collect()
    }
}
