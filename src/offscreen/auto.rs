//! What [`Technique::Auto`] does: picks the cheapest resolution that will look like the full one.
//!
//! It goes by figures that are a few frames old, never by times, so it chooses alike on all devices of a sort. A choice
//! stands until another is clearly better and has been so for a while.

use super::cover::Bounds;
use crate::draw::Coverage;
use crate::gpu::{Costs, Frame, Readback};
use crate::pipeline::Technique;

const SCALES: [u32; 5] = [2, 3, 4, 6, 8];
/// What reducing and compositing cost for each pixel that the particles span, in particle pixels.
const OVERHEAD: f32 = 2.0;
/// What clearing the small target costs for each pixel of the view.
const CLEARING: f32 = 0.1;
/// What a pixel costs that the stencil rejects as edges are drawn again.
const REJECTED_PIXEL: f32 = 0.12;
/// Pixels are shaded in blocks, so that an edge costs this many times its own pixels.
const EDGE_WIDENING: f32 = 2.0;
/// At full resolution nothing tells whether the edges are still there. So their share fades by this in each frame, until a small
/// target is tried again.
const EDGE_FADING: f32 = 0.998;
/// A typical particle must stay this many small pixels wide.
const LEAST_SMALL_SIDE: f32 = 16.0;
/// The mean squared error above which edges are drawn again: 40 dB is 1e-4.
const TOLERATED_ERROR: f32 = 1e-4;
/// Above this error of detail a finer scale is taken, down to one from which the error can still be watched.
const TOLERATED_DETAIL_ERROR: f32 = 1e-4;
const FINEST_FOR_DETAIL: f32 = 3.0;
/// How much better than its threshold a figure must be to change a choice.
const MARGIN: f32 = 1.15;
/// How many frames on end must speak for a change.
const HOLD_FRAMES: u32 = 6;
/// Errors change slowly, so only one frame in this many estimates them.
const PROBE_INTERVAL: u32 = 3;
/// Where an image of floats is faster to blend in, it pays from this many particle pixels for each pixel of the view.
const LEAST_DEPTH_FOR_FLOATS: f32 = 5.0;
/// Splatting never pays for fewer.
const LEAST_SPECKS: f32 = 4096.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Resolution {
    pub technique: Technique,
    pub scale: u32,
}

impl Resolution {
    pub const FULL: Self = Self { technique: Technique::Full, scale: 1 };
}

/// Where `glsl/offscreen/probe.comp` leaves its estimates.
pub struct Probe {
    pub(super) errors: Readback,
    pub(super) scale: u32,
}

/// Mean squared errors over the view, of drawing at `scale`.
pub struct Errors {
    thin: f32,
    detail: f32,
    /// The share of the covered pixels that are on edges.
    edge_share: f32,
    scale: u32,
}

impl Probe {
    pub fn read(&self, frame: &mut Frame) -> Errors {
        let Bounds { thin_error, detail_error, covered_probes, edge_probes, .. } = frame.read(self.errors);
        let [thin, detail] = [thin_error, detail_error].map(|billionths| billionths as f32 * 1e-9);
        Errors {
            thin,
            detail,
            edge_share: edge_probes as f32 / covered_probes.max(1) as f32,
            scale: self.scale,
        }
    }
}

/// The memory of one view.
#[derive(Default)]
pub struct AutoResolution {
    scale: Hysteresis<u32>,
    /// The coarsest scale that the detail allows, once a probe has told.
    coarsest: Option<f32>,
    redraws: Hysteresis<bool>,
    /// What the latest probe found.
    edge_share: f32,
    splats: Hysteresis<bool>,
    is_deep: Hysteresis<bool>,
    frames: u32,
}

impl AutoResolution {
    /// Whether so many particles could ever be worth splatting.
    pub fn could_splat(particles: u64) -> bool {
        particles as f32 >= LEAST_SPECKS
    }

    pub fn resolution(&self) -> Resolution {
        match (self.scale.current.unwrap_or(1), self.redraws.current.unwrap_or(true)) {
            (1, _) => Resolution::FULL,
            (scale, true) => Resolution { technique: Technique::Mixed, scale },
            (scale, false) => Resolution { technique: Technique::Nearest, scale },
        }
    }

    pub fn wants_probe(&self) -> bool {
        self.coarsest.is_none() || self.frames.is_multiple_of(PROBE_INTERVAL)
    }

    pub fn splats(&self) -> bool {
        self.splats.current.unwrap_or(false)
    }

    /// Whether the soft particles lie so deep that an image of floats pays, on a device that blends faster in one.
    pub fn is_deep(&self) -> bool {
        self.is_deep.current.unwrap_or(false)
    }

    pub fn learn_coverage(&mut self, coverage: &Coverage, view_pixels: f32, costs: &Costs) {
        self.frames = self.frames.wrapping_add(1);
        let current = self.scale.current;
        let favour = |scale| if Some(scale) == current { MARGIN } else { 1.0 };
        let coarsest = (coverage.typical_side / LEAST_SMALL_SIDE).min(self.coarsest.unwrap_or(f32::MAX));
        let is_fine_enough = |&scale: &u32| coarsest * favour(scale) >= scale as f32;
        self.edge_share *= EDGE_FADING;
        let overhead: f32 = OVERHEAD * coverage.spanned + CLEARING * view_pixels + costs.offscreen_overhead;
        // Drawing the edges again takes every vertex once more. Until a probe has told, that is not counted.
        let redrawn_share: f32 = (REJECTED_PIXEL + EDGE_WIDENING * self.edge_share).min(1.0);
        let redraw: f32 = (coverage.shaded * redrawn_share + coverage.entries * costs.octagon)
            * f32::from(self.redraws.current == Some(true));
        let cost = |scale: u32| match scale {
            1 => coverage.shaded,
            _ => coverage.shaded / scale.pow(2) as f32 + overhead + redraw,
        } / favour(scale);
        let candidates = [1].into_iter().chain(SCALES.into_iter().filter(is_fine_enough));
        self.scale.propose(candidates.min_by(|&a, &b| cost(a).total_cmp(&cost(b))).unwrap_or(1));

        let favour = if self.splats() { 2.0 } else { 1.0 };
        self.splats
            .propose(coverage.specks * favour >= LEAST_SPECKS.max(view_pixels / costs.pixels_for_speck));

        let favour: f32 = if self.is_deep() { MARGIN } else { 1.0 };
        let least: f32 = LEAST_DEPTH_FOR_FLOATS * view_pixels + costs.offscreen_overhead;
        self.is_deep.propose(coverage.shaded * favour >= least);
    }

    pub fn learn_errors(&mut self, Errors { thin, detail, edge_share, scale }: Errors) {
        self.edge_share = edge_share;
        // The error of detail grows with about the cube of the scale.
        let coarsest = (scale as f32 * (TOLERATED_DETAIL_ERROR / detail.max(1e-9)).cbrt())
            .clamp(FINEST_FOR_DETAIL, 16.0);
        match &mut self.coarsest {
            Some(smoothed) => {
                *smoothed += (coarsest - *smoothed) * PROBE_INTERVAL as f32 / (2 * HOLD_FRAMES) as f32
            }
            // The first scale was chosen blind, so it has no claim to stand.
            None => {
                (self.coarsest, self.scale) =
                    (Some(coarsest), Hysteresis { frames_against: HOLD_FRAMES, ..self.scale })
            }
        }

        // The estimates are noisy, so their margin is wide; and an artifact is worse than a slow frame.
        let error = thin + (detail - 2.0 * TOLERATED_DETAIL_ERROR).max(0.0);
        let redraws = error * if self.redraws.current == Some(true) { 3.0 } else { 1.0 } > TOLERATED_ERROR;
        if redraws {
            self.redraws = Hysteresis::default();
        }
        self.redraws.propose(redraws);
    }
}

/// A value that takes the first proposal at once, and a later one only after [`HOLD_FRAMES`] on end against it.
#[derive(Clone, Copy, Default)]
struct Hysteresis<T> {
    current: Option<T>,
    frames_against: u32,
}

impl<T: Copy + PartialEq> Hysteresis<T> {
    fn propose(&mut self, value: T) {
        self.frames_against = if self.current == Some(value) { 0 } else { self.frames_against + 1 };
        if self.current.is_none() || self.frames_against >= HOLD_FRAMES {
            *self = Self { current: Some(value), frames_against: 0 };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn where_most_pixels_would_be_drawn_again_it_takes_full_resolution_and_later_tries_again() {
        let costs = Costs::of(&ash::vk::PhysicalDeviceProperties::default());
        let smoke = Coverage { shaded: 2e7, entries: 300.0, spanned: 1e6, typical_side: 200.0, specks: 0.0 };
        let choices = |edge_share: f32| {
            let (mut auto, mut choices) = (AutoResolution::default(), Vec::new());
            for frame in 0..2000 {
                auto.learn_coverage(&smoke, 2e6, &costs);
                let Resolution { technique, scale } = auto.resolution();
                if scale > 1 {
                    // The edges are there only at first.
                    auto.learn_errors(Errors {
                        thin: 1e-2,
                        detail: 0.0,
                        edge_share: edge_share * f32::from(frame < 50),
                        scale,
                    });
                }
                choices.push(technique);
            }
            choices.dedup();
            choices
        };
        assert_eq!(choices(0.05), [Technique::Mixed]);
        assert_eq!(choices(0.6), [Technique::Mixed, Technique::Full, Technique::Mixed]);
    }

    #[test]
    fn noise_around_any_threshold_does_not_make_the_choice_flicker() {
        let costs = Costs::of(&ash::vk::PhysicalDeviceProperties::default());
        for step in 0..400 {
            let side = 4.0 * 1.015_f32.powi(step);
            let (mut auto, mut scales) = (AutoResolution::default(), Vec::new());
            for frame in 0..300 {
                let side = side * (1.0 + 0.03 * (frame as f32 * 0.2).sin());
                let (shaded, spanned) = (300.0 * side * side, 12.0 * side * side);
                auto.learn_coverage(
                    &Coverage { shaded, spanned, typical_side: side, ..Coverage::default() },
                    2e6,
                    &costs,
                );
                scales.push(auto.resolution().scale);
            }
            scales.dedup();
            assert!(scales.len() <= 2, "particles {side} wide: {scales:?}");
        }
    }
}
