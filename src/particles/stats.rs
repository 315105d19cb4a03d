//! Counts and times. A frame's ledger says where the GPU leaves them, and is settled once it has finished.

use std::time::Duration;

use super::snapshot::PendingSnapshot;
use super::{EffectId, Particles, State};
use crate::draw::{Report, Stage, Survey};
use crate::gpu::{CommandCounts, Frame, Gpu, Readback, Stopwatch};
use crate::offscreen::{Chooser, Probe, Resolution};
use crate::simulate::Receipt;
use crate::{Result, Technique};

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
    /// What the library recorded.
    pub commands: CommandCounts,
    /// The step's time on the GPU, if [`measure`](crate::Settings::measure) is on and the device has timestamps.
    pub simulate_time: Option<Duration>,
    /// In the order in which they were drawn or prepared.
    pub views: Vec<ViewStats>,
}

/// The counts of one effect, as late as [`Stats`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct EffectStats {
    /// Live particles of all its instances.
    pub alive: u64,
    /// Births that found no room, since it was loaded.
    pub dropped: u64,
}

/// How one view was drawn.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ViewStats {
    /// The technique used, which is never `Auto`.
    pub technique: Technique,
    /// Its scale: 1 for `Full`.
    pub scale: u32,
    /// Particle pixels rasterized in all draws, if [`measure`](crate::Settings::measure) is on and the host
    /// enabled [`precise_occlusion`](crate::Features::precise_occlusion).
    pub pixels: Option<u64>,
    /// The GPU time of each stage that ran, under the same terms as [`Stats::simulate_time`].
    pub times: Vec<(Stage, Duration)>,
    /// Particles in view that were left out, because one sorted list holds only some two to eight million.
    pub undrawn: u64,
}

#[derive(Default)]
pub struct Ledger {
    pub frame: u64,
    pub commands: CommandCounts,
    pub stopwatch: Option<Stopwatch<&'static str>>,
    pub receipts: Vec<(EffectId, Receipt)>,
    pub snapshots: Vec<(EffectId, PendingSnapshot)>,
    pub views: Vec<ViewLedger>,
}

pub struct ViewLedger {
    pub resolution: Resolution,
    pub pixels: f32,
    pub report: Report,
    pub survey: Option<Survey>,
    pub probe: Option<Probe>,
}

impl Particles {
    /// The figures of the latest frame that has finished. Reading them never waits.
    pub fn stats(&self) -> &Stats {
        &self.state.stats
    }

    /// The counts of one effect in that frame.
    ///
    /// # Errors
    /// The handle is stale.
    pub fn effect_stats(&self, effect: EffectId) -> Result<EffectStats> {
        self.state.effect(effect).map(|loaded| loaded.stats)
    }
}

impl State {
    pub(super) fn settle(&mut self, gpu: &Gpu, frame: &mut Frame, ledger: Ledger) {
        let Some(stopwatch) = ledger.stopwatch else { return };
        for (id, receipt) in ledger.receipts {
            let mut sum = |words: &[Readback]| {
                words.iter().map(|&word| u64::from(frame.read::<u32>(word))).sum::<u64>()
            };
            let (alive, counted) = (sum(&receipt.alive), sum(&receipt.dropped));
            let overflow = |&capture: &Readback| {
                let [written, wanted] = frame.read::<[u64; 2]>(capture);
                wanted.saturating_sub(written)
            };
            let dropped =
                receipt.dropped_on_cpu + counted + receipt.captures.iter().map(overflow).sum::<u64>();
            self.stats.dropped += dropped;
            if let Some(loaded) = self.effects.get_mut(id.0) {
                loaded.stats = EffectStats { alive, dropped: loaded.stats.dropped + dropped };
            }
        }
        for (id, snapshot) in ledger.snapshots {
            self.effects
                .get_mut(id.0)
                .into_iter()
                .for_each(|loaded| loaded.snapshot.arrived = Some(snapshot.read(frame)));
        }

        self.choosers.resize_with(self.choosers.len().max(ledger.views.len()), Chooser::default);
        let views = ledger
            .views
            .iter()
            .zip(&mut self.choosers)
            .map(|(view, chooser)| view.settle(gpu, frame, chooser))
            .collect();
        self.stats = Stats {
            frame: ledger.frame,
            alive: self.effects.values().map(|loaded| loaded.stats.alive).sum(),
            dropped: self.stats.dropped,
            commands: ledger.commands,
            simulate_time: stopwatch
                .is_running()
                .then(|| stopwatch.read(gpu, frame).iter().map(|(_, time)| time).sum()),
            views,
        };
    }
}

impl ViewLedger {
    /// For a view at full resolution that measured nothing to choose by.
    pub fn new(area: ash::vk::Rect2D, report: Report) -> Self {
        let pixels = area.extent.width as f32 * area.extent.height as f32;
        Self { resolution: Resolution::FULL, pixels, report, survey: None, probe: None }
    }

    fn settle(&self, gpu: &Gpu, frame: &mut Frame, chooser: &mut Chooser) -> ViewStats {
        self.survey.iter().for_each(|survey| chooser.learn_coverage(&survey.read(frame), self.pixels));
        self.probe.iter().for_each(|probe| chooser.learn_errors(probe.read(frame)));

        let mut times: Vec<(Stage, Duration)> = Vec::new();
        for (stage, time) in self.report.stopwatch.read(gpu, frame) {
            match times.iter_mut().find(|(earlier, _)| *earlier == stage) {
                Some((_, total)) => *total += time,
                None => times.push((stage, time)),
            }
        }
        let pixels =
            |&(samples, in_pixel): &(Readback, u32)| frame.read::<u64>(samples) / u64::from(in_pixel);
        let pixels = self.report.samples.as_ref().map(|draws| draws.iter().map(pixels).sum());
        let excess = |&(length, capacity): &(Readback, u32)| {
            u64::from(frame.read::<u32>(length).saturating_sub(capacity))
        };
        let Resolution { technique, scale } = self.resolution;
        ViewStats {
            technique,
            scale,
            pixels,
            times,
            undrawn: self.report.list_lengths.iter().map(excess).sum(),
        }
    }
}
