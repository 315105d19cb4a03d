//! Counts and times.

use std::time::Duration;

use crate::gpu::{CommandCounts, GpuTimer, GpuZone, MemoryStats};
use crate::handle::ViewId;
use crate::render::{PendingView, ViewStats};
use crate::simulate::PendingCounts;

/// The figures of the latest frame that has finished, which is `frames_in_flight` behind the one being recorded.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Stats {
    /// Which frame: 1 is that of the first `simulate`, and 0 is none yet.
    pub frame: u64,
    /// Live particles of all effects.
    pub alive: u64,
    /// Births that found no room, since the service was made.
    pub dropped: u64,
    /// Events that found no room, since the service was made.
    pub events_lost: u64,
    /// Steps, since the service was made, that were too long for the work that a step may do: an instance was given less time than
    /// it was due, or its motion was solved in longer slices. Under a budget, it also counts the steps that found no memory at all.
    pub coarse_steps: u64,
    /// All that the library holds of the allocator's memory now.
    pub bytes: u64,
    /// What those bytes are for.
    pub memory: MemoryStats,
    /// The bytes that are allowed for the particles, for their parents' requests and for the lists from which a view draws them.
    /// This is what a [budget](crate::Particles::set_budget) limits.
    pub pool_bytes: u64,
    /// The pipelines that the library holds now. Two that would be equal count as one, since they are shared.
    pub pipelines: u32,
    /// The pipelines that it has made since the service was made. By default no frame adds to this.
    pub pipelines_made: u64,
    /// What the library recorded.
    pub commands: CommandCounts,
    /// The step's time on the GPU, if [`measure`](crate::Settings::measure) is on and the device has timestamps.
    pub simulate_time: Option<Duration>,
    /// In the order in which they were drawn or prepared.
    pub views: Vec<ViewStats>,
    /// When each stage of the step and of the views ran, in order and under the same terms as `simulate_time`.
    pub zones: Vec<GpuZone>,
}

impl Stats {
    /// The figures of a [lasting view](crate::Particles::add_view), if it was drawn in that frame. If it was drawn more than once, they
    /// are those of the first time.
    pub fn view(&self, id: ViewId) -> Option<&ViewStats> {
        self.views.iter().find(|view| view.id == Some(id))
    }
}

/// Where a frame leaves its figures.
pub struct PendingStats {
    pub frame: u64,
    pub commands: CommandCounts,
    pub timer: GpuTimer<&'static str>,
    pub counts: PendingCounts,
    pub views: Vec<PendingView>,
}
