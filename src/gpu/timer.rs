//! Times the stages of a command list on the GPU, and labels them for debuggers.

use std::time::Duration;

use super::{Command, CommandList, Frame, FrameContext, Gpu, Query, QueryKind};
use crate::Result;

/// When a stage ran on the GPU, for a profiler to show beside the host's own work.
///
/// The times are what `vkCmdWriteTimestamp` gave on the service's queue, so they are in ticks of `timestampPeriod`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GpuZone {
    /// It is `"simulate"`, or the [name](crate::Stage::name) of a stage of a view. A view may have several zones of one stage.
    pub name: &'static str,
    /// The place of its view in [`Stats::views`](crate::Stats::views). The step has none.
    pub view: Option<usize>,
    /// When the work before it had finished.
    pub start: u64,
    /// When it had finished.
    pub end: u64,
}

pub trait Named: Copy {
    fn label(self) -> &'static str;
}

impl Named for &'static str {
    fn label(self) -> &'static str {
        self
    }
}

pub struct GpuTimer<Stage> {
    is_running: bool,
    /// Each lap runs from the mark before its own.
    marks: Vec<(Option<Stage>, Query)>,
}

impl<Stage: Named> GpuTimer<Stage> {
    pub fn new(gpu: &Gpu, is_wanted: bool) -> Self {
        Self { is_running: is_wanted && gpu.limits.timestamp_compute_and_graphics != 0, marks: Vec::new() }
    }

    pub fn is_running(&self) -> bool {
        self.is_running
    }

    /// Appends the commands of a stage to `list`.
    pub fn stage(
        &mut self,
        context: &mut FrameContext,
        list: &mut CommandList,
        stage: Stage,
        commands: CommandList,
    ) -> Result<()> {
        if commands.is_empty() {
            return Ok(());
        }
        let start = if self.marks.is_empty() { self.mark(context, None)? } else { None };
        list.together(start.map(Command::Timestamp).into_iter().chain([Command::Label(Some(stage.label()))]));
        list.append(commands);
        list.together(
            self.lap(context, stage)?.map(Command::Timestamp).into_iter().chain([Command::Label(None)]),
        );
        Ok(())
    }

    /// The end of a stage that has no command list of its own, for the caller to place.
    pub fn lap(&mut self, context: &mut FrameContext, stage: Stage) -> Result<Option<Query>> {
        self.mark(context, Some(stage))
    }

    fn mark(&mut self, context: &mut FrameContext, stage: Option<Stage>) -> Result<Option<Query>> {
        let query = self.is_running.then(|| context.query(QueryKind::Timestamp)).transpose()?;
        self.marks.extend(query.map(|query| (stage, query)));
        Ok(query)
    }

    /// How long each lap took, once its frame has finished.
    pub fn read(&self, gpu: &Gpu, frame: &mut Frame) -> Vec<(Stage, Duration)> {
        /// A queue may have as few as 36 valid bits.
        const VALID: u64 = (1 << 36) - 1;
        let time = |[start, end]: [u64; 2]| {
            let nanoseconds: f64 =
                (end.wrapping_sub(start) & VALID) as f64 * f64::from(gpu.limits.timestamp_period);
            Duration::from_nanos(nanoseconds as u64)
        };
        self.laps(frame).map(|(stage, ticks)| (stage, time(ticks))).collect()
    }

    /// When each lap started and ended, once its frame has finished.
    pub fn zones(&self, frame: &mut Frame, view: Option<usize>) -> impl Iterator<Item = GpuZone> {
        self.laps(frame).map(move |(stage, [start, end])| GpuZone { name: stage.label(), view, start, end })
    }

    fn laps(&self, frame: &mut Frame) -> impl Iterator<Item = (Stage, [u64; 2])> {
        self.marks.array_windows().filter_map(move |[(_, start), (stage, end)]| {
            Some(((*stage)?, [start, end].map(|query| frame.read::<u64>(query.result))))
        })
    }
}
