//! The figures of one view.

use std::time::Duration;

use crate::draw::{CoverageQuery, Stage, ViewQueries};
use crate::gpu::{Frame, Gpu, Readback};
use crate::handle::ViewId;
use crate::offscreen::{MemoryId, Probe, Resolution, Views};
use crate::pipeline::Technique;

/// How one view was drawn.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ViewStats {
    /// The lasting view that its camera belongs to, if any.
    pub id: Option<ViewId>,
    /// The technique used, which is never `Auto`.
    pub technique: Technique,
    /// Its scale: 1 for `Full`.
    pub scale: u32,
    /// Particle pixels shaded in all draws, if [`measure`](crate::Settings::measure) is on and the host
    /// enabled [`precise_occlusion`](crate::Features::precise_occlusion).
    pub pixels: Option<u64>,
    /// The GPU time of each stage that ran, under the same terms as [`simulate_time`](crate::Stats::simulate_time).
    pub times: Vec<(Stage, Duration)>,
    /// Particles in view that were left out, because one list holds only some 1.6 million quads or 16 million triangles of meshes, or 200,000 on
    /// Arm's GPUs, or fewer when memory is short or the budget is spent.
    pub undrawn: u64,
    /// Whether it was drawn with less detail, because the allocator has lately refused memory to a service with a
    /// [budget](crate::Particles::set_budget).
    pub is_short_of_memory: bool,
}

/// Where a view leaves its figures.
pub struct PendingView {
    pub id: Option<ViewId>,
    /// Which view it is to `Auto`. Only a view of colour in the library's own passes has one.
    pub memory: Option<MemoryId>,
    pub resolution: Resolution,
    pub area: ash::vk::Rect2D,
    pub queries: ViewQueries,
    pub coverage: Option<CoverageQuery>,
    pub probe: Option<Probe>,
    pub is_short_of_memory: bool,
}

impl PendingView {
    /// For a view at full resolution that measured nothing to choose by.
    pub fn new(area: ash::vk::Rect2D, queries: ViewQueries) -> Self {
        Self {
            id: None,
            memory: None,
            resolution: Resolution::FULL,
            area,
            queries,
            coverage: None,
            probe: None,
            is_short_of_memory: false,
        }
    }

    pub(super) fn resolve(&self, gpu: &Gpu, frame: &mut Frame, views: &mut Views) -> ViewStats {
        if let Some(auto) = self.memory.and_then(|id| views.auto_mut(id)) {
            let pixels: f32 = self.area.extent.width as f32 * self.area.extent.height as f32;
            self.coverage
                .iter()
                .for_each(|coverage| auto.learn_coverage(&coverage.read(frame), pixels, &gpu.costs));
            self.probe.iter().for_each(|probe| auto.learn_errors(probe.read(frame)));
        }

        let mut times: Vec<(Stage, Duration)> = Vec::new();
        for (stage, time) in self.queries.timer.read(gpu, frame) {
            match times.iter_mut().find(|(earlier, _)| *earlier == stage) {
                Some((_, total)) => *total += time,
                None => times.push((stage, time)),
            }
        }
        let pixels =
            |&(samples, in_pixel): &(Readback, u32)| frame.read::<u64>(samples) / u64::from(in_pixel);
        let pixels = self.queries.samples.as_ref().map(|draws| draws.iter().map(pixels).sum());
        let Resolution { technique, scale } = self.resolution;
        ViewStats {
            id: self.id,
            technique,
            scale,
            pixels,
            times,
            is_short_of_memory: self.is_short_of_memory,
            undrawn: self.queries.overflows.iter().map(|overflow| overflow.read(frame)).sum(),
        }
    }
}
