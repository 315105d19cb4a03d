//! The pipelines that step each shape. Any thread can add to them.

use super::compute::{self, Compaction};
use super::feedback::{self, CapturePass};
use super::parameters::CommonPipelines;
use crate::Result;
use crate::gpu::Gpu;
use crate::shaders::{Shape, ShapeId};
use crate::sync::SharedMap;

pub struct StepPipelines {
    pub(super) common: CommonPipelines,
    pub(super) path: PathPipelines,
}

#[expect(clippy::large_enum_variant, reason = "a service has one")]
pub enum PathPipelines {
    Feedback(CapturePass, SharedMap<ShapeId, feedback::Pipelines>),
    Compute(Compaction, SharedMap<ShapeId, compute::Pipelines>),
}

impl StepPipelines {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        let path = match gpu.captures() {
            true => PathPipelines::Feedback(CapturePass::new(gpu)?, SharedMap::default()),
            false => PathPipelines::Compute(Compaction::new(gpu)?, SharedMap::default()),
        };
        Ok(Self { common: CommonPipelines::new(gpu)?, path })
    }

    /// Makes the shape's, unless it has them.
    pub fn add(&self, gpu: &Gpu, shape: &Shape) -> Result<()> {
        match &self.path {
            PathPipelines::Feedback(capture, shapes) => {
                shapes.add(shape.id, || feedback::Pipelines::new(gpu, capture, shape)).map(drop)
            }
            PathPipelines::Compute(_, shapes) => {
                shapes.add(shape.id, || compute::Pipelines::new(gpu, shape)).map(drop)
            }
        }
    }

    pub fn remove(&self, shape: ShapeId) {
        match &self.path {
            PathPipelines::Feedback(_, shapes) => shapes.retain(|&known| known != shape),
            PathPipelines::Compute(_, shapes) => shapes.retain(|&known| known != shape),
        }
    }
}
