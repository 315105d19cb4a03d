//! Targets, passes, pipelines and scratch memory.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;

use ash::vk;
use slotmap::{DefaultKey, SlotMap};

use super::{PendingView, Settings, ViewStats};
use crate::asset::Sheet;
use crate::draw::{Destination, DrawResources, Formats, Target, TargetDesc, TargetPasses, check_samples};
use crate::error::within_limit;
use crate::gpu::{Allocator, Draw, Frame, Gpu, PassDesc};
use crate::handle::{PassId, TargetId};
use crate::offscreen::{self, AutoResolution, LastDepth, Offscreen};
use crate::shaders::Shape;
use crate::{Effect, Error, Result};

pub struct Renderer {
    pub settings: Settings,
    pub resources: DrawResources,
    pub last_depth: LastDepth,
    /// This frame's draws for the host's passes, each with its area.
    pub prepared: Vec<(vk::Rect2D, Vec<Draw>)>,
    pub(super) targets: SlotMap<DefaultKey, Target>,
    pub(super) passes: SlotMap<DefaultKey, PassDesc>,
    pub(super) formats: HashMap<Formats, (TargetPasses, offscreen::Pipelines)>,
    pub(super) offscreen: Offscreen,
    /// By a view's place in its frame.
    pub(super) resolutions: Vec<AutoResolution>,
}

impl Renderer {
    pub fn new(gpu: &Gpu, allocator: &mut dyn Allocator) -> Result<Self> {
        Ok(Self {
            settings: Settings::default(),
            resources: DrawResources::new(gpu, allocator)?,
            last_depth: LastDepth::default(),
            prepared: Vec::new(),
            targets: SlotMap::new(),
            passes: SlotMap::new(),
            formats: HashMap::new(),
            offscreen: Offscreen::default(),
            resolutions: Vec::new(),
        })
    }

    /// Makes the pipelines that draw an effect, and returns its sprites.
    pub fn add_effect(&mut self, gpu: &Gpu, effect: &Effect, shape: &Arc<Shape>) -> Result<Vec<Arc<Sheet>>> {
        let sprites = self.resources.atlas.admit(gpu, effect)?;
        self.resources.pipelines.add_shape(gpu, shape)?;
        let targets = self.formats.values().map(|(passes, _)| Destination::Target(passes));
        for destination in
            targets.chain(self.passes.iter().map(|(key, desc)| Destination::Host(PassId(key), desc)))
        {
            self.resources.pipelines.equip(gpu, shape, destination)?;
        }
        Ok(sprites)
    }

    /// # Safety
    /// As [`Target::new`].
    pub unsafe fn add_target(&mut self, gpu: &Gpu, desc: &TargetDesc) -> Result<TargetId> {
        let (formats, pipelines) = (Formats::of(gpu, desc)?, &mut self.resources.pipelines);
        let (passes, _) = match self.formats.entry(formats) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                let passes = TargetPasses::new(gpu, formats)?;
                let offscreen = offscreen::Pipelines::new(gpu, &passes)?;
                pipelines.add_target(gpu, &passes)?;
                for shape in pipelines.shapes() {
                    pipelines.equip(gpu, &shape, Destination::Target(&passes))?;
                }
                new.insert((passes, offscreen))
            }
        };
        // SAFETY: passed on from the caller.
        Ok(TargetId(self.targets.insert(unsafe { Target::new(gpu, passes, desc) }?)))
    }

    pub fn remove_target(&mut self, target: TargetId) -> Result<()> {
        self.targets.remove(target.0).map(drop).ok_or(Error::Stale("target"))
    }

    pub fn add_pass(&mut self, gpu: &Gpu, desc: &PassDesc) -> Result<PassId> {
        check_samples(desc.samples, gpu.limits.framebuffer_color_sample_counts)?;
        within_limit(
            "colour attachments",
            desc.colors.len() as u64,
            gpu.limits.max_color_attachments.into(),
        )?;
        let (id, pipelines) = (PassId(self.passes.insert(desc.clone())), &mut self.resources.pipelines);
        let equipped = pipelines
            .shapes()
            .iter()
            .try_for_each(|shape| pipelines.equip(gpu, shape, Destination::Host(id, desc)));
        equipped.map(|()| id).inspect_err(|_| drop(self.passes.remove(id.0)))
    }

    pub fn remove_pass(&mut self, pass: PassId) -> Result<()> {
        self.passes.remove(pass.0).map(drop).ok_or(Error::Stale("pass"))
    }

    pub fn end_frame(&mut self) {
        self.prepared.clear();
        self.last_depth.is_fresh = false;
        self.resources.scratch.end_frame();
        self.resources.pipelines.retain(|pass| self.passes.contains_key(pass.0));
    }

    /// Takes in the figures of a frame that has finished.
    pub fn resolve(&mut self, gpu: &Gpu, frame: &mut Frame, views: &[PendingView]) -> Vec<ViewStats> {
        self.resolutions.resize_with(self.resolutions.len().max(views.len()), AutoResolution::default);
        views.iter().zip(&mut self.resolutions).map(|(view, auto)| view.resolve(gpu, frame, auto)).collect()
    }
}
