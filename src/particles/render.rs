//! The calls that draw a view: in the library's own passes, or inside one of the host's.

use ash::vk;

use super::{Particles, PassId, Phase, State, TargetId};
use crate::error::within_limit;
use crate::gpu::{Allocator, Draw, Work};
use crate::{Camera, Error, Result};

/// A host that never calls `simulate` again would otherwise grow its frame without end.
const MAX_VIEWS: u64 = 256;

/// A view that is ready to be drawn inside the host's pass, during this frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PreparedView {
    frame: u64,
    index: usize,
}

pub struct Prepared {
    pub area: vk::Rect2D,
    pub draws: Vec<Draw>,
}

impl Particles {
    /// Records one view of this frame's particles onto a target that holds the host's opaque scene.
    ///
    /// The library waits for the host's earlier use of the images, makes later use wait for its own, and leaves
    /// them in their layouts. Draw the views in the same order each frame:
    /// [`Auto`](crate::Technique::Auto) remembers them by it.
    ///
    /// # Errors
    /// The camera is not valid, the target is stale, there is no memory, or this frame has no successful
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
        let Self { gpu, frames, recorder, state } = self;
        let slot = frames.index();
        let number = state.next_view(slot)?;
        let plan =
            state.plan_render(Work { gpu, frame: frames.current(), allocator }, camera, target, number);
        state.easel.scratch.end_view();
        let plan = plan?;
        // SAFETY: the caller vouches for the command buffer and the images.
        unsafe { recorder.record(gpu, frames.current(), cmd, &plan.script) };
        plan.copied_depth.into_iter().for_each(|view| state.last_depth.commit(view));
        state.ledgers[slot].views.push(plan.ledger);
        Ok(())
    }

    /// Records the culling and sorting for a view that the host will [`draw`](Self::draw) inside its own pass.
    /// `extent` is that of the pass's attachments.
    ///
    /// Such a view is at full resolution and is tested against the pass's depth, which it cannot read and does
    /// not write. So it has no soft fade, opaque particles are sorted, and it feeds no depth collision.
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
        let Self { gpu, frames, recorder, state } = self;
        let slot = frames.index();
        state.next_view(slot)?;
        let plan = state.plan_prepare(Work { gpu, frame: frames.current(), allocator }, camera, pass, extent);
        let (plan, prepared) = plan.inspect_err(|_| state.easel.scratch.end_view())?;
        state.easel.scratch.keep_view();
        // SAFETY: the caller vouches for the command buffer.
        unsafe { recorder.record(gpu, frames.current(), cmd, &plan.script) };
        state.ledgers[slot].views.push(plan.ledger);
        state.prepared.push(prepared);
        Ok(PreparedView { frame: state.frames_simulated, index: state.prepared.len() - 1 })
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
        let prepared =
            self.state.prepared.get(view.index).filter(|_| view.frame == self.state.frames_simulated);
        let Prepared { area, draws } =
            prepared.ok_or(Error::Invalid("the view was prepared in an earlier frame".into()))?;
        // SAFETY: the caller vouches for the command buffer, and `prepare` recorded the barrier.
        unsafe { self.recorder.record_inside(&self.gpu, cmd, *area, draws) };
        Ok(())
    }
}

impl State {
    /// The view's place in its frame.
    fn next_view(&self, slot: usize) -> Result<usize> {
        if self.phase != Phase::Simulated {
            return Err(Error::Invalid("a frame needs a successful `simulate` before its views".into()));
        }
        let number = self.ledgers[slot].views.len();
        within_limit("views since the last `simulate`", number as u64 + 1, MAX_VIEWS).map(|()| number)
    }
}
