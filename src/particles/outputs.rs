//! Adding and removing the targets and passes that particles are drawn to.

use super::Particles;
use crate::Result;
use crate::draw::TargetDesc;
use crate::gpu::PassDesc;
use crate::handle::{PassId, TargetId};

impl Particles {
    /// Names images for [`render`](Self::render) to draw to: for a swapchain, one target for each image.
    ///
    /// The first target of each set of formats makes pipelines, unless a [`Loader`](crate::Loader) has. Later ones
    /// are cheap, so on a resize just remove the old ones and add new ones. The pipelines are freed 240 frames after the last
    /// target that needs them, unless a loader prepared them.
    ///
    /// # Errors
    /// The size is empty or too large, or the device cannot blend to or sample these formats.
    ///
    /// # Safety
    /// The images must be of the device, have their memory bound, and be as `desc` says. They must outlive every
    /// frame that draws to the target.
    pub unsafe fn add_target(&mut self, desc: &TargetDesc) -> Result<TargetId> {
        // SAFETY: passed on from the caller.
        unsafe { self.renderer.add_target(&self.library.gpu, &self.library.pipelines, desc) }
    }

    /// Forgets a target. Frames in flight may go on using it, so the library's views of its images are destroyed
    /// only by a later `simulate`. The images themselves can go as soon as those frames have finished.
    ///
    /// # Errors
    /// The handle is stale.
    pub fn remove_target(&mut self, target: TargetId) -> Result<()> {
        self.renderer.remove_target(target)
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
        self.renderer.add_pass(&self.library.gpu, &self.library.pipelines, desc)
    }

    /// Forgets a pass. Frames in flight may go on using it. It waits for a loader that is making pipelines for it.
    ///
    /// # Errors
    /// The handle is stale.
    pub fn remove_pass(&mut self, pass: PassId) -> Result<()> {
        self.renderer.remove_pass(&self.library.pipelines, pass)
    }
}
