//! How much of the screen the particles cover, estimated from a few hundred of each pool.
//!
//! The answer comes frames later. It steers the choice of resolution, and whether to splat.

use glam::{Vec2, Vec4, Vec4Swizzles};

use super::list::GatherPush;
use super::{Source, Stage, ViewEncoder};
use crate::Result;
use crate::gpu::{CommandList, Frame, Groups, Readback, Storage};
use crate::layout::shader_struct;
use crate::pipeline::GatherJob;
use crate::shaders::class::SOFT;
use crate::shaders::constants::COVERAGE_SAMPLES;

shader_struct! {
    /// One particle as a view sees it.
    struct CoverageSample {
        pixel_box: Vec4,
        /// How many particles it stands for; 0 if it cannot be seen.
        weight: f32,
        area: f32,
        narrow_side: f32,
        /// Twice its `CLASS_` constant, plus 1 if it is small enough to splat.
        class_and_size: u32,
    }
}

/// Lengths and areas are in pixels.
#[derive(Clone, Copy, Debug, Default)]
pub struct Coverage {
    /// The sum of the soft particles' areas.
    pub shaded: f32,
    /// The area of the box round them.
    pub spanned: f32,
    /// Their narrower side: its harmonic mean, weighted by area.
    pub typical_side: f32,
    /// How many particles, soft or sharp, could be splatted.
    pub specks: f32,
}

#[derive(Default)]
pub struct CoverageQuery {
    pools: Vec<Readback>,
}

impl CoverageQuery {
    pub fn take(encoder: &mut ViewEncoder, sources: &[Source]) -> Result<Self> {
        let (mut query, mut dispatches) = (Self::default(), Vec::new());
        for source in sources.iter().flat_map(Source::by_form) {
            let samples =
                encoder.context.readback(u64::from(COVERAGE_SAMPLES) * size_of::<CoverageSample>() as u64)?;
            let bindings = source.bindings(encoder).write(Storage::COVERAGE, samples.0);
            let key = source.gather_key(encoder, GatherJob::Coverage);
            let groups = Groups::Covering(COVERAGE_SAMPLES);
            dispatches.push(encoder.dispatch(key, &bindings, &GatherPush::of(&source), groups)?);
            query.pools.push(samples);
        }
        let mut commands = CommandList::default();
        commands.together(dispatches);
        encoder.stage(Stage::Gather, commands)?;
        Ok(query)
    }

    /// If `splats`, specks are not counted as shaded.
    pub fn read(&self, frame: &mut Frame, splats: bool) -> Coverage {
        let (mut coverage, mut long_sides) = (Coverage::default(), 0.0);
        let (mut least, mut greatest) = (Vec2::INFINITY, Vec2::ZERO);
        for &readback in &self.pools {
            for sample in frame.read_all::<CoverageSample>(readback).filter(|sample| sample.weight > 0.0) {
                let is_speck = sample.class_and_size & 1 != 0;
                coverage.specks += sample.weight * f32::from(is_speck);
                if (sample.class_and_size / 2) & SOFT != 0 && sample.area > 0.0 && !(splats && is_speck) {
                    coverage.shaded += sample.weight * sample.area;
                    long_sides += sample.weight * sample.area / sample.narrow_side.max(1e-3);
                    (least, greatest) =
                        (least.min(sample.pixel_box.xy()), greatest.max(sample.pixel_box.zw()));
                }
            }
        }
        let spanned = (greatest - least).max(Vec2::ZERO).element_product();
        Coverage { spanned, typical_side: coverage.shaded / f32::max(long_sides, 1e-9), ..coverage }
    }
}
