//! The pipelines that draw every shape to every sort of target. Any thread can add to them.
//!
//! A shape, a target or a scene is made known first, and is then paired with all that are known of the other sorts. So of two
//! that come at once, at least one sees the other.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, RwLock};

use crate::draw::{self, Content, Destination, Formats, Gathering, TargetPasses, check_samples};
use crate::error::within_limit;
use crate::gpu::{Allocator, Gpu, PassDesc};
use crate::handle::PassId;
use crate::shaders::constants::{SCENE_EXPOSURE, SCENE_FOG, SCENE_LIGHTS};
use crate::shaders::{Shape, ShapeSet};
use crate::sync::{SharedMap, read, write};
use crate::{Result, offscreen};

pub struct RenderPipelines {
    pub draw: draw::Pipelines,
    formats: SharedMap<Formats, FormatPipelines>,
    /// Read for as long as pipelines are made for one, so that the host does not destroy it meanwhile.
    passes: RwLock<Vec<(PassId, PassDesc)>>,
    /// The `SCENE_` bits of each sort of scene, and whether it has been paired with all that came before it.
    scenes: RwLock<Vec<(u32, bool)>>,
}

/// For the targets of one set of formats.
pub struct FormatPipelines {
    pub passes: TargetPasses,
    /// Only for targets of colour.
    pub offscreen: Option<offscreen::Pipelines>,
    /// Whether it has been paired with the shapes that came before it.
    is_complete: AtomicBool,
}

impl RenderPipelines {
    pub fn new(gpu: &Gpu, allocator: &mut dyn Allocator) -> Result<Self> {
        Ok(Self {
            draw: draw::Pipelines::new(gpu, allocator)?,
            formats: SharedMap::default(),
            passes: RwLock::default(),
            scenes: RwLock::new(vec![(0, true)]),
        })
    }

    /// The shape must be in the service's set already.
    pub fn add_shape(&self, gpu: &Gpu, shape: &Shape) -> Result<()> {
        self.draw.add_shape(gpu, shape, Gathering::default())?;
        self.formats
            .values()
            .iter()
            .try_for_each(|formats| self.equip(gpu, shape, Destination::Target(&formats.passes)))?;
        read(&self.passes)
            .iter()
            .try_for_each(|(id, desc)| self.equip(gpu, shape, Destination::Host(*id, desc)))
    }

    /// Returns the `SCENE_` bits to draw it with. They may have lights or fog that it lacks, if that saves new pipelines.
    pub fn add_scene(&self, gpu: &Gpu, wanted: u32, shapes: &ShapeSet) -> Result<u32> {
        let serves = |scene: u32| {
            scene & wanted == wanted && (scene ^ wanted) & !(SCENE_EXPOSURE | SCENE_LIGHTS | SCENE_FOG) == 0
        };
        let ready = read(&self.scenes)
            .iter()
            .filter(|&&(scene, is_complete)| is_complete && serves(scene))
            .map(|known| known.0)
            .min();
        if let Some(scene) = ready {
            return Ok(scene);
        }
        write(&self.scenes).push((wanted, false));
        shapes.all().iter().try_for_each(|shape| self.add_shape(gpu, shape))?;
        let mut scenes = write(&self.scenes);
        scenes.retain(|&(scene, _)| scene != wanted);
        scenes.push((wanted, true));
        Ok(wanted)
    }

    fn equip(&self, gpu: &Gpu, shape: &Shape, destination: Destination) -> Result<()> {
        let scenes = read(&self.scenes).clone();
        scenes.into_iter().try_for_each(|(scene, _)| self.draw.equip(gpu, shape, destination, scene))
    }

    pub fn add_formats(
        &self,
        gpu: &Gpu,
        formats: Formats,
        shapes: &ShapeSet,
    ) -> Result<Arc<FormatPipelines>> {
        if formats.has_heat_haze {
            self.add_formats(gpu, formats.of_haze(), shapes)?;
        }
        let pipelines = self.formats.add(formats, || {
            let passes = TargetPasses::new(gpu, formats)?;
            let for_color =
                || self.draw.add_target(gpu, &passes).and_then(|()| offscreen::Pipelines::new(gpu, &passes));
            Ok(FormatPipelines {
                offscreen: (formats.content == Content::Color).then(for_color).transpose()?,
                passes,
                is_complete: false.into(),
            })
        })?;
        if !pipelines.is_complete.load(Ordering::Acquire) {
            shapes
                .all()
                .iter()
                .try_for_each(|shape| self.equip(gpu, shape, Destination::Target(&pipelines.passes)))?;
            pipelines.is_complete.store(true, Ordering::Release);
        }
        Ok(pipelines)
    }

    pub fn add_pass(&self, gpu: &Gpu, id: PassId, desc: &PassDesc, shapes: &ShapeSet) -> Result<()> {
        check_samples(desc.samples, gpu.limits.framebuffer_color_sample_counts)?;
        within_limit(
            "colour attachments",
            desc.colors.len() as u64,
            gpu.limits.max_color_attachments.into(),
        )?;
        write(&self.passes).push((id, desc.clone()));
        let paired =
            shapes.all().iter().try_for_each(|shape| self.equip(gpu, shape, Destination::Host(id, desc)));
        paired.inspect_err(|_| self.remove_pass(id))
    }

    pub fn remove_pass(&self, id: PassId) {
        write(&self.passes).retain(|(known, _)| *known != id);
        self.draw.remove_pass(id);
    }
}
