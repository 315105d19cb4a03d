//! The calls that draw a view: in the library's own passes, or inside one of the host's.

use ash::vk;

use super::Particles;
use super::stats::PendingStats;
use crate::draw::Camera;
use crate::error::within_limit;
use crate::gpu::{Allocator, FrameContext};
use crate::handle::{PassId, TargetId};
use crate::render::{HostDraws, MAX_VIEWS, PendingView, ViewInputs};
use crate::simulate::SimulatedFrame;
use crate::{Error, Result};

/// A view that is ready to be drawn inside the host's pass, during this frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PreparedView {
    frame: u64,
    index: usize,
}

impl Particles {
    /// Records one view of this frame's particles onto a target that holds the host's opaque scene.
    ///
    /// The library waits for the host's earlier use of the images, makes later use wait for its own, and leaves
    /// them in their layouts. Views may come and go, and change their order:
    /// [`Auto`](crate::Technique::Auto) knows each by its [id](Camera::with_id), or else by its target, its viewport, its mask and
    /// where its camera is.
    ///
    /// # Errors
    /// The camera is not valid, has a depth order that was not [declared](crate::Uses), or lacks a descriptor set that an effect in view
    /// reads. The target, the camera's view or an image of the environment is stale. There is no memory, or this frame has no successful
    /// [`simulate`](Self::simulate). Nothing is then recorded.
    ///
    /// # Safety
    /// `cmd` must be as `simulate` requires. The target's images must be in their layouts when it runs.
    pub unsafe fn render(
        &mut self,
        cmd: vk::CommandBuffer,
        camera: &Camera,
        target: TargetId,
        allocator: &mut dyn Allocator,
    ) -> Result<()> {
        // SAFETY: passed on from the caller.
        unsafe { self.render_eyes(cmd, std::slice::from_ref(camera), target, allocator) }
    }

    /// As [`render`](Self::render), for two eyes and a [stereo target](crate::TargetDesc::with_stereo).
    ///
    /// The particles are culled, turned and sorted once, from between the eyes, and both get one resolution. The first camera's id and
    /// descriptor set serve both. Quads that
    /// would face the screen or the camera stand upright and face that point. Nothing is splatted.
    ///
    /// # Errors
    /// As `render`.
    ///
    /// # Safety
    /// As `render`.
    pub unsafe fn render_stereo(
        &mut self,
        cmd: vk::CommandBuffer,
        cameras: &[Camera; 2],
        target: TargetId,
        allocator: &mut dyn Allocator,
    ) -> Result<()> {
        // SAFETY: passed on from the caller.
        unsafe { self.render_eyes(cmd, cameras, target, allocator) }
    }

    /// # Safety
    /// As [`render`](Self::render).
    unsafe fn render_eyes(
        &mut self,
        cmd: vk::CommandBuffer,
        cameras: &[Camera],
        target: TargetId,
        allocator: &mut dyn Allocator,
    ) -> Result<()> {
        let Self { library, frames, recorder, renderer, simulation, current, .. } = self;
        let (gpu, (frame, pending)) = (&library.gpu, open_frame(current)?);
        let inputs = ViewInputs {
            pipelines: &library.pipelines,
            quad_indices: library.quad_indices.whole(),
            frame,
            cameras,
        };
        let plan = renderer.plan_view(gpu, simulation.budget.is_some(), |renderer| {
            let context = FrameContext { gpu, frame: frames.current(), allocator };
            renderer.plan_render(context, inputs, target)
        })?;
        renderer.scratch.end_view();
        let title: Option<String> =
            gpu.names_objects().then(|| renderer.options.title(&cameras[0], pending.views.len()));
        // SAFETY: the caller vouches for the command buffer and the images.
        unsafe { recorder.record(gpu, frames.current(), cmd, &plan.commands, title.as_deref()) };
        plan.copied_depth.into_iter().for_each(|view| renderer.last_depth.commit(view));
        pending.views.push(PendingView { id: cameras[0].id, ..plan.pending });
        Ok(())
    }

    /// Records the culling and sorting for a view that the host will [`draw`](Self::draw) inside its own pass.
    /// `extent` is that of the pass's attachments.
    ///
    /// Such a view is at full resolution and is tested against the pass's depth, which it does not write. So opaque particles are
    /// sorted, and it feeds no depth collision. It has no decals and no heat haze, and a soft fade only if its environment has a
    /// [`depth`](crate::Environment::depth). The environment's images must be in the layouts that shaders read: `DEPTH_STENCIL_READ_ONLY_OPTIMAL`
    /// for a depth format, and else `SHADER_READ_ONLY_OPTIMAL`.
    ///
    /// # Errors
    /// As [`render`](Self::render).
    ///
    /// # Safety
    /// `cmd` must be as [`simulate`](Self::simulate) requires.
    pub unsafe fn prepare(
        &mut self,
        cmd: vk::CommandBuffer,
        camera: &Camera,
        pass: PassId,
        extent: vk::Extent2D,
        allocator: &mut dyn Allocator,
    ) -> Result<PreparedView> {
        let Self { library, frames, recorder, renderer, simulation, current, .. } = self;
        let (gpu, (frame, pending)) = (&library.gpu, open_frame(current)?);
        let inputs = ViewInputs {
            pipelines: &library.pipelines,
            quad_indices: library.quad_indices.whole(),
            frame,
            cameras: std::slice::from_ref(camera),
        };
        let plan = renderer.plan_view(gpu, simulation.budget.is_some(), |renderer| {
            let context = FrameContext { gpu, frame: frames.current(), allocator };
            renderer.plan_prepare(context, inputs, pass, extent)
        })?;
        renderer.scratch.keep_view();
        let title: Option<String> =
            gpu.names_objects().then(|| renderer.options.title(camera, pending.views.len()));
        // SAFETY: the caller vouches for the command buffer.
        unsafe { recorder.record(gpu, frames.current(), cmd, &plan.commands, title.as_deref()) };
        renderer.prepared.push(HostDraws { area: plan.pending.area, draws: plan.host_draws, title });
        pending.views.push(PendingView { id: camera.id, ..plan.pending });
        Ok(PreparedView { frame: pending.frame, index: renderer.prepared.len() - 1 })
    }

    /// Records the draws of a prepared view, wherever the host wants them among its own.
    ///
    /// # Errors
    /// The view was prepared in an earlier frame.
    ///
    /// # Safety
    /// `cmd` must be inside the pass that the view was prepared for, and run after the commands of
    /// [`prepare`](Self::prepare), in the same frame.
    pub unsafe fn draw(&mut self, cmd: vk::CommandBuffer, view: PreparedView) -> Result<()> {
        let prepared = self.renderer.prepared.get(view.index).filter(|_| view.frame == self.frames_simulated);
        let HostDraws { area, draws, title } =
            prepared.ok_or(Error::Invalid("the view was prepared in an earlier frame".into()))?;
        // SAFETY: the caller vouches for the command buffer, and `prepare` recorded the barrier.
        unsafe { self.recorder.record_inside(&self.library.gpu, cmd, *area, draws, title.as_deref()) };
        Ok(())
    }
}

/// The current frame, if it can take another view.
fn open_frame(
    current: &mut Option<(SimulatedFrame, PendingStats)>,
) -> Result<(&SimulatedFrame, &mut PendingStats)> {
    let Some((frame, pending)) = current else {
        return Err(Error::Invalid("a frame needs a successful `simulate` before its views".into()));
    };
    within_limit("views since the last `simulate`", pending.views.len() as u64 + 1, MAX_VIEWS)?;
    Ok((frame, pending))
}
