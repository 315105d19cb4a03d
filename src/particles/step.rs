//! The start of a frame: one step of every effect.

use std::collections::HashSet;

use ash::vk;

use super::stats::PendingStats;
use super::{Particles, Stats};
use crate::asset::TexelFormat;
use crate::effect::feature::Feature;
use crate::error::non_negative;
use crate::gpu::{Allocator, CommandCounts, CommandList, FrameContext, GpuTimer, GpuZone};
use crate::handle::EffectId;
use crate::simulate::{LoadedEffect, PendingCounts, Results, SimulatedFrame, StepInputs};
use crate::{Error, Result};

impl Particles {
    /// Starts a frame, and records a step of `seconds` for every instance.
    ///
    /// Call it once each frame, with 0 while the game is paused: it is how the library counts frames. A step of
    /// more than two seconds counts as two.
    ///
    /// # Errors
    /// `seconds` is negative or not finite, an image that is [bound](Self::bind_image) to a name has been removed, or the allocator has no memory (but see
    /// [`set_budget`](Self::set_budget)). Nothing is then recorded and no time passes, but the frame before has
    /// ended. The call can be tried again, and must succeed before a view is drawn.
    ///
    /// # Safety
    /// `cmd` must be recording, outside any pass, for a queue with graphics and compute. It must be submitted,
    /// to the same queue as all that the service recorded before, and after that. The frame
    /// [`frames_in_flight`](crate::Config::frames_in_flight) before this one must have finished. The images that are bound to names
    /// must be in their layouts when it runs.
    pub unsafe fn simulate(
        &mut self,
        cmd: vk::CommandBuffer,
        seconds: f32,
        allocator: &mut dyn Allocator,
    ) -> Result<()> {
        // SAFETY: the caller vouches that the oldest frame has finished.
        unsafe { self.end_frame(allocator) };
        let seconds = non_negative("the step", seconds, f32::MAX)?;
        // A frame without views tells nothing new of where the cameras are.
        if !self.renderer.viewers.is_empty() {
            self.simulation.world.viewers.clone_from(&self.renderer.viewers);
        }
        let mut timer = GpuTimer::new(&self.library.gpu, self.renderer.options.settings.measure);
        // SAFETY: the caller vouches for the command buffer.
        let (frame, counts) = match unsafe { self.record_step(cmd, seconds, &mut timer, allocator) } {
            Err(Error::Allocation { .. }) if self.simulation.budget.is_some() => {
                self.frames.current().rewind();
                timer = GpuTimer::new(&self.library.gpu, false);
                self.simulation.skip()
            }
            stepped => stepped?,
        };

        self.renderer.viewers.clear();
        self.renderer.shifts = [self.simulation.world.shift, self.renderer.shifts[0]];
        (self.stats.bytes, self.stats.memory) = self.library.gpu.ledger.read();
        self.stats.pool_bytes = self.simulation.pool_bytes();
        (self.stats.pipelines, self.stats.pipelines_made) = self.library.pipelines.counts();
        self.frames_simulated += 1;
        let commands = CommandCounts::default();
        self.current = Some((
            frame,
            PendingStats { frame: self.frames_simulated, commands, timer, counts, views: Vec::new() },
        ));
        Ok(())
    }

    /// Uploads the assets that are new, and steps the particles. If it fails, it has recorded nothing.
    ///
    /// # Safety
    /// `cmd` must be as [`simulate`](Self::simulate) requires.
    unsafe fn record_step(
        &mut self,
        cmd: vk::CommandBuffer,
        seconds: f32,
        timer: &mut GpuTimer<&'static str>,
        allocator: &mut dyn Allocator,
    ) -> Result<(SimulatedFrame, PendingCounts)> {
        let Self { library, frames, recorder, simulation, renderer, assets, level, .. } = self;
        let gpu = &library.gpu;
        frames.current().rewind();

        let context = &mut FrameContext { gpu, frame: frames.current(), allocator };
        let mut commands = CommandList::default();
        let update = renderer.assets.update(context, &mut commands, simulation.budget.is_some())?;
        let layouts = renderer.assets.layouts(&update);
        let mut without_assets: HashSet<EffectId> = HashSet::new();
        if update.is_incomplete {
            let lacks_level: bool = level.as_ref().is_some_and(|(_, stored)| !layouts.arrays.holds(stored));
            let is_lacking = |&(id, effect): &(EffectId, &LoadedEffect)| {
                (lacks_level && effect.compiled.analysis.features.has(Feature::Level))
                    || assets.get(&id).is_some_and(|held| !layouts.hold(held))
            };
            without_assets.extend(simulation.effects.iter().filter(is_lacking).map(|(id, _)| id));
        }
        let playing = || simulation.effects.iter().filter(|(_, effect)| effect.has_instances());
        let flat_atlas = renderer.flat_atlas.updated(
            context,
            &library.pipelines,
            (layouts.atlas(TexelFormat::Bytes), update.version),
            || playing().any(|(_, effect)| effect.compiled.shaders.profile.style.has_textured()),
            simulation.budget.is_some(),
            &mut commands,
        )?;
        let mut host_copies = renderer.host_sprites.plan(
            context,
            &library.pipelines,
            (&layouts, &renderer.images),
            playing().filter_map(|(id, _)| assets.get(&id)),
            simulation.budget.is_some(),
        )?;
        commands.append(std::mem::take(&mut host_copies.commands));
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
                atlases: layouts.views(),
                without_assets,
            },
        )?;
        timer.stage(context, &mut commands, "simulate", std::mem::take(&mut plan.steps))?;
        commands.append(std::mem::take(&mut plan.copies));

        // SAFETY: the caller vouches for the command buffer.
        unsafe { recorder.record(gpu, frames.current(), cmd, &commands, None) };
        renderer.host_sprites.commit(host_copies, &layouts);
        renderer.assets.commit(update);
        renderer.flat_atlas = flat_atlas;
        Ok(simulation.commit(plan))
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
        let mut zones: Vec<GpuZone> = timer.zones(frame, None).collect();
        for (place, view) in finished.views.iter().enumerate() {
            zones.extend(view.queries.timer.zones(frame, Some(place)));
        }
        self.stats = Stats {
            zones,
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
