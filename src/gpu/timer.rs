//! Times the stages of a command list on the GPU, and labels them for debuggers.

use std::time::Duration;

use super::{Command, CommandList, Frame, FrameContext, Gpu, Query, QueryKind};
use crate::Result;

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

    /// The laps, once their frame has finished.
    pub fn read(&self, gpu: &Gpu, frame: &mut Frame) -> Vec<(Stage, Duration)> {
        /// A queue may have as few as 36 valid bits.
        const VALID: u64 = (1 << 36) - 1;
        let ticks: Vec<u64> = self.marks.iter().map(|(_, query)| frame.read::<u64>(query.result)).collect();
        let laps = self.marks.iter().skip(1).zip(ticks.array_windows());
        let lap = |((stage, _), [start, end]): (&(Option<Stage>, Query), &[u64; 2])| {
            let nanoseconds =
                (end.wrapping_sub(*start) & VALID) as f64 * f64::from(gpu.limits.timestamp_period);
            Some(((*stage)?, Duration::from_nanos(nanoseconds as u64)))
        };
        laps.filter_map(lap).collect()
    }
}
