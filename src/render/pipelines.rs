//! The pipelines that draw every shape to every sort of target. Any thread can add to them.
//!
//! A shape or a target is made known first, and is then paired with all that are known of the other sort. So of two
//! that come at once, at least one sees the other.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, RwLock};

use crate::draw::{self, Destination, Formats, TargetPasses, check_samples};
use crate::error::within_limit;
use crate::gpu::{Allocator, Gpu, PassDesc};
use crate::handle::PassId;
use crate::shaders::{Shape, ShapeSet};
use crate::sync::{SharedMap, read, write};
use crate::{Result, offscreen};

pub struct RenderPipelines {
    pub draw: draw::Pipelines,
    formats: SharedMap<Formats, FormatPipelines>,
    /// Read for as long as pipelines are made for one, so that the host does not destroy it meanwhile.
    passes: RwLock<Vec<(PassId, PassDesc)>>,
}

/// For the targets of one set of formats.
pub struct FormatPipelines {
    pub passes: TargetPasses,
    pub offscreen: offscreen::Pipelines,
    /// Whether it has been paired with the shapes that came before it.
    is_complete: AtomicBool,
}

impl RenderPipelines {
    pub fn new(gpu: &Gpu, allocator: &mut dyn Allocator) -> Result<Self> {
        Ok(Self {
            draw: draw::Pipelines::new(gpu, allocator)?,
            formats: SharedMap::default(),
            passes: RwLock::default(),
        })
    }

    /// The shape must be in the service's set already.
    pub fn add_shape(&self, gpu: &Gpu, shape: &Shape) -> Result<()> {
        self.draw.add_shape(gpu, shape)?;
        self.formats
            .values()
            .iter()
            .try_for_each(|formats| self.draw.equip(gpu, shape, Destination::Target(&formats.passes)))?;
        read(&self.passes)
            .iter()
            .try_for_each(|(id, desc)| self.draw.equip(gpu, shape, Destination::Host(*id, desc)))
    }

    pub fn add_formats(
        &self,
        gpu: &Gpu,
        formats: Formats,
        shapes: &ShapeSet,
    ) -> Result<Arc<FormatPipelines>> {
        let pipelines = self.formats.add(formats, || {
            let passes = TargetPasses::new(gpu, formats)?;
            self.draw.add_target(gpu, &passes)?;
            Ok(FormatPipelines {
                offscreen: offscreen::Pipelines::new(gpu, &passes)?,
                passes,
                is_complete: false.into(),
            })
        })?;
        if !pipelines.is_complete.load(Ordering::Acquire) {
            shapes
                .all()
                .iter()
                .try_for_each(|shape| self.draw.equip(gpu, shape, Destination::Target(&pipelines.passes)))?;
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
        let paired = shapes
            .all()
            .iter()
            .try_for_each(|shape| self.draw.equip(gpu, shape, Destination::Host(id, desc)));
        paired.inspect_err(|_| self.remove_pass(id))
    }

    pub fn remove_pass(&self, id: PassId) {
        write(&self.passes).retain(|(known, _)| *known != id);
        self.draw.remove_pass(id);
    }
}
