//! Adding and removing the targets and passes that particles are drawn to.

use std::collections::hash_map::Entry;

use super::{Particles, PassId, TargetId, effects::Loaded};
use crate::draw::{Canvas, Destination, Formats, PassDesc, Program, Target, TargetDesc, check_samples};
use crate::{Error, Result, offscreen};

impl Particles {
    /// Names images for [`render`](Self::render) to draw to: for a swapchain, one target for each image.
    ///
    /// The first target of each set of formats makes pipelines. Later ones are cheap, so on a resize just
    /// remove the old ones and add new ones.
    ///
    /// # Errors
    /// The size is empty or too large, or the device cannot blend to or sample these formats.
    ///
    /// # Safety
    /// The images must be of the device, have their memory bound, and be as `desc` says. They must outlive every
    /// frame that draws to the target.
    pub unsafe fn add_target(&mut self, desc: &TargetDesc) -> Result<TargetId> {
        let (gpu, state) = (&self.gpu, &mut self.state);
        let formats = Formats::of(gpu, desc)?;
        let (canvas, _) = match state.canvases.entry(formats) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                let canvas = Canvas::new(gpu, formats)?;
                let offscreen = offscreen::Pipelines::new(gpu, &canvas)?;
                state.easel.pipelines.add_canvas(gpu, &canvas)?;
                for program in state.effects.values().flat_map(programs) {
                    state.easel.pipelines.equip(gpu, program, Destination::Canvas(&canvas))?;
                }
                new.insert((canvas, offscreen))
            }
        };
        // SAFETY: passed on from the caller.
        Ok(TargetId(state.targets.insert(unsafe { Target::new(gpu, canvas, desc) }?)))
    }

    /// Forgets a target. Frames in flight may go on using it.
    ///
    /// # Errors
    /// The handle is stale.
    pub fn remove_target(&mut self, target: TargetId) -> Result<()> {
        self.state.targets.remove(target.0).map(drop).ok_or(Error::Stale("target"))
    }

    /// Names a pass of the host's for [`draw`](Self::draw) to be called in, and makes the pipelines for it.
    ///
    /// # Errors
    /// The device cannot draw with so many samples or attachments.
    ///
    /// # Safety
    /// `desc` must be true to the pass. A render pass must be of the device and live until
    /// [`remove_pass`](Self::remove_pass); for dynamic rendering, the host must have enabled that feature.
    pub unsafe fn add_pass(&mut self, desc: &PassDesc) -> Result<PassId> {
        let (gpu, state) = (&self.gpu, &mut self.state);
        check_samples(desc.samples, gpu.limits.framebuffer_color_sample_counts)?;
        crate::error::within_limit(
            "colour attachments",
            desc.colors.len() as u64,
            gpu.limits.max_color_attachments.into(),
        )?;
        let id = PassId(state.passes.insert(desc.clone()));
        let mut programs = state.effects.values().flat_map(programs);
        let equipped = programs
            .try_for_each(|program| state.easel.pipelines.equip(gpu, program, Destination::Host(id, desc)));
        equipped.map(|()| id).inspect_err(|_| drop(state.passes.remove(id.0)))
    }

    /// Forgets a pass. Frames in flight may go on using it.
    ///
    /// # Errors
    /// The handle is stale.
    pub fn remove_pass(&mut self, pass: PassId) -> Result<()> {
        self.state.passes.remove(pass.0).map(drop).ok_or(Error::Stale("pass"))
    }
}

/// An effect that was replaced during this frame is still drawn by its old program.
fn programs(loaded: &Loaded) -> impl Iterator<Item = &Program> {
    [&*loaded.version.program].into_iter().chain(loaded.subject.iter().map(|subject| &*subject.program))
}
