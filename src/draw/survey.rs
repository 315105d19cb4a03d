//! How much of the screen the particles cover, estimated from a few hundred of each shard.
//!
//! The answer comes frames later. It steers the choice of resolution, and whether to splat.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec4, Vec4Swizzles};

use super::list::Source;
use super::{Painter, Stage};
use crate::Result;
use crate::gpu::{Frame, Groups, Readback, Script, Storage};
use crate::shaders::constants::{GATHER_SURVEY, SURVEY_SAMPLES};

/// What `survey` in `glsl/draw/gather.comp` writes.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Sample {
    pixel_box: Vec4,
    /// How many particles it stands for; 0 if it cannot be seen.
    weight: f32,
    area: f32,
    narrow_side: f32,
    /// Twice the kind, plus 1 if it is small enough to splat.
    kind_and_size: u32,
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
pub struct Survey {
    /// With the kinds that are soft.
    shards: Vec<(Readback, u64)>,
}

impl Survey {
    pub fn take(painter: &mut Painter, sources: &[Source]) -> Result<Self> {
        let (mut survey, mut commands) = (Self::default(), Vec::new());
        for source in sources {
            let samples = painter.work.readback(u64::from(SURVEY_SAMPLES) * size_of::<Sample>() as u64)?;
            let bindings = source
                .population
                .bind(source.subject.inputs.clone())
                .view(painter.view)
                .write(Storage::EXTRA, samples.0);
            let pipeline = source.subject.program.gather(GATHER_SURVEY);
            commands.push(painter.work.dispatch(
                pipeline,
                &bindings,
                &source.push(0),
                Groups::Covering(SURVEY_SAMPLES),
            )?);
            survey.shards.push((samples, source.subject.kinds.soft));
        }
        let mut script = Script::default();
        script.together(commands);
        painter.stage(Stage::Gather, script)?;
        Ok(survey)
    }

    pub fn read(&self, frame: &mut Frame) -> Coverage {
        let (mut coverage, mut long_sides) = (Coverage::default(), 0.0);
        let (mut least, mut greatest) = (Vec2::INFINITY, Vec2::ZERO);
        for &(readback, soft_kinds) in &self.shards {
            for sample in frame.read_all::<Sample>(readback).filter(|sample| sample.weight > 0.0) {
                coverage.specks += sample.weight * (sample.kind_and_size & 1) as f32;
                if soft_kinds.wrapping_shr(sample.kind_and_size / 2) & 1 == 1 && sample.area > 0.0 {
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
