//! All that is slow to make, which the service and its loaders share.

use crate::draw::{EffectAssets, SheetCache};
use crate::effect::baked::{BakeCache, Baked};
use crate::emission::{Schedule, UpAxis};
use crate::gpu::{Allocator, Gpu};
use crate::render::RenderPipelines;
use crate::shaders::{Hook, Hooks, ShapeSet, Variant};
use crate::simulate::{CompiledEffect, StepPipelines};
use crate::{Effect, Result};

pub struct Library {
    pub gpu: Gpu,
    pub shapes: ShapeSet,
    pub step: StepPipelines,
    pub render: RenderPipelines,
    sheets: SheetCache,
    bakes: BakeCache,
    up: UpAxis,
}

/// An effect with all its pipelines made, its sprites cut and its meshes baked, from [`Loader::prepare`](crate::Loader::prepare).
///
/// It keeps those pipelines until it is dropped or the service is destroyed.
#[derive(Clone)]
pub struct PreparedEffect {
    pub(crate) compiled: CompiledEffect,
    pub(crate) assets: EffectAssets,
}

impl Library {
    /// Destroys `gpu` if it fails.
    ///
    /// # Safety
    /// No command may have been recorded with `gpu`.
    pub unsafe fn new(gpu: Gpu, up: UpAxis, allocator: &mut dyn Allocator) -> Result<Self> {
        match StepPipelines::new(&gpu).and_then(|step| Ok((step, RenderPipelines::new(&gpu, allocator)?))) {
            Ok((step, render)) => Ok(Self {
                gpu,
                shapes: ShapeSet::default(),
                step,
                render,
                sheets: SheetCache::default(),
                bakes: BakeCache::default(),
                up,
            }),
            Err(error) => {
                // SAFETY: passed on from the caller.
                unsafe { gpu.destroy(allocator) };
                Err(error)
            }
        }
    }

    pub fn prepare(&self, effect: &Effect) -> Result<PreparedEffect> {
        effect.validate()?;
        let (gpu, hooks) = (&self.gpu, Hooks::of(effect)?);
        let schedule = Schedule::new(
            effect.clone(),
            Baked::of(effect, &self.bakes)?,
            [Hook::Birth, Hook::Update, Hook::Look].into_iter().any(|hook| hooks.has(hook)),
        );
        let assets = EffectAssets::of(gpu, &schedule, &self.sheets)?;
        let variant = Variant::of(effect, &schedule.lineage, &hooks, self.up);
        let shape =
            self.shapes.intern(if gpu.captures() { variant.with_wide_records() } else { variant }, hooks);
        self.step.add(gpu, &shape)?;
        self.render.add_shape(gpu, &shape)?;
        Ok(PreparedEffect { compiled: CompiledEffect::new(gpu, shape, schedule), assets })
    }

    /// Drops the pipelines of the shapes that nothing has any more.
    pub fn collect(&self) {
        for shape in self.shapes.take_unused() {
            self.step.remove(shape);
            self.render.draw.remove_shape(shape);
        }
    }

    /// # Safety
    /// No unfinished command may use any object of the library's.
    pub unsafe fn destroy(self, allocator: &mut dyn Allocator) {
        drop((self.step, self.render));
        // SAFETY: passed on from the caller.
        unsafe { self.gpu.destroy(allocator) };
    }
}

impl std::fmt::Debug for PreparedEffect {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("PreparedEffect").finish_non_exhaustive()
    }
}
