//! The start of a frame: one step of every effect.

use ash::vk;

use super::stats::PendingStats;
use super::{Particles, Stats};
use crate::Result;
use crate::error::non_negative;
use crate::gpu::{Allocator, CommandCounts, CommandList, FrameContext, GpuTimer};
use crate::simulate::{Results, StepInputs};

impl Particles {
    /// Starts a frame, and records a step of `seconds` for every instance.
    ///
    /// Call it once each frame, with 0 while the game is paused: it is how the library counts frames. A step of
    /// more than two seconds counts as two.
    ///
    /// # Errors
    /// `seconds` is negative or not finite, or the allocator has no memory (but see
    /// [`set_budget`](Self::set_budget)). Nothing is then recorded and no time passes, but the frame before has
    /// ended. The call can be tried again, and must succeed before a view is drawn.
    ///
    /// # Safety
    /// `cmd` must be recording, outside any pass, for a queue with graphics and compute. It must be submitted,
    /// to the same queue as all that the service recorded before, and after that. The frame
    /// [`frames_in_flight`](crate::Config::frames_in_flight) before this one must have finished.
    pub unsafe fn simulate(
        &mut self,
        cmd: vk::CommandBuffer,
        seconds: f32,
        allocator: &mut dyn Allocator,
    ) -> Result<()> {
        // SAFETY: the caller vouches that the oldest frame has finished.
        unsafe { self.end_frame(allocator) };
        let seconds = non_negative("the step", seconds, f32::MAX)?;
        let Self { library, frames, recorder, simulation, renderer, .. } = self;
        let gpu = &library.gpu;
        // A frame without views tells nothing new of where the cameras are.
        if !renderer.viewers.is_empty() {
            simulation.world.viewers.clone_from(&renderer.viewers);
        }
        frames.current().rewind();

        let context = &mut FrameContext { gpu, frame: frames.current(), allocator };
        let (mut commands, mut timer) =
            (CommandList::default(), GpuTimer::new(gpu, renderer.settings.measure));
        let update = renderer.assets.update(context, &mut commands)?;
        let layouts = renderer.assets.layouts(&update);
        let scene_depth = renderer.last_depth.bindings(context)?;
        let mut plan = simulation.plan(
            context,
            seconds,
            &StepInputs {
                pipelines: &library.pipelines,
                capture_framebuffer: library.capture_framebuffer.as_ref(),
                placements: &layouts,
                arrays: layouts.arrays,
                placements_version: update.version,
                scene_depth,
            },
        )?;
        timer.stage(context, &mut commands, "simulate", std::mem::take(&mut plan.steps))?;
        commands.append(std::mem::take(&mut plan.copies));

        // SAFETY: the caller vouches for the command buffer.
        unsafe { recorder.record(gpu, frames.current(), cmd, &commands) };
        renderer.assets.commit(update);
        renderer.viewers.clear();
        renderer.shifts = [simulation.world.shift, renderer.shifts[0]];
        let (frame, counts) = simulation.commit(plan);
        (self.stats.bytes, self.stats.memory) = gpu.ledger.read();
        self.stats.pool_bytes = simulation.pool_bytes();
        (self.stats.pipelines, self.stats.pipelines_made) = library.pipelines.counts();
        self.frames_simulated += 1;
        let commands = CommandCounts::default();
        self.current = Some((
            frame,
            PendingStats { frame: self.frames_simulated, commands, timer, counts, views: Vec::new() },
        ));
        Ok(())
    }

    /// Moves on to the oldest frame's slot, and takes in that frame's figures.
    ///
    /// # Safety
    /// That frame must have finished.
    unsafe fn end_frame(&mut self, allocator: &mut dyn Allocator) {
        let Some((_, pending)) = self.current.take() else { return };
        self.in_flight[self.frames.index()] =
            Some(PendingStats { commands: self.recorder.counts, ..pending });
        // SAFETY: passed on from the caller.
        unsafe { self.recorder.next_frame(&self.library.gpu, &mut self.frames, allocator) };
        self.renderer.end_frame(&self.library.pipelines);

        let Some(finished) = self.in_flight[self.frames.index()].take() else { return };
        let (gpu, frame, timer) = (&self.library.gpu, self.frames.current(), finished.timer);
        self.simulation.resolve(frame, finished.counts);
        let Results { dropped, events_lost, coarse_steps, .. } = self.simulation.results;
        self.stats = Stats {
            frame: finished.frame,
            alive: self.simulation.alive(),
            dropped,
            events_lost,
            coarse_steps,
            commands: finished.commands,
            simulate_time: timer
                .is_running()
                .then(|| timer.read(gpu, frame).iter().map(|(_, time)| time).sum()),
            views: self.renderer.resolve(gpu, frame, &finished.views),
            ..self.stats
        };
    }
}
